"""Generated side, front and top views, held against the solids that they were drawn from."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.likeness import f_score
from core2d import InkformError, Sketch, find_lines
from core2d.polyline import resample
from harness.flat_sheets import annotated, flat_views
from harness.generator import camera_for, face_line, generate, numbered
from harness.shaped_products import SHAPED_PRODUCTS
from harness.studio import body, oval
from harness.workshop import curved, cylinder, extruded, polygon, straight, turned
from recon3d.solids.assembly import assembled
from recon3d.solids.part import Part
from recon3d.views.panes import find_panes
from recon3d.views.proportions import Pane, proportioned
from recon3d.views.segments import Segments
from render.binding.binding import bind
from render.binding.mark_positions import placed
from render.binding.marks import FaceMark
from tests.pens import arc, as_trimesh, solve, studio, untimed
from tests.products import product

SIDE = straight((0, 0), (40, 0)) + curved((40, 0), (44, 70), (34, 125), (15, 160)) + straight((15, 160), (15, 200))
VAN = polygon((-100, 18), (100, 18), (100, 110), (-45, 110), (-100, 60))
PRODUCTS = {
    "bottle": [Part(turned(SIDE + straight((15, 200), (0, 200))))],
    "van": [Part(extruded(VAN, "x", -42, 42)), Part(cylinder(26, 41, 56, "x", (0, 45, 26)), paired=True)],
    **{name: SHAPED_PRODUCTS[name]().parts for name in ("kettle", "mouse")},
}


@cache
def views_of(name, projection="third"):
    return flat_views(PRODUCTS[name], projection)


@cache
def read_views(name, projection):
    """Three views and their reading. In the third angle the van has a badge on its nose."""
    views = views_of(name, projection)
    if (name, projection) == ("van", "third"):
        parts = numbered(PRODUCTS["van"])
        nose = min(parts[0].form.faces, key=lambda face: face.at(np.array(0.5), np.array(0.5))[1])
        views = flat_views(parts, details=[face_line(parts[0], nose.name, oval(0.5, 0.5, 0.25, 0.2))])
    return views, solve(sheet(views))


def sheet(views, *names):
    return Sketch(tuple(stroke for name in names or views for stroke in views[name]))


def likeness(model, name):
    return f_score(as_trimesh(model.mesh), as_trimesh(assembled(numbered(PRODUCTS[name]))))


def moved(strokes, matrix=((1, 0), (0, 1)), step=(0, 0)):
    return tuple(replace(stroke, points=stroke.points @ np.array(matrix, float) + step) for stroke in strokes)


@pytest.mark.parametrize(
    ("name", "projection", "kinds"),
    [
        ("kettle", "third", {"revolution", "sweep"}),
        ("mouse", "first", {"loft"}),
        ("van", "first", {"prism", "revolution"}),
        ("van", "third", {"prism", "revolution"}),
    ],
)
def test_three_views_give_the_solid_and_a_camera_onto_each(name, projection, kinds):
    views, model = read_views(name, projection)
    assert (model.view, [view.name for view in model.other_views]) == ("flat", ["front", "top"])
    assert kinds <= {part.kind for part in model.parts}
    assert likeness(model, name) > 0.92
    for strokes, camera in zip(
        map(views.get, ("side", "front", "top")),
        (model.camera, *(view.camera for view in model.other_views)),
        strict=True,
    ):
        ink, image = np.concatenate([stroke.points for stroke in strokes]), camera.project(model.mesh.vertices)
        assert np.quantile(image, [0, 1], axis=0) == pytest.approx(np.quantile(ink, [0, 1], axis=0), abs=20)
    if name == "van":  # its nose is the front, whichever way the side view faces
        assert model.mesh.vertices[model.mesh.vertices[:, 1] < -95, 2].max() < 75


@pytest.mark.parametrize("pair", [("side", "front"), ("side", "top")])
def test_two_views_are_enough(pair):
    views = views_of("van")
    if "top" in pair:  # the top view is turned to lie along the side view, and put above it
        middle = np.mean([stroke.bounds for stroke in views["side"]], axis=(0, 1))[0]
        views = views | {"top": moved(views["top"], ((0, 1), (-1, 0)), (middle - 415, -340))}
    assert likeness(solve(sheet(views, *pair)), "van") > 0.9


def test_annotations_and_a_page_that_is_a_little_turned_do_no_harm():
    cos, sin = np.cos(0.035), np.sin(0.035)
    model = solve(Sketch(moved(annotated(views_of("van")).strokes, ((cos, sin), (-sin, cos)))))
    assert (likeness(model, "van") > 0.92, len(model.parts), model.warnings) == (True, 2, ())
    across, down = np.diff(model.camera.project(np.array([(0.0, -100, 0), (0, 100, 0)])), axis=0)[0]
    assert down / across == pytest.approx(sin / cos, abs=0.01)


def test_projection_lines_between_two_views_and_a_stray_stroke_leave_the_panes_as_they_are():
    plain = sheet(views_of("van"), "front", "side")
    panes = np.array(find_panes(Segments.of(plain)))
    (left, top), (right, bottom) = panes[:, 0].min(axis=0), panes[:, 1].max(axis=0)
    joining = untimed([(left, top), (right, top)], [(left + 20, bottom), (right - 100, bottom)])
    for extra in (joining, untimed([(right - 30, bottom + 5), (right + 60, bottom + 50)])):
        assert find_panes(Segments.of(Sketch(plain.strokes + extra.strokes))) == pytest.approx(panes, abs=8)


def test_a_desk_from_the_front_is_one_drawing():
    def block(left, top, right, bottom):
        return list(pairwise([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]))

    desk = untimed(*block(0, 0, 600, 25), *block(0, 25, 180, 330), *block(420, 25, 600, 330))
    assert len(find_panes(Segments.of(desk))) == 1


def test_views_that_disagree_give_a_solid_and_name_the_size():
    views = views_of("van")
    model = solve(sheet(views | {"top": moved(views["top"], ((1.25, 0), (0, 1)))}))
    assert [warning.split()[1] for warning in model.warnings] == ["width"]
    assert "top view than in the front view" in model.warnings[0]
    assert model.size[0] == pytest.approx(112 * 1.125, rel=0.05)


@pytest.mark.parametrize("name", ["bottle", "kettle"])
def test_a_lone_side_view_is_turned_where_it_is_symmetric_and_says_what_is_assumed(name):
    model = solve(sheet(views_of(name), "side"))
    assert (model.view, model.parts[0].kind, likeness(model, name) > 0.85) == ("flat", "revolution", True)
    assert "width" in model.warnings[0]
    assert "assumed" in model.warnings[0]


def test_the_designer_has_the_last_word_on_what_the_sheet_shows():
    plan = untimed(arc(0, 360, 100, 200) * (1 + 0.2 * np.sin(np.linspace(0, 2 * np.pi, 400)))[:, None])
    assert solve(plan, shows="top").size.argmax() == 1
    assert solve(plan, shows="front").size.argmax() == 2
    assert solve(sheet(views_of("bottle"), "side"), shows="perspective").view != "flat"
    assert [solve(sheet(views_of("van"), "side"), front=side).front for side in ("left", "right")] == ["left", "right"]
    with pytest.raises(InkformError, match="no flat views that belong together"):
        solve(plan, shows="views")
    with pytest.raises(InkformError, match="cannot show"):
        solve(plan, shows="plan")


@pytest.mark.parametrize("shows", [None, "side", "views"])
@pytest.mark.parametrize("path", [[(0, 0), (300, 0)], [(0, 0), (300, 0), (300, 200), (420, 90)]], ids=["line", "open"])
def test_a_lone_line_or_an_open_figure_is_refused(path, shows):
    with pytest.raises(InkformError):
        solve(untimed(path), shows=shows)


def test_flat_views_beside_a_perspective_settle_its_proportions():
    perspective = studio(body(120, 160, 100, lean=40), looseness=1).hand.strokes
    views = flat_views([Part(body(120, 200, 100, lean=50))])
    sketch = Sketch((*perspective, *moved(sheet(views, "front", "side").strokes, step=(1250, 450))))
    model = solve(sketch)
    assert sorted(view.name for view in model.other_views) == ["front", "side"]
    assert model.size == pytest.approx([120, 200, 100], rel=0.05)
    assert {mark.stroke for mark in bind(find_lines(sketch), model)} == set(range(len(sketch.strokes)))


def test_a_round_body_stays_round_and_on_its_perspective_when_a_view_makes_it_taller():
    model = product(cylinder(50, 0, 100))
    outline = resample(np.array([(0.0, 0), (100, 0), (100, 115), (0, 115), (0, 0)]), 300)
    taller = proportioned(model, [Pane(outline, np.array([(0.0, 0), (100, 115)]), (0,))])
    assert taller.size / taller.size[0] == pytest.approx([1, 1, 1.15], abs=0.02)
    before, after = (np.quantile(each.camera.project(each.mesh.vertices), [0, 1], axis=0) for each in (model, taller))
    assert after == pytest.approx(before, abs=10)


def test_a_ring_within_the_top_view_opens_a_cup():
    cup = [Part(cylinder(50, 0, 120)), Part(cylinder(42, 10, 125), operation="subtract")]
    outside, inside = solve(sheet(flat_views(cup))).parts
    assert (inside.operation, np.ptp(inside.form.bounds[:, 0]) / np.ptp(outside.form.bounds[:, 0])) == (
        "subtract",
        pytest.approx(42 / 50, abs=0.04),
    )


def test_a_perspective_beside_another_is_not_taken_for_flat_views():
    parts = [Part(cylinder(50, 0, 140))]
    strokes = generate(parts, camera_for(parts, 40, 25)).sketch.strokes
    assert solve(Sketch((*strokes, *moved(strokes, step=(800, 0))))).view != "flat"


def test_a_detail_of_the_front_view_lands_on_the_front():
    views, model = read_views("van", "third")
    sketch = sheet(views)
    marks, front = bind(find_lines(sketch), model), set(model.other_views[0].strokes)
    details = [mark for mark in marks if isinstance(mark, FaceMark) and mark.stroke in front]
    places = placed(details, model).points["place"]
    badge = places[(np.abs(places[:, 0]) < 25) & (np.abs(places[:, 2] - 39) < 14)]
    assert (len(model.parts), len(badge) > 10) == (2, True)
    assert badge[:, 1] == pytest.approx(-100, abs=3)
    assert {mark.stroke for mark in marks if mark.origin == "sketch"} == set(range(len(sketch.strokes)))
