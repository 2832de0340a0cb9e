"""Parts that are made from figures of the draft, and follow them."""

import json
from dataclasses import replace
from math import pi
from pathlib import Path

import numpy as np
import pytest
import trimesh

from app.cli.main import main
from app.document import ink, modelling, solids
from app.document.document import Document, Solid
from app.document.draft_changes import make_from_figure, with_draft
from app.document.file_format import document_bytes, save_document
from core2d import InkformError, Sketch, Stroke
from core2d.draft.operations import duplicate, transform
from core2d.shapes import affine
from core2d.shapes.primitives import Arc
from harness.workshop import circle, curved, polygon, rectangle, straight
from recon3d.editing import parts
from recon3d.editing.dimensions import set_dimension
from recon3d.editing.figure_links import stranded
from recon3d.editing.switching import switch_build
from recon3d.solids.rounding import Rounding
from render.orbit import Pose
from tests import products
from tests.documents import archive, members, objects_in, opened
from tests.drafts import figure
from tests.models import read_back, seen

PLATE = rectangle(100, 100, 180, 140)
HALF_TURN = (Arc(np.array([(0.0, 0.0), (0.0, 60.0)]), pi),)


def made(use, *chains, size=10.0, selected=None):
    """The document, and the keys of each chain. All chains are selected, unless the indices of some are given."""
    draft, *groups = figure(*chains)
    keys = [key for index, group in enumerate(groups) if selected is None or index in selected for key in group]
    return make_from_figure(Document(draft=draft), keys, use, size), *groups


def moved(document, keys, step):
    return with_draft(document, transform(document.draft, keys, affine.shift(np.array(step, float))))


def volume(document):
    return document.solid.model.mesh.volume


@pytest.mark.parametrize(
    ("use", "chains", "size", "expected"),
    [
        ("extrude", [PLATE], (10, 80, 40), 32_000),
        ("extrude", [PLATE, circle(120, 120, 10), rectangle(150, 110, 170, 130)], (10, 80, 40), 28_000 - 1000 * pi),
        ("turn", [PLATE], (80, 80, 40), pi * 1600 * 40),
        ("turn", [circle(50, 50, 30)], (60, 60, 60), 36_000 * pi),
        ("turn", [polygon((0, 0), (90, -20), (90, 20))], (40, 90, 40), pi * 400 * 30),
        ("turn", [polygon((0, 0), (0, 90), (30, 90), (30, 60), (10, 60), (10, 0))], (60, 60, 90), 33_000 * pi),
        ("turn", [HALF_TURN], (60, 60, 60), 36_000 * pi),
        ("turn", [PLATE, straight((80, 90), (80, 150))], (200, 200, 40), pi * 9600 * 40),
        ("turn", [straight((20, 0), (20, 50)), straight((0, -10), (0, 60))], (40, 40, 50), pi * 400 * 50),
        ("turn", [straight((-1, 0), (20, 0), (20, 50), (0.3, 50)), straight((0, -9), (0, 60))], (40, 40, 50), 2e4 * pi),
        ("turn", [straight((-20, 0), (-20, 50), (20, 50), (20, 0))], (100, 40, 100), pi * 2500 * 40),
        ("sweep", [straight((0, 0), (100, 0))], (10, 100, 10), 2500 * pi),
        ("sweep", [circle(0, 0, 40)], (10, 90, 90), 25 * pi * 80 * pi),
        ("sweep", [HALF_TURN], (10, 35, 70), 25 * pi * 30 * pi),
    ],
)
@pytest.mark.parametrize("selected", [None, []], ids=["selected", "latest"])
def test_a_figure_makes_a_part_at_its_true_size(use, chains, size, expected, selected):
    document, *_ = made(use, *chains, selected=selected)
    model = document.solid.model
    assert (model.size, model.bounds[0, 2]) == (pytest.approx(size, abs=0.1), pytest.approx(0, abs=1e-6))
    assert (volume(document), read_back(model).is_volume) == (pytest.approx(expected, rel=0.006), True)
    assert model.bounds[:, 0].sum() == pytest.approx(0, abs=0.01)


def test_a_figure_is_turned_about_the_side_that_is_picked_or_a_line_beside_it():
    draft, sides = figure(PLATE)
    assert volume(make_from_figure(Document(draft=draft), sides[:1], "turn")) == pytest.approx(128_000 * pi, rel=0.003)
    document, *_ = made("turn", circle(30, 0, 8), straight((0, -20), (0, 20)))
    assert volume(document) == pytest.approx(60 * pi * 64 * pi, rel=0.01)


def test_a_floor_line_is_not_taken_for_the_axis():
    floor, centre = straight((-70, 100), (70, 100)), straight((0, -10), (0, 110))
    for chains in ([rectangle(-20, 0, 20, 100), floor], [straight((0, 0), (20, 0), (20, 100)), floor, centre]):
        assert made("turn", *chains, selected=[0])[0].solid.model.size == pytest.approx([40, 40, 100])


@pytest.mark.parametrize(
    ("use", "chains", "cause"),
    [
        ("extrude", [HALF_TURN], "is open"),
        ("extrude", [PLATE, circle(0, 0, 9)], "several figures"),
        ("extrude", [polygon((0, 0), (50, 50), (50, 0), (0, 50))], "crosses itself"),
        ("turn", [straight((0, 0), (0, 50))], "only a straight line"),
        ("turn", [PLATE, straight((120, 90), (120, 150))], "crosses its axis"),
        ("turn", [curved((0, 0), (30, 20), (-30, 60), (0, 80))], "no axis"),
        ("sweep", [], "no exact figure"),
    ],
)
def test_what_makes_no_solid_is_refused_with_a_reason(use, chains, cause):
    with pytest.raises(InkformError, match=cause):
        made(use, *chains)


def test_an_extrusion_follows_its_outline_and_holes_and_keeps_its_settings():
    document, sides = made("extrude", PLATE)
    model = parts.round_edges(set_dimension(document.solid.model, 0, "Depth", 30), 0, ["corner_0"], Rounding(10))
    document = moved(modelling.with_model(document, model), sides[1:2], (20, 0))
    whole = 30 * (4000 - 100 + 25 * pi)
    assert volume(document) == pytest.approx(whole, rel=1e-3)
    draft, hole = figure(circle(130, 120, 10), draft=document.draft)
    document = with_draft(document, draft)
    assert volume(document) == pytest.approx(whole - 3000 * pi, rel=1e-3)
    assert volume(with_draft(document, draft.without(hole))) == pytest.approx(whole, rel=1e-3)


def test_a_turned_part_follows_its_axis_and_either_side_of_a_symmetric_figure():
    document, _, axis = made("turn", PLATE, straight((80, 90), (80, 150)))
    assert volume(moved(document, axis, (20, 0))) == pytest.approx(pi * 6400 * 40, rel=0.003)
    gone = with_draft(document, document.draft.without(axis))
    assert (volume(gone), "line that it is turned about" in gone.solid.model.parts[0].figure.fault) == (
        volume(document),
        True,
    )
    document, sides = made("turn", rectangle(0, 0, 40, 100))
    for side, step in ((sides[1], (10, 0)), (sides[3], (-10, 0))):
        assert moved(document, [side], step).solid.model.size == pytest.approx([50, 50, 100], abs=0.01)


def test_a_figure_that_is_a_little_lopsided_is_turned_with_the_mean_of_its_sides():
    document, _ = made("turn", polygon((-30, 100), (30, 100), (24, 0), (-16, 0)))
    assert volume(document) == pytest.approx(pi * 100 * (900 + 600 + 400) / 3, rel=0.005)


def test_parts_lie_to_each_other_as_their_figures_do_and_a_copy_of_a_figure_makes_none():
    document, body, _ = made("turn", rectangle(0, 0, 60, 100), straight((55, 20), (100, 20)), selected=[0])
    document = make_from_figure(document, [max(document.draft.nodes)], "sweep", 8)
    assert document.solid.model.parts[1].form.bounds == pytest.approx(np.array([(-4, 25, 76), (4, 70, 84)]), abs=0.01)
    copied = with_draft(document, duplicate(document.draft, body, affine.shift(np.array([200.0, 0.0])))[0])
    assert copied.solid is document.solid


def test_ink_and_a_boss_stay_on_a_part_whose_figure_gets_another_side():
    document, _ = made("extrude", PLATE)
    stroke = seen(document.solid.model, [(5, -30, 10), (5, -20, 30)])
    document = ink.draw_on(document, stroke, Pose(), mirror=False)
    document = with_draft(document, figure(circle(160, 120, 8), draft=document.draft)[0])
    (mark,) = document.additions[0].marks
    points = document.solid.model.parts[0].face(mark.face).at(*mark.coordinates.T)
    assert points[[0, -1]] == pytest.approx(np.array([(5, -30, 10), (5, -20, 30)]), abs=0.3)


def test_a_linked_part_is_not_reshaped_behind_its_figure():
    model = made("turn", PLATE)[0].solid.model
    for change in (lambda: set_dimension(model, 0, "Diameter", 20), lambda: switch_build(model, 0, "soft")):
        with pytest.raises(InkformError, match="follows a figure"):
            change()


def test_a_part_keeps_its_true_size_and_its_link_beside_a_sketch_that_is_read_again():
    read = products.document_of(products.mug())
    draft, sides = figure(PLATE)
    document = make_from_figure(solids.set_size(replace(read, draft=draft), 2, 300), sides, "extrude", 10)
    assert document.solid.model.parts[-1].form.bounds[1, 1] < 2.5 * read.solid.model.bounds[0, 1]
    again = solids.with_solid(document, Solid(products.product(products.cylinder(55, 160)), ()))
    assert np.ptp(moved(again, sides[1:2], (20, 0)).solid.model.parts[-1].form.bounds, axis=0) == pytest.approx(
        [10, 100, 40]
    )


def test_a_sketch_that_comes_later_stands_beside_the_drafts_parts():
    document, _ = made("extrude", PLATE)
    drawn = ink.add_stroke(document, Stroke(np.array([(0.0, 0.0), (50.0, 50.0)])))
    assert (drawn.outdated, ink.erase_strokes(drawn, [0]).outdated) == (True, False)
    body, plate = solids.with_solid(drawn, Solid(products.product(products.cylinder(55, 120)), ())).solid.model.parts
    assert (body.form.size, plate.form.size, plate.form.bounds[1, 1]) == pytest.approx((120, 80, -67))


@pytest.mark.parametrize("damage", [{"nodes": [999]}, {"use": "turn"}, {"use": "bend"}])
def test_a_damaged_link_is_refused_on_opening(tmp_path, damage):
    structure, numbers = members(document_bytes(made("extrude", PLATE)[0]))
    next(each for each in objects_in(structure) if each["type"] == "figure").update(damage)
    with pytest.raises(InkformError, match="damaged"):
        opened(tmp_path, archive(structure, numbers))


def test_build_exports_a_document_with_only_a_draft_and_names_a_part_that_is_left_behind(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    document, sides = made("extrude", PLATE)
    save_document(document, Path("a.inkform"))
    outputs = ["-oa.stl", "-oa.png", "-oa.svg", "-oa.glb", "-oa.html"]
    assert main(["build", "a.inkform", *outputs, "--report", "r.json"]) == 0
    assert capsys.readouterr().out.startswith("10 x 80 x 40 mm, from the draft\n")
    assert trimesh.load("a.stl").volume == pytest.approx(32_000)
    assert [part["kind"] for part in json.loads(Path("r.json").read_text())["parts"]] == ["prism"]

    document = with_draft(document, document.draft.without(sides[:1]))
    assert stranded(document.solid.model.parts) == ["“Profile 1” stays as it last was, because the figure is open"]
    dot = Sketch((Stroke(np.zeros((1, 2))),))
    save_document(replace(document, sketch=dot, outdated=True), Path("a.inkform"))
    assert main(["build", "a.inkform", "-oa.stl"]) == 0
    warnings = capsys.readouterr().err
    assert ("figure is open" in warnings, "only the parts from the draft" in warnings) == (True, True)
    assert trimesh.load("a.stl").volume == pytest.approx(32_000)


@pytest.mark.parametrize("closed", [True, False])
def test_half_a_profile_is_turned_about_the_upright_line_that_it_was_drawn_up_to(closed):
    half = straight((0, 0), (0, 100), (20, 80), (20, 20), *([(0, 0)] if closed else []))
    assert made("turn", half)[0].solid.model.size == pytest.approx([40, 40, 100 if closed else 80], abs=0.1)
