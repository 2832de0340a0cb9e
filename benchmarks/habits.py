"""Generated sketches of known solids, each with one of the habits that make real drawings hard to read.

None has times or pressure, as most files do not.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from core2d import Sketch, Stroke
from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, unit
from harness.hand import Hand
from harness.studio import Studio, body, oval, viewpoint
from recon3d.solids.hexahedron import Hexahedron

_ALONG = np.linspace(0.0, 1.0, 60)


def _paths(studio: Studio, *, hidden: bool = False) -> list[FloatArray]:
    return [studio.camera.project(edge.at(_ALONG)) for edge in studio.part.edges if hidden or studio.shows(edge)]


def _details(studio: Studio) -> None:
    studio.on("front", oval(0.5, 0.5, 0.3, 0.3, studio.hand.random.choice([2, 8])), passes=2)
    studio.hatch(studio.side, (0.9, 0.3), (0.1, 0.8), 12, -0.2)


def _plain(studio: Studio) -> None:
    studio.edges(2)
    _details(studio)


def _scaffolded(studio: Studio) -> None:
    studio.scaffold()
    _plain(studio)


def _see_through(studio: Studio) -> None:
    for path in _paths(studio, hidden=True):
        start, end = studio.hand.random.normal(0, 5, (2, 2))
        studio.hand.line(path + np.linspace(start, end, len(path)), 0.7, 1, 8)


def _scratchy(studio: Studio) -> None:
    random = studio.hand.random
    for path in _paths(studio):
        for start in range(0, 52, 4):
            studio.hand.stroke(path[start : start + random.integers(8, 16)] + random.normal(0, 4, 2), 0.7, 6)
    _details(studio)


def _rounded(studio: Studio) -> None:
    radius, paths, t = studio.hand.random.uniform(30, 60), _paths(studio), _ALONG[:, None]
    for path in paths:
        cut = max(1, int(len(path) * radius / arc_lengths(path)[-1]))
        studio.hand.line(path[cut:-cut], 0.8, 2)
    for a, b in combinations([path[::way] for path in paths for way in (1, -1)], 2):
        if np.allclose(a[0], b[0]):
            start, end = (path[0] + radius * unit(path[5] - path[0]) for path in (a, b))
            studio.hand.line(start * (1 - t) ** 2 + 2 * t * (1 - t) * a[0] + t * t * end, 0.8)
    _details(studio)


def _edge_missing(studio: Studio) -> None:
    for path in studio.hand.random.permutation(np.array(_paths(studio)))[1:]:
        studio.hand.line(path, 0.8, 2, 15)
    _details(studio)


def _with_shadow(studio: Studio) -> None:
    _plain(studio)
    foot = studio.part.edge(f"bottom_{studio.side}")
    for start in foot.at(np.linspace(0.0, 1.0, 25)):
        end = start + np.array([60 * np.sign(start[0]), 25, 0])
        studio.hand.stroke(studio.camera.project(np.array([start, end])), 0.7, 3)


def _with_notes(studio: Studio) -> None:
    _plain(studio)
    random = studio.hand.random
    for letter in range(14):
        place = np.array([940 + letter % 7 * 28, 200 + letter // 7 * 50])
        studio.hand.stroke(place + gaussian_filter1d(random.normal(0, 60, (60, 2)), 4, axis=0), 0.7)
    studio.hand.stroke(np.array([[920.0, 230.0], [600.0, 400.0]]), 0.7)


def _out_of_perspective(studio: Studio) -> None:
    _scaffolded(studio)
    warp = studio.hand.random.normal(0, 12, (3, 2))
    for index, stroke in enumerate(studio.hand.strokes):
        x, y = ((stroke.points - (500, 450)) / 320).T
        studio.hand.strokes[index] = replace(
            stroke, points=stroke.points + np.column_stack([x * x, y * y, x * y]) @ warp
        )


HABITS: dict[str, Callable[[Studio], None]] = {
    "overtraced, with details": _plain,
    "construction box": _scaffolded,
    "hidden edges as firm as the rest": _see_through,
    "edges in short scratches": _scratchy,
    "rounded corners": _rounded,
    "one edge missing": _edge_missing,
    "hatched cast shadow": _with_shadow,
    "notes and a leader line": _with_notes,
    "out of perspective": _out_of_perspective,
}


def sketch_with(habit: str, seed: int) -> tuple[Sketch, Hexahedron]:
    """A cuboid, wedge, tapered or arched body, in two- or three-point perspective, from the left or the right."""
    random = np.random.default_rng(seed)
    width, depth, height = random.uniform(100, 220, 3)
    arch = (0.0, 0.0, 0.1 * width)
    part = body(
        width,
        depth,
        height,
        lean=0.25 * depth * (seed % 4 == 1),
        taper=0.2 * width * (seed % 4 == 2),
        bulges={"front_top": arch, "back_top": arch} if seed % 4 == 3 else None,
    )
    view, turn = random.choice(["three-point", "two-point"]), random.choice([-1, 1]) * random.uniform(28, 58)
    studio = Studio(
        part, viewpoint(part, view, turn, random.uniform(22, 35), random.uniform(1.8, 3.5)), Hand(random, 1.6)
    )
    HABITS[habit](studio)
    return Sketch(tuple(Stroke(stroke.points) for stroke in studio.hand.strokes)), part
