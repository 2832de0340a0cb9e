"""What a part can be made of. Pictures, the web page and GLB all take their numbers from this table."""

from dataclasses import dataclass
from typing import Literal

from core2d.strokes.stroke import Colour

Material = Literal["matte", "gloss", "metal", "rubber", "glass"]


@dataclass(frozen=True)
class Finish:
    """How a material answers light, in the terms of glTF's metallic-roughness model."""

    colour: Colour
    """That of a part which has none. It is neutral."""
    roughness: float
    metallic: float = 0.0
    opacity: float = 1.0


FINISHES: dict[Material, Finish] = {
    "matte": Finish((0.82, 0.82, 0.82), roughness=0.65),
    "gloss": Finish((0.67, 0.68, 0.7), roughness=0.1),
    "metal": Finish((0.84, 0.85, 0.87), roughness=0.3, metallic=1.0),
    "rubber": Finish((0.2, 0.2, 0.21), roughness=0.9),
    "glass": Finish((0.74, 0.82, 0.85), roughness=0.04, opacity=0.28),
}
