"""Choosing what to export."""

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from app.document.outputs import Options
from app.editor.choices import Mode
from app.editor.chrome.widgets import having
from app.editor.desk import Desk
from app.formats import DRAFTS, MESHES, PAGES, SOLIDS, STILLS, TURNTABLES, VECTORS, WITH_PARTS
from render.orbit import Pose
from render.styles import STYLES

_BOARD = "PDF board for review"
_USUAL_SIZES = {**dict.fromkeys(STILLS, (1920, 1440)), **dict.fromkeys(TURNTABLES, (640, 560))}
_REMARKS = {
    **dict.fromkeys(MESHES, "A closed solid. Millimetres, z up."),
    ".obj": "A closed solid. Millimetres, y up.",
    ".glb": "Named parts in their colours and materials. Metres, y up.",
    ".step": "A solid with exact faces. Millimetres, z up.",
    ".html": "One file that opens in any browser, without a network.",
    **dict.fromkeys(VECTORS, "Your strokes as lines, without those that are hidden."),
}


class ExportDialog(QDialog):
    """The format and its options. The file is chosen next."""

    def __init__(self, parent: QWidget, desk: Desk, suffix: str, *, several: bool = False, designs: int = 1) -> None:
        """For the document in the window, of which so many `designs` are chosen, or for `several` files."""
        super().__init__(parent)
        self.setWindowTitle("Build Several" if several else "Export")
        self._desk, self._several = desk, several
        self._flat = desk.choices.mode is Mode.DRAFT and not several
        self.format, self.look = QComboBox(), QComboBox()
        for each, text in (DRAFTS if self._flat else SOLIDS | PAGES | STILLS | VECTORS | TURNTABLES).items():
            if self.format.findText(text) < 0:
                self.format.addItem(text, each)
        if not self._flat:
            self.format.insertItem(self.format.findData(".html") + 1, _BOARD, ".pdf")
        self.format.setCurrentIndex(max(self.format.findData(suffix), 0))
        self.look.addItems([name.title() for name in STYLES])
        self.look.setCurrentText(desk.document.look.style.title())
        self.sides = [QSpinBox(minimum=16, maximum=7000, suffix=" px") for _ in range(2)]
        self.tolerance = having(QDoubleSpinBox(decimals=3, singleStep=0.01, suffix=" mm"), specialValueText="Usual")
        self.tolerance.setToolTip("How far the triangles may stray from the true surface")
        self.parts, self.ink = (
            QCheckBox("Named &parts, not one solid"),
            having(QCheckBox("With the &ink"), checked=several or bool(desk.style.ink)),
        )
        self.sheet = QCheckBox("A sheet of four &views, with sizes")
        self.title = QLineEdit(placeholderText="The file's name")
        self.all_designs = having(QCheckBox(f"{designs} &designs, side by side"), checked=True)
        self._designs = designs
        self._remark = having(QLabel(wordWrap=True), objectName="remark")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(
            "Choose Folder…" if several else "Export…", QDialogButtonBox.ButtonRole.AcceptRole
        ).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._form = QFormLayout(self)
        labels = ("&Format", "&Style", "&Width", "&Height", "&Tolerance", "", "", "", "T&itle", "")
        fields: tuple[QWidget, ...] = (
            self.format,
            self.look,
            *self.sides,
            self.tolerance,
            self.parts,
            self.ink,
            self.sheet,
        )
        fields += (self.title, self.all_designs)
        for label, field in zip(labels, fields, strict=True):
            self._form.addRow(label, field)
        self._form.addRow(self._remark)
        self._form.addRow(buttons)
        self.setMinimumWidth(400)
        self.format.currentIndexChanged.connect(self._refresh)
        self._refresh()

    @property
    def suffix(self) -> str:
        """Of the chosen format."""
        return str(self.format.currentData())

    @property
    def options(self) -> Options:
        """Pictures are from the viewport's present view."""
        style = self.look.currentText().lower()
        return Options(
            Pose() if self._several else self._desk.navigator.pose,
            (self.sides[0].value(), self.sides[1].value()) if self.suffix in _USUAL_SIZES else None,
            style if self.suffix in _USUAL_SIZES else None,
            self.ink.isChecked() if self.suffix == ".glb" else None,
            self.parts.isChecked(),
            self.tolerance.value() or None,
            self.sheet.isChecked(),
            self._is_board,
            self.title.text().strip() or None,
        )

    @property
    def together(self) -> bool:
        """Whether the chosen designs all go into the file."""
        return self._form.isRowVisible(self.all_designs) and self.all_designs.isChecked()

    @property
    def _is_board(self) -> bool:
        return self.format.currentText() == _BOARD

    def _refresh(self) -> None:
        suffix = "" if self._flat else self.suffix
        for fields, suffixes in (
            ((self.look, *self.sides), _USUAL_SIZES),
            ((self.tolerance,), MESHES),
            ((self.parts,), WITH_PARTS),
            ((self.ink,), (".glb",)),
            ((self.sheet,), () if self._is_board else VECTORS),
        ):
            for field in fields:
                self._form.setRowVisible(field, suffix in suffixes)
        for_review = self._is_board or suffix in PAGES
        self._form.setRowVisible(self.title, for_review and not self._several)
        self._form.setRowVisible(self.all_designs, for_review and self._designs > 1)
        for box, side in zip(self.sides, _USUAL_SIZES.get(suffix, ()), strict=False):
            box.setValue(side)
        view = "From each sketch's own view." if self._several else "From the view in the window."
        remark = "Large views in tone, with the main sizes, on A3." if self._is_board else _REMARKS.get(suffix, view)
        self._remark.setText("True lines, arcs and splines, in millimetres." if self._flat else remark)
        self.adjustSize()
