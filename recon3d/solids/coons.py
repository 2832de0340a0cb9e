"""A face as the bilinearly blended Coons patch of its four edges (Mitani 2000, eq. 3.22-3.24)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.solids.edge import GREVILLE, Edge, basis, slopes


@dataclass(frozen=True, eq=False)
class Face:
    """`edges` are those at v = 0, v = 1, u = 0 and u = 1, each running the way u or v grows."""

    name: str
    edges: tuple[Edge, Edge, Edge, Edge]
    flipped: bool
    """Whether du x dv points into the solid."""
    swell: FloatArray | None = None
    """(CONTROL_POINTS, CONTROL_POINTS, 3) added to the patch's control net; zero round its border."""

    def at(self, u: FloatArray, v: FloatArray) -> FloatArray:
        """Points (..., 3) at face coordinates from 0 to 1, which broadcast."""
        low, high, first, last = self.edges
        s, t = u[..., None], v[..., None]
        start = low.control[0] * (1 - t) + high.control[0] * t
        end = low.control[-1] * (1 - t) + high.control[-1] * t
        across, along = basis(u), basis(v)
        # The surface ruled between two opposite edges, plus by how much the other two edges depart from it.
        ruled = across @ low.control * (1 - t) + across @ high.control * t
        patch = ruled + (along @ first.control - start) * (1 - s) + (along @ last.control - end) * s
        if self.swell is not None:
            patch = patch + (np.tensordot(across, self.swell, 1) * along[..., None]).sum(axis=-2)
        return np.asarray(patch)

    def normal(self, u: FloatArray, v: FloatArray) -> FloatArray:
        """Outward unit normals (..., 3)."""
        du, dv = self._weighted(slopes(u), basis(v)), self._weighted(basis(u), slopes(v))
        return unit(np.cross(dv, du) if self.flipped else np.cross(du, dv))

    def _weighted(self, across: FloatArray, along: FloatArray) -> FloatArray:
        """Return the sum (..., 3) of the control net, with weights (..., CONTROL_POINTS) along u and along v."""
        return np.asarray((along[..., None, :] @ np.tensordot(across, self._net, 1))[..., 0, :])

    @cached_property
    def _net(self) -> FloatArray:
        """The patch's control net, taken from its first corner so that a flat face has exact normals."""
        origin = self.edges[0].control[0]
        low, high, first, last = (edge.control - origin for edge in self.edges)
        s, t = GREVILLE[:, None, None], GREVILLE[:, None]
        ruled = low[:, None] * (1 - t) + high[:, None] * t
        net = ruled + (first - ruled[0]) * (1 - s) + (last - ruled[-1]) * s
        return np.asarray(net if self.swell is None else net + self.swell)
