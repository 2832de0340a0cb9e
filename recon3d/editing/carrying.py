"""Moving, turning, scaling or mirroring one part together with the shapes that are drafted on it."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.operations import transform
from recon3d.editing.own_axes import own_frame
from recon3d.solids import space
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.part import Part

REFLECTION = space.scaling(space.MIRROR)
"""The map to the other side of the mirror plane."""


def carried(part: Part, matrix: FloatArray) -> Part:
    """Return a part after a similarity (3, 4). Its faces keep their names and coordinates, so its ink can stay."""
    if isinstance(part.form, Hexahedron) and space.is_mirroring(matrix):
        # A box is its own mirror image, so a turn takes it to the same place without swapping its left and right.
        frame = own_frame(part.form)
        matrix = space.compose(matrix, space.compose(frame, space.compose(REFLECTION, space.inverse(frame))))
    moved, drafts = part.mapped(matrix), {}
    for name, draft in part.drafts.items():
        # A draft's plane has a level x whichever way its face is turned, so the draft must turn within it.
        before, after = space.frame_on(part.face(name)), space.frame_on(moved.face(name))
        within = space.in_plane(space.compose(space.inverse(after), space.compose(matrix, before)))
        drafts[name] = draft if np.allclose(within, np.eye(2, 3)) else transform(draft, list(draft.nodes), within)
    return replace(moved, drafts=drafts)


def rotation(axis: FloatArray, angle: float, fixed: FloatArray) -> FloatArray:
    """Return the turn by some radians about the line through a point, anticlockwise as seen from the axis's tip."""
    crossing = np.cross(np.eye(3), axis / np.linalg.norm(axis))  # the matrix of Rodrigues' formula
    linear = np.eye(3) + np.sin(angle) * crossing + (1 - np.cos(angle)) * crossing @ crossing
    linear = np.where(np.abs(linear) < 1e-12, 0.0, linear)  # so that a quarter turn leaves faces exactly flush
    return np.column_stack([linear, fixed - linear @ fixed])


def enlargement(factor: float, fixed: FloatArray) -> FloatArray:
    """Return the even scaling that leaves a point where it is."""
    return np.column_stack([factor * np.eye(3), (1 - factor) * fixed])


def keeps_pairs(matrix: FloatArray) -> bool:
    """Tell whether what mirrors each other before a map still does after it."""
    return bool(np.allclose(space.compose(matrix, REFLECTION), space.compose(REFLECTION, matrix), atol=1e-9))
