"""Runs of ink, each kept in the coordinates of what it lies on, so that it follows the solid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypedDict

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import interpolate
from core2d.strokes.stroke import Pen

_FINE_STEP = 0.02  # in a face's coordinates
_WRAP = 0.5  # likewise: a longer step leaps over the place where a face closes on itself
_NEAR_CORNER = 0.25  # of an edge, at either end
_STEPS_NEAR_CORNER = 4  # into which each step of its ink is divided there

Origin = Literal["sketch", "borrowed", "added"]


class RunFields(TypedDict):
    """The fields of a mark that come from its stroke, whatever it lies on."""

    pen: Pen
    pressures: FloatArray
    origin: Origin
    stroke: int | None


@dataclass(frozen=True, eq=False, kw_only=True)
class _Run:
    """Part of one stroke. Its arrays have a row for each of its n points."""

    pen: Pen
    pressures: FloatArray
    origin: Origin
    """The sketch's view shows all of the sketch's ink and none that is borrowed. Added ink is alike in every view."""
    stroke: int | None = None
    """Which of the sketch's strokes, unless it was added."""
    shifts: FloatArray | None = None
    """(n, 2) on the paper, from where the solid put the sketch's ink to where it was drawn."""
    part: int = 0
    """The key of the part that it lies on."""
    twin: bool = False
    """Whether it is on a pair's mirror image."""


@dataclass(frozen=True, eq=False, kw_only=True)
class EdgeMark(_Run):
    """Ink about a hexahedron's traced edge. It is rebuilt on the screen, so it stays as loose from any side."""

    edge: str
    along: FloatArray
    """The edge's parameter; overshoot is outside 0 to 1."""
    across: FloatArray
    """Paper units to the side of the edge."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LineMark(_Run):
    """Ink about a line of the assembled solid. Each point has an anchor on that line, kept on a face of the part."""

    faces: tuple[str, ...]
    """The face of each anchor, since a smooth line can run over several."""
    coordinates: FloatArray
    """(n, 2) each anchor's u and v."""
    line: int
    """The same number for all that was drawn along one line."""
    along: FloatArray
    """Paper units from the line's start, measured as though none of it were foreshortened."""
    beyond: FloatArray
    """How much of that is overshoot: negative before the start, positive after the end, and otherwise 0."""
    across: FloatArray
    """Paper units to the side of the line."""


@dataclass(frozen=True, eq=False, kw_only=True)
class CreaseMark(LineMark):
    """Ink about a crease of any form, or a seam between two parts. It shows for as long as the solid folds there."""

    other: int
    """The key of the part on the crease's other side: its own, unless the crease is a seam."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ContourMark(LineMark):
    """Ink about a silhouette. Its anchors serve the sketch's view; in any other it slides to that view's contour."""

    bearings: FloatArray
    """Radians round the part's outline: see `render.binding.silhouette_rings.bearings`."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FaceMark(_Run):
    """Ink on a face."""

    face: str
    coordinates: FloatArray
    """(n, 2) u and v."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LooseMark(_Run):
    """Scaffolding, hidden edges, and ink beside the solid. It belongs to the sketch's view and fades from others."""

    points: FloatArray
    """(n, 3) x and y on the paper, and paper units towards the eye, so that it moves with the solid as it fades."""


Mark = EdgeMark | CreaseMark | ContourMark | FaceMark | LooseMark


def are_of_kind(marks: Sequence[Mark], kind: type[_Run]) -> BoolArray:
    """Flag the marks that are of some class."""
    return np.array([isinstance(mark, kind) for mark in marks], dtype=bool)


def denser(mark: EdgeMark) -> EdgeMark:
    """Return the same ink with points enough near the edge's ends to go round a rounded corner."""
    steps = np.arange(len(mark.along), dtype=float)
    between = np.arange(0.0, len(steps) - 1, 1 / _STEPS_NEAR_CORNER)
    is_near_corner = np.abs(np.interp(between, steps, mark.along) - 0.5) > 0.5 - _NEAR_CORNER
    at = np.union1d(steps, between[is_near_corner])
    along, across, pressures = (np.interp(at, steps, each) for each in (mark.along, mark.across, mark.pressures))
    shifts = None if mark.shifts is None else interpolate(at, steps, mark.shifts)
    return replace(mark, along=along, across=across, pressures=pressures, shifts=shifts)


def divided(mark: FaceMark) -> FaceMark:
    """Return the same ink with its long steps divided. A leap over the place where a face closes is left alone."""
    lengths = np.abs(np.diff(mark.coordinates, axis=0)).max(axis=1)
    pieces = np.where(lengths < _WRAP, np.maximum(np.ceil(lengths / _FINE_STEP), 1.0), 1.0)
    if (pieces == 1).all():
        return mark
    places = np.append(0.0, pieces.cumsum())
    at = np.arange(places[-1] + 1)
    shifts = None if mark.shifts is None else interpolate(at, places, mark.shifts)
    coordinates, pressures = interpolate(at, places, mark.coordinates), np.interp(at, places, mark.pressures)
    return replace(mark, coordinates=coordinates, pressures=pressures, shifts=shifts)
