"""Tools that take hold of the solid: its edges and handles, and the outlines on its faces."""

import numpy as np

from app.document import modelling
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.tools.grip import FACING, Change, Grip
from app.editor.tools.tool import REACH
from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.editing import details
from recon3d.editing.box_edges import edge_at
from recon3d.editing.handles import handle_drag, handles_of
from recon3d.editing.main_sizes import main_size
from recon3d.editing.reshaping import bend, bendable_boxes
from recon3d.solids.casting import cast
from recon3d.solids.model import Model

_USUAL_DEPTH = -0.025  # of the main part's size, for a tap
_GUIDE = 90.0  # pixels to either side of the press, of the line along which a push goes
_HANDLE_RADIUS = 4.5  # pixels: smaller than a corner's, since a form may have dozens
_SIZERS = ("width", "height")  # the stems of a sweep's handles that size its section


class Bend(Grip):
    """Drags an edge of a box-like part, or a handle of any other part."""

    _near: str | None = None
    _station: str | None = None
    """The number of the place along a sweep that the pen was last near."""

    @property
    def advice(self) -> str:
        if self.desk.document.solid and self.desk.target.figure:
            return (
                f"“{self.desk.target.name}” follows its figure. Edit that in Draft, or unlink it to drag its outline."
            )
        if self._handles():
            return f"Drag a handle to reshape “{self.desk.target.name}”, or tap another part to see its handles."
        return "Drag an edge: it bows, and its mirror edge follows. Tap another part for its handles."

    def hover(self, position: FloatArray | None) -> None:
        self._near = None if position is None else self._handle_at(self.desk.navigator.frame.to_paper(position))
        if self._near:
            self._station = self._near.rpartition("_")[2]

    def paint_grips(self, sketcher: Sketcher) -> None:
        handles = {} if self.dragging else self._handles()
        for name, point in handles.items():
            stem, _, station = name.partition("_")
            if stem in _SIZERS and station == self._station:
                sketcher.line(np.array([handles[f"spine_{station}"], point]), ACCENT, 1.2)
            if stem not in _SIZERS or station == self._station:
                sketcher.handle(point, ACCENT, lit=name == self._near, radius=_HANDLE_RADIUS)
            else:  # three full handles at every place would hide a thin tube
                sketcher.handle(point, ACCENT, radius=_HANDLE_RADIUS / 2)

    def hold(self, model: Model, point: FloatArray) -> Change | None:
        camera, self._near = self.desk.camera, self._handle_at(point)
        if self._near:
            self.label = "Drag Handle"
            return handle_drag(model, self.desk.target.key, self._near, camera)
        edges = [(*edge_at(box, camera, point), key) for key, box in bendable_boxes(model).items()]
        name, along, gap, key = min(edges, key=lambda edge: edge[2], default=("", 0.0, np.inf, 0))
        if gap < self.reach(2 * REACH):
            self.label = "Bend Edge"
            return lambda step: bend(model, name, along, step, camera, key)
        self.pick_at(model, point)
        return None

    def _handles(self) -> dict[str, FloatArray]:
        """Return the handles of the selected or the first part, on the paper. A box is held by its edges instead."""
        if self.desk.document.solid is None:
            return {}
        part, camera = self.desk.target, self.desk.camera
        if part.hidden or part.key in bendable_boxes(self.desk.model):
            return {}
        return {name: camera.project(handle.point) for name, handle in handles_of(part, camera).items()}

    def _handle_at(self, point: FloatArray) -> str | None:
        gaps = {name: float(norms(handle - point)) for name, handle in self._handles().items()}
        return min((name for name in gaps if gaps[name] < self.reach()), key=gaps.__getitem__, default=None)


class Push(Grip):
    """Makes a recess, a boss or a hole of the closed outline under the pointer."""

    label = "Push or Pull"

    @property
    def advice(self) -> str:
        return "Press inside a closed outline on a face, and drag in for a recess or a hole, or out for a boss."

    def paint_grips(self, sketcher: Sketcher) -> None:
        if self.dragging:
            ends = self._start + self.reach(_GUIDE) * np.outer([-1, 1], unit(self._way))
            sketcher.line(ends, ACCENT, 1.2, dashed=True)
            for end, text in zip(ends, ("In", "Out"), strict=True):
                sketcher.label(end, text, ACCENT)

    def hold(self, model: Model, point: FloatArray) -> Change | None:
        camera = self.desk.camera
        plane = self._plane = details.plane_under(model, point[None], camera)
        self._outline = details.outline_under(
            plane, plane.seen(point[None], camera)[0], modelling.ink_in(self.desk.document, plane)
        )
        hit = cast(point[None], model.mesh, camera)
        place, normal = hit.points[0], hit.normals[0]
        way = np.diff(camera.project(np.array([place, place + 1e-3 * main_size(model) * normal])), axis=0)[0] / (
            1e-3 * main_size(model)
        )
        way = way if norms(way) > FACING * camera.scale else np.array([0.0, -camera.scale])  # then up is out
        self._way = way
        behind = model.mesh if plane.part.operation == "subtract" else plane.part.sharp
        thickness = float(((place - behind.vertices) @ normal).max())

        def pushed(step: FloatArray) -> Model:
            depth = float(f"{step @ way / (way @ way):.2g}")
            return (
                self._pushed(model, details.THROUGH if depth < -0.9 * thickness else depth)
                if abs(depth) > 1e-3 * main_size(model)
                else model
            )

        return pushed

    def tapped(self, model: Model) -> Model:
        return self._pushed(model, float(f"{_USUAL_DEPTH * main_size(model):.1g}"))

    def release(self) -> None:
        super().release()
        if self.desk.document.solid and len(self.desk.model.parts) > len(self._before.parts):
            self.desk.pick(self.desk.model.parts[-1].key)

    def _pushed(self, model: Model, depth: float) -> Model:
        self.reading = "Right through" if depth == details.THROUGH else f"{depth:+g} mm"
        return details.push(model, self._plane, self._outline, depth, paired=self.desk.choices.mirror)
