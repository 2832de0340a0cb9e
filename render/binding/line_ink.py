"""Measuring the ink of a crease or a contour against that line, and making marks of it."""

from dataclasses import dataclass
from typing import NamedTuple, TypedDict

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import arc_lengths, cross, norms
from recon3d.solids.model import Model
from render.binding.face_ink import is_on_twin
from render.binding.ink_samples import Ink
from render.binding.marks import ContourMark, CreaseMark, RunFields
from render.binding.nearest_points import hits_in
from render.binding.seam_owners import owns_right_side
from render.binding.seen_lines import Guides
from render.binding.silhouette_rings import bearings
from render.binding.tracks import undirected
from render.binding.waver import hand_offsets

# Lengths are fractions of the drawing's size.
_TURN = 0.012  # a quarter turn counts as twice this distance, which tells apart the two sides of a thin ellipse
_LEAP = 0.04  # along the line between two points of a stroke: it has gone over to another stretch
_SHORT_OF_CORNER = 0.06  # ink is stretched to a corner from so far at most
_INSET = 0.005  # anchors keep this far from a corner, where they would belong to several creases
_SHARE_SHORT_OF_CORNER = 0.2  # of the line: nor is ink stretched to a corner from further than this
_FORESHORTENED = 0.35  # of its true length: overshoot is taken to be seen at least so long


@dataclass(frozen=True, eq=False)
class LineInk:
    """Where the n points of the ink are about their lines. The rows of points that are on none mean nothing."""

    guides: Guides
    model: Model
    stations: FloatArray
    """(n,) the row among the guides' stations, with a fraction for a place between two."""
    beyond: FloatArray
    """(n,) paper units before the line's start, which are negative, or after its end."""
    across: FloatArray
    """(n,) paper units to the side of the line."""
    leaps: BoolArray
    """(n,) whether a point is on quite another stretch of the line than the one before it."""

    @classmethod
    def of(cls, guides: Guides, model: Model, ink: Ink, lines: IntArray) -> "LineInk":
        """Measure the ink. `lines` has each point's line among the guides, or a negative number."""
        stations, beyond, across, on_paper = np.zeros((4, len(lines)))
        for line in np.unique(lines[lines >= 0]).tolist():
            rows = np.flatnonzero(lines == line)
            measures = _measured(guides, line, ink, rows, model.camera.scale)
            stations[rows], beyond[rows], across[rows], on_paper[rows] = measures
        leaps = (np.abs(np.diff(on_paper, prepend=0.0)) > _LEAP * ink.size) & (lines >= 0)
        return cls(guides, model, stations, beyond, across, leaps)

    def mark(self, line: int, rows: IntArray, fields: RunFields) -> CreaseMark | ContourMark:
        """Make the mark for some rows of the ink that are all on one line."""
        if self.guides.is_crease(line):
            return self._crease_mark(line, rows, fields)
        return self._contour_mark(line, rows, fields)

    def _crease_mark(self, line: int, rows: IntArray, fields: RunFields) -> CreaseMark:
        creases, scale = self.guides.creases, self.model.camera.scale
        along = self._read_off(line, rows, self.guides.along[self.guides.rows(line)])
        length = float(creases.lengths[line])
        inset = 0.0 if creases.closed[line] else min(_INSET * creases.size, length / 3)
        anchored_along = along.clip(inset, length - inset)
        anchors = creases.on_line(line, anchored_along)
        # A crease's ink runs with its own part on the left. If that is on the line's right, it runs from the far end.
        is_reversed = owns_right_side(self.model, *creases.parts[line].tolist())
        own_side, other_side = (1, 0) if is_reversed else (0, 1)
        way, start = (-1, length) if is_reversed else (1, 0.0)
        return CreaseMark(
            **fields,
            **_anchor_fields(anchors.points, anchors.triangles[:, own_side], self.model),
            line=line,
            along=way * (scale * (along - start) + self.beyond[rows]),
            beyond=way * (scale * (along - anchored_along) + self.beyond[rows]),
            across=way * self.across[rows],
            other=int(creases.parts[line, other_side]),
        )

    def _contour_mark(self, line: int, rows: IntArray, fields: RunFields) -> ContourMark:
        guides, model, own = self.guides, self.model, self.guides.rows(line)
        contour = line - guides.creases.count
        outline = guides.contours.on_line(contour, guides.along[own])
        keys = np.full(len(outline.points), guides.parts[line, 0])
        round_the_part = np.unwrap(bearings(outline.points, outline.normals[:, 0], keys, model, model.camera))
        anchors = guides.contours.on_line(contour, self._read_off(line, rows, guides.along[own]))
        return ContourMark(
            **fields,
            **_anchor_fields(anchors.points, anchors.triangles[:, 0], model),
            line=line,
            along=self._read_off(line, rows, arc_lengths(guides.projected[own])) + self.beyond[rows],
            beyond=self.beyond[rows],
            across=self.across[rows],
            bearings=self._read_off(line, rows, round_the_part),
        )

    def _read_off(self, line: int, rows: IntArray, values: FloatArray) -> FloatArray:
        """Interpolate values that are known at the stations of a line, at some rows of the ink."""
        own = self.guides.rows(line)
        return np.asarray(np.interp(self.stations[rows], np.arange(own.start, own.stop), values))


class _Measures(NamedTuple):
    """`LineInk`'s fields for the points of one line."""

    stations: FloatArray
    beyond: FloatArray
    across: FloatArray
    on_paper: FloatArray
    """Paper units along the line as it was drawn."""


def _measured(guides: Guides, line: int, ink: Ink, rows: IntArray, scale: float) -> _Measures:
    """Measure some rows of the ink against their line. Places here are counted in stations from the line's start."""
    own = guides.rows(line)
    drawn, projected, headings = guides.drawn[own], guides.projected[own], guides.headings[own]
    spacing = scale * float(guides.along[own][1])  # paper units between stations, were they not foreshortened
    last = len(drawn) - 1

    usable = np.flatnonzero(guides.can_be_drawn[own])
    tree = scipy.spatial.KDTree(undirected(drawn[usable], headings[usable], _TURN * ink.size))
    nearest = usable[tree.query(undirected(ink.paper[rows], ink.headings[rows], _TURN * ink.size))[1]]
    offsets, steps = ink.paper[rows] - drawn[nearest], np.gradient(drawn, axis=0)[nearest]
    ahead = np.vecdot(offsets, steps) / np.maximum(norms(steps), _FORESHORTENED * spacing) ** 2
    may_overshoot = (nearest == 0) | (nearest == last)
    places = nearest + np.where(may_overshoot, ahead, ahead.clip(-1, 1))
    on_paper = np.interp(places, np.arange(len(drawn)), arc_lengths(drawn))

    from_projected = cross(headings[nearest], offsets) + cross(headings, drawn - projected)[nearest]
    across = hand_offsets(from_projected, places, ink, rows, projected, headings, spacing * last)

    if guides.is_crease(line) and not guides.creases.closed[line]:
        reach = min(_SHORT_OF_CORNER * ink.size / spacing, _SHARE_SHORT_OF_CORNER * last)
        places = _stretched_to_ends(places, last, reach)
    within = places.clip(0, last)
    return _Measures(own.start + within, (places - within) * spacing, across, on_paper)


def _stretched_to_ends(places: FloatArray, last: int, reach: float) -> FloatArray:
    """Stretch places that stop within `reach` of 0 or of `last`, since gaps grow where a turn lengthens a crease."""
    low, high = float(places.min()), float(places.max())
    if high - low <= 2 * reach:
        return places
    start = 0.0 if 0 < low < reach else low
    stop = last if 0 < last - high < reach else high
    return np.asarray(np.interp(places, (low, high), (start, stop)))


class _AnchorFields(TypedDict):
    part: int
    twin: bool
    faces: tuple[str, ...]
    coordinates: FloatArray


def _anchor_fields(points: FloatArray, triangles: IntArray, model: Model) -> _AnchorFields:
    """Return the fields of a `LineMark` whose anchors are points (n, 3), each on a triangle of the same part."""
    mesh = model.mesh
    part, coordinates = model.part(int(mesh.parts[triangles[0]])), hits_in(mesh, triangles, points).coordinates
    faces = tuple(part.form.faces[number].name for number in mesh.faces[triangles].tolist())
    twin = part.paired and is_on_twin(part.face(faces[0]).at(*coordinates[:1].T), points[:1])
    return _AnchorFields(part=part.key, twin=twin, faces=faces, coordinates=coordinates)
