"""What every kind of pen does."""

import numpy as np
from PySide6.QtGui import QCursor

from app.editor.canvas.sketcher import ring_cursor
from app.editor.choices import NIBS, Mode
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.tools.tool import SLOP, Tool
from core2d.arrays import FloatArray
from core2d.draft.stroke_update import is_hold
from core2d.polyline import geometry
from core2d.strokes.stroke import Stroke
from render.flat import Layer, ink_layer


class Draw(Tool):
    """Collects a stroke, and hands it to the document when the pen lifts."""

    def __init__(self, desk: Desk, nib: str = "pen") -> None:
        super().__init__(desk)
        self._nib = NIBS[nib]
        self._rows: list[tuple[float, float, float, float]] = []

    def cursor(self) -> QCursor:
        return ring_cursor(max(self._nib.pixels * 0.8, 5.0))

    def press(self, contact: Contact) -> None:
        self.desk.navigator.settle()
        self._pen = self._nib.pen(
            None if self.desk.choices.mode is Mode.DRAFT else self.desk.choices.pen_colour,
            self.desk.navigator.frame.zoom,
        )
        self._rows = []
        self.move(contact)

    def move(self, contact: Contact) -> None:
        x, y = self.on_paper(contact).tolist()
        if np.isfinite([x, y]).all():
            pressure = np.nan if contact.pressure is None else min(max(contact.pressure, 0.0), 1.0)
            self._rows.append((x, y, contact.seconds, pressure))

    def release(self) -> None:
        stroke, self._rows = self._stroke(), []
        if (
            stroke
            and self.desk.offer
            and len(self.desk.offer.options) > 1
            and np.ptp(stroke.points, axis=0).max() < self.reach(SLOP)
            and not is_hold(stroke, self.desk.manner.size)
        ):
            self._choose(stroke.points[0])
        elif stroke:
            self.finish(stroke)

    def cancel(self) -> None:
        self._rows = []

    def live(self) -> tuple[Layer, ...]:
        stroke = self._stroke()
        return (ink_layer([stroke], self._pen),) if stroke else ()

    def finish(self, stroke: Stroke) -> None:
        """Put a whole stroke into the document."""
        raise NotImplementedError

    def _choose(self, point: FloatArray) -> None:
        """A tap takes the nearest candidate or, on bare paper, accepts the present one."""
        assert self.desk.offer
        gaps = [
            min((geometry(path).distance(geometry(point[None])) for path in option.outlines), default=np.inf)
            for option in self.desk.offer.options
        ]
        self.desk.take(int(np.argmin(gaps)) if min(gaps) < self.reach() else None)

    def _stroke(self) -> Stroke | None:
        if not self._rows:
            return None
        rows = np.array(self._rows)
        # A release reports no pressure, and so do some pens throughout.
        pressures = rows[:, 3] if (rows[:, 3] > 0).any() else None
        if pressures is not None:
            known = np.flatnonzero(pressures > 0)
            pressures = np.interp(np.arange(len(rows)), known, pressures[known])
        return Stroke(rows[:, :2].copy(), rows[:, 2].copy(), pressures, self._pen, self._nib.role)
