"""What goes wrong with OpenGL in a window, one test each."""

from pathlib import Path

import moderngl
import numpy as np
import trimesh
from PySide6.QtWidgets import QApplication, QWidget

from app.document.file_format import read_document
from app.document.outputs import Options
from harness.designer import Designer, as_image
from render.pictures import still
from render.styles import STYLES
from tests.looks import difference, grey, inked


def edge_shows(designer):
    edge = designer.document.solid.model.parts[0].form.edge("front_right")
    return inked(designer.screenshot(whole=False), designer.sees(edge.at(np.linspace(0.2, 0.8, 20))), 5).all()


def test_the_picture_follows_every_resize_down_to_nothing(turning):
    for size in ((1400, 900), (800, 700)):
        turning.window.resize(*size)
        turning.until(lambda size=size: turning.window.width() == size[0])
        assert edge_shows(turning)
    size = turning.viewport.size()
    turning.viewport.setMinimumSize(0, 0)
    turning.viewport.resize(0, 0)
    turning.wait()
    turning.viewport.resize(size)
    assert edge_shows(turning)


def test_the_viewport_survives_moving_to_another_window(turning):
    before, other, parent = turning.screenshot(whole=False), QWidget(), turning.viewport.parent()
    turning.viewport.setParent(other)
    other.show()
    assert difference(turning.screenshot(whole=False), before) == 0
    turning.viewport.setParent(parent)


def test_two_windows_and_an_offscreen_picture_do_not_disturb_each_other(turning):
    other = Designer((700, 500))
    other.stroke([(50, 50), (300, 300)])
    still(turning.document.scene, Options().pose, (64, 64), STYLES["marker"])
    turning.do("zoom_out")
    assert edge_shows(turning)
    assert inked(other.screenshot(whole=False), [(200, 200)]).all()
    other.close()
    turning.do("zoom_in")
    assert edge_shows(turning)


def test_no_mode_or_style_raises_an_opengl_error(turning):
    pictures = []
    for command in (
        "style_pencil",
        "style_shaded",
        "style_mesh",
        "style_marker",
        "mode_correct",
        "mode_sketch",
        "guides",
    ):
        turning.do(command)
        pictures.append(turning.screenshot(whole=False))
        with turning.viewport.surface._context as context:
            assert context.error == "GL_NO_ERROR"
    assert len({picture.tobytes() for picture in pictures}) == len(pictures)


def test_without_opengl_it_says_so_and_still_saves_and_exports(screen, monkeypatch):
    def fail(**_):
        raise Exception("no driver")

    monkeypatch.setattr(moderngl, "create_context", fail)
    designer = Designer()
    designer.open("example:toaster")
    designer.do("make")
    assert grey(designer.screenshot(whole=False)).min() < 0.4  # the notice
    assert designer.window.filing.save_to(Path("a.inkform"))
    designer.window.exporting.export(Path("a.stl"), Options())
    designer.wait()
    assert (read_document(Path("a.inkform")).solid is not None, trimesh.load("a.stl").is_volume) == (True, True)
    designer.close()


def test_the_clipboard_gets_what_the_viewport_shows(turning):
    turning.do("view_left", "copy")
    assert difference(as_image(QApplication.clipboard().image()), turning.screenshot(whole=False)) == 0


def test_the_dark_theme_darkens_the_window_and_not_the_paper(turning):
    light, paper = turning.screenshot(), turning.screenshot(whole=False)
    turning.do("theme_dark")
    assert grey(turning.screenshot())[-8].mean() < 0.3 < 0.7 < grey(light)[-8].mean()
    assert np.median(grey(turning.screenshot(whole=False))) == np.median(grey(paper))
    turning.do("theme_light")


def test_the_hint_shows_until_the_first_solid(screen):
    designer = Designer()
    assert grey(designer.screenshot(whole=False)).min() < 0.6
    designer.open("example:toaster")
    designer.do("make")
    designer.close()
    designer = Designer()
    assert grey(designer.screenshot(whole=False)).min() > 0.95
    designer.close()


def test_keys_are_shared_only_as_meant_and_every_toolbar_button_explains_itself(designer):
    actions = [designer.window.commands[name] for name in designer.window.commands.names]
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    # Each of these does the like thing in several modes. The tests of random use see that only one is ever on offer.
    assert {key for key in keys if keys.count(key) > 1} == {"Return", "Enter", "Ctrl+D", "R", "N"}
    tools = [designer.window.commands[name] for name in designer.window.commands.names if name.startswith("tool_")]
    assert all("\n" in action.toolTip() and not action.icon().isNull() for action in tools)
