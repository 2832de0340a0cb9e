"""The lines that a designer would draw of a cage, as short samples: creases, silhouettes, and seams between shells."""

from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.camera.viewpoint import Viewpoint
from recon3d.compiled import compiled
from recon3d.scoring.cage import Cage
from recon3d.scoring.dashes import HALF_SHEET
from recon3d.scoring.depth import FACING, NO_FACE, PIXEL, PIXELS, Picture, face_nearness, picture_of, pixel_middle

CREASE, SILHOUETTE, SEAM, HIDDEN, SECTION, SCAFFOLD = range(6)
"""The roles of a sample. Those before `HIDDEN` are visible lines."""
SAMPLE = np.dtype(
    [
        ("x", float),  # on the unit sheet
        ("y", float),
        ("nearness", float),
        ("dx", float),  # the unit heading of its line
        ("dy", float),
        ("length", float),  # of the stretch of line that it stands for
        ("demand", float),  # how surely a designer would have drawn it: 1 for a sharp crease
        ("share", float),  # how far along its edge it lies
        ("support", float),  # from 0 to 1: how well ink bears it out
        ("weight", float),  # in a least-squares fit
        ("pull", float),  # the weight, times the way to the ink along the normal (-dy, dx)
        ("role", np.int32),
        ("face", np.int32),
        ("other", np.int32),  # the edge; for a seam, the second face; for a section, the axis square to its plane
        ("line", np.int32),  # for a section, the feature line that draws it
    ]
)
Samples = NDArray[Any]

_BOX_EDGES = np.array([(a, b) for a, b in combinations(np.ndindex(2, 2, 2), 2) if np.not_equal(a, b).sum() == 1])
"""(12, 2, 3) for each end of each edge of a box: along each axis, 0 for the low bound or 1 for the high one."""
_STEP = 0.016  # from one sample to the next; like the other lengths, on the unit sheet
_SHORTEST_EDGE, _LONGEST_EDGE = 1e-4, 4.0  # an edge beyond these is seen end on, or passes close by the eye
_SHORTEST_SCAFFOLD, _LONGEST_SCAFFOLD = 1e-6, 2.0
_MOST_SAMPLES = 5000
_SLACK = 0.012  # a line this far behind a surface still counts as on it
_BLUNT, _SHARP = np.cos(np.radians(18)), np.cos(np.radians(45))  # a crease between these may or may not be drawn
_OUTLINE_DEMAND = 1.7  # whatever else they leave out, designers draw the outline against the paper
_SEAM_DEMAND = 0.5  # designers often leave out the line where two parts meet
_FLUSH_DEMAND = 0.2  # and more often still an edge that lies in the surface of another part
_SEAM_FROM, _SEAM_TO = -0.3 * PIXEL, 1.3 * PIXEL  # where a seam may lie on the way from one pixel to the next


def contours(cage: Cage, picture: Picture, first_face: int = 0) -> Samples:
    """Sample the lines of all shells from a face on, and their seams with any shell."""
    samples = np.empty(_MOST_SAMPLES, SAMPLE)
    count = _sample_edges(cage, picture, first_face, samples)
    if cage.shells.any():  # there is a second shell
        count = _sample_seams(cage, picture, first_face, samples, count)
    return samples[:count]


def visible_contours(cage: Cage, view: Viewpoint) -> Samples:
    """Sample the lines that a cage shows when nothing else is in the picture."""
    samples = contours(cage, picture_of(cage, view))
    return samples[samples["role"] < HIDDEN]


def scaffolding(boxes: FloatArray, view: Viewpoint) -> Samples:
    """Sample the edges of some bounding boxes (n, 2, 3). A designer may have drawn them first, but need not have."""
    ends = view.project(boxes[:, _BOX_EDGES, np.arange(3)].reshape(-1, 2, 3))[..., :2]
    steps = ends[:, 1] - ends[:, 0]
    lengths = np.clip(norms(steps), _SHORTEST_SCAFFOLD, _LONGEST_SCAFFOLD)
    counts = (lengths / _STEP).astype(np.intp) + 1
    edges = np.repeat(np.arange(len(counts)), counts)
    first_samples = np.cumsum(counts) - counts
    shares = (np.arange(len(edges)) - first_samples[edges] + 0.5) / counts[edges]
    samples = np.zeros(len(edges), SAMPLE)
    samples["x"], samples["y"] = (ends[edges, 0] + shares[:, None] * steps[edges]).T
    samples["dx"], samples["dy"] = unit(steps)[edges].T
    samples["role"] = SCAFFOLD
    return samples


def in_space(samples: Samples, view: Viewpoint) -> FloatArray:
    """Find the points (n, 3) that some samples show."""
    points = np.column_stack([samples["x"], samples["y"], samples["nearness"], np.ones(len(samples))]) @ view.inverse.T
    return np.asarray(points[:, :3] / points[:, 3:])


@compiled
def _sample_edges(cage: Cage, picture: Picture, first_face: int, samples: Samples) -> int:
    """Write samples along the edges that a designer might draw, and return their count.

    Those are the creases, whose faces meet at an angle, and the outline, where one face faces the eye and the other
    does not. The depth buffer says which of their samples are hidden.
    """
    edges, shells = cage.edges, cage.shells
    image, planes, slants, front = picture.image, picture.planes, picture.slants, picture.front
    count = 0
    for edge in range(len(edges)):
        start, end = edges[edge, 0], edges[edge, 1]
        left_face, right_face = edges[edge, 2], edges[edge, 3]
        if left_face < first_face:
            continue
        cosine = _cosine_between(planes, left_face, right_face)
        sharpness = min((_BLUNT - cosine) / (_BLUNT - _SHARP), 1.0) if cage.sharp[edge] else 0.0
        left_shows, right_shows = slants[left_face, FACING] > 0, slants[right_face, FACING] > 0
        is_outline = left_shows != right_shows
        dx, dy = image[end, 0] - image[start, 0], image[end, 1] - image[start, 1]
        length = np.sqrt(dx * dx + dy * dy)
        if not (is_outline or sharpness > 0) or not _SHORTEST_EDGE < length < _LONGEST_EDGE:
            continue
        steps = int(length / _STEP) + 1
        for step in range(min(steps, len(samples) - count)):
            share = (step + 0.5) / steps
            x, y = image[start, 0] + share * dx, image[start, 1] + share * dy
            nearness = image[start, 2] + share * (image[end, 2] - image[start, 2])
            seen = flush = against_paper = False
            if left_shows or right_shows:
                seen, flush, against_paper = _surroundings(front, slants, shells, shells[left_face], x, y, nearness)

            sample = samples[count]
            sample["x"], sample["y"], sample["nearness"] = x, y, nearness
            sample["dx"], sample["dy"] = dx / length, dy / length
            sample["length"] = length / steps
            sample["share"] = share
            sample["face"], sample["other"] = left_face, edge
            sample["support"] = sample["weight"] = sample["pull"] = 0.0
            if seen:
                sample["role"] = CREASE if sharpness > 0 else SILHOUETTE
                sample["demand"] = _demand(sharpness, is_outline, flush, against_paper)
            else:
                sample["role"] = HIDDEN
                sample["demand"] = 0.0
            count += 1
    return count


@compiled
def _surroundings(
    front: NDArray[np.int32], slants: FloatArray, shells: IntArray, shell: int, x: float, y: float, nearness: float
) -> tuple[bool, bool, bool]:
    """Look at the four pixels round a point of a shell's edge.

    Returns whether the point is seen in any, whether it is flush with another shell, and whether it borders on paper.
    """
    column = int(min(max((x + HALF_SHEET) / PIXEL - 0.5, 0.0), PIXELS - 2))
    row = int(min(max((y + HALF_SHEET) / PIXEL - 0.5, 0.0), PIXELS - 2))
    seen = flush = against_paper = False
    for down in range(2):
        for right in range(2):
            face = front[row + down, column + right]
            if face == NO_FACE:
                seen = against_paper = True
            else:
                behind = face_nearness(slants, face, x, y) - nearness
                seen |= behind < _SLACK
                flush |= abs(behind) < _SLACK and shells[face] != shell
    return seen, flush, against_paper


@compiled
def _demand(sharpness: float, is_outline: bool, flush: bool, against_paper: bool) -> float:
    """Say how surely a designer would have drawn a visible stretch of an edge."""
    if is_outline and against_paper:
        return _OUTLINE_DEMAND
    if flush:
        return _FLUSH_DEMAND
    return 1.0 if is_outline else sharpness


@compiled
def _sample_seams(cage: Cage, picture: Picture, first_face: int, samples: Samples, count: int) -> int:
    """Write samples along the seams after the first `count` samples, and return the new count.

    Where two neighbouring pixels show different shells, either one shell passes before the other or they meet. They
    meet if the difference in nearness between their faces' planes falls to zero between the pixels. The seam is the
    line on which it is zero.
    """
    front, slants, planes, shells = picture.front, picture.slants, picture.planes, cage.shells
    for row in range(PIXELS - 1):
        for column in range(PIXELS - 1):
            face = front[row, column]
            if face == NO_FACE:
                continue
            for down in range(2):  # the neighbour on the right, and then the one below
                other = front[row + down, column + 1 - down]
                if other == NO_FACE or shells[face] == shells[other] or max(face, other) < first_face:
                    continue
                if _cosine_between(planes, face, other) > _BLUNT or count == len(samples):
                    continue
                x, y = pixel_middle(column), pixel_middle(row)
                by_x, by_y = slants[face, 0] - slants[other, 0], slants[face, 1] - slants[other, 1]
                difference = by_x * x + by_y * y + slants[face, 2] - slants[other, 2]
                way_to_seam = -difference / (by_y if down else by_x)
                if not _SEAM_FROM <= way_to_seam <= _SEAM_TO:
                    continue
                if down:
                    y += way_to_seam
                else:
                    x += way_to_seam
                steepness = np.sqrt(by_x * by_x + by_y * by_y)

                sample = samples[count]
                sample["x"], sample["y"], sample["nearness"] = x, y, face_nearness(slants, face, x, y)
                sample["dx"], sample["dy"] = -by_y / steepness, by_x / steepness
                # A slanting seam is met both along rows and along columns, so each of its samples is shorter.
                sample["length"] = PIXEL * steepness / (abs(by_x) + abs(by_y))
                sample["role"], sample["demand"] = SEAM, _SEAM_DEMAND
                sample["face"], sample["other"] = max(face, other), min(face, other)
                sample["support"] = sample["weight"] = sample["pull"] = 0.0
                count += 1
    return count


@compiled
def _cosine_between(planes: FloatArray, first: int, second: int) -> float:
    """Work out the cosine of the angle between the normals of two faces."""
    return float(
        planes[first, 0] * planes[second, 0]
        + planes[first, 1] * planes[second, 1]
        + planes[first, 2] * planes[second, 2]
    )
