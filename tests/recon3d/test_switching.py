"""Making a part round, soft or flat-sided, setting its thickness, and keeping both through a new reading."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from shapely import affinity

from core2d import InkformError
from harness.workshop import circle, cylinder, extruded, polygon, rectangle
from recon3d.editing.details import Plane, push
from recon3d.editing.dimensions import set_dimension
from recon3d.editing.handles import handle_drag
from recon3d.editing.outline_chains import overlap
from recon3d.editing.rereading import carried_over, lost_work
from recon3d.editing.retyping import switched_again
from recon3d.editing.switching import set_thickness, switch_build, thickness_of
from recon3d.solids.part import Part
from tests import products
from tests.flat_readings import flat, kettle, outline
from tests.models import block, move_part, read_back


def single(form, view="side"):
    return flat([Part(form)], view)


def slab(chain, *holes):
    return single(extruded(chain, "x", -10, 10, *holes))


def read_again(old, new):
    return carried_over(old, switched_again(old, new))


@pytest.mark.parametrize(
    ("model", "build", "kind", "volume"),
    [
        (slab(rectangle(-30, 0, 30, 100)), "round", "revolution", pi * 900 * 100),
        (slab(polygon((-40, 0), (40, 0), (0, 90))), "round", "revolution", pi * 1600 * 30),
        (slab(circle(0, 30, 30)), "round", "revolution", pi * 900 * 24),
        (slab(circle(0, 30, 30), circle(0, 30, 10)), "round", "revolution", pi * 800 * 24),
        (slab(circle(0, 30, 30)), "soft", "loft", 4 / 3 * pi * 900 * 12),
        (slab(rectangle(-30, 0, 30, 100)), "soft", "loft", pi * 30 * 12 * 100),
        (slab(rectangle(-100, 0, 100, 10)), "soft", "sweep", pi * 5 * 12 * 200),
        (slab(circle(0, 50, 50), circle(0, 50, 40)), "soft", "sweep", pi * 5 * 12 * 2 * pi * 45),
        (single(cylinder(30, 0, 100)), "flat", "prism", 60 * 100 * 24),
        (single(cylinder(30, -5, 5, "x", (0, 0, 30))), "flat", "prism", pi * 900 * 24),
        (block(), "flat", "prism", 160 * 100 * 24),
    ],
)
def test_an_outline_gives_the_solid_that_is_expected_of_it(model, build, kind, volume):
    switched = switch_build(model, 0, build, 24)
    assert (switched.parts[0].kind, read_back(switched).is_volume) == (kind, True)
    assert switched.mesh.volume == pytest.approx(volume, rel=0.015)


@pytest.mark.parametrize(
    ("key", "builds", "kinds"),
    [(0, ("soft", "flat", "round"), ["loft", "prism", "revolution"]), (1, ("flat", "soft"), ["prism", "sweep"])],
)
def test_switching_round_and_round_keeps_the_outline_the_part_and_the_others(key, builds, kinds):
    model = start = flat(kettle())
    for build, kind in zip(builds, kinds, strict=True):
        model = switch_build(model, key, build, thickness_of(model, key))
        part, was = model.part(key), start.part(key)
        assert (part.kind, part.name, part.colour, part.switched) == (kind, was.name, was.colour, build)
        assert overlap(outline(part), outline(was)) > 0.97
        assert model.part(1 - key).form.bounds == pytest.approx(start.part(1 - key).form.bounds, abs=0.2)
    assert model.mesh.volume == pytest.approx(start.mesh.volume, rel=0.01)


def test_a_rounded_outline_is_turned_with_its_arcs():
    part = switch_build(slab(rectangle(-50, 0, 50, 60, 12)), 0, "round").parts[0]
    assert [type(shape).__name__ for shape in part.form.profile] == ["Segment", "Arc", "Segment", "Arc", "Segment"]
    assert part.form.profile[1].radius == pytest.approx(12, abs=0.05)


def test_a_soft_part_keeps_a_level_underside():
    part = switch_build(switch_build(single(products.mouse()), 0, "flat", 110), 0, "soft").parts[0]
    assert (set(part.rims) >= {"belt_left", "belt_right"}, part.form.bounds[0, 2]) == (True, pytest.approx(0, abs=1e-6))


@pytest.mark.parametrize(("view", "size"), [("front", (60, 24, 100)), ("top", (60, 60, 24)), ("side", (24, 60, 100))])
def test_the_outline_is_that_of_the_drawn_view(view, size):
    model = single(cylinder(30, 0, 100), view)
    assert switch_build(model, 0, "flat", 24).size == pytest.approx(size, abs=0.1)
    assert set_thickness(model, 0, 24).size == pytest.approx(size, abs=0.1)


def test_a_pair_stays_a_pair_and_goes_along_with_the_flank_that_it_sits_on():
    wheels = Part(cylinder(15, 38, 50, "x", (0, 0, 40)), paired=True)
    model = flat([Part(extruded(rectangle(-60, 0, 60, 80), "x", -40, 40)), wheels])
    soft = switch_build(model, 1, "soft").part(1)
    assert (soft.paired, soft.form.bounds[:, 0]) == (True, pytest.approx([38, 50], abs=0.05))
    for changed in (set_thickness(model, 0, 50), switch_build(model, 0, "soft", 50)):
        assert changed.part(1).form.bounds == pytest.approx(np.array([(23, -15, 25), (35, 15, 55)]), abs=0.3)


def test_a_recess_and_a_hollow_follow_the_new_faces():
    model = slab(rectangle(-30, 0, 30, 100))
    model = push(model, Plane(model.parts[0], "end"), circle(0, 0, 6), -3.0)
    recess = switch_build(model, 0, "round").parts[1]
    assert (recess.seat.face, recess.form.anchor) == ("side_1", pytest.approx([30, 0, 50], abs=0.1))
    mug = flat([Part(cylinder(50, 0, 100)), Part(cylinder(40, 10, 110), operation="subtract")])
    assert switch_build(mug, 0, "flat", 50).mesh.volume == pytest.approx(500_000 - pi * 40 * 20 * 90, rel=0.005)


@pytest.mark.parametrize(
    ("model", "build", "thickness", "cause"),
    [
        (slab(polygon((0, 0), (90, 0), (90, 25), (20, 25), (20, 50), (0, 50))), "round", None, "not symmetric"),
        (single(products.bracket()), "round", None, "has a hole"),
        (single(products.bracket()), "soft", None, "has a hole"),
        (single(cylinder(30, 0, 100)), "flat", None, "needs a thickness"),
        (single(cylinder(30, 0, 100)), "flat", -3, "cannot be -3"),
    ],
)
def test_what_an_outline_does_not_allow_is_refused_with_a_reason(model, build, thickness, cause):
    with pytest.raises(InkformError, match=cause):
        switch_build(model, 0, build, thickness)


def test_a_switched_form_and_its_thickness_outlast_a_reading_at_another_scale():
    old = switch_build(switch_build(flat(kettle()), 0, "soft", 70), 1, "flat", 25)
    model = read_again(old, flat(kettle()).resized(height=200))
    assert ([part.kind for part in model.parts], lost_work(model)) == (["loft", "prism"], [])
    assert [thickness_of(model, 0), thickness_of(model, 1), model.size[2]] == pytest.approx([70, 25, 150], abs=0.2)


def test_typed_dimensions_outlast_a_new_reading_and_the_others_follow_the_sketch():
    old = set_thickness(set_dimension(single(cylinder(30, 0, 100)), 0, "Diameter", 50), 0, 80)
    model = read_again(read_again(old, single(cylinder(33, 0, 120))), single(cylinder(35, 0, 130)))
    assert (model.size, lost_work(model)) == (pytest.approx([80, 50, 130], abs=0.05), [])


def test_what_a_new_reading_cannot_keep_is_named():
    start = single(cylinder(30, 0, 100))
    for old, new in (
        (handle_drag(start, 0, "joint_2", start.camera)(np.array([0.0, -20.0])), start),
        (set_dimension(start, 0, "Diameter", 50), single(products.mouse())),
        (switch_build(start, 0, "soft"), single(products.bracket())),
        (set_thickness(start, 0, 20), replace(start, camera=single(cylinder(30, 0, 100), "top").camera)),
    ):
        model = read_again(old, new)
        assert lost_work(model) == [
            "the form or the size that you gave “Body” has no place on the new solid, and was left out"
        ]
        assert model.size == pytest.approx(new.size)


def test_a_moved_part_is_switched_where_it_is():
    model = move_part(flat(kettle()), 1, np.array([0.0, 5.0, 20.0]))
    moved = affinity.translate(outline(flat(kettle()).part(1)), 5, 20)
    assert overlap(outline(switch_build(model, 1, "flat", 10).part(1)), moved) > 0.98
