"""The colours of Correct: a tint for each part and its strokes, and others for ink that is marked or unexplained."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from app.document import correcting
from app.document.document import Document, Solid
from core2d.strokes.stroke import Colour, Role, Sketch
from recon3d.correcting.corrections import StatedPart
from recon3d.solids.part import Part
from render.flat import Layer, line_layer
from render.scene import Scene

ROLE_COLOURS: dict[Role, Colour] = {
    "edge": (1.0, 0.6, 0.1),
    "detail": (0.62, 0.66, 0.6),
    "construction": (0.72, 0.8, 0.88),
}
_TINTS: tuple[Colour, ...] = (
    (0.3, 0.6, 0.95),
    (0.3, 0.76, 0.45),
    (0.95, 0.78, 0.2),
    (0.62, 0.5, 0.92),
    (0.15, 0.76, 0.78),
    (0.72, 0.55, 0.35),
    (0.64, 0.78, 0.2),
    (0.42, 0.48, 0.7),
)
"""None is red or orange, which stand for unexplained and chosen ink."""
_UNEXPLAINED, _CHOSEN = (1.0, 0.2, 0.5), (1.0, 0.45, 0.05)
_PALER = 0.45  # a part's surface than its strokes


def _tints(parts: Sequence[Part]) -> Iterator[tuple[Part, Colour]]:
    """Give each part a tint by its name, which outlasts a new reading. A tint that is taken gives way to the next."""
    free: list[int] = []
    for part in parts:
        free = free or list(range(len(_TINTS)))
        wanted = sum(map(ord, part.name)) % len(_TINTS)
        index = next((each for each in free if each >= wanted), free[0])
        free.remove(index)
        yield part, _TINTS[index]


@lru_cache(maxsize=2)
def tinted_scene(solid: Solid, sketch: Sketch) -> Scene:
    """Return the solid without ink, with each part in a pale shade of its tint."""
    parts = []
    for part, tint in _tints(solid.model.parts):
        red, green, blue = (value + _PALER * (1 - value) for value in tint)
        parts.append(replace(part, colour=(red, green, blue), material=None))
    return Scene(replace(solid.model, parts=tuple(parts)), sketch, ())


@lru_cache(maxsize=2)
def tinted_ink(solid: Solid | None, sketch: Sketch) -> tuple[Layer, ...]:
    """Return a halo for each stroke, which says what it was taken for."""
    strokes, parts = sketch.strokes, solid.model.parts if solid else ()
    groups = [(part.observed_strokes, tint, 6.0, 0.6) for part, tint in _tints(parts)]
    groups.insert(0, (correcting.unexplained(Document(sketch, solid=solid)) if solid else [], _UNEXPLAINED, 5.0, 0.25))
    for role, colour in ROLE_COLOURS.items():
        groups.append(([index for index, each in enumerate(strokes) if each.role == role], colour, 7.0, 0.45))
    shown = {index: each.points for index, each in enumerate(strokes) if not each.hidden}
    return tuple(
        line_layer([shown[index] for index in indices if index in shown], colour, pixels, opacity)
        for indices, colour, pixels, opacity in groups
    )


@lru_cache(maxsize=2)
def chosen_halo(ink: StatedPart, sketch: Sketch) -> Layer:
    """Return a broad halo for the chosen strokes."""
    return line_layer(correcting.paths_of(Document(sketch), ink), _CHOSEN, 11.0, 0.75)
