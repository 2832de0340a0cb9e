"""The list of parts, and what can be set for the selected one."""

from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QListWidget, QListWidgetItem

from app.editor.chrome.icons import swatch
from app.editor.chrome.widgets import having
from app.editor.panels.panel import Panel, show_number
from core2d.arrays import FloatArray
from core2d.export.text import hex_colour
from recon3d.editing import details, parts
from recon3d.export.bodies import BARE
from recon3d.solids.part import BODY, Part
from recon3d.solids.prism import Prism
from recon3d.solids.rounding import Rounding

_FAR = 1e6


class PartsPanel(Panel):
    """Its rows show when they apply."""

    def fill(self) -> None:
        self.list = having(QListWidget(), accessibleName="Parts", toolTip="Tick to show; double-click to rename.")
        self.list.setFixedHeight(132)
        self.list.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.list.itemClicked.connect(lambda item: self.desk.pick(item.data(Qt.ItemDataRole.UserRole)))
        self.list.itemChanged.connect(self._edited)
        self.column.addSpacing(8)
        self.column.addWidget(self.list)
        self.colour = self.plain_button("Colour…")
        self.colour.clicked.connect(self._choose_colour)
        self.row(self.colour, self.button("delete_part", text=False))
        with self.group() as self._drawing:
            self.buttons(["make_part"])
        self.switch("mirror")
        with self.group() as self._rounding:
            self.heading("Edges")
            self.radius = self.number("Radius", (0.01, _FAR), self._set_radius)
            self.switch("chamfer")
            self.buttons(["round_all", "sharpen_all"])
        with self.group() as self._further:
            self.heading("Selected part")
            self.buttons(["part_add", "part_join", "part_subtract"], 3)
            self.switch("paired")
            self.place = [
                self.number(name, (-_FAR, _FAR), partial(self._place, axis))
                for axis, name in enumerate(("Across", "Back", "Up"))
            ]
        with self.group() as self._prism:
            self.extent = self.number("Depth", (-_FAR, _FAR), lambda depth: self._shape(depth=depth))
            self.taper = self.number("Taper", (0.0, 95.0), lambda taper: self._shape(taper=taper / 100), " %")
            self.buttons(["through"])

    def refresh(self) -> None:
        desk, part = self.desk, self.desk.part
        self._list(desk.model.parts)
        self._drawing.setVisible(desk.choices.tool == "part")
        self._rounding.setVisible(desk.choices.tool == "round")
        self._further.setVisible(part is not None and part.key != BODY and desk.choices.tool != "round")
        self._prism.setVisible(not self._further.isHidden() and part is not None and isinstance(part.form, Prism))
        rounded = [part.roundings[name] for name in desk.rims if name in part.roundings] if part else []
        show_number(self.radius, rounded[0].radius if rounded else desk.radius)
        if part and part.key != BODY:
            for box, value in zip(self.place, _middle(part).tolist(), strict=True):
                show_number(box, value)
            if isinstance(part.form, Prism):
                show_number(self.extent, details.depth_of(part.form))
                show_number(self.taper, 100 * part.form.taper)

    def _list(self, shown: tuple[Part, ...]) -> None:
        self.list.blockSignals(True)
        while self.list.count() > len(shown):
            self.list.takeItem(self.list.count() - 1)
        for row, part in enumerate(shown):
            if row == self.list.count():
                item = QListWidgetItem(self.list)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item = self.list.item(row)
            item.setText(part.name)
            item.setData(Qt.ItemDataRole.UserRole, part.key)
            item.setIcon(swatch(hex_colour(part.colour or BARE)))
            item.setCheckState(Qt.CheckState.Unchecked if part.hidden else Qt.CheckState.Checked)
        self.list.setCurrentRow(next((row for row, part in enumerate(shown) if part.key == self.desk.picked), -1))
        self.list.blockSignals(False)

    def _edited(self, item: QListWidgetItem) -> None:
        part, hidden = (
            self.desk.model.part(item.data(Qt.ItemDataRole.UserRole)),
            item.checkState() != Qt.CheckState.Checked,
        )
        name, label = (
            item.text().strip() or part.name,
            "Rename Part" if hidden == part.hidden else "Hide Part" if hidden else "Show Part",
        )
        if (name, hidden) != (part.name, part.hidden):
            self.desk.remodel(label, lambda model: parts.change_part(model, part.key, name=name, hidden=hidden))
        self.refresh()

    def _choose_colour(self) -> None:
        part = self.desk.part or self.desk.model.parts[0]
        chosen = QColorDialog.getColor(QColor.fromRgbF(*(part.colour or BARE)), self, f"Colour of {part.name}")
        if chosen.isValid():
            self.desk.colour_part(part.key, (chosen.redF(), chosen.greenF(), chosen.blueF()))

    def _set_radius(self, radius: float) -> None:
        """For the edges that were rounded last, and for the next."""
        desk, part = self.desk, self.desk.part
        if part and (names := [name for name in desk.rims if name in part.roundings]):
            desk.remodel(
                "Set Radius",
                lambda model: parts.round_edges(model, part.key, names, Rounding(radius, desk.choices.chamfer)),
            )
        desk.choose(radius=radius)

    def _place(self, axis: int, value: float) -> None:
        if part := self.desk.part:
            self.desk.remodel(
                "Move Part", lambda model: parts.move_part(model, part.key, (value - _middle(part)) * np.eye(3)[axis])
            )
        self.refresh()

    def _shape(self, depth: float | None = None, taper: float | None = None) -> None:
        if (part := self.desk.part) and isinstance(prism := part.form, Prism):
            values = details.depth_of(prism) if depth is None else depth, prism.taper if taper is None else taper
            self.desk.remodel("Set Depth", lambda model: details.set_depth(model, part.key, *values))
        self.refresh()


def _middle(part: Part) -> FloatArray:
    """Of a feature's outline, or of any other part's box."""
    if isinstance(part.form, Prism) and part.form.lead:
        return np.asarray(part.form.frame @ [*np.reshape(part.form.region.bounds, (2, 2)).mean(axis=0), 0.0, 1.0])
    return np.asarray((part.sharp.vertices.min(axis=0) + part.sharp.vertices.max(axis=0)) / 2)
