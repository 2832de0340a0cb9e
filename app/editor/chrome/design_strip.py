"""The row of designs under the sheet. It shows once there are two."""

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QSizePolicy,
    QToolButton,
)

from app.document.folio import Design
from app.editor.chrome.commands import Commands
from app.editor.chrome.design_commands import take_in_hand
from app.editor.chrome.widgets import having
from app.editor.desk import Desk
from render import thumbnails

_PICTURE = QSize(*thumbnails.SIZE) * 0.4
_BUTTONS = ("new_design", "duplicate_design", "sketch_over", "compare")
_MENU = ("rename_design", "duplicate_design", "sketch_over", "design_earlier", "design_later", "delete_design")


class DesignStrip(QFrame):
    """A click takes a design in hand, and a double click renames it. With Ctrl or Shift, clicks choose several."""

    chosen_changed = Signal()

    def __init__(self, desk: Desk, commands: Commands) -> None:
        super().__init__()
        self.setObjectName("designs")
        self._desk, self._commands = desk, commands
        self._listed: list[tuple[object, bytes | None]] = []
        """For each row, its design's key and the thumbnail that it shows."""
        self.list = view = having(QListWidget(), accessibleName="Designs", objectName="designs")
        view.setViewMode(QListWidget.ViewMode.IconMode)
        view.setMovement(QListWidget.Movement.Static)
        view.setWrapping(False)
        view.setWordWrap(False)
        view.setIconSize(_PICTURE)
        view.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        view.setEditTriggers(QListWidget.EditTrigger.DoubleClicked)
        view.setHorizontalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._cell = _PICTURE + QSize(18, self.fontMetrics().height() + 12)
        view.setFixedHeight(self._cell.height() + view.horizontalScrollBar().sizeHint().height() + 2)
        view.itemSelectionChanged.connect(self._chosen)
        view.itemChanged.connect(self._renamed)
        view.customContextMenuRequested.connect(self._open_menu)
        row, grid = QHBoxLayout(self), QGridLayout()
        row.setContentsMargins(8, 5, 8, 0)
        row.addWidget(view, 1)
        row.addLayout(grid)
        grid.setSpacing(4)
        for index, name in enumerate(_BUTTONS):
            button = QToolButton()
            button.setDefaultAction(commands[name])
            button.setProperty("framed", True)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
            grid.addWidget(button, *divmod(index, 2))
        self.hide()

    @property
    def chosen(self) -> list[Design]:
        """The designs to compare or export together: those that are selected if several are, or else all."""
        designs = self._desk.session.folio.designs
        keys = [self._listed[index.row()][0] for index in self.list.selectedIndexes()]
        selected = [design for design in designs if design.key in keys]
        return selected if len(selected) > 1 else list(designs)

    def rename(self) -> None:
        """Let the name of the design in hand be typed."""
        self.show()
        self.list.editItem(self.list.item(self._desk.session.folio.current))

    def refresh(self) -> None:
        """Show the designs as they are. A changed one keeps its last thumbnail until the next is drawn."""
        folio, view = self._desk.session.folio, self.list
        view.blockSignals(True)
        if [design.key for design in folio.designs] != [key for key, _ in self._listed]:
            view.clear()
            self._listed = [(design.key, b"") for design in folio.designs]
            for _ in folio.designs:
                item = QListWidgetItem(view)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                item.setSizeHint(self._cell)
                item.setIcon(_icon(None))
        for row, design in enumerate(folio.designs):
            item, picture = view.item(row), design.content.thumbnail
            item.setText(design.name)
            if picture and picture is not self._listed[row][1]:
                self._listed[row] = design.key, picture
                item.setIcon(_icon(picture))
        if not view.item(folio.current).isSelected():
            view.clearSelection()
            view.setCurrentRow(folio.current)
            view.item(folio.current).setSelected(True)
        view.blockSignals(False)
        if self.isHidden() == (len(folio.designs) > 1):
            self.setVisible(len(folio.designs) > 1)
            if (parent := self.parentWidget()) and (layout := parent.layout()):
                layout.activate()  # the sheet must have its new size before the work is fitted to it
            view.scrollToItem(view.item(folio.current))

    def _chosen(self) -> None:
        rows = [index.row() for index in self.list.selectedIndexes()]
        if rows and self._desk.session.folio.current not in rows:
            take_in_hand(self._desk, rows[0])
        self.refresh()
        self.chosen_changed.emit()

    def _renamed(self, item: QListWidgetItem) -> None:
        session = self._desk.session
        session.rearrange("Rename Design", session.folio.renamed(self.list.row(item), item.text()))
        self.refresh()

    def _open_menu(self, place: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([self._commands[name] for name in _MENU])
        menu.popup(self.list.mapToGlobal(place))


def _icon(picture: bytes | None) -> QIcon:
    """Make one that is not tinted when it is selected. A file's picture is taken only at the usual size."""
    pixmap, icon = QPixmap(*thumbnails.SIZE), QIcon()
    pixmap.fill(Qt.GlobalColor.white)
    if picture and thumbnails.is_thumbnail(picture):
        pixmap.loadFromData(picture)
    for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):
        icon.addPixmap(pixmap, mode)
    return icon
