"""A model with its ink on it: everything about a picture that does not depend on the view."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.strokes.stroke import Pen, Sketch, Stroke
from recon3d.camera.camera import Camera
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from render.binding.binding import bind
from render.binding.borrowing import borrow, plain_stroke, well_inked
from render.binding.drafted import drafted
from render.binding.marks import EdgeMark, FaceMark, Mark, denser
from render.binding.placing import placed
from render.flat import Layer, ink_layer
from render.nib import usual_pen
from render.orbit import Pose
from render.outlines import Outliner
from render.ribbons import Ribbons
from render.shadow import Shadow

_UNCOLOURED = (-1.0, -1.0, -1.0)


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
        """The marks on the parts that show, those that are borrowed, and the faces' drafts."""
        shown = {part.key: part for part in self.model.parts if not part.hidden}
        fine = Pen(0.75 * self._hand[0].pen.width)
        body = self.model.parts[0]
        marks = _with_borrowed(self.marks, self.model.body, usual_pen(self.span), bool(body.roundings))
        marks = [mark for mark in marks if mark.part in shown]
        marks += [mark for part in shown.values() for mark in drafted(part, fine)]
        return marks + [
            replace(mark, twin=True, origin="added")
            for mark in marks
            if isinstance(mark, FaceMark) and shown[mark.part].paired
        ]

    @property
    def span(self) -> float:
        """About how large the model is on the paper."""
        return float(self.model.size.max() * self.model.camera.scale)

    @cached_property
    def ribbons(self) -> Ribbons:
        """One for each mark of `ink`."""
        return placed(self.ink, self.model)

    @cached_property
    def creases(self) -> Ribbons:
        """Of the further parts. Those that the sketch shows have its own ink in its own view."""
        creases = self.outliner.creases()
        creases.points["own"] = 0.0 if self.model.as_sketched else -1.0
        return creases

    def silhouettes(self, camera: Camera) -> Ribbons:
        """Likewise, of the curved faces."""
        silhouettes = self.outliner.silhouettes(camera)
        silhouettes.points["own"] = 0.0 if self.model.as_sketched else -1.0
        return silhouettes

    @cached_property
    def outliner(self) -> Outliner:
        """For the model's mesh."""
        return Outliner(self.model.mesh, self._hand, float(self.model.size.max()))

    @cached_property
    def note_layers(self) -> dict[Pose, Layer]:
        """The notes of each view that has any."""
        poses = dict.fromkeys(pose for pose, _ in self.notes)
        pen = usual_pen(self.span)
        return {pose: ink_layer([stroke for own, stroke in self.notes if own == pose], pen) for pose in poses}

    @cached_property
    def shadow(self) -> Shadow:
        """What the model casts on the floor."""
        return Shadow.of(self.model)

    @cached_property
    def surface(self) -> tuple[FloatArray, IntArray]:
        """Vertices as rows (point, normal, u, v, colour), and triangles. A negative red is the style's own tone."""
        rows, triangles, _ = self.model.mesh.split
        colours = self.model.colours
        table = np.array([colours.get(key) or _UNCOLOURED for key in range(max(colours) + 1)])
        return np.hstack(
            [rows[:, :3], self.model.mesh.blended_normals, rows[:, 6:8], table[rows[:, 8].astype(np.intp)]]
        ), triangles

    @cached_property
    def _hand(self) -> list[EdgeMark]:
        """The ink of an edge that has a middling amount."""
        hands = sorted(well_inked(self.marks).values(), key=len) or [[plain_stroke(usual_pen(self.span))]]
        return hands[len(hands) // 2]


@lru_cache(maxsize=2)  # the same marks then keep their places while other parts are edited
def _with_borrowed(marks: tuple[Mark, ...], body: Hexahedron, usual: Pen, rounded: bool) -> list[Mark]:
    every = [*borrow(marks, body, usual), *marks]
    return [denser(mark) if rounded and isinstance(mark, EdgeMark) else mark for mark in every]
