"""Telling parts from ink that only looks like one: a mark on a face, or a note beside the product."""

from itertools import compress

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.blanks.blank import Blank
from recon3d.blanks.boxed import Boxed
from recon3d.scoring.cage import breadth, inside
from recon3d.scoring.contours import SILHOUETTE
from recon3d.scoring.depth import NO_FACE
from recon3d.scoring.score import Scene
from recon3d.scoring.standing import WIDEST_GAP, gaps_between, looseness

_RELIEF = ((0.25, 0.5), (0.025, 0.05))  # how far a part must stand out along the line of sight, by its size
_PROUD = 0.15  # the share of its picture that must stand out, or else lie against the paper
_SUNK = 0.012
_ONE_LINE = 0.72  # a part on a face that has so much of its ink from one line is that line, and has no depth
_RIM, _INNER = 0.012, 0.08  # how wide a part's outline is, and the share of its ink that must lie within that
_INNER_OF_ONE_LINE = 0.2  # that share, if all its ink is one line
_NEARLY_ALL_INKED = 0.08  # the charge for its bare edges, as a share of what it earns
_KNOB_SIDES = 0.05  # on the unit sheet, for both together
_MARGIN = (0.08, 0.3)  # what a part on a face must gain, in a clean drawing and in a cluttered one
_FOLLOWED, _MOSTLY_SLIPS = 0.5, 0.7  # shares of a smooth line, and of a part's ink
_CLEAN = 0.2  # the clutter below which a drawing is clean
_BY_CHANCE = ((_CLEAN, 0.4, 1.0), (0.0, 0.3, 0.4))  # by the clutter: what a part can gain from lines not its own
_SHOWING = 0.12  # a part of which less is in sight was fitted to lines that were drawn through another
_A_SLIVER, _SLIVER_GAIN = 0.05, 0.3  # the same share in a clean drawing, and what such a part must gain
_HOLDING = 0.02  # in the score's unit: the charge for the gap that a part bridges
_STRAY = 0.3  # of the product's area: what lies apart from it and is smaller was made from a note


def without_marks(scene: Scene, stated: int = 0) -> Scene:
    """Drop the parts that only took up the ink of a mark or a note. The first so many were `stated`, and stay."""
    for index in reversed(range(stated, len(scene.blanks))):
        others = scene.without(index)
        if others.blanks and (is_mark(scene, index, others, settled=True) or _is_chance(scene, index, others)):
            scene = others
    return _without_strays(scene, stated)


def _without_strays(scene: Scene, stated: int) -> Scene:
    """Group the parts that hang together, and drop the groups that show small beside the largest."""
    groups = np.zeros(len(scene.blanks), dtype=np.intp)
    for gap in gaps_between(scene.blanks):
        groups[gap.second] = gap.second if norms(gap.steps) > WIDEST_GAP else groups[gap.first]
    face_groups = np.repeat(groups, [len(blank.cage.shells) for blank in scene.blanks])
    front = scene.picture.front
    areas = np.bincount(face_groups[front[front != NO_FACE]], minlength=len(groups))
    belongs = (areas[groups] >= _STRAY * areas.max()) | (np.arange(len(groups)) < stated)
    kept = list(compress(scene.blanks, belongs.tolist()))
    return scene if len(kept) == len(scene.blanks) else scene.with_blanks(*kept)


def is_mark(scene: Scene, index: int, others: Scene, *, settled: bool = False) -> bool:
    """Tell whether one part lies on the `others` without plainly having depth. A `settled` one must gain enough."""
    blank = scene.blanks[index]
    if isinstance(blank, Boxed) or any(map(blank.repeats, others.blanks)):
        return False
    if _only_mends_slips(scene, others):
        return True
    own = scene.picture.nearness > others.picture.nearness
    heights = scene.picture.nearness[own] - others.picture.nearness[own]
    relief = np.interp(breadth(blank.own_cage.vertices, scene.view.matrix), *_RELIEF)
    if np.isinf(heights).sum() > _PROUD * len(heights):  # a height over bare paper is infinite
        return False
    return bool(
        np.sum(heights > relief) <= _PROUD * len(heights)
        or _is_one_outline(scene, blank, others)
        or inside(others.cage, _behind_middle(blank, scene.view.eye)).all()
        or (settled and scene.score < others.score + np.interp(scene.sheet.dashes.clutter, (0, 1), _MARGIN))
    )


def _is_chance(scene: Scene, index: int, others: Scene) -> bool:
    """Tell whether a part that holds no others together has too little to show for itself.

    In a clean drawing, that is only one which gains little and is all but out of sight.
    """
    blank, clutter = scene.blanks[index], scene.sheet.dashes.clutter
    holds = looseness(others.blanks) > looseness(scene.blanks) + _HOLDING
    if holds or isinstance(blank, Boxed) or any(map(blank.repeats, others.blanks)):
        return False
    showing = np.count_nonzero(scene.picture.nearness > others.picture.nearness)
    whole = np.count_nonzero(scene.with_blanks(blank).picture.front != NO_FACE)
    gain = scene.score - others.score
    if clutter < _CLEAN:
        return bool(showing < _A_SLIVER * whole and gain < _SLIVER_GAIN)
    return bool(showing < _SHOWING * whole or gain < np.interp(clutter, *_BY_CHANCE))


def _gains(scene: Scene, others: Scene) -> FloatArray:
    """Find how much more each dash earns with the further part than without."""
    return np.maximum(scene.lines.matches.earned - others.lines.matches.earned, 0.0)


def _is_one_outline(scene: Scene, blank: Blank, others: Scene) -> bool:
    """Tell whether a part's ink is one line or one loop. What stands out of a face shows an edge within its outline.

    The rims and sides of a knob run smoothly into each other, and may be blended into one line too. That line has
    much of its length within the outline, leaves none of the part's edges bare and, unlike flat rings, has sides.
    """
    dashes, gains = scene.sheet.dashes, _gains(scene, others)
    twins = scene.view.project(blank.cage.vertices).reshape(2 if blank.paired else 1, -1, 3)
    insides = np.asarray(shapely.buffer(shapely.convex_hull(shapely.multipoints(twins[..., :2])), -_RIM))
    within = shapely.contains_xy(insides[:, None], *dashes.points.T).any(axis=0)
    total, inner = gains.sum(), gains[within].sum()
    if np.bincount(dashes.lines, gains).max() > _ONE_LINE * total:
        bare = scene.lines.matches.bare - others.lines.matches.bare
        sides = _inked_silhouettes(scene) - _inked_silhouettes(others)
        return bool(inner < _INNER_OF_ONE_LINE * total or bare > _NEARLY_ALL_INKED * total or sides < _KNOB_SIDES)
    return bool(inner < _INNER * total)


def _inked_silhouettes(scene: Scene) -> float:
    """Measure the length of a scene's silhouettes that has ink under it."""
    samples = scene.lines.samples
    silhouettes = samples[samples["role"] == SILHOUETTE]
    return float(silhouettes["length"] @ silhouettes["support"])


def _only_mends_slips(scene: Scene, others: Scene) -> bool:
    """Tell whether a further part's ink is mostly the stray stretches of lines that the `others` already follow."""
    dashes = scene.sheet.dashes
    starts = np.array([run.start for run in dashes.runs])
    gains = np.add.reduceat(_gains(scene, others), starts)
    followed = np.add.reduceat(others.explained * dashes.lengths, starts) / np.add.reduceat(dashes.lengths, starts)
    return bool(gains[followed > _FOLLOWED].sum() > _MOSTLY_SLIPS * gains.sum())


def _behind_middle(blank: Blank, eye: FloatArray) -> FloatArray:
    """Find the point (1, 3) just behind the middle of a blank, or of the one of a pair that is nearer to the eye."""
    middle = blank.own_cage.vertices.mean(axis=0, keepdims=True)
    middle[:, 0] = np.abs(middle[:, 0])
    return np.asarray(middle + _SUNK * unit(middle - eye))
