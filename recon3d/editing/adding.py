"""A further part from strokes in any view. Where it touches a face or the floor fixes how far away it is."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray
from core2d.drawing import find_lines
from core2d.errors import InkformError
from core2d.identification.fitting import fit_ellipse
from core2d.polyline import arc_lengths, norms, resample, unit
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Segment
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.camera.camera import Camera
from recon3d.editing.blocks import drawn_block
from recon3d.editing.contact import SINKING, centred, touch
from recon3d.editing.forms import across, checked
from recon3d.editing.outlines import cleaned_chains, reverse
from recon3d.editing.parts import add_part
from recon3d.editing.proportions import half_width, main_size
from recon3d.solids import space
from recon3d.solids.casting import cast, on_plane
from recon3d.solids.model import Model
from recon3d.solids.part import Form, Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution

_EDGE_ON = 0.2
_USUAL_WIDTH = 0.4  # of the main part's, for a profile that gives no hint of its own
_LEVELS = 80
_HOW = "draw a box, or a closed side profile, or an ellipse with an outline"


def add_drawn_part(model: Model, strokes: Sequence[Stroke], camera: Camera, *, paired: bool = False) -> Model:
    """Ellipses with more ink are a solid of revolution, a box is a block, and any other outline is a profile."""
    drawing = find_lines(Sketch(tuple(strokes)))
    if not drawing.lines:
        raise InkformError("there are no lines to make a part of", _HOW)
    loops, rest = _ellipses_and_rest(strokes)
    form: Form
    if loops and len(loops) + len(rest) > 1:
        form, stem = _revolution(model, loops, rest, camera), "Round part"
    elif block := drawn_block(model, drawing, camera):
        form, stem = block, "Block"
    else:
        form, stem = _profile(model, strokes, camera), "Profile"
    xs = Part(form).sharp.vertices[:, 0]
    return add_part(
        model, Part(form, paired=paired and abs(xs.min() + xs.max()) > 1e-6 * np.ptp(xs), strokes=tuple(strokes)), stem
    )


def _ellipses_and_rest(strokes: Sequence[Stroke]) -> tuple[list[FloatArray], list[FloatArray]]:
    """They are cleaned apart, since an outline leaves an ellipse at a tangent and would blend into it."""
    whole = [each for each in strokes if _is_ellipse(resample(each.points, 64))]
    loops = [resample(each.points, 64) for each in whole]
    paths = [loop for index, loop in enumerate(loops) if not any(_is_near(loop, other) for other in loops[:index])]
    others = Sketch(tuple(each for each in strokes if each not in whole))
    paths += [line.spline.evenly(64)[:, :2] for line in find_lines(others).lines]
    return [path for path in paths if _is_ellipse(path)], [path for path in paths if not _is_ellipse(path)]


def _is_near(loop: FloatArray, other: FloatArray) -> bool:
    return bool(norms(loop[:, None] - other).min(axis=1).max() < 0.07 * np.ptp(other, axis=0).max())


def _is_ellipse(points: FloatArray) -> bool:
    if norms(points[0] - points[-1]) >= 0.2 * arc_lengths(points)[-1]:
        return False
    ellipse = fit_ellipse(points)
    gaps = norms(points[:, None] - ellipse.at(np.linspace(0.0, 1.0, 200))).min(axis=1)
    return bool(np.quantile(gaps, 0.9) < 0.035 * np.ptp(points, axis=0).max())


def _profile(model: Model, strokes: Sequence[Stroke], camera: Camera) -> Prism:
    """It is drawn on its own near side, which lies where its ends or its lowest point touch something."""
    if abs(camera.towards[0]) < _EDGE_ON:
        raise InkformError("from here a side profile shows nothing of its shape", "turn the solid to see its side")
    points, ends = (
        np.concatenate([stroke.points for stroke in strokes]),
        np.concatenate([stroke.points[[0, -1]] for stroke in strokes]),
    )
    apart = norms(ends[:, None] - ends) + np.diag(np.full(len(ends), np.inf))
    loose = ends[apart.min(axis=1) > 0.12 * np.ptp(points, axis=0).max()]
    contacts = [
        each
        for point in (loose if len(loose) else points[[points[:, 1].argmax()]])
        if (each := touch(model, point, camera))
    ]
    widest = half_width(model)
    side = float(np.mean([point[0] for point, _ in contacts])) if contacts else 0.0
    side = (
        float(np.sign(side)) * widest
        if abs(abs(side) - widest) < 0.12 * widest
        else float(np.clip(side, -2 * widest, 2 * widest))
    )
    flat = [on_plane(stroke.points, camera, side * space.X, space.X)[:, 1:] for stroke in strokes]
    found = cleaned_chains(flat, [stroke.times for stroke in strokes])
    if len(found) != 1:
        raise InkformError("the strokes make no single outline", _HOW)
    ((shapes, closed),) = found
    if not closed:
        if len(contacts) < 2:
            raise InkformError("the outline is open", "close it, or start and end it on the solid or the floor")
        shapes = _closed_through(shapes, model)
    half = abs(side) if abs(side) > 0.1 * widest else _USUAL_WIDTH * widest
    return checked(across(shapes, -half, half))


def _closed_through(shapes: Sequence[Shape], model: Model) -> tuple[Shape, ...]:
    """By way of the solid under its ends, so that the two overlap."""
    start, end = shapes[0].ends[0], shapes[-1].ends[1]
    middle = np.concatenate([shape.at(np.linspace(0.0, 1.0, 9)) for shape in shapes]).mean(axis=0)
    inwards = unit((end - start)[::-1] * (1.0, -1.0))
    inwards *= np.sign((start - middle) @ inwards) * 8 * SINKING * main_size(model)
    sunk = np.maximum(np.array([end, start]) + inwards, (-np.inf, 0.0))
    corners = [
        end,
        *(point for point, own in zip(sunk, (end, start), strict=True) if norms(point - own) > 1e-3 * main_size(model)),
        start,
    ]
    return (*shapes, *(Segment(np.array(pair)) for pair in pairwise(corners)))


def _revolution(model: Model, loops: list[FloatArray], outline: list[FloatArray], camera: Camera) -> Revolution:
    """Its axis stands on the ellipse that lies on a face or the floor. The rest says how it goes on."""
    centres = np.array([fit_ellipse(loop).points[0] for loop in loops])
    middle, options = np.concatenate([*loops, *outline]).mean(axis=0), []
    for index, centre in enumerate(centres):
        if contact := touch(model, centre, camera):
            outwards = camera.project(contact[0] + 1e-3 * main_size(model) * contact[1]) - camera.project(contact[0])
            on_floor = not cast(centre[None], model.mesh, camera).hit[0]
            options.append((float(unit(outwards) @ unit(middle - centre)) - 0.3 * on_floor, index, contact))
    if not options:
        raise InkformError("none of the ellipses lies on the solid or the floor", "draw the part's base on one of them")
    _, base, (origin, axis) = max(options, key=lambda option: option[0])
    if not 0.15 < abs(axis @ camera.sight(origin)) < 0.97:
        raise InkformError("from here the part does not show both its base and its length", "turn the solid a little")

    def section(points: FloatArray, height: float) -> FloatArray:
        return on_plane(points, camera, origin + height * axis, axis) - origin - height * axis

    footprint = section(loops[base], 0.0)
    origin = origin + (footprint.min(axis=0) + footprint.max(axis=0)) / 2
    heights = np.linspace(0.0, 4 * main_size(model), 1600)
    spine = camera.project(origin + heights[:, None] * axis)
    heights = heights[: max(int(np.argmin(np.append(np.diff(spine, axis=0) @ (spine[1] - spine[0]) > 0, False))), 2)]
    rings = sorted(
        (float(heights[norms(spine[: len(heights)] - centre).argmin()]) * (index != base), index)
        for index, centre in enumerate(centres)
    )
    profile = np.array([(norms(section(loops[index], height)).mean(), height) for height, index in rings])
    if outline:
        profile = _envelope(np.concatenate([resample(path, 200) for path in outline]), profile, section, heights)
    if profile[-1, 1] < 0.01 * main_size(model):
        raise InkformError("the part has no length", "draw its outline, or a second ellipse, away from its base")
    found = cleaned_chains([profile]) if len(profile) > 4 else []
    shapes = (
        found[0][0]
        if len(found) == 1 and not found[0][1]
        else tuple(Segment(np.array(pair)) for pair in pairwise(profile))
    )
    shapes = shapes if shapes[0].ends[0, 1] < shapes[-1].ends[1, 1] else tuple(map(reverse, shapes[::-1]))
    (radius, low), (last, high) = shapes[0].ends[0], shapes[-1].ends[1]
    if min(shape.at(np.linspace(0.0, 1.0, 33))[:, 0].min() for shape in shapes) <= 0:
        raise InkformError("the outline crosses the part's axis", "draw it again beside the axis")
    # On the floor it stands; on a face it goes a little way in.
    sunk = low - (SINKING * main_size(model) + 0.1 * radius) * (origin[2] > 1e-9 or axis[2] < 1)
    foot = [(0.0, sunk), (radius, sunk), (radius, low)][: 2 + (sunk < low)]
    ends = [Segment(np.array(pair)) for pair in (*pairwise(foot), ((last, high), (0.0, high)))]
    frame = space.facing(centred(origin - low * axis, model), axis)
    turned = Revolution(frame, (*ends[:-1], *shapes, ends[-1]))
    if not turned.region.is_valid:
        raise InkformError("the outline crosses itself", "draw it again as one simple line")
    return turned


def _envelope(
    outline: FloatArray, rings: FloatArray, section: Callable[[FloatArray, float], FloatArray], heights: FloatArray
) -> FloatArray:
    """At each height, the largest circle about the axis that stays within the outline."""
    if len(rings) > 1:
        top = rings[-1, 1]
    else:  # the outline's furthest point is where its last circle touches it
        coarse = heights[::8]
        top = float(coarse[np.array([norms(section(outline, height)) for height in coarse]).argmin(axis=0)].max())
    levels = np.linspace(0.0, top, _LEVELS)
    return np.column_stack([[norms(section(outline, height)).min() for height in levels], levels])
