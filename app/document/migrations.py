"""The steps that bring the JSON of an older document up to the present format, one version at a time.

A step works on plain data and names no class, so it stays true however the code changes. A released step is never
edited. The arrays beside the JSON stay where they are.
"""

from collections.abc import Callable
from typing import Any

Json = dict[str, Any]

# Format 1 tagged an object only where several types could stand, and used these names.
_FORMAT_1_TAGS = {
    "Hexahedron": "hexahedron",
    "Prism": "prism",
    "Revolution": "revolution",
    "EdgeMark": "edge_mark",
    "FaceMark": "face_mark",
    "LooseMark": "loose_mark",
    "Segment": "segment",
    "Polyline": "polyline",
    "Circle": "circle",
    "Arc": "arc",
    "Ellipse": "ellipse",
    "EllipticArc": "elliptic_arc",
    "Cubic": "cubic",
    "Curve": "curve",
}
_OWN_TAG = "*"
# For each type of format 1, the fields that hold further objects, and the type of those.
_FORMAT_1_CHILDREN = {
    "document": {
        "sketch": "sketch",
        "steering": "steering",
        "sizing": "sizing",
        "solid": "solid",
        "additions": "addition",
        "views": "view",
        "draft": "draft",
        "underlay": "underlay",
    },
    "sketch": {"strokes": "stroke"},
    "stroke": {"pen": "pen"},
    "solid": {"model": "model", "marks": _OWN_TAG},
    "addition": {"stroke": "stroke", "pose": "pose", "marks": "face_mark", "beside": "stroke"},
    "view": {"pose": "pose"},
    "draft": {"strokes": "stroke", "nodes": "node", "joints": "joint", "relations": "relation"},
    "node": {"shape": _OWN_TAG, "spline": "fuzzy_spline"},
    "curve": {"pieces": _OWN_TAG},
    "model": {"parts": "part", "camera": "camera"},
    "part": {
        "form": _OWN_TAG,
        "seat": "seat",
        "roundings": "rounding",
        "drafts": "draft",
        "strokes": "stroke",
        "sketched": "hexahedron",
    },
    "hexahedron": {"edges": "edge"},
    "prism": {"outline": _OWN_TAG},
    "revolution": {"profile": _OWN_TAG},
    "edge_mark": {"pen": "pen"},
    "face_mark": {"pen": "pen"},
    "loose_mark": {"pen": "pen"},
}
_FORMAT_1_MAPS = {"nodes", "joints", "roundings", "drafts"}  # these hold their objects by key
_FORMAT_1_FLAGS = {"outdated", "mirrored", "for_part", "closed", "paired", "hidden", "from_sketch", "chamfer", "twin"}


def _from_format_1(document: Json) -> Json:
    """Give every object its tag, and turn flags from 0 and 1 into false and true."""
    return _tagged(document, "document")


def _tagged(fields: Json, tag: str) -> Json:
    tag = _FORMAT_1_TAGS[fields["type"]] if tag == _OWN_TAG else tag
    result = fields | {"type": tag} | {name: bool(fields[name]) for name in _FORMAT_1_FLAGS & fields.keys()}
    for name, child in _FORMAT_1_CHILDREN.get(tag, {}).items():
        value = fields[name]
        if name in _FORMAT_1_MAPS:
            result[name] = {key: _tagged(each, child) for key, each in value.items()}
        elif isinstance(value, list):
            result[name] = [_tagged(each, child) for each in value]
        elif value is not None:
            result[name] = _tagged(value, child)
    return result


MIGRATIONS: tuple[Callable[[Json], Json], ...] = (_from_format_1,)
"""The first takes format 1 to format 2, and so on."""
VERSION = len(MIGRATIONS) + 1
"""The format that this release writes."""


def migrated(document: Json, version: int) -> Json:
    """Return the JSON of a document of some format as the present format would have it."""
    for step in MIGRATIONS[version - 1 :]:
        document = step(document)
    return document
