"""The tool that rounds a part's own edges, and the seams in which two parts meet."""

from collections.abc import Sequence
from dataclasses import replace

from app.editor.canvas.ghosts import Ghost, run_outs
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.tools.grip import Change, Grip
from app.editor.tools.tool import REACH
from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.editing.roundable import Roundable, roundable_at, rounded_by
from recon3d.solids.model import Model
from recon3d.solids.rounding import Rounding


class Round(Grip):
    """A tap gives an edge or a seam the chosen radius, or takes it away; a drag sets the radius."""

    _near: Roundable | None = None
    _selection: tuple[int | None, Sequence[str], Sequence[int]] | None = None
    """The part, the edges and the seams that were selected before the line in hand was pressed."""

    @property
    def advice(self) -> str:
        return "Tap an edge, or the seam between two parts, to round it or make it sharp. Drag to set the radius."

    def hover(self, position: FloatArray | None) -> None:
        self._near = None if position is None else self._at(self.desk.navigator.frame.to_paper(position))

    def paint_grips(self, sketcher: Sketcher) -> None:
        if self._near and not self.dragging:
            for points, _ in self._near.lines:
                sketcher.line(self.desk.camera.project(points), ACCENT, 4.0, 0.7)

    def hold(self, model: Model, point: FloatArray) -> Change | None:
        near = self._near = self._at(point)
        if near is None:
            self.pick_at(model, point)
            return None
        self.label = "Round Edge" if near.rim else "Round Seam"
        self._selection = self.desk.picked, self.desk.rims, self.desk.seams
        self.desk.pick(near.key, [near.rim] if near.rim else [], [] if near.other is None else [near.other])
        return lambda step: rounded_by(model, near, Rounding(self._radius(step), self.desk.choices.chamfer))

    def ghosts(self, model: Model, step: FloatArray) -> Sequence[Ghost]:
        assert self._near
        if self._near.rim:
            return super().ghosts(model, step)
        part = replace(model.part(self._near.key), paired=False)  # the seam's lines include those of a twin
        # A seam is filled in, where the rim of a cut is taken away as any outside edge is.
        radius = self._radius(step) * (1 if part.operation == "subtract" else -1)
        return [Ghost(part, lines=run_outs(*line, radius)) for line in self._near.lines]

    def tapped(self, model: Model) -> Model:
        assert self._near
        rounding = None if self._near.is_rounded else Rounding(self.desk.radius, self.desk.choices.chamfer)
        return rounded_by(model, self._near, rounding)

    def release(self) -> None:
        super().release()
        if self._near and self._selection and self._is_current:  # it was refused
            self.desk.pick(*self._selection)
        self._near = self._selection = None

    def _radius(self, step: FloatArray) -> float:
        radius = float(f"{norms(step) / self.desk.camera.scale:.2g}")
        self.reading = f"Radius {radius:g} mm"
        return radius

    def _at(self, point: FloatArray) -> Roundable | None:
        return roundable_at(self.desk.model, point, self.desk.camera, self.reach(2 * REACH))
