"""What every tool can do. Each overrides the few steps that it needs."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor

from app.editor.canvas.sketcher import Sketcher
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from core2d.arrays import FloatArray
from render.flat import Layer

REACH = 11.0
"""Pixels within which the pointer touches a handle or a stroke."""
SLOP = 4.0
"""Pixels that a tap may wander."""


class Tool:
    """A tool lives until another is chosen."""

    shape = Qt.CursorShape.CrossCursor
    paints = False
    """Whether it has a `paint`, so that a hover is worth a new frame."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk

    @property
    def advice(self) -> str | None:
        """What the status line should say, if the tool knows better than the mode."""
        return None

    @property
    def dragging(self) -> bool:
        """Whether it shows a change of the solid that is not in the document yet."""
        return False

    def cursor(self) -> QCursor:
        """Over the viewport."""
        return QCursor(self.shape)

    def on_paper(self, contact: Contact) -> FloatArray:
        """Where a contact is."""
        return self.desk.navigator.frame.to_paper(contact.position)

    def reach(self, pixels: float = REACH) -> float:
        """In paper units."""
        return pixels / self.desk.navigator.frame.zoom

    def press(self, contact: Contact) -> None:
        """The pen touches."""

    def move(self, contact: Contact) -> None:
        """It moves while it touches."""

    def release(self) -> None:
        """It lifts."""

    def cancel(self) -> None:
        """The press was not meant. Unless a tool says otherwise, what it did stays and can be undone."""
        self.release()

    def cycle(self) -> bool:
        """Go on to the next meaning of the drag in hand. False if there is no such drag."""
        return False

    def hover(self, position: FloatArray | None) -> None:
        """It moves over the viewport, or leaves it."""

    def live(self) -> tuple[Layer, ...]:
        """Ink that is not in the document yet."""
        return ()

    def paint(self, sketcher: Sketcher) -> None:
        """Handles and the like, over the ink."""
