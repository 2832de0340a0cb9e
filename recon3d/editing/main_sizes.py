"""The lengths of a model that the editing tools' tolerances and defaults are shares of."""

import numpy as np

from recon3d.solids.model import Model
from recon3d.solids.part import Part


def main_part(model: Model) -> Part:
    """Return the largest part that is not a cut. The first part may be no more than a knob or a leg."""
    solids = [part for part in model.parts if part.operation != "subtract"]
    return max(solids or model.parts, key=lambda part: part.form.size)


def main_size(model: Model) -> float:
    """Return the longest side of the `main_part`, in millimetres."""
    return main_part(model).form.size


def half_width(model: Model) -> float:
    """Return how far the `main_part` reaches from the mirror plane, in millimetres."""
    return float(np.abs(main_part(model).form.bounds[:, 0]).max())


def is_centred(part: Part) -> bool:
    """Tell whether a part reaches equally far to both sides of the mirror plane, so that a pair of it would overlap."""
    left, right = part.form.bounds[:, 0]
    return bool(abs(left + right) < 1e-3 * (right - left))
