"""A long day in the real window: an hour's drawing, undoing and orbiting, and thousands of random actions."""

import gc
import sys
from collections import Counter
from pathlib import Path

import moderngl
import numpy as np

from app.document.file_format import document_bytes
from app.document.opening import open_document
from app.examples import example_path
from benchmarks.speed import speaker
from harness import monkey
from harness.designer import Designer
from harness.virtual_screen import use_virtual_screen

_HOUR = 3600.0
_GPU = (
    moderngl.Buffer,
    moderngl.Texture,
    moderngl.Renderbuffer,
    moderngl.Framebuffer,
    moderngl.VertexArray,
    moderngl.Program,
)


def count_gpu_objects() -> Counter[str]:
    """From now on, how many of each kind have been made and not released."""
    alive = Counter[str]()

    def watch(kind: type) -> None:
        release = kind.release  # type: ignore[attr-defined]

        def new(cls: type) -> object:
            alive[kind.__name__] += 1
            return object.__new__(cls)

        def released(self: object) -> None:
            alive[kind.__name__] -= 1
            release(self)

        kind.__new__, kind.release = staticmethod(new), released  # type: ignore[assignment, attr-defined]

    for kind in _GPU:
        watch(kind)
    return alive


def resident_megabytes() -> float:
    """Linux only."""
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6


def spell(designer: Designer, number: int) -> None:
    """About half a minute of work, which ends as it began."""
    designer.do("mode_sketch")
    for stroke in speaker(50).strokes[21:31]:
        designer.replay(stroke)
    designer.do("make", f"style_{('marker', 'pencil', 'gloss')[number % 3]}", "tool_pen")
    for step in range(6):
        designer.stroke(np.array([(400.0, 300 + 20 * step), (470, 330)]), 1.5)
        designer.do("tool_turn")
        designer.stroke(np.array([(100.0, 100), (240, 100 + step)]), 0.5)
        designer.do("tool_pen")
    designer.do("round_all", "home")
    monkey.undo_all(designer)
    designer.clock += 12.0  # looking at it


def main() -> None:
    """Print the figures."""
    use_virtual_screen()
    errors: list[BaseException] = []
    sys.excepthook = lambda kind, error, trace: errors.append(error)
    alive, designer = count_gpu_objects(), Designer((1100, 780))
    designer.open("example:speaker")
    readings: list[tuple[float, int]] = []
    while designer.clock < _HOUR:
        spell(designer, len(readings))
        designer.screenshot()
        readings.append((resident_megabytes(), alive.total()))
    for share in (0.1, 0.5, 1.0):
        memory, objects = readings[int(share * len(readings)) - 1]
        print(f"after {60 * share:.0f} minutes of replayed work: {memory:.0f} MB, {objects} OpenGL objects")
    returned = 0
    for seed, name in enumerate(examples := ("speaker", "toaster", "terminal", "tutorial", "tutorial", "tutorial")):
        designer.desk.begin(open_document(example_path(name)), name, None)
        start, random = document_bytes(designer.document), np.random.default_rng(100 + seed)
        for _ in range(500):
            monkey.act(designer, random)
        monkey.undo_all(designer)
        returned += document_bytes(designer.document) == start
    print(f"{500 * len(examples)} random actions: {len(errors)} exceptions")
    print(f"undone to the start in {returned} of {len(examples)} runs")
    designer.close()
    sys.excepthook = sys.__excepthook__
    if errors:
        raise errors[0]


if __name__ == "__main__":
    main()
