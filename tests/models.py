"""Models of known sizes, and ways of drawing on them."""

from dataclasses import replace
from io import BytesIO

import numpy as np
import trimesh

from core2d.shapes.primitives import Circle
from harness.hand import Hand
from harness.studio import body, viewpoint
from recon3d import Model
from recon3d.drawn_parts.part_candidates import candidates
from recon3d.editing.arranging import transformed
from recon3d.editing.details import Plane, push
from recon3d.export.mesh_files import mesh_file
from recon3d.solids import space
from recon3d.solids.part import Part
from tests.pens import draw

VOLUME = 120 * 160 * 100


def block(turn=38, rise=28, **shape):
    """120 wide, from y = 0 to 160, and 100 high."""
    form = body(120, 160, 100, **shape)
    return Model((Part(form, from_sketch=True),), viewpoint(form, "three-point", turn, rise), "three-point", 1.0)


def move_part(model, key, step):
    """Move a part and all that sits on it by so many millimetres."""
    return transformed(model, key, space.shift(step)).model


def pushed(model, face, radius, depth, at=(0, 0), **options):
    return push(model, Plane(model.parts[0], face), (Circle(np.array([at], float), radius),), depth, **options)


def seen(model, points, seconds=1.0):
    """An exact stroke through points in space."""
    return draw(model.camera.project(np.asarray(points, float)), seconds)


def by_hand(model, *paths, seed=0):
    """Wavering ones."""
    hand = Hand(np.random.default_rng(seed))
    for path in paths:
        hand.stroke(model.camera.project(np.asarray(path, float)), 0.7, 3)
    return [replace(stroke, times=2 * stroke.times) for stroke in hand.strokes]


def ring(centre, radius, axes=(0, 1)):
    angles = np.linspace(0.3, 0.45 + 2 * np.pi, 100)
    return np.add(centre, radius * np.column_stack([np.cos(angles), np.sin(angles)]) @ np.eye(3)[list(axes)])


def add_drawn_part(model, strokes, camera, **options):
    """The likeliest reading of some strokes."""
    return candidates(model, strokes, camera, **options)[0].model


def read_back(model, **options):
    """From STL, welded as a slicer would."""
    return trimesh.load(BytesIO(mesh_file(model, ".stl", **options)), "stl")
