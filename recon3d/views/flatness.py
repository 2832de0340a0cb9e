"""Whether a drawing is a flat view. In perspective hardly a line is level on the page, and circles become ellipses."""

from typing import NamedTuple

import numpy as np

from core2d.drawing import Drawing
from core2d.polyline import cross, norms
from recon3d.camera.ellipses import Ellipses
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.evidence import Evidence

_STRAY, _STRAY_SHARE = 0.004, 0.012  # how far a straight line leaves its chord: a length, and a share of its own
_LEVEL, _UPRIGHT = np.sin(np.radians(5)), np.sin(np.radians(83))
_NEARLY_LEVEL, _NEARLY_UPRIGHT = np.sin(np.radians([14, 76]))
_TAPER_WEIGHT = 0.3  # of a slanting line that is so nearly square that it may well be the side of a taper
_OVAL = 0.85  # the greatest ratio of the axes of a circle that is seen at a slant
_FEW_DASHES = 4
# Lengths of firm ink on the unit sheet.
_A_BASE, _SOME_SIDES, _NEXT_TO_NONE, _A_FEW = 0.35, 0.35, 0.1, 0.3
# How much slanting and oval ink is outweighed by a length of level or upright ink.
_LEVEL_WEIGHT, _UPRIGHT_WEIGHT, _SQUARE_WEIGHT = 1.25, 0.3, 0.6


class Cues(NamedTuple):
    """How much firm ink there is of each kind."""

    level: float
    upright: float
    slanting: float
    oval: float

    @classmethod
    def of(cls, dashes: Dashes) -> "Cues":
        """Sort a drawing's straight lines by their heading, and measure its ellipses."""
        weights = dashes.shares * dashes.firmness
        level = upright = slanting = 0.0
        for run in (run for run in dashes.runs if run.stop - run.start >= _FEW_DASHES):
            steps = dashes.points[run] - dashes.points[run.start]
            length = float(norms(steps[-1]))
            if np.abs(cross(steps, steps[-1])).max() < (_STRAY + _STRAY_SHARE * length) * length:
                sine, ink = abs(steps[-1, 1]) / length, float(weights[run].sum())
                if sine < _LEVEL:
                    level += ink
                elif sine > _UPRIGHT:
                    upright += ink
                else:
                    slanting += ink if _NEARLY_LEVEL < sine < _NEARLY_UPRIGHT else _TAPER_WEIGHT * ink
        ellipses = Ellipses.of(dashes)
        ratios = norms(ellipses.axes[:, 1]) / norms(ellipses.axes[:, 0])
        return cls(level, upright, slanting, float(ellipses.lengths[ratios < _OVAL].sum()))

    @classmethod
    def of_drawing(cls, drawing: Drawing) -> "Cues":
        """Measure a drawing on a unit sheet of its own. One without lines has no ink of any kind."""
        return cls.of(Dashes.of(Evidence.of(drawing), drawing.sketch)) if drawing.lines else cls(0.0, 0.0, 0.0, 0.0)

    @property
    def surely_flat(self) -> bool:
        """Whether it has a long level line, and little that speaks for a perspective."""
        return self.level > _A_BASE and self.slanting + self.oval < _LEVEL_WEIGHT * self.level

    @property
    def maybe_flat(self) -> bool:
        """Whether it is mostly square to the page and has no ellipse, so that both readings are worth trying."""
        square = self.level + self.upright
        return self.oval < _NEXT_TO_NONE and square > _SOME_SIDES and self.slanting < _SQUARE_WEIGHT * square

    @property
    def surely_perspective(self) -> bool:
        """Whether its slanting lines and ellipses far outweigh those that are square to the page."""
        return self.slanting + self.oval > _A_FEW + _LEVEL_WEIGHT * self.level + _UPRIGHT_WEIGHT * self.upright
