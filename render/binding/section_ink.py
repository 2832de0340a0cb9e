"""Section lines: strokes that show a form by running round it in a plane square to one of the axes.

Designers draw them right through the form. Cast from the eye, the far half of such a stroke would deface the near
side, and its ends would smear where the surface turns away. So each is laid in its plane, and one that is drawn
wherever it can be seen is carried on round the back.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, fields

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import arc_lengths, cross, fractions, runs, unit
from recon3d.camera.camera import Camera
from recon3d.solids.casting import Hits
from recon3d.solids.model import Model
from render.binding.nearest_points import REACH, Skin, hits_in
from render.binding.sampling import FAINT, Ink
from render.lines import slices
from render.occlusion import is_hidden

# Lengths are fractions of the drawing's or the model's size.
_SHORTEST = 0.06
_CURVED = 0.04  # of its length: a stroke that bows less lies in any number of planes
_PROBES, _LEVELS, _REFINEMENTS = 12, 24, 2
_FIT = 0.007  # the mean distance from the surface at which a stroke still lies on it
_EDGE_ON = 0.12  # the sine of the angle under which a plane is seen, below which it cannot place a stroke
_ACROSS = 0.85  # the cosine at which a plane lies along the surface, and so cuts no line from it
_THROUGH = 0.3  # the share of a firm stroke that must be on the near side for the rest to be on the far one
_TURNING_AWAY = (0.25, 0.6)  # between these cosines, where the eye's ray lands gives way to where the plane is
_SAME = 0.025  # ink this near a section is part of it
_DRAWN = 0.55  # the share of what shows of a section that must be drawn for it to be carried on
_MOST_WAVER = 0.004


@dataclass(frozen=True, eq=False)
class Section:
    """A stroke that lies where one coordinate has one value."""

    stroke: int
    part: int
    axis: int
    level: float
    waver: FloatArray
    """Millimetres by which its points stray from the plane."""


def lay_sections(
    hits: Hits, paper: FloatArray, ink: Ink, free: BoolArray, skin: Skin, camera: Camera, see_through: BoolArray
) -> list[Section]:
    """Find the sections among the `free` points of the ink, and change their `hits` to lie in their planes.

    `paper` is where the model has the ink, and `see_through` flags the strokes that may be on the far side.
    """
    found = []
    for stroke in np.unique(ink.strokes[free]).tolist():
        rows = np.arange(*ink.bounds[stroke : stroke + 2])
        rows = rows[free[rows]]
        if len(rows) * ink.step < _SHORTEST * ink.size or hits.hit[rows].mean() < _DRAWN or not _is_bowed(paper[rows]):
            continue
        if plane := _plane(paper[rows[np.rint(fractions(_PROBES) * (len(rows) - 1)).astype(np.intp)]], skin, camera):
            axis, level = plane
            points = _in_plane(paper[rows], axis, np.array([level]), camera)[0]
            near = hits.hit[rows] & (np.abs(hits.points[rows, axis] - level) < _SAME * skin.size)
            if near.mean() < _THROUGH and not (see_through[stroke] or ink.firmness[stroke] < FAINT):
                continue
            gaps, most = skin.gaps(points)[0], _MOST_WAVER * skin.size
            waver = scipy.ndimage.gaussian_filter1d((gaps - np.median(gaps)).clip(-most, most), _PROBES / 2)
            points[:, axis] += waver
            facing = near * np.vecdot(hits.normals[rows], camera.sight(points))
            trust = scipy.ndimage.gaussian_filter1d(np.interp(facing, _TURNING_AWAY, (0, 1)), _PROBES / 3) * near
            laid = skin.nearest(points + trust[:, None] * (hits.points[rows] - points))
            for each in fields(Hits):
                getattr(hits, each.name)[rows] = getattr(laid, each.name)
            found.append(Section(stroke, int(np.bincount(laid.parts).argmax()), axis, level, waver))
    return found


def carried_on(
    sections: Sequence[Section], drawn: FloatArray, skin: Skin, model: Model
) -> Iterator[tuple[Section, Hits]]:
    """For each stretch of a section that is out of sight and not among the `drawn` points (n, 3), places along it."""
    done: list[Section] = []
    for section in sorted(sections, key=lambda each: -len(each.waver)):
        if any(_is_same(section, other, skin.size) for other in done):
            continue
        done.append(section)
        lines = slices(model.mesh, section.part, section.axis, section.level)
        owners, along = lines.spaced()
        stations = lines.at(owners, along)
        facing = np.vecdot(stations.normals[:, 0], model.camera.sight(stations.points))
        seen = facing > _TURNING_AWAY[0]
        seen[seen] = ~is_hidden(stations.points[seen], model, model.camera)
        in_plane = drawn[np.abs(drawn[:, section.axis] - section.level) < _SAME * skin.size]
        flat = [np.delete(each, section.axis, axis=1) for each in (in_plane, stations.points)]
        inked = np.asarray(scipy.spatial.KDTree(flat[0]).query(flat[1])[0]) < _SAME / 2 * skin.size
        if not seen.any() or inked[seen].mean() < _DRAWN:
            continue
        for line in np.unique(owners).tolist():
            rows = np.flatnonzero(owners == line)
            for start, stop in runs(~inked[rows]):
                # A gap in plain sight is the designer's. Other ink that crosses the section leaves no gap in it.
                if stop - start > 2 and seen[rows[start:stop]].mean() < _DRAWN:
                    own = rows[max(start - 2, 0) : stop + 2]
                    points = stations.points[own]
                    points[:, section.axis] += np.interp(
                        fractions(len(own)), fractions(len(section.waver)), section.waver
                    )
                    yield section, hits_in(model.mesh, stations.triangles[own, 0], points)


def on_parts(hits: Hits, strokes: IntArray, keys: Collection[int]) -> BoolArray:
    """For each point, whether most of its stroke falls on one of these parts."""
    within = np.bincount(strokes, hits.hit & np.isin(hits.parts, list(keys)))
    return np.asarray((2 * within > np.bincount(strokes, hits.hit))[strokes])


def _is_same(a: Section, b: Section, size: float) -> bool:
    return (a.part, a.axis) == (b.part, b.axis) and abs(a.level - b.level) < _SAME * size


def _is_bowed(points: FloatArray) -> bool:
    bow = np.ptp(cross(unit(points[len(points) * 3 // 4] - points[0]), points - points[0]))
    return bool(bow > _CURVED * arc_lengths(points)[-1])


def _plane(paper: FloatArray, skin: Skin, camera: Camera) -> tuple[int, float] | None:
    """The axis and the level of the plane in which some paper points lie on the surface, if there is one."""
    best, least = None, _FIT * skin.size
    for axis in np.flatnonzero(np.abs(camera.towards) > _EDGE_ON).tolist():
        # Only the levels at which the middle of the stroke is within the model's bounds need be tried.
        low, high = skin.bounds[:, axis]
        levels = np.linspace(low, high, 8 * _LEVELS)
        middles = _in_plane(paper[[len(paper) // 2]], axis, levels, camera)[:, 0]
        levels = levels[(np.abs(middles - middles.clip(*skin.bounds)) < REACH * skin.size).all(axis=1)]
        if len(levels) < 2:
            continue
        levels = np.linspace(levels[0], levels[-1], 2 * _LEVELS)
        for _ in range(_REFINEMENTS):
            gaps, triangles = skin.gaps(_in_plane(paper, axis, levels, camera))
            along_surface = np.abs(skin.normals[triangles, axis]) > _ACROSS
            misfits = np.abs(gaps).mean(axis=1) + REACH * skin.size * (along_surface.mean(axis=1) > _DRAWN)
            level, misfit = float(levels[misfits.argmin()]), float(misfits.min())
            levels = level + (levels[1] - levels[0]) * np.linspace(-0.75, 0.75, 7)
        if misfit < least:
            best, least = (axis, level), misfit
    return best


def _in_plane(paper: FloatArray, axis: int, levels: FloatArray, camera: Camera) -> FloatArray:
    """(k, n, 3) where the lines of sight through n paper points meet k planes square to an axis."""
    starts = camera.unproject(paper, np.zeros(len(paper)))
    sight = camera.sight(starts)
    slopes = np.copysign(np.maximum(np.abs(sight[:, axis]), 1e-6), sight[:, axis])
    return np.asarray(starts + sight * ((levels[:, None] - starts[:, axis]) / slopes)[..., None])
