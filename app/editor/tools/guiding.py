"""The tools that place the ellipse guide, the grid and the mirror."""

from collections.abc import Callable
from dataclasses import replace
from math import radians

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor

from app.document import ellipse_guide, perspective_grid
from app.document.document import Document, EllipseGuide, Mirror
from app.document.mirroring import mirror_stage
from app.editor.canvas.aids import GUIDE, MIRROR
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.desk import Desk
from app.editor.input.pointer import Contact
from app.editor.tools.pens import InkPen
from app.editor.tools.tool import SLOP, Tool
from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.camera.camera import Camera

_SMALLEST = 6.0  # pixels of an ellipse's major radius
_RADIANS_PER_PIXEL = radians(0.12)
_TURN_STEP = radians(15)
_SNAP = radians(3)  # a mirror line that is this near to a whole step takes it
_LEVER = 140.0  # pixels
_BOX_SIDES = (10.0, 250.0)  # millimetres
_BOX_STEP = perspective_grid.CELL / 5
_Drag = Callable[[FloatArray], Document]
"""Gives the document with the pen at a point of the paper."""


class PlaceEllipse(InkPen):
    """A drag on bare paper lays the guide, its handles change it, and a stroke along it inks it."""

    paints = True
    _drag: Callable[[FloatArray], EllipseGuide] | None = None

    @property
    def advice(self) -> str:
        if self.desk.document.ellipse:
            return "Draw along the guide to ink it. Drag its middle to move it, or its dots to size and open it."
        return "Drag from the middle of an ellipse along its long axis. The short one finds its vanishing point."

    def cursor(self) -> QCursor:
        return QCursor(self.shape)

    def press(self, contact: Contact) -> None:
        self.desk.navigator.settle()
        self._start, self._gesture, self._moved = self.on_paper(contact), object(), False
        self._drag = self._grabbed(self._start)
        if self._drag is None:
            super().press(contact)

    def move(self, contact: Contact) -> None:
        desk, point = self.desk, self.on_paper(contact)
        if self._drag is None:
            super().move(contact)
        elif self._moved or norms(point - self._start) > self.reach(SLOP):
            self._moved, guide = True, self._drag(point)
            if guide.radius >= self.reach(_SMALLEST):
                desk.session.commit("Ellipse Guide", replace(desk.document, ellipse=guide), self._gesture)

    def release(self) -> None:
        if self._drag is None:
            super().release()

    def cancel(self) -> None:
        if self._drag is None:
            super().cancel()

    def paint(self, sketcher: Sketcher) -> None:
        if guide := self.desk.document.ellipse:
            for index, handle in enumerate(_ellipse_handles(guide)):
                sketcher.handle(handle, GUIDE, lit=not index, radius=4.5)
            top = ellipse_guide.points_at(guide)[
                sketcher.frame.to_screen(ellipse_guide.points_at(guide))[:, 1].argmin()
            ]
            sketcher.label(top, f"{np.degrees(np.arcsin(guide.openness)):.0f}°", GUIDE, (0.0, -22.0))

    def _grabbed(self, start: FloatArray) -> Callable[[FloatArray], EllipseGuide] | None:
        """Return what a drag from a point makes of the guide, or None if it is a stroke along the guide."""
        guide, camera = self.desk.document.ellipse, perspective_grid.known_camera(self.desk.document)
        if guide:
            gaps = norms(_ellipse_handles(guide) - start)
            if gaps.min() < self.reach():
                return lambda point: _with_handle_at(guide, int(gaps.argmin()), point, camera)
            if norms(ellipse_guide.points_at(guide) - start).min() < self.reach():
                return None
        return lambda point: ellipse_guide.dragged_out(start, point, camera, self.desk.lines.found.vanishing)


def _ellipse_handles(guide: EllipseGuide) -> FloatArray:
    """Return the centre, an end of the major axis and an end of the minor one."""
    return np.vstack([guide.centre, guide.centre + ellipse_guide.half_axes(guide)])


def _with_handle_at(guide: EllipseGuide, handle: int, point: FloatArray, camera: Camera | None) -> EllipseGuide:
    if handle == 0:
        return ellipse_guide.moved(guide, point, camera)
    reach = abs(float((point - guide.centre) @ unit(ellipse_guide.half_axes(guide)[handle - 1])))
    if handle == 1:
        return replace(guide, radius=reach)
    return replace(guide, openness=float(np.clip(reach / guide.radius, *ellipse_guide.OPENNESS)))


class PlaceGuides(Tool):
    """Handles move the grid, the mirror line and the sides of the mirror's box. Any other drag turns the grid."""

    shape = Qt.CursorShape.ArrowCursor
    paints = True
    _drag: _Drag | None = None

    @property
    def advice(self) -> str:
        document = self.desk.document
        if document.grid:
            return "Drag the sheet to turn the grid, or drag a dot to move the grid or to change the mirror."
        if document.mirror and document.mirror.kind == "flat":
            return "Drag one dot to move the mirror line, or the other to tilt it."
        return "Choose a perspective grid or a mirror in the panel on the right, and then place it here."

    def press(self, contact: Contact) -> None:
        self.desk.navigator.settle()
        self._start, self._gesture = self.on_paper(contact), object()
        near = [(float(norms(place - self._start)), drag) for place, _, drag in self._handles()]
        gap, drag = min(near, key=lambda each: each[0], default=(np.inf, None))
        self._drag = drag if gap < self.reach() else _turning(self.desk, self._start)

    def move(self, contact: Contact) -> None:
        point = self.on_paper(contact)
        if self._drag and (point != self._start).any():
            self.desk.session.commit("Place Guides", self._drag(point), self._gesture)

    def paint(self, sketcher: Sketcher) -> None:
        for place, colour, _ in self._handles():
            sketcher.handle(place, colour)

    def _handles(self) -> list[tuple[FloatArray, str, _Drag]]:
        document, handles = self.desk.document, list[tuple[FloatArray, str, _Drag]]()
        if grid := document.grid:
            handles.append((grid.project(np.zeros(3)), ACCENT, lambda point: _with_grid_at(document, grid, point)))
        mirror, stage = document.mirror, mirror_stage(document)
        if mirror and mirror.kind == "flat":
            foot, way = mirror.line[0], unit(mirror.line[1] - mirror.line[0])
            handles.append((foot, MIRROR, lambda point: _with_line(document, mirror, point, way)))
            lever = foot + self.reach(_LEVER) * way
            handles.append((lever, MIRROR, lambda point: _with_line(document, mirror, foot, _stepped(point - foot))))
        elif mirror and mirror.kind == "perspective" and stage and not stage.model:
            for axis, corners in stage.faces:
                middle = corners.mean(axis=0)
                handles.append((stage.camera.project(middle), MIRROR, _sizing(document, mirror, axis, middle)))
        return handles


def _turning(desk: Desk, start: FloatArray) -> _Drag | None:
    document, grid = desk.document, desk.document.grid
    if grid is None:
        return None

    def drag(point: FloatArray) -> Document:
        across, down = (_RADIANS_PER_PIXEL * desk.navigator.frame.zoom * (point - start)).tolist()
        return replace(document, grid=perspective_grid.turned(grid, -across, down))

    return drag


def _with_grid_at(document: Document, grid: Camera, origin: FloatArray) -> Document:
    x, y = (grid.centre + origin - grid.project(np.zeros(3))).tolist()
    return replace(document, grid=replace(grid, centre=(x, y)))


def _with_line(document: Document, mirror: Mirror, foot: FloatArray, way: FloatArray) -> Document:
    return replace(document, mirror=replace(mirror, line=np.array([foot, foot + way])))


def _stepped(way: FloatArray) -> FloatArray:
    """Return a unit vector in a direction, or in the whole step of angle that is close to it."""
    angle = float(np.arctan2(way[1], way[0]))
    whole = round(angle / _TURN_STEP) * _TURN_STEP
    angle = whole if abs(angle - whole) < _SNAP else angle
    return np.array([np.cos(angle), np.sin(angle)])


def _sizing(document: Document, mirror: Mirror, axis: int, middle: FloatArray) -> _Drag:
    """Return the drag of the middle of a face of the mirror's box along its axis."""

    def drag(point: FloatArray) -> Document:
        assert document.grid
        sides = np.arange(_BOX_SIDES[0], _BOX_SIDES[1] + _BOX_STEP / 2, _BOX_STEP)
        places = np.tile(middle, (len(sides), 1))
        places[:, axis] = np.sign(middle[axis]) * sides
        box = list(mirror.box)
        box[axis] = float(sides[norms(document.grid.project(places) - point).argmin()])
        return replace(document, mirror=replace(mirror, box=(box[0], box[1], box[2])))

    return drag
