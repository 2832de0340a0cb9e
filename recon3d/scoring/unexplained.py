"""The strokes that the designer plainly meant, and that no part of a model was read from."""

import numpy as np

from core2d.drawing import Drawing
from recon3d.scoring.darkness import darkness
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import Model

_FIRM = 0.6
_SHORTEST = 0.04  # on the unit sheet


def unexplained_strokes(drawing: Drawing, model: Model) -> list[int]:
    """List the firm strokes that are no line of any part. They are marks on a face, or something that was missed."""
    if not drawing.lines:
        return []
    ink = Evidence.of(drawing).ink
    amounts = ink.lengths * darkness(ink, [stroke.role for stroke in drawing.sketch.strokes], boxy=False)
    lengths = np.bincount(ink.strokes, ink.lengths)
    firm = np.flatnonzero((lengths > _SHORTEST) & (np.bincount(ink.strokes, amounts) > _FIRM * lengths))
    return sorted(set(firm.tolist()).difference(*(part.observed_strokes for part in model.parts)))
