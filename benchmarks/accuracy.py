"""How near the solids come to the truth on the generated sketches of `habits`."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from app.examples import example_path
from benchmarks.habits import HABITS, sketch_with
from core2d import InkformError, find_lines, read_sketch
from core2d.arrays import FloatArray
from core2d.polyline import geometry
from examples.stroke_files import PRODUCTS
from harness import line_drawing
from harness.shaped_products import SHAPED_PRODUCTS
from recon3d import reconstruct
from recon3d.solids.hexahedron import Hexahedron
from render.binding.binding import bind
from render.binding.mark_positions import placed
from render.binding.marks import EdgeMark, LineMark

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


def ink_gaps(name: str) -> FloatArray:
    """Measure how far the ink of an example's edges and outlines was drawn from the solid's own lines, in pixels.

    The picture from the sketch's view hides these gaps, since each point of ink keeps its shift.
    """
    drawing = find_lines(read_sketch(example_path(name)))
    model = reconstruct(drawing)[0]
    ribbons = placed(
        [mark for mark in bind(drawing, model) if isinstance(mark, EdgeMark | LineMark)], model, as_sketched=True
    )
    drawn = shapely.points(ribbons.on_paper(model.camera) + ribbons.points["shift"])
    lines = [*line_drawing.creases(model.mesh), *line_drawing.silhouettes(model.mesh, model.camera)]
    shown = [geometry(path) for _, path, seen in line_drawing.on_paper(lines, model.mesh, model.camera) if seen]
    return np.asarray(shapely.STRtree(shown).query_nearest(drawn, return_distance=True, all_matches=False)[1])


if __name__ == "__main__":
    for name in (*PRODUCTS, *SHAPED_PRODUCTS):
        median, high = np.percentile(ink_gaps(name), [50, 95])
        print(f"{name}: its ink lies {median:.1f} px from the solid's lines; {high:.1f} px at the 95th percentile")
    print(f"{'habit':34}median  within 3 %")
    for name in HABITS:
        results = np.array([habit_error(name, seed) for seed in _SEEDS])
        print(f"{name:34}{np.median(results):4.1f} %  {(results <= 3).sum():4} of {len(results)}", flush=True)
