"""What the editing tools need to know about the view that a model was drawn in."""

import numpy as np

from recon3d.solids.model import Model

ACROSS = 0
"""The axis along which a side view looks."""


def is_flat(model: Model) -> bool:
    """Tell whether a model was read from flat views, and not from a perspective."""
    return model.view == "flat"


def is_from_one_view(model: Model) -> bool:
    """Tell whether a model was read from a single flat view, so that its size along the line of sight is assumed."""
    return is_flat(model) and not model.other_views


def sight_axis(model: Model) -> int:
    """Return the axis along which the parts' outlines are seen: that of the main flat view, or else of a side view."""
    return int(np.abs(model.camera.towards).argmax()) if is_flat(model) else ACROSS


def has_sided_front(model: Model) -> bool:
    """Tell whether the front is on the left or the right of the paper, as it is not in a view from the front or top."""
    return sight_axis(model) == ACROSS


def is_read(model: Model) -> bool:
    """Tell whether any of a model was read from the sketch."""
    return any(part.from_sketch for part in model.parts)


def view_name(model: Model) -> str:
    """Return what the sheet was read as, such as "two-point view", "side view" or "flat views"."""
    if is_from_one_view(model):
        return f"{('side', 'front', 'top')[sight_axis(model)]} view"
    return "flat views" if is_flat(model) else f"{model.view} view"
