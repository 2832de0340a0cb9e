"""Tools that act on every stroke they pass over."""

import numpy as np
from PySide6.QtGui import QCursor

from app.document import ink, modelling
from app.editor.canvas.sketcher import ring_cursor
from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.tools.tool import Tool
from core2d.arrays import FloatArray
from core2d.strokes.stroke import Role
from recon3d.editing.details import erase_drafted
from render.picking import strokes_near

RADIUS = 6.0  # pixels


class Rub(Tool):
    """One rub is one step of undo."""

    def cursor(self) -> QCursor:
        return ring_cursor(2 * RADIUS)

    def press(self, contact: Contact) -> None:
        self.desk.navigator.settle()
        self._gesture, self._last = object(), self.on_paper(contact)
        self.rub(self._last[None])

    def move(self, contact: Contact) -> None:
        path = np.array([self._last, self.on_paper(contact)])
        if (path[0] != path[1]).any():
            self._last = path[1]
            self.rub(path)

    def rub(self, path: FloatArray) -> None:
        """Along a step of the pointer, or at the point where it was pressed."""


class Eraser(Rub):
    """Takes whole strokes away."""

    _on_top = False

    def press(self, contact: Contact) -> None:
        self._on_top = False
        super().press(contact)

    def rub(self, path: FloatArray) -> None:
        desk, reach = self.desk, self.reach(RADIUS)
        document = desk.document
        if desk.choices.mode is Mode.SOLID and document.solid:
            # A rub that has taken something drawn on top spares the sketch under it.
            erased = ink.erase_additions(document, desk.navigator.pose, path, reach)
            erased = modelling.with_model(erased, erase_drafted(desk.model, path, desk.camera, reach))
            self._on_top |= erased is not document
            erased = erased if self._on_top else ink.erase_on(document, desk.navigator.pose, path, reach)
        else:
            erased = ink.erase_strokes(document, strokes_near(document.sketch.strokes, path, reach))
        desk.session.commit("Erase", erased, self._gesture)


class MarkAs(Rub):
    """Says what strokes are. A tap marks only the nearest."""

    def __init__(self, desk: Desk, role: Role | None) -> None:
        super().__init__(desk)
        self._role = role

    @property
    def advice(self) -> str:
        return {
            "edge": "Tap or rub over the strokes that are the product's edges and outlines.",
            "detail": "Tap or rub over strokes that lie on a face and are no edge.",
            "construction": "Tap or rub over construction lines and anything else that is not the product.",
            None: "Tap or rub over marked strokes to leave them to be judged again.",
        }[self._role]

    def rub(self, path: FloatArray) -> None:
        document = self.desk.document
        near = strokes_near(document.sketch.strokes, path, self.reach(RADIUS if len(path) == 1 else RADIUS / 2))
        marked = ink.set_role(document, near[:1] if len(path) == 1 else near, self._role)
        self.desk.session.steer("Mark Strokes", marked, self._gesture)
