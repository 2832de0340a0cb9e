"""The looks that a picture can have."""

from dataclasses import dataclass, replace

from core2d.errors import InkformError
from core2d.strokes.stroke import Colour
from recon3d.solids.materials import Material


@dataclass(frozen=True)
class Style:
    """How a solid and its ink are shown. Colours are sRGB from 0 to 1."""

    paper: Colour
    ink: Colour | None = None
    """None hides the designer's strokes."""
    grain: float = 0.0
    """How much the paper's tooth breaks up the ink."""
    tones: tuple[Colour, Colour] | None = None
    """The surface in shade and in light; None leaves it bare paper."""
    streaks: float = 0.0
    """How much a marker's passes show in the tone."""
    grid: float = 0.0
    """How dark the patches' parameter lines are."""
    shadow: float = 0.0
    """How dark the shadow on the floor is."""
    material: Material | None = None
    """That of the parts which have none. Without one, those are drawn in the `tones`."""

    def material_of(self, own: Material | None) -> Material | None:
        """Return what a part is shown in. Parameter lines are drawn on tone alone."""
        return None if self.grid else own or self.material


USUAL_INK = (0.07, 0.08, 0.12)
"""The colour of pens that have none, in the marker style and wherever there is no style."""
_PAPER, _STUDIO = (0.992, 0.988, 0.973), (0.93, 0.935, 0.945)
_SHADED = (0.36, 0.38, 0.42), (0.88, 0.88, 0.87)
STYLES = {
    "pencil": Style(paper=_PAPER, ink=(0.13, 0.13, 0.16), grain=0.45),
    "marker": Style(
        paper=_PAPER,
        ink=USUAL_INK,
        grain=0.1,
        tones=((0.56, 0.64, 0.71), (0.965, 0.972, 0.975)),
        streaks=1.0,
        shadow=0.42,
    ),
    "shaded": Style(paper=_PAPER, tones=_SHADED, shadow=0.42),
    "mesh": Style(paper=(1.0, 1.0, 1.0), tones=((0.78, 0.82, 0.87), (0.98, 0.985, 0.99)), grid=0.75),
    "matte": Style(paper=_STUDIO, tones=_SHADED, shadow=0.6, material="matte"),
    "gloss": Style(paper=_STUDIO, tones=_SHADED, shadow=0.6, material="gloss"),
    "metal": Style(paper=_STUDIO, tones=_SHADED, shadow=0.6, material="metal"),
}


def style_named(name: str, ink: bool | None = None) -> Style:
    """Return a style with the designer's strokes on or off, or else as is usual for it. Pencil always has them."""
    if name not in STYLES:
        raise InkformError(f"there is no style {name!r}", f"choose one of {', '.join(STYLES)}")
    style = STYLES[name]
    if ink is None or ink == bool(style.ink) or not style.tones:
        return style
    return replace(style, ink=USUAL_INK if ink else None)
