"""The ways in which a part can be built, as a designer chooses among them."""

from typing import Literal, NamedTuple

from recon3d.solids.model import Model

Make = Literal[
    "block", "prism_x", "prism_y", "prism_z", "revolution_x", "revolution_y", "revolution_z", "sweep", "loft"
]
"""A form, together with the axis that it is carried along or turned about."""
MAKES: dict[Make, str] = {
    "block": "Block",
    "prism_x": "Side profile",
    "prism_y": "Front profile",
    "prism_z": "Plan",
    "revolution_x": "Wheel",
    "revolution_y": "Barrel",
    "revolution_z": "Round part",
    "sweep": "Tube",
    "loft": "Soft body",
}
"""What the designer reads for each."""


class Candidate(NamedTuple):
    """A model with some further parts, and how the first of those is built."""

    make: Make
    model: Model
