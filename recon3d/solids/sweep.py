"""A section of changing size, carried along a spine: a handle, a spout, an arm, a frame of tube.

The skin cannot cross itself as long as each of its points is nearer to its own place on the spine than to any
other. A point's *crowding* is 1 where it would be as near to another place, which for close places is its distance
towards the inside of a bend over the bend's radius. Points that are crowded are drawn in towards the spine.
"""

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
from recon3d.solids.spine import Spine, pulls_between

_EASING_FROM, _EASING_TO = 0.6, 0.93  # the crowding at which easing begins, and that which is never passed
_FOLDED = 0.85  # the crowding from which the inside of a bend is a fold
_SPOKES = 48  # round the section, at which crowding is measured
_BORDER = 3  # cells round the table of crowding, which its cubic smoothing reads
_LEAST_STEPS = 12  # along a spine that is not straight
_ENDS = {"start": 0.0, "end": 1.0}


@dataclass(frozen=True, eq=False)
class Sweep(FormProtocol):
    """`spine` and `sizes` are the control values of one uniform B-spline: clamped, or periodic if it is `closed`."""

    kind: ClassVar[str] = "sweep"
    frame: FloatArray
    spine: FloatArray
    """(n, 3) in the frame."""
    sizes: FloatArray
    """(n, 2) the section's half-width across, which sets out along the frame's x, and its half-height."""
    squareness: float = 2.0
    """The exponent of the section, a superellipse: 2 is an ellipse, and more is nearer to a rectangle."""
    closed: bool = False

    def __post_init__(self) -> None:
        count = len(self.spine)
        if count < 2 + self.closed or self.spine.shape != (count, 3) or self.sizes.shape != (count, 2):
            remedy = "give two or more points, or three for a loop, each with a half-width and a half-height"
            raise InkformError("a sweep's spine and sizes do not fit together", remedy)
        check_numbers(self.kind, self.frame, (self.squareness,), self.spine, self.sizes)

    @cached_property
    def faces(self) -> tuple[Patch, ...]:
        """The skin, whose u goes round from underneath and whose v goes along; then any start and end."""
        mirrored = bool(np.linalg.det(self.frame[:, :3]) < 0)
        caps = (Patch(name, partial(self._cap, v), bool(v) != mirrored) for name, v in _ENDS.items())
        return (Patch("skin", self._skin, not mirrored), *(() if self.closed else caps))

    @cached_property
    def fault(self) -> str | None:
        """Why it is no solid, or None."""
        if not (
            np.ptp(self.spine, axis=0).any() and self.sizes.max(axis=0).min() > 0 and np.linalg.det(self.frame[:, :3])
        ):
            return "the sweep has no length or no thickness"
        if not self.path.is_smooth:
            return "the sweep's spine doubles back on itself"
        return "the sweep runs through itself" if self.path.crosses_itself else None

    @property
    def path(self) -> Spine:
        """The spine as a curve in the frame, with any corner blunted."""
        return self._path_and_sizes[0]

    @cached_property
    def usual_tolerance(self) -> float:
        """The millimetres by which `mesh` may stray."""
        reach = np.ptp(space.apply(self.frame, self.spine), axis=0).max() + self.sizes.max() * self._growth
        return USUAL_TOLERANCE * float(reach)

    @property
    def is_eased(self) -> bool:
        """Whether a bend is so tight that the section gives way on its inside."""
        return bool(self._crowding.max() > _EASING_FROM)

    def stations(self, tolerance: float) -> tuple[FloatArray, FloatArray]:
        """The u and the v between which the skin is within so many millimetres of flat."""
        self.checked()
        quarter = quarter_stations(self._sizes(self.path.table) * self._growth, self.squareness, tolerance / 2)
        if self._crowding.max() > 2 * _FOLDED:  # the section has corners where its flattened side begins
            quarter = np.interp(np.arange(2 * len(quarter) - 1) / 2, np.arange(len(quarter)), quarter)
        half = np.append(quarter, 0.5 - quarter[-2::-1])
        lines = self.faces[0].at(np.arange(8)[:, None] / 8, self.path.table)
        # The two sides of a fold lie close together, so there the chords follow every step of the table.
        folded = scipy.ndimage.maximum_filter1d(self._crowding.max(axis=0) > _FOLDED, 2 * _BORDER + 1)[1:]
        least = np.maximum(folded, np.diff(self.path.table) * (1 if len(self.spine) == 2 else _LEAST_STEPS))
        along = even_stations(self.path.table, lines, tolerance / 2, least)
        return np.append(half, 1 - half[-2::-1]), along

    def tessellated(self, tolerance: float) -> Mesh:
        """A closed mesh within so many millimetres. Raises `InkformError` if the sweep has a fault."""
        around, along = self.stations(tolerance)
        layouts = [skin_layout(around, along)]
        for v in () if self.closed else _ENDS.values():
            border = self._section(around[:-1], np.full(len(around) - 1, v))
            layouts.append(fan_layout((border + 1) / 2, np.full(2, 0.5)))
        return sewn(self.faces, layouts)

    def creases(self, tolerance: float) -> dict[str, Rim]:
        """The rims of its two ends."""
        (around, _), (skin, *caps), rims = self.stations(tolerance), self.faces, {}
        for cap, v in zip(caps, np.array([0.0, 1.0]), strict=False):
            flat = np.broadcast_to(cap.normal(np.array(0.5), np.array(0.5)), (len(around), 3))
            rims[cap.name] = Rim(skin.at(around, v), np.array([skin.normal(around, v), flat]))
        return sharp_only(rims)

    def mapped(self, matrix: FloatArray) -> "Sweep":
        """The sweep after an affine map."""
        return replace(self, frame=space.compose(matrix, self.frame))

    @cached_property
    def handles(self) -> dict[str, FloatArray]:
        """For each control point, one on the spine that moves it, and two on the skin for its width and height."""
        along = greville(len(self.spine), closed=self.closed)
        rows = {
            "spine": space.apply(self.frame, self.path.at(along)),
            "width": self.faces[0].at(np.array(0.25), along),
            "height": self.faces[0].at(np.array(0.5), along),
        }
        return {f"{stem}_{index}": point for stem, points in rows.items() for index, point in enumerate(points)}

    @property
    def dimensions(self) -> dict[str, Dimension]:
        """The width and the height of its largest section, and its squareness."""
        along = self.path.table
        spans = (
            2 * self._sizes(along)[:, index] * norms(axis @ self.frame[:, :3].T)
            for index, axis in enumerate(self.path.axes(along))
        )
        width, height = (Dimension(float(each.max())) for each in spans)
        return {"Width": width, "Height": height, "Squareness": Dimension(self.squareness, "", SQUARENESSES)}

    def _dragged(self, handle: str, step: FloatArray) -> "Sweep":
        stem, number = handle.split("_")
        index, count = int(number), len(self.spine)
        along = greville(count, closed=self.closed)[[index]]
        # A control value has only a share in the point of its handle, so it must go further than that does.
        local = (
            np.linalg.solve(self.frame[:, :3], step)
            / uniform_spline(np.eye(count), closed=self.closed)(along)[0, index]
        )
        spine, sizes = self.spine.copy(), self.sizes.copy()
        if stem == "spine":
            spine[index] += local if self.spine[:, 0].any() else local * [0, 1, 1]  # a flat spine stays flat
        else:
            column = ("width", "height").index(stem)
            sizes[index, column] = max(sizes[index, column] + local @ self.path.axes(along)[column][0], 0.0)
        return replace(self, spine=spine, sizes=sizes)

    def _with_dimension(self, label: str, value: float) -> "Sweep":
        if label == "Squareness":
            return replace(self, squareness=value)
        factor = value / self.dimensions[label].value
        return replace(self, sizes=self.sizes * ([factor, 1.0] if label == "Width" else [1.0, factor]))

    @cached_property
    def _growth(self) -> float:
        return float(norms(self.frame[:, :3].T).max())

    @cached_property
    def _path_and_sizes(self) -> "tuple[Spine, scipy.interpolate.BSpline]":
        least = min(THINNEST * np.ptp(self.spine, axis=0).max(), 0.1 * self.sizes.max(axis=0).min())
        control = np.maximum(self.sizes, least)
        path = Spine(self.spine, self.closed, float(control.max(axis=1).mean()))
        sizes = uniform_spline(control, closed=self.closed)
        if path.is_smooth:
            return path, sizes
        path, along = path.blunted()
        return path, uniform_spline(np.asarray(sizes(along)), closed=self.closed)

    def _sizes(self, along: FloatArray) -> FloatArray:
        return np.asarray(self._path_and_sizes[1](along))

    @cached_property
    def _crowding(self) -> FloatArray:
        """(spokes, places) for the section before easing, at even turns and at the parameters of the spine's table."""
        along = self.path.table
        places, sizes, (across, up) = self.path.at(along), self._sizes(along), self.path.axes(along)
        in_section = pulls_between(places) @ (np.stack([across, up], axis=-1) * sizes[:, None])
        spokes = superellipse(np.arange(_SPOKES) / _SPOKES, self.squareness)
        return np.asarray((in_section @ spokes.T).max(axis=1).T)

    @cached_property
    def _smoothed_crowding(self) -> FloatArray:
        """With a border. Each peak is widened first, so that smoothing does not lower it."""
        table = self._crowding[:, :-1] if self.closed else self._crowding
        table = np.pad(table, ((0, 0), (_BORDER, _BORDER + 1)), mode="wrap" if self.closed else "edge")
        table = scipy.ndimage.maximum_filter1d(table, 3, axis=1)
        return np.pad(table, ((_BORDER, _BORDER + 1), (0, 0)), mode="wrap")

    @cached_property
    def _table_index(self) -> "scipy.interpolate.PchipInterpolator":
        return scipy.interpolate.PchipInterpolator(self.path.table, np.arange(len(self.path.table), dtype=float))

    def _section(self, u: FloatArray, v: FloatArray) -> FloatArray:
        """Points (n, 2) of the section as shares of its sizes, drawn in where they are crowded."""
        section = superellipse(u, self.squareness)
        if not self.is_eased:
            return section
        cells = np.array([u % 1 * _SPOKES, self._table_index(v)]) + _BORDER
        crowding = scipy.ndimage.map_coordinates(self._smoothed_crowding, cells, prefilter=False, mode="nearest")
        crowding, room = np.maximum(crowding, _EASING_FROM), _EASING_TO - _EASING_FROM
        eased = _EASING_FROM + room * np.tanh((crowding - _EASING_FROM) / room)
        return np.asarray(section * (eased / crowding)[:, None])

    def _placed(self, section: FloatArray, v: FloatArray) -> FloatArray:
        along, rows = np.unique(v, return_inverse=True)
        (across, up), offsets = self.path.axes(along), section * self._sizes(along)[rows]
        points = self.path.at(along)[rows] + offsets[:, :1] * across[rows] + offsets[:, 1:] * up[rows]
        return space.apply(self.frame, points)

    def _skin(self, u: FloatArray, v: FloatArray) -> FloatArray:
        return self._placed(self._section(u, v), v)

    def _cap(self, level: float, u: FloatArray, v: FloatArray) -> FloatArray:
        return self._placed(2 * np.column_stack([u, v]) - 1, np.full(len(u), level))
