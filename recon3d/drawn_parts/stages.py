"""The few ways in which a drawn part may lie, each of which is a stage for the part search."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import resample, unit
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera, direction
from recon3d.drawn_parts.stage import Stage
from recon3d.editing.main_sizes import main_part
from recon3d.makes import MAKES, Make
from recon3d.solids.casting import cast
from recon3d.solids.model import Model
from recon3d.solids.revolution import Revolution
from recon3d.solids.space import ONTO_MIRROR_PLANE, X, Y, Z

_SHOWS = 0.25  # the cosine below which a plane is seen too nearly edge on to fix any depth
_CROSSWISE, _SLANTED = 0.3, 0.05  # the charges for the less usual stages
_SWINGS = {0.0: 0.0, 30.0: 0.02, -30.0: 0.02, 50.0: 0.25, -50.0: 0.25}
"""The degrees by which a tube's plane through a round solid's axis may be off facing the eye, and the charge for each.

One picture hardly shows this angle unless the seam is drawn, so the plane that faces the eye comes first.
"""
_SQUARE = np.cos(np.radians(6))  # a face that is slanted less is taken to be square to an axis
_ON_THE_SOLID = 0.8  # the share of a stroke that must fall on the solid, if it is the foot of a part
_MOST_SLANTS = 2
_ROUND = 0.01  # of its size, by which a round solid may be off


class Setting(NamedTuple):
    """A stage, and what is sought on it."""

    stage: Stage
    makes: Collection[Make]
    charge: float


def settings(model: Model, strokes: Sequence[Stroke], camera: Camera) -> list[Setting]:
    """List the stages for some strokes. The first is the usual one, whose plane is square to an axis."""
    middle = main_part(model).form.bounds.mean(axis=0) * ONTO_MIRROR_PLANE
    sight = camera.sight(middle)
    across = next(axis for axis in (X, Y, Z) if abs(axis @ sight) >= _SHOWS)
    found = []

    def add(normal: FloatArray, up: FloatArray, point: FloatArray, makes: Collection[Make], charge: float) -> None:
        """Set the stage whose mirror plane has a normal and passes through a point, unless that is seen edge on."""
        if abs(normal @ sight) >= _SHOWS and (stage := Stage.of(model, strokes, camera, normal, up, point)):
            found.append(Setting(stage, makes, charge))

    # A tube on a round solid may lie in any plane through the axis, so it is sought on stages of its own.
    swings = is_round(model) and across is not Z
    add(across, Y if across is Z else Z, middle, [make for make in MAKES if not (swings and make == "sweep")], 0.0)
    if swings:
        for swing, charge in _SWINGS.items():
            facing = direction(np.asarray(camera.turn + np.radians(swing)), np.zeros(()))
            add(facing, Z, middle, ["sweep"], charge)
    elif across is X:
        add(Y, Z, middle, ["sweep"], _CROSSWISE)
    for point, normal in _slanted_feet(model, strokes, camera):
        add(unit(sight - (sight @ normal) * normal), normal, point, ["revolution_z"], _SLANTED)
    return found


def is_round(model: Model) -> bool:
    """Tell whether a solid looks the same from every side, so that its mirror plane could run any way."""
    axis, slack = main_part(model).form.bounds.mean(axis=0)[:2] * [0.0, 1.0], _ROUND * model.size.max()
    return all(
        isinstance(part.form, Revolution)
        and abs(unit(part.form.frame[:, 2])[2]) > 1 - _ROUND
        and np.abs(part.form.frame[:2, 3] - axis).max() < slack
        and abs(np.subtract(*np.ptp(part.form.bounds, axis=0)[:2])) < 4 * slack
        for part in model.parts
    )


def _slanted_feet(model: Model, strokes: Sequence[Stroke], camera: Camera) -> Iterator[tuple[FloatArray, FloatArray]]:
    """Yield the middle and the normal of each place where a stroke lies on a face that is square to no axis."""
    known = [X, Y, Z]
    for stroke in strokes:
        hits = cast(resample(stroke.points, 24), model.mesh, camera)
        normal = unit(hits.normals.sum(axis=0))
        is_new = np.abs(np.array(known) @ normal).max() < _SQUARE
        if hits.hit.mean() >= _ON_THE_SOLID and is_new and len(known) < 3 + _MOST_SLANTS:
            known.append(normal)
            yield hits.points[hits.hit].mean(axis=0), normal
