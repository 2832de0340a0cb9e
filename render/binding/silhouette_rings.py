"""Silhouette strokes, which belong to no fixed curve and slide over a round form as it turns.

Every point of a part's contour has a bearing: an angle round the part, as the eye sees it. The part's strokes are
kept in a ring, as offsets and pressures by bearing, and each view reads them off along its own contour. A bearing
changes smoothly with the view, however the contour splits and joins, so the ink cannot flicker.

A ring is a table with a row for each bin of bearings. It has several layers, for strokes that go over one another.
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
from render.binding.handwriting import Hand
from render.binding.specimens import Pass
from render.lines import convex_contours
from render.nib import darkness, tint
from render.ribbons import POINT, Ribbons

BINS = 240
"""In a whole turn."""
OUTWARDS = 1.15
"""The normal's say in a bearing, where the position's is at most 1. The two can therefore never cancel."""
ACROSS, PRESSURE, SHOWN, WIDTH, TINT, STROKE = 0, 1, 2, 3, slice(4, 8), 8
"""The columns of a ring. They are the fields of a ribbon's point, with `SHOWN` for its `turned`."""
_OPACITY, _COLUMNS = TINT.stop - 1, 9
_BLENDED = slice(ACROSS, SHOWN + 1)  # the columns that change evenly from bin to bin; pens are not mixed
_LAYERS = 9  # enough for a drawn line and a lent one to overlap
_OVERLAP = 3  # bins by which a lent stroke runs on over its neighbours
_THIN = 0.7  # of the darkness of a firm stroke: a stroke's light end may thin the outline so far
_LEAST_TURN = 0.25  # of its length over the part's radius: a stroke whose bearing changes less would be squeezed
_LEAST_FREE = 0.7  # the share of a drawn line's bins that no longer one may have taken


@dataclass(frozen=True, eq=False)
class Rings:
    """The ring of each of a model's k parts."""

    model: Model
    table: FloatArray
    """(k, layers, BINS + 1, columns) by bearing, from 0 to a whole turn. The last bin repeats the first."""

    @classmethod
    def of(cls, model: Model, hand: Hand) -> "Rings":
        """Give each part its own silhouette strokes, and strokes that the hand lends between those."""
        rings = []
        for part in model.parts:
            _, radius = bounding_sphere(part)
            # The radius is rounded, so that a part which is only moved finds its ring in the cache.
            rings.append(_ring(part.key, float(f"{radius * model.camera.scale:.3g}"), hand))
        table = np.array(rings)
        is_layer_used = table[..., SHOWN].any(axis=(0, 2))
        return cls(model, table[:, is_layer_used])

    def silhouettes(self, camera: Camera) -> Ribbons:
        """Make a ribbon for each of a view's contours and each layer that has strokes along it."""
        lines = convex_contours(self.model.mesh, camera)
        if not lines.count:
            return Ribbons.none()
        owners, along = lines.spaced()
        stations = lines.at(owners, along)
        outwards, sight = stations.normals[:, 0], camera.sight(stations.points)
        strokes = self._read(stations.points, outwards, lines.parts[owners, 0], camera)

        layer_count = len(strokes)
        points = np.zeros((layer_count, len(owners)), POINT)
        points["place"] = points["anchor"] = stations.points
        points["normal"] = points["other_normal"] = sight  # so that a silhouette never counts as facing away
        points["tangent"] = contour_heading(outwards, sight)
        points["across"], points["pressure"] = strokes[..., ACROSS], strokes[..., PRESSURE]
        points["turned"], points["width"] = strokes[..., SHOWN], strokes[..., WIDTH]
        points["tint"], points["stroke"] = strokes[..., TINT], strokes[..., STROKE]
        counts = np.tile(np.bincount(owners), layer_count)
        has_ink = np.logical_or.reduceat(strokes[..., SHOWN].ravel() > 0, np.cumsum(counts) - counts)
        return Ribbons(points.ravel(), counts).only(has_ink)

    def _read(self, points: FloatArray, normals: FloatArray, keys: IntArray, camera: Camera) -> FloatArray:
        """Read off the strokes (layers, n, columns) at n points on the contours of the parts with these keys."""
        places = bearings(points, normals, keys, self.model, camera) / tau % 1 * BINS
        bins = places.astype(np.intp).clip(max=BINS - 1)
        rings = (keys[:, None] == [part.key for part in self.model.parts]).argmax(axis=1)
        strokes = self.table[rings, :, bins].swapaxes(0, 1)
        following = self.table[rings, :, bins + 1].swapaxes(0, 1)
        strokes[..., _BLENDED] += (places - bins)[:, None] * (following - strokes)[..., _BLENDED]
        return np.asarray(strokes)


def bounding_sphere(part: Part) -> tuple[FloatArray, float]:
    """Return the centre and the radius of a sphere round a part's form."""
    low, high = part.form.bounds
    return (low + high) / 2, float(norms(high - low)) / 2


def bearings(points: FloatArray, normals: FloatArray, keys: IntArray, model: Model, camera: Camera) -> FloatArray:
    """Return the radians on the paper of the way out of its part, for points (n, 3) on the contours of some parts.

    That way is a mixture of the point's normal and its position from the part's centre. The normal alone would be the
    same all along a straight side, and the position alone on both sides of a tube.
    """
    from_centre = np.zeros_like(points)
    for key in np.unique(keys).tolist():
        part, rows = model.part(key), keys == key
        centre, radius = bounding_sphere(part)
        on_twin = (points[rows, :1] * centre[0] < 0) & part.paired
        from_centre[rows] = (points[rows] - np.where(on_twin, centre * MIRROR, centre)) / radius
    right, down = camera.axes[:2] @ (from_centre + OUTWARDS * normals).T
    return np.asarray(np.arctan2(down, right))


def contour_heading(normals: FloatArray, sight: FloatArray) -> FloatArray:
    """Return the direction in which a contour's ink runs, such that a positive offset is always out of the solid."""
    return unit(np.cross(sight, normals))


@lru_cache(maxsize=32)
def _ring(key: int, radius: float, hand: Hand) -> FloatArray:
    """Make the ring (_LAYERS, BINS + 1, columns) of a part whose radius is so many paper units."""
    ring = np.zeros((_LAYERS, BINS, _COLUMNS))
    ring[..., WIDTH], ring[..., TINT] = hand.pen.width, tint(hand.pen)
    _lay_drawn(ring, key, radius, hand)
    _lay_lent(ring, key, radius, hand)
    return np.concatenate([ring, ring[:, :1]], axis=1)


def _lay_drawn(ring: FloatArray, key: int, radius: float, hand: Hand) -> None:
    """Write a part's own silhouette strokes into its ring.

    Two contours may have the same bearings, as inside and outside a handle. The longer one then has them.
    """
    is_free = np.ones(BINS, dtype=bool)
    own = [each for each in hand.specimens if each.part == key]
    for specimen in sorted(own, key=lambda each: -each.length):
        if specimen.bearings and abs(np.subtract(*specimen.bearings)) > _LEAST_TURN * specimen.length / radius:
            start, stop = np.multiply(specimen.bearings, BINS / tau)
            bins = np.arange(np.ceil(min(start, stop)), max(start, stop)).astype(np.intp) % BINS
            if len(bins) and is_free[bins].mean() > _LEAST_FREE:
                is_free[bins] = False
                for each in specimen.passes:
                    _lay(ring, each.moved(start, stop))


def _lay_lent(ring: FloatArray, key: int, radius: float, hand: Hand) -> None:
    """Fill each run of bins that has no firm ink with lent strokes."""
    darkest = (ring[..., SHOWN] * ring[..., _OPACITY] * darkness(ring[..., PRESSURE])).max(axis=0)
    is_bare = darkest <= _THIN * hand.firm
    origin = int(is_bare.argmin())  # runs are counted from an inked bin, so that none is cut where the ring closes
    for variant, (start, stop) in enumerate(runs(np.roll(is_bare, -origin))):
        length = radius * tau * (stop - start + 2 * _OVERLAP) / BINS
        for each in hand.lend(key, length, key + variant, whole=2 * radius):
            _lay(ring, each.moved(origin + start - _OVERLAP - 1, origin + stop + _OVERLAP))


def _lay(ring: FloatArray, stroke: Pass) -> None:
    """Write a stroke, whose `along` is in bins, into the first layer that is free for it."""
    first, last = stroke.along[0], stroke.along[-1]
    places = np.arange(np.floor(first) - 1, np.ceil(last) + 2)  # with a bin to spare at each end, to fade in
    rows = np.zeros((len(places), _COLUMNS))
    rows[:, ACROSS] = np.interp(places, stroke.along, stroke.across)
    rows[:, PRESSURE] = np.interp(places, stroke.along, stroke.pressures)
    rows[:, SHOWN] = np.minimum(places - first + 0.5, last - places + 0.5).clip(0, 1)
    rows[:, WIDTH], rows[:, TINT] = stroke.pen.width, tint(stroke.pen)
    rows[:, STROKE] = 0 if stroke.stroke is None else stroke.stroke + 1
    for start in range(0, len(places), BINS):  # a stroke that goes round more than once overlaps itself
        lap = slice(start, start + BINS)
        bins = places[lap].astype(np.intp) % BINS
        free_layers = np.flatnonzero(~ring[:, bins, SHOWN].any(axis=1))
        if len(free_layers):
            ring[free_layers[0], bins] = rows[lap]
