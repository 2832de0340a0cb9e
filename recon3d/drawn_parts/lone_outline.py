"""A prism from its outline alone. No depth was drawn, so the score cannot judge it, and its thickness is assumed."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Segment
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from recon3d.drawn_parts.touching import SINKING, touch
from recon3d.editing.main_sizes import half_width, main_size
from recon3d.editing.outlines import cleaned_chains
from recon3d.editing.placed_prisms import across
from recon3d.solids import space
from recon3d.solids.casting import on_plane
from recon3d.solids.model import Model
from recon3d.solids.prism import Prism

_EDGE_ON = 0.2  # the cosine between x and the line of sight, below which a side profile does not show
_USUAL_WIDTH = 0.4  # of the main part's, for a profile that gives no hint of its own
_APART = 0.12  # of the drawing's size: an end that is further from all others is loose
_FLUSH = 0.12  # of the main part's half-width: a profile that is drawn so near to its side is as wide as it
_SLIVER = 1e-3  # the least area of an outline, over the square of its length
_OVERLAP = 8 * SINKING  # of the main part's size: how far into the solid an open profile is closed


def lone_outline(model: Model, strokes: Sequence[Stroke], camera: Camera) -> Prism | None:
    """Carry a side profile across the mirror plane, or return None if the strokes make no one outline.

    It is drawn on its own near side, which lies where its loose ends or its lowest point touch something.
    """
    if abs(camera.towards[0]) < _EDGE_ON:
        return None
    points, loose = np.concatenate([stroke.points for stroke in strokes]), loose_ends(strokes)
    feet = loose if len(loose) else points[[points[:, 1].argmax()]]
    contacts = [contact for point in feet if (contact := touch(model, point, camera))]
    widest = half_width(model)
    side = float(np.clip(np.mean([point[0] for point, _ in contacts]), -2 * widest, 2 * widest)) if contacts else 0.0
    side = float(np.sign(side)) * widest if abs(abs(side) - widest) < _FLUSH * widest else side
    flat = [on_plane(stroke.points, camera, side * space.X, space.X)[:, 1:] for stroke in strokes]
    found = cleaned_chains(flat, [stroke.times for stroke in strokes])
    if len(found) != 1:
        return None
    shapes, closed = found[0]
    if not closed and len(contacts) < 2:
        return None
    half = abs(side) if abs(side) > _FLUSH * widest else _USUAL_WIDTH * widest
    prism = across(shapes if closed else _closed_through(shapes, model), -half, half)
    return prism if prism.is_valid and prism.region.area > _SLIVER * prism.region.length**2 else None


def loose_ends(strokes: Sequence[Stroke]) -> FloatArray:
    """Find the ends (n, 2) of some strokes that are near no other end."""
    ends = np.concatenate([stroke.points[[0, -1]] for stroke in strokes])
    size = np.ptp(np.concatenate([stroke.points for stroke in strokes]), axis=0).max()
    apart = norms(ends[:, None] - ends) + np.diag(np.full(len(ends), np.inf))
    return np.asarray(ends[apart.min(axis=1) > _APART * size])


def _closed_through(shapes: Sequence[Shape], model: Model) -> tuple[Shape, ...]:
    """Close an open chain by way of the solid under its ends, so that the two overlap."""
    start, end = shapes[0].ends[0], shapes[-1].ends[1]
    middle = np.concatenate([shape.at(np.linspace(0.0, 1.0, 9)) for shape in shapes]).mean(axis=0)
    inwards = unit((end - start)[::-1] * (1.0, -1.0))
    inwards *= np.sign((start - middle) @ inwards) * _OVERLAP * main_size(model)
    ends = np.array([end, start])
    sunk = np.maximum(ends + inwards, (-np.inf, 0.0))  # not below the floor
    corners = [end, *sunk[norms(sunk - ends) > 1e-3 * main_size(model)], start]
    return (*shapes, *(Segment(np.array(pair)) for pair in pairwise(corners)))
