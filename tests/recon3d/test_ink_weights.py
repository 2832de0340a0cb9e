"""How much a line counts as an edge of the product, by how it was drawn."""

from dataclasses import replace

import numpy as np
import pytest

from core2d import Sketch, Stroke, find_lines
from core2d.polyline import resample
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.evidence import Evidence

ALONG = np.linspace(0.0, 1.0, 200)


def line(*path, pressure=0.8):
    return Stroke(resample(np.array(path, float), 200), pressures=np.full(200, pressure))


FRAME = [line((0, 0), (600, 0)), line((600, 0), (600, 500)), line((600, 500), (0, 500)), line((0, 500), (0, 0))]
ACROSS = line((0, 250), (600, 250))


def dashes_of(*strokes):
    sketch = Sketch((*FRAME, *strokes))
    return Dashes.of(Evidence.of(find_lines(sketch)), sketch)


def firmness_within_frame(*strokes):
    dashes = dashes_of(*strokes)
    within = (np.abs(dashes.evidence.to_paper(dashes.points) - (300, 250)) < (280, 230)).all(axis=1)
    return dashes.firmness[within].mean()


FAINT = {
    "a light line": [line((0, 250), (600, 250), pressure=0.2)],
    "a line that is marked as construction": [replace(ACROSS, role="construction")],
    "a line that is marked as a detail": [replace(ACROSS, role="detail")],
    "hatching": [line((x, 300), (x + 50, 180)) for x in range(200, 400, 16)],
    "a line that wriggles": [line(*np.column_stack([250 + 100 * ALONG, 250 + 3 * np.sin(40 * ALONG)]))],
}


@pytest.mark.parametrize("name", FAINT)
def test_what_is_no_edge_counts_for_much_less_than_one(name):
    assert firmness_within_frame(*FAINT[name]) < 0.4 * firmness_within_frame(ACROSS)


def test_a_light_line_that_is_marked_as_an_edge_counts_in_full():
    assert firmness_within_frame(replace(FAINT["a light line"][0], role="edge")) > 0.9


def test_overshoot_counts_for_less_than_the_rest_of_its_line():
    dashes = dashes_of(line((0, 250), (660, 250)))
    x, y = dashes.evidence.to_paper(dashes.points).T
    assert dashes.firmness[x > 625].mean() < 0.5 * dashes.firmness[(abs(y - 250) < 2) & (abs(x - 300) < 200)].mean()
