"""What every form offers, so that the rest of the program never asks which one it has."""

import atexit
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress
from typing import TYPE_CHECKING, ClassVar, Literal, Protocol, Self

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, interpolate, norms, unit
from recon3d.solids.booleans import to_manifold
from recon3d.solids.mesh import Mesh, Surface
from recon3d.solids.patch import Rim
from recon3d.solids.space import MIRROR, nearest_on_polyline

if TYPE_CHECKING:
    from manifold3d import Manifold

USUAL_TOLERANCE = 6e-4
"""The share of a form's size by which its triangles may stray, unless a tolerance is asked for."""
LENGTHS = (0.01, 1e6)
"""The least and the most millimetres that can be typed for a length."""
_CURVE_FINENESS = 0.25  # of the usual tolerance: ink on a curve is seen from closer than the shaded surface
_TWIN_GAP = 1e-3  # of a form's size: how far a crease may be from another's mirror image and be its twin
_TWIN_PROBES = np.linspace(0.0, 1.0, 9)
_ROUGH_GRID = np.linspace(0.0, 1.0, 9)


@dataclass(frozen=True, eq=False)
class NamedCurve:
    """A curve in which two faces meet. Its parameter runs from 0 to 1."""

    name: str
    at: Callable[[FloatArray], FloatArray]
    """Gives the points (n, 3) at parameters (n,)."""
    normals: Callable[[FloatArray], FloatArray]
    """Gives the outward normals (2, n, 3) of the two faces at parameters (n,)."""
    twin: str | None
    """The curve of the same form that is its mirror image in x = 0. That may be itself, or none."""


@dataclass(frozen=True)
class Dimension:
    """A number of a form that a designer can type, and the range that it may be in."""

    value: float
    unit: Literal["mm", "%", ""] = "mm"
    limits: tuple[float, float] = LENGTHS


class FormProtocol(Protocol):
    """A closed solid in the model's millimetres, as an immutable value.

    A form supplies the members that have no body here, and inherits the rest.
    """

    kind: ClassVar[str]

    @property
    def faces(self) -> Sequence[Surface]:
        """Its named faces, in the order in which `Mesh.faces` counts them."""

    @property
    def fault(self) -> str | None:
        """Why it is no solid, in a designer's words, or None if it is one."""

    @property
    def handles(self) -> dict[str, FloatArray]:
        """The points (3,) by which it can be reshaped, by name."""

    @property
    def dimensions(self) -> dict[str, Dimension]:
        """The numbers that can be typed for it, by their labels."""

    def tessellated(self, tolerance: float) -> Mesh:
        """A closed mesh that strays from it by at most so many millimetres."""

    def creases(self, tolerance: float) -> dict[str, Rim]:
        """Its sharp edges, both outside and inside ones, as polylines within so many millimetres."""

    def mapped(self, matrix: FloatArray) -> Self:
        """The form after an affine map (3, 4)."""

    def _dragged(self, handle: str, step: FloatArray) -> Self:
        """Do the work of `dragged`, which checks the handle's name before and the result after."""

    def _with_dimension(self, label: str, value: float) -> Self:
        """Do the work of `with_dimension`, which checks the label and the value before and the result after."""

    @property
    def is_valid(self) -> bool:
        """Whether it is a closed solid that does not cross itself."""
        return self.fault is None

    def checked(self) -> Self:
        """Return the form itself, or raise `InkformError` if it has a fault."""
        if self.fault:
            raise InkformError(self.fault, "draw it again more simply, or change it less")
        return self

    @cached_property
    def usual_tolerance(self) -> float:
        """The millimetres by which `mesh` may stray."""
        grids = np.array([face.at(_ROUGH_GRID[:, None], _ROUGH_GRID) for face in self.faces])
        # The faces' ends span most forms, but those of a bowl made from one curve lie close together.
        at_ends = grids[:, ::2][:, :, [0, -1]]
        ends, whole = (np.ptp(each.reshape(-1, 3), axis=0).max() for each in (at_ends, grids))
        return USUAL_TOLERANCE * float(max(ends, whole / 3))

    @cached_property
    def mesh(self) -> Mesh:
        """Its mesh at the usual fineness."""
        return self.tessellated(self.usual_tolerance)

    @cached_property
    def bounds(self) -> FloatArray:
        """(2, 3) the lowest and the highest x, y and z."""
        return np.array([self.mesh.vertices.min(axis=0), self.mesh.vertices.max(axis=0)])

    @property
    def size(self) -> float:
        """The longest side of the bounding box."""
        return float(np.ptp(self.bounds, axis=0).max())

    @property
    def anchor(self) -> FloatArray:
        """The point (3,) that stands for it when its place is typed."""
        return np.asarray(self.bounds.mean(axis=0))

    @property
    def is_feature(self) -> bool:
        """Whether it was pushed into or pulled out of another part's face, as a hole or a boss is."""
        return False

    def rims(self, tolerance: float) -> dict[str, Rim]:
        """The `creases` that can be rounded."""
        return {name: crease for name, crease in self.creases(tolerance).items() if crease.roundable}

    @cached_property
    def curves(self) -> dict[str, NamedCurve]:
        """Its `creases` as functions of a parameter, each with its mirror twin."""
        creases = self.creases(_CURVE_FINENESS * self.usual_tolerance)
        twins = _mirror_twins(creases, _TWIN_GAP * self.size)
        return {name: _traced(name, crease, twins.get(name)) for name, crease in creases.items()}

    def contains(self, points: FloatArray, margin: float) -> BoolArray:
        """For points (n, 3): whether each is inside by more than so many millimetres."""
        if not len(points):
            return np.zeros(0, dtype=bool)
        probes = points[:, None] + margin * np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
        windings = _solid_of(self.mesh).winding_number(np.ascontiguousarray(probes.reshape(-1, 3)))
        return np.asarray(np.asarray(windings, dtype=bool).reshape(len(points), -1).all(axis=1))

    def dragged(self, handle: str, step: FloatArray) -> Self:
        """Move one of the `handles` by a step (3,), as far as it is free to go that way.

        Raises `InkformError` if the result is no solid.
        """
        if handle not in self.handles:
            raise InkformError(f"a {self.kind} has no handle called {handle!r}", "choose one of its handles")
        return self._dragged(handle, step).checked()

    def with_dimension(self, label: str, value: float) -> Self:
        """Set one of the `dimensions`. Raises `InkformError` if the value is out of range or leaves no solid."""
        if label not in self.dimensions:
            raise InkformError(f"a {self.kind} has no {label.lower()}", f"set one of {', '.join(self.dimensions)}")
        low, high = self.dimensions[label].limits
        if not low <= value <= high:
            raise InkformError(f"the {label.lower()} cannot be {value:g}", f"give a value from {low:g} to {high:,.0f}")
        return self._with_dimension(label, value).checked()


@lru_cache(maxsize=16)
def _solid_of(mesh: Mesh) -> "Manifold":
    return to_manifold(mesh)


atexit.register(_solid_of.cache_clear)  # or manifold3d reports its solids as leaked


def _traced(name: str, crease: Rim, twin: str | None) -> NamedCurve:
    """The curve that runs along a polyline at even speed."""
    shares = arc_lengths(crease.points)
    shares /= shares[-1] or 1.0
    return NamedCurve(
        name,
        lambda along: interpolate(along, shares, crease.points),
        lambda along: unit(np.array([interpolate(along, shares, side) for side in crease.normals])),
        twin,
    )


def _mirror_twins(creases: dict[str, Rim], gap: float) -> dict[str, str]:
    """For each crease whose mirror image is one of the creases too, the name of that one."""
    twins = {}
    probes = {name: _traced(name, crease, None).at(_TWIN_PROBES) for name, crease in creases.items()}
    lengths = np.array([arc_lengths(crease.points)[-1] for crease in creases.values()])
    middles = np.array([(each[1:] + each[:-1]).mean(axis=0) / 2 for each in probes.values()]).reshape(-1, 3)
    for name, length, middle in zip(creases, lengths, middles, strict=True):
        # Only creases of about the same length and in about the right place are compared point by point.
        alike = (np.abs(lengths - length) < 4 * gap) & (norms(middles - middle * MIRROR) < 0.1 * length + gap)
        image = probes[name] * MIRROR
        for other in compress(creases, alike):
            if norms(nearest_on_polyline(image, creases[other].points) - image).max() < gap:
                twins[name] = other
    return twins
