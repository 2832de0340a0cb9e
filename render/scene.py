"""A model with its ink on it: everything about a picture that does not depend on the view."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.drawing import Drawing
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from render.binding.binding import bind
from render.binding.borrowing import borrow, well_inked
from render.binding.marks import Mark
from render.ribbons import Points, mark_points
from render.silhouettes import CurvedFace


@dataclass(frozen=True, eq=False)
class Scene:
    """A model and the drawing that it was made from. The ink is bound when it is first needed."""

    model: Model
    drawing: Drawing

    @cached_property
    def _part(self) -> Hexahedron:
        (part,) = self.model.parts
        return part

    @cached_property
    def _marks(self) -> list[Mark]:
        drawn = bind(self.drawing, self._part, self.model.camera)
        return drawn + borrow(drawn, self._part)

    @cached_property
    def ribbons(self) -> list[Points]:
        """The ink that is the same from every side."""
        return [mark_points(mark, self._part, self.model.camera) for mark in self._marks]

    @cached_property
    def curved_faces(self) -> list[CurvedFace]:
        """The faces that can have silhouettes. These copy an edge with a middling amount of ink."""
        hands = sorted(well_inked(self._marks).values(), key=len)
        faces = (CurvedFace.of(face, hands[len(hands) // 2]) for face in self._part.faces if hands)
        return [face for face in faces if face]

    @cached_property
    def surface(self) -> FloatArray:
        """A row (point, normal, u, v) for each corner of each triangle. Normals are smooth within a face."""
        mesh = self._part.mesh
        normals = np.zeros((*mesh.triangles.shape, 3))
        for index, face in enumerate(self._part.faces):
            coordinates = mesh.coordinates[mesh.faces == index]
            normals[mesh.faces == index] = face.normal(coordinates[..., 0], coordinates[..., 1])
        return np.concatenate([mesh.vertices[mesh.triangles], normals, mesh.coordinates], axis=2).reshape(-1, 8)
