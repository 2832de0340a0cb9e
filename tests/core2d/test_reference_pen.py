"""Against the expected results of JumpakuCurves, the implementation by the author of the thesis."""

import json

import numpy as np
import pytest

from core2d import Stroke
from core2d.fuzzy.fragmentation import fragments
from core2d.fuzzy.generation import generate
from core2d.fuzzy.points import possibility
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import identify
from core2d.overtracing.blending import blend
from core2d.overtracing.overlap import find_overlap
from core2d.settings import Settings

RECORDED = Settings(velocity_fuzziness=0.004, acceleration_fuzziness=0.003, overlap_grade=0.5)


@pytest.fixture
def cases(reference):
    return lambda name: json.loads((reference / "pen" / f"{name}.json").read_text())


def spline(entry):
    return FuzzySpline(np.array(entry["knots"]), np.array(entry["control"]), entry["knots"][0], entry["knots"][-1])


def test_generation(cases):
    for case in cases("generate"):
        rows, expected = np.array(case["points"]), spline(case["fsc"])
        times = np.linspace(expected.start, expected.end, 200)
        found = generate(Stroke(rows[:, :2], rows[:, 2]), RECORDED)
        assert possibility(found.at(times), expected.at(times)).min() > 0.85


def test_identification(cases):
    assert sum(identify(spline(case["fsc"])).kind.value == case["class"] for case in cases("identify")) >= 11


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
