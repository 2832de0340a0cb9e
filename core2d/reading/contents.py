"""What a reader finds in a file."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from core2d.arrays import FloatArray
from core2d.strokes.stroke import Sketch

if TYPE_CHECKING:
    from PIL import Image


@dataclass(frozen=True, eq=False)
class Backdrop:
    """What the ink was drawn over: a faded layer or a picture."""

    image: "Image.Image"
    box: FloatArray
    """(2, 2) its top left and its bottom right on the paper."""


@dataclass(frozen=True, eq=False)
class Contents:
    """The ink, and what lay under it."""

    sketch: Sketch
    backdrop: Backdrop | None = None
