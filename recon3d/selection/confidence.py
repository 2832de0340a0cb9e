"""How far a scene can be trusted, and what the designer should be told about it."""

from collections.abc import Sequence

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray
from recon3d.blanks.extruded import Extruded
from recon3d.camera.viewpoint import RISE, TURN
from recon3d.proposals.enclosures import outline_of
from recon3d.scoring.score import Scene
from recon3d.selection.cuts import pocket_ink

# `benchmarks.calibration` fits these: the logarithm of the odds for a faultless scene, and what each fault takes off.
_ODDS, _WEIGHTS = 2.8, np.array([3.1, 9.2, 8.5, 5.3, 1.6])
_CLUTTER_ODDS = 1.1  # set by hand: even the right solid leaves a designer's construction unexplained
_REMARKS = (
    "the solid accounts for little of the drawing",
    "the solid reaches beyond the drawing",
    "part of the drawing lies outside the solid",
    "some of the solid's edges have little ink under them",
    "many firm lines are not edges of the solid",
)
_WORTH_SAYING = 0.5  # the confidence below which the chief faults are named
_CHIEF = 0.5  # of the worst fault
_FLAT = 0.3  # the most confidence for a figure that shows no depth
_LEVEL, _SIDE_ON = np.radians(10), np.radians(9)
_THINNEST = 0.03
_INNER_LINES = 0.05  # the least length of ink within the outline
_LEAST_CONFIDENCE = 0.01
_HOPELESS_SCORE, _HOPELESS_EXPLAINED = -0.5, 0.6  # below both, a scene is a scribble however whole its lines are
_POOR_SCORE = 0.5  # below this, it is one if it falls short of either of the next two
_LEAST_WHOLENESS, _LEAST_EXPLAINED = 0.3, 0.12


def faults(scene: Scene) -> FloatArray:
    """Measure each thing that speaks against a scene, in the order of the remarks. All are 0 for a perfect one."""
    dashes = scene.sheet.dashes
    weights = dashes.prizes.visible * dashes.firmness
    return np.array(
        [
            max(1 - scene.score / dashes.prizes.visible.sum(), 0.0),  # the odds of a placed box can outweigh all ink
            scene.sheet.paper_charge(scene.picture),
            weights @ ((1 - scene.explained) * ~scene.covered) / weights.sum(),
            1 - scene.support,
            1 - _explained(scene),
        ]
    )


def judgement(scene: Scene) -> tuple[float, tuple[str, ...]]:
    """Give a scene's confidence, and say what is doubtful about it."""
    confidence, remarks = _judged(faults(scene), _CLUTTER_ODDS * scene.sheet.dashes.clutter)
    if _shows_no_depth(scene):
        return min(confidence, _FLAT), ("the figure is flat, so its depth is a guess", *remarks)
    return confidence, remarks


def judgement_of_views(scenes: Sequence[Scene]) -> tuple[float, tuple[str, ...]]:
    """Judge flat views of the same parts by the mean of their faults. The parts are paid for once."""
    measures = np.mean([faults(scene) for scene in scenes], axis=0)
    score = sum(scene.ink_score for scene in scenes) - scenes[0].parts_charge
    measures[0] = 1 - score / sum(scene.sheet.dashes.prizes.visible.sum() for scene in scenes)
    return _judged(measures)


def _judged(measures: FloatArray, allowance: float = 0.0) -> tuple[float, tuple[str, ...]]:
    """Turn the measures of the faults into a confidence and remarks. An `allowance` is added to the log odds."""
    losses = _WEIGHTS * measures
    confidence = max(float(scipy.special.expit(_ODDS + allowance - losses.sum())), _LEAST_CONFIDENCE)
    chief = [index for index in np.argsort(-losses) if losses[index] > _CHIEF * losses.max()]
    return confidence, tuple(_REMARKS[index] for index in chief) if confidence < _WORTH_SAYING else ()


def is_square_on(scene: Scene) -> bool:
    """Tell whether a perspective's camera has ended up level, or exactly beside a product with flat sides."""
    prisms = any(isinstance(blank, Extruded) for blank in scene.blanks)
    return bool(scene.view.values[RISE] < _LEVEL or (prisms and abs(scene.view.values[TURN] - np.pi / 2) < _SIDE_ON))


def _shows_no_depth(scene: Scene) -> bool:
    """Tell whether the solid is a foil, is seen square on, or is known by its outline alone."""
    dashes = scene.sheet.dashes
    within = shapely.contains_xy(outline_of(dashes.points).buffer(-_THINNEST), dashes.points)
    return bool(
        is_square_on(scene)
        or np.ptp(scene.cage.vertices, axis=0).min() < _THINNEST
        or dashes.lengths[within].sum() < _INNER_LINES
    )


def is_scribble(scene: Scene) -> bool:
    """Tell whether the best scene only picks stretches out of lines that run anywhere, as it can in any tangle."""
    dashes = scene.sheet.dashes
    earned = np.bincount(dashes.lines, dashes.prizes.visible * scene.explained)
    shares = earned / np.maximum(np.bincount(dashes.lines, dashes.prizes.visible), 1e-12)
    wholeness = float(earned @ shares / max(earned.sum(), 1e-12))  # how much it takes of the lines that it uses
    hopeless = scene.score < _HOPELESS_SCORE and _explained(scene) < _HOPELESS_EXPLAINED
    in_pieces = wholeness < _LEAST_WHOLENESS or _explained(scene) < _LEAST_EXPLAINED
    return hopeless or (in_pieces and scene.score < _POOR_SCORE)


def _explained(scene: Scene) -> float:
    """Measure the share of the firm ink that the scene's lines and pockets explain."""
    dashes = scene.sheet.dashes
    return float(
        np.average(np.maximum(scene.explained, pocket_ink(scene)), weights=dashes.prizes.visible * dashes.firmness)
    )
