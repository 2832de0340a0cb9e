"""Models as a reading of one flat view leaves them, and their sketches, made without the reader."""

from dataclasses import replace
from functools import cache
from math import pi

import numpy as np
import shapely

from app.document.document import Document, Solid
from core2d import Sketch
from harness.hand import Hand
from harness.workshop import curved, straight, swept, turned
from recon3d import Model
from recon3d.camera.camera import Camera
from recon3d.editing.outline_chains import silhouette
from recon3d.editing.seats import seat_of
from recon3d.solids.part import Part
from render.binding.binding import bind
from tests.round_things import drawing_of

ANGLES = {"side": (pi / 2, 0.0), "other side": (-pi / 2, 0.0), "front": (0.0, 0.0), "top": (0.0, pi / 2)}


@cache
def kettle():
    """A turned body, 121.7 across at its belly and 150 high, with a handle behind it."""
    side = (*straight((0, 0), (60, 0)), *curved((60, 0), (56, 80), (35, 150)), *straight((35, 150), (0, 150)))
    handle = swept((0, 35, 130, 8), (0, 110, 145, 8), (0, 130, 90, 8), (0, 105, 35, 8), (0, 52, 35, 8))
    return Part(turned(side), colour=(0.8, 0.2, 0.1)), Part(handle, name="Handle")


def flat(parts, view="side", scale=3.0):
    """The model of some parts, each seated on the first."""
    parts = [replace(part, key=key, from_sketch=True) for key, part in enumerate(parts)]
    parts[1:] = [replace(part, seat=seat_of(part, parts[:1])) for part in parts[1:]]
    camera = Camera((0.0, 0.0, 75.0), *ANGLES[view], 0.0, scale, (450.0, 400.0))
    return Model(tuple(parts), camera, "flat", 0.8, ("one view does not show the width, so it is assumed",))


def outline(part):
    """As it is seen from the side, in y and z."""
    return silhouette(part.form, np.eye(3, 4))


def flat_document(model):
    """With a sketch of each part's outline as far as it shows, and a line across the first part, bound to the model."""
    hand, covered = Hand(np.random.default_rng(1)), shapely.Polygon()
    for part in model.parts:
        for line in shapely.get_parts(shapely.line_merge(outline(part).exterior.difference(covered))):
            path = np.pad(shapely.get_coordinates(line.segmentize(3)), ((0, 0), (1, 0)))
            hand.line(model.camera.project(path), 0.85, 1, overshoot=4)
        covered = covered.union(outline(part))
    hand.line(model.camera.project(np.array([(0.0, -30, 60), (0, 30, 70)])), 0.7, 1, overshoot=0)
    drawing = drawing_of(hand)
    return Document(Sketch(drawing.sketch.strokes), solid=Solid(model, tuple(bind(drawing, model))))
