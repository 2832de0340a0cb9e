"""Generated sheets of flat views, laid out as a draughtsman would, with or without the usual annotations."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from core2d import Sketch, Stroke
from core2d.arrays import FloatArray
from harness.generator import generate
from harness.hand import Hand
from harness.line_drawing import Line
from recon3d.camera.camera import Camera
from recon3d.solids.assembly import assembled
from recon3d.solids.part import Part

Projection = Literal["first", "third"]
_SPAN, _GAP = 420.0, 90.0  # pixels: the product's longest side, and the paper between two views
_ASKEW = 1e-3
_BEYOND, _OFFSET, _BARB = 35.0, 40.0, np.array([14.0, 5.0])


def flat_views(
    parts: Sequence[Part], projection: Projection = "third", details: Sequence[Line] = (), seed: int = 0
) -> dict[str, tuple[Stroke, ...]]:
    """Draw the front view, the side view to the right of it, and the top view above or below it."""
    vertices = assembled(tuple(replace(part, key=key) for key, part in enumerate(parts))).vertices
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    scale, way = _SPAN / float((high - low).max()), 1 if projection == "third" else -1
    width, depth, height = (scale * (high - low)).tolist()
    places = {
        "front": (0.0, 0.0, (0.0, 0.0)),
        "side": (way * np.pi / 2, 0.0, ((width + depth) / 2 + _GAP, 0.0)),
        "top": (0.0, np.pi / 2 - 2 * _ASKEW, (0.0, -way * ((height + depth) / 2 + _GAP))),
    }
    x, y, z = ((low + high) / 2).tolist()
    views = {}
    for name, (turn, rise, centre) in places.items():
        camera = Camera((x, y, z), turn + _ASKEW, rise + _ASKEW, 0.0, scale, centre)
        views[name] = generate(parts, camera, seed=seed, details=details).sketch.strokes
    return views


def annotated(views: dict[str, tuple[Stroke, ...]], seed: int = 0) -> Sketch:
    """Add projection lines, a centre line, a dimension and labels to three views, all of them firm."""
    hand, (front, side, top) = Hand(np.random.default_rng(seed)), (_bounds(views[name]) for name in views)
    for level in front[:, 1].tolist():
        hand.stroke(np.array([(front[0, 0], level), (side[1, 0], level)]), 0.8, _BEYOND)
    both = np.concatenate([front, top])[:, 1]
    for across in (*front[:, 0].tolist(), 0.0):
        hand.stroke(np.array([(across, both.min()), (across, both.max())]), 0.8, _BEYOND)
    shaft = side[1, 0] + _BEYOND + _OFFSET
    hand.stroke(np.array([(shaft, side[0, 1]), (shaft, side[1, 1])]), 0.8)
    for level, way in zip(side[:, 1].tolist(), (1.0, -1.0), strict=True):
        hand.stroke(np.array([(side[1, 0] + 10, level), (shaft + 10, level)]), 0.8)
        barbs = [(shaft - _BARB[1], level + way * _BARB[0]), (shaft, level), (shaft + _BARB[1], level + way * _BARB[0])]
        hand.strokes.append(Stroke(np.array(barbs), pressures=np.full(3, 0.8)))
    for letter in range(6):
        corner = np.array([side[0, 0] + 20 * letter, side[1, 1] + _OFFSET])
        hand.strokes.append(Stroke(corner + hand.random.uniform(0, 16, (5, 2)), pressures=np.full(5, 0.8)))
    return Sketch((*(stroke for strokes in views.values() for stroke in strokes), *hand.strokes))


def _bounds(strokes: Sequence[Stroke]) -> FloatArray:
    points = np.concatenate([stroke.points for stroke in strokes])
    return np.asarray(np.quantile(points, [0.005, 0.995], axis=0))
