import numpy as np
import pytest
import shapely
from scipy.spatial import KDTree

from core2d import Sketch, Stroke, find_lines
from examples.stroke_files import PRODUCTS
from harness.studio import body, oval
from recon3d import reconstruct
from recon3d.solids.casting import MISSED, cast
from render.binding.binding import bind
from render.binding.borrowed_marks import borrow
from render.binding.mark_positions import placed
from render.binding.marks import EdgeMark, FaceMark, LooseMark
from render.nib import usual_pen
from render.orbit import Pose, orbit
from render.scene import Scene
from tests.pens import studio

CUBOID = body(150, 200, 120)


def bound(made):
    drawing = find_lines(made.hand.sketch())
    model = reconstruct(drawing, front="left")[0]
    return bind(drawing, model), model.parts[0].form


def last_stroke(made):
    return [mark for mark in bound(made)[0] if mark.stroke == len(made.hand.strokes) - 1]


def test_casting_finds_the_face_coordinates_in_perspective():
    made = studio(CUBOID, distance=1.5)
    paper = made.camera.project(CUBOID.faces[5].at(np.array([0.3]), np.array([0.8])))
    hits = cast(np.vstack([paper, [0, 0]]), CUBOID.mesh, made.camera)
    assert (hits.faces.tolist(), hits.coordinates[0]) == ([5, MISSED], pytest.approx([0.3, 0.8]))


@pytest.mark.parametrize("name", PRODUCTS)
def test_no_ink_is_lost(built, name):
    model, drawing = built(name)
    sketch = Sketch((*drawing.sketch.strokes, Stroke(np.array([[500.0, 500.0]]))))
    marks = bind(find_lines(sketch), model)
    ribbons = placed(marks, model)
    paths = np.split(ribbons.on_paper(model.camera) + ribbons.points["shift"], np.cumsum(ribbons.counts))
    for index, stroke in enumerate(sketch.strokes):
        kept = shapely.MultiLineString(
            [np.repeat(p, 2, 0) for p, m in zip(paths, marks, strict=False) if m.stroke == index]
        )
        assert shapely.distance(kept, shapely.points(stroke.points)).max() < 1.5


def test_edge_ink_keeps_its_overshoot():
    made = studio(CUBOID)
    made.hand.stroke(made.camera.project(np.array([[-90.0, 0, 0], [75, 0, 0]])), 0.7)
    (mark,) = last_stroke(made)
    assert (mark.edge, mark.along[0], mark.along[-1]) == (
        "front_bottom",
        pytest.approx(-0.1, abs=0.02),
        pytest.approx(1, abs=0.01),
    )


def test_edge_ink_that_stops_short_is_stretched_to_the_corners():
    made = studio(CUBOID)
    made.hand.strokes[:] = [Stroke(stroke.points[8:-8]) for stroke in made.hand.strokes]
    assert [(min(mark.along), max(mark.along)) for mark in bound(made)[0]] == [pytest.approx((0, 1))] * 9


def test_a_detail_lands_where_it_was_drawn_and_is_mirrored_on_the_other_side():
    made = studio(CUBOID)
    made.on("right", oval(0.6, 0.4, 0.2, 0.2))
    marks, part = bound(made)
    (detail,) = (mark for mark in marks if isinstance(mark, FaceMark))
    (copy,) = (mark for mark in borrow(marks, part, usual_pen(700)) if isinstance(mark, FaceMark))
    assert (detail.face, copy.face) == ("right", "left")
    assert np.hypot(*(detail.coordinates - (0.6, 0.4)).T) == pytest.approx(0.2, abs=0.01)


def test_a_loop_that_grazes_an_edge_stays_on_its_face():
    made = studio(CUBOID)
    made.on("top", oval(0.2, 0.5, 0.19, 0.3, 8))
    assert {type(mark) for mark in last_stroke(made)} == {FaceMark}


def test_a_stroke_over_two_faces_is_split_at_their_border():
    made = studio(CUBOID)
    made.hand.stroke(made.camera.project(np.array([[0.0, 0, 20], [0, 0, 120], [0, 150, 120]])), 0.7)
    assert list(dict.fromkeys(mark.face for mark in last_stroke(made))) == ["front", "top"]


@pytest.mark.parametrize("edge", ["back_bottom", "bottom_left", "back_left"])
def test_a_hidden_edge_is_not_painted_on_the_faces_before_it(edge):
    made = studio(CUBOID)
    made.hand.stroke(made.camera.project(CUBOID.edge(edge).control), 0.3)
    assert {type(mark) for mark in last_stroke(made)} == {LooseMark}


def test_every_edge_has_ink_after_borrowing():
    marks, part = bound(studio(CUBOID, looseness=1))
    own, borrowed = (
        {m.edge for m in each if isinstance(m, EdgeMark)} for each in (marks, borrow(marks, part, usual_pen(700)))
    )
    assert (len(own), borrowed) == (9, {"back_bottom", "bottom_left", "back_left"})


def test_a_silhouette_runs_where_a_curved_face_turns_away_and_moves_smoothly(built):
    model, drawing = built("toaster")
    cameras = [
        orbit(model.camera, Pose(model.camera.turn - np.pi / 2 + step, np.radians(-18))).camera for step in (0, 0.01)
    ]
    scene = Scene.of(model, drawing)
    first, second = (max(scene.silhouettes(camera).each(), key=len) for camera in cameras)
    assert first["place"][:, 2].min() > 0.85 * model.size[2]
    assert np.ptp(first["place"][:, 1]) > 0.9 * model.size[1]
    assert np.ptp(first["across"]) > 0.2
    assert KDTree(first["place"]).query(second["place"])[0].max() < 2
