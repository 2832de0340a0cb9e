"""Names, colours, tolerances and exact faces in exported solids."""

import json
import struct
import zipfile
from dataclasses import replace
from io import BytesIO
from math import pi
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh

from benchmarks.consumers.step import read_step
from core2d import InkformError
from core2d.polyline import norms
from recon3d.editing import details, parts
from recon3d.export.mesh_files import mesh_file
from recon3d.export.step import exact_assembly
from recon3d.export.step.writing import step_file
from recon3d.solids.part import BODY, Part
from recon3d.solids.rounding import Rounding
from tests.forms import KNOWN
from tests.models import VOLUME, block, pushed, read_back
from tests.recon3d.test_parts import bottle

NAME = "Knöpf <b>&'\"\nv 9 9 9"
CURVED = {"taper": 20, "bulges": {"top": (4, 0, 10), "front_top": (0, 0, 9)}}


@pytest.fixture(scope="module")
def knobbed():
    model = parts.add_part(pushed(block(), "front", 20, -10), Part(bottle(), colour=(1.0, 0.5, 0.0)), "Knob")
    return parts.change_part(model, model.parts[-1].key, name=NAME)


@pytest.mark.parametrize("suffix", ["obj", "3mf", "glb"])
def test_named_parts_are_each_closed_and_their_names_stay_text(knobbed, suffix):
    options = {"split_objects": True, "group_material": False} if suffix == "obj" else {}
    scene = trimesh.load_scene(BytesIO(mesh_file(knobbed, f".{suffix}", parts=True)), suffix, **options)
    assert set(scene.geometry) == {"Body", NAME.replace("\n", " ")}
    assert all(trimesh.Trimesh(each.vertices, each.faces).is_volume for each in scene.geometry.values())


def test_3mf_parts_are_components_of_one_item_in_the_positive_octant(knobbed):
    content = mesh_file(knobbed, ".3mf", parts=True)
    root = ElementTree.fromstring(zipfile.ZipFile(BytesIO(content)).read("3D/3dmodel.model"))
    (item,) = root.findall(".//{*}item")
    assert len(root.findall(f".//{{*}}object[@id='{item.get('objectid')}']//{{*}}component")) == 2
    bounds = trimesh.load_scene(BytesIO(content), "3mf").bounds
    assert bounds == pytest.approx(np.array([(0, 0, 0), knobbed.size]), abs=1e-3)


def test_glb_has_colours_smooth_normals_and_sharp_creases(knobbed):
    content = mesh_file(knobbed, ".glb")
    materials = json.loads(content[20 : 20 + struct.unpack_from("<I", content, 12)[0]])["materials"]
    assert materials[1]["pbrMetallicRoughness"]["baseColorFactor"] == pytest.approx([1, 0.214, 0, 1], abs=1e-3)
    box, knob = trimesh.load_scene(BytesIO(content), "glb", process=False).geometry.values()
    dome = knob.vertices[:, 1] > 0.1295
    assert knob.vertex_normals[dome] == pytest.approx((knob.vertices[dome] - (0, 0.129, -0.08)) / 0.02, abs=0.01)
    at_corner = box.vertex_normals[norms(box.vertices - (0.06, 0.1, 0)) < 1e-6]
    assert set(map(tuple, at_corner.round(3) + 0.0)) == {(1, 0, 0), (0, 1, 0), (0, 0, 1)}


@pytest.mark.parametrize("tolerance", [0.1, 0.01])
def test_chords_stay_within_the_tolerance(tolerance):
    centres = read_back(pushed(block(), "top", 50, details.THROUGH), tolerance=tolerance).triangles_center
    radii = norms(centres[:, :2] - (0, 80))
    assert tolerance / 8 < 50 - radii.min() <= tolerance
    form = block(**CURVED).parts[0].form
    mesh = form.tessellated(tolerance)
    top = mesh.faces == 5
    true = form.faces[5].at(*mesh.coordinates[top].mean(axis=1).T)
    assert norms(mesh.vertices[mesh.triangles[top]].mean(axis=1) - true).max() <= tolerance


@pytest.mark.parametrize("tolerance", [0.1, 0.01])
def test_roundings_stay_within_the_tolerance(tolerance):
    solid = read_back(parts.round_edges(block(), BODY, None, Rounding(40)), tolerance=tolerance)
    points = np.vstack([solid.vertices, solid.triangles_center])
    assert np.abs(norms(points - points.clip((-20, 40, 40), (20, 120, 60))) - 40).max() <= tolerance


def test_a_tolerance_that_cannot_be_met_is_refused():
    with pytest.raises(InkformError, match="cannot be met"):
        mesh_file(block(), ".stl", tolerance=1e-9)


def through_step(model, folder, *, named=False):
    remarks = []
    (folder / "a.step").write_bytes(step_file(model, parts=named, remark=remarks.append))
    return *read_step(folder / "a.step"), remarks


def test_step_has_analytic_faces_and_the_exact_volume(knobbed, tmp_path):
    valid, volume, faces, remarks = through_step(knobbed, tmp_path)
    assert (valid, faces, remarks) == (True, {"Plane": 7, "Cylinder": 2, "Sphere": 1}, [])
    assert volume == pytest.approx(VOLUME + pi * 400 * (-10 + 29 + 40 / 3), rel=1e-6)


@pytest.mark.parametrize("rounding", [None, Rounding(10), Rounding(8, chamfer=True)])
def test_step_has_b_spline_faces_where_the_body_is_curved(tmp_path, rounding):
    model = pushed(parts.round_edges(block(**CURVED), BODY, None, rounding), "right", 15, 9, paired=True)
    valid, volume, faces, remarks = through_step(model, tmp_path)
    assert (valid, volume, remarks) == (True, pytest.approx(model.mesh.volume, rel=0.003), [])
    assert 3 <= faces["BSplineSurface"] < faces.total() < 60


@pytest.mark.parametrize(("form", "expected"), KNOWN.values(), ids=KNOWN)
def test_step_has_every_form_in_a_few_true_faces(tmp_path, form, expected):
    valid, volume, faces, remarks = through_step(replace(block(), parts=(Part(form),)), tmp_path)
    assert (valid, volume, remarks) == (True, pytest.approx(expected, rel=3e-4), [])
    assert faces.total() <= len(form.faces) + 3


def test_step_takes_stretched_parts_and_keeps_names(knobbed, tmp_path):
    model = parts.stretched(knobbed, 0, 200)
    assert through_step(model, tmp_path)[:2] == (True, pytest.approx(model.mesh.volume, rel=0.003))
    assert through_step(model, tmp_path, named=True)[0]
    assert "<b>&''\" v 9 9 9'" in (tmp_path / "a.step").read_text().replace("\n", "")


def test_step_writes_names_in_its_own_escapes():
    model = parts.change_part(block(), BODY, name="Knöpf 设计😀 it's \\X2\\ inkform-name-7")
    content = step_file(model, parts=True, remark=pytest.fail).decode("ascii")
    assert r"'Kn\X2\00F6\X0\pf \X2\8BBE8BA1\X0\\X4\0001F600\X0\ it''s \\X2\\ inkform-name-7'" in content


def test_step_names_what_could_not_be_made_exact(tmp_path, monkeypatch):
    monkeypatch.setattr(exact_assembly, "BRepFilletAPI_MakeFillet", None)
    valid, volume, _, remarks = through_step(parts.round_edges(block(), BODY, None, Rounding(30)), tmp_path)
    assert (valid, volume) == (True, pytest.approx(VOLUME))
    assert ["rounded edges of “Body”" in remarks[0], "differs" in remarks[1]] == [True, True]
