"""The list of the sketch's layers, with the top one first."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QLabel, QTreeWidget, QTreeWidgetItem

from app.document import layering
from app.editor.chrome.icons import icon
from app.editor.chrome.nib_controls import slider
from app.editor.chrome.widgets import having
from app.editor.panels.panel import Panel
from core2d.strokes.stroke import SketchLayer

NAME, SHOWN, LOCKED = range(3)
"""The columns."""
_ROW, _ICON = 26, 16  # pixels
_ROWS = (2, 7)  # the fewest and the most that show at once
_GREY, _STRONG = "#8b95a3", "#e8590c"


class LayersPanel(Panel):
    """A click chooses the layer to draw on, or works its eye or its lock. A double click renames it."""

    def fill(self) -> None:
        self.column.setContentsMargins(0, 0, 0, 0)
        self._listed: tuple[SketchLayer, ...] = ()
        self._gesture: object = None
        self.heading("Layers")
        self.list = having(
            QTreeWidget(columnCount=3),
            headerHidden=True,
            rootIsDecorated=False,
            accessibleName="Layers",
            objectName="layers",
            iconSize=QSize(_ICON, _ICON),
        )
        self.list.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.list.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        self.list.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        header = self.list.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(_ROW)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        for column in (SHOWN, LOCKED):
            header.resizeSection(column, _ROW)
        self.list.itemClicked.connect(self._clicked)
        self.list.itemDoubleClicked.connect(self._double_clicked)
        self.list.itemChanged.connect(self._renamed)
        self.list.itemDelegate().closeEditor.connect(self.list.clearFocus)  # so that keys reach the window again
        self.column.addWidget(self.list)
        self.commands["new_layer"].setIconText("New")
        others = (self.button(name, text=False) for name in ("raise_layer", "lower_layer", "delete_layer"))
        self.row(self.button("new_layer"), *others)
        self.opacity = slider("Layer opacity", round(100 * layering.LEAST_OPACITY), 100)
        self.opacity.sliderPressed.connect(self._begin_fading)
        self.opacity.valueChanged.connect(self._fade)
        self.row(QLabel("Opacity"), self.opacity, stretched=1)

    def refresh(self) -> None:
        sketch, chosen = self.desk.document.sketch, self.desk.layer_place
        for widget in (self.list, self.opacity):
            widget.blockSignals(True)
        if sketch.stack != self._listed:
            self._fill_list()
        item = self.item(chosen)
        if not item.isSelected():
            self.list.clearSelection()
            item.setSelected(True)
            self.list.scrollToItem(item)
        self.opacity.setValue(round(100 * sketch.stack[chosen].opacity))
        for widget in (self.list, self.opacity):
            widget.blockSignals(False)

    def item(self, place: int) -> QTreeWidgetItem:
        """Return the row of the layer at a place in the stack."""
        item = self.list.topLevelItem(len(self._listed) - 1 - place)
        assert item
        return item

    def _fill_list(self) -> None:
        """Bring the rows up to date. They are kept, since one of them may be in the middle of its own signal."""
        sketch = self.desk.document.sketch
        self._listed = sketch.stack
        while self.list.topLevelItemCount() > len(self._listed):
            self.list.takeTopLevelItem(0)
        while self.list.topLevelItemCount() < len(self._listed):
            item = QTreeWidgetItem(self.list)
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item.setSizeHint(NAME, QSize(0, _ROW))
            item.setToolTip(NAME, "Click to draw on it; double-click to rename it.")
        for place, layer in enumerate(self._listed):
            item = self.item(place)
            item.setText(NAME, layering.title_of(layer, sketch))
            item.setIcon(SHOWN, icon("unseen", _STRONG) if layer.hidden else icon("seen", _GREY))
            item.setIcon(LOCKED, icon("locked", _STRONG) if layer.locked else icon("unlocked", _GREY))
            item.setToolTip(SHOWN, "Show" if layer.hidden else "Hide. Hidden ink is left out of the solid.")
            item.setToolTip(LOCKED, "Unlock" if layer.locked else "Lock against pens, erasers and the lasso.")
        rows = min(max(len(self._listed), _ROWS[0]), _ROWS[1])
        self.list.setFixedHeight(rows * _ROW + 2 * self.list.frameWidth())

    def _place(self, item: QTreeWidgetItem) -> int:
        return len(self._listed) - 1 - self.list.indexOfTopLevelItem(item)

    def _clicked(self, item: QTreeWidgetItem, column: int) -> None:
        place = self._place(item)
        layer = self._listed[place]
        if column == SHOWN:
            change = partial(layering.hide_layer, place=place, hidden=not layer.hidden)
            self.desk.edits.change("Show Layer" if layer.hidden else "Hide Layer", change)
        elif column == LOCKED:
            change = partial(layering.lock_layer, place=place, locked=not layer.locked)
            self.desk.edits.change("Unlock Layer" if layer.locked else "Lock Layer", change)
        else:
            self.desk.choose(layer=place)

    def _double_clicked(self, item: QTreeWidgetItem, column: int) -> None:
        if column == NAME:
            self.list.editItem(item, NAME)
        else:  # two quick clicks on an eye are two clicks
            self._clicked(item, column)

    def _renamed(self, item: QTreeWidgetItem) -> None:
        self.desk.edits.change(
            "Rename Layer", partial(layering.rename_layer, place=self._place(item), text=item.text(NAME))
        )
        self._listed = ()  # the row shows the name as it was taken, or the old one if it was refused
        self.refresh()

    def _begin_fading(self) -> None:
        self._gesture = object()

    def _fade(self, percent: int) -> None:
        faded = layering.fade_layer(self.desk.document, self.desk.layer_place, percent / 100)
        self.desk.session.commit("Layer Opacity", faded, self._gesture if self.opacity.isSliderDown() else None)
