"""How far a scene can be trusted, and what the designer should be told about it."""

import numpy as np

from recon3d.camera.viewpoint import RISE
from recon3d.proposals.box.confidence import Doubt
from recon3d.scoring.score import Scene
from recon3d.selection.cuts import pocket_ink

_HOPELESS = (-1.0, 0.6)  # the score, and the share of explained ink, below which it is one whatever its wholeness
_WORTH_SAYING = 0.75
_SCRIBBLE = (0.3, 0.12, 0.5)  # the wholeness, the share of explained ink, and the score below which it is one


def doubts(scene: Scene) -> list[Doubt]:
    """List everything that speaks against a scene, worst first."""
    dashes = scene.sheet.dashes
    weights = dashes.prizes.visible * dashes.firmness
    outside = float(weights @ ((1 - scene.explained) * ~scene.covered) / weights.sum())
    depth = min(
        float(scene.view.values[RISE]) / np.radians(10), float(np.ptp(scene.cage.vertices, axis=0).min()) / 0.04
    )
    found = [
        Doubt(_ramp(scene.support, 0.4, 0.85), "some of the solid's edges have little ink under them"),
        Doubt(_ramp(_explained(scene), 0.1, 0.8), "many firm lines are not edges of the solid"),
        Doubt(_ramp(outside, 0.25, 0.0), "part of the drawing lies outside the solid"),
        Doubt(_ramp(depth, 0.3, 1.0), "the figure is flat, so its depth is a guess"),
        Doubt(_ramp(scene.score, 0.5, 3.5), "the drawing has few lines that tell its form"),
    ]
    return sorted(found)


def remarks(found: list[Doubt]) -> tuple[str, ...]:
    """Say what is doubtful."""
    return tuple(doubt.message for doubt in found if doubt.factor < _WORTH_SAYING)


def is_scribble(scene: Scene) -> bool:
    """Tell whether the best scene only picks stretches out of lines that run anywhere, as it can in any tangle."""
    dashes = scene.sheet.dashes
    earned = np.bincount(dashes.lines, dashes.prizes.visible * scene.explained)
    shares = earned / np.maximum(np.bincount(dashes.lines, dashes.prizes.visible), 1e-12)
    wholeness = float(earned @ shares / max(earned.sum(), 1e-12))
    hopeless = scene.score < _HOPELESS[0] and _explained(scene) < _HOPELESS[1]
    in_pieces = wholeness < _SCRIBBLE[0] or _explained(scene) < _SCRIBBLE[1]
    return hopeless or (in_pieces and scene.score < _SCRIBBLE[2])


def _explained(scene: Scene) -> float:
    dashes = scene.sheet.dashes
    return float(
        np.average(np.maximum(scene.explained, pocket_ink(scene)), weights=dashes.prizes.visible * dashes.firmness)
    )


def _ramp(value: float, worst: float, best: float) -> float:
    return float(np.clip((value - worst) / (best - worst), 0.1, 1.0))
