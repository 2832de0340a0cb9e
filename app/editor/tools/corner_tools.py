"""Dragging the seven corners of a box-like product, and placing them where none were found."""

import numpy as np

from app.document import solids
from app.document.document import Document
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.tools.tool import REACH, Tool
from core2d.arrays import FloatArray
from core2d.polyline import norms

_HANDLE = 1.6 * REACH


def shown_corners(document: Document) -> FloatArray | None:
    """Those that were placed, or else those that were found."""
    if document.steering.corners is None and document.solid:
        return document.solid.model.corners
    return document.steering.corners


class DragCorners(Tool):
    """The solid follows while a corner is dragged."""

    paints = True
    _near: int | None = None

    @property
    def holds(self) -> bool:
        """Whether the pointer is at a corner."""
        return self._near is not None

    def hover(self, position: FloatArray | None) -> None:
        corners, self._near = shown_corners(self.desk.document), None
        if corners is not None and position is not None:
            gaps = norms(self.desk.navigator.frame.to_screen(corners) - position)
            self._near = int(gaps.argmin()) if gaps.min() < _HANDLE else None

    def press(self, contact: Contact) -> None:
        self.hover(contact.position)
        self._gesture, self._start, self._last = object(), self.on_paper(contact), contact.position
        self._corners = shown_corners(self.desk.document)

    def move(self, contact: Contact) -> None:
        if self._near is not None and self._corners is not None and (contact.position != self._last).any():
            corners, self._last = self._corners.copy(), contact.position
            corners[self._near] += self.on_paper(contact) - self._start
            self.desk.session.steer("Move Corner", solids.place_corners(self.desk.document, corners), self._gesture)

    def paint(self, sketcher: Sketcher) -> None:
        corners = shown_corners(self.desk.document)
        for index, corner in enumerate([] if corners is None else corners):
            sketcher.handle(corner, ACCENT, lit=index == self._near)


class PlaceCorners(Tool):
    """Seven taps, in any order."""

    paints = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._points: list[FloatArray] = []
        self._held = 0

    @property
    def advice(self) -> str:
        return (
            f"Tap corner {min(len(self._points) + 1, 7)} of 7, in any order: six around the outline, "
            "and one where the three faces meet. Esc starts again."
        )

    def press(self, contact: Contact) -> None:
        point = self.on_paper(contact)
        near = [index for index, other in enumerate(self._points) if norms(point - other) < self.reach()]
        self._held = near[0] if near else len(self._points)
        self._points[self._held : self._held + 1] = [point]

    def move(self, contact: Contact) -> None:
        self._points[self._held] = self.on_paper(contact)

    def release(self) -> None:
        if len(self._points) == 7:
            self.desk.session.steer("Place Corners", solids.place_corners(self.desk.document, np.array(self._points)))
            self.desk.choose(tool="choose")

    def paint(self, sketcher: Sketcher) -> None:
        for point in self._points:
            sketcher.handle(point, ACCENT, lit=True)
