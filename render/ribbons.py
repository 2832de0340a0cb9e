"""The table of points from which the ink shader builds its ribbons. The layout is ink.vert's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, perpendicular
from recon3d.camera.camera import Camera
from render.orbit import View

POINT = np.dtype(
    [
        ("place", "f4", 3),
        ("across", "f4"),  # paper units to the side of the tangent's image
        ("tangent", "f4", 3),
        ("cap", "f4"),  # -1 and 1 on the extra points that round off a ribbon's ends
        ("shift", "f4", 2),
        ("own", "f4"),  # how much it shows in the sketch's view; -1 if that view is like any other
        ("turned", "f4"),  # and in the others
        ("anchor", "f4", 3),  # the point of the solid whose visibility it shares
        ("pressure", "f4"),
        ("normal", "f4", 3),  # of the faces at the anchor: it shows if either faces the eye
        ("width", "f4"),
        ("other_normal", "f4", 3),
        (
            "stroke",
            "f4",
        ),  # on a silhouette, one more than the number of the sketch's stroke; the shader has no use for it
        ("tint", "f4", 4),
    ]
)
Points = NDArray[np.void]
ALWAYS = -1.0
"""The `own` of a point that shows in the sketch's view as it does in any other."""
_COARSENINGS = 2
_STRAY, _LONGEST = 0.25, 30.0  # pixels, for a step that takes the place of two


@dataclass(frozen=True, eq=False)
class Ribbons:
    """The points of several ribbons, one after another."""

    points: Points
    counts: IntArray

    @classmethod
    def joined(cls, ribbons: Sequence[Points]) -> "Ribbons":
        """From one array of points each."""
        return cls(np.concatenate([np.zeros(0, POINT), *ribbons]), np.array([len(rows) for rows in ribbons], np.intp))

    @property
    def owners(self) -> IntArray:
        """The ribbon of each point."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def each(self) -> list[Points]:
        """The points of each ribbon."""
        return np.split(self.points, np.cumsum(self.counts))[:-1]

    def on_paper(self, camera: Camera) -> FloatArray:
        """(n, 2) where ink.vert puts the points, before their shift."""
        places, rows = self.points["place"].astype(float), camera.projection
        paper, along = camera.project(places), self.points["tangent"] @ rows[:, :3].T
        heading = (along[:, :2] - paper * along[:, 2:]) / ((places @ rows[2, :3] + rows[2, 3]) * camera.scale)[:, None]
        side = perpendicular(heading) / np.maximum(norms(heading), 0.3)[:, None]
        return np.asarray(paper + self.points["across"][:, None] * side)

    def shown(self, view: View) -> FloatArray:
        """(n,) how much each point shows, from 0 to 1, if nothing stands before it."""
        planes, own, turned = self._facts
        eye = view.camera.eye.astype(np.float32)
        # A little beyond edge on, where ink.vert fades ink out.
        seen = turned * ((planes @ eye).max(axis=0) > -0.03)
        return np.asarray(np.where(own < 0, seen, seen + view.at_home * (own - seen)), dtype=float)

    @cached_property
    def table(self) -> Points:
        """The points with each ribbon's end caps."""
        table, ends = np.take(self.points, self._sources), np.cumsum(self.counts + 2)
        table["cap"][ends - 1], table["cap"][ends - self.counts - 2] = 1, -1
        return table

    def triangles(self, view: View, zoom: float | None) -> NDArray[np.uint32]:
        """Over the table's vertices, numbered 2 * point + side, at `zoom` pixels to a paper unit.

        Leaving out what faces away halves the work, and so does leaving out what is too fine to see.
        """
        kept = np.arange(len(self.table))
        if zoom:
            (strays, lengths, sideways), millimetre = self._detail, zoom * view.camera.scale
            kept = kept[(strays * millimetre + sideways * zoom > _STRAY) | (lengths * millimetre > _LONGEST)]
        shown = (self.shown(view) > 0)[self._sources[kept]]
        steps = np.flatnonzero((self._caps[kept[:-1]] != 1) & (shown[:-1] | shown[1:]))
        ends = 2 * np.column_stack([kept[steps], kept[steps + 1]]).astype(np.uint32)
        return ends[:, [0, 0, 1, 1, 0, 1]].copy(order="C") + np.array([0, 1, 0, 0, 1, 1], np.uint32)

    @cached_property
    def _caps(self) -> NDArray[np.float32]:
        return self.table["cap"].copy()

    @cached_property
    def _detail(self) -> FloatArray:
        """(3, n) without a point of the table: millimetres astray, the step's length, and paper units astray."""
        table, ends = self.table, self._caps != 0
        fixed = ends | np.roll(ends, 1) | np.roll(ends, -1)
        fading = table["width"] * (table["pressure"] + table["turned"] + table["own"])
        flat, detail = np.column_stack([table["across"], table["shift"], fading]), np.full((3, len(table)), np.inf)
        left = np.arange(len(table))
        for _ in range(_COARSENINGS):
            before, middle, after = left[:-2:2], left[1:-1:2], left[2::2]
            first, second = (
                norms(table["place"][b] - table["place"][a]) for a, b in ((before, middle), (middle, after))
            )
            share = (first / np.maximum(first + second, 1e-30))[:, None]
            astray = [
                norms(each[before] + share * (each[after] - each[before]) - each[middle])
                for each in (table["place"], flat)
            ]
            spare = ~fixed[middle]
            detail[:, middle[spare]] = np.array([astray[0], first + second, astray[1]])[:, spare]
            left = np.delete(left, 1 + 2 * np.flatnonzero(spare))
        return detail

    @cached_property
    def _sources(self) -> IntArray:
        stops = np.cumsum(self.counts)
        copies = 1 + np.bincount(np.concatenate([stops - self.counts, stops - 1]), minlength=len(self.points))
        return np.repeat(np.arange(len(self.points)), copies)

    @cached_property
    def _facts(self) -> tuple[NDArray[np.float32], ...]:
        """The planes (2, n, 4) of the faces at each anchor, and the `own` and `turned` fields, each in one piece."""
        normals = np.array([self.points["normal"], self.points["other_normal"]])
        planes = np.concatenate([normals, -np.vecdot(normals, self.points["anchor"])[..., None]], axis=2)
        return planes, self.points["own"].copy(), self.points["turned"].copy()
