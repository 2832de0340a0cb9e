"""What lies under the pointer."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.polyline import geometry, norms


def nodes_at(draft: Draft, path: FloatArray, reach: float) -> list[int]:
    """Those within `reach` of a path (n, 2), nearest first."""
    gaps = {key: geometry(draft.nodes[key].path).distance(geometry(path)) for key in draft.near(path, reach)}
    return sorted((key for key in gaps if gaps[key] <= reach), key=gaps.__getitem__)


def key_at(draft: Draft, point: FloatArray, reach: float) -> int | None:
    """The nearest joint or, failing that, node."""
    nodes = nodes_at(draft, point[None], reach)
    gaps = {key: float(norms(draft.joints[key].point - point)) for key in draft.joints_of(nodes)}
    return min((key for key in gaps if gaps[key] <= reach), key=gaps.__getitem__, default=next(iter(nodes), None))


def whole_objects(draft: Draft, keys: list[int]) -> list[int]:
    """Some nodes and all that are joined to them."""
    return [key for group in draft.objects if not set(keys).isdisjoint(group) for key in group]


def bounds(draft: Draft, keys: list[int]) -> FloatArray:
    """(2, 2) around some nodes."""
    points = np.concatenate([draft.nodes[key].path for key in keys])
    return np.array([points.min(axis=0), points.max(axis=0)])
