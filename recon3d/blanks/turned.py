"""The blank of a revolution about x, y or z, which may be an open vessel or have a bore."""

from collections.abc import Iterator, Sequence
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
_WALL, _SPLAYS, _LEAN, _KNOTS = 3, slice(4, 6), 6, 7  # where they are among the values
_SPLAY = 0.035  # its standard deviation, in radians
_UPRIGHT = 0.3  # radians: a smaller lean may be a slip of the hand
_SHORT = 0.1  # ends that are no further apart than this hardly splay
_THINNEST_WALL = 0.012
_LEAD = 0.004  # how far a cavity reaches out of its mouth
_INNER_RINGS = 5
_PLAIN_RIM = ((0.05, 0.09, 0.17, 0.22), (0.0, 4.0, 4.0, 0.0))  # by its share of the radius: no line drawn twice, no lid
_BELLY = 1.25  # times the radius of the mouth
_FOIL = ((0.08, 0.16), (14.0, 0.0))  # its awkwardness by its length over its radius: a foil fits any lone arc
_POINTED = 0.012  # an end with less radius than this is a pole
_POINTED_SHARE = 0.15  # of the largest radius: and so it must be small beside that
_FLOOR_WALLS, _THICKEST_FLOOR = 1.5, 0.3  # a vessel's floor is so many walls thick, up to this share of its height
_BORE_FLOOR = 0.01  # of its height: a bore's cage stops so far short, and so stays one closed skin
_SAME_HEIGHT = 0.005  # knots this near to an end's height move when that end grows
_BEYOND_SHEET = 9.0
# These are counts of numbers.
_HOLLOW_FAVOUR, _LEAN_CHARGE, _GROOVE_CHARGE, _CROSSWISE_CHARGE = 3.0, 4, 2.0, 5.0
_GROOVE = 0.01  # the least change of radius that counts towards a groove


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
        """Make a solid one from an origin (3,) and the knots (n, 2) of its side."""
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
        values = self.values.copy()
        values[_WALL] = wall
        return replace(self, values=values, hollow=hollow)

    def local_rings(self, numbers: FloatArray) -> FloatArray:
        walls, splays, leans = numbers[:, :1], numbers[:, 1:3], numbers[:, 3]
        knots = numbers[:, 4:].reshape(len(numbers), -1, 2)
        side = self.profile.points(knots)
        if self.hollow:
            side = np.concatenate([side, self._inside(side, walls)], axis=1)
        heights, radii = side[..., 0], side[..., 1]  # each (b, rows)
        rings = np.empty((*heights.shape, _COLUMNS, 3))
        rings[..., PLANES[self.axis]] = np.maximum(radii, THINNEST / 2)[..., None, None] * _SPOKES

        # Each ring tilts by its share of the splay, which runs from about -1 at one end to 1 at the other.
        first, last = knots[:, :1, 0], knots[:, -1:, 0]
        shares = (2 * heights - first - last) / (np.abs(last - first) + _SHORT)
        rings[..., self.axis] = heights[..., None] + (shares * radii)[..., None] * (splays @ _SPOKES.T)[:, None]
        return rings @ _leaned(leans)[:, None] if self.leaning else rings

    @property
    def axes(self) -> FloatArray:
        """(3, 3) two unit vectors across its axis, and one along it."""
        return np.asarray(np.eye(3)[[*PLANES[self.axis], self.axis]] @ _leaned(self.values[_LEAN] * self.leaning))

    def _inside(self, side: FloatArray, wall: FloatArray) -> FloatArray:
        """Return the (height, radius) of the rings (b, m, 2) inside a hollow, for sides (b, n, 2) and walls (b, 1).

        They go from the mouth down to a vessel's floor, or to just short of a bore's far end.
        """
        bottom, top = side[:, :1, 0], side[:, -1:, 0]
        is_vessel = self.hollow == "vessel"
        floor = np.minimum(_FLOOR_WALLS * wall / np.abs(top - bottom), _THICKEST_FLOOR) if is_vessel else _BORE_FLOOR
        heights = top + (bottom - top) * (1 - floor) * np.linspace(0.0, 1.0, _INNER_RINGS)
        radii = np.repeat(side[:, -1:, 1], _INNER_RINGS, axis=1)
        if is_vessel:  # it has the radius that the outside has at the same height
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
        lowest[_WALL] = lowest[_KNOTS + 1 :: 2] = THINNEST
        return lowest

    @property
    def scalable(self) -> FloatArray:
        scalable = np.ones(len(self.values))
        scalable[_SPLAYS] = scalable[_LEAN] = 0.0
        return scalable

    @cached_property
    def habits(self) -> tuple[FloatArray, FloatArray]:
        rows = self.profile.habits(self.knots)
        splay = np.eye(2, len(self.values), _SPLAYS.start) / _SPLAY
        return np.vstack([np.hstack([np.zeros((len(rows), _KNOTS)), rows]), splay]), np.zeros(len(rows) + 2)

    @property
    def freedom(self) -> float:
        """A hollow counts in its favour, since a ring within the end of a revolution is seldom anything else."""
        favour = _HOLLOW_FAVOUR * bool(self.hollow)
        if self.hollow == "vessel" and self.axis == 2:
            favour += float(np.interp(self.values[_WALL] / self.knots[-1, 1], *_PLAIN_RIM))
        return self.profile.freedom(self.knots) + (1 if self.axis else 2) - favour + _LEAN_CHARGE * self.leaning

    @property
    def awkwardness(self) -> float:
        """Grooves and fins are rare, though their rings can be laid along any stray arcs."""
        heights, radii = self.knots.T
        steps = np.diff(radii)
        widening = np.sign(steps[np.abs(steps) > _GROOVE])
        grooves = max(int(np.count_nonzero(widening[1:] != widening[:-1])) - 1, 0)  # one belly or waist is free
        # Barrels lie in the mirror plane far more often than across it, and pairs of wheels the other way about.
        length, radius = np.ptp(heights), radii.max()
        long = length > 2 * radius
        crosswise = (self.axis == 1 and not long) if self.paired else (self.axis == 0 and long)
        slight = np.interp(radius, *WIRE) + np.interp(length / radius, *_FOIL)
        return _GROOVE_CHARGE * grooves + _CROSSWISE_CHARGE * bool(crosswise) + float(slight)

    def variants(self) -> Iterator["Turned"]:
        for profile, knots in edits(self.profile, self.knots):
            yield self.with_side(profile, knots)
        if self.hollow:
            yield replace(self, hollow=None)
        if self.leaning and abs(self.values[_LEAN]) < _UPRIGHT:
            yield replace(self, leaning=False)

    @property
    def growths(self) -> list[FloatArray]:
        if self.profile.twins:
            return []
        growths, heights = [], self.knots[:, 0]
        for end in self._closed_ends:
            outwards = np.sign(heights[end] - heights[-1 if end == 0 else 0])
            growth = np.zeros(len(self.values))
            growth[_KNOTS::2] = outwards * (np.abs(heights - heights[end]) < _SAME_HEIGHT)
            growths.append(growth)
        return growths

    @property
    def _closed_ends(self) -> tuple[int, ...]:
        """The indices of its first knot and, unless it is open there, of its last."""
        return (0,) if self.hollow else (0, -1)

    @property
    def sound(self) -> bool:
        return self._is_simple(self.knots)

    def _is_simple(self, knots: FloatArray) -> bool:
        """Tell whether the side through some knots keeps clear of the axis and of itself."""
        side = self.profile.points(knots)
        if abs(side[-1, 0] - side[0, 0]) < THINNEST or side[:, 1].min() <= 0:
            return False
        if self.hollow:
            side = np.vstack([side, self._inside(side[None], self.values[None, None, _WALL])[0]])
        return bool(shapely.Polygon([(side[0, 0], 0.0), *side, (side[-1, 0], 0.0)]).is_valid)

    def swung(self, angle: float, eye: FloatArray) -> Self | None:
        if self.axis != 2 or self.paired or self.leaning:
            return None
        values = self.values.copy()
        values[:3] = about_z(values[:3], angle)
        values[_SPLAYS] = about_z(np.append(values[_SPLAYS], 0.0), angle)[:2]
        return replace(self, values=values).slid(eye, 0.0)

    def form(self) -> Revolution:
        """Make it solid; its `cavity` is a part of its own."""
        knots = self._exact_knots[:, ::-1]  # a revolution has the radius first
        return self._revolved(self.profile.shapes(knots), knots[0], knots[-1])

    @property
    def _is_nozzle(self) -> bool:
        """Whether it lies on its side and widens behind its mouth, and so is neither a container nor a pipe."""
        return self.axis != 2 and bool(self.knots[:, 1].max() > _BELLY * self.knots[-1, 1])

    def cavity(self, lowest: float, highest: float) -> Revolution | None:
        """Make what is cut from it to leave it hollow. A bore goes on through all that lies between two heights."""
        side = self.profile.points(self._exact_knots)[:, ::-1]  # rows of (radius, height)
        wall = max(float(self.values[_WALL]), _THINNEST_WALL)
        (_, bottom), (radius, top) = side[0], side[-1]
        upwards = np.sign(top - bottom)
        if self.hollow == "bore" or self._is_nozzle:
            mouth = max(radius - wall, THINNEST)
            if self.hollow == "bore":
                far = (lowest if upwards > 0 else highest) - upwards * _LEAD
            else:  # only about as deep as one can see into it
                far = top - upwards * min(2 * mouth, abs(top - bottom) / 2)
            inner = np.array([(mouth, far), (mouth, top + upwards * _LEAD)])
        else:
            inner = _inner_wall(np.vstack([side, (radius, top + upwards * (wall + _LEAD))]), wall, upwards)
            if len(inner) < 2:
                return None
        profile, knots = profile_through(inner, closed=False)
        return self._revolved(profile.shapes(knots), inner[0], inner[-1])

    @property
    def _exact_knots(self) -> FloatArray:
        """Its knots, with nearly square spans made square and nearly pointed ends made poles."""
        knots = self.profile.exact(self.knots)
        knots = knots if self._is_simple(knots) else self.knots.copy()
        for end in self._closed_ends:
            if knots[end, 1] < min(_POINTED, _POINTED_SHARE * knots[:, 1].max()):
                knots[end, 1] = 0.0
        return knots

    def _revolved(self, side: Sequence[Shape], first: FloatArray, last: FloatArray) -> Revolution:
        """Turn a side that runs between two points (radius, height). Each end that is no pole is closed by a disc."""
        start, end = Segment(np.array([(0.0, first[1]), first])), Segment(np.array([last, (0.0, last[1])]))
        profile = tuple(shape for shape in (start, *side, end) if norms(shape.ends[1] - shape.ends[0]) > 0)
        return Revolution(np.column_stack([*self.axes, self.values[:3]]), profile)


def _inner_wall(side: FloatArray, wall: float, upwards: float) -> FloatArray:
    """Return the (radius, height) of points a wall's thickness within a side (n, 2). There may be none.

    Where a narrow neck parts the room inside, it is the piece nearest to the mouth, which is towards `upwards`.
    """
    section = shapely.Polygon([*side, *(side[::-1] * [-1.0, 1.0])])
    room = section.buffer(-wall, join_style="mitre", mitre_limit=2)
    pieces = shapely.get_parts(shapely.clip_by_rect(room, 0.0, -_BEYOND_SHEET, _BEYOND_SHEET, _BEYOND_SHEET))
    if not len(pieces):
        return np.zeros((0, 2))
    top_piece = max(pieces, key=lambda piece: max(upwards * piece.bounds[1], upwards * piece.bounds[3]))
    ring = shapely.get_coordinates(top_piece.simplify(wall / 8).exterior)[:-1]
    from_axis = np.roll(ring, -int(ring[:, 0].argmin()), axis=0)
    return np.asarray(from_axis[from_axis[:, 0] > 0])


def _leaned(angles: FloatArray) -> FloatArray:
    """Return the turns (..., 3, 3) about x by some angles, as matrices whose rows are where x, y and z go."""
    turns = np.zeros((*np.shape(angles), 3, 3))
    turns[..., 0, 0] = 1.0
    turns[..., 1, 1] = turns[..., 2, 2] = np.cos(angles)
    turns[..., 2, 1], turns[..., 1, 2] = np.sin(angles), -np.sin(angles)
    return turns
