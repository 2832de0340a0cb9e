"""The ways in which tools and commands change the document. Each is one step of undo, or says why it cannot be made."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from app.document import layering
from app.document.arranged_ink import with_arrangement
from app.document.document import Document
from app.document.draft_changes import with_draft
from app.document.modelling import with_model
from app.editor import notices
from app.editor.choices import Mode
from core2d.draft.draft import Draft
from recon3d.editing.arranging import Arranged
from recon3d.solids.model import Model

if TYPE_CHECKING:
    from app.editor.desk import Desk

Remodelled = Model | Arranged
"""What an edit of the solid gives."""


class _Drag(NamedTuple):
    """A drag in the draft that the parts have not followed yet."""

    label: str
    gesture: object
    before: Draft


class Edits:
    """Commits changes to the session of a desk. Changes with the same `gesture` share one step of undo."""

    def __init__(self, desk: "Desk") -> None:
        self._desk, self._session = desk, desk.session
        self._drag: _Drag | None = None

    def may_draw(self) -> bool:
        """Tell whether the chosen layer takes strokes, and say why if it does not."""
        sketch = self._session.document.sketch
        with self._desk.telling_refusals():
            layering.check_open(sketch.stack[self._desk.layer_place], sketch)
            return True
        return False

    def change(self, label: str, change: Callable[[Document], Document]) -> None:
        """Change the document in any way that needs no new reading."""
        with self._desk.telling_refusals():
            self._session.commit(label, change(self._session.document))

    def correct(self, label: str, change: Callable[[Document], Document], *, keep: bool = False) -> None:
        """Have the sketch read again with a correction. With `keep`, the chosen strokes stay chosen."""
        with self._desk.telling_refusals():
            self._session.steer(label, change(self._session.document))
            if not keep:
                self._desk.chosen.clear()

    def remodel(self, label: str, change: Callable[[Model], Remodelled], gesture: object = None) -> None:
        """Change the solid, and say so if that pulls parts apart."""
        before = self._desk.model
        with self._desk.telling_refusals():
            changed = change(before)
            self._session.commit(label, self.remodelled(changed), gesture)
            self.tell_of_parting(before, changed)

    def remodelled(self, changed: Remodelled) -> Document:
        """Return the document with a changed model, and with its ink where that belongs."""
        if isinstance(changed, Model):
            return with_model(self._session.document, changed)
        return with_arrangement(self._session.document, changed)

    def tell_of_parting(self, before: Model, changed: Remodelled) -> None:
        """Say so if a change has pulled parts apart."""
        after, moved = (changed, None) if isinstance(changed, Model) else (changed.model, self._desk.picked)
        self._desk.tell(notices.of_parting(before, after, moved))

    def change_draft(self, label: str, draft: Draft, gesture: object = None) -> None:
        """Commit a draft. During a drag, the parts that are made from it wait for `catch_up`."""
        document = self._session.document
        is_drag = gesture is not None and draft.nodes.keys() == document.draft.nodes.keys()
        if not is_drag:
            self.commit_drafted(label, with_draft(document, draft), gesture)
        elif draft is not document.draft:
            self._drag = self._drag or _Drag(label, gesture, document.draft)
            self._session.commit(label, replace(document, draft=draft), gesture)

    def catch_up(self) -> None:
        """Let the parts follow a drag in the draft that has ended, within its step of undo."""
        drag, self._drag = self._drag, None
        if drag:
            document = self._session.document
            followed = with_draft(replace(document, draft=drag.before), document.draft)
            if followed.solid is not document.solid:
                self.commit_drafted(drag.label, followed, drag.gesture)

    def forget_drag(self) -> None:
        """Drop a drag that the parts have not followed, because another document is now in hand."""
        self._drag = None

    def commit_drafted(self, label: str, document: Document, gesture: object) -> None:
        """Commit what may be a change of the draft, and say what the parts that follow it could not keep."""
        before, after = self._session.document.solid, document.solid
        self._session.commit(label, document, gesture)
        if before and after and after is not before and self._desk.is_in(Mode.DRAFT):
            self._desk.tell(notices.of_lost_roundings(before.model, after.model))
            self._desk.tell(notices.of_stranded_parts(before.model, after.model))
