"""Boards for review: a page for each design, after one on which they all stand side by side. Lengths are mm on A3."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import ceil, pi

import numpy as np

from core2d.arrays import FloatArray
from core2d.export.text import hex_colour
from core2d.progress import stage
from core2d.strokes.stroke import Colour
from recon3d.solids.materials import FINISHES
from render.export.drawings import above, as_ratio, overall_sizes, round_scale, shortened
from render.export.page import Line, Page, Plate, Words, pages_pdf
from render.frame import Frame
from render.lineup import Exhibit, Lineup, millimetres
from render.orbit import Pose, orbit
from render.placement import Placement
from render.styles import STYLES

_PAGE, _MARGIN = (420.0, 297.0), 16.0
_PIXELS = 8.0  # to a millimetre, which is about 200 to an inch
_TOP, _BOTTOM = 40.0, 266.0  # of the pictures
_MAIN_VIEW = np.array([(_MARGIN, _TOP), (214.0, _BOTTOM)])
_OTHER_VIEWS = np.array([(238.0, _TOP + 7), (_PAGE[0] - _MARGIN, _BOTTOM)])
_WHOLE = np.array([(_MARGIN, _TOP), (_PAGE[0] - _MARGIN, _BOTTOM)])
_BETWEEN, _BETWEEN_ROWS = 14.0, 30.0  # the elevations, with room for the sizes under the upper ones
_LEAST_REAR_VIEW = 62.0  # the room that the elevations leave for the view from behind
_SCALES = (1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 7.0, 8.0)  # more than a drawing has, to keep views large
_FRINGE = 4.0  # round an elevation, for ink that runs beyond the solid
_CAPTION = 17.0  # under each design on the first page
_AROUND = 0.13  # of a perspective's size, which leaves room for its shadow
_TEXT, _QUIET, _RULE = (0.1, 0.11, 0.14), (0.38, 0.42, 0.48), (0.78, 0.8, 0.83)
_PANEL, _WHITE = (0.952, 0.955, 0.96), (1.0, 1.0, 1.0)
_LETTER = 0.56  # about how wide a letter is, in ems
_SWATCH, _MOST_SWATCHES = 5.0, 6  # a swatch's radius, and how many a page has at most


def board_pdf(
    exhibits: Sequence[Exhibit], lead: Exhibit, pose: Pose, title: str, remark: Callable[[str], None]
) -> bytes:
    """Show every design from the side from which a pose shows the `lead`. This needs OpenGL."""
    toned = [each if each.style.tones else replace(each, style=STYLES["marker"]) for each in exhibits]
    return pages_pdf(_pages(toned, replace(lead.stance(pose), parallel=0.0), title), remark)


def _pages(exhibits: Sequence[Exhibit], stance: Pose, title: str) -> Iterator[Page]:
    subjects: list[Exhibit | None] = [None, *exhibits] if len(exhibits) > 1 else [*exhibits]  # None is all of them
    count = len(subjects)
    for number, exhibit in enumerate(subjects, start=1):
        with stage((number - 1) / count, number / count):
            page = _design_page(exhibit, stance) if exhibit else _lineup_page(exhibits, stance)
        heading = [Words(shortened(title, 56), (_MARGIN, 23.0), 11.0, centred=False, colour=_TEXT)]
        if count > 1:
            if about := exhibit.name if exhibit else f"{len(exhibits)} designs at one scale":
                heading.append(Words(shortened(about, 110), (_MARGIN, 33.0), 6.0, centred=False, colour=_QUIET))
            heading.append(Words(f"{number} / {count}", (_PAGE[0] - _MARGIN - 6, 23.0), 3.6, colour=_QUIET))
        yield replace(page, title=title, words=(*heading, *page.words))


def _lineup_page(exhibits: Sequence[Exhibit], stance: Pose) -> Page:
    shown = tuple(replace(each, style=replace(each.style, paper=_PANEL)) for each in exhibits)
    lineup, words = Lineup(shown, stance, _pixels(_WHOLE), zoom=0.96, caption=_CAPTION * _PIXELS), []
    for exhibit, cell in zip(exhibits, _WHOLE[0] + lineup.cells / _PIXELS, strict=True):
        width, x, y = float(np.ptp(cell[:, 0])), float(cell[:, 0].mean()), float(cell[1, 1]) - _CAPTION
        size = min(5.0, width / 11)
        words.append(Words(shortened(exhibit.name, int(width / size / _LETTER) - 2), (x, y + 6), size, colour=_TEXT))
        words.append(Words(exhibit.sizes, (x, y + 6 + 1.2 * size), 0.75 * size, colour=_QUIET))
    words.append(Words("Sizes are width, depth and height.", (_MARGIN, 279.0), 3.4, centred=False, colour=_QUIET))
    return Page("", _PAGE, "mm", {}, tuple(words), _plates([(lineup.placements, _WHOLE)]))


def _design_page(exhibit: Exhibit, stance: Pose) -> Page:
    """Lay out one design: the main view on the left, and three flat views to one scale and a rear view on the right."""
    width, depth, height = exhibit.scene.model.size.tolist()
    room = np.ptp(_OTHER_VIEWS, axis=0) - (_BETWEEN, _BETWEEN_ROWS)
    largest = min(*(room / (width + depth, height + depth)), *((room - _LEAST_REAR_VIEW) / (width, height)))
    scale = round_scale(largest, _SCALES)
    left, top = _OTHER_VIEWS[0].tolist()
    right, lower = left + scale * width + _BETWEEN, top + scale * height + _BETWEEN_ROWS
    side = "right" if stance.turn < 0 else "left"

    def box(x: float, y: float, across: float, down: float) -> FloatArray:
        return np.array([(x, y), (x + scale * across, y + scale * down)])

    front_box, side_box, top_box = (
        box(left, top, width, height),
        box(right, top, depth, height),
        box(left, lower, width, depth),
    )
    rear_box = np.array([(right, lower), _OTHER_VIEWS[1]])
    behind = _in_perspective(exhibit, replace(stance, turn=stance.turn + pi), rear_box, _WHITE)
    pictures = [
        ([_in_perspective(exhibit, stance, _MAIN_VIEW, _PANEL)], _MAIN_VIEW),
        ([behind], rear_box),
        _elevation(exhibit, "front", front_box, scale),
        _elevation(exhibit, side, side_box, scale),
        _elevation(exhibit, "top", top_box, scale),
    ]

    # The name of the view from behind stands over the solid, and not over the room round it.
    headroom = behind.frame.to_screen(behind.view.camera.project(exhibit.scene.mesh.vertices))[:, 1].min() / _PIXELS
    named = {"Front": front_box, "Side": side_box, "Top": top_box, "From behind": np.add(rear_box, (0.0, headroom))}
    words = [Words(name, above(each, 4.5), 3.8, colour=_QUIET) for name, each in named.items()]
    lines, sizes = overall_sizes(front_box, side_box, [millimetres(length) for length in (width, depth, height)])
    words += [replace(each, size=4.2, colour=_TEXT) for each in sizes]
    words.append(Words(exhibit.sizes, (_OTHER_VIEWS[0, 0], 277.0), 5.0, centred=False, colour=_TEXT))
    note = f"Width, depth and height. The flat views are at {as_ratio(scale)} on A3."
    words.append(Words(note, (_OTHER_VIEWS[0, 0], 283.0), 3.4, centred=False, colour=_QUIET))
    swatches, legends = _swatches(exhibit)
    return Page("", _PAGE, "mm", {"sizes": lines, "swatches": swatches}, (*words, *legends), _plates(pictures))


def _in_perspective(exhibit: Exhibit, stance: Pose, box: FloatArray, paper: Colour) -> Placement:
    view = Lineup((exhibit,), stance, _pixels(box)).placements[0].view
    frame = Frame.around(view.camera.project(exhibit.scene.mesh.vertices), _pixels(box), _AROUND)
    return Placement(exhibit.scene, view, frame, replace(exhibit.style, paper=paper))


def _elevation(exhibit: Exhibit, name: str, box: FloatArray, scale: float) -> tuple[list[Placement], FloatArray]:
    """Place a standard view in a box of the page, and return it with that box widened by the fringe."""
    home, box = exhibit.scene.model.camera, box + _FRINGE * np.array([[-1.0], [1.0]])
    view = orbit(home, Pose.standard(home, name), steady=True)
    frame = Frame.around(view.camera.project(exhibit.scene.mesh.vertices), _pixels(box))
    style = replace(exhibit.style, paper=_WHITE, shadow=0.0)
    return [Placement(exhibit.scene, view, replace(frame, zoom=_PIXELS * scale / home.scale), style)], box


def _swatches(exhibit: Exhibit) -> tuple[list[Line], list[Words]]:
    """Name each colour and material that was chosen, with the parts that have it."""
    model, groups = exhibit.scene.model, dict[tuple[Colour, str], list[str]]()
    for part in (part for part in model.parts if part.operation == "add" and not part.hidden):
        colour, material = model.colours[part.key], exhibit.style.material_of(part.material)
        if shown := colour or (material and FINISHES[material].colour):
            chosen_traits = [material and material.capitalize(), colour and hex_colour(colour)]
            groups.setdefault((shown, ", ".join(filter(None, chosen_traits))), []).append(part.name)
    dots, words, chosen = [], [], list(groups.items())[:_MOST_SWATCHES]
    step = float(np.ptp(_MAIN_VIEW[:, 0])) / max(len(chosen), 4)
    for index, ((colour, about), names) in enumerate(chosen):
        x, y = _MARGIN + index * step + _SWATCH, 278.0
        spot = np.array([(x, y), (x + 0.01, y)])  # a very short, broad line with round ends is a disc
        dots += [Line(spot, 2 * _SWATCH, _RULE), Line(spot, 2 * _SWATCH - 0.5, colour)]
        room, x = int((step - 2 * _SWATCH - 3) / 3.6 / _LETTER), x + _SWATCH + 2
        words.append(Words(shortened(", ".join(names), room), (x, y - 0.6), 3.6, centred=False, colour=_TEXT))
        words.append(Words(about, (x, y + 3.8), 2.8, centred=False, colour=_QUIET))
    return dots, words


def _pixels(box: FloatArray) -> tuple[int, int]:
    width, height = (np.ptp(box, axis=0) * _PIXELS).tolist()
    return ceil(width), ceil(height)


def _plates(pictures: Sequence[tuple[Sequence[Placement], FloatArray]]) -> tuple[Plate, ...]:
    from render.gl.offscreen import render_pictures  # meshes and documents must not depend on OpenGL

    images = render_pictures([placements for placements, _ in pictures])
    return tuple(Plate(image, box) for image, (_, box) in zip(images, pictures, strict=True))
