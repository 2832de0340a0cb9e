"""Making a part round, soft or flat-sided, or thicker or thinner, while its outline stays as it is.

The outline is the one seen in the flat view that the model was drawn in, or else from the side. A part's thickness
is its size along that line of sight.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from core2d.errors import InkformError
from recon3d.editing.dimensions import THICKNESS, check_unlinked, with_form
from recon3d.editing.drawn_view import sight_axis
from recon3d.editing.outline_chains import circle_of, closed_chain, long_axes, overlap, silhouette
from recon3d.editing.placed_prisms import polygon
from recon3d.editing.profiles import mean_profile, own_axis, turning_frame
from recon3d.editing.replacing import with_new_faces
from recon3d.editing.soft_forms import loft_along, sweep_along
from recon3d.solids import space
from recon3d.solids.model import Model, checked_side
from recon3d.solids.part import Build, Form, Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep

BUILDS: dict[Build, str] = {"round": "Round", "soft": "Soft", "flat": "Flat-sided"}
"""The ways in which a part can be built on its outline, and their names."""
_BUILD_OF: dict[str, Build] = {"revolution": "round", "loft": "soft", "sweep": "soft", "prism": "flat"}
_KEPT, _WELL_KEPT = 0.91, 0.96  # the overlap of the new outline with the old one
_BAND = 5.0  # an outline that is this many times as long as it is ever wide is a band
_ROUGHLY_ROUND = 0.02  # of its size, by which a drawn wheel may differ from a circle
_BALL = 0.85  # a soft part with a circle for its outline is a ball if it has this share of that for its thickness
# Shares of the longest side of the box around a tube's spine.
_RUNS_ALONG = 0.5  # a spine that spans this much of an axis runs along it
_BOWED = 0.15  # a spine that spans this much more of one axis than of another is bowed that way
_STILL = np.eye(3, 4)
# For each line of sight, the frame that has it for x, and whose y and z are level and upright in that view.
_VIEWS = ((space.X, space.Y, space.Z), (-space.Y, space.X, space.Z), (space.Z, space.X, space.Y))


def build_of(part: Part) -> Build | None:
    """Return how a part is built, or None for a box-like one."""
    return _BUILD_OF.get(part.kind)


def thickness_axis(model: Model, key: int) -> int:
    """Return the axis of a part's thickness: the line of sight or, for a tube that runs along that, one across it."""
    form, axis = model.part(key).form, sight_axis(model)
    if not isinstance(form, Sweep):
        return axis
    spans = np.ptp(space.apply(form.frame, form.path.at(form.path.table)), axis=0)
    if spans[axis] < _RUNS_ALONG * spans.max():
        return axis
    first, second = (other for other in range(3) if other != axis)
    return second if spans[first] - spans[second] > _BOWED * spans.max() else first


def thickness_of(model: Model, key: int) -> float:
    """Return a part's millimetres along its `thickness_axis`. Of a pair it is those of one."""
    return float(np.ptp(model.part(key).form.bounds[:, thickness_axis(model, key)]))


def size_along_sight(model: Model, key: int) -> float:
    """Return a part's millimetres along the line of sight, which it keeps when it is built anew."""
    return float(np.ptp(model.part(key).form.bounds[:, sight_axis(model)]))


def set_thickness(model: Model, key: int, thickness: float) -> Model:
    """Stretch a part about its middle along its `thickness_axis`. A round part becomes oval."""
    form = _with_thickness(model.part(key).form, thickness_axis(model, key), thickness)
    return with_form(model, key, form, typed=THICKNESS)


def switch_build(model: Model, key: int, build: Build, thickness: float | None = None) -> Model:
    """Build a part anew on its outline, or raise `InkformError` if the outline does not allow that.

    A flat-sided part needs a `thickness`. Without one, a soft part keeps that which it has. A round part's follows
    from its outline, unless it is a wheel seen along its axle.
    """
    part, axis = model.part(key), sight_axis(model)
    if part.form.is_feature:
        raise InkformError(f"“{part.name}” was pushed or pulled out of a face", "choose the part that it is on")
    check_unlinked(part)
    if build == "flat" and thickness is None:
        raise InkformError("a flat-sided part needs a thickness", "type one")
    frame = np.column_stack([*_VIEWS[axis], part.form.bounds.mean(axis=0)])
    outline, thickness = silhouette(part.form, frame), checked_side(thickness or size_along_sight(model, key))
    form: Form
    if build == "round":
        form = _round(part, outline, thickness).mapped(frame)
    else:
        form = _soft(part, outline) if build == "soft" else _flat(outline)
        form = _with_thickness(form.mapped(frame), axis, thickness)
    switched = replace(part, form=form, switched=build, typed=(), dragged=False, sketched=None)
    return with_new_faces(model, switched)


def _with_thickness(form: Form, axis: int, thickness: float) -> Form:
    factor = checked_side(thickness) / float(np.ptp(form.bounds[:, axis]))
    return form.mapped(space.stretch(axis, factor, form.bounds.mean(axis=0)))


def _flat(outline: shapely.Polygon) -> Prism:
    """Return the prism of an outline in y and z, one unit thick about x = 0."""
    outer, *holes = (closed_chain(shapely.get_coordinates(ring)) for ring in shapely.get_rings(outline))
    frame = np.column_stack([space.Y, space.Z, space.X, -space.X / 2])
    prism = Prism(frame, outer, 1.0, holes=tuple(holes))
    if prism.is_valid:
        return prism
    # Curves can cross at a sharp tip or in a thin wall, where the outline's own corners do not.
    outer, *holes = (polygon(shapely.get_coordinates(ring)[:-1]) for ring in shapely.get_rings(outline))
    return Prism(frame, outer, 1.0, holes=tuple(holes)).checked()


def _round(part: Part, outline: shapely.Polygon, thickness: float) -> Revolution:
    """Return the revolution that has an outline in y and z, or raise `InkformError` if there is none."""
    if wheel := _wheel(part, outline, thickness):
        return wheel
    if outline.interiors:
        raise InkformError(f"“{part.name}” has a hole, which a round part would fill", "make it soft or flat-sided")
    if (axis := own_axis(outline)) is not None:
        form = Revolution(turning_frame(axis, np.column_stack([space.Y, space.Z])), mean_profile(outline, axis))
        if _kept(form, outline) >= _KEPT:
            return form
    cause = f"the outline of “{part.name}” is not symmetric about any line, as a round part's is"
    raise InkformError(cause, "make it soft instead")


def _wheel(part: Part, outline: shapely.Polygon, thickness: float) -> Revolution | None:
    """Return the disc or the ring that an outline shows along its axle, or None if it shows neither."""
    circles = [circle_of(shapely.get_coordinates(ring), _ROUGHLY_ROUND) for ring in shapely.get_rings(outline)]
    rim, *holes = circles
    if rim is None or len(holes) > 1 or any(hole is None for hole in holes):
        return None
    bore = holes[0] if holes else None
    if bore is None and build_of(part) != "flat" and thickness > _BALL * 2 * rim.radius:
        return None
    inner, half = bore.radius if bore else 0.0, thickness / 2
    sides = polygon(np.array([(inner, -half), (rim.radius, -half), (rim.radius, half), (inner, half)]))
    frame = np.column_stack([space.Y, space.Z, space.X, np.append(0.0, rim.points[0])])
    wheel = Revolution(frame, sides if bore else sides[:-1])
    return wheel if _kept(wheel, outline) >= _KEPT else None


def _soft(part: Part, outline: shapely.Polygon) -> Form:
    """Return the loft or the sweep that best keeps an outline in y and z, or raise `InkformError` if none does."""
    grades: dict[Form, float] = {}
    for form in _soft_forms(outline):
        grades[form] = _kept(form, outline)
        if grades[form] >= _WELL_KEPT:
            return form
    if max(grades.values(), default=0.0) < _KEPT:
        reason = "has a hole" if outline.interiors else "branches, or turns in on itself"
        cause = f"the outline of “{part.name}” {reason}, so no soft part can follow it"
        raise InkformError(cause, "make it flat-sided, and round its edges")
    return max(grades, key=grades.__getitem__)


def _soft_forms(outline: shapely.Polygon) -> Iterator[Form]:
    """Yield the soft forms that may have an outline, the most natural first: along its length, not across it."""
    sweep = sweep_along(outline)
    if sweep and _is_band(sweep):
        yield sweep
    if not outline.interiors:
        border = shapely.get_coordinates(outline)
        upright, level, principal, _ = long_axes(outline)
        longer, shorter = sorted((upright, level), key=lambda direction: -np.ptp(border @ direction))
        yield from (loft_along(outline, direction) for direction in (longer, principal, shorter))
    if sweep and not _is_band(sweep):
        yield sweep


def _is_band(sweep: Sweep) -> bool:
    return sweep.is_valid and sweep.path.length > _BAND * 2 * float(sweep.sizes.max())


def _kept(form: Form, outline: shapely.Polygon) -> float:
    """Return the overlap of an outline with that of a form made for it, or 0 if that form is no solid."""
    return overlap(silhouette(form, _STILL), outline) if form.is_valid else 0.0
