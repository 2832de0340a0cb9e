"""Every kind of relation as equations. The beautifier and the solver both work from this one table.

An equation's value is a length that is zero where the relation holds. Points are complex numbers. Where the last
shape alone is free, the relations of Igarashi's figure 10 are linear in it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[Any]


class Line(NamedTuple):
    """A segment."""

    start: Numbers
    end: Numbers

    @property
    def step(self) -> Numbers:
        return self.end - self.start

    @property
    def way(self) -> Numbers:
        return _unit(self.step)

    def offset(self, point: Numbers) -> Numbers:
        """How far a point lies to one side."""
        return _cross(self.way, point - self.start)


class Ring(NamedTuple):
    """A circle, or the circle of an arc."""

    centre: Numbers
    radius: Numbers


@dataclass(frozen=True)
class Rule:
    """What a kind of relation takes and means."""

    takes: str
    """A letter for each argument: s for a segment, c for a circle or an arc, p for a joint. Its values follow."""
    equations: Callable[..., list[Numbers]]
    name: str
    sign: str
    """What marks it in a drawing."""
    options: tuple[tuple[float, ...], ...] = ((),)
    """The values that it can have, where they are a matter of which side or which way round."""
    measure: Callable[..., list[Numbers]] | None = None
    """Otherwise, the values with which it holds as things are."""


def _unit(z: Numbers) -> Numbers:
    return np.asarray(z / np.maximum(np.abs(z), 1e-300))


def _cross(a: Numbers, b: Numbers) -> Numbers:
    return np.asarray(a.real * b.imag - a.imag * b.real)


def _parts(z: Numbers) -> list[Numbers]:
    return [z.real, z.imag]


def _spacing(a: Line, b: Line, c: Line, d: Line, side: Numbers) -> list[Numbers]:
    gap = side * a.offset((b.start + b.end) / 2)
    return [c.offset(d.start) - gap, c.offset(d.end) - gap]


_SIDES = ((1.0,), (-1.0,))
RULES = {
    "horizontal": Rule("s", lambda a: [a.step.imag], "Horizontal", "H"),
    "vertical": Rule("s", lambda a: [a.step.real], "Vertical", "V"),
    "vanishing": Rule(
        "s",
        lambda a, x, y, w: [_cross(_unit(x + 1j * y - w * (a.start + a.end) / 2), a.step)],
        "To a vanishing point",
        "→",
    ),
    "sweep": Rule(
        "cpp",
        lambda a, p, q, angle: _parts(q - a.centre - np.exp(1j * angle) * (p - a.centre)),
        "Whole quarters",
        "◔",
        tuple((quarters * np.pi / 2,) for quarters in (-3, -2, -1, 1, 2, 3)),
    ),
    "concentric": Rule("cc", lambda a, b: _parts(b.centre - a.centre), "Concentric", "◎"),
    "smooth": Rule("scp", lambda a, b, p: [_cross(1j * a.way, p - b.centre)], "Tangent", "T"),
    "smooth_arcs": Rule("ccp", lambda a, b, p: [_cross(_unit(p - a.centre), p - b.centre)], "Tangent", "T"),
    "parallel": Rule("ss", lambda a, b: [_cross(a.way, b.step)], "Parallel", "∥"),
    "perpendicular": Rule("ss", lambda a, b: [_cross(1j * a.way, b.step)], "Perpendicular", "⊥"),
    "on_line": Rule("sp", lambda a, p: [a.offset(p)], "On the line", "•"),
    "on_circle": Rule("cp", lambda a, p: [np.abs(p - a.centre) - a.radius], "On the circle", "•"),
    "tangent": Rule("sc", lambda a, b, side: [a.offset(b.centre) - side * b.radius], "Tangent", "T", _SIDES),
    "touching": Rule(
        "cc",
        lambda a, b, i, j: [np.abs(a.centre - b.centre) - i * a.radius - j * b.radius],
        "Tangent",
        "T",
        ((1.0, 1.0), (1.0, -1.0), (-1.0, 1.0)),
    ),
    "centred": Rule("cp", lambda a, p: _parts(a.centre - p), "Centred on the point", "⊙"),
    "congruent": Rule(
        "ss",
        lambda a, b, x, y: _parts(b.step - (x + 1j * y) * a.step),
        "Congruent",
        "≡",
        ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)),
    ),
    "mirrored": Rule("ss", lambda a, b, way: _parts(b.step - way * a.step.conj()), "Mirrored", "⇔", _SIDES),
    "spacing": Rule("ssss", _spacing, "Evenly spaced", "↔", _SIDES),
    "equal_radius": Rule("cc", lambda a, b: [b.radius - a.radius], "Equal radius", "="),
    "align_x": Rule("pp", lambda p, q: [(q - p).real], "One above the other", "┊"),
    "align_y": Rule("pp", lambda p, q: [(q - p).imag], "Level", "┈"),
    "centres_x": Rule("cc", lambda a, b: [(b.centre - a.centre).real], "One above the other", "┊"),
    "centres_y": Rule("cc", lambda a, b: [(b.centre - a.centre).imag], "Level", "┈"),
    "equal_length": Rule("ss", lambda a, b: [np.abs(b.step) - np.abs(a.step)], "Equal length", "="),
    "fixed": Rule("p", lambda p, x, y: _parts(p - x - 1j * y), "Fixed", "⊕", measure=_parts),
    "fixed_centre": Rule(
        "c", lambda a, x, y: _parts(a.centre - x - 1j * y), "Fixed", "⊕", measure=lambda a: _parts(a.centre)
    ),
    "length": Rule("s", lambda a, length: [np.abs(a.step) - length], "Length", "", measure=lambda a: [np.abs(a.step)]),
    "radius": Rule("c", lambda a, radius: [a.radius - radius], "Radius", "R", measure=lambda a: [a.radius]),
    "slope": Rule(
        "s", lambda a, angle: [_cross(np.exp(1j * angle), a.step)], "Angle", "∠", measure=lambda a: [np.angle(a.step)]
    ),
    "angle": Rule(
        "ss",
        lambda a, b, angle: [_cross(a.way * np.exp(1j * angle), b.step)],
        "Angle",
        "∠",
        measure=lambda a, b: [np.angle(b.step * a.step.conj())],
    ),
}
"""In order of precedence: where two say the same, the earlier one is kept."""
TURN_TOGETHER = frozenset({"parallel", "perpendicular", "congruent", "angle", "smooth", "smooth_arcs"})
NEVER_TURN = frozenset({"horizontal", "vertical", "slope"})


def arguments(takes: str, variables: Numbers) -> list[Line | Ring | Numbers]:
    """A rule's arguments, from their variables side by side along the last axis."""
    columns = iter(np.moveaxis(variables, -1, 0))

    def point() -> Numbers:
        return np.asarray(next(columns) + 1j * next(columns))

    return [
        Line(point(), point()) if each == "s" else Ring(point(), next(columns)) if each == "c" else point()
        for each in takes
    ]
