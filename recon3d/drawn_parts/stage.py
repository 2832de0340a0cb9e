"""Setting strokes that were drawn beside a solid before the part search, which only knows one kind of view.

The search looks from above and from positive x, and finds parts that are their own mirror image in x. So the solid is
turned until it is seen that way, and a camera at the same eye looks straight at the strokes and fills its sheet with
them. Each choice of the direction for x is a stage of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.drawing import find_lines
from core2d.polyline import norms, unit
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.camera.camera import Camera
from recon3d.camera.viewpoint import Viewpoint
from recon3d.editing.main_sizes import main_size
from recon3d.proposals.clues import Clues
from recon3d.scoring.cage import EMPTY, Cage
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.depth import picture_of
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.score import Backdrop, Scene, Sheet
from recon3d.solids import space
from recon3d.solids.booleans import union
from recon3d.solids.casting import on_plane
from recon3d.solids.model import Model

if TYPE_CHECKING:
    from manifold3d import Manifold

_FILLED = 0.55  # of the sheet, by the strokes: about what a large part takes of a whole sketch
_LEAST_SHEET = 0.3  # of the solid's size: closer up, the hand's wobble would be taken for shape
_FAR = 0.01  # the least convergence, since a viewpoint must have an eye
_ASKEW = 1e-4  # radians: no face is then seen exactly edge on
_SQUARE_ON = 0.985  # the cosine from an axis within which a view shows no depth
_LAYER = "part"


@dataclass(frozen=True, eq=False)
class Stage:
    """A solid, and strokes for a further part, in the space and on the sheet of the part search."""

    model: Model
    to_model: FloatArray
    """(3, 4) from the stage's space to the model's millimetres: a turn, a scaling and a shift."""
    scene: Scene
    """It has the solid for its backdrop, and no parts."""

    @classmethod
    def of(
        cls, model: Model, strokes: Sequence[Stroke], camera: Camera, across: FloatArray, up: FloatArray, on: FloatArray
    ) -> "Stage | None":
        """Set the stage whose mirror plane is square to `across` and passes through the point `on`.

        Its z runs along `up`. None stands for strokes that make no lines.
        """
        middle, size = sheet_for(strokes, model, camera)
        target = on_plane(middle[None], camera, on, across)[0]
        distance = float(camera.projection[2] @ np.append(target, 1.0))
        if distance < _FAR:  # the plane passes behind the eye there
            return None
        sight = camera.sight(target)
        length = size / camera.scale * distance  # the millimetres that the sheet spans at the target
        x, z = (axis if axis @ sight >= 0 else -axis for axis in (across, up))
        to_model = np.column_stack([length * x, length * np.cross(z, x), length * z, target])
        towards = sight @ to_model[:, :3] / length  # the direction of the eye, in the stage's axes
        convergence = length * camera.convergence / float(norms(camera.eye[:3] - camera.eye[3] * target))
        turn, rise = np.arctan2(towards[0], -towards[1]), np.arcsin(min(towards[2], 1.0))
        view = Viewpoint(np.array([turn - _ASKEW, rise + _ASKEW, 0.0, 0.0, 0.0, max(convergence, _FAR)]))

        def on_sheet(paper: FloatArray) -> FloatArray:
            return view.project(space.apply(space.inverse(to_model), on_plane(paper, camera, target, sight)))[:, :2]

        # All the ink is meant for the part, however lightly it was drawn.
        sketch = Sketch(tuple(Stroke(on_sheet(each.points), each.times, role="edge", layer=_LAYER) for each in strokes))
        drawing = find_lines(sketch)
        if not drawing.lines:
            return None
        dashes = Dashes.of(Evidence.about_origin(drawing, 1.0), sketch)
        dashes = replace(dashes, firmness=np.ones(len(dashes.points)), scaffolding=np.zeros(len(dashes.points)))
        sheet = Sheet.of(dashes, flat=bool(np.abs(towards).max() > _SQUARE_ON))
        return cls(model, to_model, Scene(replace(sheet, backdrop=_backdrop(model, to_model, view)), view, ()))

    @property
    def length(self) -> float:
        """The millimetres in one unit of the stage."""
        return float(norms(self.to_model[:, 0]))

    @property
    def is_on_mirror_plane(self) -> bool:
        """Whether its own mirror plane is the model's, so that a blank's twin is the part's twin."""
        return bool(abs(unit(self.to_model[:, 0])[0]) > 1 - 1e-9 and abs(self.to_model[0, 3]) < 1e-6 * self.length)

    @property
    def is_upright(self) -> bool:
        """Whether its z is the model's."""
        return bool(abs(unit(self.to_model[:, 2])[2]) > 1 - 1e-9)

    def clues(self, scene: Scene) -> Clues:
        """Return the ink that a scene on this stage leaves for a further part."""
        return Clues(scene, 0)

    def within_solid(self, points: FloatArray) -> BoolArray:
        """Find which points (..., 3) of the stage lie within the solid. Its hollows count as solid."""
        rows = np.ascontiguousarray(space.apply(self.to_model, points.reshape(-1, 3)))
        return np.asarray(self._solid.winding_number(rows), dtype=bool).reshape(points.shape[:-1])

    @cached_property
    def _solid(self) -> "Manifold":
        shown = (part for part in self.model.parts if not part.hidden and part.operation != "subtract")
        return union([part.solid(None) for part in shown])


def sheet_for(strokes: Sequence[Stroke], model: Model, camera: Camera) -> tuple[FloatArray, float]:
    """Choose the middle and the size, on the paper, of the sheet on which some strokes are read."""
    points, solid = np.concatenate([stroke.points for stroke in strokes]), main_size(model) * camera.scale
    extent = float(np.ptp(points, axis=0).max())
    size = max(min(extent / _FILLED, solid), extent, _LEAST_SHEET * solid)
    return (points.min(axis=0) + points.max(axis=0)) / 2, size


def _backdrop(model: Model, to_model: FloatArray, view: Viewpoint) -> Backdrop:
    """Paint the solid. Its cage needs neither edges nor the faces that are turned away, since it has no lines."""
    vertices = space.apply(space.inverse(to_model), model.mesh.vertices)
    first, second, third = vertices[model.mesh.triangles.T]
    triangles = model.mesh.triangles[np.vecdot(np.cross(second - first, third - first), view.eye - first) > 0]
    starts, shells = 3 * np.arange(len(triangles) + 1), np.zeros(len(triangles), np.intp)
    cage = Cage(vertices, starts, triangles.ravel().astype(np.intp), EMPTY.edges, EMPTY.sharp, shells)
    return Backdrop(cage, picture_of(cage, view))
