"""Selecting whole objects of the draft, and moving, turning and scaling them."""

from collections.abc import Callable
from math import radians

import numpy as np
from PySide6.QtCore import Qt

from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.input.pointer import Contact
from app.editor.tools.tool import SLOP, Tool
from core2d.arrays import FloatArray
from core2d.draft.node_picking import bounds, nodes_at, whole_objects
from core2d.draft.operations import transform
from core2d.polyline import norms
from core2d.shapes import affine

_PAD, _LEVER = 8.0, 30.0  # pixels
_TURN_STEP = radians(15)
_SMALLEST = 0.02


class Select(Tool):
    """Drag inside the selection to move it, a corner to scale it, and the lever to turn it."""

    shape = Qt.CursorShape.ArrowCursor
    paints = True
    _band: FloatArray | None = None

    @property
    def advice(self) -> str:
        if self._keys():
            return "Drag to move it, a corner to scale it, or the lever to turn it. Shift keeps to whole steps."
        return "Tap an object, or drag a box around several. Shift adds to the selection."

    def press(self, contact: Contact) -> None:
        desk, point = self.desk, self.on_paper(contact)
        self._draft, self._start, self._gesture, self._moved = desk.document.draft, point, object(), False
        self._map: Callable[[FloatArray, bool], FloatArray] | None = None
        handles = self._handles()
        if handles is not None and norms(handles - point).min() < self.reach():
            index = int(norms(handles - point).argmin())
            self._pivot = (
                handles[:4].mean(axis=0)
                if index == 4
                else bounds(self._draft, self._keys())[[int(index in (0, 3)), int(index in (0, 1))], [0, 1]]
            )
            self._map, self._label = (self._turned, "Rotate") if index == 4 else (self._scaled, "Scale")
            return
        hit = whole_objects(self._draft, nodes_at(self._draft, point[None], self.reach())[:1])
        inside = handles is not None and bool(((point > handles[0]) & (point < handles[2])).all())
        if contact.shift and hit:
            desk.select(sorted(set(self._keys()) ^ set(hit)))
        elif hit or inside:
            desk.select(hit if hit and hit[0] not in self._keys() else self._keys())
            self._map, self._label = self._shifted, "Move"
        else:
            self._band, self._kept = np.array([point, point]), self._keys() * contact.shift

    def move(self, contact: Contact) -> None:
        point = self.on_paper(contact)
        self._moved |= bool(norms(point - self._start) > self.reach(SLOP))
        if self._band is not None:
            self._band = np.array([self._start, point])
        elif self._map and self._moved:
            self.desk.edits.change_draft(
                self._label, transform(self._draft, self._keys(), self._map(point, contact.shift)), self._gesture
            )

    def release(self) -> None:
        if self._band is not None:
            draft, (low, high), self._band = self._draft, np.sort(self._band, axis=0), None
            inside = [
                key
                for key in draft.near(np.array([low, high]), 0.0)
                if ((draft.nodes[key].path >= low) & (draft.nodes[key].path <= high)).all()
            ]
            self.desk.select(sorted({*self._kept, *inside}))

    def paint(self, sketcher: Sketcher) -> None:
        if self._band is not None:
            sketcher.area(_outline(self._band), ACCENT, 0.1)
        if (handles := self._handles()) is not None:
            sketcher.line(handles[[0, 1, 2, 3, 0]], ACCENT, 1.0, dashed=True)
            sketcher.line(np.array([handles[:2].mean(axis=0), handles[4]]), ACCENT, 1.0)
            for index, handle in enumerate(handles):
                sketcher.handle(handle, ACCENT, lit=index == 4, radius=4.5)

    def _keys(self) -> list[int]:
        return [key for key in self.desk.selection if key in self.desk.document.draft.nodes]

    def _handles(self) -> FloatArray | None:
        """The four corners and the lever."""
        if not self._keys():
            return None
        corners = _outline(bounds(self.desk.document.draft, self._keys()) + self.reach(_PAD) * np.array([[-1], [1]]))
        return np.vstack([corners, corners[:2].mean(axis=0) - (0, self.reach(_LEVER))])

    def _shifted(self, point: FloatArray, exact: bool) -> FloatArray:
        step, grid = point - self._start, self.desk.manner.grid
        if exact:
            step[np.abs(step).argmin()] = 0.0
        return affine.shift(grid.snap(np.append(step, self.reach(16.0)))[0] if grid else step)

    def _scaled(self, point: FloatArray, exact: bool) -> FloatArray:
        before = self._start - self._pivot
        factor = max(float((point - self._pivot) @ before / (before @ before)), _SMALLEST)
        return affine.spiral(self._pivot, max(round(4 * factor), 1) / 4 if exact else factor)

    def _turned(self, point: FloatArray, exact: bool) -> FloatArray:
        angle = float(np.angle(complex(*(point - self._pivot)) * complex(*(self._start - self._pivot)).conjugate()))
        return affine.spiral(self._pivot, np.exp(1j * (round(angle / _TURN_STEP) * _TURN_STEP if exact else angle)))


def _outline(box: FloatArray) -> FloatArray:
    return np.asarray(box[[[0, 0], [1, 0], [1, 1], [0, 1]], [0, 1]])
