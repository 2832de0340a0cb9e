"""The commands of the draft."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtGui import QKeySequence

from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from core2d.draft import operations
from core2d.draft.cleaning import clean
from core2d.draft.draft import Draft
from core2d.draft.node_picking import bounds
from core2d.shapes import affine

_Key = QKeySequence.StandardKey
_COPY_STEP = 24.0  # pixels


def draft_commands(desk: Desk) -> dict[str, Command]:
    """By name."""

    def drafting() -> bool:
        return desk.choices.mode is Mode.DRAFT and bool(desk.document.draft.nodes)

    def chosen() -> list[int]:
        return [key for key in desk.selection if key in desk.document.draft.nodes] if drafting() else []

    def change(label: str, operation: Callable[[Draft, list[int]], Draft]) -> None:
        """Of the selection or, without one, of what was drawn last."""
        draft = desk.document.draft
        desk.edits.change_draft(label, operation(draft, chosen() or operations.latest(draft)))

    def about_middle(label: str, linear: list[list[int]]) -> None:
        change(
            label,
            lambda draft, keys: operations.transform(
                draft, keys, affine.about(bounds(draft, keys).mean(axis=0), np.array(linear, dtype=float))
            ),
        )

    def copy(label: str, mirror: bool) -> None:
        draft, keys = desk.document.draft, chosen()
        beside = affine.about(bounds(draft, keys)[1], np.diag([-1.0, 1.0]))
        draft, copies = operations.duplicate(
            draft, keys, beside if mirror else affine.shift(np.full(2, _COPY_STEP / desk.navigator.frame.zoom))
        )
        desk.edits.change_draft(label, draft)
        desk.select(copies)

    def select_all() -> None:
        desk.choose(tool="select")
        desk.select(list(desk.document.draft.nodes))

    def from_sketch() -> None:
        document, manner = desk.document, desk.manner

        def show(draft: Draft) -> None:
            if desk.document.draft is document.draft:
                desk.edits.change_draft("Clean the Sketch", draft)
                desk.modes.enter(Mode.DRAFT)
                desk.fit()

        desk.session.builder.start("Cleaning", lambda: clean(document.sketch, manner, document.draft), show)

    return {
        "other_reading": Command(
            "&Other Shape",
            lambda: change("Other Shape", partial(operations.other_reading, manner=desk.manner)),
            "The next likeliest class for the selection, or for the last stroke.",
            ["N"],
            enabled=drafting,
        ),
        "select_all": Command("Select &All", select_all, "", [_Key.SelectAll], enabled=drafting),
        "duplicate": Command("D&uplicate", partial(copy, "Duplicate", False), "", ["Ctrl+D"], enabled=chosen),
        "mirror_copy": Command(
            "Mirror Cop&y",
            partial(copy, "Mirror Copy", True),
            "A mirrored copy, on its right.",
            ["Ctrl+M"],
            enabled=chosen,
        ),
        "flip_across": Command("Flip ↔", partial(about_middle, "Flip", [[-1, 0], [0, 1]]), enabled=chosen),
        "flip_down": Command("Flip ↕", partial(about_middle, "Flip", [[1, 0], [0, -1]]), enabled=chosen),
        "rotate": Command("Rota&te 90°", partial(about_middle, "Rotate", [[0, -1], [1, 0]]), enabled=chosen),
        "delete": Command("&Delete", lambda: change("Delete", Draft.without), enabled=chosen),
        "from_sketch": Command(
            "Clean the S&ketch into the Draft",
            from_sketch,
            "For a flat drawing that was opened or drawn as a sketch.",
            enabled=lambda: desk.document.sketch.strokes,
        ),
    }
