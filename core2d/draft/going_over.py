"""Blending a stroke with the shapes of a draft that it goes over.

Lines with the fillets between them look like one line, and so a stroke goes over them as one. Otherwise it would
take the long sides away and leave the small arcs behind.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.draft.draft import SECONDS_PER_RADIUS, Draft
from core2d.draft.manner import Manner
from core2d.fuzzy.spline import FuzzySpline
from core2d.graphs import chains
from core2d.overtracing.feature_line import FeatureLine
from core2d.overtracing.graph import Graph, may_overlap
from core2d.overtracing.line_dashes import Ink
from core2d.polyline import geometry, norms, unit
from core2d.shapes.primitives import Arc, Segment

_TANGENT = 1e-6  # the sine of a kink that is only rounding

Line = tuple[FuzzySpline, Sequence[int]]
"""A fuzzy spline and the strokes that made it."""


def gone_over(
    draft: Draft, near: Sequence[int], stroke: Line, breaks: list[float], manner: Manner
) -> tuple[list[int], list[Line]] | None:
    """Return the nodes among some that a stroke goes over, and the lines that take their place. None if it is new.

    The lines are cut where the stroke has its `breaks`, which are times.
    """
    single: dict[tuple[int, ...], Line]
    single = {(key,): (draft.nodes[key].fuzzy, draft.nodes[key].strokes) for key in near}
    runs = _smooth_runs(draft, near, manner.slack)
    if any(_keeps_to(draft, key, stroke[0]) for run in runs for key in run):
        runs = {}
    in_runs = {key for run in runs for key in run}
    together = {keys: line for keys, line in single.items() if keys[0] not in in_runs} | runs
    for nearby in [together, single] if runs else [single]:
        entries = list(nearby.items())
        lines = dict(entries[index] for index in may_overlap([spline for spline, _ in nearby.values()], stroke[0]))
        # The graph is told each line's number in place of its strokes, of which a dense sheet has thousands.
        given = [*lines.values(), stroke]
        *old, new = (FeatureLine(each, (Ink.along(each, [number]),)) for number, (each, _) in enumerate(given))
        graph = Graph(manner.settings, old)
        if graph.edit(new, breaks):
            after = graph.lines
            gone = [key for line, keys in zip(old, lines, strict=True) if line not in after for key in keys]
            made = [line for line in after if line not in old]
            return gone, [(line.spline, sorted(set().union(*(given[n][1] for n in line.strokes)))) for line in made]
    return None


def _smooth_runs(draft: Draft, near: Sequence[int], slack: float) -> dict[tuple[int, ...], Line]:
    """Find the rows of lines and arcs that are exactly tangent, and that some of these nodes belong to."""
    links, seen = [], set[int]()
    ends = [draft.joints[joint].point for joint in draft.joints_of(near)]
    # Every link has an arc, so the search starts from the few arcs that may end where these nodes do.
    waiting = (
        [key for key in draft.near(np.array(ends), 0.0) if isinstance(draft.nodes[key].shape, Arc)] if ends else []
    )
    while waiting:
        for joint in draft.joints_of([waiting.pop()]):
            if joint not in seen and _is_smooth(draft, joint, pair := draft.ending_in([joint])):
                links.append(pair)
                waiting += pair
            seen.add(joint)
    runs: dict[tuple[int, ...], Line] = {}
    for row in chains(links):
        keys = tuple(dict.fromkeys(row))
        if set(keys).isdisjoint(near):
            continue
        nodes = [draft.nodes[key] for key in keys]
        path = _path(draft, keys)
        radius = max(slack * float(norms(np.ptp(path, axis=0))), *(node.fuzzy.beads[:, 2].max() for node in nodes))
        spline = FuzzySpline.along(path, radius, SECONDS_PER_RADIUS)
        runs[keys] = spline, sorted({stroke for node in nodes for stroke in node.strokes})
    return runs


def _is_smooth(draft: Draft, joint: int, keys: Sequence[int]) -> bool:
    """Tell whether just a line and an arc end in a joint, and the one leads into the other without a kink."""
    shapes = [draft.nodes[key].shape for key in keys]
    lines, arcs = [each for each in shapes if isinstance(each, Segment)], [e for e in shapes if isinstance(e, Arc)]
    if not len(lines) == len(arcs) == len(shapes) - 1 == 1:
        return False
    spoke = draft.joints[joint].point - arcs[0].oval.centre
    return bool(abs(unit(spoke) @ unit(lines[0].ends[1] - lines[0].ends[0])) < _TANGENT)


def _path(draft: Draft, keys: Sequence[int]) -> FloatArray:
    """Join the paths of a row of nodes, whichever way each of them runs."""
    paths = [draft.nodes[key].path for key in keys]
    if draft.joints_of(keys[:1])[1] not in draft.joints_of(keys[1:2]):
        paths[0] = paths[0][::-1]
    for index in range(1, len(paths)):
        if norms(paths[index][[0, -1]] - paths[index - 1][-1]).argmin() == 1:
            paths[index] = paths[index][::-1]
    return np.concatenate(paths)


def _keeps_to(draft: Draft, key: int, spline: FuzzySpline) -> bool:
    """Tell whether a stroke stays on one node, which can then change without its neighbours."""
    node = draft.nodes[key]
    return bool(shapely.distance(shapely.points(spline.beads[:, :2]), geometry(node.path)).max() < node.radius)
