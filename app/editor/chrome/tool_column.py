"""The column of labelled tools to the left of the viewport."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QLabel, QScrollArea, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from app.editor.choices import Mode
from app.editor.chrome.commands import Commands
from app.editor.chrome.nib_controls import NibControls
from app.editor.chrome.widgets import having
from app.editor.desk import Desk
from app.editor.toolbox import TOOLBOX, ToolRow

_ICON = QSize(18, 18)
_BESIDE_TEXT = 50  # pixels, for the icon and the margins


class ToolColumn(QScrollArea):
    """Shows the mode's groups of the `TOOLBOX`. It is as wide in every mode, so that the drawing keeps its place."""

    def __init__(self, desk: Desk, commands: Commands) -> None:
        super().__init__(widgetResizable=True)
        self.setObjectName("tools")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._desk, self._commands = desk, commands
        self._groups: list[tuple[Mode, QLabel, list[tuple[ToolRow | str, QToolButton]]]] = []
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(5, 0, 5, 4)
        column.setSpacing(0)
        for mode, groups in TOOLBOX.items():
            for title, rows in groups.items():
                heading, buttons = having(QLabel(title), objectName="group"), [self._button(row) for row in rows]
                for widget in (heading, *buttons):
                    column.addWidget(widget)
                self._groups.append((mode, heading, list(zip(rows, buttons, strict=True))))
        self.nib = NibControls(desk)
        column.addWidget(self.nib)
        column.addStretch(1)
        self.setWidget(page)
        texts = (button.text() for button in page.findChildren(QToolButton))
        scroll_bar = self.verticalScrollBar().sizeHint().width()  # it shows in a low window
        self.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, texts)) + _BESIDE_TEXT + scroll_bar)

    @property
    def shown(self) -> dict[str, list[str]]:
        """The labels of the buttons that show, by the title of their group."""
        return {
            heading.text(): [button.text() for _, button in members if not button.isHidden()]
            for _, heading, members in self._groups
            if not heading.isHidden()
        }

    def refresh(self) -> None:
        """Show what fits the mode and the selected part."""
        self.nib.refresh()
        for mode, heading, members in self._groups:
            offered = [self._desk.is_in(mode) and self._fits(row) for row, _ in members]
            heading.setVisible(any(offered))
            for (_, button), shown in zip(members, offered, strict=True):
                button.setVisible(shown)

    def _fits(self, row: ToolRow | str) -> bool:
        if isinstance(row, str):
            return self._commands[row].isEnabled()
        part = self._desk.part
        return part is None or row.name == self._desk.choices.tool or bool(row.fits(part))

    def _button(self, row: ToolRow | str) -> QToolButton:
        button = having(QToolButton(), objectName="tool", iconSize=_ICON)
        button.setDefaultAction(self._commands[row if isinstance(row, str) else f"tool_{row.name}"])
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return button
