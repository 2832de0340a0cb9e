"""Every editing operation, on models whose first part is no box."""

from dataclasses import replace
from functools import cache
from math import pi

import numpy as np
import pytest

from core2d import InkformError
from core2d.draft.manner import Manner
from core2d.polyline import norms
from recon3d.editing import arranging, details, parts
from recon3d.editing.dimensions import set_dimension
from recon3d.editing.handles import handle_drag, handles_of
from recon3d.editing.rereading import carried_over, lasting_keys, lost_work
from recon3d.editing.reshaping import bend, reshape
from recon3d.solids import space
from recon3d.solids.casting import cast
from recon3d.solids.part import Part
from recon3d.solids.rounding import Rounding
from tests import products
from tests.models import add_drawn_part, block, by_hand, pushed, read_back, ring, seen
from tests.products import cylinder, product, turned

each_form = pytest.mark.parametrize("kind", products.FORMS)
# A point of each product's surface that faces the eye, with room around it.
SPOTS = {"revolution": (34, -43, 60), "sweep": (15, -20, 58), "loft": (20, -10, 58), "prism": (50, -20, 30)}


@cache
def single(kind):
    return product(products.FORMS[kind]())


def loop_at(model, point, radius=9.0):
    """The surface's point under a point, its normal there, and a ring around it."""
    hit = cast(model.camera.project(np.array([point], float)), model.mesh, model.camera)
    frame = space.facing(hit.points[0], hit.normals[0])
    return hit.points[0], hit.normals[0], space.apply(frame, ring((0, 0, 0), radius))


def recessed(model, point, depth=-4.0):
    """As Push or Pull does it, within a ring of ink."""
    centre, _, loop = loop_at(model, point)
    paper = model.camera.project(centre[None])
    plane = details.plane_under(model, paper, model.camera)
    outline = details.outline_under(plane, plane.seen(paper, model.camera)[0], [plane.flat(loop)])
    return details.push(model, plane, outline, depth)


@each_form
def test_a_recess_and_a_boss_go_straight_into_and_out_of_the_surface(kind):
    model = single(kind)
    for depth in (-4.0, 6.0):
        changed = recessed(model, SPOTS[kind], depth)
        assert changed.mesh.volume - model.mesh.volume == pytest.approx(pi * 81 * depth, rel=0.25)
        assert read_back(changed).is_volume


def test_a_boss_on_the_wall_of_a_hollow_stands_out_into_it():
    model = products.mug()
    changed = recessed(model, (-29, 37, 105), 5.0)
    assert changed.parts[-1].seat.part == 1
    assert changed.mesh.volume - model.mesh.volume == pytest.approx(pi * 81 * 5, rel=0.25)


@each_form
def test_stretching_and_rounding(kind):
    model = single(kind)
    taller = parts.stretched(model, 2, 1.5 * model.size[2])
    assert taller.size == pytest.approx(model.size * (1, 1, 1.5), rel=0.005)
    rounded = parts.round_edges(model, 0, None, Rounding(2.0))
    assert 0.98 * model.mesh.volume < rounded.mesh.volume < model.mesh.volume
    assert read_back(rounded).is_volume


def test_mirror_edges_of_a_profile_are_rounded_together():
    assert set(parts.round_edges(single("prism"), 0, ["start_2"], Rounding(3)).parts[0].roundings) == {
        "start_2",
        "end_2",
    }


def test_a_hollow_without_a_seat_stretches_with_its_vessel():
    model = products.mug()
    assert parts.stretched(model, 2, 240).mesh.volume == pytest.approx(2 * model.mesh.volume, rel=0.005)


@each_form
def test_every_dimension_can_be_typed_and_the_model_stays_on_the_floor(kind):
    model = single(kind)
    for label, dimension in model.parts[0].form.dimensions.items():
        changed = set_dimension(model, 0, label, 1.1 * dimension.value + 1)
        assert changed.parts[0].form.dimensions[label].value == pytest.approx(1.1 * dimension.value + 1)
        assert changed.bounds[0, 2] == pytest.approx(0, abs=0.1)


def test_a_typed_depth_turns_a_recess_into_a_boss_and_a_taper_leaves_a_hole_its_name():
    model = set_dimension(pushed(block(), "top", 10, -5), 1, "Depth", 8.0)
    assert (model.parts[1].name, model.parts[1].operation, model.size[2]) == ("Boss 1", "join", pytest.approx(108))
    assert set_dimension(pushed(block(), "top", 10, details.THROUGH), 1, "Taper", 20).parts[1].name == "Hole 1"


def test_a_feature_goes_along_when_the_part_under_it_is_widened():
    model = recessed(single("revolution"), SPOTS["revolution"], 6.0)
    assert norms(set_dimension(model, 0, "Diameter", 150).parts[1].form.anchor[:2]) == pytest.approx(75, abs=0.5)


@pytest.mark.parametrize(
    ("kind", "handle", "step"),
    [
        ("revolution", "joint_2", (6, 0, 9)),
        ("sweep", "spine_3", (0, 6, 9)),
        ("loft", "ridge_2", (0, 0, 9)),
        ("prism", "joint_2", (0, 6, 9)),
    ],
)
def test_a_handle_follows_the_pointer(kind, handle, step):
    model = single(kind)
    start = handles_of(model.parts[0], model.camera)[handle].point
    if kind == "revolution":  # its handles are on the profile that faces the eye
        step = step[0] * np.append(start[:2], 0) / norms(start[:2]) + step[2] * space.Z
    held, pointer = model.camera.project(np.array([start, start + step]))
    changed = handle_drag(model, 0, handle, model.camera)(pointer - held)
    moved = handles_of(changed.parts[0], changed.camera)[handle].point
    assert changed.camera.project(moved) == pytest.approx(pointer, abs=2)


@each_form
def test_a_round_part_is_drawn_on_it(kind):
    model = single(kind)
    centre, normal, _ = loop_at(model, {"revolution": (0, 0, 120), "prism": (0, 50, 110)}.get(kind, (0, 0, 62)))
    frame = space.facing(centre, normal)
    rings = [space.apply(frame, ring((0, 0, height), 14)) for height in (0, 30)]
    changed = add_drawn_part(model, by_hand(model, *rings), model.camera)
    assert (changed.parts[1].kind, changed.parts[1].seat.part) == ("revolution", 0)
    assert changed.mesh.volume - model.mesh.volume == pytest.approx(pi * 14**2 * 30, rel=0.3)


@pytest.mark.parametrize(
    ("kind", "point"), [("revolution", (0, 0, 120)), ("loft", (0, 0, 62)), ("prism", SPOTS["prism"])]
)
def test_a_circle_is_drafted_on_a_face_and_erased(kind, point):
    model = single(kind)
    stroke = seen(model, loop_at(model, point, 12)[2])
    drafted = details.draft_on(model, stroke, model.camera, Manner())[0]
    ((node,),) = (draft.nodes.values() for draft in drafted.parts[0].drafts.values())
    assert node.shape.radius == pytest.approx(12, rel=0.1)
    erased = details.erase_drafted(drafted, stroke.points[[0, len(stroke.points) // 4]], model.camera, 8.0)
    assert [len(draft.nodes) for draft in erased.parts[0].drafts.values()] == [0]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda model: reshape(model, seen(model, [(255, 0, 0), (260, 0, 120)]), model.camera), "runs along no"),
        (lambda model: bend(model, "rim_1", 0.5, np.ones(2), model.camera), "cannot be bent"),
        (lambda model: arranging.ring(model, 0, 4), "middle of the ring"),
        (lambda model: arranging.repeated(model, 0, [np.eye(3, 4)]), "very same place"),
        (lambda model: parts.change_part(model, 0, paired=True), "there once"),
        (lambda model: parts.change_part(model, 0, operation="subtract"), "first part"),
        (lambda model: details.set_depth(model, 0, 10, 0), "has no depth"),
        (lambda model: set_dimension(model, 0, "Diameter", -1), "cannot be -1"),
        (lambda model: handle_drag(model, 0, "joint_2", model.camera)(np.array([-400.0, 0])), "axis"),
        (
            lambda model: details.draft_on(
                model, seen(model, loop_at(model, (34, -43, 60))[2]), model.camera, Manner()
            ),
            "too far round",
        ),
    ],
)
def test_what_a_form_does_not_allow_is_refused_with_a_reason(change, cause):
    with pytest.raises(InkformError, match=cause):
        change(products.mug())


def test_a_box_that_is_not_the_first_part_can_be_bent():
    model = product(cylinder(20, 130, (0, -15, 0)), block().parts[0])
    bent = bend(model, "top_right", 0.5, np.array([0.0, -25.0]), model.camera, 1)
    assert (bent.parts[1].form.edge("top_left").straight, bent.parts[0].form is model.parts[0].form) == (False, True)


def test_parts_of_a_sketch_are_hidden_renamed_unpaired_and_deleted():
    model = products.rack()
    foot, peg = 180 * 20 * 15, pi * 25 * 48
    for changed, lost in (
        (parts.change_part(model, 0, hidden=True, name="Feet"), 2 * foot),
        (parts.change_part(model, 0, paired=False), foot),
        (parts.delete_part(model, 12), peg),
    ):
        assert model.mesh.volume - changed.mesh.volume == pytest.approx(lost, rel=0.01)


def test_a_new_reading_with_more_parts_leaves_the_added_ones_their_place():
    old = recessed(products.rack(2), (32, 0, 32))
    old = parts.change_part(old, 3, name="Hook", colour=(1.0, 0.0, 0.0))
    new = products.rack()
    model = carried_over(old, new)
    assert [part.key for part in model.parts] == list(range(14))
    assert (model.parts[3].name, model.parts[3].colour, model.parts[13].name) == ("Hook", (1, 0, 0), "Recess 1")
    assert model.parts[13].form.anchor == pytest.approx(old.parts[4].form.anchor)
    assert lasting_keys(old, new) == {0: 0, 1: 1, 2: 2, 3: 3, 4: 13}


def test_parts_are_recognised_in_another_order():
    old = parts.change_part(products.mug(), 2, name="Handle", hidden=True)
    vessel, hollow, handle = products.mug().parts
    model = carried_over(old, product(handle, vessel, hollow))
    assert [(part.name, part.hidden) for part in model.parts] == [
        ("Handle", True),
        ("Piece 0", False),
        ("Piece 1", False),
    ]


def test_roundings_and_features_find_their_places_on_a_profile_with_other_pieces():
    old = parts.round_edges(recessed(single("revolution"), SPOTS["revolution"], 6.0), 0, ["rim_1"], Rounding(4))
    model = carried_over(old, product(turned((0, 0), (50, 0), (58, 15), (58, 120), (0, 120))))
    assert (model.parts[0].roundings, model.parts[1].seat.face) == ({"rim_2": Rounding(4)}, "side_2")
    assert (norms(model.parts[1].form.anchor[:2]), lost_work(model)) == (pytest.approx(58, abs=0.5), [])


@each_form
def test_a_box_that_is_read_again_as_another_form_keeps_its_boss_and_names_what_it_loses(kind):
    old = parts.round_edges(pushed(product(block().parts[0]), "right", 8, 5), 0, ["front_left"], Rounding(5))
    model = carried_over(old, single(kind))
    assert [part.name for part in model.parts] == ["Piece 0", "Boss 1"]
    assert (len(lost_work(model)), read_back(model).is_volume) == (1, True)


def test_a_radius_that_is_too_large_for_the_new_reading_is_named():
    old = parts.round_edges(single("revolution"), 0, None, Rounding(50))
    model = carried_over(old, replace(old, parts=(Part(cylinder(55, 60), from_sketch=True),)))
    assert (model.parts[0].roundings, len(lost_work(model))) == ({}, 1)
