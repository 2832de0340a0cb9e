"""Which ink lies under the pen."""

from collections.abc import Sequence

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import geometry
from core2d.strokes.stroke import Stroke
from render.binding.marks import Mark
from render.orbit import View
from render.scene import Scene


def strokes_near(strokes: Sequence[Stroke], path: FloatArray, reach: float) -> list[int]:
    """The strokes that come within `reach` of a path (n, 2), nearest first."""
    low, high = path.min(axis=0) - reach, path.max(axis=0) + reach
    near = [
        i for i, stroke in enumerate(strokes) if (stroke.bounds[0] <= high).all() and (stroke.bounds[1] >= low).all()
    ]
    gaps = {index: geometry(path).distance(geometry(strokes[index].points)) for index in near}
    return sorted((index for index in near if gaps[index] <= reach), key=gaps.__getitem__)


def marks_near(scene: Scene, view: View, path: FloatArray, reach: float) -> list[Mark]:
    """The marks, borrowed ones too, that show within `reach` of a path on the view's paper."""
    ribbons = scene.ribbons
    points, owners = ribbons.points, ribbons.owners
    paper = ribbons.on_paper(view.camera) + view.at_home * points["shift"]
    shown = ribbons.shown(view) > 0.3
    following = np.minimum(np.arange(len(paper)) + 1, np.cumsum(ribbons.counts)[owners] - 1)
    steps = np.stack([paper, paper[following]], axis=1)
    shown &= ((steps.min(axis=1) <= path.max(axis=0) + reach) & (steps.max(axis=1) >= path.min(axis=0) - reach)).all(
        axis=1
    )
    touched = shapely.distance(shapely.linestrings(steps[shown]), geometry(path)) <= reach
    return [scene.ink[index] for index in np.unique(owners[shown][touched])]
