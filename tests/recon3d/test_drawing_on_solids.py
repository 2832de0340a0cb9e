"""Strokes that reshape the body, make details and add parts."""

from itertools import pairwise

import numpy as np
import pytest

from core2d import InkformError
from core2d.draft.manner import Manner
from core2d.shapes.primitives import Circle
from recon3d.editing import details
from recon3d.editing.outlines import region
from recon3d.editing.reshaping import bend, reshape
from recon3d.solids.space import MIRROR
from tests.models import add_drawn_part, block, by_hand, read_back, ring, seen

T = np.linspace(0, 1, 40)
HUMP = (4 * T * (1 - T))[:, None]
HALF = np.array(0.5)


def bounds(part):
    return np.array([part.sharp.vertices.min(axis=0), part.sharp.vertices.max(axis=0)])


@pytest.mark.parametrize(("turn", "side"), [(50, "right"), (-60, "left"), (125, "right")])
def test_going_over_an_edge_reshapes_it_and_its_mirror_edge(turn, side):
    model = block(turn)
    (stroke,) = by_hand(model, model.parts[0].form.edge(f"top_{side}").at(T) + HUMP * (0, 0, 14))
    changed = reshape(model, stroke, model.camera)
    left, right = (changed.parts[0].form.edge(f"top_{each}") for each in ("left", "right"))
    assert right.at(HALF) == pytest.approx([60, 80, 112], abs=2.5)
    assert np.array_equal(left.control, right.control * MIRROR)
    assert (changed.parts[0].strokes, read_back(changed).is_volume) == ((stroke,), True)


@pytest.mark.parametrize("swell", [15, -12])
@pytest.mark.parametrize(("face", "normal"), [("top", (0, 0, 1)), ("front", (0, -1, 0)), ("right", (1, 0, 0))])
def test_a_section_line_swells_or_hollows_its_face(face, normal, swell):
    model = block()
    line = model.parts[0].form.face(face).at(T, HALF) + HUMP * np.multiply(swell, normal)
    changed = reshape(model, seen(model, line), model.camera)
    assert changed.parts[0].form.face(face).at(T, HALF) == pytest.approx(line, abs=1.0)
    assert all(edge.straight for edge in changed.parts[0].form.edges)
    assert changed.bounds[0, 0] == -changed.bounds[1, 0]


def test_a_dragged_edge_follows_the_pen_and_stays_symmetric():
    model = block()
    start, end = model.camera.project(np.array([[0.0, 0, 100], [0, 0, 118]]))
    edge = bend(model, "front_top", 0.5, end - start, model.camera).parts[0].form.edge("front_top")
    assert edge.at(HALF) == pytest.approx([0, 0, 118], abs=1)
    assert edge.control == pytest.approx(edge.control[::-1] * MIRROR)


def test_a_stroke_in_the_air_reshapes_nothing():
    model = block()
    with pytest.raises(InkformError, match="no edge"):
        reshape(model, seen(model, [(0, 80, 190), (0, 160, 260)]), model.camera)


@pytest.mark.parametrize(("across", "centred"), [(2, True), (24, False)])
def test_an_ellipse_drawn_on_a_face_becomes_a_circle_that_is_centred_if_nearly_so(across, centred):
    model = block()
    (stroke,) = by_hand(model, ring((across, 0, 52), 25, (0, 2)))
    (node,) = (
        details.draft_on(model, stroke, model.camera, Manner(grid=None))[0].parts[0].drafts["front"].nodes.values()
    )
    assert (type(node.shape), node.shape.radius) == (Circle, pytest.approx(25, abs=1))
    assert node.shape.points[0] == pytest.approx([0 if centred else 24, 0], abs=1e-9 if centred else 1.5)


def test_rough_ink_with_gaps_encloses_a_clean_rectangle():
    corners = np.array([(-30, -20), (31, -20.5), (30, 20), (-30, 21), (-30, -20)])
    ink = [np.linspace(a + 0.02 * (b - a), b + 0.03 * (b - a), 9) for a, b in pairwise(corners)]
    outline = details.outline_under(details.Plane(block().parts[0], "front"), np.zeros(2), ink)
    assert (len(outline), region(outline).bounds) == (4, pytest.approx((-30, -20, 30, 20), abs=1.5))


def test_a_box_drawn_on_the_top_stands_on_it():
    model, corners = block(), np.array([(x, y, z) for x in (-30, 30) for y in (40, 100) for z in (100, 140)])
    edges = [(0, 1), (0, 4), (1, 5), (4, 5), (4, 6), (5, 7), (6, 7), (1, 3), (3, 7)]
    part = add_drawn_part(model, by_hand(model, *(corners[list(edge)] for edge in edges)), model.camera).parts[1]
    assert (part.name, bounds(part)) == ("Block 1", pytest.approx(corners[[0, -1]], abs=3))


def test_an_open_profile_is_closed_through_the_body_and_carried_across():
    model = block(60, 20)
    strokes = by_hand(model, [(60, 20, 100), (60, 80, 150)], [(60, 80, 150), (60, 140, 100)])
    changed = add_drawn_part(model, strokes, model.camera)
    assert changed.mesh.volume - model.mesh.volume == pytest.approx(120 * 120 * 50 / 2, rel=0.08)
    assert read_back(changed).body_count == 1


def test_two_ellipses_on_a_side_make_a_pair_of_wheels():
    model = block(55, 20)
    strokes = by_hand(model, ring((60, 45, 40), 24, (1, 2)), ring((82, 45, 40), 24, (1, 2)))
    changed = add_drawn_part(model, strokes, model.camera, paired=True)
    assert (changed.parts[1].kind, changed.size[0]) == ("revolution", pytest.approx(164, abs=5))
    assert bounds(changed.parts[1])[:, 1:] == pytest.approx(np.array([(21, 16), (69, 64)]), abs=2.5)


def test_an_ellipse_and_an_outline_make_a_bottle():
    model = block(0.1, 20)
    heights = np.linspace(0, 90, 40)
    radii = 22 - 10 * np.cos(np.pi * (1 - heights / 90))
    outlines = [np.column_stack([side * radii, np.full(40, 80), 100 + heights]) for side in (-1, 1)]
    strokes = by_hand(model, ring((0, 80, 100), 32), *outlines, ring((0, 80, 190), 12))
    added = add_drawn_part(model, strokes, model.camera).mesh.volume - model.mesh.volume
    assert added == pytest.approx(np.trapezoid(np.pi * radii**2, heights), rel=0.12)


def test_an_open_outline_in_the_air_is_refused():
    model = block(60, 20)
    with pytest.raises(InkformError, match="open"):
        add_drawn_part(model, by_hand(model, [(0, 20, 260), (0, 140, 300)]), model.camera)
