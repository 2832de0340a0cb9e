"""Overdrawing, bending and arranging any part."""

from math import pi

import numpy as np
import pytest

from core2d.errors import InkformError
from recon3d.editing import arranging
from recon3d.editing.carrying import enlargement, rotation
from recon3d.editing.handles import handles_of
from recon3d.editing.reshaping import bend, reshapings
from recon3d.editing.switching import set_thickness, thickness_of
from recon3d.solids import space
from recon3d.solids.part import Part
from recon3d.solids.sweep import Sweep
from tests.models import block, pushed, seen
from tests.products import cylinder, product, tube

ALONG = np.linspace(0.0, 1.0, 41)
BUMP = np.sin(pi * ALONG) ** 2


def studded():
    """A boss of radius 8 on the block's top, 30 from its middle."""
    return pushed(block(), "top", 8.0, 10.0, at=(30, 0))


@pytest.mark.parametrize("held", [0.3, 0.5])
def test_a_dragged_edge_gains_one_bow_and_its_face_no_ripple(held):
    model = block()
    box = bend(model, "back_right", held, np.array([40.0, 0.0]), model.camera).parts[0].form
    paper = [model.camera.project(each.edge("back_right").at(np.array(held))) for each in (model.parts[0].form, box)]
    assert paper[1][0] - paper[0][0] == pytest.approx(40, abs=3)
    for face in ("right", "back"):
        before, after = (each.face(face).at(ALONG[1:-1, None], ALONG) for each in (model.parts[0].form, box))
        rises = np.linalg.norm(after - before, axis=-1)
        assert np.diff(rises, 2, axis=1).max() < 1e-6


def test_a_contour_drawn_anew_gives_a_round_part_that_profile():
    model = product(cylinder(40, 120))
    outwards = model.camera.axes[0]
    stroke = seen(model, np.outer(40 + 12 * BUMP, outwards) + np.outer(10 + 100 * ALONG, space.Z))
    _, line, changed = next(reshapings(model, stroke, model.camera))
    radii = np.hypot(*changed.mesh.vertices[:, :2].T)
    assert (line, radii.max()) == ("Outline", pytest.approx(52, abs=1.5))
    assert changed.mesh.vertices[radii.argmax(), 2] == pytest.approx(60, abs=8)


def test_an_outline_that_shows_wins_over_the_hidden_one_of_the_selected_part():
    model = product(cylinder(55, 120), Part(cylinder(50, 120, (0, 0, 10)), operation="subtract"))
    stroke = seen(model, np.outer(54 + 14 * BUMP, model.camera.axes[0]) + np.outer(15 + 80 * ALONG, space.Z))
    meanings = [(part.key, line) for part, line, _ in reshapings(model, stroke, model.camera, selected=1)]
    assert (meanings[0], (1, "Outline") in meanings) == ((0, "Outline"), True)


def test_a_dragged_handle_takes_its_neighbours_along_and_leaves_the_ends():
    spine = np.column_stack([np.zeros(9), np.linspace(-100, 100, 9), np.full(9, 5.0)])
    model = product(Sweep(np.eye(3, 4), spine, np.full((9, 2), 5.0)))
    before = model.parts[0].form.handles
    after = handles_of(model.parts[0], model.camera)["spine_4"].dragged(20 * space.Z).handles
    rises = np.array([after[f"spine_{index}"][2] - before[f"spine_{index}"][2] for index in range(9)])
    assert rises[[0, 4, 8]] == pytest.approx([0, 20, 0], abs=1e-6)
    assert rises[[3, 5]].min() > 15


def test_the_thickness_of_a_tube_across_the_mirror_plane_is_not_its_length():
    model = product(Sweep(np.eye(3, 4), np.array([(-100.0, 0, 15), (100.0, 0, 15)]), np.full((2, 2), (4.0, 15.0))))
    assert thickness_of(model, 0) == pytest.approx(8, abs=0.1)
    assert set_thickness(model, 0, 40).size == pytest.approx([200, 40, 30], abs=0.2)


def test_a_spine_drawn_anew_bends_a_tube():
    model = product(tube(), turn=80, rise=5)
    form = model.parts[0].form
    wanted = space.apply(form.frame, form.path.at(ALONG)) + np.outer(10 * BUMP, space.Z)
    _, line, changed = next(reshapings(model, seen(model, wanted), model.camera))
    bent = changed.parts[0].form
    spine = changed.camera.project(space.apply(bent.frame, bent.path.at(np.linspace(0, 1, 400))))
    gaps = np.linalg.norm(model.camera.project(wanted)[:, None] - spine, axis=-1).min(axis=1) / model.camera.scale
    assert (line, gaps.max() < 1.5) == ("Spine", True)


def test_a_section_drawn_anew_swells_the_part_there():
    model = product(cylinder(40, 120))
    middle = np.arctan2(*model.camera.towards[1::-1])
    angles = middle + np.linspace(-1.2, 1.2, 41)
    path = np.column_stack([40 * np.cos(angles), 40 * np.sin(angles), np.full(41, 60.0)])
    path[:, :2] *= 1.15
    meanings = {line: changed for _, line, changed in reshapings(model, seen(model, path), model.camera)}
    assert np.hypot(*meanings["Section"].mesh.vertices[:, :2].T).max() == pytest.approx(46, abs=3)


def test_a_part_is_turned_and_scaled_with_its_features():
    model = studded()
    turned = arranging.transformed(model, 0, rotation(space.Z, pi / 2, np.zeros(3))).model
    assert (turned.size, turned.mesh.volume) == (pytest.approx([160, 120, 110]), pytest.approx(model.mesh.volume))
    larger = arranging.transformed(model, 0, enlargement(2.0, np.zeros(3))).model
    assert larger.mesh.volume == pytest.approx(8 * model.mesh.volume, rel=1e-4)


def test_a_feature_is_repeated_in_a_row_and_in_a_ring():
    model = studded()
    boss = model.mesh.volume - block().mesh.volume
    for matrices in (arranging.row(np.array([-20.0, 0, 0]), 4), arranging.ring(model, 1, 4)):
        repeated = arranging.repeated(model, 1, matrices).model
        assert repeated.mesh.volume - block().mesh.volume == pytest.approx(4 * boss)
    places = sorted(tuple(part.form.anchor[:2].round(6)) for part in repeated.parts[1:])
    assert places == [(-30, 80), (0, 50), (0, 110), (30, 80)]


def test_too_many_copies_are_refused_also_where_pairs_come_apart():
    model = pushed(pushed(block(), "top", 8.0, 10.0, (30, 0), paired=True), "top", 8.0, 10.0, (30, 40), paired=True)
    with pytest.raises(InkformError, match="more than 200 parts"):
        arranging.repeated(model, 0, arranging.row(np.array([130.0, 0, 0]), 48))
