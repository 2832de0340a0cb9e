"""Finding what can be rounded under the pen: a rim of one part, or the seam between two."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths
from recon3d.camera.camera import Camera
from recon3d.editing.parts import round_edges
from recon3d.editing.seam_rounding import round_seam, seam_radius, seams_of
from recon3d.solids.casting import cast
from recon3d.solids.model import Model
from recon3d.solids.rounding import Rounding

_COVER = 0.02  # of the model's size: a sharp line that is less far behind the surface still counts as in sight
_BEAD_DEPTH = 1.5  # radii: how far behind its bead a rounded seam may lie


@dataclass(frozen=True, eq=False)
class Roundable:
    """A rim or a seam, where it lies when it is sharp."""

    key: int
    """That of the rim's part, or of the later of the seam's two."""
    lines: list[tuple[FloatArray, FloatArray]]
    """The points (n, 3) of each of its stretches, and the normals (2, n, 3) of the faces on their two sides."""
    radius: float | None
    rim: str | None = None
    other: int | None = None
    """The key of the seam's earlier part."""

    @property
    def is_rounded(self) -> bool:
        """Whether it has a radius now."""
        return self.radius is not None


def roundable_at(model: Model, point: FloatArray, camera: Camera, reach: float) -> Roundable | None:
    """Return the nearest rim or seam that shows within some reach of a paper point."""
    near = sorted(_facing_near(model, point, camera, reach), key=lambda each: each.gap)
    if not near:
        return None
    places = np.array([each.place for each in near])
    hits = cast(camera.project(places), model.mesh, camera)
    depths = np.where(hits.hit, np.vecdot(hits.points - places, camera.sight(places)), 0.0)  # behind the surface
    for (_, line, _), depth in zip(near, depths.tolist(), strict=True):
        under_bead = 0.0 if line.rim else _BEAD_DEPTH * (line.radius or 0.0)
        if depth < _COVER * model.size.max() + under_bead:
            return line
    return None


class _Near(NamedTuple):
    """A line near the pen, with its distance on the paper and its nearest point (3,)."""

    gap: float
    line: Roundable
    place: FloatArray


def _facing_near(model: Model, point: FloatArray, camera: Camera, reach: float) -> Iterator[_Near]:
    """Yield each stretch that passes within reach of a paper point, and has a face towards the eye there."""
    pen = shapely.Point(point)
    for line in _roundables(model):
        for points, normals in line.lines:
            path = camera.project(points)
            seen = shapely.LineString(path)
            if (gap := seen.distance(pen)) < reach:
                lengths, along = arc_lengths(path), seen.project(pen)
                place = np.array([np.interp(along, lengths, column) for column in points.T])
                if (normals[:, np.abs(lengths - along).argmin()] @ camera.sight(place)).max() > 0:
                    yield _Near(gap, line, place)


def rounded_by(model: Model, line: Roundable, rounding: Rounding | None) -> Model:
    """Give a rim or a seam a rounding or, with None, make it sharp."""
    if line.rim:
        return round_edges(model, line.key, [line.rim], rounding)
    assert line.other is not None
    if rounding and rounding.chamfer:
        raise InkformError("the seam between two parts can be rounded, but not chamfered", "turn Chamfer off")
    return round_seam(model, line.other, line.key, rounding.radius if rounding else None)


@lru_cache(maxsize=1)  # every move of a hovering pen asks again
def _roundables(model: Model) -> list[Roundable]:
    found = []
    for part in (part for part in model.parts if not part.hidden and part.operation != "subtract"):
        for name, rim in part.rims.items():
            lines = [(side * rim.points, side * rim.normals) for side in part.sides]
            radius = part.roundings[name].radius if name in part.roundings else None
            found.append(Roundable(part.key, lines, radius, rim=name))
    for (earlier, later), seam in seams_of(model).items():
        lines = [(line.points, line.normals) for line in seam]
        found.append(Roundable(later, lines, seam_radius(model, earlier, later), other=earlier))
    return found
