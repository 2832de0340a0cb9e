"""From clean lines to ranked solids: propose layouts, verify them against the ink, fit and lift the best."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.drawing import Drawing, find_lines
from core2d.errors import InkformError, counted
from core2d.progress import advance, stage
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.parts.explaining import explain
from recon3d.parts.gables import Gable, find_gable, may_be_a_slope
from recon3d.proposals.box.confidence import Doubt, confidence, doubts, doubts_of_fit, remarks
from recon3d.proposals.box.corner_fit import fit_corners
from recon3d.proposals.box.corners import propose_corners
from recon3d.proposals.box.front import left_front_odds
from recon3d.proposals.box.guides import straight_segments
from recon3d.proposals.box.layout import EDGES, FAR, Layout
from recon3d.proposals.box.lifting import lift
from recon3d.proposals.box.placing import WHERE_CORNERS_GO, from_below, ordered_corners
from recon3d.proposals.box.reading import Reading
from recon3d.proposals.box.search import layout_through, search_layouts
from recon3d.proposals.box.tracing import Tracing, trace
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import FILM, UNSURE, Model, Side

SHORTEST_LENS = 24.0
_PROPOSED, _FITTED, _LONG_SHOTS = 8, 3, 8
_DISTINCT = 0.03
_HOPELESS = 0.55  # a tracing this far below the best cannot win, however well it fits
_INK_WEIGHT = 25.0  # log evidence for a unit of a tracing's score
_CURVE_WEIGHT = 0.7  # the errors of one hand's curves are not independent
_FROM_BELOW_COST = 12.0
_UPRIGHT = 0.25  # sine of an edge's angle from the vertical
_PLAINLY_A_BOX = 0.85
_LEAST_CONFIDENCE = 0.12
_LAST_RESORT = 8.0  # where the best reading is refused, one further behind than this does not stand in for it
_PLACED_SLOPPINESS = 0.003  # a corner that was put beside the ink was put there on purpose
_HOW_TO_DRAW = "draw the product as a box seen from above, with its front, its top and one side showing"


def reconstruct(
    drawing: Drawing,
    *,
    front: Side | None = None,
    corners: FloatArray | None = None,
    lens: float | None = None,
) -> tuple[Model, ...]:
    """The solids that a drawing may show, likeliest first. Raises `InkformError` if it shows none.

    `front` says which of the two upright faces on the paper is the product's front. `corners` are the seven that
    show, as paper points in any order. `lens` is a focal length in millimetres, infinite for a parallel view.
    """
    if front not in (None, "left", "right"):
        raise InkformError(f"the front cannot be {front!r}", 'choose "left", "right" or None')
    if lens is not None and not lens >= SHORTEST_LENS:
        raise InkformError(f"the lens cannot be {lens:g} mm", f"give {SHORTEST_LENS:g} mm or more")
    sides, convergence = _sides(front), None if lens is None else FILM / lens
    if corners is not None:
        return _on_corners(drawing, ordered_corners(corners), sides, convergence)
    if not drawing.lines:
        raise InkformError(f"the sketch has {'only dots, ' if drawing.sketch.strokes else ''}no lines", _HOW_TO_DRAW)
    evidence = Evidence.of(drawing)
    with stage(0.1, 0.7):
        readings = _readings(evidence, _tracings(evidence), sides, convergence)
    upright = bool(readings) and _stands_upright(readings[0].tracing.layout)
    if not upright or confidence(doubts(readings[0])) < UNSURE:
        below = evidence.upside_down()
        with stage(0.7, 1.0):
            readings += _readings(below, _tracings(below), sides, convergence, _FROM_BELOW_COST * (2 if upright else 1))
    if not readings:
        raise InkformError(_no_box(drawing), _HOW_TO_DRAW)

    readings.sort(key=lambda reading: -reading.score)
    judged = [(reading, doubts(reading)) for reading in readings]
    plain = confidence(judged[0][1]) >= _PLAINLY_A_BOX and not may_be_a_slope(readings[0].tracing.layout.corners)
    gable = None if plain else _gable_of(readings[0])
    if gable and (walls := _walls(readings[0], gable, sides, convergence)):
        readings.insert(0, walls)
        judged.insert(0, (walls, []))
    else:
        gable = None
    first, accounted = explain(readings[0], gable)
    judged[0] = readings[0], doubts(readings[0], accounted)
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
        model = first if reading is readings[0] else reading.model(ceiling, ())
        models.append(replace(model, confidence=ceiling, warnings=warnings + remarks(reading, found)))
    return tuple(models)


def long_shots(drawing: Drawing, front: Side | None, lens: float | None) -> list[Model]:
    """Further boxes in a drawing, best first, for a designer who rejects the likely ones."""
    evidence, models = Evidence.of(drawing), []
    for tracing in _tracings(evidence, _LONG_SHOTS, np.inf):
        for reading in _readings(evidence, [tracing], _sides(front), None if lens is None else FILM / lens)[:1]:
            found = doubts(reading)
            models.append(reading.model(confidence(found) / 2, drawing.warnings + remarks(reading, found)))
    return models


def _sides(front: Side | None) -> tuple[int, ...]:
    return (1, -1) if front is None else (1 if front == "left" else -1,)


def _on_corners(
    drawing: Drawing, corners: FloatArray, sides: tuple[int, ...], convergence: float | None
) -> tuple[Model, ...]:
    """The designer has said where the box is, so only its fit is in doubt, not the ink."""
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
    models, ceiling = list[Model](), 1.0
    for reading in readings:
        found = doubts_of_fit(reading)
        ceiling = min(ceiling, confidence(found))
        model = reading.model(ceiling, ()) if models or inked is not drawing else explain(reading)[0]
        models.append(replace(model, confidence=ceiling, warnings=drawing.warnings + remarks(reading, found)))
    return tuple(models)


def _gable_of(reading: Reading) -> Gable | None:
    upright = reading.evidence.scale[1] > 0
    return find_gable(reading.evidence, propose_corners(reading.evidence), reading.tracing) if upright else None


def _walls(box: Reading, gable: Gable, sides: tuple[int, ...], convergence: float | None) -> Reading | None:
    """The body under a gable, ranked above the box that it was found in. Its far top edges are hidden."""
    tracing = trace(box.evidence, Layout(gable.corners, np.zeros_like(box.tracing.layout.bends)), pinned=True)
    hidden, stiffness = (EDGES == FAR).any(axis=1), tracing.stiffness.copy()
    hidden[1 if gable.on_left else 4] = True  # a gable's wall goes on up, with or without a line there
    stiffness[FAR] *= 1e-3
    tracing = replace(
        tracing,
        layout=Layout(gable.corners, np.zeros_like(tracing.layout.bends)),
        stiffness=stiffness,
        coverage=np.where(hidden, 1.0, tracing.coverage),
        sloppiness=box.tracing.sloppiness,
        score=tracing.score + gable.worth,
    )
    found = _readings(box.evidence, [tracing], sides, convergence)
    return (
        replace(found[0], log_evidence=found[0].log_evidence + max(box.score - found[0].score, 0) + _LAST_RESORT)
        if found
        else None
    )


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
    """Best first."""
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
