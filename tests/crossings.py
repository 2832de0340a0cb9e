"""Whether a mesh is closed, and never passes through itself."""

import numpy as np

from recon3d.solids.crossings import crossings


def is_closed(triangles):
    """Every edge is run along exactly once in each direction."""
    starts, stops = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    count = triangles.max() + 1
    forwards, backwards = np.sort(starts * count + stops), np.sort(stops * count + starts)
    return np.array_equal(forwards, backwards) and bool(np.diff(forwards).all())


def assert_sound(mesh):
    assert is_closed(mesh.triangles)
    assert mesh.volume > 0
    assert crossings(mesh.vertices, mesh.triangles).tolist() == []
