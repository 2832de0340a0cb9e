"""Lines other than the box's edges that run to its vanishing points.

Scaffolding and hidden edges say little about the shape but much about the camera.
"""

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.vanishing import vote
from recon3d.proposals.box.box_layout import EDGES, LEFT_EDGES, LEFT_FACE, RIGHT_EDGES, RIGHT_FACE, UPRIGHTS
from recon3d.proposals.box.tracing import Tracing
from recon3d.scoring.evidence import Evidence

GUIDES = 4
"""To each vanishing point. A hand's errors repeat, so more lines would add little but false certainty."""
_MAX_LINES = 40
_SHORTEST = 0.15  # on the unit sheet
_SHORTEST_OF_EDGE = 0.8  # of the shortest edge that runs the same way
_FACE_MARGIN = 0.035  # on the unit sheet
_ON_EDGE = 0.55  # a line with more of its ink on the edges has had its say already


def straight_segments(evidence: Evidence) -> dict[int, FloatArray]:
    """The longest straight feature lines, longest first, each as the segment (2, 2) that fits it best."""
    lengths = evidence.line_lengths
    return {
        index: evidence.to_unit(evidence.lines[index].spline.chord)
        for index in np.argsort(-lengths, kind="stable")[:_MAX_LINES].tolist()
        if lengths[index] > _SHORTEST and evidence.lines[index].straight
    }


def find_guides(segments: dict[int, FloatArray], tracing: Tracing, tolerance: float) -> FloatArray:
    """Choose the segments (3, GUIDES, 2, 2) that run to the vanishing point of each family of edges.

    Where there are too few, the rest are zero.
    """
    layout = tracing.layout
    off_edges = [segment for line, segment in segments.items() if tracing.shares[line] < _ON_EDGE]
    others = np.array(off_edges).reshape(-1, 2, 2)
    lengths = np.linalg.norm(others[:, 1] - others[:, 0], axis=1)
    faces = np.asarray(shapely.buffer(shapely.polygons(layout.corners[[LEFT_FACE, RIGHT_FACE]]), _FACE_MARGIN))
    on_a_face = shapely.contains_xy(faces[:, None, None], others[..., 0], others[..., 1]).all(axis=2).any(axis=0)
    guides = np.zeros((3, GUIDES, 2, 2))
    for axis, edges in enumerate((LEFT_EDGES, RIGHT_EDGES, UPRIGHTS)):
        # An upright line on a face leans with the face, so it is no guide to the vertical.
        usable = ~on_a_face if edges == UPRIGHTS else True
        long = others[usable & (lengths > _SHORTEST_OF_EDGE * layout.lengths[edges].min())]
        if len(long):
            voters = np.concatenate([long, layout.corners[EDGES[edges]]])
            _, agreeing = vote(voters, unit(layout.chords[edges].sum(axis=0)), tolerance)
            chosen = long[agreeing[: len(long)]][:GUIDES]
            guides[axis, : len(chosen)] = chosen
    return guides
