"""Cutting lines down to what shows of them: on the page, within their clips and masks, and not painted over."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import norms, runs, subdivision
from core2d.reading.painting.paint_order import Covers, Line
from core2d.reading.painting.shapes import WHITE, Stencil, Tint, bounds_of, corners_of

_FAINTEST = 0.04  # what shows less through a mask cannot be seen
_VEILED = 0.2  # how much shows through a veil
_CRUMB = 12  # pixels: a shorter piece between two cuts is where a hidden line crosses another, or an eraser missed
_MAX_SAMPLES = 3_000_000


@dataclass(eq=False)
class _Sampled:
    """A line at steps of about a pixel."""

    line: Line
    rows: FloatArray
    drawn: BoolArray
    """Which rows are the line's own."""
    shown: FloatArray


def shown_pieces(lines: list[Line], page: FloatArray | None, covers: Covers) -> list[tuple[Line, float]]:
    """Return the pieces that show, in order, each with the share of it that its masks and veils let through."""
    boxes = {stencil: _as_box(stencil) for stencil in {each for line in lines for each in line.stencils}}
    frames, doubtful = {}, []
    for line in lines:
        own = [boxes[stencil] for stencil in line.stencils]
        frames[line] = frame = _common([box for box in (page, *own) if box is not None], line.width / 2)
        within = (line.box[0] >= frame[0]).all() and (line.box[1] <= frame[1]).all()
        if not within or any(box is None for box in own) or line.order < covers.last:
            doubtful.append(line)
    sampled = _sample(doubtful, covers)
    masked = defaultdict[Stencil, list[_Sampled]](list)
    for line, each in sampled.items():
        points, pixels = each.rows[:, :2], covers.window.pixels(each.rows)
        each.shown *= ((points >= frames[line][0]) & (points <= frames[line][1])).all(axis=1)
        each.shown *= (covers.hidden[pixels] <= line.order) * np.where(covers.veiled[pixels] > line.order, _VEILED, 1)
        for stencil in line.stencils:
            if boxes[stencil] is None:
                masked[stencil].append(each)
    for stencil, group in masked.items():
        part = covers.window.around(bounds_of([each.line.box for each in group]), covers.window.step)[0]
        if part.rows and part.columns:
            through = covers.rasteriser.through((stencil,), part)
            for each in group:
                each.shown *= through[part.pixels(each.rows)]
    crumb = _CRUMB * covers.window.step
    return [piece for line in lines for piece in (_pieces(sampled[line], crumb) if line in sampled else [(line, 1.0)])]


def _as_box(stencil: Stencil) -> FloatArray | None:
    """Return the box (2, 2) of a stencil that is a plain upright rectangle, as most are. These need no pixels."""
    if len(stencil.shapes) != 1:
        return None
    shape = stencil.shapes[0]
    if shape.fill != Tint(WHITE) or shape.stroke or shape.setting.stencils or shape.setting.fade < 1:
        return None
    path, box = shape.paths[0], bounds_of(shape.paths)
    if len(shape.paths) > 1 or len(path) > 5 or not (np.diff(path, axis=0) == 0).any(axis=1).all():
        return None
    return box if set(map(tuple, path.tolist())) == set(map(tuple, corners_of(box).tolist())) else None


def _common(boxes: list[FloatArray], margin: float) -> FloatArray:
    """Return what some boxes have in common, with a margin, since a line along a border shows by half."""
    low, high = np.full(2, -np.inf), np.full(2, np.inf)
    for box in boxes:
        low, high = np.maximum(low, box[0]), np.minimum(high, box[1])
    return np.array([low - margin, high + margin])


def _sample(lines: list[Line], covers: Covers) -> dict[Line, _Sampled]:
    window = covers.window
    longest = 4 * max(window.rows, window.columns)  # a longer segment is mostly off the page
    counts = [np.minimum(norms(np.diff(line.rows[:, :2], axis=0)) / window.step, longest) for line in lines]
    coarser = max(sum(float(each.sum()) for each in counts) / _MAX_SAMPLES, 1.0)
    sampled = {}
    for line, count in zip(lines, counts, strict=True):
        index, shares = subdivision(np.append(np.ceil(count / coarser), 1))
        steps = np.diff(line.rows, axis=0, append=line.rows[-1:])
        rows = line.rows[index] + shares[:, None] * steps[index]
        sampled[line] = _Sampled(line, rows, shares == 0, np.ones(len(rows)))
    return sampled


def _pieces(sampled: _Sampled, crumb: float) -> list[tuple[Line, float]]:
    line, visible = sampled.line, sampled.shown >= _FAINTEST
    if not visible.any():
        return []
    share = float(np.median(sampled.shown[visible]))
    if visible.all():
        return [(line, share)]
    pieces = []
    for start, stop in runs(visible):
        kept = sampled.drawn[start:stop].copy()
        kept[[0, -1]] = True
        pieces.append(sampled.rows[start:stop][kept])
    if visible[0] and visible[-1] and (line.rows[0, :2] == line.rows[-1, :2]).all():  # a loop has no first point
        pieces = [np.vstack([pieces[-1], pieces[0][1:]]), *pieces[1:-1]]
    cut = (replace(line, rows=rows) for rows in pieces)
    return [(piece, share) for piece in cut if piece.length > crumb]
