"""A smooth skin through cross-sections along a straight line: a mouse, an iron, a helmet, a grip."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms
from recon3d.solids import space
from recon3d.solids.form import USUAL_TOLERANCE, Dimension, FormProtocol
from recon3d.solids.mesh import Mesh, sewn
from recon3d.solids.patch import Patch, Rim
from recon3d.solids.skins import (
    SQUARENESSES,
    THINNEST,
    check_numbers,
    even_stations,
    fan_layout,
    greville,
    quarter_stations,
    sharp_only,
    skin_layout,
    superellipse,
    uniform_spline,
)

POSITION, WIDTH, BELT, HEIGHT, DEPTH = range(5)
"""The columns of `Loft.stations`."""
_NARROW = 0.03  # of the size: an end narrower than this is a tip or a knife edge, with no room for a rounding
_ENDS = {"start": 0, "end": 1}
_PROBES_A_STATION = 24
_SQUARENESS_LABELS = ("Top squareness", "Underside squareness")


@dataclass(frozen=True, eq=False)
class Loft(FormProtocol):
    """Each section lies in a plane of constant y in the frame, and is two half superellipses that meet at the belt."""

    kind: ClassVar[str] = "loft"
    frame: FloatArray
    stations: FloatArray
    """(n, 5) the control values of a uniform clamped cubic B-spline.

    They are the position along y, which never decreases; the half-width in x; the z of the belt, which is the widest
    level; the height above the belt; and the depth below it. If all depths are zero the underside is flat across and
    meets the top in a crease, and likewise the top if all heights are. An end whose sizes are zero is a pole.
    """
    squareness: tuple[float, float] = (2.0, 2.0)
    """The exponents of the upper and the lower half: 2 is an ellipse, and more is nearer to a rectangle."""

    def __post_init__(self) -> None:
        if len(self.stations) < 4 or self.stations.shape != (len(self.stations), 5) or len(self.squareness) != 2:
            raise InkformError("a loft's stations cannot be used", "give four or more, of five numbers each")
        check_numbers(self.kind, self.frame, self.squareness, self.stations)

    @cached_property
    def faces(self) -> tuple[Patch, ...]:
        """The top and the underside, whose u goes from left to right and whose v goes along; then any flat ends."""
        mirrored = bool(np.linalg.det(self.frame[:, :3]) < 0)
        caps = (Patch(name, partial(self._cap, end), bool(end) != mirrored) for name, end in self._capped.items())
        top, underside = (partial(self._half, column) for column in (HEIGHT, DEPTH))
        return (Patch("top", top, mirrored), Patch("underside", underside, not mirrored), *caps)

    @cached_property
    def fault(self) -> str | None:
        """Why it is no solid, or None."""
        sizes = np.ptp(self.stations[:, POSITION]), self.stations[:, WIDTH].max(), self.stations[:, HEIGHT:].max()
        if min(sizes) <= self._thinnest or not np.linalg.det(self.frame[:, :3]):
            return "the loft has no length, no width or no height"
        if np.diff(self.stations[:, POSITION]).min() < -self._thinnest:
            return "the loft's sections are out of order"
        return None

    @cached_property
    def usual_tolerance(self) -> float:
        """The millimetres by which `mesh` may stray."""
        return USUAL_TOLERANCE * self._reach * self._growth

    @cached_property
    def control(self) -> FloatArray:
        """The stations as they are used: a size next to nothing is zero at a pole or a flat half, and else thin."""
        control, thinnest = self.stations.astype(float), self._thinnest
        sized = [WIDTH, *(column for column in (HEIGHT, DEPTH) if control[:, column].max() > thinnest)]
        sizes = np.maximum(control[:, sized], thinnest)
        for end in (0, -1):
            sizes[end] *= sizes[end].max() > thinnest
        control[:, HEIGHT:] = 0.0
        control[:, sized] = sizes
        # Only the first two and the last two may share a plane. Any others would let the skin fold onto itself.
        least = np.pad(np.full(len(control) - 3, thinnest), 1)
        control[1:, POSITION] = control[0, POSITION] + np.maximum(np.diff(control[:, POSITION]), least).cumsum()
        return control

    def is_flat(self, column: int) -> bool:
        """Whether the top (`HEIGHT`) or the underside (`DEPTH`) is flat across."""
        return not self.control[:, column].any()

    def half_section(self, column: int, u: FloatArray) -> FloatArray:
        """Points (n, 2) of the top or the underside, as shares of the half-width and of the height or depth."""
        if self.is_flat(column):
            return np.column_stack([2 * u - 1, np.zeros(len(u))])
        section = superellipse((u - 0.5) / 2, self.squareness[column - HEIGHT])
        return np.asarray(section * ([1, -1] if column == HEIGHT else [1, 1]))

    def across(self, column: int, tolerance: float) -> FloatArray:
        """The u between which the top or the underside is within so many millimetres of straight."""
        if self.is_flat(column):
            return np.array([0.0, 0.5, 1.0])
        sizes = self._spline(self._probes)[:, [WIDTH, column]] * self._growth
        right = 0.5 + 2 * quarter_stations(sizes, self.squareness[column - HEIGHT], tolerance / 2)
        return np.append(1 - right[:0:-1], right)

    def tessellated(self, tolerance: float) -> Mesh:
        """A closed mesh within so many millimetres. Raises `InkformError` if the loft has a fault."""
        along = self.checked()._along(tolerance)
        upper, lower = self.across(HEIGHT, tolerance), self.across(DEPTH, tolerance)
        layouts = [skin_layout(upper, along), skin_layout(lower, along)]
        for end in self._capped.values():
            _, _, _, height, depth = self.control[-end]
            border = np.vstack(
                [self.half_section(HEIGHT, upper) * [1, height], self.half_section(DEPTH, lower[-2:0:-1]) * [1, depth]]
            )
            layouts.append(fan_layout((border + np.array([1, depth])) / [2, height + depth], np.full(2, 0.5)))
        return sewn(self.faces, layouts)

    def creases(self, tolerance: float) -> dict[str, Rim]:
        """The rims of its flat ends and, beside a flat half, the belt on each side."""
        along, (top, underside, *caps), rims = self.checked()._along(tolerance), self.faces, dict[str, Rim]()
        creased = self.is_flat(HEIGHT) or self.is_flat(DEPTH)
        for cap, end in zip(caps, self._capped.values(), strict=True):
            halves, level = [], np.array(float(end))
            _, width, _, height, depth = self.control[-end]
            roomy = bool(min(2 * width, height + depth) > _NARROW * self._reach)
            for face, column in ((top, HEIGHT), (underside, DEPTH)):
                u = self.across(column, tolerance)
                flat = np.broadcast_to(cap.normal(np.array(0.5), np.array(0.5)), (len(u), 3))
                halves.append(Rim(face.at(u, level), np.array([face.normal(u, level), flat]), roomy))
            upper, lower = halves
            if creased:
                rims |= {f"{cap.name}_top": upper, f"{cap.name}_underside": lower}
            else:
                normals = np.concatenate([upper.normals, lower.normals[:, -2::-1]], axis=1)
                rims[cap.name] = Rim(np.vstack([upper.points, lower.points[-2::-1]]), normals, roomy)
        for name, u in (("belt_left", np.array(0.0)), ("belt_right", np.array(1.0))) if creased else ():
            rims[name] = Rim(top.at(u, along), np.array([top.normal(u, along), underside.normal(u, along)]))
        return sharp_only(rims)

    def mapped(self, matrix: FloatArray) -> "Loft":
        """The loft after an affine map."""
        return replace(self, frame=space.compose(matrix, self.frame))

    @cached_property
    def handles(self) -> dict[str, FloatArray]:
        """For each station, its belt on the right, its ridge and its keel. A pole has only a tip."""
        (top, underside, *_), handles = self.faces, {}
        for index, v in enumerate(greville(len(self.stations))):
            if not self.control[index, WIDTH]:
                handles[f"tip_{index}"] = top.at(np.array(0.5), v)
                continue
            handles[f"belt_{index}"] = top.at(np.array(1.0), v)
            for stem, face, column in (("ridge", top, HEIGHT), ("keel", underside, DEPTH)):
                if not self.is_flat(column):
                    handles[f"{stem}_{index}"] = face.at(np.array(0.5), v)
        return handles

    @property
    def dimensions(self) -> dict[str, Dimension]:
        """Its width, length and height along its frame's axes, and the squareness of each half that is not flat."""
        spans = np.ptp(self._local_bounds, axis=0) * norms(self.frame[:, :3].T)
        dimensions = dict(zip(("Width", "Length", "Height"), map(Dimension, spans.tolist()), strict=True))
        for label, squareness, column in zip(_SQUARENESS_LABELS, self.squareness, (HEIGHT, DEPTH), strict=True):
            if not self.is_flat(column):
                dimensions[label] = Dimension(squareness, "", SQUARENESSES)
        return dimensions

    def _dragged(self, handle: str, step: FloatArray) -> "Loft":
        stem, number = handle.split("_")
        index, count, stations = int(number), len(self.stations), self.control.copy()
        # A control value has only a share in the point of its handle, so it must go further than that does.
        shares = uniform_spline(np.eye(count))(greville(count)[index])
        in_plane = stations[:, POSITION] == stations[index, POSITION]  # these go together, so a round nose stays round
        x, y, z = np.linalg.solve(self.frame[:, :3], step) / [shares[index], shares[in_plane].sum(), shares[index]]
        if stem in ("ridge", "keel"):
            column, rise = (HEIGHT, z) if stem == "ridge" else (DEPTH, -z)
            stations[index, column] = max(stations[index, column] + rise, 2 * self._thinnest)
            return replace(self, stations=stations)
        stations[in_plane, POSITION] += y
        stations[index, BELT] += 0.0 if self.is_flat(HEIGHT) or self.is_flat(DEPTH) else z
        if stem == "belt":
            stations[index, WIDTH] = max(stations[index, WIDTH] + x, 2 * self._thinnest)
        return replace(self, stations=stations)

    def _with_dimension(self, label: str, value: float) -> "Loft":
        if label in _SQUARENESS_LABELS:
            upper, lower = self.squareness
            return replace(self, squareness=(value, lower) if label == _SQUARENESS_LABELS[0] else (upper, value))
        axis, (low, high) = ("Width", "Length", "Height").index(label), self._local_bounds
        fixed = np.array([0.0, (low[1] + high[1]) / 2, low[2]])  # it stays centred, and keeps standing where it does
        stretch = space.stretch(axis, value / self.dimensions[label].value, fixed)
        return replace(self, frame=space.compose(self.frame, stretch))

    @cached_property
    def _reach(self) -> float:
        position, width, _, height, depth = self.stations.T
        return float(max(np.ptp(position), 2 * width.max(), (height + depth).max()))

    @property
    def _thinnest(self) -> float:
        return THINNEST * self._reach

    @cached_property
    def _growth(self) -> float:
        return float(norms(self.frame[:, :3].T).max())

    @cached_property
    def _capped(self) -> dict[str, int]:
        return {name: end for name, end in _ENDS.items() if self.control[-end, WIDTH]}

    @cached_property
    def _spline(self) -> "scipy.interpolate.BSpline":
        return uniform_spline(self.control)

    @property
    def _probes(self) -> FloatArray:
        return np.linspace(0.0, 1.0, _PROBES_A_STATION * len(self.stations) + 1)

    @property
    def _local_bounds(self) -> FloatArray:
        position, width, belt, height, depth = self._spline(self._probes).T
        low, high = (
            (-width.max(), position[0], (belt - depth).min()),
            (width.max(), position[-1], (belt + height).max()),
        )
        return np.array([low, high])

    def _along(self, tolerance: float) -> FloatArray:
        lines = [face.at(np.array([[0.5], [0.75], [1.0]]), self._probes) for face in self.faces[:2]]
        return even_stations(
            self._probes, np.concatenate(lines), tolerance / 2, 2 * len(self.stations) * np.diff(self._probes)
        )

    def _half(self, column: int, u: FloatArray, v: FloatArray) -> FloatArray:
        station, (x, z) = self._spline(v), self.half_section(column, u).T
        local = [x * station[:, WIDTH], station[:, POSITION], station[:, BELT] + z * station[:, column]]
        return space.apply(self.frame, np.column_stack(local))

    def _cap(self, end: int, u: FloatArray, v: FloatArray) -> FloatArray:
        position, width, belt, height, depth = self.control[-end]
        local = [(2 * u - 1) * width, np.full(len(u), position), belt - depth + v * (height + depth)]
        return space.apply(self.frame, np.column_stack(local))
