"""Against the expected results of JumpakuCurves, the implementation by the author of the thesis."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from benchmarks import pen
from benchmarks.pen import RECORDED, spline
from core2d import Stroke
from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.draft.stroke_update import draw, draw_spline, is_hold
from core2d.fuzzy.fragmentation import fragments
from core2d.fuzzy.points import possibility
from core2d.identification.free_curves import shape_freely
from core2d.overtracing.overlap import find_overlap
from core2d.overtracing.spline_blending import blend
from core2d.polyline import geometry
from core2d.settings import Settings
from tests.core2d.test_shaping import assert_smooth_and_inside, conics


@pytest.fixture
def cases(reference):
    return lambda name: pen.cases(reference, name)


def test_generation(reference):
    assert pen.generation(reference) > 0.85


def test_identification(reference):
    assert pen.identification(reference) >= 11


def test_fragmentation(cases):
    for case in cases("fragment"):
        found = fragments(spline(case["fsc"]), Settings(stay=0.1, stay_necessity=0.4, stay_possibility=0.6))
        assert [part.moving for part in found] == [part["kind"] == "move" for part in case["fragments"]]
        expected = np.array([(part["from"], part["to"]) for part in case["fragments"]])
        assert np.array([(part.start, part.end) for part in found]) == pytest.approx(expected, abs=1e-3)


def test_blending(cases):
    for case in cases("blend"):
        overlap = find_overlap(spline(case["existing"]), spline(case["overtrace"]), RECORDED)
        assert (overlap is None) == (case["blended"] is None)
        if overlap:
            assert (
                possibility(blend(overlap, 0.75, RECORDED).evenly(30), spline(case["blended"]).evenly(30)).min() > 0.7
            )


def test_quarter_arcs(reference):
    assert pen.quarters(reference) >= 19


def test_free_curves(cases):
    for case in cases("free_curves"):
        curve = shape_freely(spline(case["fsc"]), closed=False)
        assert abs(conics(curve) - case["conics"]) <= 2
        assert_smooth_and_inside(curve, spline(case["fsc"]))


def test_editing_ends_in_the_recorded_shapes(cases):
    draft, manner, recorded = Draft(), Manner(grid=None), cases("editing")
    for step in recorded["steps"]:
        fsc = spline(step["stroke"])
        stroke = Stroke(fsc.at(times := np.linspace(fsc.start, fsc.end, 99))[:, :2], times)
        if is_hold(stroke, manner.size):
            draft = draw(draft, stroke, manner)[0]
        else:
            draft = draw_spline(replace(draft, strokes=(*draft.strokes, stroke)), fsc, manner)[0]
    ours = [geometry(node.path) for node in draft.nodes.values()]
    theirs = [geometry(spline(each).evenly(60)[:, :2]) for each in recorded["final_drawing_nodes"]]
    # The recorded nodes stop short of their joints, by about their fuzziness.
    assert shapely.hausdorff_distance(shapely.union_all(ours), shapely.union_all(theirs), densify=0.1) < 35
    assert len(draft.objects) == 6


def test_smooth_curves_stay_whole(reference):
    assert pen.whole_curves(reference, "identify")[1] >= 11
    assert pen.whole_curves(reference, "quarters")[0] == 20


def test_one_stroke_shapes_come_out_as_meant(reference):
    assert pen.shapes(reference) >= 0.85 * 120
