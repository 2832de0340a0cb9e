"""Touch moves the view and never draws. A palm does neither."""

from collections.abc import Mapping
from math import remainder, tau

import numpy as np

from app.editor.choices import Mode
from app.editor.desk import Desk
from core2d.arrays import FloatArray
from render.frame import Frame
from render.orbit import Pose

PALM_DIAMETER = 48.0
"""Pixels. A wider contact is no fingertip."""
_SLOP = 14.0  # pixels that a resting hand may wander
_TWIST = 0.15  # radians that a pinch may twist before the paper turns with it


class Fingers:
    """One finger pans the paper or turns the solid; two pan, zoom and turn the paper."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._places: dict[int, FloatArray] = {}
        self._before: tuple[Frame, Pose] | None = None
        self._ignored = self._started = False
        self._twist = 0.0

    def touch(self, places: Mapping[int, FloatArray], *, palm: bool) -> None:
        """Where each finger that is down now is, by its number."""
        navigator = self._desk.navigator
        if not places:
            self._places, self._before, self._ignored, self._started, self._twist = {}, None, False, False, 0.0
            return
        self._before = self._before or (navigator.frame, navigator.pose)
        if palm or len(places) > 2:
            self.disown()
        if places.keys() != self._places.keys():
            self._places = dict(places)
        if self._ignored:
            return
        before, after = (np.array([each[key] for key in sorted(places)]) for each in (self._places, places))
        self._started |= bool(np.abs(after - before).max() > _SLOP)
        if self._started:
            self._follow(before, after)
            self._places = dict(places)

    def disown(self) -> None:
        """The touch in hand is a palm. It often lands before the pen does, so what it moved goes back."""
        if self._before and not self._ignored:
            self._ignored = True
            if self._started:
                self._desk.navigator.show(*self._before)

    def _follow(self, before: FloatArray, after: FloatArray) -> None:
        navigator, solid = self._desk.navigator, self._desk.document.solid
        flat = self._desk.choices.mode is not Mode.SOLID or solid is None
        if len(after) == 2:
            was, now = (complex(*(pair[1] - pair[0])) for pair in (before, after))
            change = now / was if was and now else 1 + 0j
            turn = remainder(np.angle(change), tau)
            if abs(self._twist) < _TWIST:
                self._twist, turn = self._twist + turn, 0.0
            navigator.move(before.mean(axis=0), after.mean(axis=0), abs(change), turn if flat else 0.0)
        elif solid and not flat:
            navigator.show(pose=navigator.pose.dragged(solid.model.camera, *(after[0] - before[0]).tolist()))
        else:
            navigator.move(before[0], after[0])
