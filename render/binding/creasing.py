"""Ink on the creases that the assembled solid has now: the strokes that drew them, and lent ones where none did."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, runs
from recon3d.solids.mesh import INNER, Mesh
from recon3d.solids.model import Model
from render.binding.handwriting import Hand
from render.flat import tint
from render.lines import STEP, Lines, Stations, creases
from render.nib import darkness
from render.ribbons import POINT, Points, Ribbons

# Fractions of the model's size.
OVERSHOOT = (0.04, 0.09)
"""Overshoot fades over this range once the view turns."""
_ON_CREASE = 0.004  # an anchor further from its own part's creases has had its crease rounded, buried or cut away
_ON_SEAM = 0.04  # a seam shifts on both parts when one of them is moved, and its ink follows it so far
_LEAP = 0.12  # two points of a stroke that are further apart along a line are at the two ends of a loop
_LEAST_GAP = 0.02  # a shorter gap in a drawn line is part of its character
_RUN_ON = 0.012  # of a lent stroke over the drawn ones beside it
_SCRAP = 0.08  # a shorter crease inside a hollow is not drawn
_WEDGE = -0.5  # nor is one between normals with a lower cosine than this
_CANDIDATES = 4  # of the nearest stations, one of which is surely on the nearest line
_MOST_POINTS = 400  # in one lent stroke


@dataclass(frozen=True, eq=False)
class Footing:
    """Where each of some anchors is on the creases."""

    found: BoolArray
    """False for one that has no crease near it. The other fields have rows for the rest only."""
    lines: IntArray
    along: FloatArray


def footing(lines: Lines, anchors: FloatArray, parts: IntArray) -> Footing:
    """For anchors (n, 3), the nearest place on a crease between the same two parts (n, 2)."""
    if not len(lines.lengths):
        return Footing(np.zeros(len(anchors), dtype=bool), np.zeros(0, np.intp), np.zeros(0))
    owners, along, stations, tree = _searchable(lines)
    near = tree.query(_keys(anchors, parts, lines.size), list(range(1, _CANDIDATES + 1)))[1].clip(max=len(owners) - 1)
    ahead = np.vecdot(anchors[:, None] - stations.points[near], stations.tangents[near])
    feet = (along[near] + ahead.clip(-STEP * lines.size, STEP * lines.size)).clip(0, lines.lengths[owners[near]])
    gaps = norms(stations.points[near] + (feet - along[near])[..., None] * stations.tangents[near] - anchors[:, None])
    gaps[(np.sort(lines.parts[owners[near]]) != np.sort(parts)[:, None]).any(axis=2)] = np.inf
    best = np.arange(len(anchors)), gaps.argmin(axis=1)
    found = gaps[best] < lines.size * np.where(parts[:, 0] == parts[:, 1], _ON_CREASE, _ON_SEAM)
    return Footing(found, owners[near[best]][found], feet[best][found])


def about_line(points: Points, stations: Stations, beyond: FloatArray, size: float) -> None:
    """Put points at stations of a crease, or so many millimetres beyond them along its tangent."""
    points["anchor"], points["tangent"] = stations.points, stations.tangents
    points["place"] = stations.points + beyond[:, None] * stations.tangents
    points["normal"], points["other_normal"] = stations.normals.swapaxes(0, 1)
    points["turned"] = np.interp(np.abs(beyond) / size, OVERSHOOT, (1.0, 0.0))


def lent_creases(model: Model, drawn: Ribbons, parts: IntArray, hand: Hand, edged: Collection[int]) -> Ribbons:
    """Strokes for the stretches of creases that have no firm ink.

    `drawn` is the ink that lies on creases, and `parts` (n, 2) says between which parts each of its points does.
    The edges of the parts with a key in `edged` have ink of their own.
    """
    lines, scale = creases(model.mesh), model.camera.scale
    owners, along = lines.spaced()
    bare = ~_inked(lines, owners, along, drawn, parts, hand.firm) & ~own_edges(lines, edged)[owners]
    bare &= ~_are_scraps(lines)[owners]
    lenders = [max(pair, key=lambda key: _claim(model, key)) for pair in lines.parts.tolist()]
    tables, counts = [], []
    for line, start, stop in _stretches(lines, owners, along, bare):
        whole = scale * float(lines.lengths[line])
        for each in hand.lend(lenders[line], scale * (stop - start), line, whole=whole):
            steps = np.ceil(np.ptp(each.along) * (stop - start) / (STEP * lines.size))
            at = np.linspace(each.along[0], each.along[-1], int(np.clip(steps, 12, _MOST_POINTS)))
            rows = np.empty((len(at), 9))
            rows[:, 0], rows[:, 1], rows[:, 4:] = line, start + at * (stop - start), (each.pen.width, *tint(each.pen))
            rows[:, 2], rows[:, 3] = np.interp(at, each.along, each.across), np.interp(at, each.along, each.pressures)
            tables.append(rows)
            counts.append(len(rows))
    if not tables:
        return Ribbons.joined([])
    rows = np.concatenate(tables)
    owners, lengths = rows[:, 0].astype(np.intp), lines.lengths[rows[:, 0].astype(np.intp)]
    along = np.where(lines.closed[owners], rows[:, 1] % lengths, rows[:, 1])
    points = np.zeros(len(rows), POINT)
    about_line(points, lines.at(owners, along), along - along.clip(0, lengths), lines.size)
    points["across"], points["pressure"], points["width"], points["tint"] = *rows[:, 2:5].T, rows[:, 5:]
    return Ribbons(points, np.array(counts))


def _are_scraps(lines: Lines) -> BoolArray:
    """Whether each line is part of the ragged edge at which a cavity thins out to nothing within a wall."""
    inner = (lines.mesh.faces[lines.triangles[lines.firsts]] == INNER).all(axis=1)
    middles = lines.at(np.arange(len(inner)), lines.lengths / 2).normals
    return np.asarray(
        inner & ((lines.lengths < _SCRAP * lines.size) | (np.vecdot(middles[:, 0], middles[:, 1]) < _WEDGE))
    )


def own_edges(lines: Lines, keys: Collection[int]) -> BoolArray:
    """Whether each line lies between two of the faces that one of these parts has by its form."""
    left, right = lines.parts.T
    return np.asarray(
        (left == right) & np.isin(left, list(keys)) & (lines.mesh.faces[lines.triangles[lines.firsts]] >= 0).all(axis=1)
    )


def owner_sides(lines: Lines, model: Model) -> IntArray:
    """For each line, the side whose part it goes with: 0 for the left, 1 for the right."""
    return np.array([_claim(model, right) > _claim(model, left) for left, right in lines.parts.tolist()], np.intp)


def _claim(model: Model, key: int) -> tuple[bool, float]:
    """A seam goes with the part that cuts, or else with the smaller one: with the handle, and not the body."""
    return model.part(key).operation == "subtract", -_volume(model.part(key).sharp)


@lru_cache(maxsize=64)
def _volume(mesh: Mesh) -> float:
    return mesh.volume


@lru_cache(maxsize=2)
def _searchable(lines: Lines) -> tuple[IntArray, FloatArray, Stations, "scipy.spatial.KDTree"]:
    owners, along = lines.spaced()
    stations = lines.at(owners, along)
    return owners, along, stations, scipy.spatial.KDTree(_keys(stations.points, lines.parts[owners], lines.size))


def _keys(points: FloatArray, parts: IntArray, size: float) -> FloatArray:
    """Points with two further coordinates, which keep those between different parts far apart."""
    return np.column_stack([points, size * np.sort(parts)])


def _inked(
    lines: Lines, owners: IntArray, along: FloatArray, drawn: Ribbons, parts: IntArray, firm: float
) -> BoolArray:
    """For places on the lines, whether a stroke of at least a `firm` darkness passes each."""
    if not len(drawn.points):
        return np.zeros(len(owners), dtype=bool)
    feet = footing(lines, drawn.points["anchor"].astype(float), parts)
    points, strokes = drawn.points[feet.found], drawn.owners[feet.found]
    joined = (np.diff(strokes) == 0) & (np.diff(feet.lines) == 0) & (np.abs(np.diff(feet.along)) < _LEAP * lines.size)
    # With the lines laid end to end, a step of a stroke covers them from one place up to another.
    starts = np.cumsum(lines.lengths + lines.size) - lines.lengths
    places = np.searchsorted(starts[owners] + along, starts[feet.lines] + feet.along)
    low, high = np.sort([places[:-1][joined], places[1:][joined]], axis=0)
    # The ends of a stroke are light, and must not be taken for gaps.
    shades = darkness(points["pressure"]) * points["tint"][:, 3]
    counted = (np.bincount(strokes, shades) >= firm * np.bincount(strokes))[strokes[1:][joined]]
    changes = np.bincount(low, counted, len(owners) + 1) - np.bincount(high, counted, len(owners) + 1)
    return np.cumsum(changes)[:-1] > 0


def _stretches(lines: Lines, owners: IntArray, along: FloatArray, bare: BoolArray) -> list[tuple[int, float, float]]:
    """For each run of bare places, its line, and where along that a lent stroke starts and stops."""
    found, run_on = [], _RUN_ON * lines.size
    for line in np.unique(owners[bare]).tolist():
        own, length = owners == line, float(lines.lengths[line])
        for first, last in runs(bare[own]):
            start, stop = along[own][[first, last - 1]].tolist()
            if stop - start > min(_LEAST_GAP * lines.size, 0.9 * length):
                start, stop = start - run_on, stop + run_on
                found.append((line, start, stop) if lines.closed[line] else (line, max(start, 0.0), min(stop, length)))
    return found
