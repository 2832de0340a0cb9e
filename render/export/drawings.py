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
from render.orbit import Pose, orbit
from render.pictures import still_size
from render.scene import Scene

_INK, _RULE = (0.07, 0.08, 0.12), (0.3, 0.34, 0.4)
# Millimetres, on A3.
_SHEET, _BORDER = (420.0, 297.0), 10.0
_ELEVATIONS, _PERSPECTIVE = np.array([(38.0, 26.0), (252.0, 252.0)]), np.array([(272.0, 30.0), (400.0, 240.0)])
_GAP, _STAND_OFF, _LETTERS = 28.0, 11.0, 3.5
_TITLE_COLUMNS = 70  # as many Western letters as fit beside the scale
_LARGER = (1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.5)


def view_page(scene: Scene, pose: Pose, size: tuple[int, int] | None, title: str) -> Page:
    """Framed as a still picture of that size is."""
    view = orbit(scene.model.camera, pose)
    shown = frame(scene, [view], still_size(scene, size))
    lines = [line.placed(shown.zoom, shown.to_screen(np.zeros(2))) for line in visible_lines(scene, view, _INK)]
    return Page(title, shown.size, "px", {"ink": lines})


def sheet_page(scene: Scene, pose: Pose, title: str) -> Page:
    """Front, right side and top to one round scale, in third-angle projection, and the view in a pose."""
    model, (width, depth, height) = scene.model, scene.model.size.tolist()
    room = np.ptp(_ELEVATIONS, axis=0) - _GAP
    scale = round_scale(float((room / (width + depth, depth + height)).min()))
    left, top = _ELEVATIONS[0] + (room - np.multiply(scale, (width + depth, depth + height))) / 2
    lower, right = top + scale * depth + _GAP, left + scale * width + _GAP
    groups, words, boxes = {}, [], {}
    corners = {"top": (left, top), "front": (left, lower), "right": (right, lower)}
    for done, (name, corner) in enumerate(corners.items()):
        advance(done / 4)
        view = orbit(model.camera, Pose.standard(model.camera, name), steady=True)
        outline, factor = view.camera.project(model.mesh.vertices), scale / view.camera.scale
        groups[name] = [
            line.placed(factor, corner - factor * outline.min(axis=0)) for line in visible_lines(scene, view, _INK)
        ]
        boxes[name] = box = np.array([corner, corner + factor * np.ptp(outline, axis=0)])
        words.append(Words(name.capitalize(), (float(box[:, 0].mean()), float(box[0, 1]) - 6), _LETTERS))
    view = orbit(model.camera, replace(pose, parallel=0.0), steady=True)
    outline = view.camera.project(model.mesh.vertices)
    factor = float((np.ptp(_PERSPECTIVE, axis=0) / np.ptp(outline, axis=0)).min())
    offset = _PERSPECTIVE.mean(axis=0) - factor * (outline.min(axis=0) + outline.max(axis=0)) / 2
    groups["perspective"] = [line.placed(factor, offset) for line in visible_lines(scene, view, _INK)]

    groups["sizes"] = []
    bottom, side = ([0, 1], [1, 1]), ([0, 0], [0, 1])
    for name, (xs, ys), length in (("front", bottom, width), ("right", bottom, depth), ("front", side, height)):
        lines, text = dimension(
            np.column_stack([boxes[name][xs, 0], boxes[name][ys, 1]]), f"{float(f'{length:.4g}'):g}"
        )
        groups["sizes"] += lines
        words.append(text)
    x, y = np.subtract(_SHEET, _BORDER).tolist()
    border = np.array([(_BORDER, _BORDER), (x, _BORDER), (x, y), (_BORDER, y), (_BORDER, _BORDER)])
    groups["border"] = [Line(border, 0.35, _RULE), Line(np.array([(_BORDER, y - 14), (x, y - 14)]), 0.2, _RULE)]
    words += [
        Words(shortened(title, _TITLE_COLUMNS), (_BORDER + 6, y - 5), 6.0, centred=False),
        Words(
            f"Millimetres. Scale {as_ratio(scale)} on A3. Third-angle projection.",
            (x - 100, y - 5.5),
            _LETTERS,
            centred=False,
        ),
    ]
    return Page(title, _SHEET, "mm", groups, tuple(words))


def shortened(title: str, room: int) -> str:
    """As much of a title as fits in so many columns. An ideograph takes two columns, and an accent none."""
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
    """The greatest, such as 1:2.5 or 2:1, that is no greater."""
    factors = np.outer(10.0 ** np.arange(8), steps).ravel()
    scales = np.concatenate([factors, 1 / factors])
    return float(scales[scales <= largest].max())


def dimension(ends: FloatArray, text: str) -> tuple[list[Line], Words]:
    """Below a level span, or left of an upright one that runs downwards."""
    along = unit(ends[1] - ends[0])
    out, upright = perpendicular(along), bool(along[1])
    line = ends + _STAND_OFF * out
    paths = [line, *(np.array([end + 3 * out, end + (_STAND_OFF + 2) * out]) for end in ends)]
    paths += [end + np.outer([-1.2, 1.2], along - out) for end in line]
    x, y = (line.mean(axis=0) - 1.3 * np.abs(out)).tolist()
    return [Line(path, 0.2, _RULE) for path in paths], Words(text, (x, y), _LETTERS, upwards=upright)
