"""A clean line and the strokes that made it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import Identification, Kind, identify, is_straight
from core2d.overtracing.line_dashes import Ink


@dataclass(frozen=True, eq=False)
class FeatureLine:
    """A drawing node of the FSC graph. It never changes, so it is identified at most once."""

    spline: FuzzySpline
    inks: tuple[Ink, ...]
    """What each blend brought. They are joined only when asked for, so a blend costs the same every time."""

    @cached_property
    def ink(self) -> Ink:
        """All the ink behind the line."""
        return Ink.joined(self.inks)

    @property
    def weight(self) -> float:
        """About how many firm strokes deep the ink is."""
        return sum(ink.amount for ink in self.inks) / self.spline.length

    @cached_property
    def identification(self) -> Identification:
        """The grades of all seven classes, and the best one's shape."""
        return identify(self.spline)

    @cached_property
    def straight(self) -> bool:
        """Whether it was clearly meant as a line; much quicker to find out than its `kind`."""
        return is_straight(self.spline)

    @property
    def kind(self) -> Kind:
        """What the line was meant as."""
        return self.identification.kind

    @property
    def points(self) -> FloatArray:
        """(n, 2) along the clean line."""
        return self.identification.shape

    @property
    def strokes(self) -> tuple[int, ...]:
        """Indices into the sketch's strokes."""
        return tuple(np.unique(self.ink.strokes).tolist())
