"""Tools that repeat the selected part in a row or a ring. The copies show as ghosts until they are made."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from app.editor.canvas.ghosts import Ghost, paint_ghosts
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.desk import Desk
from app.editor.tools.grip import Change
from app.editor.tools.placing_parts import MovePart, Placing
from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms
from recon3d.editing import arranging
from recon3d.solids.model import Model

_AXIS_LENGTH = 0.75  # of the model's size, to either side


def row_step(desk: Desk) -> FloatArray:
    """Return the step (3,) between the parts of the next row: as it was typed, or else one that suits the part."""
    usual = arranging.beside(desk.model, desk.target.key, attached=desk.choices.attached)
    axis = int(np.abs(usual).argmax()) if desk.choices.row_axis is None else desk.choices.row_axis
    spacing = desk.choices.spacing or usual[axis] or norms(usual)
    return np.asarray(spacing * np.eye(3)[axis])


def repeats(desk: Desk) -> list[FloatArray]:
    """Return the maps to the copies that the chosen tool would make of the selected part."""
    if desk.choices.tool == "ring":
        return arranging.ring(desk.model, desk.target.key, desk.choices.count)
    return arranging.row(row_step(desk), desk.choices.count)


def _paint_repeats(tool: Placing, sketcher: Sketcher) -> None:
    with suppress(InkformError):  # Make Copies gives the reason
        paint_ghosts(sketcher, tool.family_ghosts(tool.desk.model, repeats(tool.desk)), tool.desk.camera)


class RepeatInRow(MovePart):
    """A drag goes from a part to where the last of its copies is to be."""

    label = "Repeat in a Row"

    @property
    def advice(self) -> str:
        return "Drag a part or an arrow to where the last copy belongs. Or type the count and spacing, and press Enter."

    def hold(self, model: Model, point: FloatArray) -> Change | None:
        if super().hold(model, point) is None:
            return None
        key, attached = self.desk.target.key, self.desk.choices.attached
        return lambda step: arranging.repeated(model, key, self._row(step), attached=attached)

    def ghosts(self, model: Model, step: FloatArray) -> Sequence[Ghost]:
        return self.family_ghosts(model, self._row(step))

    def paint_grips(self, sketcher: Sketcher) -> None:
        if self.desk.part and not self.dragging:
            _paint_repeats(self, sketcher)
        super().paint_grips(sketcher)

    def release(self) -> None:
        super().release()
        if self.desk.document.solid and self.desk.model is not self._before:
            self.desk.pick(None)  # or the ghosts of a further row would cover the new one

    def _row(self, step: FloatArray) -> list[FloatArray]:
        count = self.desk.choices.count
        spacing = self._motion(step)[:, 3] / (count - 1)
        self.reading = f"{count}, {norms(spacing):.3g} mm apart"
        return arranging.row(spacing, count)


class RepeatInRing(Placing):
    """A tap selects the part, and shows the axis that it would go round."""

    @property
    def advice(self) -> str:
        return "Tap a part, type how many there are to be round the dashed axis, and press Enter."

    def motion(self, model: Model, point: FloatArray) -> None:
        self.pick_at(model, point)

    def paint_grips(self, sketcher: Sketcher) -> None:
        if part := self.desk.part:
            centre, axis = arranging.ring_axis(self.desk.model, part.key)
            reach = _AXIS_LENGTH * self.desk.model.size.max() * axis
            sketcher.line(self.desk.camera.project(centre + np.array([-reach, reach])), ACCENT, 1.4, dashed=True)
            _paint_repeats(self, sketcher)
