"""Taking the ink along when parts are moved, turned, scaled or copied."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from app.document.document import Addition, Document
from app.document.modelling import with_model
from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.camera.camera import Camera
from recon3d.editing.arranging import Arranged, Source
from recon3d.solids import space
from recon3d.solids.casting import MISSED, drop
from recon3d.solids.part import Part
from render.binding.borrowed_marks import is_symmetric
from render.binding.marks import FaceMark, LooseMark, Mark
from render.orbit import Pose

_ON_FACE = 0.03  # of a part's size: a mirror image that is further from its faces is not on them
_LEAP = 0.4  # in a face's coordinates: a longer step has gone over the seam of a face that goes right round


def with_arrangement(document: Document, arranged: Arranged) -> Document:
    """Return a document with an arranged model, in which every part has its details, or those of its original."""
    assert document.solid
    assert document.scene
    old, new = document.solid.model, arranged.model
    shown = [mark for mark in document.scene.ink if isinstance(mark, FaceMark)]
    marks, additions = list(document.solid.marks), list(document.additions)
    for key, matrix in arranged.motions.items():
        was, part = old.part(key), new.part(key)
        marks = [_floated(mark, matrix, old.camera) if mark.part == key else mark for mark in marks]
        if was.paired and not part.paired:  # its twin has become a part of its own, and gets that ink below
            marks += [each for each in shown if each.part == key and each.origin == "borrowed" and not each.twin]
            marks = [mark for mark in marks if not (mark.part == key and mark.twin)]
        elif not was.paired and is_symmetric(was.form) and not is_symmetric(part.form):
            # Ink on the far half is kept as a mirror image, which would not be on the part any more.
            marks += _unmirrored([mark for mark in shown if mark.part == key and mark.origin != "added"], was)
            additions = [_with_own_halves(each, was) for each in additions]
    for key, source in arranged.sources.items():
        additions += _copies(document, shown, source, new.part(key))
    solid = replace(document.solid, marks=tuple(marks))
    return with_model(replace(document, solid=solid, additions=tuple(additions)), new)


def _floated(mark: Mark, matrix: FloatArray, camera: Camera) -> Mark:
    """Move ink that lies on no face, and is therefore kept on the sketch's paper, as its part has moved."""
    if not isinstance(mark, LooseMark):
        return mark
    points = space.apply(matrix, camera.unproject(mark.points[:, :2], mark.points[:, 2] / camera.scale))
    nearness = camera.scale * (points - camera.target) @ camera.axes[2]
    return replace(mark, points=np.column_stack([camera.project(points), nearness]))


def _with_own_halves(added: Addition, part: Part) -> Addition:
    own = [mark for mark in added.marks if mark.part == part.key and mark.twin]
    if not own:
        return added
    return replace(added, marks=(*(mark for mark in added.marks if mark not in own), *_unmirrored(own, part)))


def _unmirrored(marks: Sequence[FaceMark], part: Part) -> list[FaceMark]:
    """Return those of some marks on a symmetric part that are mirror images, as marks on the faces where they show."""
    twins = [mark for mark in marks if mark.twin]
    if not twins:
        return []
    points = np.concatenate([part.face(mark.face).at(*mark.coordinates.T) for mark in twins]) * space.MIRROR
    normals = np.concatenate([part.face(mark.face).normal(*mark.coordinates.T) for mark in twins]) * space.MIRROR
    faces, coordinates = np.full(len(points), MISSED), np.zeros((len(points), 2))
    ways = np.vstack([np.eye(3), -np.eye(3)])
    nearest = (normals @ ways.T).argmax(axis=1)
    for index in np.unique(nearest):
        rows, frame = np.flatnonzero(nearest == index), space.facing(np.zeros(3), ways[index])
        hits = drop(space.apply(space.inverse(frame), points[rows])[:, :2], part.sharp, frame)
        landed = norms(hits.points - points[rows]) < _ON_FACE * part.form.size
        faces[rows[landed]], coordinates[rows[landed]] = hits.faces[landed], hits.coordinates[landed]
    ends = np.cumsum([len(mark.pressures) for mark in twins])[:-1]
    each = zip(twins, np.split(faces, ends), np.split(coordinates, ends), strict=True)
    return [run for mark, own, places in each for run in _runs(mark, part, own.tolist(), places)]


def _runs(mark: FaceMark, part: Part, faces: list[int], coordinates: FloatArray) -> Iterator[FaceMark]:
    breaks = (np.diff(faces) != 0) | (np.abs(np.diff(coordinates, axis=0)).max(axis=1, initial=0.0) > _LEAP)
    for rows in np.split(np.arange(len(faces)), 1 + np.flatnonzero(breaks)):
        if len(rows) > 1 and faces[rows[0]] != MISSED:
            name = part.form.faces[faces[rows[0]]].name
            yield replace(
                mark, face=name, coordinates=coordinates[rows], pressures=mark.pressures[rows], shifts=None, twin=False
            )


def _copies(document: Document, shown: Sequence[FaceMark], source: Source, copy: Part) -> Iterator[Addition]:
    """Yield the details of a copy's original as strokes drawn on the copy, which can be erased one by one."""
    assert document.solid
    was = document.solid.model.part(source.key)
    sketched: dict[int, list[FaceMark]] = {}
    for mark in shown:
        if mark.part == source.key and mark.stroke is not None and mark.origin != "added":
            sketched.setdefault(mark.stroke, []).append(mark)
    strokes = [
        Addition(document.sketch.strokes[index], Pose(), False, tuple(own), ()) for index, own in sketched.items()
    ]
    for each in (*strokes, *document.additions):
        own = [mark for mark in each.marks if mark.part == source.key]
        if not was.paired:
            own = [*(mark for mark in own if not mark.twin), *_unmirrored(own, was)]
        elif each in strokes:  # added ink shows on both of a pair, so one side's is enough
            own = [mark for mark in own if mark.twin == bool(source.twin)]
        marks = (replace(mark, part=copy.key, origin="added", stroke=None, shifts=None, twin=False) for mark in own)
        if own:
            yield replace(each, marks=tuple(marks), beside=(), mirrored=False, for_part=False)
