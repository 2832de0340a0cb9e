"""The draft, through the real window."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest

from app.document.file_format import document_bytes
from app.document.outputs import Options
from core2d.shapes.primitives import Polyline
from harness.studio import oval
from tests.core2d.test_beautification import zigzag
from tests.drafts import assert_sound, classes
from tests.looks import difference, inked

BOX = np.array([(102, 98), (402, 104), (398, 303), (97, 297), (101, 104)], float)


@pytest.fixture
def drafter(designer):
    designer.do("mode_draft")
    yield designer
    assert_sound(designer.document.draft)


def corners(designer):
    return designer.on_screen(np.array([joint.point for joint in designer.document.draft.joints.values()]))


def tab(designer):
    QTest.keyClick(designer.viewport, Qt.Key.Key_Tab)


def test_the_shape_appears_at_pen_up_and_the_runner_up_and_the_ink_come_back_after_reopening(drafter):
    drafter.stroke(oval(300, 300, 125, 112), 0.9)
    (circle,) = drafter.document.draft.nodes.values()
    assert inked(drafter.screenshot(whole=False), drafter.on_screen(circle.path), 1.5).all()
    plain = drafter.screenshot(whole=False)
    drafter.do("halo")
    assert difference(drafter.screenshot(whole=False), plain) > 0.01
    drafter.window.filing.save_to(Path("a.inkform"))
    saved = document_bytes(drafter.document)
    drafter.open("a.inkform")
    assert (document_bytes(drafter.document), classes(drafter.document.draft)) == (saved, [["C"]])
    drafter.do("other_reading")
    assert classes(drafter.document.draft) != [["C"]]
    drafter.do("freehand")
    (raw,) = drafter.document.draft.nodes.values()
    assert (type(raw.shape), raw.shape.points.tolist()) == (Polyline, drafter.document.draft.strokes[0].points.tolist())
    drafter.do("undo", "undo")
    assert document_bytes(drafter.document) == saved


def test_the_grid_follows_the_zoom_and_can_be_turned_off(drafter):
    def lines():
        row = np.asarray(drafter.screenshot(whole=False), int)[203, :, 0]
        return np.count_nonzero(np.diff(row) < -2)

    counts = [lines()]
    for _ in range(3):
        drafter.do(*["zoom_in"] * 4)
        counts.append(lines())
    assert 25 < min(counts) <= max(counts) < 100
    drafter.do("grid")
    drafter.stroke([(101.3, 50.7), (303.1, 133.3)])
    assert (lines(), corners(drafter)[0]) == (0, pytest.approx([101.3, 50.7], abs=0.5))


def test_select_move_scale_turn_copy_delete_and_export(drafter):
    drafter.stroke(BOX, 2)
    drafter.do("tool_select")
    before, start = corners(drafter), drafter.document
    drafter.stroke([(50, 50), (450, 350)])
    drafter.stroke([(250, 200), (310, 260)])
    assert corners(drafter) == pytest.approx(before + 60)
    grip = corners(drafter).max(axis=0) + 8
    drafter.stroke([grip, (grip + corners(drafter).min(axis=0)) / 2])
    assert np.ptp(corners(drafter), axis=0) == pytest.approx(np.ptp(before, axis=0) / 2)
    middle = corners(drafter).mean(axis=0)
    drafter.stroke([(middle[0], corners(drafter)[:, 1].min() - 38), middle + np.array([90, 0])])
    assert np.ptp(corners(drafter), axis=0) == pytest.approx(np.ptp(before, axis=0)[::-1] / 2)
    drafter.do("mirror_copy", "duplicate", "delete")
    assert classes(drafter.document.draft) == [["L"] * 4] * 2
    for name, word in (("a.svg", b"<line"), ("a.dxf", b"\nLINE")):
        drafter.window.exporting.export(Path(name), Options())
        drafter.wait()
        assert Path(name).read_bytes().count(word) == 8
    drafter.do(*["undo"] * 6)
    assert drafter.document is start


def test_candidates_show_faintly_a_tap_chooses_and_drawing_on_accepts(drafter):
    drafter.window.resize(1060, 760)  # so that the whole box is in the viewport
    drafter.wait()
    drafter.stroke(BOX, 2)
    drafter.stroke([(460, 130), (640, 287)])
    offer = drafter.desk.offer
    ends = [drafter.on_screen(option.outlines[-1]) for option in offer.options]
    other = max(range(len(ends)), key=lambda index: np.abs(ends[index] - ends[0]).max())
    picture = np.asarray(drafter.screenshot(whole=False), int)
    assert (np.count_nonzero(picture[..., 0] - picture[..., 1] > 30) > 50, other > 0) == (True, True)
    drafter.tap(ends[other][np.abs(ends[other] - ends[0]).max(axis=1).argmax()])
    assert drafter.document is offer.options[other].document
    tab(drafter)
    assert drafter.document is offer.options[(other + 1) % len(ends)].document
    drafter.stroke([(100, 500), (300, 500)])
    drafter.do("undo", "undo")
    assert len(drafter.document.draft.nodes) == 4


def test_a_scribble_or_the_eraser_trims(drafter):
    for line in ([(100, 300), (500, 300)], [(220, 200), (220, 400)], [(380, 200), (380, 400)]):
        drafter.stroke(line)
    scribble = zigzag(1.5, at=(300, 300))
    drafter.stroke(scribble.points, 0.7)
    drafter.stroke([(370, 380), (390, 380)], eraser=True)
    places = [(150, 300), (300, 300), (450, 300), (380, 250), (380, 360)]
    assert inked(drafter.screenshot(whole=False), places, 5, 0.4).tolist() == [True, False, True, True, False]


def test_a_drag_keeps_the_rectangle_and_tab_cycles_during_and_after_it(drafter):
    drafter.stroke(BOX, 2)
    drafter.do("tool_adjust")
    before, start = corners(drafter), drafter.document
    grip = np.array([before[:, 0].max(), 240])
    drafter.pen(QEvent.Type.TabletPress, grip)
    for step in (20, 60):
        drafter.pen(QEvent.Type.TabletMove, grip + np.array([step, 0]))
    stretched = corners(drafter)
    assert sorted((stretched - before)[:, 0].round(6)) == [0, 0, 60, 60]
    tab(drafter)
    assert corners(drafter) == pytest.approx(before + np.array([60, 0]))
    drafter.pen(QEvent.Type.TabletRelease, grip + np.array([60, 0]), 0.0)
    assert "“move”" in drafter.window.status.advice.text()
    tab(drafter)
    assert corners(drafter) == pytest.approx(stretched)
    drafter.do("undo")
    assert drafter.document is start


def test_relations_are_added_refused_with_the_conflict_marked_and_removed(drafter):
    for line in pairwise(BOX):
        drafter.stroke(line)
    drafter.do("tool_adjust")
    panel = drafter.window.panel
    drafter.tap((180, corners(drafter)[:, 1].min()))
    panel.values["size"].setValue(80)
    assert np.ptp(corners(drafter)[:, 0]) == pytest.approx(80 * drafter.desk.navigator.frame.zoom)
    before = drafter.document
    QTest.mouseClick(panel.offered["vertical"], Qt.MouseButton.LeftButton)
    picture = np.asarray(drafter.screenshot(whole=False), int)
    assert (drafter.document, drafter.window.banner.isVisible()) == (before, True)
    rows, columns = np.nonzero(
        (picture[..., 0] - picture[..., 1] > 120) & (np.abs(picture[..., 1] - picture[..., 2]) < 8)
    )
    drafter.tap((np.median(columns), np.median(rows)))
    assert [each.kind for each in before.draft.relations if each not in drafter.document.draft.relations] == [
        "horizontal"
    ]


def test_a_curve_is_dragged_by_a_point_and_by_an_end_tangent(drafter):
    x = np.linspace(100, 600, 90)
    drafter.stroke(np.column_stack([x, 300 + 70 * np.sin((x - 100) / 60)]), 2.5)
    drafter.do("tool_adjust")

    def path():
        (node,) = drafter.document.draft.nodes.values()
        return drafter.on_screen(node.path)

    ends, grip = path()[[0, -1]], path()[path()[:, 1].argmin()]
    drafter.stroke([grip, grip - (0, 60)])
    assert inked(drafter.screenshot(whole=False), [grip - (0, 60), grip], 3).tolist() == [True, False]
    drafter.tap(grip - (0, 60))
    way = path()[1] - path()[0]
    drafter.stroke([ends[0] + 46 * way / np.hypot(*way), ends[0] + (50, 0)])
    way = path()[1] - path()[0]
    assert (path()[[0, -1]], way[1] / way[0]) == (pytest.approx(ends), pytest.approx(0, abs=0.08))


def test_a_flat_sketch_can_be_cleaned_into_the_draft(designer):
    designer.stroke(BOX, 2)
    designer.do("from_sketch")
    assert (classes(designer.document.draft), len(designer.document.sketch.strokes)) == ([["L"] * 4], 1)
