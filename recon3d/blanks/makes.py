"""The ways in which a part can be built, as a designer chooses among them."""

from typing import Literal

from recon3d.blanks.blank import Blank
from recon3d.blanks.boxed import Boxed
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.swept import Swept
from recon3d.blanks.turned import Turned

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
_PRISMS: tuple[Make, ...] = ("prism_x", "prism_y", "prism_z")
_REVOLUTIONS: tuple[Make, ...] = ("revolution_x", "revolution_y", "revolution_z")


def make_of(blank: Blank) -> Make:
    """Say how a blank is built. A prism whose outline is an upright rectangle is a block, along whichever axis."""
    if isinstance(blank, Extruded):
        is_block = len(blank.knots) == len(blank.profile.squared_spans(blank.knots)) == 4
        return "block" if is_block else _PRISMS[blank.axis]
    if isinstance(blank, Turned):
        return _REVOLUTIONS[blank.axis]
    return "block" if isinstance(blank, Boxed) else "sweep" if isinstance(blank, Swept) else "loft"
