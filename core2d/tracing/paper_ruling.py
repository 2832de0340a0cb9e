"""Taking the printed lines of ruled and squared paper out of a picture, and leaving the ink that crosses them.

Rules are found by a Hough transform, as evenly spaced lines through one vanishing point that cross most of the page.
Each is then followed through its slight bends, and the light that it takes is given back.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from core2d.arrays import BoolArray, FloatArray, IntArray

Darkness = NDArray[np.float32]

# Lengths are in pixels, and lines run within 45 degrees of level; upright ones are found in the transposed picture.
_FAINTEST = 0.03  # darkness
_COLUMNS = 160  # that vote
_MOST_VOTERS = 30_000
_SLOPES = np.linspace(-1.0, 1.0, 1201)
_BAND = 5  # within which a ridge counts as on a line
_FLANK = 3  # from a ridge to where it must have fallen off
_CROSSES = 0.45  # of the columns, more than chance gives
_EDGE_TO_EDGE = 0.85
_FEWEST = 7
_SPAN = 0.6  # of the page's height
_SAME_SLOPE = 0.012
_EVEN, _MOSTLY = 0.12, 0.7  # by how much neighbouring gaps may differ, and for what share of them that must hold
_BLOCK = 32  # along a rule, in which its place and darkness are taken to be constant
_REACH = 9  # to each side of a rule
_REMNANT = 0.3  # of a rule's darkness: what is left of it by a misfit or by compression
_FAINTER = 0.75  # than the ink, as rules must be unless they run from edge to edge


class _Rule(NamedTuple):
    height: float
    """In the middle column."""
    slope: float
    share: float
    """Of its way across the page, on which it shows."""
    columns: int
    """How many of those that vote are on that way."""


def without_ruling(darkness: Darkness, within: BoolArray | None) -> Darkness | None:
    """Return the darkness that is left without the paper's rules, or None if it has none."""
    within = np.ones(darkness.shape, dtype=bool) if within is None else within
    found = [_long_lines(darkness, within), _long_lines(darkness.T, within.T)]
    families = [_family(lines, mask) for lines, mask in zip(found, (within, within.T), strict=True)]
    if not any(families):
        return None
    left, levels = darkness.copy(), []
    for family, lines, view in zip(families, found, (left, left.T), strict=True):
        margins = [line for line in lines if line.share > _EDGE_TO_EDGE and line.columns > _SPAN * _COLUMNS]
        levels += [_erase(rule, view) for rule in family or margins[:2]]
    ink = left[left > 2 * _FAINTEST]
    # The bars of a grille are even too, but they are in the drawing's own ink and end at its outline.
    whole = np.median([rule.share for family in families for rule in family]) > _EDGE_TO_EDGE
    return left if whole or (len(ink) and np.median(levels) < _FAINTER * np.quantile(ink, 0.95)) else None


def _long_lines(darkness: Darkness, within: BoolArray) -> list[_Rule]:
    """Return the straight lines that cross much of the page, from the top down."""
    height, width = darkness.shape
    columns = np.flatnonzero(within.any(axis=0))
    if len(columns) < _COLUMNS or height < _COLUMNS:
        return []
    columns = columns[np.linspace(0, len(columns) - 1, _COLUMNS).astype(np.intp)]
    strip = darkness[:, columns]
    flanks = np.maximum(np.roll(strip, _FLANK, axis=0), np.roll(strip, -_FLANK, axis=0))
    peaks = (strip == ndimage.maximum_filter1d(strip, _BAND, axis=0)) & (strip > np.roll(strip, 1, axis=0))
    y, column = np.nonzero(peaks & (strip > _FAINTEST) & (strip > flanks + _FAINTEST / 2))
    if not 0 < len(y) < _MOST_VOTERS:
        return []
    across = columns - width / 2
    votes = np.zeros((len(_SLOPES), height + 2 * width), dtype=np.float32)
    for row, slope in zip(votes, _SLOPES, strict=True):
        row += np.bincount((y + width + 0.5 - slope * across[column]).astype(np.intp), minlength=len(row))
    # A line that is slightly bent still gathers its votes, but the straightest fit among those has the most.
    votes = ndimage.convolve1d(votes, np.array([0.9, 0.95, 1.0, 0.95, 0.9], dtype=np.float32), axis=1)
    best, chance = votes.max(axis=0), _BAND * len(y) / max(int(within[:, columns].sum()), 1)
    lines: list[_Rule] = []
    for place in np.flatnonzero((best == ndimage.maximum_filter1d(best, 2 * _BAND + 1)) & (best > _COLUMNS / 8)):
        slope = float(_SLOPES[votes[:, place].argmax()])
        rows = np.rint(place - width + slope * across).astype(np.intp)
        on_page = int((within[rows.clip(0, height - 1), columns] & (rows >= 0) & (rows < height)).sum())
        share = best[place] / max(on_page, _COLUMNS / 6)
        if share > _CROSSES + chance * (1 - _CROSSES) and not (lines and place - width - lines[-1].height <= _BAND):
            lines.append(_Rule(float(place - width), slope, float(share), on_page))
    return lines


def _family(lines: list[_Rule], within: BoolArray) -> list[_Rule]:
    """Return those of some lines that are the paper's rules. Their slopes change evenly down the page, if at all."""
    if len(lines) < _FEWEST:
        return []
    heights, slopes = np.array(lines).T[:2]
    first, second = np.triu_indices(len(lines), 1)
    change = np.median((slopes[second] - slopes[first]) / (heights[second] - heights[first]))
    misfits = slopes - change * heights
    kept = np.abs(misfits - np.median(misfits)) < _SAME_SLOPE
    gaps = np.diff(heights[kept])
    if len(gaps) + 1 < _FEWEST or gaps.sum() < _SPAN * within.any(axis=1).sum():
        return []
    even = np.abs(np.diff(gaps)) <= np.maximum(_EVEN * gaps[1:], 2.0)
    return [line for line, keep in zip(lines, kept, strict=True) if keep] if even.mean() >= _MOSTLY else []


def _erase(rule: _Rule, darkness: Darkness) -> float:
    """Take one rule out of a picture, and return how dark it was."""
    x, offsets = np.arange(darkness.shape[1]), np.arange(-_REACH, _REACH + 1)
    middle = rule.height + rule.slope * (x - len(x) / 2)
    blocks = _by_blocks(_beside(darkness, middle, offsets))
    middle += _along(_bends(blocks, offsets), x)
    blocks = _by_blocks(_beside(darkness, middle, offsets))
    showing = blocks[_REACH] > _FAINTEST / 2
    if not showing.any():
        return 0.0
    # Ink that runs along a rule must not be taken for it, so no part counts as much darker than its fainter parts.
    profile = _own_slopes(np.quantile(blocks[:, showing], 0.35, axis=1).clip(0))
    level = max(float(profile[_REACH]), _FAINTEST / 2)
    strength = _along(ndimage.median_filter(blocks[_REACH] / level, 3, mode="mirror").clip(0.0, 1.3), x)
    rows: IntArray = np.rint(middle).astype(np.intp) + offsets[:, None]
    taken = ndimage.map_coordinates(profile, [rows - middle + _REACH], mode="nearest") * strength
    inside = (rows >= 0) & (rows < len(darkness))
    pixels, taken = (rows[inside], np.broadcast_to(x, rows.shape)[inside]), taken[inside].clip(0.0, 0.9)
    rest = (darkness[pixels] - taken) / (1 - taken)
    darkness[pixels] = np.where((taken > level / 10) & (rest < _REMNANT * level), 0.0, rest)
    return level


def _beside(darkness: Darkness, middle: FloatArray, offsets: IntArray) -> FloatArray:
    """Return the darkness (offsets, columns) above and below a curve.

    It is interpolated by cubics, since straight lines would blunt a sharp rule and so leave its ridge behind.
    """
    nearest, x = np.rint(middle).astype(np.intp), np.arange(len(middle))
    strip = darkness[(nearest + offsets[:, None]).clip(0, len(darkness) - 1), x]
    places = np.broadcast_arrays(middle - nearest + offsets[:, None] - offsets[0], x)
    return np.asarray(ndimage.map_coordinates(strip, places, mode="nearest"), dtype=float)


def _by_blocks(strip: FloatArray) -> FloatArray:
    """Return the median of each block, in which ink that crosses does not count."""
    return np.asarray(np.median(strip[:, : strip.shape[1] // _BLOCK * _BLOCK].reshape(len(strip), -1, _BLOCK), axis=2))


def _along(values: FloatArray, x: IntArray) -> FloatArray:
    return np.asarray(np.interp(x, _BLOCK * (np.arange(len(values)) + 0.5), values))


def _bends(blocks: FloatArray, offsets: IntArray) -> FloatArray:
    """Return how far a rule is from its straight line in each block, as a smooth curve that ink does not pull."""
    peaks = 1 + (blocks[1:-1] * (1 - (offsets[1:-1, None] / _REACH) ** 2)).argmax(axis=0)
    index = np.arange(blocks.shape[1])
    above, at, below = (blocks[peaks + step, index] for step in (-1, 0, 1))
    found = offsets[peaks] + ((below - above) / np.maximum(4 * at - 2 * (above + below), 1e-6)).clip(-0.5, 0.5)
    basis = np.polynomial.chebyshev.chebvander(np.linspace(-1.0, 1.0, len(index)), min(4, len(index) // 4))
    showing = at > _FAINTEST / 2
    curve: FloatArray = np.zeros(len(index))
    for tolerance in (2.0, 1.0, 0.5, 0.3):
        weights = showing / (1 + ((found - curve) / tolerance) ** 2)
        stiffness = 0.01 * np.eye(basis.shape[1])  # which keeps it straight where the rule does not show
        terms = np.linalg.solve((basis.T * weights) @ basis + stiffness, basis.T @ (weights * found))
        curve = np.asarray(basis @ terms, dtype=float)
    return curve


def _own_slopes(profile: FloatArray) -> FloatArray:
    """Return the darkness across a rule without that of its neighbours, so that it only falls from the middle."""
    upwards, downwards = (np.minimum.accumulate(half) for half in (profile[_REACH::-1], profile[_REACH:]))
    return np.concatenate([upwards[:0:-1], downwards])
