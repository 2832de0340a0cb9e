"""Strokes from a picture of paper: even out the light, tell ink from grain, thin it, and follow it."""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from skimage.morphology import skeletonize

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths
from core2d.progress import advance
from core2d.tracing.paper_ruling import without_ruling
from core2d.tracing.skeleton import smoothed, strokes_of

Grey = NDArray[np.float32]

# Lengths are fractions of the picture's longer side.
_BROADEST = 0.03  # what is darker over more than this is a shadow or the table
_SHORTEST = 0.008
_BLUR = 0.0007
_FAINTEST = 0.05  # darkness
_MAX_SKELETON = 0.06  # of all pixels
_DARK_GROUND = 0.4  # brightness
_MOSTLY_LIGHT = 4.0  # on a lighter ground, light lines must outweigh dark ones so much, or they are only highlights
_HOW = "use a sharp, well-lit picture of a line drawing"


def trace(grey: Grey, within: BoolArray | None = None) -> tuple[list[FloatArray], bool]:
    """Return rows (x, y, radius, darkness) of each stroke, in pixels, and whether the paper was ruled.

    Brightness is from 0 to 1. Only the pixels `within` the sheet are looked at.
    """
    side = max(grey.shape)
    if within is not None and not within[::3, ::3].any():
        within = None
    darkness = ndimage.gaussian_filter(_darkness(grey, within), max(_BLUR * side, 0.6))
    grain = 1.48 * float(np.median(np.abs(_samples(darkness, within))))
    unruled = without_ruling(darkness, within)
    if unruled is not None:
        darkness = unruled - np.median(_samples(unruled, within))
        grain = min(grain, 1.48 * float(np.median(np.abs(_samples(darkness, within)))))
    advance(0.3)
    ink = _ink(darkness, grain, side)
    skeleton = skeletonize(ink)  # type: ignore[no-untyped-call]
    if skeleton.sum() > _MAX_SKELETON * max(skeleton.size, 500_000):
        raise InkformError("the picture is too busy to be a line drawing", _HOW)
    advance(0.6)
    y, x = np.nonzero(skeleton)
    radii = ndimage.distance_transform_edt(ink)[y, x]
    nodes = np.column_stack([x + 0.5, y + 0.5, radii + 0.5, darkness[y, x]])
    lines = [line for line in strokes_of(nodes, _links(skeleton)) if arc_lengths(line[:, :2])[-1] > _SHORTEST * side]
    if not lines:
        raise InkformError("no lines were found in the picture", _HOW)
    return [smoothed(line, max(0.003 * side, 2.0)) for line in lines], unruled is not None


def _samples(values: Grey, within: BoolArray | None) -> Grey:
    """Return enough of the sheet's pixels for a median."""
    return values[::3, ::3] if within is None else values[::3, ::3][within[::3, ::3]]


def _darkness(grey: Grey, within: BoolArray | None) -> Grey:
    """How much of the light that the paper would give back is missing. Chalk on a darker ground counts likewise."""
    side = max(grey.shape)
    if within is not None:  # the paper goes on over the desk, so that its edge is nothing
        nearest = ndimage.distance_transform_edt(~within, return_distances=False, return_indices=True)
        grey = np.where(within, grey, ndimage.median_filter(grey[::4, ::4], 5)[nearest[0] // 4, nearest[1] // 4])
    soft, window = ndimage.gaussian_filter(grey, 0.0015 * side), 2 * round(_BROADEST * side / 2) + 3
    excess = soft - ndimage.uniform_filter(soft, window)
    light, dark = (float(np.mean(each.clip(0) ** 3)) for each in (excess, -excess))
    if light > dark * (1.0 if np.median(grey) < _DARK_GROUND else _MOSTLY_LIGHT):
        grey, soft = 1 - grey, 1 - soft
    # Closing keeps the edge of a shadow or of the sheet where it is, so that edge makes no line.
    paper = np.minimum(*(ndimage.grey_closing(each, size=window) for each in (soft, grey))).clip(0.12)
    darkness = 1 - np.maximum(grey, 0.12 - (paper - grey).clip(0)) / paper
    darkness -= np.median(_samples(darkness, within))
    return np.asarray(darkness if within is None else darkness * within, dtype=np.float32)


def _ink(darkness: Grey, grain: float, side: int) -> BoolArray:
    """What is about half as dark as the line that it belongs to, and joined to something that is surely ink."""
    sure = max(_FAINTEST * 1.6, 6.5 * grain)
    peaks = ndimage.maximum_filter(darkness, 2 * max(round(0.002 * side), 1) + 1)
    likely = (darkness > max(_FAINTEST, 3.2 * grain)) & (darkness > 0.45 * peaks)
    patches, count = ndimage.label(likely, np.ones((3, 3)))
    ink = (np.bincount(patches[likely & (darkness > sure)], minlength=count + 1) > 0)[patches]
    # A pinhole, or the sliver between two passes of the pen, would become a loop.
    holes = ndimage.label(~ink)[0]
    return np.asarray(ink | (np.bincount(holes.ravel()) < (0.005 * side) ** 2)[holes])


def _links(skeleton: BoolArray) -> IntArray:
    """(m, 2) between neighbouring pixels, numbered in reading order. A diagonal counts only where it cuts no corner."""
    height, width = skeleton.shape
    ids = np.full((height + 2, width + 2), -1)
    y, x = np.nonzero(skeleton)
    ids[y + 1, x + 1] = np.arange(len(x))
    links = []
    for down, right in ((0, 1), (1, 0), (1, 1), (1, -1)):
        other = ids[y + 1 + down, x + 1 + right]
        direct = (ids[y + 1 + down, x + 1] < 0) & (ids[y + 1, x + 1 + right] < 0) if down and right else True
        links.append(np.column_stack([np.arange(len(x)), other])[(other >= 0) & direct])
    return np.concatenate(links)
