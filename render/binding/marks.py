"""Runs of ink, each kept in the coordinates of what it lies on, so that it follows the solid."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core2d.arrays import FloatArray
from core2d.strokes.stroke import Pen


@dataclass(frozen=True, eq=False, kw_only=True)
class _Run:
    """Part of one stroke."""

    pen: Pen
    pressures: FloatArray
    origin: Literal["sketch", "borrowed", "added"]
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
    """Ink about an edge. It is rebuilt on the screen, so it stays as loose when the edge becomes an outline."""

    edge: str
    along: FloatArray
    """The edge's parameter; overshoot is outside 0 to 1."""
    across: FloatArray
    """Paper units to the side of the edge."""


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


Mark = EdgeMark | FaceMark | LooseMark


def denser(mark: EdgeMark) -> EdgeMark:
    """With points enough near the edge's ends to go round a rounded corner."""
    steps = np.arange(len(mark.along), dtype=float)
    between = np.arange(0.0, len(steps) - 1, 0.25)
    at = np.union1d(steps, between[np.abs(np.interp(between, steps, mark.along) - 0.5) > 0.25])
    along, across, pressures = (np.interp(at, steps, each) for each in (mark.along, mark.across, mark.pressures))
    shifts = None if mark.shifts is None else np.column_stack([np.interp(at, steps, each) for each in mark.shifts.T])
    return replace(mark, along=along, across=across, pressures=pressures, shifts=shifts)
