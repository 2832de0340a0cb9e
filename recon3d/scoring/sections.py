"""Centre lines and cross-sections: feature lines that, laid onto the model, stay in a plane square to an axis."""

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.compiled import compiled
from recon3d.scoring.contours import SAMPLE, SECTION, Samples
from recon3d.scoring.dashes import HALF_SHEET, SPACING, Prizes
from recon3d.scoring.depth import NO_FACE, PIXEL, PIXELS, Picture
from recon3d.scoring.matching import WIDEST_ANGLE, Matches

_LEAST_DASHES = 7
_LEAST_AGREEMENT = 0.48  # the mean closeness of a line's dashes to the section
_STRAIGHT_WORTH = 0.4  # a straight line is as likely to be scaffolding in the air
_GRAZING = 0.25  # the sine of the least angle between a surface and a plane that cuts it
_LEVEL, _RATE, _DX, _DY, _SINE = range(5)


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
    points, starts, slants, count = prizes.points, prizes.line_starts, picture.slants, 0
    dashes, faces = np.empty(len(points), np.intp), np.empty(len(points), np.intp)
    cuts = np.empty((3, len(points), 5))
    for line in range(len(starts) - 1):
        found = 0
        for dash in range(starts[line], starts[line + 1]):
            row = int(min(max((points[dash, 1] + HALF_SHEET) / PIXEL, 0.0), PIXELS - 1))
            face = picture.front[row, int(min(max((points[dash, 0] + HALF_SHEET) / PIXEL, 0.0), PIXELS - 1))]
            if face != NO_FACE and face >= first_face and earned[dash] < 0.6 * prizes.section[dash]:
                dashes[found], faces[found] = dash, face
                found += 1
        if found < _LEAST_DASHES:
            continue
        _cut(picture, prizes, dashes[:found], faces, cuts)
        best_axis, best_level, best = -1, 0.0, _LEAST_AGREEMENT * found
        for axis in range(3):
            # Only the mirror plane counts for x. For the others, three of the line's own dashes each offer a level.
            for offer in range(1, 4 if axis else 2):
                level, agreement = cuts[axis, offer * found // 4, _LEVEL] if axis else 0.0, 0.0
                for index in range(found):
                    miss = (level - cuts[axis, index, _LEVEL]) * cuts[axis, index, _RATE] / reach
                    agreement += max(1 - miss * miss - cuts[axis, index, _SINE] ** 2, 0.0) ** 2
                if agreement > best:
                    best_axis, best_level, best = axis, level, agreement * (1.0 if axis else 1.3)
        if best_axis < 0:
            continue
        for index in range(found):
            dash, face, sample = dashes[index], faces[index], samples[count]
            offset = (best_level - cuts[best_axis, index, _LEVEL]) * cuts[best_axis, index, _RATE]
            fit = 1 - (offset / reach) ** 2 - cuts[best_axis, index, _SINE] ** 2
            worth = _STRAIGHT_WORTH if prizes.straight[line] and best_axis else 1.0
            prize = prizes.section[dash] * worth
            if fit > 0 and fit * fit * prize > earned[dash]:
                earned[dash], takers[dash] = fit * fit * prize, -2 - count
                x, y = points[dash, 0], points[dash, 1]
                sample["x"], sample["y"], sample["length"], sample["demand"] = x, y, SPACING, 0.0
                sample["nearness"] = slants[face, 0] * x + slants[face, 1] * y + slants[face, 2]
                sample["dx"], sample["dy"] = cuts[best_axis, index, _DX], cuts[best_axis, index, _DY]
                sample["role"], sample["face"], sample["other"], sample["line"] = SECTION, face, best_axis, line
                sample["support"], sample["weight"] = fit * fit, 4 * fit * prize / reach**2
                sample["pull"] = -sample["weight"] * offset
                count += 1
    return count


@compiled
def _cut(picture: Picture, prizes: Prizes, dashes: IntArray, faces: IntArray, cuts: FloatArray) -> None:
    """For each axis and dash, note the coordinate of the surface there, and how its level curve runs on the sheet.

    The rate is the distance on the sheet, along the curve's normal, in which the coordinate grows by 1.
    """
    inverse, slants, points, tangents = picture.inverse, picture.slants, prizes.points, prizes.tangents
    for index in range(len(dashes)):
        dash, face = dashes[index], faces[index]
        x, y, a, b = points[dash, 0], points[dash, 1], slants[face, 0], slants[face, 1]
        nearness = a * x + b * y + slants[face, 2]
        scale = inverse[3, 2] * nearness + inverse[3, 3]
        for axis in range(3):
            level = (inverse[axis, 0] * x + inverse[axis, 1] * y + inverse[axis, 2] * nearness) / scale
            by_nearness = inverse[axis, 2] - level * inverse[3, 2]
            by_x, by_y = (inverse[axis, 0] + a * by_nearness) / scale, (inverse[axis, 1] + b * by_nearness) / scale
            rate = 1 / max(np.sqrt(by_x * by_x + by_y * by_y), 1e-9)
            dx, dy = by_y * rate, -by_x * rate
            grazing = picture.planes[face, axis] ** 2 > 1 - _GRAZING**2
            cuts[axis, index, _LEVEL], cuts[axis, index, _RATE] = level, rate
            cuts[axis, index, _DX], cuts[axis, index, _DY] = dx, dy
            cuts[axis, index, _SINE] = (
                1.0 if grazing else (tangents[dash, 1] * dx - tangents[dash, 0] * dy) / WIDEST_ANGLE
            )
