"""What is connected to what."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Mapping, Sequence


def neighbours(groups: Iterable[Collection[int]]) -> Mapping[int, list[int]]:
    """For each key, all that share a group with it."""
    found = defaultdict[int, list[int]](list)
    for group in groups:
        for key in group:
            found[key] += group
    return found


def reached(firsts: Iterable[int], near: Mapping[int, list[int]], within: Container[int] | None = None) -> list[int]:
    """The keys that can be reached from some, depth first, so that a chain comes in its order."""
    seen: dict[int, None] = {}
    waiting = list(firsts)
    while waiting:
        if (key := waiting.pop()) not in seen and (within is None or key in within):
            seen[key] = None
            waiting += near.get(key, ())
    return list(seen)


def chains(links: Iterable[Sequence[int]]) -> list[list[int]]:
    """Links between pairs of keys, joined end to end: the runs between ends and forks, and the loops with neither."""
    near = defaultdict[int, list[int]](list)
    for a, b in links:
        near[a].append(b)
        near[b].append(a)
    plain, found = {key: len(others) == 2 for key, others in near.items()}, []
    for start in sorted(near, key=plain.__getitem__):
        while near[start]:
            chain, at = [start], start
            while len(chain) == 1 or (plain[at] and near[at]):
                near[following := near[at].pop()].remove(at)
                chain.append(at := following)
            found.append(chain)
    return found
