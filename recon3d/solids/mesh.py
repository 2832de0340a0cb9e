"""A closed triangle mesh."""

from dataclasses import dataclass

from core2d.arrays import FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Mesh:
    """Neighbouring triangles share vertices and run anticlockwise seen from outside."""

    vertices: FloatArray
    """(n, 3) in millimetres."""
    triangles: IntArray
    """(m, 3) indices into `vertices`."""
    faces: IntArray
    """(m,) which of the part's faces each triangle belongs to."""
    coordinates: FloatArray
    """(m, 3, 2) the (u, v) of each triangle's corners in its face."""
