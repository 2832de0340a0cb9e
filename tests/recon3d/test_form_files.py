"""Every form is closed and fair in every format, as a first part, a pair or a cut."""

from dataclasses import replace
from io import BytesIO
from math import pi

import numpy as np
import pytest
import trimesh
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.TopAbs import TopAbs_FACE
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

from core2d.polyline import unit
from harness.generator import numbered
from harness.shaped_products import SHAPED_PRODUCTS
from harness.studio import body
from harness.workshop import curved, cylinder, extruded, lofted, rectangle, straight, swept, turned
from recon3d.export.mesh_files import mesh_file
from recon3d.export.step import exact_booleans
from recon3d.export.step.exact_forms import exact_solid
from recon3d.solids import space
from recon3d.solids.part import Part
from tests.crossings import is_closed
from tests.forms import KNOWN
from tests.models import block, read_back
from tests.recon3d.test_solid_files import through_step

SUFFIXES = ("stl", "obj", "ply", "3mf", "glb")
TRUE_FACES = {
    "box": {"Plane"},
    "plate with holes": {"Plane", "Cylinder"},
    "trimmed cylinder": {"Plane", "Cylinder"},
    "vase": {"Plane", "Cylinder", "SurfaceOfRevolution"},
    "torus": {"Torus"},
    "elbow": {"Plane", "BSplineSurface"},
    "half egg": {"Plane", "BSplineSurface"},
}
# These bulge everywhere, so any hollow in a file is a ripple.
CONVEX = {
    "hexahedron": body(60, 80, 40, taper=8),
    "prism": extruded(
        rectangle(-30, -40, 30, 40, 20), "z", 0, 50, trim=extruded(rectangle(-45, 5, 45, 45, 15), "x", -40, 40)
    ),
    "revolution": turned(straight((0, 0), (20, 0)) + curved((20, 0), (30, 30), (15, 60)) + straight((15, 60), (0, 60))),
    "sweep": swept((0, 0, 0, 10, 6), (0, 0, 40, 25, 15), (0, 0, 80, 10, 6), squareness=3.0),
    "round loft": KNOWN["egg"][0],
    "square loft": replace(KNOWN["half egg"][0], squareness=(4.0, 2.0)),
}


def from_file(model, suffix):
    """The mesh in millimetres, welded where its vertices are the same in single precision."""
    loaded = trimesh.load(BytesIO(mesh_file(model, f".{suffix}")), suffix, force="mesh", process=False)
    vertices, ids = np.unique(loaded.vertices.astype(np.float32) + 0.0, axis=0, return_inverse=True)
    return trimesh.Trimesh(vertices * (1000.0 if suffix == "glb" else 1.0), ids[loaded.faces], process=False)


def in_role(form, role):
    """A model with the form in that role, the volume that is there without it, and how often it counts."""
    low, high = form.bounds
    if role == "pair":
        parts, without, count = [Part(form.mapped(space.shift((5 - low[0]) * space.X)), paired=True)], 0.0, 2
    elif role == "cut":
        mould = extruded(rectangle(*(low[:2] - 5), *(high[:2] + 5)), "z", low[2] - 5, high[2] + 5)
        parts, without, count = [Part(mould), Part(form, operation="subtract")], np.prod(high - low + 10), -1
    else:
        parts, without, count = [Part(form)], 0.0, 1
    return replace(block(), parts=numbered(parts)), without, count


@pytest.mark.parametrize("role", ["first", "pair", "cut"])
@pytest.mark.parametrize("name", TRUE_FACES)
def test_a_form_is_closed_and_has_its_volume_in_every_format(tmp_path, name, role):
    form, expected = KNOWN[name]
    model, without, count = in_role(form, role)
    for suffix in SUFFIXES:
        mesh = from_file(model, suffix)
        assert is_closed(mesh.faces), suffix
        assert (mesh.volume - without) / count == pytest.approx(expected, rel=0.008), suffix
    valid, volume, faces, remarks = through_step(model, tmp_path)
    assert (valid, (volume - without) / count, remarks) == (True, pytest.approx(expected, rel=3e-4), [])
    assert set(faces) == TRUE_FACES[name] | ({"Plane"} if role == "cut" else set())


@pytest.mark.parametrize("name", TRUE_FACES)
def test_a_cut_that_breaks_the_surface_and_a_pair_that_overlaps_are_one_solid(tmp_path, name):
    form = KNOWN[name][0]
    low, high = form.bounds
    mould = extruded(rectangle(*(low[:2] - 5), *(high[:2] + 5)), "z", low[2] - 5, 0.4 * low[2] + 0.6 * high[2])
    astride = form.mapped(space.shift((-0.9 * low[0] - 0.1 * high[0]) * space.X))
    for parts in ([Part(mould), Part(form, operation="subtract")], [Part(astride, paired=True)]):
        model = replace(block(), parts=numbered(parts))
        assert all(is_closed(from_file(model, suffix).faces) for suffix in SUFFIXES)
        valid, volume, _, remarks = through_step(model, tmp_path)
        assert (valid, volume, remarks) == (True, pytest.approx(model.mesh.volume, rel=0.008), [])


@pytest.mark.parametrize("name", CONVEX)
def test_a_convex_form_has_no_hollows_in_any_mesh_file(name):
    model = replace(block(), parts=(Part(CONVEX[name]),))
    for suffix in SUFFIXES:
        mesh = from_file(model, suffix)
        hull = mesh.convex_hull
        levels = np.vecdot(hull.triangles_center, hull.face_normals)
        probes = np.vstack([mesh.vertices, mesh.triangles_center])[::7]
        depths = (levels - probes @ hull.face_normals.T).min(axis=1)
        assert depths.max() < CONVEX[name].usual_tolerance / 2, suffix


@pytest.mark.parametrize("name", ["sweep", "round loft", "square loft"])
def test_the_spline_skin_of_a_convex_form_never_bends_back(name):
    faces, bends = TopExp_Explorer(exact_solid(CONVEX[name]).shape, TopAbs_FACE), []
    while faces.More():
        face = BRepAdaptor_Surface(TopoDS.Face(faces.Current()))
        faces.Next()
        if face.GetType().name == "GeomAbs_BSplineSurface":
            us = np.linspace(face.FirstUParameter(), face.LastUParameter(), 120)
            vs = np.linspace(face.FirstVParameter(), face.LastVParameter(), 62)[1:-1]
            grid = np.array([[face.Value(u, v).Coord() for v in vs] for u in us])
            across, along = np.gradient(grid, axis=(0, 1))
            normals = unit(np.cross(across, along))
            normals *= np.sign(np.vecdot(normals, grid - CONVEX[name].anchor))[..., None]
            for points, outwards in ((grid, normals), (grid.swapaxes(0, 1), normals.swapaxes(0, 1))):
                bends.append(np.vecdot(np.diff(unit(np.diff(points, axis=0)), axis=0), outwards[1:-1]).max())
    assert max(bends) < np.radians(0.05)


CUBE, DRUM = extruded(rectangle(-20, -20, 20, 20), "z", 0, 40), cylinder(20, 0, 40)
DOME = lofted((-40, 0, 0, 0, 0), (-40, 30, 0, 40, 0), (40, 30, 0, 40, 0), (40, 0, 0, 0, 0))
TOUCHING = {
    "a bore that grazes the sides": (Part(CUBE), Part(cylinder(20, 10, 40), operation="subtract")),
    "a tube that goes on from a drum": (Part(DRUM), Part(swept((0, 0, 40, 20), (0, 0, 70, 20), (0, 40, 90, 20)))),
    "a tube that leaves a drum": (Part(DRUM), Part(swept((0, 0, 20, 20), (0, 0, 60, 20), (0, 40, 90, 20)))),
    "a tube along an edge": (Part(CUBE), Part(swept(*[(12, y, 32, 8) for y in (-40, 0, 40)], (12, 60, 70, 8)))),
    "two tubes of one size": (Part(swept((0, -40, 0, 8), (0, 40, 0, 8))), Part(swept((0, 0, 0, 8), (0, 0, 40, 8)))),
    "a dome on a slab": (Part(DOME), Part(extruded(rectangle(-22.5, -40, 22.5, 40), "z", -10, 0))),
    "half an arch and its twin": (Part(swept((0, 0, 60, 8), (30, 0, 60, 8), (30, 0, 0, 8)), paired=True),),
    "a dome that is its own twin": (Part(DOME, paired=True),),
}


@pytest.mark.parametrize("name", [*TOUCHING, *SHAPED_PRODUCTS])
def test_flush_and_tangent_parts_are_one_solid_in_step_and_in_stl(tmp_path, name):
    model = replace(block(), parts=numbered(TOUCHING.get(name) or SHAPED_PRODUCTS[name]().parts))
    valid, volume, faces, remarks = through_step(model, tmp_path)
    assert (valid, volume, remarks) == (True, pytest.approx(model.mesh.volume, rel=0.005), [])
    assert (tmp_path / "a.step").read_text().count("MANIFOLD_SOLID_BREP") == 1
    assert faces.total() < 50
    assert read_back(model).is_volume


def test_a_boolean_that_loses_a_piece_is_tried_again(tmp_path, monkeypatch):
    run, tries = exact_booleans._run, []

    def forgetful(kind, first, second, fuzziness):
        tries.append(fuzziness)
        return first if len(tries) < 3 else run(kind, first, second, fuzziness)

    monkeypatch.setattr(exact_booleans, "_run", forgetful)
    model = replace(block(), parts=numbered([Part(CUBE), Part(cylinder(10, 40, 60))]))
    valid, volume, _, remarks = through_step(model, tmp_path)
    assert (valid, volume, remarks) == (True, pytest.approx(40**3 + 2000 * pi, rel=1e-4), [])


def test_a_boolean_that_is_a_little_out_gives_way_to_a_later_one_that_is_right(tmp_path, monkeypatch):
    run, short = exact_booleans._run, [exact_solid(cylinder(10, 40, 59.6)).shape]
    monkeypatch.setattr(
        exact_booleans, "_run", lambda kind, a, b, fuzz: run(kind, a, short.pop() if short else b, fuzz)
    )
    model = replace(block(), parts=numbered([Part(CUBE), Part(cylinder(10, 40, 60))]))
    assert through_step(model, tmp_path)[:2] == (True, pytest.approx(40**3 + 2000 * pi, rel=1e-4))


def test_the_header_of_an_stl_file_ends_in_a_zero():
    assert mesh_file(block(), ".stl")[79] == 0
