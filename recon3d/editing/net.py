"""A net: the numbers by which a form can be bent smoothly, and how each of them moves the points of its faces.

A net hides what kind of form it bends, so that one fit serves them all. Faces keep their names and coordinates.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core2d.arrays import FloatArray
from recon3d.solids.part import Form
from recon3d.solids.uniform_splines import greville


@dataclass(frozen=True, eq=False)
class Net:
    """The k numbers that bend one form. They are changes in about millimetres, so all zeros leave the form as it is."""

    form: Callable[[FloatArray], Form]
    """Gives the form after changes (k,). It may have a fault."""
    motions: dict[str, Callable[[FloatArray, FloatArray], FloatArray]]
    """By the name of each face that it bends: at coordinates u and v (n,), the motion (n, 3, k) for each number."""
    fairness: FloatArray
    """(m, k) rows that are zero for a change that adds no wobble."""

    @property
    def count(self) -> int:
        """How many numbers it has."""
        return int(self.fairness.shape[1])


def per_axis(weights: FloatArray, directions: FloatArray) -> FloatArray:
    """Return the motions (n, d, c * a) of n points for a spline with c controls, each of which has a numbers.

    `weights` (n, c) is each control's share in each point. `directions`, (n, d, a) or (d, a), is where each of a
    control's numbers moves a point that has the whole of it.
    """
    spread = (
        weights[:, None, :, None] * np.broadcast_to(directions, (len(weights), *directions.shape[-2:]))[:, :, None, :]
    )
    return np.asarray(spread.reshape(len(weights), directions.shape[-2], -1))


def second_differences(controls: FloatArray, *, closed: bool) -> FloatArray:
    """Return the second differences of a spline's control rows, which are zero for a change that is linear."""
    if closed:
        return np.roll(controls, 1, axis=0) - 2 * controls + np.roll(controls, -1, axis=0)
    steps = np.diff(greville(len(controls)))
    return np.asarray(np.diff(np.diff(controls, axis=0) / steps[:, None], axis=0) * steps.max())
