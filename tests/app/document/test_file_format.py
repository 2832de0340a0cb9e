import signal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.document import solids
from app.document.document import Document
from app.document.file_format import document_bytes, read_document, save_document
from app.document.migrations import VERSION
from core2d import InkformError
from tests.documents import FIXTURES, archive, members, objects_in, opened
from tests.looks import running


def test_format_1_opens_whole_and_is_not_worked_out_again(monkeypatch):
    monkeypatch.setattr(solids, "reconstruct", None)
    document = read_document(FIXTURES / "format-1.inkform")
    model = document.solid.model
    assert (model.size[2], model.mesh.volume) == (pytest.approx(240), pytest.approx(5_595_800, rel=1e-3))
    assert [part.kind for part in model.parts] == ["hexahedron", "prism", "prism", "revolution", "prism", "prism"]
    assert (len(model.parts[0].roundings), list(model.parts[0].form.swells), len(model.parts[0].drafts)) == (
        12,
        ["back"],
        2,
    )
    assert (document.steering.lens, [view.name for view in document.views]) == (100, ["Left, with a nöte"])
    assert [(len(each.marks), len(each.beside)) for each in document.additions] == [(2, 0), (0, 1), (0, 1)]
    assert (len(document.draft.nodes), bool(document.draft.relations), document.underlay.width > 0) == (6, True, True)


def test_a_saved_document_comes_back_to_the_last_bit(speaker, tmp_path):
    for document in (Document(), speaker):
        again = opened(tmp_path, document_bytes(document))
        assert document_bytes(again) == document_bytes(document)
    assert (again.solid.model.parts[0].form.mesh.vertices == speaker.solid.model.parts[0].form.mesh.vertices).all()
    for a, b in zip(again.sketch.strokes, speaker.sketch.strokes, strict=True):
        assert all(np.array_equal(getattr(a, name), getattr(b, name)) for name in ("points", "times", "pressures"))


def test_a_newer_format_is_named(tmp_path):
    with pytest.raises(InkformError, match=r"newer Inkform.*update"):
        opened(tmp_path, archive({"format": "inkform", "version": VERSION + 1}, b""))


@pytest.mark.parametrize(
    "content", [b"", b"{}", b"PK\x03\x04", archive([], b""), archive({"format": "other", "version": 1}, b"")]
)
def test_what_is_no_document_is_refused(tmp_path, content):
    with pytest.raises(InkformError, match=r"a\.inkform"):
        opened(tmp_path, content)


def test_a_file_that_unpacks_beyond_the_limit_is_refused(tmp_path):
    with pytest.raises(InkformError, match="100 MB once unpacked"):
        opened(tmp_path, archive({}, bytes(100_000_001)))


@given(st.floats(0, 1, exclude_max=True), st.integers(1, 255))
def test_a_changed_byte_is_noticed_or_harmless(tmp_path_factory, place, change):
    content = bytearray((FIXTURES / "format-1.inkform").read_bytes())
    content[int(place * len(content))] ^= change
    try:
        document = opened(tmp_path_factory.mktemp("byte"), content)
    except InkformError:
        return
    assert document_bytes(document) == document_bytes(read_document(FIXTURES / "format-1.inkform"))


@pytest.mark.parametrize("name", ["format-1.inkform", f"format-{VERSION}.inkform", f"format-{VERSION}-round.inkform"])
@given(
    st.randoms(use_true_random=True, note_method_calls=False), st.sampled_from([None, -1, 0, 1e300, "x", [], {}, True])
)
def test_an_edited_structure_gives_a_usable_document_or_a_clean_error(tmp_path_factory, name, random, value):
    structure, numbers = members((FIXTURES / name).read_bytes())
    node = structure
    while True:
        key = random.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not (isinstance(node[key], dict | list) and node[key] and random.random() < 0.85):
            break
        node = node[key]
    node[key] = value
    try:
        document = opened(tmp_path_factory.mktemp("edit"), archive(structure, numbers))
    except InkformError:
        return
    assert document.scene is None or np.isfinite(document.scene.surface.rows).all()
    assert document_bytes(document)


@pytest.mark.parametrize(
    ("tag", "changes"),
    [
        ("stroke", {"type": "pen"}),
        ("stroke", {"type": "Stroke"}),
        ("stroke", {"tilt": 0.5}),
        ("stroke", {"layer": 7}),
        ("part", {"hidden": "no"}),
        ("part", {"name": ["Body"]}),
        ("part", {"form": None}),
        ("observation", {"role": "shadow"}),
        ("observation", {"strokes": [-1]}),
    ],
)
def test_a_damaged_value_is_refused(tmp_path, tag, changes):
    structure, numbers = members((FIXTURES / f"format-{VERSION}.inkform").read_bytes())
    next(each for each in objects_in(structure) if each["type"] == tag).update(changes)
    with pytest.raises(InkformError, match="damaged"):
        opened(tmp_path, archive(structure, numbers))


@pytest.mark.parametrize(
    ("tag", "damage"),
    [
        ("contour_mark", lambda mark: mark["bearings"].update(shape=[1])),
        ("contour_mark", lambda mark: mark["faces"].pop()),
        ("crease_mark", lambda mark: mark.update(faces=["lid"] * len(mark["faces"]))),
        ("crease_mark", lambda mark: mark.update(part=7)),
    ],
)
def test_damaged_ink_on_a_line_is_refused(tmp_path, tag, damage):
    structure, numbers = members((FIXTURES / f"format-{VERSION}-round.inkform").read_bytes())
    damage(next(each for each in objects_in(structure) if each["type"] == tag))
    with pytest.raises(InkformError, match="damaged"):
        opened(tmp_path, archive(structure, numbers))


def test_a_missing_field_is_refused_unless_it_is_optional(tmp_path):
    structure, numbers = members((FIXTURES / f"format-{VERSION}.inkform").read_bytes())
    del structure["sketch"]["strokes"][0]["layer"]
    assert opened(tmp_path, archive(structure, numbers)).sketch.strokes[0].layer is None
    del structure["sketch"]["strokes"][0]["pressures"]
    with pytest.raises(InkformError, match="damaged"):
        opened(tmp_path, archive(structure, numbers))


DYING = """
import os, pathlib, signal, sys
from app.document.document import Document
from app.document.file_format import save_document
die = lambda *_: os.kill(os.getpid(), signal.SIGKILL)
setattr(*{"write": (os, "fsync"), "rename": (pathlib.Path, "replace")}[sys.argv[2]], die)
save_document(Document(), pathlib.Path(sys.argv[1]))
"""


@pytest.mark.parametrize("moment", ["write", "rename"])
def test_a_kill_during_a_save_leaves_the_old_file_whole(speaker, tmp_path, moment):
    save_document(speaker, tmp_path / "a.inkform")
    with running("-c", DYING, str(tmp_path / "a.inkform"), moment) as process:
        assert process.wait() == -signal.SIGKILL
    assert document_bytes(read_document(tmp_path / "a.inkform")) == document_bytes(speaker)
