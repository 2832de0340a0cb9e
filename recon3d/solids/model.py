"""What a sketch was read as: solids, and the view in which they were drawn."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, TypeVar
from weakref import WeakValueDictionary

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.strokes.stroke import Colour
from recon3d.camera.camera import Camera
from recon3d.solids import space
from recon3d.solids.assembly import assembled
from recon3d.solids.materials import Material
from recon3d.solids.mesh import Mesh
from recon3d.solids.part import Part

_T = TypeVar("_T")
Side = Literal["left", "right"]
Shows = Literal["perspective", "views", "side", "front", "top"]
"""What a sheet holds: a perspective, two or three flat views, or one flat view of a named side."""

DEFAULT_SIZE = 200.0
"""One sketch has no size, so the longest side is given this many millimetres."""
SIZE_RANGE = (0.01, 1e6)
"""Millimetres. Mesh files hold single precision, and their readers weld nearby vertices."""
UNSURE = 0.5
"""With less confidence than this, a solid is a guess."""
LONE_VIEW = 0.45
"""The most confidence for a solid from one flat view, or from two without the side view."""
FILM = 24.0
"""A lens is the focal length at which the solid's diagonal would fill this many millimetres: a 35 mm frame's height."""


@dataclass(frozen=True)
class DrawnView:
    """A flat view on the sketch's sheet, beside the drawing that the model's own camera takes."""

    name: Literal["side", "front", "top"]
    camera: Camera
    strokes: tuple[int, ...]
    """Indices into the sketch's strokes."""


@dataclass(frozen=True, eq=False)
class Model:
    """Millimetres, z up, floor z = 0, mirror plane x = 0, front towards -y."""

    parts: tuple[Part, ...]
    """In the order in which they are added and subtracted. The main part comes first."""
    camera: Camera
    view: str
    """What kind the camera is: three-point, two-point, one-point, parallel, oblique, or flat for a flat view."""
    confidence: float
    """From 0 to 1: how well the parts account for the drawing."""
    warnings: tuple[str, ...] = ()
    corners: FloatArray | None = None
    """(7, 2) where the first part's corners are on the paper, in the order of a layout, if that part is a box."""
    other_views: tuple[DrawnView, ...] = ()

    @property
    def as_sketched(self) -> bool:
        """Whether the sketch shows all of it, so that in the sketch's view its own ink is the whole picture."""
        return all(
            part.from_sketch
            and not (part.hidden or part.sketched or part.seams or part.hollow)
            and not (part.switched and self.view != "flat")
            and all(each.from_sketch for each in part.roundings.values())
            for part in self.parts
        )

    @property
    def colours(self) -> dict[int, Colour | None]:
        """Each part's colour, by key. A feature that has none of its own has that of the part that it sits on."""
        return self._inherited({part.key: part.colour or part.marker_colour for part in self.parts})

    @property
    def materials(self) -> dict[int, Material | None]:
        """Each part's material, by key, inherited as `colours` are. A cut always has that of what it is cut from."""
        return self._inherited(
            {part.key: None if part.operation == "subtract" else part.material for part in self.parts}
        )

    def _inherited(self, own: dict[int, _T | None]) -> dict[int, _T | None]:
        for part in (part for part in self.parts[1:] if part.operation != "add"):
            own[part.key] = own[part.key] or own.get(part.seat.part if part.seat else self.parts[0].key)
        return own

    def part(self, key: int) -> Part:
        """Return the part with a key."""
        return {part.key: part for part in self.parts}[key]

    @property
    def mesh(self) -> Mesh:
        """All that shows, as one closed solid."""
        return _mesh(self.parts)

    @cached_property
    def bounds(self) -> FloatArray:
        """(2, 3) the lowest and the highest x, y and z."""
        return np.array([self.mesh.vertices.min(axis=0), self.mesh.vertices.max(axis=0)])

    @property
    def size(self) -> FloatArray:
        """Width, depth and height."""
        return np.asarray(np.ptp(self.bounds, axis=0))

    @property
    def front(self) -> Side:
        """Which of the two upright faces on the paper is the front: "left" or "right"."""
        return "left" if self.camera.turn > 0 else "right"

    @property
    def lens(self) -> float:
        """The camera's focal length in millimetres; infinite for a parallel view."""
        convergence = self.camera.convergence * float(np.linalg.norm(self.size))
        return FILM / convergence if convergence else np.inf

    def resized(
        self, *, width: float | None = None, depth: float | None = None, height: float | None = None
    ) -> "Model":
        """The same shape with one side given in millimetres or, given none, a longest side of 200.

        The camera follows, so the picture on the paper stays as it is.
        """
        given = {axis: side for axis, side in enumerate((width, depth, height)) if side is not None}
        if len(given) > 1:
            raise InkformError("the sketch fixes the proportions", "give only one of width, depth and height")
        axis, side = given.popitem() if given else (int(self.size.argmax()), DEFAULT_SIZE)
        factor = checked_side(side) / float(self.size[axis])
        parts = tuple(part.mapped(space.scaling(np.full(3, factor))) for part in self.parts)
        views = tuple(replace(view, camera=view.camera.for_model_scaled(factor)) for view in self.other_views)
        return replace(self, parts=parts, camera=self.camera.for_model_scaled(factor), other_views=views)


_IN_USE = WeakValueDictionary[tuple[Part, ...], Mesh]()
"""The meshes that something still holds, as the scenes of designs that stand side by side do."""


@lru_cache(maxsize=3)  # not kept on the model, or every step of an undo history would hold one
def _mesh(parts: tuple[Part, ...]) -> Mesh:
    mesh = _IN_USE[parts] = _IN_USE.get(parts) or assembled(parts)
    return mesh


def checked_side(side: float) -> float:
    """Return a length in millimetres, or raise `InkformError` if it is out of `SIZE_RANGE`."""
    low, high = SIZE_RANGE
    if not low <= side <= high:
        raise InkformError(f"a side cannot be {side:g} mm", f"give a size from {low:g} to {high:,.0f} mm")
    return side
