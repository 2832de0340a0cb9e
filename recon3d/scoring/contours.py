"""The lines that a designer would draw of a cage, as short samples: creases, silhouettes, and seams between shells."""

from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.camera.viewpoint import Viewpoint
from recon3d.compiled import compiled
from recon3d.scoring.cage import Cage
from recon3d.scoring.dashes import HALF_SHEET
from recon3d.scoring.depth import NO_FACE, PIXEL, PIXELS, Picture

CREASE, SILHOUETTE, SEAM, HIDDEN, SECTION, SCAFFOLD = range(6)
"""The roles of a sample. Those before `HIDDEN` are visible lines."""
SAMPLE = np.dtype(
    [
        *((name, float) for name in ("x", "y", "nearness", "dx", "dy", "length")),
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
_STEP = 0.016
_MOST_SAMPLES = 5000
_SLACK = 0.012  # a line this far behind a surface still counts as on it
_BLUNT, _SHARP = np.cos(np.radians(18)), np.cos(np.radians(45))  # a crease between these may or may not be drawn
_OUTLINE_DEMAND = 1.7  # whatever else they leave out, designers draw the outline against the paper
_SEAM_DEMAND = 0.5  # designers often leave out the line where two parts meet


def contours(cage: Cage, picture: Picture, first_face: int = 0) -> Samples:
    """Sample the lines of all shells from a face on, and their seams with any shell."""
    samples = np.empty(_MOST_SAMPLES, SAMPLE)
    count = _sample_edges(cage, picture, first_face, samples)
    if cage.shells.any():
        count = _sample_seams(cage, picture, first_face, samples, count)
    return samples[:count]


def scaffolding(boxes: FloatArray, view: Viewpoint) -> Samples:
    """Sample the edges of some bounding boxes (n, 2, 3). A designer may have drawn them first, but need not have."""
    ends = view.project(boxes[:, _BOX_EDGES, np.arange(3)].reshape(-1, 2, 3))[..., :2]
    steps = ends[:, 1] - ends[:, 0]
    lengths = np.clip(norms(steps), 1e-6, 2.0)
    counts = (lengths / _STEP).astype(np.intp) + 1
    edges = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(edges)) - (np.cumsum(counts) - counts)[edges] + 0.5) / counts[edges]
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
    edges, image, planes, slants, count = cage.edges, picture.image, picture.planes, picture.slants, 0
    front, shells = picture.front, cage.shells
    for edge in range(len(edges)):
        a, b, left, right = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
        if left < first_face:
            continue
        cosine = planes[left, 0] * planes[right, 0] + planes[left, 1] * planes[right, 1]
        cosine += planes[left, 2] * planes[right, 2]
        creased = min((_BLUNT - cosine) / (_BLUNT - _SHARP), 1.0) if cage.sharp[edge] else 0.0
        outline = (slants[left, 3] > 0) != (slants[right, 3] > 0)
        dx, dy = image[b, 0] - image[a, 0], image[b, 1] - image[a, 1]
        length = np.sqrt(dx * dx + dy * dy)
        if not (outline or creased > 0) or not 1e-4 < length < 4:
            continue
        steps = int(length / _STEP) + 1
        for step in range(min(steps, len(samples) - count)):
            share, sample = (step + 0.5) / steps, samples[count]
            x, y = image[a, 0] + share * dx, image[a, 1] + share * dy
            nearness = image[a, 2] + share * (image[b, 2] - image[a, 2])
            seen = flush = against_paper = False
            if outline or slants[left, 3] > 0:
                column = int(min(max((x + HALF_SHEET) / PIXEL - 0.5, 0.0), PIXELS - 2))
                row = int(min(max((y + HALF_SHEET) / PIXEL - 0.5, 0.0), PIXELS - 2))
                for corner in range(4):
                    face = front[row + corner // 2, column + corner % 2]
                    if face == NO_FACE:
                        seen = against_paper = True
                    else:
                        before = slants[face, 0] * x + slants[face, 1] * y + slants[face, 2] - nearness
                        seen |= before < _SLACK
                        flush |= abs(before) < _SLACK and shells[face] != shells[left]
            sample["x"], sample["y"], sample["nearness"], sample["share"] = x, y, nearness, share
            sample["dx"], sample["dy"], sample["length"] = dx / length, dy / length, length / steps
            sample["role"] = HIDDEN if not seen else CREASE if creased > 0 else SILHOUETTE
            sample["demand"] = 0.0 if not seen else 0.2 if flush else 1.0 if outline else creased
            if outline and against_paper:
                sample["demand"] = _OUTLINE_DEMAND
            sample["face"], sample["other"] = left, edge
            sample["support"] = sample["weight"] = sample["pull"] = 0.0
            count += 1
    return count


@compiled
def _sample_seams(cage: Cage, picture: Picture, first_face: int, samples: Samples, count: int) -> int:
    """A seam runs between two pixels of different shells where the planes of their faces cross."""
    front, slants, planes, shells = picture.front, picture.slants, picture.planes, cage.shells
    for row in range(PIXELS - 1):
        for column in range(PIXELS - 1):
            face = front[row, column]
            if face == NO_FACE:
                continue
            for down in range(2):
                other = front[row + down, column + 1 - down]
                if other == NO_FACE or shells[face] == shells[other] or max(face, other) < first_face:
                    continue
                cosine = planes[face, 0] * planes[other, 0] + planes[face, 1] * planes[other, 1]
                cosine += planes[face, 2] * planes[other, 2]
                x, y = (column + 0.5) * PIXEL - HALF_SHEET, (row + 0.5) * PIXEL - HALF_SHEET
                a, b = slants[face, 0] - slants[other, 0], slants[face, 1] - slants[other, 1]
                way = -(a * x + b * y + slants[face, 2] - slants[other, 2]) / (b if down else a)
                if cosine > _BLUNT or not -0.3 * PIXEL <= way <= 1.3 * PIXEL or count == len(samples):
                    continue
                x, y, steepness, sample = x + way * (1 - down), y + way * down, np.sqrt(a * a + b * b), samples[count]
                sample["x"], sample["y"], sample["dx"], sample["dy"] = x, y, -b / steepness, a / steepness
                sample["nearness"] = slants[face, 0] * x + slants[face, 1] * y + slants[face, 2]
                sample["length"] = PIXEL * steepness / (abs(a) + abs(b))
                sample["role"], sample["demand"] = SEAM, _SEAM_DEMAND
                sample["face"], sample["other"] = max(face, other), min(face, other)
                sample["support"] = sample["weight"] = sample["pull"] = 0.0
                count += 1
    return count
