"""Undo, redo, and bringing a stroke back as it was drawn."""

from PySide6.QtGui import QKeySequence

from app.document import ink
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from core2d.draft.operations import as_drawn, latest

_Key = QKeySequence.StandardKey


def edit_commands(desk: Desk) -> dict[str, Command]:
    """By name."""
    session = desk.session

    def freehand() -> None:
        draft = desk.document.draft
        if desk.choices.mode is Mode.DRAFT:
            desk.edits.change_draft(
                "Back to Freehand",
                as_drawn(draft, [key for key in desk.selection if key in draft.nodes] or latest(draft)),
            )
        else:
            session.commit("Back to Freehand", ink.unsnap(desk.document, desk.lassoed.indices))

    def was_changed() -> bool:
        if desk.choices.mode is Mode.SKETCH:
            return any(each.freehand is not None for each in reversed(desk.document.sketch.strokes))
        return desk.choices.mode is Mode.DRAFT and bool(desk.document.draft.nodes)

    return {
        "undo": Command("&Undo", session.undo, "", [_Key.Undo], "undo", lambda: session.history.undo_label),
        "redo": Command(
            "&Redo", session.redo, "", [_Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y"], "redo", lambda: session.history.redo_label
        ),
        "freehand": Command(
            "Back to &Freehand",
            freehand,
            "The selection or the latest stroke, as it was drawn.",
            ["R"],
            enabled=was_changed,
        ),
    }
