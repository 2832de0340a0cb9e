"""Swelling or hollowing a face of a box-like part so that it passes through a section line."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms, resample, unit
from recon3d.camera.camera import Camera
from recon3d.solids.casting import on_plane
from recon3d.solids.edge import CONTROL_POINTS, GREVILLE, basis
from recon3d.solids.hexahedron import Hexahedron, mirror_name
from recon3d.solids.space import MIRROR

_EDGE_ON = 0.15  # the sine below which a section's plane shows too little of itself
_SAMPLES = 41
_FAIRNESS = 0.25


def swollen(body: Hexahedron, name: str, ends: FloatArray, path: FloatArray, camera: Camera) -> Hexahedron:
    """`ends` (2, 2) are the face coordinates, on opposite edges, between which the paper `path` runs."""
    face = body.face(name)
    first, last = face.at(*ends.T)
    normal = face.normal(*ends.mean(axis=0)[:, None])[0]
    plane = unit(np.cross(last - first, normal))
    if abs(plane @ camera.sight((first + last) / 2)) < _EDGE_ON:
        raise InkformError("from here a section line does not show how far the face swells", "turn the solid a little")
    drawn = on_plane(resample(path, _SAMPLES), camera, first, plane)
    drawn += np.linspace(first - drawn[0], last - drawn[-1], _SAMPLES)
    way = unit(np.cross(normal, plane))
    shares = np.clip((drawn - first) @ way / ((last - first) @ way), 0.0, 1.0)
    places = ends[0] + shares[:, None] * (ends[1] - ends[0])
    heights = (drawn - face.at(*places.T)) @ normal

    # Along the line the swell is free. Across it, it is a parabola, which is as smooth as a swell can be.
    along = int(np.abs(ends[1] - ends[0]).argmax())
    parabola = np.linalg.solve(basis(GREVILLE), 4 * GREVILLE * (1 - GREVILLE))
    design = basis(places[:, along]) * np.maximum(basis(places[:, 1 - along]) @ parabola, 0.3)[:, None]
    own_twin = mirror_name(name) == name
    modes = np.eye(CONTROL_POINTS)[:, 1:-1]
    modes = (modes + modes[::-1])[:, : CONTROL_POINTS // 2 - 1] if own_twin and along == 0 else modes
    fairness = _FAIRNESS * np.diff(np.eye(CONTROL_POINTS), 3, axis=0)
    amounts = np.linalg.lstsq(np.vstack([design, fairness]) @ modes, np.append(heights, np.zeros(len(fairness))))[0]
    net = np.outer(*(modes @ amounts, parabola)[:: 1 - 2 * along])[..., None] * (
        unit(normal * [0, 1, 1]) if own_twin else normal
    )
    net[[0, -1]] = net[:, [0, -1]] = 0.0
    swell = body.swells.get(name, 0.0) + net
    swells = body.swells | {name: swell} | ({} if own_twin else {mirror_name(name): swell * MIRROR})
    return untangled(replace(body, swells=swells))


def untangled(body: Hexahedron) -> Hexahedron:
    """Refuses a body that has been pushed through itself."""
    if not body.is_untangled() or not np.isfinite(norms(body.mesh.vertices)).all():
        raise InkformError("that would push the part through itself", "change it by less")
    return body
