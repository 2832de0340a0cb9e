"""Going through an SVG tree as a renderer does, and listing the shapes that it would paint."""

import re
from base64 import b64decode
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from math import hypot, sqrt
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from core2d.arrays import FloatArray
from core2d.reading.layers import named
from core2d.reading.limits import MAX_COORDINATE, check_counts, check_elements, check_nesting
from core2d.reading.painting.outline import Outline, steps_allowed
from core2d.reading.painting.shapes import WHITE, Setting, Shape, Stencil, Tint, bounds_of, clip_to, corners_of
from core2d.reading.svg import geometry, values
from core2d.reading.svg.computed_styles import CURRENT, Server, Style, Styles
from core2d.reading.svg.extent import checked_extent
from core2d.shapes import affine

_GROUPS = frozenset({"g", "a", "svg", "switch", "use"})
_WRITING = frozenset({"text", "foreignObject", "flowRoot"})
_DRAWN = geometry.SHAPES | _GROUPS | _WRITING | {"image"}
_FEWEST_IN_LAYER = 4  # elements with the group itself; a smaller one is how a program gives one stroke its opacity
_ESCAPED_LETTER = re.compile(r"_x([0-9A-F]{2,4})_")
_REPEAT_NUMBER = re.compile(r"_\d+_$")
_UNIT_SQUARE = corners_of(np.array([(0.0, 0.0), (1.0, 1.0)]))


class Place(NamedTuple):
    """Where in the tree an element is drawn."""

    add: Callable[[Shape], None]
    matrix: FloatArray
    """From its user units to the paper."""
    viewport: tuple[float, float]
    """What its percentages are of."""
    style: Style
    """Its parent's."""
    setting: Setting = Setting()
    opacity: float = 1.0
    reused: bool = False
    """What <use> repeats is on the layer where it is used."""
    clipping: bool = False
    """In a clip only a shape's area counts, whatever its paint."""


class Walker:
    """Draws the elements of one file, and keeps count of what it passes over."""

    def __init__(self, root: Element) -> None:
        self.faults, self.texts, self.links = Counter[str](), 0, 0
        self._named = {name: element for element in reversed(list(root.iter())) if (name := element.get("id"))}
        self.shapes, points = checked_extent(root, self._named)
        self._steps = steps_allowed(points)
        self.styles = Styles(root, lambda what: self.faults.update([what]))
        self._stencils: dict[tuple[Element, bytes], Stencil] = {}
        self._gradients: dict[Element, Tint | None] = {}
        self._entered: set[Element] = set()
        self._elements = self._points = self._depth = 0

    def draw(self, element: Element, place: Place) -> None:
        """Draw an element and all that is in it. One that cannot be read is counted and passed over."""
        self._elements += 1
        check_elements(self._elements)
        if element.tag not in _DRAWN or not _is_wanted(element):
            return
        style = self.styles.of(element, place.style)
        if style["display"] == "none" or not (style["opacity"] or place.clipping):
            return
        self._depth += 1
        check_nesting(self._depth)
        try:
            self._content(element, self.entered(element, style, place))
        except (ValueError, ArithmeticError):
            self.faults[f"<{element.tag}> element"] += 1
        self._depth -= 1

    def entered(self, element: Element, style: Style, place: Place) -> Place:
        """Return the place within an element: after its transform, opacity, clip and mask."""
        place = place._replace(style=style)
        if style["transform"] is not None:
            place = place._replace(matrix=affine.compose(place.matrix, self._transform(element, place)))
        if style["opacity"] < 1 and not place.clipping:
            if (
                element.tag == "image"
                or len(list(islice(self._used(element).iter(), _FEWEST_IN_LAYER))) == _FEWEST_IN_LAYER
            ):
                place = _set(place, fade=place.setting.fade * style["opacity"])
            else:
                place = place._replace(opacity=place.opacity * style["opacity"])
        if style["mix-blend-mode"] != "normal":
            place = _set(place, hides=False)
        for name, tag in (("clip-path", "clipPath"), ("mask", "mask")):
            source = self._named.get(style[name]) if style[name] else None
            if source is not None and source.tag == tag and source not in self._entered:
                place = _under(place, self._stencil(source, element, place))
        return place

    def children(self, element: Element, place: Place) -> None:
        """Draw what is in an element."""
        for child in element:
            self.draw(child, place)

    def _content(self, element: Element, place: Place) -> None:
        tag = element.tag
        if tag in ("g", "a", "switch") and not place.reused:
            place = _set(place, groups=named(place.setting.groups, _group_name(element)))
        if tag == "switch":
            for child in islice((each for each in element if each.tag in _DRAWN and _is_wanted(each)), 1):
                self.draw(child, place)
        elif tag == "svg":
            self._viewport(element, element, place)
        elif tag == "use":
            self._use(element, place)
        elif tag in _GROUPS:
            self.children(element, place)
        elif place.style["visibility"] in ("hidden", "collapse"):
            return
        elif tag in _WRITING:
            self.texts += 1
        elif tag == "image":
            self._image(element, place)
        else:
            self._shape(element, place)

    def _used(self, element: Element) -> Element:
        """Return what a <use> or a gradient refers to in this file, or else the element itself."""
        link = element.get("href", "")
        return self._named.get(link[1:], element) if link.startswith("#") else element

    def _use(self, use: Element, place: Place) -> None:
        target = self._used(use)
        shift = np.array(_lengths(use, ("x", "y"), place.viewport, ("0", "0")))
        place = place._replace(matrix=affine.compose(place.matrix, affine.shift(shift)), reused=True)
        if target is use:
            self.links += 1
        elif target.tag in ("symbol", "svg"):
            self._viewport(target, use, self.entered(target, self.styles.of(target, place.style), place))
        else:
            self.draw(target, place)

    def _viewport(self, element: Element, sized: Element, place: Place) -> None:
        """Draw a nested <svg> or a <symbol>. The size that a <use> gives replaces its own."""
        own = tuple(element.get(name, "auto").replace("auto", "100%") for name in ("width", "height"))
        size = _lengths(sized, ("width", "height"), place.viewport, own)
        box = (*_lengths(element, ("x", "y"), place.viewport, ("0", "0")), *size)
        if min(size) <= 0:
            return
        if place.style["overflow"] not in ("visible", "auto"):
            place = _under(place, clip_to(_outline(box, place.matrix)))
        view = self.view_box(element) or (0.0, 0.0, *size)
        matrix = affine.compose(place.matrix, values.fitting(view, box, element.get("preserveAspectRatio", "")))
        self.children(element, place._replace(matrix=matrix, viewport=(view[2], view[3])))

    def view_box(self, element: Element) -> tuple[float, float, float, float] | None:
        """Return an element's `viewBox`, if it has one that can be read."""
        try:
            return values.view_box(element.attrib["viewBox"]) if "viewBox" in element.attrib else None
        except ValueError:
            self.faults["viewBox value"] += 1
            return None

    def _shape(self, element: Element, place: Place) -> None:
        outline, style = Outline(self._steps), place.style
        try:
            geometry.draw(element, place.viewport, outline)
        except (ValueError, ArithmeticError):
            self.faults[f"<{element.tag}> element"] += 1
        own = outline.polylines()
        self._points += sum(map(len, own))
        check_counts(points=self._points)
        if not own:
            return
        paths = [affine.apply(place.matrix, path) for path in own]
        if place.clipping:
            place.add(Shape(paths, Tint(WHITE), setting=place.setting, even_odd=style["clip-rule"] == "evenodd"))
            return
        if isinstance(style["fill"], Server):
            self._pattern_picture(style["fill"], bounds_of(own), place)
        width = values.length(style["stroke-width"], hypot(*place.viewport) / sqrt(2))
        if style["vector-effect"] != "non-scaling-stroke":
            (a, b, _), (c, d, _) = place.matrix.tolist()
            width *= sqrt(abs(a * d - b * c))
        fill, stroke = self._tint("fill", place), self._tint("stroke", place) if 0 < width < MAX_COORDINATE else None
        if fill or stroke:
            place.add(
                Shape(paths, fill, stroke, width if stroke else 0.0, place.setting, style["fill-rule"] == "evenodd")
            )

    def _tint(self, name: str, place: Place) -> Tint | None:
        paint = place.style[name]
        if isinstance(paint, Server):
            source = self._named.get(paint.name)
            paint = paint.otherwise if source is None else self._gradient(source)
        paint = place.style["color"] if paint == CURRENT else paint
        opacity = paint.opacity * place.style[f"{name}-opacity"] * place.opacity if paint else 0.0
        return Tint(paint.colour, opacity) if opacity > 0 else None

    def _gradient(self, source: Element) -> Tint | None:
        """Return the mean of a gradient's stops. A pattern has none: it is a texture or a grid, and no line."""
        if source not in self._gradients:
            holder = source if source.find("stop") is not None else self._used(source)
            styles = [self.styles.in_place(stop) for stop in holder.findall("stop")]
            stops = [(each["color"] if each["stop-color"] == CURRENT else each["stop-color"], each) for each in styles]
            rows = np.array([(*tint.colour, tint.opacity * each["stop-opacity"]) for tint, each in stops if tint])
            self._gradients[source] = None
            if len(rows) and rows[:, 3].any():
                red, green, blue = np.average(rows[:, :3], axis=0, weights=rows[:, 3]).tolist()
                self._gradients[source] = Tint((red, green, blue), float(rows[:, 3].mean()))
        return self._gradients[source]

    def _pattern_picture(self, server: Server, box: FloatArray, place: Place) -> None:
        """Draw a picture that fills a shape as a pattern of one tile, which is how Figma and Sketch place one."""
        source = self._named.get(server.name)
        if source is None or source.get("patternContentUnits") != "objectBoundingBox" or source in self._entered:
            return
        matrix = affine.compose(place.matrix, _onto(box))

        def add(shape: Shape) -> None:
            if shape.picture:
                shape.setting = shape.setting._replace(fade=shape.setting.fade * place.style["fill-opacity"])
                place.add(shape)

        inner = _under(place, clip_to(affine.apply(matrix, _UNIT_SQUARE)))
        with self._within(source):
            self.children(source, inner._replace(add=add, matrix=matrix, style=self.styles.in_place(source)))

    def _image(self, element: Element, place: Place) -> None:
        from core2d.reading.image_decoding import DamagedPictureError, decoded_image, image_size

        head, _, data = element.get("href", "").strip().partition(",")
        if not head.startswith("data:"):
            self.links += 1
            return
        content = b64decode(data + "==")
        self._elements += len(content) // 1000  # so that one picture cannot be decoded without end
        try:
            own = image_size(content)
        except DamagedPictureError as error:
            raise ValueError(head) from error
        width, height = _lengths(element, ("width", "height"), place.viewport, ("0", "0"))
        given = width / own[0] or height / own[1] or 1.0
        box = (
            *_lengths(element, ("x", "y"), place.viewport, ("0", "0")),
            width or given * own[0],
            height or given * own[1],
        )
        aspect = element.get("preserveAspectRatio", "")
        if "slice" in aspect:
            place = _under(place, clip_to(_outline(box, place.matrix)))
        matrix = affine.compose(place.matrix, values.fitting((0.0, 0.0, *own), box, aspect))
        corners = _outline((0.0, 0.0, *own), matrix)
        setting = place.setting._replace(fade=place.setting.fade * place.opacity)
        place.add(Shape([corners], setting=setting, picture=lambda: decoded_image(content).image.convert("RGBA")))

    def _transform(self, element: Element, place: Place) -> FloatArray:
        style, corner, size = place.style, np.zeros(2), place.viewport
        own_box = style["transform-box"] in ("fill-box", "stroke-box", "content-box", "border-box")
        if own_box:
            box = self._own_box(element, place)
            corner, size = box[0], (float(box[1, 0] - box[0, 0]), float(box[1, 1] - box[0, 1]))
        elif style["transform-origin"] is None:
            return np.asarray(style["transform"])
        centre = corner + values.origin(style["transform-origin"] or "0 0", size)
        return affine.compose(affine.shift(centre), affine.compose(style["transform"], affine.shift(-centre)))

    def _own_box(self, element: Element, place: Place) -> FloatArray:
        """Return the bounds of an element in its own units, by drawing it aside."""
        shapes: list[Shape] = []
        self._content(element, Place(shapes.append, values.IDENTITY, place.viewport, place.style, clipping=True))
        return bounds_of([path for shape in shapes for path in shape.paths]) if shapes else np.zeros((2, 2))

    def _stencil(self, source: Element, element: Element, place: Place) -> Stencil:
        """Return a <clipPath> or a <mask> as it lies over an element."""
        clipping, matrix = source.tag == "clipPath", place.matrix
        if source.get("clipPathUnits" if clipping else "maskContentUnits") == "objectBoundingBox":
            matrix = affine.compose(matrix, _onto(self._own_box(element, place)))
        key = source, matrix.tobytes()
        if key not in self._stencils:
            style, shapes = self.styles.in_place(source), list[Shape]()
            inner = Place(shapes.append, matrix, place.viewport, style, reused=True, clipping=clipping)
            if not clipping and source.get("maskUnits") == "userSpaceOnUse":
                box = _lengths(
                    source, ("x", "y", "width", "height"), place.viewport * 2, ("-10%", "-10%", "120%", "120%")
                )
                inner = _under(inner, clip_to(_outline(box, place.matrix)))
            with self._within(source):
                self.children(source, self.entered(source, style, inner) if clipping else inner)
            if style["mask-type"] == "alpha":
                for shape in shapes:
                    shape.fill, shape.stroke = (
                        tint and Tint(WHITE, tint.opacity) for tint in (shape.fill, shape.stroke)
                    )
            self._stencils[key] = Stencil(
                [shape for shape in shapes if (np.abs(bounds_of(shape.paths)) < MAX_COORDINATE).all()]
            )
        return self._stencils[key]

    @contextmanager
    def _within(self, source: Element) -> Iterator[None]:
        """Note that a clip, a mask or a pattern is being drawn, so that a reference back to it is ignored."""
        self._entered.add(source)
        check_nesting(4 * len(self._entered) + self._depth)  # each takes several levels of Python's own stack
        try:
            yield
        finally:
            self._entered.discard(source)


def _set(place: Place, **changes: object) -> Place:
    return place._replace(setting=place.setting._replace(**changes))  # type: ignore[arg-type]


def _under(place: Place, stencil: Stencil) -> Place:
    return _set(place, stencils=(*place.setting.stencils, stencil))


def _onto(box: FloatArray) -> FloatArray:
    """Return the matrix from the unit square onto a box (2, 2)."""
    return np.column_stack([np.diag(box[1] - box[0]), box[0]])


def _outline(box: tuple[float, ...], matrix: FloatArray) -> FloatArray:
    """Return the corners on the paper of a left, a top, a width and a height."""
    corners = affine.apply(matrix, _UNIT_SQUARE * box[2:] + box[:2])
    if not (np.abs(corners) < MAX_COORDINATE).all():
        raise ValueError(box)
    return corners


def _lengths(
    element: Element, names: tuple[str, ...], wholes: tuple[float, ...], usual: tuple[str, ...]
) -> tuple[float, ...]:
    texts = (
        text if (text := element.get(name, "auto")) != "auto" else other
        for name, other in zip(names, usual, strict=True)
    )
    return tuple(map(values.length, texts, wholes))


def _is_wanted(element: Element) -> bool:
    """Tell whether an element's conditions hold for a browser in English, which has no program's extensions."""
    languages = element.get("systemLanguage")
    if "requiredExtensions" in element.attrib:
        return False
    return languages is None or any(each.strip().lower().partition("-")[0] == "en" for each in languages.split(","))


def _group_name(group: Element) -> str:
    """Inkscape keeps a name in `label` and Illustrator in `data-name`. Otherwise the id stands for it."""
    # In an id, Illustrator writes a space as "_" and other signs like "_x26_", and ends a repeated name in "_1_".
    pieces = _ESCAPED_LETTER.split(group.get("id", ""))
    pieces[-1] = _REPEAT_NUMBER.sub("", pieces[-1])
    plain = "".join(chr(int(each, 16)) if index % 2 else each.replace("_", " ") for index, each in enumerate(pieces))
    return group.get("label") or group.get("data-name") or plain
