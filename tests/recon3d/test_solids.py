import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

from core2d import InkformError
from harness.studio import body

BULGE = st.floats(-12, 12)


@given(st.floats(-30, 50), st.floats(-30, 50), st.floats(-30, 40), st.tuples(BULGE, BULGE, BULGE), BULGE)
def test_every_solid_is_closed_outward_and_exactly_symmetric(taper, lean, drop, bulge, arch):
    bulges = {"top": bulge, "front": bulge[::-1], "front_top": (0, arch, arch)}
    mesh = body(120, 150, 130, taper=taper, lean=lean, drop=drop, bulges=bulges).mesh
    solid = trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False)
    assert (solid.is_volume, solid.euler_number) == (True, 2)

    def triangles(vertices):
        """The distinct vertices, and the triangles between them, each in an order that only their places decide."""
        places, numbers = np.unique(vertices, axis=0, return_inverse=True)
        corners = np.sort(numbers[mesh.triangles], axis=1)
        return places, corners[np.lexsort(corners.T)]

    assert all(map(np.array_equal, triangles(mesh.vertices), triangles(mesh.vertices * [-1, 1, 1])))


def test_volumes_are_the_analytic_ones():
    def volume(part):
        return trimesh.Trimesh(part.mesh.vertices, part.mesh.triangles).volume

    assert volume(body(100, 200, 50, lean=40)) == pytest.approx(100 * 180 * 50)
    arched = body(100, 200, 50, bulges={"front_top": (0, 0, 15), "back_top": (0, 0, 15)})
    rise = arched.mesh.vertices[:, 2].max() - 50
    assert volume(arched) == pytest.approx(100 * 200 * (50 + 2 / 3 * rise), rel=2e-3)


def test_a_face_passes_through_its_edges_and_its_normal_points_out():
    part, along = body(100, 120, 90, taper=20, bulges={"top": (3, 0, 9), "front": (0, -8, 0)}), np.linspace(0, 1, 7)
    zero, one, half = np.zeros(7), np.ones(7), np.array(0.5)
    for face in part.faces:
        for edge, (u, v) in zip(face.edges, [(along, zero), (along, one), (zero, along), (one, along)], strict=True):
            assert face.at(u, v) == pytest.approx(edge.at(along))
        assert face.normal(half, half) @ (face.at(half, half) - [0, 60, 45]) > 30


def test_a_flat_sided_solid_needs_few_triangles():
    assert len(body(100, 120, 90, taper=20, lean=10).mesh.triangles) == 48


@pytest.mark.parametrize(("side", "axis"), [("width", 0), ("depth", 1), ("height", 2)])
def test_resizing_keeps_the_proportions_and_the_picture(built, side, axis):
    model, _ = built("toaster")
    resized = model.resized(**{side: 75})
    assert resized.size == pytest.approx(model.size * 75 / model.size[axis])
    before, after = (each.camera.project(each.parts[0].form.mesh.vertices) for each in (model, resized))
    assert after == pytest.approx(before)


@pytest.mark.parametrize("sizes", [{"width": 0}, {"depth": float("nan")}, {"height": 1e30}, {"width": 1, "depth": 1}])
def test_impossible_sizes_are_refused(built, sizes):
    with pytest.raises(InkformError):
        built("toaster")[0].resized(**sizes)
