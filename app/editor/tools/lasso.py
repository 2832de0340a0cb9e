"""Selecting strokes of the sketch, and moving, scaling and turning them."""

from math import radians

import numpy as np
from PySide6.QtCore import Qt

from app.document import ink, stroke_edits
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.tools.tool import SLOP, Tool
from core2d.arrays import FloatArray
from core2d.polyline import norms
from core2d.shapes import affine
from render.flat import Layer, ink_layer
from render.nib import usual_pen
from render.picking import strokes_near, strokes_taken

_PAD, _LEVER = 12.0, 30.0  # pixels
_BRUSH = 5.0  # pixels to either side of the lasso's own line
_TURN_STEP = radians(15)
_SMALLEST = 0.02
_LEVER_HANDLE = 4


def selection_box(desk: Desk) -> FloatArray:
    """Return the top left and the bottom right (2, 2) of the selected strokes on the screen."""
    points = desk.navigator.frame.to_screen(np.concatenate([stroke.points for stroke in desk.lassoed.strokes]))
    return np.array([points.min(axis=0), points.max(axis=0)])


class Lasso(Tool):
    """Draw round strokes or tap one. Then drag inside the box, a corner or the lever."""

    shape = Qt.CursorShape.ArrowCursor
    paints = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._loop: list[FloatArray] = []
        self._action = ""
        self._matrix: FloatArray | None = None

    @property
    def advice(self) -> str:
        if self.desk.lassoed.indices:
            return "Drag to move them, a corner to scale or the lever to turn. Shift keeps to whole steps."
        return "Draw round some strokes, or tap one. Shift adds to the selection."

    def press(self, contact: Contact) -> None:
        self.desk.navigator.settle()
        self._start, self._adds, self._action = self.on_paper(contact), contact.shift, ""
        if self.desk.lassoed.indices:
            self._grabbed = handles = self._handles()
            gaps = norms(handles - self._start)
            left_top, right_bottom = self.desk.navigator.frame.to_screen(handles[[0, 2]])
            if gaps.min() < self.reach():
                index = int(gaps.argmin())
                self._action = "Turn" if index == _LEVER_HANDLE else "Scale"
                self._pivot = handles[:4].mean(axis=0) if index == _LEVER_HANDLE else self._corners(0.0)[index - 2]
            elif ((contact.position > left_top) & (contact.position < right_bottom)).all():
                self._action = "Move"
        self._loop = [] if self._action else [self._start]

    def move(self, contact: Contact) -> None:
        point, lassoed = self.on_paper(contact), self.desk.lassoed
        if not self._action:
            self._loop.append(point)
        elif lassoed.lifted or norms(point - self._start) > self.reach(SLOP):
            if not lassoed.lifted:
                sketch = self.desk.document.sketch
                unpenned = any(stroke.pen is None for stroke in lassoed.strokes)
                self._ink, lassoed.lifted = ink_layer(lassoed.strokes, usual_pen(sketch.size if unpenned else 0)), True
            self._matrix = self._map(point, contact.shift)

    def release(self) -> None:
        desk, loop, matrix = self.desk, np.array(self._loop or [self._start]), self._matrix
        self.cancel()
        if matrix is not None:
            moved = stroke_edits.transform(ink.with_own_pens(desk.document), desk.lassoed.indices, matrix)
            desk.session.commit(f"{self._action} Strokes", moved)
            return
        sketch, kept = desk.document.sketch, set(desk.lassoed.indices if self._adds else ())
        if np.ptp(loop, axis=0).max() < self.reach(SLOP):
            tapped = ink.editable(sketch, strokes_near(sketch.strokes, loop[:1], self.reach()))[:1]
            if tapped or not self._action:
                desk.select_strokes(kept ^ set(tapped))
        else:  # closed by a straight line, as it was shown
            desk.select_strokes(
                kept | set(strokes_taken(sketch.strokes, np.vstack([loop, loop[:1]]), self.reach(_BRUSH)))
            )

    def cancel(self) -> None:
        self._loop, self._matrix, self.desk.lassoed.lifted = [], None, False

    def live(self) -> tuple[Layer, ...]:
        return () if self._matrix is None else (self._ink.mapped(self._matrix),)

    def paint(self, sketcher: Sketcher) -> None:
        if len(self._loop) > 1:
            sketcher.area(np.array(self._loop), ACCENT, 0.08)
            sketcher.line(np.array(self._loop), ACCENT, 1.3, dashed=True)
        if self.desk.lassoed.indices:
            handles = self._handles() if self._matrix is None else affine.apply(self._matrix, self._grabbed)
            sketcher.line(handles[[0, 1, 2, 3, 0]], ACCENT, 1.0, dashed=True)
            sketcher.line(np.array([handles[:2].mean(axis=0), handles[_LEVER_HANDLE]]), ACCENT, 1.0)
            for index, handle in enumerate(handles):
                sketcher.handle(handle, ACCENT, lit=index == _LEVER_HANDLE, radius=4.5)

    def _corners(self, pad: float) -> FloatArray:
        """Return the corners on the paper, clockwise from the top left, of a box that is upright on the screen."""
        (left, top), (right, bottom) = selection_box(self.desk) + np.array([[-pad], [pad]])
        return self.desk.navigator.frame.to_paper(
            np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
        )

    def _handles(self) -> FloatArray:
        """Return the four corners and the lever."""
        corners, frame = self._corners(_PAD), self.desk.navigator.frame
        return np.vstack([corners, frame.to_paper(frame.to_screen(corners[:2].mean(axis=0)) - (0.0, _LEVER))])

    def _map(self, point: FloatArray, exact: bool) -> FloatArray:
        if self._action == "Move":
            frame = self.desk.navigator.frame
            step = frame.matrix @ (point - self._start)
            if exact:
                step[np.abs(step).argmin()] = 0.0
            return affine.shift(frame.to_paper(step) - frame.to_paper(np.zeros(2)))
        ratio = complex(*(point - self._pivot)) / complex(*(self._start - self._pivot))
        if self._action == "Scale":
            factor = max(ratio.real, _SMALLEST)
            return affine.spiral(self._pivot, max(round(4 * factor), 1) / 4 if exact else factor)
        angle = float(np.angle(ratio))
        return affine.spiral(self._pivot, np.exp(1j * (round(angle / _TURN_STEP) * _TURN_STEP if exact else angle)))
