"""Generated flat figures of one stroke, and how many come out of `inkform clean` as they were meant."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.ndimage import gaussian_filter1d

from core2d import Sketch, Stroke
from core2d.arrays import FloatArray
from core2d.draft.cleaning import clean
from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.polyline import arc_lengths, interpolate, norms, resample, turning

Random = np.random.Generator
SPEEDS = {"slow": 150.0, "usual": 400.0, "quick": 900.0, "untimed": 400.0}
"""Pixels a second, on average."""
NEAR = 0.08
"""How far the result may stray from the ink, as a share of the figure's diagonal."""
_LAG = 0.012  # seconds over which an arm smooths what it is told, which rounds a quick corner


class Figure(NamedTuple):
    """What is drawn, and what that should give."""

    legs: list[FloatArray]
    """Smooth paths, with a corner between each two."""
    closed: bool
    classes: list[str]


def blob(random: Random) -> Figure:
    """A smooth loop with a dent or two, and no bend tighter than a fortieth of its size."""
    angles, size = np.linspace(0, 2 * np.pi, 600), random.uniform(100, 300)
    while True:
        waves = [random.uniform(0, 0.55 / n) * np.cos(n * angles + random.uniform(0, 7)) for n in (2, 3, 4, 5)]
        lobes = np.sum(waves, axis=0)
        path = resample(size * (1 + lobes)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]), 600)
        dent = shapely.distance(shapely.points(path), shapely.LineString(path).convex_hull.boundary).max()
        if dent > 0.06 * size and np.abs(turning(path, 1)).max() < norms(path[1] - path[0]) / (size / 20):
            return Figure([path], True, ["FC"])


def wave(random: Random) -> Figure:
    """Of one and a half to four periods, which differ in length and height."""
    along, periods, length = np.linspace(0, 1, 600), random.uniform(1.5, 4), random.uniform(300, 900)
    phase = 2 * np.pi * periods * (along + random.uniform(-0.15, 0.15) * along * (1 - along)) + random.uniform(0, 7)
    height = length / periods * random.uniform(0.12, 0.4) * (1 + random.uniform(-0.4, 0.4) * (along - 0.5))
    return Figure([np.column_stack([length * along, height * np.sin(phase)])], False, ["FO"])


def rounded_box(width: float, height: float, radius: float) -> FloatArray:
    """The outline of a rectangle with round corners."""
    core = shapely.MultiPoint([(x, y) for x in (radius, width - radius) for y in (radius, height - radius)])
    return shapely.get_coordinates(core.convex_hull.buffer(radius, quad_segs=24))


def rounded_rectangle(random: Random) -> Figure:
    """With corners whose radius is from an eighth to a third of its height."""
    width = random.uniform(200, 600)
    height = width / random.uniform(1, 2.5)
    return Figure([rounded_box(width, height, height * random.uniform(1 / 8, 1 / 3))], True, ["L", "CA"] * 4)


def slot(random: Random) -> Figure:
    """Two lines and two half circles."""
    width = random.uniform(250, 600)
    height = width / random.uniform(2.2, 5)
    return Figure([rounded_box(width, height, height / 2)], True, ["L", "CA"] * 2)


def _box(width: float, height: float) -> Figure:
    corners = np.array([(0, 0), (width, 0), (width, height), (0, height), (0, 0)])
    return Figure([np.array(pair) for pair in pairwise(corners)], True, ["L"] * 4)


def thin_rectangle(random: Random) -> Figure:
    """From six to twenty times as long as wide."""
    width = random.uniform(300, 700)
    return _box(width, width / random.uniform(6, 20))


def rectangle(random: Random) -> Figure:
    """Its corners must not be taken for round ones."""
    width = random.uniform(150, 600)
    return _box(width, width / random.uniform(1, 3))


def ellipse(random: Random) -> Figure:
    """From two to five times as long as wide."""
    angles, half = np.linspace(0, 2 * np.pi, 600), random.uniform(100, 350)
    return Figure([half * np.column_stack([np.cos(angles), np.sin(angles) / random.uniform(2, 5)])], True, ["E"])


def half_disc(random: Random) -> Figure:
    """A line and an arc, with corners between them."""
    angles = np.linspace(0, np.pi, 300)
    arc = random.uniform(100, 300) * np.column_stack([np.cos(angles), np.sin(angles)])
    return Figure([arc, arc[[-1, 0]]], True, ["L", "CA"])


FIGURES: dict[str, Callable[[Random], Figure]] = {
    each.__name__.replace("_", " "): each
    for each in (blob, wave, rounded_rectangle, thin_rectangle, rectangle, slot, ellipse, half_disc)
}


def drawn(figure: Figure, speed: float, random: Random) -> Stroke:
    """By a hand that slows in bends, wavers, starts anywhere and misses its start, on a pen of 60 to 240 Hz."""
    legs = [resample(leg, 500) for leg in figure.legs]
    if random.random() < 0.5:
        legs = [leg[::-1] for leg in legs[::-1]]
    if figure.closed:
        legs = _begun_anywhere(legs, random)
    rest = random.choice([0.0, 0.0, 0.05, 0.25])
    clock, times = 0.0, []
    for leg in legs:
        times.append(clock + _clock(leg, speed, random))
        clock = times[-1][-1] + rest + 1e-6
    fine = np.arange(0, times[-1][-1], 1e-3)
    path = interpolate(fine, np.concatenate(times), np.concatenate(legs))
    path = gaussian_filter1d(path, _LAG / 1e-3, axis=0, mode="nearest")
    along, extent = arc_lengths(path), norms(np.ptp(path, axis=0))
    for wavelength, share in ((1.5, 0.005), (0.7, 0.0025), (0.3, 0.001), (0.12, 0.0004)):
        phases = 2 * np.pi * along[:, None] / (wavelength * extent * random.uniform(0.7, 1.3, 2))
        path += share * extent * random.normal(size=2) * np.sin(phases + random.uniform(0, 7, 2))
    seconds = np.arange(0, fine[-1], 1 / random.choice([60, 120, 240]))
    turn = random.uniform(0, 7) if random.random() < 0.3 else random.normal(0, 0.02)
    points = interpolate(seconds, fine, path) @ [[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]]
    points += random.uniform(300, 500, 2) + random.normal(0, random.uniform(0.1, 0.4), points.shape)
    return Stroke(points.round(0 if random.random() < 0.3 else 2), seconds)


def _begun_anywhere(legs: list[FloatArray], random: Random) -> list[FloatArray]:
    """A loop with corners is mostly begun at one. Its end falls a little short, or runs on."""
    first = random.integers(len(legs))
    legs = legs[first:] + legs[:first]
    if len(legs) > 1 and random.random() < 0.75:
        return [*legs[:-1], legs[-1][: random.integers(460, 501)]]
    start = random.integers(100, 400)
    miss = round(random.uniform(-0.015, 0.04) * 500)
    head, tail = legs[0][start:], legs[0][: start + miss]
    return [np.vstack([head, tail[1:]])] if len(legs) == 1 else [head, *legs[1:], tail]


def _clock(leg: FloatArray, speed: float, random: Random) -> FloatArray:
    """The speed goes as a root of the radius of curvature, and eases in and out. A short leg is slower."""
    along = arc_lengths(leg)
    curvature = np.abs(turning(leg, 2)) / (2 * along[1]) + 1 / random.uniform(300, 900)
    from_end = np.minimum(along, along[-1] - along) + along[1] / 2
    pace = curvature ** -random.uniform(0.25, 0.45) * np.minimum(from_end / min(along[-1] / 2, speed / 6), 1) ** 0.55
    steps = np.diff(along) / (pace[1:] + pace[:-1])
    return np.asarray(np.append(0, steps.cumsum()) / steps.sum() * (0.08 + along[-1] / speed))


def trials(name: str, pace: str, seeds: range, manner: Manner) -> Iterator[tuple[Draft, bool]]:
    """Each seed's draft, and whether it is one object of the right classes, closed if it should be, near its ink."""
    for seed in seeds:
        random = np.random.default_rng([seed, list(FIGURES).index(name), list(SPEEDS).index(pace)])
        figure = FIGURES[name](random)
        stroke = drawn(figure, SPEEDS[pace], random)
        draft = clean(Sketch((Stroke(stroke.points) if pace == "untimed" else stroke,)), manner)
        found = [draft.nodes[key].kind.value for key in draft.objects[0]]
        closed = len(draft.joints) in (0, len(draft.nodes))
        result = shapely.MultiLineString([node.path for node in draft.nodes.values()])
        stray = shapely.hausdorff_distance(result, shapely.LineString(stroke.points))
        right = len(draft.objects) == 1 and figure.classes in (found, found[1:] + found[:1]) and closed == figure.closed
        yield draft, right and bool(stray < NEAR * norms(np.ptp(stroke.points, axis=0)))


def main() -> None:
    """Print the figures. The method was developed on seeds below 1,000."""
    for name in FIGURES:
        counts = {pace: sum(ok for _, ok in trials(name, pace, range(1000, 1100), Manner())) for pace in SPEEDS}
        print(f"{name}, of 100: " + ", ".join(f"{pace} {count}" for pace, count in counts.items()))


if __name__ == "__main__":
    main()
