"""Every type that a document can hold, with its tag and the names of its fields in the file.

This table is the file format, and docs/document-format.md describes it. A class or an attribute may be renamed
freely, as long as the strings here stay as they are. To store a further class, add one entry.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from app.document.document import (
    Addition,
    Document,
    EllipseGuide,
    Look,
    Mirror,
    SavedView,
    Sheet,
    Sizing,
    Solid,
    SolidUnderlay,
    Steering,
    Underlay,
)
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft, Joint, Node
from core2d.fuzzy.spline import FuzzySpline
from core2d.shapes.curve import Cubic, Curve
from core2d.shapes.primitives import Arc, Circle, Ellipse, EllipticArc, Polyline, Segment
from core2d.strokes.stroke import Pen, Sketch, SketchLayer, Stroke
from recon3d.camera.camera import Camera
from recon3d.correcting.corrections import DeletedPart, StatedPart
from recon3d.solids.edge import Edge
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.loft import Loft
from recon3d.solids.model import DrawnView, Model
from recon3d.solids.part import Figure, Hollow, Observation, Part, Seam, Seat
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.rounding import Rounding
from recon3d.solids.sweep import Sweep
from render.binding.marks import ContourMark, CreaseMark, EdgeMark, FaceMark, LooseMark
from render.orbit import Pose


@dataclass(frozen=True)
class StoredType:
    """How the instances of one dataclass are written."""

    tag: str
    """The value of the object's "type" in the file."""
    dataclass: type
    required: str
    """The names in the file, parted by spaces, of the fields that every such object has."""
    optional: Mapping[str, Any] = field(default_factory=dict)
    """The fields that a file may lack, such as those that came later, each with the JSON value that it then has."""
    attributes: Mapping[str, str] = field(default_factory=dict)
    """By a field's name in the file, the attribute that holds it, where the two names differ."""
    unsaved: tuple[str, ...] = ()
    """Attributes that are left out on purpose, and have their defaults after opening."""

    @property
    def fields(self) -> dict[str, str]:
        """The attribute that holds each field of the file, in the order in which they are written."""
        return {name: self.attributes.get(name, name) for name in (*self.required.split(), *self.optional)}


_MARK = "pen pressures origin stroke shifts part twin"
_LINE_MARK = f"{_MARK} faces coordinates line along beyond across"

STORED_TYPES = (
    # The document
    StoredType(
        "document",
        Document,
        "sketch steering sizing solid outdated additions views draft underlay",
        {
            "sheet": None,
            "grid": None,
            "mirror": None,
            "ellipse": None,
            "solid_underlay": None,
            "one_product": False,
            "look": {"type": "look", "style": "marker", "ink": None},
        },
    ),
    StoredType("solid_underlay", SolidUnderlay, "model pose"),
    StoredType("look", Look, "style ink"),
    StoredType(
        "steering",
        Steering,
        "corners front lens reading",
        {"shows": None, "parts": [], "deleted": [], "vanishing": None},
    ),
    StoredType("stated_part", StatedPart, "strokes make within paired", {"pieces": [], "as_read": False}),
    StoredType("deleted_part", DeletedPart, "strokes box cut"),
    StoredType("sizing", Sizing, "axis side stretch"),
    StoredType("solid", Solid, "model marks reading readings", {"round_turn": None}),
    StoredType("addition", Addition, "stroke pose mirrored marks beside for_part"),
    StoredType("view", SavedView, "name pose centre span"),
    StoredType("pose", Pose, "turn rise parallel"),
    StoredType("underlay", Underlay, "image centre width"),
    StoredType("sheet", Sheet, "shows corner room"),
    StoredType("mirror", Mirror, "kind line box"),
    StoredType("ellipse_guide", EllipseGuide, "centre radius openness vanishing"),
    # Raw ink
    StoredType("sketch", Sketch, "strokes canvas warnings", {"layers": []}),
    StoredType("layer", SketchLayer, "name hidden locked opacity"),
    StoredType("stroke", Stroke, "points times pressures pen role freehand", {"layer": None, "hidden": False}),
    StoredType("pen", Pen, "width colour opacity", {"marker": False}),
    # Flat drawings
    StoredType("draft", Draft, "strokes nodes joints relations next_key"),
    StoredType("node", Node, "shape kind strokes radius ends quarters spline level placement"),
    StoredType("joint", Joint, "point radius level"),
    StoredType("relation", Relation, "kind nodes joints values"),
    StoredType("fuzzy_spline", FuzzySpline, "knots control start end"),
    StoredType("segment", Segment, "points"),
    StoredType("polyline", Polyline, "points"),
    StoredType("circle", Circle, "points radius"),
    StoredType("arc", Arc, "points sweep"),
    StoredType("ellipse", Ellipse, "points"),
    StoredType("elliptic_arc", EllipticArc, "points weight"),
    StoredType("cubic", Cubic, "points"),
    StoredType("curve", Curve, "pieces closed"),
    # The model
    StoredType("model", Model, "parts camera view confidence warnings corners", {"other_views": []}),
    StoredType("drawn_view", DrawnView, "name camera strokes"),
    StoredType("camera", Camera, "target turn rise convergence scale centre pan tilt roll"),
    StoredType(
        "part",
        Part,
        "form key name operation paired hidden colour seat from_sketch roundings drafts strokes sketched",
        {
            "observations": [],
            "switched": None,
            "typed": [],
            "dragged": False,
            "figure": None,
            "seams": [],
            "hollow": None,
            "material": None,
            "marker_colour": None,
        },
    ),
    StoredType("figure", Figure, "use nodes line axis fault"),
    StoredType("seat", Seat, "part face u v"),
    StoredType("rounding", Rounding, "radius chamfer from_sketch"),
    StoredType("seam", Seam, "other radius"),
    StoredType("hollow", Hollow, "wall openings"),
    StoredType("observation", Observation, "role strokes"),
    # Forms
    StoredType("hexahedron", Hexahedron, "edges swells"),
    # Feature lines are not saved, so an edge's references to them would mean nothing.
    StoredType("edge", Edge, "name control trace", unsaved=("lines",)),
    StoredType("prism", Prism, "frame outline depth lead taper", {"holes": [], "trim": None, "crown": None}),
    StoredType("revolution", Revolution, "frame profile"),
    StoredType("sweep", Sweep, "frame spine sizes squareness closed"),
    StoredType("loft", Loft, "frame stations squareness"),
    # Ink on the model
    StoredType("edge_mark", EdgeMark, f"{_MARK} edge along across"),
    StoredType("crease_mark", CreaseMark, f"{_LINE_MARK} other"),
    StoredType("contour_mark", ContourMark, f"{_LINE_MARK} bearings"),
    StoredType("face_mark", FaceMark, f"{_MARK} face coordinates"),
    StoredType("loose_mark", LooseMark, f"{_MARK} points"),
)
