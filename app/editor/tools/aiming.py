"""Setting the camera by dragging the mirror plane, the horizon or a vanishing point."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from PySide6.QtCore import Qt

from app.document import correcting
from app.editor.canvas.sketcher import ACCENT, AXES, QUIET, Sketcher
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.tools.tool import REACH, SLOP, Tool
from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.camera.camera import Camera
from recon3d.correcting.camera_drags import with_rise, with_turn, with_vanishing_point
from recon3d.editing.drawn_view import is_flat, is_read
from recon3d.solids.model import Model
from render.frame import Frame

POINTS = ("Width", "Depth", "Height")
MIRROR_PLANE, HORIZON = "Mirror plane", "Horizon"
_INSET = 26.0  # pixels from the viewport's border to a handle for a point that is infinitely far
_TRUE = 0.7  # of the way to that border, a handle stands where its point is
_PLANE = 1.25  # times the solid's size
_SWINGS = np.radians(np.arange(-60.0, 60.1, 0.25))
_RISE_A_PIXEL = np.radians(0.15)  # while the horizon is out of sight


@dataclass(frozen=True)
class _Lens:
    """Brings the whole endless paper into the viewport, by squeezing what is far from a middle point."""

    frame: Frame
    middle: FloatArray
    """In the viewport's pixels."""

    def handle(self, point: FloatArray) -> FloatArray:
        """Return the pixel that stands for a homogeneous point of the paper."""
        start = self.frame.to_paper(self.middle)
        way = (point[:2] - point[2] * start) * (-1.0 if point[2] < 0 else 1.0)
        heading = unit(self.frame.to_screen(start + unit(way)) - self.middle)
        nearness, border = abs(float(point[2])) / (float(norms(way)) * self.frame.zoom + 1e-12), self._border(heading)
        is_true = nearness * _TRUE * border > 1
        return self.middle + heading * (1 / nearness if is_true else border - self._squeeze(border) * nearness)

    def point(self, pixel: FloatArray) -> FloatArray:
        """Return the homogeneous point of the paper that a pixel stands for."""
        heading, distance = unit(pixel - self.middle), max(float(norms(pixel - self.middle)), 1.0)
        border, start = self._border(heading), self.frame.to_paper(self.middle)
        nearness = 1 / distance if distance < _TRUE * border else max(border - distance, 0.0) / self._squeeze(border)
        return np.append(nearness * start + self.frame.to_paper(self.middle + heading) - start, nearness)

    def _border(self, heading: FloatArray) -> float:
        room = np.where(heading > 0, self.frame.size - self.middle, self.middle) - _INSET
        return float(np.min(np.maximum(room, _INSET) / np.maximum(np.abs(heading), 1e-9)))

    @staticmethod
    def _squeeze(border: float) -> float:
        return _TRUE * (1 - _TRUE) * border**2


class Aim(Tool):
    """A box round the solid shows the camera during a drag. The sketch is read again when the pen lifts."""

    paints = True
    shape = Qt.CursorShape.ArrowCursor

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._near: str | None = None
        self._dragged: tuple[Model, Camera] | None = None
        """A camera that is being set, and the model that it was begun on."""
        self._held: tuple[str, Camera, FloatArray] | None = None

    @property
    def advice(self) -> str:
        if self._model() is None:
            return "Only a perspective that has been read has a camera to set."
        return "Drag the mirror plane, the horizon or a vanishing point until the box runs along your lines."

    def handles(self) -> dict[str, FloatArray]:
        """Return where each handle is in the viewport, by its label."""
        if (model := self._model()) is None:
            return {}
        camera, lens = self._camera(model), self._lens(model)
        found = {name: lens.handle(point) for name, point in zip(POINTS, camera.vanishing_points, strict=True)}
        found[MIRROR_PLANE] = lens.frame.to_screen(camera.project(_plane(model)[0]))
        found[HORIZON] = self._on_horizon(camera)[0]
        return found

    def hover(self, position: FloatArray | None) -> None:
        gaps = {} if position is None else {name: norms(at - position) for name, at in self.handles().items()}
        self._near = min((name for name in gaps if gaps[name] < 1.6 * REACH), key=lambda name: gaps[name], default=None)

    def press(self, contact: Contact) -> None:
        self.desk.navigator.settle()
        self.hover(contact.position)
        if self._near and (model := self._model()):
            self._held, self._grip = (self._near, self._camera(model), contact.position), self.handles()[self._near]
            self._has_moved = False

    def move(self, contact: Contact) -> None:
        if self._held and (model := self._model()):
            name, camera, start = self._held
            self._has_moved |= bool(norms(contact.position - start) > SLOP)
            if self._has_moved:
                self._dragged = model, self._moved(model, camera, name, contact.position - start)

    def release(self) -> None:
        held, self._held = self._held, None
        if held and self._has_moved and self._dragged:
            points = self._dragged[1].vanishing_points
            self.desk.edits.correct("Set Camera", lambda document: correcting.set_camera(document, points))

    def cancel(self) -> None:
        self._held = self._dragged = None

    def paint(self, sketcher: Sketcher) -> None:
        if (model := self._model()) is None:
            return
        camera, frame, handles = self._camera(model), sketcher.frame, self.handles()
        plane = camera.project(_plane(model))
        sketcher.area(plane, ACCENT, 0.1)
        sketcher.line(plane[[0, 1, 2, 3, 0]], ACCENT, 1.2, 0.8)
        for axis, ends in product(range(3), product((0, 1), repeat=2)):
            edge = np.array([model.bounds[np.insert(ends, axis, end), range(3)] for end in (0, 1)])
            start, stop = camera.project(edge)
            sketcher.line(np.array([1.3 * start - 0.3 * stop, 1.3 * stop - 0.3 * start]), AXES[axis], 1.2, 0.7)
        place, along, is_true = self._on_horizon(camera)
        across = place + np.outer([-1.0, 1.0], along) * 2 * frame.size[0]
        sketcher.line(frame.to_paper(across), QUIET, 1.2, dashed=not is_true)
        for (name, pixel), colour in zip(handles.items(), (*AXES, ACCENT, QUIET), strict=True):
            sketcher.handle(frame.to_paper(pixel), colour, lit=name == self._near, radius=7.0)
            above = pixel[1] > frame.size[1] / 2
            sketcher.label(frame.to_paper(pixel), name, colour, (0.0, -22.0 if above else 22.0))

    def _model(self) -> Model | None:
        solid = self.desk.document.solid
        return solid.model if solid and is_read(solid.model) and not is_flat(solid.model) else None

    def _camera(self, model: Model) -> Camera:
        """Return the camera that is being dragged or is still being read with, or else the model's."""
        if self._dragged and self._dragged[0] is model and (self._held or self.desk.document.outdated):
            return self._dragged[1]
        return model.camera

    def _lens(self, model: Model) -> _Lens:
        frame = self.desk.navigator.frame
        middle = frame.to_screen(model.camera.project(model.bounds.mean(axis=0)))
        return _Lens(frame, np.clip(middle, np.multiply(frame.size, 0.3), np.multiply(frame.size, 0.7)))

    def _on_horizon(self, camera: Camera) -> tuple[FloatArray, FloatArray, bool]:
        """Return a pixel on the horizon, its direction, and whether it is in sight. If not, it lies at the border."""
        frame = self.desk.navigator.frame
        line = np.cross(*camera.vanishing_points[:2])
        (width, height), corners = frame.size, frame.to_paper(np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]))
        origin, right, down = corners @ line[:2] + line[2]
        x, steepness = 0.2 * width, down - origin
        y = -(origin + x * (right - origin)) / steepness if abs(steepness) > 1e-12 * abs(origin) else np.inf
        if _INSET < y < height - _INSET:
            return np.array([x, y]), unit(np.array([steepness, origin - right])), True
        return np.array([x, _INSET if camera.rise > 0 else height - _INSET]), np.array([1.0, 0.0]), False

    def _moved(self, model: Model, camera: Camera, name: str, step: FloatArray) -> Camera:
        frame = self.desk.navigator.frame
        if name in POINTS:
            point = self._lens(model).point(self._grip + step)
            return with_vanishing_point(camera, POINTS.index(name), point, self.desk.document.sketch.size)
        if name == HORIZON:
            if not self._on_horizon(camera)[2]:
                return with_rise(camera, -float(step[1]) * _RISE_A_PIXEL)
            slope = np.tan(camera.rise) - step[1] * camera.convergence / (camera.scale * frame.zoom)
            return with_rise(camera, float(np.arctan(slope)) - camera.rise)
        # Swinging the camera one way moves the handle as swinging the plane the other way would.
        arm = _plane(model)[0] - camera.target
        swung = complex(*arm[:2]) * np.exp(-1j * _SWINGS)
        track = camera.target + np.column_stack([swung.real, swung.imag, np.full(len(swung), arm[2])])
        gaps = norms(frame.to_screen(camera.project(track)) - (self._grip + step))
        return with_turn(camera, float(_SWINGS[gaps.argmin()]))


def _plane(model: Model) -> FloatArray:
    """Return the corners (4, 3) of the mirror plane round the solid, from the lower one nearest the eye."""
    middle, reach = model.bounds.mean(axis=0), _PLANE / 2 * np.maximum(model.size, 0.5 * model.size.max())
    corners = np.array([(0.0, -1.0, -1.0), (0.0, -1.0, 1.0), (0.0, 1.0, 1.0), (0.0, 1.0, -1.0)]) * reach
    return np.asarray((corners if model.camera.towards[1] < 0 else corners[::-1]) + middle * (0.0, 1.0, 1.0))
