"""Adding and removing relations. One that cannot hold with the others is refused."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from core2d.constraints.equations import RULES
from core2d.constraints.relation import Relation
from core2d.constraints.solving import solve
from core2d.constraints.system import System, letter, linked, measured
from core2d.draft.draft import Draft
from core2d.errors import InkformError

_ATTEMPTS = 6
_MAX_SUSPECTS = 80
_HOLDS = 1e-10  # of the figure's size


class ConflictError(InkformError):
    """A relation cannot hold together with these others."""

    def __init__(self, relation: Relation, others: Sequence[Relation]) -> None:
        names = (
            " and ".join(dict.fromkeys(f"“{RULES[other.kind].name}”" for other in others))
            or "the shapes as they are joined"
        )
        super().__init__(
            f"“{RULES[relation.kind].name}” conflicts with {names}", "remove one of the marked relations first"
        )
        self.others = tuple(others)


def possible_relations(draft: Draft, picked: Sequence[int]) -> list[Relation]:
    """Those that some nodes and joints could be given, with the values that they have now."""
    letters = {key: letter(draft.nodes[key].shape) if key in draft.nodes else "p" for key in picked}
    nodes = [key for key in picked if key in draft.nodes]
    if set(picked) & set(draft.joints_of(nodes)):  # a shape and its own end
        return []
    shared = (
        [joint for joint in draft.joints_of(nodes[:1]) if joint in draft.joints_of(nodes[1:])]
        if len(picked) == 2
        else []
    )
    if shared and "c" in letters.values():  # shapes that meet are tangent where they meet
        letters[shared[0]] = "p"
    found: dict[str, Relation] = {}
    for keys in (picked, list(letters)):
        for order in permutations(keys) if len(keys) <= 3 else ():
            takes = "".join(letters[key] for key in order)
            for kind in (
                kind for kind, rule in RULES.items() if rule.takes == takes and kind not in ("vanishing", "sweep")
            ):
                relation = Relation(
                    kind, tuple(k for k in order if k in draft.nodes), tuple(k for k in order if k in draft.joints)
                )
                if not (shared and kind in ("tangent", "touching")):
                    found.setdefault(kind, measured(draft, relation))
    return list(found.values())


def relate(draft: Draft, relation: Relation) -> Draft:
    """With the least change that makes it hold. It takes the place of its own kind on the same shapes."""
    same = [
        each
        for each in draft.relations
        if each.kind == relation.kind and {*each.nodes, *each.joints} == {*relation.nodes, *relation.joints}
    ]
    draft = unrelate(draft, same)
    nodes, others = linked(draft, relation.nodes + relation.joints)
    if solved := _solved(draft, nodes, others, relation):
        return replace(solved, relations=(*draft.relations, relation))
    # The conflict is what is left once every relation that is not needed for it has been dropped.
    suspects = list(others)
    for other in others[::-1] if len(others) <= _MAX_SUSPECTS else ():
        if not _solved(draft, nodes, rest := [each for each in suspects if each is not other], relation):
            suspects = rest
    if len(others) > _MAX_SUSPECTS:
        touched = {*relation.nodes, *relation.joints, *draft.joints_of(relation.nodes)}
        suspects = [each for each in others if touched.intersection(each.nodes + each.joints)]
    raise ConflictError(relation, suspects)


def unrelate(draft: Draft, relations: Collection[Relation]) -> Draft:
    """Nothing moves."""
    return replace(draft, relations=tuple(each for each in draft.relations if each not in relations))


def holding(draft: Draft, relations: Sequence[Relation]) -> list[bool]:
    """For each, whether it holds as things are."""
    system = System(draft, relations)
    return list(map(bool, system.misfits(system.start)[: len(relations)] <= _HOLDS * system.size))


def _solved(draft: Draft, nodes: list[int], others: list[Relation], relation: Relation) -> Draft | None:
    """Newton's method takes the short way, which for a line that must turn is to shrink; so other starts are tried."""
    system = System(draft, [*others, relation], nodes)
    random, x = np.random.default_rng(0), system.start
    for attempt in range(_ATTEMPTS):
        if (solved := solve(system, x)) is not None:
            return system.draft_at(solved)
        x = system.start.copy()
        places = system.places[(relation.nodes + relation.joints)[-1]]
        x[places] += random.normal(size=len(places)) * system.size * 0.1 * (1 + attempt)
    return None
