"""From strokes to a closed mesh: after imports, and as a whole process beside the imports of our libraries."""

import os
import resource
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from app.document import solids
from app.document.document import Document
from app.document.ink import add_stroke
from app.examples import example_path
from benchmarks.timing import in_turns, megabytes, milliseconds, python
from core2d import Sketch, find_lines, read_sketch
from core2d.arrays import FloatArray
from core2d.export.stroke_json import sketch_json
from examples.stroke_files import drawn
from harness.hand import Hand
from harness.studio import Studio, body, oval, viewpoint
from recon3d import Model, reconstruct

_RUNS = 7
_IMPORTS = ("-c", "import numpy, scipy.optimize, trimesh")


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


def read_again(name: str) -> tuple[float, float]:
    """Time an example's reading from nothing, and again after one more stroke, with its ink bound in both."""
    *strokes, last = read_sketch(example_path(name)).strokes
    times = []
    for _ in range(_RUNS // 2):
        document = Document(Sketch(tuple(replace(stroke, points=stroke.points.copy()) for stroke in strokes)))
        times.append([milliseconds(partial(solids.read, each)) for each in (document, add_stroke(document, last))])
    first, again = np.median(times, axis=0).tolist()
    return first, again


def whole_processes(paths: Sequence[Path]) -> FloatArray:
    """Time `inkform build` of each sketch, as a multiple of the imports that were timed in turn with it."""
    with TemporaryDirectory() as folder:
        builds = (partial(python, "-m", "app", "build", path, "-o", Path(folder, "a.stl")) for path in paths)
        ours, imports = np.array([in_turns([build, partial(python, *_IMPORTS)], 1) for build in builds]).T
    return np.asarray(ours / imports)


def main() -> None:
    """Print the figures."""
    for sketch in (speaker(70), speaker(400), printer(400)):
        parts, (median,) = len(solid(sketch).parts), in_turns([partial(solid, sketch)], _RUNS)
        print(f"{len(sketch.strokes)} strokes to a solid of {parts} part(s): {median / 1000:.2f} s")
    print(f"  peak memory: {megabytes(resource.getrusage(resource.RUSAGE_SELF)):.0f} MB")
    with TemporaryDirectory() as folder:
        Path(folder, "a.json").write_text(sketch_json(speaker(70)))
        commands = [
            _IMPORTS,
            ("-m", "app", "build", Path(folder, "a.json"), "-o", Path(folder, "a.stl")),
            ("-m", "app", "--help"),
        ]
        imports, *ours = in_turns([partial(python, *command) for command in commands], _RUNS)
    print(f"importing numpy, scipy.optimize and trimesh: {imports / 1000:.2f} s")
    for name, each in zip(("inkform build of 70 strokes to STL", "inkform --help"), ours, strict=True):
        print(f"{name}: {each / 1000:.2f} s, {each / imports:.2f} times that")
    for name in ("kettle", "hair_dryer", "chair", "speaker"):
        first, again = read_again(name)
        print(f"{name}: {first / 1000:.2f} s from nothing, and {again / first:.2f} of that after one more stroke")
    if reference := os.environ.get("INKFORM_REFERENCE_DATA"):
        ratios = whole_processes(sorted(Path(reference, "sketches", "concept").glob("*.json")))
        print(f"inkform build of the concept sketches: {np.median(ratios):.1f} times, at most {ratios.max():.1f}")


if __name__ == "__main__":
    main()
