"""Wedges: side profiles whose plan narrows towards one end, as the bodies of many products do."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from recon3d.blanks.extruded import Extruded
from recon3d.camera.viewpoint import Viewpoint

_SLOPES = (-0.36, -0.24, -0.12, 0.12, 0.24, 0.36)
_WIDTHS = (0.8, 1.0, 1.25, 1.55)  # as factors of the prism's own


def wedges(prism: Extruded, view: Viewpoint) -> Iterator[Extruded]:
    """Make wedges from a prism along x on the mirror plane. The near side of each looks just as the prism's does."""
    middle, half_width = prism.values[1:3], prism.values[3]
    rays = np.insert(prism.knots + middle, 0, half_width, axis=1) - view.eye  # to the corners of its near side
    for slope in _SLOPES:
        normal = np.array([1.0, -slope, 0.0])
        for width in _WIDTHS:
            through = np.array([width * half_width, *middle])
            points = view.eye + rays * ((through - view.eye) @ normal / (rays @ normal))[:, None]
            origin = points.mean(axis=0)
            knots = (points - origin)[:, 1:]
            # The values are the origin on the mirror plane, the half-width there, the taper and the knots.
            values = np.concatenate([[0.0], origin[1:], [origin[0], slope], knots.ravel()])
            if (points[:, 0] > 0).all():
                yield replace(prism, values=values, tapered=True)
