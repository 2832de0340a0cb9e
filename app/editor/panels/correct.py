"""Beside the reading of the sketch."""

from dataclasses import replace
from math import isfinite
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLabel

from app.document import correcting, solids
from app.document.document import Document
from app.editor.chrome.widgets import having
from app.editor.panels.form_panel import FormsPanel
from app.editor.panels.panel import Panel
from recon3d.editing.drawn_view import is_flat, is_read, view_name
from recon3d.solids.model import UNSURE, Shows

_LENSES: dict[str, float | Literal["parallel"] | None] = {
    "As drawn": None,
    **{f"{length} mm": float(length) for length in (28, 35, 50, 70, 100, 135, 200, 400)},
    "Parallel": "parallel",
}
_SHOWN: dict[str, Shows | None] = {
    "Whatever is found": None,
    "A perspective": "perspective",
    "Two or three views": "views",
    "A side view": "side",
    "A front view": "front",
    "A top view": "top",
}
_GOOD = 0.75


class CorrectPanel(Panel):
    """The ways of stepping in."""

    def fill(self) -> None:
        self.chosen = FormsPanel(self.desk, self.commands)
        self.column.addWidget(self.chosen)
        self.heading("The sheet shows")
        self.shows = having(QComboBox(), accessibleName="The sheet shows")
        self.shows.addItems(list(_SHOWN))
        self.shows.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.shows.textActivated.connect(self._set_shows)
        self.row(self.shows)
        self._view = self.remark()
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
        with self.group() as self._perspective:
            self.heading("Lens")
            self.lens = having(QComboBox(), accessibleName="Lens", toolTip="A longer lens has weaker perspective.")
            self.lens.addItems(list(_LENSES))
            self.lens.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.lens.textActivated.connect(self._set_lens)
            self.row(self.lens)
        self._legend = self.remark()
        self._doubts = self.remark()

    def refresh(self) -> None:
        self.chosen.setVisible(self.desk.chosen.ink is not None)
        self.chosen.refresh()
        solid, steering = self.desk.document.solid, self.desk.document.steering
        solid, lens = solid if solid and is_read(solid.model) else None, steering.lens
        self.shows.setCurrentText(next(name for name, value in _SHOWN.items() if value == steering.shows))
        found_flat = steering.shows is None and solid is not None and is_flat(solid.model)
        self._perspective.setVisible(not (found_flat or solids.is_flat_sheet(steering)))
        self.lens.setCurrentText(next((name for name, value in _LENSES.items() if value == lens), "As drawn"))
        placed = "Your corners" if steering.corners is not None else "As corrected" * solids.is_settled(steering)
        counted = f"{solid.reading + 1} of {solid.readings}" if solid and solid.readings else "The likeliest"
        self._reading.setText(placed or (counted if solid else "None found"))
        for label in (self._verdict, self._view, self._legend, self._doubts):
            label.clear()
        if solid:
            model = solid.model
            verdict = (
                "A good fit" if model.confidence >= _GOOD else "A fair fit" if model.confidence >= UNSURE else "A guess"
            )
            self._verdict.setText(f"{verdict} ({model.confidence:.0%}).")
            pink = " Pink strokes belong to no part, which is right for details and shading."
            unexplained = correcting.unexplained(self.desk.document)
            self._legend.setText(f"\nEach part and its strokes share a tint.{pink if unexplained else ''}")
            self._doubts.setText("".join(f"\n{text[:1].upper()}{text[1:]}.\n" for text in model.warnings))
            about = f", about {model.lens:.0f} mm" if isfinite(model.lens) and lens is None else ""
            self._view.setText(f"{view_name(model).capitalize()}{about}.")

    def _set_shows(self, name: str) -> None:
        if _SHOWN[name] != self.desk.document.steering.shows:
            self._steer("Say What the Sheet Shows", solids.set_shows(self.desk.document, _SHOWN[name]))

    def _set_lens(self, name: str) -> None:
        document = self.desk.document
        if _LENSES[name] != document.steering.lens:
            self._steer("Set Lens", solids.set_lens(document, _LENSES[name]))

    def _steer(self, label: str, document: Document) -> None:
        """Commit a choice, and read the sketch again unless the sheet is still blank."""
        if document.sketch.strokes or document.steering.corners is not None:
            self.desk.session.steer(label, document)
        else:
            self.desk.session.commit(label, replace(document, outdated=self.desk.document.outdated))
