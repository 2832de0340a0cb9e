"""The pen and the eraser of the draft."""

from dataclasses import replace

from app.editor.offer import Option
from app.editor.tools.pen_tool import Draw
from app.editor.tools.rubbing import RADIUS, Rub
from core2d.arrays import FloatArray
from core2d.draft.node_picking import nodes_at
from core2d.draft.stroke_update import draw
from core2d.draft.trimming import trim
from core2d.strokes.stroke import Stroke


class DraftPen(Draw):
    """The clean shape appears as the pen lifts."""

    def finish(self, stroke: Stroke) -> None:
        document = self.desk.document
        drafts = draw(document.draft, stroke, self.desk.manner)
        self.desk.propose(
            "Stroke", [Option.between(document.draft, each, replace(document, draft=each)) for each in drafts]
        )


class DraftEraser(Rub):
    """Takes away the piece of a shape between its nearest crossings."""

    @property
    def advice(self) -> str:
        return "Tap or rub over a shape to erase it as far as the lines that cross it."

    def rub(self, path: FloatArray) -> None:
        draft = self.desk.document.draft
        if len(path) == 1:
            self._spared = draft.next_key  # what a rub leaves of a shape is not erased by the same rub
        for key in [key for key in nodes_at(draft, path, self.reach(RADIUS)) if key < self._spared][:1]:
            self.desk.edits.change_draft("Erase", trim(draft, key, path[-1]), self._gesture)
