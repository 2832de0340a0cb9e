"""Measuring the ink of a crease or a contour against that line, and making marks of it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import arc_lengths, cross, norms
from recon3d.solids.model import Model
from recon3d.solids.space import MIRROR
from render.binding.creasing import owner_sides
from render.binding.marks import ContourMark, CreaseMark
from render.binding.nearest_points import hits_in
from render.binding.sampling import Ink
from render.binding.seen_lines import Guides
from render.binding.sliding import bearings
from render.binding.tracks import LOOSENESS, undirected

# Lengths are fractions of the drawing's size.
_TURN = 0.012  # a quarter turn counts as twice this distance, which tells apart the two sides of a thin ellipse
_LEAP = 0.04  # along the line between two points of a stroke: it has gone over to another stretch
_SHARED, _WAVER, _TREND = 0.008, 0.035, 0.15  # over which a line's ink is averaged: a hand wavers between the last two
_JOG = 0.02
_FULL_SIZE = 0.4  # the ink of a shorter line is drawn in, or it would blur a small part
_MOST_WAVER = 0.005
_SHORT_OF = (0.06, 0.2)  # ink is stretched to a corner from so far, and from such a share of the line, at most
_INSET = 0.005  # anchors keep this far from a corner, where they would belong to several creases
_FORESHORTENED = 0.35  # of its true length: overshoot is taken to be seen at least so long


@dataclass(frozen=True, eq=False)
class LineInk:
    """Where the points of the ink are about their lines. The rows of points that are on none mean nothing."""

    guides: Guides
    model: Model
    stations: FloatArray
    """The place among the guides' stations, with a fraction."""
    beyond: FloatArray
    """Paper units before the line's start, which are negative, or after its end."""
    across: FloatArray
    leaps: BoolArray
    """Whether a point is on quite another stretch of the line than the one before it."""

    @classmethod
    def of(cls, guides: Guides, model: Model, ink: Ink, lines: IntArray) -> "LineInk":
        """`lines` has each point's line, or a negative number."""
        measures = np.zeros((4, len(lines)))
        for line in np.unique(lines[lines >= 0]).tolist():
            rows = np.flatnonzero(lines == line)
            measures[:, rows] = _measured(guides, line, ink, rows, model.camera.scale)
        stations, beyond, across, on_paper = measures
        leaps = (np.abs(np.diff(on_paper, prepend=0.0)) > _LEAP * ink.size) & (lines >= 0)
        return cls(guides, model, stations, beyond, across, leaps)

    def mark(self, line: int, rows: IntArray, **common: Any) -> CreaseMark | ContourMark:
        """For some rows of the ink that are all on one line. `common` has the fields that every mark has."""
        guides, model, own = self.guides, self.model, self.guides.rows(line)
        index, scale = np.arange(own.start, own.stop), model.camera.scale
        along, beyond = np.interp(self.stations[rows], index, guides.along[own]), self.beyond[rows]
        across, count = self.across[rows], len(guides.creases.lengths)
        if line >= count:
            outline = guides.contours.at(np.full(len(index), line - count), guides.along[own])
            keys = np.full(len(index), guides.parts[line, 0])
            round_it = np.unwrap(bearings(outline.points, outline.normals[:, 0], keys, model, model.camera))
            anchors = guides.contours.at(np.full(len(rows), line - count), along)
            return ContourMark(
                **common | _anchored(anchors.points, anchors.triangles[:, 0], model),
                line=line,
                along=np.interp(self.stations[rows], index, arc_lengths(guides.projected[own])) + beyond,
                beyond=beyond,
                across=across,
                bearings=np.interp(self.stations[rows], index, round_it),
            )
        side, length = int(owner_sides(guides.creases, model)[line]), float(guides.creases.lengths[line])
        inset = 0.0 if guides.creases.closed[line] else min(_INSET * guides.creases.size, length / 3)
        within = along.clip(inset, length - inset)
        anchors = guides.creases.at(np.full(len(rows), line), within)
        way = -1 if side else 1  # a crease's ink runs with its own part on the left
        return CreaseMark(
            **common | _anchored(anchors.points, anchors.triangles[:, side], model),
            line=line,
            along=way * (scale * (along - side * length) + beyond),
            beyond=way * (scale * (along - within) + beyond),
            across=way * across,
            other=int(guides.parts[line, 1 - side]),
        )


def _measured(guides: Guides, line: int, ink: Ink, rows: IntArray, scale: float) -> FloatArray:
    """(4, n) for rows of the ink: `LineInk`'s stations, beyond and across, and paper units along the drawn line."""
    own, count = guides.rows(line), len(guides.creases.lengths)
    drawn, headings, along = guides.drawn[own], guides.headings[own], guides.along[own]
    usable = np.flatnonzero(guides.visible[own] | (line < count))
    tree = scipy.spatial.KDTree(undirected(drawn[usable], headings[usable], _TURN * ink.size))
    nearest = usable[tree.query(undirected(ink.paper[rows], ink.headings[rows], _TURN * ink.size))[1]]
    offsets, steps = ink.paper[rows] - drawn[nearest], np.gradient(drawn, axis=0)[nearest]
    true_step, last = scale * float(along[1]), len(drawn) - 1
    ahead = np.vecdot(offsets, steps) / np.maximum(norms(steps), _FORESHORTENED * true_step) ** 2
    places = nearest + np.where((nearest == 0) | (nearest == last), ahead, ahead.clip(-1, 1))
    on_paper = np.interp(places, np.arange(len(drawn)), arc_lengths(drawn))
    weights = ink.firmness[ink.strokes[rows]] ** 2 + 1e-6

    across = cross(headings[nearest], offsets) + cross(headings, drawn - guides.projected[own])[nearest]
    across = _looseness(across, places, weights, guides.projected[own], headings, ink.size)
    across = _steadied(across, ink, rows) * min(np.sqrt(true_step * last / (_FULL_SIZE * ink.size)), 1.0)

    if line < count and not guides.creases.closed[line]:
        # Gaps at corners grow where a turn lengthens the crease, so ink that stops a little short is stretched.
        reach = min(_SHORT_OF[0] * ink.size / true_step, _SHORT_OF[1] * last)
        low, high = float(places.min()), float(places.max())
        start, stop = 0.0 if 0 < low < reach else low, last if 0 < last - high < reach else high
        places = np.interp(places, (low, high), (start, stop)) if high - low > 2 * reach else places
    within = places.clip(0, last)
    return np.array([own.start + within, (places - within) * true_step, across, on_paper])


def _looseness(
    across: FloatArray, places: FloatArray, weights: FloatArray, path: FloatArray, headings: FloatArray, size: float
) -> FloatArray:
    """The offsets of a line's ink, less what comes from the model's misfit and would dent it in other views.

    How the strokes part from one another is all the hand's. Of the course that they share, only a slow waver is, and
    not where the line bends sharply on the paper, since a slight shift along it there makes a large one across it.
    """
    stations, nearest = np.arange(len(path)), np.rint(places).clip(0, len(path) - 1).astype(np.intp)
    on_paper = arc_lengths(path)
    apart = np.abs(on_paper[:, None] - on_paper) / size

    def mean(values: FloatArray, masses: FloatArray, reach: float) -> FloatArray:
        bells = np.exp(-0.5 * np.minimum(apart / reach, 8.0) ** 2) * masses
        return np.asarray(bells @ values / np.maximum(bells.sum(axis=1), np.finfo(float).tiny))

    masses = np.bincount(nearest, weights, len(path)).astype(float)
    middles = np.bincount(nearest, weights * across, len(path)) / np.maximum(masses, np.finfo(float).tiny)
    bends = np.column_stack([mean(each, np.ones(len(path)), _WAVER) for each in undirected(path, headings, 1.0).T[2:]])
    straight = norms(bends) ** 4
    waver = mean(middles, masses * straight, _WAVER) - mean(middles, masses * straight, _TREND)
    waver = _MOST_WAVER * size * np.tanh(waver * straight / (_MOST_WAVER * size))
    own = across - np.interp(places, stations, mean(middles, masses, _SHARED) - waver)
    return np.asarray(LOOSENESS * size * np.tanh(own / (LOOSENESS * size)))


def _steadied(across: FloatArray, ink: Ink, rows: IntArray) -> FloatArray:
    """Offsets evened out along each stroke. A quick jog in one is where the measuring slipped, not the hand."""
    pieces = np.split(across, 1 + np.flatnonzero((np.diff(rows) > 1) | (np.diff(ink.strokes[rows]) > 0)))
    reach = _JOG * ink.size / ink.step
    return np.concatenate([scipy.ndimage.gaussian_filter1d(each, reach, mode="nearest") for each in pieces])


def _anchored(points: FloatArray, triangles: IntArray, model: Model) -> dict[str, Any]:
    """The fields of a `LineMark` whose anchors are points on some of the triangles of one of the model's parts."""
    mesh = model.mesh
    part, coordinates = model.part(int(mesh.parts[triangles[0]])), hits_in(mesh, triangles, points).coordinates
    faces = tuple(part.form.faces[number].name for number in mesh.faces[triangles].tolist())
    twin = part.paired and is_on_twin(part.face(faces[0]).at(*coordinates[:1].T), points[:1])
    return {"part": part.key, "twin": twin, "faces": faces, "coordinates": coordinates}


def is_on_twin(on_form: FloatArray, on_solid: FloatArray) -> bool:
    """Whether points of the solid are the mirror images of those that the same coordinates give on the form."""
    return bool(norms(on_form * MIRROR - on_solid).sum() < norms(on_form - on_solid).sum())
