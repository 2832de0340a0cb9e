import os
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings

from app.examples import example_path
from core2d import find_lines, read_sketch
from recon3d import reconstruct

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")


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
