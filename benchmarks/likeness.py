"""How alike two solids are: the F-score of their surfaces, with place, size and quarter turns about z left free."""

from typing import NamedTuple

import numpy as np
import trimesh
from scipy.spatial import KDTree

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.blanks.blank import about_z

_NEAR = 0.025  # of the diagonal
_FACING = np.sqrt(0.5)
_MOST_STRETCH = 4 / 3
_POINTS, _PROBES, _ROUNDS, _NEIGHBOURS = 10_000, 1200, 8, 20


class _Cloud(NamedTuple):
    points: FloatArray
    normals: FloatArray

    @classmethod
    def of(cls, mesh: trimesh.Trimesh) -> "_Cloud":
        points, faces = trimesh.sample.sample_surface(mesh, _POINTS, seed=1)[:2]
        return cls((points - mesh.bounds.mean(axis=0)) / mesh.scale, mesh.face_normals[faces])

    def share_on(self, other: "_Cloud") -> float:
        """Find how much of this surface has some of the other close by, facing the same way."""
        gaps, rows = map(np.asarray, KDTree(other.points).query(self.points[:_PROBES], _NEIGHBOURS))
        agreeing = np.vecdot(other.normals[rows], self.normals[:_PROBES, None]) > _FACING
        return float((agreeing & (gaps < _NEAR)).any(axis=1).mean())


def f_score(found: trimesh.Trimesh, truth: trimesh.Trimesh, *, stretch: bool = False) -> float:
    """From 0 to 1. With `stretch`, one side may be off by a third against another, as in people's drawings."""
    own, target, best = _Cloud.of(found), _Cloud.of(truth), 0.0
    for angle in np.arange(4) * np.pi / 2:
        laid = _laid_onto(_Cloud(about_z(own.points, angle), about_z(own.normals, angle)), target, stretch=stretch)
        shares = laid.share_on(target), target.share_on(laid)
        best = max(best, 2 * shares[0] * shares[1] / max(sum(shares), 1e-12))
    return best


def _laid_onto(cloud: _Cloud, target: _Cloud, *, stretch: bool) -> _Cloud:
    """Scale and shift a cloud by iterated closest points, pairing them in both directions."""
    own, theirs, tree = cloud.points[:_PROBES], target.points[:_PROBES], KDTree(target.points)
    factors = _limited(np.ptp(target.points, axis=0) / np.ptp(cloud.points, axis=0)) if stretch else np.ones(3)
    shift = np.zeros(3)
    for _ in range(_ROUNDS):
        moved = factors * own + shift
        starts = np.concatenate([own, own[KDTree(moved).query(theirs)[1]]])
        ends = np.concatenate([target.points[tree.query(moved)[1]], theirs])
        spreads = starts.var(axis=0)
        shared = np.mean(starts * ends, axis=0) - starts.mean(axis=0) * ends.mean(axis=0)
        factors = _limited(shared / spreads) if stretch else np.full(3, shared.sum() / spreads.sum())
        shift = np.mean(ends - factors * starts, axis=0)
    return _Cloud(factors * cloud.points + shift, unit(cloud.normals / factors))


def _limited(factors: FloatArray) -> FloatArray:
    logarithms = np.log(np.maximum(factors, 1e-6))
    middle, half = (logarithms.min() + logarithms.max()) / 2, np.log(_MOST_STRETCH) / 2
    return np.asarray(np.exp(middle + np.clip(logarithms - middle, -half, half)))
