"""A model with its ink on it: everything about a picture that does not depend on the view."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.solids.model import Model
from render.binding.binding import bind
from render.binding.borrowing import borrow, plain_stroke, well_inked
from render.binding.marks import Mark
from render.flat import Layer, ink_layer
from render.nib import usual_pen
from render.orbit import Pose
from render.ribbons import Ribbons
from render.shadow import Shadow
from render.silhouettes import CurvedFace


@dataclass(frozen=True, eq=False)
class Scene:
    """A model, the sketch that it was made from, and the ink on and around it."""

    model: Model
    sketch: Sketch
    marks: tuple[Mark, ...]
    notes: tuple[tuple[Pose, Stroke], ...] = ()
    """Strokes beside the solid, each on the paper of the view that it belongs to."""

    @classmethod
    def of(cls, model: Model, drawing: Drawing) -> "Scene":
        """With the drawing's ink bound to the model."""
        return cls(model, drawing.sketch, tuple(bind(drawing, model)))

    @cached_property
    def ink(self) -> list[Mark]:
        """The marks, and what is borrowed from them."""
        (part,) = self.model.parts
        return [*borrow(self.marks, part, usual_pen(self.span)), *self.marks]

    @property
    def span(self) -> float:
        """About how large the model is on the paper."""
        return float(self.model.size.max() * self.model.camera.scale)

    @cached_property
    def ribbons(self) -> Ribbons:
        """One for each mark of `ink`."""
        return Ribbons.of(self.ink, self.model)

    @cached_property
    def note_layers(self) -> dict[Pose, Layer]:
        """The notes of each view that has any."""
        poses = dict.fromkeys(pose for pose, _ in self.notes)
        pen = usual_pen(self.span)
        return {pose: ink_layer([stroke for own, stroke in self.notes if own == pose], pen) for pose in poses}

    @cached_property
    def curved_faces(self) -> list[CurvedFace]:
        """The faces that can have silhouettes. These copy an edge with a middling amount of ink."""
        hands = sorted(well_inked(self.marks).values(), key=len) or [[plain_stroke(usual_pen(self.span))]]
        faces = (CurvedFace.of(face, hands[len(hands) // 2]) for part in self.model.parts for face in part.faces)
        return [face for face in faces if face]

    @cached_property
    def shadow(self) -> Shadow:
        """What the model casts on the floor."""
        return Shadow.of(self.model)

    @cached_property
    def surface(self) -> tuple[FloatArray, IntArray]:
        """Vertices as rows (point, normal, u, v), and triangles. Normals are smooth within a face."""
        (part,) = self.model.parts
        mesh = part.mesh
        keys = mesh.faces[:, None] * len(mesh.vertices) + mesh.triangles
        _, first, triangles = np.unique(keys.ravel(), return_index=True, return_inverse=True)
        coordinates, faces = mesh.coordinates.reshape(-1, 2)[first], mesh.faces[first // 3]
        normals = np.concatenate([face.normal(*coordinates[faces == index].T) for index, face in enumerate(part.faces)])
        return np.column_stack([mesh.vertices[mesh.triangles.ravel()[first]], normals, coordinates]), triangles.reshape(
            -1, 3
        )
