"""From strokes to a closed mesh: after imports, and as a whole process beside the imports of our libraries."""

import resource
from functools import partial
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.timing import in_turns, megabytes, python
from core2d import Sketch, find_lines
from core2d.export.stroke_json import sketch_json
from examples.hand import Hand
from examples.products import drawn
from examples.studio import Studio, body, oval, viewpoint
from recon3d import Model, reconstruct

_RUNS = 7


def speaker(strokes: int) -> Sketch:
    """The example speaker, left unfinished or drawn over again until it has so many strokes."""
    passes = (drawn("speaker", seed).hand.strokes for seed in range(strokes // 50 + 1))
    return Sketch(tuple(stroke for each in passes for stroke in each)[:strokes])


def printer(strokes: int) -> Sketch:
    """A body with a paper support, likewise."""
    form = body(200, 140, 80, lean=15)
    studio = Studio(form, viewpoint(form, "three-point", 38, 25), Hand(np.random.default_rng(0), 1.3))
    support = np.array([(-60, 110, 80), (-60, 135, 165), (60, 135, 165), (60, 110, 80), (60, 121, 80), (60, 145, 162)])
    while len(studio.hand.strokes) < strokes:
        studio.edges(2)
        studio.on("front", oval(0.5, 0.35, 0.35, 0.12, 8))
        studio.hatch(studio.side, (0.9, 0.3), (0.1, 0.8), 12, -0.2)
        for ends in pairwise([*support, support[2]]):
            studio.hand.line(studio.camera.project(np.array(ends, dtype=float)), 0.85, 2, 6)
    return Sketch(tuple(studio.hand.strokes[:strokes]))


def solid(sketch: Sketch) -> Model:
    """With its mesh."""
    model = reconstruct(find_lines(Sketch(sketch.strokes)))[0]
    assert len(model.mesh.triangles)
    return model


def main() -> None:
    """Print the figures."""
    for sketch in (speaker(70), speaker(400), printer(400)):
        parts, (median,) = len(solid(sketch).parts), in_turns([partial(solid, sketch)], _RUNS)
        print(f"{len(sketch.strokes)} strokes to a solid of {parts} part(s): {median / 1000:.2f} s")
    print(f"  peak memory: {megabytes(resource.getrusage(resource.RUSAGE_SELF)):.0f} MB")
    with TemporaryDirectory() as folder:
        Path(folder, "a.json").write_text(sketch_json(speaker(70)))
        commands = [
            ("-c", "import numpy, scipy.optimize, trimesh"),
            ("-m", "app", "build", Path(folder, "a.json"), "-o", Path(folder, "a.stl")),
            ("-m", "app", "--help"),
        ]
        imports, *ours = in_turns([partial(python, *command) for command in commands], _RUNS)
    print(f"importing numpy, scipy.optimize and trimesh: {imports / 1000:.2f} s")
    for name, each in zip(("inkform build of 70 strokes to STL", "inkform --help"), ours, strict=True):
        print(f"{name}: {each / 1000:.2f} s, {each / imports:.2f} times that")


if __name__ == "__main__":
    main()
