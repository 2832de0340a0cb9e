"""A curved centre line in the sketch says how far the front or the top swells between its edges."""

from contextlib import suppress

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, cross, norms, resample, unit
from recon3d.camera.camera import Camera
from recon3d.editing.face_swelling import swollen
from recon3d.scoring.evidence import Evidence
from recon3d.solids.coons import Face
from recon3d.solids.hexahedron import Hexahedron

_ALONG = np.linspace(0.0, 1.0, 25)
_AT_MIDDLE = 0.09  # of an edge: how near its middle the line must end
_LEAST_SWELL = 0.045  # of the line's length; a hand strays by less
_MOST_SWELL = 0.3
_EVEN = 0.55  # the least mean of a swell over its peak; a line that wavers to both sides has less
_MIDDLE_LINE = np.array([(0.5, 0.0), (0.5, 1.0)])  # in a face's coordinates


def with_centre_lines(evidence: Evidence, body: Hexahedron, camera: Camera) -> Hexahedron:
    """Swell the front and the top of a box so that each passes through its centre line, if that was drawn curved."""
    for name in ("front", "top"):
        face = body.face(name)
        expected = camera.project(face.at(np.array(0.5), _ALONG))
        path = _centre_line(evidence, face, expected)
        if path is not None and _is_swollen(path, expected):
            with suppress(InkformError):
                body = swollen(body, name, _MIDDLE_LINE, path, camera)
    return body


def _centre_line(evidence: Evidence, face: Face, expected: FloatArray) -> FloatArray | None:
    """Find the drawn line that ends about where a face's `expected` centre line (n, 2) does, and put it there."""
    if any(edge.trace is None for edge in face.edges):
        return None
    traces = [np.asarray(edge.trace) for edge in face.edges[:2]]
    # The drawn edges lie a little beside the solid's, and the line may end on either.
    wanted = (expected[[0, -1]] + np.array([trace[len(trace) // 2] for trace in traces])) / 2
    ends = np.array([line.spline.beads[[0, -1], :2] for line in evidence.lines])
    gaps = np.array([norms(each - wanted).max(axis=1) for each in (ends, ends[:, ::-1])])
    backwards, index = np.unravel_index(gaps.argmin(), gaps.shape)
    if gaps[backwards, index] >= _AT_MIDDLE * min(arc_lengths(trace)[-1] for trace in traces):
        return None
    points = evidence.lines[index].spline.evenly(49)[:, :2]
    path = resample(points[::-1] if backwards else points, len(_ALONG))
    return path + np.linspace(expected[0] - path[0], expected[-1] - path[-1], len(path))


def _is_swollen(path: FloatArray, expected: FloatArray) -> bool:
    """Tell whether a path bows away from the expected line to one side, by more than a slip and less than a detour."""
    chord = expected[-1] - expected[0]
    swell = cross(unit(chord), path - resample(expected, len(path))) / norms(chord)
    peak = np.abs(swell).max()
    return bool(abs(swell.mean()) > _EVEN * peak and _LEAST_SWELL < peak < _MOST_SWELL)
