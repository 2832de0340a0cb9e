"""Several products on a sheet are told apart, and one product is never torn."""

from dataclasses import replace
from functools import cache
from itertools import accumulate, pairwise

import numpy as np
import pytest

from app.examples import example_path
from benchmarks.families import member
from core2d import Sketch, Stroke, read_sketch
from harness.crowded_sheets import side_by_side
from harness.flat_sheets import annotated, flat_views
from harness.generator import MANNERS
from harness.studio import oval
from recon3d.views.separating import find_products


@cache
def example(name):
    return read_sketch(example_path(name))


@cache
def views():
    return flat_views(member(5, 0, MANNERS["plain"])[1].parts)


def placed(sketch, scale, shift):
    return tuple(replace(each, points=each.points * scale + shift) for each in sketch.strokes)


def test_each_product_gets_its_own_strokes_in_reading_order():
    sketches = [example(name) for name in ("chair", "kettle", "toaster", "mouse")]
    ends = accumulate((len(each.strokes) for each in sketches), initial=0)
    assert find_products(side_by_side(sketches, 2)) == [tuple(range(*pair)) for pair in pairwise(ends)]


def test_a_floor_line_does_not_join_the_products_that_stand_on_it():
    sheet = side_by_side([example("kettle"), example("speaker")])
    floor = Stroke(np.array([(0, 0.7), (1, 0.7)]) * sheet.canvas)
    assert len(find_products(Sketch((*sheet.strokes, floor)))) == 2


def test_two_sets_of_three_views_are_two_products():
    one = Sketch(sum(views().values(), ()))
    assert [len(each) for each in find_products(side_by_side([one, one], gap=0.3))] == [len(one.strokes)] * 2


def handwriting():
    along = np.linspace(0, 60, 900)
    word = np.column_stack([11 * along + 18 * np.cos(3 * along), 24 * np.sin(3 * along)])
    return tuple(Stroke(word + np.array([1000, 200 + 70 * line])) for line in range(6))


COMPANIONS = {
    "a detail": lambda: placed(example("speaker"), 0.35, (950, 100)),
    "notes": handwriting,
    "a bare shadow": lambda: (Stroke(oval(500, 1000, 320, 80)),),
    "a hatched shadow": lambda: tuple(Stroke(np.array([(x, 1150), (x + 90, 950)])) for x in range(200, 800, 12)),
    "a side view": lambda: placed(Sketch(views()["side"]), 1.3, (900, 450)),
    "three views": lambda: placed(Sketch(sum(views().values(), ())), 1.2, (1300, 800)),
}


@pytest.mark.parametrize("name", COMPANIONS)
def test_a_product_keeps_what_goes_with_it(name):
    assert len(find_products(Sketch((*example("mouse").strokes, *COMPANIONS[name]())))) == 1


@pytest.mark.parametrize("names", ["front side top", "front side", "side top", "front top"])
def test_the_flat_views_of_one_product_stay_together(names):
    assert len(find_products(Sketch(sum((views()[name] for name in names.split()), ())))) == 1


def test_annotated_views_and_sheets_without_lines_stay_whole():
    assert len(find_products(annotated(views()))) == 1
    assert find_products(Sketch((Stroke(np.zeros((1, 2))),))) == [(0,)]
