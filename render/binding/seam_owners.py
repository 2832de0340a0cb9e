"""Which of the two parts that meet along a seam has its ink."""

from functools import lru_cache

from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model


def owns_right_side(model: Model, left: int, right: int) -> bool:
    """Tell whether the line between two parts, given by their keys, goes with the one on its right.

    A seam goes with the part that cuts, or else with the smaller one: with the handle, and not the body.
    """
    return _claim(model, right) > _claim(model, left)


def _claim(model: Model, key: int) -> tuple[bool, float]:
    part = model.part(key)
    return part.operation == "subtract", -_volume(part.sharp)


@lru_cache(maxsize=64)
def _volume(mesh: Mesh) -> float:
    return mesh.volume
