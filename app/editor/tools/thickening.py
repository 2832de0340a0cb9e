"""Dragging a part thicker or thinner, while its outline stays as it was drawn."""

import numpy as np

from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.tools.grip import Change, Grip
from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.editing.switching import set_thickness, thickness_axis, thickness_of
from recon3d.solids.casting import cast
from recon3d.solids.model import Model

_END_ON = 0.25  # an axis that shows shorter than this share of its length cannot be dragged along
_THINNEST = 0.01  # of the part's size
_ABOVE = (0.0, -22.0)  # pixels from the handles' middle to their label


class Thicken(Grip):
    """A press selects a part, or takes one of the two handles on its flanks. Both flanks move."""

    label = "Set Thickness"

    @property
    def advice(self) -> str:
        if self.desk.document.solid and self._way() is None:
            return "Drag a part to the right to make it thicker, or to the left. Turn the solid to see the change."
        return "Drag a part's side, or one of its two handles, outwards or inwards. Its outline stays as it is."

    def paint_grips(self, sketcher: Sketcher) -> None:
        if self.dragging or self.desk.target.hidden:
            return
        ends = self._handles()
        sketcher.line(ends, ACCENT, 1.2, dashed=True)
        for end in ends:
            sketcher.handle(end, ACCENT)
        thickness = thickness_of(self.desk.model, self.desk.target.key)
        sketcher.label(ends.mean(axis=0), f"{thickness:.4g} mm", ACCENT, _ABOVE)

    def hold(self, model: Model, point: FloatArray) -> Change | None:
        camera, gaps = self.desk.camera, norms(self._handles() - point)
        if gaps.min() < self.reach():
            outwards = 1.0 if gaps.argmin() else -1.0
        else:
            hit = cast(point[None], model.mesh, camera)
            if not hit.hit[0]:
                return None
            self.desk.pick(int(hit.parts[0]))
            outwards = 1.0 if hit.normals[0, thickness_axis(model, self.desk.target.key)] >= 0 else -1.0
        part, way = self.desk.target, self._way()
        way = np.array([camera.scale, 0.0]) if way is None else outwards * way
        start, least = thickness_of(model, part.key), _THINNEST * part.form.size

        def thickened(step: FloatArray) -> Model:
            thickness = float(f"{max(start + 2 * float(step @ way / (way @ way)), least):.3g}")
            self.reading = f"{thickness:g} mm"
            return set_thickness(model, part.key, thickness)

        return thickened

    def _handles(self) -> FloatArray:
        """Return the middles (2, 2) of the part's two flanks on the paper, the lower along the axis first."""
        bounds, axis = self.desk.target.form.bounds, thickness_axis(self.desk.model, self.desk.target.key)
        return self.desk.camera.project(np.where(np.arange(3) == axis, bounds, bounds.mean(axis=0)))

    def _way(self) -> FloatArray | None:
        """Return the step on the paper for a millimetre along the axis, or None if that is seen end on."""
        low, high = self._handles()
        way = (high - low) / thickness_of(self.desk.model, self.desk.target.key)
        return way if norms(way) > _END_ON * self.desk.camera.scale else None
