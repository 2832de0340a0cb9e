"""The blank of a revolution about x, y or z, which may be an open vessel or have a bore."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Segment
from recon3d.blanks.blank import THINNEST, WIRE, Blank, about_z
from recon3d.blanks.extruded import PLANES
from recon3d.blanks.profile import Profile, profile_through
from recon3d.blanks.profile_edits import edits
from recon3d.solids.revolution import Revolution

Hollow = Literal["vessel", "bore"] | None
_COLUMNS = 24
_ANGLES = np.arange(_COLUMNS) * 2 * np.pi / _COLUMNS
_SPOKES = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) * 1.005  # so the sides straddle the true circle
_LEAN, _KNOTS = 6, 7  # where they are among the numbers
_SPLAY = 0.035  # its spread, in radians
_UPRIGHT = 0.3  # radians: a smaller lean may be a slip of the hand
_SHORT = 0.1  # ends that are no further apart than this hardly splay
_THINNEST_WALL = 0.012
_LEAD = 0.004  # how far a cavity reaches out of its mouth
_INNER_RINGS = 5
_PLAIN_RIM = ((0.05, 0.09, 0.17, 0.22), (0.0, 4.0, 4.0, 0.0))  # by its share of the radius: no line drawn twice, no lid
_BELLY = 1.25  # times the radius of the mouth
_FOIL = ((0.08, 0.16), (14.0, 0.0))  # its awkwardness by its length over its radius: a foil fits any lone arc
_POINTED = 0.012  # an end with less radius than this is a pole


@dataclass(frozen=True, eq=False)
class Turned(Blank):
    """After the origin come its wall at the mouth, its splay, its lean, and the (height, radius) of its knots.

    The splay tilts the rings at its two ends opposite ways. It lets one ellipse be drawn too round and another too
    flat, as they commonly are, and is left out of the form.
    """

    axis: int
    profile: Profile
    hollow: Hollow = None
    """A hollow opens at the last knot. A vessel's inside follows its outside; a bore runs straight through."""
    leaning: bool = False
    """Whether the lean counts. It turns the axis within the mirror plane, from z towards y."""

    @classmethod
    def of(cls, origin: FloatArray, axis: int, profile: Profile, knots: FloatArray, lean: float = 0.0) -> "Turned":
        """Make a solid one from its parts."""
        knots = np.column_stack([knots[:, 0], np.maximum(knots[:, 1], THINNEST)])
        return cls(
            np.concatenate([origin, [THINNEST, 0.0, 0.0, lean], knots.ravel()]), False, axis, profile, None, bool(lean)
        )

    @property
    def knots(self) -> FloatArray:
        """(n, 2) height along the axis, and radius."""
        return self.profile.symmetrised(self.values[_KNOTS:].reshape(-1, 2))

    def with_side(self, profile: Profile, knots: FloatArray) -> "Turned":
        """Give it another side."""
        return replace(self, profile=profile, values=np.concatenate([self.values[:_KNOTS], knots.ravel()]))

    def hollowed(self, hollow: Hollow, wall: float) -> "Turned":
        """Open it at its last knot."""
        return replace(self, values=np.concatenate([self.values[:3], [wall], self.values[4:]]), hollow=hollow)

    def local_rings(self, numbers: FloatArray) -> FloatArray:
        side = self.profile.points(numbers[:, _KNOTS - 3 :].reshape(len(numbers), -1, 2))
        if self.hollow:
            side = np.concatenate([side, self._inside(side, numbers[:, :1])], axis=1)
        rings = np.empty((*side.shape[:2], _COLUMNS, 3))
        rings[..., PLANES[self.axis]] = np.maximum(side[..., 1, None, None], THINNEST / 2) * _SPOKES
        knots = numbers[:, _KNOTS - 3 :: 2]
        places = (2 * side[..., 0] - knots[:, :1] - knots[:, -1:]) / (np.abs(knots[:, -1:] - knots[:, :1]) + _SHORT)
        rings[..., self.axis] = (
            side[..., :1] + (places * side[..., 1])[..., None] * (numbers[:, 1:3] @ _SPOKES.T)[:, None]
        )
        return rings @ _leaned(numbers[:, _LEAN - 3])[:, None] if self.leaning else rings

    @property
    def axes(self) -> FloatArray:
        """(3, 3) two unit vectors across its axis, and one along it."""
        return np.asarray(np.eye(3)[[*PLANES[self.axis], self.axis]] @ _leaned(self.values[_LEAN] * self.leaning))

    def _inside(self, side: FloatArray, wall: FloatArray) -> FloatArray:
        """(b, m, 2) from the mouth down to a vessel's floor, or to just short of a bore's far end."""
        bottom, top = side[:, :1, 0], side[:, -1:, 0]
        floor = np.minimum(1.5 * wall / np.abs(top - bottom), 0.3) if self.hollow == "vessel" else 0.01
        heights = top + (bottom - top) * (1 - floor) * np.linspace(0.0, 1.0, _INNER_RINGS)
        radii = np.repeat(side[:, -1:, 1], _INNER_RINGS, axis=1)
        if self.hollow == "vessel":
            way = np.sign(top[0, 0] - bottom[0, 0])
            for row, (points, levels) in enumerate(zip(side, heights, strict=True)):
                radii[row, 1:] = np.interp(way * levels[1:], np.maximum.accumulate(way * points[:, 0]), points[:, 1])
        return np.stack([heights, np.maximum(radii - wall, THINNEST)], axis=-1)

    @property
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        inside = (True, *[False] * (_INNER_RINGS - 1)) if self.hollow else ()
        return self.profile.sampling[1] + inside, (False,) * _COLUMNS

    @property
    def lowest(self) -> FloatArray:
        lowest = np.full(len(self.values), -np.inf)
        lowest[3] = lowest[_KNOTS + 1 :: 2] = THINNEST
        return lowest

    @property
    def scalable(self) -> FloatArray:
        return np.repeat([1.0, 0.0, 1.0], [4, 3, len(self.values) - _KNOTS])

    @cached_property
    def habits(self) -> tuple[FloatArray, FloatArray]:
        rows = self.profile.habits(self.knots)
        splay = np.eye(2, len(self.values), 4) / _SPLAY
        return np.vstack([np.hstack([np.zeros((len(rows), _KNOTS)), rows]), splay]), np.zeros(len(rows) + 2)

    @property
    def freedom(self) -> float:
        """A hollow counts in its favour, since a ring within the end of a revolution is seldom anything else."""
        favour = 3.0 * bool(self.hollow)
        if self.hollow == "vessel" and self.axis == 2:
            favour += float(np.interp(self.values[3] / self.knots[-1, 1], *_PLAIN_RIM))
        return self.profile.freedom(self.knots) + (1 if self.axis else 2) - favour + 4 * self.leaning

    @property
    def awkwardness(self) -> float:
        """Grooves and fins are rare, though their rings can be laid along any stray arcs."""
        steps = np.diff(self.knots[:, 1])
        ways = np.sign(steps[np.abs(steps) > 0.01])
        grooves = max(int(np.count_nonzero(ways[1:] != ways[:-1])) - 1, 0)
        # Barrels lie in the mirror plane far more often than across it, and pairs of wheels the other way about.
        long = np.ptp(self.knots[:, 0]) > 2 * self.knots[:, 1].max()
        crosswise = (self.axis == 1 and not long) if self.paired else (self.axis == 0 and long)
        radius = self.knots[:, 1].max()
        slight = np.interp(radius, *WIRE) + np.interp(np.ptp(self.knots[:, 0]) / radius, *_FOIL)
        return 2.0 * grooves + 5.0 * bool(crosswise) + float(slight)

    def variants(self) -> Iterator["Turned"]:
        for profile, knots in edits(self.profile, self.knots):
            yield self.with_side(profile, knots)
        if self.hollow:
            yield replace(self, hollow=None)
        if self.leaning and abs(self.values[_LEAN]) < _UPRIGHT:
            yield replace(self, leaning=False)

    @property
    def growths(self) -> list[FloatArray]:
        growths, heights = [], self.knots[:, 0]
        for end, other in ((0, -1), (-1, 0))[: 1 if self.hollow else 2]:
            growth = np.zeros(len(self.values))
            growth[_KNOTS::2] = np.sign(heights[end] - heights[other]) * (np.abs(heights - heights[end]) < 0.005)
            growths.append(growth)
        return [] if self.profile.twins else growths

    @property
    def sound(self) -> bool:
        return self._is_simple(self.knots)

    def _is_simple(self, knots: FloatArray) -> bool:
        side = self.profile.points(knots)
        if abs(side[-1, 0] - side[0, 0]) < THINNEST or side[:, 1].min() <= 0:
            return False
        if self.hollow:
            side = np.vstack([side, self._inside(side[None], self.values[None, 3:4])[0]])
        return bool(shapely.Polygon([(side[0, 0], 0.0), *side, (side[-1, 0], 0.0)]).is_valid)

    def swung(self, angle: float, eye: FloatArray) -> Self | None:
        if self.axis != 2 or self.paired or self.leaning:
            return None
        values = self.values.copy()
        values[:3], values[4:_LEAN] = about_z(values[:3], angle), about_z(np.append(values[4:_LEAN], 0.0), angle)[:2]
        return replace(self, values=values).slid(eye, 0.0)

    def form(self) -> Revolution:
        """Make it solid; its `cavity` is a part of its own."""
        knots = self._exact_knots
        first, last = knots[[0, -1], ::-1]
        ends = Segment(np.array([(0.0, first[1]), first])), Segment(np.array([last, (0.0, last[1])]))
        return self._revolved([ends[0], *self.profile.shapes(knots[:, ::-1]), ends[1]])

    @property
    def _is_nozzle(self) -> bool:
        """Whether it lies on its side and widens behind its mouth, and so is neither a container nor a pipe."""
        return self.axis != 2 and bool(self.knots[:, 1].max() > _BELLY * self.knots[-1, 1])

    def cavity(self, lowest: float, highest: float) -> Revolution | None:
        """Make what is cut from it to leave it hollow. A bore goes on through all that lies between two heights."""
        side, wall = self.profile.points(self._exact_knots)[:, ::-1], max(float(self.values[3]), _THINNEST_WALL)
        (radius, top), way = side[-1], np.sign(side[-1, 1] - side[0, 1])
        if self.hollow == "bore" or self._is_nozzle:
            mouth, far = max(radius - wall, THINNEST), (lowest if way > 0 else highest) - way * _LEAD
            if self.hollow == "vessel":  # only about as deep as one can see into it
                far = top - way * min(2 * mouth, abs(top - side[0, 1]) / 2)
            inner = np.array([(mouth, height) for height in (far, top + way * _LEAD)])
        else:
            half = np.vstack([side, (radius, top + way * (wall + _LEAD))])
            whole = shapely.Polygon([*half, *(half[::-1] * [-1.0, 1.0])]).buffer(
                -wall, join_style="mitre", mitre_limit=2
            )
            pieces = shapely.get_parts(shapely.clip_by_rect(whole, 0.0, -9.0, 9.0, 9.0))
            if not len(pieces):
                return None
            top_piece = max(pieces, key=lambda piece: max(way * piece.bounds[1], way * piece.bounds[3]))
            inner = shapely.get_coordinates(top_piece.simplify(wall / 8).exterior)[:-1]
            inner = np.roll(inner, -int(inner[:, 0].argmin()), axis=0)
            inner = inner[inner[:, 0] > 0]
            if len(inner) < 2:
                return None
        profile, knots = profile_through(inner, closed=False)
        ends = Segment(np.array([(0.0, inner[0, 1]), inner[0]])), Segment(np.array([inner[-1], (0.0, inner[-1, 1])]))
        return self._revolved([ends[0], *profile.shapes(knots), ends[1]])

    @property
    def _exact_knots(self) -> FloatArray:
        """Its knots, with nearly square spans made square and nearly pointed ends made poles."""
        knots = self.profile.exact(self.knots)
        knots = knots if self._is_simple(knots) else self.knots.copy()
        for end in (0, -1)[: 1 if self.hollow else 2]:
            if knots[end, 1] < min(_POINTED, 0.15 * knots[:, 1].max()):
                knots[end, 1] = 0.0
        return knots

    def _revolved(self, chain: list[Shape]) -> Revolution:
        frame = np.column_stack([*self.axes, self.values[:3]])
        return Revolution(frame, tuple(shape for shape in chain if norms(shape.ends[1] - shape.ends[0]) > 0))


def _leaned(angles: FloatArray) -> FloatArray:
    """(..., 3, 3) whose rows are where x, y and z go."""
    turns = np.zeros((*np.shape(angles), 3, 3))
    turns[..., 0, 0] = 1.0
    turns[..., 1, 1] = turns[..., 2, 2] = np.cos(angles)
    turns[..., 2, 1], turns[..., 1, 2] = np.sin(angles), -np.sin(angles)
    return turns
