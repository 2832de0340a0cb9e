"""A simulated designer's hand: it wavers, overshoots, goes over lines again and presses unevenly."""

from dataclasses import dataclass, field

import numpy as np
from scipy.ndimage import gaussian_filter1d

from core2d import Sketch, Stroke
from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, interpolate, resample, unit

CANVAS = (1000.0, 900.0)
_RATE = 100  # samples a second


@dataclass
class Hand:
    """Collects strokes on a `CANVAS`. With `looseness` 0 it follows every path exactly."""

    random: np.random.Generator
    looseness: float = 1.0
    strokes: list[Stroke] = field(default_factory=list)
    clock: float = 0.0

    def stroke(self, path: FloatArray, pressure: float, overshoot: float = 0.0) -> None:
        """Draw once along a path, running on by up to `overshoot` pixels at each end."""
        random, path = self.random, resample(path, 200)
        before, after = random.uniform(0.1, 1.0, 2) * overshoot * self.looseness
        path = np.vstack(
            [path[0] + before * unit(path[0] - path[4]), path, path[-1] + after * unit(path[-1] - path[-5])]
        )
        along = arc_lengths(path)
        seconds = 0.1 + along[-1] ** 0.75 / random.uniform(130, 220)
        phase = np.linspace(0.0, 1.0, max(int(seconds * _RATE), 12))
        points = interpolate(along[-1] * (phase - 0.1 * np.sin(2 * np.pi * phase)), along, path)
        drift = gaussian_filter1d(random.normal(size=(3 * len(phase), 2)), len(phase) / 5, axis=0)[
            len(phase) : -len(phase)
        ]
        points += self.looseness * min(0.25 + along[-1] / 260, 1.7) * drift * len(phase) ** 0.5 * 0.85
        press = pressure * random.uniform(0.85, 1.1) * (0.3 + 0.7 * np.sin(np.pi * phase**0.85).clip(0) ** 0.5)
        times = self.clock + phase * seconds
        self.strokes.append(Stroke(points.round(1), times.round(3), press.clip(0, 1).round(2)))
        self.clock += seconds + random.uniform(0.2, 0.7)

    def line(self, path: FloatArray, pressure: float, passes: int = 1, overshoot: float = 3.0) -> None:
        """Draw a path, and go back and forth over it."""
        for done in range(passes):
            self.stroke(path[:: -1 if done % 2 else 1], pressure * (1.0 if done == passes - 1 else 0.7), overshoot)

    def sketch(self) -> Sketch:
        """What has been drawn so far."""
        return Sketch(tuple(self.strokes), CANVAS)
