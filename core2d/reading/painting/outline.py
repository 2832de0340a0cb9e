"""Building polylines from the moves, lines and curves of a path. Numbers are kept packed, since there are millions."""

from array import array
from math import cos, sin

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, subdivision
from core2d.reading.limits import MAX_POINTS, check_counts
from core2d.shapes.curve import bernstein

_MAX_STEPS = 24  # into which one curve is cut
_RADIANS_PER_STEP = 0.05


def steps_allowed(points: int) -> int:
    """Return into how many steps each curve may be cut, in a file of so many points, to stay within the limit."""
    return min(max(MAX_POINTS // (2 * points + 1), 1), _MAX_STEPS)


class Outline:
    """A pen that is at `x` and `y`. A line or a curve after a closed subpath starts another at the same place."""

    def __init__(self, most_steps: int) -> None:
        self.x = self.y = 0.0
        self._most_steps = most_steps
        self._numbers = array("d")
        self._curves = array("d")  # for each, the number of its last point and its two inner control points
        self._starts: list[int] = []
        self._open = False
        self._lifts = 0

    def move(self, x: float, y: float) -> None:
        """Start a subpath."""
        if self._open and (x, y) != (self.x, self.y):
            self._lifts += 1
            check_counts(self._lifts)
        self.x, self.y, self._open = x, y, False

    def line(self, x: float, y: float) -> None:
        """Draw straight to a point."""
        if not self._open:
            self._starts.append(len(self._numbers) // 2)
            self._numbers.extend((self.x, self.y))
            self._open = True
        self._numbers.extend((x, y))
        self.x, self.y = x, y

    def cubic(self, x1: float, y1: float, x2: float, y2: float, x: float, y: float) -> None:
        """Draw a Bézier curve to a point."""
        self.line(x, y)
        self._curves.extend((len(self._numbers) // 2 - 1, x1, y1, x2, y2))

    def arc(self, centre: complex, major: complex, minor: complex, start: float, sweep: float) -> None:
        """Draw along an ellipse with two half axes, from the angle at which the pen already is."""
        steps = min(int(abs(sweep) / _RADIANS_PER_STEP) + 1, 5 * self._most_steps)
        check_counts(points=len(self._numbers) // 2)
        for step in range(1, steps + 1):
            angle = start + sweep * step / steps
            point = centre + major * cos(angle) + minor * sin(angle)
            self.line(point.real, point.imag)

    def close(self) -> None:
        """Draw back to where the subpath started."""
        first = 2 * self._starts[-1] if self._open else None
        start = (self.x, self.y) if first is None else (self._numbers[first], self._numbers[first + 1])
        if first is None or start != (self.x, self.y):
            self.line(*start)
        self._lifts += 1
        check_counts(self._lifts)
        self._open = False

    def polylines(self) -> list[FloatArray]:
        """Return each subpath (n, 2), with its curves in steps that each turn by little."""
        if not self._starts:
            return []
        points, starts = np.array(self._numbers).reshape(-1, 2), self._starts
        if self._curves:
            points, starts = self._flattened(points)
        check_counts(points=len(points))
        return [points] if len(starts) == 1 else np.split(points, starts[1:])

    def _flattened(self, points: FloatArray) -> tuple[FloatArray, list[int]]:
        curves = np.array(self._curves).reshape(-1, 5)
        lasts = curves[:, 0].astype(np.intp)
        control = np.stack([points[lasts - 1], curves[:, 1:3], curves[:, 3:], points[lasts]], axis=1)
        bends = 4 * norms(np.diff(control, 2, axis=1)).max(axis=1) / norms(np.diff(control, axis=1)).sum(axis=1)
        steps = np.ones(len(points))
        steps[lasts - 1] = np.clip(np.nan_to_num(bends / _RADIANS_PER_STEP), 1, self._most_steps)
        origins, shares = subdivision(steps)
        flat, within = points[origins], shares > 0
        own = control[np.searchsorted(lasts - 1, origins[within])]
        flat[within] = np.einsum("nk,nkd->nd", bernstein(shares[within]), own)
        return flat, np.searchsorted(origins, self._starts).tolist()
