"""What a sketch was read as: solids, and the view in which they were drawn."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from recon3d.camera.camera import Camera
from recon3d.solids.hexahedron import Hexahedron

DEFAULT_SIZE = 200.0
"""One sketch has no size, so the longest side is given this many millimetres."""
SIZE_RANGE = (0.01, 1e6)
"""Millimetres. Mesh files hold single precision, and their readers weld nearby vertices."""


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
    def front(self) -> str:
        """Which of the two upright faces on the paper is the front: "left" or "right"."""
        return "left" if self.camera.turn > 0 else "right"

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
        low, high = SIZE_RANGE
        if not low <= side <= high:
            raise InkformError(f"a side cannot be {side:g} mm", f"give a size from {low:g} to {high:,.0f} mm")
        factor = side / float(self.size[axis])
        parts = tuple(
            replace(part, edges=tuple(replace(edge, control=edge.control * factor) for edge in part.edges))
            for part in self.parts
        )
        return replace(self, parts=parts, camera=self.camera.for_model_scaled(factor))
