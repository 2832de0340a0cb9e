"""The ink that shows in a view, as lines on its paper. This is ink.vert's work, done without OpenGL."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms, runs, subdivision
from core2d.strokes.stroke import Colour
from recon3d.solids.model import Model
from render.export.page import Line
from render.nib import colour_and_opacity, darkness, sampled, thickness, usual_pen
from render.occlusion import is_hidden
from render.orbit import View
from render.ribbons import POINT, Ribbons, as_floats, blended, is_on_face
from render.scene import Scene

_STEP = 0.006  # of the model's size, between the points that are tested for being hidden
_MOST_PIECES = 40  # into which one step of a ribbon is divided for that
_FAINTEST = 0.06  # ink that shows less is left out
_PRESSURE_STEP = 0.3  # a line is of one width, so a stroke is cut where it presses this much harder or softer
_OPAQUE = 0.9  # a fainter pen's stroke is not cut so, since the pieces would show darker where they overlap
_TOLERANCE = 0.04  # of a line's width, by which it is simplified
# Cosines between a normal and the line of sight.
_FACE_SHOWS, _LINE_SHOWS = 0.03, -0.01
_CROWDING = 0.4  # as in ink.vert: below this, ink on a face thins


def visible_lines(scene: Scene, view: View, ink: Colour) -> list[Line]:
    """List the lines that show in a view. `ink` is the colour of the pens that have none."""
    lines = list[Line]()
    for ribbons in (scene.ribbons, scene.creases, scene.silhouettes(view.camera)):
        if len(ribbons.points):
            lines += _ribbon_lines(ribbons, scene.model, view, ink)
    for pose, note in scene.notes:
        pen = note.pen or usual_pen(scene.span)
        rows = sampled(note, pen.width, pen.width)
        whole = Line(rows[:, :2], pen.width, pen.colour or ink, pen.opacity)
        lines += _even_pieces(whole, rows[:, 2], np.full(len(rows), view.shows(pose)))
    return lines


def _ribbon_lines(coarse: Ribbons, model: Model, view: View, ink: Colour) -> Iterator[Line]:
    ribbons = _finer(coarse, _STEP * float(model.size.max()))
    papers, showings = ribbons.split(ribbons.in_view(view)), ribbons.split(_shown(ribbons, model, view))
    for points, paper, shown in zip(ribbons.each(), papers, showings, strict=True):
        # One ribbon of a silhouette holds several strokes, each with its own pen.
        for start, stop in runs(shown > _FAINTEST):
            is_dot = len(points) == 1
            if stop - start > 1 or is_dot:
                middle = points[start + (stop - start) // 2]
                whole = Line(
                    paper[start:stop], float(middle["width"]), *colour_and_opacity(middle["tint"].tolist(), ink)
                )
                yield from _even_pieces(whole, points["pressure"][start:stop].astype(float), shown[start:stop])


def _finer(ribbons: Ribbons, step: float) -> Ribbons:
    """Add points at most about a step apart, so that a line ends where it goes behind something."""
    table = as_floats(ribbons.points)
    lengths = np.append(norms(np.diff(ribbons.points["place"], axis=0)), 0.0)
    pieces = np.ceil(lengths / step).clip(1, _MOST_PIECES)
    pieces[ribbons.lasts] = 1  # nothing lies between two ribbons
    before, shares = subdivision(pieces)
    after = np.minimum(before + 1, len(table) - 1)
    rows = table[before] + shares[:, None] * (table[after] - table[before])
    return Ribbons(rows.astype(np.float32).view(POINT)[:, 0], np.bincount(ribbons.owners[before]))


def _shown(ribbons: Ribbons, model: Model, view: View) -> FloatArray:
    """Return how much each point shows, from 0 to 1, with what stands before it taken into account."""
    points, anchors = ribbons.points, ribbons.points["anchor"].astype(float)
    sight, on_face = view.camera.sight(anchors), is_on_face(points)
    facing = np.maximum(np.vecdot(points["normal"], sight), np.vecdot(points["other_normal"], sight))
    thinned = np.where(on_face, 0.9 * np.sqrt(np.clip(facing / _CROWDING, 0.0, 1.0)) + 0.1, 1.0)
    seen = points["turned"] * (facing > np.where(on_face, _FACE_SHOWS, _LINE_SHOWS)) * thinned
    if len(rows := np.flatnonzero(seen)):
        seen[rows[is_hidden(anchors[rows], model, view.camera)]] = 0.0
    return blended(seen, points["unturned"], view)


def _even_pieces(whole: Line, pressures: FloatArray, shown: FloatArray) -> Iterator[Line]:
    """Cut what shows of a stroke into lines of about one pressure, each with its mean width and darkness."""
    for start, stop in runs(shown > _FAINTEST):
        cuts = []
        if whole.opacity > _OPAQUE:
            levels = np.rint((pressures[start:stop] - np.median(pressures[start:stop])) / _PRESSURE_STEP)
            changes = start + 1 + np.flatnonzero(np.diff(levels))
            cuts = changes[changes < stop - 1].tolist()
        for first, last in pairwise([start, *cuts, stop]):
            rows = slice(first, min(last + 1, stop))  # each piece reaches the start of the next
            if rows.stop - rows.start > 1 or len(whole.points) == 1:
                opacity = whole.opacity * float((shown[rows] * darkness(pressures[rows])).mean())
                path = _simplified(whole.points[rows], _TOLERANCE * whole.width)
                yield Line(path, whole.width * float(thickness(pressures[rows]).mean()), whole.colour, opacity)


def _simplified(path: FloatArray, tolerance: float) -> FloatArray:
    line = shapely.LineString(np.vstack([path, path[-1:]]))  # the last point is doubled, since a dot is no line
    return shapely.get_coordinates(shapely.simplify(line, tolerance))
