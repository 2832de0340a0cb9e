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

_RADII = (0.007, 0.13)
_STEP = 0.016
_MOST_STEPS = 130
_MOST_BARE = 0.07  # a track is given up once it has lost this much since its best
_SEEDS, _TRACKS, _KEPT = 150, 24, 6
_FACING = 0.96  # the cosine of the widest angle between two contours
_MOST_CONTROLS = 9
_LONGEST, _STATIONS = 3, 24  # so many lines are paired, at so many places
_OPEN = 0.3  # the least distance between a line's ends, as a share of its length
_ABREAST = 0.7  # the least share of the way between two paired points that runs across the tube
_SLENDER = 4.0  # the least length of such a tube, in radii


def propose_sweeps(clues: Clues) -> Iterator[Swept]:
    """Follow pairs of contours from wherever two dashes face each other, and lay the best onto the mirror plane."""
    seeds, tracks = _seeds(clues), list[tuple[float, FloatArray]]()
    while len(seeds) and len(tracks) < _TRACKS:
        ahead, behind = (_follow(clues.gain, seeds[0] + [0.0, 0.0, turn, 0.0]) for turn in (0.0, np.pi))
        track = np.concatenate([behind[:0:-1], ahead])
        tracks.append((ahead[-1, 3] + behind[-1, 3], track))
        gaps = norms(seeds[:, None, :2] - track[:, :2]) + np.abs(seeds[:, 3:] - track[:, 2])
        seeds = seeds[gaps.min(axis=1) > 0.02]
    for _, track in sorted(tracks, key=lambda each: -each[0])[:_KEPT]:
        yield from _along(clues, track)


def propose_flared_sweeps(clues: Clues) -> Iterator[Swept]:
    """Yield the tubes between pairs of whole lines. Fit them only in place, since their wide ends are never drawn."""
    for track in _between_lines(clues):
        yield from _along(clues, track)


def _along(clues: Clues, track: FloatArray) -> Iterator[Swept]:
    """Yield the tube on the mirror plane that shows as a track, whose rows begin with x, y and radius."""
    if len(track) > 3:
        spine = clues.view.on_plane(track[:, :2], 0)
        depths = spine @ clues.view.matrix[3, :3] + 1
        bends = len(shapely.LineString(spine[:, 1:]).simplify(0.008).coords)
        if depths.min() > 0.3 and depths.max() < 3:
            blank = Swept.along(spine, track[:, 2] * depths, min(bends + (bends > 3), _MOST_CONTROLS))
            if blank.sound:
                yield blank


def _between_lines(clues: Clues) -> Iterator[FloatArray]:
    """Yield the tracks between the longest open lines, taken in pairs from end to end.

    A spout flares too quickly to be followed step by step, but each of its sides is commonly one line.
    """
    dashes, sides = clues.dashes, []
    lengths = np.bincount(dashes.lines, dashes.lengths * clues.firm)
    for line in np.argsort(-lengths)[:_LONGEST].tolist():
        rows = np.flatnonzero(clues.firm & (dashes.lines == line))
        path = dashes.points[rows[0] : rows[-1] + 1] if len(rows) > 3 else None
        if path is not None and norms(path[0] - path[-1]) > _OPEN * lengths[line]:
            sides.append(resample(path, _STATIONS))
    for first, second in combinations(sides, 2):
        second = second if norms(second - first).sum() < norms(second[::-1] - first).sum() else second[::-1]
        middles = (first + second) / 2
        radii = np.abs(cross(unit(np.gradient(middles, axis=0)), first - second)) / 2
        abreast = 2 * radii.mean() > _ABREAST * norms(first - second).mean()
        if abreast and radii.min() > _RADII[0] and arc_lengths(middles)[-1] > _SLENDER * radii.mean():
            yield np.column_stack([middles, scipy.ndimage.gaussian_filter1d(radii, 2.0, mode="nearest")])


def _seeds(clues: Clues) -> FloatArray:
    """(n, 4) the x, y, heading and radius midway between firm dashes that face each other, the thinnest first."""
    points, headings = clues.points, clues.dashes.tangents[clues.firm]
    every = max(len(points) // _SEEDS, 1)
    own, normals = points[::every], perpendicular(headings[::every])
    across = normals @ points.T - np.vecdot(own, normals)[:, None]
    along = headings[::every] @ points.T - np.vecdot(own, headings[::every])[:, None]
    facing = (np.abs(along) < 0.01) & (np.abs(headings[::every] @ headings.T) > _FACING)
    seeds = []
    for side in (1.0, -1.0):
        radii = np.where(facing & (side * across > 2 * _RADII[0]), side * across, np.inf).min(axis=1) / 2
        found = radii < _RADII[1]
        middles = own[found] + side * radii[found, None] * normals[found]
        seeds.append(np.column_stack([middles, np.arctan2(normals[found, 0], -normals[found, 1]), radii[found]]))
    rows = np.concatenate(seeds)
    # A thickness that many pairs share belongs to a long part.
    company = (np.abs(np.log(rows[:, 3:] / rows[:, 3])) < 0.2) & (norms(rows[:, None, :2] - rows[:, :2]) < 0.15)
    return np.asarray(rows[np.argsort(-company.sum(axis=1), kind="stable")])


@compiled
def _follow(gain: Gain, seed: FloatArray) -> FloatArray:
    """Step along the middle of two contours. Rows are x, y, radius and the gain so far, up to where that is highest."""
    track = np.zeros((_MOST_STEPS, 4))
    x, y, heading, radius, bend, best = seed[0], seed[1], seed[2], seed[3], 0.0, 0
    track[0, 0], track[0, 1], track[0, 2] = x, y, radius
    for step in range(1, _MOST_STEPS):
        top, choice = -np.inf, (x, y, heading, radius, 0.0)
        for turn in range(-4, 5):
            turned = turn * min(0.09, 0.2 * _STEP / radius)
            dx, dy = np.cos(heading + turned), np.sin(heading + turned)
            for shift in range(-1, 2):
                to_x, to_y = x + _STEP * dx - 0.003 * shift * dy, y + _STEP * dy + 0.003 * shift * dx
                for swell in range(-1, 2):
                    wide = max(radius + 0.002 * swell, _RADII[0])
                    here = _both(gain, to_x, to_y, dx, dy, wide)
                    further = _both(gain, to_x + _STEP * dx, to_y + _STEP * dy, dx, dy, wide)
                    value = here + further / 2 - 0.06 * abs(shift) - 0.1 * abs(swell) - 1.0 * abs(turned - bend)
                    if value > top:
                        top, choice = value, (to_x, to_y, heading + turned, wide, here)
        bend = 0.6 * bend + 0.3 * (choice[2] - heading)
        x, y, heading, radius, here = choice
        track[step, 0], track[step, 1], track[step, 2], track[step, 3] = x, y, radius, track[step - 1, 3] + here * _STEP
        if track[step, 3] > track[best, 3] + 0.2 * _STEP:
            best = step
        if track[step, 3] < track[best, 3] - _MOST_BARE or step > best + 14 or abs(heading - seed[2]) > 1.5 * np.pi:
            break
    return track[: best + 1]


@compiled
def _both(gain: Gain, x: float, y: float, dx: float, dy: float, radius: float) -> float:
    """The gain of the two contours. The weaker counts for more, since one alone is any line."""
    left = gain_at(gain, x - radius * dy, y + radius * dx, dx, dy)
    right = gain_at(gain, x + radius * dy, y - radius * dx, dx, dy)
    return 1.5 * min(left, right) + 0.5 * max(left, right)
