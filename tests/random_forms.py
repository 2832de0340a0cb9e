"""Seeded forms of every kind, about 100 mm large, and assemblies of them."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation

from core2d.shapes.curve import Curve
from core2d.shapes.primitives import Arc, Segment
from harness.studio import body
from recon3d.solids import space
from recon3d.solids.loft import Loft
from recon3d.solids.part import Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep
from tests.forms import STILL, circle, lines, rectangle


def smooth(points):
    spline = CubicSpline(np.arange(len(points)), points)
    slopes = spline(np.arange(len(points)), 1) / 3
    return Curve.of(np.stack([points[:-1], (points + slopes)[:-1], (points - slopes)[1:], points[1:]], axis=1))


def outline(random, radius):
    count = random.integers(3, 8)
    angles = (np.arange(count) + random.uniform(-0.25, 0.25, count)) * 2 * np.pi / count
    corners = radius * random.uniform(0.6, 1.0, (count, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    corners, shapes = corners[:: random.choice([1, -1])], []
    for ends in np.stack([corners, np.roll(corners, -1, axis=0)], axis=1):
        bowed = np.insert(ends, 1, ends.mean(axis=0) * random.uniform(0.85, 1.3), axis=0)
        shapes.append([Segment(ends), Arc(ends, random.choice([-0.5, 0.7])), smooth(bowed)][random.integers(3)])
    return tuple(shapes)


def hexahedron(random):
    bulges = {name: random.uniform(-6, 6, 3) for name in ("top", "front_top", "front") if random.random() < 0.5}
    return body(*random.uniform(50, 100, 3), taper=random.choice([0, 15]), lean=random.choice([0, 15]), bulges=bulges)


def prism(random):
    holes = [(), (circle(0, 0, 6),), (circle(-7, 0, 4), rectangle(2, -3, 9, 3))][random.integers(3)]
    frame = np.column_stack([space.Y, space.Z, space.X, [-60, 0, 20]])
    trim = Prism(frame, outline(random, 40), 120) if random.random() < 0.4 else None
    return Prism(STILL, outline(random, 50), random.uniform(20, 60), 0.0, random.choice([0, 0, 0.3]), holes, trim)


def revolution(random):
    if random.random() < 0.3:
        return Revolution(
            STILL, tuple(shape.mapped(np.array([(1.0, 0, 35), (0, 1, 0)])) for shape in outline(random, 18))
        )
    side = np.column_stack([random.uniform(18, 45, 4), np.arange(4) * random.uniform(12, 30)])
    wall = random.choice([0.3, 2.0, 6.0])
    inside = (side - (wall, 0))[:0:-1]
    top = (*lines(side[-1], inside[0]), smooth(side - (wall, 0)).between(1 / 3, 1))
    top = (top[0], Curve.of(top[1].cubics(1.0)[::-1, ::-1]), *lines(inside[-1], (0, inside[-1, 1])))
    solid = lines(side[-1], (0, side[-1, 1] + random.choice([0, 12])))
    return Revolution(STILL, (*lines((0, 0), side[0]), smooth(side), *(top if random.random() < 0.5 else solid)))


def sweep(random):
    closed = bool(random.random() < 0.25)
    count = random.integers(3 if closed else 2, 9)
    spine = random.uniform(-50, 50, (count, 3)) * [random.choice([0, 1]), 1, 1]
    sizes = random.uniform(0.6, 1.0, (count, 2)) * random.uniform(2, 18, 2)
    return Sweep(STILL, spine, sizes, random.choice([1.5, 2, 2, 3, 8]), closed)


def loft(random):
    count = random.integers(4, 9)
    stations = random.uniform([8, 5, -8, 5, 0], [30, 40, 8, 40, 25], (count, 5))
    stations[:, 0] = stations[:, 0].cumsum() - 50
    stations[:, [2, 4]] *= random.random(2) < 0.6
    for end, beside in ((0, 1), (-1, -2)):
        stations[end, [1, 3, 4]] *= [(1, 1, 1), (0, 0, 0), (0, 0, 0), (0, 1, 1), (0.02, 0.02, 0.02)][random.integers(5)]
        stations[end, 0] = stations[beside if random.random() < 0.5 else end, 0]
    return Loft(STILL, stations, tuple(random.choice([1.5, 2, 2, 3, 8], 2)))


MAKERS = (hexahedron, prism, revolution, sweep, loft)


def valid(maker, random):
    return next(form for _ in range(50) if (form := maker(random)).is_valid)


def assembly(random, count=3):
    """Half of the parts are square to the axes and on a grid, so that faces are often flush or tangent."""
    parts = []
    for key in range(count):
        form = valid(MAKERS[random.integers(len(MAKERS))], random)
        if random.random() < 0.5:
            motion = space.shift(10.0 * random.integers(-2, 3, 3) * (random.random(3) < 0.5))
        else:
            motion = np.column_stack(
                [
                    Rotation.from_rotvec(random.normal(0, 0.2 if form.kind == "hexahedron" else 2, 3)).as_matrix(),
                    random.uniform(-25, 25, 3),
                ]
            )
        part = Part(form.mapped(motion), key, f"Part {key}", paired=bool(random.random() < 0.3))
        parts.append(replace(part, operation="subtract") if key and random.random() < 0.35 else part)
    return parts
