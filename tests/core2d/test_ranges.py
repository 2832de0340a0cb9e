"""The searches for points in boxes, against trying every pair."""

import numpy as np
import pytest

from core2d.ranges import in_box, points_in_boxes, ranges


def test_ranges_count_up_to_their_stops_and_empty_ones_give_nothing():
    owners, numbers = ranges(np.array([3, 7, 9, -1]), np.array([5, 7, 2, 1]))
    assert (owners.tolist(), numbers.tolist()) == ([0, 0, 3, 3], [3, 4, -1, 0])


@pytest.mark.parametrize("count", [0, 1, 2, 300])
def test_every_point_is_paired_once_with_each_box_that_holds_it(count):
    # Whole numbers put many points on one another, and on the sides of boxes.
    random = np.random.default_rng(count)
    points, low = random.integers(0, 12, (count, 2)).astype(float), random.integers(-2, 13, (2, 80)).astype(float)
    high = low + random.integers(0, 7, low.shape)
    holds = ((points[..., None] >= low) & (points[..., None] <= high)).all(axis=1)
    assert sorted(np.column_stack(points_in_boxes(points, low, high)).tolist()) == np.argwhere(holds).tolist()


def test_a_point_on_the_side_of_one_box_is_not_strictly_inside_it():
    points = np.array([(1, 1, 1), (0, 1, 1), (1, 1, 2), (1.5, 0.5, 1)])
    assert in_box(points, np.zeros(3), np.full(3, 2.0)).tolist() == [0, 3]
