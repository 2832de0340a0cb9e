"""From blanks on a stage to parts of the model, with near things made exact: centred, coaxial, and on the floor."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.blanks.blank import Blank
from recon3d.blanks.naming import make_of
from recon3d.blanks.turned import Turned
from recon3d.drawn_parts.stage import Stage
from recon3d.drawn_parts.staged_search import Staged
from recon3d.drawn_parts.touching import SINKING, centred
from recon3d.editing.carrying import rotation
from recon3d.editing.main_sizes import is_centred, main_part, main_size
from recon3d.editing.parts import add_part
from recon3d.fit.exactness import touching
from recon3d.makes import MAKES, Make
from recon3d.solids import space
from recon3d.solids.model import Model
from recon3d.solids.part import Form, Part
from recon3d.solids.revolution import Revolution

_COAXIAL = 0.2  # of the larger radius
_PARALLEL = 0.9999  # the cosine between two axes that are taken to be parallel
_LEVEL = 0.12  # of its height: a part whose foot is so near to the floor, or to another's foot, is level with that


def make_in_model(blank: Blank, stage: Stage) -> Make:
    """Say how a blank on a stage is built, by the model's axes rather than the stage's."""
    form, _, axis = make_of(blank).partition("_")
    if not axis:
        return make_of(blank)
    nearest = "xyz"[int(np.abs(stage.to_model[:, "xyz".index(axis)]).argmax())]
    return next(make for make in MAKES if make == f"{form}_{nearest}")


def with_staged_parts(staged: Staged, template: Part) -> Model:
    """Add the parts on a stage to its model. They take their strokes, and their wish to be pairs, from a template."""
    model, matrix = staged.stage.model, staged.stage.to_model
    across = unit(matrix[:, 0])
    if staged.stage.is_upright and np.abs(across).max() < _PARALLEL:  # a round solid's mirror plane goes to the part
        turn = _turn_about_axis(model, -float(np.arctan(across[1] / across[0])))
        model, matrix = _turned(model, turn), space.compose(turn, matrix)
    forms = [blank.form().checked().mapped(matrix) for blank in staged.scene.blanks]
    feet, floor = [float(form.bounds[0, 2]) for form in forms], model.camera.target[2]
    for blank, form in zip(staged.scene.blanks, forms, strict=True):
        # A part that reaches below the floor lifts the model and its camera, and those still to come go along.
        lift = model.camera.target[2] - floor
        motion = space.shift(lift * space.Z)
        motion = space.compose(_exactness(form.mapped(motion), model, [foot + lift for foot in feet]), motion)
        part = replace(template, form=form.mapped(motion))
        part = replace(part, paired=(blank.paired or template.paired) and not is_centred(part))
        motion = space.compose(space.shift(_way_to_solid(part, model)), motion)
        model = add_part(model, replace(part, form=form.mapped(motion)), MAKES[make_in_model(blank, staged.stage)])
        for cavity in _cavities(blank):
            lifted = space.shift((model.camera.target[2] - floor - lift) * space.Z)
            hollow = cavity.mapped(matrix).mapped(space.compose(lifted, motion))
            model = add_part(model, Part(hollow, operation="subtract", paired=part.paired), "Hollow")
    return model


def _way_to_solid(part: Part, model: Model) -> FloatArray:
    """Find the step that makes a part overlap the solid. One that stands on the floor may stay apart."""
    if abs(part.form.bounds[0, 2]) < SINKING * main_size(model):
        return np.zeros(3)
    solids = [each for each in model.parts if each.operation != "subtract" and not each.hidden]
    return np.asarray(touching([*solids, part], main_size(model))[-1].form.bounds[0] - part.form.bounds[0])


def _cavities(blank: Blank) -> Iterator[Form]:
    if isinstance(blank, Turned) and blank.hollow:
        cavity = blank.cavity(float(blank.knots[:, 0].min()), float(blank.knots[:, 0].max()))
        if cavity and cavity.is_valid:
            yield cavity


def _exactness(form: Form, model: Model, feet: Sequence[float]) -> FloatArray:
    """Find the slight map that centres a form, or puts it on another's axis, and makes its foot level."""
    middle = form.bounds.mean(axis=0)
    step = centred(middle, model) - middle
    for other in (part.form for part in model.parts if part.operation != "subtract"):
        if isinstance(form, Revolution) and isinstance(other, Revolution):
            axis, gap = unit(other.frame[:, 2]), other.frame[:, 3] - form.frame[:, 3]
            gap = gap - (gap @ axis) * axis
            near = norms(gap) < _COAXIAL * other.dimensions["Diameter"].value / 2
            if near and abs(unit(form.frame[:, 2]) @ axis) > _PARALLEL:
                step = gap
    low, high = form.bounds[:, 2] + step[2]
    levels = [level for level in (0.0, *feet) if abs(level - low) < _LEVEL * (high - low)]
    level = 0.0 if 0.0 in levels else min(levels, default=low)
    if isinstance(form, Revolution) and abs(unit(form.frame[:, 2])[2]) < _PARALLEL:
        # One that lies on its side must stay round, so it is not stretched, and is moved only for the floor's sake.
        return space.shift(step + (level - low) * space.Z if low < 0 or level == 0 else step)
    return space.compose(space.stretch(2, (high - level) / (high - low), high * space.Z), space.shift(step))


def _turn_about_axis(model: Model, angle: float) -> FloatArray:
    """Return the turn by some radians about the upright axis of a round solid."""
    axis = main_part(model).form.bounds.mean(axis=0) * [0.0, 1.0, 0.0]
    return rotation(space.Z, angle, axis)


def _turned(model: Model, turn: FloatArray) -> Model:
    """Turn a model and its camera together, so that the picture stays as it is."""
    x, y, z = space.apply(turn, np.array(model.camera.target)).tolist()
    angle = model.camera.turn + float(np.arctan2(turn[1, 0], turn[0, 0]))
    camera = replace(model.camera, target=(x, y, z), turn=float(np.arctan2(np.sin(angle), np.cos(angle))))
    return replace(model, parts=tuple(part.mapped(turn) for part in model.parts), camera=camera)
