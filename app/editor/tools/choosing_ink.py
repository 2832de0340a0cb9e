"""The tools of Correct that work on whole parts: choosing their strokes, splitting them and merging them."""

import numpy as np

from app.document import correcting
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.tools.corner_tools import DragCorners, shown_corners
from app.editor.tools.tool import SLOP, Tool
from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import resample
from recon3d.editing.drawn_view import is_read
from recon3d.solids.part import Part
from render.picking import parts_along, strokes_near, strokes_taken

BRUSH = 14.0
"""The brush's radius in pixels."""
_ALONG_LINE = 40  # so many points of a drag are tried for the parts under them


class _Tracing(Tool):
    """Shows the pen's track while it is down, and acts when it lifts."""

    paints = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._track: list[FloatArray] = []
        self._shift = False

    def press(self, contact: Contact) -> None:
        self.desk.navigator.settle()
        self._track, self._shift = [self.on_paper(contact)], contact.shift

    def move(self, contact: Contact) -> None:
        self._track.append(self.on_paper(contact))

    def release(self) -> None:
        track, self._track = np.array(self._track), []
        with self.desk.telling_refusals():
            if len(track):
                self.traced(track, is_tap=bool(np.ptp(track, axis=0).max() < self.reach(SLOP)))

    def cancel(self) -> None:
        self._track = []

    def traced(self, track: FloatArray, *, is_tap: bool) -> None:
        """Act on the pen's track (n, 2) on the paper."""

    def parts_under(self, track: FloatArray) -> list[Part]:
        """List the parts of the reading that a track passes over, the one that it is longest on first."""
        solid = self.desk.document.solid
        if not (solid and is_read(solid.model)):
            return []
        return [part for part in parts_along(solid.model, resample(track, _ALONG_LINE)) if part.from_sketch]


class ChooseInk(_Tracing):
    """Taps parts, and brushes or lassoes strokes. It also drags the corners of a box."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._corners = DragCorners(desk)

    @property
    def advice(self) -> str:
        document = self.desk.document
        if self.desk.chosen.ink:
            return "Brush or tap more strokes, or chosen ones to let them go. Then say what they are. Esc clears."
        if document.solid and not is_read(document.solid.model):
            return "Nothing has been read from the sketch, so there is nothing to correct."
        if correcting.shows_flat_views(document):
            return "If the reading is wrong, say what the sheet shows or what the strokes are, or try another."
        if shown_corners(document) is not None:
            return "Drag a corner to where it belongs. Or tap a part, or brush or lasso strokes, and say what they are."
        if document.solid:
            return "Tap a part, or brush or lasso strokes. Then say what they are."
        return "Nothing was found. Lasso the strokes of one part or, for a box-like product, choose Place Corners."

    def hover(self, position: FloatArray | None) -> None:
        self._corners.hover(position)

    def press(self, contact: Contact) -> None:
        self._corners.press(contact)
        if not self._corners.holds:
            super().press(contact)

    def move(self, contact: Contact) -> None:
        (super().move if self._track else self._corners.move)(contact)

    def traced(self, track: FloatArray, *, is_tap: bool) -> None:
        chosen, strokes = self.desk.chosen, self.desk.document.sketch.strokes
        if not is_tap:
            # A dash across some strokes takes those that it crosses.
            chosen.toggle(
                strokes_taken(strokes, track, self.reach(BRUSH)) or strokes_near(strokes, track, self.reach(1))
            )
            return
        near, parts = strokes_near(strokes, track[:1], self.reach())[:1], self.parts_under(track[:1])
        if near and (chosen.is_brushed or not parts):
            chosen.toggle(near)
        elif parts:
            chosen.take_part(parts[0], adding=self._shift)
        else:
            chosen.clear()

    def paint(self, sketcher: Sketcher) -> None:
        if len(self._track) > 1:
            sketcher.line(np.array(self._track), ACCENT, 2 * BRUSH, 0.16)
        self._corners.paint(sketcher)


class SplitPart(_Tracing):
    """Makes two parts of one, on either side of a straight line."""

    @property
    def advice(self) -> str:
        return "Draw a line across a part, where it should be two."

    def traced(self, track: FloatArray, *, is_tap: bool) -> None:
        desk, line = self.desk, track[[0, -1]]
        parts = [part for part in self.parts_under(line) if part.operation != "subtract"]
        if not parts or np.ptp(line, axis=0).max() < self.reach():
            raise InkformError("that is no line across a part", "draw one where two parts should meet")
        desk.edits.correct("Split Part", lambda doc: correcting.split(doc, correcting.ink_of(doc, parts[0]), line))

    def paint(self, sketcher: Sketcher) -> None:
        if len(self._track) > 1:
            sketcher.line(np.array([self._track[0], self._track[-1]]), ACCENT, 2.0, dashed=True)


class MergeParts(_Tracing):
    """Makes one part of all that a stroke passes over."""

    @property
    def advice(self) -> str:
        return "Draw a line from one part into another, to have them read as one."

    def traced(self, track: FloatArray, *, is_tap: bool) -> None:
        self.desk.edits.correct("Merge Parts", lambda document: correcting.merge(document, self.parts_under(track)))

    def paint(self, sketcher: Sketcher) -> None:
        if len(self._track) > 1:
            sketcher.line(np.array(self._track), ACCENT, 5.0, 0.6)
