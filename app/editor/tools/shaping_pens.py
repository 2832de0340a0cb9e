"""The pens that change the solid instead of leaving ink on it."""

from itertools import islice

from app.document import modelling
from app.editor.offer import Option
from app.editor.tools.pen_tool import Draw
from core2d.draft.draft import Draft
from core2d.strokes.stroke import Stroke
from recon3d.editing.details import draft_on
from recon3d.editing.reshaping import reshapings

_MEANINGS = 2  # of one stroke: each costs the booleans of the whole solid


class Reshape(Draw):
    """Overtracing, on the solid."""

    @property
    def advice(self) -> str:
        return "Draw a part's outline, edge, spine or section as it should be. Begin and end on the old line."

    def finish(self, stroke: Stroke) -> None:
        """The likeliest meaning is taken, and the next is kept on offer."""
        desk = self.desk
        with desk.telling_refusals():
            meanings = list(islice(reshapings(desk.model, stroke, desk.camera, desk.picked), _MEANINGS))
            options = [
                Option(modelling.with_model(desk.document, model), [], Draft(), name=f"{line} of {part.name}")
                for part, line, model in meanings
            ]
            before = desk.model
            desk.propose("Reshape", options)
            desk.edits.tell_of_parting(before, desk.model)


class ShapePen(Draw):
    """The draft's pen, in the plane of a face."""

    @property
    def advice(self) -> str:
        return "Draw on a face, and it becomes exact in that face's plane. Then push or pull it."

    def finish(self, stroke: Stroke) -> None:
        desk = self.desk
        with desk.telling_refusals():
            models = draft_on(desk.model, stroke, desk.camera, desk.manner)
            desk.propose("Shape", [Option(modelling.with_model(desk.document, model), [], Draft()) for model in models])
