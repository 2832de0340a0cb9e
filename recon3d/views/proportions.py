"""Flat views beside a perspective. The perspective gives the parts, and the views settle their proportions."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy
import trimesh
from shapely.geometry.base import BaseGeometry

from core2d.arrays import FloatArray
from recon3d.camera.camera import Camera
from recon3d.proposals.enclosures import outline_of
from recon3d.solids import space
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import DrawnView, Model
from recon3d.solids.part import Part
from recon3d.solids.revolution import Revolution
from recon3d.views.view_layout import Name

_ALIKE = 0.8  # the least overlap of a view's outline with the solid's, each stretched to fill a square
_MOST_STRETCH = np.log(1.7)
_BY_STRETCH = 0.2  # how much overlap is worth a stretch by a factor of e
_STAYING_ROUND = 10  # the weight by which a round main part stays round, where a view's proportions have 1
_SAMPLES = 6000  # points on the solid's surface
_CAMERA_STRIDE = 30  # the camera is fitted to every so many of them
_CAMERA_STAYING = 0.1  # the weight by which each of the camera's numbers keeps its value
_ASKEW = 1e-3  # radians: no face is then seen exactly edge on
_SIGHTS: tuple[tuple[Name, float, float], ...] = (
    ("side", np.pi / 2, 0.0),
    ("side", -np.pi / 2, 0.0),
    ("front", 0.0, 0.0),
    *(("top", turn * np.pi / 2, np.pi / 2) for turn in (0, 1, 2, -1)),
)
"""How a flat view may look at the solid: its name, turn and rise."""


class Pane(NamedTuple):
    """A flat drawing on the paper."""

    points: FloatArray
    """(n, 2) closely spaced along its firm lines."""
    bounds: FloatArray
    strokes: tuple[int, ...]


class _Match(NamedTuple):
    """The flat view of a solid that a pane shows."""

    pane: Pane
    name: Name
    camera: Camera
    stretch: float
    """The logarithm of how much broader the pane is than that view, for its height."""


def proportioned(model: Model, panes: list[Pane]) -> Model:
    """Stretch a model to the proportions of those panes that show it. Its camera is fitted to the perspective anew."""
    surface = trimesh.Trimesh(model.mesh.vertices, model.mesh.triangles, process=False)
    points = np.asarray(trimesh.sample.sample_surface(surface, _SAMPLES, seed=0)[0])
    matches = [match for pane in panes if (match := _matched(pane, points))]
    if not matches:
        return model
    factors = _stretch_factors(matches, model)

    parts = tuple(_untraced(part).mapped(space.scaling(factors)) for part in model.parts)
    camera = _refitted(model.camera, points[::_CAMERA_STRIDE], factors)
    model = replace(model, parts=parts, camera=camera, corners=None)
    x, y, z = model.bounds.mean(axis=0).tolist()
    views = []
    for pane, name, looking, _ in matches:
        scale = float(np.mean(np.ptp(pane.bounds, axis=0) / (np.abs(looking.axes[:2]) @ model.size)))
        across_page, down_page = pane.bounds.mean(axis=0).tolist()
        placed = replace(looking, target=(x, y, z), scale=scale, centre=(across_page, down_page))
        views.append(DrawnView(name, placed, pane.strokes))
    return replace(model, other_views=tuple(views)).resized()


def _stretch_factors(matches: list[_Match], model: Model) -> FloatArray:
    """Find the factors (3,) along x, y and z that give each view its pane's proportions, by least squares.

    The unknowns are their logarithms. Each view fixes that across it less that up it.
    """
    rows = [np.abs(match.camera.axes[0]) - np.abs(match.camera.axes[1]) for match in matches]
    stretches = [match.stretch for match in matches]
    if isinstance(main := model.parts[0].form, Revolution):  # it stays round
        first, second, _ = np.eye(3)[np.argsort(np.abs(main.frame[:, 2]))]
        rows.append(_STAYING_ROUND * (first - second))
        stretches.append(0.0)
    logarithms = np.linalg.lstsq(np.array(rows), np.array(stretches), rcond=1e-2)[0]
    return np.asarray(np.exp(logarithms), dtype=float)


def _untraced(part: Part) -> Part:
    """Forget which lines a box's edges were traced along, since they no longer lie exactly there."""
    if not isinstance(part.form, Hexahedron):
        return part
    edges = tuple(replace(edge, lines=(), trace=None) for edge in part.form.edges)
    return replace(part, form=replace(part.form, edges=edges))


def _matched(pane: Pane, points: FloatArray) -> _Match | None:
    """Find the flat view of some surface points (n, 3) that a pane shows, if any is enough like it."""
    drawn, best, most = _squared(pane.points, pane.bounds), None, -np.inf
    for name, turn, rise in _SIGHTS:
        camera = Camera((0.0, 0.0, 0.0), turn + _ASKEW, abs(rise - _ASKEW), 0.0, 1.0, (0.0, 0.0))
        image = camera.project(points)
        bounds = np.array([image.min(axis=0), image.max(axis=0)])
        seen = _squared(image, bounds)
        overlap = drawn.intersection(seen).area / max(drawn.union(seen).area, 1e-9)
        stretch = float(np.log(np.ptp(pane.bounds, axis=0) / np.ptp(bounds, axis=0)) @ [1.0, -1.0])
        if overlap > _ALIKE and abs(stretch) < _MOST_STRETCH and overlap - _BY_STRETCH * abs(stretch) > most:
            best, most = _Match(pane, name, camera, stretch), overlap - _BY_STRETCH * abs(stretch)
    return best


def _squared(points: FloatArray, bounds: FloatArray) -> BaseGeometry:
    """Outline some points, once their bounds have been stretched to a unit square."""
    return outline_of((points - bounds.mean(axis=0)) / np.ptp(bounds, axis=0)).buffer(0)


def _refitted(camera: Camera, points: FloatArray, factors: FloatArray) -> Camera:
    """Find the camera that best takes the same picture of points that have been stretched."""
    paper, size = camera.project(points), float(np.ptp(points, axis=0).max())
    x, y, z = (camera.target * factors).tolist()

    def moved(steps: FloatArray) -> Camera:
        turn, rise, pan, tilt, roll, growth, nearer, right, down = steps.tolist()
        return Camera(
            (x, y, z),
            camera.turn + turn,
            camera.rise + rise,
            camera.convergence * float(np.exp(nearer)),
            camera.scale * float(np.exp(growth)),
            (camera.centre[0] + right * camera.scale * size, camera.centre[1] + down * camera.scale * size),
            camera.pan + pan,
            camera.tilt + tilt,
            camera.roll + roll,
        )

    def misses(steps: FloatArray) -> FloatArray:
        return np.append(
            (moved(steps).project(points * factors) - paper) / (camera.scale * size), _CAMERA_STAYING * steps
        )

    return moved(scipy.optimize.least_squares(misses, np.zeros(9)).x)
