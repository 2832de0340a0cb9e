import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageGrab

from app.document import solids, views
from app.document.document import Look
from app.document.file_format import save_document
from app.document.folio import Content, Folio
from app.document.folio_format import save_folio
from app.viewer.review import Review, read_designs
from render.frame import Frame
from render.orbit import Pose
from tests.looks import difference, eventually, grey, mouse_stroke, running, window_of, xdotool

WITHOUT_QT = "import sys; sys.modules['PySide6'] = None; from app.cli.main import main; sys.exit(main())"


@pytest.mark.skipif(not shutil.which("xdotool"), reason="needs xdotool")
def test_it_turns_steps_and_takes_screenshots_without_qt(screen, speaker):
    def shot(name):
        xdotool("key", "p")
        eventually(Path(name).exists)
        return Image.open(name)

    save_document(speaker, Path("a.inkform"))
    with running("-c", WITHOUT_QT, "view", "a.inkform", "absent.json", "example:toaster") as viewer:
        window = window_of("^a - Inkform")
        first = shot("a-1.png")
        mouse_stroke(window, [(300, 300), (400, 300), (500, 310)])
        turned = shot("a-2.png")
        place = dict(line.split("=") for line in xdotool("getwindowgeometry", "--shell", window).split())
        x, y, middle = int(place["X"]), int(place["Y"]), (0, 60, turned.width, turned.height - 60)
        box = (x, y, x + turned.width, y + turned.height)
        eventually(lambda: difference(ImageGrab.grab(box).crop(middle), turned.crop(middle)) == 0)
        xdotool("key", "s", "Right")
        window_of("^toaster - Inkform")
        shaded = shot("toaster-1.png")
        xdotool("key", "c")
        both = shot("designs-1.png")
        xdotool("key", "Escape")
        assert viewer.wait() == 1  # for the file that is absent
    assert difference(first, turned) > 0.02
    solid = (grey(both) < 0.7).any(axis=0)
    assert (solid[:500].any(), solid[545:555].any(), solid[600:].any()) == (True, False, True)
    assert grey(turned).min() < 0.15 < 0.3 < grey(shaded).min() < 0.8


def test_the_turntable_runs_on_from_design_to_design_and_saved_views_come_back(speaker, tmp_path):
    save_document(views.save_view(speaker, Pose(1.0, 0.2), Frame((5.0, 6.0), 2.0, (400, 300))), tmp_path / "a.inkform")
    review = Review(read_designs(str(tmp_path / "a.inkform")) * 2, (800, 600))
    review.spinning = True
    review.step(-1)
    review.tick(0.05)
    assert (review.index, review.pose.turn > 0, review.placements[0].view.at_home) == (1, True, 0)
    review.next_saved_view()
    assert (review.pose, review.frame) == (Pose(1.0, 0.2), Frame((5.0, 6.0), 4.0, (800, 600)))


def test_a_documents_designs_keep_their_looks_and_turn_together_at_one_scale(speaker, tmp_path):
    small = replace(solids.set_size(speaker, 2, 50.0), look=Look("metal"))
    save_folio(Folio.of(speaker).with_next(Content(small)).renamed(0, "../a/b"), tmp_path / "a.inkform")
    review = Review(read_designs(str(tmp_path / "a.inkform")), (800, 600))
    assert (review.exhibit.name, review.screenshot_path()) == ("../a/b", Path("___a_b-1.png"))
    review.compare()
    review.look_from("left")
    review.drag(100, 0)
    first, second = review.placements
    assert (first.style.material, second.style.material) == (None, "metal")
    assert first.view.camera.turn == second.view.camera.turn == pytest.approx(-np.pi / 2 - 0.7)
    assert first.frame.zoom * first.view.camera.scale == pytest.approx(second.frame.zoom * second.view.camera.scale)
