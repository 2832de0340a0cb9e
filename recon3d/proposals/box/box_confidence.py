"""How far a reading can be trusted. Each doubt is a factor from 0 to 1, and says what is wrong when it is low."""

from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import cross, unit
from recon3d.proposals.box.box_layout import AROUND, LEFT_FACE, RIGHT_FACE, TOP_FACE
from recon3d.proposals.box.box_reading import Reading

_LONG_LINE = 0.3
_WORTH_SAYING = 0.75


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
    inked = _ramp(tracing.coverage.mean(), 0.6, 0.93) * _ramp(tracing.coverage.min(), -0.7, 0.7)
    return sorted(
        [
            *doubts_of_fit(reading),
            Doubt(inked * _ramp(tracing.score, -0.3, 1.5), "some of the solid's edges have little ink under them"),
            Doubt(
                float(np.interp(tracing.outside, (0.01, 0.1, 0.3, 0.6), (1, 0.6, 0.3, 0))),
                "part of the drawing lies outside the solid",
            ),
            Doubt(
                float(np.interp(explained, (0.15, 0.5, 0.8), (0, 0.6, 1))),
                "many long lines are not edges of the solid; the product may have several parts",
            ),
            Doubt(_ramp(tracing.wholeness, 0.45, 0.8), "the edges are pieced together from lines that run elsewhere"),
        ]
    )


def doubts_of_fit(reading: Reading) -> list[Doubt]:
    """Those that would remain if the corners were certain."""
    # It is a flat figure if a face is seen edge on or is only a triangle, or if the outline has only four corners.
    corners = reading.tracing.layout.corners
    openness = _ramp(_corner_sines(corners[[LEFT_FACE, RIGHT_FACE, TOP_FACE]]).min(), 0.02, 0.1)
    openness *= _ramp(np.sort(_corner_sines(corners[AROUND]))[1], 0.03, 0.15)
    openness *= _ramp(np.abs(reading.fit.camera.towards).min(), 0.05, 0.15)
    half_widths = reading.fit.corners[:, 0]
    skew = abs(half_widths[:2].sum() - half_widths[2:].sum()) / half_widths.mean() / 2
    return [
        Doubt(openness, "the figure is flat, or one of its three faces is seen edge on"),
        Doubt(1 / (1 + (reading.misfit / 0.033) ** 3), "the edges fit no symmetric solid in one perspective"),
        Doubt(1 / (1 + (skew / 0.4) ** 2), "front and back differ in width, which may be a slip of perspective"),
        Doubt(1 / (1 + (reading.fit.spread / 0.1) ** 2), "the drawing leaves the proportions uncertain"),
    ]


def confidence(found: list[Doubt]) -> float:
    """From 0 to 1."""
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
    sides = unit(np.roll(polygons, 1, axis=-2) - polygons)
    return np.abs(cross(sides, np.roll(sides, 1, axis=-2)))


def _ramp(value: float, none: float, full: float) -> float:
    return float(np.interp(value, (none, full), (0.0, 1.0)))
