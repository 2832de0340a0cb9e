"""The nets of forms that are made from chains of flat shapes: a revolution's profile and a prism's loops."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from recon3d.editing.net import Net, per_axis, second_differences
from recon3d.editing.shape_bending import LEAST_SPANS, bent_shape
from recon3d.solids import chains, space
from recon3d.solids.patch import SMOOTH, corner_angle
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.uniform_splines import greville, uniform_spline

_PROBES = np.linspace(0.0, 1.0, 97)
_UNBENT = 4e-3  # of a chain's size: a shape that bends by less keeps its kind
_SYMMETRIC = 0.01  # of a chain's size
_TANGENT = 3.0  # the weight with which a smooth joint stays smooth, where fairness has 1


class _ChainSpline:
    """A spline of flat shifts along a chain, with a control at each joint that the shapes on both sides share."""

    def __init__(self, chain: Sequence[Shape], reflection: FloatArray | None = None) -> None:
        """With a `reflection` (2, 3) that maps the chain onto itself, each shift has its mirror image too."""
        self.chain, self._reflection = chain, reflection
        # An open shape's last control is the next shape's first, so it is not counted as its own.
        counts = [2 * LEAST_SPANS if shape.closed else LEAST_SPANS + 2 for shape in chain]
        self.count = sum(counts) if chains.is_closed(chain) else sum(counts) + 1
        self.controls: list[IntArray] = []
        """For each shape, the indices of the controls that bend it."""
        start = 0
        for shape, count in zip(chain, counts, strict=True):
            stop = start + count
            self.controls.append(np.arange(start, stop if shape.closed else stop + 1) % self.count)
            start = stop
        self._splines = [
            uniform_spline(np.eye(self.count)[own], closed=shape.closed)
            for shape, own in zip(chain, self.controls, strict=True)
        ]
        self._points = np.concatenate([shape.at(_PROBES) for shape in chain])
        self._weights = np.concatenate([spline(_PROBES) for spline in self._splines])
        self.free = np.eye(2 * self.count)
        """Maps the net's numbers to the controls' shifts. Row 2 c is the x of control c, and row 2 c + 1 its y."""

    def motions(self, index: int, along: FloatArray) -> FloatArray:
        """Return the shift (n, 2, k) for each number, at parameters of one shape."""
        motions = per_axis(np.asarray(self._splines[index](along)), np.eye(2))
        if self._reflection is not None:
            images = self.chain[index].at(along) @ self._reflection[:, :2].T + self._reflection[:, 2]
            nearest = scipy.spatial.KDTree(self._points).query(images)[1]
            motions = motions + per_axis(self._weights[nearest], self._reflection[:, :2])
        return motions @ self.free

    def fairness(self) -> FloatArray:
        """Return rows against wobble within each shape, and against a kink at each smooth joint."""
        rows, identity = [], np.eye(self.count)
        for shape, own in zip(self.chain, self.controls, strict=True):
            rows.append(second_differences(identity[own], closed=shape.closed))
        goes_round = chains.is_closed(self.chain) and len(self.chain) > 1
        for index in range(len(self.chain) if goes_round else len(self.chain) - 1):
            following = (index + 1) % len(self.chain)
            if abs(corner_angle(self.chain[index], self.chain[following])) < SMOOTH:
                # The shift must change at the same rate along the chain on both sides of the joint.
                arriving, leaving = _speed(self.chain[index], 1.0), _speed(self.chain[following], 0.0)
                previous, joint = identity[self.controls[index][-2:]]
                subsequent = identity[self.controls[following][1]]
                kink = (joint - previous) / arriving - (subsequent - joint) / leaving
                rows.append(_TANGENT * min(arriving, leaving) * kink[None])
        return np.kron(np.vstack(rows), np.eye(2)) @ self.free

    def bent(self, changes: FloatArray) -> tuple[Shape, ...]:
        """Return the chain after some changes (k,)."""
        tolerance = _UNBENT * chains.extent(self.chain)

        def shift(index: int, along: FloatArray) -> FloatArray:
            return self.motions(index, along) @ changes

        shapes = tuple(bent_shape(shape, partial(shift, index), tolerance) for index, shape in enumerate(self.chain))
        return shapes if chains.is_joined(shapes) else chains.with_joints(shapes, chains.joints(shapes))


def _speed(shape: Shape, at: float) -> float:
    """Return how far a shape's point moves for a small step of its parameter, at its start (0) or its end (1)."""
    return float(norms(np.diff(shape.at(np.array([at, abs(at - 1e-3)])), axis=0))[0]) or 1e-12


def profile_net(form: Revolution) -> Net:
    """Return the net of a revolution. The ends of its profile stay on the axis, and a flat end stays flat."""
    spline, flat = _ChainSpline(form.profile), [face.name.startswith("end") for face in form.faces]
    radii, heights = spline.free[0::2], spline.free[1::2]  # views, with a row for each control
    if not form.is_ring:
        radii[[0, -1]] = 0.0
    for shape, own, is_flat in zip(form.profile, spline.controls, flat, strict=True):
        if is_flat:  # all its controls follow the one on its rim
            outwards = shape.ends[0, 0] < shape.ends[1, 0]
            rim, shares = (own[-1], greville(len(own))) if outwards else (own[0], 1 - greville(len(own)))
            radii[own] = np.outer(shares, radii[rim])
            heights[own] = heights[rim]
    radius_scale, _, height_scale = space.axis_scales(form.frame)
    spline.free /= np.tile([radius_scale, height_scale], spline.count)

    def motions(index: int, u: FloatArray, v: FloatArray) -> FloatArray:
        spokes = np.column_stack([np.cos(2 * np.pi * u), np.sin(2 * np.pi * u)]) @ form.frame[:, :2].T
        return np.stack([spokes, np.broadcast_to(form.frame[:, 2], spokes.shape)], axis=-1) @ spline.motions(index, v)

    return Net(
        lambda changes: replace(form, profile=spline.bent(changes)),
        {face.name: partial(motions, index) for index, face in enumerate(form.faces) if not flat[index]},
        spline.fairness() * norms(form.frame[:, 0]),
    )


def outline_net(form: Prism, which: int) -> Net:
    """Return the net of one of a prism's `loops`. One that is symmetric about the mirror plane stays so."""
    chain, scale = form.loops[which], float(norms(form.frame[:, 0]))
    spline = _ChainSpline(chain, _own_reflection(form, chain))
    spline.free /= scale

    def bent(changes: FloatArray) -> Prism:
        outline, *holes = (spline.bent(changes) if index == which else loop for index, loop in enumerate(form.loops))
        return replace(form, outline=outline, holes=tuple(holes))

    def motions(index: int, u: FloatArray, v: FloatArray) -> FloatArray:
        return np.asarray((1 - form.taper * v)[:, None, None] * (form.frame[:, :2] @ spline.motions(index, u)))

    prefix = f"hole_{which - 1}_" if which else ""
    faces = {f"{prefix}side_{index}": partial(motions, index) for index in range(len(chain))}
    return Net(bent, dict(faces), spline.fairness() * scale)


def _own_reflection(form: Prism, chain: Sequence[Shape]) -> FloatArray | None:
    """Return the mirror plane's reflection (2, 3) within a prism's outline, if that maps a chain onto itself."""
    within = space.compose(space.inverse(form.frame), space.compose(space.scaling(space.MIRROR), form.frame))
    flat, points = space.in_plane(within), np.concatenate([shape.at(_PROBES) for shape in chain])
    if np.linalg.det(flat[:, :2]) > -0.99:  # the mirror plane is not square to the outline's plane
        return None
    gaps = scipy.spatial.KDTree(points).query(points @ flat[:, :2].T + flat[:, 2])[0]
    return flat if np.max(gaps) < _SYMMETRIC * chains.extent(chain) else None
