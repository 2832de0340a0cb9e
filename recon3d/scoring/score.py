"""The one score: how well a camera and some parts account for the drawing.

Its unit is a line as long as the sheet is wide. Ink earns where a line of the model runs along it, each piece once.
The model is charged for lines on bare paper, for firm ink outside it, for parts that touch nothing, and for every
part and number that it takes to describe it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import BoolArray, FloatArray
from recon3d.blanks.blank import Blank
from recon3d.camera.ellipses import Ellipses
from recon3d.camera.guesses import NAT
from recon3d.camera.straight_lines import StraightLines
from recon3d.camera.viewpoint import Viewpoint, departures
from recon3d.scoring.cage import Cage, breadth, joined
from recon3d.scoring.contours import SAMPLE, Samples, contours, scaffolding
from recon3d.scoring.dashes import Dashes, Prizes
from recon3d.scoring.depth import NO_FACE, PIXEL, Picture, front_faces, picture_of
from recon3d.scoring.extents import extent_charge
from recon3d.scoring.matching import Matches, match
from recon3d.scoring.paper import openness
from recon3d.scoring.places import places_of
from recon3d.scoring.rings import add_rings
from recon3d.scoring.sections import sections
from recon3d.scoring.standing import incompleteness, loose_ends, looseness, stockiness

REACH = 0.028
"""How far from its ink a line of the model may lie, on the unit sheet. At half this it earns about half."""
WIDE_REACH = 0.04
"""The same for a part that is only roughly in place."""
_OUTSIDE = 1.0  # the charge for firm ink outside the model, as a share of what it would have earned
_ON_PAPER = 8.0  # for each unit of area
_NUMBER = 0.013  # the charge for each number of a tiny part
_NUMBER_BY_SIZE = 0.035  # and how that grows with the part's breadth on the sheet
_FEWEST_NUMBERS = 0.25  # the share of a blank's values that are taken to be free, for a low estimate of its price
_OUTLINE_TOLL = 0.7  # the share of the toll for the outline against the paper, where less ink is met by chance
_EXPLAINING = 1.5  # a dash is fully explained once this many times what it has earned makes up its prize
# Each of these pairs is for a clean drawing and for a cluttered one.
_TOLL = (0.1, 0.25)  # the charge for each length of a model's line
_PART = (0.09, 0.55)  # the charge for each part
_REACHES = (0.042, 0.03)
_STILL_TO_COVER = (0.9, 0.6)

_CONSTRUCTED = 0.6  # what all the ink must offer for bounding boxes, if they are to be looked for
_LARGE = 0.7  # the sum of the sides of a part that may have a construction box of its own
_KIN = 0.85  # the share of its price that a part is charged if an earlier one has the same form
_REPEAT = 0.3  # and if it is much like an earlier one


class Backdrop(NamedTuple):
    """A solid that is there already. It has no ink of its own, but it hides further parts and meets them in seams."""

    cage: Cage
    picture: Picture
    """From the one camera that a sheet with a backdrop can have."""


class ModelLines(NamedTuple):
    """The lines of a scene's model, held against the ink."""

    samples: Samples
    """Its edges and seams, and the edges of any bounding boxes."""
    sections: Samples
    """The centre lines and cross-sections that were found on it."""
    matches: Matches
    """What both make of each dash."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """All that the reader knows of a drawing before it has any parts."""

    dashes: Dashes
    straight_lines: StraightLines
    ellipses: Ellipses
    places: tuple[FloatArray, FloatArray]
    """Where lines meet, end or bend, and how likely each of those places is to be a vertex."""
    flat: bool
    """Whether it is a flat view, in which a section is only another straight line."""
    backdrop: Backdrop | None = None
    extents: tuple[FloatArray, ...] = ()
    """The extent of each piece of ink that the designer has said is one part. Each must be filled by one."""

    @classmethod
    def of(cls, dashes: Dashes, *, flat: bool = False) -> "Sheet":
        """Find the straight lines, the ellipses and the junctions among the dashes."""
        return cls(dashes, StraightLines.of(dashes), Ellipses.of(dashes), places_of(dashes), flat)

    @cached_property
    def without_backdrop(self) -> "Sheet":
        """The sheet on which a part is shaped before its depth is known."""
        return replace(self, backdrop=None) if self.backdrop else self

    @cached_property
    def toll(self) -> float:
        """The charge for each length of a model's line. In a cluttered drawing a line meets ink by chance."""
        return self._by_clutter(_TOLL)

    @cached_property
    def reach(self) -> float:
        """How far from its ink a line of the model may lie. With little ink about, it can be told from further off."""
        return self._by_clutter(_REACHES)

    @cached_property
    def is_constructed(self) -> bool:
        """Whether there are enough construction lines to be worth looking for bounding boxes."""
        return bool(self.dashes.prizes.scaffold.sum() > _CONSTRUCTED and not self.flat)

    @cached_property
    def still_to_cover(self) -> float:
        """The share of the ink outside a growing scene that its further parts are expected to cover."""
        return self._by_clutter(_STILL_TO_COVER)

    @cached_property
    def _openness(self) -> NDArray[np.float32]:
        return openness(self.dashes)

    def paper_charge(self, picture: Picture) -> float:
        """The charge for covering the bare paper round the drawing."""
        return _ON_PAPER * PIXEL**2 * float(self._openness.sum(where=picture.front != NO_FACE))

    def sections(
        self, picture: Picture, prizes: Prizes, matches: Matches, reach: float, first_face: int = 0
    ) -> Samples:
        """Find the centre lines and cross-sections on a model's faces, and add what they earn to the matches."""
        return np.zeros(0, SAMPLE) if self.flat else sections(picture, prizes, matches, reach, first_face)

    def add_rings(self, blanks: Iterable[Blank], view: Viewpoint, prizes: Prizes, matches: Matches) -> None:
        """Add to the matches what is earned by ellipses that are drawn through, as they are amid construction."""
        if self.dashes.clutter and not self.flat:
            add_rings(blanks, view, self.ellipses, self.dashes.clutter * prizes.visible, matches.earned)

    def _by_clutter(self, values: tuple[float, float]) -> float:
        clean, cluttered = values
        return clean + (cluttered - clean) * self.dashes.clutter

    def least_price(self, blank: Blank, view: Viewpoint) -> float:
        """Estimate a blank's `price` quickly, and a little low."""
        return self._by_clutter(_PART) + self._number_price(blank, view) * len(blank.values) * _FEWEST_NUMBERS

    def _number_price(self, blank: Blank, view: Viewpoint) -> float:
        return _NUMBER + _NUMBER_BY_SIZE * breadth(blank.own_cage.vertices, view.matrix)

    def price(self, blank: Blank, view: Viewpoint) -> float:
        """The charge for having a part at all, for its numbers, and for their being unusual."""
        return self._by_clutter(_PART) + self._number_price(blank, view) * blank.numbers + NAT * blank.oddness

    def line_charge(self, samples: Samples, matches: Matches) -> float:
        """The charge for a model's lines: the toll, and more for those on bare paper."""
        against_paper = samples["demand"] > 1  # only the outline demands more than a sharp crease
        tolled = np.where(against_paper, _OUTLINE_TOLL, samples["demand"])
        return matches.bare + self.toll * float(tolled @ samples["length"])


@dataclass(frozen=True, eq=False)
class Scene:
    """A camera and some parts, held against a drawing."""

    sheet: Sheet
    view: Viewpoint
    blanks: tuple[Blank, ...]

    @cached_property
    def cage(self) -> Cage:
        """All the parts' skins, after that of any backdrop."""
        behind = [self.sheet.backdrop.cage] if self.sheet.backdrop else []
        return joined([*behind, *(blank.cage for blank in self.blanks)])

    @cached_property
    def picture(self) -> Picture:
        """The parts as the camera sees them."""
        return picture_of(self.cage, self.view, self.sheet.backdrop.picture if self.sheet.backdrop else None)

    @cached_property
    def lines(self) -> ModelLines:
        """The model's own lines, the sections that were found on it, and what the two make of each dash."""
        first_face = len(self.sheet.backdrop.picture.planes) if self.sheet.backdrop else 0
        samples = contours(self.cage, self.picture, first_face)
        if self.sheet.is_constructed and self.blanks:
            whole = np.array([self.cage.vertices.min(axis=0), self.cage.vertices.max(axis=0)])
            large = [each.bounds for each in self.blanks if np.ptp(each.bounds, axis=0).sum() > _LARGE]
            samples = np.concatenate([samples, scaffolding(np.array([whole, *large]), self.view)])
        matches = match(samples, self.sheet.dashes.prizes, self.sheet.reach)
        found = self.sheet.sections(self.picture, self.sheet.dashes.prizes, matches, REACH, first_face)
        self.sheet.add_rings(self.blanks, self.view, self.sheet.dashes.prizes, matches)
        return ModelLines(samples, found, matches)

    @cached_property
    def covered(self) -> BoolArray:
        """Which dashes lie within the model's outline."""
        return np.not_equal(front_faces(self.picture, self.sheet.dashes.points), NO_FACE)

    @cached_property
    def explained(self) -> FloatArray:
        """From 0 to 1 for each dash. A line of the model that passes fairly near has all of it."""
        offered = np.maximum(self.sheet.dashes.prizes.visible, 1e-12)
        return np.minimum(_EXPLAINING * self.lines.matches.earned / offered, 1.0)

    @property
    def share_explained(self) -> float:
        """From 0 to 1: how much of the firm ink is explained."""
        dashes = self.sheet.dashes
        return float(np.average(self.explained, weights=dashes.prizes.visible * dashes.firmness))

    @cached_property
    def support(self) -> float:
        """From 0 to 1: how much of the model's visible lines has ink under it."""
        samples = self.lines.samples
        demand = samples["demand"] * samples["length"]
        return float(samples["support"] @ demand / max(demand.sum(), 1e-9))

    @cached_property
    def remaining(self) -> Prizes:
        """What the dashes would still pay to a further part."""
        prizes = self.sheet.dashes.prizes
        taken = prizes.visible * self.explained
        faint, section = np.maximum(prizes.faint - taken, 0.0), np.maximum(prizes.section - taken, 0.0)
        return prizes._replace(visible=prizes.visible - taken, faint=faint, section=section)

    @cached_property
    def outside(self) -> FloatArray:
        """The charge for each dash that lies outside the model. Faint ink may well be there."""
        dashes = self.sheet.dashes
        charges = _OUTSIDE * self.remaining.visible * dashes.firmness**2 * (dashes.worths / dashes.shares)
        return np.where(self.covered, 0.0, charges)

    @cached_property
    def prospect(self) -> float:
        """The score of a scene that is still growing, whose further parts may cover more ink and prop it up."""
        return self.score + self.sheet.still_to_cover * float(self.outside.sum()) + self.incompleteness

    @cached_property
    def incompleteness(self) -> float:
        """The part of its charges that should not keep a growing scene from taking a part."""
        return incompleteness(self.blanks) + loose_ends(self.blanks, self.view, self.picture)

    @cached_property
    def score(self) -> float:
        """What the ink and the camera earn, less what the parts cost. Higher is better."""
        camera = float(self.sheet.straight_lines.agreement(self.view.matrix))
        camera -= NAT * float(np.sum(departures(self.view.values) ** 2)) / 2
        unfilled = extent_charge(self.sheet.extents, self.blanks, self.view)
        return self.ink_score + camera - self.parts_charge - stockiness(self.blanks) - unfilled

    @property
    def parts_charge(self) -> float:
        """What the parts cost, whatever the drawing shows."""
        return sum(map(self.price, range(len(self.blanks)))) + looseness(self.blanks) + self.incompleteness

    @cached_property
    def ink_score(self) -> float:
        """How well the picture of the parts agrees with the drawing."""
        matches = self.lines.matches
        return (
            float(matches.earned.sum())
            - self.sheet.line_charge(self.lines.samples, matches)
            - float(self.outside.sum())
            - self.sheet.paper_charge(self.picture)
        )

    def price(self, index: int) -> float:
        """Find the charge for one of the parts."""
        blank = self.blanks[index]
        repeated = any(blank.repeats(other) for other in self.blanks[:index])
        akin = any(type(blank) is type(other) for other in self.blanks[:index])
        return self.sheet.price(blank, self.view) * (_REPEAT if repeated else _KIN if akin else 1.0)

    def with_blanks(self, *blanks: Blank) -> "Scene":
        """Put other parts before the same camera."""
        return Scene(self.sheet, self.view, blanks)

    def emptied(self) -> "Scene":
        """Leave out all the parts, and any backdrop."""
        return Scene(self.sheet.without_backdrop, self.view, ())

    def swapped(self, index: int, blank: Blank) -> "Scene":
        """Put another part in the place of one."""
        return self.with_blanks(*self.blanks[:index], blank, *self.blanks[index + 1 :])

    def without(self, index: int) -> "Scene":
        """Leave one part out."""
        return self.with_blanks(*self.blanks[:index], *self.blanks[index + 1 :])


def best_of(scenes: Iterable[Scene]) -> Scene:
    """Pick the scene with the highest score, and of equals the first."""
    return max(scenes, key=lambda scene: scene.score)
