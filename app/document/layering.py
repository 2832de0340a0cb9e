"""The layers of a sketch. Each is given by its place in `Sketch.stack`, from the bottom up."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import count

from app.document import ink
from app.document.document import Document
from core2d.errors import InkformError
from core2d.export.text import one_line
from core2d.reading.layers import MAX_NAME, means_construction
from core2d.strokes.stroke import Colour, Sketch, SketchLayer, Stroke

CONSTRUCTION_INK: Colour = (0.33, 0.62, 0.86)
"""The construction pen's, whose strokes are construction lines on any layer."""
LEAST_OPACITY = 0.05


def title_of(layer: SketchLayer, sketch: Sketch) -> str:
    """Return the name under which a layer is listed. The one without a name has the first number that is free."""
    return layer.name or _free_title({each.name for each in sketch.stack})


def check_open(layer: SketchLayer, sketch: Sketch) -> None:
    """Raise `InkformError` unless a layer can take strokes."""
    if layer.hidden or layer.locked:
        state, remedy = ("hidden", "show") if layer.hidden else ("locked", "unlock")
        raise InkformError(f"the layer “{title_of(layer, sketch)}” is {state}", f"{remedy} it, or choose another")


def on_layer(stroke: Stroke, layer: SketchLayer) -> Stroke:
    """Put a stroke on a layer. One whose name means construction gives it that role, until it leaves again."""
    role = stroke.role
    by_pen = stroke.pen is not None and stroke.pen.colour == CONSTRUCTION_INK
    if role == "construction" and means_construction(stroke.layer or "") and not by_pen:
        role = None
    if role is None and means_construction(layer.name or ""):
        role = "construction"
    return replace(stroke, layer=layer.name, hidden=layer.hidden, role=role)


def add_layer(document: Document, place: int) -> Document:
    """Insert an empty layer. Its name is a number, which names no part."""
    sketch = document.sketch
    layer = SketchLayer(_free_title({title_of(each, sketch) for each in sketch.stack}))
    return _with_stack(document, (*sketch.stack[:place], layer, *sketch.stack[place:]))


def delete_layer(document: Document, place: int) -> Document:
    """Take away a layer and its strokes."""
    sketch = document.sketch
    if sketch.stack[place].locked:
        check_open(replace(sketch.stack[place], hidden=False), sketch)
    own = [index for index, stroke in enumerate(sketch.strokes) if stroke.layer == sketch.stack[place].name]
    return _with_stack(ink.erase_strokes(document, own), (*sketch.stack[:place], *sketch.stack[place + 1 :]))


def move_layer(document: Document, place: int, to: int) -> Document:
    """Give a layer another place in the stack."""
    stack = list(document.sketch.stack)
    stack.insert(to, stack.pop(place))
    return _with_stack(document, stack)


def rename_layer(document: Document, place: int, text: str) -> Document:
    """Name a layer, and so the part that is drawn on it. A blank name changes nothing."""
    sketch, name = document.sketch, one_line(text)[:MAX_NAME].strip()
    if not name or name == title_of(sketch.stack[place], sketch):
        return document
    if name in (title_of(each, sketch) for each in sketch.stack):
        raise InkformError(f"there is a layer “{name}” already", "choose another name")
    return _restated(document, place, replace(sketch.stack[place], name=name), on_layer)


def hide_layer(document: Document, place: int, hidden: bool) -> Document:
    """Hide or show a layer. Its strokes keep their numbers, so all that was said about them holds again later."""
    layer = replace(document.sketch.stack[place], hidden=hidden)
    return _restated(ink.with_own_pens(document), place, layer, lambda stroke, _: replace(stroke, hidden=hidden))


def lock_layer(document: Document, place: int, locked: bool) -> Document:
    """Guard a layer against pens, erasers and the lasso, or stop doing so."""
    return _changed(document, place, replace(document.sketch.stack[place], locked=locked))


def fade_layer(document: Document, place: int, opacity: float) -> Document:
    """Set how strongly a layer shows. It is read all the same."""
    opacity = min(max(opacity, LEAST_OPACITY), 1.0)
    return _changed(document, place, replace(document.sketch.stack[place], opacity=opacity))


def move_to_layer(document: Document, indices: Collection[int], place: int) -> Document:
    """Put some strokes on a layer."""
    sketch, layer = document.sketch, document.sketch.stack[place]
    check_open(layer, sketch)
    moved = {index for index in indices if sketch.strokes[index].layer != layer.name}
    strokes = [on_layer(each, layer) if index in moved else each for index, each in enumerate(sketch.strokes)]
    return ink.with_strokes(document, strokes) if moved else document


def _free_title(taken: Collection[str | None]) -> str:
    return next(title for number in count(1) if (title := f"Layer {number}") not in taken)


def _restated(
    document: Document, place: int, layer: SketchLayer, follow: Callable[[Stroke, SketchLayer], Stroke]
) -> Document:
    """Change a layer in a way that its strokes must follow, and that the solid is then read again for."""
    sketch = document.sketch
    name, stack = sketch.stack[place].name, (*sketch.stack[:place], layer, *sketch.stack[place + 1 :])
    if any(each.layer == name for each in sketch.strokes):
        strokes = [follow(each, layer) if each.layer == name else each for each in sketch.strokes]
        document = ink.with_strokes(document, strokes)
    return _with_stack(document, stack)


def _changed(document: Document, place: int, layer: SketchLayer) -> Document:
    stack = document.sketch.stack
    return _with_stack(document, (*stack[:place], layer, *stack[place + 1 :]))


def _with_stack(document: Document, stack: Sequence[SketchLayer]) -> Document:
    if tuple(stack) == document.sketch.layers:
        return document
    return replace(document, sketch=replace(document.sketch, layers=tuple(stack)))
