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
from recon3d.solids import chains, space
from recon3d.solids.form import Dimension, FormProtocol
from recon3d.solids.mesh import Mesh, sewn
from recon3d.solids.patch import SMOOTH, Patch, Rim, corner_angle, signed_area, stations
from recon3d.solids.triangles import grid_points, grid_triangles

_LEAST_STEPS = 64  # with which the volume is within 0.2 %
_ON_AXIS = 1e-9  # of the profile's size
_REGION_STATIONS = np.linspace(0.0, 1.0, 33)  # along each shape of the profile


@dataclass(frozen=True, eq=False)
class Revolution(FormProtocol):
    """A profile turned all the way round its frame's z axis."""

    kind: ClassVar[str] = "revolution"
    frame: FloatArray
    profile: tuple[Shape, ...]
    """A chain of (radius, height) from the axis to the axis or, for a ring, a closed one that is clear of it."""

    @cached_property
    def region(self) -> shapely.Polygon:
        """What lies between the profile and the axis, or within a closed profile."""
        # Each joint is taken once. Its two copies differ by rounding, which can cross a line with its tangent arc.
        points = [shape.at(_REGION_STATIONS)[:-1] for shape in self.profile]
        return shapely.Polygon(np.concatenate(points if self.is_ring else [*points, self.profile[-1].ends[1:]]))

    @cached_property
    def faces(self) -> tuple[Patch, ...]:
        """A face for each shape of the profile. A flat end has square coordinates, so that it can be drafted on."""
        mirrored, faces = space.is_mirroring(self.frame), []
        for n, shape in enumerate(self.profile):
            if _is_disc(shape):
                downwards = (shape.ends[0, 0] < shape.ends[1, 0]) == (self._winding > 0)
                faces.append(Patch(f"end_{n}", partial(self._disc, shape), bool(downwards != mirrored)))
            else:
                faces.append(Patch(f"side_{n}", partial(self._turned, shape), bool((self._winding < 0) != mirrored)))
        return tuple(faces)

    @cached_property
    def is_ring(self) -> bool:
        """Whether its profile is closed, so that it has a bore."""
        return chains.is_closed(self.profile)

    @cached_property
    def fault(self) -> str | None:
        """Why it is no solid, or None."""
        if not (self.profile and chains.is_joined(self.profile)):
            return "the profile has a gap"
        size = chains.extent(self.profile)
        if not size or space.is_singular(self.frame):
            return "the profile holds no area"
        radii = shapely.get_coordinates(self.region)[:, 0]
        if self.is_ring:
            clear = radii.min() > _ON_AXIS * size
        elif max(abs(self.profile[0].ends[0, 0]), abs(self.profile[-1].ends[1, 0])) > _ON_AXIS * size:
            return "the profile is neither closed nor does it end on its axis"
        else:
            clear = radii[1:-2].min() > _ON_AXIS * size  # without the two ends, and the ring's repeat of the first
        if not clear:
            return "the profile touches or crosses its axis"
        return None if self.region.is_valid else "the profile crosses itself"

    def tessellated(self, tolerance: float) -> Mesh:
        """A closed mesh within so many millimetres, of which half go to the turn and half to the profile."""
        turns = self._turns(tolerance)
        local_tolerance = tolerance / float(space.axis_scales(self.frame).max())
        profile_tolerance = chains.uncrossed_tolerance([self.profile], local_tolerance / 2)
        layouts: list[tuple[FloatArray, IntArray]] = []
        for shape in self.profile:
            along = stations(shape, profile_tolerance)
            places = grid_points(turns, along)
            if _is_disc(shape):  # from polar to square coordinates
                places = 0.5 + places[:, 1:] * _spokes(places[:, 0]) / 2
            layouts.append((places, grid_triangles(len(turns), len(along))))
        return sewn(self.faces, layouts)

    def creases(self, tolerance: float) -> dict[str, Rim]:
        """The circles at the profile's corners."""
        turns, rims, count = self._turns(tolerance), {}, len(self.profile)
        for n in range(count if self.is_ring else count - 1):
            following = (n + 1) % count
            if abs(angle := self._winding * corner_angle(self.profile[n], self.profile[following])) > SMOOTH:
                normals = self.faces[n].normal(turns, np.array(1.0)), self.faces[following].normal(turns, np.array(0.0))
                points = self._turned(self.profile[following], turns, np.zeros(len(turns)))
                rims[f"rim_{n}"] = Rim(points, np.array(normals), angle > 0)
        return rims

    def contains(self, points: FloatArray, margin: float) -> BoolArray:
        """For points (n, 3): whether each is inside by more than a margin from its sides."""
        local = space.apply(space.inverse(self.frame), points)
        radii, reach = norms(local[:, :2]), margin / norms(self.frame[:, 0])
        inner = radii - reach if self.is_ring else np.maximum(radii - reach, reach)
        outwards, inwards = (shapely.contains_xy(self.region, each, local[:, 2]) for each in (radii + reach, inner))
        return np.asarray(outwards & inwards)

    def mapped(self, matrix: FloatArray) -> "Revolution":
        """The revolution after an affine map."""
        return replace(self, frame=space.compose(matrix, self.frame))

    @cached_property
    def handles(self) -> dict[str, FloatArray]:
        """Each joint of the profile, on the side of the frame's x."""
        joints = chains.joints(self.profile)
        return {f"joint_{n}": space.apply(self.frame, np.insert(joint, 1, 0.0)) for n, joint in joints.items()}

    @property
    def dimensions(self) -> dict[str, Dimension]:
        """Its largest diameter, and its length along the axis."""
        _, low, radius, high = self.region.bounds
        diameter, length = 2 * radius * norms(self.frame[:, :2].T).max(), (high - low) * norms(self.frame[:, 2])
        return {"Diameter": Dimension(float(diameter)), "Length": Dimension(float(length))}

    def _dragged(self, handle: str, step: FloatArray) -> "Revolution":
        """A joint on the axis stays on it, and a flat end stays flat."""
        index, joints = int(handle.removeprefix("joint_")), chains.joints(self.profile)
        outwards, _, rise = space.local_step(self.frame, step)
        on_axis = not self.is_ring and index in (0, len(self.profile))
        moved = {index: joints[index] + (0.0 if on_axis else outwards, rise)}
        for n, shape in enumerate(self.profile):
            if _is_disc(shape) and index in (n, n + 1):
                other = n + 1 if index == n else n
                moved[other] = joints[other] + (0.0, rise)
        return replace(self, profile=chains.with_joints(self.profile, moved))

    def _with_dimension(self, label: str, value: float) -> "Revolution":
        """Stretch it so that its lower end stays where it is, or its middle if it lies on its side."""
        factor = value / self.dimensions[label].value
        _, low, _, high = self.region.bounds
        if label == "Diameter":
            return replace(self, frame=space.compose(self.frame, space.scaling(np.array([factor, factor, 1.0]))))
        upright = round(float(self.frame[2, 2] / norms(self.frame[:, 2])))  # 1 for an axis that points up, -1 for down
        fixed = {1: low, 0: (low + high) / 2, -1: high}[upright]
        return replace(self, frame=space.compose(self.frame, space.stretch(2, factor, fixed * space.Z)))

    @cached_property
    def _winding(self) -> float:
        """1 if the solid lies on the left of the profile, and otherwise -1."""
        return 1.0 if signed_area(shapely.get_coordinates(self.region)) > 0 else -1.0

    def _turns(self, tolerance: float) -> FloatArray:
        """Return the shares of a whole turn at which the mesh has vertices."""
        widest = Circle(np.zeros((1, 2)), self.region.bounds[2] * float(norms(self.frame[:, :2].T).max()))
        return np.linspace(0.0, 1.0, max(len(stations(widest, tolerance / 2)) - 1, _LEAST_STEPS) + 1)

    def _turned(self, shape: Shape, u: FloatArray, v: FloatArray) -> FloatArray:
        """Return points (n, 3) of a shape's face, whose u goes round the axis and whose v goes along the shape."""
        profile = shape.at(v)
        return space.apply(self.frame, np.column_stack([profile[:, :1] * _spokes(u), profile[:, 1]]))

    def _disc(self, shape: Shape, u: FloatArray, v: FloatArray) -> FloatArray:
        """Return points (n, 3) of the square round a flat end."""
        radius, height = shape.ends.max(axis=0)
        return space.apply(
            self.frame, np.column_stack([radius * (2 * u - 1), radius * (2 * v - 1), np.full(len(u), height)])
        )


def _spokes(turns: FloatArray) -> FloatArray:
    """Return unit vectors (n, 2) at some shares of a whole turn."""
    return np.column_stack([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)])


def _is_disc(shape: Shape) -> bool:
    """Whether it is a level line from the axis, to rounding error."""
    radii, heights = shape.ends.T
    return isinstance(shape, Segment) and bool(max(np.ptp(heights), np.abs(radii).min()) <= _ON_AXIS * radii.max())
