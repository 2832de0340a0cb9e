"""Copies of marks for the sides that the sketch does not show, so that none of them looks bare or machine-made."""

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
from render.binding.handwriting import plain_pass
from render.binding.marks import EdgeMark, FaceMark, Mark, denser

_WELL_INKED = 0.7  # of an edge's length
_BINS = 20
_SEEN = 0.12  # a surface that is turned towards the eye by less than this is too foreshortened to draw on
_UNSEEN = 0.75  # the share of a stroke's mirror image that must be out of sight for it to be drawn there
_SYMMETRIC = 0.01  # of a form's size


@lru_cache(maxsize=32)  # the same marks then keep their places while other parts are edited
def with_borrowed(marks: tuple[Mark, ...], part: Part, camera: Camera, usual: Pen) -> list[Mark]:
    """What shows of one part's marks, after the copies that are made of them."""
    has_twin = part.paired or (any(isinstance(mark, FaceMark) for mark in marks) and is_symmetric(part.form))
    own = [mark for mark in marks if has_twin or not mark.twin]
    edged = isinstance(part.form, Hexahedron) and any(isinstance(mark, EdgeMark) for mark in own)
    every = [*(borrow(own, part.form, usual) if edged and isinstance(part.form, Hexahedron) else []), *own]
    if part.paired:
        every = [*_for_twin(every), *every]
    elif has_twin and not edged:
        every = [*_for_far_side(own, part, camera), *every]
    return [denser(mark) if part.roundings and isinstance(mark, EdgeMark) else mark for mark in every]


def borrow(marks: Sequence[Mark], box: Hexahedron, usual: Pen) -> list[Mark]:
    """From the marks of a traced box, those for its bare edges, and each side's details for the other side."""
    donors, plain = _well_inked(marks), plain_pass(usual)
    lengths = {edge.name: float(arc_lengths(edge.control)[-1]) for edge in box.edges}
    unaided = EdgeMark(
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
            lent = donors.get(mirror_name(name)) or donors.get(alike) or [unaided]
            # Turned end for end, a copy is not recognised beside its original.
            copies += [replace(mark, origin="borrowed", shifts=None, edge=name, along=1 - mark.along) for mark in lent]
    for mark in marks:
        if isinstance(mark, FaceMark) and mark.origin == "sketch" and mirror_name(mark.face) != mark.face:
            copies.append(replace(mark, origin="borrowed", shifts=None, face=mirror_name(mark.face)))
    return copies


@lru_cache(maxsize=64)
def is_symmetric(form: FormProtocol) -> bool:
    """Whether a form is its own mirror image in x = 0."""
    if abs(form.bounds[:, 0].sum()) > _SYMMETRIC * form.size:
        return False
    # Mirror images need not be vertices, so the forms are compared by how far they reach in many directions.
    ways = np.random.default_rng(0).normal(size=(3, 60))
    reaches = [(each @ ways).max(axis=0) for each in (form.mesh.vertices, form.mesh.vertices * MIRROR)]
    return bool(np.abs(np.subtract(*reaches)).max() < 2 * _SYMMETRIC * form.size)


def _well_inked(marks: Sequence[Mark]) -> dict[str, list[EdgeMark]]:
    """The edges with ink along most of their length, and their marks."""
    by_edge: dict[str, list[EdgeMark]] = {}
    for mark in marks:
        if isinstance(mark, EdgeMark):
            by_edge.setdefault(mark.edge, []).append(mark)
    stations = (np.arange(_BINS)[:, None] + 0.5) / _BINS
    inked = {}
    for edge, own in by_edge.items():
        low, high = np.array([(mark.along.min(), mark.along.max()) for mark in own]).T
        if ((stations > low - 0.5 / _BINS) & (stations < high + 0.5 / _BINS)).any(axis=1).mean() >= _WELL_INKED:
            inked[edge] = own
    return inked


def _for_twin(marks: Sequence[Mark]) -> list[Mark]:
    """For each of a pair, the ink of the other: all that was added, and the sketch's on faces that have far less."""
    amounts: dict[tuple[str, bool], int] = {}
    for mark in marks:
        if isinstance(mark, FaceMark) and mark.origin == "sketch":
            amounts[mark.face, mark.twin] = amounts.get((mark.face, mark.twin), 0) + len(mark.pressures)
    copies: list[Mark] = []
    for mark in marks:
        if mark.origin == "added":
            copies.append(replace(mark, twin=not mark.twin))
        elif isinstance(mark, EdgeMark) or (
            isinstance(mark, FaceMark)
            and 2 * amounts.get((mark.face, not mark.twin), 0) <= amounts.get((mark.face, mark.twin), 0)
        ):
            copies.append(_mirrored(mark))
    return copies


def _for_far_side(marks: Sequence[Mark], part: Part, camera: Camera) -> list[Mark]:
    """The mirror images of the sketch's strokes on a symmetric part, where the designer could not have drawn them."""
    carried_on = {mark.stroke for mark in marks if mark.origin == "borrowed"}
    drawn = [mark for mark in marks if isinstance(mark, FaceMark) and mark.origin == "sketch"]
    drawn = [mark for mark in drawn if mark.stroke not in carried_on]
    unseen, totals = np.zeros((2, 1 + max((mark.stroke or 0 for mark in drawn), default=0)))
    for name in dict.fromkeys(mark.face for mark in drawn):
        own, face = [mark for mark in drawn if mark.face == name], part.face(name)
        u, v = np.concatenate([mark.coordinates for mark in own]).T
        strokes = np.repeat([mark.stroke or 0 for mark in own], [len(mark.pressures) for mark in own])
        facing = np.vecdot(face.normal(u, v) * MIRROR, camera.sight(face.at(u, v) * MIRROR))
        unseen += np.bincount(strokes, (-facing if part.operation == "subtract" else facing) < _SEEN, len(unseen))
        totals += np.bincount(strokes, minlength=len(totals))
    return [_mirrored(mark) for mark in drawn if unseen[mark.stroke or 0] > _UNSEEN * totals[mark.stroke or 0]]


def _mirrored(mark: EdgeMark | FaceMark) -> Mark:
    return replace(mark, origin="borrowed", shifts=None, twin=not mark.twin)
