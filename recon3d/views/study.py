"""Parts held against several flat views at once, with the score and the fit that a perspective has."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import Extruded
from recon3d.camera.viewpoint import TURN, Viewpoint
from recon3d.fit.least_squares import Target, fit_parts
from recon3d.proposals.clues import Clues
from recon3d.scoring.score import Scene
from recon3d.selection.promise import most_promising
from recon3d.views.view_layout import Name

_CUT_OUT = 0.25  # the charge for a prism in a lone view, where it can be cut to fit any outline
_BULK = 1.0  # for the volume of the box round a part
_FAR = 0.01  # the convergence of a flat view's camera, since a viewpoint must have an eye
_ASKEW = 1e-4  # radians: no face is then seen exactly edge on
_ANGLES: dict[Name, tuple[float, float]] = {
    "side": (np.pi / 2, 0.0),
    "front": (0.0, 0.0),
    "top": (np.pi / 2, np.pi / 2),
}
VIEWPOINTS = {
    name: Viewpoint(np.array([turn - _ASKEW, rise + _ASKEW, 0.0, 0.0, 0.0, _FAR]))
    for name, (turn, rise) in _ANGLES.items()
}
_FROM_BEHIND = replace(VIEWPOINTS["front"], values=VIEWPOINTS["front"].values + np.pi * np.eye(6)[TURN])


def sight_axis(scene: Scene) -> int:
    """Find the model's axis along which a flat view looks."""
    return int(np.abs(scene.view.eye).argmax())


@dataclass(frozen=True, eq=False)
class Study:
    """A scene for each view. They all have the same parts."""

    scenes: tuple[Scene, ...]

    @property
    def blanks(self) -> tuple[Blank, ...]:
        """The parts."""
        return self.scenes[0].blanks

    @cached_property
    def score(self) -> float:
        """How well the parts fit all the views. Each view's ink counts, and the parts are paid for once."""
        return sum(scene.ink_score for scene in self.scenes) - self.scenes[0].parts_charge - self._unseen_charge

    @property
    def _unseen_charge(self) -> float:
        """Where views are missing, a part is taken to be round or soft if it can be, and no larger than it must be."""
        if len(self.scenes) == 1:
            return _CUT_OUT * sum(isinstance(blank, Extruded) for blank in self.blanks)
        side_on = any(sight_axis(scene) == 0 for scene in self.scenes)
        return 0.0 if side_on else _BULK * sum(np.ptp(blank.bounds, axis=0).prod() for blank in self.blanks)

    @cached_property
    def prospect(self) -> float:
        """The score while it is still growing, and further parts may cover more ink and prop it up."""
        to_cover = sum(scene.sheet.still_to_cover * float(scene.outside.sum()) for scene in self.scenes)
        return self.score + to_cover + self.scenes[0].incompleteness

    @cached_property
    def clues(self) -> list[Clues]:
        """What each view has left for a further part."""
        return [Clues(scene) for scene in self.scenes]

    @property
    def from_behind(self) -> bool:
        """Whether the front view shows the end towards positive y."""
        return any(scene.view is _FROM_BEHIND for scene in self.scenes)

    def with_blanks(self, *blanks: Blank) -> "Study":
        """Put other parts before the same views."""
        return Study(tuple(scene.with_blanks(*blanks) for scene in self.scenes))

    def without(self, index: int) -> "Study":
        """Leave one part out."""
        return self.with_blanks(*self.blanks[:index], *self.blanks[index + 1 :])

    def swapped(self, index: int, blank: Blank) -> "Study":
        """Put another part in the place of one."""
        return self.with_blanks(*self.blanks[:index], blank, *self.blanks[index + 1 :])

    def from_other_end(self) -> "Study":
        """Take the front view to show the other end. Its place on the sheet does not say which end it shows."""
        other = VIEWPOINTS["front"] if self.from_behind else _FROM_BEHIND
        return Study(tuple(replace(each, view=other) if sight_axis(each) == 1 else each for each in self.scenes))

    def most_promising(self, blanks: Iterable[Blank], reach: float, count: int, *, alike: bool = False) -> list[Blank]:
        """Pick the blanks that would gain most as a further part, by a quick estimate."""
        return most_promising(self.clues[0], blanks, reach, count, alike=alike, also=self.clues[1:])

    def fitted_part(self, blank: Blank, reaches: Sequence[float]) -> Blank:
        """Fit a further part to the ink that is left."""
        return fit_parts([Target(clues.scene, clues.prizes) for clues in self.clues], (blank,), reaches)[0]

    def fitted(self, reaches: Sequence[float]) -> "Study":
        """Fit all the parts together."""
        targets = [Target(scene.with_blanks(), scene.sheet.dashes.prizes) for scene in self.scenes]
        return self.with_blanks(*fit_parts(targets, self.blanks, reaches))


def best_study(studies: Iterable[Study]) -> Study:
    """Pick the one with the highest score, and of equals the first."""
    return max(studies, key=lambda study: study.score)
