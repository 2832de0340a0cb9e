"""The single steps between the part search and the model, on parts that are set up by hand on the unit sheet."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from core2d import Sketch, find_lines
from recon3d.blanks.extruded import Extruded
from recon3d.camera.viewpoint import TURN, USUAL, Viewpoint
from recon3d.proposals.clues import Clues
from recon3d.proposals.repeats import repeats
from recon3d.proposals.revolutions import cylinder_in
from recon3d.scoring.contours import SCAFFOLD
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.score import Scene, Sheet
from recon3d.selection.confidence import judgement
from recon3d.selection.cuts import hollows_of
from recon3d.selection.observations import dash_owners
from recon3d.selection.revising import all_joined_up
from recon3d.selection.scene_model import arranged, finished_parts, model_of
from tests.pens import arc, untimed

VIEW = Viewpoint(USUAL)
SKETCH = untimed(arc(0, 360))


def slab(low, high, *, paired=False):
    return replace(Extruded.block(np.array([low, high], float)), paired=paired)


def drum(radius, bottom, top, y=0.0):
    return cylinder_in(np.array([(-radius, y - radius, bottom), (radius, y + radius, top)]), 2, VIEW.eye)


@cache
def sheet():
    return Sheet.of(Dashes.of(Evidence.of(find_lines(SKETCH)), SKETCH))


def scene_of(*blanks, view=VIEW):
    return Scene(sheet(), view, blanks)


def finished_bounds(*blanks):
    """Of each finished part, on the unit sheet."""
    parts, origin, factor = finished_parts(arranged(blanks), [], [()] * len(blanks), Sketch(()), False)
    return np.array([part.form.bounds for part in parts]) / factor + origin


BODY = slab((-0.2, -0.3, 0), (0.2, 0.3, 0.2))


@pytest.mark.parametrize(("drawn", "expected"), [(0.02, 0.0), (0.1, 0.1)])
def test_a_round_part_is_put_on_the_axis_of_another_only_if_it_nearly_is(drawn, expected):
    _, lid = finished_bounds(drum(0.2, 0, 0.4), drum(0.08, 0.39, 0.5, drawn))
    assert lid[:, 1].mean() == pytest.approx(expected, abs=1e-3)


def test_faces_that_are_nearly_flush_become_so_and_others_stay():
    _, top = finished_bounds(BODY, slab((-0.1, 0.1, 0.19), (0.1, 0.292, 0.4)))
    assert top[:, 1] == pytest.approx([0.1, 0.3])


def test_a_part_that_hovers_is_lowered_into_the_one_under_it():
    _, top = finished_bounds(BODY, slab((-0.1, -0.1, 0.23), (0.1, 0.1, 0.4)))
    assert 0.19 < top[0, 2] < 0.2


def test_an_end_that_stops_short_goes_on_into_the_part_beyond_it():
    post = all_joined_up(scene_of(BODY, drum(0.05, 0.24, 0.45))).blanks[1]
    assert (post.bounds[0, 2] < 0.2, post.bounds[1, 2]) == (True, pytest.approx(0.45))


def test_a_vessel_with_a_knob_in_its_mouth_has_a_lid_and_no_hollow():
    vessel = drum(0.2, 0, 0.4).hollowed("vessel", 0.02)
    assert [len(list(hollows_of(scene_of(vessel, *knob)))) for knob in ([], [drum(0.03, 0.39, 0.45)])] == [1, 0]


def test_the_end_that_the_sketch_shows_is_the_front():
    view = VIEW.stepped(np.pi / 2 * np.eye(6)[TURN])
    model = model_of(scene_of(BODY, slab((-0.1, 0.29, 0.05), (0.1, 0.4, 0.15)), view=view), SKETCH)
    assert (model.camera.towards[1] < 0, model.parts[1].form.bounds[0, 1]) == (True, pytest.approx(-100))


def test_a_pair_of_legs_suggests_another_at_the_other_end():
    legs = slab((0.15, -0.28, -0.3), (0.19, -0.24, 0.01), paired=True)
    places = [blank.bounds[:, 1].tolist() for blank in repeats(Clues(scene_of(BODY, legs)))]
    assert pytest.approx([0.24, 0.28]) in places


def test_a_gap_between_parts_is_charged_for():
    touching, apart = (scene_of(BODY, slab((-0.1, -0.1, z), (0.1, 0.1, z + 0.2))) for z in (0.2, 0.225))
    assert apart.parts_charge > touching.parts_charge + 0.05


def test_a_product_that_would_fall_over_is_charged_for():
    standing, falling = (scene_of(BODY, slab((-0.1, y, -0.2), (0.1, y + 0.1, 0.01))) for y in (-0.05, 0.19))
    assert falling.parts_charge > standing.parts_charge + 0.2


def test_a_solid_that_reaches_beyond_the_drawing_is_said_to():
    assert "the solid reaches beyond the drawing" in judgement(scene_of(drum(0.6, -0.5, 0.5)))[1]


def test_a_construction_box_round_a_part_is_not_that_parts_ink():
    part = drum(0.3, -0.3, 0.3)
    corners = VIEW.project(Extruded.block(part.bounds).own_cage.vertices)[:, :2]
    edges = corners[Extruded.block(part.bounds).own_cage.edges[:, :2]]
    sketch = untimed(
        *(1000 * np.linspace(start - 0.15 * (end - start), end + 0.15 * (end - start), 30) for start, end in edges)
    )
    evidence = Evidence.about_origin(find_lines(sketch), 1000.0)
    owners, roles = dash_owners(Scene(Sheet.of(Dashes.of(evidence, sketch)), VIEW, (part,)))
    assert np.count_nonzero(roles == SCAFFOLD) > 100
    assert (owners[roles == SCAFFOLD] < 0).all()
