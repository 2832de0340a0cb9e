import sys

import pytest

from harness.designer import Designer


@pytest.fixture
def designer(screen, monkeypatch):
    """At a blank window. An error that Qt swallows fails the test."""
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: errors.append(error))
    made = Designer((1000, 760))
    made.desk.choose(hint=False)
    yield made
    made.close()
    if errors:
        raise errors[0]


@pytest.fixture
def turning(designer, speaker):
    """At the example speaker's solid."""
    designer.desk.begin(speaker, "speaker", None)
    designer.wait()
    return designer
