import ctypes
import gc
import os
import sys
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings

from app.document import solids
from app.document.opening import open_document
from app.examples import example_path
from core2d import find_lines, read_sketch
from harness.virtual_screen import use_virtual_screen
from recon3d import reconstruct

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # in glibc's malloc.h


def pytest_configure():
    """Have glibc keep freed memory for the next array. Fetching it from the system anew is a tenth of some tests."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(M_TRIM_THRESHOLD, 1 << 30)
        mallopt(M_MMAP_THRESHOLD, 1 << 25)


@pytest.fixture(scope="module", autouse=True)
def _quick_garbage_collection():
    """Keep what has lived this long, which is mostly imported libraries, from being searched for cycles again."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def reference():
    """The folder of strokes drawn by people, which is not part of the project."""
    folder = os.environ.get("INKFORM_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("INKFORM_REFERENCE_DATA does not name a folder")
    return Path(folder)


@pytest.fixture(scope="session")
def built():
    """The model and the drawing of an example, by name."""

    @cache
    def build(name):
        drawing = find_lines(read_sketch(example_path(name)))
        return reconstruct(drawing)[0], drawing

    return build


@pytest.fixture(scope="session")
def speaker():
    """The example speaker as a document with its solid."""
    document = open_document(example_path("speaker"))
    return solids.with_solid(document, solids.read(document))


@pytest.fixture
def screen(tmp_path, monkeypatch):
    """A virtual screen, and a folder of its own for the editor's settings and recovery copies."""
    use_virtual_screen()
    monkeypatch.setenv("INKFORM_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
