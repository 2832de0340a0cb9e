"""Parts that are made from figures of the draft, and follow them as they are edited."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from math import radians

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.draft.node_picking import bounds, whole_objects
from core2d.draft.operations import latest
from core2d.errors import InkformError
from core2d.polyline import geometry, norms, unit
from core2d.shapes.primitives import Polyline, Segment
from recon3d.camera.camera import Camera
from recon3d.editing import figure_forms
from recon3d.editing.outlines import chains, region
from recon3d.editing.parts import change_part, free_name, standing_clear, with_parts
from recon3d.editing.replacing import with_new_faces
from recon3d.solids import space
from recon3d.solids.model import Model
from recon3d.solids.part import Figure, Form, Part, Use
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep

_STEMS: dict[Use, str] = {"extrude": "Profile", "turn": "Round part", "sweep": "Tube"}
# A model without a sketch has no view of its own, and is given this one.
_TURN, _RISE = radians(55), radians(22)
_DISTANCE = 3.0  # of the model's diagonal
_PAPER = 600.0  # paper units that the diagonal spans


def add_figure(model: Model | None, draft: Draft, selected: Collection[int], use: Use, size: float = 0.0) -> Model:
    """Add the part that a figure makes at its true size, to a model or as a new one.

    The figure is the `selected` one, or else the latest. `size` is the thickness of an extrusion or the diameter of a
    sweep. Parts from one draft lie to each other as their figures do.
    """
    linked = [part for part in model.parts if part.figure] if model else []
    figure = _chosen(draft, selected, use, {key for part in linked if part.figure for key in part.figure.nodes})
    form, figure = _made(draft, figure, size)
    if model is None:
        form = form.mapped(space.shift(-np.array([0.0, form.bounds[:, 1].mean(), form.bounds[0, 2]])))
        model = Model((Part(form, name=f"{_STEMS[use]} 1", figure=figure),), _camera(form.bounds), "three-point", 1.0)
        return with_parts(model, model.parts)
    step = _sheet_origin(linked[0]) * space.ONTO_MIRROR_PLANE if linked else standing_clear(form.bounds, model)
    key, name = max(part.key for part in model.parts) + 1, free_name(model, _STEMS[use])
    part = Part(form.mapped(space.shift(step)), key, name, figure=figure)
    return _in_view(with_parts(model, [*model.parts, part]))


def followed(model: Model, before: Draft, after: Draft) -> tuple[Model, list[int]]:
    """Return a model whose parts have followed a change of the draft, and the keys of those that have other faces.

    A part whose figure makes no solid any more stays as it was, and its `Figure.fault` says why.
    """
    changed = {
        key for key in before.nodes.keys() | after.nodes.keys() if before.nodes.get(key) is not after.nodes.get(key)
    }
    refaced = []
    for key in [part.key for part in model.parts]:
        part = model.part(key)
        if part.figure is None or not _is_touched(part.figure, before, after, changed):
            continue
        figure = _traced(part.figure, before, after)
        try:
            model, has_new_faces = _updated(model, part, after, figure)
        except InkformError as error:
            model = change_part(model, key, figure=replace(figure, fault=error.cause))
        else:
            if has_new_faces:
                refaced.append(key)
    return model, refaced


def stranded(parts: Sequence[Part]) -> list[str]:
    """Return a message for each part that cannot follow its figure."""
    faults = ((part.name, part.figure.fault) for part in parts if part.figure and part.figure.fault)
    return [f"“{name}” stays as it last was, because {fault}" for name, fault in faults]


def _chosen(draft: Draft, selected: Collection[int], use: Use, taken: Collection[int]) -> Figure:
    """Return the figure that a selection stands for, with the line to turn it about."""
    picked = [key for key in selected if key in draft.nodes]
    objects = [keys for keys in draft.objects if not set(keys).isdisjoint(picked or latest(draft))]
    objects = [keys for keys in objects if not isinstance(draft.nodes[keys[0]].shape, Polyline)]
    if not objects:
        raise InkformError("no exact figure is selected", "draw one, or tap one with Select")
    if use == "turn":
        return _chosen_to_turn(draft, objects, picked, taken)
    if use == "extrude":
        objects = _outermost(draft, objects, draft.objects if not picked else objects)
    return Figure(use, tuple(sorted(_only(objects))))


def _chosen_to_turn(draft: Draft, objects: list[list[int]], picked: Sequence[int], taken: Collection[int]) -> Figure:
    """Return the figure to turn among some objects, with the line that is selected or evidently meant as its axis."""
    if len(objects) == 1 and figure_forms.is_lone_line(draft, objects[0][0]):
        objects = [*objects, _nearest(draft, objects[0][0])]
    if lines := [keys[0] for keys in objects if figure_forms.is_lone_line(draft, keys[0])]:
        # Of two straight lines, the longer is the axis.
        line: int | None = max(lines, key=lambda key: float(norms(np.ptp(draft.nodes[key].path, axis=0))))
        keys = _only([keys for keys in objects if keys != [line]])
    elif len(picked) == 1 and isinstance(draft.nodes[picked[0]].shape, Segment):  # one of the figure's own sides
        line, keys = picked[0], _only(objects)
    else:
        keys = _only(objects)
        line = figure_forms.obvious_axis(draft, keys, taken)
    return Figure("turn", tuple(sorted(keys)), line)


def _only(objects: Sequence[list[int]]) -> list[int]:
    if len(objects) != 1:
        raise InkformError("several figures are selected", "select one at a time")
    return objects[0]


def _nearest(draft: Draft, line: int) -> list[int]:
    """Return the exact figure that is nearest to a line."""
    path = geometry(draft.nodes[line].path)
    gaps = {
        key: path.distance(geometry(node.path))
        for key, node in draft.nodes.items()
        if key != line and not isinstance(node.shape, Polyline)
    }
    if not gaps:
        raise InkformError("there is only a straight line", "draw a profile beside it")
    return whole_objects(draft, [min(gaps, key=gaps.__getitem__)])


def _outermost(draft: Draft, objects: list[list[int]], hosts: list[list[int]]) -> list[list[int]]:
    """Replace each object by the largest of some closed ones that it lies in, since it is a hole in that."""
    areas = [
        (region(loop), keys) for keys in hosts for loop, closed in chains(figure_forms.excerpt(draft, keys)) if closed
    ]
    areas.sort(key=lambda entry: -entry[0].area)
    paths = [geometry(np.concatenate([draft.nodes[key].path for key in keys])) for keys in objects]
    found = [
        next((host for area, host in areas if host != keys and area.contains(path)), keys)
        for keys, path in zip(objects, paths, strict=True)
    ]
    return [keys for index, keys in enumerate(found) if keys not in found[:index]]


def _made(draft: Draft, figure: Figure, size: float) -> tuple[Form, Figure]:
    """Return a figure's form in the draft's own place, and the figure with the axis that this has."""
    figure = replace(figure, fault=None)
    if figure.use == "extrude":
        return figure_forms.extruded(draft, figure.nodes, size), figure
    if figure.use == "sweep":
        return figure_forms.swept(draft, figure.nodes, size), figure
    if figure.line is None:
        direction = None if figure.axis is None else unit(figure.axis[1] - figure.axis[0])
        axis = figure_forms.figure_axis(draft, figure.nodes, direction)
    elif figure.line in draft.nodes and isinstance(draft.nodes[figure.line].shape, Segment):
        axis = draft.nodes[figure.line].shape.ends
    else:
        raise InkformError("the line that it is turned about is gone, or no longer straight", "undo that")
    return figure_forms.turned(draft, figure.nodes, axis), replace(figure, axis=axis)


def _updated(model: Model, was: Part, draft: Draft, figure: Figure) -> tuple[Model, bool]:
    """Give a part the shape that its figure now has, and tell whether it has other faces. Its settings stay."""
    assert was.figure
    old = was.form
    form, figure = _made(draft, figure, 2 * float(old.sizes.mean()) if isinstance(old, Sweep) else 1.0)
    if isinstance(old, Prism) and isinstance(form, Prism):
        form = replace(old, outline=form.outline, holes=form.holes)
    elif isinstance(old, Sweep) and isinstance(form, Sweep):
        sizes = np.tile(old.sizes.mean(axis=0), (len(form.spine), 1))
        form = replace(old, spine=form.spine, sizes=sizes, closed=form.closed)
    else:
        form = form.mapped(_placement(was))
    part = replace(was, form=form.checked(), figure=figure)
    same_faces = [face.name for face in form.faces] == [face.name for face in old.faces]
    if same_faces and (figure.nodes == was.figure.nodes or isinstance(form, Sweep)):
        return _in_view(change_part(model, was.key, form=form, figure=figure)), False
    return _in_view(with_new_faces(model, part)), True


def _placement(part: Part) -> FloatArray:
    """Return the map from the draft's own place to where a part has been put, but for its place across."""
    form = part.form
    assert isinstance(form, Prism | Revolution | Sweep)
    if part.figure and part.figure.axis is not None:
        return space.compose(form.frame, space.inverse(figure_forms.axis_frame(part.figure.axis)))
    return space.compose(form.frame, space.inverse(figure_forms.SHEET)) if isinstance(form, Prism) else form.frame


def _sheet_origin(part: Part) -> FloatArray:
    """Return where the draft's origin is in the model, if the draft is laid through a part's middle at true size."""
    middle = part.form.bounds.mean(axis=0)
    return np.asarray(middle - space.apply(space.inverse(_placement(part)), middle))


def _is_touched(figure: Figure, before: Draft, after: Draft, changed: set[int]) -> bool:
    """Tell whether some changed nodes are a figure's own, are joined to it, or may be holes in it."""
    own = [key for key in figure.nodes if key in before.nodes]
    if not changed.isdisjoint([*own, figure.line]):
        return True
    if not own:
        return False
    if figure.use == "extrude":
        box = bounds(before, own)
        return not changed.isdisjoint([*before.near(box, 0.0), *after.near(box, 0.0)])
    return not changed.isdisjoint(after.ending_in(after.joints_of(own)))


def _traced(figure: Figure, before: Draft, after: Draft) -> Figure:
    """Return a figure with the nodes that stand for it after a change, in which some may have been replaced."""
    line = figure.line
    if line is not None and line not in after.nodes:
        line = next((key for key in _heirs([line], before, after) if isinstance(after.nodes[key].shape, Segment)), line)
    own = {key for key in figure.nodes if key in after.nodes} | set(_heirs(figure.nodes, before, after))
    # Lines that were joined on belong to it too, unless they make it branch.
    for keys in (set(whole_objects(after, list(own))), own):
        if len(chains(figure_forms.excerpt(after, keys))) == 1:
            return replace(figure, nodes=tuple(sorted(keys)), line=line)
    return replace(figure, nodes=tuple(sorted(own)), line=line)


def _heirs(keys: Collection[int], before: Draft, after: Draft) -> list[int]:
    """Return the new nodes that were made from the strokes of those of some nodes which have gone."""
    gone = (before.nodes[key] for key in keys if key in before.nodes and key not in after.nodes)
    strokes = {stroke for node in gone for stroke in node.strokes}
    return [key for key, node in after.nodes.items() if key not in before.nodes and strokes.intersection(node.strokes)]


def _in_view(model: Model) -> Model:
    """Keep the eye on a model that has no sketch to fix its view. The scale stays, since pens are measured by it."""
    if any(part.from_sketch for part in model.parts):
        return model
    return replace(model, camera=replace(_camera(model.bounds), scale=model.camera.scale))


def _camera(box: FloatArray) -> Camera:
    """Return the usual three-quarter view of what is within a box (2, 3)."""
    (x, y, z), diagonal = box.mean(axis=0).tolist(), float(norms(box[1] - box[0]))
    return Camera((x, y, z), _TURN, _RISE, 1 / (_DISTANCE * diagonal), _PAPER / diagonal, (_PAPER / 2, _PAPER / 2))
