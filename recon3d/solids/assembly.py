"""A list of parts as one solid, or as named ones."""

import atexit
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING

from core2d.errors import InkformError
from recon3d.solids.booleans import mesh_of, union
from recon3d.solids.mesh import Mesh
from recon3d.solids.part import Part

if TYPE_CHECKING:
    from manifold3d import Manifold


def assembled(parts: Sequence[Part], tolerance: float | None = None) -> Mesh:
    """In their order: each adds to, or takes from, all that came before it."""
    shown = [part for part in parts if not part.hidden]
    if len(shown) == 1 and shown[0].operation != "subtract" and tolerance is None:
        return shown[0].mesh
    if len(shown) == 1 and not (shown[0].roundings or shown[0].paired) and tolerance:
        return shown[0].form.tessellated(tolerance).smoothed(shown[0].form.faces, shown[0].key)
    solid = None
    for subtracts, run in groupby(shown, key=lambda part: part.operation == "subtract"):
        solid = _combined(solid, subtracts, tuple(part.solid(tolerance) for part in run))
    return mesh_of(union([]) if solid is None else solid)


# These go by the very objects, so an edit repeats only the steps from its own part onwards, and a new name none.
@lru_cache(maxsize=12)
def _combined(solid: "Manifold | None", subtracts: bool, others: "tuple[Manifold, ...]") -> "Manifold":
    solid = union([]) if solid is None else solid
    solid = solid - union(list(others)) if subtracts else solid + union(list(others))
    solid.num_tri()  # manifold3d would put the work off, and then do it again for every later step
    return solid


atexit.register(_combined.cache_clear)


def groups(parts: Sequence[Part]) -> list[list[Part]]:
    """For each part that is a solid of its own: it, what is joined to it, and all that is subtracted later."""
    found: dict[int, list[Part]] = {}
    owners: dict[int, int] = {}
    for part in (part for part in parts if not part.hidden):
        owner = owners.get(part.seat.part if part.seat else -1, next(iter(found), None))
        if part.operation == "subtract":
            for members in found.values():
                members.append(part)
        else:
            owner = part.key if part.operation == "add" or owner is None else owner
            found.setdefault(owner, []).append(part)
        if owner is not None:
            owners[part.key] = owner
    return list(found.values())


def named_solids(parts: Sequence[Part], tolerance: float | None = None) -> list[tuple[Part, Mesh]]:
    """Each of the `groups` that has anything left."""
    solids = []
    for members in groups(parts):
        try:
            solids.append((members[0], assembled(members, tolerance)))
        except InkformError:
            if len(members) == 1:
                raise
    return solids
