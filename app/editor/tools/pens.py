"""The designer's own pens, and the aids that act on their strokes: holding, the ellipse guide, guides and mirrors."""

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QCursor

from app.document import ellipse_guide, ink, layering, views
from app.document.document import Document
from app.document.mirroring import mirror_images
from app.document.solids import is_flat_sheet
from app.editor.canvas.sketcher import ring_cursor
from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.offer import Option
from app.editor.tools.pen_tool import Draw
from app.editor.tools.tool import SLOP
from core2d.arrays import FloatArray
from core2d.beautification.holding import HOLD_SECONDS, is_held, snapped
from core2d.beautification.ruled_candidates import ruled_candidates
from core2d.draft.draft import Draft
from core2d.polyline import norms
from core2d.strokes.ruling import ruled
from core2d.strokes.stroke import Stroke
from render.flat import Layer, ink_layer
from render.orbit import Pose

_ON_GUIDE = 14.0  # pixels from the ellipse guide within which a stroke must begin, to follow it
_OFF_GUIDE = 45.0  # pixels: a pen that strays further was only setting out from the guide, as an outline does


def add_drawn(document: Document, stroke: Stroke, place: int) -> Document:
    """Add a stroke and its mirror images to the layer at a place in the stack."""
    layer = document.sketch.stack[place]
    return ink.add_stroke(
        document, *(layering.on_layer(each, layer) for each in (stroke, *mirror_images(document, stroke)))
    )


class InkPen(Draw):
    """Draws on the sheet or on the solid, with the size, opacity and colour that were chosen."""

    def __init__(self, desk: Desk, nib: str = "pen") -> None:
        super().__init__(desk, nib)
        self._name = nib
        self._angles: list[float] = []
        """Where round the ellipse guide each point is, while the stroke follows that."""
        self._held: Stroke | None = None
        self._rest: FloatArray | None = None
        self._refused = False
        self._clock = QTimer(interval=round(1000 * HOLD_SECONDS), singleShot=True)

    def cursor(self) -> QCursor:
        return ring_cursor(max(self.desk.choices.nibs[self._name].pixels * 0.8, 5.0))

    def press(self, contact: Contact) -> None:
        self._nib, self._refused = self.desk.choices.nibs[self._name], self._on_sheet and not self.desk.edits.may_draw()
        self._angles, self._held, self._rest = [], None, None
        self._clock.timeout.connect(self._show_shape)
        super().press(contact)

    def move(self, contact: Contact) -> None:
        count = len(self._rows)
        if not self._refused:
            super().move(contact)
        if len(self._rows) == count:
            return
        point = np.array(self._rows[-1][:2])
        self._follow_guide(point, first=not count)
        if self._rest is None or norms(point - self._rest) > self.reach(SLOP):
            self._rest, self._held = point, None
            self._clock.start()

    def release(self) -> None:
        self._stop_clock()
        super().release()

    def cancel(self) -> None:
        self._stop_clock()
        super().cancel()

    def live(self) -> tuple[Layer, ...]:
        if (stroke := self._stroke()) is None:
            return ()
        stroke, sketch = self._held or self._guided(stroke), self.desk.document.sketch
        if not self._on_sheet:
            return (ink_layer([stroke], self._pen),)
        opacity = sketch.stack[self.desk.layer_place].opacity
        return tuple(
            ink_layer([each], self._pen, opacity) for each in (stroke, *mirror_images(self.desk.document, stroke))
        )

    def finish(self, stroke: Stroke) -> None:
        # The events' own times decide, since the clock also runs out when the window is merely slow.
        # Once the shape has shown, the pen may have wandered to both sides of where it came to rest.
        if is_held(stroke, self.reach(2 * SLOP if self._held else SLOP)):
            stroke = self._held or self._shape_of(stroke) or stroke
        if self._on_sheet:
            self._onto_sheet(self._guided(stroke))
        else:
            self._onto_solid(stroke)

    @property
    def _on_sheet(self) -> bool:
        return not self.desk.is_in(Mode.SOLID)

    def _stop_clock(self) -> None:
        self._clock.stop()
        self._clock.timeout.disconnect()

    def _follow_guide(self, point: FloatArray, *, first: bool) -> None:
        guide = self.desk.document.ellipse
        if guide and self._on_sheet and not self._nib.marker and (first or self._angles):
            angle = ellipse_guide.next_angle(guide, point, None if first else self._angles[-1])
            gap = norms(ellipse_guide.points_at(guide, np.array([angle]))[0] - point)
            self._angles = [*self._angles, angle] if gap < self.reach(_ON_GUIDE if first else _OFF_GUIDE) else []

    def _guided(self, stroke: Stroke) -> Stroke:
        guide = self.desk.document.ellipse
        return ellipse_guide.guided(stroke, guide, np.array(self._angles)) if guide and self._angles else stroke

    def _shape_of(self, stroke: Stroke) -> Stroke | None:
        """Return a stroke on the exact shape that it is identified as, and say which that is."""
        if self._angles or not self.desk.choices.hold:
            return None
        found = snapped(
            stroke, self.reach(2 * SLOP), self.desk.manner.size, flat=is_flat_sheet(self.desk.document.steering)
        )
        if found:
            self.desk.noted.emit(f"Snapped to its shape: {found[1]}")
        return found[0] if found else None

    def _show_shape(self) -> None:
        if stroke := self._stroke():
            self._held = self._shape_of(stroke)
            self.desk.previewed.emit()

    def _onto_solid(self, stroke: Stroke) -> None:
        desk, pose = self.desk, self.desk.navigator.pose
        document = ink.draw_on(desk.document, stroke, pose, mirror=desk.choices.mirror)
        is_note = not document.additions[-1].marks
        if is_note and pose != Pose() and all(view.pose != pose for view in document.views):
            document = views.save_view(document, pose, desk.navigator.frame, "Note")
        desk.session.commit("Note" if is_note else "Stroke", document)

    def _onto_sheet(self, stroke: Stroke) -> None:
        desk, found = self.desk, self.desk.lines.found
        document, place, drafts = desk.document, desk.layer_place, []
        if desk.choices.snap and not self._angles:
            drafts = ruled_candidates(stroke, found.ends.reshape(-1, 2, 2), desk.vanishing, self.reach())
        options = [
            Option(add_drawn(document, ruled(stroke, *ends), place), [ends], draft, draft.relations)
            for draft in drafts
            for ends in [draft.nodes[max(draft.nodes)].shape.ends]
        ]
        desk.propose("Stroke", options or [Option(add_drawn(document, stroke, place), [], Draft())])
