"""The solid's size, its style and its views."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QToolButton

from app.document import solids, views
from app.editor.chrome.icons import icon
from app.editor.chrome.widgets import having
from app.editor.panels.build import BuildPanel
from app.editor.panels.finish import FinishPanel
from app.editor.panels.panel import Panel, show_number
from recon3d.editing.drawn_view import is_from_one_view, sight_axis
from recon3d.solids.model import SIZE_RANGE
from render.orbit import STANDARD_VIEWS
from render.styles import STYLES


class LookPanel(Panel):
    """The first page beside the solid."""

    def fill(self) -> None:
        with self.group() as self._assumed:
            self.heading("From one view")
            self._assumption = self.remark()
            self.build = BuildPanel(self.desk, self.commands)
            self.column.addWidget(self.build)
        self.heading("Size")
        self.sides = [
            self.number(name.title(), SIZE_RANGE, partial(self._resize, axis)) for axis, name in enumerate(solids.SIDES)
        ]
        self.switch("proportional")
        self.heading("Drawing on it")
        self.switch("mirror")
        self.heading("Style")
        self.buttons([f"style_{name}" for name in STYLES], 3)
        self.switch("ink")
        self.heading("Colour and material")
        self._painted = self.remark()
        self.finish = FinishPanel(self.desk, self.commands)
        self.column.addWidget(self.finish)
        self.heading("View")
        self.buttons([f"view_{name}" for name in STANDARD_VIEWS], 3)
        self.buttons(["home", "turntable"])
        self._delete = having(QToolButton(), toolTip="Delete the chosen view and its notes")
        self._delete.setIcon(icon("delete", "#8b95a3"))
        self._delete.setProperty("framed", True)
        self._delete.clicked.connect(self._delete_view)
        self.row(self.button("save_view"), self._delete)
        self.views = having(
            QListWidget(), accessibleName="Saved views", toolTip="Click to go there; double-click to rename."
        )
        self.views.setFixedHeight(92)
        self.views.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.views.itemClicked.connect(lambda item: self.desk.recall(self.desk.document.views[self.views.row(item)]))
        self.views.itemChanged.connect(self._rename_view)
        self.views.currentRowChanged.connect(lambda row: self._delete.setEnabled(row >= 0))
        self.column.addWidget(self.views)

    def refresh(self) -> None:
        document = self.desk.document
        self._assumed.setVisible(document.solid is not None and is_from_one_view(document.solid.model))
        if document.solid:
            side, name = solids.SIDES[sight_axis(document.solid.model)], self.desk.target.name
            self._assumption.setText(f"The {side} is assumed: set it under Thickness.\n“{name}” is:")
            self.build.refresh()
            self._painted.setText(
                f"Of “{name}”." + " Tap another part for its own." * (len(document.solid.model.parts) > 1)
            )
            self.finish.refresh()
            for box, side in zip(self.sides, document.solid.model.size.tolist(), strict=True):
                show_number(box, side)
        names = [view.name for view in document.views]
        if names != [self.views.item(row).text() for row in range(self.views.count())]:
            self.views.clear()
            for name in names:
                item = QListWidgetItem(name)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                self.views.addItem(item)
        self.views.setVisible(bool(names))
        self._delete.setEnabled(self.views.currentRow() >= 0)

    def _resize(self, axis: int, side: float) -> None:
        desk, alone = self.desk, not self.desk.choices.proportional
        with desk.telling_refusals():
            sized = solids.set_size(desk.document, axis, side, alone=alone)
            desk.session.commit(f"Set {solids.SIDES[axis].title()}", sized)
            if alone:
                desk.fit()
        self.refresh()  # a size that was refused gives way to the real one

    def _rename_view(self, item: QListWidgetItem) -> None:
        row = self.views.row(item)
        renamed = views.rename_view(self.desk.document, row, item.text())
        self.views.blockSignals(True)
        item.setText(renamed.views[row].name)
        self.views.blockSignals(False)
        self.desk.session.commit("Rename View", renamed)

    def _delete_view(self) -> None:
        self.desk.session.commit("Delete View", views.delete_view(self.desk.document, self.views.currentRow()))
