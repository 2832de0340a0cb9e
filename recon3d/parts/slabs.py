"""Parts that stand out of the body's front or top, such as a tray, a support or a further block.

Such a part is a profile carried across the mirror plane. So its far end shows as a line towards the width's
vanishing point, from whose two ends two alike curves run back to the body. Symmetry gives that line's depth.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import cross, norms, perpendicular, unit
from core2d.shapes.curve import Curve, Shape
from core2d.shapes.primitives import Segment
from recon3d.camera.camera import Camera
from recon3d.editing.forms import across
from recon3d.parts.looking import STATIONS, silhouette, straight_support, support_along
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import Model
from recon3d.solids.prism import Prism

_MAX_PARTS, _MAX_RUNGS = 3, 24
# On the unit sheet.
_CLEAR, _SHORTEST_RUNG, _LEAST_REACH = 0.035, 0.1, 0.04
_AIM = np.sin(np.radians(11))
_BARE, _INKED, _FIRM = 0.42, 0.55, 0.74
_LEAST_WORTH = 0.22
_LEAST_AREA = 0.015  # of the body's image
# Fractions of the body's width, of the part's length, and of the body's size.
_OFFSETS = np.array([0.0, 0.08, -0.08, 0.17, -0.17, 0.28, -0.28])
_BULGES = np.array([0.0, 0.06, -0.06, 0.14, -0.14])
_THICKNESSES = np.geomspace(0.025, 0.8, 26)
_STANDING_OUT = 0.12
_OFF_CENTRE_COST = 0.05


@dataclass(frozen=True, eq=False)
class _Slab:
    """Arrays that broadcast, for many at once. Points are (y, z)."""

    sides: FloatArray
    """(..., 2) the x of each side."""
    base: FloatArray
    tip: FloatArray
    bulge: FloatArray

    def profile(self, offset: FloatArray | float = 0.0) -> FloatArray:
        """(..., n, 2) from base to tip, or beside that by an offset."""
        chord = (self.tip - self.base)[..., None, :]
        sideways = np.asarray(offset)[..., None] + self.bulge[..., None] * norms(chord) * 4 * STATIONS * (1 - STATIONS)
        return np.asarray(
            self.base[..., None, :] + STATIONS[:, None] * chord + sideways[..., None] * perpendicular(unit(chord))
        )


def find_slabs(evidence: Evidence, proposed: FloatArray, model: Model) -> list[Prism]:
    """Each explains firm lines outside what was there before it."""
    support, found = straight_support(evidence, proposed), list[Prism]()
    taken = shapely.union_all([silhouette(evidence, part.sharp, model.camera) for part in model.parts])
    least = _LEAST_AREA * taken.area
    # Designers draw a box round the body first, so what stays within that box is scaffolding.
    crate = np.stack(np.meshgrid(*model.bounds.T), axis=-1).reshape(-1, 3)
    proposed_clear = shapely.distance(
        shapely.MultiPoint(evidence.to_unit(model.camera.project(crate))).convex_hull, shapely.points(proposed)
    )
    support = support * (np.maximum.outer(proposed_clear, proposed_clear) > _CLEAR)
    while len(found) < _MAX_PARTS and (prism := _best(evidence, proposed, support, model, taken)):
        image = silhouette(evidence, prism.tessellated(0.01 * model.body.size), model.camera)
        if image.difference(taken).area < least:
            break
        found.append(prism)
        taken = taken.union(image)
    return found


def _best(
    evidence: Evidence, proposed: FloatArray, support: FloatArray, model: Model, taken: BaseGeometry
) -> Prism | None:
    camera, width = model.camera, float(np.ptp(model.body.mesh.vertices[:, 0]))
    rungs, rung_worth = _rungs(evidence, proposed, support, camera, taken)
    if not len(rungs):
        return None
    sides, tips = _triangulated(evidence.to_paper(rungs), camera, width * _OFFSETS)
    bases, normals, behind = _bases(model)
    reach = tips[:, :, None] - bases
    possible = (np.vecdot(unit(reach), normals) > 0.45) & (norms(reach) < 1.2 * model.body.size)
    possible &= ((np.abs(sides).max(axis=2) < 0.56 * width) & (tips[..., 1] > -0.06 * model.size[2]))[..., None]
    beyond = np.maximum(model.bounds[0, 1:] - tips, tips - model.bounds[1, 1:]).max(axis=2)
    possible &= (beyond > _STANDING_OUT * model.body.size)[..., None]
    rung, offset, base = np.nonzero(possible)
    if not len(rung):
        return None
    slabs = _Slab(sides[rung, offset, None], bases[base, None], tips[rung, offset, None], _BULGES[None])
    inked, lengths, middles = support_along(evidence, _images(evidence, camera, slabs.sides, slabs.profile()))
    outside = _outside(taken, middles)
    # Within the body's outline a line may be a mere detail, and behind the body it is hidden.
    weights = lengths * np.where(outside, 1.0, np.where(behind[base, None, None, None], 0.0, 0.5))
    gains = (weights * (np.minimum(inked, 1.0) - _BARE)).sum(axis=3)
    worth = gains.sum(axis=2) + gains.min(axis=2) + rung_worth[rung, None] - 0.15 * np.abs(_BULGES)
    worth -= (_OFF_CENTRE_COST * (offset > 0) + 0.1 * np.abs(_OFFSETS[offset]) + 0.01 * behind[base])[:, None]
    seen = (weights * inked).sum(axis=3) / np.maximum(weights.sum(axis=3), 1e-9)
    worth[(seen.min(axis=2) < _INKED) | ((lengths * outside).sum(axis=3).min(axis=2) < _LEAST_REACH)] = -np.inf
    row, bulge = np.unravel_index(worth.argmax(), worth.shape)
    if worth[row, bulge] < _LEAST_WORTH:
        return None
    slab = _Slab(slabs.sides[row, 0], bases[base[row]], slabs.tip[row, 0], np.asarray(_BULGES[bulge]))
    return _prism(slab, _thickness(evidence, slab, model), model, bool(behind[base[row]]))


def _rungs(
    evidence: Evidence, proposed: FloatArray, support: FloatArray, camera: Camera, taken: BaseGeometry
) -> tuple[FloatArray, FloatArray]:
    """(n, 2, 2) inked lines across the width that stand clear of what is taken, and what each is worth."""
    clearance = shapely.distance(taken, shapely.points(proposed))
    first, second = np.nonzero(
        np.triu(
            (support > _FIRM)
            & (np.maximum.outer(clearance, clearance) > _CLEAR)
            & (np.minimum.outer(clearance, clearance) > 0),
            1,
        )
    )
    ends, point = proposed[np.column_stack([first, second])], camera.vanishing_points[0]
    chords, towards = ends[:, 1] - ends[:, 0], point[:2] - point[2] * evidence.to_paper(ends.mean(axis=1))
    worth = norms(chords) * (support[first, second] - _BARE)
    good = np.flatnonzero((np.abs(cross(unit(chords), unit(towards))) < _AIM) & (norms(chords) > _SHORTEST_RUNG))
    good = good[np.argsort(-worth[good], kind="stable")[:_MAX_RUNGS]]
    # From left to right on the paper is from -x to +x, in any view that shows the front.
    return np.where(chords[good, None, :1] > 0, ends[good], ends[good, ::-1]), worth[good]


def _triangulated(rungs: FloatArray, camera: Camera, middles: FloatArray) -> tuple[FloatArray, FloatArray]:
    """For each rung and each x of its middle: the x of its two ends, and its (y, z). Both are (n, m, 2)."""
    rows = (camera.projection[:2] - rungs[..., None] * camera.projection[2]).reshape(-1, 4, 4)
    design = np.concatenate([rows[..., :1] * [[-1], [-1], [1], [1]], rows[..., 1:3]], axis=2)
    solved = (np.linalg.pinv(design) @ -(rows[..., 3:] + rows[..., :1] * middles)).swapaxes(1, 2)
    return middles[:, None] + np.abs(solved[..., :1]) * [-1, 1], solved[..., 1:]


def _bases(model: Model) -> tuple[FloatArray, FloatArray, BoolArray]:
    """Where on the mirror plane a part may start, the way out from there, and whether that is behind the body."""
    half, along = np.array(0.5), np.linspace(0.03, 0.97, 11)
    faces = [model.body.face(name) for name in ("front", "top")]
    back = (
        faces[1].at(half, np.array(1.0))[1:]
        + np.outer([0.03, 0.1, 0.2, 0.32], [model.size[1], 0])
        - (0, 0.25 * model.size[2])
    )
    bases = np.concatenate([*(face.at(half, along)[:, 1:] for face in faces), back])
    normals = np.concatenate(
        [*(face.normal(half, along)[:, 1:] for face in faces), np.tile([0.0, 1.0], (len(back), 1))]
    )
    return bases, normals, np.arange(len(bases)) >= 2 * len(along)


def _images(evidence: Evidence, camera: Camera, sides: FloatArray, profile: FloatArray) -> FloatArray:
    """(..., 2, n, 2) a profile (..., n, 2) at each of two x (..., 2), on the unit sheet."""
    rows = camera.projection
    image = (profile @ rows[:, 1:3].T + rows[:, 3])[..., None, :, :] + sides[..., None, None] * rows[:, 0]
    return evidence.to_unit(image[..., :2] / np.maximum(image[..., 2:], 0.05))


def _outside(taken: BaseGeometry, points: FloatArray) -> BoolArray:
    """By way of a grid, since there are very many points."""
    cells, side = 128, 1.6
    centres = (np.arange(cells) + 0.5) / cells * side - side / 2
    grid = ~shapely.contains_xy(taken.buffer(0.012), *np.meshgrid(centres, centres, indexing="ij"))
    index = np.clip((points / side + 0.5) * cells, 0, cells - 1).astype(np.intp)
    return np.asarray(grid[index[..., 0], index[..., 1]])


def _thickness(evidence: Evidence, slab: _Slab, model: Model) -> float:
    """Signed. The face that was found shows, so the part lies on its far side from the eye."""
    camera, normal = model.camera, perpendicular(unit(slab.tip - slab.base))
    offsets = -np.sign(normal @ camera.sight(np.array([0.0, *slab.tip]))[1:]) * _THICKNESSES * model.body.size
    images = _images(evidence, camera, slab.sides, slab.profile(offsets))
    tips, near = _images(evidence, camera, slab.sides, slab.profile())[:, -1], int(camera.turn > 0)
    lines = [images[:, near], np.linspace(tips[near], images[:, near, -1], len(STATIONS), axis=1)]
    if (slab.tip - slab.base) @ camera.sight(np.array([0.0, *slab.tip]))[1:] > 0:  # its end shows too
        lines += [
            np.linspace(images[:, 0, -1], images[:, 1, -1], len(STATIONS), axis=1),
            np.linspace(tips[1 - near], images[:, 1 - near, -1], len(STATIONS), axis=1),
        ]
    inked, lengths, _ = support_along(evidence, np.array(lines))
    return float(offsets[(lengths * (np.minimum(inked, 1.0) - _INKED)).sum(axis=(0, 2)).argmax()])


def _prism(slab: _Slab, thickness: float, model: Model, behind: bool) -> Prism:
    """Its foot goes on into the body, so that the two are one solid."""
    first, second = slab.profile(), slab.profile(thickness)
    inside = model.body.mesh.vertices[:, 1:]
    low, high = inside.min(axis=0), inside.max(axis=0)
    sinking = -unit(slab.tip - slab.base) * max(0.04 * model.body.size, 0.5 * abs(thickness))
    feet = np.array([second[0], first[0]]) + sinking
    if behind:
        outer = max(feet[:, 0])
        ledge = np.array(
            [
                (high[0] - 0.1 * (high - low)[0], feet[:, 1].min() - abs(thickness)),
                (high[0] - 0.1 * (high - low)[0], feet[:, 1].min()),
            ]
        )
        feet = np.array([(outer, ledge[0, 1]), *ledge, (min(feet[:, 0]), ledge[1, 1])])[
            :: 1 if second[0, 0] > first[0, 0] else -1
        ]
    feet[:, 1] = np.maximum(feet[:, 1], low[1] + 1e-3 * model.body.size * np.arange(1, len(feet) + 1))
    chain = [second[0], *feet, first[0]]
    shapes = [_bent(first), Segment(np.array([first[-1], second[-1]])), _bent(second[::-1])]
    return across(
        (*shapes, *(Segment(np.array(pair)) for pair in pairwise(chain))), float(slab.sides[0]), float(slab.sides[1])
    )


def _bent(path: FloatArray) -> Shape:
    """The parabola through a profile's ends and its middle."""
    start, middle, end = path[[0, len(path) // 2, -1]]
    bulge = 4 / 3 * (middle - (start + end) / 2)
    if norms(bulge) < 1e-9 * norms(end - start):
        return Segment(np.array([start, end]))
    return Curve.of(np.linspace(start, end, 4)[None] + np.outer([0, 1, 1, 0], bulge))
