"""Fitting by iterated closest lines: pair the model's lines with ink, take a least-squares step, and pair them anew.

The distance at which ink still counts shrinks from stage to stage, so a rough guess is drawn in and then settled.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from recon3d.blanks.blank import Blank
from recon3d.camera.guesses import NAT
from recon3d.camera.viewpoint import SPREAD, Viewpoint, departures
from recon3d.fit.contact import gap_equations
from recon3d.fit.jacobian import Freedoms, jacobian
from recon3d.scoring.cage import Cage, joined
from recon3d.scoring.contours import Samples, contours
from recon3d.scoring.dashes import Prizes
from recon3d.scoring.depth import picture_of
from recon3d.scoring.matching import match
from recon3d.scoring.score import REACH, WIDE_REACH, Scene

_DAMPING = 4.0  # holds the numbers that no ink bears on; a whole line of ink weighs some thousands
_CAMERA_DAMPING = 0.02 / SPREAD**2
_LONGEST_STEP = 1.5  # in reaches, for any vertex
_SECTION_REACH = 2.0  # in reaches: a section on a surface of the wrong shape strays further than an outline
_STEPS = 3  # at each reach


class Target(NamedTuple):
    """One view that parts are fitted to: the parts that stay as they are, and the ink that is on offer."""

    scene: Scene
    prizes: Prizes


def fit_scene(scene: Scene, reaches: Sequence[float]) -> Scene:
    """Fit the camera and all the parts together, to the whole drawing."""
    view, blanks = scene.view, scene.blanks
    for reach in reaches:
        target = Target(Scene(scene.sheet, view, ()), scene.sheet.dashes.prizes)
        view, blanks = _stage([target], blanks, reach, move_camera=True)
    return Scene(scene.sheet, view, blanks)


def refitted(scene: Scene) -> Scene:
    """Fit a whole scene again after a change that has left it roughly in place."""
    return fit_scene(scene, (WIDE_REACH, REACH))


def fit_part(scene: Scene, blank: Blank, prizes: Prizes, reaches: Sequence[float]) -> Blank:
    """Fit one further part to some of the ink. The scene's camera and parts stay, and may hide it or meet it."""
    return fit_parts([Target(scene, prizes)], (blank,), reaches)[0]


def fit_parts(targets: Sequence[Target], blanks: tuple[Blank, ...], reaches: Sequence[float]) -> tuple[Blank, ...]:
    """Fit parts to several views at once. The cameras stay, and so do the parts that the targets' scenes share."""
    for reach in reaches:
        _, blanks = _stage(targets, blanks, reach, move_camera=False)
    return blanks


def _stage(
    targets: Sequence[Target], blanks: tuple[Blank, ...], reach: float, *, move_camera: bool
) -> tuple[Viewpoint, tuple[Blank, ...]]:
    """Take a few steps at one reach, during which the vertices are taken to move in proportion to the numbers.

    The unknowns are the camera's six numbers, if it moves, and then those of each blank.
    """
    scene = targets[0].scene
    fixed, view = scene.cage, scene.view
    cage = joined([fixed, *(blank.cage for blank in blanks)])
    columns = np.cumsum([len(view.values) if move_camera else 0, *(len(blank.values) for blank in blanks)]).tolist()
    camera = slice(0, columns[0])
    spans = [slice(first, stop) for first, stop in pairwise(columns)]  # the columns of each blank
    width = columns[-1]
    freedoms = _freedoms(len(fixed.vertices), blanks, columns)
    start = np.concatenate([np.zeros(columns[0]), *(blank.values for blank in blanks)])
    lowest = np.concatenate([np.full(columns[0], -np.inf), *(blank.lowest for blank in blanks)])
    prior_matrix, prior_vector = _prior_equations(blanks, spans, start)
    damping = np.full(width, _DAMPING)
    damping[camera] = _CAMERA_DAMPING[camera]

    def vertex_shifts(change: FloatArray) -> list[FloatArray]:
        return [blank.motions @ change[span] for blank, span in zip(blanks, spans, strict=True)]

    values, moved = start, cage
    for _ in range(_STEPS):
        slopes = view.slopes if move_camera else np.zeros((0, 4, 4))
        matrix = prior_matrix + np.diag(damping)
        vector = prior_vector - prior_matrix @ values
        for target in targets:
            seen_from = view if move_camera else target.scene.view
            ink_matrix, ink_vector = _ink_equations(moved, seen_from, target, reach, freedoms, slopes, width)
            matrix += ink_matrix
            vector += ink_vector
        least, most = lowest - values, np.full(width, np.inf)
        if move_camera:
            line_matrix, line_vector = scene.sheet.straight_lines.normal_equations(view)
            matrix[camera, camera] += line_matrix + np.diag(NAT / SPREAD**2)
            vector[camera] += line_vector - NAT * departures(view.values) / SPREAD
            least[camera], most[camera] = view.limits - view.values
        step = bounded_solution(matrix, vector, least, most)
        furthest = max(float(np.abs(shifts).max()) for shifts in vertex_shifts(step))
        step *= min(1.0, _LONGEST_STEP * reach / max(furthest, 1e-12))
        values = values + step
        view = view.stepped(step[camera]) if move_camera else view
        shifts = np.concatenate([np.zeros_like(fixed.vertices), *vertex_shifts(values - start)])
        moved = cage._replace(vertices=cage.vertices + shifts)
    fitted = (blank.with_values(values[span]) for blank, span in zip(blanks, spans, strict=True))
    return view, tuple(new if new.sound else old for new, old in zip(fitted, blanks, strict=True))


def bounded_solution(matrix: FloatArray, vector: FloatArray, least: FloatArray, most: FloatArray) -> FloatArray:
    """Solve normal equations. An unknown that would pass a bound is held there, and the others are solved again.

    Merely clipping it would leave the others making up for a change that it has not made.
    """
    solution = np.asarray(np.linalg.solve(matrix, vector), dtype=float)
    held = np.zeros(len(vector), dtype=bool)
    while (beyond := (solution < least) | (solution > most)).any():
        solution, held = np.clip(solution, least, most), held | beyond
        rows = matrix[~held]
        solution[~held] = np.linalg.solve(rows[:, ~held], vector[~held] - rows[:, held] @ solution[held])
    return solution


def _prior_equations(blanks: Sequence[Blank], spans: list[slice], start: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Make the normal equations, in the numbers themselves, that draw parts to their habits and close narrow gaps."""
    matrix, vector = np.zeros((len(start), len(start))), np.zeros(len(start))
    for blank, span in zip(blanks, spans, strict=True):
        rows, usual = blank.habits
        matrix[span, span] = NAT * rows.T @ rows
        vector[span] = NAT * rows.T @ usual
    if len(blanks) > 1:
        rows, gaps = gap_equations(blanks)
        own = slice(spans[0].start, None)
        matrix[own, own] += rows.T @ rows
        vector[own] += rows.T @ (rows @ start[own] - gaps)
    return matrix, vector


def _freedoms(fixed_vertices: int, blanks: Sequence[Blank], columns: list[int]) -> Freedoms:
    """Gather the motions of the blanks' vertices. They follow some that are fixed, whose rows are never read."""
    sizes = [fixed_vertices, *(len(blank.motions) for blank in blanks)]
    counts = [0, *(len(blank.values) for blank in blanks)]
    motions = np.empty((sum(sizes), 3, max(counts)))
    row = fixed_vertices
    for blank in blanks:
        motions[row : row + len(blank.motions), :, : len(blank.values)] = blank.motions
        row += len(blank.motions)
    return Freedoms(motions, np.repeat([0, *columns[:-1]], sizes), np.repeat(counts, sizes))


def _ink_equations(
    cage: Cage,
    view: Viewpoint,
    target: Target,
    reach: float,
    freedoms: Freedoms,
    slopes: FloatArray,
    width: int,
) -> tuple[FloatArray, FloatArray]:
    """Make the normal equations of the step that lays the lines onto their ink."""
    prizes = target.prizes
    behind = target.scene.picture if len(target.scene.cage.vertices) else None
    first_face = 0 if behind is None else len(behind.planes)
    picture = picture_of(cage, view, behind)
    samples = contours(cage, picture, first_face)
    matches = match(samples, prizes, reach, fitting=True)
    cuts = target.scene.sheet.sections(picture, prizes, matches, _SECTION_REACH * reach, first_face)
    samples = samples[samples["weight"] > 0]
    rows = jacobian(samples, cage, picture, freedoms, slopes, width)[:, :-1]
    matrix = (rows.T * samples["weight"]) @ rows
    vector = samples["pull"] @ rows
    if len(cuts):
        rows = _without_levels(cuts, jacobian(cuts, cage, picture, freedoms, slopes, width))
        matrix += (rows.T * cuts["weight"]) @ rows
        vector += cuts["pull"] @ rows
    return matrix, vector


def _without_levels(cuts: Samples, rows: FloatArray) -> FloatArray:
    """Take out of the sections' rows (n, width + 1) what a change of level would make up for, and drop that column.

    A cross-section is free to lie at any level. So each line's rows lose their weighted regression on its last column.
    """
    by_level, lines = rows[:, -1], cuts["line"]
    begins_line = np.append(True, lines[1:] != lines[:-1])
    sums = np.add.reduceat(rows * (cuts["weight"] * by_level)[:, None], np.flatnonzero(begins_line))
    regressions = sums / (sums[:, -1:] + 1e-12)  # one row for each line
    line_of_row = np.cumsum(begins_line) - 1
    return np.asarray(rows - by_level[:, None] * regressions[line_of_row])[:, :-1]
