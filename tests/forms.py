"""Forms whose volumes are known, by name."""

from math import gamma, pi

import numpy as np

from core2d.shapes.curve import Curve
from core2d.shapes.primitives import Circle, Segment
from harness.studio import body
from recon3d.editing.placed_prisms import across, polygon
from recon3d.solids.loft import Loft
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep

STILL = np.eye(3, 4)


def rectangle(left, low, right, high):
    return polygon(np.array([(left, low), (right, low), (right, high), (left, high)], float))


def circle(x, y, radius):
    return (Circle(np.array([(x, y)], float), radius),)


def lines(*points):
    return polygon(np.array(points, float))[:-1]


def tube(points, radius, **options):
    return Sweep(STILL, np.array(points, float), np.full((len(points), 2), radius, float), **options)


def loft(*stations, **options):
    return Loft(STILL, np.array(stations, float), **options)


def superellipse_area(squareness):
    return 4 * gamma(1 + 1 / squareness) ** 2 / gamma(1 + 2 / squareness)


def egg(depth):
    """Round at both ends. Its width is 120 v (1 - v), and its y is 100 (3 v^2 - 2 v^3)."""
    return loft((0, 0, 5, 0, 0), (0, 40, 5, 30, depth), (100, 40, 5, 30, depth), (100, 0, 5, 0, 0))


def _with_volumes():
    elbow = tube([(0, 0, 0), (0, 60, 0), (0, 60, 60), (30, 90, 90)], 6)
    hoop = tube([(0, 50 * np.cos(a), 50 * np.sin(a)) for a in np.arange(8) * pi / 4], 5, closed=True)
    wedge = across(polygon(np.array([(-30.0, 0), (30, 0), (30, 60)])), -30, 30)
    belly = Curve.of(np.array([[(20.0, 0), (30, 20), (30, 40), (20, 60)]]))  # its radius is 20 + 30 t (1 - t)
    vase = (Segment(np.array([(0.0, 0), (20, 0)])), belly, *lines((20, 60), (15, 60), (15, 10), (0, 10)))
    holes = (circle(-20, 0, 8), rectangle(10, -5, 30, 5))
    return {
        "box": (body(60, 80, 40), 60 * 80 * 40),
        "plate with holes": (Prism(STILL, rectangle(-40, -20, 40, 20), 10, holes=holes), 10 * (3000 - 64 * pi)),
        "tapered tube": (Prism(STILL, circle(0, 0, 20), 30, taper=0.5, holes=(circle(0, 0, 10),)), 300 * pi * 17.5),
        "trimmed cylinder": (Prism(STILL, circle(0, 0, 30), 60, trim=wedge), 900 * pi * 30),
        "vase": (Revolution(STILL, vase), pi * (60 * 630 - 225 * 50)),
        "pipe": (Revolution(STILL, rectangle(10, 0, 20, 30)), 9000 * pi),
        "torus": (Revolution(STILL, circle(30, 0, 8)), 60 * pi * 64 * pi),
        "bar": (tube([(0, 0, 0), (0, 0, 80)], 10, squareness=5.0), 8000 * superellipse_area(5)),
        "cone along x": (
            Sweep(STILL, np.array([(-30.0, 0, 0), (30, 0, 0)]), np.array([(20.0, 20), (10, 10)])),
            14000 * pi,
        ),
        "elbow": (elbow, 36 * pi * elbow.path.length),
        "hoop": (hoop, 25 * pi * hoop.path.length),
        "loaf": (
            loft(*[(y, 20, 0, 30, 0) for y in (0, 20, 40, 60)], squareness=(4.0, 2.0)),
            18000 * superellipse_area(4),
        ),
        "log": (loft(*[(y, 20, y / 3, 10, 20) for y in (0, 20, 40, 60)]), 18000 * pi),
        "egg": (egg(15), pi / 2 * 120 * 135 * 600 / 140),
        "half egg": (egg(0), pi / 2 * 120 * 90 * 600 / 140),
    }


KNOWN = _with_volumes()
