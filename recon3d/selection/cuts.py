"""What is cut from a scene's parts: pockets in flat faces, and the hollows of revolutions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import norms
from recon3d.blanks.extruded import PLANES, Extruded
from recon3d.blanks.turned import Turned
from recon3d.proposals.pockets import Pocket, pockets_in
from recon3d.proposals.prisms import prisms_from
from recon3d.scoring.cage import inside
from recon3d.scoring.depth import PIXEL, front_faces
from recon3d.scoring.score import Scene
from recon3d.solids.part import Observation, Part
from recon3d.solids.prism import Prism

_LEAST_FACE = 0.02  # of the sheet's area
_LEAD = 0.01  # how far a cut starts outside its face
_DEPTHS = np.arange(0.01, 1.5, 0.01)
_THINNEST_FLOOR, _THICKEST_FLOOR = 0.05, 0.2  # the share of the material's depth that is left under an unseen floor
_TAPERS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5)
_CLEARANCE = 1.12  # a pocket's floor must still lie within the solid if it is grown by this factor
_BLOCKY = 0.8
_STRAIGHTNESS = 0.008  # how far a rim may stray from the polygon that is cut
_EXPLAINED = 0.9  # a dash that is explained so far is one of the scene's own lines
_LID_REACH, _LID_OFF_CENTRE = 1.5, 0.7  # how far a lid's bounds, and its middle, are from a mouth's middle, in radii


def pockets_of(scene: Scene) -> Iterator[Pocket]:
    """Find the pockets in the scene's large faces, among the ink that its own lines leave."""
    cage, dashes = scene.cage, scene.sheet.dashes
    areas = np.bincount(scene.picture.front.ravel() + 1)[1:] * PIXEL**2  # bare paper, at -1, is left out
    faces = front_faces(scene.picture, dashes.points)
    for face in np.flatnonzero(areas > _LEAST_FACE).tolist():
        corners = cage.vertices[cage.corners[cage.face_starts[face] : cage.face_starts[face + 1]]]
        yield from pockets_in(corners, scene.view, dashes, (faces == face) & (scene.explained < _EXPLAINED))


def pocket_ink(scene: Scene) -> BoolArray:
    """Find the dashes that pockets account for, which no further part should be made from."""
    claims = [np.zeros(len(scene.explained), dtype=bool), *(each.dashes for each in pockets_of(scene))]
    return np.asarray(np.any(claims, axis=0))


def cuts_of(scene: Scene) -> Iterator[Part]:
    """Make the parts to subtract. They come last, so that the end of a handle does not show inside its vessel."""
    yield from hollows_of(scene)
    for pocket in pockets_of(scene):
        if part := _pocket_part(scene, pocket):
            yield replace(part, observations=(Observation("crease", scene.sheet.dashes.strokes_of(pocket.dashes)),))


def hollows_of(scene: Scene) -> Iterator[Part]:
    """Make the cuts that open vessels and bores."""
    for blank in scene.blanks:
        if isinstance(blank, Turned) and blank.hollow and not _is_lidded(scene, blank):
            stack = [each for each in scene.blanks if isinstance(each, Turned) and each.axis == blank.axis]
            vertices = np.concatenate([each.own_cage.vertices for each in ([blank] if blank.paired else stack)])
            through = (vertices - blank.values[:3]) @ blank.axes[2]
            if cavity := blank.cavity(float(through.min()), float(through.max())):
                name = "Hollow" if blank.hollow == "vessel" else "Bore"
                yield Part(cavity, name=name, operation="subtract", paired=blank.paired, from_sketch=True)


def _is_lidded(scene: Scene, vessel: Turned) -> bool:
    """Tell whether another part sits in the middle of a vessel's mouth, so that the ring there is the rim of a lid."""
    if vessel.hollow != "vessel":
        return False
    height, radius = vessel.knots[-1]
    mouth = vessel.values[:3] + height * vessel.axes[2]
    others = [blank.bounds for blank in scene.blanks if blank is not vessel]
    return any(
        norms(bounds - mouth).max() < _LID_REACH * radius
        and norms(bounds.mean(axis=0) - mouth) < _LID_OFF_CENTRE * radius
        for bounds in others
    )


def _pocket_part(scene: Scene, pocket: Pocket) -> Part | None:
    """Make a pocket symmetric, and as deep as was drawn or else as deep as its walls suggest."""
    axis, rim = pocket.axis, pocket.rim.copy()
    centre = pocket.rim.mean(axis=0)
    way = -float(np.sign(scene.view.eye[axis] - centre[axis]))
    inwards = way * np.eye(3)[axis]
    solid = inside(scene.cage, centre + _DEPTHS[:, None] * inwards)
    room = float(_DEPTHS[np.argmin(solid | (_DEPTHS < 2 * _LEAD))])  # the first depth that is out of the solid
    paired = bool(axis == 0 or rim[:, 0].min() * rim[:, 0].max() > 0)
    if axis == 0:  # its twin comes in from the other side
        room /= 2
    depth = pocket.depth or room - float(np.clip(pocket.wall, _THINNEST_FLOOR * room, _THICKEST_FLOOR * room))
    depth = min(depth, (1 - _THINNEST_FLOOR) * room - _LEAD)
    level = way * float((way * rim[:, axis]).min())  # that of the rim's outermost point
    rim[:, axis] = level
    outline = shapely.Polygon(rim[:, PLANES[axis]]).buffer(0).simplify(_STRAIGHTNESS)
    if not isinstance(outline, shapely.Polygon) or outline.is_empty or depth < _LEAD:
        return None
    rim = np.insert(shapely.get_coordinates(outline.exterior)[:-1], axis, level, axis=1)
    blank = next((each for each in prisms_from(rim, axis, way * depth, _BLOCKY) if each.sound), None)
    if blank is None:
        return None
    blank = blank if paired else blank.with_values(np.append(0.0, blank.values[1:]))
    return Part(_sunk(scene, blank, inwards), name="Pocket", operation="subtract", paired=paired, from_sketch=True)


def _sunk(scene: Scene, blank: Extruded, inwards: FloatArray) -> Prism:
    """Make the prism that runs inwards from the face, tapering where it would break out through a sloping wall."""
    prism = blank.form()
    origin, half_depth = blank.values[:3], blank.values[3]
    frame = np.column_stack([prism.frame[:, :2], inwards, origin - half_depth * inwards])
    offsets = blank.profile.points(blank.knots) @ frame[:, :2].T
    floor = origin + (half_depth - _LEAD) * inwards
    fitting = (taper for taper in _TAPERS if inside(scene.cage, floor + (_CLEARANCE - taper) * offsets).all())
    return replace(prism, frame=frame, lead=_LEAD, taper=next(fitting, 0.0))
