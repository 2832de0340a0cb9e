"""Where the viewport is looking, and how it gets from one view to another."""

from dataclasses import replace
from time import monotonic

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from core2d.arrays import FloatArray
from render.frame import Frame
from render.orbit import Pose

_GLIDE_SECONDS = 0.35
_REST_MS = 180
_ZOOM_RANGE = (1 / 50, 200.0)  # of the zoom that last fitted the work


class Navigator(QObject):
    """The frame on the paper and the pose of the solid."""

    moved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.frame, self.pose = Frame((0.0, 0.0), 1.0, (800, 600)), Pose()
        self.spinning = False
        self._usual_zoom = 1.0
        self._glide: tuple[float, Frame, Pose, Frame, Pose] | None = None
        self._ticked = 0.0
        self._clock, self._rest = QTimer(self, interval=8), QTimer(self, interval=_REST_MS, singleShot=True)
        self._clock.timeout.connect(self._tick)
        self._rest.timeout.connect(self.moved)

    @property
    def moving(self) -> bool:
        """Whether the view has just changed, so that speed matters more than smooth outlines."""
        return self._rest.isActive()

    @property
    def gliding(self) -> bool:
        """Whether it is on its way to another view."""
        return self._glide is not None

    def stir(self) -> None:
        """The solid has changed, which counts as a move."""
        self._rest.start()

    def show(self, frame: Frame | None = None, pose: Pose | None = None) -> None:
        """At once. Setting the pose stops the turntable."""
        self._glide, self.spinning = None, self.spinning and pose is None
        self._set(frame or self.frame, pose or self.pose)

    def fit(self, frame: Frame, pose: Pose, *, glide: bool = True) -> None:
        """Go to a frame that holds the work."""
        self._usual_zoom = frame.zoom
        (self.glide if glide else self.show)(frame, pose)

    def glide(self, frame: Frame | None = None, pose: Pose | None = None) -> None:
        """Smoothly, so that the designer sees how the views relate."""
        self.spinning = False
        if (frame or self.frame, pose or self.pose) == (self.frame, self.pose):
            self.show()
        else:
            self._glide = monotonic(), self.frame, self.pose, frame or self.frame, pose or self.pose
            self._clock.start()

    def settle(self) -> None:
        """Stop the turntable and finish any glide, as ink needs a still view."""
        if self._glide:
            self.show(replace(self._glide[3], size=self.frame.size), self._glide[4])
        elif self.spinning:
            self.show(pose=self.pose)

    def spin(self, on: bool) -> None:
        """Start or stop the turntable."""
        self.settle()
        self.spinning, self._ticked = on, monotonic()
        self._clock.start()
        self.moved.emit()

    def resize(self, size: tuple[int, int]) -> None:
        """The viewport has a new size, which may be nothing."""
        self._set(replace(self.frame, size=(max(size[0], 1), max(size[1], 1))), self.pose)

    def move(self, start: FloatArray, end: FloatArray, factor: float = 1.0, turn: float = 0.0) -> None:
        """Pan, zoom and turn the paper; see `Frame.moved`."""
        low, high = (bound * self._usual_zoom / self.frame.zoom for bound in _ZOOM_RANGE)
        self.show(self.frame.moved(start, end, min(max(factor, min(low, 1.0)), max(high, 1.0)), turn))

    def about_centre(self, factor: float = 1.0, turn: float = 0.0) -> None:
        """Zoom or turn the paper about the middle of the viewport."""
        middle = np.divide(self.frame.size, 2)
        self.move(middle, middle, factor, turn)

    def _set(self, frame: Frame, pose: Pose) -> None:
        if (frame, pose) != (self.frame, self.pose):
            self.frame, self.pose = frame, pose
            self._rest.start()
        self.moved.emit()

    def _tick(self) -> None:
        now = monotonic()
        if self._glide:
            start, frame, pose, to_frame, to_pose = self._glide
            t = (now - start) / _GLIDE_SECONDS
            if t >= 1:
                self.settle()
            else:
                share = t * t * (3 - 2 * t)
                self._set(replace(frame.towards(to_frame, share), size=self.frame.size), pose.towards(to_pose, share))
        elif self.spinning:
            self._set(self.frame, self.pose.spun(now - self._ticked))
        else:
            self._clock.stop()
        self._ticked = now
