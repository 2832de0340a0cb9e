"""What the reading of a sketch took its strokes for. Binding uses that as a hint, and works without it."""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import BoolArray
from recon3d.solids.model import Model


@dataclass(frozen=True, eq=False)
class StrokeRoles:
    """Flags with an entry for each stroke. A stroke may have several roles, for different parts."""

    line: BoolArray
    """Whether it was read as a crease or a silhouette."""
    section: BoolArray
    hidden: BoolArray
    """Whether it was read as a line behind the solid."""
    parts: dict[int, list[int]]
    """By stroke, the keys of the parts that it was read for."""

    @classmethod
    def of(cls, model: Model, stroke_count: int) -> "StrokeRoles":
        """Gather the observations of a model's parts."""
        observations = [each for part in model.parts for each in part.observations]

        def read_as(*roles: str) -> BoolArray:
            strokes = [stroke for each in observations if each.role in roles for stroke in each.strokes]
            return np.isin(np.arange(stroke_count), strokes)

        parts: dict[int, list[int]] = {}
        for part in model.parts:
            for stroke in part.observed_strokes:
                parts.setdefault(stroke, []).append(part.key)
        return cls(read_as("crease", "silhouette"), read_as("section"), read_as("hidden"), parts)
