"""Signed distances from a mesh, through a tree of boxes round its triangles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.compiled import compiled

_LEAF = 2  # triangles in each of the smallest boxes
_TIE = 1e-9  # the share by which two squared distances may differ and still be to one point
_FACETS = np.cos(np.radians(12))  # a way out that is this near to the surface's normal differs only by its facets
_STACK = 128  # nodes that can wait to be searched, which is more than any tree is deep
_WEIGHTS, _POINT, _NORMAL = slice(0, 3), slice(3, 6), slice(6, 9)  # the columns of what `_search` finds


@dataclass(frozen=True, eq=False)
class Feet:
    """The nearest places on a surface to n points, which are the feet of their perpendiculars."""

    points: FloatArray
    heights: FloatArray
    """(n,) the distances, which are negative behind the surface."""
    directions: FloatArray
    """(n, 3) the directions in which the heights grow."""
    normals: FloatArray
    """(n, 3) of the true surface, which the mesh only approaches."""
    triangles: IntArray
    """(n,) the triangle that each lies on."""
    weights: FloatArray
    """(n, 3) the barycentric coordinates of each in its triangle."""

    @property
    def smooth_directions(self) -> FloatArray:
        """The `directions` without the mesh's facets: the normals, except beside a sharp edge."""
        return np.where(np.vecdot(self.directions, self.normals)[:, None] > _FACETS, self.normals, self.directions)


@dataclass(frozen=True, eq=False)
class DistanceField:
    """How far points are from some triangles, and on which side."""

    corners: FloatArray
    """(m, 3, 3)"""
    normals: FloatArray
    """(m, 3, 3) at the corners. They point to the side that counts as positive."""

    def feet(self, points: FloatArray) -> Feet:
        """Find the nearest places to points (n, 3). It is quickest if each point is near the one before."""
        order, corners, normals, boxes = self._tree
        found, rows = np.zeros(len(points), np.intp), np.zeros((len(points), 9))
        _search(np.ascontiguousarray(points, dtype=float), corners, normals, boxes, found, rows)
        weights, feet, outwards = rows[:, _WEIGHTS], rows[:, _POINT], unit(rows[:, _NORMAL])
        offsets = points - feet
        heights = np.copysign(norms(offsets), np.vecdot(offsets, outwards))
        touching = np.abs(heights)[:, None] < _TIE * np.ptp(boxes[1])  # node 1 is the root
        directions = np.where(touching, outwards, offsets / np.where(touching, 1.0, heights[:, None]))
        return Feet(feet, heights, directions, outwards, order[found], weights)

    @cached_property
    def _tree(self) -> tuple[IntArray, FloatArray, FloatArray, FloatArray]:
        """The triangles in the order of the leaves, with their corners and normals, and each node's box.

        A box is six numbers: the lowest x, y and z, and then the highest. Node 1 is the root, and node k has the
        children 2 k and 2 k + 1. Some triangles come twice, so that every leaf is full.
        """
        count = len(self.corners)
        leaves = 1 << max(int(np.ceil(np.log2(count / _LEAF))), 0)
        by_place = scipy.spatial.KDTree(self.corners.mean(axis=1), leafsize=_LEAF).indices
        order = by_place[np.arange(leaves * _LEAF) * count // (leaves * _LEAF)]
        corners, boxes = self.corners[order], np.zeros((2 * leaves, 6))
        in_leaves = corners.reshape(leaves, -1, 3)
        boxes[leaves:] = np.hstack([in_leaves.min(axis=1), in_leaves.max(axis=1)])
        while leaves > 1:
            left, right = boxes[leaves : 2 * leaves : 2], boxes[leaves + 1 : 2 * leaves : 2]
            boxes[leaves // 2 : leaves] = np.hstack([np.minimum(left, right)[:, :3], np.maximum(left, right)[:, 3:]])
            leaves //= 2
        return order, corners, self.normals[order], boxes


@compiled
def _nearest_weights(corners: FloatArray, index: int, x: float, y: float, z: float) -> tuple[float, float]:
    """The shares of a triangle's second and third corner in its nearest point to (x, y, z)."""
    # From the first corner a, u leads to the second, v to the third and p to the point; w leads from u to v.
    # Two of these letters together are their dot product. Scalars are used since arrays would be allocated.
    ax, ay, az = corners[index, 0, 0], corners[index, 0, 1], corners[index, 0, 2]
    ux, uy, uz = corners[index, 1, 0] - ax, corners[index, 1, 1] - ay, corners[index, 1, 2] - az
    vx, vy, vz = corners[index, 2, 0] - ax, corners[index, 2, 1] - ay, corners[index, 2, 2] - az
    uu, uv, vv = ux * ux + uy * uy + uz * uz, ux * vx + uy * vy + uz * vz, vx * vx + vy * vy + vz * vz
    up, vp = ux * (x - ax) + uy * (y - ay) + uz * (z - az), vx * (x - ax) + vy * (y - ay) + vz * (z - az)
    s, t, whole = vv * up - uv * vp, uu * vp - uv * up, uu * vv - uv * uv
    if s > 0 and t > 0 and s + t < whole:
        return s / whole, t / whole
    # It is on one of the three sides. Each cost is the squared distance, less that to the first corner.
    s, t = min(max(up / (uu + 1e-300), 0.0), 1.0), min(max(vp / (vv + 1e-300), 0.0), 1.0)
    ww, wp = abs(uu - 2 * uv + vv), vp - up - uv + uu
    w = min(max(wp / (ww + 1e-300), 0.0), 1.0)
    on_u, on_v, on_w = s * (s * uu - 2 * up), t * (t * vv - 2 * vp), uu - 2 * up + w * (w * ww - 2 * wp)
    if on_w < min(on_u, on_v):
        return 1 - w, w
    return (s, 0.0) if on_u < on_v else (0.0, t)


@compiled
def _search(
    points: FloatArray, corners: FloatArray, normals: FloatArray, boxes: FloatArray, found: IntArray, rows: FloatArray
) -> None:
    """Fill in each point's nearest triangle, and a row with the weights, the place and the normal there.

    Of triangles that share the nearest place, the one that faces the point most squarely tells its side.
    """
    leaves, stack = len(boxes) // 2, np.zeros(_STACK, np.intp)
    candidate = np.zeros(6)  # a point and its normal
    last = 0
    for row in range(len(points)):
        x, y, z = points[row, 0], points[row, 1], points[row, 2]
        # The leaf of the last answer is tried first, and rules out most of the tree.
        stack[0], stack[1], count = 1, leaves + last // _LEAF, 2
        least, squarest = np.inf, 0.0  # the best triangle's squared distance, and how squarely it faces the point
        while count:
            count -= 1
            node = stack[count]
            dx = max(boxes[node, 0] - x, x - boxes[node, 3], 0.0)
            dy = max(boxes[node, 1] - y, y - boxes[node, 4], 0.0)
            dz = max(boxes[node, 2] - z, z - boxes[node, 5], 0.0)
            if dx * dx + dy * dy + dz * dz > least * (1 + _TIE):
                continue
            if node < leaves:  # the child whose middle is nearer goes on top, to be searched first
                lean = 0.0
                for axis in range(3):
                    first = boxes[2 * node, axis] + boxes[2 * node, axis + 3] - 2 * points[row, axis]
                    second = boxes[2 * node + 1, axis] + boxes[2 * node + 1, axis + 3] - 2 * points[row, axis]
                    lean += first * first - second * second
                nearer = 1 if lean > 0 else 0
                stack[count], stack[count + 1] = 2 * node + 1 - nearer, 2 * node + nearer
                count += 2
                continue
            for index in range((node - leaves) * _LEAF, (node - leaves + 1) * _LEAF):
                s, t = _nearest_weights(corners, index, x, y, z)
                r, squared, facing = 1 - s - t, 0.0, 0.0
                for axis in range(3):
                    candidate[axis] = (
                        r * corners[index, 0, axis] + s * corners[index, 1, axis] + t * corners[index, 2, axis]
                    )
                    squared += (points[row, axis] - candidate[axis]) ** 2
                if squared > least * (1 + _TIE):
                    continue
                for axis in range(3):
                    normal = r * normals[index, 0, axis] + s * normals[index, 1, axis] + t * normals[index, 2, axis]
                    candidate[axis + 3] = normal
                    facing += (points[row, axis] - candidate[axis]) * normal
                if squared < least * (1 - _TIE) or abs(facing) > squarest:
                    least, squarest, last = squared, abs(facing), index
                    rows[row, 0], rows[row, 1], rows[row, 2] = r, s, t
                    for column in range(6):
                        rows[row, column + 3] = candidate[column]
        found[row] = last
