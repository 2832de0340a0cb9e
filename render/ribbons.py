"""The ink of a solid as one table of points, which every kind of picture reads.

A ribbon is a stroke, or a piece of one, that is widened on the paper and so always faces the eye. Each of its points
has a place in space, and an anchor on the solid that decides whether it is hidden. ink.vert reads the table four
numbers at a time, so the order of the fields matters.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, perpendicular
from recon3d.camera.camera import Camera
from render.orbit import View

POINT = np.dtype(
    [
        ("place", "f4", 3),  # millimetres
        ("across", "f4"),  # paper units from the image of the place, square to the image of the tangent
        ("tangent", "f4", 3),  # of the line that the ink runs along; zero for ink on a face
        ("cap", "f4"),  # -1 and 1 on the extra points that round off a ribbon's ends, and otherwise 0
        ("shift", "f4", 2),  # paper units to where the point was drawn, which applies only in the sketch's view
        ("unturned", "f4"),  # how much it shows in the sketch's view, from 0 to 1, or `AS_TURNED`
        ("turned", "f4"),  # how much it shows in other views, where its anchor does
        ("anchor", "f4", 3),  # the point of the solid whose visibility it shares
        ("pressure", "f4"),  # from 0 to 1
        ("normal", "f4", 3),  # of the faces at the anchor: it shows if this or `other_normal` faces the eye
        ("width", "f4"),  # of the pen, in paper units
        ("other_normal", "f4", 3),
        ("stroke", "f4"),  # on a silhouette, one more than the number of the sketch's stroke, for picking
        ("tint", "f4", 4),  # see `render.nib.tint`
    ]
)
Points = NDArray[np.void]
"""An array of `POINT` records."""
AS_TURNED = -1.0
"""The `unturned` of a point that shows in the sketch's view as it does in any other."""

_T = TypeVar("_T", bound=np.generic)
_END_ON = 0.3  # as in ink.vert: a line that is foreshortened to less than this has its ink drawn in to it
_FACING_AWAY = -0.03  # the cosine between normal and sight a little beyond that at which ink.vert has faded ink out


def as_floats(points: Points) -> NDArray[np.float32]:
    """View points as plain rows of numbers in the same memory, which numpy copies many times as fast as records."""
    return points.view(np.float32).reshape(len(points), POINT.itemsize // np.dtype(np.float32).itemsize)


def is_on_face(points: Points) -> BoolArray:
    """Flag the points that lie on a face, as opposed to running along a line."""
    return np.asarray(~points["tangent"].any(axis=-1))


def blended(in_turned_views: FloatArray, unturned: FloatArray, view: View) -> FloatArray:
    """Return how much points show in a view, which may be the sketch's own, a turned one, or on the way between."""
    on_the_way = in_turned_views + view.at_home * (unturned - in_turned_views)
    return np.asarray(np.where(unturned == AS_TURNED, in_turned_views, on_the_way), dtype=float)


@dataclass(frozen=True, eq=False)
class Ribbons:
    """The n points of k ribbons, one ribbon after another."""

    points: Points
    counts: IntArray
    """(k,) how many points each ribbon has."""

    @classmethod
    def none(cls) -> "Ribbons":
        """Return a table without any ribbons."""
        return cls(np.zeros(0, POINT), np.zeros(0, np.intp))

    @property
    def owners(self) -> IntArray:
        """(n,) the ribbon of each point."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @property
    def lasts(self) -> IntArray:
        """(k,) the row of each ribbon's last point."""
        return np.cumsum(self.counts) - 1

    def each(self) -> list[Points]:
        """List the points of each ribbon."""
        return self.split(self.points)

    def split(self, values: NDArray[_T]) -> list[NDArray[_T]]:
        """Cut an array with a row for each point into one array for each ribbon."""
        return np.split(values, np.cumsum(self.counts))[:-1]

    def only(self, wanted: BoolArray) -> "Ribbons":
        """Return a copy of the ribbons whose flag (k,) is set."""
        return Ribbons(self.points[np.repeat(wanted, self.counts)], self.counts[wanted])

    def on_paper(self, camera: Camera) -> FloatArray:
        """Return where ink.vert puts the points on the paper (n, 2), before their shifts."""
        places, projection = self.points["place"].astype(float), camera.projection
        paper = camera.project(places)
        # The image of the tangent is the derivative of (x / w, y / w) along it. It is 1 long if not foreshortened.
        w = places @ projection[2, :3] + projection[2, 3]
        rates = self.points["tangent"] @ projection[:, :3].T
        heading = (rates[:, :2] - paper * rates[:, 2:]) / (w * camera.scale)[:, None]
        side = perpendicular(heading) / np.maximum(norms(heading), _END_ON)[:, None]
        return np.asarray(paper + self.points["across"][:, None] * side)

    def as_drawn(self, camera: Camera) -> FloatArray:
        """Return where the points are on the paper (n, 2) in the sketch's own view, which has that camera."""
        return np.asarray(self.on_paper(camera) + self.points["shift"])

    def in_view(self, view: View) -> FloatArray:
        """Return where the points are on a view's paper (n, 2), with as much of their shifts as applies there."""
        return np.asarray(self.on_paper(view.camera) + view.at_home * self.points["shift"])

    def shown(self, view: View) -> FloatArray:
        """Return how much each point shows (n,), from 0 to 1, if nothing stands before it."""
        facing = (self._planes @ view.camera.eye.astype(np.float32)).max(axis=0)
        return blended(self._turned * (facing > _FACING_AWAY), self._unturned, view)

    # These are read for every frame, which is quicker from arrays of their own than from the records.

    @cached_property
    def _planes(self) -> NDArray[np.float32]:
        """(2, n, 4) the tangent planes of the two faces at each anchor, as homogeneous rows."""
        normals = np.array([self.points["normal"], self.points["other_normal"]])
        offsets = -np.vecdot(normals, self.points["anchor"])
        return np.concatenate([normals, offsets[..., None]], axis=2)

    @cached_property
    def _turned(self) -> FloatArray:
        return self.points["turned"].copy()

    @cached_property
    def _unturned(self) -> FloatArray:
        return self.points["unturned"].copy()
