"""Hollowing a part out to a wall of even thickness."""

from collections.abc import Collection
from dataclasses import replace

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from recon3d.camera.camera import Camera
from recon3d.editing.parts import change_part
from recon3d.solids.casting import cast
from recon3d.solids.finishing import cavity_of
from recon3d.solids.model import Model
from recon3d.solids.part import Hollow, Part

_THINNEST = 3e-3  # of the part's size: five times what its mesh may stray


def hollow_out(model: Model, key: int, wall: float | None, openings: Collection[str] = ()) -> Model:
    """Leave a wall of so many millimetres of a part, except at the named faces. None or 0 makes it solid again.

    Raises `InkformError` if the wall leaves no room, or if a hollow would not reach one of the openings.
    """
    part = model.part(key)
    if wall is None or wall == 0:
        return change_part(model, key, hollow=None)
    if part.operation == "subtract":
        raise InkformError(f"“{part.name}” is a cut, so there is nothing in it to hollow out", "choose a solid part")
    names = [face.name for face in part.form.faces]
    if not set(openings) <= set(names):
        raise InkformError(f"“{part.name}” has no such face to leave open", "choose one of its own faces")
    if set(openings) == set(names):
        raise InkformError(f"with every face open, nothing would be left of “{part.name}”", "leave one face closed")
    least = _THINNEST * part.form.size
    if not wall >= least:
        raise InkformError(
            f"a wall of {wall:.3g} mm is too thin for “{part.name}”", f"give {1.05 * least:.2g} mm or more"
        )
    hollow = Hollow(float(wall), tuple(name for name in names if name in openings))
    if wall > part.form.size or (cavity := cavity_of(replace(part, hollow=hollow))).is_empty():
        raise InkformError(f"a wall of {wall:.3g} mm leaves no room inside “{part.name}”", "give a thinner one")
    if hollow.openings and (cavity - part.solid(None)).is_empty():
        raise InkformError(
            f"a wall of {wall:.3g} mm would close the opening of “{part.name}”",
            "give a thinner one, or open another face",
        )
    return change_part(model, key, hollow=hollow)


def toggle_opening(model: Model, key: int, face: str, wall: float) -> Model:
    """Hollow a part out to a wall, and open one of its faces if that is closed, or else close it."""
    return hollow_out(model, key, wall, _openings(model.part(key)) ^ {face})


def set_wall(model: Model, key: int, wall: float) -> Model:
    """Hollow a part out to another wall, with the openings that it has."""
    return hollow_out(model, key, wall, _openings(model.part(key)))


def face_at(model: Model, point: FloatArray, camera: Camera) -> tuple[int, str] | None:
    """Return the key of the nearest part under a paper point and the name of its face, even if that is open or cut."""
    found = []
    for part in (part for part in model.parts if not part.hidden and part.operation != "subtract"):
        for mesh in (part.sharp, part.sharp.mirrored()) if part.paired else (part.sharp,):
            if (hit := cast(point[None], mesh, camera)).hit[0]:
                found.append((float(hit.points[0] @ camera.axes[2]), part.key, part.form.faces[hit.faces[0]].name))
    if not found:
        return None
    _, key, face = max(found)
    return key, face


def hollow_warnings(model: Model) -> list[str]:
    """Name each hollow part that has been changed so far that it is solid again, or has lost an open face."""
    warnings = []
    for part in model.parts:
        if part.hollow is None or part.hidden or part.operation == "subtract":
            continue
        if cavity_of(part).is_empty():
            warnings.append(f"a wall of {part.hollow.wall:.3g} mm no longer leaves room inside “{part.name}”")
        elif not set(part.hollow.openings) <= {face.name for face in part.form.faces}:
            warnings.append(f"“{part.name}” no longer has the face at which it was open")
    return warnings


def _openings(part: Part) -> set[str]:
    """Return the names of those of a part's present faces that are open."""
    return {face.name for face in part.form.faces if part.hollow and face.name in part.hollow.openings}
