"""What a sketch was read as: solids, and the view in which they were drawn."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from recon3d.camera.camera import Camera
from recon3d.solids.hexahedron import Hexahedron

Side = Literal["left", "right"]

DEFAULT_SIZE = 200.0
"""One sketch has no size, so the longest side is given this many millimetres."""
SIZE_RANGE = (0.01, 1e6)
"""Millimetres. Mesh files hold single precision, and their readers weld nearby vertices."""
UNSURE = 0.5
"""With less confidence than this, a solid is a guess."""
FILM = 24.0
"""A lens is the focal length at which the solid's diagonal would fill this many millimetres: a 35 mm frame's height."""


@dataclass(frozen=True, eq=False)
class Model:
    """Millimetres, z up, floor z = 0, mirror plane x = 0, front towards -y."""

    parts: tuple[Hexahedron, ...]
    camera: Camera
    view: str
    """What kind the camera is: three-point, two-point, one-point, parallel or oblique."""
    confidence: float
    """From 0 to 1: how well the parts account for the drawing."""
    warnings: tuple[str, ...] = ()
    corners: FloatArray | None = None
    """(7, 2) where the body's corners are on the paper, in the order of a layout."""

    @cached_property
    def bounds(self) -> FloatArray:
        """(2, 3) the lowest and the highest x, y and z."""
        vertices = np.concatenate([part.mesh.vertices for part in self.parts])
        return np.array([vertices.min(axis=0), vertices.max(axis=0)])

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
        factor = _checked(side) / float(self.size[axis])
        parts = tuple(part.scaled(np.full(3, factor)) for part in self.parts)
        return replace(self, parts=parts, camera=self.camera.for_model_scaled(factor))

    def stretched(self, axis: int, side: float) -> "Model":
        """With the width (0), depth (1) or height (2) alone changed."""
        factors = np.ones(3)
        factors[axis] = _checked(side) / float(self.size[axis])
        x, y, z = (factors * self.camera.target).tolist()
        stretched = replace(self, parts=tuple(part.scaled(factors) for part in self.parts))
        # The eye backs away from a solid that grows, or it would end up inside.
        growth = max(float(np.linalg.norm(stretched.size) / np.linalg.norm(self.size)), 1.0)
        return replace(
            stretched, camera=replace(self.camera, target=(x, y, z), convergence=self.camera.convergence / growth)
        )


def _checked(side: float) -> float:
    low, high = SIZE_RANGE
    if not low <= side <= high:
        raise InkformError(f"a side cannot be {side:g} mm", f"give a size from {low:g} to {high:,.0f} mm")
    return side
