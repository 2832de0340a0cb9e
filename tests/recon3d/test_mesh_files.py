import zipfile

import numpy as np
import pytest
import trimesh

from core2d import InkformError
from recon3d import write_mesh

Z_UP, Y_UP = ([0, 0, 1], [0, -1, 0]), ([0, 1, 0], [0, 0, 1])


@pytest.mark.parametrize(
    ("suffix", "axes", "millimetres"),
    [("stl", Z_UP, 1), ("ply", Z_UP, 1), ("3mf", Z_UP, 1), ("obj", Y_UP, 1), ("glb", Y_UP, 1000), ("STL", Z_UP, 1)],
)
def test_each_format_reads_back_closed_upright_and_at_its_size(built, tmp_path, suffix, axes, millimetres):
    model, path = built("terminal")[0], tmp_path / f"solid.{suffix}"
    write_mesh(model, path)
    mesh = trimesh.load(path, force="mesh")
    mesh.merge_vertices(merge_norm=True, merge_tex=True)  # glTF parts them at creases
    assert mesh.is_volume
    x, up, forward = (mesh.vertices * millimetres @ axis for axis in ([1, 0, 0], *axes))
    assert [np.ptp(x), np.ptp(forward), np.ptp(up)] == pytest.approx(model.size, abs=1e-3)
    if suffix == "3mf":  # its build volume is the positive octant
        assert mesh.bounds[0] == pytest.approx([0, 0, 0], abs=1e-6)
    else:
        assert (up.min(), x.min()) == pytest.approx((0, -x.max()), abs=1e-3)
    assert up[forward.argmax()] == pytest.approx(0, abs=1e-3)  # the screen leans back from the front foot
    assert up[forward < forward.min() + 1].max() > 0.8 * up.max()


def test_3mf_states_millimetres(built, tmp_path):
    write_mesh(built("terminal")[0], tmp_path / "solid.3mf")
    assert b'unit="millimeter"' in zipfile.ZipFile(tmp_path / "solid.3mf").read("3D/3dmodel.model")


def test_an_unknown_format_is_refused(built, tmp_path):
    with pytest.raises(InkformError, match="not a mesh format"):
        write_mesh(built("terminal")[0], tmp_path / "solid.fbx")
    assert not list(tmp_path.iterdir())
