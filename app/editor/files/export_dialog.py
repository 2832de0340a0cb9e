"""Choosing what to export."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QSpinBox, QWidget

from app.document.outputs import Shot
from app.editor.choices import Mode
from app.editor.chrome.widgets import having
from app.editor.desk import Desk
from app.formats import DRAFTS, MESHES, STILLS, TURNTABLES
from render.styles import STYLES, style_named

_USUAL_SIZES = {**dict.fromkeys(STILLS, (1920, 1440)), **dict.fromkeys(TURNTABLES, (640, 560))}
_AXES = {".obj": "Millimetres, y up.", ".glb": "Metres, y up."}


class ExportDialog(QDialog):
    """The format and, for a picture, its look. The file is chosen next."""

    def __init__(self, parent: QWidget, desk: Desk, suffix: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._desk = desk
        self.format, self.look = QComboBox(), QComboBox()
        for each, text in (DRAFTS if desk.choices.mode is Mode.DRAFT else MESHES | STILLS | TURNTABLES).items():
            self.format.addItem(text, each)
        self.format.setCurrentIndex(max(self.format.findData(suffix), 0))
        self.look.addItems([name.title() for name in STYLES])
        self.look.setCurrentText(desk.choices.style.title())
        self.sides = [QSpinBox(minimum=16, maximum=7000, suffix=" px") for _ in range(2)]
        self._remark = having(QLabel(wordWrap=True), objectName="remark")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._form = QFormLayout(self)
        for label, field in zip(
            ("&Format", "&Style", "&Width", "&Height"), (self.format, self.look, *self.sides), strict=True
        ):
            self._form.addRow(label, field)
        self._form.addRow(self._remark)
        self._form.addRow(buttons)
        self.setMinimumWidth(380)
        self.format.currentIndexChanged.connect(self._refresh)
        self._refresh()

    @property
    def suffix(self) -> str:
        """Of the chosen format."""
        return str(self.format.currentData())

    @property
    def shot(self) -> Shot:
        """From the viewport's present view."""
        size = self.sides[0].value(), self.sides[1].value()
        return Shot(
            self._desk.navigator.pose, size, style_named(self.look.currentText().lower(), self._desk.choices.ink)
        )

    def _refresh(self) -> None:
        size = _USUAL_SIZES.get(self.suffix)
        for field in (self.look, *self.sides):
            self._form.setRowVisible(field, size is not None)
        for box, side in zip(self.sides, size or (), strict=False):
            box.setValue(side)
        solid, text = self._desk.document.solid, "True lines, arcs and splines, in millimetres."
        if solid and self._desk.choices.mode is not Mode.DRAFT:
            sides = " \N{MULTIPLICATION SIGN} ".join(f"{side:.4g}" for side in solid.model.size)
            text = f"A closed solid of {sides} mm. {_AXES.get(self.suffix, 'Millimetres, z up.')}"
        self._remark.setText("From the view in the window." if size else text)
        self.adjustSize()
