"""Where the marks are in space: on their lines and faces, round the roundings, and down in the recesses.

Each part first places its own marks, in `part_ink`. What depends on the assembled solid is done here.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from core2d.arrays import IntArray
from core2d.ranges import ranges
from recon3d.camera.camera import Camera
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from render.binding.crease_footing import footing, put_on_crease
from render.binding.marks import CreaseMark, EdgeMark, LooseMark, Mark, are_of_kind
from render.binding.part_ink import placed_on_part
from render.binding.recessed_ink import NO_PART, recess
from render.lines import creases
from render.ribbons import AS_TURNED, POINT, Points, Ribbons, as_floats


def placed(marks: Sequence[Mark], model: Model, *, as_sketched: bool = True) -> Ribbons:
    """Make a ribbon for each mark. Unless the model is `as_sketched`, the sketch's view shows it as any other does."""
    ribbons = _placed_on_parts(marks, model, finely=not as_sketched and any(map(_moves_ink, model.parts)))
    points, counts = ribbons.points, ribbons.counts
    keys = np.repeat([NO_PART if isinstance(mark, LooseMark) else mark.part for mark in marks], counts)
    on_creases = np.repeat(are_of_kind(marks, CreaseMark), counts)
    if crease_marks := [mark for mark in marks if isinstance(mark, CreaseMark)]:
        points[on_creases] = _moved_to_creases(points[on_creases], crease_marks, model)
    if not as_sketched:
        is_bound = keys != NO_PART
        points["unturned"][is_bound] = AS_TURNED
        # Only a traced box can stay as drawn. Other forms' creases must meet silhouettes, which follow the solid.
        traced = [mark.part for mark in marks if isinstance(mark, EdgeMark)]
        points["shift"][is_bound & ~np.isin(keys, traced)] = 0.0
    recess(points, np.where(on_creases, NO_PART, keys), ribbons.owners, model)
    return ribbons


def crease_parts(marks: Sequence[CreaseMark]) -> IntArray:
    """Return the keys (n, 2) of the parts on the two sides of their crease, for all the points of some marks."""
    pairs = np.array([(mark.part, mark.other) for mark in marks], np.intp).reshape(-1, 2)
    return np.repeat(pairs, [len(mark.along) for mark in marks], axis=0)


def _moves_ink(part: Part) -> bool:
    """Tell whether a part can take ink off the face that it was drawn on."""
    return bool(part.roundings) or part.operation == "subtract" or part.form.is_feature


def _placed_on_parts(marks: Sequence[Mark], model: Model, *, finely: bool) -> Ribbons:
    """Have each part place its marks, and gather the ribbons in a new table, in the order of the marks."""
    parts, numbers_by_key = {part.key: part for part in model.parts}, defaultdict[int, list[int]](list)
    for number, mark in enumerate(marks):
        numbers_by_key[mark.part].append(number)
    counts, tables = np.zeros(len(marks), np.intp), []
    for key, numbers in numbers_by_key.items():
        ribbons = _cached_placer(key)(tuple(marks[number] for number in numbers), parts.get(key), model.camera, finely)
        counts[numbers] = ribbons.counts
        tables.append(ribbons.points)
    points, stops = np.zeros(counts.sum(), POINT), np.cumsum(counts)
    for numbers, table in zip(numbers_by_key.values(), tables, strict=True):
        _, rows = ranges(stops[numbers] - counts[numbers], stops[numbers])
        as_floats(points)[rows] = as_floats(table)
    return Ribbons(points, counts)


@lru_cache(maxsize=64)
def _cached_placer(key: int) -> Callable[[tuple[Mark, ...], Part | None, Camera, bool], Ribbons]:
    """Give each key a small cache of its own, so that an edit places again only the ink of what it changes.

    In one shared cache, the many states of a part that is being dragged would push out all the other parts.
    """
    return lru_cache(maxsize=2)(placed_on_part)


def _moved_to_creases(points: Points, marks: Sequence[CreaseMark], model: Model) -> Points:
    """Move points from their anchors to the creases that the solid has there now. Where it has none, they stay."""
    lines = creases(model.mesh)
    feet = footing(lines, points["anchor"].astype(float), crease_parts(marks))
    stations, found = lines.at(feet.lines, feet.along), points[feet.found]
    beyond = np.concatenate([mark.beyond for mark in marks])[feet.found] / model.camera.scale
    # The ink runs with its own face on the left, which may be against the line as it has been found this time.
    like_left, like_right = np.vecdot(stations.normals, found["normal"][:, None]).T
    way = np.where(like_left >= like_right, 1.0, -1.0)
    put_on_crease(found, stations, way * beyond, lines.size)
    found["tangent"] *= way[:, None].astype(np.float32)
    points[feet.found] = found
    return points
