"""Tools that move, turn and scale the selected part, with what sits on it."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from app.editor.canvas.ghosts import Ghost
from app.editor.canvas.sketcher import ACCENT, AXES, Sketcher
from app.editor.choices import AXIS_NAMES
from app.editor.tools.grip import FACING, Change, Grip
from core2d.arrays import FloatArray
from core2d.polyline import cross, geometry, norms, perpendicular, unit
from recon3d.editing import arranging
from recon3d.editing.carrying import enlargement, rotation
from recon3d.editing.seats import seat_frame
from recon3d.solids import space
from recon3d.solids.casting import cast, on_plane
from recon3d.solids.model import Model
from recon3d.solids.part import Part

Motion = Callable[[FloatArray], FloatArray]
"""The map (3, 4) for a step (2,) on the paper."""
# These are in pixels.
_ARROW, _ARROW_GAP, _HEAD = 78.0, 18.0, 9.0
_RING, _AXIS_LENGTH = 74.0, 170.0
_LEAST_LEVER = 40.0  # a press that is nearer to the fixed point scales as though it were this far
_DECIDED = 24.0  # a drag from an arrow that is this long has shown whether it goes along the arrow
_ACROSS = np.radians(50)  # a drag that leaves an arrow at a wider angle was meant for the part under it
_AROUND = np.linspace(0.0, 2 * np.pi, 73)
_STOP, _CATCH = 15, 3  # degrees: a turn catches on each multiple of the first, from as far as the second
_SMALLEST = 0.05  # the least factor of one drag


class Placing(Grip):
    """A drag applies one map to the selected part's family."""

    _motion: Motion

    def motion(self, model: Model, point: FloatArray) -> Motion | None:
        """Return what a drag from a paper point does to the part that is then selected, if anything."""
        raise NotImplementedError

    def hold(self, model: Model, point: FloatArray) -> Change | None:
        motion, part, attached = self.motion(model, point), self.desk.part, self.desk.choices.attached
        if motion is None or part is None:
            return None
        self._motion = motion

        def placed(step: FloatArray) -> Model | arranging.Arranged:
            matrix = motion(step)
            still = np.allclose(matrix, np.eye(3, 4))
            return model if still else arranging.transformed(model, part.key, matrix, attached=attached)

        return placed

    def ghosts(self, model: Model, step: FloatArray) -> Sequence[Ghost]:
        return self.family_ghosts(model, [self._motion(step)])

    def family_ghosts(self, model: Model, matrices: Sequence[FloatArray]) -> list[Ghost]:
        """Return the selected part's family after each of some maps."""
        members = arranging.family(model, self.desk.target.key, attached=self.desk.choices.attached)
        return [Ghost(part, matrix, rigid=not members[0].paired) for matrix in matrices for part in members]

    def millimetres(self, pixels: float) -> float:
        """Return about the length in the model that shows as so many pixels."""
        return self.reach(pixels) / self.desk.camera.scale

    def nearest(self, paths: dict[int, FloatArray], point: FloatArray) -> int | None:
        """Return the key of the path on the paper that a point touches, if any."""
        gaps = {key: geometry(path).distance(geometry(point[None])) for key, path in paths.items()}
        return min((key for key in gaps if gaps[key] < self.reach()), key=gaps.__getitem__, default=None)


class MovePart(Placing):
    """A tap selects a part; a drag slides it over what it sits on, or along one of its three arrows."""

    label = "Move Part"
    _near: int | None = None

    @property
    def advice(self) -> str:
        return "Tap a part to select it. Drag it along the face that it sits on, or drag an arrow."

    def hover(self, position: FloatArray | None) -> None:
        paper = None if position is None else self.desk.navigator.frame.to_paper(position)
        self._near = None if paper is None else self.nearest(self._arrows(), paper)

    def paint_grips(self, sketcher: Sketcher) -> None:
        for axis, ends in self._arrows().items():
            if not self.dragging or axis == self._near:
                way = self.reach(_HEAD) * unit(ends[1] - ends[0])
                head = ends[1] + np.array([way, 0.6 * perpendicular(way), -0.6 * perpendicular(way)])
                sketcher.line(ends, AXES[axis], 4.0 if axis == self._near else 2.5)
                sketcher.area(head, AXES[axis], 1.0)

    def motion(self, model: Model, point: FloatArray) -> Motion | None:
        self._near = self.nearest(self._arrows(), point)
        if self._near is not None:
            slide = self._from_arrow(model, self._near, point)
        elif (place := self.pick_at(model, point)) is not None:
            slide = partial(self._over_seat, model, self.desk.target, place)
        else:
            return None
        middle = float(self.desk.target.form.bounds[:, 0].mean())

        def moved(step: FloatArray) -> FloatArray:
            shift = slide(step)
            if shift[0] and abs(middle + shift[0]) < self.reach() / self.desk.camera.scale:
                shift[0] = -middle  # it catches on the mirror plane
            self.reading = f"{norms(shift):.3g} mm"
            return space.shift(shift)

        return moved

    def _from_arrow(self, model: Model, axis: int, point: FloatArray) -> Callable[[FloatArray], FloatArray]:
        """An arrow may lie on its part, so a drag that sets out across it slides the part over its seat instead."""
        part, camera = self.desk.target, self.desk.camera
        way = unit(np.diff(self._arrows()[axis], axis=0)[0])
        hit = cast(point[None], part.sharp, camera)
        place = hit.points[0] if hit.hit[0] else part.form.anchor
        decided = across = False

        def slide(step: FloatArray) -> FloatArray:
            nonlocal decided, across
            if not decided:
                across = bool(abs(step @ way) < np.cos(_ACROSS) * norms(step))
                decided = bool(norms(step) > self.reach(_DECIDED))
                self._near = None if across else axis
            if across:
                return self._over_seat(model, part, place, step)
            return self._along(np.eye(3)[axis], part.form.anchor, step)

        return slide

    def _along(self, axis: FloatArray, place: FloatArray, step: FloatArray) -> FloatArray:
        length = self.millimetres(_ARROW)
        way = np.diff(self.desk.camera.project(np.array([place, place + length * axis])), axis=0)[0] / length
        return np.asarray(axis * (step @ way) / (way @ way))

    def _over_seat(self, model: Model, part: Part, place: FloatArray, step: FloatArray) -> FloatArray:
        camera = self.desk.camera
        side = space.MIRROR if part.paired and place[0] * part.form.anchor[0] < 0 else np.ones(3)
        normal = side * seat_frame(model.part(part.seat.part), part.seat)[:, 2] if part.seat else space.Z
        towards = camera.sight(place)
        through = normal if abs(normal @ towards) > FACING else towards
        slide = on_plane((camera.project(place) + step)[None], camera, place, through)[0] - place
        return np.asarray(side * (slide - (slide @ normal) * normal))

    def _arrows(self) -> dict[int, FloatArray]:
        """Return the ends (2, 2) on the paper of the arrow along each axis that is not seen end on."""
        if self.desk.part is None:
            return {}
        lengths = np.array([self.millimetres(_ARROW_GAP), self.millimetres(_ARROW)])
        arrows = self.desk.camera.project(self.desk.part.form.anchor + np.eye(3)[:, None] * lengths[:, None])
        least = FACING * self.reach(_ARROW - _ARROW_GAP)
        return {axis: ends for axis, ends in enumerate(arrows) if norms(ends[1] - ends[0]) > least}


class TurnPart(Placing):
    """Turns the selected part about its middle. Each of three rings stands for an axis, and the chosen one shows."""

    label = "Turn Part"
    _near: int | None = None

    @property
    def advice(self) -> str:
        return "Tap a part, and drag a ring to turn it about that ring's axis. It catches every 15 degrees."

    def hover(self, position: FloatArray | None) -> None:
        paper = None if position is None else self.desk.navigator.frame.to_paper(position)
        self._near = None if paper is None else self.nearest(self._rings(), paper)

    def paint_grips(self, sketcher: Sketcher) -> None:
        if self.desk.part is None:
            return
        chosen = self.desk.choices.axis if self._near is None else self._near
        for axis, path in self._rings().items():
            if axis == chosen or not self.dragging:
                sketcher.line(path, AXES[axis], 3.5 if axis == chosen else 2.0, 1.0 if axis == chosen else 0.7)
        reach = self.millimetres(_AXIS_LENGTH) * np.eye(3)[chosen]
        ends = self.desk.camera.project(self.desk.part.form.anchor + np.array([-reach, reach]))
        sketcher.line(ends, AXES[chosen], 1.6, dashed=True)
        sketcher.dot(ends.mean(axis=0), AXES[chosen], 3.5)
        sketcher.label(ends[1], f"{AXIS_NAMES[chosen]} axis", AXES[chosen], (0.0, -14.0))

    def motion(self, model: Model, point: FloatArray) -> Motion | None:
        self._near = self.nearest(self._rings(), point)
        if self._near is not None:
            self.desk.choose(axis=self._near)
        elif self.pick_at(model, point) is None:
            return None
        camera, centre, axis = self.desk.camera, self.desk.target.form.anchor, np.eye(3)[self.desk.choices.axis]
        towards = camera.sight(centre)

        def turned(step: FloatArray) -> FloatArray:
            if abs(axis @ towards) > FACING:
                start, end = on_plane(np.array([point, point + step]), camera, centre, axis) - centre
                angle = np.arctan2(np.cross(start, end) @ axis, start @ end)
            else:  # the ring is seen edge on, and its near side rolls with the pen
                way = unit(np.diff(camera.project(np.array([centre, centre + axis])), axis=0)[0])
                angle = cross(way, step) / self.reach(_RING)
            degrees = round(float(np.degrees(angle)))
            stop = _STOP * round(degrees / _STOP)
            degrees = stop if abs(degrees - stop) <= _CATCH else degrees
            self.reading = f"{degrees}°"
            return rotation(axis, np.radians(degrees), centre)

        return turned

    def _rings(self) -> dict[int, FloatArray]:
        if self.desk.part is None:
            return {}
        circle = self.millimetres(_RING) * np.column_stack([0 * _AROUND, np.cos(_AROUND), np.sin(_AROUND)])
        centre = self.desk.part.form.anchor
        return {axis: self.desk.camera.project(centre + np.roll(circle, axis, axis=1)) for axis in range(3)}


class ScalePart(Placing):
    """Makes the selected part larger or smaller in every direction. It stays where it sits."""

    label = "Scale Part"

    @property
    def advice(self) -> str:
        return "Drag a part, or a corner of its frame, away from the dot to enlarge it, or towards the dot."

    def paint_grips(self, sketcher: Sketcher) -> None:
        if part := self.desk.part:
            sketcher.dot(self.desk.camera.project(arranging.foothold(self.desk.model, part)), ACCENT, 5.0)
            if not self.dragging:
                corners = self._corners()
                sketcher.line(np.vstack([corners, corners[:1]]), ACCENT, 1.0, 0.6, dashed=True)
                for corner in corners:
                    sketcher.handle(corner, ACCENT)

    def motion(self, model: Model, point: FloatArray) -> Motion | None:
        on_corner = self.desk.part is not None and norms(self._corners() - point).min() < self.reach()
        if not on_corner and self.pick_at(model, point) is None:
            return None
        fixed = arranging.foothold(model, self.desk.target)
        lever = point - self.desk.camera.project(fixed)
        way = unit(lever) if norms(lever) > self.reach() else np.array([1.0, 0.0])
        length = max(float(norms(lever)), self.reach(_LEAST_LEVER))

        def scaled(step: FloatArray) -> FloatArray:
            factor = round(max(1 + float(step @ way) / length, _SMALLEST), 2)
            self.reading = f"{100 * factor:.0f} %"
            return enlargement(factor, fixed)

        return scaled

    def _corners(self) -> FloatArray:
        paper = self.desk.camera.project(self.desk.target.sharp.vertices)
        (left, top), (right, bottom) = paper.min(axis=0), paper.max(axis=0)
        return np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
