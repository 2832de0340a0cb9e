"""How the selected part is built on its outline, and how thick it is."""

from PySide6.QtWidgets import QHBoxLayout

from app.editor.panels.panel import Panel, show_number
from recon3d.editing.switching import BUILDS, set_thickness, thickness_of
from recon3d.solids.model import SIZE_RANGE

_PADDING = 16  # pixels beside a button's name


class BuildPanel(Panel):
    """Some rows within another panel. They apply to the selected part, or else to the first."""

    def fill(self) -> None:
        self.column.setContentsMargins(0, 0, 0, 0)
        row, buttons = QHBoxLayout(), [self.button(f"build_{build}") for build in BUILDS]
        row.setSpacing(2)
        for button in buttons:  # each has the share of the row that its name needs
            row.addWidget(button, button.fontMetrics().horizontalAdvance(button.text()) + _PADDING)
        self.column.addLayout(row)
        self.thickness = self.number("Thickness", SIZE_RANGE, self._set_thickness)
        self.thickness.setToolTip("Its size across the view that shows its outline.")
        self.takes_typing(buttons, self.thickness)

    def refresh(self) -> None:
        show_number(self.thickness, thickness_of(self.desk.model, self.desk.target.key))

    def _set_thickness(self, thickness: float) -> None:
        self.desk.edits.remodel("Set Thickness", lambda model: set_thickness(model, self.desk.target.key, thickness))
        self.refresh()
