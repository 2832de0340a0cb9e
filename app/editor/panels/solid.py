"""Beside the solid."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar

from app.editor.chrome.widgets import having
from app.editor.panels.look import LookPanel
from app.editor.panels.panel import Panel
from app.editor.panels.parts_panel import PartsPanel
from app.editor.toolbox import EVERY_TOOL


class SolidPanel(Panel):
    """Two pages. Choosing a tool that changes the solid turns to its parts."""

    def fill(self) -> None:
        self.column.setContentsMargins(0, 0, 0, 0)
        self.look, self.parts = LookPanel(self.desk, self.commands), PartsPanel(self.desk, self.commands)
        self.tabs = having(QTabBar(), documentMode=True)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.column.addWidget(self.tabs)
        for name, page in (("Size and Look", self.look), ("Parts", self.parts)):
            self.tabs.addTab(name)
            self.column.addWidget(page, 1)
        self.tabs.currentChanged.connect(self.refresh)
        self.desk.begun.connect(self._first_page)
        self._tool = ""

    def _first_page(self) -> None:
        self.tabs.setCurrentIndex(0)

    def refresh(self) -> None:
        if self.desk.document.solid is None:
            return
        tool, self._tool = self._tool, self.desk.choices.tool
        if tool != self._tool and EVERY_TOOL[self._tool].models:
            self.tabs.setCurrentIndex(1)
        for index, page in enumerate((self.look, self.parts)):
            page.setVisible(index == self.tabs.currentIndex())
            page.refresh()
