"""Whether a box is all that a drawing shows. The part search, which takes ten times as long, is then left out."""

import numpy as np
import shapely

from core2d.polyline import unit
from core2d.strokes.stroke import Sketch
from recon3d.proposals.bosses import has_boss
from recon3d.proposals.box.boxes import Box
from recon3d.proposals.box.unit_sheet import on_unit_sheet
from recon3d.proposals.pockets import pockets_in
from recon3d.scoring.dashes import Dashes
from recon3d.solids.model import UNSURE

_STRAIGHT = 0.68  # the share of its ink that is straight, even in a casual drawing of a box
_PLAINLY_A_BOX = 0.82  # the confidence from which a box needs no rival
_SURELY_A_BOX = 0.92  # the same for one with many curved edges
_NOTHING_OUTSIDE, _MOSTLY_EDGES = 0.025, 0.8  # shares of the drawing; within both, a less sure box needs none either
_ON_AN_EDGE = 0.025  # on the unit sheet, like the two lengths of firm ink below
_LITTLE_OUTSIDE, _FEW_DETAILS = 0.1, 1.5  # a product that is drawn within a construction box takes more
_EDGE_LINE = 0.55  # the share of a line that must lie on the edges
_WHOLLY_EDGE = 0.9
_BENT = 0.055  # how far an edge must leave its chord, on the unit sheet
_LONG_SIDE = 0.35  # of an edge
_CORNER = np.cos(np.radians(22))
_FACE_CORNERS = np.array([(0.0, 1.0, 1.0, 0.0), (0.0, 0.0, 1.0, 1.0)])


def is_whole_product(box: Box, sketch: Sketch, *, placed: bool) -> bool:
    """Tell whether a box leaves nothing for the part search. A `placed` one was given by its corners."""
    tracing, weights, confidence = box.reading.tracing, box.reading.evidence.weights, box.model.confidence
    enclosing = tracing.outside < _NOTHING_OUTSIDE
    bare = enclosing and bool(weights[tracing.on_edge].sum() > _MOSTLY_EDGES * weights.sum())
    if box.model.camera.rise <= 0:  # the part search only knows views from above
        return placed or confidence >= (UNSURE if bare else _PLAINLY_A_BOX)
    dashes = Dashes.of(box.reading.evidence, sketch)
    if placed:
        whole = enclosing
    elif box.is_plain and confidence >= _PLAINLY_A_BOX:
        whole = True
    else:
        angular = bool(np.average(dashes.straightness, weights=dashes.firmness**2) > _STRAIGHT)
        simple = confidence >= _SURELY_A_BOX or (bare and box.is_plain) or _leaves_only_details(box, dashes)
        whole = confidence >= UNSURE and angular and simple
    return whole and (placed or not _rounds_a_corner(box)) and not _has_relief(box, dashes)


def _leaves_only_details(box: Box, dashes: Dashes) -> bool:
    """Tell whether, apart from scaffolding and hatching, there is only a little ink beside the box's edges."""
    view, form = on_unit_sheet(box)
    edges = shapely.MultiLineString([view.project(edge.at(np.linspace(0.0, 1.0, 12)))[:, :2] for edge in form.edges])
    left = dashes.shares * dashes.firmness**2 * (dashes.scaffolding < 0.5)
    on_edge = np.asarray(shapely.distance(edges, shapely.points(dashes.points)) < _ON_AN_EDGE)
    for run in dashes.runs:  # an edge's overshoot belongs to the edge
        on_edge[run] |= on_edge[run].mean() > _EDGE_LINE
    left[on_edge] = 0.0
    within = shapely.contains_xy(edges.convex_hull, dashes.points)
    return bool(left[~within].sum() < _LITTLE_OUTSIDE and left[within].sum() < _FEW_DETAILS)


def _rounds_a_corner(box: Box) -> bool:
    """Tell whether one of the box's curved edges runs along straight lines that meet at a corner, as a gable's do."""
    tracing, evidence = box.reading.tracing, box.reading.evidence
    for edge in np.flatnonzero(np.abs(tracing.layout.bends).sum(axis=1) > _BENT).tolist():
        lines, length = tracing.lines[edge], tracing.layout.lengths[edge]
        own = [evidence.lines[index] for index in lines if evidence.line_lengths[index] > _LONG_SIDE * length]
        headings = unit(np.reshape([line.points[-1] - line.points[0] for line in own if line.straight], (-1, 2)))
        if len(headings) == len(own) > 1 and np.abs(headings @ headings.T).min() < _CORNER:
            return True
    return False


def _has_relief(box: Box, dashes: Dashes) -> bool:
    """Tell whether something is drawn with depth in one of the box's faces, or stands on one."""
    if box.reading.tracing.on_edge.all():
        return False
    view, form = on_unit_sheet(box)
    waiting = box.reading.tracing.shares[dashes.lines] < _WHOLLY_EDGE
    shown = ("top", "front", "right" if box.model.front == "left" else "left")
    faces = [form.face(name).at(*_FACE_CORNERS) for name in shown]
    return any(any(pockets_in(face, view, dashes, waiting)) or has_boss(face, view, dashes, waiting) for face in faces)
