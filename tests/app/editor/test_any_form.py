"""The real window, on solids that are no boxes."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from app.document import solids
from app.document.document import Document, Solid
from app.document.file_format import document_bytes, read_document, save_document
from app.viewer.review import Review, read_designs
from harness import monkey
from recon3d.editing.dimensions import free_dimensions
from recon3d.editing.handles import handles_of
from recon3d.solids import space
from render.binding.binding import bind
from tests import products
from tests.looks import inked
from tests.models import ring
from tests.products import document_of, product
from tests.round_things import drawing_of, drawn, jug


def begin(designer, model):
    designer.desk.begin(document_of(model), "product", None)
    designer.wait()


def orange(designer):
    """The pixels (x, y) of the viewport that have the colour of handles and of the reading."""
    red, _, blue = np.moveaxis(np.asarray(designer.screenshot(whole=False), int), -1, 0)
    return np.argwhere((red > 220) & (red - blue > 120))[:, ::-1]


@pytest.mark.parametrize("kind", products.FORMS)
def test_the_first_part_offers_its_own_dimensions_and_handles(designer, kind):
    begin(designer, product(products.FORMS[kind]()))
    designer.do("tool_bend")
    designer.desk.pick(0)
    panel, part = designer.window.panel.parts, designer.desk.part
    shown = [box.accessibleName() for box in panel.dimensions.values() if box.isVisible()]
    assert shown == list(free_dimensions(part))
    assert set(shown) >= set(part.form.dimensions)
    label, box = next(iter(panel.dimensions.items()))
    box.setValue(90)
    assert free_dimensions(designer.desk.part)[label].value == pytest.approx(90)

    before, painted = designer.desk.model, orange(designer)
    handles = designer.sees([each.point for each in handles_of(before.parts[0], designer.desk.camera).values()])
    assert np.abs(handles[:, None] - painted).max(axis=2).min(axis=1).max() < 7
    highest = handles[handles[:, 1].argmin()]
    designer.stroke([highest, highest - (0, 20)])
    assert designer.desk.session.history.undo_label == "Drag Handle"
    assert designer.desk.model.mesh.volume != pytest.approx(before.mesh.volume, rel=1e-3)


def test_a_ring_drawn_on_a_round_wall_is_pushed_in(designer):
    begin(designer, products.mug())
    before, outwards = designer.desk.model, np.array([0.6, -0.8, 0.0])
    frame = space.facing(55 * outwards + 60 * space.Z, outwards)
    designer.do("tool_pen")
    designer.stroke(designer.sees(space.apply(frame, ring((0, 0, 0), 12))), 1.0)
    designer.do("tool_push")
    designer.tap(designer.sees(frame[:, 3]))
    assert (designer.desk.part.name, designer.window.panel.parts.extent.value()) == ("Recess 1", -3)
    assert before.mesh.volume - designer.desk.model.mesh.volume == pytest.approx(np.pi * 144 * 2.7, rel=0.2)


def test_parts_of_the_sketch_are_moved_renamed_hidden_and_deleted(designer):
    begin(designer, products.rack())
    designer.do("tool_move")
    designer.stroke(designer.sees([(0, 85, 80), (25, 85, 80)]))
    assert (designer.desk.picked, designer.desk.part.form.anchor[0]) == (12, pytest.approx(25, abs=2))
    designer.do("delete_part")
    items = designer.window.panel.parts.list
    items.item(0).setText("<b>Feet</b>")
    items.item(0).setCheckState(Qt.CheckState.Unchecked)
    first = designer.desk.model.parts[0]
    assert (items.count(), first.name, first.hidden) == (12, "<b>Feet</b>", True)


def test_the_reading_of_a_smooth_form_shows_its_outline_and_offers_no_corners(designer):
    begin(designer, product(products.mouse()))
    designer.do("mode_correct")
    outline, painted = designer.sees(designer.desk.model.mesh.vertices), orange(designer)
    assert np.abs(painted - outline[outline[:, 1].argmin()]).max(axis=1).min() < 3
    assert designer.window.status.advice.text().startswith("Tap a part")
    before = designer.document
    designer.stroke([outline[0], outline[0] + 30])
    assert designer.document is before


def test_in_the_reading_one_part_hides_the_lines_of_another(designer):
    begin(designer, product(products.cylinder(55, 120), products.cylinder(8, 130, (-40, 52, 0)), products.loop()))
    designer.do("mode_correct")
    behind, above = designer.sees([(-33.7, 56.9, 50), (-33.7, 56.9, 126)])
    gaps = [np.abs(orange(designer) - point).max(axis=1).min() for point in (behind, above)]
    assert (gaps[0] > 10, gaps[1] < 3) == (True, True)


def test_long_labels_do_not_widen_the_panel(designer):
    stations = products.mouse().stations + np.array([0, 0, 20, 0, 20])
    begin(designer, product(replace(products.mouse(), stations=stations)))
    designer.do("tool_bend")
    panel = designer.window.panel.parts
    width = panel.width()
    designer.desk.pick(0)
    designer.screenshot()
    assert (list(panel.dimensions)[-1], panel.width()) == ("Underside squareness", width)


def test_a_jug_with_its_ink_is_resized_rounded_and_loses_a_part_and_opens_again(designer, tmp_path):
    drawing = drawing_of(drawn(jug()))
    designer.desk.begin(Document(drawing.sketch, solid=Solid(jug(), tuple(bind(drawing, jug())))), "jug", None)
    designer.do("tool_move")
    designer.desk.pick(0)
    designer.window.panel.parts.dimensions["Length"].setValue(190)
    designer.desk.pick(1)
    designer.do("delete_part", "round_all")
    designer.desk.fit(glide=False)
    model = designer.desk.model
    assert ([part.name for part in model.parts], len(model.parts[0].roundings)) == (["Body", "Feet"], 2)
    outline = designer.sees(model.mesh.vertices)
    assert inked(designer.screenshot(whole=False), outline[[outline[:, 1].argmin(), outline[:, 0].argmax()]], 6).all()
    save_document(designer.document, tmp_path / "a.inkform")
    review = Review(read_designs(str(tmp_path / "a.inkform")), (400, 300))
    assert review.exhibit.scene.model.size[2] == pytest.approx(205)


def test_a_rounding_that_a_new_reading_has_no_edge_for_is_named(designer, monkeypatch):
    begin(designer, products.mug())
    designer.do("tool_round", "round_all")
    monkeypatch.setattr(solids, "read", lambda _: Solid(product(products.tube()), ()))
    designer.desk.session.solve()
    designer.wait()
    assert "“Piece 0” has no place on the new solid" in designer.window.banner.label.text()


@pytest.mark.parametrize(("make", "seed"), [(products.mug, 1), (lambda: product(products.mouse()), 2)])
def test_random_use_raises_nothing_and_can_be_saved(designer, tmp_path, make, seed):
    begin(designer, make())
    start, random = document_bytes(designer.document), np.random.default_rng(seed)
    for _ in range(60):
        monkey.act(designer, random)
    save_document(designer.document, tmp_path / "a.inkform")
    assert document_bytes(read_document(tmp_path / "a.inkform")) == document_bytes(designer.document) != start
