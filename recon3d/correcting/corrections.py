"""What a designer can say about a reading. It is all in terms of ink and paper, so it outlasts the reading."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import resample
from core2d.strokes.stroke import Sketch
from recon3d.editing.successors import box_overlap
from recon3d.makes import Make

_SAME_PLACE = 0.55  # the overlap of two boxes on the paper from which they hold the same part
_POINTS = 16  # of each stroke, by which two choices of ink are compared


@dataclass(frozen=True, eq=False)
class StatedPart:
    """Some of the sketch's ink that shows one part."""

    strokes: tuple[int, ...]
    make: Make | None = None
    """None leaves its form to be judged."""
    within: FloatArray | None = None
    """(n, 2) an outline on the paper. What the strokes have outside it belongs to another part."""
    paired: bool = False
    """Whether it is known to be one of a mirrored pair. Otherwise that is judged."""

    pieces: tuple["StatedPart", ...] = ()
    """The ink of each of the parts that were merged into it. If no single form takes in all, they are joined."""

    as_read: bool = False
    """Whether it is a piece that the reading had found by itself, so that the designer has said nothing of it alone."""

    @property
    def with_pieces(self) -> list["StatedPart"]:
        """Itself, and then its pieces and theirs."""
        return [self, *(each for piece in self.pieces for each in piece.with_pieces)]

    def holds(self, strokes: IntArray, points: FloatArray) -> BoolArray:
        """Tell which of some points (n, 2) on the paper, each of a numbered stroke, belong to it."""
        own = np.isin(strokes, self.strokes)
        return own if self.within is None else own & shapely.contains_xy(shapely.Polygon(self.within), points)

    def ink(self, sketch: Sketch) -> tuple[IntArray, FloatArray]:
        """Return some points of its ink, after the number of the stroke that each is on."""
        strokes = np.repeat(self.strokes, _POINTS)
        points = np.concatenate([resample(sketch.strokes[index].points, _POINTS) for index in self.strokes])
        own = self.holds(strokes, points)
        return strokes[own], points[own]


def changed_throughout(
    parts: Iterable[StatedPart], change: Callable[[StatedPart], StatedPart]
) -> tuple[StatedPart, ...]:
    """Apply a change to some statements and to all their pieces. Any that is left without strokes is dropped."""
    changed = (change(replace(part, pieces=changed_throughout(part.pieces, change))) for part in parts)
    return tuple(part for part in changed if part.strokes)


@dataclass(frozen=True, eq=False)
class DeletedPart:
    """A part that was read and is not wanted. Its ink stays on the sheet, and makes no part again."""

    strokes: tuple[int, ...]
    box: FloatArray
    """(2, 2) its top left and bottom right on the paper."""
    cut: bool = False
    """Whether it was a hollow or a pocket."""

    def is_at(self, box: FloatArray) -> bool:
        """Tell whether a part with some box on the paper would be this one again."""
        return box_overlap(self.box, box) > _SAME_PLACE


@dataclass(frozen=True, eq=False)
class Corrections:
    """All that has been said about the parts and the camera of a perspective."""

    parts: tuple[StatedPart, ...] = ()
    deleted: tuple[DeletedPart, ...] = ()
    vanishing: FloatArray | None = None
    """(3, 3) where width, depth and height vanish on the paper, as homogeneous rows. They fix the whole camera."""

    @property
    def imply_perspective(self) -> bool:
        """Whether they need the sheet to be read as a perspective. Any reading can lose a part."""
        return bool(self.parts) or self.vanishing is not None
