r"""A box on the paper: seven corners and nine edges, seen from above.

             FAR
           /     \
       LEFT       RIGHT
        |  \     /  |
        |   NEAR    |
    LEFT_FOOT | RIGHT_FOOT
           \  |  /
            FOOT

An edge is its chord plus a sideways offset, which is a sum of a few sine waves.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import perpendicular, unit

NEAR, LEFT, RIGHT, FAR, FOOT, LEFT_FOOT, RIGHT_FOOT = range(7)
EDGES = np.array(
    [
        *[(LEFT_FOOT, FOOT), (LEFT, NEAR), (FAR, RIGHT)],  # along the left face
        *[(FOOT, RIGHT_FOOT), (NEAR, RIGHT), (LEFT, FAR)],  # along the right face
        *[(LEFT_FOOT, LEFT), (FOOT, NEAR), (RIGHT_FOOT, RIGHT)],  # upright
    ]
)
LEFT_FACE, RIGHT_FACE = [NEAR, LEFT, LEFT_FOOT, FOOT], [NEAR, RIGHT, RIGHT_FOOT, FOOT]
TOP_FACE = [NEAR, LEFT, FAR, RIGHT]
AROUND = [LEFT, FAR, RIGHT, RIGHT_FOOT, FOOT, LEFT_FOOT]
WAVES = np.arange(1.0, 6.0)

LEFT_EDGES, RIGHT_EDGES, UPRIGHTS = slice(0, 3), slice(3, 6), slice(6, 9)
"""The three families among the `EDGES`. The edges of a family are about parallel."""
# The edges round the outline, each with 1 if the outline runs along it and -1 if against it.
_OUTLINE = ((5, 1), (2, 1), (8, -1), (3, -1), (0, -1), (6, 1))


def waves(along: FloatArray) -> FloatArray:
    """The value (..., WAVES) of each sine wave at fractions of a chord."""
    return np.sin(np.pi * along[..., None] * WAVES)


@dataclass(frozen=True, eq=False)
class Layout:
    """The corners and the edges of a box, on the unit sheet."""

    corners: FloatArray
    """(7, 2)"""
    bends: FloatArray
    """(9, WAVES) the size of each wave on each of the `EDGES`, towards the chord's `perpendicular`."""

    @cached_property
    def chords(self) -> FloatArray:
        """(9, 2) from each edge's start to its end."""
        return np.asarray(self.corners[EDGES[:, 1]] - self.corners[EDGES[:, 0]])

    @cached_property
    def lengths(self) -> FloatArray:
        """(9,) of the chords."""
        return np.hypot(self.chords[:, 0], self.chords[:, 1])

    def curves(self, along: FloatArray) -> FloatArray:
        """Return points (9, n, 2) on the edges, at some fractions (n,) of their chords."""
        sideways = (self.bends @ waves(along).T)[..., None] * perpendicular(unit(self.chords))[:, None]
        return np.asarray(self.corners[EDGES[:, :1]] + along[:, None] * self.chords[:, None] + sideways)

    @cached_property
    def splay(self) -> float:
        """How far the edges of each family are from parallel, as a sum of squared differences of direction."""
        families = unit(self.chords).reshape(3, 3, 2)
        return float((np.diff(families, axis=1) ** 2).sum())

    def outline(self) -> FloatArray:
        """Return points (n, 2) around the box."""
        curves = self.curves(np.linspace(0.0, 1.0, 9))
        return np.concatenate([curves[edge][::way][:-1] for edge, way in _OUTLINE])
