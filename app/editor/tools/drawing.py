"""The pens."""

import numpy as np
from PySide6.QtGui import QCursor

from app.document import ink, views
from app.editor.canvas.sketcher import ring_cursor
from app.editor.choices import COLOURS, NIBS, Mode
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.tools.tool import Tool
from core2d.strokes.ruling import snapped_to_guides
from core2d.strokes.stroke import Stroke
from render.flat import Layer, ink_layer
from render.orbit import Pose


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
        self._pen = self._nib.pen(COLOURS[self.desk.choices.colour], self.desk.navigator.frame.zoom)
        self._rows = []
        self.move(contact)

    def move(self, contact: Contact) -> None:
        x, y = self.on_paper(contact).tolist()
        if np.isfinite([x, y]).all():
            pressure = np.nan if contact.pressure is None else min(max(contact.pressure, 0.0), 1.0)
            self._rows.append((x, y, contact.seconds, pressure))

    def release(self) -> None:
        stroke, self._rows = self._stroke(), []
        if stroke:
            self.finish(stroke)

    def cancel(self) -> None:
        self._rows = []

    def live(self) -> tuple[Layer, ...]:
        stroke = self._stroke()
        return (ink_layer([stroke], self._pen),) if stroke else ()

    def finish(self, stroke: Stroke) -> None:
        """Put a whole stroke into the document."""
        desk = self.desk
        if desk.choices.mode is Mode.SOLID and desk.document.solid:
            pose = desk.navigator.pose
            document = ink.draw_on(desk.document, stroke, pose, mirror=desk.choices.mirror)
            is_note = not document.additions[-1].marks
            if is_note and pose != Pose() and all(view.pose != pose for view in document.views):
                document = views.save_view(document, pose, desk.navigator.frame, "Note")
            desk.session.commit("Note" if is_note else "Stroke", document)
            return
        if desk.choices.snap:
            stroke = snapped_to_guides(stroke, desk.lines.found.vanishing, desk.lines.found.ends, self.reach())
        desk.session.commit("Stroke", ink.add_stroke(desk.document, stroke))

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
