"""Which of a part's lines a stroke may be drawn over: a contour, an edge, a spine or a section.

`form_lines` finds those lines, and `line_fitting` bends the part until one of them runs along the stroke.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, norms, perpendicular, resample, tangents
from recon3d.camera.camera import Camera
from recon3d.editing.form_lines import Finder, Sight, contours, edges, section_under
from recon3d.editing.line_fitting import MET, STROKE_SAMPLES, Fit, fitted_line, fitted_section, fitted_spine, paired
from recon3d.editing.net import Net
from recon3d.editing.nets import nets_of
from recon3d.editing.skin_nets import sweep_net
from recon3d.solids import space
from recon3d.solids.part import Form, Part
from recon3d.solids.prism import Prism
from recon3d.solids.sweep import Sweep

Line = Literal["Outline", "Edge", "Spine", "Section"]
_SPINE_PROBES = np.linspace(0.0, 1.0, 65)
_REACH = 0.3  # of the stroke's length: a line that is further away is not meant
_CLOSE = 0.02  # of the stroke's length: next to none
_SWELLING = 1.5  # of a tube's radius: an outline that is drawn further away only bends it
_LESS_LIKELY: dict[Line, float] = {"Outline": 1.0, "Edge": 1.0, "Spine": 1.0, "Section": 1.5}


@dataclass(frozen=True, eq=False)
class Overdraw:
    """One thing that a stroke may be meant for."""

    part: Part
    line: Line
    gap: float
    """How unlike the stroke the line is, in paper units."""
    form: Callable[[], Form]
    """Makes the changed form, which takes a moment. Raises `InkformError` if it cannot follow the stroke."""
    points: FloatArray
    """(n, 3) the stretch of the line that the stroke runs along."""


def overdraws(part: Part, path: FloatArray, camera: Camera) -> list[Overdraw]:
    """Return the lines of a part that a path (n, 2) on the paper runs along, in no order. A box has none."""
    stroke = resample(path, STROKE_SAMPLES)
    found: list[Overdraw] = []
    for side in part.sides:
        found += _overdraws(part, stroke, Sight(camera, side))
    return [each for each in found if each.gap < _REACH * arc_lengths(stroke)[-1]]


def _overdraws(part: Part, stroke: FloatArray, sight: Sight) -> Iterator[Overdraw]:
    """Yield every line of a part, or of its twin, with how unlike a stroke it is."""
    form = part.form
    across = perpendicular(tangents(stroke, 2))
    for net in nets_of(form):
        for line, find in _finders(part, net, stroke, sight):
            samples = find(form, net, sight)
            if not len(samples.points):
                continue
            paper = sight.project(samples.points)
            # The part lies to one side of a stroke along its contour, and which side must be the same all the way.
            for outwards in (across, -across) if line == "Outline" else (across,):
                rows, gap = paired(paper, samples.across, stroke, outwards)
                furthest = float(norms(paper[rows] - stroke).max()) / sight.camera.scale
                own_net = _net_for(form, line, furthest) if isinstance(form, Sweep) else net
                fitter = fitted_section if line == "Section" else fitted_line
                fit = partial(fitter, own_net, find, sight, stroke, outwards)
                points = samples.points[rows] * sight.side
                yield Overdraw(part, line, _LESS_LIKELY[line] * gap, partial(_met, fit, part, stroke), points)
    if isinstance(form, Sweep):
        points = space.apply(form.frame, form.path.at(_SPINE_PROBES))
        spine = sight.project(points)
        normals = perpendicular(tangents(spine))
        # The spine is given twice, since the stroke may run either way along it.
        rows, gap = paired(np.vstack([spine, spine]), np.vstack([normals, -normals]), stroke, across)
        bent = partial(_met, partial(fitted_spine, form, sight, stroke), part, stroke)
        yield Overdraw(part, "Spine", gap, bent, points[rows % len(points)] * sight.side)


def _finders(part: Part, net: Net, stroke: FloatArray, sight: Sight) -> Iterator[tuple[Line, Finder]]:
    """Yield each kind of line that a part has on its surface, with the function that finds it."""
    yield "Outline", contours
    if not isinstance(part.form, Sweep):
        yield "Edge", partial(edges, is_cut=part.operation == "subtract")
    if not isinstance(part.form, Prism) and (section := section_under(part, net, stroke, sight)):
        yield "Section", section


def _net_for(form: Sweep, line: Line, furthest: float) -> Net:
    """An outline that is drawn many millimetres away bends a tube, and one that is drawn near it swells it too."""
    if line == "Section":
        return sweep_net(form, spine=False)
    return sweep_net(form, sizes=bool(furthest < _SWELLING * form.sizes.mean() * norms(form.frame[:, 0])))


def _met(fit: Callable[[], Fit], part: Part, stroke: FloatArray) -> Form:
    """Run a fit and return its form, or raise `InkformError` if that has not come to meet the stroke."""
    result = fit()
    if result.gap_after > max(MET * result.gap_before, _CLOSE * arc_lengths(stroke)[-1]):
        raise InkformError(f"from here “{part.name}” cannot follow that stroke", "turn the solid, or change it less")
    return result.form.checked()
