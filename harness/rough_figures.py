"""Figures that are drawn roughly on a draft, each with the test of whether it has come out exact."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core2d import Stroke
from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.draft.stroke_update import draw
from core2d.polyline import arc_lengths, interpolate, unit

EXACT = 1e-9


def timed(*legs: ArrayLike, speed: float = 400.0, pause: float = 0.5) -> Stroke:
    """A stroke through paths, which eases into and out of each and rests between them."""
    points, times, clock = [], [], 0.0
    for leg in (np.asarray(leg, float) for leg in legs):
        along = arc_lengths(leg)
        phase = np.linspace(0, 1, int(along[-1] / speed * 120) + 8)
        points.append(interpolate(along[-1] * (phase - 0.1 * np.sin(2 * np.pi * phase)), along, leg))
        times.append(clock + phase * along[-1] / speed)
        clock = times[-1][-1] + pause
    return Stroke(np.concatenate(points), np.concatenate(times))


def rough(random: np.random.Generator, start: FloatArray, end: FloatArray, miss: float = 3.0) -> Stroke:
    """A line whose ends miss by about `miss` pixels each way, with a bow and a tremor."""
    start, end = np.array([start, end]) + random.normal(0, miss, (2, 2))
    t = np.linspace(0, 1, 30)[:, None]
    bow = np.sin(np.pi * t) * random.normal(0, 0.008, 2) * np.hypot(*(end - start))
    stroke = timed(start + t * (end - start) + bow, speed=random.uniform(200, 450))
    return Stroke(stroke.points + random.normal(0, 0.3, stroke.points.shape), stroke.times)


def ring(*corners: Any) -> list[Any]:
    """The sides of a polygon."""
    return list(pairwise([*corners, corners[0]]))


def same(*values: Any) -> bool:
    """Exactly."""
    return bool(np.ptp(values, axis=0).max() < EXACT)


def _is_rectangle(lines: FloatArray) -> bool:
    steps = lines[:, 1] - lines[:, 0]
    return same(0, *np.vecdot(unit(steps), np.roll(steps, 1, 0))) and same(lines[:, 1], np.roll(lines[:, 0], -1, 0))


def _is_symmetric(lines: FloatArray) -> bool:
    points = lines.reshape(-1, 2)
    mirrored = (points[:, 0].min() + points[:, 0].max(), 0) + points * (-1, 1)
    return bool(np.abs(points[:, None] - mirrored).max(axis=2).min(axis=1).max() < EXACT)


def _is_ladder(lines: FloatArray) -> bool:
    rails, rungs = lines[:2], lines[2:]
    on_rails = all(same(*rail[:, 0], *rungs[:, end, 0]) for end, rail in enumerate(rails))
    return on_rails and same(rungs[:, 0, 1], rungs[:, 1, 1]) and same(*np.diff(rungs[:, 0, 1]))


def _is_box(lines: FloatArray) -> bool:
    steps = lines[:, 1] - lines[:, 0]
    closed = len(np.unique(lines.reshape(-1, 2), axis=0)) == 7
    return (
        closed
        and _is_rectangle(lines[:4])
        and same(*steps[4:7])
        and same(steps[0], steps[7])
        and same(steps[1], steps[8])
    )


_FRONT, _BACK = np.array([(0, 0), (240, 0), (240, 180), (0, 180)]), np.array([95, -70])
FIGURES: dict[str, tuple[list[Any], Callable[[FloatArray], bool]]] = {
    "rectangle": (ring((0, 0), (310, 0), (310, 190), (0, 190)), _is_rectangle),
    "turned rectangle": (ring((0, 0), (280, 120), (214, 274), (-66, 154)), _is_rectangle),
    "arch": (list(pairwise([(0, 300), (0, 110), (90, 0), (270, 0), (360, 110), (360, 300)])), _is_symmetric),
    "ladder": (
        [((x, 0), (x, 420)) for x in (0, 170)] + [((0, y), (170, y)) for y in (70, 140, 210, 280, 350)],
        _is_ladder,
    ),
    "box": (ring(*_FRONT) + [(p, p + _BACK) for p in _FRONT[:3]] + list(pairwise(_FRONT[:3] + _BACK)), _is_box),
}


def trial(name: str, seed: int) -> tuple[Draft, bool]:
    """What the first candidates make of a figure, and whether that is exact."""
    random, (lines, is_exact), draft = np.random.default_rng(seed), FIGURES[name], Draft()
    place = random.uniform(0, 500, 2)
    for line in np.array(lines):
        draft = draw(draft, rough(random, *(place + line)), Manner(beautify=True))[0]
    straight = [node.kind.value for node in draft.nodes.values()] == ["L"] * len(lines)
    return draft, straight and is_exact(np.array([node.shape.ends for node in draft.nodes.values()]))
