"""A column of controls, and the few kinds of row that panels are made of."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.editor.chrome.commands import Commands
from app.editor.chrome.widgets import having
from app.editor.desk import Desk


class Panel(QWidget):
    """It is filled once, and `refresh`ed after every change while it shows."""

    def __init__(self, desk: Desk, commands: Commands) -> None:
        super().__init__()
        self.desk, self.commands = desk, commands
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(12, 2, 12, 12)
        self.column.setSpacing(5)
        self.fill()
        if not any(self.column.stretch(row) for row in range(self.column.count())):  # no row takes the spare height
            self.column.addStretch(1)

    def fill(self) -> None:
        """Add the rows."""

    def refresh(self) -> None:
        """Show the document as it is."""

    @contextmanager
    def group(self) -> Iterator[QWidget]:
        """The rows that are added inside show and hide together."""
        outer, group = self.column, QWidget()
        outer.addWidget(group)
        self.column = QVBoxLayout(group)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(outer.spacing())
        yield group
        self.column = outer

    def plain_button(self, text: str) -> QToolButton:
        """For something that is no command; the caller places it."""
        button = having(QToolButton(), text=text)
        button.setProperty("framed", True)
        button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        return button

    def show_row(self, widget: QWidget, shown: bool) -> None:
        """Of a `row`."""
        if row := widget.parentWidget():
            row.setVisible(shown)

    def heading(self, text: str) -> None:
        """Begins a group."""
        self.column.addWidget(having(QLabel(text, indent=0), objectName="heading"))

    def remark(self, text: str = "") -> QLabel:
        """Quiet text."""
        label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        label.setObjectName("remark")
        self.column.addWidget(label)
        return label

    def switch(self, name: str) -> None:
        """A check box for a command."""
        action = self.commands[name]
        box = having(QCheckBox(action.iconText()), checked=action.isChecked(), toolTip=action.toolTip())
        box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        box.clicked.connect(action.trigger)
        action.toggled.connect(box.setChecked)
        box.setEnabled(action.isEnabled())
        action.enabledChanged.connect(box.setEnabled)
        self.column.addWidget(box)

    def button(self, name: str, *, text: bool = True) -> QToolButton:
        """For a command; the caller places it."""
        button = QToolButton()
        button.setDefaultAction(self.commands[name])
        button.setProperty("framed", True)
        if text:
            plain = self.commands[name].icon().isNull()
            button.setToolButtonStyle(
                Qt.ToolButtonStyle.ToolButtonTextOnly if plain else Qt.ToolButtonStyle.ToolButtonTextBesideIcon
            )
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        return button

    def buttons(self, names: Sequence[str], columns: int = 1) -> list[QToolButton]:
        """Add a grid of commands, and return their buttons."""
        grid, buttons = QGridLayout(), [self.button(name) for name in names]
        grid.setSpacing(4)
        for index, button in enumerate(buttons):
            grid.addWidget(button, *divmod(index, columns))
        self.column.addLayout(grid)
        return buttons

    def row(self, *widgets: QWidget, stretched: int = 0) -> None:
        """Side by side."""
        holder = QWidget()
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, 0, 0)
        for index, widget in enumerate(widgets):
            row.addWidget(widget, int(index == stretched))
        self.column.addWidget(holder)

    def takes_typing(self, buttons: Sequence[QToolButton], box: QDoubleSpinBox) -> None:
        """Make some buttons use what has been typed into a box without Enter. A click does not take its keyboard."""
        for button in buttons:
            button.pressed.connect(box.clearFocus)

    def number(
        self, label: str, bounds: tuple[float, float], typed: Callable[[float], object], suffix: str = " mm"
    ) -> QDoubleSpinBox:
        """`typed` is called for the designer's changes only. Set it with `show_number`."""
        box = having(QDoubleSpinBox(suffix=suffix), keyboardTracking=False)
        box.setAlignment(Qt.AlignmentFlag.AlignRight)
        box.setRange(*bounds)
        box.setFixedWidth(116)
        box.setAccessibleName(label)
        box.valueChanged.connect(typed)
        box.editingFinished.connect(box.clearFocus)  # so that keys such as Space reach the window again
        self.row(QLabel(label), box)
        return box


def relabel_number(box: QDoubleSpinBox, label: str, bounds: tuple[float, float], suffix: str) -> None:
    """Make a row from `Panel.number` stand for another number, without that counting as typed."""
    box.blockSignals(True)
    box.setDecimals(2)  # the bounds are rounded to as many decimals as the box shows
    box.setRange(*bounds)
    box.setSuffix(suffix)
    box.setAccessibleName(label)
    box.blockSignals(False)
    if (row := box.parentWidget()) and (caption := row.findChild(QLabel)):
        caption.setWordWrap(" " in label)  # a long one must not widen the panel
        caption.setText(label)


def show_number(box: QDoubleSpinBox, value: float, decimals: int | None = None) -> None:
    """Without it counting as typed."""
    box.blockSignals(True)
    box.setDecimals((1 if abs(value) >= 10 else 2) if decimals is None else decimals)
    box.setValue(value)
    box.blockSignals(False)
