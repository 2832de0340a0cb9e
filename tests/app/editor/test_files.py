"""Nothing is lost on the way to and from the disk."""

import sys
from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from app.document import ink
from app.document.file_format import document_bytes, read_document, save_document
from app.document.outputs import Options
from app.editor import launch
from app.editor.files.autosave import abandoned, recovery_folder
from app.editor.files.export_dialog import ExportDialog
from app.editor.mishaps import Mishaps
from app.examples import example_path

LINE = [(100, 100), (300, 200)]
Answer = QMessageBox.StandardButton


def answering(act):
    """Do something to the next dialog, once it is open."""
    QTimer.singleShot(0, lambda: act(QApplication.activeModalWidget()))


def save_to(monkeypatch, name):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (name, ""))


def message(designer):
    designer.until(lambda: designer.window.findChild(QMessageBox))
    box = designer.window.findChild(QMessageBox)
    text = box.text()
    box.accept()
    return text


@pytest.mark.parametrize(
    ("answer", "name", "closed", "files"),
    [
        (Answer.Cancel, "", False, []),
        (Answer.Save, "", False, []),
        (Answer.Save, "a.b", True, ["a.b.inkform"]),
        (Answer.Discard, "", True, []),
    ],
)
def test_closing_with_changes_asks(designer, monkeypatch, answer, name, closed, files):
    designer.stroke(LINE)
    designer.until(lambda: not designer.window.filing.autosave.pending)
    save_to(monkeypatch, name)
    answering(lambda box: box.button(answer).click())
    assert designer.window.close() == closed
    assert [path.name for path in Path().glob("*.inkform")] == files
    assert len(list(recovery_folder().glob("*.inkform"))) == (not closed)


def test_undoing_back_to_what_was_saved_leaves_nothing_to_ask_or_recover(designer):
    designer.stroke(LINE)
    designer.window.filing.save_to(Path("a.inkform"))
    designer.stroke(LINE)
    assert designer.window.isWindowModified()
    designer.do("undo")
    designer.until(lambda: not designer.window.filing.autosave.pending)
    assert (designer.window.isWindowModified(), list(recovery_folder().glob("*.inkform"))) == (False, [])


def test_a_live_windows_copy_is_left_alone_and_a_dead_ones_comes_back_with_its_file(designer):
    designer.window.filing.save_to(Path("a.inkform"))
    designer.stroke(LINE)
    designer.until(lambda: not designer.window.filing.autosave.pending)
    assert list(abandoned()) == []
    designer.window.filing.autosave.slot.lock.unlock()
    (window,) = launch.open_windows([])
    assert (document_bytes(window.desk.document), window.isWindowModified()) == (
        document_bytes(designer.document),
        True,
    )
    assert window.filing.save()
    assert len(read_document(Path("a.inkform")).sketch.strokes) == 1
    window.close()


def test_an_unreadable_recovery_copy_is_set_aside(screen):
    launch.application()
    recovery_folder().mkdir(parents=True)
    (recovery_folder() / "x.inkform").write_bytes(b"PK damaged")
    (window,) = launch.open_windows([])
    assert ("could not be recovered" in window.banner.label.text(), window.close()) == (True, True)
    assert [path.read_bytes() for path in recovery_folder().iterdir()] == [b"PK damaged"]


def test_a_damaged_file_gets_a_plain_message_and_nothing_changes(designer, speaker):
    content = document_bytes(speaker)[:5000]
    Path("<i>a.inkform").write_bytes(content)
    designer.stroke(LINE)
    before = designer.document
    designer.open("<i>a.inkform")
    assert message(designer) == "<i>a.inkform: the document is damaged or cut short. Open another copy of it."
    assert (designer.document, Path("<i>a.inkform").read_bytes()) == (before, content)


def test_a_failed_save_says_why_and_the_work_stays_unsaved(designer):
    designer.stroke(LINE)
    assert not designer.window.filing.save_to(Path("nowhere/a.inkform"))
    assert ("folder does not exist" in message(designer), designer.window.isWindowModified()) == (True, True)


def test_files_open_by_drop_from_the_recent_list_and_from_the_examples(designer, speaker):
    save_document(speaker, Path("R&D.inkform"))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(Path("R&D.inkform").resolve()))])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    for event in (QDragEnterEvent(QPointF(300, 300), *how), QDropEvent(QPointF(300, 300), *how)):
        QApplication.sendEvent(designer.window.windowHandle(), event)
    designer.wait()
    assert document_bytes(designer.document) == document_bytes(speaker)
    filing, original = designer.window.filing, example_path("toaster").read_bytes()
    next(action for action in filing.examples.actions() if action.text() == "Toaster").trigger()
    designer.wait()
    assert (designer.desk.session.name, designer.desk.session.path, designer.document.solid) == ("toaster", None, None)
    filing.recent.aboutToShow.emit()
    (recent,) = filing.recent.actions()
    recent.trigger()
    designer.wait()
    assert (recent.text(), designer.desk.session.name, example_path("toaster").read_bytes()) == (
        "R&&D.inkform",
        "R&D",
        original,
    )


def test_every_format_of_the_export_dialog_is_written(turning, monkeypatch):
    def choose(dialog, index):
        dialog.format.setCurrentIndex(index)
        for box in dialog.sides:
            box.setValue(48)
        dialog.accept()

    formats = ExportDialog(turning.window, turning.desk, "").format
    save_to(monkeypatch, "out")
    for index in range(formats.count()):
        answering(lambda dialog, index=index: choose(dialog, index))
        turning.do("export")
        assert Path(f"out{formats.itemData(index)}").stat().st_size > 500
        Path(f"out{formats.itemData(index)}").unlink()  # a board and a drawing have the same suffix
    assert formats.count() >= 8


def test_a_cancelled_export_leaves_no_file(turning):
    exporter = turning.window.exporting.worker
    exporter.hold(True)
    turning.window.exporting.export(Path("a.gif"), ExportDialog(turning.window, turning.desk, ".gif").options)
    turning.window.commands["escape"].trigger()
    exporter.close()
    assert list(Path().glob("*.gif")) == []


def test_an_unexpected_error_shows_a_message_and_keeps_the_work(designer, monkeypatch):
    designer.stroke(LINE)
    before = designer.document
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", Mishaps([designer.window]))
        patch.setattr(ink, "unsnap", lambda _: 1 / 0)
        designer.window.commands["freehand"].setEnabled(True)
        designer.window.commands["freehand"].trigger()
    assert "Your work is unharmed" in message(designer)
    (copy,) = recovery_folder().glob("*.inkform")
    assert document_bytes(read_document(copy)) == document_bytes(before)
    designer.stroke(LINE)
    assert len(designer.document.sketch.strokes) == 2


def test_several_files_are_built_without_replacing_any(designer):
    Path("toaster.stl").write_text("mine")
    designer.window.exporting.build_several([str(example_path("toaster")), "none.svg"], Path(), ".stl", Options())
    assert message(designer) == "Built 1 file. 1 could not be built."
    assert (Path("toaster.stl").read_text(), Path("toaster (2).stl").stat().st_size > 1000) == ("mine", True)


def test_a_picture_lies_under_the_ink_and_is_saved_with_the_document(designer):
    Image.new("RGB", (300, 200), (0, 0, 255)).save("photo.png")
    designer.window.filing.lay_under(Path("photo.png"))
    designer.wait()
    designer.stroke([(200, 300), (500, 300)])
    image = designer.screenshot(whole=False)
    assert (
        image.getpixel((350, 340)) == pytest.approx((146, 146, 248), abs=6),
        max(image.getpixel((350, 300))) < 90,
    ) == (True, True)
    designer.window.filing.save_to(Path("a.inkform"))
    Path("photo.png").unlink()
    assert read_document(Path("a.inkform")).underlay.image == designer.document.underlay.image
    designer.do("no_underlay")
    assert min(designer.screenshot(whole=False).getpixel((350, 340))) > 240
