"""Mirrored drawing on the sheet: across a line, or across the product's mirror plane as it is seen in perspective.

A mirror image in perspective depends on how far away a stroke is. So the stroke is first laid on the solid or, while
there is none, on a face of a box that stands on the grid.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import scipy
import shapely

from app.document.document import Document
from app.document.perspective_grid import perspective_model
from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import arc_lengths, norms, perpendicular, runs, unit
from core2d.shapes import affine
from core2d.strokes.editing import mapped, taken_at
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from recon3d.solids import space
from recon3d.solids.casting import cast, on_plane
from recon3d.solids.model import Model

USUAL_BOX = (75.0, 100.0, 100.0)
"""Millimetres on the grid: half the width, half the depth, and the height."""
_DRAWN_THROUGH = 0.3  # of the pen's opacity, for a mirror image that the product hides
_BEHIND = 0.06  # of the product's size: a point that is no further behind its surface still shows
_SHORT = 0.15  # likewise, the least stretch of a mirror image that is hidden, or shows, on its own
_SAME = 0.012  # of the product's size on the paper: a mirror image that stays so near is the stroke itself
_ON_SOLID = 0.5  # the share of a stroke that must be on or close to the solid, for the solid to give its depth
_CLOSE = 3.0  # cells of the depth map
_CELLS = 96  # along each side of that map
_SMOOTHING = 2.0  # points of a stroke
_FAR = 0.8  # of the way to the eye: a point beyond that has no usable picture


@dataclass(frozen=True, eq=False)
class MirrorStage:
    """What strokes are laid on in order to be mirrored in perspective."""

    camera: Camera
    box: FloatArray
    """(2, 3) its least and greatest corner, on either side of x = 0."""
    model: Model | None = None

    @property
    def size(self) -> float:
        """The box's longest side."""
        return float(np.ptp(self.box, axis=0).max())

    @cached_property
    def faces(self) -> list[tuple[int, FloatArray]]:
        """The axis that each face towards the eye is square to, and its corners (4, 3)."""
        found = []
        for axis in range(3):
            for side, outwards in enumerate((-1.0, 1.0)):
                corners = self.section(axis, float(self.box[side, axis]))
                if outwards * self.camera.sight(corners.mean(axis=0))[axis] > 0:
                    found.append((axis, corners))
        return found

    def section(self, axis: int, level: float) -> FloatArray:
        """Return the corners (4, 3) of the box's cross-section at a place along an axis."""
        first, second = (other for other in range(3) if other != axis)
        corners = np.full((4, 3), level)
        corners[:, first], corners[:, second] = self.box[[0, 1, 1, 0], first], self.box[[0, 0, 1, 1], second]
        return corners

    @cached_property
    def depth_map(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The solid's box (2, 2) on the paper, and over it the nearness of the solid and the cells to its outline."""
        assert self.model
        seen = self.camera.project(self.model.mesh.vertices)
        bounds = np.array([seen.min(axis=0), seen.max(axis=0)])
        places = np.stack(np.meshgrid(*np.linspace(bounds[0], bounds[1], _CELLS).T, indexing="ij"), axis=-1).reshape(
            -1, 2
        )
        hits = cast(places, self.model.mesh, self.camera)
        gaps, nearest = scipy.ndimage.distance_transform_edt(~hits.hit.reshape(_CELLS, _CELLS), return_indices=True)
        return bounds, self.nearness(hits.points).reshape(_CELLS, _CELLS)[tuple(nearest)], gaps

    def nearness(self, points: FloatArray) -> FloatArray:
        """Measure how far points (n, 3) lie before the picture plane."""
        return np.asarray((points - self.camera.target) @ self.camera.axes[2])

    def lifted(self, paper: FloatArray) -> FloatArray:
        """Lay a stroke's points (n, 2) on the solid, or on the plane of the box's face that they are nearest to."""
        if self.model:
            nearness, gaps = self._on_solid(paper)
            if (gaps < _CLOSE).mean() >= _ON_SOLID:
                smooth = scipy.ndimage.gaussian_filter1d(nearness, _SMOOTHING, mode="nearest")
                return self.camera.unproject(paper, smooth)
        dots = shapely.points(paper)
        gaps = np.array([shapely.distance(shapely.Polygon(self.camera.project(c)), dots).mean() for _, c in self.faces])
        axis, corners = self.faces[int(gaps.argmin())]
        return on_plane(paper, self.camera, corners[0], np.eye(3)[axis])

    def hides(self, points: FloatArray) -> BoolArray:
        """Tell which points (n, 3) lie behind the solid, or behind the box if there is none."""
        if self.model:
            nearness, gaps = self._on_solid(self.camera.project(points))
            return np.asarray((gaps == 0) & (self.nearness(points) < nearness - 2 * _BEHIND * self.size))
        # A line of sight meets a box if there is a stretch of it that lies between all three pairs of faces.
        inner = self.box + _BEHIND * np.ptp(self.box, axis=0) * np.array([[1.0], [-1.0]])
        sight = self.camera.sight(points)
        reaches = np.sort((inner[:, None] - points) / np.where(sight == 0, 1e-12, sight), axis=0)
        return np.asarray(np.maximum(reaches[0].max(axis=1), 0.0) < reaches[1].min(axis=1))

    def _on_solid(self, paper: FloatArray) -> tuple[FloatArray, FloatArray]:
        bounds, nearness, gaps = self.depth_map
        cells = (paper - bounds[0]) / np.ptp(bounds, axis=0) * (_CELLS - 1)
        within = np.clip(cells, 0, _CELLS - 1)
        near, gap = (scipy.ndimage.map_coordinates(each, within.T, order=1) for each in (nearness, gaps))
        return near, gap + norms(cells - within)


def mirror_stage(document: Document) -> MirrorStage | None:
    """Return what mirrors in perspective: the solid, or else the box on the grid, or None without either."""
    if model := perspective_model(document):
        return _solid_stage(model)
    if document.grid is None:
        return None
    return _grid_stage(document.grid, document.mirror.box if document.mirror else USUAL_BOX)


def mirror_images(document: Document, stroke: Stroke) -> list[Stroke]:
    """Return the strokes that the document's mirror adds to one that is drawn."""
    mirror = document.mirror
    if mirror and mirror.kind == "flat":
        across = perpendicular(unit(mirror.line[1] - mirror.line[0]))
        if np.abs((stroke.points - mirror.line[0]) @ across).max() < (stroke.pen.width if stroke.pen else 0.0):
            return []  # it is the centre line
        return [mapped(stroke, affine.about(mirror.line[0], np.eye(2) - 2 * np.outer(across, across)))]
    stage = mirror_stage(document) if mirror and mirror.kind == "perspective" else None
    return _in_perspective(stroke, stage) if stage and stage.faces else []


def _in_perspective(stroke: Stroke, stage: MirrorStage) -> list[Stroke]:
    """Mirror a stroke in x = 0. Where the product hides the image, that is drawn through as a construction line."""
    points = stage.lifted(stroke.points) * space.MIRROR
    if np.abs(stage.camera.convergence * stage.nearness(points)).max() > _FAR:
        return []
    image = replace(stroke, points=stage.camera.project(points), freehand=None)
    if norms(image.points - stroke.points).max() < _SAME * stage.size * stage.camera.scale:
        return []
    hidden, along = stage.hides(points), arc_lengths(points)
    for state in (True, False):  # a short stretch of either kind would only look like a flaw in the line
        for start, stop in runs(hidden == state):
            if stop - start < len(points) and along[stop - 1] - along[start] < min(_SHORT * stage.size, along[-1] / 3):
                hidden[start:stop] = not state
    ends = [0, *(np.flatnonzero(np.diff(hidden)) + 1).tolist(), len(points)]
    pieces = []
    for start, stop in pairwise(ends):
        piece = taken_at(image, np.arange(max(start - 1.0, 0.0), stop))
        if not hidden[start]:
            pieces.append(piece)
        elif not stroke.is_tone:
            pen = stroke.pen and replace(stroke.pen, opacity=_DRAWN_THROUGH * stroke.pen.opacity)
            pieces.append(replace(piece, pen=pen, role="construction"))
    return pieces


@lru_cache(maxsize=1)
def _solid_stage(model: Model) -> MirrorStage:
    box = model.bounds.copy()
    box[:, 0] = np.abs(box[:, 0]).max() * np.array([-1.0, 1.0])
    return MirrorStage(model.camera, box, model)


@lru_cache(maxsize=1)
def _grid_stage(grid: Camera, sides: tuple[float, float, float]) -> MirrorStage:
    return MirrorStage(grid, np.array([(-sides[0], -sides[1], 0.0), sides]))
