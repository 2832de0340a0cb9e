"""Small products of every form, built as a reading of a sketch would leave them."""

from dataclasses import replace
from math import radians

import numpy as np

from app.document.document import Document, Solid
from core2d import Sketch, Stroke
from core2d.shapes.primitives import Circle, Segment
from recon3d import Model
from recon3d.camera.camera import Camera
from recon3d.editing.placed_prisms import across, polygon
from recon3d.solids import space
from recon3d.solids.loft import Loft
from recon3d.solids.part import Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep

UPRIGHT = np.eye(3, 4)


def turned(*profile, at=(0, 0, 0)):
    """About an upright axis, through points (radius, height)."""
    points = np.array(profile, float)
    return Revolution(space.shift(np.array(at, float)), tuple(map(Segment, np.stack([points[:-1], points[1:]], 1))))


def cylinder(radius, height, at=(0, 0, 0)):
    return turned((0, 0), (radius, 0), (radius, height), (0, height), at=at)


def tube():
    spine = np.array([(0, -80, 30), (0, -30, 30), (0, 30, 40), (0, 80, 70)], float)
    return Sweep(UPRIGHT, spine, np.array([(35, 28), (35, 28), (30, 24), (26, 22)], float), 3.0)


def loop():
    """A closed tube, which has no edge at all."""
    corners = np.array([(0, -40, 20), (0, 40, 20), (0, 40, 100), (0, -40, 100)], float)
    return Sweep(UPRIGHT, corners, np.full((4, 2), (10.0, 7.0)), closed=True)


def mouse():
    stations = [(-80, 30, 0, 25, 0), (-40, 50, 0, 55, 0), (10, 55, 0, 70, 0), (50, 50, 0, 55, 0), (80, 35, 0, 30, 0)]
    return Loft(UPRIGHT, np.array(stations, float), (2.6, 2.0))


def bracket():
    outline = polygon(np.array([(-70, 0), (70, 0), (70, 110), (30, 110), (-70, 45)]))
    return replace(across(outline, -50, 50), holes=((Circle(np.array([[35.0, 60.0]]), 14.0),),))


def trimmed_wedge():
    plan = Prism(space.shift(-10 * space.Z), (Circle(np.zeros((1, 2)), 48.0),), 130.0)
    return replace(bracket(), trim=plan)


FORMS = {"revolution": lambda: cylinder(55, 120), "sweep": tube, "loft": mouse, "prism": bracket}


def product(*parts, turn=38, rise=26):
    """A model without corners, whose parts have no seats and are numbered from 0."""
    parts = [each if isinstance(each, Part) else Part(each) for each in parts]
    lift = space.shift(-min(part.form.bounds[0, 2] for part in parts) * space.Z)
    named = (
        replace(part.mapped(lift), key=key, name=f"Piece {key}", from_sketch=True) for key, part in enumerate(parts)
    )
    camera = Camera((0.0, 0.0, 50.0), radians(turn), radians(rise), 1 / 700, 3.0, (500.0, 500.0))
    return Model(tuple(named), camera, "three-point", 0.9)


def mug():
    """A hollow that is cut out, and a handle."""
    spine = np.array([(0, 50, 95), (0, 100, 105), (0, 105, 30), (0, 50, 30)], float)
    hollow = Part(cylinder(47, 120, (0, 0, 10)), operation="subtract")
    return product(cylinder(55, 120), hollow, Sweep(UPRIGHT, spine, np.full((4, 2), (9.0, 5.0))))


def rack(pegs=11):
    """A pair of feet first, a board on them, and a row of pegs."""
    feet = Part(across(polygon(np.array([(-90, 0), (90, 0), (90, 22), (-90, 22)])), 30, 45), paired=True)
    board = across(polygon(np.array([(-100, 20), (100, 20), (100, 32), (-100, 32)])), -50, 50)
    return product(feet, board, *(cylinder(5, 50, (0, -85 + 17 * index, 30)) for index in range(pegs)))


def document_of(model):
    """With one stroke in its sketch, and no ink on the solid."""
    return Document(Sketch((Stroke(np.array([(300.0, 300.0), (700.0, 700.0)])),)), solid=Solid(model, ()))
