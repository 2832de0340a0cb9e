import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

from app.examples import example_path
from core2d import read_sketch
from examples.stroke_files import PRODUCTS, example_sketches
from harness.shaped_products import SHAPED_PRODUCTS

ROOT = Path(__file__).parents[2]


def test_the_wheel_builds_an_example_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    zipfile.ZipFile(wheel).extractall(site)
    assert {path.stem for path in (site / "app" / "example_sketches").iterdir()} == {
        *PRODUCTS,
        *SHAPED_PRODUCTS,
        "finished_kettle",
        "tutorial",
    }
    code = (
        "import app, render, sys; from app.cli.main import main;"
        "assert all(package.__file__.startswith(sys.argv[1]) for package in (app, render));"
        "sys.exit(main(['build', 'example:speaker', '-o', 'a.stl', '-o', 'a.png', '-o', 'a.html']))"
    )
    subprocess.run(
        [sys.executable, "-c", code, site], cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(site)}, check=True
    )
    assert (tmp_path / "a.png").stat().st_size > 10_000


def test_the_example_files_are_what_their_script_draws():
    for name, made in example_sketches().items():
        sketches = read_sketch(example_path(name)), made
        saved, drawn = (np.concatenate([stroke.points for stroke in sketch.strokes]) for sketch in sketches)
        assert saved == pytest.approx(drawn, abs=0.11), name
        assert [stroke.layer for stroke in sketches[0].strokes] == [stroke.layer for stroke in made.strokes]


def test_the_documented_python_example_runs(tmp_path, monkeypatch):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python-api.md").read_text(), re.DOTALL)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert {"speaker.stl", "speaker.png", "speaker.gif"} <= {path.name for path in tmp_path.iterdir()}
