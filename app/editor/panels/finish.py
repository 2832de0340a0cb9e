"""The colour and the material of the selected part, or else of the first."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QComboBox, QToolButton

from app.editor.chrome.icons import icon, swatch
from app.editor.chrome.widgets import having
from app.editor.panels.panel import Panel
from core2d.export.text import hex_colour
from core2d.strokes.stroke import Colour
from recon3d.editing.parts import change_part
from recon3d.export.bodies import BARE
from recon3d.solids.materials import FINISHES
from recon3d.solids.model import Model
from recon3d.solids.part import Part


def shown_colour(model: Model, part: Part) -> Colour:
    """Return a part's colour, or else the neutral one of its material."""
    material = model.materials[part.key]
    return model.colours[part.key] or (FINISHES[material].colour if material else BARE)


class FinishPanel(Panel):
    """One row."""

    def fill(self) -> None:
        self.column.setContentsMargins(0, 0, 0, 0)
        self.colour = having(QToolButton(), toolTip="Colour", accessibleName="Colour")
        self.neutral = having(QToolButton(), toolTip="No colour", accessibleName="No colour")
        self.neutral.setIcon(icon("unmark", "#8b95a3"))
        self.material = having(QComboBox(), accessibleName="Material", toolTip="Material")
        self.material.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.material.addItem("As the style", None)
        for name in FINISHES:
            self.material.addItem(name.title(), name)
        for button in (self.colour, self.neutral):
            button.setProperty("framed", True)
        self.colour.clicked.connect(self._choose_colour)
        self.neutral.clicked.connect(lambda: self._change("Colour Part", colour=None, marker_colour=None))
        self.material.activated.connect(self._choose_material)
        self.row(self.material, self.colour, self.neutral)

    def refresh(self) -> None:
        model, part = self.desk.model, self.desk.target
        self.colour.setIcon(swatch(hex_colour(shown_colour(model, part))))
        self.neutral.setEnabled(bool(part.colour or part.marker_colour))
        self.material.setCurrentIndex(max(self.material.findData(model.materials[part.key]), 0))
        self.material.setEnabled(part.operation != "subtract")

    def _change(self, label: str, **changes: object) -> None:
        key = self.desk.target.key
        self.desk.edits.remodel(label, lambda model: change_part(model, key, **changes))

    def _choose_material(self) -> None:
        if self.material.currentData() != self.desk.target.material:
            self._change("Set Material", material=self.material.currentData())

    def _choose_colour(self) -> None:
        part = self.desk.target
        chosen = QColorDialog.getColor(
            QColor.fromRgbF(*shown_colour(self.desk.model, part)), self, f"Colour of {part.name}"
        )
        if chosen.isValid():
            self.desk.colour_part(part.key, (chosen.redF(), chosen.greenF(), chosen.blueF()))
