"""The one score: how well a camera and some parts account for the drawing.

Its unit is a line as long as the sheet is wide. Ink earns where a line of the model runs along it, each piece once.
The model is charged for lines on bare paper, for firm ink outside it, for parts that touch nothing, and for every
part and number that it takes to describe it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import norms
from recon3d.blanks.blank import Blank
from recon3d.camera.ellipses import Ellipses
from recon3d.camera.guesses import NAT
from recon3d.camera.straight_lines import StraightLines
from recon3d.camera.viewpoint import Viewpoint, departures
from recon3d.scoring.cage import Cage, joined
from recon3d.scoring.contours import Samples, contours
from recon3d.scoring.dashes import Dashes, Prizes
from recon3d.scoring.depth import NO_FACE, Picture, front_faces, picture_of
from recon3d.scoring.matching import Matches, match
from recon3d.scoring.places import places_of
from recon3d.scoring.sections import sections

REACH = 0.028
"""How far from its ink a line of the model may lie, on the unit sheet. At half this it earns about half."""
_OUTSIDE = 0.4  # the charge for firm ink outside the model, as a share of what it would have earned
_PART = 0.06
_NUMBER = (0.01, 0.035)  # the charge for each number of a tiny part, and how that grows with the part's size
_CLEAN = 7.0  # a drawing with no more ink than this is uncluttered
_TOLL = (0.1, 0.02, 0.45)  # for each length of line: in a clean drawing, more for each further length of ink, at most
_PRICE_BY_TOLL = 4.0
_GAP = 4.0  # for each length of the gap between a part and the others
_MOST_FOR_A_GAP = 0.5


@dataclass(frozen=True, eq=False)
class Sheet:
    """All that the reader knows of a drawing before it has any parts."""

    dashes: Dashes
    straight_lines: StraightLines
    ellipses: Ellipses
    places: tuple[FloatArray, FloatArray]
    """Where lines meet, end or bend, and how likely each of those places is to be a vertex."""

    @classmethod
    def of(cls, dashes: Dashes) -> "Sheet":
        """Find the straight lines, the ellipses and the junctions among the dashes."""
        return cls(dashes, StraightLines.of(dashes), Ellipses.of(dashes), places_of(dashes))

    @cached_property
    def toll(self) -> float:
        """The charge for each length of a model's line. In a cluttered drawing a line meets ink by chance."""
        least, rate, most = _TOLL
        return min(least + rate * max(float(self.dashes.prizes.visible.sum()) - _CLEAN, 0.0), most)

    def price(self, blank: Blank, view: Viewpoint) -> float:
        """The charge for having a part at all, for its numbers, and for their being unusual."""
        image = view.matrix[:2, :3] @ blank.own_cage.vertices.T
        number = _NUMBER[0] + _NUMBER[1] * float((image.max(axis=1) - image.min(axis=1)).max())
        plain = _PART + number * (blank.freedom + blank.paired + blank.awkwardness)
        return plain * (1 + _PRICE_BY_TOLL * (self.toll - _TOLL[0])) + NAT * blank.oddness

    def line_charge(self, samples: Samples, matches: Matches) -> float:
        """The charge for a model's lines: the toll, and more for those on bare paper."""
        return matches.bare + self.toll * float(samples["demand"] @ samples["length"])


@dataclass(frozen=True, eq=False)
class Scene:
    """A camera and some parts, held against a drawing."""

    sheet: Sheet
    view: Viewpoint
    blanks: tuple[Blank, ...]

    @cached_property
    def cage(self) -> Cage:
        """All the parts' skins."""
        return joined([blank.cage for blank in self.blanks])

    @cached_property
    def picture(self) -> Picture:
        """The parts as the camera sees them."""
        return picture_of(self.cage, self.view)

    @cached_property
    def lines(self) -> tuple[Samples, Samples, Matches]:
        """The model's own lines, the sections that were found on it, and what the two make of each dash."""
        samples = contours(self.cage, self.picture)
        matches = match(samples, self.sheet.dashes.prizes, REACH)
        return samples, sections(self.picture, self.sheet.dashes.prizes, matches, REACH), matches

    @cached_property
    def covered(self) -> BoolArray:
        """Which dashes lie within the model's outline."""
        return front_faces(self.picture, self.sheet.dashes.points) != NO_FACE

    @cached_property
    def explained(self) -> FloatArray:
        """From 0 to 1 for each dash. A line of the model that passes fairly near has all of it."""
        return np.minimum(1.5 * self.lines[2].earned / np.maximum(self.sheet.dashes.prizes.visible, 1e-12), 1.0)

    @cached_property
    def remaining(self) -> Prizes:
        """What the dashes would still pay to a further part."""
        prizes = self.sheet.dashes.prizes
        taken = prizes.visible * self.explained
        faint, section = np.maximum(prizes.faint - taken, 0.0), np.maximum(prizes.section - taken, 0.0)
        return prizes._replace(visible=prizes.visible - taken, faint=faint, section=section)

    @cached_property
    def score(self) -> float:
        """Higher is better."""
        dashes, matches = self.sheet.dashes, self.lines[2]
        outside = _OUTSIDE * float(self.remaining.visible @ (dashes.firmness * ~self.covered))
        camera = float(self.sheet.straight_lines.agreement(self.view.matrix))
        camera -= NAT * float(np.sum(departures(self.view.values) ** 2)) / 2
        parts = sum(self.sheet.price(blank, self.view) for blank in self.blanks) + _loose(self.blanks)
        return float(matches.earned.sum()) - self.sheet.line_charge(self.lines[0], matches) - outside + camera - parts

    def with_blanks(self, *blanks: Blank) -> "Scene":
        """Put other parts before the same camera."""
        return Scene(self.sheet, self.view, blanks)


def _loose(blanks: tuple[Blank, ...]) -> float:
    """Charge for the gaps that must be bridged to join the parts' bounding boxes, and the two sides, into one."""
    if not blanks:
        return 0.0
    boxes = np.array([blank.bounds for blank in blanks])
    boxes[:, :, 0] = np.where(boxes[:, :, 0].sum(axis=1, keepdims=True) < 0, -boxes[:, ::-1, 0], boxes[:, :, 0])
    gaps = norms(np.maximum(np.maximum(boxes[:, None, 0] - boxes[:, 1], boxes[:, 0] - boxes[:, None, 1]), 0.0))
    first = int(boxes[:, 0, 0].argmin())
    nearest, waiting = gaps[first], np.arange(len(blanks)) != first
    charge = min(2 * _GAP * max(boxes[first, 0, 0], 0.0), _MOST_FOR_A_GAP)
    while waiting.any():  # Prim's spanning tree
        index = int(np.where(waiting, nearest, np.inf).argmin())
        charge += min(_GAP * nearest[index], _MOST_FOR_A_GAP)
        nearest, waiting[index] = np.minimum(nearest, gaps[index]), False
    return float(charge)
