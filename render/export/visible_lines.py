"""The ink that shows in a view, as lines on its paper. This is ink.vert's work, done without OpenGL."""

from itertools import pairwise

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms, runs, subdivision
from core2d.strokes.stroke import Colour
from recon3d.solids.model import Model
from render.export.page import Line
from render.nib import darkness, sampled, thickness, usual_pen
from render.occlusion import is_hidden
from render.orbit import View
from render.ribbons import POINT, Ribbons
from render.scene import Scene

_STEP = 0.006  # of the model's size
_FAINTEST = 0.06
_PRESSURE_STEP = 0.3  # a line is of one width, so a stroke is cut where it presses this much harder or softer


def visible_lines(scene: Scene, view: View, ink: Colour) -> list[Line]:
    """`ink` is the colour of the pens that have none."""
    lines, step = [], _STEP * float(scene.model.size.max())
    for coarse in (scene.ribbons, scene.creases, scene.silhouettes(view.camera)):
        if len(coarse.points):
            ribbons = _finer(coarse, step)
            paper = ribbons.on_paper(view.camera) + view.at_home * ribbons.points["shift"]
            shown = _shown(ribbons, scene.model, view)
            for start, stop in pairwise([0, *np.cumsum(ribbons.counts).tolist()]):
                # One ribbon of a silhouette holds several strokes, each with its own pen.
                for piece in (slice(start + a, start + b) for a, b in runs(shown[start:stop] > _FAINTEST)):
                    own = ribbons.points[piece]
                    (red, green, blue, opacity), width = (
                        own["tint"][len(own) // 2].tolist(),
                        own["width"][len(own) // 2],
                    )
                    pen = Line(paper[piece], float(width), ink if red < 0 else (red, green, blue), opacity)
                    if len(own) > 1 or stop - start == 1:
                        lines += _pieces(pen, own["pressure"].astype(float), shown[piece])
    for pose, note in scene.notes:
        held = note.pen or usual_pen(scene.span)
        rows = sampled(note, held.width, held.width)
        whole = Line(rows[:, :2], held.width, held.colour or ink, held.opacity)
        lines += _pieces(whole, rows[:, 2], np.full(len(rows), view.shows(pose)))
    return lines


def _finer(ribbons: Ribbons, step: float) -> Ribbons:
    """With points between, so that a line ends where it goes behind something."""
    table = ribbons.points.view(np.float32).reshape(len(ribbons.points), -1)
    counts = np.ceil(np.append(norms(np.diff(ribbons.points["place"], axis=0)), 0.0) / step).clip(1, 40)
    counts[np.cumsum(ribbons.counts) - 1] = 1
    index, shares = subdivision(counts)
    rows = table[index] + shares[:, None] * (table[np.minimum(index + 1, len(table) - 1)] - table[index])
    return Ribbons(rows.astype(np.float32).view(POINT)[:, 0], np.bincount(ribbons.owners[index]))


def _shown(ribbons: Ribbons, model: Model, view: View) -> FloatArray:
    points, anchors = ribbons.points, ribbons.points["anchor"].astype(float)
    sight = view.camera.sight(anchors)
    facing = np.maximum(np.vecdot(points["normal"], sight), np.vecdot(points["other_normal"], sight))
    on_face = ~points["tangent"].any(axis=1)
    seen = points["turned"] * (facing > np.where(on_face, 0.03, -0.01))
    seen = seen * np.where(on_face, 0.9 * np.sqrt(np.clip(facing / 0.4, 0.0, 1.0)) + 0.1, 1.0)
    if len(rows := np.flatnonzero(seen)):
        seen[rows[is_hidden(anchors[rows], model, view.camera)]] = 0.0
    return np.asarray(np.where(points["own"] < 0, seen, seen + view.at_home * (points["own"] - seen)))


def _pieces(whole: Line, pressures: FloatArray, shown: FloatArray) -> list[Line]:
    pieces = []
    for start, stop in runs(shown > _FAINTEST):
        levels = np.rint((pressures[start:stop] - np.median(pressures[start:stop])) / _PRESSURE_STEP)
        cuts = start + 1 + np.flatnonzero(np.diff(levels)) if whole.opacity > 0.9 else np.zeros(0, dtype=np.intp)
        for first, last in pairwise([start, *cuts[cuts < stop - 1].tolist(), stop]):
            rows = slice(first, min(last + 1, stop))
            if last - first > 1 or len(whole.points) == 1 or last < stop:
                opacity = whole.opacity * float((shown[rows] * darkness(pressures[rows])).mean())
                path = _simplified(whole.points[rows], 0.04 * whole.width)
                pieces.append(Line(path, whole.width * float(thickness(pressures[rows]).mean()), whole.colour, opacity))
    return pieces


def _simplified(path: FloatArray, tolerance: float) -> FloatArray:
    return shapely.get_coordinates(shapely.simplify(shapely.LineString(np.vstack([path, path[-1:]])), tolerance))
