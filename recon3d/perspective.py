"""A sheet that is read as a perspective. Each step is worked out when it is first needed, and kept for corrections."""

from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.drawing import Drawing
from recon3d.proposals.box.boxes import Box, boxes_on_corners, find_boxes
from recon3d.proposals.box.placed_corners import ordered_corners
from recon3d.proposals.box.whole_product import is_whole_product
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import UNSURE, Model, Side
from recon3d.views.segments import Segments
from recon3d.views.sheet_reading import beside_a_perspective

if TYPE_CHECKING:  # the compiled loops take half a second to load, and a plain box has no need of them
    from recon3d.scoring.score import Scene, Sheet


class Earlier(NamedTuple):
    """What was found in a drawing before it had its last few strokes."""

    evidence: Evidence
    boxes: list[Box]
    scene: "Scene"


@dataclass(frozen=True, eq=False)
class Perspective:
    """A drawing, and what the designer has said about its front, its lens and the corners of its main box."""

    drawing: Drawing
    front: Side | None
    convergence: float | None
    corners: FloatArray | None
    earlier: Earlier | None = None
    """A reading to go on from, instead of searching from nothing."""

    @cached_property
    def segments(self) -> Segments:
        """The ink of the whole sheet."""
        return Segments.of(self.drawing.sketch)

    @cached_property
    def parted(self) -> tuple[Drawing, list[FloatArray]]:
        """The lines of the perspective itself, and the bounds of any flat drawings beside it."""
        return beside_a_perspective(self.drawing, self.segments)

    @cached_property
    def evidence(self) -> Evidence:
        """The product's ink on the unit sheet."""
        if self.corners is not None:
            return self.boxes[0].reading.evidence
        evidence = Evidence.of(self.parted[0], like=self.earlier.evidence if self.earlier else None)
        places = {line: index for index, line in enumerate(self.drawing.lines)}
        return replace(evidence, indices=np.array([places[line] for line in evidence.lines]))

    @cached_property
    def boxes(self) -> list[Box]:
        """What the box search finds, likeliest first."""
        if self.earlier:
            return self.earlier.boxes
        if self.corners is None:
            return find_boxes(self.evidence, sides_for(self.front), self.convergence)
        return boxes_on_corners(self.drawing, ordered_corners(self.corners), sides_for(self.front), self.convergence)

    @cached_property
    def dashes(self) -> Dashes:
        """The product's lines, cut up for the score."""
        return Dashes.of(self.evidence, self.drawing.sketch)

    @cached_property
    def sheet(self) -> "Sheet":
        """All that the part search knows before it has any parts."""
        from recon3d.scoring.score import Sheet

        return Sheet.of(self.dashes)

    @cached_property
    def scenes(self) -> "list[Scene]":
        """What the part search finds, best first."""
        from recon3d.selection.scene_finding import find_scenes
        from recon3d.selection.search import continued

        if self.earlier and (scene := continued(self.earlier.scene, self.sheet)):
            return [scene]
        return find_scenes(self.sheet, self.boxes, self.front, self.convergence, placed=self.corners is not None)

    def to_go_on_from(self) -> Earlier | None:
        """Return its reading, if that has been made and can be trusted. A guess deserves a fresh search."""
        if self.corners is not None or not vars(self).get("scenes"):
            return None
        from recon3d.selection.confidence import judgement

        is_sure = judgement(self.scenes[0])[0] >= UNSURE
        return Earlier(self.evidence, self.boxes, self.scenes[0]) if is_sure else None

    def models(self) -> tuple[list[Model], float]:
        """Make the likely models, and give the best scene's score. A plain box is read by the box search alone."""
        boxes, sketch = self.boxes, self.drawing.sketch
        if not self.drawing.lines or (boxes and is_whole_product(boxes[0], sketch, placed=self.corners is not None)):
            return [box.model for box in boxes], float("inf")
        from recon3d.selection.confidence import is_square_on
        from recon3d.selection.scene_finding import models_of

        score = self.scenes[0].score if self.scenes and not is_square_on(self.scenes[0]) else -float("inf")
        return models_of(self.scenes, sketch, boxes), score


_LATEST: deque[Perspective] = deque(maxlen=1)


def perspective_of(
    drawing: Drawing, front: Side | None, convergence: float | None, corners: FloatArray | None
) -> Perspective:
    """Return the same `Perspective` as last time for the same arguments, so that its work is not done twice.

    A drawing that was extended from the last one goes on from its reading.
    """
    corners, earlier = None if corners is None else np.array(corners), None
    for last in tuple(_LATEST):
        same_corners = corners is last.corners or np.array_equal(np.asarray(corners), np.asarray(last.corners))
        if (last.front, last.convergence) == (front, convergence) and same_corners:
            if last.drawing is drawing:
                return last
            if drawing.basis is (last.drawing.basis or last.drawing):
                earlier = last.to_go_on_from()
    _LATEST.append(perspective := Perspective(drawing, front, convergence, corners, earlier))
    return perspective


def sides_for(front: Side | None) -> tuple[int, ...]:
    """List the signs of the turns that the box search may try for a front."""
    return (1, -1) if front is None else (1 if front == "left" else -1,)
