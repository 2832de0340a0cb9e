"""Merged parts. They become one form if one has the lines of each, and are otherwise joined as they are.

No single form is both a barrel and its handle. The best would be the barrel alone, and the handle would be lost.
A knob that is drawn within the outline of its box would be lost too, though the box covers all of its ink.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core2d.errors import InkformError
from recon3d.correcting.claims import box_on_paper, dashes_of
from recon3d.correcting.corrections import StatedPart
from recon3d.editing.seats import seat_of
from recon3d.editing.successors import box_overlap, paper_box
from recon3d.scoring.score import Scene
from recon3d.selection.observations import dash_owners
from recon3d.solids.model import Model

_MOST_LEFT_OUT = 0.2  # of a piece's firm ink
_MOST_FLATTENED = 0.5  # of the ink on a piece's lines. Some is always lost, since the seams between the pieces go.
_ON_A_LINE = 0.5  # a dash that a blank explains so well counts as on it, though it may lie just outside
_JOINED = "no single form fits the parts that you merged, so they keep their forms and are joined"
Reader = Callable[[tuple[StatedPart, ...]], Scene]
"""Gives the scene that has some statements as its first blanks, or raises `InkformError`."""


class Statements(NamedTuple):
    """What has been said of a sketch's parts, once each merge has been tried as a single form."""

    parts: tuple[StatedPart, ...]
    """Those that are each read as one form."""
    joined: tuple[StatedPart, ...]
    """The merged parts that no single form fits."""


def one_form_each(stated: Sequence[StatedPart], read: Reader) -> Statements:
    """Try each merged part as one form. If that fails, go back to what had been stated of its pieces."""
    parts: tuple[StatedPart, ...] = ()
    joined = []
    for part in stated:
        parts = _with_part(parts, part, read)
        if part not in parts:
            joined.append(part)
    return Statements(parts, tuple(joined))


def with_pieces_joined(model: Model, scene: Scene, joined: Sequence[StatedPart]) -> Model:
    """Join the parts of a scene's model that the pieces of each merged part show, and tell the designer why."""
    parts = {part.key: part for part in model.parts}
    for merged in joined:
        keys = {_key_of(piece, scene, model) for piece in merged.with_pieces if not piece.pieces}
        members = [part for part in model.parts if part.key in keys]
        for count, part in enumerate(members[1:], start=1):
            parts[part.key] = replace(part, operation="join", seat=seat_of(part, members[:count]))
    if tuple(parts.values()) == model.parts:
        return model
    return replace(model, parts=tuple(parts.values()), warnings=(_JOINED, *model.warnings))


def _key_of(piece: StatedPart, scene: Scene, model: Model) -> int | None:
    """Return the key of the part that explains most of a piece's ink, or None if no part explains any."""
    owners = dash_owners(scene)[0][dashes_of(piece, scene.sheet.dashes)]
    counts = [np.count_nonzero(owners == index) for index in range(len(scene.blanks))]
    if not any(counts):
        return None
    box = box_on_paper(scene, scene.blanks[int(np.argmax(counts))])
    solids = (part for part in model.parts if part.operation != "subtract")
    return max(solids, key=lambda part: box_overlap(paper_box(part, model), box)).key


def _with_part(earlier: tuple[StatedPart, ...], part: StatedPart, read: Reader) -> tuple[StatedPart, ...]:
    """Add a statement to some others, whole or in pieces. A form that the designer has chosen for it is kept."""
    if part.make or not part.pieces:
        return (*earlier, part)
    in_pieces = earlier
    for piece in part.pieces:
        if not piece.as_read:
            in_pieces = _with_part(in_pieces, piece, read)
    return (*earlier, part) if _is_one_form(earlier, part, in_pieces, read) else in_pieces


def _is_one_form(
    earlier: tuple[StatedPart, ...], part: StatedPart, in_pieces: tuple[StatedPart, ...], read: Reader
) -> bool:
    """Tell whether the best single form for a merged part takes in most of every piece's ink, and keeps its lines.

    A piece's lines are the ink that is explained when the part is read `in_pieces`, so details and shading are none.
    """
    try:
        scene = read((*earlier, part))
    except InkformError:
        return False
    alone, dashes = scene.with_blanks(scene.blanks[len(earlier)]), scene.sheet.dashes
    off_its_lines = alone.explained < _ON_A_LINE
    inks = np.array([dashes_of(piece, dashes) for piece in part.with_pieces]) * dashes.prizes.visible * dashes.firmness
    if (inks @ (off_its_lines & ~alone.covered) > _MOST_LEFT_OUT * inks.sum(axis=1)).any():
        return False
    try:
        lines = inks * (read(in_pieces).explained >= _ON_A_LINE)
    except InkformError:  # the pieces make no parts of their own, so none can be lost
        return True
    return bool((lines @ off_its_lines <= _MOST_FLATTENED * lines.sum(axis=1)).all())
