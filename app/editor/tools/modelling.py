"""The pens that change the solid instead of leaving ink on it."""

from app.document import modelling
from app.editor.offer import Option
from app.editor.tools.drawing import Draw
from core2d.draft.draft import Draft
from core2d.errors import InkformError
from core2d.strokes.stroke import Stroke
from recon3d.editing.details import draft_on
from recon3d.editing.reshaping import bendable_boxes, reshape


class Reshape(Draw):
    """Overtracing, on the solid."""

    @property
    def advice(self) -> str:
        if self.desk.document.solid and not bendable_boxes(self.desk.model):
            return "Only a box-like part can be reshaped by a stroke. Choose Bend, and drag this solid's handles."
        return "Go over an edge of a box-like part to reshape it, or draw right across a face to swell it."

    def finish(self, stroke: Stroke) -> None:
        self.desk.remodel("Reshape", lambda model: reshape(model, stroke, self.desk.camera))


class ShapePen(Draw):
    """The draft's pen, in the plane of a face."""

    @property
    def advice(self) -> str:
        return "Draw on a face, and it becomes exact in that face's plane. Then push or pull it."

    def finish(self, stroke: Stroke) -> None:
        desk = self.desk
        try:
            models = draft_on(desk.model, stroke, desk.camera, desk.manner)
        except InkformError as error:
            desk.said.emit(error.as_sentences(), "")
        else:
            desk.propose("Shape", [Option(modelling.with_model(desk.document, model), [], Draft()) for model in models])
