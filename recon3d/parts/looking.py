"""Holding curves in space against the ink of the sketch."""

import numpy as np
import shapely

from core2d.arrays import FloatArray
from recon3d.camera.camera import Camera
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.field import headings
from recon3d.solids.mesh import Mesh

STATIONS = np.linspace(0.0, 1.0, 13)


def support_along(evidence: Evidence, paths: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """For paths (..., n, 2) on the unit sheet: the support, the length and the middle of each step."""
    steps, middles = np.diff(paths, axis=-2), (paths[..., 1:, :] + paths[..., :-1, :]) / 2
    return (
        evidence.support(middles[..., 0], middles[..., 1], headings(steps)),
        np.hypot(steps[..., 0], steps[..., 1]),
        middles,
    )


def straight_support(evidence: Evidence, corners: FloatArray) -> FloatArray:
    """(n, n) the mean support of the line between each two corners."""
    paths = corners[:, None, None] + STATIONS[:, None] * (corners - corners[:, None])[:, :, None]
    return np.asarray(np.minimum(support_along(evidence, paths)[0], 1.0).mean(axis=2))


def silhouette(evidence: Evidence, mesh: Mesh, camera: Camera) -> shapely.Polygon:
    """The convex hull of a mesh's image on the unit sheet."""
    hull = shapely.convex_hull(shapely.LineString(evidence.to_unit(camera.project(mesh.vertices))))
    shapely.prepare(hull)
    return hull if isinstance(hull, shapely.Polygon) else shapely.Polygon()
