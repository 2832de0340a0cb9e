"""A flat outline, extruded: a profile across the mirror plane, a block, a boss, a recess or a hole."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import combinations
from typing import TYPE_CHECKING, ClassVar

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from recon3d.solids import chains, crowns, space
from recon3d.solids.booleans import from_manifold, to_manifold
from recon3d.solids.creases import creases_of
from recon3d.solids.edge import CONTROL_POINTS
from recon3d.solids.form import LENGTHS, Dimension, FormProtocol
from recon3d.solids.mesh import Mesh, sewn
from recon3d.solids.patch import SMOOTH, Patch, Rim, corner_angle, signed_area, stations
from recon3d.solids.triangles import grid_points, grid_triangles

if TYPE_CHECKING:
    from manifold3d import Manifold

_RIM_TOLERANCE = 1e-3  # of the outline's size
_MOST_TAPER = 95.0  # per cent
_SLIVER = 1e-6  # of the size: what is left where the two prisms of a trimmed one are flush
_ENDS = np.array([0.0, 1.0])  # the v of a side at the start and at the end
_Loops = tuple[tuple[Shape, ...], ...]
_Samples = tuple[tuple[tuple[float, ...], ...], ...]
"""For each shape of each loop, the parameters at which it has vertices."""


@dataclass(frozen=True, eq=False)
class Prism(FormProtocol):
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
    holes: tuple[tuple[Shape, ...], ...] = ()
    """Closed chains inside the outline, which go right through."""
    trim: "Prism | None" = None
    """A second prism, with a frame of its own in the model. Only what lies within both is solid."""
    crown: FloatArray | None = None
    """The control heights of a spline surface over its `crown_box`, by which both its ends are raised. A feature on a
    curved face has that face's shape here."""

    @property
    def loops(self) -> tuple[tuple[Shape, ...], ...]:
        """The outline, and then the holes."""
        return (self.outline, *self.holes)

    @cached_property
    def region(self) -> shapely.Polygon:
        """What lies within the outline and outside the holes."""
        return _region(self.loops)

    @cached_property
    def faces(self) -> tuple[Patch, ...]:
        """A side for each shape of the outline, the start and the end; then the holes' sides and the trim's faces."""
        outer, *inner = self._sides
        trimmed = (replace(face, name=f"trim_{face.name}") for face in (self.trim.faces if self.trim else ()))
        return (*outer, *self._caps, *(side for sides in inner for side in sides), *trimmed)

    @cached_property
    def fault(self) -> str | None:
        """Why it is no solid, or None."""
        if not all(loop and chains.is_joined(loop) and chains.is_closed(loop) for loop in self.loops):
            return "the outline or one of its holes is not closed"
        if not (self.depth and self.taper < 1 and chains.extent(self.outline)) or space.is_singular(self.frame):
            return "the prism has no depth or no area"
        if self.crown is not None and (self.crown.shape != (CONTROL_POINTS,) * 2 or self.taper or self.trim):
            return "the crown does not suit the prism"
        if not (self.region.is_valid and self.region.area > 0):
            return "the outline crosses itself or a hole" if self.holes else "the outline crosses itself"
        if not all(a.disjoint(b) for a, b in combinations(shapely.get_rings(self.region), 2)):
            return "a hole touches the outline or another hole"
        if self.trim and not self.trim.fault and self._trimmed(self.usual_tolerance).is_empty():
            return "the two profiles have nothing in common"
        return self.trim.fault if self.trim else None

    def tessellated(self, tolerance: float) -> Mesh:
        """A closed mesh within so many millimetres. Raises `InkformError` for holes or a trim that do not fit."""
        if self.holes or self.trim:
            self.checked()
        if self.crown is not None:
            return self._crowned(tolerance)
        return from_manifold(self._trimmed(tolerance)) if self.trim else self._untrimmed(tolerance)

    def creases(self, tolerance: float) -> dict[str, Rim]:
        """The edges round its ends and along its corners. Those of a trimmed prism are named after their two faces."""
        if self.trim:
            return creases_of(self.tessellated(tolerance), self.faces, tolerance)
        longest_step, tolerance = self._crown_step(tolerance), self._outline_tolerance(tolerance)
        rims = {}
        for prefix, loop, sides, winding in zip(self._prefixes, self.loops, self._sides, self._windings, strict=True):
            for n, (shape, side) in enumerate(zip(loop, sides, strict=True)):
                along = _subdivided(shape, stations(shape, tolerance), longest_step)
                for cap, end in zip(self._caps, _ENDS, strict=True):
                    rims[f"{prefix}{cap.name}_{n}"] = self._end_rim(shape, side, cap, along, end)
                following = (n + 1) % len(loop)
                angle = winding * corner_angle(shape, loop[following])  # positive at an outside corner
                if abs(angle) > SMOOTH:
                    last, first = np.array(1.0), np.array(0.0)
                    normals = np.array([side.normal(last, _ENDS), sides[following].normal(first, _ENDS)])
                    rims[f"{prefix}corner_{n}"] = Rim(side.at(last, _ENDS), normals, roundable=angle > 0)
        return rims

    def _end_rim(self, shape: Shape, side: Patch, cap: Patch, along: FloatArray, end: FloatArray) -> Rim:
        """Return the rim in which a shape's side meets a cap, at the side's u of `along` and its v of `end`."""
        cap_normals = cap.normal(*self._cap_coordinates(shape.at(along)).T)
        buried = self.is_feature and end == 0  # a feature starts beyond the face that it passes through
        return Rim(side.at(along, end), np.array([side.normal(along, end), cap_normals]), roundable=not buried)

    def contains(self, points: FloatArray, margin: float) -> BoolArray:
        """For points (n, 3): whether each is inside by more than a margin from its sides."""
        local = space.apply(space.inverse(self.frame), points)
        share = (local[:, 2] - self._rise(local[:, :2])[:, 0]) / self.depth
        inside = (share < 1) & (share > -self.lead / abs(self.depth))
        untapered = self._middle + (local[inside, :2] - self._middle) / (1 - self.taper * share[inside, None])
        core = self.region.buffer(-margin / float(norms(self.frame[:, 0])))
        inside[inside] = shapely.contains_xy(core, untapered)
        return inside & self.trim.contains(points, margin) if self.trim else inside

    def mapped(self, matrix: FloatArray) -> "Prism":
        """The prism after an affine map."""
        return replace(self, frame=space.compose(matrix, self.frame), trim=self.trim and self.trim.mapped(matrix))

    @property
    def is_feature(self) -> bool:
        """Whether it was pushed into or pulled out of another part's face."""
        return self.lead > 0

    @property
    def anchor(self) -> FloatArray:
        """The middle of a feature's outline, or of any other prism's box."""
        return space.apply(self.frame, np.append(self._middle, 0.0)) if self.is_feature else super().anchor

    @cached_property
    def handles(self) -> dict[str, FloatArray]:
        """The middle of the end, which sets the depth, and each joint of the outline, the holes and the trim."""
        handles = {"depth": self.placed(self._middle[None], np.ones(1))[0]}
        for prefix, loop in zip(self._prefixes, self.loops, strict=True):
            for index, joint in chains.joints(loop).items():
                handles[f"{prefix}joint_{index}"] = self.placed(joint[None], np.ones(1))[0]
        return handles | {f"trim_{name}": point for name, point in (self.trim.handles if self.trim else {}).items()}

    @property
    def dimensions(self) -> dict[str, Dimension]:
        """Its depth, which is negative for a recess, and its taper."""
        depth = Dimension(self.depth * float(norms(self.frame[:, 2])), "mm", (-LENGTHS[1], LENGTHS[1]))
        return {"Depth": depth, "Taper": Dimension(100 * self.taper, "%", (0.0, _MOST_TAPER))}

    def _dragged(self, handle: str, step: FloatArray) -> "Prism":
        if self.trim and handle.startswith("trim_"):
            return replace(self, trim=self.trim.dragged(handle.removeprefix("trim_"), step))
        local = space.local_step(self.frame, step)
        if handle == "depth":
            return self._with_depth(self.depth + float(local[2]) * (1 if self.is_feature else 2))
        prefix, number = handle.split("joint_")
        loops, which, index = list(self.loops), self._prefixes.index(prefix), int(number)
        place = chains.joints(loops[which])[index] + local[:2] / (1 - self.taper)
        loops[which] = chains.with_joints(loops[which], {index: place})
        return replace(self, outline=loops[0], holes=tuple(loops[1:]))

    def _with_dimension(self, label: str, value: float) -> "Prism":
        if label == "Taper":
            return replace(self, taper=value / 100, crown=None if value else self.crown)
        return self._with_depth(value / float(norms(self.frame[:, 2])))

    def _with_depth(self, depth: float) -> "Prism":
        """Set the depth. A feature stays on its face, and any other prism stays centred."""
        if abs(depth) * norms(self.frame[:, 2]) < LENGTHS[0]:
            raise InkformError("the prism would have no depth", f"give it {LENGTHS[0]:g} mm or more")
        back = 0.0 if self.is_feature else (self.depth - depth) / 2
        return replace(self, depth=depth, frame=space.compose(self.frame, space.shift(back * space.Z)))

    def _outline_tolerance(self, tolerance: float) -> float:
        """Convert a tolerance in millimetres to one in the outline's plane that keeps thin walls apart."""
        return chains.uncrossed_tolerance(self.loops, tolerance / float(norms(self.frame[:, :2].T).max()))

    def _untrimmed(self, tolerance: float) -> Mesh:
        """Mesh it with flat ends. That is done in its own frame, and so only once however it is moved."""
        tolerance = self._outline_tolerance(tolerance)
        samples = tuple(_loop_samples(loop, tolerance) for loop in self.loops)
        mesh = _own_mesh(self.loops, self.depth, self.lead, self.taper, samples)
        triangles, coordinates = mesh.triangles, mesh.coordinates
        if space.is_mirroring(self.frame):
            triangles, coordinates = triangles[:, ::-1], coordinates[:, ::-1]
        return Mesh(space.apply(self.frame, mesh.vertices), triangles, mesh.faces, coordinates)

    def _sampled(self, samples: _Samples) -> Mesh:
        """Mesh it with flat ends and no trim, with vertices at the given parameters."""
        import manifold3d

        sides: list[tuple[FloatArray, IntArray]] = []
        rings = []
        for loop, alongs, winding in zip(self.loops, samples, self._windings, strict=True):
            sides += [(grid_points(np.array(along), _ENDS), grid_triangles(len(along), 2)) for along in alongs]
            points = [shape.at(np.array(along))[:-1] for shape, along in zip(loop, alongs, strict=True)]
            ring = np.concatenate(points)
            rings.append(ring if winding > 0 else ring[::-1].copy())
        triangles = np.asarray(manifold3d.triangulate(rings, allow_convex=False), dtype=np.intp)
        cap = self._cap_coordinates(np.concatenate(rings)), triangles
        outer = len(self.outline)
        return sewn(self.faces, [*sides[:outer], cap, cap, *sides[outer:]])

    def _crowned(self, tolerance: float) -> Mesh:
        """Divide the triangles of the prism with flat ends, and raise their corners."""
        flat, step = self._untrimmed(tolerance), self._crown_step(tolerance)
        squash = np.array([1.0, 1.0, step / (abs(self.depth) + self.lead) / 2])  # so that its sides stay one row high
        local = space.apply(space.inverse(self.frame), flat.vertices)
        fine = from_manifold(to_manifold(replace(flat, vertices=local * squash)).refine_to_length(step))
        local = fine.vertices / squash
        local[:, 2:] += self._rise(local[:, :2])
        return Mesh(space.apply(self.frame, local), fine.triangles, fine.faces, fine.coordinates)

    def _crown_step(self, tolerance: float) -> float:
        """Return how long a side of a triangle on its ends may be, in its frame."""
        if self.crown is None:
            return np.inf
        return crowns.longest_step(self.crown, self._box, tolerance / float(norms(self.frame[:, 2])))

    @property
    def crown_box(self) -> FloatArray:
        """(2, 2) the outline's box with a margin."""
        return crowns.domain(self._box)

    def crown_weights(self, flat: FloatArray) -> FloatArray:
        """Return the share (n, k) that each control height of a crown has at points (n, 2) of the outline's plane."""
        return crowns.weights(self._box, flat)

    def _rise(self, flat: FloatArray) -> FloatArray:
        """Return the crown's heights (n, 1) at points (n, 2) of the outline's plane."""
        return np.zeros((len(flat), 1)) if self.crown is None else crowns.heights(self.crown, self._box, flat)

    def _trimmed(self, tolerance: float) -> "Manifold":
        """Return what lies within both this prism and its trim, whose faces are numbered after its own."""
        assert self.trim
        other, own_faces = self.trim.tessellated(tolerance), len(self.faces) - len(self.trim.faces)
        own = self._untrimmed(tolerance)
        common = to_manifold(own) ^ to_manifold(replace(other, faces=other.faces + own_faces))
        return common.simplify(_SLIVER * float(np.ptp(own.vertices, axis=0).max()))

    @property
    def _prefixes(self) -> list[str]:
        """For each loop, what the names of its faces, rims and handles begin with."""
        return ["", *(f"hole_{n}_" for n in range(len(self.holes)))]

    @cached_property
    def _windings(self) -> list[int]:
        """For each loop, 1 if the solid is on its left, and otherwise -1."""
        outer, *inner = (signed_area(shapely.get_coordinates(ring)) for ring in shapely.get_rings(self.region))
        return [1 if area > 0 else -1 for area in (outer, *(-each for each in inner))]

    @property
    def _is_inside_out(self) -> bool:
        """Whether a negative depth or a mirroring frame, but not both, has reversed its faces."""
        return bool(np.sign(self.depth) * np.linalg.det(self.frame[:, :3]) < 0)

    @cached_property
    def _sides(self) -> list[list[Patch]]:
        """For each loop, a face for each of its shapes."""
        return [
            [
                Patch(f"{prefix}side_{n}", partial(self._side, shape), self._is_inside_out != (winding < 0))
                for n, shape in enumerate(loop)
            ]
            for prefix, loop, winding in zip(self._prefixes, self.loops, self._windings, strict=True)
        ]

    @cached_property
    def _caps(self) -> tuple[Patch, Patch]:
        start, end = partial(self._cap, 0.0), partial(self._cap, 1.0)
        return Patch("start", start, not self._is_inside_out), Patch("end", end, self._is_inside_out)

    @cached_property
    def _box(self) -> FloatArray:
        """(2, 2) the lowest and the highest corner of the outline."""
        return np.reshape(self.region.bounds, (2, 2))

    @cached_property
    def _middle(self) -> FloatArray:
        return np.asarray(self._box.mean(axis=0))

    def placed(self, flat: FloatArray, v: FloatArray) -> FloatArray:
        """Return in the model some points (n, 2) of the outline's plane, a share `v` of the way from start to end."""
        lead_share = self.lead / abs(self.depth)
        depth_shares = (v * (1 + lead_share) - lead_share)[:, None]
        tapered = flat + (self._middle - flat) * self.taper * depth_shares
        heights = self.depth * depth_shares + self._rise(flat)
        return space.apply(self.frame, np.hstack([tapered, heights]))

    def _side(self, shape: Shape, u: FloatArray, v: FloatArray) -> FloatArray:
        return self.placed(shape.at(u), v)

    def _cap(self, level: float, u: FloatArray, v: FloatArray) -> FloatArray:
        low, high = self._box
        return self.placed(low + np.column_stack([u, v]) * (high - low), np.full(len(u), level))

    def _cap_coordinates(self, flat: FloatArray) -> FloatArray:
        """Return the (u, v) that points (n, 2) of the outline's plane have on either cap."""
        low, high = self._box
        return np.asarray((flat - low) / (high - low))


def _subdivided(shape: Shape, along: FloatArray, longest: float) -> FloatArray:
    """Cut all steps between some parameters of a shape into equally many, so that none is longer than `longest`."""
    pieces = int(np.ceil(norms(np.diff(shape.at(along), axis=0)).max() / longest))
    if pieces <= 1:
        return along
    return np.interp(np.arange(pieces * (len(along) - 1) + 1) / pieces, np.arange(len(along)), along)


def _loop_samples(loop: tuple[Shape, ...], tolerance: float) -> tuple[tuple[float, ...], ...]:
    """Return the `stations` of each shape as tuples, which a cache can take as a key."""
    return tuple(tuple(stations(shape, tolerance).tolist()) for shape in loop)


@lru_cache(maxsize=128)  # a prism that is moved, or goes along with its face, keeps its loops
def _region(loops: _Loops) -> shapely.Polygon:
    return chains.enclosed(loops, chains.uncrossed_tolerance(loops, _RIM_TOLERANCE * chains.extent(loops[0])))


@lru_cache(maxsize=64)
def _own_mesh(loops: _Loops, depth: float, lead: float, taper: float, samples: _Samples) -> Mesh:
    return Prism(np.eye(3, 4), loops[0], depth, lead, taper, loops[1:])._sampled(samples)
