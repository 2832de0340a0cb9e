"""What edits of the ink and its layers mean for the reading, the corrections and the solid."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.document import ink, layering, solids, stroke_edits
from app.document.document import Document, Steering
from app.document.file_format import document_bytes, read_document
from core2d.beautification.holding import snapped
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, geometry, resample
from core2d.shapes import affine
from core2d.strokes.editing import rubbed_out
from core2d.strokes.stroke import Pen, Sketch, SketchLayer, Stroke
from recon3d.correcting.corrections import DeletedPart, StatedPart
from recon3d.views.segments import Segments

MARKER = Pen(30.0, (0.9, 0.4, 0.1), 0.3, marker=True)


def rows(count):
    return tuple(Stroke(np.array([(0.0, 50 * row), (200.0, 50 * row)]), pen=Pen(2.0)) for row in range(count))


def cluttered(document):
    """With marker tone over the sketch, and a larger copy of the sketch on a hidden layer."""
    strokes = document.sketch.strokes
    tone = [Stroke(np.array([(200.0, y), (900.0, y + 90)]), pen=MARKER) for y in range(100, 800, 70)]
    copy = [replace(each, points=1.5 * each.points, layer="Old") for each in strokes]
    return layering.hide_layer(Document(Sketch((*strokes, *tone, *copy))), 1, True)


def test_hidden_layers_and_marker_tone_do_not_change_what_is_read(speaker):
    document = cluttered(speaker)
    read = solids.with_solid(document, solids.read(document))
    assert read.solid.model.mesh.vertices == pytest.approx(speaker.solid.model.mesh.vertices)
    assert Segments.of(document.sketch).ends == pytest.approx(Segments.of(speaker.sketch).ends)
    shown = {mark.stroke for mark in read.scene.marks}
    assert shown == {index for index, stroke in enumerate(document.sketch.strokes) if not stroke.hidden}


def test_a_stated_part_rests_while_its_layer_is_hidden(speaker):
    document, count = cluttered(speaker), len(speaker.sketch.strokes)
    total = len(document.sketch.strokes)
    stated = replace(document, steering=Steering(parts=(StatedPart(tuple(range(total - count, total))),)))
    assert solids.candidates(stated)[0].mesh.vertices == pytest.approx(speaker.solid.model.mesh.vertices)
    assert layering.hide_layer(stated, 1, False).steering is stated.steering


def test_corrections_go_on_to_the_pieces_of_a_stroke_that_is_cut():
    box = np.array([(0.0, 90.0), (200.0, 110.0)])
    steering = Steering(parts=(StatedPart((0, 1)),), deleted=(DeletedPart((2,), box),))
    cut = stroke_edits.erase_spot(Document(Sketch(rows(3)), steering), np.array([(100.0, 50.0)]), 10.0)
    assert (cut.steering.parts[0].strokes, cut.steering.deleted[0].strokes) == ((0, 1, 2), (3,))
    moved = stroke_edits.transform(cut, [3], affine.shift(np.array([5.0, 7.0])))
    assert moved.steering.deleted[0].box == pytest.approx(box + np.array([5, 7]))


def test_the_solid_keeps_the_ink_of_the_strokes_that_were_not_cut(speaker):
    first = speaker.sketch.strokes[0]
    cut = stroke_edits.erase_spot(speaker, resample(first.points, 3)[1:2], 3.0)
    assert len(cut.sketch.strokes) > len(speaker.sketch.strokes)
    before = [speaker.sketch.strokes[mark.stroke] for mark in speaker.solid.marks]
    after = [cut.sketch.strokes[mark.stroke] for mark in cut.solid.marks]
    assert (after, cut.outdated) == ([stroke for stroke in before if stroke in cut.sketch.strokes], True)


def test_the_camera_and_the_corners_go_along_with_the_whole_drawing(speaker):
    model, matrix = speaker.solid.model, affine.spiral(np.array([100.0, 50.0]), 0.5 + 0.1j)
    steering = Steering(corners=model.corners, vanishing=model.camera.vanishing_points)
    moved = stroke_edits.transform(replace(speaker, steering=steering), range(len(speaker.sketch.strokes)), matrix)
    camera, points = moved.solid.model.camera, model.mesh.vertices[::50]
    assert camera.project(points) == pytest.approx(affine.apply(matrix, model.camera.project(points)))
    assert moved.steering.corners == pytest.approx(affine.apply(matrix, model.corners))
    assert moved.steering.vanishing == pytest.approx(camera.vanishing_points)


def test_colour_and_opacity_reach_the_solid_without_a_new_reading(speaker):
    changed = layering.fade_layer(stroke_edits.recolour(speaker, [3], (1.0, 0.0, 0.0)), 0, 0.5)
    assert not changed.outdated
    assert {mark.stroke for mark in changed.scene.marks if mark.pen.colour} == {3}
    assert {mark.pen.opacity for mark in changed.scene.marks} == {0.5}


def test_a_layer_that_is_named_for_construction_makes_its_strokes_that_until_it_is_renamed():
    guides = layering.rename_layer(Document(Sketch(rows(2))), 0, "Guides")
    assert [stroke.role for stroke in guides.sketch.strokes] == ["construction"] * 2
    assert [stroke.role for stroke in layering.rename_layer(guides, 0, "Lid\n").sketch.strokes] == [None] * 2
    assert ink.erase_strokes(guides, [0, 1]).sketch.stack == (SketchLayer("Guides"),)


@pytest.mark.parametrize(
    "layers", [[SketchLayer(None, hidden=True)], [SketchLayer("a")] * 2, [SketchLayer("a", opacity=0)]]
)
def test_a_file_whose_layers_do_not_hold_together_is_refused(layers, tmp_path):
    (tmp_path / "a.inkform").write_bytes(document_bytes(Document(Sketch(rows(1), layers=tuple(layers)))))
    with pytest.raises(InkformError, match="damaged"):
        read_document(tmp_path / "a.inkform")


@given(st.integers(0, 10_000))
def test_the_spot_eraser_takes_the_ink_under_it_and_no_more(seed):
    random = np.random.default_rng(seed)
    stroke, path = Stroke(random.uniform(0, 100, (6, 2))), random.uniform(0, 100, (2, 2))
    pieces, under = rubbed_out(stroke, path, 8.0), geometry(path).buffer(8.0, 64)
    steps = (geometry(stroke.points[index : index + 2]) for index in range(5))
    spared = sum(step.difference(under).length for step in steps)
    assert all(geometry(piece.points).distance(geometry(path)) > 7.9 for piece in pieces)
    assert sum(arc_lengths(piece.points)[-1] for piece in pieces) == pytest.approx(spared, abs=8.0)


_ANGLES = np.linspace(0.0, 2 * np.pi, 200)
_RING = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("arc", 120 * _RING[:80]),
        ("ellipse", _RING[::-1] * (150, 60)),
        ("figure", np.array([(0.0, 0), (250, 0), (250, 160), (0, 160), (0, 0)])),
        ("figure", np.array([(0.0, 200), (100, 0), (200, 200)])),
    ],
)
def test_a_held_stroke_is_laid_on_its_shape_the_way_that_it_was_drawn(name, meant):
    path = resample(meant, 150)
    drawn = path + 1.5 * np.sin(np.arange(150)[:, None] / (5.0, 7.0))
    stroke, called = snapped(Stroke(drawn, np.arange(150) / 120), 8.0, 900.0)
    assert called == name
    assert np.abs(resample(stroke.points, 150) - path).max() < 10
    assert geometry(stroke.freehand).hausdorff_distance(geometry(drawn)) < 2


@pytest.mark.parametrize(
    ("axes", "name"), [((70, 90), "ellipse"), ((44, 56), "ellipse"), ((22, 28), "ellipse"), ((58, 60), "circle")]
)
def test_only_a_very_nearly_round_loop_snaps_to_a_circle_in_perspective(axes, name):
    tilted = resample(_RING * axes @ np.array([(0.9, 0.436), (-0.436, 0.9)]), 60)
    stroke, called = snapped(Stroke(tilted, np.arange(60) / 200), 4.0, 900.0)
    assert called == name
    assert geometry(stroke.points).hausdorff_distance(geometry(tilted)) < 2
