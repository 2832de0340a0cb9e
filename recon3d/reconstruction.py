"""From clean lines to ranked solids: propose layouts, verify them against the ink, fit and lift the best."""

from typing import Literal

import numpy as np

from core2d.drawing import Drawing
from core2d.errors import InkformError, counted
from recon3d.finding.corners import propose_corners
from recon3d.finding.evidence import Evidence
from recon3d.finding.front import left_front_odds
from recon3d.finding.layout import Layout
from recon3d.finding.search import search_layouts
from recon3d.finding.tracing import Tracing, trace
from recon3d.fitting.confidence import Doubt, confidence, doubts, remarks
from recon3d.fitting.corner_fit import fit_corners
from recon3d.fitting.guides import straight_segments
from recon3d.fitting.lifting import lift
from recon3d.fitting.reading import Reading
from recon3d.solids.model import Model

_PROPOSED, _FITTED = 8, 3
_DISTINCT = 0.03
_HOPELESS = 0.55  # a tracing this far below the best cannot win, however well it fits
_INK_WEIGHT = 25.0  # log evidence for a unit of a tracing's score
_CURVE_WEIGHT = 0.7  # the errors of one hand's curves are not independent
_FROM_BELOW_COST = 12.0
_UPRIGHT = 0.25  # sine of an edge's angle from the vertical
_SURE = 0.5  # with more confidence than this, a view from below is not looked for
_LEAST_CONFIDENCE = 0.12
_LAST_RESORT = 8.0  # where the best reading is refused, one further behind than this does not stand in for it
_HOW_TO_DRAW = "draw the product as a box seen from above, with its front, its top and one side showing"


def reconstruct(drawing: Drawing, *, front: Literal["left", "right"] | None = None) -> tuple[Model, ...]:
    """The solids that a drawing may show, likeliest first. Raises `InkformError` if it shows none.

    `front` says which of the two upright faces on the paper is the product's front.
    """
    if front not in (None, "left", "right"):
        raise InkformError(f"the front cannot be {front!r}", 'choose "left", "right" or None')
    if not drawing.lines:
        raise InkformError("the sketch has only dots, no lines", _HOW_TO_DRAW)
    sides = (1, -1) if front is None else (1 if front == "left" else -1,)
    evidence = Evidence.of(drawing)
    readings = _readings(evidence, sides, 0.0)
    upright = bool(readings) and _stands_upright(readings[0].tracing.layout)
    if not upright or confidence(doubts(readings[0])) < _SURE:
        readings += _readings(evidence.upside_down(), sides, _FROM_BELOW_COST * (2 if upright else 1))
    if not readings:
        raise InkformError(_no_box(drawing), _HOW_TO_DRAW)

    readings.sort(key=lambda reading: -reading.score)
    judged = [(reading, doubts(reading)) for reading in readings]
    usable = [(reading, found) for reading, found in judged if confidence(found) >= _LEAST_CONFIDENCE]
    if not usable or usable[0][0].score < readings[0].score - _LAST_RESORT:
        raise InkformError(f"found no box-like body in the drawing: {judged[0][1][0].message}", _HOW_TO_DRAW)
    apart = len(drawing.lines) - len(evidence.lines)
    warnings = drawing.warnings
    if apart:
        warnings += (f"left out {counted(apart, 'line')} standing apart from the product",)
    models, ceiling = [], 1.0
    for reading, found in usable:
        found.append(_rivalry(reading, [rival for rival, _ in usable]))
        ceiling = min(ceiling, confidence(found))
        models.append(reading.model(ceiling, warnings + remarks(reading, found)))
    return tuple(models)


def _readings(evidence: Evidence, sides: tuple[int, ...], cost: float) -> list[Reading]:
    """Best first."""
    layouts = search_layouts(evidence, propose_corners(evidence), _PROPOSED)
    traced = sorted((trace(evidence, layout) for layout in layouts), key=lambda tracing: -tracing.score)
    tracings: list[Tracing] = []
    for tracing in traced:
        if tracing.score > traced[0].score - _HOPELESS and all(_differ(tracing.layout, t.layout) for t in tracings):
            tracings.append(tracing)
    tracings = tracings[:_FITTED]
    if not tracings:
        return []
    sloppiness = min(tracing.sloppiness for tracing in tracings)  # one hand drew them all
    fitted = fit_corners(tracings, straight_segments(evidence), sides, sloppiness)
    rated = []
    for tracing, fits in zip(tracings, fitted, strict=True):
        odds = left_front_odds(evidence, tracing)
        rated += [(_INK_WEIGHT * tracing.score + fit.log_evidence + fit.side * odds / 2, tracing, fit) for fit in fits]
    readings, best = [], max((score for score, _, _ in rated), default=0.0)
    for score, tracing, fit in rated:
        if score > best - _INK_WEIGHT * _HOPELESS or tracing is tracings[0]:
            part, curves = lift(tracing, fit, sloppiness)
            readings.append(Reading(evidence, tracing, fit, part, score + _CURVE_WEIGHT * curves - cost))
    return sorted(readings, key=lambda reading: -reading.score)


def _stands_upright(layout: Layout) -> bool:
    """A box seen from below also reads as one seen from above, but with all its uprights at a slant."""
    return bool((np.abs(layout.chords[6:, 0]) / layout.lengths[6:]).min() < _UPRIGHT)


def _differ(a: Layout, b: Layout) -> bool:
    return bool(np.hypot(*(a.corners - b.corners).T).max() > _DISTINCT)


def _rivalry(reading: Reading, readings: list[Reading]) -> Doubt:
    """How much of the probability goes to other layouts. Swapping the front makes no rival."""
    chances = np.exp((np.array([other.score for other in readings]) - readings[0].score) / 2)
    own = sum(chance for chance, other in zip(chances, readings, strict=True) if other.tracing is reading.tracing)
    return Doubt(float(0.5 + 0.5 * own / chances.sum()), "the drawing can be read as another box too")


def _no_box(drawing: Drawing) -> str:
    count = len(drawing.lines)
    if count < 6:
        return f"the sketch has only {counted(count, 'line')}, and a solid shows nine edges"
    return "the lines enclose no three faces that meet at a corner"
