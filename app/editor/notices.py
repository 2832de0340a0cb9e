"""What the designer is told about a solid: what is only guessed, and what an edit or a new reading could not keep.

Each function compares or inspects models, and returns the notices to show, which are usually none.
"""

from collections.abc import Sequence
from typing import NamedTuple

from app.document.solids import SIDES
from core2d.errors import InkformError
from recon3d.editing.dimensions import THICKNESS
from recon3d.editing.drawn_view import is_from_one_view, is_read, sight_axis
from recon3d.editing.figure_links import stranded
from recon3d.editing.hollowing import hollow_warnings
from recon3d.editing.joints import parted
from recon3d.editing.rereading import lost_work
from recon3d.editing.seam_rounding import seam_warnings
from recon3d.solids.model import LONE_VIEW, UNSURE, Model

_MOST_PAIRS = 2  # of parts that have come apart, which one message names
_MOST_DOUBTS = 2  # that one message names; they are the last of a reading's warnings


class Notice(NamedTuple):
    """Something that the designer should read."""

    text: str
    command: str = ""
    """The name of a command that helps, which is offered as a button."""


SEPARATED = Notice("The sheet showed several products, so each is now a design of its own.", "one_product")


def of_guess(model: Model) -> list[Notice]:
    """Say what about a solid that was read from the sketch is only guessed, with the command that settles it."""
    if not is_read(model):
        return []
    # One flat view never gives more confidence than `LONE_VIEW`, however well the solid fits its lines.
    if model.confidence < (LONE_VIEW if is_from_one_view(model) else UNSURE):
        doubts = [each for each in model.warnings if each not in lost_work(model)][-_MOST_DOUBTS:]
        reason = f": {'; '.join(doubts)}" if doubts else ""
        return [Notice(f"This solid is a guess{reason}.", "mode_correct")]
    if is_from_one_view(model) and not any(THICKNESS in part.typed for part in model.parts):
        side = SIDES[sight_axis(model)]
        return [Notice(f"One view does not show the {side}, so that is a guess.", "tool_thickness")]
    return []


def of_lost_work(model: Model) -> list[Notice]:
    """Name the designer's work that has no place on a new reading."""
    return _of_faults(lost_work(model), "undo to get it back")


def of_parting(before: Model, after: Model, moved: int | None) -> list[Notice]:
    """Name the parts that a change has pulled apart. `moved` is the key of the part that was dragged, if any."""
    pairs = parted(before, after, moved)
    if not pairs:
        return []
    cause = "; ".join(pairs[:_MOST_PAIRS]) + (", among others" if len(pairs) > _MOST_PAIRS else "")
    return _of_faults([cause], "move or reshape the parts, or undo")


def of_lost_roundings(before: Model, after: Model) -> list[Notice]:
    """Name each part that has been given other edges, and so lacks roundings that it had."""
    counts = {part.key: len(part.roundings) for part in before.parts}
    return [
        Notice(f"Some edges that were rounded on “{part.name}” are gone. Undo to get them back.")
        for part in after.parts
        if len(part.roundings) < counts.get(part.key, 0)
    ]


def of_stranded_parts(before: Model, after: Model) -> list[Notice]:
    """Name the parts that can no longer follow their figures after a change of the draft."""
    unchanged = {part.figure for part in before.parts}
    faults = stranded([part for part in after.parts if part.figure not in unchanged])
    return _of_faults(faults, "mend the figure, or undo")


class Lapses:
    """Remembers which rounded seams and hollows have no room, so that each is told of only once."""

    def __init__(self) -> None:
        self._known: list[str] = []

    def of_new(self, model: Model | None) -> list[Notice]:
        """Name the lapses that a model has and the last one did not."""
        known = self._known
        self._known = [*seam_warnings(model), *hollow_warnings(model)] if model else []
        return _of_faults([lapse for lapse in self._known if lapse not in known], "give a smaller one, or undo")


def _of_faults(faults: Sequence[str], remedy: str) -> list[Notice]:
    return [Notice(InkformError("; ".join(faults), remedy).as_sentences())] if faults else []
