"""The search among flat views: add the part that gains most, fit all again, and then try doing without each."""

from collections.abc import Iterator

import numpy as np

from core2d.progress import advance
from recon3d.blanks.extruded import Extruded
from recon3d.fit.contact import reaching
from recon3d.proposals.posts import as_posts
from recon3d.scoring.depth import NO_FACE
from recon3d.scoring.score import REACH
from recon3d.selection.promise import THRIFT
from recon3d.views.end_on_hollows import hollowed
from recon3d.views.region_parts import proposals
from recon3d.views.study import Study, best_study

_MOST_PARTS = 12
_FITTED_PRISMS, _FITTED_OTHERS = 4, 5  # so many proposals are fitted
_JOINED = 3  # and so many of the best of those are tried further
_LEAST_INK = 0.1  # with less firm ink left, no further part is sought
_WIDE_REACH = 0.04  # from which ink draws a line that is only roughly in place
_SLACK = 0.03  # what the score may lose by an end going on into another part
_SHOWING = 0.04  # the ink that a part must earn in a view to show in it
_PROUD = 0.15  # or else the share of its picture that must lie against the paper
_RECONSIDERED = 5  # so many of the first parts are each left out in turn, and sought again
_EXPLAINED = 0.9  # with less of any view explained, the search is made again from single cells


def search(study: Study) -> Study:
    """Find the parts that the views of an empty study show."""
    empty, study = study, _grown(study, 0.0, 0.4)
    # One prism cut to a whole outline gains more at first than any of the parts that it stands for.
    if min(scene.share_explained for scene in study.scenes) < _EXPLAINED or len(study.scenes) == 1:
        study = best_study([study, _grown(empty, 0.4, 0.6, joined=False)]) if study.blanks else study
    for turn in range(min(len(study.blanks), _RECONSIDERED) if len(study.blanks) > 1 else 0):
        advance(0.6 + 0.4 * turn / _RECONSIDERED)
        first, *others = study.blanks
        study, without = study.with_blanks(*others, first), study.with_blanks(*others)
        study = best_study([study, without, *_with_further_part(without)])
    study = _grown(study, 1.0, 1.0)
    for index in range(len(study.blanks)):
        study = _joined_up(_varied(study, index, 3), index)
    return best_study([study, study.fitted((REACH, 0.02))]) if study.blanks else study


def _grown(study: Study, start: float, stop: float, *, joined: bool = True) -> Study:
    """Add parts for as long as that gains, and drop those that become needless. Progress runs from start to stop."""
    while len(study.blanks) < _MOST_PARTS:
        advance(stop - (stop - start) * 0.6 ** len(study.blanks))
        larger = next(_with_further_part(study, joined=joined), None)
        if larger is None or (study.blanks and _merit(larger) < _merit(study) + 1e-3):
            break
        study = larger
        for index in reversed(range(len(study.blanks) - 1)):
            study = max(study, study.without(index), key=_merit)
    return study


def _merit(study: Study) -> float:
    """Score a study without the charge for parts that nothing holds up yet."""
    return study.score + study.scenes[0].incompleteness


def _with_further_part(study: Study, *, joined: bool = True) -> Iterator[Study]:
    """Yield the best study with one part more, if any part can be proposed."""
    if sum(clues.prizes.visible[clues.firm].sum() for clues in study.clues) < _LEAST_INK:
        return
    proposed = list(proposals(study, joined=joined))
    prisms = [each for each in proposed if isinstance(each, Extruded)]
    others = [each for each in proposed if not isinstance(each, Extruded)]
    blanks = study.most_promising(prisms, _WIDE_REACH, _FITTED_PRISMS)
    blanks += study.most_promising(others, _WIDE_REACH, _FITTED_OTHERS)
    trials = [study.with_blanks(*study.blanks, study.fitted_part(blank, (_WIDE_REACH, REACH))) for blank in blanks]
    trials = sorted((trial for trial in trials if not _is_mark(trial, study)), key=_thrifty_prospect)[-_JOINED:]
    if trials:
        trials = [_varied(_joined_up(trial, len(study.blanks)), len(study.blanks), 1) for trial in trials]
        best = max((each for trial in trials for each in (trial, trial.from_other_end())), key=_thrifty_prospect)
        best = best_study([best, *hollowed(best)])
        yield _on_posts(best_study([best, best.fitted((_WIDE_REACH, REACH))]))


def _thrifty_prospect(study: Study) -> float:
    return study.prospect - THRIFT * study.scenes[0].price(len(study.blanks) - 1)


def _is_mark(larger: Study, study: Study) -> bool:
    """Tell whether a further part shows in one view only, and there on a face. It is then a mark on that face."""
    showing = 0
    for scene, before in zip(larger.scenes, study.scenes, strict=True):
        own = scene.picture.nearness > before.picture.nearness
        if np.sum(own & (before.picture.front == NO_FACE)) > _PROUD * own.sum():
            return False
        showing += np.maximum(scene.lines.matches.earned - before.lines.matches.earned, 0.0).sum() > _SHOWING
    return showing < 2


def _joined_up(study: Study, index: int) -> Study:
    """Let a part's ends go on into other parts, wherever that costs next to nothing."""
    for change in reaching(study.blanks[index], study.without(index).scenes[0].cage) if len(study.blanks) > 1 else ():
        blank = study.blanks[index].with_values(study.blanks[index].values + change)
        if blank.sound and (longer := study.swapped(index, blank)).score > study.score - _SLACK:
            study = longer
    return study


def _varied(study: Study, index: int, edits: int) -> Study:
    """Put a part together differently for as long as that gains."""
    others = study.without(index)
    for _ in range(edits):
        variants = others.most_promising(study.blanks[index].variants(), _WIDE_REACH, 2, alike=True)
        best = best_study([study, *(study.swapped(index, others.fitted_part(each, (0.035,))) for each in variants)])
        if best is study:
            break
        study = best
    return study


def _on_posts(study: Study) -> Study:
    """Try the thin walls that a prism stands on as posts at their two ends."""
    for index in reversed(range(len(study.blanks))):
        for parts in as_posts(study.blanks[index]):
            split = study.with_blanks(*study.without(index).blanks, *parts)
            study = max(study, split.fitted((0.03, 0.02)), key=_merit)
    return study
