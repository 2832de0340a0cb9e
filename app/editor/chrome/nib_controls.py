"""The size and the opacity of the pen in hand, under the tools."""

from dataclasses import replace
from math import exp, log

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSlider, QVBoxLayout, QWidget

from app.editor.choices import NIB_PIXELS, NIBS
from app.editor.chrome.widgets import having
from app.editor.desk import Desk

_STEPS = 100
_LEAST_PERCENT = 5
_RANGE = log(NIB_PIXELS[1] / NIB_PIXELS[0])


def slider(name: str, least: int, most: int) -> QSlider:
    """Make a level slider that leaves the keyboard to the window."""
    made = having(QSlider(Qt.Orientation.Horizontal), accessibleName=name, minimum=least, maximum=most)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return made


class NibControls(QWidget):
    """Each pen keeps its own. They show while a pen or the spot eraser is chosen."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.width_slider, self.opacity_slider = slider("Size", 0, _STEPS), slider("Opacity", _LEAST_PERCENT, 100)
        self._width, self._opacity = (having(QLabel(), objectName="group") for _ in range(2))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 4, 0)
        column.setSpacing(2)
        for widget in (self._width, self.width_slider, self._opacity, self.opacity_slider):
            column.addWidget(widget)
        # Equal steps of the slider are equal ratios, so that fine lines have as much of it as broad ones.
        self.width_slider.valueChanged.connect(
            lambda step: self._set(pixels=NIB_PIXELS[0] * exp(_RANGE * step / _STEPS))
        )
        self.opacity_slider.valueChanged.connect(lambda percent: self._set(opacity=percent / 100))

    def refresh(self) -> None:
        """Show those of the tool in hand."""
        name = self._desk.choices.nib_name
        self.setVisible(name is not None)
        if name is None:
            return
        nib = self._desk.choices.nibs[name]
        self._width.setText(f"Size  {nib.pixels:.{int(nib.pixels < 10)}f}")
        self._opacity.setText(f"Opacity  {100 * nib.opacity:.0f} %")
        steps = _STEPS * log(nib.pixels / NIB_PIXELS[0]) / _RANGE
        for each, value in ((self.width_slider, steps), (self.opacity_slider, 100 * nib.opacity)):
            each.blockSignals(True)
            each.setValue(round(value))
            each.blockSignals(False)
        for widget in (self._opacity, self.opacity_slider):
            widget.setVisible(name in NIBS)

    def _set(self, **changes: float) -> None:
        choices = self._desk.choices
        if name := choices.nib_name:
            self._desk.choose(nibs={**choices.nibs, name: replace(choices.nibs[name], **changes)})  # type: ignore[arg-type]
