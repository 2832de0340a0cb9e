"""Where an edge was drawn, as a ruler against which to measure the ink around it."""

from dataclasses import dataclass

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, cross, resample, unit
from recon3d.camera.camera import Camera
from recon3d.solids.edge import Edge

ALIGNED = 0.45
"""The sine of the widest angle at which ink still runs along an edge."""
_POINTS = 96


@dataclass(frozen=True, eq=False)
class Track:
    """Matching points on an edge's trace and on the projected edge."""

    edge: Edge
    drawn: FloatArray
    """(n, 2) along the trace; along the projected edge where there is none."""
    projected: FloatArray
    along: FloatArray
    """(n,) the edge's parameter."""

    @classmethod
    def of(cls, edge: Edge, camera: Camera) -> "Track":
        """Points match where they are the same fraction of the way along, on the paper."""
        even = np.linspace(0.0, 1.0, _POINTS)
        lengths = arc_lengths(camera.project(edge.at(even)))
        along = np.interp(even * lengths[-1], lengths, even)
        projected = camera.project(edge.at(along))
        return cls(edge, projected if edge.trace is None else resample(edge.trace, _POINTS), projected, along)

    def measure(self, points: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """For paper points: the parameter along the edge, the distance across it, and its direction there.

        The track goes straight on beyond its ends.
        """
        steps = np.gradient(self.drawn, axis=0)
        nearest = scipy.spatial.KDTree(self.drawn).query(points)[1]
        offsets, step = points - self.drawn[nearest], steps[nearest]
        ahead = (offsets * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), np.finfo(float).tiny)
        along = self.along[nearest] + ahead * np.gradient(self.along)[nearest]
        return along, cross(unit(step), offsets), unit(step)


def onto_solid(points: FloatArray, tracks: list[Track], size: float) -> FloatArray:
    """Shift paper points as the nearby edges shift from where they were drawn to where the solid has them.

    People do not draw in exact perspective, so without this a detail near an edge could fall on the wrong face.
    The shift is a thin-plate spline, which keeps lines smooth.
    """
    drawn = np.concatenate([track.drawn[8::16] for track in tracks])
    shifts = np.concatenate([track.projected[8::16] for track in tracks]) - drawn
    middle = drawn.mean(axis=0)
    warp = scipy.interpolate.RBFInterpolator((drawn - middle) / size, shifts, smoothing=0.02)
    return np.asarray(points + warp(np.clip((points - middle) / size, -1.0, 1.0)))
