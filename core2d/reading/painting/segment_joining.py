"""Joining strokes that were saved as one segment a sample, as programs do to give each sample its own width."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from core2d.reading.layers import Groups, is_automatic
from core2d.reading.painting.shapes import Shape, Tint, touch

_LONGEST_SAMPLE = 0.03  # of the drawing's size: a longer piece that meets the next at a corner is a line of its own
_IN_PIECES = 3  # lines to a run, on average, in a file that is all saved that way
_FEWEST_SAMPLES = 8  # in a run, in any other
_CORNER = np.cos(np.radians(30))
_SHORTEST_OUTLINE = 3  # points; a path with fewer encloses nothing that a fill could show in
_EVEN_WIDTH = 0.95  # of the widest piece: if none is narrower, the stroke has no pressure


def joined(shapes: list[Shape], size: float) -> list[Shape]:
    """Return the shapes with each run of lines that go on from one another as one, with their widths as pressure."""
    runs: list[list[Shape]] = []
    for shape in _single_lines(shapes):
        if runs and _continues(runs[-1][-1], shape):
            runs[-1].append(shape)
        else:
            runs.append([shape])
    # A hand often starts a stroke where the last one ended, but only a program does so again and again.
    lengths = [len(run) for run in runs if run[0].stroke]
    throughout = sum(lengths) > _IN_PIECES * len(lengths)
    return [shape for run in runs for shape in (_strokes_of(run, size) if throughout or _is_sampled(run) else run)]


def _is_sampled(run: list[Shape]) -> bool:
    return len(run) >= _FEWEST_SAMPLES and all(len(shape.paths[0]) <= _SHORTEST_OUTLINE for shape in run)


def pressures_of(widths: FloatArray, full: float) -> FloatArray:
    """Return the pressures at which a pen that is `full` wide draws so wide. Without pressure it has 0.3 of that."""
    return np.clip((widths / full - 0.3) / 0.7, 0.1, 1.0)


def _single_lines(shapes: list[Shape]) -> Iterator[Shape]:
    for shape in shapes:
        if shape.stroke and not (shape.fill and any(len(path) >= _SHORTEST_OUTLINE for path in shape.paths)):
            plain = len(shape.paths) == 1 and not shape.fill
            yield from [shape] if plain else (replace(shape, paths=[path], fill=None) for path in shape.paths)
        else:
            yield shape


def _continues(last: Shape, shape: Shape) -> bool:
    if not (last.stroke and shape.stroke) or last.fill or shape.fill:
        return False
    before, path = last.paths[0], shape.paths[0]
    return (
        touch(before[-1].tolist(), path[0].tolist(), shape.width)
        and before.shape[1] == path.shape[1] == 2
        and (last.stroke.colour, last.role, last.whites_out) == (shape.stroke.colour, shape.role, shape.whites_out)
        and last.setting[1:] == shape.setting[1:]
        and _given(last.setting.groups) == _given(shape.setting.groups)
    )


@lru_cache(maxsize=16)
def _given(groups: Groups) -> Groups:
    """Return the names that a person gave, since a program may put each segment into a group of its own."""
    return tuple(name for name in groups if not is_automatic(name))


def _strokes_of(run: list[Shape], size: float) -> list[Shape]:
    """Join a run, except at the corners between whole lines."""
    if len(run) < 2:
        return run
    paths = [shape.paths[0] for shape in run]
    ends = np.array([path[[0, 1 % len(path), -2 % len(path), -1]] for path in paths])
    first, second, last_but_one, last = ends.swapaxes(0, 1)
    loops = np.array([len(path) > 2 for path in paths]) & (last == first).all(axis=1)
    whole = loops | (norms(last - first) > _LONGEST_SAMPLE * size)
    sharp = np.vecdot(unit(last - last_but_one)[:-1], unit(second - first)[1:]) < _CORNER
    cuts = [0, *(np.flatnonzero(sharp & (whole[:-1] | whole[1:])) + 1).tolist(), len(run)]
    return [_as_one(run[start:stop]) for start, stop in pairwise(cuts)]


def _as_one(run: list[Shape]) -> Shape:
    tints = [shape.stroke for shape in run if shape.stroke]
    pieces = [run[0].paths[0], *(shape.paths[0][1:] for shape in run[1:])]
    rows, widths = np.concatenate(pieces), np.repeat([shape.width for shape in run], [len(each) for each in pieces])
    if widths.min() < _EVEN_WIDTH * widths.max():
        rows = np.column_stack([rows, pressures_of(widths, widths.max())])
    stroke = Tint(tints[0].colour, sum(tint.opacity for tint in tints) / len(tints))
    return replace(run[0], paths=[rows], stroke=stroke, width=float(widths.max()))
