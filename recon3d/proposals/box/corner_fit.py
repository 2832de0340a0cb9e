"""Fitting camera and corners together, and choosing among the hypotheses of `parameters`.

Each hypothesis is a least-squares problem with a Gaussian prior. Laplace's approximation gives its evidence,
which charges for every freedom that the drawing did not need. There are hundreds of such small problems, so they
are solved as one stack of arrays; one call of scipy's solver for each would take seconds.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import unit
from recon3d.camera.camera import Camera, picture_axes
from recon3d.camera.vanishing import misalignment
from recon3d.proposals.box import parameters
from recon3d.proposals.box.converging_lines import find_guides
from recon3d.proposals.box.parameters import ANY_SHAPE, COUNT, LOG_SIDES, RISE, SHAPE_LOG_CHANCES, TURN, VIEWS
from recon3d.proposals.box.tracing import Tracing
from recon3d.solids.space import ONTO_MIRROR_PLANE

# The noise is the standard deviation of a drawn corner, on the unit sheet.
_NOISE_PER_SLOPPINESS = 2.6
_LEAST_NOISE, _MOST_NOISE = 0.0008, 0.028
# A steady hand can still be out of perspective, so greater noise is a hypothesis too.
_NOISE_FACTORS, _NOISE_CHANCES = np.array([0.6, 1.3, 3.0, 7.0]), np.array([0.15, 0.6, 0.2, 0.05])
_USUAL_NOISE_FACTOR = float(_NOISE_FACTORS[_NOISE_CHANCES.argmax()])
_ROUGH_NOISE_FACTOR, _LEAST_ROUGH_NOISE = 1.5, 0.004  # for the first fit, whose shape is still loose
_FIRM_VARIANCE, _LOOSE_VARIANCE = 0.6, 0.3  # of a corner, in squared noises: in any case, and over its stiffness
_GUIDE_WEIGHT = 1.5  # the largest residual that one guide can have
_MEASUREMENTS = 14  # the x and y of seven corners
_VIEWS_KEPT, _HYPOTHESES_KEPT = 3, 10  # for each tracing and side
_ROUGH_ROUNDS, _FINE_ROUNDS = 5, 3
_STEP = 1e-6  # for finite differences
_LONGEST_STEP = 0.35  # that any one value takes in a round
_UNSETTLED_COST = 10  # log evidence, for a last step of the longest length
_SHORTEST_EDGE = 0.08  # of the side of the cuboid that it runs along
_EDGE_ON = 0.02  # radians from seeing a face edge on
_LENS_UNKNOWN = 0.5  # of its prior variance: with more left, the drawing has not fixed the lens


@dataclass(frozen=True, eq=False)
class CornerFit:
    """One reading of a layout, in the units of the unit sheet."""

    side: int
    """1 where the solid's right side shows, so that its front is the layout's left face; otherwise -1."""
    view: str
    camera: Camera
    corners: FloatArray
    """(4, 3) as in `parameters.right_corners`."""
    log_evidence: float
    lens_assumed: bool
    """Whether the distance of the eye is more the usual one than one that the drawing shows."""
    spread: float
    """How far the likely hypotheses' corners differ from these, as a fraction of the diagonal."""


@dataclass(frozen=True, eq=False)
class _Stack:
    """A row for each problem: what was drawn, a hypothesis, and the values so far."""

    seen: FloatArray
    """(n, 7, 2) the drawn corners."""
    whitening: FloatArray
    """(n, 7, 2, 2) takes each corner's error to one that is equally likely in every direction."""
    guides: FloatArray
    """(n, 3, GUIDES, 2, 2) as `find_guides` gives them."""
    tolerance: FloatArray
    """By how much a guide may miss its vanishing point."""
    sides: IntArray
    """See `CornerFit.side`."""
    views: IntArray
    """Indices into `VIEWS`."""
    shapes: IntArray
    """Indices into `SHAPE_LOG_CHANCES`: which departures from a cuboid are allowed."""
    noise: FloatArray
    given: FloatArray
    """The convergence that the designer has set, or NaN."""
    values: FloatArray
    """(n, COUNT) the unknowns of `parameters`."""

    def __getitem__(self, rows: IntArray) -> "_Stack":
        return _Stack(*(getattr(self, field.name)[rows] for field in fields(self)))

    def residuals(self, values: FloatArray) -> FloatArray:
        """Return the residuals (n, k, m) of the corners and then of the guides, for k sets of values (n, k, COUNT)."""
        corners, vanishing = parameters.picture(values, self.views[:, None], self.sides[:, None])
        error, whitening = corners - self.seen[:, None], self.whitening[:, None]
        white = whitening[..., 0] * error[..., :1] + whitening[..., 1] * error[..., 1:]
        off = misalignment(self.guides[:, None], vanishing[..., None, :]) / self.tolerance[:, None, None, None]
        robust = _GUIDE_WEIGHT * off / np.sqrt(1 + off**2)  # a wrong guide costs only so much
        return np.concatenate([part.reshape(*values.shape[:2], -1) for part in (white, robust)], axis=2)

    def linearised(self) -> tuple[FloatArray, FloatArray]:
        """The residuals (n, m) and their derivatives (n, COUNT, m)."""
        residuals = self.residuals(self.values[:, None] + _STEP * np.eye(COUNT + 1, COUNT, -1))
        return residuals[:, 0], (residuals[:, 1:] - residuals[:, :1]) / _STEP

    def system(self, residuals: FloatArray, slopes: FloatArray) -> FloatArray:
        """The linearised problems' normal equations, in units of the prior, with the data as a last row."""
        means, spreads = parameters.prior(self.views, self.shapes, self.given)
        at_mean = residuals[:, None] + (means - self.values)[:, None] @ slopes
        rows = np.concatenate([slopes * spreads[..., None], at_mean], axis=1)
        # Guides were chosen for agreeing, so they have no say in how noisy the corners are.
        rows[..., :_MEASUREMENTS] /= self.noise[:, None, None]
        return np.asarray(rows @ rows.swapaxes(1, 2) + np.eye(COUNT + 1))

    def log_evidence(self, system: FloatArray) -> FloatArray:
        """Return each problem's log evidence (n,) by Laplace's approximation.

        One Cholesky factorisation gives both terms: its last pivot is the root of the least cost, and the others
        multiply to the root of the determinant.
        """
        pivots = np.linalg.cholesky(system).diagonal(axis1=1, axis2=2)
        fit = -(pivots[:, -1] ** 2) / 2 - np.log(pivots[:, :-1]).sum(axis=1) - _MEASUREMENTS * np.log(self.noise)
        return np.asarray(fit + parameters.view_log_chances(self.views, self.given) + SHAPE_LOG_CHANCES[self.shapes])

    def solution(self, system: FloatArray) -> FloatArray:
        """The values with the least cost."""
        means, spreads = parameters.prior(self.views, self.shapes, self.given)
        return np.asarray(means - spreads * np.linalg.solve(system[:, :-1, :-1], system[:, :-1, -1:])[..., 0])

    def refined(self, rounds: int) -> tuple["_Stack", FloatArray, FloatArray]:
        """Take some Gauss-Newton steps. Returns the new stack, its log evidence (n,) and its precision matrices."""
        stack = self
        for _ in range(rounds):
            system = stack.system(*stack.linearised())
            values = stack.solution(system)
            step = values - stack.values
            excess = np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP
            stack = replace(stack, values=np.where(excess > 1, stack.values + step / np.maximum(excess, 1), values))
        # A problem that has not settled cannot claim the evidence that its linearisation promises.
        unsettled = _UNSETTLED_COST * np.minimum(excess[:, 0], 10) ** 2
        return stack, stack.log_evidence(system) - unsettled, system[:, :-1, :-1]


def fit_corners(
    tracings: Sequence[Tracing],
    segments: dict[int, FloatArray],
    sides: Sequence[int],
    sloppiness: float,
    convergence: float | None,
) -> list[list[CornerFit]]:
    """For each tracing, its best reading with each side showing, where there is one.

    A `convergence` fixes the solid's diagonal over its distance from the eye.
    """
    noise = min(float(np.hypot(_NOISE_PER_SLOPPINESS * sloppiness, _LEAST_NOISE)), _MOST_NOISE / _USUAL_NOISE_FACTOR)
    rough, evidence, _ = _rough_stack(tracings, segments, sides, noise, convergence).refined(_ROUGH_ROUNDS)
    groups = len(tracings) * len(sides)
    stack = rough[_best(evidence, groups, _VIEWS_KEPT)]

    # Every shape and noise is tried on the linearised problem, and the best few are then solved in full.
    rows, shapes, levels = np.indices((len(stack.views), ANY_SHAPE, len(_NOISE_FACTORS))).reshape(3, -1)
    residuals, slopes = stack.linearised()
    stack = replace(stack[rows], shapes=shapes, noise=np.minimum(noise * _NOISE_FACTORS, _MOST_NOISE)[levels])
    system = stack.system(residuals[rows], slopes[rows])
    best = _best(stack.log_evidence(system) + np.log(_NOISE_CHANCES)[levels], groups, _HYPOTHESES_KEPT)
    stack, evidence, precision = replace(stack[best], values=stack[best].solution(system[best])).refined(_FINE_ROUNDS)
    evidence += np.log(_NOISE_CHANCES)[levels[best]]

    fits: list[list[CornerFit]] = [[] for _ in tracings]
    for group, members in enumerate(np.arange(len(best)).reshape(groups, -1)):
        members = members[_is_proper(stack.values[members])]
        if len(members):
            fits[group // len(sides)].append(_chosen(stack[members], evidence[members], precision[members]))
    return fits


def _best(scores: FloatArray, groups: int, count: int) -> IntArray:
    """The rows of the highest scores in each of some equal groups."""
    table = scores.reshape(groups, -1)
    order = np.argsort(-table, axis=1, kind="stable")[:, :count]
    return (order + table.shape[1] * np.arange(groups)[:, None]).ravel()


def _rough_stack(
    tracings: Sequence[Tracing],
    segments: dict[int, FloatArray],
    sides: Sequence[int],
    noise: float,
    convergence: float | None,
) -> _Stack:
    """Every tracing from every side in every view, with a loose shape, started from a parallel view."""
    which, side, views = np.indices((len(tracings), len(sides), len(VIEWS))).reshape(3, -1)
    signs, shapes = np.array(sides)[side], np.full(len(views), ANY_SHAPE)
    seen = np.array([tracing.layout.corners for tracing in tracings])[which]
    looseness = _FIRM_VARIANCE * np.eye(2) + _LOOSE_VARIANCE * np.linalg.inv(
        [tracing.stiffness for tracing in tracings]
    )
    tolerance = 2 * noise
    guides = np.array([find_guides(segments, tracing, tolerance) for tracing in tracings])

    # In a parallel view the slopes of the two level families of edges give the turn and the rise.
    families = np.array([tracing.layout.chords.reshape(3, 3, 2).mean(axis=1) for tracing in tracings])[which]
    families = np.where(signs[:, None, None] > 0, families, families[:, [1, 0, 2]])
    slopes = np.clip(np.abs(families[:, :2, 1]) / (np.abs(families[:, :2, 0]) + 1e-9), 0.1, 3.0)
    given = np.full(len(views), np.nan if convergence is None else convergence)
    values, _ = parameters.prior(views, shapes, given)
    free = np.array([view.flat_on is None for view in VIEWS])[views]
    values[free, TURN] = np.arctan(np.sqrt(slopes[free, 0] / slopes[free, 1]))
    values[free, RISE] = np.arcsin(np.minimum(np.sqrt(slopes[free].prod(axis=1)), 0.8))
    axes = picture_axes(parameters.camera_values(values, views, signs)[0])
    values[:, LOG_SIDES] = np.log(np.linalg.norm(families, axis=2) / np.linalg.norm(axes[:, :2], axis=1))
    values[:, parameters.CENTRE_X : parameters.CENTRE_Y + 1] = seen[:, 1:].mean(axis=1)
    return _Stack(
        seen=seen,
        whitening=np.linalg.inv(np.linalg.cholesky(looseness))[which],
        guides=guides[which],
        tolerance=np.full(len(views), tolerance),
        sides=signs,
        views=views,
        shapes=shapes,
        noise=np.full(len(views), np.hypot(_ROUGH_NOISE_FACTOR * noise, _LEAST_ROUGH_NOISE)),
        given=given,
        values=values,
    )


def _is_proper(values: FloatArray) -> IntArray:
    """The rows whose solid has no collapsed edge and is seen from above, between its front and its side."""
    corners = parameters.right_corners(values) / np.exp(values[:, None, LOG_SIDES])
    x, y, z = np.moveaxis(corners, -1, 0)  # each (n, 4): front bottom, front top, back bottom, back top
    widths, depths, heights = 2 * x, y[:, [2, 3]] - y[:, [0, 1]], z[:, [1, 3]] - z[:, [0, 2]]
    angles = values[:, [TURN, RISE]]
    in_view = (np.abs(angles - np.pi / 4) < np.pi / 4 - _EDGE_ON).all(axis=1)
    return np.flatnonzero((np.hstack([widths, depths, heights]) > _SHORTEST_EDGE).all(axis=1) & in_view)


def _chosen(stack: _Stack, evidence: FloatArray, precision: FloatArray) -> CornerFit:
    """The hypothesis whose shape is expected to be least wrong. Unlike an average, it keeps its exactness."""
    total = float(np.logaddexp.reduce(evidence))
    corners = parameters.right_corners(stack.values)
    shapes = unit((corners - corners.mean(axis=1, keepdims=True) * ONTO_MIRROR_PLANE).reshape(-1, 12))
    risks = np.linalg.norm(shapes[:, None] - shapes, axis=2) @ np.exp(evidence - total) / 2
    best = int((risks - 1e-3 * evidence).argmin())  # the evidence only breaks ties
    values, view, side = stack.values[best], stack.views[best], stack.sides[best]
    angles, convergence = parameters.camera_values(values, view, side)
    turn, rise, pan, tilt, roll = angles.tolist()
    centre = float(values[parameters.CENTRE_X]), float(values[parameters.CENTRE_Y])
    lens_doubt = np.linalg.inv(precision[best])[parameters.LOG_CONVERGENCE, parameters.LOG_CONVERGENCE]
    return CornerFit(
        side=int(side),
        view=VIEWS[view].name,
        camera=Camera((0.0, 0.0, 0.0), turn, rise, float(convergence), 1.0, centre, pan, tilt, roll),
        corners=corners[best],
        log_evidence=total,
        lens_assumed=bool(
            (lens_doubt > _LENS_UNKNOWN or VIEWS[view].flat_on is not None) and np.isnan(stack.given[best])
        ),
        spread=float(risks[best]),
    )
