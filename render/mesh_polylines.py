"""Polylines that lie on a mesh, with the surface on both sides of them. `render.lines` finds them.

Left and right are as seen from outside the solid, looking along the line.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, subdivision, unit
from recon3d.solids.mesh import Mesh

# Fractions of the mesh's size.
STEP = 0.008
"""Between the points at which ink is laid along a line."""
CHORD = 0.002
"""A direction is taken over this much either way, since booleans leave tiny steps that point anywhere."""


@dataclass(frozen=True, eq=False)
class Stations:
    """The geometry at n places on lines."""

    points: FloatArray
    """(n, 3) in millimetres."""
    tangents: FloatArray
    """(n, 3) unit vectors along the line."""
    normals: FloatArray
    """(n, 2, 3) of the surface to the left and to the right."""
    triangles: IntArray
    """(n, 2) the mesh's triangle on each of those sides."""


@dataclass(frozen=True, eq=False)
class Lines:
    """k polylines on a mesh, kept as one run of m steps. A place is a line's number and millimetres along it."""

    mesh: Mesh
    ends: FloatArray
    """(m, 2, 3) where each step starts and stops."""
    normals: FloatArray
    """(m, 2, 2, 3) at each of those ends, on the left and on the right."""
    triangles: IntArray
    """(m, 2) on the left and on the right."""
    firsts: BoolArray
    """(m,) whether each step begins a line."""

    @cached_property
    def size(self) -> float:
        """The longest side of the mesh, in millimetres."""
        return _longest_side(self.mesh)

    @property
    def count(self) -> int:
        """How many lines there are."""
        return len(self._bounds) - 1

    @cached_property
    def lengths(self) -> FloatArray:
        """(k,) the length of each line, in millimetres."""
        return np.diff(self._travelled[self._bounds])

    @cached_property
    def closed(self) -> BoolArray:
        """(k,) whether each line comes back to where it began."""
        starts, stops = self.ends[self._bounds[:-1], 0], self.ends[self._bounds[1:] - 1, 1]
        return norms(starts - stops) < CHORD * self.size

    @cached_property
    def parts(self) -> IntArray:
        """(k, 2) the keys of the parts to the left and to the right of each line. They differ along a seam."""
        return np.asarray(self.mesh.parts[self.triangles[self.firsts]])

    @property
    def faces(self) -> IntArray:
        """(k, 2) the numbers of the faces to the left and to the right, where each line begins."""
        return np.asarray(self.mesh.faces[self.triangles[self.firsts]])

    def are_edges_of(self, keys: Collection[int]) -> BoolArray:
        """Flag the lines between two faces that one of these parts has by its form, not by a rounding or a hollow."""
        left, right = self.parts.T
        return np.asarray((left == right) & np.isin(left, list(keys)) & (self.faces >= 0).all(axis=1))

    def spaced(self) -> tuple[IntArray, FloatArray]:
        """Return even places from end to end of every line, at most `STEP` apart: their lines, and how far along."""
        gaps = np.ceil(self.lengths / (STEP * self.size)).clip(min=1)
        # `subdivision` gives where each piece begins, so one piece more, beyond the end, gives the end too.
        lines, shares = subdivision(gaps + 1)
        extended_lengths = (gaps + 1) / gaps * self.lengths
        return lines, shares * extended_lengths[lines]

    def at(self, lines: IntArray, along: FloatArray) -> Stations:
        """Find the geometry at some places. A place beyond an end of its line is taken to be that end."""
        # The three rows are each place itself, and the places just behind and just ahead that give its tangent.
        offsets = CHORD * self.size * np.array([[0.0], [-1.0], [1.0]])
        steps, shares = self._locate(lines, along.clip(0, self.lengths[lines]) + offsets)
        starts, stops = self.ends[steps, 0], self.ends[steps, 1]
        points, behind, ahead = starts + shares[..., None] * (stops - starts)

        step, share = steps[0], shares[0]
        at_start, at_stop = self.normals[step].swapaxes(0, 1)
        normals = unit(at_start + share[:, None, None] * (at_stop - at_start))
        return Stations(points, unit(ahead - behind), normals, self.triangles[step])

    def on_line(self, line: int, along: FloatArray) -> Stations:
        """Find the geometry at some millimetres along one line."""
        return self.at(np.full(len(along), line), along)

    def only(self, wanted: BoolArray) -> "Lines":
        """Return the lines whose flag (k,) is set. They are numbered anew."""
        steps = np.repeat(wanted, np.diff(self._bounds))
        return Lines(self.mesh, self.ends[steps], self.normals[steps], self.triangles[steps], self.firsts[steps])

    def _locate(self, lines: IntArray, along: FloatArray) -> tuple[IntArray, FloatArray]:
        """Return the step that each place is on, and the share of that step which lies before the place."""
        first_steps, last_steps = self._bounds[lines], self._bounds[lines + 1] - 1
        travelled = self._travelled[first_steps] + along
        steps = (np.searchsorted(self._travelled, travelled) - 1).clip(first_steps, last_steps)
        before, after = self._travelled[steps], self._travelled[steps + 1]
        step_lengths = np.maximum(after - before, np.finfo(float).eps * self.size)
        return steps, ((travelled - before) / step_lengths).clip(0, 1)

    @cached_property
    def _bounds(self) -> IntArray:
        """(k + 1,) the first step of each line, and then the number of steps."""
        return np.append(np.flatnonzero(self.firsts), len(self.firsts))

    @cached_property
    def _travelled(self) -> FloatArray:
        """(m + 1,) the millimetres before each step, with all the lines laid end to end, and then the total."""
        return np.append(0.0, np.cumsum(norms(self.ends[:, 1] - self.ends[:, 0])))


@lru_cache(maxsize=3)
def _longest_side(mesh: Mesh) -> float:
    return float(np.ptp(mesh.vertices, axis=0).max())
