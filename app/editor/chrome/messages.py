"""Message boxes. File names and errors in them are plain text, never markup."""

from importlib.metadata import version

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QMessageBox, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from app.editor.chrome.commands import Commands
from app.editor.chrome.widgets import having

_Button = QMessageBox.StandardButton
_GESTURES = {
    "Zoom": "Wheel, or pinch",
    "Pan": "Middle button, or two fingers",
    "Turn the solid or the paper": "Right button",
    "Erase": "The pen's eraser end",
}


def tell(parent: QWidget | None, text: str, details: str = "", *, failed: bool = True) -> QMessageBox:
    """Returns at once."""
    box = _box(parent, text, QMessageBox.Icon.Warning if failed else QMessageBox.Icon.Information, _Button.Ok)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def ask_to_save(parent: QWidget, name: str) -> bool | None:
    """Whether to save before closing; None for not closing after all."""
    buttons = _Button.Save | _Button.Discard | _Button.Cancel
    box = _box(parent, f"Save the changes to “{name}”?", QMessageBox.Icon.Question, buttons)
    box.setDefaultButton(_Button.Save)
    answer = box.exec()
    box.deleteLater()
    return {int(_Button.Save): True, int(_Button.Discard): False}.get(answer)


def about(parent: QWidget) -> None:
    """The version."""
    text = f"Inkform {version('inkform')}\n\nTurns a perspective sketch into a solid, drawn in your own strokes."
    tell(parent, text, failed=False)


def shortcuts(parent: QWidget, commands: Commands) -> None:
    """A list of every key and gesture."""
    dialog = having(QDialog(parent), windowTitle="Shortcuts")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    table = having(QTreeWidget(), rootIsDecorated=False)
    table.setHeaderLabels(["To", "Use"])
    actions = (commands[name] for name in commands.names)
    keys = [(each.iconText(), each.shortcut().toString(QKeySequence.SequenceFormat.NativeText)) for each in actions]
    table.addTopLevelItems([QTreeWidgetItem(row) for row in [*_GESTURES.items(), *keys] if row[1]])
    table.setColumnWidth(0, 220)
    QVBoxLayout(dialog).addWidget(table)
    dialog.resize(500, 560)
    dialog.show()


def _box(parent: QWidget | None, text: str, icon: QMessageBox.Icon, buttons: QMessageBox.StandardButton) -> QMessageBox:
    box = QMessageBox(icon, "Inkform", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box
