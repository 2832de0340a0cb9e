"""A further box, drawn in the view of a model that is there already."""

import numpy as np

from core2d.drawing import Drawing
from recon3d.camera.camera import Camera
from recon3d.editing.contact import SINKING, centred, touch
from recon3d.editing.forms import across, polygon
from recon3d.editing.proportions import main_size
from recon3d.proposals.box.corners import propose_corners
from recon3d.proposals.box.search import search_layouts
from recon3d.proposals.box.tracing import trace
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import Model
from recon3d.solids.prism import Prism

_LEAST_LINES, _LEAST_COVERAGE = 7, 0.75
# For each corner of a layout: whether it is at the far end along the left face, along the right face, and upright.
_FAR_ENDS = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0), (0, 0, 1), (1, 0, 1), (0, 1, 1)])


def drawn_block(model: Model, drawing: Drawing, camera: Camera) -> Prism | None:
    """Square to the axes, with whichever hidden face lies best on the solid or the floor. None if it is no box."""
    if len(drawing.lines) < _LEAST_LINES:
        return None
    evidence = Evidence.of(drawing)
    evidence = evidence.upside_down() if camera.rise < 0 else evidence
    tracings = [trace(evidence, layout) for layout in search_layouts(evidence, propose_corners(evidence), 4)]
    tracing = max(tracings, key=lambda each: each.score, default=None)
    if tracing is None or tracing.coverage.mean() < _LEAST_COVERAGE:
        return None
    corners = evidence.to_paper(tracing.layout.corners)
    start = camera.unproject(corners[:1], np.zeros(1))[0]
    away = -np.where(camera.sight(start) < 0, -1.0, 1.0)
    leftwards = camera.project(start + np.diag(away)[:2])[:, 0]
    axes = [*np.argsort(leftwards).tolist(), 2]

    # The unknowns are each axis's near and far coordinate. The corners fix them but for the distance from the eye.
    picks = np.zeros((7, 3, 6))
    for family, axis in enumerate(axes):
        picks[np.arange(7), axis, axis + 3 * _FAR_ENDS[:, family]] = 1.0
    rows = camera.projection[:2] - corners[..., None] * camera.projection[2]
    design, values = (rows[..., :3] @ picks).reshape(14, 6), -rows[..., 3].ravel()
    every = np.vstack([corners, corners[[3, 5, 6]].sum(axis=0) - corners[[1, 2, 4]].sum(axis=0) + corners[0]])
    ends, options = np.vstack([_FAR_ENDS, [1, 1, 1]]), []
    for family, axis in enumerate(axes):
        contact = touch(model, every[ends[:, family] == 1].mean(axis=0), camera)
        if contact and contact[1][axis] * away[axis] < -0.6:
            fixed = 1e3 * camera.scale * np.eye(6)[axis + 3]
            box = np.linalg.lstsq(np.vstack([design, fixed]), np.append(values, fixed[axis + 3] * contact[0][axis]))[
                0
            ].reshape(2, 3)
            box[1, axis] += away[axis] * SINKING * main_size(model) * (contact[0][2] > 0)
            if ((box[1] - box[0]) * away > 0).all():
                options.append((float(camera.towards @ box[0]), box))
    if not options:
        return None
    low, high = np.sort(max(options, key=lambda option: option[0])[1], axis=0)  # the first thing that it meets
    middle, half = centred((low + high) / 2, model)[0], (high[0] - low[0]) / 2
    return across(
        polygon(np.array([(low[1], low[2]), (high[1], low[2]), (high[1], high[2]), (low[1], high[2])])),
        middle - half,
        middle + half,
    )
