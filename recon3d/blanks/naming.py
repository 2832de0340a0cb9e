"""Which of the ways of building a part a blank stands for."""

from recon3d.blanks.blank import Blank
from recon3d.blanks.boxed import Boxed
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.swept import Swept
from recon3d.blanks.turned import Turned
from recon3d.makes import Make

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
