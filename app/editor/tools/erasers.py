"""The erasers of the sheet, which spare hidden and locked layers."""

from PySide6.QtGui import QCursor

from app.document import ink, stroke_edits
from app.editor.canvas.sketcher import ring_cursor
from app.editor.choices import Mode
from app.editor.tools.rubbing import RADIUS, Eraser, Rub
from core2d.arrays import FloatArray
from render.picking import strokes_near


class StrokeEraser(Eraser):
    """Takes whole strokes away."""

    def rub(self, path: FloatArray) -> None:
        document = self.desk.document
        if self.desk.is_in(Mode.SOLID):
            super().rub(path)
        else:
            near = ink.editable(document.sketch, strokes_near(document.sketch.strokes, path, self.reach(RADIUS)))
            self.desk.session.commit("Erase", ink.erase_strokes(document, near), self._gesture)


class SpotEraser(Rub):
    """Takes away only the ink that it passes over."""

    @property
    def advice(self) -> str:
        return "Rub over the part of a stroke that should go. Lock a layer to keep it safe."

    def cursor(self) -> QCursor:
        return ring_cursor(self._pixels)

    def rub(self, path: FloatArray) -> None:
        erased = stroke_edits.erase_spot(self.desk.document, path, self.reach(self._pixels / 2))
        self.desk.session.commit("Erase", erased, self._gesture)

    @property
    def _pixels(self) -> float:
        return self.desk.choices.nibs["spot_eraser"].pixels
