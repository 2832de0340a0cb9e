"""Strokes in the designer's hand for the creases that nobody drew."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import runs
from recon3d.solids.mesh import INNER
from recon3d.solids.model import Model
from render.binding.crease_footing import footing, put_on_crease
from render.binding.handwriting import Hand
from render.binding.seam_owners import owns_right_side
from render.binding.specimens import Pass
from render.lines import creases
from render.mesh_polylines import STEP, Lines
from render.nib import darkness, tint
from render.ribbons import POINT, Ribbons

# Fractions of the model's size.
_LEAP = 0.12  # two points of a stroke that are further apart along a line are at the two ends of a loop
_LEAST_GAP = 0.02  # a shorter gap in a drawn line is part of its character
_RUN_ON = 0.012  # of a lent stroke over the drawn ones beside it
_SCRAP = 0.08  # a shorter crease inside a hollow is not drawn
_WEDGE = -0.5  # nor is one between normals with a lower cosine than this
_NEARLY_ALL = 0.9  # of a line: so much of it is never too short a gap
_FEWEST_POINTS, _MOST_POINTS = 12, 400  # in one lent stroke


class _Gap(NamedTuple):
    """A stretch of a line that needs a stroke, in millimetres along it. On a loop it may pass the line's ends."""

    line: int
    start: float
    stop: float


class _LentStroke(NamedTuple):
    """A pass that has been sampled along a gap."""

    line: int
    along: FloatArray
    across: FloatArray
    pressures: FloatArray
    width: float
    tint: tuple[float, ...]


def lent_creases(model: Model, drawn: Ribbons, parts: IntArray, hand: Hand, traced: Collection[int]) -> Ribbons:
    """Make strokes for the stretches of creases that have no firm ink.

    `drawn` is the ink that lies on creases, and `parts` (n, 2) says between which parts each of its points does.
    The edges of the boxes with a key in `traced` have ink of their own.
    """
    lines, scale = creases(model.mesh), model.camera.scale
    owners, along = lines.spaced()
    needs_none = lines.are_edges_of(traced) | _are_scraps(lines)
    is_bare = ~_are_inked(lines, owners, along, drawn, parts, hand.firm) & ~needs_none[owners]
    strokes = []
    for gap in _gaps(lines, owners, along, is_bare):
        left, right = lines.parts[gap.line].tolist()
        part = right if owns_right_side(model, left, right) else left
        whole = scale * float(lines.lengths[gap.line])
        for each in hand.lend(part, scale * (gap.stop - gap.start), gap.line, whole=whole):
            strokes.append(_sampled_along(each, gap, STEP * lines.size))
    return _as_ribbons(strokes, lines) if strokes else Ribbons.none()


def _sampled_along(lent: Pass, gap: _Gap, step: float) -> _LentStroke:
    length = gap.stop - gap.start
    count = int(np.clip(np.ceil(np.ptp(lent.along) * length / step), _FEWEST_POINTS, _MOST_POINTS))
    shares = np.linspace(lent.along[0], lent.along[-1], count)
    across, pressures = np.interp(shares, lent.along, lent.across), np.interp(shares, lent.along, lent.pressures)
    return _LentStroke(gap.line, gap.start + shares * length, across, pressures, lent.pen.width, tint(lent.pen))


def _as_ribbons(strokes: list[_LentStroke], lines: Lines) -> Ribbons:
    """Place all the strokes in one go, which is quicker than one by one."""
    counts = np.array([len(each.along) for each in strokes])
    owners = np.repeat([each.line for each in strokes], counts)
    along, lengths = np.concatenate([each.along for each in strokes]), lines.lengths[owners]
    along = np.where(lines.closed[owners], along % lengths, along)
    points = np.zeros(counts.sum(), POINT)
    put_on_crease(points, lines.at(owners, along), along - along.clip(0, lengths), lines.size)
    points["across"] = np.concatenate([each.across for each in strokes])
    points["pressure"] = np.concatenate([each.pressures for each in strokes])
    points["width"] = np.repeat([each.width for each in strokes], counts)
    points["tint"] = np.repeat([each.tint for each in strokes], counts, axis=0)
    return Ribbons(points, counts)


def _are_scraps(lines: Lines) -> BoolArray:
    """Flag the lines that are part of the ragged edge at which a cavity thins out to nothing within a wall."""
    is_inner = (lines.faces == INNER).all(axis=1)
    normals = lines.at(np.arange(lines.count), lines.lengths / 2).normals
    is_wedge = np.vecdot(normals[:, 0], normals[:, 1]) < _WEDGE
    return np.asarray(is_inner & ((lines.lengths < _SCRAP * lines.size) | is_wedge))


def _are_inked(
    lines: Lines, owners: IntArray, along: FloatArray, drawn: Ribbons, parts: IntArray, firm: float
) -> BoolArray:
    """Flag the places on the lines (`owners`, `along`) that a stroke of at least a `firm` darkness passes."""
    if not len(drawn.points):
        return np.zeros(len(owners), dtype=bool)
    feet = footing(lines, drawn.points["anchor"].astype(float), parts)
    points, strokes = drawn.points[feet.found], drawn.owners[feet.found]
    # A stroke is judged as a whole, since its ends are light and must not be taken for gaps.
    darknesses = darkness(points["pressure"]) * points["tint"][:, 3]
    is_firm = np.bincount(strokes, darknesses) >= firm * np.bincount(strokes)
    stays_on_line = (np.diff(feet.lines) == 0) & (np.abs(np.diff(feet.along)) < _LEAP * lines.size)
    is_firm_step = (np.diff(strokes) == 0) & stays_on_line & is_firm[strokes[1:]]

    # With the lines laid in a row, well apart, each such step covers the places from one number up to another.
    line_starts = np.cumsum(lines.lengths + lines.size) - lines.lengths
    places = np.searchsorted(line_starts[owners] + along, line_starts[feet.lines] + feet.along)
    firsts, stops = np.sort([places[:-1][is_firm_step], places[1:][is_firm_step]], axis=0)
    begun, ended = (np.bincount(each, minlength=len(owners) + 1) for each in (firsts, stops))
    return np.cumsum(begun - ended)[:-1] > 0


def _gaps(lines: Lines, owners: IntArray, along: FloatArray, is_bare: BoolArray) -> Iterator[_Gap]:
    """Yield each run of bare places that is long enough, lengthened to overlap the ink on either side."""
    run_on = _RUN_ON * lines.size
    for line in np.unique(owners[is_bare]).tolist():
        own, length = owners == line, float(lines.lengths[line])
        for first, last in runs(is_bare[own]):
            start, stop = along[own][[first, last - 1]].tolist()
            if stop - start > min(_LEAST_GAP * lines.size, _NEARLY_ALL * length):
                start, stop = start - run_on, stop + run_on
                yield _Gap(line, start, stop) if lines.closed[line] else _Gap(line, max(start, 0.0), min(stop, length))
