"""Vector pictures: one view, or a sheet of four with the overall sizes."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import perpendicular, unit
from core2d.progress import advance
from render.export.page import Line, Page, Words
from render.export.visible_lines import visible_lines
from render.framing import frame
from render.orbit import Pose, View, orbit
from render.pictures import still_size
from render.scene import Scene
from render.styles import USUAL_INK

_RULE = (0.3, 0.34, 0.4)
_FINE, _BOLD = 0.2, 0.35  # the widths of rules
# Millimetres, on A3. A box is its top left and its bottom right.
_SHEET, _BORDER, _TITLE_STRIP = (420.0, 297.0), 10.0, 14.0
_ELEVATIONS, _PERSPECTIVE = np.array([(38.0, 26.0), (252.0, 252.0)]), np.array([(272.0, 30.0), (400.0, 240.0)])
_GAP = 28.0  # between the flat views
_LETTERS, _TITLE_LETTERS = 3.5, 6.0
_CAPTION_RISE = 6  # from the top of a view to its name
_STAND_OFF = 11.0  # from a view to its dimension line
_EXTENSION = (3, _STAND_OFF + 2)  # from the view to the two ends of an extension line
_TICK, _TEXT_RISE = 1.2, 1.3  # half a slash at the end of a dimension line, and from that line to its text
_TITLE_COLUMNS = 70  # as many Western letters as fit beside the scale
_LARGER = (1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.5)  # the usual scales, in each power of ten
_POWERS = 8  # of ten, either way, within which a scale is sought


def view_page(scene: Scene, pose: Pose, size: tuple[int, int] | None, title: str) -> Page:
    """Draw one view, framed as a still picture of that size is."""
    view = orbit(scene.model.camera, pose)
    shown = frame(scene, [view], still_size(scene, size))
    return Page(title, shown.size, "px", {"ink": _lines(scene, view, shown.zoom, shown.to_screen(np.zeros(2)))})


def sheet_page(scene: Scene, pose: Pose, title: str) -> Page:
    """Draw the front, the right side and the top to one round scale, in third-angle projection, and a perspective."""
    model, (width, depth, height) = scene.model, scene.model.size.tolist()
    room = np.ptp(_ELEVATIONS, axis=0) - _GAP
    scale = round_scale(float((room / (width + depth, depth + height)).min()))
    left, top = _ELEVATIONS[0] + (room - np.multiply(scale, (width + depth, depth + height))) / 2
    lower, right = top + scale * depth + _GAP, left + scale * width + _GAP
    groups, captions, boxes = {}, [], {}
    corners = {"top": (left, top), "front": (left, lower), "right": (right, lower)}
    for done, (name, corner) in enumerate(corners.items()):
        advance(done / (len(corners) + 1))
        view = orbit(model.camera, Pose.standard(model.camera, name), steady=True)
        outline, factor = view.camera.project(model.mesh.vertices), scale / view.camera.scale
        groups[name] = _lines(scene, view, factor, corner - factor * outline.min(axis=0))
        boxes[name] = box = np.array([corner, corner + factor * np.ptp(outline, axis=0)])
        captions.append(Words(name.capitalize(), above(box, _CAPTION_RISE), _LETTERS))
    groups["perspective"] = _perspective(scene, pose)
    texts = [f"{float(f'{length:.4g}'):g}" for length in (width, depth, height)]  # four figures, and no exponent
    groups["sizes"], sizes = overall_sizes(boxes["front"], boxes["right"], texts)
    groups["border"], titles = _title_block(title, scale)
    return Page(title, _SHEET, "mm", groups, (*captions, *sizes, *titles))


def _lines(scene: Scene, view: View, factor: float, offset: FloatArray) -> list[Line]:
    """Return what shows in a view, scaled and then moved from its paper to the page."""
    return [line.placed(factor, offset) for line in visible_lines(scene, view, USUAL_INK)]


def _perspective(scene: Scene, pose: Pose) -> list[Line]:
    view = orbit(scene.model.camera, replace(pose, parallel=0.0), steady=True)
    outline = view.camera.project(scene.model.mesh.vertices)
    factor = float((np.ptp(_PERSPECTIVE, axis=0) / np.ptp(outline, axis=0)).min())
    offset = _PERSPECTIVE.mean(axis=0) - factor * (outline.min(axis=0) + outline.max(axis=0)) / 2
    return _lines(scene, view, factor, offset)


def _title_block(title: str, scale: float) -> tuple[list[Line], list[Words]]:
    """Return the sheet's border, and the strip along its bottom that holds the title and the scale."""
    left = top = _BORDER
    right, bottom = np.subtract(_SHEET, _BORDER).tolist()
    border = np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])
    strip = np.array([(left, bottom - _TITLE_STRIP), (right, bottom - _TITLE_STRIP)])
    note = f"Millimetres. Scale {as_ratio(scale)} on A3. Third-angle projection."
    words = [
        Words(shortened(title, _TITLE_COLUMNS), (left + 6, bottom - 5), _TITLE_LETTERS, centred=False),
        Words(note, (right - 100, bottom - 5.5), _LETTERS, centred=False),
    ]
    return [Line(border, _BOLD, _RULE), Line(strip, _FINE, _RULE)], words


def above(box: FloatArray, rise: float) -> tuple[float, float]:
    """Return the place that is some way above the middle of the top of a box (2, 2)."""
    return float(box[:, 0].mean()), float(box[0, 1]) - rise


def shortened(title: str, room: int) -> str:
    """Return as much of a title as fits in so many columns. An ideograph takes two columns, and an accent none."""
    columns = 0
    for index, letter in enumerate(title):
        if unicodedata.category(letter) != "Mn":
            columns += 2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1
        if columns > room:
            return title[:index] + "…"
    return title


def as_ratio(scale: float) -> str:
    """Write a scale as a drawing states it, such as 1:2.5."""
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


def round_scale(largest: float, steps: Sequence[float] = _LARGER) -> float:
    """Return the greatest round scale, such as 1:2.5 or 2:1, that is no greater than the `largest`."""
    factors = np.outer(10.0 ** np.arange(_POWERS), steps).ravel()
    scales = np.concatenate([factors, 1 / factors])
    return float(scales[scales <= largest].max())


def overall_sizes(front: FloatArray, side: FloatArray, texts: Sequence[str]) -> tuple[list[Line], list[Words]]:
    """Dimension the boxes (2, 2) of a front and a side view, with texts for the width, the depth and the height."""
    (front_left, front_top), (front_right, front_bottom) = front
    (side_left, _), (side_right, side_bottom) = side
    spans = [
        [(front_left, front_bottom), (front_right, front_bottom)],
        [(side_left, side_bottom), (side_right, side_bottom)],
        [(front_left, front_top), (front_left, front_bottom)],
    ]
    dimensions = [_dimension(np.array(ends), text) for ends, text in zip(spans, texts, strict=True)]
    return [line for lines, _ in dimensions for line in lines], [words for _, words in dimensions]


def _dimension(ends: FloatArray, text: str) -> tuple[list[Line], Words]:
    """Draw a dimension below a level span (2, 2), or to the left of an upright one that runs downwards."""
    along = unit(ends[1] - ends[0])
    out, is_upright = perpendicular(along), bool(along[1])
    line = ends + _STAND_OFF * out
    extensions = [end + np.outer(_EXTENSION, out) for end in ends]
    slashes = [end + np.outer([-_TICK, _TICK], along - out) for end in line]
    x, y = (line.mean(axis=0) - _TEXT_RISE * np.abs(out)).tolist()
    rules = [Line(path, _FINE, _RULE) for path in (line, *extensions, *slashes)]
    return rules, Words(text, (x, y), _LETTERS, upwards=is_upright)
