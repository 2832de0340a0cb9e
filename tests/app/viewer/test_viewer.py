import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageGrab

from app.document import views
from app.document.file_format import save_document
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
        xdotool("key", "Escape")
        assert viewer.wait() == 1  # for the file that is absent
    assert difference(first, turned) > 0.02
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
