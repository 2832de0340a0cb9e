"""Fit the weights of the reader's confidence to generated sketches, and print them.

    python -m benchmarks.calibration FOLDER...

The folders are as for `benchmarks.products`. They should hold about as many hard products as easy ones, since the fit
learns from the solids that come out wrong. The result goes into `recon3d/selection/confidence.py`.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import scipy
import trimesh

from app.threads import use_one_thread
from benchmarks.likeness import f_score
from benchmarks.products import GOOD, exported
from core2d import InkformError, Sketch, find_lines, read_sketch
from core2d.arrays import BoolArray, FloatArray
from recon3d.proposals.box.boxes import find_boxes
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.score import Sheet
from recon3d.selection.confidence import faults
from recon3d.selection.scene_finding import find_scenes
from recon3d.selection.scene_model import model_of

_CAUTION = 2.0  # being sure of a wrong solid is so many times as bad as doubting a right one


def example(path: Path) -> tuple[FloatArray, bool] | None:
    """Read a sketch without its layers, and give the faults of its best scene and whether its solid is right."""
    sketch = Sketch(tuple(replace(stroke, layer=None) for stroke in read_sketch(path).strokes))
    evidence = Evidence.of(find_lines(sketch))
    for scene in find_scenes(Sheet.of(Dashes.of(evidence, sketch)), find_boxes(evidence, (1, -1), None))[:1]:
        with suppress(InkformError):
            truth = trimesh.load_mesh(path.with_suffix(".truth.obj"))
            return faults(scene), f_score(exported(model_of(scene, sketch)), truth) >= GOOD
    return None


def fitted(measures: FloatArray, right: BoolArray) -> tuple[float, FloatArray]:
    """Fit the odds of a faultless scene and the weight of each fault, by logistic regression. No fault may help."""
    spreads = measures.std(axis=0)

    def loss(numbers: FloatArray) -> float:
        odds = numbers[0] - measures @ numbers[1:]
        misses = np.where(right, np.logaddexp(0, -odds), _CAUTION * np.logaddexp(0, odds))
        return float(misses.sum() + np.sum((numbers[1:] * spreads) ** 2))

    count = 1 + len(spreads)
    numbers = scipy.optimize.minimize(loss, np.ones(count), bounds=[(0.0, None)] * count).x
    return float(numbers[0]), numbers[1:]


def main() -> None:
    """Do what the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+")
    paths = [path for folder in parser.parse_args().folders for path in sorted(folder.glob("*.json"))]
    with ProcessPoolExecutor(initializer=use_one_thread) as pool:
        measures, right = map(np.array, zip(*filter(None, pool.map(example, paths)), strict=True))
    odds, weights = fitted(measures, right)
    print(f"from {len(right)} solids, of which {right.sum()} are right: odds {odds:.1f}, weights {weights.round(1)}")


if __name__ == "__main__":
    main()
