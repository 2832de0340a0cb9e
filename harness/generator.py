"""Generated sketches of products that are made of named parts, each with its true mesh and camera.

parts = numbered([Part(body, name="Body"), Part(handle, name="Handle")])
generated = generate(parts, camera_for(parts, turn=50, rise=22), Manner(sections=True, layers=True), seed=3)
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import Final

import numpy as np

from core2d import Sketch
from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, interpolate, norms
from harness import line_drawing
from harness.hand import Hand
from harness.line_drawing import Line, Role
from harness.studio import framing
from recon3d.camera.camera import Camera
from recon3d.solids.assembly import assembled
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from recon3d.solids.part import Observation, Part
from recon3d.solids.space import MIRROR

# For each role: the pen's pressure, the most passes, and the pixels by which a stroke may run on.
_TOUCH: dict[Role, tuple[float, int, float]] = {
    "silhouette": (0.92, 3, 13.0),
    "crease": (0.85, 3, 13.0),
    "detail": (0.6, 2, 4.0),
    "section": (0.4, 1, 5.0),
    "hatching": (0.3, 1, 0.0),
}
_HIDDEN_PRESSURE, _HIDDEN_OVERSHOOT = 0.2, 4.0
_BOX_PRESSURE, _BOX_OVERSHOOT = 0.15, 45.0
_OBSERVED: Final = ("crease", "silhouette", "section", "hidden")
# In pixels.
_SHORTEST, _SHORTEST_FAINT = 7.0, 22.0
_ONE_MORE_PASS = 60.0  # a line gets a further pass for each such length, up to its most
_LONGEST_STROKE, _LAP = 420.0, 14.0
_LONGEST_HATCH = 70.0
_SMALLEST_BOX = 90.0


@dataclass(frozen=True)
class Manner:
    """What is drawn besides the visible creases and silhouettes, and how."""

    sections: bool = False
    """The centre line and some cross-sections of curved faces."""
    hidden: bool = False
    """Hidden creases and silhouettes, faintly."""
    boxes: bool = False
    """A faint construction box round each of the larger parts."""
    hatching: bool = False
    """Shading on the side away from the light."""
    layers: bool = False
    """Whether each stroke's layer is the name of its part. Parts of one name share a layer."""
    looseness: float = 1.2
    """How unsteady the hand is; with 0 it follows every line exactly."""


MANNERS = {
    "plain": Manner(),
    "sections": Manner(sections=True),
    "studio": Manner(sections=True, hidden=True, boxes=True),
}


@dataclass(frozen=True, eq=False)
class Generated:
    """A sketch, the solid that it shows, and the camera from that solid's millimetres to the sketch's paper."""

    sketch: Sketch
    mesh: Mesh
    camera: Camera
    parts: tuple[Part, ...]
    """With observations that say which strokes show each: what a faultless reading would find."""

    @property
    def model(self) -> Model:
        """The true parts and camera, as if they had been read from the sketch."""
        return Model(self.parts, self.camera, "three-point", 1.0)


def numbered(parts: Sequence[Part]) -> tuple[Part, ...]:
    """Give each part its place in the list as its key."""
    return tuple(replace(part, key=key) for key, part in enumerate(parts))


def camera_for(
    parts: Sequence[Part], turn: float, rise: float, view: str = "three-point", distance: float = 3.2
) -> Camera:
    """A camera that fills the canvas with the parts. Angles are in degrees, the distance in diagonals."""
    points = np.concatenate([part.mesh.vertices for part in parts if part.operation != "subtract"])
    return framing(points, view, turn, rise, distance)


def face_line(part: Part, face: str, path: FloatArray) -> Line:
    """A detail for `generate`, along a path (n, 2) in the coordinates of one of a part's faces."""
    surface = part.face(face)
    return Line("detail", part.key, surface.at(*path.T), surface.normal(*path.T))


def generate(
    parts: Sequence[Part],
    camera: Camera,
    manner: Manner = MANNERS["plain"],
    seed: int = 0,
    details: Sequence[Line] = (),
) -> Generated:
    """Draw parts one after the other, each from faint to firm. Their keys are their places in the list."""
    parts = numbered(parts)
    mesh, hand = assembled(parts), Hand(np.random.default_rng(seed), manner.looseness)
    lines = [*line_drawing.silhouettes(mesh, camera), *line_drawing.creases(mesh), *details]
    lines += line_drawing.sections(mesh) if manner.sections else []
    lines += line_drawing.hatching(mesh, camera) if manner.hatching else []
    stretches = sorted(line_drawing.on_paper(lines, mesh, camera), key=lambda stretch: stretch[2])
    observed = []
    for part in parts:
        first, shown = len(hand.strokes), defaultdict[str, list[int]](list)
        for path in _box_edges(part, camera) if manner.boxes and part.operation != "subtract" else ():
            hand.stroke(path, _BOX_PRESSURE, _BOX_OVERSHOOT)
        for line, path, seen in (stretch for stretch in stretches if stretch[0].part == part.key):
            before = len(hand.strokes)
            if seen:
                _draw(hand, path, line.role)
            elif manner.hidden and line.role in ("crease", "silhouette") and arc_lengths(path)[-1] > _SHORTEST_FAINT:
                for piece in _strokes_along(path, hand.random):
                    hand.stroke(piece, _HIDDEN_PRESSURE, _HIDDEN_OVERSHOOT)
            shown[line.role if seen else "hidden"] += range(before, len(hand.strokes))
        if manner.layers:
            hand.strokes[first:] = [replace(stroke, layer=part.name) for stroke in hand.strokes[first:]]
        observations = tuple(Observation(role, tuple(shown[role])) for role in _OBSERVED if shown[role])
        observed.append(replace(part, from_sketch=True, observations=observations))
    return Generated(hand.sketch(), mesh, camera, tuple(observed))


def drawn_part(parts: Sequence[Part], camera: Camera, hand: Hand, *, seams: bool = True) -> None:
    """Draw what shows of the last of some parts, as a designer adds it to the others. Its `seams` may be left out."""
    parts = numbered(parts)
    mesh, key = assembled(parts), parts[-1].key
    creases = line_drawing.creases(mesh if seams else parts[-1].mesh)
    lines = [line for line in (*line_drawing.silhouettes(mesh, camera), *creases) if line.part == key]
    for line, path, seen in line_drawing.on_paper(lines, mesh, camera):
        if seen:
            _draw(hand, path, line.role)


def _draw(hand: Hand, path: FloatArray, role: Role) -> None:
    """Go over a line lightly, if it is long, and then firmly. Each pass lifts the pen in other places."""
    (pressure, most, overshoot), along = _TOUCH[role], arc_lengths(path)
    length = float(along[-1])
    if length < (_SHORTEST_FAINT if role == "section" else _SHORTEST):
        return
    if role == "hatching":  # it is flicked from the darkest place, and tails off
        reach = min(length, _LONGEST_HATCH) * hand.random.uniform(0.6, 1.0)
        hand.stroke(interpolate(np.linspace(0.0, reach, 8), along, path), pressure)
        return
    passes = int(hand.random.integers(1, min(most, 1 + int(length / _ONE_MORE_PASS)) + 1))
    for done in range(passes):
        for piece in _strokes_along(path[::-1] if done % 2 else path, hand.random):
            hand.stroke(
                piece,
                pressure if done == passes - 1 else 0.65 * pressure,
                0.0 if _is_loop(path) else min(overshoot, 0.08 * length),
            )


def _strokes_along(path: FloatArray, random: np.random.Generator) -> Iterator[FloatArray]:
    """Stretches of a path that lap over each other. A loop is begun anywhere, and drawn in one go past its start."""
    along = arc_lengths(path)
    length = float(along[-1])
    if _is_loop(path):
        steps = random.uniform(0.0, length) + np.linspace(0.0, length * random.uniform(1.03, 1.12), len(path) + 20)
        yield interpolate(steps % length, along, path)
        return
    count = int(np.ceil(length / _LONGEST_STROKE))
    breaks = (np.arange(1, count) + random.uniform(-0.25, 0.25, count - 1)) * length / count
    for start, stop in pairwise([0.0, *breaks, length]):
        yield interpolate(np.linspace(max(start - _LAP, 0.0), min(stop + _LAP, length), len(path) + 2), along, path)


def _is_loop(path: FloatArray) -> bool:
    return bool(norms(path[0] - path[-1]) < 1e-6)


def _box_edges(part: Part, camera: Camera) -> Iterator[FloatArray]:
    """The twelve edges of the box round a part, and round its twin, unless it is small."""
    bounds = part.form.bounds
    if norms(np.ptp(bounds, axis=0)) * camera.scale > _SMALLEST_BOX:
        for side, axis, ends in product((np.ones(3), MIRROR)[: 1 + part.paired], range(3), product((0, 1), repeat=2)):
            yield camera.project(side * np.array([bounds[np.insert(ends, axis, end), range(3)] for end in (0, 1)]))
