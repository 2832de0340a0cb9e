"""Silhouette strokes, which belong to no fixed curve and slide over a round form as it turns.

Every point of a part's contour has a bearing: an angle round the part, as the eye sees it. The part's strokes are
kept in a ring, as offsets and pressures by bearing, and each view reads them off along its own contour. A bearing
changes smoothly with the view, however the contour splits and joins, so the ink cannot flicker.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import tau

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, runs, unit
from recon3d.camera.camera import Camera
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR
from render.binding.handwriting import Hand, Pass
from render.flat import tint
from render.lines import contours
from render.nib import darkness
from render.ribbons import POINT, Ribbons

BINS = 240
OUTWARDS = 1.15
"""The normal's say in a bearing, where the position's is at most 1. The two can therefore never cancel."""
ACROSS, PRESSURE, SHOWN, WIDTH, TINT, STROKE = 0, 1, 2, 3, slice(4, 8), 8
"""The columns of a ring."""
_LAYERS = 9  # of strokes over one another: enough for a drawn line and a lent one to overlap
_OVERLAP = 3  # bins by which a lent stroke runs on over its neighbours
_THIN = 0.7  # of the darkness of a firm stroke: a stroke's light end may thin the outline so far
_LEAST_TURN = 0.25  # of its length over the part's radius: a stroke whose bearing changes less would be squeezed


@dataclass(frozen=True, eq=False)
class Rings:
    """The ring of each of a model's k parts."""

    model: Model
    table: FloatArray
    """(k, layers, BINS + 1, 9) by bearing, from 0 to a whole turn."""

    @classmethod
    def of(cls, model: Model, hand: Hand) -> "Rings":
        """Each has its part's own silhouette strokes, and strokes that the hand lends between those."""
        scale = model.camera.scale  # radii are rounded below, so that a part that is only moved keeps its ring
        table = np.array([_ring(part.key, float(f"{ball(part)[1] * scale:.3g}"), hand) for part in model.parts])
        return cls(model, table[:, table[..., SHOWN].any(axis=(0, 2))])

    def read(self, points: FloatArray, normals: FloatArray, keys: IntArray, camera: Camera) -> FloatArray:
        """(layers, n, 9) the strokes at n points of the parts with these keys."""
        bins = bearings(points, normals, keys, self.model, camera) / tau % 1 * BINS
        rings, before = _indices(keys, self.model), bins.astype(np.intp).clip(max=BINS - 1)
        read, after = (self.table[rings, :, before + step].swapaxes(0, 1) for step in (0, 1))
        read[..., :WIDTH] += (bins - before)[:, None] * (after - read)[..., :WIDTH]  # pens are not mixed
        return np.asarray(read)

    def silhouettes(self, camera: Camera) -> Ribbons:
        """A ribbon for each of a view's contours and each layer of strokes along it."""
        lines = contours(self.model.mesh, camera)
        if not len(lines.lengths):
            return Ribbons.joined([])
        owners, along = lines.spaced()
        stations = lines.at(owners, along)
        outwards = stations.normals[:, 0]
        read = self.read(stations.points, outwards, lines.parts[owners, 0], camera)
        points, sight = np.zeros(read.shape[:2], POINT), camera.sight(stations.points)
        points["place"] = points["anchor"] = stations.points
        points["normal"] = points["other_normal"] = sight
        points["tangent"] = heading(outwards, sight)
        points["across"], points["pressure"], points["turned"] = (read[..., each] for each in (ACROSS, PRESSURE, SHOWN))
        points["width"], points["tint"], points["stroke"] = read[..., WIDTH], read[..., TINT], read[..., STROKE]
        counts = np.tile(np.bincount(owners), len(points))
        inked = np.logical_or.reduceat(read[..., SHOWN].ravel() > 0, np.cumsum(counts) - counts)
        return Ribbons(points.ravel()[np.repeat(inked, counts)], counts[inked])


def ball(part: Part) -> tuple[FloatArray, float]:
    """The centre and the radius of a sphere round a part's form."""
    low, high = part.form.bounds
    return (low + high) / 2, float(norms(high - low)) / 2


def bearings(points: FloatArray, normals: FloatArray, keys: IntArray, model: Model, camera: Camera) -> FloatArray:
    """For points (n, 3) on the contours of some parts, the angle on the paper of the way out of the part.

    The normal alone would be the same all along a straight side, and the position alone on both sides of a tube.
    """
    spokes = np.zeros_like(points)
    for key in np.unique(keys).tolist():
        part, rows = model.part(key), keys == key
        centre, radius = ball(part)
        on_twin = (points[rows, :1] * centre[0] < 0) & part.paired
        spokes[rows] = (points[rows] - np.where(on_twin, centre * MIRROR, centre)) / radius
    right, down = camera.axes[:2] @ (spokes + OUTWARDS * normals).T
    return np.asarray(np.arctan2(down, right))


def heading(normals: FloatArray, sight: FloatArray) -> FloatArray:
    """The direction in which a contour's ink runs, such that a positive offset is always out of the solid."""
    return unit(np.cross(sight, normals))


def _indices(keys: IntArray, model: Model) -> IntArray:
    return np.asarray((keys[:, None] == [part.key for part in model.parts]).argmax(axis=1))


@lru_cache(maxsize=32)
def _ring(key: int, radius: float, hand: Hand) -> FloatArray:
    """(_LAYERS, BINS + 1, 9) for a part with that radius on the paper."""
    ring, free = np.zeros((_LAYERS, BINS, 9)), np.ones(BINS, dtype=bool)
    ring[..., WIDTH], ring[..., TINT] = hand.pen.width, tint(hand.pen)
    own = [each for each in hand.specimens if each.part == key]
    # Two contours may have the same bearings, as inside and outside a handle. The longer one then has them.
    for specimen in sorted(own, key=lambda each: -each.length):
        if specimen.bearings and abs(np.subtract(*specimen.bearings)) > _LEAST_TURN * specimen.length / radius:
            start, stop = np.multiply(specimen.bearings, BINS / tau)
            bins = np.arange(np.ceil(min(start, stop)), max(start, stop)).astype(np.intp) % BINS
            if len(bins) and free[bins].mean() > 0.7:
                free[bins] = False
                _lay(ring, [each.moved(start, stop) for each in specimen.passes])
    weights = (ring[..., SHOWN] * ring[..., TINT.stop - 1] * darkness(ring[..., PRESSURE])).max(axis=0)
    bare = weights <= _THIN * hand.firm
    first = int(bare.argmin())
    for variant, (start, stop) in enumerate(runs(np.roll(bare, -first))):
        length = radius * tau * (stop - start + 2 * _OVERLAP) / BINS
        lent = hand.lend(key, length, key + variant, whole=2 * radius)
        _lay(ring, [each.moved(first + start - _OVERLAP - 1, first + stop + _OVERLAP) for each in lent])
    return np.concatenate([ring, ring[:, :1]], axis=1)


def _lay(ring: FloatArray, passes: list[Pass]) -> None:
    """Write strokes, whose `along` is in bins, each into the first layer that is free for it."""
    for each in passes:
        whole = np.arange(np.floor(each.along[0]) - 1, np.ceil(each.along[-1]) + 2)
        shown = np.minimum(whole - each.along[0] + 0.5, each.along[-1] - whole + 0.5).clip(0, 1)
        rows = np.zeros((len(whole), 9))
        rows[:, ACROSS], rows[:, PRESSURE] = (np.interp(whole, each.along, x) for x in (each.across, each.pressures))
        rows[:, SHOWN], rows[:, WIDTH], rows[:, TINT] = shown, each.pen.width, tint(each.pen)
        rows[:, STROKE] = 0 if each.stroke is None else each.stroke + 1
        for start in range(0, len(whole), BINS):  # a stroke that goes round more than once overlaps itself
            bins = whole[start : start + BINS].astype(np.intp) % BINS
            if len(free := np.flatnonzero(~ring[:, bins, SHOWN].any(axis=1))):
                ring[free[0], bins] = rows[start : start + BINS]
