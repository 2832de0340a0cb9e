"""Marker colour on the sketch, as the colours of the parts under it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import geometry
from core2d.strokes.markers import LEAST_CHROMA, is_coloured
from core2d.strokes.stroke import Colour, Pen, Sketch, Stroke
from recon3d.camera.camera import Camera
from recon3d.solids.casting import cast
from recon3d.solids.model import Model
from recon3d.solids.part import Part

_PROBES = 70  # along each side of a view, at which the part and the colour are looked up
_COVERED = 0.3  # of what shows of a part: less is a graphic on it, or has strayed from its neighbour
_SAME_HUE = 0.25  # between two colours once each is stretched to the full range


def with_marker_colours(model: Model, sketch: Sketch) -> Model:
    """Give each part the colour that covers most of it, in any of the sheet's views, if enough of it is covered."""
    coats = list(_coats(sketch))
    if not coats:
        return model
    cameras = (model.camera, *(view.camera for view in model.other_views))
    shapes = np.array([shapely.buffer(geometry(stroke.points), pen.width / 2, quad_segs=3) for stroke, pen, _ in coats])
    colours, found = np.array([colour for _, _, colour in coats]), dict[int, Colour]()
    for camera in reversed(cameras):  # the first view has the last word
        found |= _colours_in_view(model, camera, shapes, colours)
    parts = tuple(replace(part, marker_colour=found.get(part.key)) for part in model.parts)
    return replace(model, parts=parts)


def gave_colour(pen: Pen, part: Part) -> bool:
    """Tell whether a pen is a marker of the hue that a part has from the sketch."""
    if not (pen.marker and pen.colour and is_coloured(pen) and part.marker_colour):
        return False
    return bool(np.ptp(_hues(np.array([pen.colour, part.marker_colour])), axis=0).max() < _SAME_HUE)


def _hues(colours: FloatArray) -> FloatArray:
    """Return colours (n, 3) stretched to the full range, so that lighter and darker ones of a hue come out alike."""
    spans = np.maximum(np.ptp(colours, axis=1, keepdims=True), LEAST_CHROMA)
    return np.asarray((colours - colours.min(axis=1, keepdims=True)) / spans)


def _coats(sketch: Sketch) -> Iterator[tuple[Stroke, Pen, Colour]]:
    """Yield each stroke of coloured marker, with its pen and its colour."""
    for stroke in sketch.strokes:
        if stroke.is_tone and stroke.pen and stroke.pen.colour and is_coloured(stroke.pen):
            yield stroke, stroke.pen, stroke.pen.colour


def _colours_in_view(model: Model, camera: Camera, shapes: np.ndarray, colours: FloatArray) -> dict[int, Colour]:
    """Return the parts' colours by key, from the area and the colour (n, 3) of each coat as one camera sees them."""
    outline = camera.project(model.mesh.vertices)
    across, down = np.linspace(outline.min(axis=0), outline.max(axis=0), _PROBES).T
    probes = np.stack(np.meshgrid(across, down), axis=-1).reshape(-1, 2)
    hits = cast(probes, model.mesh, camera)
    rows, strokes = shapely.STRtree(shapes).query(np.asarray(shapely.points(probes)), predicate="within")
    topmost = np.full(len(probes), -1)
    np.maximum.at(topmost, rows, strokes)
    hues = _hues(colours)
    found: dict[int, Colour] = {}
    for key in np.unique(hits.parts[hits.hit]).tolist():
        own = topmost[hits.hit & (hits.parts == key)]
        used, counts = np.unique(own[own >= 0], return_counts=True)
        # A lighter and a darker marker of one hue count together, and the one that covers more gives the colour.
        alike = np.abs(hues[used, None] - hues[used]).max(axis=2) < _SAME_HUE
        equal = (colours[used, None] == colours[used]).all(axis=2)
        by_hue, by_colour = alike @ counts, equal @ counts  # the probes that each coat's hue and colour cover
        if len(used) and by_hue.max() >= _COVERED * len(own):
            best = np.lexsort((by_colour, by_hue))[-1]
            red, green, blue = colours[used[best]].tolist()
            found[key] = red, green, blue
    return found
