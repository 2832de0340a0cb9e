"""Bending a form so that one of its lines runs along a stroke.

The line's points are paired with the stroke's, and the form's net is changed by least squares until they meet on the
paper. Pairing and solving take turns, as in iterative closest points (Besl and McKay 1992). Of all the changes that
look alike from the view, the smallest and fairest is taken, so what the stroke does not show stays as it is.
"""

from typing import NamedTuple

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import arc_lengths, norms, perpendicular, tangents, unit
from recon3d.editing.form_lines import Finder, Samples, Sight
from recon3d.editing.net import Net
from recon3d.editing.skin_nets import squarer, sweep_net
from recon3d.solids import space
from recon3d.solids.loft import Loft
from recon3d.solids.part import Form
from recon3d.solids.sweep import Sweep

STROKE_SAMPLES = 48  # along the stroke
MET = 0.5  # a fit must leave less than this share of the gap, unless it leaves next to none
# A stroke is begun and ended on the line that it replaces, so its ends say most about which line that is.
_PAIRING_WEIGHTS = 1 + 12 * np.linspace(-1.0, 1.0, STROKE_SAMPLES) ** 8
_FITS, _PAIRINGS = 3, 4  # a line is found this often on the changed form, and paired this often each time
_HEADING = 0.25  # of the stroke's length: the distance that counts as much as a turn of one radian
_FAIRNESS, _DAMPING, _HOLD = 0.45, 0.06, 1.5  # weights against wobble, against any change, and beyond the stroke
_SUPPORT = 0.25  # a number that moves the paired points by less than this, at most, is beyond the stroke
_SLIDING = 0.25  # the weight of a gap along a spine, where one across it has 1
_SQUARER = (0.75, 1.4, 2.2)  # the factors on a section's exponent that are tried
_SPINE_PROBES = np.linspace(0.0, 1.0, 257)


class Fit(NamedTuple):
    """A bent form, and the mean gap on the paper between its line and the stroke, before and after."""

    form: Form
    gap_before: float
    gap_after: float


def paired(paper: FloatArray, normals: FloatArray, stroke: FloatArray, across: FloatArray) -> tuple[IntArray, float]:
    """Return for each point of a stroke the nearest sample that runs the same way, and how unlike they are.

    The samples are at `paper` (m, 2), with the unit `normals` (m, 2). `across` (n, 2) are the stroke's normals.
    """
    weight = _HEADING * arc_lengths(stroke)[-1]
    gaps, rows = scipy.spatial.KDTree(np.hstack([paper, weight * normals])).query(np.hstack([stroke, weight * across]))
    return np.asarray(rows, dtype=np.intp), float(np.average(gaps, weights=_PAIRING_WEIGHTS))


def fitted_line(
    net: Net, find: Finder, sight: Sight, stroke: FloatArray, across: FloatArray, squarer_by: float = 1.0
) -> Fit:
    """Bend a form until the line that `find` gives is nearest to a stroke (n, 2) with the normals `across`."""
    changes, gaps = np.zeros(net.count), []
    for fits_done in range(_FITS + 1):
        form = squarer(net.form(changes), squarer_by)
        samples = find(form.checked() if isinstance(form, Sweep) else form, net, sight)
        if not len(samples.points):
            return Fit(form, 0.0, np.inf)
        paper = sight.project(samples.points)
        rows = paired(paper, samples.across, stroke, across)[0]
        gaps.append(float(np.abs(np.vecdot(stroke - paper[rows], across)).mean()))
        if fits_done == _FITS:
            break

        # Between two findings of the line, its samples are taken to move linearly with the changes.
        motions = sight.gains(samples.points) @ _motions(net, samples)  # (m, 2, k) on the paper
        found_at = changes
        for _ in range(_PAIRINGS):
            rows = paired(paper + motions @ (changes - found_at), samples.across, stroke, across)[0]
            normals = unit(samples.across[rows] + across)  # only the gap across the two lines counts
            design = np.einsum("ni,nik->nk", normals, motions[rows])
            wanted = np.vecdot(stroke - paper[rows], normals) + design @ found_at
            changes = _least_change(net, design / sight.camera.scale, wanted / sight.camera.scale)
    return Fit(form, gaps[0], gaps[-1])


def fitted_section(net: Net, find: Finder, sight: Sight, stroke: FloatArray, across: FloatArray) -> Fit:
    """Do as `fitted_line` does, and change how square a sweep or a loft is if that makes it fit clearly better."""
    plain = fitted_line(net, find, sight, stroke, across)
    if not isinstance(plain.form, Sweep | Loft):
        return plain
    others = (fitted_line(net, find, sight, stroke, across, factor) for factor in _SQUARER)
    best = min(others, key=lambda each: each.gap_after)
    return best._replace(gap_before=plain.gap_before) if best.gap_after < MET * plain.gap_after else plain


def fitted_spine(form: Sweep, sight: Sight, stroke: FloatArray) -> Fit:
    """Bend a sweep so that a stroke takes the place of the stretch of its spine between the stroke's two ends."""
    net, along = sweep_net(form, sizes=False), _replaced_stretch(form, sight, stroke)
    points, heading = space.apply(form.frame, form.path.at(along)), tangents(stroke, 2)
    motions = sight.gains(points) @ net.motions["skin"](np.zeros(len(along)), along)  # (n, 2, k) on the paper
    offsets = stroke - sight.project(points)

    # Each point gives two equations: one across the stroke, and a weaker one along it.
    weights = np.stack([perpendicular(heading), _SLIDING * heading], axis=1) / sight.camera.scale
    wanted = np.einsum("nij,nj->ni", weights, offsets).ravel()
    changes = _least_change(net, (weights @ motions).reshape(len(wanted), -1), wanted)
    before, after = (np.vecdot(each, perpendicular(heading)) for each in (offsets, offsets - motions @ changes))
    return Fit(net.form(changes), float(np.abs(before).mean()), float(np.abs(after).mean()))


def _replaced_stretch(form: Sweep, sight: Sight, stroke: FloatArray) -> FloatArray:
    """Return the parameter (n,) of the spine that each point of a stroke stands for."""
    spine = sight.project(space.apply(form.frame, form.path.at(_SPINE_PROBES)))
    first, last = (int(norms(spine - end).argmin()) for end in stroke[[0, -1]])
    if form.closed or first == last:
        return np.asarray(_SPINE_PROBES[norms(spine - stroke[:, None]).argmin(axis=1)])
    rows = np.arange(first, last + 1) if first < last else np.arange(first, last - 1, -1)
    lengths = arc_lengths(spine[rows])
    return np.interp(np.linspace(0.0, lengths[-1], len(stroke)), lengths, _SPINE_PROBES[rows])


def _least_change(net: Net, design: FloatArray, wanted: FloatArray) -> FloatArray:
    """Solve for the changes (k,) that move the paired points as wanted, in millimetres.

    `design` (n, k) says how far each number moves each point. A number that hardly moves any is held near zero, so that
    the form stays as it is beyond the stroke.
    """
    beyond = np.clip(1 - np.abs(design).max(axis=0) / _SUPPORT, 0.0, 1.0)
    normal = design.T @ design + _FAIRNESS**2 * net.fairness.T @ net.fairness
    return np.asarray(np.linalg.solve(normal + np.diag((_DAMPING + _HOLD * beyond**2) ** 2), design.T @ wanted))


def _motions(net: Net, samples: Samples) -> FloatArray:
    """Return how each sample moves (n, 3, k) for each of the net's numbers."""
    motions = np.zeros((len(samples.faces), 3, net.count))
    for index, motion in enumerate(net.motions.values()):
        if (own := samples.faces == index).any():
            motions[own] = motion(*samples.coordinates[own].T)
    return motions
