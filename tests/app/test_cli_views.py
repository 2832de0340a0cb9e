"""Saying on the command line what a sheet shows."""

from dataclasses import replace
from pathlib import Path

import pytest

from app.cli.main import main
from app.document import solids
from app.document.file_format import read_document, save_document
from recon3d.solids.model import DrawnView
from tests.flat_readings import flat, flat_document, kettle


@pytest.fixture
def asked(tmp_path, monkeypatch):
    """What the reader, which is stood in for, was told that each sheet shows."""
    calls = []

    def reconstruct(drawing, *, shows, **_):
        calls.append(shows)
        model = flat(kettle(), shows if shows in ("front", "top") else "side")
        return (
            replace(model, warnings=(), other_views=(DrawnView("front", model.camera, ()),))
            if shows == "views"
            else model,
        )

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(solids, "reconstruct", reconstruct)
    save_document(flat_document(flat(kettle())), Path("a.inkform"))
    return calls


def test_a_saved_solid_is_read_again_only_if_the_sheet_is_said_to_show_something_else(asked):
    for words in ([], ["--as", "side"], ["--as", "side"], [], ["--as", "views"]):
        assert main(["build", "a.inkform", "-o", "a.inkform", *words]) == 0
    assert (asked, read_document(Path("a.inkform")).steering.shows) == (["side", "views"], "views")
    assert main(["render", "a.inkform", "-o", "a.svg", "--as", "top"]) == 0
    assert asked[2:] == ["top"]


@pytest.mark.parametrize(
    ("shows", "summary"),
    [
        ("side", "side view, front on the left, confidence 0.80"),
        ("views", "flat views, front on the left, confidence 0.80"),
        ("front", "front view, confidence 0.80"),
        ("top", "top view, confidence 0.80"),
    ],
)
def test_the_summary_names_the_view_and_a_front_only_where_it_is_to_one_side(asked, capsys, shows, summary):
    assert main(["build", "a.inkform", "-o", "a.stl", "--as", shows]) == 0
    assert capsys.readouterr().out.splitlines()[0].endswith(f" x 150 mm, {summary}")


def test_an_unknown_kind_of_sheet_is_a_wrong_call(asked):
    with pytest.raises(SystemExit, match="2"):
        main(["build", "a.inkform", "-o", "a.stl", "--as", "back"])
