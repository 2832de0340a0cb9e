"""Which of the two upright faces is the front: the one with the details. Hatching is shade, not detail."""

import numpy as np
import shapely

from core2d.polyline import cross, unit
from recon3d.proposals.box.box_layout import LEFT_EDGES, LEFT_FACE, RIGHT_EDGES, RIGHT_FACE
from recon3d.proposals.box.tracing import Tracing
from recon3d.scoring.evidence import Evidence

_CERTAINTY = 8.0  # log odds for the only face with details
_FEW_DETAILS = 0.6  # so much detail on both faces together halves that certainty
_ALIGNED = 0.12  # sine of the angle to a face's edge
_WIDER = 0.1  # log odds for the wider face, which decide if neither has details
# These are shares of a line's length.
_ON_FACE, _MOSTLY_ALIGNED = 0.8, 0.6
_CURVING = 0.7  # a line whose directions add up to less than this is curved


def left_front_odds(evidence: Evidence, tracing: Tracing) -> float:
    """The log odds that the layout's left face is the front, from what is drawn on the two."""
    left, right = (_detail(evidence, tracing, face) for face in (LEFT_FACE, RIGHT_FACE))
    wider = np.tanh(np.log(tracing.layout.lengths[LEFT_EDGES].sum() / tracing.layout.lengths[RIGHT_EDGES].sum()))
    return float(_CERTAINTY * (left - right) / (left + right + _FEW_DETAILS) + _WIDER * wider)


def _detail(evidence: Evidence, tracing: Tracing, face: list[int]) -> float:
    """Measure the details within a face's corners. Each line counts by the root of its ink, so many beat one long."""
    corners, ink, owners = tracing.layout.corners[face], evidence.ink, evidence.owners
    inside = shapely.contains_xy(shapely.Polygon(corners), ink.points) & ~tracing.on_edge
    lengths = np.bincount(owners, ink.lengths)
    on_face = np.bincount(owners, ink.lengths * inside) > _ON_FACE * lengths

    # Details run along the face's edges, or curve. Hatching and shading scribbles run straight across it.
    sides = unit(np.roll(corners, -1, axis=0) - corners)
    aligned = np.abs(cross(ink.tangents[:, None], sides)).min(axis=1) < _ALIGNED
    # Squaring a direction as a complex number doubles its angle, so that the two ways of a scribble add up.
    doubled = (ink.tangents @ [1, 1j]) ** 2 * ink.lengths
    heading = np.hypot(np.bincount(owners, doubled.real), np.bincount(owners, doubled.imag))
    detail = (np.bincount(owners, ink.lengths * aligned) > _MOSTLY_ALIGNED * lengths) | (heading < _CURVING * lengths)
    shares = np.bincount(owners, ink.lengths * evidence.darkness)
    return float(np.sqrt(shares[on_face & detail]).sum())
