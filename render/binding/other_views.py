"""The ink of a sheet that has several drawings of one product. Each drawing's strokes land on its side of the solid."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from core2d.drawing import Drawing
from core2d.strokes.stroke import Sketch
from recon3d.camera.camera import Camera
from recon3d.solids.model import Model
from render.binding.ink_samples import Ink
from render.binding.marks import CreaseMark, FaceMark, LooseMark, Mark

_LINES_PER_VIEW = 100_000  # keeps the numbers of each view's lines apart from the others'


def bind_views(drawing: Drawing, model: Model, bind_one: Callable[[Drawing, Model], list[Mark]]) -> list[Mark]:
    """Bind each drawing from its own camera, with a function that binds one.

    The sketch's view still shows the whole sheet as it was drawn. The other drawings lie beside the solid there, and
    their creases and details appear on it as it turns. Silhouettes slide, so those of the first drawing serve all.
    """
    strokes = drawing.sketch.strokes
    owners = np.zeros(len(strokes), dtype=np.intp)  # the number of each stroke's drawing, the first being 0
    for number, view in enumerate(model.other_views, 1):
        owners[[index for index in view.strokes if index < len(strokes)]] = number
    own = np.flatnonzero(owners == 0).tolist()
    marks = _bound_alone(drawing, model, own, model.camera, bind_one)
    size = Sketch(tuple(strokes[index] for index in own)).size or drawing.sketch.size
    for number, view in enumerate(model.other_views, 1):
        if chosen := np.flatnonzero(owners == number).tolist():
            marks += _left_on_paper(drawing.sketch, chosen, size, model.parts[0].key)
            for mark in _bound_alone(drawing, model, chosen, view.camera, bind_one):
                if isinstance(mark, CreaseMark):
                    mark = replace(mark, line=mark.line + number * _LINES_PER_VIEW)
                if isinstance(mark, CreaseMark | FaceMark):
                    marks.append(replace(mark, origin="borrowed", shifts=np.zeros((len(mark.pressures), 2))))
    return marks


def _bound_alone(
    drawing: Drawing,
    model: Model,
    chosen: Sequence[int],
    camera: Camera,
    bind_one: Callable[[Drawing, Model], list[Mark]],
) -> list[Mark]:
    """Bind some of the strokes as if they were a sketch of their own, and number them as in the whole sketch again."""
    places = {index: place for place, index in enumerate(chosen)}

    def renumbered(strokes: Sequence[int]) -> tuple[int, ...]:
        return tuple(places[index] for index in strokes if index in places)

    parts = tuple(
        replace(part, observations=tuple(replace(each, strokes=renumbered(each.strokes)) for each in part.observations))
        for part in model.parts
    )
    sketch = replace(drawing.sketch, strokes=tuple(drawing.sketch.strokes[index] for index in chosen))
    marks = bind_one(Drawing(sketch, ()), replace(model, parts=parts, camera=camera, other_views=()))
    return [mark if mark.stroke is None else replace(mark, stroke=chosen[mark.stroke]) for mark in marks]


def _left_on_paper(sketch: Sketch, chosen: Sequence[int], size: float, part: int) -> Iterator[LooseMark]:
    """Make loose marks that leave some strokes where they are on the paper."""
    ink = Ink.of(Sketch(tuple(sketch.strokes[index] for index in chosen)), size)
    for place, index in enumerate(chosen):
        rows = np.flatnonzero((ink.strokes == place) & ink.needed)
        points = np.column_stack([ink.paper[rows], np.zeros(len(rows))])
        yield LooseMark(
            pen=ink.pen(place), pressures=ink.pressures[rows], origin="sketch", stroke=index, part=part, points=points
        )
