"""What every form offers, and what is special to each."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest

from core2d import InkformError
from core2d.polyline import norms, unit
from recon3d.solids import space
from recon3d.solids.assembly import assembled
from recon3d.solids.crossings import crossings
from recon3d.solids.part import Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.rounding import Rounding
from recon3d.solids.sweep import Sweep
from tests.crossings import assert_sound
from tests.forms import KNOWN, STILL, circle, egg, lines, loft, rectangle, tube

ASKEW = np.array([(-1.2, 0.2, 0.0, 5.0), (0.1, 0.9, 0.3, -7.0), (0.0, -0.2, 1.1, 3.0)])
every_form = pytest.mark.parametrize(("form", "volume"), KNOWN.values(), ids=KNOWN)


def test_the_check_for_crossings_finds_two_solids_that_overlap():
    mesh = KNOWN["egg"][0].mesh
    both = np.vstack([mesh.triangles, mesh.triangles + len(mesh.vertices)])
    assert len(crossings(np.vstack([mesh.vertices, mesh.vertices + 7.0]), both)) > 50
    assert len(crossings(np.vstack([mesh.vertices, mesh.vertices + 170.0]), both)) == 0


@every_form
def test_a_form_is_sound_and_has_its_volume_also_when_mirrored_and_sheared(form, volume):
    for each, factor in ((form, 1.0), (form.mapped(ASKEW), -np.linalg.det(ASKEW[:, :3]))):
        assert each.is_valid
        mesh = Part(each).sharp
        assert_sound(mesh)
        assert mesh.volume == pytest.approx(volume * factor, rel=0.008)
        large = norms(mesh.areas) > 1e-3 * norms(mesh.areas).max()
        assert np.vecdot(mesh.normals, unit(mesh.areas)[:, None])[large].min() > np.cos(np.radians(15))


@every_form
def test_triangles_stay_within_the_tolerance(form, volume):
    mesh = form.tessellated(0.02)
    for index, face in enumerate(form.faces):
        own = mesh.faces == index
        true = face.at(*mesh.coordinates[own].mean(axis=1).T)
        gaps = np.vecdot(true - mesh.vertices[mesh.triangles[own, 0]], unit(mesh.areas[own]))
        assert np.abs(gaps).max(initial=0) <= 0.02


@every_form
def test_a_form_contains_what_lies_under_its_faces(form, volume):
    mesh = form.mesh
    largest = np.argsort(-norms(mesh.areas))[:20]
    middles, normals = mesh.vertices[mesh.triangles[largest]].mean(axis=1), unit(mesh.areas[largest])
    assert form.contains(middles - 0.5 * normals, 0.1).all()
    assert not form.contains(middles + 0.5 * normals, 0.1).any()
    assert not form.contains(middles - 0.5 * normals, 45.0).any()


@every_form
def test_curves_lie_between_faces_and_mirror_their_twins(form, volume):
    along = np.linspace(0.0, 1.0, 400)
    assert form.rims(0.1).keys() <= form.curves.keys()
    for curve in form.curves.values():
        point, (first, second) = curve.at(np.array([0.4])), curve.normals(np.array([0.4]))
        assert form.contains(point - 0.4 * unit(first + second), 0.0).all()
        assert not form.contains(point + 0.4 * unit(first + second), 0.0).any()
        if curve.twin:
            assert norms(form.curves[curve.twin].at(along) - point * space.MIRROR).min() < 0.5


def test_twins_are_found_by_their_places():
    assert {name: curve.twin for name, curve in egg(0).curves.items()} == {
        "belt_left": "belt_right",
        "belt_right": "belt_left",
    }
    plate = KNOWN["plate with holes"][0].curves
    assert [plate[name].twin for name in ("end_0", "end_1", "hole_0_end_0")] == ["end_0", "end_3", None]


@every_form
def test_every_dimension_can_be_typed(form, volume):
    for label, dimension in form.dimensions.items():
        changed = form.with_dimension(label, 0.8 * dimension.value + 1)
        assert changed.dimensions[label].value == pytest.approx(0.8 * dimension.value + 1)
        assert_sound(changed.mesh)
        with pytest.raises(InkformError, match="cannot be"):
            form.with_dimension(label, np.nan)


@every_form
def test_a_handle_follows_a_drag_as_far_as_it_is_free_to(form, volume):
    step = np.array([0.7, 0.5, 0.9])
    for name, point in form.handles.items():
        moved = form.dragged(name, step).handles[name] - point
        assert 0 < norms(moved) == pytest.approx(moved @ step / norms(moved), abs=0.15), name


def test_a_drag_or_a_name_that_makes_no_sense_is_refused():
    vase = KNOWN["vase"][0]
    with pytest.raises(InkformError, match="crosses itself"):
        vase.dragged("joint_4", np.array([30.0, 0, 0]))
    with pytest.raises(InkformError, match="no handle"):
        vase.dragged("spout", np.zeros(3))
    with pytest.raises(InkformError, match="Diameter, Length"):
        vase.with_dimension("Taper", 1.0)


@pytest.mark.parametrize("name", ["plate with holes", "trimmed cylinder", "pipe", "elbow", "log", "half egg"])
def test_a_form_can_be_first_paired_subtracted_and_rounded(name):
    form, volume = KNOWN[name]
    aside = form.mapped(space.shift(np.array([100.0, 0, 0])))
    assert assembled([Part(aside, paired=True)]).volume == pytest.approx(2 * volume, rel=0.008)
    block = Part(Prism(space.shift(-200 * space.Z), rectangle(-200, -200, 200, 200), 400))
    assert 400**3 - assembled([block, Part(form, 1, operation="subtract")]).volume == pytest.approx(volume, rel=0.008)
    rounded = Part(form, roundings={list(Part(form).rims)[-1]: Rounding(0.8)}).mesh
    assert_sound(rounded)
    assert 0.97 * volume < rounded.volume < form.mesh.volume


@pytest.mark.parametrize("gap", [30, 14, 4])
def test_a_sweep_gives_way_inside_a_tight_bend_and_keeps_its_outside(gap):
    hairpin = tube([(0, -40, 0), (0, 0, 0), (0, 60, 0), (0, 60, gap), (0, 0, gap + 20), (0, -40, gap + 50)], 12)
    assert hairpin.is_eased
    assert_sound(hairpin.mesh)
    assert hairpin.bounds[1, 1] == pytest.approx(hairpin.path.at(hairpin.path.table)[:, 1].max() + 12, abs=0.2)
    assert np.abs(hairpin.bounds[:, 0]) == pytest.approx([12, 12])


def test_a_corner_of_a_spine_becomes_a_tight_bend():
    bracket = tube([(0, 0, 0), (0, 30, 0), *[(0, 60, 0)] * 3, (0, 60, 30), (0, 60, 60)], 8)
    assert_sound(bracket.mesh)
    assert bracket.bounds == pytest.approx(np.array([(-8, 0, -8), (8, 68, 60)]), abs=0.01)
    assert bracket.mesh.volume == pytest.approx(64 * pi * 120, rel=0.05)


def test_a_sweep_is_as_wide_along_x_as_its_first_size():
    strap = Sweep(STILL, np.array([(0.0, 0, 0), (0, 50, 0), (0, 50, 50)]), np.tile([9.0, 2.0], (3, 1)))
    assert strap.bounds == pytest.approx(np.array([(-9, 0, -2), (9, 52, 50)]), abs=1e-9)


def test_a_loop_in_space_closes_without_a_step():
    angles = np.arange(7) * 2 * pi / 7
    spine = np.column_stack(
        [25 * np.sin(2 * angles) + 9 * np.cos(3 * angles), 60 * np.cos(angles), 40 * np.sin(angles)]
    )
    loop = Sweep(STILL, spine, np.tile([5.0, 2.0], (7, 1)), closed=True)
    assert_sound(loop.mesh)
    before, after = loop.faces[0].at(np.array(0.25), np.array([1 - 1e-4, 1e-4]))
    assert norms(before - after) < 0.2


def test_a_loft_may_end_in_a_knife_edge_and_be_flat_in_part():
    bow = loft((0, 0, 0, 20, 0), (20, 20, 0, 30, 0), (50, 30, 0, 30, -1), (70, 30, 5, 30, 0), (90, 25, 9, 20, 8))
    assert_sound(bow.mesh)
    assert bow.bounds[0, 2] == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize(
    ("form", "fault"),
    [
        (tube([(0, 0, 0), (0, 90, 60), (0, 45, 99), (0, 0, 60), (0, 90, 0)], 8), "through itself"),
        (tube([(0, 0, 0), (0, 50, 0), (0, 0, 0)], 8), "doubles back"),
        (tube([(0, 0, 0), (0, 0, 0)], 8), "no length"),
        (tube([(0, 0, 0), (0, 9, 0)], 0), "no thickness"),
        (loft(*[(y, 20, 0, 9, 9) for y in (0, 40, 20, 60)]), "out of order"),
        (loft(*[(y, 20, 0, 0, 0) for y in (0, 20, 40, 60)]), "no height"),
        (Prism(STILL, circle(0, 0, 20), 5, holes=(circle(18, 0, 5),)), "crosses itself or a hole"),
        (replace(KNOWN["trimmed cylinder"][0], outline=circle(200, 0, 9)), "nothing in common"),
        (Prism(STILL, lines((0, 0), (9, 0), (9, 9)), 5), "not closed"),
        (Revolution(STILL, circle(5, 0, 8)), "crosses its axis"),
        (Revolution(STILL, lines((5, 0), (9, 4), (5, 9))), "neither closed"),
    ],
)
def test_a_form_that_is_no_solid_says_why(form, fault):
    assert not form.is_valid
    with pytest.raises(InkformError, match=fault):
        form.checked()


def test_numbers_that_cannot_be_used_are_refused_at_once():
    with pytest.raises(InkformError, match="do not fit"):
        tube([(0, 0, 0)], 3)
    with pytest.raises(InkformError, match="finite"):
        tube([(0, 0, 0), (0, np.nan, 0)], 3)
    with pytest.raises(InkformError, match="squareness"):
        loft(*[(y, 20, 0, 9, 9) for y in range(4)], squareness=(2.0, 0.0))
