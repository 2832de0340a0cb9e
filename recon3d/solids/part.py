"""One entry in a model's list: the body, a further part, or a feature such as a hole."""

import atexit
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Literal, TypeVar

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.draft.operations import transform
from core2d.shapes import affine
from core2d.strokes.stroke import Colour, Stroke
from recon3d.solids.booleans import from_manifold, mesh_of, to_manifold
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.loft import Loft
from recon3d.solids.materials import Material
from recon3d.solids.mesh import Mesh, Surface
from recon3d.solids.patch import Rim
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.rounding import Fillet, Rounding, rounded
from recon3d.solids.space import MIRROR
from recon3d.solids.sweep import Sweep

if TYPE_CHECKING:
    from manifold3d import Manifold

_T = TypeVar("_T")
Form = Hexahedron | Prism | Revolution | Sweep | Loft
"""The forms that a part can have. Each implements `FormProtocol`, which is all that other code should rely on."""
Operation = Literal["add", "join", "subtract"]
Build = Literal["round", "soft", "flat"]
"""How a part stands on its outline: as a revolution, as a loft or a sweep, or as a prism."""
Use = Literal["extrude", "turn", "sweep"]
"""What can be done with a figure of the draft to make a part."""
BODY = 0
"""The key of a model's first part."""
_HEAVY = 2000  # triangles: few forms with more are kept in the caches


@dataclass(frozen=True)
class Seat:
    """The point of another part's face that a part goes along with."""

    part: int
    face: str
    u: float
    v: float


@dataclass(frozen=True)
class Seam:
    """The rounding of wherever a part meets an earlier one. It rests while that one is hidden, gone or apart."""

    other: int
    """The earlier part's key."""
    radius: float


@dataclass(frozen=True)
class Hollow:
    """How a part is hollowed out."""

    wall: float
    """The thickness that is left, in millimetres."""
    openings: tuple[str, ...] = ()
    """The names of the faces that have no wall."""


@dataclass(frozen=True)
class Observation:
    """Strokes of the sketch, and what they show of a part. Geometry itself holds no ink."""

    role: Literal["crease", "silhouette", "section", "hidden"]
    strokes: tuple[int, ...]
    """Indices into the sketch's strokes."""


@dataclass(frozen=True, eq=False)
class Figure:
    """The figure of the document's draft that a part is made from, and follows."""

    use: Use
    nodes: tuple[int, ...]
    """The keys of its nodes. Holes are not among them, since any closed figure within an extruded one is a hole."""
    line: int | None = None
    """The key of the straight line that it is turned about, unless it is turned about an axis of its own."""
    axis: FloatArray | None = None
    """(2, 2) two points of the draft on the axis that the part was last turned about."""
    fault: str | None = None
    """Why the figure makes no solid now, in which case the part is the last one that it did make."""


@dataclass(frozen=True, eq=False)
class Part:
    """A form, and what has been done to it."""

    form: Form
    key: int = BODY
    name: str = "Body"
    operation: Operation = "add"
    """An added part keeps its own name and colour in exports; a joined one becomes one with its seat's."""
    paired: bool = False
    """Whether its mirror image is there too."""
    hidden: bool = False
    colour: Colour | None = None
    seat: Seat | None = None
    from_sketch: bool = False
    """Whether it was read from the sketch, and so is replaced when the sketch is read again."""
    roundings: dict[str, Rounding] = field(default_factory=dict)
    """By the name of the rim."""
    drafts: dict[str, Draft] = field(default_factory=dict)
    """By the name of the face, in millimetres in the plane that touches its middle."""
    strokes: tuple[Stroke, ...] = ()
    """Those that made or reshaped it, beyond the sketch's, each on the paper of its own view."""
    sketched: Hexahedron | None = None
    """The body as it was read, once it has been reshaped. The difference outlasts a new reading."""
    observations: tuple[Observation, ...] = ()
    """Which of the sketch's strokes it was read from. A stroke may show several parts, or play several roles."""
    switched: Build | None = None
    """The build that the designer gave it, which outlasts a new reading."""
    typed: tuple[str, ...] = ()
    """The labels of the dimensions that were typed since it was read. Their values outlast a new reading."""
    dragged: bool = False
    """Whether a handle was dragged since it was read. A new reading cannot keep that, and says so."""
    figure: Figure | None = None
    seams: tuple[Seam, ...] = ()
    hollow: Hollow | None = None
    material: Material | None = None
    """None is whatever the picture's style shows."""
    marker_colour: Colour | None = None
    """That of the marker over it in the sketch, which it has unless the designer has chosen a `colour`."""

    @property
    def kind(self) -> str:
        """What its form is: hexahedron, prism, revolution, sweep or loft."""
        return self.form.kind

    @property
    def sides(self) -> tuple[FloatArray, ...]:
        """The factors (3,) that take a point of its form to each place where it shows: itself, and a pair's twin."""
        return (np.ones(3), MIRROR) if self.paired else (np.ones(3),)

    @property
    def observed_strokes(self) -> list[int]:
        """The sketch's strokes that it was read from, in whatever role."""
        return sorted({stroke for each in self.observations for stroke in each.strokes})

    @property
    def sharp(self) -> Mesh:
        """The mesh of its form alone, without roundings or its mirror image."""
        return _sharp(self.form, self.key, None)

    @property
    def mesh(self) -> Mesh:
        """Its mesh with its roundings and its mirror image, but without its hollow or what other parts do to it."""
        return mesh_of(self.solid(None)) if self.roundings or self.paired else self.sharp

    @property
    def rims(self) -> dict[str, Rim]:
        """The edges that can be rounded."""
        return _rims(self.form, None)

    @cached_property
    def fillets(self) -> list[Fillet]:
        """The rims that are rounded, each with its rounding."""
        return [Fillet(self.rims[name], each) for name, each in self.roundings.items() if name in self.rims]

    def unfinished(self) -> "Part":
        """The part with sharp edges and seams, and not hollow."""
        return (
            replace(self, roundings={}, seams=(), hollow=None) if self.roundings or self.seams or self.hollow else self
        )

    def face(self, name: str) -> Surface:
        """The face of that name."""
        return {face.name: face for face in self.form.faces}[name]

    def solid(self, tolerance: float | None) -> "Manifold":
        """Return what `mesh` shows as a solid for booleans, within so many millimetres or else the usual tolerance."""
        return _solid(self.form, self.key, tuple(self.roundings.items()), self.paired, tolerance)

    def mapped(self, matrix: FloatArray) -> "Part":
        """Return the part after an affine map. Its radii, wall and drafts grow only if the map scales evenly."""
        part = replace(self, form=self.form.mapped(matrix), sketched=self.sketched and self.sketched.mapped(matrix))
        growths = np.linalg.svd(matrix[:, :3], compute_uv=False)
        growth = float(growths[0])
        if np.ptp(growths) > 1e-9 * growth or abs(growth - 1) < 1e-12:
            return part
        roundings = {name: replace(each, radius=growth * each.radius) for name, each in self.roundings.items()}
        larger = affine.spiral(np.zeros(2), growth)
        drafts = {name: transform(draft, list(draft.nodes), larger) for name, draft in self.drafts.items()}
        seams = tuple(replace(seam, radius=growth * seam.radius) for seam in self.seams)
        hollow = self.hollow and replace(self.hollow, wall=growth * self.hollow.wall)
        return replace(part, roundings=roundings, drafts=drafts, seams=seams, hollow=hollow)


def boxes_meet(first: Part, second: Part, gap: float = 0.0) -> bool:
    """Tell whether the boxes around two parts, or around their twins, come within so many millimetres."""
    low, high = first.form.bounds
    boxes = [second.form.bounds]
    if first.paired or second.paired:
        boxes.append(np.sort(second.form.bounds * MIRROR, axis=0))
    return any((other_low - gap <= high).all() and (low <= other_high + gap).all() for other_low, other_high in boxes)


def _by_form(make: Callable[..., _T]) -> Callable[..., _T]:
    """Cache a function of a form, so that renaming, colouring or drafting on a part costs no geometry.

    Forms with many triangles have a smaller cache of their own, which bounds the memory.
    """
    heavy, light = lru_cache(maxsize=16)(make), lru_cache(maxsize=128)(make)
    for cached in (heavy, light):
        atexit.register(cached.cache_clear)  # or manifold3d reports its solids as leaked
    return lambda form, *rest: (heavy if len(form.mesh.triangles) > _HEAVY else light)(form, *rest)


@_by_form
def _sharp(form: Form, key: int, tolerance: float | None) -> Mesh:
    return (form.tessellated(tolerance) if tolerance else form.mesh).smoothed(form.faces, key)


@_by_form
def _rims(form: Form, tolerance: float | None) -> dict[str, Rim]:
    return form.rims(tolerance or form.usual_tolerance)


@_by_form
def _solid(
    form: Form, key: int, roundings: tuple[tuple[str, Rounding], ...], paired: bool, tolerance: float | None
) -> "Manifold":
    solid = to_manifold(_sharp(form, key, tolerance))
    if roundings:
        rims = _rims(form, tolerance)
        fillets = [Fillet(rims[name], each) for name, each in roundings if name in rims]
        solid = rounded(solid, rims, fillets, key, tolerance or form.usual_tolerance) if fillets else solid
    if paired:
        solid += to_manifold(from_manifold(solid).mirrored())
    return solid
