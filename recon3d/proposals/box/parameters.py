"""The numbers that fix a camera and a symmetric solid's corners, and what is usual for them.

Seven corners give fourteen measurements, and the most general reading has as many unknowns, so the drawing
alone decides nothing. What decides is that most edges of most products are exactly level, upright or parallel,
and that people draw in a few kinds of view. A hypothesis picks one view and the few departures from a cuboid
that it allows; the others are then exactly zero.
"""

from dataclasses import dataclass
from itertools import combinations
from math import log, pi, radians

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.camera.camera import picture_axes

# The camera. Lengths are in sizes of the drawing, and the camera's scale is 1.
TURN, RISE, PAN, TILT, LOG_CONVERGENCE, CENTRE_X, CENTRE_Y = range(7)
LOG_SIDES = slice(7, 10)
# Departures from an upright cuboid. The roll is the camera's, in radians. The others are shares of a side: the top
# is narrower (taper), the back is narrower (plan taper), the top back edge alone is shorter (twist), the front or the
# back leans inwards, all four sides do (draft), and the top is lower in front (drop).
ROLL, TAPER, PLAN_TAPER, TWIST, FRONT_LEAN, BACK_LEAN, DRAFT, DROP = range(10, 18)
COUNT = 18

# For each departure: how often it occurs, and its mean and spread when it does. Products tend to narrow
# upwards, and to be lower in front than behind.
_DEPARTURES = {
    ROLL: (0.2, 0.0, 0.07),
    TAPER: (0.2, 0.08, 0.2),
    PLAN_TAPER: (0.02, 0.0, 0.2),
    TWIST: (0.01, 0.0, 0.15),
    FRONT_LEAN: (0.25, 0.1, 0.2),
    BACK_LEAN: (0.04, 0.04, 0.18),
    DRAFT: (0.06, 0.0, 0.15),
    DROP: (0.15, 0.08, 0.2),
}
_MOST_DEPARTURES = 4


@dataclass(frozen=True)
class View:
    """A kind of view. Pairs are a mean and a spread."""

    name: str
    likelihood: float
    converges: bool = True
    upright: float = 0.0
    """1 where the picture plane is vertical, 0 where it faces the eye."""
    flat_on: float | None = None
    """The turn at which one face is seen without distortion, in a view that draws one so."""
    turn: tuple[float, float] = (radians(43), radians(17))
    rise: tuple[float, float] = (radians(26), radians(11))
    swing: tuple[float, float] = (0.0, 0.0)
    """The spread of pan and tilt: a drawing is seldom centred exactly on its line of sight."""


_FRONT_ON, _SIDE_ON, _LOW = (radians(28), radians(8)), (radians(62), radians(8)), (radians(23), radians(8))
VIEWS = (
    View("three-point", 0.24, swing=(0.03, 0.03)),
    View("three-point", 0.13, upright=0.3, swing=(0.25, 0.3)),
    View("two-point", 0.28, upright=1.0, swing=(0.03, 0.0)),
    View("parallel", 0.17, converges=False),
    View("one-point", 0.05, upright=1.0, flat_on=0.0, turn=_FRONT_ON, rise=_LOW),
    View("one-point", 0.02, upright=1.0, flat_on=pi / 2, turn=_SIDE_ON, rise=_LOW),
    View("oblique", 0.08, converges=False, upright=1.0, flat_on=0.0, turn=_FRONT_ON, rise=_LOW),
    View("oblique", 0.03, converges=False, upright=1.0, flat_on=pi / 2, turn=_SIDE_ON, rise=_LOW),
)
USUAL_CONVERGENCE = (log(0.3), 0.45)
"""The solid's diagonal over its distance from the eye, as a logarithm."""
_RULED_OUT = -1e4

_SHAPES_KEPT = 32
_MOST_CONVERGENCE = 1.1  # the solid's diagonal over its distance from the eye
_NEAREST = 0.1  # of the eye's distance from the middle: no corner is taken to be nearer to the eye than this

# A row for each choice of departures, which says whether each is allowed.
_ALLOWED = np.array(
    [
        [departure in chosen for departure in _DEPARTURES]
        for count in range(_MOST_DEPARTURES + 1)
        for chosen in combinations(_DEPARTURES, count)
    ]
)
_CHANCE, _MEAN, _SPREAD = np.array(list(_DEPARTURES.values())).T
_LOG_CHANCE = np.log(np.where(_ALLOWED, _CHANCE, 1 - _CHANCE)).sum(axis=1)
_LIKELIEST = np.argsort(-_LOG_CHANCE, kind="stable")[:_SHAPES_KEPT]
SHAPE_LOG_CHANCES = np.append(_LOG_CHANCE[_LIKELIEST], 0.0)
"""For each choice of departures. The last choice is `ANY_SHAPE`, which allows a little of all of them."""
ANY_SHAPE = len(SHAPE_LOG_CHANCES) - 1
_SHAPE_MEANS = np.vstack([_ALLOWED[_LIKELIEST] * _MEAN, _CHANCE * _MEAN])
_SHAPE_SPREADS = np.vstack([_ALLOWED[_LIKELIEST] * _SPREAD, np.sqrt(_CHANCE) * _SPREAD])

# (views, 10, 2) the mean and the spread of each value before the departures.
_VIEW_PRIORS = np.array(
    [
        [view.turn, view.rise, (0, view.swing[0]), (0, view.swing[1]), USUAL_CONVERGENCE, (0, 1), (0, 1)]
        + [(log(0.6), 0.5)] * 3
        for view in VIEWS
    ]
)
# (views, 4) whether each converges, how upright it is, whether it has a face flat on, and the turn at which it does.
_VIEW_RULES = np.array([(v.converges, v.upright, v.flat_on is not None, v.flat_on or 0) for v in VIEWS], float)

# The solid's right-hand corners, in the order of `right_corners`, at each corner of a layout, and on which side.
_AT_LAYOUT = {
    1: ([1, 1, 3, 3, 0, 0, 2], [1, -1, 1, -1, 1, -1, 1]),
    -1: ([1, 3, 1, 3, 0, 2, 0], [-1, -1, 1, 1, -1, -1, 1]),
}


def prior(views: IntArray, shapes: IntArray, given: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The means and spreads (n, COUNT) under hypotheses. `given` is a convergence that was set, or else NaN."""
    means = np.column_stack([_VIEW_PRIORS[views, :, 0], _SHAPE_MEANS[shapes]])
    spreads = np.column_stack([_VIEW_PRIORS[views, :, 1], _SHAPE_SPREADS[shapes]])
    means[given > 0, LOG_CONVERGENCE], spreads[given > 0, LOG_CONVERGENCE] = np.log(given[given > 0]), 0.0
    return means, spreads


def view_log_chances(views: IntArray, given: FloatArray) -> FloatArray:
    """How likely each kind of view is, with `given` as in `prior`."""
    possible = np.isnan(given) | ((given > 0) == (_VIEW_RULES[views, 0] > 0))
    return np.where(possible, np.log([view.likelihood for view in VIEWS])[views], _RULED_OUT)


def right_corners(values: FloatArray) -> FloatArray:
    """(..., 4, 3) front bottom, front top, back bottom and back top, about the middle of the cuboid."""
    sides = np.exp(values[..., LOG_SIDES])
    _, taper, plan, twist, front, back, draft, drop = np.moveaxis(values[..., ROLL:], -1, 0)
    corners = np.empty((*values.shape[:-1], 4, 3))
    corners[...] = [[0.5, -0.5, -0.5], [0.5, -0.5, 0.5], [0.5, 0.5, -0.5], [0.5, 0.5, 0.5]]
    corners[..., 1, 0] -= (taper + draft) / 2
    corners[..., 2, 0] -= plan / 2
    corners[..., 3, 0] -= (taper + draft + plan + twist) / 2
    corners[..., 1, 1] += front + draft / 2
    corners[..., 3, 1] -= back + draft / 2
    corners[..., 1, 2] -= drop
    return corners * sides[..., None, :]


def camera_values(values: FloatArray, views: IntArray, sides: IntArray) -> tuple[FloatArray, FloatArray]:
    """The angles (..., 5) of `picture_axes`, and the convergence. `sides` is 1 where the right side shows."""
    converges, upright, flat, flat_on = np.moveaxis(_VIEW_RULES[views], -1, 0)
    turn, rise = values[..., TURN], values[..., RISE]
    pan, tilt = values[..., PAN] + flat * (turn - flat_on), values[..., TILT] + upright * rise
    diagonal = np.sqrt(np.exp(2 * values[..., LOG_SIDES]).sum(axis=-1))
    convergence = converges * np.minimum(np.exp(values[..., LOG_CONVERGENCE]), _MOST_CONVERGENCE) / diagonal
    return np.stack([sides * turn, rise, sides * pan, tilt, values[..., ROLL]], axis=-1), convergence


def picture(values: FloatArray, views: IntArray, sides: IntArray) -> tuple[FloatArray, FloatArray]:
    """A layout's corners (..., 7, 2), and the vanishing points (..., 3, 3) of its three families of edges."""
    angles, convergence = camera_values(values, views, sides)
    axes, centre = picture_axes(angles).swapaxes(-1, -2), values[..., None, CENTRE_X : CENTRE_Y + 1]
    solid, right = right_corners(values), (sides > 0)[..., None, None]
    (from_right, right_signs), (from_left, left_signs) = _AT_LAYOUT[1], _AT_LAYOUT[-1]
    corners = np.where(right, solid[..., from_right, :], solid[..., from_left, :])
    corners[..., 0] *= np.where(right[..., 0], right_signs, left_signs)
    local = corners @ axes  # across the picture, down it, and towards the eye
    seen = centre + local[..., :2] / np.maximum(1 - convergence[..., None, None] * local[..., 2:], _NEAREST)

    # The vanishing points are homogeneous. From the left, the width and the depth swap their families.
    weights = -convergence[..., None, None] * axes[..., 2:]
    vanishing = np.concatenate([axes[..., :2] + weights * centre, weights], axis=-1)
    return seen, np.where(right, vanishing, vanishing[..., [1, 0, 2], :])
