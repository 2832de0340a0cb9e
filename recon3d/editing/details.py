"""Drafting on a face, and pushing or pulling a closed outline there into a recess, a boss or a hole."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.draft.commands import latest, transform
from core2d.draft.draft import Draft
from core2d.draft.drawing import draw
from core2d.draft.manner import Manner
from core2d.draft.picking import nodes_at, whole_objects
from core2d.errors import InkformError
from core2d.polyline import norms
from core2d.shapes import affine
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from recon3d.editing.forms import checked
from recon3d.editing.outlines import Outline, drafted_outline, inked_outline, region
from recon3d.editing.parts import add_part, change_part, free_name
from recon3d.solids import space
from recon3d.solids.casting import Hits, cast_on_model, drop, on_plane
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from recon3d.solids.part import Part, Seat
from recon3d.solids.prism import Prism

_CENTRED = 0.045  # of the face's width or height
_EDGE_ON = 0.12
_CLEARANCE = 0.004  # of the part's size
_MOST_TAPER = 0.95
THROUGH = -np.inf
"""As a depth."""


@dataclass(frozen=True, eq=False)
class Plane:
    """The plane that touches the middle of a face, in which its draft lies."""

    part: Part
    face: str
    twin: bool = False
    """Whether it is looked at on a pair's mirror image."""

    @property
    def frame(self) -> FloatArray:
        """See `space.facing`."""
        return space.frame_on(self.part.face(self.face))

    @property
    def draft(self) -> Draft:
        """It may be empty."""
        return self.part.drafts.get(self.face, Draft())

    @property
    def spans(self) -> FloatArray:
        """The face's width and height."""
        return np.asarray(np.ptp(self.flat(self.mesh.vertices[self.mesh.triangles].reshape(-1, 3)), axis=0))

    @property
    def mesh(self) -> Mesh:
        """The face's own triangles."""
        mesh = self.part.sharp
        own = mesh.faces == [face.name for face in self.part.form.faces].index(self.face)
        return Mesh(mesh.vertices, mesh.triangles[own], mesh.faces[own], mesh.coordinates[own], mesh.normals[own])

    def flat(self, points: FloatArray) -> FloatArray:
        """Points (n, 3) of the face, in the plane."""
        return space.apply(space.inverse(self.frame), points)[:, :2]

    def lifted(self, points: FloatArray) -> Hits:
        """The other way."""
        return drop(points, self.mesh, self.frame)

    def seen(self, paper: FloatArray, camera: Camera) -> FloatArray:
        """Paper points in the plane. On a curved face they go to the face first."""
        frame, side = self.frame, space.MIRROR if self.twin else np.ones(3)
        origin, normal = side * frame[:, 3], side * frame[:, 2]
        if abs(normal @ camera.sight(origin)) < _EDGE_ON:
            raise InkformError("that face is seen nearly edge on", "turn it towards you")
        points = on_plane(paper, camera, origin, normal)
        for _ in range(3):
            hits = self.lifted(self.flat(side * points))
            if len(known := np.flatnonzero(hits.hit)):
                heights, sight = (
                    np.interp(np.arange(len(paper)), known, (side * hits.points[known] - origin) @ normal),
                    camera.sight(points),
                )
                points = points + sight * ((heights - (points - origin) @ normal) / (sight @ normal))[:, None]
        return self.flat(side * points)


def plane_under(model: Model, paper: FloatArray, camera: Camera) -> Plane:
    """Of the face that most of some paper points fall on."""
    hits = cast_on_model(paper, model, camera)
    if hits.hit.mean() < 0.5:
        raise InkformError("that is beside the solid", "draw on one of its faces")
    pairs, counts = np.unique(np.column_stack([hits.parts, hits.faces])[hits.hit], axis=0, return_counts=True)
    key, index = pairs[counts.argmax()].tolist()
    part, across = model.part(key), hits.points[hits.hit & (hits.parts == key), 0].mean()
    return Plane(part, part.form.faces[index].name, bool(part.paired and across * part.sharp.vertices[:, 0].mean() < 0))


def draft_on(model: Model, stroke: Stroke, camera: Camera, manner: Manner) -> list[Model]:
    """What a stroke may have been meant as in the plane of the face under it, likeliest first."""
    plane = plane_under(model, stroke.points, camera)
    flat = replace(stroke, points=plane.seen(stroke.points, camera))
    drafts = draw(plane.draft, flat, replace(manner, size=manner.size / camera.scale))
    return [
        change_part(model, plane.part.key, drafts=plane.part.drafts | {plane.face: _centred(each, plane.spans)})
        for each in drafts
    ]


def erase_drafted(model: Model, paper: FloatArray, camera: Camera, reach: float) -> Model:
    """Take away the drafted shapes that come within `reach` of a path on the paper."""
    with suppress(InkformError):
        plane = plane_under(model, paper, camera)
        if keys := nodes_at(plane.draft, plane.seen(paper, camera), reach / camera.scale):
            drafts = plane.part.drafts | {plane.face: plane.draft.without(keys)}
            return change_part(model, plane.part.key, drafts=drafts)
    return model


def outline_under(plane: Plane, point: FloatArray, ink: Sequence[FloatArray]) -> Outline:
    """The closed outline around a point of a plane: one that was drafted, or else one that some `ink` encloses."""
    outline = drafted_outline(plane.draft, point)
    if outline is None:
        paths = [*ink, *(node.path for node in plane.draft.nodes.values())]
        outline = inked_outline(paths, point, float(plane.spans.max())) if paths else None
        offset = np.reshape(region(outline).bounds, (2, 2)).mean(axis=0) if outline else np.zeros(2)
        centring = affine.shift(-offset * (np.abs(offset) < _CENTRED * plane.spans))
        outline = outline and tuple(shape.mapped(centring) for shape in outline)
    if not outline:
        raise InkformError(
            "there is no closed outline around that point", "close its gaps, or draft one with the Shape pen"
        )
    return outline


def push(model: Model, plane: Plane, outline: Outline, depth: float, *, paired: bool = False) -> Model:
    """A boss for a positive depth, a recess for a negative one, or a hole for `THROUGH`."""
    area = region(outline)
    hits = plane.lifted(np.vstack([shapely.get_coordinates(area.point_on_surface()), shapely.get_coordinates(area)]))
    if not hits.hit.any():
        raise InkformError("the outline lies beside its face", "draw it on the face")
    frame, first = plane.frame, int(hits.hit.argmax())
    heights = (hits.points[hits.hit] - frame[:, 3]) @ frame[:, 2]
    frame[:, 3] += heights[0] * frame[:, 2]
    lead = float(np.ptp(heights)) + _CLEARANCE * float(np.ptp(plane.part.sharp.vertices, axis=0).max())
    prism = _sized(checked(Prism(frame, outline, 1.0, lead)), model, depth, 0.0)
    off_centre = abs(prism.placed(np.array(area.centroid.coords), np.zeros(1))[0, 0]) > 1e-6 * model.body.size
    seat = Seat(plane.part.key, plane.face, *hits.coordinates[first].tolist())
    part = Part(
        prism,
        operation="join" if depth > 0 else "subtract",
        paired=bool((paired or plane.part.paired) and off_centre),
        seat=seat,
    )
    return add_part(model, part, feature_name(depth))


def set_depth(model: Model, key: int, depth: float, taper: float) -> Model:
    """Of a prism, in millimetres. A feature changes from recess to boss with the sign; a profile stays centred."""
    part = model.part(key)
    assert isinstance(part.form, Prism)
    prism = _sized(part.form, model, depth, taper)
    if not prism.lead:
        prism = prism.mapped(space.shift((part.form.depth - prism.depth) / 2 * prism.frame[:, 2]))
        return change_part(model, key, form=prism)
    operation = part.operation if (depth > 0) == (part.form.depth > 0) else "join" if depth > 0 else "subtract"
    stem = re.fullmatch(r"(Hole|Boss|Recess) \d+", part.name)
    name = free_name(model, feature_name(depth)) if stem and stem[1] != feature_name(depth) else part.name
    return change_part(model, key, form=prism, operation=operation, name=name)


def depth_of(prism: Prism) -> float:
    """In millimetres."""
    return prism.depth * float(norms(prism.frame[:, 2]))


def feature_name(depth: float) -> str:
    """What a feature of that depth is."""
    return "Hole" if depth == THROUGH else "Boss" if depth > 0 else "Recess"


def _sized(prism: Prism, model: Model, depth: float, taper: float) -> Prism:
    depth = -1.5 * float(norms(model.size)) if depth == THROUGH else depth
    if not 1e-4 * model.body.size < abs(depth) < 1e3 * model.body.size or not 0 <= taper <= _MOST_TAPER:
        raise InkformError(
            f"a depth of {depth:.3g} mm with a taper of {taper:.0%} cannot be made",
            "give a larger depth, or less taper",
        )
    return replace(prism, depth=depth / float(norms(prism.frame[:, 2])), taper=taper)


def _centred(draft: Draft, spans: FloatArray) -> Draft:
    """A new figure that is nearly on a centre line of its face goes onto it, unless it has been related to others."""
    keys = whole_objects(draft, latest(draft))
    own = {*keys, *draft.joints_of(keys)}
    if not keys or not (draft.nodes[keys[0]].shape.closed or len(own) == 2 * len(keys)):
        return draft
    points = np.concatenate([draft.nodes[key].shape.at(np.linspace(0.0, 1.0, 65)) for key in keys])
    offset = (points.min(axis=0) + points.max(axis=0)) / 2
    offset *= np.abs(offset) < _CENTRED * spans
    moved = transform(draft, keys, affine.shift(-offset))
    return moved if len(moved.relations) == len(draft.relations) else draft
