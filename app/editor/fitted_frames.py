"""The frame that fits the work into the viewport, in each mode."""

from dataclasses import replace

import numpy as np

from app.document.document import Document
from app.document.perspective_grid import grid_span
from app.document.sheets import shown_sheet
from app.editor.canvas.projection_lines import pane_boxes
from app.editor.choices import Mode
from core2d.draft.draft import Draft
from core2d.draft.node_picking import bounds
from render.frame import Frame
from render.framing import MARGIN, shown_points
from render.orbit import Pose, orbit
from render.scene import Scene

_DRAFT_ZOOM = 3.0  # pixels to a millimetre, on a blank draft
_SHEET_MARGIN = 0.03  # of the panes of flat views, which have room to spare themselves
_STRAY_DISTANCE = 4.0  # times the sketch's size: ink that is further from its middle is left out of the frame


def fitted_frame(document: Document, mode: Mode, pose: Pose, size: tuple[int, int]) -> Frame:
    """Return the frame, for a viewport of `size` pixels, around what a mode shows of a document."""
    if mode is Mode.DRAFT:
        return _around_draft(document.draft, size)
    if mode is Mode.SOLID and (scene := document.scene):
        return _around_solid(scene, pose, size)
    return _around_sketch(document, size, with_panes=mode is Mode.SKETCH)


def _around_draft(draft: Draft, size: tuple[int, int]) -> Frame:
    if draft.nodes:
        return Frame.around(bounds(draft, list(draft.nodes)), size, MARGIN)
    return Frame((size[0] / 2 / _DRAFT_ZOOM, size[1] / 2 / _DRAFT_ZOOM), _DRAFT_ZOOM, size)


def _around_solid(scene: Scene, pose: Pose, size: tuple[int, int]) -> Frame:
    frame = Frame.around(shown_points(scene, [orbit(scene.model.camera, pose)]), size, MARGIN)
    if pose.parallel:  # the standard views share one scale
        return replace(frame, zoom=min(frame.zoom, min(size) / scene.span / (1 + 3 * MARGIN)))
    return frame


def _around_sketch(document: Document, size: tuple[int, int], *, with_panes: bool) -> Frame:
    """Frame the ink or, on a sheet without any, whatever there is to draw over."""
    strokes = [stroke for stroke in document.sketch.strokes if not stroke.hidden]
    if with_panes and (sheet := shown_sheet(document)):
        boxes = [*pane_boxes(sheet).values(), *(stroke.bounds for stroke in strokes)]
        return Frame.around(np.concatenate(boxes), size, _SHEET_MARGIN)
    if strokes and document.sketch.size:
        points = np.concatenate([stroke.points for stroke in strokes])
        near = np.abs(points - np.median(points, axis=0)).max(axis=1) < _STRAY_DISTANCE * document.sketch.size
        return Frame.around(points[near] if near.any() else points, size, MARGIN)
    if under := document.solid_underlay:
        camera = orbit(under.model.camera, under.pose, steady=True).camera
        return Frame.around(camera.project(under.model.mesh.vertices), size, 2 * MARGIN)
    if grid := document.grid:
        return Frame(grid.centre, min(size) / grid_span(grid), size)
    if underlay := document.underlay:
        return Frame(underlay.centre, min(size) / underlay.width, size)
    x, y = strokes[0].points[0].tolist() if strokes else (size[0] / 2, size[1] / 2)
    return Frame((x, y), 1.0, size)
