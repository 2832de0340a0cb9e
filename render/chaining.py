"""Joining loose links between numbered points into chains."""

from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, IntArray

_DEAD_END = -1


class Chains(NamedTuple):
    """Chains laid one after another, with an entry for each of their steps."""

    links: IntArray
    """Which link each step goes along."""
    backwards: BoolArray
    """Whether it goes from the link's second point to its first."""
    firsts: BoolArray
    """Whether it begins a chain."""

    def arranged(self, at_ends: IntArray) -> IntArray:
        """Put values (n, 2) that belong to the two ends of each link into the order in which the chains pass them."""
        by_step = at_ends[self.links]
        return np.where(self.backwards[:, None], by_step[:, ::-1], by_step)


def chained(links: IntArray) -> Chains:
    """Join links (n, 2) end to end. A chain passes through each point where exactly two links meet, and no other.

    A link can be walked both ways. Way `2 * k` leaves the first point of link k, and way `2 * k + 1` the second.
    """
    if not len(links):
        return Chains(np.zeros(0, np.intp), np.zeros(0, bool), np.zeros(0, bool))
    ways = np.arange(links.size)
    _, first_mentions, origins, degrees = np.unique(
        links.ravel(), return_index=True, return_inverse=True, return_counts=True
    )
    leaves_plain_point = degrees[origins] == 2

    # Where two ways leave a point, either is the sum of both less the other. Lists of the ways at each point would
    # say the same, but so many small objects wake the garbage collector in the middle of a frame.
    sums = np.bincount(origins, ways).astype(np.intp)
    other_way_out = np.where(leaves_plain_point, sums[origins] - ways, _DEAD_END)
    opposite_ways = ways.reshape(-1, 2)[:, ::-1].ravel()
    next_way = other_way_out[opposite_ways].tolist()

    # Walks from ends and forks come first, so that whatever is left over consists of loops.
    starting_order = np.lexsort((-ways, first_mentions[origins], leaves_plain_point))
    is_walked, taken, firsts = [False] * len(links), list[int](), np.zeros(len(links), dtype=bool)
    for way in starting_order.tolist():
        if not is_walked[way // 2]:
            firsts[len(taken)] = True
            while way != _DEAD_END and not is_walked[way // 2]:
                is_walked[way // 2] = True
                taken.append(way)
                way = next_way[way]
    walked_links, starting_ends = np.divmod(taken, 2)
    return Chains(walked_links, starting_ends == 1, firsts)
