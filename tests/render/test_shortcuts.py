"""The quick ways of building and inking an edited solid give what the plain ways do."""

from dataclasses import replace

import numpy as np
import pytest

from app.document.opening import open_document
from app.examples import example_path
from core2d.polyline import unit
from recon3d.solids import space
from recon3d.solids.booleans import union
from render.ambient import Ambient
from render.binding.mark_positions import placed
from tests import products
from tests.models import block, pushed


@pytest.mark.parametrize("across", [0.0, 14.0, 40.0])
def test_a_boss_between_two_cuts_fills_the_first_and_is_cut_by_the_second(across):
    model = pushed(block(), "top", 12, -10)
    model = pushed(pushed(model, "top", 8, 15, (across, 0)), "top", 3, -20, (across, 0))
    in_order = union([])
    for part in model.parts:
        in_order = in_order - part.solid(None) if part.operation == "subtract" else in_order + part.solid(None)
    assert model.mesh.volume == pytest.approx(in_order.volume(), rel=1e-9)


def test_the_normals_of_a_swollen_face_are_square_to_it():
    random, step = np.random.default_rng(0), 1e-6
    face = block().parts[0].form.face("top")
    edges = tuple(
        replace(edge, control=edge.control + np.pad(random.normal(size=(6, 3)), [(1, 1), (0, 0)]))
        for edge in face.edges
    )
    face = replace(face, edges=edges, swell=np.pad(random.normal(size=(6, 6, 3)), [(1, 1), (1, 1), (0, 0)]))
    u, v = random.random((5, 1)), random.random(4)
    ways = face.at(u + step, v) - face.at(u - step, v), face.at(u, v + step) - face.at(u, v - step)
    assert face.normal(u, v) == pytest.approx(unit(np.cross(*ways)), abs=1e-6)


def test_the_map_of_shade_holds_the_solids_volume():
    mesh = products.product(products.cylinder(60, 80), products.cylinder(25, 70, (0, 0, 76))).mesh
    ambient = Ambient.of(mesh.vertices, mesh.triangles)
    assert ambient.fullness.sum() / 255 * ambient.cell**3 == pytest.approx(mesh.volume, rel=0.01)


def test_ink_is_placed_alike_in_any_order_and_follows_parts_that_move():
    scene = open_document(example_path("tutorial")).scene
    model, ink = scene.model, scene.ink
    order = np.random.default_rng(0).permutation(len(ink))
    before, shuffled = placed(ink, model).each(), placed([ink[index] for index in order], model).each()
    for index, ribbon in zip(order, shuffled, strict=True):
        assert ribbon["place"] == pytest.approx(before[index]["place"], abs=1e-3)
    raised = replace(model, parts=tuple(part.mapped(space.shift(5 * space.Z)) for part in model.parts))
    moves = [after["anchor"] - was["anchor"] for after, was in zip(placed(ink, raised).each(), before, strict=True)]
    assert np.median(np.concatenate(moves), axis=0) == pytest.approx((0, 0, 5), abs=1e-3)
