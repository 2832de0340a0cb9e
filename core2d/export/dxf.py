"""A draft as DXF. One paper unit is one millimetre, and y is up, so it is the paper's y negated."""

from io import StringIO
from math import degrees, tau

import ezdxf
import numpy as np
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from core2d.draft.draft import Draft
from core2d.export.svg import TOLERANCE, is_flat
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Arc, Circle, Polyline, Round, Segment

_Y_UP = np.array([[1.0, 0.0, 0.0], [0.0, -1.0, 0.0]])


def draft_dxf(draft: Draft) -> bytes:
    """In the format of AutoCAD 2010."""
    document = new("R2010", units=ezdxf.units.MM)
    for keys in draft.objects:
        for key in keys:
            _add(document.modelspace(), draft.nodes[key].shape.mapped(_Y_UP))
    text = StringIO()
    document.write(text)
    return text.getvalue().encode(document.output_encoding)


def _add(space: Modelspace, shape: Shape) -> None:
    if isinstance(shape, Segment):
        space.add_line(*shape.points.tolist())
    elif isinstance(shape, Polyline):
        if np.ptp(shape.points, axis=0).any():
            space.add_lwpolyline(shape.points.tolist(), format="xy")
        else:
            space.add_point(shape.points[0].tolist())
    elif isinstance(shape, Circle):
        space.add_circle(shape.points[0].tolist(), shape.radius)
    elif isinstance(shape, Arc):
        first, last = sorted((shape.oval.start, shape.oval.start + shape.sweep))
        space.add_arc(shape.oval.centre.tolist(), shape.radius, degrees(first) % 360, degrees(last) % 360)
    elif isinstance(shape, Round) and not is_flat(shape):
        oval = shape.oval.principal()
        first, last = (
            (0.0, tau) if shape.closed else (angle % tau for angle in sorted((oval.start, oval.start + oval.sweep)))
        )
        major, minor = norms(oval.axes).tolist()
        space.add_ellipse(oval.centre.tolist(), oval.axes[0].tolist(), min(minor / major, 1.0), first, last)
    else:
        cubics = shape.cubics(TOLERANCE)
        control = np.vstack([cubics[0, 0], cubics[:, 1:].reshape(-1, 2)])
        knots = [0, *np.repeat(np.arange(len(cubics) + 1), 3).tolist(), len(cubics)]
        space.add_open_spline(control.tolist(), 3, knots)
