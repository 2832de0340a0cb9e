"""Runs of ink, each kept in the coordinates of what it lies on, so that it follows the solid."""

from dataclasses import dataclass

from core2d.arrays import FloatArray
from recon3d.solids.coons import Face
from recon3d.solids.edge import Edge


@dataclass(frozen=True, eq=False)
class Mark:
    """Part of one stroke."""

    stroke: int
    pressures: FloatArray
    paper: FloatArray | None
    """(n, 2) where it was drawn; None for a borrowed copy, which the sketch's own view does not show."""


@dataclass(frozen=True, eq=False)
class EdgeMark(Mark):
    """Ink about an edge. It is rebuilt on the screen, so it stays as loose when the edge becomes an outline."""

    edge: Edge
    along: FloatArray
    """The edge's parameter; overshoot is outside 0 to 1."""
    across: FloatArray
    """Paper units to the side of the edge."""


@dataclass(frozen=True, eq=False)
class FaceMark(Mark):
    """Ink on a face."""

    face: Face
    coordinates: FloatArray
    """(n, 2) u and v."""


@dataclass(frozen=True, eq=False)
class LooseMark(Mark):
    """Scaffolding, hidden edges, and ink beside the solid. It belongs to the sketch's view and fades from others."""

    points: FloatArray
    """(n, 3) near the solid, so that it moves with it while it fades."""
