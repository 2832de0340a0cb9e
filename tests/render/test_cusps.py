"""An outline that ends on a smooth surface ends cleanly, without the stretch that turns back behind it."""

import numpy as np
import pytest
import shapely

from core2d.shapes.primitives import Circle
from recon3d.solids.revolution import Revolution
from render.lines import contours, convex_contours
from render.occlusion import is_hidden
from tests import products


def stations(lines):
    return lines.at(*lines.spaced())


@pytest.mark.parametrize("rise", [15, 25])
def test_only_the_convex_stretches_of_a_rings_contours_are_kept(rise):
    major, minor = 60.0, 25.0
    model = products.product(Revolution(products.UPRIGHT, (Circle(np.array([[major, 0.0]]), minor),)), rise=rise)

    def bulges(lines):
        """The torus's curvature along the line of sight at each station, times its minor radius."""
        points = stations(lines).points
        radii = np.hypot(*points[:, :2].T)
        round_axis = np.column_stack([-points[:, 1], points[:, 0], np.zeros(len(points))]) / radii[:, None]
        share = np.vecdot(model.camera.sight(points), round_axis) ** 2
        return share * (radii - major) / radii + 1 - share

    every, kept = contours(model.mesh, model.camera), convex_contours(model.mesh, model.camera)
    assert (bulges(every).min() < -0.3, bulges(kept).min() > -0.1) == (True, True)
    points = stations(every).points
    seen = model.camera.project(points[~is_hidden(points, model, model.camera)])
    drawn = shapely.multilinestrings(shapely.linestrings(model.camera.project(kept.ends)))
    assert shapely.distance(drawn, shapely.points(seen)).max() < 0.01 * model.size.max() * model.camera.scale


def test_the_outline_of_a_cylinder_is_kept_whole():
    model = products.product(products.cylinder(40, 100))
    assert convex_contours(model.mesh, model.camera).lengths == pytest.approx([100, 100])
