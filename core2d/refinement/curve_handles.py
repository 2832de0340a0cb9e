"""What dragging a point or an end tangent of a curve pins, and how much of the curve takes part."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from core2d.refinement.similarity import Chain, Join, Pin, refine
from core2d.shapes.curve import Curve, Shape, bernstein

_WHOLE = 2  # a chain of at most so many segments is refined as a whole, as in the paper
_REACH = 0.22  # of a longer chain's length, to each side of the drag
_MAX_SEGMENTS = 3  # to each side
_STIFFNESS = 1.0
_ALONG = np.linspace(0.0, 1.0, 33)
_MARGIN = 0.08  # of an open curve's parameter: nearer to an end, a drag would swing the whole


class Handles:
    """Of one shape, as a chain of cubics."""

    def __init__(self, shape: Shape, tolerance: float) -> None:
        self.closed, self._chain = shape.closed, np.asarray(shape.cubics(tolerance) @ [1, 1j]).astype(np.complex128)

    def nearest(self, point: FloatArray) -> tuple[int, float]:
        """The segment and the parameter that a drag from this point takes hold of."""
        gaps = np.abs(self._chain @ bernstein(_ALONG).T - complex(*point))
        segment, step = np.unravel_index(gaps.argmin(), gaps.shape)
        low, high = (_MARGIN * (not self.closed and segment == end) for end in (0, len(gaps) - 1))
        return int(segment), float(np.clip(_ALONG[step], low, 1 - high))

    def tangents(self) -> FloatArray:
        """(2, 2) the unit directions into an open curve from its start and from its end."""
        steps = np.array([self._chain[0, 1] - self._chain[0, 0], self._chain[-1, 2] - self._chain[-1, 3]])
        ways = np.column_stack([steps.real, steps.imag])
        return np.asarray(ways / np.maximum(norms(ways), 1e-300)[:, None])

    def dragged(self, segment: int, along: float, step: FloatArray, join: Join) -> Curve:
        """With one of its points moved. Its ends stay."""
        target = complex(bernstein(np.array(along)) @ self._chain[segment]) + complex(*step)
        return self._refined(Pin(segment, along, target), join)

    def aimed(self, end: int, direction: FloatArray, join: Join) -> Curve:
        """With the tangent at its start (0) or end (1) leading into the curve this way."""
        return self._refined(Pin(end * (len(self._chain) - 1), end, complex(*direction) * (1 - 2 * end), True), join)

    def _refined(self, pin: Pin, join: Join) -> Curve:
        chain, count = self._chain.copy(), len(self._chain)
        whole = count <= _WHOLE and not self.closed
        before, after = (
            (pin.segment, count - 1 - pin.segment) if whole else (self._span(pin.segment, way) for way in (-1, 1))
        )
        window = np.arange(pin.segment - before, pin.segment + after + 1) % count
        part = chain[window]
        pins = [
            Pin(before, pin.along, pin.value, pin.is_direction),
            Pin(0, 0.0, part[0, 0]),
            Pin(len(part) - 1, 1.0, part[-1, 3]),
        ]
        # Where the window stops short of an end, it must go on as the rest of the curve does.
        if (self.closed or window[0] > 0) and part[0, 1] != part[0, 0]:
            pins.append(Pin(0, 0.0, part[0, 1] - part[0, 0], True))
        if (self.closed or window[-1] < count - 1) and part[-1, 3] != part[-1, 2]:
            pins.append(Pin(len(part) - 1, 1.0, part[-1, 3] - part[-1, 2], True))
        chain[window] = refine(part, pins, join, stiffness=0.0 if whole else _STIFFNESS)
        chain[window[0], 0], chain[window[-1], 3] = part[0, 0], part[-1, 3]
        return Curve.of(np.stack([chain.real, chain.imag], axis=2), closed=self.closed)

    def _span(self, segment: int, way: int) -> int:
        """How many segments to one side take part."""
        chain: Chain = self._chain
        lengths = np.abs(np.diff(chain)).sum(axis=1)
        most = (len(chain) - 1) // 2 if self.closed else segment if way < 0 else len(chain) - 1 - segment
        reach = np.cumsum(lengths[(segment + way * np.arange(1, min(most, _MAX_SEGMENTS) + 1)) % len(chain)])
        return min(int(np.count_nonzero(reach < _REACH * lengths.sum())) + 1, len(reach))
