"""Correcting a reading: saying which ink is one part, splitting and deleting parts, and setting the camera."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import shapely

from app.document.document import Document
from app.document.solids import is_flat_sheet, perspective_in, steer
from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import perpendicular, resample, runs, unit
from core2d.progress import stage
from recon3d.correcting.corrections import DeletedPart, StatedPart
from recon3d.editing.drawn_view import is_flat
from recon3d.editing.successors import box_overlap, paper_box
from recon3d.makes import Make
from recon3d.solids.casting import cast
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.part import Form, Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep

if TYPE_CHECKING:
    from recon3d.correcting.corrected_reading import FormChoice

_REPLACED = 0.7  # the share of an earlier statement's ink that a new one must take, for the earlier one to go
_OF_THE_PART = 0.6  # the share of a statement's ink that must lie on a part, and the reverse, for it to be that part's
_MARGIN = 0.08  # of its size, by which a part's ink may lie outside its box
_PROBES, _FINELY = 12, 64  # points of a stroke: to see where it lies, and to cut it
_LEAST_PIECE = 0.08  # of a part's ink, on either side of a split
_FILLS_ITS_BOX = 0.98  # the share of its bounding box from which an outline of four sides is a rectangle
_PRISMS: tuple[Make, ...] = ("prism_x", "prism_y", "prism_z")
_REVOLUTIONS: tuple[Make, ...] = ("revolution_x", "revolution_y", "revolution_z")


def state_parts(document: Document, parts: Sequence[StatedPart]) -> Document:
    """Say of each of some choices of ink that it is one part.

    An earlier statement goes if most of its ink is among them. Otherwise it stays whole, since parts share lines.
    """
    if shows_flat_views(document):
        raise InkformError("parts can be restated only in a perspective", "change them in Solid instead")
    if not all(can_be_part(document, each) for each in parts):
        raise InkformError("those strokes are only dots", "choose the outline of a part")
    steering, parts = document.steering, [replace(each, as_read=False) if each.as_read else each for each in parts]
    kept = _without(steering.parts, lambda each: _share_within(each, parts, document) >= _REPLACED)
    deleted = tuple(
        each
        for each in steering.deleted
        if each.cut or not each.strokes or _share_within(StatedPart(each.strokes), parts, document) < _REPLACED
    )
    return steer(document, replace(steering, parts=(*kept, *parts), deleted=deleted, reading=None))


def can_be_part(document: Document, ink: StatedPart) -> bool:
    """Tell whether some ink is more than a dot, on a sheet that has not been said or found to hold flat views."""
    points = ink.ink(document.sketch)[1] if ink.strokes else np.zeros((0, 2))
    return len(points) > 0 and bool(np.ptp(points, axis=0).any()) and not shows_flat_views(document)


def forms_of(document: Document, ink: StatedPart) -> "list[FormChoice]":
    """List the forms that some ink can be read as, likeliest first. This takes a second or two."""
    from recon3d.correcting.corrected_reading import form_choices  # its compiled loops are slow to load

    with stage(0.0, 0.2):
        perspective = perspective_in(document)
    with stage(0.2, 1.0):
        return form_choices(perspective, document.corrections, ink)


def present_make(document: Document, ink: StatedPart, keys: Sequence[int]) -> Make | None:
    """Return the form that was chosen for some ink, or else that of the part which it shows, if it shows just one."""
    for stated in document.steering.parts:
        if stated.make and stated.strokes == ink.strokes and stated.within is ink.within:
            return stated.make
    parts = document.solid.model.parts if document.solid else ()
    shown = [part for part in parts if part.key in keys and part.operation != "subtract"]
    return _make_of_form(shown[0].form) if len(shown) == 1 else None


def _make_of_form(form: Form) -> Make:
    if isinstance(form, Revolution):
        return _REVOLUTIONS[int(np.abs(form.frame[:, 2]).argmax())]
    if isinstance(form, Prism):
        is_block = len(form.outline) == 4 and form.region.area > _FILLS_ITS_BOX * form.region.envelope.area
        return "block" if is_block else _PRISMS[int(np.abs(form.frame[:, 2]).argmax())]
    return "block" if isinstance(form, Hexahedron) else "sweep" if isinstance(form, Sweep) else "loft"


def paths_of(document: Document, ink: StatedPart) -> list[FloatArray]:
    """Return the stretches (n, 2) of the sketch's strokes that some chosen ink is made of."""
    paths = []
    for index in ink.strokes:
        points = document.sketch.strokes[index].points
        points = points if ink.within is None else resample(points, max(len(points), _FINELY))
        paths += [points[start:stop] for start, stop in runs(ink.holds(np.full(len(points), index), points))]
    return paths


def united(document: Document, inks: Sequence[StatedPart]) -> StatedPart:
    """Make one choice of several. If any is only a part of its strokes, the result ends at the hull of them all."""
    strokes = tuple(sorted({index for each in inks for index in each.strokes}))
    paths = [path for each in inks for path in paths_of(document, each)]
    if all(each.within is None for each in inks) or not paths:
        return StatedPart(strokes)
    hull = shapely.MultiPoint(np.concatenate(paths)).convex_hull.buffer(1e-3 * document.sketch.size, quad_segs=1)
    return StatedPart(strokes, within=shapely.get_coordinates(hull)[:-1])


def merged(document: Document, inks: Sequence[StatedPart]) -> StatedPart:
    """Make one choice of the ink of several parts. It remembers them, so that none is lost if no form fits all."""
    # A piece of an earlier merge brings the others along, or they would come apart again.
    wholes = {piece: whole for whole in document.steering.parts for piece in whole.with_pieces}
    pieces = tuple(dict.fromkeys(wholes.get(ink) or replace(ink, as_read=True) for ink in inks if ink.strokes))
    return pieces[0] if len(pieces) == 1 else replace(united(document, pieces), pieces=pieces)


def merge(document: Document, parts: Sequence[Part]) -> Document:
    """Say that the ink of several parts shows only one."""
    inks = [ink_of(document, part) for part in parts if part.operation != "subtract"]
    if len(inks) < 2:
        raise InkformError("that line does not join two parts", "begin it on one part and end it on another")
    return state_parts(document, [merged(document, inks)])


def parts_shown(document: Document, ink: StatedPart) -> list[int]:
    """List the keys of the parts that were read mostly from some strokes."""
    parts = document.solid.model.parts if document.solid else ()
    observed = {part.key: part.observed_strokes for part in parts if part.observed_strokes}
    return [key for key, strokes in observed.items() if np.isin(strokes, ink.strokes).mean() > _OF_THE_PART]


def ink_of(document: Document, part: Part) -> StatedPart:
    """Return the statement that a part was read from, or else its strokes and any others that lie on it."""
    assert document.solid
    box = paper_box(part, document.solid.model)
    low, high = box + _MARGIN * np.ptp(box, axis=0).max() * np.array([[-1.0], [1.0]])
    if part.operation == "subtract":
        return StatedPart(tuple(part.observed_strokes))
    for whole in document.steering.parts:
        # Merged parts may have been read as one form, or each as its own.
        overlaps = {}
        for stated in whole.with_pieces:
            points = stated.ink(document.sketch)[1]
            on_part = points[((points > low) & (points < high)).all(axis=1)]
            spans = len(on_part) and np.ptp(on_part, axis=0).max() > _OF_THE_PART * np.ptp(box, axis=0).max()
            if spans and len(on_part) > _OF_THE_PART * len(points):
                overlaps[stated] = box_overlap(box, np.array([points.min(axis=0), points.max(axis=0)]))
        if overlaps:
            return max(overlaps, key=overlaps.__getitem__)
    spare = unexplained(document)
    return StatedPart(tuple(sorted({*part.observed_strokes, *_lying_on(document, part, spare)})), paired=part.paired)


def unexplained(document: Document) -> list[int]:
    """List the strokes that show no part, and have not been marked as details or scaffolding."""
    parts = document.solid.model.parts if document.solid else ()
    shown = {index for part in parts for index in part.observed_strokes}
    strokes = document.sketch.strokes
    return [
        index
        for index, each in enumerate(strokes)
        if index not in shown and each.is_line and each.role in (None, "edge")
    ]


def _lying_on(document: Document, part: Part, strokes: Sequence[int]) -> list[int]:
    assert document.solid
    if not strokes:
        return []
    model = document.solid.model
    points = np.concatenate([resample(document.sketch.strokes[index].points, _PROBES) for index in strokes])
    hits = cast(points, model.mesh, model.camera)
    shares = (hits.hit & (hits.parts == part.key)).reshape(len(strokes), _PROBES).mean(axis=1)
    return [index for index, share in zip(strokes, shares.tolist(), strict=True) if share > _OF_THE_PART]


def split(document: Document, ink: StatedPart, line: FloatArray) -> Document:
    """Make two parts of one, on either side of a line (2, 2) across its ink."""
    points = ink.ink(document.sketch)[1] if ink.strokes else np.zeros((0, 2))
    along = unit(line[1] - line[0])
    across = perpendicular(along)
    left = int(np.count_nonzero((points - line[0]) @ across > 0))
    if min(left, len(points) - left) <= _LEAST_PIECE * len(points):
        raise InkformError("that line does not cross a part", "draw it right across, where the two parts meet")
    reach = 4 * float(np.abs(points - line[0]).max())
    halves = []
    for side in (reach, -reach):
        corners = line[0] + np.array([[-reach, 0.0], [reach, 0.0], [reach, side], [-reach, side]]) @ [along, across]
        half = (shapely.Polygon(corners) & shapely.Polygon(corners if ink.within is None else ink.within)).convex_hull
        halves.append(StatedPart(ink.strokes, within=shapely.get_coordinates(half)[:-1]))
    return state_parts(document, halves)


def delete_read_parts(document: Document, keys: Sequence[int]) -> Document:
    """Say that some parts of the reading are none. Their ink stays."""
    assert document.solid
    model, steering = document.solid.model, document.steering
    others = [
        part for part in model.parts if part.from_sketch and part.operation != "subtract" and part.key not in keys
    ]
    if not others or (is_flat(model) and model.parts[0].key in keys):
        raise InkformError("the solid cannot do without its main part", "choose another form for it instead")
    shared = {index for part in others for index in part.observed_strokes}
    inks, deleted = {part: ink_of(document, part) for part in map(model.part, keys)}, list(steering.deleted)
    parts = _without(steering.parts, lambda each: each in inks.values())
    for part, ink in inks.items():
        strokes = tuple(index for index in ink.strokes if index not in shared)
        deleted.append(DeletedPart(strokes, paper_box(part, model), part.operation == "subtract"))
    return steer(document, replace(steering, parts=tuple(parts), deleted=tuple(deleted)))


def set_camera(document: Document, vanishing: FloatArray) -> Document:
    """Fix the camera by its vanishing points (3, 3). They take the place of corners, a front and a lens."""
    fixed = replace(document.steering, vanishing=vanishing, corners=None, front=None, lens=None, reading=None)
    return steer(document, fixed)


def shows_flat_views(document: Document) -> bool:
    """Tell whether the sheet has been said or found to hold flat views."""
    found = document.solid and is_flat(document.solid.model) and document.steering.shows is None
    return bool(found or is_flat_sheet(document.steering))


def _share_within(part: StatedPart, others: Sequence[StatedPart], document: Document) -> float:
    strokes, points = part.ink(document.sketch)
    return float(np.any([each.holds(strokes, points) for each in others], axis=0).mean()) if len(points) else 1.0


def _without(parts: Sequence[StatedPart], goes: Callable[[StatedPart], bool]) -> list[StatedPart]:
    """Leave out some statements. Of a merged part that loses a piece, what was stated of the others remains."""
    kept = []
    for part in parts:
        if not (goes(part) or part.as_read):
            kept += _without(part.pieces, goes) if any(map(goes, part.with_pieces[1:])) else [part]
    return kept
