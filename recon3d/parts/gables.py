"""A gabled top. The box that was found first then reaches too high, or is the scaffolding round the whole."""

from dataclasses import dataclass

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import cross, norms, unit
from recon3d.editing.forms import polygon
from recon3d.parts.looking import straight_support
from recon3d.proposals.box.layout import FAR, FOOT, LEFT, LEFT_FOOT, NEAR, RIGHT, RIGHT_FOOT
from recon3d.proposals.box.search import edge_worth
from recon3d.proposals.box.tracing import Tracing
from recon3d.scoring.evidence import Evidence
from recon3d.solids import space
from recon3d.solids.casting import on_plane
from recon3d.solids.model import Model
from recon3d.solids.prism import Prism

_BESIDE_UPRIGHT = 0.035
_EAVE_HEIGHTS = (0.35, 1.12)  # of the found box's uprights
_MAX_EAVES = 14
_LEAST_PITCH = 0.18  # the apex's height over the gable's width
_RAFTER, _RIDGE = 0.5, 0.45  # the least support of the gable's two lines, and of the ridge and the far slope
_LEAST_WORTH, _SURE_WORTH = 0.6, 0.9
_LEANING, _PITCHED = 0.13, 0.36  # sines
_NEW_LINE = 0.02
_SINKING = 0.004  # of the body's size: parts that only touch would not be one solid


@dataclass(frozen=True, eq=False)
class Gable:
    """On the unit sheet."""

    corners: FloatArray
    """(7, 2) of the walls. The far one is hidden, and only guessed."""
    ridge: FloatArray
    """(2, 2) from the apex that shows to the other."""
    on_left: bool
    worth: float


def find_gable(evidence: Evidence, proposed: FloatArray, tracing: Tracing) -> Gable | None:
    """Over either upright face of a traced box, if the ink clearly shows one."""
    support = straight_support(evidence, proposed)
    found = [each for on_left in (True, False) if (each := _best(proposed, support, tracing.layout.corners, on_left))]
    edges = shapely.MultiLineString(list(tracing.traces))

    def is_new(gable: Gable) -> bool:
        """A near rafter that the box has as an edge already is more likely the rim of a sloping lid."""
        return bool(
            shapely.distance(edges, shapely.points(np.linspace(gable.corners[NEAR], gable.ridge[0], 9))).mean()
            > _NEW_LINE
        )

    found = [gable for gable in found if gable.worth > _SURE_WORTH or is_new(gable)]
    return max(found, key=lambda gable: gable.worth, default=None)


def may_be_a_slope(box: FloatArray) -> bool:
    """Without scaffolding, a roof's near slope is taken for a box's top, and wall and rafter for one leaning edge."""
    return _leans(box, (LEFT_FOOT, LEFT)) or _leans(box, (RIGHT_FOOT, RIGHT))


def _leans(box: FloatArray, ends: tuple[int, int]) -> bool:
    own, near = box[ends[1]] - box[ends[0]], box[NEAR] - box[FOOT]
    return bool(abs(cross(unit(own), unit(near))) > _LEANING and norms(own) > norms(near))


def roof(gable: Gable, evidence: Evidence, model: Model) -> Prism:
    """On the top of a body that was fitted to the gable's walls."""
    top, across = model.body.face("top"), gable.on_left == (model.front == "left")
    corners = top.at(np.array([[0.0], [1.0]]), np.array([0.0, 1.0]))  # by left and right, and by front and back
    ends = corners.swapaxes(0, 1) if across else corners[:: -1 if model.camera.turn > 0 else 1]
    axis = space.Y if across else space.X
    apexes = np.array(
        [
            on_plane(point[None], model.camera, end.mean(axis=0), axis)[0]
            for point, end in zip(evidence.to_paper(gable.ridge), ends, strict=True)
        ]
    )
    sinking, low = _SINKING * model.body.size, float(corners[..., 2].min())
    level = 0 if across else 1  # the axis along the gable's base
    first, last = corners[..., level].min() - sinking / 2, corners[..., level].max() + sinking / 2
    apex = (
        0.0 if across else float(np.clip(apexes[:, 1].mean(), first, last)),
        max(apexes[:, 2].mean(), low + 8 * sinking),
    )
    start, stop = (corners @ axis).min() - sinking / 2, (corners @ axis).max() + sinking / 2
    frame = np.column_stack([np.eye(3)[level], space.Z, axis, start * axis])
    return Prism(frame, polygon(np.array([(first, low - sinking), (last, low - sinking), apex])), float(stop - start))


def _on_upright(
    proposed: FloatArray, foot: FloatArray, top: FloatArray, within: float = _BESIDE_UPRIGHT
) -> tuple[IntArray, FloatArray]:
    """The likeliest corners along an upright, and how far up it each is."""
    heights = (proposed - foot) @ (top - foot) / ((top - foot) @ (top - foot))
    near = (
        (np.abs(cross(unit(top - foot), proposed - foot)) < within)
        & (heights > _EAVE_HEIGHTS[0])
        & (heights < _EAVE_HEIGHTS[1])
    )
    chosen = np.flatnonzero(near)[:_MAX_EAVES]
    return chosen, heights[chosen]


def _best(proposed: FloatArray, support: FloatArray, box: FloatArray, on_left: bool) -> Gable | None:
    own, other = ((LEFT_FOOT, LEFT), (RIGHT_FOOT, RIGHT))[:: 1 if on_left else -1]
    (p, up_p), (n, up_n), (q, up_q) = (_on_upright(proposed, *box[list(pair)]) for pair in (own, (FOOT, NEAR), other))
    if _leans(box, own):
        p, up_p = _on_upright(proposed, box[own[0]], box[own[0]] + box[NEAR] - box[FOOT], 2 * _BESIDE_UPRIGHT)
        walled = support[norms(proposed - box[own[0]]).argmin(), p] > _RAFTER
        p, up_p = p[walled], up_p[walled]
    if not (len(p) and len(n) and len(q)):
        return None
    chords = proposed - proposed[:, None]
    lengths, ways, up = np.maximum(norms(chords), 1e-9), unit(chords), unit(box[NEAR] - box[FOOT])
    worth = edge_worth(support, lengths, np.zeros(1)).astype(np.float32)

    # The gable, by its outer eave, its near eave and its apex, in coordinates along its base and up.
    base, to_apex = chords[p][:, n, None], chords[p][:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        along, height = cross(to_apex, up) / cross(base, up), cross(base, to_apex) / cross(base, up) / norms(base)
    gables = worth[p][:, None] + worth[n] + 0.3 * np.maximum(worth[p][:, n, None], 0) - 2 * (along - 0.5) ** 2
    gables -= 8 * (up_p[:, None, None] - up_n[:, None]) ** 2
    gables[
        ~(
            (np.abs(along - 0.5) < 0.22)
            & (height > _LEAST_PITCH)
            & (np.minimum(support[p][:, None], support[n]) > _RAFTER)
        )
    ] = -np.inf
    best: Gable | None = None
    for i, j, apex in zip(*np.unravel_index(np.argsort(-gables, axis=None)[:30], gables.shape), strict=True):
        # The slope beside it, by its far eave and the ridge's other end: it is about a parallelogram.
        eave, rafter = ways[n[j], q][:, None], ways[n[j], apex]
        splay = ((ways[apex] - eave) ** 2).sum(axis=2) + ((ways[q] - rafter) ** 2).sum(axis=2)
        slopes = worth[apex] + worth[q] + (0.5 * worth[n[j], q] - 8 * (up_q - up_n[j]) ** 2)[:, None] - 3 * splay
        # Where the outer rafter runs like the eave, it may be only the far edge of a flat top.
        flat = (np.abs(cross(ways[p[i], apex], eave)) < 0.25) & (np.abs(cross(ways[q], ways[n[j], p[i]])) < _PITCHED)
        slopes[((support[apex] + support[q]) / 2 < _RIDGE) | (splay > 0.2) | flat] = -np.inf
        k, far = np.unravel_index(slopes.argmax(), slopes.shape)
        total = float(gables[i, j, apex] + slopes[k, far])
        if total > (best.worth if best else _LEAST_WORTH):
            corners = box.copy()
            corners[[own[1], NEAR, other[1]]] = proposed[[p[i], n[j], q[k]]]
            corners[FAR] = corners[NEAR] + 0.9 * (corners[LEFT] + corners[RIGHT] - 2 * corners[NEAR])
            best = Gable(corners, proposed[[apex, far]], on_left, total)
    return best
