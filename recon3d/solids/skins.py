"""What sweeps and lofts share: uniform B-splines, superellipses, and even meshes of smooth skins."""

from functools import lru_cache

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import norms, unit
from recon3d.solids.patch import SMOOTH, Rim

SQUARENESSES = (1.0, 40.0)
"""The exponents that a section may have: from a rhombus to all but a rectangle."""
THINNEST = 1e-3
"""The share of a form's size below which no section shrinks, so that its sides stay apart."""
_WIDEST_TURN = np.radians(7.5)  # from one facet to the next; with it a round section lacks 0.3 % of its area
_MOST_STEPS = 600
_QUARTER = np.linspace(0.0, 0.25, 129)


def clamped_knots(count: int) -> FloatArray:
    """The knots of the uniform clamped B-spline over 0 to 1 with so many control values; cubic if it can be."""
    degree = min(3, count - 1)
    return np.concatenate([np.zeros(degree), np.linspace(0.0, 1.0, count - degree + 1), np.ones(degree)])


def uniform_spline(control: FloatArray, *, closed: bool = False) -> "scipy.interpolate.BSpline":
    """The clamped or periodic spline over 0 to 1 of control values (n, k). A periodic one starts by the first."""
    count = len(control)
    if not closed:
        return scipy.interpolate.BSpline(clamped_knots(count), control, min(3, count - 1))
    wrapped = control[np.arange(-1, count + 2) % count]
    return scipy.interpolate.BSpline(np.arange(-3.0, count + 4) / count, wrapped, 3, extrapolate="periodic")


def greville(count: int, *, closed: bool = False) -> FloatArray:
    """The parameter that each control value of `uniform_spline` has most to do with."""
    if closed:
        return np.arange(count) / count
    degree = min(3, count - 1)
    return np.convolve(clamped_knots(count)[1:-1], np.ones(degree) / degree, mode="valid")


def superellipse(turns: FloatArray, squareness: float) -> FloatArray:
    """Points (..., 2) of |x|^p + |y|^p = 1, from the bottom at 0 through +x at a quarter to the top at a half."""
    circle = np.stack([np.sin(2 * np.pi * turns), -np.cos(2 * np.pi * turns)], axis=-1)
    return np.asarray(circle / (np.abs(circle) ** squareness).sum(axis=-1, keepdims=True) ** (1 / squareness))


def even_stations(along: FloatArray, lines: FloatArray, tolerance: float, least: FloatArray) -> FloatArray:
    """Parameters at which to sample some lines (m, n, d), given finely at `along` (n,), to stay within a tolerance.

    Each interval of `along` gets at `least` (n - 1,) so many steps. They change gradually from one to the next,
    which keeps the shading free of ripples.
    """
    steps = np.diff(lines, axis=1)
    ways, lengths = unit(steps), norms(steps)
    moving = np.minimum(lengths[:, 1:], lengths[:, :-1]) > 1e-12 * lengths.max()
    turns = norms(np.diff(ways, axis=1)) * moving
    # A chord of length l across a turn of angle a strays by a l / 8.
    by_distance = np.sqrt(turns * (lengths[:, 1:] + lengths[:, :-1]) / 2 / (8 * tolerance))
    needs = np.pad(np.maximum(by_distance, turns / _WIDEST_TURN).max(axis=0), 1, mode="edge")
    totals = np.append(0.0, np.cumsum(np.maximum((needs[1:] + needs[:-1]) / 2, least)))
    count = int(np.clip(np.ceil(totals[-1] - 1e-3), 1, _MOST_STEPS))
    return np.interp(np.linspace(0.0, totals[-1], count + 1), totals, along)


def quarter_stations(sizes: FloatArray, squareness: float, tolerance: float) -> FloatArray:
    """Turns from 0 to a quarter that suit superellipses of all these half sizes (n, 2)."""
    areas = sizes.prod(axis=1)
    # Sections that are all but a line or a point would ask for many steps that nobody could see.
    shown = sizes[areas >= 0.05 * areas.max()]
    extremes = shown[[*shown.argmax(axis=0), shown.prod(axis=1).argmax()]]
    return even_stations(
        _QUARTER, superellipse(_QUARTER, squareness) * extremes[:, None], tolerance, 16 * np.diff(_QUARTER)
    )


def skin_layout(around: FloatArray, along: FloatArray) -> tuple[FloatArray, IntArray]:
    """Coordinates and triangles of a grid whose diagonals mirror each other about the middle of u."""
    places = np.stack(np.meshgrid(around, along, indexing="ij"), axis=-1).reshape(-1, 2)
    return places, _mirrored_grid(len(around), len(along))


@lru_cache(maxsize=8)
def _mirrored_grid(rows: int, columns: int) -> IntArray:
    ids = np.arange(rows * columns).reshape(rows, columns)
    cells = np.stack([ids[:-1, :-1], ids[1:, :-1], ids[1:, 1:], ids[:-1, 1:]], axis=-1)
    cells[rows // 2 :] = np.roll(cells[rows // 2 :], 1, axis=-1)
    return cells[..., [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)


def fan_layout(border: FloatArray, middle: FloatArray) -> tuple[FloatArray, IntArray]:
    """Coordinates and triangles of a cap whose whole border (n, 2) can be seen from a middle point."""
    ids = np.arange(len(border))
    return np.vstack([border, middle]), np.column_stack([ids, np.roll(ids, -1), np.full(len(ids), len(ids))])


def sharp_only(creases: dict[str, Rim]) -> dict[str, Rim]:
    """Leave out the edges across which one face runs smoothly into the other."""
    return {name: each for name, each in creases.items() if np.median(np.vecdot(*each.normals)) < np.cos(SMOOTH)}


def check_numbers(kind: str, frame: FloatArray, squareness: tuple[float, ...], *tables: FloatArray) -> None:
    """Raise `InkformError` unless a form's frame, exponents and control values are usable numbers."""
    if frame.shape != (3, 4) or not all(np.isfinite(each).all() for each in (frame, *tables)):
        raise InkformError(f"a {kind}'s numbers cannot be used", "give a frame of 3 by 4, and only finite numbers")
    low, high = SQUARENESSES
    if not all(low <= each <= high for each in squareness):
        raise InkformError(f"a {kind}'s squareness is out of range", f"give one from {low:g} to {high:g}")
