"""From a scene on the unit sheet to a model: exact forms in millimetres, and a camera onto the drawing's paper."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain, count

import numpy as np
import trimesh

from core2d.arrays import FloatArray
from core2d.strokes.stroke import Sketch
from recon3d.blanks.blank import Blank
from recon3d.blanks.boxed import Boxed
from recon3d.camera.viewpoint import CONVERGENCE, LOWEST, TILT, TURN
from recon3d.editing.seats import seat_of
from recon3d.fit.exactness import coaxial, flush_parts, touching
from recon3d.scoring.score import Scene
from recon3d.selection.cuts import cuts_of
from recon3d.selection.observations import layer_of, observations
from recon3d.solids import space
from recon3d.solids.booleans import mesh_of
from recon3d.solids.model import DEFAULT_SIZE, Model
from recon3d.solids.part import Observation, Part

_PARALLEL = 0.04  # the convergence below which a view counts as parallel
_UNNAMED = "Part"


def model_of(scene: Scene, sketch: Sketch) -> Model:
    """Make the model, whose confidence is still to be judged. Raises `InkformError` if the parts make no solid."""
    scene = scene.with_blanks(*arranged(scene.blanks))
    from_behind = bool(scene.view.values[TURN] > np.pi / 2)  # the front is the end that the designer shows
    parts, origin, factor = finished_parts(scene.blanks, cuts_of(scene), observations(scene), sketch, from_behind)
    camera, evidence = scene.view.camera, scene.sheet.dashes.evidence
    if CONVERGENCE in scene.view.held and camera.convergence <= LOWEST[CONVERGENCE]:  # it cannot be quite parallel
        camera = replace(camera, convergence=0.0)
    _, y, z = (-origin).tolist()
    across, down = evidence.origin.tolist()
    camera = replace(camera, target=(0.0, y, z), centre=(across, down), scale=float(evidence.scale[0]))
    if from_behind:
        camera = replace(camera, turn=camera.turn - np.pi)
    return Model(parts, camera.for_model_scaled(factor), _kind_of_view(scene), 1.0)


def arranged(blanks: Iterable[Blank]) -> list[Blank]:
    """Put the main part first, and make parts coaxial that nearly are."""
    return coaxial(sorted(blanks, key=_precedence))


def finished_parts(
    blanks: Sequence[Blank],
    cuts: Iterable[Part],
    seen: list[tuple[Observation, ...]],
    sketch: Sketch,
    turned_round: bool,
) -> tuple[tuple[Part, ...], FloatArray, float]:
    """Make exact, named parts that stand on the floor at the usual size.

    They have been turned round if so asked, moved from the point that is returned to the origin, and scaled by the
    factor that is returned.
    """
    half_turn = space.scaling(np.array([-1.0, -1.0, 1.0]) if turned_round else np.ones(3))
    solids = [part.mapped(half_turn) for part in flush_parts(blanks)]
    cuts = [part.mapped(half_turn) for part in cuts]
    size = float(np.ptp(np.concatenate([blank.cage.vertices for blank in blanks]), axis=0).max())
    solids = touching([replace(part, form=part.form.checked()) for part in solids], size)
    solids = [replace(part, observations=own) for part, own in zip(solids, seen, strict=True)]
    parts = _named([*solids, *(cut for cut in cuts if cut.form.is_valid and _is_open(cut, solids))], sketch)
    corners = np.concatenate([part.form.bounds for part in solids])
    low, high = corners.min(axis=0), corners.max(axis=0)
    origin = np.array([0.0, (low[1] + high[1]) / 2, low[2]])
    factor = float(DEFAULT_SIZE / max(2 * np.abs(corners[:, 0]).max(), *(high - low)[1:]))
    matrix = space.compose(space.scaling(np.full(3, factor)), space.shift(-origin))
    return _seated([part.mapped(matrix) for part in parts]), origin, factor


def _is_open(cut: Part, solids: list[Part]) -> bool:
    """Tell whether a cut leaves the solid in one piece with one skin. A hollow that a cap seals in was never drawn."""
    whole = reduce(operator.add, (part.solid(None) for part in solids))
    meshes = (mesh_of(whole), mesh_of(whole - cut.solid(None)))
    before, after = (trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False).body_count for mesh in meshes)
    return bool(after <= before)


def _seated(parts: list[Part]) -> tuple[Part, ...]:
    """Seat each part on an earlier one, so that it goes along when that is edited. A cut sits on what it cuts most."""
    seated = parts[:1]
    for part in parts[1:]:
        hosts = [each for each in seated if each.operation != "subtract"]
        if part.operation == "subtract":
            hosts = [max(hosts, key=lambda host: (host.solid(None) ^ part.solid(None)).volume())]
        seated.append(replace(part, seat=seat_of(part, hosts)))
    return tuple(seated)


def _precedence(blank: Blank) -> tuple[bool, bool, float]:
    """A box comes first, or else the largest part on the mirror plane, since the editor keeps the first in place."""
    return not isinstance(blank, Boxed), blank.paired, -float(np.ptp(blank.bounds, axis=0).prod())


def _named(parts: list[Part], sketch: Sketch) -> list[Part]:
    """Give the parts keys and names. Layers name them, unless all are on one. A name that is taken gets a number."""
    layers = [layer_of(sketch, part.observations) for part in parts]
    telling = len({each.layer for each in sketch.strokes if each.is_line and each.role != "construction"}) > 1
    named: list[Part] = []
    for key, (part, layer) in enumerate(zip(parts, layers, strict=True)):
        if layer and telling:
            stem = layer
        elif key == 0 or part.operation == "subtract":
            stem = part.name
        else:
            stem = _UNNAMED
        named.append(replace(part, key=key, name=_free_name(stem, {each.name for each in named})))
    return named


def _free_name(stem: str, taken: set[str]) -> str:
    """Find the first of "Lid", "Lid 2" and so on that is not taken. Unnamed parts are numbered from "Part 1"."""
    first = f"{stem} 1" if stem == _UNNAMED else stem
    names = chain([first], (f"{stem} {number}" for number in count(2)))
    return next(name for name in names if name not in taken)


def _kind_of_view(scene: Scene) -> str:
    values = scene.view.values
    if values[CONVERGENCE] < _PARALLEL:
        return "parallel"
    return "two-point" if values[TILT] > 0.5 else "three-point"
