"""Drafting on a face, and pushing or pulling a closed outline there into a recess, a boss or a hole."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.draft.node_picking import nodes_at, whole_objects
from core2d.draft.operations import latest, transform
from core2d.draft.stroke_update import draw
from core2d.errors import InkformError
from core2d.polyline import norms
from core2d.shapes import affine
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from recon3d.editing.dimensions import DEPTH, with_form
from recon3d.editing.main_sizes import main_size
from recon3d.editing.outlines import Outline, drafted_outline, inked_outline, region
from recon3d.editing.parts import add_part, change_part
from recon3d.editing.placed_prisms import checked
from recon3d.solids import space
from recon3d.solids.casting import Hits, cast_on_model, drop, on_plane
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from recon3d.solids.part import Part, Seat
from recon3d.solids.prism import Prism

_CENTRED = 0.045  # of the face's width or height: a figure this near to a centre line is put onto it
_EDGE_ON = 0.12  # the sine of the angle between a face and the line of sight, below which it cannot be drawn on
_CLEARANCE = 0.004  # of the part's size: how far beyond its face a feature starts
_WRAPPING = 0.1  # the cosine from a face's middle below which it goes too far round to lie over one plane
_DRAFTABLE = 0.7  # the cosine from its middle within which such a face can still be drafted on
THROUGH = -np.inf
"""The depth of a hole that goes right through."""
_LIFTINGS = 3  # times that paper points are slid along their lines of sight towards a curved face
_THROUGH_DEPTH = 1.5  # of the model's diagonal


@dataclass(frozen=True, eq=False)
class Plane:
    """The plane that touches a face. The face's draft lies in the one that touches its middle."""

    part: Part
    face: str
    twin: bool = False
    """Whether it is looked at on a pair's mirror image."""
    at: tuple[float, float] | None = None
    """The face's coordinates where it touches, if that is not the middle."""

    @property
    def frame(self) -> FloatArray:
        """The plane as paper seen from outside, as `space.facing` gives it."""
        return space.frame_on(self.part.face(self.face), *(self.at or ()))

    @property
    def draft(self) -> Draft:
        """The shapes that are drafted in it. Only the plane at the middle of a face has any."""
        return Draft() if self.at else self.part.drafts.get(self.face, Draft())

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

    @property
    def wraps(self) -> bool:
        """Whether the face goes so far round, as a bottle's side does, that one plane can stand for only some of it."""
        return bool((self.mesh.normals @ self.frame[:, 2]).min() < _WRAPPING)

    def facing(self, coordinates: FloatArray) -> FloatArray:
        """Return the cosines (n,) between the plane and the face at some of its coordinates (n, 2)."""
        return np.asarray(self.part.face(self.face).normal(*coordinates.T) @ self.frame[:, 2])

    def flat(self, points: FloatArray) -> FloatArray:
        """Return points (n, 3) of the face as points (n, 2) of the plane."""
        return space.apply(space.inverse(self.frame), points)[:, :2]

    def lifted(self, points: FloatArray) -> Hits:
        """Return where the face is over or under some points (n, 2) of the plane."""
        return drop(points, self.mesh, self.frame)

    def seen(self, paper: FloatArray, camera: Camera) -> FloatArray:
        """Return paper points (n, 2) as points of the plane. On a curved face they are first put onto the face."""
        frame, side = self.frame, space.MIRROR if self.twin else np.ones(3)
        origin, normal = side * frame[:, 3], side * frame[:, 2]
        if abs(normal @ camera.sight(origin)) < _EDGE_ON:
            raise InkformError("that face is seen nearly edge on", "turn it towards you")
        points = on_plane(paper, camera, origin, normal)
        for _ in range(_LIFTINGS):
            hits = self.lifted(self.flat(side * points))
            on_face = np.flatnonzero(hits.hit)
            if len(on_face):
                # A point that is beside the face takes its height above the plane from its neighbours in the stroke.
                heights = np.interp(np.arange(len(paper)), on_face, (side * hits.points[on_face] - origin) @ normal)
                sight = camera.sight(points)
                points = points + sight * ((heights - (points - origin) @ normal) / (sight @ normal))[:, None]
        return self.flat(side * points)


def plane_under(model: Model, paper: FloatArray, camera: Camera) -> Plane:
    """Return the plane of the face that most of some paper points fall on.

    On a face that wraps, it touches the face under the points, unless they are near enough to the middle for the
    face's draft.
    """
    plane, coordinates = _face_under(model, paper, camera)
    if plane.wraps and not (plane.draft.nodes and plane.facing(coordinates).min() > _DRAFTABLE):
        u, v = coordinates[len(coordinates) // 2].tolist()
        return replace(plane, at=(u, v))
    return plane


def _face_under(model: Model, paper: FloatArray, camera: Camera) -> tuple[Plane, FloatArray]:
    """Return the middle plane of the face that most of some paper points fall on, and their coordinates on it."""
    hits = cast_on_model(paper, model, camera)
    if hits.hit.mean() < 0.5:
        raise InkformError("that is beside the solid", "draw on one of its faces")
    pairs, counts = np.unique(np.column_stack([hits.parts, hits.faces])[hits.hit], axis=0, return_counts=True)
    key, index = pairs[counts.argmax()].tolist()
    part, across = model.part(key), hits.points[hits.hit & (hits.parts == key), 0].mean()
    twin = bool(part.paired and across * part.sharp.vertices[:, 0].mean() < 0)
    coordinates = hits.coordinates[(hits.parts == key) & (hits.faces == index)]
    return Plane(part, part.form.faces[index].name, twin), coordinates


def draft_on(model: Model, stroke: Stroke, camera: Camera, manner: Manner) -> list[Model]:
    """Return a model for each thing that a stroke may be meant as on the face under it, likeliest first."""
    plane, coordinates = _face_under(model, stroke.points, camera)
    if plane.wraps and plane.facing(coordinates).min() <= _DRAFTABLE:
        raise InkformError(
            "the face curves too far round there for exact shapes", "draw the outline with a pen, then push or pull it"
        )
    flat = replace(stroke, points=plane.seen(stroke.points, camera))
    drafts = draw(plane.draft, flat, replace(manner, size=manner.size / camera.scale))
    return [
        change_part(model, plane.part.key, drafts=plane.part.drafts | {plane.face: _centred(each, plane.spans)})
        for each in drafts
    ]


def erase_drafted(model: Model, paper: FloatArray, camera: Camera, reach: float) -> Model:
    """Take away the drafted shapes that come within `reach` of a path on the paper."""
    with suppress(InkformError):
        plane, coordinates = _face_under(model, paper, camera)
        if plane.facing(coordinates).max() <= 0:  # round the back of a face that wraps
            return model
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
        if outline:
            offset = np.reshape(region(outline).bounds, (2, 2)).mean(axis=0)
            centring = _centring(offset, plane.spans) if plane.at is None else affine.shift(np.zeros(2))
            outline = tuple(shape.mapped(centring) for shape in outline)
    if not outline:
        raise InkformError(
            "there is no closed outline around that point", "close its gaps, or draft one with the Shape pen"
        )
    return outline


def push(model: Model, plane: Plane, outline: Outline, depth: float, *, paired: bool = False) -> Model:
    """Add a boss for a positive depth in millimetres, a recess for a negative one, or a hole for `THROUGH`."""
    area = region(outline)
    hits = plane.lifted(np.vstack([shapely.get_coordinates(area.point_on_surface()), shapely.get_coordinates(area)]))
    if not hits.hit.any():
        raise InkformError("the outline lies beside its face", "draw it on the face")
    frame, first = plane.frame, int(hits.hit.argmax())
    if plane.part.operation == "subtract":  # the solid lies on the other side of a cut's face
        frame[:, 2] *= -1
    heights = (hits.points[hits.hit] - frame[:, 3]) @ frame[:, 2]
    frame[:, 3] += heights[0] * frame[:, 2]
    lead = float(np.ptp(heights)) + _CLEARANCE * float(np.ptp(plane.part.sharp.vertices, axis=0).max())
    prism = checked(Prism(frame, outline, _checked_depth(model, depth), lead))
    off_centre = abs(prism.placed(np.array(area.centroid.coords), np.zeros(1))[0, 0]) > 1e-6 * main_size(model)
    seat = Seat(plane.part.key, plane.face, *hits.coordinates[first].tolist())
    part = Part(
        prism,
        operation="join" if depth > 0 else "subtract",
        paired=bool((paired or plane.part.paired) and off_centre),
        seat=seat,
    )
    return add_part(model, part, feature_name(depth))


def set_depth(model: Model, key: int, depth: float, taper: float) -> Model:
    """Set a part's depth in millimetres, or to `THROUGH`, and the share by which it tapers."""
    form = model.part(key).form.with_dimension(DEPTH, _checked_depth(model, depth))
    return with_form(model, key, form.with_dimension("Taper", 100 * taper), feature_name(depth))


def feature_name(depth: float) -> str:
    """Return what a feature of that depth is called."""
    return "Hole" if depth == THROUGH else "Boss" if depth > 0 else "Recess"


def _checked_depth(model: Model, depth: float) -> float:
    """Return a depth in millimetres, also for `THROUGH`, and refuse one that is out of all proportion."""
    depth = -_THROUGH_DEPTH * float(norms(model.size)) if depth == THROUGH else depth
    if not 1e-4 * main_size(model) < abs(depth) < 1e3 * main_size(model):
        raise InkformError(f"a depth of {depth:.3g} mm cannot be made", "give a depth nearer to the solid's size")
    return depth


def _centred(draft: Draft, spans: FloatArray) -> Draft:
    """Put a new figure that is nearly on a centre line of its face onto it, unless that would break a relation."""
    keys = whole_objects(draft, latest(draft))
    own = {*keys, *draft.joints_of(keys)}
    if not keys or not (draft.nodes[keys[0]].shape.closed or len(own) == 2 * len(keys)):
        return draft
    points = np.concatenate([draft.nodes[key].shape.at(np.linspace(0.0, 1.0, 65)) for key in keys])
    offset = (points.min(axis=0) + points.max(axis=0)) / 2
    moved = transform(draft, keys, _centring(offset, spans))
    return moved if len(moved.relations) == len(draft.relations) else draft


def _centring(middle: FloatArray, spans: FloatArray) -> FloatArray:
    """Return the flat map that takes a figure's middle (2,) onto each centre line of its face that it is near to."""
    return affine.shift(np.where(np.abs(middle) < _CENTRED * spans, -middle, 0.0))
