"""Igarashi's solver for more equations than can all hold: it keeps every way of choosing among them (4.2).

Each relation is applied to every partial assignment so far, which is kept too. An assignment here is the point
nearest to the stroke that meets its equations, with the projector onto the freedom that is left. So the stroke's
own coordinates are the last resort by construction, and no equation need be suspended.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core2d.arrays import FloatArray

FURTHEST = 4.5  # spreads that any one variable may move
_KEPT = 40
_REDUNDANT = 0.3  # of a relation's weight: what it earns by holding anyway


@dataclass(frozen=True, eq=False)
class Equations:
    """One relation's rows @ change = values, which stand or fall together. Changes are in spreads of the hand."""

    rows: FloatArray
    values: FloatArray
    weight: float
    """The log odds that it was meant, if it fits."""
    required: bool = False


@dataclass(frozen=True, eq=False)
class Assignment:
    """A choice of relations."""

    chosen: tuple[int, ...]
    change: FloatArray
    freedom: FloatArray
    score: float


def assignments(relations: Sequence[Equations], count: int) -> list[Assignment]:
    """Of `count` variables, best first: near the stroke, and satisfying much."""
    changes, freedoms, earned = np.zeros((1, count)), np.eye(count)[None], np.zeros(1)
    chosen: list[tuple[int, ...]] = [()]
    signature = np.random.default_rng(0).normal(size=count)
    for number, relation in enumerate(relations):
        change, freedom, fits, novelty = changes, freedoms, np.ones(len(changes), dtype=bool), 0.0
        for row, value in zip(relation.rows, relation.values, strict=True):
            way, gap = freedom @ row, value - change @ row
            leverage = way @ row
            new = leverage > 1e-6
            fits &= new | (np.abs(gap) < 1e-5)
            way = way * (new / np.maximum(leverage, 1e-6))[:, None]
            change, freedom = change + way * gap[:, None], freedom - way[:, :, None] * (freedom @ row)[:, None]
            novelty += new / len(relation.rows)
        fits &= (np.abs(change).max(axis=1, initial=0.0) < FURTHEST) | relation.required
        gained = earned + relation.weight * (_REDUNDANT + (1 - _REDUNDANT) * novelty)
        parents = np.arange(0 if relation.required and fits.any() else len(changes))
        chosen = [*(chosen[index] for index in parents), *((*chosen[index], number) for index in np.flatnonzero(fits))]
        changes, freedoms, earned = (
            np.concatenate([old[parents], new[fits]])
            for old, new in ((changes, change), (freedoms, freedom), (earned, gained))
        )
        order = np.argsort(np.vecdot(changes, changes) / 2 - earned, kind="stable")
        keys = np.round(changes[order] @ signature + 7 * freedoms[order] @ signature @ signature, 5)
        order = order[np.sort(np.unique(keys, return_index=True)[1])][:_KEPT]
        changes, freedoms, earned, chosen = (
            changes[order],
            freedoms[order],
            earned[order],
            [chosen[index] for index in order],
        )
    scores = earned - np.vecdot(changes, changes) / 2
    return [Assignment(*each) for each in zip(chosen, changes, freedoms, scores.tolist(), strict=True)]
