"""From clean lines to ranked solids: propose layouts, verify them against the ink, fit and lift the best."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core2d.drawing import Drawing
from core2d.errors import InkformError
from recon3d.finding.corners import propose_corners
from recon3d.finding.evidence import Evidence
from recon3d.finding.front import left_front_odds
from recon3d.finding.search import search_layouts
from recon3d.finding.tracing import Tracing, trace
from recon3d.fitting.corner_fit import CornerFit, fit_corners
from recon3d.fitting.guides import straight_segments
from recon3d.fitting.lifting import lift
from recon3d.solids.hexahedron import Hexahedron

_PROPOSED, _FITTED = 8, 3
_DISTINCT = 0.03
_INK_WEIGHT = 25.0  # log evidence for a unit of a tracing's score


@dataclass(frozen=True, eq=False)
class Reading:
    evidence: Evidence
    tracing: Tracing
    fit: CornerFit
    part: Hexahedron
    score: float


def _readings(evidence: Evidence, sides: tuple[int, ...]) -> list[Reading]:
    layouts = search_layouts(evidence, propose_corners(evidence), _PROPOSED)
    tracings: list[Tracing] = []
    for tracing in sorted((trace(evidence, layout) for layout in layouts), key=lambda tracing: -tracing.score):
        moved = (np.hypot(*(tracing.layout.corners - kept.layout.corners).T).max() for kept in tracings)
        if len(tracings) < _FITTED and min(moved, default=1.0) > _DISTINCT:
            tracings.append(tracing)
    if not tracings:
        return []
    readings = []
    for tracing, fits in zip(tracings, fit_corners(tracings, straight_segments(evidence), sides), strict=True):
        odds = left_front_odds(evidence, tracing)
        for fit in fits:
            part, curves = lift(tracing, fit)
            score = _INK_WEIGHT * tracing.score + fit.log_evidence + curves + fit.side * odds / 2
            readings.append(Reading(evidence, tracing, fit, part, score))
    return sorted(readings, key=lambda reading: -reading.score)
