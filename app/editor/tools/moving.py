"""Tools that move the view."""

import numpy as np
from PySide6.QtCore import Qt

from app.document.variants import with_underlay_turned
from app.editor.choices import Mode
from app.editor.input.pointer import Contact
from app.editor.tools.tool import SLOP, Tool
from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.solids.casting import cast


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
    """Turns the solid or the one under a blank sheet, and else the paper. With Shift it slides."""

    def press(self, contact: Contact) -> None:
        super().press(contact)
        self._gesture = object()

    def _drag(self, start: FloatArray, contact: Contact) -> None:
        navigator, solid = self.desk.navigator, self.desk.document.solid
        under = self.desk.document.solid_underlay
        if contact.shift:
            super()._drag(start, contact)
        elif solid and self.desk.choices.mode is Mode.SOLID:
            navigator.show(pose=navigator.pose.dragged(solid.model.camera, *(contact.position - start).tolist()))
        elif under and self.desk.is_in(Mode.SKETCH) and not self.desk.document.sketch.strokes:
            pose = under.pose.dragged(under.model.camera, *(contact.position - start).tolist())
            self.desk.session.commit("Turn the Underlay", with_underlay_turned(self.desk.document, pose), self._gesture)
        else:
            before, after = (
                complex(*(place - np.divide(navigator.frame.size, 2))) for place in (start, contact.position)
            )
            navigator.about_centre(turn=float(np.angle(after * before.conjugate())))


class TurnOrPick(Turn):
    """A tap selects the part under it, or none."""

    def press(self, contact: Contact) -> None:
        super().press(contact)
        self._first, self._is_tap = contact, True

    def move(self, contact: Contact) -> None:
        super().move(contact)
        self._is_tap &= bool(norms(contact.position - self._first.position) < SLOP)

    def release(self) -> None:
        if self._is_tap and self.desk.is_in(Mode.SOLID):
            hit = cast(self.on_paper(self._first)[None], self.desk.model.mesh, self.desk.camera)
            self.desk.pick(int(hit.parts[0]) if hit.hit[0] else None)

    def cancel(self) -> None:
        """A palm selects nothing."""
