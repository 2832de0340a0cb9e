"""What sweeps and lofts share: superellipse sections, and even meshes of the smooth skins through them."""

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import norms, unit
from recon3d.solids.mesh import Surface
from recon3d.solids.patch import SMOOTH, Rim
from recon3d.solids.triangles import grid_points, mirrored_grid_triangles

SQUARENESSES = (1.0, 40.0)
"""The exponents that a section may have: from a rhombus to all but a rectangle."""
THINNEST = 1e-3
"""The share of a form's size below which no section shrinks, so that its sides stay apart."""
_WIDEST_TURN = np.radians(7.5)  # from one facet to the next; with it a round section lacks 0.3 % of its area
_MOST_STEPS = 600
_LEAST_STEPS_ROUND = 16  # round a whole section
_VISIBLE_AREA = 0.05  # of the largest section's
_QUARTER = np.linspace(0.0, 0.25, 129)


def superellipse(turns: FloatArray, squareness: float) -> FloatArray:
    """Return points (..., 2) of the curve |x|^p + |y|^p = 1, whose exponent p is the squareness.

    `turns` is 0 at the bottom, a quarter at +x and a half at the top.
    """
    circle = np.stack([np.sin(2 * np.pi * turns), -np.cos(2 * np.pi * turns)], axis=-1)
    return np.asarray(circle / (np.abs(circle) ** squareness).sum(axis=-1, keepdims=True) ** (1 / squareness))


def even_stations(along: FloatArray, lines: FloatArray, tolerance: float, least: FloatArray) -> FloatArray:
    """Return the parameters at which to sample some lines so that their chords stay within a tolerance.

    The lines (m, n, d) are given finely, at the parameters `along` (n,). Each interval of `along` gets at least as
    many steps as `least` (n - 1,) says, which may be a fraction. The steps change gradually from one to the next,
    which keeps the shading free of ripples.
    """
    steps = np.diff(lines, axis=1)
    directions, lengths = unit(steps), norms(steps)
    moving = np.minimum(lengths[:, 1:], lengths[:, :-1]) > 1e-12 * lengths.max()
    turns = norms(np.diff(directions, axis=1)) * moving  # (m, n - 2) radians at the inner points

    # A chord of length l across a turn of angle a strays by a l / 8.
    for_distance = np.sqrt(turns * (lengths[:, 1:] + lengths[:, :-1]) / 2 / (8 * tolerance))
    for_shading = turns / _WIDEST_TURN
    at_points = np.pad(np.maximum(for_distance, for_shading).max(axis=0), 1, mode="edge")
    in_intervals = np.maximum((at_points[1:] + at_points[:-1]) / 2, least)

    steps_so_far = np.append(0.0, np.cumsum(in_intervals))
    count = int(np.clip(np.ceil(steps_so_far[-1] - 1e-3), 1, _MOST_STEPS))
    return np.interp(np.linspace(0.0, steps_so_far[-1], count + 1), steps_so_far, along)


def quarter_stations(sizes: FloatArray, squareness: float, tolerance: float) -> FloatArray:
    """Return the turns, from 0 to a quarter, at which to sample superellipses of all these half sizes (n, 2)."""
    areas = sizes.prod(axis=1)
    # Sections that are all but a line or a point would ask for many steps that nobody could see.
    visible = sizes[areas >= _VISIBLE_AREA * areas.max()]
    widest, highest = visible.argmax(axis=0)
    largest = visible.prod(axis=1).argmax()
    sections = superellipse(_QUARTER, squareness) * visible[[widest, highest, largest], None]
    return even_stations(_QUARTER, sections, tolerance, _LEAST_STEPS_ROUND * np.diff(_QUARTER))


def skin_layout(around: FloatArray, along: FloatArray) -> tuple[FloatArray, IntArray]:
    """Return the coordinates and triangles of a grid whose diagonals mirror each other about the middle of u."""
    return grid_points(around, along), mirrored_grid_triangles(len(around), len(along))


def fan_layout(border: FloatArray, middle: FloatArray) -> tuple[FloatArray, IntArray]:
    """Return the coordinates and triangles of a cap whose whole border (n, 2) can be seen from a middle point."""
    ids = np.arange(len(border))
    return np.vstack([border, middle]), np.column_stack([ids, np.roll(ids, -1), np.full(len(ids), len(ids))])


def end_rim(skin: Surface, cap: Surface, around: FloatArray, end: float, *, roundable: bool = True) -> Rim:
    """Return the rim in which a flat cap meets a skin, at the skin's u of `around` and its v of `end`."""
    v, middle = np.array(float(end)), np.array(0.5)
    cap_normals = np.broadcast_to(cap.normal(middle, middle), (len(around), 3))
    return Rim(skin.at(around, v), np.array([skin.normal(around, v), cap_normals]), roundable)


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
