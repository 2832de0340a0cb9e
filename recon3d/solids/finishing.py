"""What is made from parts' solids whenever those change: the beads of rounded seams, and the cavities of hollows.

Both need compiled distances, which are imported only for a model that has any.
"""

import atexit
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from core2d.polyline import norms
from recon3d.solids.booleans import from_manifold, to_manifold, union
from recon3d.solids.part import Hollow, Part, boxes_meet
from recon3d.solids.patch import Rim
from recon3d.solids.seam_lines import SeamLine, seam_lines

if TYPE_CHECKING:
    from manifold3d import Manifold

    from recon3d.solids.distances import DistanceField


_COARSEST = 0.03  # of a seam's radius: the most that its bead may stray
_GRAZE = 1e-6  # of a cavity's volume: parts that overlap by less only touch
_ON_FACE = 4.0  # tolerances within which a rim is a face's border
_WITNESSES = 300  # about so many vertices of a part are tried, to see whether it passes through a wall


@dataclass(frozen=True, eq=False)
class Blend:
    """The rounded seam between two parts as it is now."""

    lines: list[SeamLine]
    """Where the sharp parts meet. There are none if they do not."""
    radii: list[float]
    """For each line, the median of its radius, which gives way where there is no room. It is 0 for a sharp line."""
    solid: "Manifold"
    """The beads. They are taken away if the later part is a cut, and otherwise added."""

    @property
    def radius(self) -> float:
        """The radius that at least half of the seam's length has, or 0 if there is no seam."""
        lengths = [line.length for line in self.lines]
        return float(np.quantile(self.radii, 0.5, weights=lengths, method="inverted_cdf")) if lengths else 0.0


def blend(parts: Sequence[Part], first: int, second: int, radius: float, tolerance: float | None = None) -> Blend:
    """Round the seam between the parts at two places in a list, of which the first is the earlier."""
    earlier, later = parts[first], parts[second]
    hosts = parts[:first] if earlier.operation == "subtract" else ()
    cuts = [part for part in parts[first + 1 : second] if part.operation == "subtract" and boxes_meet(part, later)]
    steps = tuple((part.operation == "subtract", part.solid(tolerance)) for part in (*hosts, earlier, *cuts, later))
    within = tolerance or max(earlier.form.usual_tolerance, later.form.usual_tolerance)
    return _blend(steps, len(hosts), (earlier.key, later.key), radius, within)


def blends(parts: Sequence[Part], index: int, tolerance: float | None = None) -> dict[int, Blend]:
    """The rounded seams of the part at a place in a list, by the key of the earlier part. That must be in the list."""
    places = {part.key: place for place, part in enumerate(parts[:index])}
    return {
        seam.other: blend(parts, places[seam.other], index, seam.radius, tolerance)
        for seam in parts[index].seams
        if seam.other in places
    }


def cavity_of(part: Part, tolerance: float | None = None) -> "Manifold":
    """What is taken out of a part, and of its twin. It is empty unless the part is hollow and has room for that."""
    if part.hollow is None or part.operation == "subtract":
        return union([])
    names = [face.name for face in part.form.faces]
    opened = tuple(index for index, name in enumerate(names) if name in part.hollow.openings)
    # A rounding round an opening would curl the wall over it, so the cavity is that of the sharp edge.
    roundings = {
        name: each
        for name, each in part.roundings.items()
        if name in part.rims and not _borders(part.rims[name], part, opened)
    }
    single = replace(part, roundings=roundings, paired=False).solid(tolerance)
    fineness = tolerance / part.form.usual_tolerance if tolerance else 1.0
    return _cavity(single, part.hollow, opened, part.paired, fineness)


def clearing(part: Part, others: Sequence[Part], tolerance: float | None = None) -> "Manifold":
    """What a hollow part clears out of the model: its cavity, less the parts that stand in it free of the wall."""
    solids = tuple(
        other.solid(tolerance)
        for other in others
        if other.key != part.key and other.operation != "subtract" and boxes_meet(part, other)
    )
    return _clearing(cavity_of(part, tolerance), part.solid(tolerance), solids)


def _borders(rim: Rim, part: Part, faces: tuple[int, ...]) -> bool:
    """Whether a rim runs along one of some faces of a part."""
    from recon3d.solids.distances import DistanceField

    mesh = part.sharp
    own = np.isin(mesh.faces, faces)
    if not own.any():
        return False
    feet = DistanceField(mesh.vertices[mesh.triangles[own]], mesh.normals[own]).feet(rim.points)
    return bool(norms(feet.points - rim.points).max() < _ON_FACE * part.form.usual_tolerance)


# The caches go by the identity of the solids, so an edit repeats only the seams and hollows that it changes.
@lru_cache(maxsize=32)
def _blend(
    steps: "tuple[tuple[bool, Manifold], ...]", first: int, keys: tuple[int, int], radius: float, tolerance: float
) -> Blend:
    """Round a seam. `steps` are the solids that shape it, in their order, each with whether it is subtracted.

    The seam is between the step with the index `first` and the last one.
    """
    from recon3d.solids.rolling_ball import Ball
    from recon3d.solids.seams import beads

    whole = union([])
    for cuts, solid in steps:
        whole = whole - solid if cuts else whole + solid
    lines = [] if whole.is_empty() else seam_lines(from_manifold(whole), *keys, tolerance)

    # The ball rolls in the air beside an added part, and within the solid along the rim of a cut.
    later_cuts, _ = steps[-1]
    side = -1.0 if later_cuts else 1.0
    earlier, later = (_field(solid, -side if cuts else side) for cuts, solid in (steps[first], steps[-1]))
    ball = Ball((earlier, later), radius, min(tolerance, _COARSEST * radius), side)
    solids: list[Manifold] = []
    radii = []
    for line in lines:
        meshes, median_radius = beads(ball, line, keys)
        solids += map(to_manifold, meshes)
        radii.append(median_radius)
    return Blend(lines, radii, union(solids))


@lru_cache(maxsize=8)
def _field(solid: "Manifold", side: float) -> "DistanceField":
    """Return the distances from a solid, which are positive outside it if `side` is 1 and inside it if that is -1."""
    from recon3d.solids.distances import DistanceField

    mesh = from_manifold(solid)
    return DistanceField(mesh.vertices[mesh.triangles], side * mesh.normals)


@lru_cache(maxsize=12)
def _cavity(solid: "Manifold", hollow: Hollow, opened: tuple[int, ...], paired: bool, fineness: float) -> "Manifold":
    from recon3d.solids.cavities import cavity

    mesh = from_manifold(solid)
    flags = np.isin(mesh.faces, opened)
    inside = union([]) if flags.all() else cavity(mesh, flags, hollow.wall, fineness)
    return inside + to_manifold(from_manifold(inside).mirrored()) if paired and not inside.is_empty() else inside


@lru_cache(maxsize=12)
def _clearing(cavity: "Manifold", outer: "Manifold", others: "tuple[Manifold, ...]") -> "Manifold":
    """Take from a cavity those of the other solids that reach into its part, `outer`, nowhere but in the cavity."""
    cleared, least = cavity, _GRAZE * cavity.volume()
    for other in others:
        # Most parts are seen to pass through the wall from their vertices alone, which saves two booleans.
        points = np.ascontiguousarray(other.to_mesh64().vert_properties[:, :3])
        points = points[:: 1 + len(points) // _WITNESSES]
        points = points[np.asarray(outer.winding_number(points.copy()), dtype=bool)]
        if all(cavity.winding_number(points)) and ((other ^ outer) - cavity).volume() <= least:
            cleared -= other
    return cleared


for _cache in (_blend, _field, _cavity, _clearing):
    atexit.register(_cache.cache_clear)  # or manifold3d reports its solids as leaked
