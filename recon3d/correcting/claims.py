"""Corrections on the unit sheet: which dashes each stated part has, and which blanks they displace."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from recon3d.blanks.blank import Blank
from recon3d.correcting.corrections import Corrections, StatedPart
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.score import Scene
from recon3d.selection.observations import dash_owners

_OF_A_DASH = 0.3  # the share of a dash's ink that must have been chosen
_DISPLACED = 0.45  # the share of a blank's ink that must be claimed, for it to give way


def dashes_of(part: StatedPart, dashes: Dashes) -> BoolArray:
    """Find the dashes that some chosen ink was blended into."""
    evidence, kept, count = dashes.evidence, dashes.sources >= 0, len(dashes.points)
    chosen = part.holds(evidence.ink.strokes, evidence.to_paper(evidence.ink.points))
    sources = dashes.sources[kept]
    return np.asarray(np.bincount(sources, chosen[kept], count) > _OF_A_DASH * np.bincount(sources, minlength=count))


def box_on_paper(scene: Scene, blank: Blank) -> FloatArray:
    """Return the top left and the bottom right (2, 2) of a blank on the sketch's paper."""
    paper = scene.sheet.dashes.evidence.to_paper(scene.view.project(blank.cage.vertices)[:, :2])
    return np.array([paper.min(axis=0), paper.max(axis=0)])


@dataclass(frozen=True, eq=False)
class Claims:
    """Some corrections, and the dashes of the drawing that they were made on."""

    corrections: Corrections
    dashes: Dashes

    @cached_property
    def stated(self) -> list[tuple[StatedPart, BoolArray]]:
        """Each stated part with its dashes, in the order in which they were stated."""
        return [(part, dashes_of(part, self.dashes)) for part in self.corrections.parts]

    @cached_property
    def spoken_for(self) -> BoolArray:
        """The dashes of which no further part may be made."""
        return np.asarray(np.any([self._deleted, *(own for _, own in self.stated)], axis=0))

    @cached_property
    def _deleted(self) -> BoolArray:
        strokes = tuple(index for each in self.corrections.deleted if not each.cut for index in each.strokes)
        return dashes_of(StatedPart(strokes), self.dashes)

    def share(self, chosen: BoolArray) -> float:
        """Measure some dashes as a share of the firm ink."""
        return float(np.average(chosen, weights=self.dashes.prizes.visible * self.dashes.firmness))

    def is_deleted(self, scene: Scene, blank: Blank) -> bool:
        """Tell whether a blank stands where the designer has deleted a part."""
        box = box_on_paper(scene, blank)
        return any(each.is_at(box) for each in self.corrections.deleted if not each.cut)

    def cleared(self, scene: Scene, built: int = 0) -> tuple[Scene, list[Blank]]:
        """Take out the deleted blanks, and those that were made from claimed ink. The latter are also returned.

        The first so many blanks were `built` for as many stated parts, and stay.
        """
        owners, kept, displaced = dash_owners(scene)[0], list(scene.blanks[:built]), []
        claimed = np.any([self._deleted, *(own for _, own in self.stated[built:])], axis=0)
        for index, blank in enumerate(scene.blanks[built:], built):
            if self.share(claimed & (owners == index)) > _DISPLACED * self.share(owners == index):
                displaced.append(blank)
            elif not self.is_deleted(scene, blank):
                kept.append(blank)
        return scene.with_blanks(*kept), displaced
