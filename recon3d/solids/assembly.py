"""A list of parts as one solid, or as named ones."""

import atexit
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from core2d.errors import InkformError
from recon3d.solids.booleans import mesh_of, union
from recon3d.solids.finishing import blends, clearing
from recon3d.solids.mesh import Mesh
from recon3d.solids.part import Part

if TYPE_CHECKING:
    from manifold3d import Manifold


class _Batch(NamedTuple):
    """Solids that are all added, or all subtracted, in one boolean."""

    subtracts: bool
    solids: "list[Manifold]"


def assembled(parts: Sequence[Part], tolerance: float | None = None, among: Sequence[Part] | None = None) -> Mesh:
    """Combine parts into one mesh. Each adds to, or takes from, all that came before it; hollows are cleared last.

    If the parts are only some of a model's, `among` is all of those, since any of them may be hollow.
    """
    shown = [part for part in parts if not part.hidden]
    everything = shown if among is None else [part for part in among if not part.hidden]
    hollows = [part for part in everything if part.hollow]
    if len(shown) == 1 and not hollows:
        (only,) = shown  # a lone part needs no boolean
        if only.operation != "subtract" and tolerance is None:
            return only.mesh
        if not (only.roundings or only.paired) and tolerance:
            return only.form.tessellated(tolerance).smoothed(only.form.faces, only.key)
    solid = None
    for subtracts, solids in _batches(shown, tolerance):
        solid = _combined(solid, subtracts, tuple(solids))
    if hollows:
        solid = _combined(solid, True, tuple(clearing(part, everything, tolerance) for part in hollows))
    return mesh_of(union([]) if solid is None else solid)


def _batches(parts: Sequence[Part], tolerance: float | None) -> list[_Batch]:
    """Gather the parts' solids into as few booleans as their order allows.

    A boolean takes time for the whole solid, however little it changes. So a part that is clear of the cuts just
    before it is added first, and those cuts are then made together with the ones after it.
    """
    batches: list[_Batch] = []
    for index, part in enumerate(parts):
        solids = [part.solid(tolerance), *(each.solid for each in blends(parts, index, tolerance).values())]
        subtracts = part.operation == "subtract"
        if batches and batches[-1].subtracts == subtracts:
            batches[-1].solids.extend(solids)
        elif len(batches) > 1 and not subtracts and _are_apart(solids, batches[-1].solids):
            batches[-2].solids.extend(solids)
        else:
            batches.append(_Batch(subtracts, solids))
    return batches


def _are_apart(some: "list[Manifold]", others: "list[Manifold]") -> bool:
    """Whether there is a gap between the box of each of some solids and that of each of the others."""
    first, second = (np.array([each.bounding_box() for each in solids]) for solids in (some, others))
    gaps = np.maximum(first[:, None, :3] - second[:, 3:], second[:, :3] - first[:, None, 3:])
    return bool((gaps.max(axis=2) > 0).all())


# The cache goes by the identity of the solids, so an edit repeats only the batches from its own part's onwards.
@lru_cache(maxsize=12)
def _combined(solid: "Manifold | None", subtracts: bool, others: "tuple[Manifold, ...]") -> "Manifold":
    solid = union([]) if solid is None else solid
    solid = solid - union(list(others)) if subtracts else solid + union(list(others))
    solid.num_tri()  # manifold3d would put the work off, and then do it again for every later step
    return solid


atexit.register(_combined.cache_clear)


def groups(parts: Sequence[Part]) -> list[list[Part]]:
    """For each part that is a solid of its own: it, what is joined to it, and all that is subtracted later.

    A rounded seam makes one solid of the two on either side of it.
    """
    shown = [part for part in parts if not part.hidden]
    found: dict[int, set[int]] = {}  # each group's indices in `shown`, by the key of its first part, its owner
    owners: dict[int, int] = {}  # by the key of each part
    for index, part in enumerate(shown):
        owner = owners.get(part.seat.part if part.seat else -1, next(iter(found), None))
        if part.operation == "subtract":
            for members in found.values():
                members.add(index)
        else:
            owner = part.key if part.operation == "add" or owner is None else owner
            found.setdefault(owner, set()).add(index)
        if owner is not None:
            owners[part.key] = owner
        if part.seams and part.operation != "subtract":
            met = [key for key, each in blends(shown, index).items() if each.lines and key in owners]
            joined_owners = {owners[key] for key in (part.key, *met)}
            first, *others = (key for key in found if key in joined_owners)
            found[first] = found[first].union(*(found.pop(key) for key in others))
            owners = {key: first if each in others else each for key, each in owners.items()}
    return [[shown[index] for index in sorted(members)] for members in found.values()]


def named_solids(parts: Sequence[Part], tolerance: float | None = None) -> list[tuple[Part, Mesh]]:
    """Return the first part and the mesh of each of the `groups` that has anything left after its cuts."""
    solids = []
    for members in groups(parts):
        try:
            solids.append((members[0], assembled(members, tolerance, parts)))
        except InkformError:
            if len(members) == 1 and not any(part.hollow for part in parts):
                raise
    return solids
