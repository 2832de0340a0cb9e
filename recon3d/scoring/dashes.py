"""The feature lines cut into short dashes, each with what a model earns for putting a line of its own there."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, norms, unit
from core2d.strokes.stroke import Sketch
from recon3d.scoring.darkness import darkness
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.firmness import SAME_LINE, emphasis_of, firmness_of, smoothed

SPACING = 0.012
"""The length of a dash on the unit sheet."""
HALF_SHEET = 0.8
"""Grids over the unit sheet reach this far from its middle."""
BUCKETS = 64
"""The dashes are sorted into so many square buckets each way, so that those near a place are quickly found."""
NO_LAYER = -1
_MOST_DASHES = 6000  # three times a dense sketch's; the longest lines come first
_LINES_APART = 1e3  # far more than the size of the sheet
_PARALLEL = 0.4  # the sine of the angle from which two dashes are no longer one line, drawn twice
_GOOD_SHARE = 0.25  # of a stroke's ink

_FAINT = 0.4  # the most that a hidden edge is taken to be worth, as a firmness
_SECTION = ((0.0, 0.4, 1.0), (0.0, 0.36, 0.22))  # by firmness: sections are drawn lightly, so a firm line is seldom one
_FULL_SUPPORT = (0.7, 0.5)  # ink of this firmness fully excuses a model's line, without clutter and with it
_GUIDE = 0.9  # the share of its firmness that scaffolding pays for a bounding box

_CLUTTER = (7.5, 12.0)  # the length of firm ink in a clean drawing, and in a thoroughly cluttered one
_BUSY = (0.2, 0.5)  # the clutter from which overtracing begins to count, and counts in full
_STRAIGHT_DISCOUNT = 0.3  # in a cluttered drawing, where a straight line is as likely to be construction
_STRAIGHT_SECTION = 0.7  # likewise for a section

_CURVE_REACH = 4  # the turning of a line is measured from so many dashes before each dash to so many after it
_CURVED = (0.08, 0.25)  # the radians through which a straight and a curved line turn in that stretch
_CORNER = 0.6  # radians from one dash to the next but one
_BESIDE_CORNER = 3  # so many dashes from a corner, its line must turn less than half as much


class Prizes(NamedTuple):
    """The dashes as the compiled loops take them."""

    points: FloatArray
    """(n, 2) on the unit sheet."""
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
    """Where each bucket begins in `order`, row after row, and where the last one ends."""
    line_starts: IntArray
    """The first dash of each line, and the end of the last line."""
    straight: FloatArray
    """For each line: 1 if it is straight, else 0."""


@dataclass(frozen=True, eq=False)
class Dashes:
    """One row for each dash, line after line, on the unit sheet."""

    evidence: Evidence
    points: FloatArray
    """(n, 2) their middles."""
    tangents: FloatArray
    """(n, 2) unit vectors."""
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
        points, steps, lines = _cut_up(evidence)
        lengths = np.maximum(norms(steps), 1e-9)
        line_count = lines[-1] + 1

        sources = _nearest_on_own_line(evidence, points, lines)
        kept = evidence.owners < line_count  # the shortest lines of a very dense drawing get no dashes
        roles = [stroke.role for stroke in sketch.strokes]
        amounts = np.where(kept, darkness(evidence.ink, roles, boxy=False) * evidence.ink.lengths, 0.0)
        depth = smoothed(np.bincount(sources, amounts, len(points)) / lengths, lines)

        straight = np.array([line.straight for line in evidence.lines[:line_count]])
        firmness, scaffolding = firmness_of(points, steps, lengths, lines, depth, straight)
        layer_names, stroke_layers = _layers_of(sketch)
        dashes = cls(
            evidence=evidence,
            points=points,
            tangents=unit(steps),
            lengths=lengths,
            firmness=firmness,
            scaffolding=scaffolding,
            lines=lines,
            layers=_commonest(stroke_layers[evidence.ink.strokes], amounts, sources, lines),
            layer_names=layer_names,
            sources=np.where(kept, sources, -1),
        )
        return dashes._emphasised(amounts)

    def _emphasised(self, amounts: FloatArray) -> "Dashes":
        """In a cluttered drawing, weaken the dashes that were not gone over. `amounts` are those of the raw ink."""
        busy = float(np.interp(self.clutter, _BUSY, (0.0, 1.0)))
        if not busy:
            return self
        weights = self.shares * self.firmness
        emphasis = emphasis_of(self.points, self.tangents, self.lines, weights, self.evidence.ink, amounts)
        return replace(self, firmness=self.firmness * emphasis**busy)

    def strokes_of(self, chosen: BoolArray) -> tuple[int, ...]:
        """List the strokes of which a good share was blended into some dashes."""
        strokes = self.evidence.ink.strokes
        counts = np.bincount(strokes, chosen[self.sources] & (self.sources >= 0))
        return tuple(np.flatnonzero(counts >= np.maximum(_GOOD_SHARE * np.bincount(strokes), 1)).tolist())

    @cached_property
    def shares(self) -> FloatArray:
        """Each dash's length, shared with the dashes that run close beside it, so that a line counts once."""
        first, second = scipy.spatial.KDTree(self.points).query_pairs(SAME_LINE, output_type="ndarray").T
        apart = self.lines[first] != self.lines[second]
        first, second = first[apart], second[apart]
        nearness = np.maximum(1 - (cross(self.tangents[first], self.tangents[second]) / _PARALLEL) ** 2, 0.0)
        nearness *= 1 - norms(self.points[first] - self.points[second]) / SAME_LINE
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
        line_starts, line_stops = np.searchsorted(self.lines, [self.lines, self.lines + 1])
        rows = np.arange(len(self.lines))
        before = np.maximum(rows - _CURVE_REACH, line_starts)
        after = np.minimum(rows + _CURVE_REACH, line_stops - 1)
        turning = smoothed(norms(self.tangents[after] - self.tangents[before]), self.lines)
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
        line_count = self.lines[-1] + 1
        as_faint = np.minimum(self.firmness, _FAINT)
        as_scaffold = _GUIDE * self.firmness * self.scaffolding
        if self.clutter:  # amid construction, any line may be an edge of a bounding box
            as_scaffold = np.maximum(as_scaffold, as_faint)
        section_discount = _STRAIGHT_SECTION * self.clutter * self.straightness
        return Prizes(
            points=self.points,
            tangents=self.tangents,
            visible=self.worths * self.firmness,
            faint=self.worths * as_faint,
            section=self.worths * np.interp(self.firmness, *_SECTION) * (1 - section_discount),
            scaffold=self.worths * as_scaffold,
            support=np.minimum(self.firmness / np.interp(self.clutter, (0, 1), _FULL_SUPPORT), 1.0),
            order=order,
            bucket_starts=np.searchsorted(buckets[order], np.arange(BUCKETS**2 + 1)),
            line_starts=np.searchsorted(self.lines, np.arange(line_count + 1)),
            straight=np.array([float(line.straight) for line in self.evidence.lines[:line_count]]),
        )

    @cached_property
    def runs(self) -> list[slice]:
        """The rows of each smooth stretch of a line. One stroke, or one line traced in a scan, may go round corners."""
        turning = norms(np.roll(self.tangents, -1, axis=0) - np.roll(self.tangents, 1, axis=0))
        beside = np.maximum(np.roll(turning, _BESIDE_CORNER), np.roll(turning, -_BESIDE_CORNER))
        corners = np.flatnonzero((turning > _CORNER) & (turning > 2 * beside))
        starts = np.union1d(self.prizes.line_starts, corners).tolist()
        return [slice(start, stop) for start, stop in pairwise(starts)]

    @cached_property
    def spans(self) -> list[slice]:
        """The rows of each line."""
        return [slice(start, stop) for start, stop in pairwise(self.prizes.line_starts.tolist())]


def _cut_up(evidence: Evidence) -> tuple[FloatArray, FloatArray, IntArray]:
    """Cut the lines into dashes. Returns their middles (n, 2), their steps from end to end (n, 2), and their lines."""
    counts = np.clip(np.round(evidence.line_lengths / SPACING), 2, _MOST_DASHES).astype(np.intp)
    counts = counts[np.cumsum(counts) <= _MOST_DASHES]
    paths = [
        evidence.to_unit(line.spline.evenly(count + 1)[:, :2])
        for line, count in zip(evidence.lines, counts.tolist(), strict=False)
    ]
    steps = np.concatenate([np.diff(path, axis=0) for path in paths])
    middles = np.concatenate([path[:-1] for path in paths]) + steps / 2
    return middles, steps, np.repeat(np.arange(len(paths)), counts)


def _nearest_on_own_line(evidence: Evidence, points: FloatArray, lines: IntArray) -> IntArray:
    """For each dash of the evidence's raw ink, find the nearest of the points that lie on its own feature line."""
    # A third coordinate sets the lines far apart, so that one search serves them all.
    tree = scipy.spatial.KDTree(np.column_stack([points, _LINES_APART * lines]))
    _, nearest = tree.query(np.column_stack([evidence.ink.points, _LINES_APART * evidence.owners]))
    return np.asarray(nearest)


def _layers_of(sketch: Sketch) -> tuple[tuple[str, ...], IntArray]:
    """List the layers that hold lines of the product, and give each stroke's place in that list, or `NO_LAYER`."""
    drawn = [stroke for stroke in sketch.strokes if stroke.is_line and stroke.role != "construction"]
    names = tuple(dict.fromkeys(stroke.layer for stroke in drawn if stroke.layer))
    numbers = {name: number for number, name in enumerate(names)}
    return names, np.array([numbers.get(stroke.layer or "", NO_LAYER) for stroke in sketch.strokes])


def _commonest(labels: IntArray, amounts: FloatArray, sources: IntArray, lines: IntArray) -> IntArray:
    """Give each dash the label that most of its ink has. The first three arrays have a row for each raw dash."""
    used = np.unique(labels)
    votes = []
    for label in used:
        labelled = np.bincount(sources, np.where(labels == label, amounts, 0.0), len(lines))
        votes.append(smoothed(labelled.astype(float), lines))
    return np.asarray(used[np.argmax(votes, axis=0)])
