"""Several designs side by side, at one scale and all seen from one side.

A stance is a `Pose` that is reckoned from the products' fronts, and not from the view that any one was drawn in.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil, radians, remainder, tau

import numpy as np

from core2d.arrays import FloatArray
from recon3d.camera.camera import Camera
from render.frame import Frame
from render.orbit import Pose, View
from render.placement import Placement
from render.scene import Scene
from render.styles import Style

FRONT = Camera((0.0, 0.0, 0.0), 0.0, 0.0, 0.0, 1.0, (0.0, 0.0))
"""The view from which a stance is reckoned."""
THREE_QUARTERS = Pose(radians(-50), radians(20))
DISTANCE = 3.5
"""From the eye to each design, in diagonals of the largest."""
GAP = 0.08
"""Between two designs, as a share of the room that the largest needs to turn in."""
CAPTION = 46.0
"""Pixels under each design, for its name and its sizes."""
_CAPTION_WIDTH = 3.5  # times its height, which a cell is widened to if there is room
_ZOOM_RANGE = (0.5, 12.0)
_ROUND = np.linspace(0.0, tau, 24, endpoint=False)  # bearings of points on the circle that a design turns in


@dataclass(frozen=True, eq=False)
class Exhibit:
    """A design as it is shown to others."""

    name: str
    scene: Scene
    style: Style
    key: object = None
    """Whatever its owner knows it by."""

    @property
    def sizes(self) -> str:
        """Its width, depth and height, in words."""
        return " \N{MULTIPLICATION SIGN} ".join(map(millimetres, self.scene.model.size.tolist())) + " mm"

    @cached_property
    def reach(self) -> float:
        """The radius of the circle that it turns in."""
        model = self.scene.model
        return float(np.hypot(*(self.scene.mesh.vertices - model.bounds.mean(axis=0))[:, :2].T).max())

    def stance(self, pose: Pose) -> Pose:
        """Return the stance that shows it as a pose does. A flat view's own pose shows no solid, and so gives way."""
        model = self.scene.model
        if model.view == "flat" and pose == Pose():
            return THREE_QUARTERS
        return Pose(remainder(pose.turn - model.camera.turn, tau), model.camera.rise + pose.rise, pose.parallel)


def millimetres(length: float) -> str:
    """Write a length to the whole millimetre, or to three figures if it is small."""
    return f"{length:.0f}" if length >= 100 else f"{length:.3g}"


@dataclass(frozen=True)
class Lineup:
    """Designs in rows of equal cells, each standing in the middle of its own. Places are pixels from the top left."""

    exhibits: tuple[Exhibit, ...]
    stance: Pose
    size: tuple[int, int]
    zoom: float = 1.0
    shift: tuple[float, float] = (0.0, 0.0)
    """Pixels to the middle of the whole from the middle of the picture."""
    caption: float = field(default=CAPTION, kw_only=True)

    @cached_property
    def placements(self) -> list[Placement]:
        """The placement of each design."""
        found = []
        for exhibit, anchor in zip(self.exhibits, self._anchors, strict=True):
            home = exhibit.scene.model.camera  # ink is measured on the design's own paper, so that scale stays
            camera, zoom = self._camera(exhibit, self.stance, home.scale), self.scale / home.scale
            x, y = ((np.divide(self.size, 2) - anchor) / zoom).tolist()
            found.append(Placement(exhibit.scene, View(camera, None), Frame((x, y), zoom, self.size), exhibit.style))
        return found

    @cached_property
    def scale(self) -> float:
        """Pixels to a millimetre."""
        return self.zoom * self._fitting_scale(self._columns, self._room)

    @cached_property
    def cells(self) -> FloatArray:
        """(n, 2, 2) the top left and the bottom right of each design's room, with its caption at the bottom."""
        count, columns = len(self.exhibits), self._columns
        rows, cell = ceil(count / columns), self.scale * np.ptp(self._room, axis=0) + (0.0, self.caption)
        cell[0] = max(cell[0], min(_CAPTION_WIDTH * self.caption, self.size[0] / columns))
        row, column = np.divmod(np.arange(count), columns)
        in_row = np.minimum(count - row * columns, columns)  # a last row that is not full is centred
        corners = np.column_stack([column - in_row / 2, row - rows / 2]) * cell + np.divide(self.size, 2) + self.shift
        return np.stack([corners, corners + cell], axis=1)

    def at(self, place: FloatArray) -> int | None:
        """Find the design whose cell holds a place."""
        inside = ((self.cells[:, 0] <= place) & (place < self.cells[:, 1])).all(axis=1)
        return int(inside.argmax()) if inside.any() else None

    def dragged(self, right: float, down: float) -> "Lineup":
        """Turn all the designs by some pixels."""
        return replace(self, stance=self.stance.dragged(FRONT, right, down))

    def moved(self, at: tuple[float, float], by: tuple[float, float] = (0.0, 0.0), factor: float = 1.0) -> "Lineup":
        """Pan, and zoom about a place."""
        zoom, pivot = float(np.clip(self.zoom * factor, *_ZOOM_RANGE)), np.subtract(at, np.divide(self.size, 2))
        x, y = (pivot + (self.shift - pivot) * zoom / self.zoom + by).tolist()
        return replace(self, zoom=zoom, shift=(x, y))

    def seen_from(self, stance: Pose) -> "Lineup":
        """Show all of it in a stance."""
        return replace(self, stance=stance, zoom=1.0, shift=(0.0, 0.0))

    @property
    def _anchors(self) -> FloatArray:
        """(n, 2) the pixel of each design's target, which puts its room in the middle of the top of its cell."""
        middles, tops = self.cells[:, :, 0].mean(axis=1), self.cells[:, 0, 1]
        room_middle, room_top = self._room[:, 0].mean(), self._room[0, 1]
        return np.column_stack([middles - self.scale * room_middle, tops - self.scale * room_top])

    @cached_property
    def _room(self) -> FloatArray:
        return self._room_in(self.stance)

    @cached_property
    def _columns(self) -> int:
        """How many fit best. They are chosen for one stance, or the designs would jump about as the eye rises."""
        room = self._room_in(THREE_QUARTERS)
        return max(range(1, len(self.exhibits) + 1), key=lambda columns: self._fitting_scale(columns, room))

    def _fitting_scale(self, columns: int, room: FloatArray) -> float:
        """Return the pixels to a millimetre at which rooms fit the picture in so many columns."""
        cell = np.divide(self.size, (columns, ceil(len(self.exhibits) / columns))) - (0.0, self.caption)
        return float((np.maximum(cell, 1.0) / np.ptp(room, axis=0)).min())

    def _room_in(self, stance: Pose) -> FloatArray:
        """Measure (2, 2) the millimetres about the eye's target in which any of the designs can turn right round."""
        points = []
        for exhibit in self.exhibits:
            bounds = exhibit.scene.model.bounds
            circle = bounds[:, :2].mean(axis=0) + exhibit.reach * np.column_stack([np.cos(_ROUND), np.sin(_ROUND)])
            drum = np.concatenate([np.insert(circle, 2, level, axis=1) for level in bounds[:, 2]])
            points.append(self._camera(exhibit, replace(stance, turn=0.0), 1.0).project(drum))
        low, high = np.concatenate(points).min(axis=0), np.concatenate(points).max(axis=0)
        margin = GAP / 2 * (high - low).max()
        return np.array([low - margin, high + margin])

    def _camera(self, exhibit: Exhibit, stance: Pose, scale: float) -> Camera:
        """Return a design's camera. All have the eye at the same height above their floor, and as far away."""
        sizes, bounds = np.array([each.scene.model.size for each in self.exhibits]), exhibit.scene.model.bounds
        x, y, _ = bounds.mean(axis=0).tolist()
        convergence = (1 - stance.parallel) / (DISTANCE * float(np.linalg.norm(sizes, axis=1).max()))
        target = x, y, float(bounds[0, 2] + sizes[:, 2].max() / 2)
        return Camera(target, -stance.turn, stance.rise, convergence, scale, (0.0, 0.0))
