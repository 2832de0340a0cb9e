"""How near the solids come to the truth on the generated sketches of `habits`."""

import numpy as np
from scipy.spatial import KDTree

from app.examples import example_path
from benchmarks.habits import HABITS, sketch_with
from core2d import InkformError, find_lines, read_sketch
from core2d.arrays import FloatArray
from examples.stroke_files import PRODUCTS
from recon3d import reconstruct
from recon3d.solids.hexahedron import Hexahedron
from render import picture

_SEEDS = range(100, 120)


def shape_error(found: Hexahedron, truth: Hexahedron) -> float:
    """The 95th percentile of the distance between two surfaces, in percent of the diagonal.

    Size and place are left free, and so is which face is the front.
    """

    def surface(part: Hexahedron, count: int) -> FloatArray:
        steps = np.linspace(0.0, 1.0, count)
        points = np.concatenate([face.at(steps[:, None], steps[None]).reshape(-1, 3) for face in part.faces])
        low, high = part.mesh.vertices.min(axis=0), part.mesh.vertices.max(axis=0)
        return np.asarray((points - (low + high) / 2) / np.linalg.norm(high - low))

    to_truth, to_found = KDTree(surface(truth, 161)), KDTree(surface(found, 161))
    errors = []
    for quarters in range(4):
        turn = np.linalg.matrix_power(np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]]), quarters)
        gaps = [to_truth.query(surface(found, 11) @ turn)[0], to_found.query(surface(truth, 11) @ turn.T)[0]]
        errors.append(100 * float(np.percentile(np.asarray(gaps), 95)))
    return min(errors)


def habit_error(habit: str, seed: int) -> float:
    """The shape error on one sketch; infinite where it is refused or is read as no box."""
    sketch, truth = sketch_with(habit, seed)
    try:
        found = reconstruct(find_lines(sketch))[0].parts[0].form
    except InkformError:
        return np.inf
    return shape_error(found, truth) if isinstance(found, Hexahedron) else np.inf


def ink_in_place(name: str) -> float:
    """The share of an example's points that have ink within 2 px, in the picture from its own view."""
    drawing = find_lines(read_sketch(example_path(name)))
    grey = np.asarray(picture(reconstruct(drawing)[0], drawing, style="pencil").convert("L"), dtype=float)
    points = np.concatenate([stroke.points for stroke in drawing.sketch.strokes])
    points = points[((points > 0) & (points < grey.shape[::-1])).all(axis=1)]
    return float(np.mean(KDTree(np.argwhere(grey < grey[0, 0] - 8)[:, ::-1] + 0.5).query(points)[0] <= 2))


if __name__ == "__main__":
    print(f"ink within 2 px from the sketch's view, worst example: {min(map(ink_in_place, PRODUCTS)):.1%}")
    print(f"{'habit':34}median  within 3 %")
    for name in HABITS:
        results = np.array([habit_error(name, seed) for seed in _SEEDS])
        print(f"{name:34}{np.median(results):4.1f} %  {(results <= 3).sum():4} of {len(results)}", flush=True)
