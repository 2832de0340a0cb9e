"""Strokes and sketches for tests."""

import numpy as np
import shapely
import trimesh

from core2d import Sketch, Stroke, find_lines
from core2d.polyline import arc_lengths, interpolate
from harness.hand import Hand
from harness.studio import Studio, viewpoint
from recon3d import reconstruct


def draw(path, seconds=1.0):
    """A timed stroke at an even speed."""
    path, times = np.asarray(path, float), np.linspace(0, seconds, int(seconds * 120) + 2)
    along = arc_lengths(path)
    return Stroke(interpolate(times / seconds * along[-1], along, path), times)


def arc(start, end, a=200.0, b=None):
    """Points on a circle or an ellipse, between angles in degrees."""
    angles = np.radians(np.linspace(start, end, 400))
    return np.column_stack([a * np.cos(angles), (b or a) * np.sin(angles)])


def untimed(*paths):
    return Sketch(tuple(Stroke(np.asarray(path, float)) for path in paths))


def studio(part, view="three-point", turn=40, rise=27, *, distance=2.5, looseness=0.0, seed=0):
    """A studio in which the part's visible edges have been drawn."""
    hand = Hand(np.random.default_rng(seed), looseness)
    made = Studio(part, viewpoint(part, view, turn, rise, distance), hand)
    made.edges(2 if looseness else 1)
    return made


def solve(sketch, **options):
    return reconstruct(find_lines(sketch), **options)[0]


def as_trimesh(mesh):
    return trimesh.Trimesh(mesh.vertices, mesh.triangles)


def outline_overlap(model, outline):
    """Intersection over union of the solid's image and a polygon."""
    mesh = model.mesh
    triangles = shapely.polygons(model.camera.project(mesh.vertices)[mesh.triangles])
    image = shapely.union_all(triangles[shapely.area(triangles) > 1e-9], grid_size=1e-4)
    drawn = shapely.make_valid(shapely.Polygon(outline))
    return image.intersection(drawn).area / image.union(drawn).area
