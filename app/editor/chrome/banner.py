"""A message over the top of the viewport. It does not stop the designer from drawing."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QToolButton, QWidget

from app.editor.chrome.icons import icon
from app.editor.chrome.widgets import having

_WIDEST, _INSET = 720, 12


class Banner(QFrame):
    """A sibling of the viewport, not its child, so that the pen on its buttons leaves no ink."""

    def __init__(self, parent: QWidget, over: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("banner")
        self._over = over
        self._action: QAction | None = None
        self.label = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.button, dismiss = QPushButton(), having(QToolButton(), toolTip="Dismiss (Esc)")
        dismiss.setIcon(icon("close", "#8b95a3"))
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 8, 8, 8)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        row.addWidget(dismiss)
        self.button.clicked.connect(self._act)
        dismiss.clicked.connect(self.hide)
        over.installEventFilter(self)
        self.hide()

    def say(self, text: str, action: QAction | None = None) -> None:
        """With a button for the command that helps, if there is one."""
        self._action = action
        self.label.setText(text)
        self.button.setText(action.iconText() if action else "")
        self.button.setVisible(action is not None)
        self.show()
        self.raise_()
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Follows the viewport's size."""
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        wanted = self.label.fontMetrics().horizontalAdvance(self.label.text()) + 80
        wanted += self.button.sizeHint().width() if self._action else 0
        width = min(wanted, _WIDEST, self._over.width() - 2 * _INSET)
        self.setGeometry(
            self._over.x() + (self._over.width() - width) // 2,
            self._over.y() + _INSET,
            width,
            self.heightForWidth(width),
        )

    def _act(self) -> None:
        self.hide()
        if self._action:
            self._action.trigger()
