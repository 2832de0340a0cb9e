from math import radians

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core2d.polyline import unit
from recon3d.camera.camera import Camera
from recon3d.camera.vanishing import vote

TURN, RISE = radians(35), radians(25)


def camera(convergence=0.002, **swing):
    return Camera((0.0, 5.0, 50.0), TURN, RISE, convergence, 2.0, (400.0, 300.0), **swing)


def test_a_three_point_camera_is_a_pinhole_with_its_principal_point_at_the_orthocentre():
    x, y, z = (point[:2] / point[2] - (400, 300) for point in camera().vanishing_points)
    assert [-x @ y, -y @ z, -z @ x] == pytest.approx([(2.0 / 0.002) ** 2] * 3)


@pytest.mark.parametrize(
    ("view", "finite"),
    [
        (camera(), [True, True, True]),
        (camera(tilt=RISE), [True, True, False]),
        (camera(tilt=RISE, pan=TURN), [False, True, False]),
        (camera(0.0), [False, False, False]),
    ],
)
def test_each_kind_of_view_has_its_vanishing_points(view, finite):
    assert (np.abs(view.vanishing_points[:, 2]) > 1e-12).tolist() == finite


def test_an_oblique_view_shows_the_front_undistorted_with_y_down():
    origin, right, up = camera(0.0, tilt=RISE, pan=TURN).project(np.array([[0.0, 0, 0], [10, 0, 0], [0, 0, 10]]))
    assert [*(right - origin), *(up - origin)] == pytest.approx([20, 0, 0, -20])


@given(*[st.floats(-0.5, 0.5)] * 3, st.floats(0, 0.003))
def test_a_line_of_sight_shows_as_one_point(pan, tilt, roll, convergence):
    view, paper = camera(convergence, pan=pan, tilt=tilt, roll=roll), np.array([470.0, 180.0])
    point = view.unproject(paper, np.zeros(paper.shape[:-1]))
    assert view.project(point + 60 * view.sight(point)) == pytest.approx(paper)


@pytest.mark.parametrize("point", [(3.0, -0.6, 1.0), (1.0, -0.2, 0.0)], ids=["near", "at infinity"])
def test_stray_lines_have_no_say_in_the_vote(point):
    point, starts = np.array(point), np.column_stack([np.full(5, -0.4), np.linspace(-0.4, 0.4, 5)])
    aimed = np.stack([starts, starts + 0.6 * unit(point[:2] - point[2] * starts)], axis=1)
    strays = np.array([[(-0.5, 0.0), (0.5, 0.2)], [(0.0, 0.3), (0.4, 0.05)]])
    found, agreeing = vote(np.concatenate([aimed, strays]), unit(np.array([1.0, -0.15])), 0.005)
    assert abs(found @ unit(point)) == pytest.approx(1)
    assert agreeing.tolist() == [True] * 5 + [False] * 2
