"""Ink on the creases, seams, silhouettes and sections of forms that are no boxes."""

import json
import re
from base64 import b64decode
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from scipy.spatial import KDTree

from core2d import Sketch, Stroke
from core2d.polyline import arc_lengths
from core2d.shapes.primitives import Circle
from core2d.strokes.stroke import Pen
from harness.studio import body
from recon3d.editing.details import Plane, push
from recon3d.editing.parts import round_edges
from recon3d.solids import space
from recon3d.solids.loft import Loft
from recon3d.solids.part import Observation, Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.rounding import Rounding
from render.binding.added_ink import stick
from render.binding.binding import bind
from render.binding.marks import ContourMark, CreaseMark, FaceMark, LooseMark
from render.export.drawings import view_page
from render.export.tubes import ink_tubes
from render.export.web_page import web_page
from render.framing import frame
from render.lines import contours, creases
from render.occlusion import is_hidden
from render.orbit import Pose, orbit
from render.picking import marks_near
from render.pictures import still
from render.scene import Scene
from render.styles import STYLES
from tests.looks import grey, inked
from tests.models import ring
from tests.round_things import BODY, FEET, HANDLE, UPRIGHT, drawing_of, drawn, jug, model_of, moved, segments

SIZE = (500, 450)
RED = (1.0, 0.0, 0.0)
POSES = [Pose(0.6), Pose(2.0, 0.3), Pose(3.3, -0.2), Pose(4.8, -0.9)]


@cache
def can():
    """60 in radius and 150 high."""
    return model_of(Part(Revolution(UPRIGHT, segments((0, 0), (60, 0), (60, 150), (0, 150)))))


@cache
def mouse():
    stations = np.array(
        [(0.0, 0, 0, 0, 0), (0, 45, 0, 30, 0), (80, 60, 0, 70, 0), (160, 45, 0, 50, 0), (160, 0, 0, 0, 0)]
    )
    return model_of(Part(Loft(UPRIGHT, stations)))


@cache
def untraced_box():
    return model_of(Part(body(120, 160, 100)))


@cache
def scene_of(make, astray=12.0):
    return Scene.of(make(), drawing_of(drawn(make(), astray=astray)))


def with_stroke(model, path, pressure=0.6):
    """The scene of a tidy sketch with one more stroke, through points in space, and the number of that stroke."""
    hand = drawn(model, looseness=0.3)
    hand.stroke(model.camera.project(path), pressure)
    return Scene.of(model, drawing_of(hand)), len(hand.strokes) - 1


def showing(scene, wanted):
    """The points that show in turned views, of the marks that pass a test."""
    points = scene.ribbons.points[np.array([wanted(mark) for mark in scene.ink])[scene.ribbons.owners]]
    return points[points["turned"] > 0]


def visible_stations(model, camera):
    lines = [creases(model.mesh), contours(model.mesh, camera)]
    stations = [each.at(*each.spaced()) for each in lines]
    facing = [np.vecdot(each.normals, camera.sight(each.points)[:, None]).max(axis=1) > 0 for each in stations]
    points = np.concatenate([each.points[shown] for each, shown in zip(stations, facing, strict=True)])
    return points[~is_hidden(points, model, camera)]


def assert_outlined(scene, pose):
    """The visible lines have ink, and the dark ink is on them."""
    view, image = orbit(scene.model.camera, pose), still(scene, pose, SIZE, STYLES["pencil"])
    pixels = frame(scene, [view], SIZE).to_screen(view.camera.project(visible_stations(scene.model, view.camera)))
    assert inked(image, pixels, 3, 0.85).mean() > 0.97
    assert (KDTree(pixels).query(np.argwhere(grey(image) < 0.6)[:, ::-1])[0] < 6).mean() > 0.97


@pytest.mark.parametrize("make", [jug, can, mouse, untraced_box])
def test_in_its_own_view_all_the_ink_is_as_drawn_and_nothing_is_added(make):
    scene = scene_of(make)
    view = orbit(scene.model.camera, Pose())
    paper = scene.ribbons.on_paper(view.camera) + scene.ribbons.points["shift"]
    paths, shown = np.split(paper, np.cumsum(scene.ribbons.counts)), scene.ribbons.shown(view)
    for index, stroke in enumerate(scene.sketch.strokes):
        own = [np.repeat(path, 2, 0) for path, mark in zip(paths, scene.ink, strict=False) if mark.stroke == index]
        assert shapely.distance(shapely.MultiLineString(own), shapely.points(stroke.points)).max() < 1.5
    assert shown.tolist() == [float(scene.ink[owner].origin == "sketch") for owner in scene.ribbons.owners]
    assert not any(each.shown(view).any() for each in (scene.creases, scene.silhouettes(view.camera)))


@pytest.mark.parametrize("make", [jug, can, mouse, untraced_box])
@pytest.mark.parametrize("astray", [0.0, 20.0])
def test_the_strokes_of_lines_go_to_those_lines_though_the_sheet_is_out_of_true(make, astray):
    marks = scene_of(make, astray).marks
    on_lines = sum(len(mark.pressures) for mark in marks if isinstance(mark, CreaseMark | ContourMark))
    assert on_lines > 0.97 * sum(len(mark.pressures) for mark in marks)


def test_each_part_has_its_own_kinds_of_ink_and_a_seam_goes_with_the_smaller_part():
    marks = scene_of(jug).marks
    assert {mark.part for mark in marks if isinstance(mark, ContourMark)} == {BODY, HANDLE}
    folds = {(mark.part, mark.other) for mark in marks if isinstance(mark, CreaseMark)}
    assert {(BODY, BODY), (FEET, FEET), (FEET, BODY)} <= folds
    assert not {(BODY, FEET), (BODY, HANDLE)} & folds
    assert {mark.twin for mark in marks if mark.part == FEET} == {False, True}


@pytest.mark.parametrize("pose", POSES)
@pytest.mark.parametrize("make", [jug, mouse])
def test_from_any_side_the_visible_lines_have_ink_and_the_hidden_ones_none(make, pose):
    assert_outlined(scene_of(make), pose)


def test_silhouettes_keep_the_hands_waver_and_pressure_and_do_not_flicker():
    scene = scene_of(mouse)
    steps = []
    for turn in np.linspace(0.3, 6.0, 12):
        now, later = (scene.silhouettes(orbit(scene.model.camera, Pose(turn + each)).camera) for each in (0, 0.004))
        now, later = (each.points[each.points["turned"] > least] for each, least in ((now, 0.9), (later, 0.0)))
        assert (np.ptp(now["across"]) > 0.5, np.ptp(now["pressure"]) > 0.2) == (True, True)
        # Ink is where it was a moment ago, as far out and as firm.
        keys = [np.column_stack([each["place"], 3 * each["across"], 15 * each["pressure"]]) for each in (now, later)]
        steps.append(KDTree(keys[1]).query(keys[0])[0].max())
    assert max(steps) < 2.0


def test_each_part_lends_its_own_strokes_first_and_an_added_part_gets_the_sketchs():
    scene = scene_of(jug)
    marks = tuple(replace(mark, pen=Pen(3.0, RED)) if mark.part == FEET else mark for mark in scene.marks)
    knob = Part(Revolution(UPRIGHT, segments((0, 160), (12, 160), (12, 190), (0, 190))), 10, "Knob")
    lent = Scene(replace(jug(), parts=(*jug().parts, knob)), scene.sketch, marks).creases.points
    heights, red = lent["anchor"][:, 2], lent["tint"][:, 0] == 1
    assert red[heights < 1].mean() > 0.9
    assert np.ptp(lent["across"][heights > 189]) > 0.1
    assert np.ptp(lent["pressure"][heights > 189]) > 0.2


def test_ink_goes_along_with_a_moved_part_whose_new_lines_show_in_the_sketchs_view():
    scene = scene_of(jug)
    after = Scene(moved(jug(), HANDLE, (0, 0, -14)), scene.sketch, scene.marks)
    anchors = [
        each.ribbons.points["anchor"][
            np.array([isinstance(mark, ContourMark) and mark.part == HANDLE for mark in each.ink])[each.ribbons.owners]
        ]
        for each in (scene, after)
    ]
    assert anchors[1] - anchors[0] == pytest.approx(np.broadcast_to((0, 0, -14), anchors[0].shape), abs=1e-3)
    assert (scene.as_sketched, after.as_sketched) == (True, False)
    assert_outlined(after, Pose(2.0))


@pytest.mark.parametrize("deleted", [False, True])
def test_a_hidden_or_deleted_part_takes_its_ink_and_its_seams_away(deleted):
    scene = scene_of(jug)
    parts = (jug().part(BODY), jug().part(HANDLE), replace(jug().part(FEET), hidden=True))[: 3 - deleted]
    marks = tuple(mark for mark in scene.marks if not (deleted and mark.part == FEET))
    after = Scene(replace(jug(), parts=parts), replace(scene.sketch, canvas=None), marks)
    assert_outlined(after, Pose())


def test_the_picture_does_not_depend_on_millimetres():
    scene = scene_of(jug)
    larger = Scene(jug().resized(height=3000), scene.sketch, scene.marks)
    first, second = (grey(still(each, Pose(1.0), SIZE, STYLES["pencil"])) for each in (scene, larger))
    assert (larger.as_sketched, np.abs(first - second).mean() < 1e-3) == (True, True)


def test_an_ellipse_drawn_right_through_a_form_goes_round_it():
    scene, stroke = with_stroke(can(), ring((0, 0, 70), 60))
    places = showing(scene, lambda mark: mark.stroke == stroke and isinstance(mark, FaceMark))["place"]
    assert places[:, 2] == pytest.approx(70, abs=4)
    assert KDTree(places).query(ring((0, 0, 70), 60))[0].max() < 8


def test_a_section_drawn_on_the_near_side_is_carried_on_round_the_back():
    circle = ring((0, 0, 70), 60)
    near = circle[:-3][circle[:-3, :2] @ can().camera.towards[:2] > 10]
    scene, stroke = with_stroke(can(), near[np.argsort(near[:, :2] @ can().camera.axes[0, :2])], 0.4)
    places = showing(scene, lambda mark: mark.stroke == stroke)["place"]
    assert KDTree(places).query(circle)[0].max() < 8


def test_a_detail_stays_where_it_was_drawn_and_is_mirrored_where_that_is_out_of_sight():
    angles = np.linspace(0, 6.4, 60)
    across = 0.15 * np.cos(angles) - 0.1
    button = np.column_stack([60 * np.cos(across), 60 * np.sin(across), 90 + 9 * np.sin(angles)])
    scene, stroke = with_stroke(can(), button)
    for origin, side in (("sketch", 1), ("borrowed", -1)):
        places = showing(scene, lambda mark, origin=origin: (mark.stroke, mark.origin) == (stroke, origin))["place"]
        assert KDTree(button * (side, 1, 1)).query(places)[0].max() < 2


def test_a_light_ruled_line_over_a_round_form_is_not_painted_on_it():
    scene, stroke = with_stroke(can(), np.linspace((0, -55, 40), (0, 55, 60), 20), 0.2)
    assert {type(mark) for mark in scene.marks if mark.stroke == stroke} == {LooseMark}


def test_a_stroke_that_was_read_as_a_section_is_not_taken_for_the_crease_beside_it():
    hand = drawn(can(), looseness=0.0)
    circle = ring((0, 0, 148), 60)
    hand.stroke(can().camera.project(circle[78:97]), 0.8)
    stroke = len(hand.strokes) - 1
    told = replace(can(), parts=(replace(can().parts[0], observations=(Observation("section", (stroke, 9999)),)),))
    kinds = [{type(m) for m in bind(drawing_of(hand), model) if m.stroke == stroke} for model in (can(), told)]
    assert kinds == [{CreaseMark}, {FaceMark}]


def test_a_detail_sinks_into_a_recess_and_does_not_hang_over_a_hole():
    scene, stroke = with_stroke(can(), ring((0, 0, 150), 15))
    plane, outline = Plane(can().parts[0], "end_2"), (Circle(np.zeros((1, 2)), 35.0),)
    recessed, holed = (
        showing(Scene(push(can(), plane, outline, depth), scene.sketch, scene.marks), lambda m: m.stroke == stroke)
        for depth in (-8.0, -200.0)
    )
    lengths = [arc_lengths(each["place"])[-1] for each in (recessed, showing(scene, lambda m: m.stroke == stroke))]
    assert (lengths[0], lengths[1] > 90) == (pytest.approx(lengths[1], rel=1e-3), True)
    assert (recessed["place"][:, 2], len(holed)) == (pytest.approx(142, abs=0.01), 0)


def test_ink_goes_round_a_rounding_and_the_strokes_of_its_edge_stay_as_dark():
    scene, stroke = with_stroke(can(), ring((0, 0, 141), 60)[78:97])
    after = Scene(round_edges(can(), BODY, None, Rounding(15.0)), scene.sketch, scene.marks)
    for wanted in (lambda m: m.stroke == stroke, lambda m: isinstance(m, CreaseMark)):
        points = showing(after, wanted)
        points = points[points["place"][:, 2] > 100]
        radial = np.hypot(np.hypot(*points["place"][:, :2].T) - 45, points["place"][:, 2] - 135)
        assert (radial, points["turned"].max()) == (pytest.approx(15, abs=0.3), pytest.approx(1))


def test_ink_drawn_inside_a_cut_shows_and_goes_when_there_is_nothing_left_to_cut():
    cut = Prism(space.shift(140 * space.Z), (Circle(np.zeros((1, 2)), 50.0),), 20.0)
    model = replace(can(), parts=(*can().parts, Part(cut, 1, "Hollow", "subtract")))
    marks, _ = stick(Stroke(model.camera.project(ring((0, 0, 140), 10))), Pen(3.0), model, model.camera)
    view = orbit(model.camera, Pose(1.0))
    assert Scene(model, Sketch(()), tuple(marks)).ribbons.shown(view).min() == 1
    assert Scene(moved(model, 1, (0, 0, 30)), Sketch(()), tuple(marks)).ribbons.shown(view).max() == 0


def test_a_silhouette_stroke_can_be_picked_where_it_has_slid_to():
    scene = scene_of(can)
    view = orbit(scene.model.camera, Pose(2.0))
    side = np.array([[0.0, 0, 75]]) + 60 * view.camera.axes[0]
    assert {type(mark) for mark in marks_near(scene, view, view.camera.project(side), 8.0)} == {ContourMark}


def test_every_export_has_the_silhouettes():
    scene = scene_of(can)
    page = view_page(scene, Pose(2.0), SIZE, "").groups["ink"]
    upright = [
        line.points[:, 0].mean() for line in page if np.ptp(line.points[:, 1]) > 4 * np.ptp(line.points[:, 0]) + 60
    ]
    assert (min(upright) < SIZE[0] / 2 - 80, max(upright) > SIZE[0] / 2 + 80) == (True, True)
    data = json.loads(re.search(r'application/json">(.*?)</script>', web_page(scene, Pose(), "").decode())[1])
    rows = np.frombuffer(b64decode(data["designs"][0]["rings"]["0"]["rows"]), "<f4")
    assert rows.reshape(-1, data["sliding"]["bins"] + 1, 7)[..., 2].max(axis=0).min() > 0.3
    tubes = np.concatenate([each.vertices for each in ink_tubes(scene)])
    halfway = tubes[np.abs(tubes[:, 2] - 75) < 20]
    assert np.hypot(*halfway[:, :2].T) == pytest.approx(60, abs=2)
    assert np.ptp(halfway @ scene.model.camera.axes[0]) > 110


def test_ink_that_fits_nothing_is_kept_and_the_lines_are_drawn_all_the_same():
    sketch = Sketch((Stroke(np.array([(5.0, 5)])), Stroke(np.array([(10.0, 880), (990, 870)]))))
    scene = Scene.of(jug(), replace(drawing_of(drawn(can())), sketch=sketch))
    assert [(type(mark), mark.stroke) for mark in scene.marks] == [(LooseMark, 0), (LooseMark, 1)]
    assert_outlined(scene, Pose(1.0))
