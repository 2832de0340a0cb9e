"""The numbers by which a form can be bent smoothly, and how each of them moves the points of its faces.

A net hides what kind of form it bends, so that one fit serves them all. Faces keep their names and coordinates.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms
from core2d.shapes.curve import Curve, Shape, bernstein
from recon3d.solids import chains, space
from recon3d.solids.loft import BELT, DEPTH, HEIGHT, POSITION, WIDTH, Loft
from recon3d.solids.part import Form
from recon3d.solids.patch import SMOOTH, corner_angle
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.skins import SQUARENESSES, superellipse
from recon3d.solids.sweep import Sweep
from recon3d.solids.uniform_splines import greville, uniform_spline

_LEAST_SPANS = 5  # of the spline that bends one shape of a chain
_LEAST_CONTROLS = 8  # along a sweep or a loft: one with fewer has its spans halved first
_THIRDS = np.linspace(0.0, 1.0, 4)
_PROBES = np.linspace(0.0, 1.0, 97)
_UNBENT = 4e-3  # of a chain's size: a shape that bends by less keeps its kind
_SYMMETRIC = 0.01  # of a chain's size
_THINNEST = 0.15  # of what it was: how far one stroke can shrink a section
_TANGENT = 3.0  # the weight with which a smooth joint stays smooth, where fairness has 1


@dataclass(frozen=True, eq=False)
class Net:
    """Its k numbers are changes in about millimetres, so all zeros leave the form as it is."""

    form: Callable[[FloatArray], Form]
    """Gives the form after changes (k,). It may have a fault."""
    motions: dict[str, Callable[[FloatArray, FloatArray], FloatArray]]
    """By the name of each face that it bends: at coordinates u and v (n,), the motion (n, 3, k) for each number."""
    fairness: FloatArray
    """(m, k) rows that are zero for a change that adds no wobble."""


def nets_of(form: Form) -> list[Net]:
    """Return the nets that bend a form's skin. A box has none, since its edges are bent instead."""
    if isinstance(form, Revolution):
        return [_profile_net(form)]
    if isinstance(form, Prism):
        trimmed = (_of_trim(form, net) for net in (nets_of(form.trim) if form.trim else ()))
        return [*(_outline_net(form, index) for index in range(len(form.loops))), *trimmed]
    if isinstance(form, Sweep):
        return [sweep_net(form)]
    return [_loft_net(form)] if isinstance(form, Loft) else []


def bent_shape(shape: Shape, shift: Callable[[FloatArray], FloatArray], tolerance: float) -> Shape:
    """Move each point of a shape by the shift (n, 2) at its parameter. One that hardly bends keeps its kind."""
    shifts = shift(_PROBES)
    if not shifts.any():
        return shape
    if not shape.closed:
        plain = shape.with_ends(shape.ends + shifts[[0, -1]])
        if norms(plain.at(_PROBES) - shape.at(_PROBES) - shifts).max() < tolerance:
            return plain
    spans = _spans(shape)
    along = ((np.arange(spans)[:, None] + _THIRDS) / spans).ravel()
    points = (shape.at(along) + shift(along)).reshape(spans, 4, 2)
    cubics = np.asarray(np.linalg.solve(bernstein(_THIRDS), points), dtype=float)
    cubics[:, [0, -1]] = points[:, [0, -1]]
    return Curve.of(cubics, closed=shape.closed)


def _spans(shape: Shape) -> int:
    """Return a number of equal spans whose ends include those of a curve's pieces."""
    pieces = len(shape.pieces) if isinstance(shape, Curve) else 1
    return pieces * ceil(_LEAST_SPANS * (1 + shape.closed) / pieces)


class _ChainSpline:
    """A spline of flat shifts along a chain, with a control at each joint that the shapes on both sides share."""

    def __init__(self, chain: Sequence[Shape], reflection: FloatArray | None = None) -> None:
        """With a `reflection` (2, 3) that maps the chain onto itself, each shift has its mirror image too."""
        self.chain, self._reflection = chain, reflection
        counts = [2 * _LEAST_SPANS if shape.closed else _LEAST_SPANS + 2 for shape in chain]
        starts = np.cumsum([0, *counts])
        self.count = int(starts[-1]) + (not chains.is_closed(chain))
        self.controls: list[IntArray] = [
            np.arange(start, start + count + (not shape.closed)) % self.count
            for shape, start, count in zip(chain, starts, counts, strict=False)
        ]
        self._splines = [
            uniform_spline(np.eye(self.count)[own], closed=shape.closed)
            for shape, own in zip(chain, self.controls, strict=True)
        ]
        self._points = np.concatenate([shape.at(_PROBES) for shape in chain])
        self._weights = np.concatenate([spline(_PROBES) for spline in self._splines])
        self.free = np.eye(2 * self.count)
        """Maps the net's numbers to the controls' shifts, first in x and then in y for each."""

    def motions(self, index: int, along: FloatArray) -> FloatArray:
        """Return the shift (n, 2, k) for each number, at parameters of one shape."""
        motions = _per_axis(np.asarray(self._splines[index](along)), np.eye(2))
        if self._reflection is not None:
            images = self.chain[index].at(along) @ self._reflection[:, :2].T + self._reflection[:, 2]
            nearest = scipy.spatial.KDTree(self._points).query(images)[1]
            motions = motions + _per_axis(self._weights[nearest], self._reflection[:, :2])
        return motions @ self.free

    def fairness(self) -> FloatArray:
        """Return rows against wobble within each shape, and against a kink at each smooth joint."""
        rows, identity = [], np.eye(self.count)
        for shape, own in zip(self.chain, self.controls, strict=True):
            rows.append(_bends(identity[own], closed=shape.closed))
        joints = len(self.chain) - (not chains.is_closed(self.chain) or len(self.chain) == 1)
        for index in range(joints):
            following = (index + 1) % len(self.chain)
            if abs(corner_angle(self.chain[index], self.chain[following])) < SMOOTH:
                speeds = [_speed(self.chain[index], 1.0), _speed(self.chain[following], 0.0)]
                before, after = np.diff(identity[[*self.controls[index][-2:], self.controls[following][1]]], axis=0)
                rows.append(_TANGENT * min(speeds) * (before / speeds[0] - after / speeds[1])[None])
        return np.kron(np.vstack(rows), np.eye(2)) @ self.free

    def bent(self, changes: FloatArray) -> tuple[Shape, ...]:
        """Return the chain after some changes (k,)."""
        tolerance = _UNBENT * chains.extent(self.chain)
        shapes = tuple(
            bent_shape(shape, partial(lambda index, along: self.motions(index, along) @ changes, index), tolerance)
            for index, shape in enumerate(self.chain)
        )
        return shapes if chains.is_joined(shapes) else chains.with_joints(shapes, chains.joints(shapes))


def _per_axis(weights: FloatArray, ways: FloatArray) -> FloatArray:
    """Return motions (n, d, c * a) for c controls with weights (n, c), each with a numbers that go ways (..., d, a)."""
    spread = weights[:, None, :, None] * np.broadcast_to(ways, (len(weights), *ways.shape[-2:]))[:, :, None, :]
    return np.asarray(spread.reshape(len(weights), ways.shape[-2], -1))


def _bends(controls: FloatArray, *, closed: bool) -> FloatArray:
    """Return the second differences of a spline's control rows, which are zero for a change that is linear."""
    if closed:
        return np.roll(controls, 1, axis=0) - 2 * controls + np.roll(controls, -1, axis=0)
    steps = np.diff(greville(len(controls)))
    return np.asarray(np.diff(np.diff(controls, axis=0) / steps[:, None], axis=0) * steps.max())


def _speed(shape: Shape, at: float) -> float:
    return float(norms(np.diff(shape.at(np.array([at, abs(at - 1e-3)])), axis=0))[0]) or 1e-12


def _profile_net(form: Revolution) -> Net:
    """The ends of the profile stay on the axis, and a flat end stays flat."""
    spline, flat = _ChainSpline(form.profile), [face.name.startswith("end") for face in form.faces]
    if not form.is_ring:
        spline.free[[0, 2 * spline.count - 2]] = 0.0
    for shape, own, is_flat in zip(form.profile, spline.controls, flat, strict=True):
        if is_flat:
            outwards = shape.ends[0, 0] < shape.ends[1, 0]
            rim, shares = (own[-1], greville(len(own))) if outwards else (own[0], 1 - greville(len(own)))
            spline.free[2 * own] = np.outer(shares, spline.free[2 * rim])
            spline.free[2 * own + 1] = spline.free[2 * rim + 1]
    spline.free /= np.tile(norms(form.frame[:, [0, 2]].T), spline.count)

    def motions(index: int, u: FloatArray, v: FloatArray) -> FloatArray:
        spokes = np.column_stack([np.cos(2 * np.pi * u), np.sin(2 * np.pi * u)]) @ form.frame[:, :2].T
        return np.stack([spokes, np.broadcast_to(form.frame[:, 2], spokes.shape)], axis=-1) @ spline.motions(index, v)

    return Net(
        lambda changes: replace(form, profile=spline.bent(changes)),
        {face.name: partial(motions, index) for index, face in enumerate(form.faces) if not flat[index]},
        spline.fairness() * norms(form.frame[:, 0]),
    )


def _outline_net(form: Prism, which: int) -> Net:
    """An outline that is symmetric about the mirror plane stays so."""
    chain, growth = form.loops[which], float(norms(form.frame[:, 0]))
    spline = _ChainSpline(chain, _own_reflection(form, chain))
    spline.free /= growth

    def bent(changes: FloatArray) -> Prism:
        outline, *holes = (spline.bent(changes) if index == which else loop for index, loop in enumerate(form.loops))
        return replace(form, outline=outline, holes=tuple(holes))

    def motions(index: int, u: FloatArray, v: FloatArray) -> FloatArray:
        return np.asarray((1 - form.taper * v)[:, None, None] * (form.frame[:, :2] @ spline.motions(index, u)))

    prefix = f"hole_{which - 1}_" if which else ""
    faces = {f"{prefix}side_{index}": partial(motions, index) for index in range(len(chain))}
    return Net(bent, dict(faces), spline.fairness() * growth)


def _own_reflection(form: Prism, chain: Sequence[Shape]) -> FloatArray | None:
    """Return the mirror plane's reflection (2, 3) within a prism's outline, if that maps a chain onto itself."""
    within = space.compose(space.inverse(form.frame), space.compose(space.scaling(space.MIRROR), form.frame))
    flat, points = within[:2, [0, 1, 3]], np.concatenate([shape.at(_PROBES) for shape in chain])
    if np.linalg.det(flat[:, :2]) > -0.99:
        return None
    gaps = scipy.spatial.KDTree(points).query(points @ flat[:, :2].T + flat[:, 2])[0]
    return flat if np.max(gaps) < _SYMMETRIC * chains.extent(chain) else None


def _of_trim(form: Prism, net: Net) -> Net:
    def bent(changes: FloatArray) -> Prism:
        trim = net.form(changes)
        assert isinstance(trim, Prism)
        return replace(form, trim=trim)

    return Net(bent, {f"trim_{name}": motion for name, motion in net.motions.items()}, net.fairness)


def _finer(control: FloatArray, *, closed: bool = False) -> FloatArray:
    """Return at least `_LEAST_CONTROLS` control values of the very same spline."""
    count = len(control)
    while count < _LEAST_CONTROLS:
        count = 2 * count if closed else max(2 * count - 3, 5)
    if count == len(control):
        return control
    along = greville(count, closed=closed)
    weights, values = (uniform_spline(each, closed=closed)(along) for each in (np.eye(count), control))
    finer = np.asarray(np.linalg.solve(weights, values), dtype=float)
    return np.where(np.abs(finer) < 1e-9 * np.abs(control).max(), 0.0, finer)


def sweep_net(form: Sweep, *, spine: bool = True, sizes: bool = True) -> Net:
    """Return the net that moves a sweep's spine, or changes its sections, or both. A flat spine stays flat.

    Where both are free, a contour is moved half by each, so that the opposite one stays about where it is.
    """
    control = _finer(np.hstack([form.spine, form.sizes]), closed=form.closed)
    weights, growth = uniform_spline(np.eye(len(control)), closed=form.closed), float(norms(form.frame[:, 0]))
    free = np.diag([spine and form.spine[:, 0].any(), spine, spine, sizes, sizes]) / growth
    if np.allclose(form.sizes[:, 0], form.sizes[:, 1], rtol=0.05) and spine:  # a round tube stays round
        free[3:, 3:] = np.outer([1.0, 1.0], [free[3, 3], 0.0])

    def bent(changes: FloatArray) -> Sweep:
        changed = control + changes.reshape(-1, 5) @ free.T
        return replace(form, spine=changed[:, :3], sizes=np.maximum(changed[:, 3:], _THINNEST * control[:, 3:]))

    def motions(u: FloatArray, v: FloatArray) -> FloatArray:
        spokes = np.stack(form.path.axes(v), axis=-1) * superellipse(u, form.squareness)[:, None]
        ways = np.concatenate([np.broadcast_to(np.eye(3), (len(u), 3, 3)), spokes], axis=-1)
        return _per_axis(np.asarray(weights(v)), form.frame[:, :3] @ ways @ free)

    fairness = np.kron(_bends(np.eye(len(control)), closed=form.closed), np.eye(5))
    return Net(bent, {"skin": motions}, np.asarray(fairness, dtype=float))


def _loft_net(form: Loft) -> Net:
    """A pole stays a pole and a flat half stays flat. Stations keep their order, and spread evenly as an end moves."""
    control, growth = _finer(form.control), float(norms(form.frame[:, :3].T).mean())
    count, weights = len(control), uniform_spline(np.eye(len(control)))
    movable = control > 0
    movable[:, POSITION], movable[:, BELT] = False, not (form.is_flat(HEIGHT) or form.is_flat(DEPTH))
    free = np.diag(movable.ravel().astype(float))
    shares = (control[:, POSITION] - control[0, POSITION]) / np.ptp(control[:, POSITION])
    free[POSITION::5, POSITION], free[POSITION::5, 5 * (count - 1) + POSITION] = 1 - shares, shares
    free /= growth

    def bent(changes: FloatArray) -> Loft:
        stations, sized = control + (free @ changes).reshape(-1, 5), [WIDTH, HEIGHT, DEPTH]
        stations[:, sized] = np.maximum(stations[:, sized], _THINNEST * control[:, sized])
        return replace(form, stations=stations)

    def motions(column: int, u: FloatArray, v: FloatArray) -> FloatArray:
        ways = np.zeros((len(u), 3, 5))
        ways[:, 1, POSITION] = ways[:, 2, BELT] = 1.0
        ways[:, 0, WIDTH], ways[:, 2, column] = form.half_section(column, u).T
        return _per_axis(np.asarray(weights(v)), form.frame[:, :3] @ ways) @ free

    fairness = np.kron(_bends(np.eye(count), closed=False), np.eye(5)) @ free * growth
    return Net(bent, {"top": partial(motions, HEIGHT), "underside": partial(motions, DEPTH)}, fairness)


def squarer(form: Form, factor: float) -> Form:
    """Return a sweep or a loft whose sections' exponents are so many times as large, and any other form as it is."""
    if isinstance(form, Sweep):
        return replace(form, squareness=float(np.clip(factor * form.squareness, *SQUARENESSES)))
    if isinstance(form, Loft):
        upper, lower = np.clip(np.multiply(factor, form.squareness), *SQUARENESSES).tolist()
        return replace(form, squareness=(upper, lower))
    return form
