"""A flat outline, extruded: a profile across the mirror plane, a block, a boss, a recess or a hole."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from recon3d.solids import space
from recon3d.solids.mesh import Mesh, grid_triangles, sewn
from recon3d.solids.patch import Patch, Rim, is_outside_corner, loop_points, signed_area, stations

_RIM_TOLERANCE = 1e-3  # of the outline's size


@dataclass(frozen=True, eq=False)
class Prism:
    """In its frame, the outline lies at z = 0 and is carried to z = `depth`."""

    kind: ClassVar[str] = "prism"
    frame: FloatArray
    outline: tuple[Shape, ...]
    """Each starts where the one before ends, and the first where the last does."""
    depth: float
    lead: float = 0.0
    """How far it also goes the other way, so as to pass cleanly through a curved face."""
    taper: float = 0.0
    """By what share the outline has shrunk at `depth`."""

    @cached_property
    def region(self) -> shapely.Polygon:
        """Within the outline."""
        rough = np.concatenate([shape.at(np.linspace(0.0, 1.0, 9)) for shape in self.outline])
        return shapely.Polygon(loop_points(self.outline, _RIM_TOLERANCE * float(np.ptp(rough, axis=0).max())))

    @cached_property
    def faces(self) -> tuple[Patch, ...]:
        """A side for each shape, then the start and the end."""
        turned = np.sign(self.depth) * np.linalg.det(self.frame[:, :3]) < 0
        sides = (
            Patch(f"side_{n}", partial(self._side, shape), bool(turned != (self._way < 0)))
            for n, shape in enumerate(self.outline)
        )
        return (
            *sides,
            Patch("start", partial(self._cap, 0.0), not turned),
            Patch("end", partial(self._cap, 1.0), bool(turned)),
        )

    def tessellated(self, tolerance: float) -> Mesh:
        """Within a distance in millimetres."""
        import manifold3d

        tolerance /= float(norms(self.frame[:, :2].T).max())
        layouts = []
        for shape in self.outline:
            along = stations(shape, tolerance)
            layouts.append(
                (
                    np.stack(np.meshgrid(along, [0.0, 1.0], indexing="ij"), -1).reshape(-1, 2),
                    grid_triangles(len(along), 2),
                )
            )
        points, (low, high) = loop_points(self.outline, tolerance)[:: int(self._way)], self._box
        cap = (
            (points - low) / (high - low),
            np.asarray(manifold3d.triangulate([np.ascontiguousarray(points)], allow_convex=False), dtype=np.intp),
        )
        return sewn(self.faces, [*layouts, cap, cap])

    def rims(self, tolerance: float) -> dict[str, Rim]:
        """Round its ends, unless they are buried, and along its corners."""
        rims, count = {}, len(self.outline)
        tolerance /= float(norms(self.frame[:, :2].T).max())
        for n, (shape, side) in enumerate(zip(self.outline, self.faces, strict=False)):
            along, ends = stations(shape, tolerance), np.array([0.0, 1.0])
            for cap, level in list(zip(self.faces[-2:], ends, strict=True))[bool(self.lead) :]:
                flat = np.broadcast_to(cap.normal(np.array(0.5), np.array(0.5)), (len(along), 3))
                rims[f"{cap.name}_{n}"] = Rim(side.at(along, level), np.array([side.normal(along, level), flat]))
            if is_outside_corner(shape, self.outline[(n + 1) % count], self._way):
                normals = [side.normal(np.array(1.0), ends), self.faces[(n + 1) % count].normal(np.array(0.0), ends)]
                rims[f"corner_{n}"] = Rim(side.at(np.array(1.0), ends), np.array(normals))
        return rims

    def contains(self, points: FloatArray, margin: float) -> BoolArray:
        """For points (n, 3): whether each is inside by more than a margin from its sides."""
        local = space.apply(space.inverse(self.frame), points)
        share = local[:, 2] / self.depth
        inside = (share < 1) & (share > -self.lead / abs(self.depth))
        flat = self._middle + (local[inside, :2] - self._middle) / (1 - self.taper * share[inside, None])
        inside[inside] = shapely.contains_xy(self.region.buffer(-margin / float(norms(self.frame[:, 0]))), flat)
        return inside

    def mapped(self, matrix: FloatArray) -> "Prism":
        """By an affine map."""
        return replace(self, frame=space.compose(matrix, self.frame))

    @cached_property
    def _way(self) -> float:
        return 1.0 if signed_area(shapely.get_coordinates(self.region)) > 0 else -1.0

    @cached_property
    def _box(self) -> FloatArray:
        return np.reshape(self.region.bounds, (2, 2))

    @cached_property
    def _middle(self) -> FloatArray:
        return np.asarray(self._box.mean(axis=0))

    def placed(self, flat: FloatArray, v: FloatArray) -> FloatArray:
        """Points (n, 2) of the outline's plane, a share `v` of the way from the start to the end."""
        share = (v * (1 + self.lead / abs(self.depth)) - self.lead / abs(self.depth))[:, None]
        return space.apply(
            self.frame, np.hstack([flat + (self._middle - flat) * self.taper * share, self.depth * share])
        )

    def _side(self, shape: Shape, u: FloatArray, v: FloatArray) -> FloatArray:
        return self.placed(shape.at(u), v)

    def _cap(self, level: float, u: FloatArray, v: FloatArray) -> FloatArray:
        low, high = self._box
        return self.placed(low + np.column_stack([u, v]) * (high - low), np.full(len(u), level))
