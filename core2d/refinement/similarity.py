"""Refining a chain of cubic Bézier segments by non-uniform similarity (Satoh, section 2).

Points are complex numbers. A segment keeps its character if its second and third derivatives at its middle are
multiplied by one and the same number, which is a linear condition on its control points.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from core2d.shapes.curve import bernstein

Chain = NDArray[np.complex128]
"""(n, 4) control points."""
Join = Literal["angle", "C1", "C2"]

_MIDDLE = np.array([[-0.75, -0.75, 0.75, 0.75], [3.0, -3.0, -3.0, 3.0], [-6.0, 18.0, -18.0, 6.0]])  # derivatives 1 to 3
_FIRST = np.array([[-3.0, 3.0, 0.0, 0.0], [0.0, 0.0, -3.0, 3.0]])  # at the start and at the end
_SECOND = np.array([[6.0, -12.0, 6.0, 0.0], [0.0, 6.0, -12.0, 6.0]])
_FLAT = 1e-9
_TAUT = 2.0
_FAINT = 1e-6


@dataclass(frozen=True)
class Pin:
    """At a parameter of one segment, the curve goes through a point, or runs in a direction."""

    segment: int
    along: float
    value: complex
    is_direction: bool = False


def refine(
    chain: Chain, pins: Sequence[Pin], join: Join = "angle", *, closed: bool = False, stiffness: float = 0.0
) -> Chain:
    """The chain most like this one that meets the pins exactly.

    Where a segment has been taken through straight, it is solved again to resemble its mirror image (2.5).
    `stiffness` holds each segment to its shape, size and heading, so that a long chain does not swing at a small drag.
    """
    origin, size = chain.mean(), float(np.abs(chain - chain.mean()).max()) or 1.0
    local = (chain - origin) / size
    pins = [pin if pin.is_direction else Pin(pin.segment, pin.along, (pin.value - origin) / size) for pin in pins]
    result = _solved(local, np.zeros(len(chain), dtype=bool), pins, join, closed, stiffness)
    flipped = (_twists(local) * _twists(result) < -1e-5 * _twists(local) ** 2) & (np.abs(_twists(local)) > _FLAT)
    if flipped.any() and not stiffness:
        result = _solved(local, flipped[:, 0] | flipped[:, 1], pins, join, closed, stiffness)
    result = np.asarray(result * size + origin, dtype=complex)
    result[1:, 0] = result[:-1, 3]
    return result


def _twists(chain: Chain) -> NDArray[np.float64]:
    """(n, 2) the first derivative crossed with the second and with the third."""
    derivatives = chain @ _MIDDLE.T
    return np.asarray((derivatives[:, :1].conj() * derivatives[:, 1:]).imag)


def _solved(
    chain: Chain, mirrored: NDArray[np.bool_], pins: Sequence[Pin], join: Join, closed: bool, stiffness: float
) -> Chain:
    count = len(chain)
    model = np.where(mirrored[:, None], chain.conj(), chain)  # only ratios within a segment are read from it
    first, second, third = (model @ _MIDDLE.T).T

    def row(*terms: tuple[int, NDArray[np.generic]]) -> Chain:
        made = np.zeros((count, 4), dtype=complex)
        for segment, weights in terms:
            made[segment] += weights
        return made.ravel()

    def alike(i: int, a: int, was_a: complex, j: int, b: int, was_b: complex) -> Chain:
        """Derivative a of segment i and derivative b of segment j grow by the same factor."""
        return row((i, _MIDDLE[a] * was_b), (j, -_MIDDLE[b] * was_a)) / max(np.hypot(abs(was_a), abs(was_b)), _FLAT)

    soft = [alike(i, 1, second[i], i, 2, third[i]) for i in range(count)]
    hard = [row((pin.segment, bernstein(np.array(pin.along)))) for pin in pins if not pin.is_direction]
    targets = [pin.value for pin in pins if not pin.is_direction]
    for i in range(count - (not closed)):
        j = (i + 1) % count
        leaving, arriving = chain[i] @ _FIRST[1], chain[j] @ _FIRST[0]
        ratio = arriving / leaving if min(abs(leaving), abs(arriving)) > _FLAT else 1.0
        soft.append(1e-3 * alike(i, 1, second[i], j, 1, second[j]))
        # Each segment keeps its share of the parameter, so a curve that is smooth already is C1.
        ratio = abs(ratio) if join != "angle" else np.conj(ratio) if mirrored[i] and mirrored[j] else ratio
        hard += [row((i, np.eye(4)[3]), (j, -np.eye(4)[0])), row((i, ratio * _FIRST[1]), (j, -_FIRST[0]))]
        hard += [row((i, ratio**2 * _SECOND[1]), (j, -_SECOND[0]))] * (join == "C2")
    targets += [0j] * (len(hard) - len(targets))

    # Whatever all that leaves open, as on a straight line, is settled by keeping each segment similar as a whole.
    lengths = np.maximum(np.abs(np.diff(chain)).sum(axis=1), _FLAT)
    for i, weight in enumerate((stiffness or _FAINT) * (lengths.mean() / lengths) ** 1.5):
        soft += [weight * alike(i, 0, first[i], i, 1, second[i]), weight / 3.5 * alike(i, 0, first[i], i, 2, third[i])]
    held = np.array(
        [row((i, _TAUT * stiffness * (lengths.mean() / lengths[i]) ** 0.5 * _MIDDLE[0])) for i in range(count)]
    )
    wanted = np.concatenate([np.zeros(len(soft)), held @ chain.ravel()])
    turns = [
        row((pin.segment, _FIRST[round(pin.along)] * np.conj(pin.value) / abs(pin.value)))
        for pin in pins
        if pin.is_direction
    ]
    fixed = np.vstack([_real(np.array(hard)), *(np.concatenate([each.imag, each.real]) for each in turns)])
    values = np.concatenate([np.real(targets), np.imag(targets), np.zeros(len(turns))])
    solution = _least_squares(_real(np.vstack([soft, held])), np.concatenate([wanted.real, wanted.imag]), fixed, values)
    return np.asarray(solution[: 4 * count] + 1j * solution[4 * count :]).reshape(count, 4)


def _real(rows: Chain) -> NDArray[np.float64]:
    return np.block([[rows.real, -rows.imag], [rows.imag, rows.real]])


def _least_squares(
    soft: NDArray[np.float64], wanted: NDArray[np.float64], hard: NDArray[np.float64], values: NDArray[np.float64]
) -> NDArray[np.float64]:
    left, sizes, right = np.linalg.svd(hard)
    rank = int(np.count_nonzero(sizes > 1e-11 * sizes[0]))
    particular, free = right[:rank].T @ (left[:, :rank].T @ values / sizes[:rank]), right[rank:].T
    return np.asarray(particular + free @ np.linalg.lstsq(soft @ free, wanted - soft @ particular, rcond=1e-14)[0])
