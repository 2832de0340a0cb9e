"""The strokes of the sketch that the lasso has selected."""

from collections.abc import Iterable

from app.document.ink import editable
from core2d.strokes.stroke import Sketch, Stroke


class Lassoed:
    """Follows the strokes through edits and undo, and lets go of those that are erased, hidden or locked."""

    def __init__(self) -> None:
        self._sketch = Sketch(())
        self.indices: tuple[int, ...] = ()
        self.lifted = False
        """Whether a drag shows them elsewhere, so that the sheet is drawn without them."""

    @property
    def strokes(self) -> tuple[Stroke, ...]:
        """In drawing order."""
        return tuple(self._sketch.strokes[index] for index in self.indices)

    def select(self, sketch: Sketch, indices: Iterable[int]) -> None:
        """Select these strokes of a sketch, and no others."""
        self._sketch, self.indices = sketch, tuple(editable(sketch, sorted(set(indices))))

    def follow(self, sketch: Sketch) -> None:
        """Find the same strokes in a changed sketch."""
        before = self._sketch
        if sketch is before or not self.indices:
            self._sketch = sketch
        elif len(sketch.strokes) == len(before.strokes):  # some were changed, and kept their numbers
            same = (i for i in self.indices if sketch.strokes[i].points.shape == before.strokes[i].points.shape)
            self.select(sketch, same)
        else:
            own = set(self.strokes)
            self.select(sketch, (index for index, stroke in enumerate(sketch.strokes) if stroke in own))
