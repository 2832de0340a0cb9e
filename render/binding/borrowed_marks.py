"""Copies of marks for the sides that the sketch does not show, so that none of them looks bare or machine-made."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from core2d.polyline import arc_lengths
from core2d.strokes.stroke import Pen
from recon3d.camera.camera import Camera
from recon3d.solids.form import FormProtocol
from recon3d.solids.hexahedron import Hexahedron, mirror_name
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR
from render.binding.marks import EdgeMark, FaceMark, Mark, denser
from render.binding.specimens import plain_pass

_WELL_INKED = 0.7  # of an edge's length
_BINS = 20  # along an edge, each of which has ink or has none
_DIRECTIONS = 60  # in which a form is compared with its mirror image
_SEEN = 0.12  # a surface that is turned towards the eye by less than this is too foreshortened to draw on
_UNSEEN = 0.75  # the share of a stroke's mirror image that must be out of sight for it to be drawn there
_SYMMETRIC = 0.01  # of a form's size


@lru_cache(maxsize=32)  # the same marks then keep their places while other parts are edited
def with_borrowed(marks: tuple[Mark, ...], part: Part, camera: Camera, usual: Pen) -> list[Mark]:
    """Return what shows of one part's marks, after the copies that are made of them."""
    has_twin = part.paired or (any(isinstance(mark, FaceMark) for mark in marks) and is_symmetric(part.form))
    own = [mark for mark in marks if has_twin or not mark.twin]
    is_traced = any(isinstance(mark, EdgeMark) for mark in own)
    box = part.form if is_traced and isinstance(part.form, Hexahedron) else None
    every = [*borrow(own, box, usual), *own] if box else own
    if part.paired:
        every = [*_for_twin(every), *every]
    elif has_twin and not box:
        every = [*_for_far_side(own, part, camera), *every]
    return [denser(mark) if part.roundings and isinstance(mark, EdgeMark) else mark for mark in every]


def borrow(marks: Sequence[Mark], box: Hexahedron, usual: Pen) -> list[Mark]:
    """Copy the marks of a traced box: for its bare edges, and each side's details for the other side.

    A bare edge takes the ink of its mirror image, or else of the edge that is most like it in length.
    """
    donors, plain = _well_inked(marks), plain_pass(usual)
    lengths = {edge.name: float(arc_lengths(edge.control)[-1]) for edge in box.edges}
    made_up = EdgeMark(
        pen=usual,
        pressures=plain.pressures,
        origin="borrowed",
        part=marks[0].part,
        edge="",
        along=plain.along,
        across=plain.across,
    )
    copies: list[Mark] = []
    for name, length in lengths.items():
        if name not in donors:
            alike = min(donors, key=lambda other: abs(lengths[other] - length), default=name)
            lent = donors.get(mirror_name(name)) or donors.get(alike) or [made_up]
            # Turned end for end, a copy is not recognised beside its original.
            copies += [replace(mark, origin="borrowed", shifts=None, edge=name, along=1 - mark.along) for mark in lent]
    for mark in marks:
        if isinstance(mark, FaceMark) and mark.origin == "sketch" and mirror_name(mark.face) != mark.face:
            copies.append(replace(mark, origin="borrowed", shifts=None, face=mirror_name(mark.face)))
    return copies


@lru_cache(maxsize=64)
def is_symmetric(form: FormProtocol) -> bool:
    """Tell whether a form is its own mirror image in x = 0."""
    if abs(form.bounds[:, 0].sum()) > _SYMMETRIC * form.size:
        return False
    # Mirror images need not be vertices, so the forms are compared by how far they reach in many directions.
    directions = np.random.default_rng(0).normal(size=(3, _DIRECTIONS))
    reaches = (form.mesh.vertices @ directions).max(axis=0)
    mirrored_reaches = (form.mesh.vertices * MIRROR @ directions).max(axis=0)
    return bool(np.abs(reaches - mirrored_reaches).max() < 2 * _SYMMETRIC * form.size)


def _well_inked(marks: Sequence[Mark]) -> dict[str, list[EdgeMark]]:
    """Return the marks of each edge that has ink along most of its length, by the edge's name."""
    by_edge: dict[str, list[EdgeMark]] = {}
    for mark in marks:
        if isinstance(mark, EdgeMark):
            by_edge.setdefault(mark.edge, []).append(mark)
    middles, half_bin = (np.arange(_BINS) + 0.5) / _BINS, 0.5 / _BINS
    inked = {}
    for edge, own in by_edge.items():
        has_ink = np.zeros(_BINS, dtype=bool)
        for mark in own:
            has_ink |= (middles > mark.along.min() - half_bin) & (middles < mark.along.max() + half_bin)
        if has_ink.mean() >= _WELL_INKED:
            inked[edge] = own
    return inked


def _for_twin(marks: Sequence[Mark]) -> list[Mark]:
    """Copy ink from each of a pair to the other: all that was added, and the sketch's to faces with half as much."""
    amounts: Counter[tuple[str, bool]] = Counter()
    for mark in marks:
        if isinstance(mark, FaceMark) and mark.origin == "sketch":
            amounts[mark.face, mark.twin] += len(mark.pressures)

    def twin_lacks(mark: FaceMark) -> bool:
        return 2 * amounts[mark.face, not mark.twin] <= amounts[mark.face, mark.twin]

    copies: list[Mark] = []
    for mark in marks:
        if mark.origin == "added":
            copies.append(replace(mark, twin=not mark.twin))
        elif isinstance(mark, EdgeMark) or (isinstance(mark, FaceMark) and twin_lacks(mark)):
            copies.append(_mirrored(mark))
    return copies


def _for_far_side(marks: Sequence[Mark], part: Part, camera: Camera) -> list[Mark]:
    """Mirror the sketch's strokes on a symmetric part to where the designer could not have drawn them."""
    sections = {mark.stroke for mark in marks if mark.origin == "borrowed"}  # they already go round the back
    drawn = [mark for mark in marks if isinstance(mark, FaceMark) and mark.origin == "sketch"]
    drawn = [mark for mark in drawn if mark.stroke not in sections]
    # For each stroke: how many points it has, and how many of their mirror images are out of sight.
    stroke_count = 1 + max((mark.stroke or 0 for mark in drawn), default=0)
    totals, unseen = np.zeros(stroke_count), np.zeros(stroke_count)
    for name in dict.fromkeys(mark.face for mark in drawn):
        own, face = [mark for mark in drawn if mark.face == name], part.face(name)
        u, v = np.concatenate([mark.coordinates for mark in own]).T
        strokes = np.repeat([mark.stroke or 0 for mark in own], [len(mark.pressures) for mark in own])
        facing = np.vecdot(face.normal(u, v) * MIRROR, camera.sight(face.at(u, v) * MIRROR))
        if part.operation == "subtract":
            facing = -facing
        unseen += np.bincount(strokes, facing < _SEEN, stroke_count)
        totals += np.bincount(strokes, minlength=stroke_count)
    return [_mirrored(mark) for mark in drawn if unseen[mark.stroke or 0] > _UNSEEN * totals[mark.stroke or 0]]


def _mirrored(mark: EdgeMark | FaceMark) -> Mark:
    return replace(mark, origin="borrowed", shifts=None, twin=not mark.twin)
