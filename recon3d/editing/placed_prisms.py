"""Outlines and prisms in the places where parts usually are."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Segment
from recon3d.solids import space
from recon3d.solids.prism import Prism


def polygon(corners: FloatArray) -> tuple[Shape, ...]:
    """Return the closed outline of straight lines through some points (n, 2)."""
    return tuple(Segment(np.array(pair, dtype=float)) for pair in pairwise([*corners, corners[0]]))


def across(profile: Sequence[Shape], left: float, right: float) -> Prism:
    """Return the prism of a profile in (y, z), from one x to another."""
    return Prism(np.column_stack([space.Y, space.Z, space.X, left * space.X]), tuple(profile), right - left)


def checked(prism: Prism) -> Prism:
    """Return the prism itself, or raise `InkformError` if its outline crosses itself or holds next to nothing."""
    if not prism.region.is_valid or prism.region.area < 1e-4 * prism.region.length**2:
        raise InkformError("the outline crosses itself, or holds no area", "draw it again as one simple loop")
    return prism
