"""Giving the parts of a new reading the builds and the dimensions that the designer gave those of the last."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core2d.errors import InkformError
from recon3d.editing.dimensions import THICKNESS, free_dimensions, set_dimension
from recon3d.editing.drawn_view import sight_axis
from recon3d.editing.parts import change_part
from recon3d.editing.successors import matched_parts
from recon3d.editing.switching import build_of, set_thickness, switch_build, thickness_of
from recon3d.solids import space
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.revolution import Revolution

_THIN = 0.1  # a revolution with this share of its thickness has its largest diameter in its outline


def switched_again(old: Model, new: Model) -> Model:
    """Return a new reading in which each part is round, soft or flat-sided if it was made so, and its outline allows.

    This comes before the sketch's ink is bound, since it changes the faces.
    """
    if sight_axis(old) != sight_axis(new) or not any(part.switched for part in old.parts):
        return new
    for key, part in matched_parts(old, new).items():
        if build := old.part(key).switched:
            with suppress(InkformError):  # `has_lost_form` tells of it
                if build_of(part) == build and build != "flat":
                    new = change_part(new, part.key, switched=build)
                else:
                    new = switch_build(
                        new, part.key, build, thickness_of(old, key) * old.camera.scale / new.camera.scale
                    )
    return new


def typed_again(old: Model, new: Model, matches: Mapping[int, Part]) -> Model:
    """Return a new reading with the dimensions that were typed for the old parts, whose keys `matches` has."""
    for key, part in matches.items():
        was = old.part(key)
        for label in was.typed if was.kind == part.kind else ():
            if label != THICKNESS and label in free_dimensions(was):
                with suppress(InkformError):
                    new = set_dimension(new, part.key, label, _typed_value(old, was, label))
        is_built = was.switched is not None and was.switched == part.switched and was.switched != "round"
        if (THICKNESS in was.typed or is_built) and sight_axis(old) == sight_axis(new):
            with suppress(InkformError):
                new = set_thickness(new, part.key, thickness_of(old, key))
    return new


def has_lost_form(was: Part, part: Part | None) -> bool:
    """Tell whether a new reading of a part lacks the build, a typed dimension or a dragged handle that it had."""
    if part is None:
        return bool(was.switched or was.typed or was.dragged)
    return was.dragged or was.switched != part.switched or not set(was.typed) <= set(part.typed)


def _typed_value(model: Model, part: Part, label: str) -> float:
    """Return a dimension as it is now. A revolution's is taken without its typed thickness, which is set after it."""
    form = part.form
    if isinstance(form, Revolution) and THICKNESS in part.typed:
        form = form.mapped(space.stretch(sight_axis(model), _THIN, np.zeros(3)))
    return free_dimensions(replace(part, form=form))[label].value
