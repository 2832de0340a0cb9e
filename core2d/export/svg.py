"""A draft as SVG. One paper unit is one millimetre, and coordinates are the paper's own."""

from math import degrees, pi

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.polyline import norms
from core2d.shapes.curve import Curve, Shape
from core2d.shapes.primitives import Circle, Ellipse, Polyline, Round, Segment

TOLERANCE = 0.001
"""Millimetres by which a free curve's spline may stray from its conics."""
_LINE_WIDTH = 0.003  # of the drawing's size


def draft_svg(draft: Draft) -> bytes:
    """Each object is a group."""
    points = np.concatenate([node.path for node in draft.nodes.values()])
    width = _LINE_WIDTH * (float(np.ptp(points, axis=0).max()) or 100.0)
    low, spans = points.min(axis=0) - 8 * width, np.ptp(points, axis=0) + 16 * width
    rows = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{spans[0]:.12g}mm" height="{spans[1]:.12g}mm" '
        f'viewBox="{_numbers(low)} {_numbers(spans)}" fill="none" stroke="#12141f" stroke-width="{width:.4g}" '
        'stroke-linecap="round" stroke-linejoin="round">',
    ]
    for keys in draft.objects:
        rows += ["<g>", *(f"  <{_element(draft.nodes[key].shape)}/>" for key in keys), "</g>"]
    return "\n".join([*rows, "</svg>", ""]).encode()


def _numbers(values: FloatArray) -> str:
    return " ".join(f"{value:.12g}" for value in np.ravel(values))


def _named(**values: float) -> str:
    return " ".join(f'{name}="{value:.12g}"' for name, value in values.items())


def _element(shape: Shape) -> str:
    (x1, y1), (x2, y2) = shape.ends
    if isinstance(shape, Segment):
        return f"line {_named(x1=x1, y1=y1, x2=x2, y2=y2)}"
    if isinstance(shape, Polyline):
        return f'polyline points="{_numbers(shape.points if len(shape.points) > 1 else shape.ends)}"'
    if isinstance(shape, Round) and not is_flat(shape):
        oval = shape.oval.principal()
        (x, y), (major, minor), turn = oval.centre, norms(oval.axes), degrees(np.arctan2(*oval.axes[0, ::-1]))
        if isinstance(shape, Circle):
            return f"circle {_named(cx=x, cy=y, r=major)}"
        if isinstance(shape, Ellipse):
            turned = f'transform="rotate({_numbers(np.array([turn, x, y]))})"'
            return f"ellipse {_named(cx=x, cy=y, rx=major, ry=minor)} {turned}"
        arc = f"{_numbers(np.array([major, minor, turn]))} {int(abs(oval.sweep) > pi)} {int(oval.sweep > 0)}"
        return f'path d="M {_numbers(shape.ends[0])} A {arc} {_numbers(shape.ends[1])}"'
    cubics = " ".join(f"C {_numbers(cubic[1:])}" for cubic in shape.cubics(TOLERANCE))
    return f'path d="M {_numbers(shape.ends[0])} {cubics}{" Z" * (isinstance(shape, Curve) and shape.closed)}"'


def is_flat(shape: Round) -> bool:
    """Whether its ellipse is too thin for a reader to draw, so that it is better written as a spline."""
    major, minor = norms(shape.oval.principal().axes)
    return bool(minor < 1e-5 * major)
