"""Swelling or hollowing a face of a box-like part so that it passes through a section line."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms, resample, unit
from recon3d.camera.camera import Camera
from recon3d.solids.casting import on_plane
from recon3d.solids.coons import Face
from recon3d.solids.edge import CONTROL_POINTS, GREVILLE, basis
from recon3d.solids.hexahedron import Hexahedron, mirror_name
from recon3d.solids.space import MIRROR, ONTO_MIRROR_PLANE

_EDGE_ON = 0.15  # the sine below which a section's plane shows too little of itself
_SAMPLES = 41
_FAIRNESS = 0.25  # the weight of the swell's third differences, where a height's misfit has 1
_LEAST_SHARE = 0.3  # of the swell at the face's middle: a line near an edge is taken to have at least this much


def swollen(body: Hexahedron, name: str, ends: FloatArray, path: FloatArray, camera: Camera) -> Hexahedron:
    """Return a body whose named face passes through a section line that is drawn as a path (n, 2) on the paper.

    `ends` (2, 2) are the face coordinates, on opposite edges, between which the path runs. The face's mirror image
    swells too.
    """
    face = body.face(name)
    normal = face.normal(*ends.mean(axis=0)[:, None])[0]
    places, heights = _drawn_heights(face, normal, ends, path, camera)
    is_own_twin = mirror_name(name) == name
    along = int(np.abs(ends[1] - ends[0]).argmax())  # 0 if the line runs along u, and 1 along v
    rises = _fitted_net(places, heights, along, symmetric=is_own_twin and along == 0)
    direction = unit(normal * ONTO_MIRROR_PLANE) if is_own_twin else normal
    swell = body.swells.get(name, 0.0) + rises[..., None] * direction
    swells = body.swells | {name: swell} | ({} if is_own_twin else {mirror_name(name): swell * MIRROR})
    return untangled(replace(body, swells=swells))


def _drawn_heights(
    face: Face, normal: FloatArray, ends: FloatArray, path: FloatArray, camera: Camera
) -> tuple[FloatArray, FloatArray]:
    """Return face coordinates (n, 2) under a section line, and the line's millimetres (n,) above the face there.

    The line is taken to lie in the plane through its two ends that is square to the face.
    """
    first, last = face.at(*ends.T)
    plane = unit(np.cross(last - first, normal))
    if abs(plane @ camera.sight((first + last) / 2)) < _EDGE_ON:
        raise InkformError("from here a section line does not show how far the face swells", "turn the solid a little")
    drawn = on_plane(resample(path, _SAMPLES), camera, first, plane)
    drawn += np.linspace(first - drawn[0], last - drawn[-1], _SAMPLES)  # so that it ends exactly on the two edges
    heading = unit(np.cross(normal, plane))
    shares = np.clip((drawn - first) @ heading / ((last - first) @ heading), 0.0, 1.0)
    places = ends[0] + shares[:, None] * (ends[1] - ends[0])
    return places, (drawn - face.at(*places.T)) @ normal


def _fitted_net(places: FloatArray, heights: FloatArray, along: int, *, symmetric: bool) -> FloatArray:
    """Return the control heights (CONTROL_POINTS, CONTROL_POINTS) of a swell with some heights at face coordinates.

    Along the line the swell is free. Across it, it is a parabola, which is as smooth as a swell can be.
    """
    parabola = np.linalg.solve(basis(GREVILLE), 4 * GREVILLE * (1 - GREVILLE))
    shares = np.maximum(basis(places[:, 1 - along]) @ parabola, _LEAST_SHARE)
    design = basis(places[:, along]) * shares[:, None]
    modes = np.eye(CONTROL_POINTS)[:, 1:-1]  # a column for each way in which the control heights may change
    if symmetric:
        modes = (modes + modes[::-1])[:, : CONTROL_POINTS // 2 - 1]
    fairness = _FAIRNESS * np.diff(np.eye(CONTROL_POINTS), 3, axis=0)
    amounts = np.linalg.lstsq(np.vstack([design, fairness]) @ modes, np.append(heights, np.zeros(len(fairness))))[0]
    profile = modes @ amounts
    net = np.outer(parabola, profile) if along else np.outer(profile, parabola)
    net[[0, -1]] = net[:, [0, -1]] = 0.0
    return net


def untangled(body: Hexahedron) -> Hexahedron:
    """Return the body itself, or raise `InkformError` if it has been pushed through itself."""
    if not body.is_untangled() or not np.isfinite(norms(body.mesh.vertices)).all():
        raise InkformError("that would push the part through itself", "change it by less")
    return body
