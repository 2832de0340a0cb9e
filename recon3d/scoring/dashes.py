"""The feature lines cut into short dashes, each with what a model earns for putting a line of its own there."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.overtracing.line_dashes import Ink
from core2d.polyline import cross, norms, unit
from core2d.strokes.stroke import Sketch
from recon3d.scoring.darkness import darkness
from recon3d.scoring.evidence import Evidence

SPACING = 0.012
"""The length of a dash on the unit sheet."""
HALF_SHEET = 0.8
"""Grids over the unit sheet reach this far from its middle."""
BUCKETS = 64
NO_LAYER = -1
_MOST_DASHES = 6000  # three times a dense sketch's; the longest lines come first
_SAME_LINE = 0.018  # parallel dashes nearer than this are partly one line, drawn twice
_FAINT = 0.4  # the most that a hidden edge is taken to be worth, as a firmness
_SECTION = ((0.0, 0.4, 1.0), (0.0, 0.36, 0.22))  # by firmness: sections are drawn lightly, so a firm line is seldom one
_FULL_SUPPORT = (0.7, 0.5)  # ink of this firmness fully excuses a model's line, without clutter and with it
_MEETING = 0.02
_OVERSHOOT = 0.3  # the firmness that is left to ink that runs out into bare paper
_SCAFFOLD_OVERSHOOT = (0.03, 0.1)  # a straight line that runs out so far is likely to be scaffolding
_SCAFFOLD = 0.6  # and loses this share of its ink
_GUIDE = 0.9  # and pays this share of the rest for a bounding box
_CLUTTER = (7.5, 12.0)  # the length of firm ink in a clean drawing, and in a thoroughly cluttered one
_BUSY = (0.2, 0.5)  # the clutter from which overtracing begins to count, and counts in full
_CURVED = (0.08, 0.25)  # the sine of the angle through which a straight and a curved line turn in eight dashes
_STRAIGHT_DISCOUNT = 0.3  # in a cluttered drawing, where a straight line is as likely to be construction
_STRAIGHT_SECTION = 0.7  # likewise for a section
_LOOSE, _SLANT = 0.014, 0.25  # how far, and by what sine, a stroke may stray from the line that it goes over
_EMPHASISED, _MOST_PASSES, _LEAST_EMPHASIS = 0.75, 2.4, 0.3
_WRITING = ((12.0, 24.0), (1.0, 0.1))  # what is left of a line that wriggles, as writing does
_GOOD_SHARE = 0.25
_CORNER = 0.6  # radians from one dash to the next but one
_OVERTRACED = 0.25  # the share of firmness that only going over a line again can earn


class Prizes(NamedTuple):
    """The dashes as the compiled loops take them."""

    points: FloatArray
    tangents: FloatArray
    visible: FloatArray
    """What each dash pays for a visible crease or silhouette."""
    faint: FloatArray
    """What it pays for a hidden edge."""
    section: FloatArray
    """What it pays for a centre line or a cross-section."""
    scaffold: FloatArray
    """What it pays for an edge of a part's bounding box."""
    support: FloatArray
    """From 0 to 1: how far it saves a model's line from lying on bare paper."""
    order: IntArray
    """The dashes, sorted by the square bucket of the sheet that they lie in."""
    bucket_starts: IntArray
    line_starts: IntArray
    straight: FloatArray
    """For each line: 1 if it is straight, else 0."""


@dataclass(frozen=True, eq=False)
class Dashes:
    """One row for each dash, line after line, on the unit sheet."""

    evidence: Evidence
    points: FloatArray
    tangents: FloatArray
    lengths: FloatArray
    firmness: FloatArray
    """From 0 to 1, where 1 is a line that the designer plainly meant."""
    scaffolding: FloatArray
    """From 0 to 1: how far it is on a straight line that runs out into bare paper, as construction lines do."""
    lines: IntArray
    """Indices into the evidence's lines."""
    layers: IntArray
    """Indices into `layer_names`, or `NO_LAYER`."""
    layer_names: tuple[str, ...]
    sources: IntArray
    """For each dash of the evidence's raw ink, the dash here that it was blended into, or -1."""

    @classmethod
    def of(cls, evidence: Evidence, sketch: Sketch) -> "Dashes":
        """Cut up the evidence's lines, and gather onto each dash the ink that was blended into it."""
        counts = np.clip(np.round(evidence.line_lengths / SPACING), 2, _MOST_DASHES).astype(np.intp)
        counts = counts[np.cumsum(counts) <= _MOST_DASHES]
        paths = [
            evidence.to_unit(line.spline.evenly(count + 1)[:, :2])
            for line, count in zip(evidence.lines, counts.tolist(), strict=False)
        ]
        steps = np.concatenate([np.diff(path, axis=0) for path in paths])
        points = np.concatenate([path[:-1] for path in paths]) + steps / 2
        lines, lengths = np.repeat(np.arange(len(paths)), counts), np.maximum(norms(steps), 1e-9)

        # A third coordinate far larger than the sheet keeps each dash of raw ink to its own line.
        tree = scipy.spatial.KDTree(np.column_stack([points, 1e3 * lines]))
        sources = np.asarray(tree.query(np.column_stack([evidence.ink.points, 1e3 * evidence.owners]))[1])
        kept = evidence.owners < len(paths)
        roles = [stroke.role for stroke in sketch.strokes]
        amounts = darkness(evidence.ink, roles, boxy=False) * evidence.ink.lengths * kept
        depth = _smoothed(np.bincount(sources, amounts, len(points)) / lengths, lines)

        drawn = [stroke for stroke in sketch.strokes if stroke.is_line and stroke.role != "construction"]
        names = tuple(dict.fromkeys(stroke.layer for stroke in drawn if stroke.layer))
        numbers = {name: number for number, name in enumerate(names)}
        of_strokes = np.array([numbers.get(stroke.layer or "", NO_LAYER) for stroke in sketch.strokes])
        layers = _commonest(of_strokes[evidence.ink.strokes], amounts, sources, lines)
        overshooting, straight = (
            _overshooting(points, lines),
            np.array([line.straight for line in evidence.lines[: len(paths)]]),
        )
        overshooting &= (straight | (np.bincount(lines, overshooting * lengths) < _SCAFFOLD_OVERSHOOT[1]))[lines]
        scaffolding = straight * np.interp(np.bincount(lines, overshooting * lengths), _SCAFFOLD_OVERSHOOT, (0.0, 1.0))
        depth *= 1 - _SCAFFOLD * scaffolding[lines]
        depth *= np.interp(_wriggling(steps, lines), *_WRITING)[lines]
        firmness = _firmness(depth, lengths) * np.where(overshooting, _OVERSHOOT, 1.0)
        dashes = cls(
            evidence,
            points,
            unit(steps),
            lengths,
            firmness,
            scaffolding[lines],
            lines,
            layers,
            names,
            np.where(kept, sources, -1),
        )
        busy = float(np.interp(dashes.clutter, _BUSY, (0.0, 1.0)))
        if not busy:
            return dashes
        return replace(dashes, firmness=firmness * emphasis(dashes, evidence.ink, amounts) ** busy)

    def strokes_of(self, chosen: BoolArray) -> tuple[int, ...]:
        """List the strokes of which a good share was blended into some dashes."""
        strokes = self.evidence.ink.strokes
        counts = np.bincount(strokes, chosen[self.sources] & (self.sources >= 0))
        return tuple(np.flatnonzero(counts >= np.maximum(_GOOD_SHARE * np.bincount(strokes), 1)).tolist())

    @cached_property
    def shares(self) -> FloatArray:
        """Each dash's length, shared with the dashes that run close beside it, so that a line counts once."""
        first, second = scipy.spatial.KDTree(self.points).query_pairs(_SAME_LINE, output_type="ndarray").T
        apart = self.lines[first] != self.lines[second]
        first, second = first[apart], second[apart]
        nearness = np.maximum(1 - (cross(self.tangents[first], self.tangents[second]) / 0.4) ** 2, 0.0)
        nearness *= 1 - norms(self.points[first] - self.points[second]) / _SAME_LINE
        crowd = self.firmness.copy()
        np.add.at(crowd, first, nearness * self.firmness[second])
        np.add.at(crowd, second, nearness * self.firmness[first])
        return np.asarray(self.lengths / np.maximum(crowd, 1.0))

    @cached_property
    def clutter(self) -> float:
        """From 0 for a drawing of the product's own lines, to 1 for one that is full of construction and details."""
        return float(np.interp(self.shares @ self.firmness, _CLUTTER, (0.0, 1.0)))

    @cached_property
    def straightness(self) -> FloatArray:
        """From 0 on a curve to 1 on a straight stretch."""
        starts = np.searchsorted(self.lines, [self.lines, self.lines + 1])
        rows = np.arange(len(self.lines))
        before, after = np.maximum(rows - 4, starts[0]), np.minimum(rows + 4, starts[1] - 1)
        turning = _smoothed(norms(self.tangents[after] - self.tangents[before]), self.lines)
        return np.interp(turning, _CURVED, (1.0, 0.0))

    @cached_property
    def worths(self) -> FloatArray:
        """What each dash would pay if it were firm. Curves are telling, since construction is mostly straight."""
        return self.shares * (1 - _STRAIGHT_DISCOUNT * self.clutter * self.straightness)

    @cached_property
    def prizes(self) -> Prizes:
        """What the dashes pay while no part explains any of them."""
        cells = np.clip((self.points + HALF_SHEET) * (BUCKETS / 2 / HALF_SHEET), 0, BUCKETS - 1).astype(np.intp)
        buckets = cells[:, 1] * BUCKETS + cells[:, 0]
        order = np.argsort(buckets, kind="stable")
        count = self.lines[-1] + 1
        return Prizes(
            self.points,
            self.tangents,
            self.worths * self.firmness,
            self.worths * np.minimum(self.firmness, _FAINT),
            self.worths
            * np.interp(self.firmness, *_SECTION)
            * (1 - _STRAIGHT_SECTION * self.clutter * self.straightness),
            self.worths
            * np.maximum(
                _GUIDE * self.firmness * self.scaffolding, np.minimum(self.firmness, _FAINT) * bool(self.clutter)
            ),
            np.minimum(self.firmness / (np.interp(self.clutter, (0, 1), _FULL_SUPPORT)), 1.0),
            order,
            np.searchsorted(buckets[order], np.arange(BUCKETS**2 + 1)),
            np.searchsorted(self.lines, np.arange(count + 1)),
            np.array([float(line.straight) for line in self.evidence.lines[:count]]),
        )

    @cached_property
    def runs(self) -> list[slice]:
        """The rows of each smooth stretch of a line. One stroke, or one line traced in a scan, may go round corners."""
        turning = norms(np.roll(self.tangents, -1, axis=0) - np.roll(self.tangents, 1, axis=0))
        beside = np.maximum(np.roll(turning, 3), np.roll(turning, -3))
        corners = np.flatnonzero((turning > _CORNER) & (turning > 2 * beside))
        starts = np.union1d(self.prizes.line_starts, corners).tolist()
        return list(map(slice, starts, starts[1:]))

    @cached_property
    def spans(self) -> list[slice]:
        """The rows of each line."""
        starts = self.prizes.line_starts.tolist()
        return list(map(slice, starts, starts[1:]))


def emphasis(dashes: Dashes, ink: Ink, amounts: FloatArray) -> FloatArray:
    """From 0 to 1. Designers bring a product out of its construction by going over its lines, however loosely."""
    near = scipy.spatial.KDTree(dashes.points).sparse_distance_matrix(
        scipy.spatial.KDTree(ink.points), _SAME_LINE, output_type="ndarray"
    )
    own, others = near["i"], near["j"]
    across = cross(dashes.tangents[own], ink.points[others] - dashes.points[own]) / _LOOSE
    slants = cross(dashes.tangents[own], ink.tangents[others]) / _SLANT
    closeness = np.maximum(1 - across**2, 0.0) * np.maximum(1 - slants**2, 0.0)
    depth = _smoothed(np.bincount(own, closeness * amounts[others], len(dashes.points)).astype(float), dashes.lines)
    deep = np.quantile(depth, _EMPHASISED, weights=dashes.shares * dashes.firmness, method="inverted_cdf")
    return np.asarray(np.clip(depth / min(deep, _MOST_PASSES * 2 * _SAME_LINE), _LEAST_EMPHASIS, 1.0))


def _smoothed(values: FloatArray, lines: IntArray) -> FloatArray:
    """Average each value with its neighbours along its own line."""
    sums, counts = np.zeros(len(values)), np.zeros(len(values))
    for step in range(-2, 3):
        same = np.roll(lines, step) == lines
        sums += same * np.roll(values, step)
        counts += same
    return sums / counts


def _firmness(depth: FloatArray, lengths: FloatArray) -> FloatArray:
    """Turn a number of firm strokes into a share of what this drawing's firmest lines have."""
    firmest = max(float(np.quantile(depth, 0.85, weights=lengths, method="inverted_cdf")), 1e-6)
    once = np.minimum(depth / min(firmest, 0.7), 1.0)
    return np.asarray((1 - _OVERTRACED) * once + _OVERTRACED * np.minimum(depth / firmest, 1.0))


def _wriggling(steps: FloatArray, lines: IntArray) -> FloatArray:
    """For each line, the radians by which it turns to and fro in a unit of length."""
    turns = np.arctan2(cross(steps[:-1], steps[1:]), np.vecdot(steps[:-1], steps[1:])) * (lines[:-1] == lines[1:])
    wasted = np.bincount(lines[1:], np.abs(turns)) - np.abs(np.bincount(lines[1:], turns))
    return np.asarray(wasted / (np.bincount(lines, norms(steps)) + 0.05))


def _overshooting(points: FloatArray, lines: IntArray) -> BoolArray:
    """Find the dashes between a line's free end and the last other line that it meets."""
    first, second = scipy.spatial.KDTree(points).query_pairs(_MEETING, output_type="ndarray").T
    meeting = (lines[first] != lines[second]) | (second - first > 8)  # a loop meets itself
    met = np.unique([first[meeting], second[meeting]])
    earliest, latest = np.full(lines[-1] + 1, len(lines)), np.full(lines[-1] + 1, -1)
    np.minimum.at(earliest, lines[met], met)
    np.maximum.at(latest, lines[met], met)
    rows = np.arange(len(lines))
    return np.asarray((latest - earliest > 4)[lines] & ((rows < earliest[lines]) | (rows > latest[lines])))


def _commonest(labels: IntArray, amounts: FloatArray, sources: IntArray, lines: IntArray) -> IntArray:
    """Give each dash the label that most of its ink has. Labels start at -1."""
    used = np.unique(labels)
    votes = [
        _smoothed(np.bincount(sources, amounts * (labels == label), len(lines)).astype(float), lines) for label in used
    ]
    return np.asarray(used[np.argmax(votes, axis=0)])
