"""A page that lies on its side."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from app.cli.main import main
from app.document.document import Document, Underlay
from app.document.turning_paper import turned
from app.document.underlay import encoded, underlay_picture
from core2d import Sketch, Stroke
from core2d.export.stroke_json import sketch_json
from harness.studio import body
from tests.pens import studio


def test_ink_page_and_underlay_turn_clockwise_together():
    picture = Image.new("RGB", (40, 20), "white")
    picture.paste("black", (0, 0, 10, 10))
    sketch = Sketch((Stroke(np.array([(0.0, 0), (150, 20)])),), (200, 100))
    after = turned(Document(sketch, underlay=Underlay(encoded(picture), (60.0, 30.0), 80.0)), 90)
    assert (after.sketch.strokes[0].points.tolist(), after.sketch.canvas) == ([[100, 0], [80, 150]], (100, 200))
    assert (after.underlay.centre, after.underlay.width) == ((70, 60), 40)
    assert max(underlay_picture(after.underlay.image).convert("RGB").getpixel((16, 3))) < 40


def test_a_page_on_its_side_is_noticed_and_rotate_gives_its_solid(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    upright = Document(studio(body(120, 160, 200), looseness=1).hand.sketch())
    Path("side.json").write_text(sketch_json(turned(upright, -90).sketch))
    main(["build", "side.json", "-o", "a.stl"])
    assert "--rotate 90" in capsys.readouterr().err
    assert main(["build", "side.json", "-o", "a.stl", "--report", "r.json", "--rotate", "90"]) == 0
    report = json.loads(Path("r.json").read_text())
    assert ([*sorted(report["size"][:2]), report["size"][2]], report["warnings"]) == (
        pytest.approx([120, 160, 200], rel=0.04),
        [],
    )
