"""Reading files: how soon one beyond a limit is refused, with 1 GB of memory; and how time grows with size."""

import resource
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from app.document.converting import Job, convert
from benchmarks.drafting import PATHS, strokes
from benchmarks.speed import speaker
from benchmarks.timing import in_turns
from core2d import Sketch, read_sketch
from core2d.draft.manner import Manner
from core2d.export.stroke_json import sketch_json
from harness.oversized import LARGEST, OVERSIZED
from harness.saved_files import as_inkml, as_svg, as_xopp
from harness.vector_files import VECTOR_WAYS

_SAVERS: dict[str, Callable[[Sketch], bytes]] = {
    "JSON": lambda sketch: sketch_json(sketch).encode(),
    "SVG": as_svg,
    "SVG outlines": partial(as_svg, filled=True),
    "SVG masked": VECTOR_WAYS["SVG with an attempt masked"],
    "SVG erased": VECTOR_WAYS["SVG with an attempt under white strokes"],
    "SVG segments": VECTOR_WAYS["SVG of one segment a sample"],
    "PDF": VECTOR_WAYS["PDF"],
    "InkML": as_inkml,
    "Xournal++": as_xopp,
}


def refusal(path: Path, words: str) -> float:
    """Return the processor seconds of the whole command, or infinity unless it says why in one line."""
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (10**9, 10**9))
    command, start = [sys.executable, "-m", "app", "build", str(path), "-o", f"{path}.stl"], _children_seconds()
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    clean = done.returncode == 1 and done.stderr.count("\n") == 1 and words in done.stderr
    return _children_seconds() - start if clean else float("inf")


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def reading(path: Path) -> str:
    """Read a file in a process with 1 GB of memory, and say how that went."""
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (10**9, 10**9))
    program = (
        "import sys, time; from app.threads import use_one_thread; use_one_thread(); from core2d import read_sketch;"
        "points = sum(len(stroke.points) for stroke in read_sketch(sys.argv[1]).strokes);"
        "print(f'{points:,} points in {time.process_time():.1f} s')"
    )
    done = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True, preexec_fn=cap)
    return (done.stdout or done.stderr or "crashed").splitlines()[-1]


def limits(folder: Path) -> None:
    """Print how files beyond the limits are refused, and how those just within them are read."""
    seconds = {}
    for name, (make, words) in OVERSIZED.items():
        (folder / name).write_bytes(make())
        seconds[name] = refusal(folder / name, words)
        (folder / name).unlink()
    slowest = ", ".join(f"{name} {seconds[name]:.2f} s" for name in sorted(seconds, key=lambda n: -seconds[n])[:3])
    print(f"the slowest refusals of {len(seconds)} oversized files: {slowest}")
    for name, make in LARGEST.items():
        (folder / name).write_bytes(make())
        print(f"{name} under 1 GB: {reading(folder / name)}")
        (folder / name).unlink()


def growth(folder: Path) -> None:
    """Print how much longer ten times the strokes take."""
    paths, sketch = (folder / "few", folder / "many"), speaker(100)
    sketches = [replace(sketch, strokes=tuple(map(replace, sketch.strokes * copies))) for copies in (1, 10)]
    for name, save in _SAVERS.items():
        for path, sketch in zip(paths, sketches, strict=True):
            path.write_bytes(save(sketch))
        few, many = in_turns([partial(read_sketch, path) for path in paths], 3)
        print(f"reading {name}: 100 strokes {few:.0f} ms, 1,000 strokes {many / few:.1f} times that")
    for path, count in zip(paths, (200, 2000), strict=True):
        path.write_text(sketch_json(speaker(count)))
    few, many = in_turns([partial(convert, Job(str(path), (folder / "a.stl",))) for path in paths], 3)
    print(f"building: 200 strokes {few / 1000:.2f} s, 2,000 strokes {many / few:.1f} times that")
    flat = {"a sheet of figures": lambda count: Sketch(tuple(strokes(count, PATHS, 0))), "an overdrawn sketch": speaker}
    for name, draw in flat.items():
        for path, count in zip(paths, (100, 1000), strict=True):
            path.write_text(sketch_json(draw(count)))
        jobs = [Job(str(path), (folder / "a.svg",), flat=Manner()) for path in paths]
        few, many = in_turns([partial(convert, job) for job in jobs], 1)
        print(f"cleaning {name}: 100 strokes {few / 1000:.2f} s, 1,000 strokes {many / few:.1f} times that")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        limits(Path(scratch))
        growth(Path(scratch))
