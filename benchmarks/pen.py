"""The front end on the test data of JumpakuCurves, the implementation by the author of the thesis."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from core2d import Sketch, Stroke
from core2d.draft.cleaning import clean
from core2d.draft.manner import Manner
from core2d.fuzzy.generation import generate
from core2d.fuzzy.points import possibility
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import identify
from core2d.identification.quarters import count_quarters
from core2d.settings import Settings

RECORDED = Settings(velocity_fuzziness=0.004, acceleration_fuzziness=0.003, overlap_grade=0.5)
_PEN_RATE = 100  # samples a second


def cases(data: Path, name: str) -> Any:
    """One of its files."""
    return json.loads((data / "pen" / f"{name}.json").read_text())


def spline(entry: Any) -> FuzzySpline:
    """A recorded one."""
    return FuzzySpline(np.array(entry["knots"]), np.array(entry["control"]), entry["knots"][0], entry["knots"][-1])


def generation(data: Path) -> float:
    """The least possibility between our fuzzy splines and the recorded ones, at the same times."""
    grades = []
    for case in cases(data, "generate"):
        rows, expected = np.array(case["points"]), spline(case["fsc"])
        times = np.linspace(expected.start, expected.end, 200)
        grades.append(possibility(generate(Stroke(rows[:, :2], rows[:, 2]), RECORDED).at(times), expected.at(times)))
    return float(np.min(grades))


def identification(data: Path) -> int:
    """How many of 12 classes agree."""
    return sum(identify(spline(case["fsc"])).kind.value == case["class"] for case in cases(data, "identify"))


def quarters(data: Path) -> int:
    """Likewise, of 20."""
    return sum(
        count_quarters(spline(c["fsc"]), circular=c["class"] == "CA") == c["quarters"] for c in cases(data, "quarters")
    )


def whole_curves(data: Path, name: str) -> tuple[int, int]:
    """Count the recorded curves that `inkform clean` leaves in one piece, and those that also get the right class."""
    whole = right = 0
    for case in cases(data, name):
        curve = spline(case["fsc"])
        times = np.arange(curve.start, curve.end, 1 / _PEN_RATE)
        nodes = clean(Sketch((Stroke(curve.at(times)[:, :2], times),)), Manner()).nodes.values()
        whole += len(nodes) == 1
        right += [node.kind.value for node in nodes] == [case["class"]]
    return whole, right


def shapes(data: Path) -> int:
    """How many of 120 shapes of one stroke come out as meant."""
    meant = 0
    for case in cases(data, "shapes"):
        rows = np.array(case["points"])
        draft = clean(Sketch((Stroke(rows[:, :2], rows[:, 2]),)), Manner())
        found = [[draft.nodes[key].kind.value for key in keys] for keys in draft.objects]
        meant += found == [["L"] * case["lines"]] if case["lines"] else found in ([["C"]], [["E"]])
    return meant
