import sys

import pytest
from PySide6.QtWidgets import QApplication

from harness.designer import Designer
from tests.windows import open_at_solid


@pytest.fixture
def designer(screen, monkeypatch):
    """At a blank window. An error that Qt swallows fails the test."""
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: errors.append(error))
    made = Designer((1000, 760))
    made.desk.choose(hint=False)
    yield made
    made.close()
    for widget in QApplication.topLevelWidgets():  # a change of theme would otherwise restyle all that ever were
        widget.deleteLater()
    if errors:
        raise errors[0]


@pytest.fixture
def turning(designer, speaker):
    """At the example speaker's solid."""
    open_at_solid(designer, speaker, "speaker")
    return designer
