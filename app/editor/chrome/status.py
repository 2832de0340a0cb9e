"""The status line: what to do next, and the progress of slow work."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QStatusBar, QToolButton, QWidget

from app.document.solids import SIDES
from app.editor.choices import NIBS, Mode
from app.editor.chrome.widgets import having
from app.editor.desk import Desk
from app.editor.worker import Worker
from recon3d.editing.drawn_view import is_from_one_view, is_read, sight_axis
from recon3d.solids.model import UNSURE, Shows

_FIRST_STEPS: dict[Shows | None, str] = {
    None: "Draw a product as seen from a little above, or open an example from the File menu.",
    "views": "Draw the side view first. Lines will lead from it to the front and the top.",
    "side": "Draw a product as seen squarely from its side.",
    "front": "Draw a product as seen squarely from its front.",
    "top": "Draw a product as seen from straight above.",
}


def pending_choice(desk: Desk) -> str | None:
    """Say how to choose among the candidates that are on offer, if there are any."""
    if desk.previews_part and desk.new_part.candidates:
        other = ", or Tab for another form" if len(desk.new_part.candidates) > 1 else ""
        return f"Press Enter to keep this part{other}. Draw on to improve it, or press Esc to start again."
    return desk.offer.advice if desk.offer else None


def advice(desk: Desk) -> str:
    """The next step in a mode, for a tool that has no advice of its own."""
    document, choices = desk.document, desk.choices
    if choices.mode is Mode.DRAFT:
        if not document.draft.nodes:
            return (
                "Draw a side view, a panel or a logo. Quick strokes come out simple, and slow ones keep their detail."
            )
        return "Draw over a line to change it, pause on it to split it, or sweep through a corner to round it."
    if choices.tool == "eraser":
        return "Rub over a stroke to take it away."
    if choices.mode is Mode.SOLID and document.solid:
        if document.outdated:
            return "The sketch has changed since this solid was made. Press Space twice to make it again."
        if choices.tool in NIBS:
            return "Draw on the solid, or beside it for a note in this view. Drag with the right button to turn it."
        if not is_read(document.solid.model):
            return "Drag to turn the solid. Edit its figures in Draft, and it follows."
        if is_from_one_view(document.solid.model):
            side = SIDES[sight_axis(document.solid.model)]
            return f"Drag to turn the solid. Its {side} is assumed: type a thickness, or drag one with Thickness (Z)."
        if document.solid.model.confidence < UNSURE:
            return "This solid is a guess. Drag to turn it; if it is wrong, choose Correct."
        return "Drag to turn the solid, or choose a pen to draw on it. If it is not what you meant, choose Correct."
    if document.solid:
        return f"Press Space to {'make the solid again' if document.outdated else 'go back to the solid'}."
    if document.solid_underlay and not document.sketch.strokes:
        return "Draw the next idea over this one. Until you begin, the right button or the keys 1 to 6 turn it."
    if not document.sketch.strokes:
        return _FIRST_STEPS.get(document.steering.shows, _FIRST_STEPS[None])
    if document.steering.shows == "views":
        return "Follow the projection lines into the other views. With two or three drawn, press Space."
    return "When its whole outline is there, press Space to make it solid."


class Status(QStatusBar):
    """Shows the first of some workers that is busy."""

    def __init__(self, parent: QWidget, workers: Sequence[Worker]) -> None:
        super().__init__(parent)
        self._workers = workers
        self.advice = QLabel(textFormat=Qt.TextFormat.PlainText, margin=3)
        self.advice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar, self.cancel_button = QProgressBar(), having(QToolButton(), text="Cancel")
        self.bar.setFixedSize(220, self.advice.sizeHint().height() - 2)
        self.cancel_button.setFixedHeight(self.advice.sizeHint().height())
        self.cancel_button.setStyleSheet("padding: 0 6px")
        self.cancel_button.setToolTip("Cancel (Esc)")
        self.cancel_button.clicked.connect(self.cancel)
        self.addWidget(self.advice, 1)
        self.setSizeGripEnabled(False)
        for widget in (self.bar, self.cancel_button):
            self.addPermanentWidget(widget)
        for worker in workers:
            worker.progressed.connect(self._refresh)
        self._refresh()

    def cancel(self) -> None:
        """Whatever is in progress."""
        for worker in self._workers:
            worker.cancel()

    def _refresh(self) -> None:
        progress = next(filter(None, (worker.progress for worker in self._workers)), None)
        for widget in (self.bar, self.cancel_button):
            widget.setVisible(progress is not None)
        if progress:
            self.bar.setFormat(f"{progress[0]}…")
            self.bar.setValue(round(100 * progress[1]))
