"""Designs that come from another: the further products on its sheet, and a blank sheet over its solid."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.document import solids
from app.document.document import Document, SolidUnderlay, Steering
from app.document.ink import erase_strokes
from core2d.strokes.stroke import Sketch
from recon3d.solids.model import Model, Shows
from recon3d.views.separating import find_products
from render.orbit import Pose

_FLAT_VIEWS: dict[str, Shows] = {"left": "side", "right": "side", "front": "front", "back": "front", "top": "top"}
_SAME_POSE = 1e-3  # radians


class Separation(NamedTuple):
    """The products of one sheet, in the order in which a page is read."""

    documents: list[Document]
    strokes: list[tuple[int, ...]]
    """For each, its strokes' indices on the whole sheet."""
    main: int
    """The one that keeps the solid and the draft: that which the solid was read from, or else the largest."""


def separated(document: Document) -> Separation:
    """Make a document of each product on a sheet, unless what the designer has said is about the sheet as a whole."""
    sketch, steering = document.sketch, document.steering
    everything = tuple(range(len(sketch.strokes)))
    whole = document.one_product or solids.is_settled(steering) or steering.shows == "views"
    groups = [everything] if whole else find_products(sketch)
    if len(groups) == 1:
        return Separation([document], groups, 0)
    # The page is no longer what any one of them should be shown on.
    sketches = [replace(sketch, strokes=tuple(sketch.strokes[i] for i in own), canvas=None) for own in groups]
    read = {i for part in document.solid.model.parts for i in part.observed_strokes} if document.solid else set()
    main = max(range(len(groups)), key=lambda n: (len(read.intersection(groups[n])), _area(sketches[n])))
    blank = Document(steering=Steering(shows=steering.shows), underlay=document.underlay, look=document.look)
    documents = [replace(blank, sketch=replace(own, warnings=())) for own in sketches]
    kept = erase_strokes(document, set(everything) - set(groups[main]))
    documents[main] = replace(kept, sketch=replace(kept.sketch, canvas=None))
    return Separation(documents, groups, main)


def over_solid(document: Document, pose: Pose) -> Document:
    """Make a blank sheet that has a document's solid under it, as seen in a pose."""
    assert document.solid
    return with_underlay_turned(
        Document(solid_underlay=SolidUnderlay(_bare(document.solid.model), pose), look=document.look), pose
    )


def with_underlay_turned(document: Document, pose: Pose) -> Document:
    """Show the solid under a blank sheet in another pose. What is drawn over a standard view is that flat view."""
    assert document.solid_underlay
    model = document.solid_underlay.model
    flat = (
        shows for name, shows in _FLAT_VIEWS.items() if pose.distance(Pose.standard(model.camera, name)) < _SAME_POSE
    )
    steering = replace(document.steering, shows=next(flat, None))
    return replace(document, solid_underlay=SolidUnderlay(model, pose), steering=steering, sheet=None)


def _area(sketch: Sketch) -> float:
    corners = np.concatenate([stroke.bounds for stroke in sketch.strokes])
    return float(np.ptp(corners, axis=0).prod())


def _bare(model: Model) -> Model:
    """Leave out a model's colours and everything that refers to its own document."""
    parts = (
        replace(
            part, colour=None, marker_colour=None, material=None, observations=(), figure=None, strokes=(), drafts={}
        )
        for part in model.parts
    )
    return replace(model, parts=tuple(parts), other_views=(), warnings=(), corners=None)
