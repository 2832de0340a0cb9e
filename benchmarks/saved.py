"""One drawing, saved in many ways: is the same ink read from each, and does it give the same solid?

    python -m benchmarks.saved [--ink] [WORD...]

With `--ink` no solids are built. Words choose the ways whose names have one of them. A photograph that is
taken square on keeps its pixels as units, so its ink is not where the sheet's was, and only its solid counts.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import trimesh
from scipy.spatial import KDTree

from app.examples import example_path
from benchmarks.likeness import f_score
from benchmarks.products import exported
from core2d import InkformError, Sketch, find_lines, read_sketch
from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, resample
from harness.hand import Hand
from harness.photographs import PICTURE_WAYS
from harness.studio import Studio, body, viewpoint
from harness.vector_files import VECTOR_WAYS
from recon3d import reconstruct

_NEAR = 0.008  # of the page's width
_SAME_SIZE, _SAME_SHAPE = 0.04, 0.9  # of each side, and as an F-score


def ink_match(found: Sketch, drawn: Sketch) -> tuple[float, float]:
    """Return the share of the ink read that was drawn, and the share of the ink drawn that was read."""
    assert drawn.canvas
    own, true = _samples(found, (found.canvas or drawn.canvas)[0]), _samples(drawn, drawn.canvas[0])
    right, kept = (float(np.mean(KDTree(b).query(a)[0] < _NEAR)) for a, b in ((own, true), (true, own)))
    return right, kept


def _samples(sketch: Sketch, width: float) -> FloatArray:
    paths = [stroke.points / width for stroke in sketch.strokes]
    return np.concatenate([resample(path, int(4 * arc_lengths(path)[-1] / _NEAR) + 2) for path in paths])


def _solid(sketch: Sketch) -> trimesh.Trimesh:
    return exported(reconstruct(find_lines(sketch))[0])


def report(name: str, sketch: Sketch, path: Path, words: list[str]) -> None:
    """Print a row for each way, and how many give the solid of the sketch's own strokes."""
    chosen = [word for word in words if word != "--ink"] or [""]
    ways = {way: save for way, save in (VECTOR_WAYS | PICTURE_WAYS).items() if any(word in way for word in chosen)}
    truth, same = None if "--ink" in words else _solid(sketch), 0
    for way, save in ways.items():
        path.write_bytes(save(sketch))
        try:
            found = read_sketch(path)
            row = "{} strokes, {:.1%} of their ink right, {:.1%} kept".format(
                len(found.strokes), *ink_match(found, sketch)
            )
            if truth is not None:
                solid = _solid(found)
                error, score = float(np.abs(solid.extents / truth.extents - 1).max()), f_score(solid, truth)
                same += error <= _SAME_SIZE and score >= _SAME_SHAPE
                row += f"; size {error:.1%} out, F {score:.2f}"
        except InkformError as refusal:
            row = f"refused, since {refusal.cause}"
        print(f"{name}, {way}: {row}")
    if truth is not None:
        print(f"{name}: {same} of {len(ways)} ways give its solid")


def main(words: list[str]) -> None:
    """Print the figures for a box and a kettle."""
    box = body(120, 160, 200)
    studio = Studio(box, viewpoint(box, "three-point", 40, 27, 2.5), Hand(np.random.default_rng(0), 1.0))
    studio.edges(2)
    with TemporaryDirectory() as folder:
        for name, sketch in (("box", studio.hand.sketch()), ("kettle", read_sketch(example_path("kettle")))):
            report(name, sketch, Path(folder, "sketch"), words)


if __name__ == "__main__":
    main(sys.argv[1:])
