"""A model with its ink on it: everything about a picture that does not depend on the view."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray
from core2d.drawing import Drawing
from core2d.polyline import geometry
from core2d.strokes.stroke import Pen, Sketch, Stroke
from recon3d.camera.camera import Camera
from recon3d.solids.marker_colours import gave_colour
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from render.binding.binding import bind
from render.binding.borrowing import with_borrowed
from render.binding.creasing import lent_creases
from render.binding.drafted import drafted
from render.binding.handwriting import Hand
from render.binding.mark_positions import between, placed
from render.binding.marks import CreaseMark, EdgeMark, FaceMark, LineMark, Mark
from render.binding.sliding import Rings
from render.binding.strays import strays
from render.flat import Layer, ink_layer
from render.nib import usual_pen
from render.orbit import LEAVING, Pose
from render.painted_mesh import PaintedMesh
from render.ribbons import ALWAYS, Ribbons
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
        """With the drawing's ink bound to the model."""
        return cls(model, drawing.sketch, tuple(bind(drawing, model)))

    @cached_property
    def ink(self) -> list[Mark]:
        """The marks on the parts that show, those that are borrowed, and the faces' drafts."""
        fine, marks = Pen(_DRAFT_WIDTH * self.hand.pen.width), list[Mark]()
        left_out = frozenset() if self.as_sketched else strays(self.marks, self.sketch)
        kept, usual = [mark for mark in self.marks if mark not in left_out], usual_pen(self.sketch.size or self.span)
        for part in (part for part in self.model.parts if not part.hidden):
            own = (*(mark for mark in kept if mark.part == part.key), *drafted(part, fine))
            every = with_borrowed(own, part, self.model.camera, usual) if own else []
            opened = part.hollow.openings if part.hollow and part.operation != "subtract" else ()
            marks += [mark for mark in every if not (isinstance(mark, FaceMark) and mark.face in opened)]
        return marks

    @cached_property
    def as_sketched(self) -> bool:
        """Whether the sketch's own ink is the whole picture in its view: no part has been changed, moved or deleted."""
        firsts = {mark.part: mark for mark in reversed(self.marks) if isinstance(mark, LineMark)}
        if not (self.model.as_sketched and firsts):
            return self.model.as_sketched
        if len({mark.stroke for mark in self.marks} - {None}) < sum(not each.hidden for each in self.sketch.strokes):
            return False
        ribbons = placed(list(firsts.values()), self.model)
        paper = np.split(ribbons.on_paper(self.model.camera) + ribbons.points["shift"], np.cumsum(ribbons.counts)[:-1])
        drawn = [geometry(self.sketch.strokes[mark.stroke or 0].points) for mark in firsts.values()]
        return all(
            shapely.distance(stroke, shapely.points(now)).max() < _IN_PLACE * self.span
            for stroke, now in zip(drawn, paper, strict=True)
        )

    @property
    def span(self) -> float:
        """About how large the model is on the paper."""
        return float(self.model.size.max() * self.model.camera.scale)

    @cached_property
    def ribbons(self) -> Ribbons:
        """One for each mark of `ink`."""
        ribbons = placed(self.ink, self.model, as_sketched=self.as_sketched)
        # Marker strokes that have become a part's colour show in the sketch's view alone, unless it has been repainted.
        for part in (part for part in self.model.parts if part.marker_colour):
            strokes = {mark.stroke for mark in self.marks if mark.part == part.key and gave_colour(mark.pen, part)} - {
                None
            }
            rows = np.array([mark.stroke in strokes for mark in self.ink], dtype=bool)[ribbons.owners]
            ribbons.points["turned"][rows] = 0.0
            if part.colour or part.material:
                ribbons.points["own"][rows] = 0.0
        return ribbons

    @cached_property
    def creases(self) -> Ribbons:
        """Strokes for the creases that nobody drew. The sketch's view of the solid that it shows has none."""
        folds = np.array([isinstance(mark, CreaseMark) for mark in self.ink], dtype=bool)
        drawn = Ribbons(self.ribbons.points[folds[self.ribbons.owners]], self.ribbons.counts[folds])
        parts = between([mark for mark in self.ink if isinstance(mark, CreaseMark)])
        edged = {mark.part for mark in self.ink if isinstance(mark, EdgeMark)}
        return self._fading_in(lent_creases(self.model, drawn, parts, self.hand, edged), near_home=True)

    def silhouettes(self, camera: Camera) -> Ribbons:
        """The strokes along a view's contours. The sketch's view has them as they were drawn instead."""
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
        """The model's. While a scene holds it, it is not made again."""
        return self.model.mesh

    def prepare(self) -> None:
        """Work out now, perhaps on another thread, all that drawing it would first have to."""
        _ = self.mesh, self.surface.ambient, self.ribbons, self.creases, self.rings, self.shadow

    def _fading_in(self, ribbons: Ribbons, *, near_home: bool) -> Ribbons:
        """Set how ribbons that the sketch does not hold appear as the view leaves the sketch's.

        They take the shifts of the drawn lines beside them, or the outline would show twice on the way.
        """
        ribbons.points["own"] = 0.0 if self.as_sketched else ALWAYS
        if self.as_sketched and near_home and len(ribbons.points) and self._drawn_lines:
            tree, shifts = self._drawn_lines
            ribbons.points["shift"] = shifts[tree.query(ribbons.points["anchor"], _NEIGHBOURS)[1]].mean(axis=1)
        return ribbons

    @cached_property
    def _drawn_lines(self) -> tuple["scipy.spatial.KDTree", FloatArray] | None:
        """The anchors of the ink on creases and silhouettes, and its shifts; None if there is next to none."""
        on_lines = np.array([isinstance(mark, LineMark) for mark in self.ink], dtype=bool)
        points = self.ribbons.points[on_lines[self.ribbons.owners]]
        if len(points) < _NEIGHBOURS:
            return None
        return scipy.spatial.KDTree(points["anchor"]), points["shift"].astype(float)
