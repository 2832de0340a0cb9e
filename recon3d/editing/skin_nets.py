"""The nets of sweeps and lofts, whose numbers are changes of their splines' control values."""

from dataclasses import replace
from functools import partial

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.editing.net import Net, per_axis, second_differences
from recon3d.solids import space
from recon3d.solids.loft import BELT, DEPTH, HEIGHT, POSITION, WIDTH, Loft
from recon3d.solids.part import Form
from recon3d.solids.skins import SQUARENESSES, superellipse
from recon3d.solids.sweep import Sweep
from recon3d.solids.uniform_splines import greville, uniform_spline

_LEAST_CONTROLS = 8  # along a sweep or a loft: one with fewer has its spans halved first
_THINNEST = 0.15  # of what it was: how far one stroke can shrink a section
_COLUMNS = 5  # numbers for each control: a sweep's x, y, z, half-width and half-height, or a loft's station
_SPINE, _SIZES = slice(0, 3), slice(3, 5)  # among a sweep's columns
_ROUND = 0.05  # a tube whose width and height differ by less than this share stays round


def sweep_net(form: Sweep, *, spine: bool = True, sizes: bool = True) -> Net:
    """Return the net that moves a sweep's spine, or changes its sections, or both. A flat spine stays flat.

    Where both are free, a contour is moved half by each, so that the opposite one stays about where it is.
    """
    control = _finer(np.hstack([form.spine, form.sizes]), closed=form.closed)
    weights, scale = uniform_spline(np.eye(len(control)), closed=form.closed), float(norms(form.frame[:, 0]))
    is_flat = not form.spine[:, 0].any()
    free = np.diag([spine and not is_flat, spine, spine, sizes, sizes]) / scale  # from numbers to a control's changes
    if spine and np.allclose(form.sizes[:, 0], form.sizes[:, 1], rtol=_ROUND):
        free[_SIZES, _SIZES] = np.array([[sizes, 0.0], [sizes, 0.0]]) / scale  # the width's number sets the height too

    def bent(changes: FloatArray) -> Sweep:
        changed = control + changes.reshape(-1, _COLUMNS) @ free.T
        least = _THINNEST * control[:, _SIZES]
        return replace(form, spine=changed[:, _SPINE], sizes=np.maximum(changed[:, _SIZES], least))

    def motions(u: FloatArray, v: FloatArray) -> FloatArray:
        spokes = np.stack(form.path.axes(v), axis=-1) * superellipse(u, form.squareness)[:, None]
        directions = np.concatenate([np.broadcast_to(np.eye(3), (len(u), 3, 3)), spokes], axis=-1)
        return per_axis(np.asarray(weights(v)), form.frame[:, :3] @ directions @ free)

    fairness = np.kron(second_differences(np.eye(len(control)), closed=form.closed), np.eye(_COLUMNS))
    return Net(bent, {"skin": motions}, np.asarray(fairness, dtype=float))


def loft_net(form: Loft) -> Net:
    """Return the net of a loft.

    A pole stays a pole and a flat half stays flat. Stations keep their order, and spread evenly as an end moves.
    """
    control, scale = _finer(form.control), float(space.axis_scales(form.frame).mean())
    count, weights = len(control), uniform_spline(np.eye(len(control)))
    movable = control > 0
    movable[:, POSITION], movable[:, BELT] = False, not (form.is_flat(HEIGHT) or form.is_flat(DEPTH))
    free = np.diag(movable.ravel().astype(float))  # from numbers to the changes of all stations, row by row
    # Only the first and the last position have a number. Each other moves by its share of those two.
    shares = (control[:, POSITION] - control[0, POSITION]) / np.ptp(control[:, POSITION])
    positions = np.arange(count) * _COLUMNS + POSITION
    free[positions, positions[0]] = 1 - shares
    free[positions, positions[-1]] = shares
    free /= scale

    def bent(changes: FloatArray) -> Loft:
        stations, sized = control + (free @ changes).reshape(-1, _COLUMNS), [WIDTH, HEIGHT, DEPTH]
        stations[:, sized] = np.maximum(stations[:, sized], _THINNEST * control[:, sized])
        return replace(form, stations=stations)

    def motions(column: int, u: FloatArray, v: FloatArray) -> FloatArray:
        directions = np.zeros((len(u), 3, _COLUMNS))
        directions[:, 1, POSITION] = directions[:, 2, BELT] = 1.0
        directions[:, 0, WIDTH], directions[:, 2, column] = form.half_section(column, u).T
        return per_axis(np.asarray(weights(v)), form.frame[:, :3] @ directions) @ free

    fairness = np.kron(second_differences(np.eye(count), closed=False), np.eye(_COLUMNS)) @ free * scale
    return Net(bent, {"top": partial(motions, HEIGHT), "underside": partial(motions, DEPTH)}, fairness)


def squarer(form: Form, factor: float) -> Form:
    """Return a sweep or a loft whose sections' exponents are so many times as large, and any other form as it is."""
    if isinstance(form, Sweep):
        return replace(form, squareness=float(np.clip(factor * form.squareness, *SQUARENESSES)))
    if isinstance(form, Loft):
        upper, lower = np.clip(np.multiply(factor, form.squareness), *SQUARENESSES).tolist()
        return replace(form, squareness=(upper, lower))
    return form


def _finer(control: FloatArray, *, closed: bool = False) -> FloatArray:
    """Return at least `_LEAST_CONTROLS` control values of the very same spline."""
    count = len(control)
    while count < _LEAST_CONTROLS:
        count = 2 * count if closed else max(2 * count - 3, 5)  # each span is halved
    if count == len(control):
        return control
    along = greville(count, closed=closed)
    weights, values = (uniform_spline(each, closed=closed)(along) for each in (np.eye(count), control))
    finer = np.asarray(np.linalg.solve(weights, values), dtype=float)
    return np.where(np.abs(finer) < 1e-9 * np.abs(control).max(), 0.0, finer)
