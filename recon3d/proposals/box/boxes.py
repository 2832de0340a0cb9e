"""The boxes in a drawing: propose layouts, verify them against the ink, and fit and lift the best."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.drawing import Drawing, find_lines
from core2d.errors import InkformError
from core2d.progress import advance, stage
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.editing.parts import change_part
from recon3d.proposals.box.box_confidence import Doubt, confidence, doubts, doubts_of_fit, remarks
from recon3d.proposals.box.box_layout import EDGES, UPRIGHTS, Layout
from recon3d.proposals.box.box_reading import Reading
from recon3d.proposals.box.centre_lines import with_centre_lines
from recon3d.proposals.box.converging_lines import straight_segments
from recon3d.proposals.box.corner_fit import fit_corners
from recon3d.proposals.box.corner_places import propose_corners
from recon3d.proposals.box.drawn_roundings import drawn_roundings
from recon3d.proposals.box.front import left_front_odds
from recon3d.proposals.box.layout_search import layout_through, search_layouts
from recon3d.proposals.box.lifting import lift
from recon3d.proposals.box.placed_corners import WHERE_CORNERS_GO, from_below
from recon3d.proposals.box.tracing import Tracing, trace
from recon3d.scoring.evidence import Evidence
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import UNSURE, Model
from recon3d.solids.part import BODY

_PROPOSED, _FITTED, _LONG_SHOTS = 8, 3, 8  # so many layouts are traced, fitted, and offered as unlikely boxes
_FEW_CURVES = 4  # of its twelve edges
_DISTINCT = 0.03  # on the unit sheet: two layouts differ if some corner is so far from its counterpart
_HOPELESS = 0.55  # a tracing this far below the best cannot win, however well it fits
_INK_WEIGHT = 25.0  # log evidence for a unit of a tracing's score
_CURVE_WEIGHT = 0.7  # the errors of one hand's curves are not independent
_FROM_BELOW_COST = 12.0  # log evidence; it is doubled if the box stands upright as seen from above
_BOXY = 0.1  # with more of the drawing outside the best box than this, it is no box from below either
_UPRIGHT = 0.25  # sine of an edge's angle from the vertical
_LEAST_CONFIDENCE = 0.12
_LAST_RESORT = 8.0  # where the best reading is refused, one further behind than this does not stand in for it
_PLACED_SLOPPINESS = 0.003  # a corner that was put beside the ink was put there on purpose


class Box(NamedTuple):
    """A drawing read as one hexahedron."""

    model: Model
    reading: Reading

    @property
    def is_plain(self) -> bool:
        """Whether few of its edges are curved. With many, it may only be mimicking a round form."""
        return sum(not edge.straight for edge in self.reading.part.edges) <= _FEW_CURVES


def find_boxes(evidence: Evidence, sides: tuple[int, ...], convergence: float | None) -> list[Box]:
    """Find the boxes that a drawing may show, likeliest first. `sides` are the values of `CornerFit.side` to try."""
    with stage(0.1, 0.7):
        readings = _readings(evidence, _tracings(evidence), sides, convergence)
    upright = bool(readings) and _stands_upright(readings[0].tracing.layout)
    if not upright or (readings[0].tracing.outside < _BOXY and confidence(doubts(readings[0])) < UNSURE):
        below = evidence.upside_down()
        with stage(0.7, 1.0):
            readings += _readings(below, _tracings(below), sides, convergence, _FROM_BELOW_COST * (1 + upright))
    readings.sort(key=lambda reading: -reading.score)
    judged = [(reading, doubts(reading)) for reading in readings]
    usable = [(reading, found) for reading, found in judged if confidence(found) >= _LEAST_CONFIDENCE]
    if not usable or usable[0][0].score < readings[0].score - _LAST_RESORT:
        return []
    rivals = [reading for reading, _ in usable]
    return _ranked([(reading, [*found, _rivalry(reading, rivals)]) for reading, found in usable], inked=True)


def boxes_on_corners(
    drawing: Drawing, corners: FloatArray, sides: tuple[int, ...], convergence: float | None
) -> list[Box]:
    """Fit a box to seven ordered corners. The designer has said where it is, so only its fit is in doubt."""
    inked = drawing if drawing.lines else find_lines(Sketch(tuple(map(Stroke, corners[EDGES]))))
    evidence = Evidence.of(inked, around=corners)
    evidence = evidence.upside_down() if from_below(corners) else evidence
    tracing = trace(evidence, layout_through(evidence, evidence.to_unit(corners)), pinned=True)
    tracing = replace(tracing, sloppiness=min(tracing.sloppiness, _PLACED_SLOPPINESS))
    if inked is not drawing:
        tracing = replace(tracing, lines=((),) * len(EDGES))
    readings = _readings(evidence, [tracing], sides, convergence)
    if not readings:
        raise InkformError("these corners make no box with three faces showing", WHERE_CORNERS_GO)
    return _ranked([(reading, doubts_of_fit(reading)) for reading in readings], inked=inked is drawing)


def unlikely_boxes(evidence: Evidence, sides: tuple[int, ...], convergence: float | None) -> list[Model]:
    """Find further boxes, best first, for a designer who rejects the likely readings."""
    models = []
    for tracing in _tracings(evidence, _LONG_SHOTS, np.inf):
        for reading in _readings(evidence, [tracing], sides, convergence)[:1]:
            found = doubts(reading)
            models.append(reading.model(confidence(found) / 2, remarks(reading, found)))
    return models


def _ranked(judged: list[tuple[Reading, list[Doubt]]], *, inked: bool) -> list[Box]:
    """Make models whose confidence never rises down the list. Only the first is searched for finer features."""
    boxes, ceiling = list[Box](), 1.0
    for reading, found in judged:
        ceiling = min(ceiling, confidence(found))
        model = reading.model(ceiling, remarks(reading, found))
        boxes.append(Box(_refined(reading.evidence, model) if inked and not boxes else model, reading))
    return boxes


def _refined(evidence: Evidence, model: Model) -> Model:
    """Swell the faces that have a curved centre line, and round the edges that were drawn rounded."""
    box = model.parts[0].form
    assert isinstance(box, Hexahedron)
    swollen = with_centre_lines(evidence, box, model.camera)
    model = model if swollen is box else change_part(model, BODY, form=swollen)
    if roundings := drawn_roundings(evidence, swollen):
        with suppress(InkformError):  # too large for the faces, so they were something else
            model = change_part(model, BODY, roundings=roundings)
    return model


def _tracings(evidence: Evidence, count: int = _FITTED, within: float = _HOPELESS) -> list[Tracing]:
    """The few layouts worth fitting, best first."""
    layouts = search_layouts(evidence, propose_corners(evidence), max(_PROPOSED, 2 * count))
    advance(0.4)
    traced = sorted((trace(evidence, layout) for layout in layouts), key=lambda tracing: -tracing.score)
    tracings: list[Tracing] = []
    for tracing in traced:
        if tracing.score > traced[0].score - within and all(_differ(tracing.layout, t.layout) for t in tracings):
            tracings.append(tracing)
    return tracings[:count]


def _readings(
    evidence: Evidence, tracings: list[Tracing], sides: tuple[int, ...], convergence: float | None, cost: float = 0.0
) -> list[Reading]:
    """Fit and lift each tracing, and return the readings that could win, best first."""
    if not tracings:
        return []
    advance(0.6)
    sloppiness = min(tracing.sloppiness for tracing in tracings)  # one hand drew them all
    fitted = fit_corners(tracings, straight_segments(evidence), sides, sloppiness, convergence)
    advance(0.8)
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
    """Tell whether some upright of a layout is about vertical. A box from below, read as from above, has none."""
    return bool((np.abs(layout.chords[UPRIGHTS, 0]) / layout.lengths[UPRIGHTS]).min() < _UPRIGHT)


def _differ(a: Layout, b: Layout) -> bool:
    return bool(np.hypot(*(a.corners - b.corners).T).max() > _DISTINCT)


def _rivalry(reading: Reading, readings: list[Reading]) -> Doubt:
    """How much of the probability goes to other layouts. Swapping the front makes no rival."""
    chances = np.exp((np.array([other.score for other in readings]) - readings[0].score) / 2)
    own = sum(chance for chance, other in zip(chances, readings, strict=True) if other.tracing is reading.tracing)
    return Doubt(float(0.5 + 0.5 * own / chances.sum()), "the drawing can be read as another box too")
