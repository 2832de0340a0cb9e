"""Chains of flat shapes, each of which starts where the one before ends: outlines, holes and profiles."""

from collections.abc import Sequence

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from recon3d.solids.patch import loop_points

_SAME_POINT = 1e-9  # of a chain's size
_REFINEMENTS = 4  # each quarters the tolerance
_ROUGHLY = np.linspace(0.0, 1.0, 9)


def extent(chain: Sequence[Shape]) -> float:
    """Roughly the longer side of its bounding box."""
    return float(np.ptp(np.concatenate([shape.at(_ROUGHLY) for shape in chain]), axis=0).max())


def is_joined(chain: Sequence[Shape]) -> bool:
    """Whether each shape starts where the one before ends."""
    ends = np.array([shape.ends for shape in chain])
    return bool((norms(ends[1:, 0] - ends[:-1, 1]) <= _SAME_POINT * extent(chain)).all())


def is_closed(chain: Sequence[Shape]) -> bool:
    """Whether the last shape ends where the first starts."""
    return bool(norms(chain[-1].ends[1] - chain[0].ends[0]) <= _SAME_POINT * extent(chain))


def joints(chain: Sequence[Shape]) -> dict[int, FloatArray]:
    """Where each shape starts and, if the chain is open, where the last one ends. A lone closed shape has none."""
    if is_closed(chain):
        return {index: shape.ends[0] for index, shape in enumerate(chain)} if len(chain) > 1 else {}
    return dict(enumerate([*(shape.ends[0] for shape in chain), chain[-1].ends[1]]))


def with_joints(chain: Sequence[Shape], moved: dict[int, FloatArray]) -> tuple[Shape, ...]:
    """Put some `joints` in new places. The shapes beside them keep their character."""
    places, shapes = joints(chain) | moved, list(chain)
    for index, shape in enumerate(chain):
        following = (index + 1) % len(places)
        if moved.keys() & {index, following}:
            shapes[index] = shape.with_ends(np.array([places[index], places[following]]))
    return tuple(shapes)


def enclosed(loops: Sequence[Sequence[Shape]], tolerance: float) -> shapely.Polygon:
    """The polygon within the first chain and outside the others. An open chain is closed by a straight line."""
    rings = [
        loop_points(loop, tolerance) if is_closed(loop) else np.vstack([loop_points(loop, tolerance), loop[-1].ends[1]])
        for loop in loops
    ]
    return shapely.Polygon(rings[0], rings[1:]) if min(map(len, rings)) > 2 else shapely.Polygon()


def uncrossed_tolerance(loops: Sequence[Sequence[Shape]], tolerance: float) -> float:
    """The tolerance, made finer if need be until no chord cuts across a thin wall."""
    finer = (tolerance / 4**step for step in range(_REFINEMENTS))
    return next((each for each in finer if enclosed(loops, each).is_valid), tolerance)
