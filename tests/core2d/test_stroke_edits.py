"""Strokes that are scaled, or partly rubbed out."""

import numpy as np
import pytest

from core2d.strokes.editing import mapped, rubbed_out
from core2d.strokes.stroke import Pen, Stroke

POINTS = np.array([(0.0, 0.0), (100.0, 0.0)])


def test_a_marker_grows_with_the_drawing_and_a_line_keeps_its_weight():
    pens = (Pen(10.0, marker=True), Pen(10.0))
    assert [mapped(Stroke(POINTS, pen=pen), 3 * np.eye(2, 3)).pen.width for pen in pens] == pytest.approx([30, 10])


@pytest.mark.parametrize(("place", "pieces"), [(12.5, 1), (20.0, 2)])
def test_the_spot_eraser_leaves_no_speck(place, pieces):
    assert len(rubbed_out(Stroke(POINTS), np.array([(place, 0.0)]), 10.0)) == pieces
