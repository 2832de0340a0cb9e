"""Turning a sketch that was saved or photographed on its side."""

import cmath
from dataclasses import replace
from math import radians

import numpy as np
from PIL import Image

from app.document.document import Document, Underlay
from app.document.underlay import encoded, underlay_picture
from core2d.arrays import FloatArray
from core2d.reading.orientation import looks_turned
from core2d.shapes import affine


def turned(document: Document, degrees: float) -> Document:
    """Turn the ink and the picture under it clockwise. The solid follows once it is read again."""
    if not degrees % 360:
        return document
    way = cmath.rect(1.0, radians(degrees % 360))
    matrix = affine.spiral(np.zeros(2), complex(round(way.real, 15), round(way.imag, 15)))  # quarter turns are exact
    sketch, canvas = document.sketch, None
    if sketch.canvas:  # the page's top left stays at the origin
        corners = affine.apply(matrix, np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) * sketch.canvas)
        matrix[:, 2] = -corners.min(axis=0)
        canvas = float(np.ptp(corners[:, 0])), float(np.ptp(corners[:, 1]))
    strokes = tuple(
        replace(
            each,
            points=affine.apply(matrix, each.points),
            freehand=None if each.freehand is None else affine.apply(matrix, each.freehand),
        )
        for each in sketch.strokes
    )
    return replace(
        document,
        sketch=replace(sketch, strokes=strokes, canvas=canvas),
        # Which corner is which, and which face is on the left, was said of the sheet as it lay before.
        steering=replace(document.steering, corners=None, front=None, reading=0),
        outdated=document.solid is not None,
        underlay=document.underlay and _turned_underlay(document.underlay, degrees % 360, matrix),
        sheet=None,
        grid=None,
        mirror=None,
        ellipse=None,
    )


def seems_turned(document: Document) -> bool:
    """Tell whether a sketch that may be a perspective seems to lie on its side."""
    return document.steering.shows in (None, "perspective") and looks_turned(document.sketch)


def _turned_underlay(underlay: Underlay, degrees: float, matrix: FloatArray) -> Underlay:
    before = underlay_picture(underlay.image)
    after = before.rotate(-degrees, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
    x, y = affine.apply(matrix, np.array(underlay.centre)).tolist()
    return Underlay(encoded(after), (x, y), underlay.width * after.width / before.width)
