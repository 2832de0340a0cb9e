"""What goes wrong with pens, one test each."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QGuiApplication, QInputDevice, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.document.file_format import read_document
from app.editor.input import keys
from app.editor.input.pointer import Button, Contact, Pointer
from core2d import Stroke, find_lines
from core2d.identification.classes import Kind
from tests.looks import grey, inked, running

T = QEvent.Type
LINE = np.linspace((100.0, 200.0), (500.0, 260.0), 30)


class Log:
    def __init__(self):
        self.calls = []

    def __getattr__(self, name):
        return lambda *_: self.calls.append(name)


def played(script):
    """Capitals are the pen and small letters the mouse: Press, Move, Hover, Release. A dot is a second's rest."""
    log, now = Log(), [0.0]
    pointer = Pointer(log, lambda: now[0])
    for letter in script:
        contact = Contact(np.zeros(2), now[0], 0.5 if letter.isupper() else None)
        now[0] += 1.0 if letter == "." else 0.005
        if letter in "Pp":
            pointer.press(contact, Button.TIP)
        elif letter in "MmHh":
            pointer.move(contact, held=letter in "Mm")
        elif letter in "Rr":
            pointer.release(contact)
    return [call for call in log.calls if call not in ("move", "hover")]


@pytest.mark.parametrize(
    ("script", "kept"),
    [
        ("PMMR", 1),
        ("PpMmMmRr", 1),
        ("PMMRpmmr", 1),
        ("PPMPMR", 1),
        ("pPmMrR", 1),
        ("PMMH", 1),
        ("PMRR", 1),
        ("PMR.pmr", 2),
        ("PMRPMR", 2),
    ],
)
def test_echoes_repeats_and_lost_releases_leave_one_stroke_each(script, kept):
    calls = played(script)
    assert (calls.count("release"), calls.count("press")) == (kept, kept + calls.count("cancel"))


def test_tablet_events_are_accepted_and_their_mouse_copies_ignored(designer):
    for index, point in enumerate(LINE):
        assert designer.pen(T.TabletMove if index else T.TabletPress, point, 0.2 + index / 50)
        designer.mouse(T.MouseMove if index else T.MouseButtonPress, point.round())
    assert designer.pen(T.TabletRelease, LINE[-1], 0.0)
    designer.mouse(T.MouseButtonRelease, LINE[-1])
    (stroke,) = designer.document.sketch.strokes
    assert designer.on_screen(stroke.points[:-1]) == pytest.approx(LINE)
    assert stroke.pressures[[0, -1]] == pytest.approx([0.2, 0.78])


@pytest.mark.parametrize(
    "times", [np.zeros(30), np.arange(30) // 5 * 0.04, np.arange(30) % 15 * 0.01, -np.arange(30) * 0.01]
)
def test_a_bad_clock_gives_the_same_line(designer, times):
    designer.clock = 10.0
    designer.replay(Stroke(designer.desk.navigator.frame.to_paper(LINE), times))
    (line,) = find_lines(designer.document.sketch).lines
    assert (line.kind, np.isfinite(line.spline.beads).all()) == (Kind.LINE, True)


def test_ink_shows_under_the_tip_before_the_pen_lifts_on_turned_and_zoomed_paper(designer):
    designer.do("paper_right", "paper_right", "zoom_in")
    for index, point in enumerate(LINE):
        designer.pen(T.TabletMove if index else T.TabletPress, point)
        QApplication.processEvents()
    live = designer.screenshot(whole=False)
    assert (inked(live, LINE, 1.5).all(), designer.document.sketch.strokes) == (True, ())
    designer.pen(T.TabletRelease, LINE[-1], 0.0)
    designer.do("lines")
    assert np.abs(grey(designer.screenshot(whole=False)) - grey(live)).max() < 0.1


SCALED = """
import numpy as np
from harness.designer import Designer
designer = Designer((700, 500))
designer.desk.choose(hint=False, lines=False)
designer.stroke([(100, 300.5), (340, 300.5)])
dark = 1 - np.asarray(designer.screenshot(whole=False).convert("L")) / 255
rows, columns = np.nonzero(dark > 0.2)
ratio = designer.viewport.devicePixelRatioF()
print(ratio, *((np.average(axis, weights=dark[rows, columns]) + 0.5) / ratio for axis in (columns, rows)))
"""


@pytest.mark.parametrize("scale", [1.25, 1.5, 2])
def test_ink_lands_under_the_tip_at_any_display_scale(screen, scale):
    with running("-c", SCALED, QT_SCALE_FACTOR=str(scale)) as process:
        assert list(map(float, process.stdout.read().split())) == [
            scale,
            pytest.approx(220, abs=0.7),
            pytest.approx(300.5, abs=0.7),
        ]


def test_the_eraser_end_erases_and_one_undo_brings_all_back(designer):
    for offset in (0, 40, 300):
        designer.stroke(LINE + np.array([0, offset]))
    whole = designer.document
    designer.stroke([(300, 150), (300, 330)], eraser=True)
    assert designer.document.sketch.strokes == whole.sketch.strokes[2:]
    assert not inked(designer.screenshot(whole=False), LINE).any()
    designer.do("undo")
    assert designer.document is whole


@pytest.fixture
def touch(designer):
    """Moves fingers through lists of places."""
    device = QTest.createTouchDevice()

    def step(kind, places):
        sequence = QTest.touchEvent(designer.viewport, device, False)
        for finger, place in enumerate(places):
            getattr(sequence, kind)(finger, QPoint(*place), designer.viewport)
        sequence.commit()

    return step


def test_fingers_pan_and_pinch_and_leave_no_ink(designer, touch):
    before = designer.desk.navigator.frame
    touch("press", [(200, 300), (300, 300)])
    touch("move", [(200, 350), (400, 350)])
    touch("release", [(200, 350), (400, 350)])
    assert designer.on_screen(before.to_paper(np.array([(200.0, 300), (300, 300)]))) == pytest.approx(
        np.array([(200, 350), (400, 350)])
    )
    assert designer.document.sketch.strokes == ()


def test_a_resting_palm_changes_neither_ink_nor_view(designer, touch):
    before = designer.desk.navigator.frame
    touch("press", [(600, 500)])
    touch("move", [(630, 520)])  # it lands and slides before the pen does
    assert designer.desk.navigator.frame != before
    designer.pen(T.TabletPress, LINE[0])
    touch("move", [(660, 400)])
    designer.pen(T.TabletMove, LINE[-1])
    designer.pen(T.TabletRelease, LINE[-1], 0.0)
    touch("move", [(400, 400)])
    touch("release", [(400, 400)])
    (stroke,) = designer.document.sketch.strokes
    assert (designer.desk.navigator.frame, designer.on_screen(stroke.points)) == (
        before,
        pytest.approx(LINE[[0, -1, -1]]),
    )


def test_the_wheel_zooms_about_the_pointer_and_the_other_buttons_move_the_paper(designer):
    navigator, at = designer.desk.navigator, np.array([150.0, 120.0])
    spot, no = navigator.frame.to_paper(at), Qt.KeyboardModifier.NoModifier
    wheel = QWheelEvent(
        QPointF(*at),
        QPointF(),
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        no,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(designer.viewport, wheel)
    assert (navigator.frame.zoom, designer.on_screen(spot)) == (pytest.approx(1.44), pytest.approx(at))
    designer.drag([(300, 300), (350, 320)], Qt.MouseButton.MiddleButton)
    assert designer.on_screen(spot) == pytest.approx([200, 140])
    middle = np.divide(navigator.frame.size, 2)
    designer.drag(middle + np.array([(200, 0), (0, 200)]), Qt.MouseButton.RightButton)
    assert (navigator.frame.angle, designer.document.sketch.strokes) == (pytest.approx(np.pi / 2), ())


def test_a_fine_wheel_that_is_called_a_touchpad_zooms_and_a_swipe_pans(designer, monkeypatch):
    monkeypatch.setattr(QGuiApplication, "platformName", lambda: "cocoa")
    kinds = (QInputDevice.DeviceType.TouchPad, QPointingDevice.PointerType.Finger, QInputDevice.Capability.Scroll)
    device, zooms = QPointingDevice("pad", 77, *kinds, 2, 0), []
    for phase in (Qt.ScrollPhase.ScrollUpdate, Qt.ScrollPhase.NoScrollPhase):
        motion = (QPointF(150, 120), QPointF(), QPoint(0, 30), QPoint(0, 60))
        held = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
        event = QWheelEvent(*motion, *held, phase, False, Qt.MouseEventSource.MouseEventNotSynthesized, device)
        QApplication.sendEvent(designer.viewport, event)
        zooms.append(designer.desk.navigator.frame.zoom)
    assert zooms == pytest.approx([1, 1.2**0.5])


def test_macos_gets_other_keys_for_those_that_it_keeps(designer, monkeypatch):
    commands = designer.window.commands
    usual = [each.toString() for name in commands.names for each in commands[name].shortcuts()]
    with monkeypatch.context() as patch:
        patch.setattr(keys.sys, "platform", "darwin")
        there = [keys.on_this_system(each) for each in usual]
    assert not {"Ctrl+M", "Ctrl+H", "F11"} & set(there)
    assert len(set(there)) == len(set(usual))


def test_a_snapped_stroke_runs_to_the_vanishing_point_and_comes_back_freehand_after_reopening(designer, tmp_path):
    vanishing = np.array([1500.0, 100.0])
    for start in np.array([(100.0, 200), (100, 400), (100, 560)]):
        designer.stroke([start, start + 0.3 * (vanishing - start)])
    designer.do("guides", "snap")
    drawn = np.array([(150.0, 300), (330, 281), (500, 272)])
    designer.stroke(drawn)
    start, end = designer.on_screen(designer.document.sketch.strokes[-1].points[[0, -1]])
    assert np.polyval(np.polyfit(*np.array([start, end]).T, 1), vanishing[0]) == pytest.approx(vanishing[1], abs=3)
    assert np.abs(np.array([start, end]) - drawn[[0, -1]]).max() < 0.05 * 350
    designer.window.filing.save_to(tmp_path / "a.inkform")
    designer.open("a.inkform")
    saved = read_document(tmp_path / "a.inkform").sketch.strokes[-1]
    designer.do("freehand")
    assert (designer.document.sketch.strokes[-1].points == saved.freehand).all()
    assert np.diff(saved.freehand[[0, -1]], axis=0)[0] == pytest.approx(drawn[-1] - drawn[0])


def test_clean_lines_show_under_the_ink_and_can_be_hidden(designer):
    designer.stroke(LINE)

    def blue():
        pixels = np.asarray(designer.screenshot(whole=False), int)
        return np.count_nonzero(pixels[..., 2] - pixels[..., 0] > 15)

    assert blue() > 300
    designer.do("lines")
    assert blue() == 0


def test_pens_and_colours_keep_their_look_on_the_sheet(designer):
    designer.do("lines", "colour_Red")
    for row, pen in enumerate(("fine", "pen", "marker", "construction")):
        designer.do(f"tool_{pen}")
        designer.stroke([(100, 100 + 100 * row), (500, 100 + 100 * row)])
    column = np.asarray(designer.screenshot(whole=False), int)[50:450, 300]
    bands = (column[0] - column).reshape(4, 100, 3)
    fine, pen, marker, _ = (bands.max(axis=2) > 20).sum(axis=1)
    assert fine < pen < marker / 3
    assert [band.sum(axis=0).argmin() for band in bands] == [0, 0, 0, 2]
    assert [stroke.role for stroke in designer.document.sketch.strokes] == [None, None, "detail", "construction"]
