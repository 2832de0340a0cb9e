"""Marks as the table of points from which the ink shader builds its ribbons. The layout is ink.vert's."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, perpendicular, unit
from recon3d.camera.camera import Camera
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR
from render.binding.marks import EdgeMark, FaceMark, LooseMark, Mark
from render.flat import tint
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
        ("unused", "f4"),
        ("tint", "f4", 4),
    ]
)
Points = NDArray[np.void]
_OWN = {"sketch": 1.0, "borrowed": 0.0, "added": -1.0}
_HIGHLIGHT = 0.3
_RIM = 0.006  # of the model's size: ink this near the rim of a hole is its outline
_OVERSHOOT = (0.04, 0.09)  # of the solid's size: overshoot fades over this range once the view turns


@dataclass(frozen=True, eq=False)
class Ribbons:
    """The points of several ribbons, one after another."""

    points: Points
    counts: IntArray

    @classmethod
    def of(cls, marks: Sequence[Mark], model: Model) -> "Ribbons":
        """A ribbon for each mark. All that lie on one edge or face are placed together, which is much quicker."""
        counts = np.array([len(mark.pressures) for mark in marks], dtype=np.intp)
        points = np.zeros(counts.sum(), POINT)
        if not marks:
            return cls(points, counts)
        points["pressure"] = np.concatenate([mark.pressures for mark in marks])
        looks = np.repeat([(_OWN[mark.origin], mark.pen.width, *tint(mark.pen)) for mark in marks], counts, axis=0)
        points["own"], points["width"], points["tint"] = looks[:, 0], looks[:, 1], looks[:, 2:]
        points["shift"] = np.concatenate(
            [np.zeros((len(mark.pressures), 2)) if mark.shifts is None else mark.shifts for mark in marks]
        )
        groups: dict[tuple[str, int, str], list[tuple[int, FloatArray]]] = defaultdict(list)
        for index, mark in enumerate(marks):
            if isinstance(mark, EdgeMark):
                groups["edge", mark.part, mark.edge].append((index, np.array([mark.along, mark.across]).T))
            elif isinstance(mark, FaceMark):
                groups["face", mark.part, mark.face].append((index, mark.coordinates))
            else:
                groups["loose", 0, ""].append((index, mark.points))
        owners = np.repeat(np.arange(len(marks)), counts)
        for (kind, part, name), members in groups.items():
            chosen = np.isin(owners, [index for index, _ in members])
            rows, values = points[chosen], np.concatenate([values for _, values in members])
            if kind == "edge":
                _about_edge(rows, model.part(part), name, values[:, 0], values[:, 1])
            elif kind == "face":
                _on_face(rows, model.part(part), name, values)
            else:
                rows["place"] = rows["anchor"] = model.camera.unproject(
                    values[:, :2], values[:, 2] / model.camera.scale
                )
            points[chosen] = rows
        on_solid = np.repeat([-1 if isinstance(mark, LooseMark) else mark.part for mark in marks], counts)
        for each in (each for each in model.parts if each.roundings):
            points[on_solid == each.key] = _rounded(points[on_solid == each.key], each)
        twins = np.repeat([mark.twin for mark in marks], counts)
        for field in ("place", "anchor", "normal", "other_normal"):
            points[field][twins] *= MIRROR.astype(np.float32)
        if not model.as_sketched:
            points["own"][on_solid >= 0] = _OWN["added"]
        _cut_away(points, on_solid, model)
        return cls(points, counts)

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
        table, ends = self.points[self._sources], np.cumsum(self.counts + 2)
        table["cap"][ends - 1], table["cap"][ends - self.counts - 2] = 1, -1
        return table

    def triangles(self, view: View) -> NDArray[np.uint32]:
        """Over the table's vertices, numbered 2 * point + side. Leaving out what faces away halves the work."""
        shown = (self.shown(view) > 0)[self._sources]
        starts = 2 * np.flatnonzero((self.table["cap"][:-1] != 1) & (shown[:-1] | shown[1:]))
        return starts.astype(np.uint32)[:, None] + np.array([0, 1, 2, 2, 1, 3], np.uint32)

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


def _on_face(points: Points, part: Part, name: str, coordinates: FloatArray) -> None:
    face = part.face(name)
    points["place"] = points["anchor"] = face.at(*coordinates.T)
    points["normal"] = points["other_normal"] = face.normal(*coordinates.T)
    points["turned"] = 1.0


def _about_edge(points: Points, part: Part, name: str, along: FloatArray, across: FloatArray) -> None:
    body = part.form
    assert isinstance(body, Hexahedron)
    edge, within = body.edge(name), np.clip(along, 0.0, 1.0)
    velocity = (edge.at(within + 1e-4) - edge.at(within - 1e-4)) / 2e-4
    overshoot = (along - within)[:, None] * velocity
    points["anchor"] = edge.at(within)
    points["place"] = points["anchor"] + overshoot
    points["tangent"], points["across"] = unit(velocity), across
    points["turned"] = np.interp(norms(overshoot) / body.size, _OVERSHOOT, (1.0, 0.0))
    points["normal"], points["other_normal"] = body.normals_along(name, within)
    if rounding := part.roundings.get(name):  # what is left of the edge is a highlight, or else the chamfer's creases
        points["turned"] *= 0.0 if rounding.chamfer else _HIGHLIGHT


def _rounded(points: Points, part: Part) -> Points:
    """Ink that lay on what the roundings took away lies on them instead. Overshoot there is left out."""
    anchors = points["anchor"].astype(float)
    for fillet in part.fillets:
        anchors, normals = fillet.settle(anchors)
        moved = normals.any(axis=1)
        points["normal"][moved] = points["other_normal"][moved] = normals[moved]
    moved = norms(anchors - points["anchor"]) > 1e-3 * min(each.radius for each in part.roundings.values())
    points["turned"][moved & (points["place"] != points["anchor"]).any(axis=1)] = 0.0
    points["place"][moved] = points["anchor"][moved] = anchors[moved]
    return points


def _cut_away(points: Points, parts: IntArray, model: Model) -> None:
    """Ink does not hang in the air over a hole. It stays in the document, and comes back if the hole goes."""
    earlier = [-2]
    for part in model.parts:
        if part.operation == "subtract" and not part.hidden and not isinstance(part.form, Hexahedron):
            box, margin = part.sharp.vertices, _RIM * float(model.size.max())
            for side in (np.ones(3), MIRROR)[: 1 + part.paired]:
                anchors = points["anchor"] * side
                near = np.flatnonzero(
                    ((anchors > box.min(axis=0)) & (anchors < box.max(axis=0))).all(axis=1) & np.isin(parts, earlier)
                )
                gone = near[part.form.contains(anchors[near], margin)]
                points["turned"][gone], points["own"][gone] = 0.0, np.minimum(points["own"][gone], 0.0)
        earlier.append(part.key)
