"""Generated sketches show their true solids, as their true cameras see them."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
import trimesh

from benchmarks import families
from core2d import read_sketch
from harness.generator import MANNERS, Manner, camera_for, generate
from harness.shaped_products import SHAPED_PRODUCTS
from harness.workshop import cylinder, extruded, rectangle
from recon3d.solids.booleans import to_manifold
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR
from tests.crossings import assert_sound

EXACT = Manner(looseness=0.0)


def ink_of(sketch):
    return shapely.MultiLineString([stroke.points for stroke in sketch.strokes])


def assert_one_symmetric_solid(mesh):
    assert_sound(mesh)
    solid = to_manifold(mesh)
    assert len(solid.decompose()) == 1
    assert (solid.scale(MIRROR.tolist()) ^ solid).volume() > 0.995 * solid.volume()


@pytest.mark.parametrize(("hidden", "count"), [(False, 9), (True, 12)])
def test_a_block_shows_nine_edges_and_hides_three(hidden, count):
    parts = [Part(extruded(rectangle(-40, -60, 40, 60), "z", 0, 70))]
    camera = camera_for(parts, 35, 25)
    ink = ink_of(generate(parts, camera, replace(EXACT, hidden=hidden)).sketch)
    middles = [camera.project(curve.at(np.array([0.5]))[0]) for curve in parts[0].form.curves.values()]
    assert sum(ink.distance(shapely.Point(middle)) < 0.5 for middle in middles) == count


@pytest.mark.parametrize("name", SHAPED_PRODUCTS)
def test_an_example_is_one_solid_whose_outline_is_inked_on_its_parts_layers(name):
    product = SHAPED_PRODUCTS[name]()
    generated = product.drawn(replace(EXACT, layers=True, sections=True, hatching=True))
    assert_one_symmetric_solid(generated.mesh)
    assert {stroke.layer for stroke in generated.sketch.strokes} == {part.name for part in product.parts}
    flat = to_manifold(generated.mesh).warp_batch(
        lambda points: np.column_stack([generated.camera.project(points), points @ generated.camera.towards])
    )
    rings = [shapely.LinearRing(ring) for ring in flat.project().to_polygons()]
    outline, ink = shapely.MultiLineString(rings), ink_of(generated.sketch)
    probes = shapely.line_interpolate_point(outline, np.linspace(0, 1, 300), normalized=True)
    assert np.mean(shapely.distance(probes, ink) < 2) > 0.97
    assert shapely.union_all(shapely.polygons(rings)).buffer(2).contains(ink)


def test_observations_say_what_each_stroke_shows():
    parts = [Part(cylinder(30, 0, 80))]
    generated = generate(parts, camera_for(parts, 0, 25), replace(EXACT, hidden=True, sections=True))
    strokes = generated.sketch.strokes
    shown = {each.role: each.strokes for each in generated.model.parts[0].observations}
    assert sorted(index for indices in shown.values() for index in indices) == list(range(len(strokes)))
    spans = {role: np.array([np.ptp(strokes[index].points, axis=0) for index in shown[role]]) for role in shown}
    assert (spans["silhouette"][:, 1] > 5 * spans["silhouette"][:, 0]).all()
    assert all((spans[role][:, 0] > spans[role][:, 1]).all() for role in ("crease", "hidden"))


def test_a_seed_gives_one_sketch_and_each_manner_adds_lines():
    parts = [Part(cylinder(30, 0, 80))]
    camera = camera_for(parts, 0, 25)
    first, again, other = (ink_of(generate(parts, camera, seed=seed).sketch) for seed in (1, 1, 2))
    assert first == again != other
    areas = [
        ink_of(generate(parts, camera, replace(each, looseness=0)).sketch).buffer(1).area for each in MANNERS.values()
    ]
    assert 1.2 * areas[0] < areas[1] < areas[2] / 1.2


@pytest.mark.parametrize("family", families.FAMILIES)
def test_a_family_gives_symmetric_solids_of_different_proportions(family):
    number = families.FAMILIES.index(family)
    first, second = (families.member(number, seed, MANNERS["plain"])[1].mesh for seed in (0, 1))
    assert_one_symmetric_solid(first)
    assert first.volume != pytest.approx(second.volume, rel=1e-3)


def test_the_families_command_writes_sketches_that_match_their_solids_and_cameras(tmp_path):
    families.main([str(tmp_path), "--count", "2", "--layers", "--style", "plain"])
    assert len(list(tmp_path.iterdir())) == 6
    sketch, truth = read_sketch(tmp_path / "01_saucepan.json"), trimesh.load(tmp_path / "01_saucepan.truth.obj")
    seen = (
        np.column_stack([truth.vertices, np.ones(len(truth.vertices))])
        @ np.loadtxt(tmp_path / "01_saucepan.camera.txt").T
    )
    assert truth.is_volume
    assert shapely.MultiPoint(seen[:, :2] / seen[:, 2:]).bounds == pytest.approx(ink_of(sketch).bounds, abs=16)
    assert {stroke.layer for stroke in sketch.strokes} == {"Pan", "Handle"}
