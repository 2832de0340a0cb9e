"""Where an edge was drawn, as a ruler against which to measure the ink around it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, cross, resample, unit
from recon3d.camera.camera import Camera
from recon3d.solids.edge import Edge
from render.binding.seen_lines import Guides

ALIGNED = 0.45
"""The sine of the widest angle at which ink still runs along an edge."""
LOOSENESS = 0.016
"""In turned views, ink is drawn in to at most this share of the drawing's size from its line."""
_POINTS = 96  # along a track
# The warp is pinned at some stations of the guides, and at some points of each track.
_MOST_PINS, _LEAST_PIN_STRIDE = 200, 6
_TRACK_PINS = slice(8, None, 16)
_WARP_SMOOTHING = 0.02


@dataclass(frozen=True, eq=False)
class Track:
    """Matching points on an edge's trace and on the projected edge."""

    part: int
    edge: Edge
    drawn: FloatArray
    """(n, 2) along the trace; along the projected edge where there is none."""
    projected: FloatArray
    along: FloatArray
    """(n,) the edge's parameter."""

    @classmethod
    def of(cls, part: int, edge: Edge, camera: Camera) -> "Track":
        """Make the track of an edge. Points match where they are the same share of the way along on the paper."""
        even = np.linspace(0.0, 1.0, _POINTS)
        lengths = arc_lengths(camera.project(edge.at(even)))
        along = np.interp(even * lengths[-1], lengths, even)
        projected = camera.project(edge.at(along))
        return cls(part, edge, projected if edge.trace is None else resample(edge.trace, _POINTS), projected, along)

    def measure(self, points: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Return the edge's parameter, the paper units across it, and its direction (n, 2), at paper points (n, 2).

        The track goes straight on beyond its ends.
        """
        steps = np.gradient(self.drawn, axis=0)
        nearest = scipy.spatial.KDTree(self.drawn).query(points)[1]
        offsets, step = points - self.drawn[nearest], steps[nearest]
        ahead = (offsets * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), np.finfo(float).tiny)
        along = self.along[nearest] + ahead * np.gradient(self.along)[nearest]
        return along, cross(unit(step), offsets), unit(step)


def onto_solid(points: FloatArray, tracks: Sequence[Track], guides: Guides, size: float) -> FloatArray:
    """Shift paper points as the nearby lines shift from where they were drawn to where the solid has them.

    People do not draw in exact perspective, so without this a detail near an edge could fall on the wrong face.
    The shift is a thin-plate spline, which keeps lines smooth.
    """
    pins = np.flatnonzero(guides.visible)
    pins = pins[:: max(len(pins) // _MOST_PINS + 1, _LEAST_PIN_STRIDE)]
    drawn = np.concatenate([guides.drawn[pins], *(track.drawn[_TRACK_PINS] for track in tracks)])
    projected = np.concatenate([guides.projected[pins], *(track.projected[_TRACK_PINS] for track in tracks)])
    spans_plane = len(drawn) >= 3 and np.linalg.matrix_rank(drawn - drawn[0], 1e-3 * size) == 2
    if not spans_plane:
        return points
    middle = drawn.mean(axis=0)
    warp = scipy.interpolate.RBFInterpolator((drawn - middle) / size, projected - drawn, smoothing=_WARP_SMOOTHING)
    # Far from its pins such a spline grows without end, so ink out there is shifted as that at the drawing's rim.
    return np.asarray(points + warp(np.clip((points - middle) / size, -1.0, 1.0)))


def undirected(points: FloatArray, headings: FloatArray, weight: float) -> FloatArray:
    """Return keys (n, 4) for finding the nearest line that runs about the same way, in either direction.

    A quarter turn counts as a distance of twice the `weight`.
    """
    return np.column_stack([points, weight * axial(headings)])


def axial(headings: FloatArray) -> FloatArray:
    """Double the angles of unit vectors (n, 2), which makes opposite directions the same."""
    x, y = headings.T
    return np.column_stack([x * x - y * y, 2 * x * y])
