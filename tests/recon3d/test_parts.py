"""Roundings, features and the list of parts, against analytic volumes."""

from dataclasses import replace
from itertools import pairwise
from math import pi

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core2d import InkformError
from core2d.shapes.primitives import Arc, Segment
from recon3d.editing import details, parts
from recon3d.editing.placed_prisms import across, polygon
from recon3d.editing.rereading import carried_over
from recon3d.editing.reshaping import bend, reshape
from recon3d.export.bodies import bodies
from recon3d.solids import space
from recon3d.solids.part import BODY, Part
from recon3d.solids.revolution import Revolution
from recon3d.solids.rounding import Rounding
from tests.models import VOLUME, block, move_part, pushed, read_back, seen


def bottle(at=(0.0, 80, 99)):
    """A cylinder of radius 20 and height 30 under a hemisphere."""
    lines = [Segment(np.array(pair, float)) for pair in pairwise([(0, 0), (20, 0), (20, 30)])]
    return Revolution(space.shift(np.array(at)), (*lines, Arc(np.array([(20.0, 30), (0, 50)]), pi / 2)))


def cuboid(low, high):
    (x, y, z), (right, back, top) = low, high
    return Part(across(polygon(np.array([(y, z), (back, z), (back, top), (y, top)])), x, right))


@pytest.mark.parametrize("radius", [3, 20, 45])
def test_a_rounded_cuboid_has_its_volume(radius):
    a, b, c = np.subtract((120, 160, 100), 2 * radius)
    exact = a * b * c + 2 * radius * (a * b + b * c + a * c) + pi * radius**2 * (a + b + c + 4 / 3 * radius)
    solid = read_back(parts.round_edges(block(), BODY, None, Rounding(radius)))
    assert (solid.is_volume, solid.volume) == (True, pytest.approx(exact, rel=0.005))
    assert VOLUME - solid.volume == pytest.approx(VOLUME - exact, rel=0.05)


def test_a_chamfer_goes_to_the_mirror_edge_too():
    model = parts.round_edges(block(), BODY, ["top_left"], Rounding(20, chamfer=True))
    assert VOLUME - model.mesh.volume == pytest.approx(2 * 160 * 20**2 / 2, rel=0.01)


def test_curved_edges_are_rounded_without_a_crease():
    model = block(taper=20, bulges={"top": (4, 0, 10), "front_top": (0, 0, 9), "front": (0, -8, 0)})
    solid = read_back(parts.round_edges(model, BODY, None, Rounding(12)))
    broad = (solid.area_faces[solid.face_adjacency] > 0.3).all(axis=1)
    assert (solid.is_volume, solid.face_adjacency_angles[broad].max() < np.radians(22)) == (True, True)


def test_rounding_all_leaves_out_the_edges_that_are_sunk_into_the_body():
    model = parts.add_part(block(), cuboid((-20, 20, 98), (20, 60, 130)), "Block")
    assert len(parts.round_edges(model, model.parts[1].key, None, Rounding(8)).parts[1].roundings) == 8


def test_a_drilled_block_has_its_volume():
    solid = read_back(pushed(block(), "top", 40, details.THROUGH))
    assert (solid.euler_number, solid.volume) == (0, pytest.approx(VOLUME - pi * 40**2 * 100, rel=0.005))


def test_a_revolved_profile_has_its_volume():
    assert Part(bottle()).mesh.volume == pytest.approx(pi * 20**2 * (30 + 2 / 3 * 20), rel=0.005)


def test_a_feature_is_mirrored_tapered_and_renamed_as_it_changes():
    model = pushed(block(), "front", 10, -12, (30, 0), paired=True)
    key = model.parts[1].key
    assert VOLUME - model.mesh.volume == pytest.approx(2 * pi * 100 * 12, rel=0.01)
    model = details.set_depth(model, key, 9, 0.5)
    assert model.mesh.volume - VOLUME == pytest.approx(2 * pi * 9 / 3 * (100 + 50 + 25), rel=0.01)
    assert model.part(key).name == "Boss 1"


def test_features_go_along_with_their_face_and_stay_round():
    model = parts.stretched(pushed(block(), "right", 15, 10), 1, 320)
    boss = model.parts[1].sharp.vertices
    assert (np.ptp(boss[:, 1:], axis=0), boss[:, 1].mean()) == (pytest.approx([30, 30]), pytest.approx(160, abs=0.5))
    leaning = carried_over(pushed(block(), "front", 15, -10), block(lean=40))
    assert block(lean=40).resized(width=leaning.size[0]).mesh.volume - leaning.mesh.volume == pytest.approx(
        pi * 225 * 10, rel=0.02
    )


def test_feet_lift_the_model_and_deleting_them_sets_it_down():
    model = pushed(block(), "bottom", 10, 8, (40, 50), paired=True)
    assert model.bounds[:, 2] == pytest.approx([0, 108])
    assert parts.delete_part(model, model.parts[1].key).bounds[:, 2] == pytest.approx([0, 100])


def test_parts_are_kept_apart_joined_subtracted_hidden_and_moved():
    model = parts.add_part(block(), cuboid((-10, 20, 90), (10, 60, 120)), "Block")
    key = model.parts[1].key

    def volumes(**changes):
        changed = parts.change_part(model, key, **changes)
        return {
            each.name: round(each.mesh.volume - VOLUME * (each.name == "Body"))
            for each in bodies(changed, named=True, tolerance=None)
        }

    assert volumes() == {"Body": 0, "Block 1": 24_000}
    assert volumes(operation="join") == {"Body": 16_000}
    assert volumes(operation="subtract") == {"Body": -8_000}
    assert volumes(hidden=True) == {"Body": 0}
    assert move_part(model, key, np.array([0, 0, 5.0])).size[2] == pytest.approx(125)


def test_parts_that_touch_only_along_an_edge_read_back_closed():
    assert read_back(parts.add_part(block(), cuboid((60, 0, 100), (90, 160, 130)), "Block")).is_volume


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda model: parts.round_edges(model, BODY, None, Rounding(51)), "too large"),
        (lambda model: parts.delete_part(model, BODY), "all that there is"),
        (lambda model: parts.change_part(model, BODY, hidden=True), "nothing would be left"),
        (lambda model: pushed(model, "top", 5, 0), "cannot be made"),
        (
            lambda model: details.outline_under(details.Plane(model.parts[0], "top"), np.zeros(2), [np.eye(2) * 30]),
            "closed",
        ),
    ],
)
def test_what_cannot_be_done_is_refused_with_a_reason(change, cause):
    with pytest.raises(InkformError, match=cause):
        change(block())


def changed_at_random(model, random):
    key, face = (
        random.choice([part.key for part in model.parts]),
        random.choice([f.name for f in model.parts[0].form.faces]),
    )
    size, step = model.parts[0].form.size, random.normal(0, 20, 3).round(random.choice([-1, 3]))
    # The first part may have been deleted, and one of another form have taken its place.
    edges = model.parts[0].form.edges if model.parts[0].kind == "hexahedron" else block().parts[0].form.edges
    edge, rims = edges[random.integers(12)], list(model.part(key).rims)
    return random.choice(
        [
            lambda: parts.round_edges(model, key, None, Rounding(random.uniform(0.5, 25), random.random() < 0.3)),
            lambda: parts.round_edges(model, key, rims[::3], Rounding(random.uniform(0.5, 60), random.random() < 0.3)),
            lambda: pushed(model, face, random.choice([10, 30, 50]), step[2], step[:2], paired=random.random() < 0.5),
            lambda: pushed(model, face, random.uniform(2, 40), details.THROUGH, step[:2]),
            lambda: parts.add_part(model, replace(Part(bottle(step * 3)), paired=random.random() < 0.5), "Round"),
            lambda: parts.add_part(model, cuboid(step * 3, step * 3 + 60), "Block"),
            lambda: move_part(model, key, step),
            lambda: parts.change_part(model, key, operation=random.choice(["add", "join", "subtract"])),
            lambda: parts.delete_part(model, key),
            lambda: parts.stretched(model, random.integers(3), size * random.uniform(0.3, 2)),
            lambda: bend(model, edge.name, random.random(), 3 * step[:2], model.camera),
            lambda: reshape(model, seen(model, edge.control + np.outer(np.hanning(8), step)), model.camera),
        ]
    )()


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_any_sequence_of_operations_leaves_a_solid_that_reads_back_closed(seed):
    model, random = block(), np.random.default_rng(seed)
    for _ in range(8):
        before = model.mesh.volume
        try:
            model = changed_at_random(model, random)
        except InkformError as error:
            assert error.cause and error.remedy and model.mesh.volume == before  # noqa: PT017, PT018
        solid = read_back(model)
        assert (solid.is_volume, solid.volume) == (True, pytest.approx(model.mesh.volume, rel=1e-4))
