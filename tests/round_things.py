"""Models with no box in them, and sketches of exactly those, drawn without the reader."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np

from core2d import Drawing
from core2d.polyline import runs
from core2d.shapes.curve import Curve
from core2d.shapes.primitives import Segment
from harness.hand import Hand
from harness.studio import viewpoint
from recon3d import Model
from recon3d.solids import space
from recon3d.solids.part import Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep
from render.binding.seen_lines import Guides

UPRIGHT = np.eye(3, 4)
BODY, HANDLE, FEET = range(3)


def segments(*points):
    return tuple(Segment(np.array(pair, float)) for pair in pairwise(points))


def model_of(*parts, turn=55, rise=25):
    parts = tuple(replace(part, key=key, from_sketch=True) for key, part in enumerate(parts))
    model = Model(parts, viewpoint(parts[0].form, "three-point", turn, rise), "three-point", 1.0)
    return replace(model, camera=viewpoint(model, "three-point", turn, rise))


@cache
def jug():
    """A turned body from z = 15 to 165, a swept handle behind it, and a pair of long feet."""
    side = Curve.of(np.array([[(60.0, 15), (75, 60), (65, 120), (40, 165)]]))
    profile = (*segments((0, 15), (60, 15)), side, *segments((40, 165), (0, 165)))
    spine = np.array([(0.0, 35, 140), (0, 100, 155), (0, 130, 100), (0, 100, 45), (0, 50, 45)])
    foot = segments((20, -70), (45, -70), (45, 70), (20, 70), (20, -70))
    return model_of(
        Part(Revolution(UPRIGHT, profile)),
        Part(Sweep(UPRIGHT, spine, np.full((5, 2), 9.0)), name="Handle"),
        Part(Prism(UPRIGHT, foot, 18.0), name="Feet", paired=True),
    )


def drawn(model, *, looseness=1.0, astray=0.0, seed=0):
    """A hand that has drawn the visible lines twice, on a sheet that is out of true by up to `astray` pixels."""
    hand, guides = Hand(np.random.default_rng(seed), looseness), Guides.of(model, ())
    paper = guides.projected + astray * np.sin(guides.projected[:, ::-1] / 210 + (0.5, 2.0)) / np.sqrt(2)
    for line in range(len(guides.parts)):
        for start, stop in runs(guides.visible[guides.rows(line)]):
            if stop - start > 4:
                hand.line(paper[guides.rows(line)][start:stop], 0.85, 2, overshoot=10)
    return hand


def drawing_of(hand):
    """Without feature lines, which only a traced box needs."""
    return Drawing(hand.sketch(), ())


def moved(model, key, step):
    parts = (part.mapped(space.shift(np.array(step, float))) if part.key == key else part for part in model.parts)
    return replace(model, parts=tuple(parts))
