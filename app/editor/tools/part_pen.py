"""The pen that draws a further part."""

from app.document import new_parts
from app.editor.tools.drawing import Draw
from core2d.strokes.stroke import Stroke


class PartPen(Draw):
    """Collects the strokes of a further part."""

    @property
    def advice(self) -> str:
        return "Draw a box, a side profile, or an ellipse and an outline, on the solid or the floor. Then press Enter."

    def finish(self, stroke: Stroke) -> None:
        self.desk.session.commit(
            "Stroke", new_parts.draw_for_part(self.desk.document, stroke, self.desk.navigator.pose)
        )
