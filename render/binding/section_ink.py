"""Section lines: strokes that show a form by running round it in a plane square to one of the axes.

Designers draw them right through the form. Cast from the eye, the far half of such a stroke would deface the near
side, and its ends would smear where the surface turns away. So each is laid in its plane, and one that is drawn
wherever it can be seen is carried on round the back.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import arc_lengths, cross, fractions, runs, unit
from recon3d.camera.camera import Camera
from recon3d.solids.casting import Hits
from recon3d.solids.model import Model
from render.binding.ink_samples import FAINT, Ink
from render.binding.nearest_points import REACH, Skin, hits_in
from render.lines import slices
from render.occlusion import is_hidden

# Lengths are fractions of the drawing's or the model's size.
_SHORTEST = 0.06  # a shorter stroke is no section
_FIT = 0.007  # the mean distance from the surface at which a stroke still lies on it
_SAME = 0.025  # ink this near a section is part of it
_MOST_WAVER = 0.004  # by which a section strays from its plane
# Shares of a stroke or of a section.
_CURVED = 0.04  # a stroke that bows less lies in any number of planes
_MOSTLY = 0.55
_THROUGH = 0.3  # so much of a firm stroke must be on the near side for the rest to be on the far one
# Sines and cosines.
_EDGE_ON = 0.12  # a plane that is seen at a smaller angle cannot place a stroke
_ALONG_SURFACE = 0.85  # a plane that is more nearly parallel to the surface cuts no line from it
_TURNING_AWAY, _FACING = 0.25, 0.6  # between these, where the plane is gives way to where the eye's ray lands
# The search for a stroke's plane.
_PROBES = 12  # points of the stroke
_LEVELS_FOR_RANGE, _COARSE_LEVELS = 192, 48
_FINE_LEVELS = np.linspace(-0.75, 0.75, 7)  # about the best coarse level, in steps between those
# Points of a stroke, or stations of a section.
_WAVER_BLUR, _TRUST_BLUR = 6.0, 4.0
_RUN_ON = 2  # by which a section is carried on over the drawn ink at either end


class Plane(NamedTuple):
    """Where the coordinate along one axis has one value, in millimetres."""

    axis: int
    level: float


@dataclass(frozen=True, eq=False)
class Section:
    """A stroke that lies in a plane, on a part."""

    stroke: int
    part: int
    plane: Plane
    waver: FloatArray
    """Millimetres by which its points stray from the plane."""


def lay_sections(
    hits: Hits, paper: FloatArray, ink: Ink, free: BoolArray, skin: Skin, camera: Camera, see_through: BoolArray
) -> list[Section]:
    """Find the sections among the `free` points of the ink, and change their `hits`, in place, to lie in their planes.

    `paper` (n, 2) is where the model has the ink, and `see_through` flags the strokes that may be on the far side.
    """
    sections = []
    for stroke in np.unique(ink.strokes[free]).tolist():
        rows = ink.rows(stroke)
        rows = rows[free[rows]]
        is_long = len(rows) * ink.step >= _SHORTEST * ink.size
        if not (is_long and hits.hit[rows].mean() >= _MOSTLY and _is_bowed(paper[rows])):
            continue
        probes = rows[np.rint(fractions(_PROBES) * (len(rows) - 1)).astype(np.intp)]
        plane = _best_plane(paper[probes], skin, camera)
        if plane is None:
            continue
        on_near_side = hits.hit[rows] & (np.abs(hits.points[rows, plane.axis] - plane.level) < _SAME * skin.size)
        if on_near_side.mean() >= _THROUGH or see_through[stroke] or ink.firmness[stroke] < FAINT:
            waver = _lay_in_plane(hits, rows, paper[rows], on_near_side, plane, skin, camera)
            sections.append(Section(stroke, int(np.bincount(hits.parts[rows]).argmax()), plane, waver))
    return sections


def _lay_in_plane(
    hits: Hits, rows: IntArray, paper: FloatArray, on_near_side: BoolArray, plane: Plane, skin: Skin, camera: Camera
) -> FloatArray:
    """Change some rows of the hits to lie on the surface in a plane, and return their `Section.waver`."""
    points = _in_planes(paper, plane.axis, np.array([plane.level]), camera)[0]
    # In its plane the stroke wavers in and out of the surface. It is given that waver across the plane instead.
    gaps, most = skin.gaps(points)[0], _MOST_WAVER * skin.size
    waver = scipy.ndimage.gaussian_filter1d((gaps - np.median(gaps)).clip(-most, most), _WAVER_BLUR)
    points[:, plane.axis] += waver
    # Where the surface faces the eye, the ray through the ink is the better guide.
    facing = on_near_side * np.vecdot(hits.normals[rows], camera.sight(points))
    trust = scipy.ndimage.gaussian_filter1d(np.interp(facing, (_TURNING_AWAY, _FACING), (0, 1)), _TRUST_BLUR)
    laid = skin.nearest(points + (trust * on_near_side)[:, None] * (hits.points[rows] - points))
    for field in fields(Hits):
        getattr(hits, field.name)[rows] = getattr(laid, field.name)
    return np.asarray(waver)


def carried_on(
    sections: Sequence[Section], drawn: FloatArray, skin: Skin, model: Model
) -> Iterator[tuple[Section, Hits]]:
    """Yield places along each stretch of a section that is out of sight and not among the `drawn` points (n, 3).

    Of several strokes that draw one section, the longest is carried on.
    """
    done: list[Section] = []
    for section in sorted(sections, key=lambda each: -len(each.waver)):
        if not any(_is_same(section, other, skin.size) for other in done):
            done.append(section)
            for hits in _undrawn_stretches(section, drawn, skin.size, model):
                yield section, hits


def _undrawn_stretches(section: Section, drawn: FloatArray, size: float, model: Model) -> Iterator[Hits]:
    axis, level = section.plane
    lines = slices(model.mesh, section.part, axis, level)
    owners, along = lines.spaced()
    stations = lines.at(owners, along)
    is_seen = np.vecdot(stations.normals[:, 0], model.camera.sight(stations.points)) > _TURNING_AWAY
    is_seen[is_seen] = ~is_hidden(stations.points[is_seen], model, model.camera)

    near_plane = drawn[np.abs(drawn[:, axis] - level) < _SAME * size]
    ink_in_plane = scipy.spatial.KDTree(np.delete(near_plane, axis, axis=1))
    gaps, _ = ink_in_plane.query(np.delete(stations.points, axis, axis=1))
    is_inked = np.asarray(gaps) < _SAME / 2 * size
    if not is_seen.any() or is_inked[is_seen].mean() < _MOSTLY:
        return
    for line in np.unique(owners).tolist():
        rows = np.flatnonzero(owners == line)
        for start, stop in runs(~is_inked[rows]):
            # A gap in plain sight is the designer's. Other ink that crosses the section leaves no gap in it.
            if stop - start > _RUN_ON and is_seen[rows[start:stop]].mean() < _MOSTLY:
                own = rows[max(start - _RUN_ON, 0) : stop + _RUN_ON]
                points = stations.points[own]
                points[:, axis] += np.interp(fractions(len(own)), fractions(len(section.waver)), section.waver)
                yield hits_in(model.mesh, stations.triangles[own, 0], points)


def _is_same(a: Section, b: Section, size: float) -> bool:
    return (a.part, a.plane.axis) == (b.part, b.plane.axis) and abs(a.plane.level - b.plane.level) < _SAME * size


def _is_bowed(points: FloatArray) -> bool:
    """Tell whether a stroke is curved. The chord ends short of the stroke's end, since a loop's ends meet."""
    chord = unit(points[len(points) * 3 // 4] - points[0])
    return bool(np.ptp(cross(chord, points - points[0])) > _CURVED * arc_lengths(points)[-1])


def _best_plane(paper: FloatArray, skin: Skin, camera: Camera) -> Plane | None:
    """Find the plane in which some paper points (n, 2) lie on the surface, if there is one."""
    best, least_misfit = None, _FIT * skin.size
    for axis in np.flatnonzero(np.abs(camera.towards) > _EDGE_ON).tolist():
        # Only the levels at which the middle of the stroke is within the model's bounds need be tried.
        low, high = skin.bounds[:, axis]
        levels = np.linspace(low, high, _LEVELS_FOR_RANGE)
        middles = _in_planes(paper[[len(paper) // 2]], axis, levels, camera)[:, 0]
        possible = levels[(np.abs(middles - middles.clip(*skin.bounds)) < REACH * skin.size).all(axis=1)]
        if len(possible) < 2:
            continue
        coarse = np.linspace(possible[0], possible[-1], _COARSE_LEVELS)
        roughly = coarse[_misfits(paper, axis, coarse, skin, camera).argmin()]
        fine = roughly + (coarse[1] - coarse[0]) * _FINE_LEVELS
        misfits = _misfits(paper, axis, fine, skin, camera)
        if misfits.min() < least_misfit:
            best, least_misfit = Plane(axis, float(fine[misfits.argmin()])), float(misfits.min())
    return best


def _misfits(paper: FloatArray, axis: int, levels: FloatArray, skin: Skin, camera: Camera) -> FloatArray:
    """Return, for each level, the mean millimetres from the surface at which paper points would lie in that plane."""
    gaps, triangles = skin.gaps(_in_planes(paper, axis, levels, camera))
    lies_along_surface = (np.abs(skin.normals[triangles, axis]) > _ALONG_SURFACE).mean(axis=1) > _MOSTLY
    return np.asarray(np.abs(gaps).mean(axis=1) + REACH * skin.size * lies_along_surface)


def _in_planes(paper: FloatArray, axis: int, levels: FloatArray, camera: Camera) -> FloatArray:
    """Return where (k, n, 3) the lines of sight through n paper points meet k planes that are square to an axis."""
    starts = camera.unproject(paper, np.zeros(len(paper)))
    sight = camera.sight(starts)
    slopes = np.copysign(np.maximum(np.abs(sight[:, axis]), 1e-6), sight[:, axis])  # never quite in the plane
    distances = (levels[:, None] - starts[:, axis]) / slopes
    return np.asarray(starts + sight * distances[..., None])
