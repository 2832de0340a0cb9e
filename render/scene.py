"""A model with its ink on it: everything about a picture that does not depend on the view."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.drawing import Drawing
from core2d.polyline import geometry
from core2d.strokes.stroke import Pen, Sketch, Stroke
from recon3d.camera.camera import Camera
from recon3d.solids.marker_colours import gave_colour
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from render.binding.binding import bind
from render.binding.borrowed_marks import with_borrowed
from render.binding.drafted import drafted
from render.binding.handwriting import Hand
from render.binding.lent_creases import lent_creases
from render.binding.mark_positions import crease_parts, placed
from render.binding.marks import CreaseMark, EdgeMark, FaceMark, LineMark, Mark, are_of_kind
from render.binding.silhouette_rings import Rings
from render.binding.strays import strays
from render.flat import Layer, ink_layer
from render.nib import usual_pen
from render.orbit import LEAVING, Pose
from render.painted_mesh import PaintedMesh
from render.ribbons import AS_TURNED, Ribbons
from render.shadow import Shadow

_DRAFT_WIDTH = 0.75  # of the sketch's pen
_NEIGHBOURS = 6  # points of drawn ink, whose shifts a point of borrowed ink shares
_IN_PLACE = 0.01  # of the model's size on the paper: ink further from its stroke has been moved with its part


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
        """Bind a drawing's ink to its model."""
        return cls(model, drawing.sketch, tuple(bind(drawing, model)))

    @cached_property
    def ink(self) -> list[Mark]:
        """The marks on the parts that show, those that are borrowed, and the faces' drafts."""
        left_out = frozenset() if self.as_sketched else strays(self.marks, self.sketch)
        kept = [mark for mark in self.marks if mark not in left_out]
        return [mark for part in self.model.parts if not part.hidden for mark in self._ink_of(part, kept)]

    @cached_property
    def as_sketched(self) -> bool:
        """Whether the sketch's own ink is the whole picture in its view: no part has been changed, moved or deleted."""
        if not self.model.as_sketched:
            return False
        # One mark on the lines of each part is enough to tell whether that part is still where it was drawn.
        samples = list({mark.part: mark for mark in reversed(self.marks) if isinstance(mark, LineMark)}.values())
        if not samples:
            return True
        bound_strokes = {mark.stroke for mark in self.marks if mark.stroke is not None}
        if len(bound_strokes) < sum(not each.hidden for each in self.sketch.strokes):  # some went with a deleted part
            return False
        ribbons = placed(samples, self.model)
        for mark, now in zip(samples, ribbons.split(ribbons.as_drawn(self.model.camera)), strict=True):
            stroke = geometry(self.sketch.strokes[mark.stroke or 0].points)
            if shapely.distance(stroke, shapely.points(now)).max() >= _IN_PLACE * self.span:
                return False
        return True

    @property
    def span(self) -> float:
        """About how large the model is on the paper."""
        return float(self.model.size.max() * self.model.camera.scale)

    @cached_property
    def ribbons(self) -> Ribbons:
        """A ribbon for each mark of `ink`."""
        ribbons = placed(self.ink, self.model, as_sketched=self.as_sketched)
        # Marker strokes that have become a part's colour show in the sketch's view alone, unless it has been repainted.
        for part in self.model.parts:
            if part.marker_colour:
                rows = self._are_colouring(part)[ribbons.owners]
                ribbons.points["turned"][rows] = 0.0
                if part.colour or part.material:
                    ribbons.points["unturned"][rows] = 0.0
        return ribbons

    @cached_property
    def creases(self) -> Ribbons:
        """Strokes for the creases that nobody drew. The sketch's view of the solid that it shows has none."""
        drawn = self.ribbons.only(are_of_kind(self.ink, CreaseMark))
        parts = crease_parts([mark for mark in self.ink if isinstance(mark, CreaseMark)])
        traced = {mark.part for mark in self.ink if isinstance(mark, EdgeMark)}
        return self._fading_in(lent_creases(self.model, drawn, parts, self.hand, traced), near_home=True)

    def silhouettes(self, camera: Camera) -> Ribbons:
        """Return the strokes along a view's contours. The sketch's view has them as they were drawn instead."""
        near_home = bool(camera.towards @ self.model.camera.towards > np.cos(LEAVING[1]))
        return self._fading_in(self.rings.silhouettes(camera), near_home=near_home)

    @cached_property
    def rings(self) -> Rings:
        """Each part's silhouette strokes, ready for any view."""
        return Rings.of(self.model, self.hand)

    @cached_property
    def hand(self) -> Hand:
        """How the sketch's lines were drawn."""
        return Hand.of(self.marks, self.model, self.sketch.size or self.span)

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
    def surface(self) -> PaintedMesh:
        """The solid in its colours and materials."""
        return PaintedMesh.of(self.model)

    @cached_property
    def mesh(self) -> Mesh:
        """The model's mesh. While a scene holds it, it is not made again."""
        return self.model.mesh

    def prepare(self) -> None:
        """Work out now, perhaps on another thread, all that drawing it would first have to."""
        _ = self.mesh, self.surface.ambient, self.ribbons, self.creases, self.rings, self.shadow

    def _ink_of(self, part: Part, marks: list[Mark]) -> list[Mark]:
        """Pick one part's marks, add its drafts and the borrowed marks, and leave out what is on an open face."""
        drafts = drafted(part, Pen(_DRAFT_WIDTH * self.hand.pen.width))
        own = (*(mark for mark in marks if mark.part == part.key), *drafts)
        every = with_borrowed(own, part, self.model.camera, usual_pen(self.sketch.size or self.span)) if own else []
        opened = part.hollow.openings if part.hollow and part.operation != "subtract" else ()
        return [mark for mark in every if not (isinstance(mark, FaceMark) and mark.face in opened)]

    def _are_colouring(self, part: Part) -> BoolArray:
        """Flag the marks of `ink` that are pieces of the marker strokes which gave a part its colour."""
        strokes = {mark.stroke for mark in self.marks if mark.part == part.key and gave_colour(mark.pen, part)}
        return np.array([mark.stroke is not None and mark.stroke in strokes for mark in self.ink], dtype=bool)

    def _fading_in(self, ribbons: Ribbons, *, near_home: bool) -> Ribbons:
        """Set how ribbons that the sketch does not hold appear as the view leaves the sketch's.

        They take the shifts of the drawn lines beside them, or the outline would show twice on the way.
        """
        ribbons.points["unturned"] = 0.0 if self.as_sketched else AS_TURNED
        if self.as_sketched and near_home and len(ribbons.points) and self._drawn_lines:
            tree, shifts = self._drawn_lines
            _, neighbours = tree.query(ribbons.points["anchor"], _NEIGHBOURS)
            ribbons.points["shift"] = shifts[neighbours].mean(axis=1)
        return ribbons

    @cached_property
    def _drawn_lines(self) -> tuple["scipy.spatial.KDTree", FloatArray] | None:
        """The anchors of the ink on creases and silhouettes, and its shifts; None if there is next to none."""
        points = self.ribbons.only(are_of_kind(self.ink, LineMark)).points
        if len(points) < _NEIGHBOURS:
            return None
        return scipy.spatial.KDTree(points["anchor"]), points["shift"].astype(float)
