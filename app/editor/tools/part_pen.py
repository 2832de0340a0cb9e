"""The pen that draws a further part."""

from app.document import new_parts
from app.editor.tools.pen_tool import Draw
from core2d.strokes.stroke import Stroke


class PartPen(Draw):
    """Collects the strokes of a further part."""

    @property
    def advice(self) -> str:
        if fault := self.desk.new_part.fault:
            return f"No part yet. {fault.as_sentences()} Esc starts again."
        return "Draw a further part where it belongs, as you would sketch it. It appears when you pause."

    def finish(self, stroke: Stroke) -> None:
        self.desk.session.commit(
            "Stroke", new_parts.draw_for_part(self.desk.document, stroke, self.desk.navigator.pose)
        )
