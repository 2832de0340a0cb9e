"""The draft: pen-up to result, candidates, a step of a drag beside SolveSpace's solver, and a step of refinement."""

from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from itertools import pairwise

import numpy as np

from benchmarks.timing import milliseconds
from core2d import Stroke
from core2d.arrays import FloatArray
from core2d.constraints.dragging import Drag
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft, Joint, Node
from core2d.draft.manner import Manner
from core2d.draft.stroke_update import draw
from core2d.identification.classes import Kind
from core2d.refinement.curve_handles import Handles
from core2d.shapes.curve import Curve
from core2d.shapes.primitives import Segment
from harness.hand import Hand
from harness.rough_figures import FIGURES, trial
from harness.studio import oval

_T = np.linspace(0.0, 1.0, 120)
PATHS = [
    np.array([(0.0, 0), (260, 30)]),
    np.array([(0.0, 0), (250, 0), (250, 160), (0, 160), (0, 0)]),
    oval(120, 120, 110, 110),
    oval(120, 80, 130, 60)[:130],
    np.column_stack([280 * _T, 60 + 50 * np.sin(9 * _T)]),
]
_BOXES = 50


def strokes(count: int, paths: list[FloatArray], seed: int) -> list[Stroke]:
    """Laid out in rows, each a little over the one before."""
    hand = Hand(np.random.default_rng(seed))
    for number in range(count):
        hand.stroke(paths[number % len(paths)] + np.multiply(divmod(number, 10), (190, 240))[::-1], 0.7)
    return [replace(each, times=None if each.times is None else 2.5 * each.times) for each in hand.strokes]


def sheet(count: int, paths: list[FloatArray]) -> Draft:
    """With so many strokes on it."""
    draft = Draft()
    for stroke in strokes(count, paths, 0):
        draft = draw(draft, stroke, Manner())[0]
    return draft


def pen_up(drafts: list[Draft], paths: list[FloatArray], manner: Manner) -> list[float]:
    """For each draft, the 95th percentile over strokes that fall among its first twenty. They take turns."""
    further = [replace(each, points=each.points + 37) for seed in range(1, 6) for each in strokes(20, paths, seed)]
    times = [[milliseconds(partial(draw, draft, stroke, manner)) for draft in drafts] for stroke in further]
    return list(np.percentile(times, 95, axis=0))


def chain_of_boxes() -> Draft:
    """Rectangles corner to corner, with four right angles each."""
    nodes, joints, relations = {}, {}, []
    for box in range(_BOXES):
        ring = [10 * box, 10 * box + 1, 10 * box + 10, 10 * box + 3]
        for key, corner in zip(ring, ((0, 0), (1, 0), (1, 1), (0, 1)), strict=True):
            joints[key] = Joint(np.add(corner, box) * (60.0, 40.0), 3.0)
        sides = range(10 * box + 4, 10 * box + 8)
        for key, ends in zip(sides, pairwise([*ring, ring[0]]), strict=True):
            nodes[key] = Node(Segment(np.array([joints[end].point for end in ends])), Kind.LINE, (0,), 3.0, ends)
        relations += [Relation("perpendicular", pair) for pair in pairwise([*sides, sides[0]])]
    return replace(Draft().changed(nodes, joints), relations=tuple(relations))


def solvespace_step(draft: Draft, key: int, step: FloatArray) -> float:
    """The same figure and drag. It fails on a relation that says nothing new, so each fourth is left out."""
    import slvs

    slvs.clear_sketch()
    plane = slvs.add_base_2d(1)
    points = {k: slvs.add_point_2d(2, *(joint.point + step * (k == key)), plane) for k, joint in draft.joints.items()}
    lines = {
        k: slvs.add_line_2d(2, *(points[end] for end in node.ends or ()), plane) for k, node in draft.nodes.items()
    }
    for number, relation in enumerate(draft.relations):
        if number % 4 < 3:
            slvs.perpendicular(2, *(lines[k] for k in relation.nodes), plane, False)
    slvs.dragged(2, points[key], plane)
    return milliseconds(lambda: slvs.solve_sketch(2, False))


def main() -> None:
    """Print the figures."""
    few, many, most = (sheet(count, PATHS) for count in (20, 1000, 2000))
    times = pen_up([few, many, most], PATHS, Manner())
    for count, each in zip((20, 1000, 2000), times, strict=True):
        print(
            f"pen-up with {count} strokes on the draft, 95 %: {each:.1f} ms, {each / times[0]:.2f} times that with 20"
        )
    lines = [PATHS[0], PATHS[0][:, ::-1]]
    print(
        f"candidates among 1,000 segments, 95 %: {pen_up([sheet(1000, lines)], lines, Manner(beautify=True))[0]:.1f} ms"
    )

    boxes, key, steps = chain_of_boxes(), 10 * (_BOXES // 2), np.linspace((1.0, 1.0), (25.0, 12.0), 30)
    drag = Drag(boxes, key)
    names = list(drag.intentions(steps[-1]))
    ours = max(np.median([milliseconds(partial(drag.follow, name, step)) for step in steps]) for name in names)
    print(f"a drag step with 200 relations, slowest of {len(names)} intentions: {ours:.1f} ms")
    print(f"  finding the intentions: {milliseconds(lambda: drag.intentions(steps[-1])):.0f} ms")
    if find_spec("slvs"):
        theirs = [solvespace_step(boxes, key, step) for step in steps[::6]]  # each keeps some 70 MB
        print(f"  SolveSpace's solver: {np.median(theirs):.1f} ms")

    curve = max(
        (node.shape for node in few.nodes.values() if isinstance(node.shape, Curve)), key=lambda c: len(c.pieces)
    )
    handles = Handles(curve, 0.1)
    grip = handles.nearest(curve.at(np.array([0.5]))[0])
    refining = np.median([milliseconds(partial(handles.dragged, *grip, step, "angle")) for step in steps])
    print(f"a refinement step: {refining:.2f} ms")
    for name in FIGURES:
        print(f"first candidates give an exact {name}: {sum(trial(name, seed)[1] for seed in range(1000, 1050))} of 50")


if __name__ == "__main__":
    main()
