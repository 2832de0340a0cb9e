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
    end_rim,
    even_stations,
    fan_layout,
    quarter_stations,
    sharp_only,
    skin_layout,
    superellipse,
)
from recon3d.solids.spine import Spine, pulls_between
from recon3d.solids.uniform_splines import control_weights, greville, uniform_spline

_EASING_FROM, _EASING_TO = 0.6, 0.93  # the crowding at which easing begins, and that which is never passed
_FOLDED = 0.85  # the crowding from which the inside of a bend is a fold
_SPOKES = 48  # round the section, at which crowding is measured
_BORDER = 3  # cells round the table of crowding, which its cubic smoothing reads
_LEAST_STEPS = 12  # along a spine that is not straight
_ENDS = {"start": 0.0, "end": 1.0}  # each cap's name, and the skin's v there
_PROBE_LINES = 8  # round the skin, from whose bends the steps along it are chosen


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
        if count < (3 if self.closed else 2) or self.spine.shape != (count, 3) or self.sizes.shape != (count, 2):
            remedy = "give two or more points, or three for a loop, each with a half-width and a half-height"
            raise InkformError("a sweep's spine and sizes do not fit together", remedy)
        check_numbers(self.kind, self.frame, (self.squareness,), self.spine, self.sizes)

    @cached_property
    def faces(self) -> tuple[Patch, ...]:
        """The skin, whose u goes round from underneath and whose v goes along; then any start and end."""
        mirrored = space.is_mirroring(self.frame)
        caps = (Patch(name, partial(self._cap, v), bool(v) != mirrored) for name, v in _ENDS.items())
        return (Patch("skin", self._skin, not mirrored), *(() if self.closed else caps))

    @cached_property
    def fault(self) -> str | None:
        """Why it is no solid, or None."""
        has_length, has_thickness = np.ptp(self.spine, axis=0).any(), self.sizes.max(axis=0).min() > 0
        if not (has_length and has_thickness) or space.is_singular(self.frame):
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
        reach = np.ptp(space.apply(self.frame, self.spine), axis=0).max() + self.sizes.max() * self._scale
        return USUAL_TOLERANCE * float(reach)

    @property
    def is_eased(self) -> bool:
        """Whether a bend is so tight that the section gives way on its inside."""
        return bool(self._crowding.max() > _EASING_FROM)

    def stations(self, tolerance: float) -> tuple[FloatArray, FloatArray]:
        """The u and the v between which the skin is within so many millimetres of flat."""
        self.checked()
        return self._around(tolerance), self._along(tolerance)

    def tessellated(self, tolerance: float) -> Mesh:
        """A closed mesh within so many millimetres. Raises `InkformError` if the sweep has a fault."""
        around, along = self.stations(tolerance)
        layouts = [skin_layout(around, along)]
        if not self.closed:
            for v in _ENDS.values():
                border = self._section(around[:-1], np.full(len(around) - 1, v))
                layouts.append(fan_layout((border + 1) / 2, np.full(2, 0.5)))
        return sewn(self.faces, layouts)

    def creases(self, tolerance: float) -> dict[str, Rim]:
        """The rims of its two ends."""
        around = self.checked()._around(tolerance)
        skin, *caps = self.faces
        return sharp_only({cap.name: end_rim(skin, cap, around, _ENDS[cap.name]) for cap in caps})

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
        share = control_weights(count, along, closed=self.closed)[0, index]
        local = space.local_step(self.frame, step) / share
        spine, sizes = self.spine.copy(), self.sizes.copy()
        if stem == "spine":
            spine[index] += local if self.spine[:, 0].any() else local * [0, 1, 1]  # a flat spine stays flat
        else:
            column = ("width", "height").index(stem)
            outwards = self.path.axes(along)[column][0]
            sizes[index, column] = max(sizes[index, column] + local @ outwards, 0.0)
        return replace(self, spine=spine, sizes=sizes)

    def _with_dimension(self, label: str, value: float) -> "Sweep":
        if label == "Squareness":
            return replace(self, squareness=value)
        factor = value / self.dimensions[label].value
        return replace(self, sizes=self.sizes * ([factor, 1.0] if label == "Width" else [1.0, factor]))

    def _around(self, tolerance: float) -> FloatArray:
        """Return the u of `stations`. They are found for a quarter of the section, and mirrored twice."""
        quarter = quarter_stations(self._sizes(self.path.table) * self._scale, self.squareness, tolerance / 2)
        if self._crowding.max() > 2 * _FOLDED:  # the section has corners where its flattened side begins
            half_steps = np.arange(2 * len(quarter) - 1) / 2
            quarter = np.interp(half_steps, np.arange(len(quarter)), quarter)
        half = np.append(quarter, 0.5 - quarter[-2::-1])
        return np.append(half, 1 - half[-2::-1])

    def _along(self, tolerance: float) -> FloatArray:
        """Return the v of `stations`."""
        table = self.path.table
        lines = self.faces[0].at(np.arange(_PROBE_LINES)[:, None] / _PROBE_LINES, table)
        # The two sides of a fold lie close together, so there the chords follow every step of the table.
        near_fold = scipy.ndimage.maximum_filter1d(self._crowding.max(axis=0) > _FOLDED, 2 * _BORDER + 1)[1:]
        least_steps = 1 if len(self.spine) == 2 else _LEAST_STEPS
        return even_stations(table, lines, tolerance / 2, np.maximum(near_fold, np.diff(table) * least_steps))

    @cached_property
    def _scale(self) -> float:
        """The most millimetres that a unit of the frame has along any of its axes."""
        return float(space.axis_scales(self.frame).max())

    @cached_property
    def _path_and_sizes(self) -> "tuple[Spine, scipy.interpolate.BSpline]":
        """The `path`, and the spline of half-widths and half-heights that has the same parameter."""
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
        """(spokes, places) the crowding of the section before easing, at even turns and at the spine's `table`."""
        along = self.path.table
        half_axes = np.stack(self.path.axes(along), axis=-1) * self._sizes(along)[:, None]  # (places, 3, 2)
        pulls_in_section = pulls_between(self.path.at(along)) @ half_axes  # (places, other places, 2)
        spokes = superellipse(np.arange(_SPOKES) / _SPOKES, self.squareness)
        towards_each_place = pulls_in_section @ spokes.T  # (places, other places, spokes)
        return np.asarray(towards_each_place.max(axis=1).T)

    @cached_property
    def _smoothed_crowding(self) -> FloatArray:
        """`_crowding` with a border, for cubic smoothing. Each peak is widened, so that smoothing does not lower it."""
        table = self._crowding[:, :-1] if self.closed else self._crowding
        table = np.pad(table, ((0, 0), (_BORDER, _BORDER + 1)), mode="wrap" if self.closed else "edge")
        table = scipy.ndimage.maximum_filter1d(table, 3, axis=1)
        return np.pad(table, ((_BORDER, _BORDER + 1), (0, 0)), mode="wrap")

    @cached_property
    def _table_index(self) -> "scipy.interpolate.PchipInterpolator":
        """Gives the fractional index in the spine's `table` of a parameter."""
        return scipy.interpolate.PchipInterpolator(self.path.table, np.arange(len(self.path.table), dtype=float))

    def _section(self, u: FloatArray, v: FloatArray) -> FloatArray:
        """Points (n, 2) of the section as shares of its sizes, drawn in where they are crowded."""
        section = superellipse(u, self.squareness)
        if not self.is_eased:
            return section
        cells = np.array([u % 1 * _SPOKES, self._table_index(v)]) + _BORDER
        crowding = scipy.ndimage.map_coordinates(self._smoothed_crowding, cells, prefilter=False, mode="nearest")
        # Crowding beyond `_EASING_FROM` is squeezed smoothly into the room that is left below `_EASING_TO`.
        crowding, room = np.maximum(crowding, _EASING_FROM), _EASING_TO - _EASING_FROM
        eased = _EASING_FROM + room * np.tanh((crowding - _EASING_FROM) / room)
        return np.asarray(section * (eased / crowding)[:, None])

    def _placed(self, section: FloatArray, v: FloatArray) -> FloatArray:
        """Return in the model the points (n, 2) of sections, given as shares of their sizes, at parameters (n,)."""
        along, rows = np.unique(v, return_inverse=True)  # a grid repeats each v many times
        across, up = self.path.axes(along)
        offsets = section * self._sizes(along)[rows]
        points = self.path.at(along)[rows] + offsets[:, :1] * across[rows] + offsets[:, 1:] * up[rows]
        return space.apply(self.frame, points)

    def _skin(self, u: FloatArray, v: FloatArray) -> FloatArray:
        return self._placed(self._section(u, v), v)

    def _cap(self, level: float, u: FloatArray, v: FloatArray) -> FloatArray:
        return self._placed(2 * np.column_stack([u, v]) - 1, np.full(len(u), level))
