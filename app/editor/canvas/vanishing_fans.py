"""Perspective guides: a fan of lines to each vanishing point found so far."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, perpendicular, unit
from render.flat import Layer, line_layer
from render.frame import Frame

COLOURS = ((0.84, 0.27, 0.36), (0.18, 0.62, 0.43), (0.23, 0.49, 0.87))
_SPACING = 70.0  # pixels, about


def fan_layers(vanishing: FloatArray, origin: FloatArray, frame: Frame) -> tuple[Layer, ...]:
    """The fans are tied to a paper point, so that they hold still as the paper slides."""
    spacing, reach = 2 ** np.round(np.log2(_SPACING / frame.zoom)), float(np.hypot(*frame.size)) / frame.zoom
    count = int(reach / spacing) + 1
    layers = []
    for point in vanishing:
        across = perpendicular(unit(point[:2] - point[2] * origin))
        steps = np.round((frame.centre - origin) @ across / spacing) + np.arange(-count, count + 1)
        paths = [through(origin + step * spacing * across, point, frame) for step in steps]
        layers.append(line_layer(paths, colour_of(point, origin), 1.0, 0.22))
    return tuple(layers)


def through(place: FloatArray, point: FloatArray, frame: Frame) -> FloatArray:
    """(2, 2) the guide through a place, across the viewport or up to the vanishing point."""
    way = (point[:2] - point[2] * place) * (-1.0 if point[2] < 0 else 1.0)
    reach = float(np.hypot(*frame.size) / frame.zoom + norms(place - frame.centre))
    ahead = min(float(norms(way)) / max(abs(float(point[2])), 1e-300), reach)
    return np.asarray(place + np.outer([-reach, ahead], unit(way)))


def colour_of(point: FloatArray, origin: FloatArray) -> tuple[float, float, float]:
    """By the way that its lines run, so that a family keeps its colour as the drawing grows."""
    x, y = unit(point[:2] - point[2] * origin)
    return COLOURS[2 if abs(x) < 0.35 else int(x * y < 0)]
