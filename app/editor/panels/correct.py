"""Beside the reading of the sketch."""

from dataclasses import replace
from math import isfinite
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLabel

from app.document import solids
from app.editor.chrome.widgets import having
from app.editor.panels.panel import Panel
from recon3d.solids.model import UNSURE

_LENSES: dict[str, float | Literal["parallel"] | None] = {
    "As drawn": None,
    **{f"{length} mm": float(length) for length in (28, 35, 50, 70, 100, 135, 200, 400)},
    "Parallel": "parallel",
}
_GOOD = 0.75


class CorrectPanel(Panel):
    """The ways of stepping in."""

    def fill(self) -> None:
        self.heading("Reading")
        self._reading = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.row(
            self.button("previous_reading", text=False),
            self._reading,
            self.button("next_reading", text=False),
            stretched=1,
        )
        self._verdict = self.remark()
        self.buttons(["swap_front", "place_corners", "find_again"])
        self.heading("Lens")
        self.lens = having(QComboBox(), accessibleName="Lens", toolTip="A longer lens has weaker perspective.")
        self.lens.addItems(list(_LENSES))
        self.lens.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.lens.textActivated.connect(self._set_lens)
        self.row(self.lens)
        self._view = self.remark()
        self.heading("Say what strokes are")
        self.buttons(["tool_mark_edge", "tool_mark_detail", "tool_mark_construction"])
        self._doubts = self.remark()

    def refresh(self) -> None:
        solid, lens = self.desk.document.solid, self.desk.document.steering.lens
        self.lens.setCurrentText(next((name for name, value in _LENSES.items() if value == lens), "As drawn"))
        placed = self.desk.document.steering.corners is not None
        counted = f"{solid.reading + 1} of {solid.readings}" if solid and solid.readings else "The likeliest"
        self._reading.setText("Your corners" if placed else counted if solid else "None found")
        for label in (self._verdict, self._view, self._doubts):
            label.clear()
        if solid:
            model = solid.model
            verdict = (
                "A good fit" if model.confidence >= _GOOD else "A fair fit" if model.confidence >= UNSURE else "A guess"
            )
            self._verdict.setText(f"{verdict} ({model.confidence:.0%}).")
            self._doubts.setText("".join(f"\n{text[:1].upper()}{text[1:]}.\n" for text in model.warnings))
            about = f", about {model.lens:.0f} mm" if isfinite(model.lens) and lens is None else ""
            self._view.setText(f"{model.view.capitalize()} view{about}.")

    def _set_lens(self, name: str) -> None:
        document = self.desk.document
        if _LENSES[name] != document.steering.lens:
            self.desk.session.steer("Set Lens", solids.steer(document, replace(document.steering, lens=_LENSES[name])))
