"""The draft's grid, shapes and halos as layers."""

from functools import lru_cache
from math import ceil, log

import numpy as np

from core2d.draft.draft import Node
from core2d.snapping.grid import Grid
from core2d.strokes.stroke import Pen, Stroke
from render.flat import Layer, ink_layer, line_layer
from render.frame import Frame

_FINEST = 11.0  # pixels between the closest lines that are drawn
_GRID_COLOUR, _HALO = (0.35, 0.5, 0.7), Pen(1.0, (0.25, 0.6, 0.95), 0.2)


@lru_cache(maxsize=2)
def grid_layers(grid: Grid, frame: Frame) -> tuple[Layer, ...]:
    """Three levels, which follow the zoom. Coarser lines are darker."""
    corners = frame.to_paper(np.array([(0, 0), (0, 1), (1, 0), (1, 1)]) * np.array(frame.size, dtype=float))
    low, high = corners.min(axis=0), corners.max(axis=0)
    finest = 1 + ceil(log(_FINEST / frame.zoom / grid.spacing, grid.factor))
    first, last = grid.levels or (finest, finest + 2)
    layers = []
    for level in range(max(finest, first), min(finest + 2, last) + 1):
        step = grid.step(level)
        xs, ys = (step * np.arange(np.ceil(a / step), b / step) for a, b in zip(low, high, strict=True))
        lines = [np.array([(x, low[1]), (x, high[1])]) for x in xs] + [
            np.array([(low[0], y), (high[0], y)]) for y in ys
        ]
        layers.append(line_layer(lines, _GRID_COLOUR, 1.0, 0.075))
    return tuple(layers)


def shape_layer(nodes: tuple[Node, ...]) -> Layer:
    """Even, dark lines."""
    return line_layer([node.path for node in nodes], None, 2.0)


@lru_cache(maxsize=1)
def halo_layer(nodes: tuple[Node, ...]) -> Layer:
    """Each line's fuzziness, as a band as wide as its fuzzy points."""
    strokes = []
    for node in nodes:
        beads = (
            node.fuzzy.evenly(96)
            if len(node.path) > 1 and np.ptp(node.path, axis=0).any()
            else np.array([[*node.path[0], node.radius]])
        )
        widest = float(beads[:, 2].max())
        pressures = np.clip((beads[:, 2] / widest - 0.3) / 0.7, 0.0, 1.0)  # ribbon.glsl's width, the other way
        strokes.append(Stroke(beads[:, :2], None, pressures, Pen(2 * widest, _HALO.colour, _HALO.opacity)))
    return ink_layer(strokes, _HALO)
