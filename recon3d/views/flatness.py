"""Whether a drawing is a flat view. In perspective hardly a line is level on the page, and circles become ellipses."""

from typing import NamedTuple

import numpy as np

from core2d.polyline import cross, norms
from recon3d.camera.ellipses import Ellipses
from recon3d.scoring.dashes import Dashes

_STRAIGHT = (0.004, 0.012)  # how far a straight line strays from its chord: a length, and a share of its own
_LEVEL, _UPRIGHT = np.sin(np.radians(5)), np.sin(np.radians(83))
_TAPER, _TAPER_WEIGHT = np.sin(np.radians([14, 76])), 0.3  # a line so nearly square may well be the side of a taper
_OVAL = 0.85  # the greatest ratio of the axes of a circle that is seen at a slant
_FEW_DASHES = 4
# Lengths of firm ink on the unit sheet.
_A_BASE, _SOME_SIDES, _NEXT_TO_NONE, _A_FEW = 0.35, 0.35, 0.1, 0.3


class Cues(NamedTuple):
    """How much firm ink there is of each kind."""

    level: float
    upright: float
    slanting: float
    oval: float

    @classmethod
    def of(cls, dashes: Dashes) -> "Cues":
        """Sort a drawing's straight lines by their heading, and measure its ellipses."""
        lengths, weights = np.zeros(3), dashes.shares * dashes.firmness
        for run in (run for run in dashes.runs if run.stop - run.start >= _FEW_DASHES):
            steps = dashes.points[run] - dashes.points[run.start]
            length = float(norms(steps[-1]))
            if np.abs(cross(steps, steps[-1])).max() < (_STRAIGHT[0] + _STRAIGHT[1] * length) * length:
                sine = abs(steps[-1, 1]) / length
                kind = 0 if sine < _LEVEL else 1 if sine > _UPRIGHT else 2
                tapering = kind == 2 and not _TAPER[0] < sine < _TAPER[1]
                lengths[kind] += weights[run].sum() * (_TAPER_WEIGHT if tapering else 1.0)
        ellipses = Ellipses.of(dashes)
        ratios = norms(ellipses.axes[:, 1]) / norms(ellipses.axes[:, 0])
        level, upright, slanting = lengths.tolist()
        return cls(level, upright, slanting, float(ellipses.lengths[ratios < _OVAL].sum()))

    @property
    def surely_flat(self) -> bool:
        """Whether it has a long level line, and little that speaks for a perspective."""
        return self.level > _A_BASE and self.slanting + self.oval < 1.25 * self.level

    @property
    def maybe_flat(self) -> bool:
        """Whether it is mostly square to the page and has no ellipse, so that both readings are worth trying."""
        square = self.level + self.upright
        return self.oval < _NEXT_TO_NONE and square > _SOME_SIDES and self.slanting < 0.6 * square

    @property
    def surely_perspective(self) -> bool:
        """Whether its slanting lines and ellipses far outweigh those that are square to the page."""
        return self.slanting + self.oval > _A_FEW + 1.25 * self.level + 0.3 * self.upright
