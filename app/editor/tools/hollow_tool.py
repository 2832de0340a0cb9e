"""The tool that hollows a part out, and opens or closes its faces."""

import numpy as np

from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.input.pointer import Contact
from app.editor.tools.grip import Change, Grip
from core2d.arrays import FloatArray
from recon3d.editing.hollowing import face_at, toggle_opening
from recon3d.solids.model import Model
from recon3d.solids.space import MIRROR


class HollowOut(Grip):
    """A tap on a face leaves it open, or closes it again. A solid part is hollowed out first, to the chosen wall."""

    label = "Hollow Out"
    _near: tuple[int, str] | None = None
    """The key of the part under the pen, and the name of its face."""

    @property
    def advice(self) -> str:
        return "Tap the face that is to be open, and again to close it. Type the wall's thickness in the panel."

    def hover(self, position: FloatArray | None) -> None:
        self._near = None if position is None else self._at(self.desk.navigator.frame.to_paper(position))

    def paint_grips(self, sketcher: Sketcher) -> None:
        for part in self.desk.model.parts:
            names = [face.name for face in part.form.faces]
            if self._near and self._near[0] == part.key and self._near[1] in names:
                border = part.sharp.border(names.index(self._near[1]))
                for side in (np.ones(3), MIRROR)[: 1 + part.paired]:
                    sketcher.segments(self.desk.camera.project(side * border), ACCENT, 3.0, 0.7)

    def hold(self, model: Model, point: FloatArray) -> Change | None:
        self._near = self._at(point)
        self.desk.pick(self._near[0] if self._near else None)
        return (lambda _: self.tapped(model)) if self._near else None

    def move(self, contact: Contact) -> None:
        """A tap that slips is still a tap."""

    def tapped(self, model: Model) -> Model:
        assert self._near
        return toggle_opening(model, *self._near, self.desk.wall)

    def _at(self, point: FloatArray) -> tuple[int, str] | None:
        return face_at(self.desk.model, point, self.desk.camera)
