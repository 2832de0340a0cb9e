"""How far a reading can be trusted. Each doubt is a factor from 0 to 1, and says what is wrong when it is low."""

from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import cross, unit
from recon3d.proposals.box.box_layout import AROUND, LEFT_FACE, RIGHT_FACE, TOP_FACE
from recon3d.proposals.box.box_reading import Reading

_LONG_LINE = 0.3  # on the unit sheet, from end to end
_WORTH_SAYING = 0.75  # the designer is told of a doubt whose factor is lower

# Each of these is some values of a measure, and the factors at those values. Others are interpolated.
_BY_MEAN_COVERAGE = (0.6, 0.93), (0, 1)
_BY_LEAST_COVERAGE = (-0.7, 0.7), (0, 1)  # one bare edge only halves the confidence
_BY_SCORE = (-0.3, 1.5), (0, 1)
_BY_INK_OUTSIDE = (0.01, 0.1, 0.3, 0.6), (1, 0.6, 0.3, 0)
_BY_LONG_LINES_EXPLAINED = (0.15, 0.5, 0.8), (0, 0.6, 1)
_BY_WHOLENESS = (0.45, 0.8), (0, 1)
_BY_FACE_CORNER = (0.02, 0.1), (0, 1)  # the sine of the flattest corner of any face
_BY_OUTLINE_CORNER = (0.03, 0.15), (0, 1)  # the sine of the second flattest corner of the outline
_BY_FACING = (0.05, 0.15), (0, 1)  # the cosine between the line of sight and the face that shows least

# Each of these halves the confidence.
_MISFIT = 0.033  # on the unit sheet
_SKEW = 0.4  # the difference in width between the front and the back, as a share of the mean
_SPREAD = 0.1  # see `CornerFit.spread`


class Doubt(NamedTuple):
    """One factor of the confidence."""

    factor: float
    message: str


def doubts(reading: Reading) -> list[Doubt]:
    """Everything that speaks against a reading on its own, worst first."""
    evidence, tracing = reading.evidence, reading.tracing
    # Details are short or closed, so it is the lines that go a long way that the edges should account for.
    ends = np.array([line.spline.beads[[0, -1], :2] for line in evidence.lines]) / evidence.scale
    long = (np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) > _LONG_LINE)[evidence.owners]
    weights = evidence.weights * np.minimum(evidence.darkness, 1.0)
    explained = weights[tracing.on_edge].sum() / max(weights[long | tracing.on_edge].sum(), 1e-12)
    coverage = _factor(tracing.coverage.mean(), _BY_MEAN_COVERAGE) * _factor(tracing.coverage.min(), _BY_LEAST_COVERAGE)
    of_ink = [
        Doubt(coverage * _factor(tracing.score, _BY_SCORE), "some of the solid's edges have little ink under them"),
        Doubt(_factor(tracing.outside, _BY_INK_OUTSIDE), "part of the drawing lies outside the solid"),
        Doubt(
            _factor(explained, _BY_LONG_LINES_EXPLAINED),
            "many long lines are not edges of the solid; the product may have several parts",
        ),
        Doubt(_factor(tracing.wholeness, _BY_WHOLENESS), "the edges are pieced together from lines that run elsewhere"),
    ]
    return sorted([*doubts_of_fit(reading), *of_ink])


def doubts_of_fit(reading: Reading) -> list[Doubt]:
    """List the doubts that would remain if the corners were certain."""
    # It is a flat figure if a face is seen edge on or is only a triangle, or if the outline has only four corners.
    corners = reading.tracing.layout.corners
    openness = _factor(_corner_sines(corners[[LEFT_FACE, RIGHT_FACE, TOP_FACE]]).min(), _BY_FACE_CORNER)
    openness *= _factor(np.sort(_corner_sines(corners[AROUND]))[1], _BY_OUTLINE_CORNER)
    openness *= _factor(np.abs(reading.fit.camera.towards).min(), _BY_FACING)
    half_widths = reading.fit.corners[:, 0]
    skew = abs(half_widths[:2].sum() - half_widths[2:].sum()) / half_widths.mean() / 2
    return [
        Doubt(openness, "the figure is flat, or one of its three faces is seen edge on"),
        Doubt(1 / (1 + (reading.misfit / _MISFIT) ** 3), "the edges fit no symmetric solid in one perspective"),
        Doubt(1 / (1 + (skew / _SKEW) ** 2), "front and back differ in width, which may be a slip of perspective"),
        Doubt(1 / (1 + (reading.fit.spread / _SPREAD) ** 2), "the drawing leaves the proportions uncertain"),
    ]


def confidence(found: list[Doubt]) -> float:
    """Multiply some doubts into a confidence from 0 to 1."""
    return float(np.prod([doubt.factor for doubt in found]))


def remarks(reading: Reading, found: list[Doubt]) -> tuple[str, ...]:
    """What the designer should know about a reading."""
    said = [doubt.message for doubt in found if doubt.factor < _WORTH_SAYING]
    if reading.fit.view == "oblique":
        said.append("an oblique view does not show its depth scale, so a usual one was assumed")
    elif reading.fit.lens_assumed and reading.fit.view == "parallel":
        said.append("the edges hardly converge, so a parallel view was assumed")
    elif reading.fit.lens_assumed:
        said.append("the drawing does not fix the lens, so a usual one was assumed")
    return tuple(said)


def _corner_sines(polygons: FloatArray) -> FloatArray:
    """Return the sine of the angle at each corner of some polygons (..., n, 2)."""
    sides = unit(np.roll(polygons, 1, axis=-2) - polygons)
    return np.abs(cross(sides, np.roll(sides, 1, axis=-2)))


def _factor(value: float, table: tuple[tuple[float, ...], tuple[float, ...]]) -> float:
    return float(np.interp(value, *table))
