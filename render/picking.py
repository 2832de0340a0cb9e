"""Which ink lies under the pen."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import arc_lengths, geometry, norms, resample
from core2d.strokes.stroke import Stroke
from recon3d.solids.casting import cast
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from render.binding.marks import ContourMark, Mark
from render.occlusion import is_hidden
from render.orbit import View
from render.ribbons import Ribbons
from render.scene import Scene

_PROBES, _MOSTLY = 20, 0.6  # so many points of a stroke are tried, and this share of them must be taken
_LASSO_GAP = 0.2  # of its length: the most by which a lasso's ends may miss each other
_PLAIN = 0.3  # how much a point must show to be picked


def strokes_near(strokes: Sequence[Stroke], path: FloatArray, reach: float) -> list[int]:
    """List the strokes that show within `reach` of a path (n, 2), nearest first."""
    boxes = np.array([stroke.bounds for stroke in strokes]).reshape(-1, 2, 2)
    may_touch = _boxes_near(boxes[:, 0], boxes[:, 1], path, reach)
    near = [index for index in np.flatnonzero(may_touch).tolist() if not strokes[index].hidden]
    gaps = {index: geometry(path).distance(geometry(strokes[index].points)) for index in near}
    return sorted((index for index in near if gaps[index] <= reach), key=gaps.__getitem__)


def strokes_taken(strokes: Sequence[Stroke], path: FloatArray, reach: float) -> list[int]:
    """List the strokes that lie mostly under a brush of some radius along a path (n, 2).

    A path that comes back towards its start is a lasso, and also takes what lies within it.
    """
    region: shapely.Geometry = geometry(path).buffer(reach)
    if len(path) > 3 and norms(path[0] - path[-1]) < _LASSO_GAP * arc_lengths(path)[-1]:
        region = shapely.union(region, shapely.make_valid(shapely.Polygon(path)).buffer(0))
    shapely.prepare(region)
    shares = (shapely.contains_xy(region, resample(stroke.points, _PROBES)).mean() for stroke in strokes)
    return [index for index, share in enumerate(shares) if share >= _MOSTLY and not strokes[index].hidden]


def parts_along(model: Model, points: FloatArray) -> list[Part]:
    """List the parts that show at points (n, 2) of the sketch's paper, the one at most points first.

    A cut shows wherever its walls do.
    """
    keys = []
    for camera in (model.camera, *(view.camera for view in model.other_views)):
        hits = cast(points, model.mesh, camera)
        keys += hits.parts[hits.hit].tolist()
    return [model.part(key) for key, _ in Counter(keys).most_common()]


def marks_near(scene: Scene, view: View, path: FloatArray, reach: float) -> list[Mark]:
    """List the marks, borrowed ones too, that show within `reach` of a path (n, 2) on the view's paper."""
    touched = scene.ribbons.owners[_touched(scene.ribbons, view, path, reach)]
    marks = [scene.ink[index] for index in np.unique(touched)]
    # A silhouette has slid away from its marks, which are found by the numbers of its strokes.
    outline = scene.silhouettes(view.camera)
    rows = _touched(outline, view, path, reach)
    rows = rows[~is_hidden(outline.points["anchor"][rows].astype(float), scene.model, view.camera)]
    strokes = set((outline.points["stroke"][rows].astype(np.intp) - 1).tolist())
    return marks + [mark for mark in scene.ink if isinstance(mark, ContourMark) and mark.stroke in strokes]


def _boxes_near(lows: FloatArray, highs: FloatArray, path: FloatArray, reach: float) -> BoolArray:
    """Flag the boxes, given by their corners (n, 2), that come within `reach` of the box round a path."""
    return np.asarray(((lows <= path.max(axis=0) + reach) & (highs >= path.min(axis=0) - reach)).all(axis=1))


def _touched(ribbons: Ribbons, view: View, path: FloatArray, reach: float) -> IntArray:
    """List the points that show, and from which the ribbon's next step comes within `reach` of a path."""
    paper = ribbons.in_view(view)
    following = np.minimum(np.arange(len(paper)) + 1, ribbons.lasts[ribbons.owners])
    steps = np.stack([paper, paper[following]], axis=1)
    may_touch = _boxes_near(steps.min(axis=1), steps.max(axis=1), path, reach)
    rows = np.flatnonzero((ribbons.shown(view) > _PLAIN) & may_touch)
    return np.asarray(rows[shapely.distance(shapely.linestrings(steps[rows]), geometry(path)) <= reach])
