import numpy as np
import pytest

from core2d import InkformError, Stroke


def test_lists_of_whole_numbers_become_float_arrays():
    stroke = Stroke([(0, 0), (3, 4)], [0, 1])
    assert (stroke.points.dtype, stroke.times.dtype, stroke.pressures) == (float, float, None)


@pytest.mark.parametrize(
    "fields", [([],), ([(0, np.nan)],), ([(0, 0, 0)],), ([(0, 0)], [0, 1]), ([(0, 0)], None, [np.inf])]
)
def test_malformed_strokes_are_refused(fields):
    with pytest.raises(InkformError, match="a stroke's"):
        Stroke(*fields)
