"""Lifting the drawn curves onto the fitted corners, symmetrically.

Each edge in space is one B-spline whose image, and whose mirror image's image, follow the ink. It may bend in
the directions that the solid allows it, by the same few sine waves that describe edges on the paper. Staying
straight, bending one way and bending both ways are rival hypotheses, weighed by their evidence: a waver that the
mirror edge does not repeat leaves the edge exactly straight.
"""

from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import cross, unit
from recon3d.camera.camera import Camera
from recon3d.proposals.box.box_layout import WAVES, waves
from recon3d.proposals.box.corner_fit import CornerFit
from recon3d.proposals.box.tracing import Tracing
from recon3d.solids.edge import CONTROL_POINTS, basis
from recon3d.solids.hexahedron import Hexahedron, straight_controls
from recon3d.solids.space import MIRROR, ONTO_MIRROR_PLANE, X, Y, Z

# For each side that shows: the solid's edge at each edge of a layout, and those that run against the layout's.
_NAMES = {
    1: "front_bottom front_top back_top bottom_right top_right top_left front_left front_right back_right",
    -1: "bottom_left top_left top_right front_bottom front_top back_top back_left front_left front_right",
}
_REVERSED = {1: (), -1: (0, 1, 2)}

_ALONG = np.linspace(0.0, 1.0, 25)
# The standard deviation of each wave: of a bend that was meant, and of the hand's waver.
_USUAL_BEND = 0.09 / WAVES**2.5  # of an edge's length
_WAVER = 2.2 / WAVES**0.8  # times the drawing's sloppiness
_WAVER_PER_LENGTH = 0.002 / WAVES
_CHANCE_IF_ALIKE, _SPREAD_IF_ALIKE = 0.7, 0.4  # that an edge bends as its opposite does, and its share of the usual
_TAIL = 8  # the degrees of freedom of the Student's t distribution of a hand's errors
_STEP = 1e-5  # for finite differences
_ROUNDS = 2
_AMOUNTS = (1.0, 0.7, 0.4, 0.0)  # the shares of all bends that are tried in turn, until the solid is untangled
_TANGLE_COST = 5.0  # log evidence, for each share that has to be given up


class _Drawn(NamedTuple):
    """One edge of the solid as it was drawn, running the way that the solid's edge does."""

    bends: FloatArray
    """(WAVES,) on the unit sheet."""
    waver: FloatArray
    """(WAVES,) the standard deviations of those."""
    trace: FloatArray
    lines: tuple[int, ...]


class _Way(NamedTuple):
    """A direction in which an edge may bend."""

    direction: FloatArray
    chance: float
    like: FloatArray | None
    """The control points' offsets, in that direction, of an edge that this one is expected to resemble."""


@cache
def _waves_as_splines() -> tuple[FloatArray, FloatArray]:
    """The control values (WAVES, CONTROL_POINTS) of each wave, and the matrix that takes control values to waves."""
    control = np.zeros((CONTROL_POINTS, len(WAVES)))
    control[1:-1] = np.linalg.lstsq(basis(_ALONG)[:, 1:-1], waves(_ALONG))[0]
    return control.T, np.linalg.pinv(control).T.astype(float)


def lift(tracing: Tracing, fit: CornerFit, sloppiness: float) -> tuple[Hexahedron, float]:
    """The solid, with traces on the unit sheet, and the log evidence of its curves."""
    drawn = _drawn_edges(tracing, fit.side, sloppiness)
    straight = straight_controls(fit.corners)
    up_the_back = unit((straight["back"][-1] - straight["back"][0]) * ONTO_MIRROR_PLANE)
    bends, evidence = {"back_bottom": np.zeros((CONTROL_POINTS, 3))}, 0.0

    def across(stem: str) -> FloatArray:
        return unit(np.cross(X, straight[stem][-1] - straight[stem][0]))

    # Each edge's ways of bending, how often it does, and the edge across the face that it then resembles.
    # One curve hardly shows which way it bends, but the edges opposite it do. The floor and the back are flat.
    for name, options in (
        ("front_bottom", [(Y, 0.3, None)]),
        ("back_top", [(up_the_back, 0.25, None)]),
        ("front_top", [(Y, 0.08, "front_bottom"), (Z, 0.08, "back_top")]),
        ("front", [(across("front"), 0.3, None), (X, 0.15, None)]),
        ("back", [(X, 0.12, "front")]),
        ("bottom", [(X, 0.12, None)]),
        ("top", [(across("top"), 0.3, None), (X, 0.05, "bottom")]),
    ):
        ways = [_Way(way, chance, bends[like] @ way if like else None) for way, chance, like in options]
        bends[name], found = _bend(fit.camera, name, straight[name], ways, drawn)
        evidence += found

    for amount in _AMOUNTS:
        part = Hexahedron.symmetric({name: straight[name] + amount * bends[name] for name in straight})
        if part.is_untangled():
            break
        evidence -= _TANGLE_COST
    edges = (
        replace(edge, trace=drawn[edge.name].trace, lines=drawn[edge.name].lines) if edge.name in drawn else edge
        for edge in part.edges
    )
    return Hexahedron(tuple(edges)), evidence


def _drawn_edges(tracing: Tracing, side: int, sloppiness: float) -> dict[str, _Drawn]:
    """Return the nine edges of a tracing under their names on the solid, of which one side shows."""
    wavers = np.hypot(sloppiness * _WAVER, tracing.layout.lengths[:, None] * _WAVER_PER_LENGTH)
    # A curve that was gone over again was meant; one with little or faint ink under it is a guess.
    firmness = np.sqrt(np.clip(2 * tracing.passes, 0.05, 1.0) * np.clip(tracing.passes, 1.0, 3.0))
    wavers /= (firmness * np.maximum(tracing.coverage, 0.3))[:, None]
    drawn = {}
    for index, name in enumerate(_NAMES[side].split()):
        bends, trace = tracing.layout.bends[index], tracing.traces[index]
        if index in _REVERSED[side]:  # from the other end, the odd waves lie on the other side
            bends, trace = bends * (-1) ** WAVES, trace[::-1]
        drawn[name] = _Drawn(bends, wavers[index], trace, tracing.lines[index])
    return drawn


def _bend(
    camera: Camera,
    name: str,
    straight: FloatArray,
    ways: list[_Way],
    drawn: dict[str, _Drawn],
) -> tuple[FloatArray, float]:
    """Choose how an edge bends. Returns the offsets of its control points from its chord, and the log evidence.

    A *mode* is one wave in one of the `ways`, and the unknowns are the amounts of the modes. There is a hypothesis
    for each set of ways, and all are solved at once.
    """
    images = [(key, flip) for key, flip in ((name, 1), (f"{name}_right", 1), (f"{name}_left", MIRROR)) if key in drawn]
    seen = np.concatenate([drawn[key].bends for key, _ in images])
    noise = np.concatenate([drawn[key].waver for key, _ in images])
    used = slice(None, None, 2 if name in drawn else 1)  # an edge that mirrors itself has symmetric waves only
    wave_controls, to_waves = _waves_as_splines()
    shapes, samples = wave_controls[used], basis(_ALONG)
    modes = np.concatenate([shapes[..., None] * way.direction for way in ways])  # (modes, CONTROL_POINTS, 3)
    flat_modes = modes.reshape(len(modes), -1)

    # The prior of the amounts. An edge whose opposite is bent is expected to bend as that does.
    likes = np.array([np.zeros(CONTROL_POINTS) if way.like is None else way.like for way in ways])
    alike = np.abs(likes).max(axis=1) > 1e-9
    means = (likes @ to_waves[:, used]).ravel()
    usual = _USUAL_BEND[used] * np.linalg.norm(straight[-1] - straight[0])
    spreads = np.outer(np.where(alike, _SPREAD_IF_ALIKE, 1.0), usual).ravel()
    chances = np.where(alike, _CHANCE_IF_ALIKE, [way.chance for way in ways])

    def linearised(amounts: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The residuals where the amounts are 0, and their derivatives, as they seem from these amounts."""
        trials = amounts + _STEP * np.eye(len(modes) + 1, len(modes), -1)
        curves = samples @ (straight + (trials @ flat_modes).reshape(-1, CONTROL_POINTS, 3))
        found = np.concatenate([_waves_of(camera.project(curves * flip)) for _, flip in images], axis=1)
        slopes = (found[1:] - found[0]) / _STEP / noise
        return (found[0] - seen) / noise - amounts @ slopes, slopes

    free = np.array(list(product([False, True], repeat=len(ways))))  # (hypotheses, ways); the first is straight
    log_chances = np.log(np.where(free, chances, 1 - chances)).sum(axis=1)
    masks = np.repeat(free, len(shapes), axis=1)
    amounts = np.zeros(len(modes))
    for _ in range(_ROUNDS):
        residuals, slopes = linearised(amounts)
        design, at_mean = slopes * (masks * spreads)[..., None], residuals + (masks * means) @ slopes
        precision, pull = design @ design.swapaxes(1, 2) + np.eye(len(modes)), design @ at_mean[..., None]
        steps = np.linalg.solve(precision, pull)
        costs = (at_mean**2).sum(axis=1) - (pull * steps).sum(axis=(1, 2))
        costs[0] = ((seen / noise) ** 2).sum()  # straight needs no linearising
        # Hands err more often than a Gaussian allows, so a misfit costs less and less as it grows.
        costs = (len(seen) + _TAIL) * np.log1p(costs / _TAIL)
        evidence = log_chances - (costs + np.linalg.slogdet(precision)[1]) / 2
        best = evidence.argmax()
        amounts = masks[best] * (means - spreads * steps[best, :, 0])
        if best == 0:
            break
    return np.tensordot(amounts, modes, 1), float(np.logaddexp.reduce(evidence))


def _waves_of(curves: FloatArray) -> FloatArray:
    """The sine waves (n, WAVES) by which curves (n, m, 2) leave their chords."""
    offsets = curves - curves[:, :1]
    chords = offsets[:, -1:]
    along, across = (offsets * chords).sum(axis=2) / (chords**2).sum(axis=2), cross(unit(chords), offsets)
    # Each wave's size is twice the integral of the offset times that wave, by the trapezoidal rule.
    weights = across[:, 1:-1] * (along[:, 2:] - along[:, :-2])
    return np.asarray((weights[..., None] * waves(along[:, 1:-1])).sum(axis=1))
