"""A profile turned about an axis: a knob, a wheel, a bottle."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Circle, Segment
from recon3d.solids import space
from recon3d.solids.mesh import Mesh, grid_triangles, sewn
from recon3d.solids.patch import Patch, Rim, is_outside_corner, signed_area, stations

_LEAST_STEPS = 64  # with which the volume is within 0.2 %


@dataclass(frozen=True, eq=False)
class Revolution:
    """About its frame's z axis."""

    kind: ClassVar[str] = "revolution"
    frame: FloatArray
    profile: tuple[Shape, ...]
    """A chain of (radius, height) from the axis to the axis."""

    @cached_property
    def region(self) -> shapely.Polygon:
        """Between the profile and the axis."""
        return shapely.Polygon(np.concatenate([shape.at(np.linspace(0.0, 1.0, 33)) for shape in self.profile]))

    @cached_property
    def faces(self) -> tuple[Patch, ...]:
        """One for each shape. A flat end has square coordinates, so that it can be drafted on."""
        mirrored, faces = np.linalg.det(self.frame[:, :3]) < 0, []
        for n, shape in enumerate(self.profile):
            if _is_disc(shape):
                downwards = (shape.ends[0, 0] == 0) == (self._way > 0)
                faces.append(Patch(f"end_{n}", partial(self._disc, shape), bool(downwards != mirrored)))
            else:
                faces.append(Patch(f"side_{n}", partial(self._turned, shape), bool((self._way < 0) != mirrored)))
        return tuple(faces)

    def tessellated(self, tolerance: float) -> Mesh:
        """Within a distance in millimetres."""
        turns, layouts = self._turns(tolerance), list[tuple[FloatArray, IntArray]]()
        for shape in self.profile:
            along = stations(shape, tolerance / float(norms(self.frame[:, :3].T).max()) / 2)
            u, v = (grid.ravel() for grid in np.meshgrid(turns, along, indexing="ij"))
            places = 0.5 + v[:, None] * _spokes(u) / 2 if _is_disc(shape) else np.column_stack([u, v])
            layouts.append((places, grid_triangles(len(turns), len(along))))
        return sewn(self.faces, layouts)

    def rims(self, tolerance: float) -> dict[str, Rim]:
        """The circles at the profile's corners."""
        turns, rims = self._turns(tolerance), {}
        for n, (before, after) in enumerate(zip(self.profile, self.profile[1:], strict=False)):
            if is_outside_corner(before, after, self._way):
                normals = [self.faces[n + 1 - end].normal(turns, np.array(float(end))) for end in (1, 0)]
                rims[f"rim_{n}"] = Rim(self._turned(after, turns, np.zeros(len(turns))), np.array(normals))
        return rims

    def contains(self, points: FloatArray, margin: float) -> BoolArray:
        """For points (n, 3): whether each is inside by more than a margin from its side."""
        local = space.apply(space.inverse(self.frame), points)
        return np.asarray(
            shapely.contains_xy(self.region, norms(local[:, :2]) + margin / norms(self.frame[:, 0]), local[:, 2])
        )

    def mapped(self, matrix: FloatArray) -> "Revolution":
        """By an affine map."""
        return replace(self, frame=space.compose(matrix, self.frame))

    @cached_property
    def _way(self) -> float:
        return 1.0 if signed_area(shapely.get_coordinates(self.region)) > 0 else -1.0

    def _turns(self, tolerance: float) -> FloatArray:
        widest = Circle(np.zeros((1, 2)), self.region.bounds[2] * float(norms(self.frame[:, :2].T).max()))
        return np.linspace(0.0, 1.0, max(len(stations(widest, tolerance / 2)) - 1, _LEAST_STEPS) + 1)

    def _turned(self, shape: Shape, u: FloatArray, v: FloatArray) -> FloatArray:
        profile = shape.at(v)
        return space.apply(self.frame, np.column_stack([profile[:, :1] * _spokes(u), profile[:, 1]]))

    def _disc(self, shape: Shape, u: FloatArray, v: FloatArray) -> FloatArray:
        radius, height = shape.ends.max(axis=0)
        return space.apply(
            self.frame, np.column_stack([radius * (2 * u - 1), radius * (2 * v - 1), np.full(len(u), height)])
        )


def _spokes(turns: FloatArray) -> FloatArray:
    return np.column_stack([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)])


def _is_disc(shape: Shape) -> bool:
    return isinstance(shape, Segment) and shape.ends[0, 1] == shape.ends[1, 1] and shape.ends[:, 0].min() == 0
