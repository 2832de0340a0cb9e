"""Tools that move the view."""

import numpy as np
from PySide6.QtCore import Qt

from app.editor.choices import Mode
from app.editor.input.pointer import Contact
from app.editor.tools.tool import Tool
from core2d.arrays import FloatArray


class Hand(Tool):
    """Slides the paper."""

    shape = Qt.CursorShape.OpenHandCursor

    def press(self, contact: Contact) -> None:
        self._last = contact.position

    def move(self, contact: Contact) -> None:
        if (contact.position != self._last).any():
            self._drag(self._last, contact)
        self._last = contact.position

    def _drag(self, start: FloatArray, contact: Contact) -> None:
        self.desk.navigator.move(start, contact.position)


class Turn(Hand):
    """Turns the solid or, on a flat sheet, the paper. With Shift it slides."""

    def _drag(self, start: FloatArray, contact: Contact) -> None:
        navigator, solid = self.desk.navigator, self.desk.document.solid
        if contact.shift:
            super()._drag(start, contact)
        elif solid and self.desk.choices.mode is Mode.SOLID:
            navigator.show(pose=navigator.pose.dragged(solid.model.camera, *(contact.position - start).tolist()))
        else:
            before, after = (
                complex(*(place - np.divide(navigator.frame.size, 2))) for place in (start, contact.position)
            )
            navigator.about_centre(turn=float(np.angle(after * before.conjugate())))
