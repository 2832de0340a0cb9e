"""Sweeps: two contours that run side by side. Their middle is the spine, and their gap is the thickness."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, cross, norms, perpendicular, resample, unit
from recon3d.blanks.swept import Swept
from recon3d.compiled import compiled
from recon3d.proposals.clues import Clues
from recon3d.scoring.gain import Gain, gain_at

# Lengths are on the unit sheet.
_THINNEST, _THICKEST = 0.007, 0.13  # radii
_SEEDS, _TRACKS, _KEPT = 150, 24, 6
_FACING = 0.96  # the cosine of the widest angle between two contours
_OPPOSITE = 0.01  # how far along its contour a dash may be from straight across another
_SAME_THICKNESS, _NEARBY = 0.2, 0.15  # the logarithm of a ratio, and a distance, within which seeds keep company
_ON_A_TRACK = 0.02  # a seed so near to a track, in place and radius together, would only find it again

_STEP = 0.016
_MOST_STEPS = 130
_TURNS = 4  # so many turns to each side are tried at each step
_TURN, _TURN_BY_RADIUS = 0.09, 0.2  # in radians: the unit of those turns, and its most for each radius of length
_SHIFT, _SHIFT_CHARGE = 0.003, 0.06  # a step may also move so far sideways
_SWELL, _SWELL_CHARGE = 0.002, 0.1  # and change the radius by so much
_BEND_MEMORY, _BEND_UPTAKE = 0.6, 0.3  # the turn that is expected is made of the one expected before, and the last
_WEAKER, _STRONGER = 1.5, 0.5  # the weights of the two contours, since one alone is any line
_LEAST_GAIN = 0.2 * _STEP  # by which a longer track must be better
_MOST_BARE, _MOST_IDLE_STEPS = 0.07, 14  # a track is given up once it has lost so much, or gone so far, since its best
_MOST_TURNING = 1.5 * np.pi

_STRAIGHTNESS = 0.008  # how far a spine may stray from the polygon by which its bends are counted
_MOST_CONTROLS = 9
_NEAREST, _FURTHEST = 0.3, 3  # the depths between which a spine must lie, where the origin's is 1
_LONGEST, _STATIONS = 3, 24  # so many lines are paired, at so many places
_SMOOTHING = 2.0  # of their radii, in stations
_OPEN = 0.3  # the least distance between a line's ends, as a share of its length
_ABREAST = 0.7  # the least share of the way between two paired points that runs across the tube
_SLENDER = 4.0  # the least length of such a tube, in radii

_X, _Y, _RADIUS, _GAIN = range(4)  # the columns of a track, which has a row for each step along a tube's middle


def propose_sweeps(clues: Clues) -> Iterator[Swept]:
    """Follow pairs of contours from wherever two dashes face each other, and lay the best onto the mirror plane."""
    seeds = _seeds(clues)
    tracks: list[FloatArray] = []
    gains = []
    while len(seeds) and len(tracks) < _TRACKS:
        x, y, heading, radius = seeds[0]
        ahead = _follow(clues.gain, x, y, heading, radius)
        behind = _follow(clues.gain, x, y, heading + np.pi, radius)
        track = np.concatenate([behind[:0:-1], ahead])
        tracks.append(track)
        gains.append(ahead[-1, _GAIN] + behind[-1, _GAIN])
        middles, radii = seeds[:, None, :2], seeds[:, 3:]
        gaps = norms(middles - track[:, :2]) + np.abs(radii - track[:, _RADIUS])
        seeds = seeds[gaps.min(axis=1) > _ON_A_TRACK]
    for index in np.argsort(-np.array(gains), kind="stable")[:_KEPT]:
        yield from _along(clues, tracks[index])


def propose_flared_sweeps(clues: Clues) -> Iterator[Swept]:
    """Yield the tubes between pairs of whole lines. Fit them only in place, since their wide ends are never drawn."""
    for track in _between_lines(clues):
        yield from _along(clues, track)


def _along(clues: Clues, track: FloatArray) -> Iterator[Swept]:
    """Yield the tube on the mirror plane that shows as a track, whose rows begin with x, y and radius."""
    if len(track) <= 3:
        return
    spine = clues.view.on_plane(track[:, :2], 0)
    depths = clues.view.depths(spine)
    if depths.min() > _NEAREST and depths.max() < _FURTHEST:
        controls = len(shapely.LineString(spine[:, 1:]).simplify(_STRAIGHTNESS).coords)
        if controls > 3:  # a spine that bends more than once gets a control point to spare
            controls += 1
        blank = Swept.along(spine, track[:, _RADIUS] * depths, min(controls, _MOST_CONTROLS))
        if blank.sound:
            yield blank


def _between_lines(clues: Clues) -> Iterator[FloatArray]:
    """Yield the tracks between the longest open lines, taken in pairs from end to end.

    A spout flares too quickly to be followed step by step, but each of its sides is commonly one line.
    """
    dashes = clues.dashes
    sides = []
    lengths = np.bincount(dashes.lines, dashes.lengths * clues.firm)
    for line in np.argsort(-lengths)[:_LONGEST].tolist():
        rows = np.flatnonzero(clues.firm & (dashes.lines == line))
        if len(rows) <= 3:
            continue
        path = dashes.points[rows[0] : rows[-1] + 1]
        if norms(path[0] - path[-1]) > _OPEN * lengths[line]:
            sides.append(resample(path, _STATIONS))
    for first, second in combinations(sides, 2):
        second = second if norms(second - first).sum() < norms(second[::-1] - first).sum() else second[::-1]
        middles = (first + second) / 2
        radii = np.abs(cross(unit(np.gradient(middles, axis=0)), first - second)) / 2
        abreast = 2 * radii.mean() > _ABREAST * norms(first - second).mean()
        if abreast and radii.min() > _THINNEST and arc_lengths(middles)[-1] > _SLENDER * radii.mean():
            yield np.column_stack([middles, scipy.ndimage.gaussian_filter1d(radii, _SMOOTHING, mode="nearest")])


def _seeds(clues: Clues) -> FloatArray:
    """List the x, y, heading and radius (n, 4) midway between firm dashes and the nearest ones that face them.

    Those with most company come first, since a thickness that many pairs share belongs to a long part.
    """
    points, headings = clues.points, clues.dashes.tangents[clues.firm]
    every = max(len(points) // _SEEDS, 1)
    own, normals = points[::every], perpendicular(headings[::every])
    across = normals @ points.T - np.vecdot(own, normals)[:, None]
    along = headings[::every] @ points.T - np.vecdot(own, headings[::every])[:, None]
    facing = (np.abs(along) < _OPPOSITE) & (np.abs(headings[::every] @ headings.T) > _FACING)
    seeds = []
    for side in (1.0, -1.0):
        radii = np.where(facing & (side * across > 2 * _THINNEST), side * across, np.inf).min(axis=1) / 2
        found = radii < _THICKEST
        middles = own[found] + side * radii[found, None] * normals[found]
        seeds.append(np.column_stack([middles, np.arctan2(normals[found, 0], -normals[found, 1]), radii[found]]))
    rows = np.concatenate(seeds)
    middles, radii = rows[:, :2], rows[:, 3]
    as_thick = np.abs(np.log(radii[:, None] / radii)) < _SAME_THICKNESS
    company = as_thick & (norms(middles[:, None] - middles) < _NEARBY)
    return np.asarray(rows[np.argsort(-company.sum(axis=1), kind="stable")])


@compiled
def _follow(gain: Gain, x: float, y: float, heading: float, radius: float) -> FloatArray:
    """Step greedily along the middle of two contours, and return the track (n, 4) up to where its gain is highest."""
    track = np.zeros((_MOST_STEPS, 4))
    track[0, _X], track[0, _Y], track[0, _RADIUS] = x, y, radius
    first_heading = heading
    bend = 0.0  # the turn that is expected of the next step
    best = 0
    for step in range(1, _MOST_STEPS):
        x, y, new_heading, radius, step_gain = _best_step(gain, x, y, heading, radius, bend)
        bend = _BEND_MEMORY * bend + _BEND_UPTAKE * (new_heading - heading)
        heading = new_heading
        total = track[step - 1, _GAIN] + step_gain * _STEP
        track[step, _X], track[step, _Y], track[step, _RADIUS], track[step, _GAIN] = x, y, radius, total
        if total > track[best, _GAIN] + _LEAST_GAIN:
            best = step
        is_lost = total < track[best, _GAIN] - _MOST_BARE or step > best + _MOST_IDLE_STEPS
        if is_lost or abs(heading - first_heading) > _MOST_TURNING:
            break
    return track[: best + 1]


@compiled
def _best_step(
    gain: Gain, x: float, y: float, heading: float, radius: float, bend: float
) -> tuple[float, float, float, float, float]:
    """Try each turn, shift and swell, looking one step further ahead. Each radian off the expected `bend` costs 1.

    Returns the x, y, heading and radius after the best step, and the gain of the contours there.
    """
    best_value = -np.inf
    best = (x, y, heading, radius, 0.0)
    for turns in range(-_TURNS, _TURNS + 1):
        turn = turns * min(_TURN, _TURN_BY_RADIUS * _STEP / radius)
        dx, dy = np.cos(heading + turn), np.sin(heading + turn)
        for shift in range(-1, 2):
            to_x = x + _STEP * dx - _SHIFT * shift * dy
            to_y = y + _STEP * dy + _SHIFT * shift * dx
            for swell in range(-1, 2):
                new_radius = max(radius + _SWELL * swell, _THINNEST)
                here = _contours_gain(gain, to_x, to_y, dx, dy, new_radius)
                further = _contours_gain(gain, to_x + _STEP * dx, to_y + _STEP * dy, dx, dy, new_radius)
                value = here + further / 2 - _SHIFT_CHARGE * abs(shift) - _SWELL_CHARGE * abs(swell) - abs(turn - bend)
                if value > best_value:
                    best_value = value
                    best = (to_x, to_y, heading + turn, new_radius, here)
    return best


@compiled
def _contours_gain(gain: Gain, x: float, y: float, dx: float, dy: float, radius: float) -> float:
    """Find the gain, for each length, of the two contours of a tube whose middle runs through a point."""
    left = gain_at(gain, x - radius * dy, y + radius * dx, dx, dy)
    right = gain_at(gain, x + radius * dy, y - radius * dx, dx, dy)
    return _WEAKER * min(left, right) + _STRONGER * max(left, right)
