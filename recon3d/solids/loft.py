"""A smooth skin through cross-sections along a straight line: a mouse, an iron, a helmet, a grip."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from recon3d.solids import space
from recon3d.solids.form import USUAL_TOLERANCE, Dimension, FormProtocol
from recon3d.solids.mesh import Mesh, sewn
from recon3d.solids.patch import Patch, Rim
from recon3d.solids.skins import (
    SQUARENESSES,
    THINNEST,
    check_numbers,
    end_rim,
    even_stations,
    fan_layout,
    quarter_stations,
    sharp_only,
    skin_layout,
    superellipse,
)
from recon3d.solids.uniform_splines import control_weights, greville, uniform_spline

POSITION, WIDTH, BELT, HEIGHT, DEPTH = range(5)
"""The columns of `Loft.stations`."""
_NARROW = 0.03  # of the size: an end narrower than this is a tip or a knife edge, with no room for a rounding
_ENDS = {"start": 0, "end": 1}  # each cap's name, and the skin's v there
_PROBES_A_STATION = 24
_SQUARENESS_LABELS = ("Top squareness", "Underside squareness")
_SIZE_LABELS = ("Width", "Length", "Height")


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
        mirrored = space.is_mirroring(self.frame)
        top = Patch("top", partial(self._half, HEIGHT), mirrored)
        underside = Patch("underside", partial(self._half, DEPTH), not mirrored)
        caps = (Patch(name, partial(self._cap, end), bool(end) != mirrored) for name, end in self._capped.items())
        return (top, underside, *caps)

    @cached_property
    def fault(self) -> str | None:
        """Why it is no solid, or None."""
        sizes = np.ptp(self.stations[:, POSITION]), self.stations[:, WIDTH].max(), self.stations[:, HEIGHT:].max()
        if min(sizes) <= self._thinnest or space.is_singular(self.frame):
            return "the loft has no length, no width or no height"
        if np.diff(self.stations[:, POSITION]).min() < -self._thinnest:
            return "the loft's sections are out of order"
        return None

    @cached_property
    def usual_tolerance(self) -> float:
        """The millimetres by which `mesh` may stray."""
        return USUAL_TOLERANCE * self._local_size * self._scale

    @cached_property
    def control(self) -> FloatArray:
        """(n, 5) the stations as they are used.

        A size that is next to nothing becomes exactly zero at a pole and in a flat half. Anywhere else it is raised
        to the thinnest that a section may be, so that the skin does not touch itself.
        """
        control, thinnest = self.stations.astype(float), self._thinnest
        curved_halves = [column for column in (HEIGHT, DEPTH) if control[:, column].max() > thinnest]
        sizes = np.maximum(control[:, [WIDTH, *curved_halves]], thinnest)
        for end in (0, -1):
            if sizes[end].max() <= thinnest:
                sizes[end] = 0.0
        control[:, [HEIGHT, DEPTH]] = 0.0
        control[:, [WIDTH, *curved_halves]] = sizes

        # Only the first two and the last two may share a plane. Any others would let the skin fold onto itself.
        least_gaps = np.pad(np.full(len(control) - 3, thinnest), 1)
        gaps = np.maximum(np.diff(control[:, POSITION]), least_gaps)
        control[1:, POSITION] = control[0, POSITION] + gaps.cumsum()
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
        sizes = self._spline(self._probes)[:, [WIDTH, column]] * self._scale
        right = 0.5 + 2 * quarter_stations(sizes, self.squareness[column - HEIGHT], tolerance / 2)
        return np.append(1 - right[:0:-1], right)

    def tessellated(self, tolerance: float) -> Mesh:
        """A closed mesh within so many millimetres. Raises `InkformError` if the loft has a fault."""
        along = self.checked()._along(tolerance)
        upper, lower = self.across(HEIGHT, tolerance), self.across(DEPTH, tolerance)
        layouts = [skin_layout(upper, along), skin_layout(lower, along)]
        for end in self._capped.values():
            _, _, _, height, depth = self._end_station(end)
            over = self.half_section(HEIGHT, upper) * [1, height]
            back_under = self.half_section(DEPTH, lower[-2:0:-1]) * [1, depth]
            # The border spans -1 to 1 across and -depth to height upwards, where a cap's u and v span 0 to 1.
            border = (np.vstack([over, back_under]) + np.array([1, depth])) / [2, height + depth]
            layouts.append(fan_layout(border, np.full(2, 0.5)))
        return sewn(self.faces, layouts)

    def creases(self, tolerance: float) -> dict[str, Rim]:
        """The rims of its flat ends and, beside a flat half, the belt on each side."""
        along = self.checked()._along(tolerance)
        top, underside, *caps = self.faces
        belt_is_sharp = self.is_flat(HEIGHT) or self.is_flat(DEPTH)
        rims: dict[str, Rim] = {}
        for cap, end in zip(caps, self._capped.values(), strict=True):
            _, width, _, height, depth = self._end_station(end)
            roomy = bool(min(2 * width, height + depth) > _NARROW * self._local_size)
            upper = end_rim(top, cap, self.across(HEIGHT, tolerance), end, roundable=roomy)
            lower = end_rim(underside, cap, self.across(DEPTH, tolerance), end, roundable=roomy)
            if belt_is_sharp:
                rims |= {f"{cap.name}_top": upper, f"{cap.name}_underside": lower}
            else:  # one rim goes over the top and comes back underneath
                normals = np.concatenate([upper.normals, lower.normals[:, -2::-1]], axis=1)
                rims[cap.name] = Rim(np.vstack([upper.points, lower.points[-2::-1]]), normals, roomy)
        if belt_is_sharp:
            for name, u in (("belt_left", np.array(0.0)), ("belt_right", np.array(1.0))):
                rims[name] = Rim(top.at(u, along), np.array([top.normal(u, along), underside.normal(u, along)]))
        return sharp_only(rims)

    def mapped(self, matrix: FloatArray) -> "Loft":
        """The loft after an affine map."""
        return replace(self, frame=space.compose(matrix, self.frame))

    @cached_property
    def handles(self) -> dict[str, FloatArray]:
        """For each station, its belt on the right, its ridge and its keel. A pole has only a tip."""
        top, underside = self.faces[:2]
        handles = {}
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
        spans = np.ptp(self._local_bounds, axis=0) * space.axis_scales(self.frame)
        dimensions = {label: Dimension(span) for label, span in zip(_SIZE_LABELS, spans.tolist(), strict=True)}
        for label, squareness, column in zip(_SQUARENESS_LABELS, self.squareness, (HEIGHT, DEPTH), strict=True):
            if not self.is_flat(column):
                dimensions[label] = Dimension(squareness, "", SQUARENESSES)
        return dimensions

    def _dragged(self, handle: str, step: FloatArray) -> "Loft":
        stem, number = handle.split("_")
        index, count, stations = int(number), len(self.stations), self.control.copy()
        # A control value has only a share in the point of its handle, so it must go further than that does.
        shares = control_weights(count, greville(count)[index])
        in_plane = stations[:, POSITION] == stations[index, POSITION]  # these go together, so a round nose stays round
        x, y, z = space.local_step(self.frame, step) / [shares[index], shares[in_plane].sum(), shares[index]]
        if stem in ("ridge", "keel"):
            column, rise = (HEIGHT, z) if stem == "ridge" else (DEPTH, -z)
            stations[index, column] = max(stations[index, column] + rise, 2 * self._thinnest)
            return replace(self, stations=stations)
        stations[in_plane, POSITION] += y
        if not (self.is_flat(HEIGHT) or self.is_flat(DEPTH)):
            stations[index, BELT] += z
        if stem == "belt":
            stations[index, WIDTH] = max(stations[index, WIDTH] + x, 2 * self._thinnest)
        return replace(self, stations=stations)

    def _with_dimension(self, label: str, value: float) -> "Loft":
        if label in _SQUARENESS_LABELS:
            upper, lower = self.squareness
            return replace(self, squareness=(value, lower) if label == _SQUARENESS_LABELS[0] else (upper, value))
        axis = _SIZE_LABELS.index(label)
        low, high = self._local_bounds
        fixed = np.array([0.0, (low[1] + high[1]) / 2, low[2]])  # it stays centred, and keeps standing where it does
        stretch = space.stretch(axis, value / self.dimensions[label].value, fixed)
        return replace(self, frame=space.compose(self.frame, stretch))

    @cached_property
    def _local_size(self) -> float:
        position, width, _, height, depth = self.stations.T
        return float(max(np.ptp(position), 2 * width.max(), (height + depth).max()))

    @property
    def _thinnest(self) -> float:
        return THINNEST * self._local_size

    @cached_property
    def _scale(self) -> float:
        """The most millimetres that a unit of the frame has along any of its axes."""
        return float(space.axis_scales(self.frame).max())

    @cached_property
    def _capped(self) -> dict[str, int]:
        """Those of `_ENDS` that are flat faces rather than poles."""
        return {name: end for name, end in _ENDS.items() if self._end_station(end)[WIDTH]}

    def _end_station(self, end: int) -> FloatArray:
        return np.asarray(self.control[-1 if end else 0])

    @cached_property
    def _spline(self) -> "scipy.interpolate.BSpline":
        return uniform_spline(self.control)

    @property
    def _probes(self) -> FloatArray:
        return np.linspace(0.0, 1.0, _PROBES_A_STATION * len(self.stations) + 1)

    @property
    def _local_bounds(self) -> FloatArray:
        position, width, belt, height, depth = self._spline(self._probes).T
        low = -width.max(), position[0], (belt - depth).min()
        high = width.max(), position[-1], (belt + height).max()
        return np.array([low, high])

    def _along(self, tolerance: float) -> FloatArray:
        """Return the v between which the skin is within so many millimetres of straight."""
        ridge_to_belt = np.array([[0.5], [0.75], [1.0]])  # the left half mirrors the right
        lines = np.concatenate([face.at(ridge_to_belt, self._probes) for face in self.faces[:2]])
        two_a_station = 2 * len(self.stations) * np.diff(self._probes)
        return even_stations(self._probes, lines, tolerance / 2, two_a_station)

    def _half(self, column: int, u: FloatArray, v: FloatArray) -> FloatArray:
        """Return points (n, 3) of the top (`HEIGHT`) or the underside (`DEPTH`)."""
        station = self._spline(v)
        x, z = self.half_section(column, u).T
        local = [x * station[:, WIDTH], station[:, POSITION], station[:, BELT] + z * station[:, column]]
        return space.apply(self.frame, np.column_stack(local))

    def _cap(self, end: int, u: FloatArray, v: FloatArray) -> FloatArray:
        """Return points (n, 3) of the rectangle round a flat end."""
        position, width, belt, height, depth = self._end_station(end)
        local = [(2 * u - 1) * width, np.full(len(u), position), belt - depth + v * (height + depth)]
        return space.apply(self.frame, np.column_stack(local))
