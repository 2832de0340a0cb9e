"""Centre lines and cross-sections: feature lines that, laid onto the model, stay in a plane square to an axis."""

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.compiled import compiled
from recon3d.scoring.contours import SAMPLE, SECTION, Samples
from recon3d.scoring.dashes import SPACING, Prizes
from recon3d.scoring.depth import NO_FACE, Picture, face_nearness, pixel_of
from recon3d.scoring.matching import WIDEST_ANGLE, Matches

_LEAST_DASHES = 7
_LEAST_AGREEMENT = 0.48  # the mean closeness of a line's dashes to the section
_STRAIGHT_WORTH = 0.4  # a straight line is as likely to be scaffolding in the air
_GRAZING = 0.25  # the sine of the least angle between a surface and a plane that cuts it
_TAKEN = 0.6  # a dash that has earned this share of a section's prize is on another of the model's lines
_MIRROR_PREFERENCE = 1.3  # the factor by which another plane must agree better than the mirror plane
_LEAST_GRADIENT = 1e-9
_X_AXIS, _NO_AXIS = 0, -1
_LEVEL, _RATE, _DX, _DY, _SLANT = range(5)  # the columns that `_level_curves` writes


def sections(picture: Picture, prizes: Prizes, matches: Matches, reach: float, first_face: int = 0) -> Samples:
    """Find the sections among the dashes that have earned little, and add what they earn to the matches.

    A sample's number in the matches is its place among these, counted backwards from -2.
    """
    samples = np.empty(len(prizes.points), SAMPLE)
    return samples[: _sections(picture, prizes, matches.earned, matches.samples, reach, first_face, samples)]


@compiled
def _sections(
    picture: Picture,
    prizes: Prizes,
    earned: FloatArray,
    takers: IntArray,
    reach: float,
    first_face: int,
    samples: Samples,
) -> int:
    """Write a sample for each dash that is on a section, and return their count.

    Each feature line is taken in turn. Its spare dashes are laid onto the faces under them, and the plane that most of
    them lie in is sought. If there is one, each dash earns by how close it is to the curve that the plane cuts.
    """
    points, line_starts = prizes.points, prizes.line_starts
    front, slants = picture.front, picture.slants
    dashes, faces = np.empty(len(points), np.intp), np.empty(len(points), np.intp)  # the spare ones of one line
    curves = np.empty((3, len(points), 5))
    count = 0
    for line in range(len(line_starts) - 1):
        spare = 0
        for dash in range(line_starts[line], line_starts[line + 1]):
            face = front[pixel_of(points[dash, 1]), pixel_of(points[dash, 0])]
            if face != NO_FACE and face >= first_face and earned[dash] < _TAKEN * prizes.section[dash]:
                dashes[spare], faces[spare] = dash, face
                spare += 1
        if spare < _LEAST_DASHES:
            continue
        _level_curves(picture, prizes, dashes[:spare], faces, curves)
        axis, level = _best_plane(curves, spare, reach)
        if axis == _NO_AXIS:
            continue
        worth = _STRAIGHT_WORTH if prizes.straight[line] and axis != _X_AXIS else 1.0
        for index in range(spare):
            dash, face = dashes[index], faces[index]
            offset = (level - curves[axis, index, _LEVEL]) * curves[axis, index, _RATE]
            fit = 1 - (offset / reach) ** 2 - curves[axis, index, _SLANT] ** 2
            prize = prizes.section[dash] * worth
            if fit > 0 and fit * fit * prize > earned[dash]:
                earned[dash] = fit * fit * prize
                takers[dash] = -2 - count
                x, y = points[dash, 0], points[dash, 1]
                sample = samples[count]
                sample["x"], sample["y"], sample["nearness"] = x, y, face_nearness(slants, face, x, y)
                sample["dx"], sample["dy"] = curves[axis, index, _DX], curves[axis, index, _DY]
                sample["length"] = SPACING
                sample["role"], sample["demand"] = SECTION, 0.0
                sample["face"], sample["other"], sample["line"] = face, axis, line
                sample["support"] = fit * fit
                sample["weight"] = 4 * fit * prize / reach**2  # the slope of the closeness, as in `matching`
                sample["pull"] = -sample["weight"] * offset
                count += 1
    return count


@compiled
def _best_plane(curves: FloatArray, count: int, reach: float) -> tuple[int, float]:
    """Find the axis and the level of the plane that the first `count` dashes agree on, or else `_NO_AXIS`.

    Only the mirror plane counts for x. For y and z, the dashes at each quarter of the line offer their own levels.
    """
    best_axis, best_level = _NO_AXIS, 0.0
    to_beat = _LEAST_AGREEMENT * count
    agreement = _agreement(curves, count, _X_AXIS, 0.0, reach)
    if agreement > to_beat:
        best_axis = _X_AXIS
        to_beat = agreement * _MIRROR_PREFERENCE
    for axis in range(1, 3):
        for quarter in range(1, 4):
            level = curves[axis, quarter * count // 4, _LEVEL]
            agreement = _agreement(curves, count, axis, level, reach)
            if agreement > to_beat:
                best_axis, best_level = axis, level
                to_beat = agreement
    return best_axis, best_level


@compiled
def _agreement(curves: FloatArray, count: int, axis: int, level: float, reach: float) -> float:
    """Add up how close the first `count` dashes are to the section at one level. Each gives from 0 to 1."""
    agreement = 0.0
    for index in range(count):
        miss = (level - curves[axis, index, _LEVEL]) * curves[axis, index, _RATE] / reach
        agreement += max(1 - miss * miss - curves[axis, index, _SLANT] ** 2, 0.0) ** 2
    return agreement


@compiled
def _level_curves(picture: Picture, prizes: Prizes, dashes: IntArray, faces: IntArray, curves: FloatArray) -> None:
    """Describe the curves along which each coordinate of the surface stays as it is under each dash.

    They are written into `curves` (axes, dashes, 5), whose columns are:
    - the level, which is that coordinate;
    - the rate, which is the distance on the sheet, along the curve's normal, in which the level grows by 1;
    - the curve's unit heading on the sheet, as dx and dy;
    - the slant of the dash from that heading, where 1 means that they have nothing in common.
    """
    inverse, slants = picture.inverse, picture.slants
    points, tangents = prizes.points, prizes.tangents
    for index in range(len(dashes)):
        dash, face = dashes[index], faces[index]
        x, y = points[dash, 0], points[dash, 1]
        nearness = face_nearness(slants, face, x, y)
        scale = inverse[3, 2] * nearness + inverse[3, 3]
        for axis in range(3):
            level = (inverse[axis, 0] * x + inverse[axis, 1] * y + inverse[axis, 2] * nearness) / scale
            # These are the derivatives of the level. A step on the sheet also changes the nearness of the face.
            by_nearness = inverse[axis, 2] - level * inverse[3, 2]
            by_x = (inverse[axis, 0] + slants[face, 0] * by_nearness) / scale
            by_y = (inverse[axis, 1] + slants[face, 1] * by_nearness) / scale
            rate = 1 / max(np.sqrt(by_x * by_x + by_y * by_y), _LEAST_GRADIENT)
            dx, dy = by_y * rate, -by_x * rate
            grazing = picture.planes[face, axis] ** 2 > 1 - _GRAZING**2
            slant = 1.0 if grazing else (tangents[dash, 1] * dx - tangents[dash, 0] * dy) / WIDEST_ANGLE
            curves[axis, index, _LEVEL] = level
            curves[axis, index, _RATE] = rate
            curves[axis, index, _DX], curves[axis, index, _DY] = dx, dy
            curves[axis, index, _SLANT] = slant
