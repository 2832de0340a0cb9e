"""Putting ink on the creases that the assembled solid has now, which an edit may have moved or taken away."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms
from render.mesh_polylines import STEP, Lines, Stations
from render.ribbons import Points

# Fractions of the model's size.
_OVERSHOOT = (0.04, 0.09)  # overshoot fades over this range once the view turns
_ON_CREASE = 0.004  # an anchor further from its own part's creases has had its crease rounded, buried or cut away
_ON_SEAM = 0.04  # a seam shifts on both parts when one of them is moved, and its ink follows it so far
_CANDIDATES = 4  # of the nearest stations, one of which is surely on the nearest line


class Footing(NamedTuple):
    """Where each of some anchors is on the creases."""

    found: BoolArray
    """False for one that has no crease near it. The other fields have rows for the rest only."""
    lines: IntArray
    along: FloatArray
    """Millimetres from the line's start."""


def footing(lines: Lines, anchors: FloatArray, parts: IntArray) -> Footing:
    """For anchors (n, 3), find the nearest place on a crease between the same two parts, whose keys are (n, 2)."""
    if not lines.count:
        return Footing(np.zeros(len(anchors), dtype=bool), np.zeros(0, np.intp), np.zeros(0))
    index, step = _station_index(lines), STEP * lines.size
    # From here on, arrays have a row for each anchor and a column for each of the stations near it.
    near = index.tree.query(_search_keys(anchors, parts, lines.size), list(range(1, _CANDIDATES + 1)))[1]
    near = near.clip(max=len(index.lines) - 1)  # a tree with too few stations gives a number beyond them
    owners, along = index.lines[near], index.along[near]
    points, tangents = index.stations.points[near], index.stations.tangents[near]

    ahead = np.vecdot(anchors[:, None] - points, tangents).clip(-step, step)
    feet = (along + ahead).clip(0, lines.lengths[owners])
    gaps = norms(points + (feet - along)[..., None] * tangents - anchors[:, None])
    between_other_parts = (np.sort(lines.parts[owners]) != np.sort(parts)[:, None]).any(axis=2)
    gaps[between_other_parts] = np.inf

    rows, best = np.arange(len(anchors)), gaps.argmin(axis=1)
    is_seam = parts[:, 0] != parts[:, 1]
    found = gaps[rows, best] < lines.size * np.where(is_seam, _ON_SEAM, _ON_CREASE)
    return Footing(found, owners[rows, best][found], feet[rows, best][found])


def put_on_crease(points: Points, stations: Stations, beyond: FloatArray, size: float) -> None:
    """Anchor points at stations of a crease, and place them so many millimetres beyond those along its tangent."""
    points["anchor"], points["tangent"] = stations.points, stations.tangents
    points["place"] = stations.points + beyond[:, None] * stations.tangents
    points["normal"], points["other_normal"] = stations.normals[:, 0], stations.normals[:, 1]
    points["turned"] = shown_overshoot(np.abs(beyond) / size)


def shown_overshoot(shares: FloatArray) -> FloatArray:
    """Return how much ink shows in turned views, from 0 to 1, at shares of the model's size beyond its line."""
    return np.asarray(np.interp(shares, _OVERSHOOT, (1.0, 0.0)))


class _StationIndex(NamedTuple):
    """Evenly spaced stations on all the creases, and a tree of their `_search_keys`."""

    lines: IntArray
    along: FloatArray
    stations: Stations
    tree: "scipy.spatial.KDTree"


@lru_cache(maxsize=2)
def _station_index(lines: Lines) -> _StationIndex:
    owners, along = lines.spaced()
    stations = lines.at(owners, along)
    tree = scipy.spatial.KDTree(_search_keys(stations.points, lines.parts[owners], lines.size))
    return _StationIndex(owners, along, stations, tree)


def _search_keys(points: FloatArray, parts: IntArray, size: float) -> FloatArray:
    """Give points two further coordinates, which keep those between different parts far apart."""
    return np.column_stack([points, size * np.sort(parts)])
