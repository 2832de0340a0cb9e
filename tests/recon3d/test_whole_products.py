"""Generated sketches of products that are no boxes, read without layers and held against their true solids."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import trimesh

from benchmarks.calibration import fitted
from benchmarks.likeness import f_score
from core2d import Sketch, Stroke, find_lines
from harness.generator import Manner, camera_for, generate
from harness.shaped_products import SHAPED_PRODUCTS
from harness.studio import body, oval
from harness.workshop import curved, cylinder, extruded, rectangle, straight, swept, turned
from recon3d.editing.parts import change_part
from recon3d.proposals.revolutions import cylinder_in
from recon3d.scoring.unexplained import unexplained_strokes
from recon3d.selection.scene_model import finished_parts
from recon3d.solids import space
from recon3d.solids.part import Part
from tests.pens import as_trimesh, solve, studio, untimed

BEAKER = turned(straight((0, 0), (36, 0)) + curved((36, 0), (43, 50), (45, 100)) + straight((45, 100), (0, 100)))
INSIDE = turned(straight((0, 8), (31, 8)) + curved((31, 8), (37, 50), (39, 105)) + straight((39, 105), (0, 105)))
HANDLE = swept(*[(0, y, z, 7, 5) for y, z in ((38, 80), (80, 88), (85, 40), (60, 22), (34, 25))])
PRODUCTS = {
    "mug": ([Part(BEAKER), Part(HANDLE), Part(INSIDE, operation="subtract")], 58),
    "cart": (
        [
            Part(extruded(rectangle(-100, 20, 100, 100), "x", -40, 40)),
            *(Part(cylinder(30, 39, 56, "x", (0, y, 30)), paired=True) for y in (-55, 55)),
        ],
        -52,
    ),
    "bench": (
        [
            Part(extruded(rectangle(-100, 90, 100, 104), "x", -55, 55)),
            *(Part(extruded(rectangle(y - 8, 0, y + 8, 92), "x", 34, 50), paired=True) for y in (-86, 86)),
        ],
        50,
    ),
    "crate": (
        [
            Part(extruded(rectangle(-90, 0, 90, 110), "x", -60, 60)),
            Part(extruded(rectangle(-76, 14, 76, 120), "x", -46, 46), operation="subtract"),
        ],
        -40,
    ),
    "spool": (
        [Part(cylinder(70, 0, 30)), Part(cylinder(40, 29, 80)), Part(cylinder(18, -5, 85), operation="subtract")],
        40,
    ),
}


@cache
def read(name):
    if name in PRODUCTS:
        parts, turn = PRODUCTS[name]
        made = generate(parts, camera_for(parts, turn, 26))
    else:
        made = SHAPED_PRODUCTS[name]().drawn(Manner(sections=True))
    return made, solve(made.sketch)


@pytest.mark.parametrize("name", [*PRODUCTS, "kettle", "mouse"])
def test_a_product_is_read_as_one_closed_solid_like_the_true_one(name):
    made, model = read(name)
    mesh = as_trimesh(model.mesh)
    assert (mesh.is_volume, mesh.body_count, model.confidence > 0.5) == (True, 1, True)
    assert f_score(mesh, as_trimesh(made.mesh)) > 0.85


def test_each_part_has_its_form_and_its_strokes():
    made, model = read("mug")
    assert [(part.kind, part.operation) for part in model.parts] == [
        ("revolution", "add"),
        ("sweep", "add"),
        ("revolution", "subtract"),
    ]
    found, drawn = set(model.parts[1].observed_strokes), set(made.parts[1].observed_strokes)
    assert len(found & drawn) > 0.7 * len(found | drawn)


def test_wheels_that_are_out_of_sight_come_from_symmetry():
    wheels = [part for part in read("cart")[1].parts if part.kind == "revolution"]
    assert [(part.paired, int(np.ptp(part.form.bounds, axis=0).argmin())) for part in wheels] == [(True, 0)] * 2


def test_a_hollow_grows_with_its_vessel():
    model = read("mug")[1]
    diameter = model.parts[0].form.dimensions["Diameter"].value
    wider = change_part(model, 0, form=model.parts[0].form.with_dimension("Diameter", 1.5 * diameter))
    assert wider.parts[2].form.bounds[1, 0] / model.parts[2].form.bounds[1, 0] == pytest.approx(1.5, abs=0.03)


@pytest.mark.parametrize(("level", "cuts"), [(-20, 1), (95, 0)], ids=["a base", "a cap"])
def test_a_hollow_that_a_cap_seals_in_is_left_out(level, cuts):
    boxes = [(-50, -50, 0), (50, 50, 100)], [(-45, -45, level), (45, 45, level + 25)]
    blanks = [cylinder_in(np.array(box) / 200, 2, np.ones(3)) for box in boxes]
    hollow = Part(cylinder(0.2, 0.05, 0.51), operation="subtract")
    parts = finished_parts(blanks, [hollow], [(), ()], Sketch(()), False)[0]
    assert sum(part.operation == "subtract" for part in parts) == cuts


def test_a_pocket_does_not_break_through_sloping_walls():
    parts = [
        Part(body(90, 180, 110, taper=-50)),
        Part(body(70, 150, 105, taper=-48).mapped(space.shift(np.array([0.0, 15, 12]))), operation="subtract"),
    ]
    model = solve(generate(parts, camera_for(parts, 40, 26)).sketch)
    assert ([part.operation for part in model.parts], as_trimesh(model.mesh).euler_number) == (["add", "subtract"], 2)


def test_a_firm_stroke_that_no_part_has_is_reported():
    made, _ = read("spool")
    middle = made.camera.project(np.array([30.0, -26.0, 50.0]))
    tick = Stroke(middle + np.array([(-30.0, -25), (0, 25), (30, -25)]), pressures=np.full(3, 0.9))
    sketch = Sketch((*made.sketch.strokes, tick))
    assert len(sketch.strokes) - 1 in unexplained_strokes(find_lines(sketch), solve(sketch))


def test_layers_name_the_parts():
    model = solve(SHAPED_PRODUCTS["hair_dryer"]().drawn().sketch)
    assert {("Barrel", "revolution"), ("Grip", "sweep")} <= {(part.name, part.kind) for part in model.parts}


def test_a_loop_on_a_face_stays_ink_beside_a_real_part():
    made = studio(body(150, 200, 120), looseness=1)
    made.on("front", oval(0.5, 0.5, 0.3, 0.3, 8), passes=2)
    parts = [Part(body(150, 200, 120)), Part(cylinder(30, 119, 200, at=(0, 150, 0)))]
    chimney = generate(parts, made.camera, replace(Manner(), layers=True))
    own = [replace(chimney.sketch.strokes[index], layer=None) for index in chimney.parts[1].observed_strokes]
    assert [part.kind for part in solve(Sketch((*made.hand.strokes, *own))).parts][1:] == ["revolution"]


def test_any_closed_outline_gives_a_solid():
    angles = np.linspace(0, 2 * np.pi, 200)
    radii = 200 + 50 * np.sin(3 * angles + 1) + 30 * np.cos(2 * angles)
    model = solve(untimed(radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])))
    assert as_trimesh(model.mesh).is_volume
    assert model.confidence < 0.5


def test_the_score_of_likeness_ignores_size_and_quarter_turns_but_not_shape():
    block = trimesh.creation.box((1, 2, 3))
    assert f_score(trimesh.creation.box((20, 10, 30)), block) > 0.98
    assert (
        f_score(trimesh.creation.box((1, 2.6, 3)), block)
        < 0.8
        < f_score(trimesh.creation.box((1, 2.6, 3)), block, stretch=True)
    )
    assert f_score(trimesh.creation.icosphere(), block) < 0.3


def test_calibration_weighs_the_fault_that_tells_and_not_the_one_that_does_not():
    measures = np.random.default_rng(0).uniform(0, 1, (300, 2))
    odds, weights = fitted(measures, measures[:, 0] < 0.5)
    assert odds / weights[0] == pytest.approx(0.47, abs=0.06)
    assert weights[1] < 0.1 * weights[0]
