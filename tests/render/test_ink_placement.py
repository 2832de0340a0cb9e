"""Where ink lands on a solid, and where it must not show."""

from dataclasses import replace

import numpy as np
import pytest

from core2d import Stroke, find_lines
from core2d.polyline import norms
from core2d.shapes.primitives import Circle
from core2d.strokes.stroke import Pen
from harness.studio import body
from harness.workshop import cylinder, swept
from recon3d import reconstruct
from recon3d.editing.details import Plane, push
from recon3d.solids.part import Part
from render.binding.added_ink import stick
from render.binding.mark_positions import placed
from render.binding.marks import EdgeMark, LooseMark
from render.orbit import Pose, orbit
from render.picking import marks_near, strokes_taken
from render.scene import Scene
from tests.models import block, pushed, ring
from tests.pens import studio
from tests.round_things import drawing_of, drawn, model_of

CAN = model_of(Part(cylinder(60, 0, 150)))


def with_stroke(model, path):
    """The scene of a tidy sketch whose last stroke runs through points in space."""
    hand = drawn(model, looseness=0.0)
    hand.stroke(model.camera.project(np.asarray(path, float)), 0.8)
    return Scene.of(model, drawing_of(hand))


def last_stroke(scene):
    """The points of each ribbon of the sketch's last stroke."""
    last = len(scene.sketch.strokes) - 1
    return [rows for mark, rows in zip(scene.ink, scene.ribbons.each(), strict=True) if mark.stroke == last]


def recessed_can():
    """With a recess in its top, 35 in radius and 8 deep."""
    return push(CAN, Plane(CAN.parts[0], "end_2"), (Circle(np.zeros((1, 2)), 35.0),), -8.0)


def test_a_detail_keeps_its_place_between_lines_that_were_drawn_out_of_true():
    hand = drawn(CAN, looseness=0.0)
    hand.stroke(CAN.camera.project(ring((0, 0, 150), 30)), 0.6)
    hand.strokes[:] = [replace(stroke, points=stroke.points + np.array([12.0, 0.0])) for stroke in hand.strokes]
    anchors = np.concatenate(last_stroke(Scene.of(CAN, drawing_of(hand))))["anchor"]
    assert norms(anchors - (0, 0, 150)) == pytest.approx(30, abs=1)


def test_the_ink_of_an_edge_does_not_hang_over_a_notch():
    drawing = find_lines(studio(body(150, 200, 120), looseness=1).hand.sketch())
    scene = Scene.of(reconstruct(drawing, front="left")[0], drawing)
    notched = replace(scene, model=pushed(scene.model, "front", 30.0, -40.0, (0, 60)))
    on_edge = np.array([isinstance(mark, EdgeMark) and mark.edge == "front_bottom" for mark in notched.ink])
    points = notched.ribbons.points[on_edge[notched.ribbons.owners]]
    from_middle = np.abs(points["anchor"][:, 0])
    assert (points["turned"][from_middle < 25].max(), points["turned"][from_middle > 45].max()) == (0, 1)


def test_a_line_across_a_recess_does_not_run_down_its_wall():
    ribbons = last_stroke(replace(with_stroke(CAN, [(0, -50, 150), (0, 50, 150)]), model=recessed_can()))
    showing = np.concatenate([rows["place"][rows["turned"] > 0] for rows in ribbons])
    assert set(showing[:, 2].round()) == {142, 150}
    for rows in ribbons:
        steep = np.flatnonzero(np.abs(np.diff(rows["place"][:, 2])) > 1)
        assert not rows["turned"][[*steep, *steep + 1]].any()


def test_the_wavering_outline_of_a_recess_stays_whole_on_its_rim():
    radii = 35 + 1.8 * np.sin(np.linspace(0, 20, 100))
    outline = radii[:, None] * ring((0, 0, 0), 1.0) + (0, 0, 150)
    marks, _ = stick(Stroke(CAN.camera.project(outline)), Pen(2.0), CAN, CAN.camera)
    points = placed(marks, recessed_can(), as_sketched=False).points
    assert (points["place"][:, 2], points["turned"].min()) == (pytest.approx(150, abs=0.01), 1)


def test_a_long_straight_line_across_two_faces_is_not_painted_on_them():
    scene = with_stroke(block(), [(-45, 0, 25), (60, 110, 65)])
    assert {type(mark) for mark in scene.marks if mark.stroke == len(scene.sketch.strokes) - 1} == {LooseMark}


def test_a_stroke_does_not_bridge_the_gap_where_a_tube_lies_before_itself():
    model = model_of(Part(swept(*[(0, y, z, 14) for y, z in ((0, 0), (0, 150), (80, 150), (80, 0))])), turn=13, rise=5)
    stroke = Stroke(model.camera.project(np.array([(-10.0, 0, 40), (10, 80, 45)])))
    ribbons = [rows["place"] for rows in placed(stick(stroke, Pen(2.0), model, model.camera)[0], model).each()]
    assert np.ptp(np.concatenate(ribbons)[:, 1]) > 60
    assert max(np.ptp(places[:, 1]) for places in ribbons) < 30


def test_ink_on_the_far_side_cannot_be_picked():
    scene = with_stroke(CAN, ring((0, 0, 150), 20))
    picked = []
    for pose in (Pose(0.0, 0.3), Pose(0.0, -1.4)):
        view = orbit(CAN.camera, pose)
        near = marks_near(scene, view, view.camera.project(ring((0, 0, 150), 20)), 3.0)
        picked.append(any(mark.stroke == len(scene.sketch.strokes) - 1 for mark in near))
    assert picked == [True, False]


def test_a_lasso_leaves_hidden_strokes_alone():
    stroke, lasso = Stroke(np.array([(-5.0, 0), (5, 0)])), ring((0, 0, 0), 30)[:, :2]
    assert strokes_taken([replace(stroke, hidden=True), stroke], lasso, 2.0) == [1]
