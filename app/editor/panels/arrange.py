"""The numbers of the tools that move, turn, scale and repeat the selected part."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLabel, QWidget

from app.editor.choices import AXIS_NAMES
from app.editor.chrome.widgets import having
from app.editor.panels.panel import Panel, show_number
from app.editor.tools.repeating import row_step
from core2d.arrays import FloatArray
from recon3d.editing import arranging
from recon3d.editing.carrying import enlargement, rotation
from recon3d.solids import space

ARRANGING = ("move", "spin", "scale", "row", "ring")
"""The tools that it has rows for."""
_FAR = 1e6
_PLACES = ("Across", "Back", "Up")


class ArrangePanel(Panel):
    """Some rows within the page of parts. Each tool shows its own."""

    def fill(self) -> None:
        desk = self.desk
        self.column.setContentsMargins(0, 0, 0, 0)
        self.place = [self.number(name, (-_FAR, _FAR), partial(self._place, axis)) for axis, name in enumerate(_PLACES)]
        self.axis = self._axes("About", "axis")
        self.angle = self.number("Turn by", (-360.0, 360.0), self._turn, "°")
        self.scale = self.number("Scale to", (1.0, 10_000.0), self._scale, " %")
        self.count = self.number("Count", (2, arranging.MOST_REPEATS), lambda n: desk.choose(count=round(n)), "")
        self.count.setDecimals(0)
        self.count.setToolTip("With the part itself.")
        self.along = self._axes("Along", "row_axis")
        self.spacing = self.number("Spacing", (-_FAR, _FAR), lambda value: desk.choose(spacing=value or None))
        with self.group() as self._repeating:
            buttons = self.buttons(["make_copies"])
        for box in (self.count, self.spacing):
            self.takes_typing(buttons, box)
        with self.group() as self._attached:
            self.switch("attached")

    def refresh(self) -> None:
        desk, tool, part = self.desk, self.desk.choices.tool, self.desk.target
        rows: dict[str, Sequence[QWidget]] = {
            "spin": [self.axis, self.angle],
            "scale": [self.scale],
            "ring": [self.count],
        }
        rows["row"] = [self.count, self.along, self.spacing]
        shown = rows.get(tool, self.place if tool == "move" or desk.further_part else [])
        for widget in (*self.place, self.axis, self.angle, self.scale, self.count, self.along, self.spacing):
            self.show_row(widget, widget in shown)
        self._repeating.setVisible(tool in ("row", "ring"))
        carries = any(each.operation == "add" for each in arranging.family(desk.model, part.key)[1:])
        self._attached.setVisible(carries and tool in ARRANGING)
        for box, value in zip((*self.place, self.angle, self.scale), (*part.form.anchor, 0.0, 100.0), strict=True):
            show_number(box, float(value))
        self.axis.setCurrentIndex(desk.choices.axis)
        show_number(self.count, desk.choices.count, decimals=0)
        if tool == "row":
            step = row_step(desk)
            self.along.setCurrentIndex(int(np.abs(step).argmax()))
            show_number(self.spacing, float(step.sum()))

    def _axes(self, label: str, choice: str) -> QComboBox:
        box = having(QComboBox(), accessibleName=label)
        box.addItems([f"{name} axis" for name in AXIS_NAMES])
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        box.activated.connect(lambda axis: self.desk.choose(**{choice: axis}))
        self.row(QLabel(label), box)
        return box

    def _place(self, axis: int, value: float) -> None:
        self._apply("Move Part", space.shift((value - self.desk.target.form.anchor) * np.eye(3)[axis]))

    def _turn(self, degrees: float) -> None:
        axis = np.eye(3)[self.desk.choices.axis]
        self._apply("Turn Part", rotation(axis, np.radians(degrees), self.desk.target.form.anchor))

    def _scale(self, percent: float) -> None:
        self._apply("Scale Part", enlargement(percent / 100, arranging.foothold(self.desk.model, self.desk.target)))

    def _apply(self, label: str, matrix: FloatArray) -> None:
        key, attached = self.desk.target.key, self.desk.choices.attached
        self.desk.edits.remodel(label, lambda model: arranging.transformed(model, key, matrix, attached=attached))
        self.refresh()
