"""A curved centre line in the sketch says how far the front or the top swells between its edges."""

import numpy as np

from core2d.errors import InkformError
from core2d.polyline import arc_lengths, cross, norms, resample, unit
from recon3d.camera.camera import Camera
from recon3d.editing.face_swelling import swollen
from recon3d.scoring.evidence import Evidence
from recon3d.solids.hexahedron import Hexahedron

_ALONG = np.linspace(0.0, 1.0, 25)
_AT_MIDDLE = 0.09  # of an edge: how near its middle the line must end
_LEAST_SWELL = 0.045  # of the line's length; a hand strays by less
_MOST_SWELL = 0.3


def with_centre_lines(evidence: Evidence, body: Hexahedron, camera: Camera) -> Hexahedron:
    """Swell a box so that it passes through such lines."""
    ends = np.array([line.spline.beads[[0, -1], :2] for line in evidence.lines])
    for name in ("front", "top"):
        face = body.face(name)
        if any(edge.trace is None for edge in face.edges):
            continue
        expected, traces = (
            camera.project(face.at(np.array(0.5), _ALONG)),
            [np.asarray(edge.trace) for edge in face.edges[:2]],
        )
        reach = _AT_MIDDLE * min(arc_lengths(trace)[-1] for trace in traces)
        # The drawn edges lie a little beside the solid's, and the line goes from one to the other.
        drawn = np.array([trace[len(trace) // 2] for trace in traces])
        gaps = np.array([norms(ends[:, ::way] - expected[[0, -1]] / 2 - drawn / 2).max(axis=1) for way in (1, -1)])
        way, index = np.unravel_index(gaps.argmin(), gaps.shape)
        if gaps[way, index] < reach:
            path = resample(evidence.lines[index].spline.evenly(49)[:: 1 - 2 * way, :2], len(_ALONG))
            path += np.linspace(expected[0] - path[0], expected[-1] - path[-1], len(path))
            chord = expected[-1] - expected[0]
            swell = cross(unit(chord), path - resample(expected, len(path))) / norms(chord)
            even = abs(swell.mean()) > 0.55 * np.abs(swell).max()
            if even and _LEAST_SWELL < np.abs(swell).max() < _MOST_SWELL:
                try:
                    body = swollen(body, name, np.array([(0.5, 0.0), (0.5, 1.0)]), path, camera)
                except InkformError:
                    continue
    return body
