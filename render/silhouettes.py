"""Ink for the outlines where a curved face turns away from the eye."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from contourpy import contour_generator

from core2d.arrays import FloatArray
from core2d.polyline import interpolate, unit
from recon3d.camera.camera import Camera
from recon3d.solids.coons import Face
from render.binding.marks import EdgeMark
from render.flat import tint
from render.ribbons import POINT, Points

_STEPS = np.linspace(0.0, 1.0, 33)
_SHORTEST = 0.3  # of the face; less would be a blot beside an edge


@dataclass(frozen=True, eq=False)
class CurvedFace:
    """A face, sampled on a grid, and the edge ink that its silhouettes copy."""

    face: Face
    points: FloatArray
    normals: FloatArray
    hand: Sequence[EdgeMark]

    @classmethod
    def of(cls, face: Face, hand: Sequence[EdgeMark]) -> "CurvedFace | None":
        """None for a flat face, which has no silhouette of its own."""
        u, v = _STEPS[None], _STEPS[:, None]
        normals = face.normal(u, v)
        return cls(face, face.at(u, v), normals, hand) if np.ptp(normals, axis=(0, 1)).max() > 1e-6 else None

    def silhouettes(self, camera: Camera) -> list[Points]:
        """Ribbons. Their waver is tied to the face's coordinates, so it holds still as the solid turns."""
        facing = (self.normals * camera.sight(self.points)).sum(axis=2)
        if facing.min() > 0 or facing.max() < 0:
            return []
        ribbons = []
        for contour in contour_generator(_STEPS, _STEPS, facing).lines(0.0):
            coordinates = np.asarray(contour, dtype=float)
            places = self.face.at(*coordinates.T)
            if np.ptp(coordinates, axis=0).max() < _SHORTEST:
                continue
            along = coordinates[:, np.ptp(coordinates, axis=0).argmax()]
            tangents = unit(np.gradient(places, axis=0)) * (1 if along[-1] >= along[0] else -1)
            for mark in self.hand:
                order = np.argsort(mark.along)
                points = np.zeros(len(places), POINT)
                points["place"] = points["anchor"] = places
                points["tangent"] = tangents
                points["normal"] = points["other_normal"] = camera.sight(places)
                copied = interpolate(along, mark.along[order], np.column_stack([mark.across, mark.pressures])[order])
                points["across"], points["pressure"] = copied.T
                points["turned"] = (along >= mark.along.min()) & (along <= mark.along.max())
                points["width"], points["tint"] = mark.pen.width, tint(mark.pen)
                ribbons.append(points)
        return ribbons
