import os
from pathlib import Path

import pytest

from core2d import InkformError, file_access


def test_one_unwritable_file_leaves_every_file_as_it_was(tmp_path):
    old = tmp_path / "old"
    old.write_text("before")
    with pytest.raises(InkformError, match="folder does not exist"):
        file_access.write_files({old: b"after", tmp_path / "new": b"", tmp_path / "missing" / "file": b""})
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(old, "before")]


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    old = tmp_path / "old"
    old.write_text("before")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InkformError, match="No space"):
        file_access.write_files({old: b"after"})
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(old, "before")]


def test_replacing_a_file_keeps_its_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o640)
    link.symlink_to(target)
    file_access.write_files({link: b"new"})
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_a_file_over_the_limit_is_refused(tmp_path):
    with (tmp_path / "large").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(InkformError, match="over 100 MB"):
        file_access.read_file(tmp_path / "large")


@pytest.mark.parametrize("has_links", [True, False])
def test_a_target_that_is_open_in_another_program_is_named_and_nothing_is_written(tmp_path, monkeypatch, has_links):
    old, new, held = (tmp_path / name for name in ("old", "new", "held"))
    old.write_text("before")
    held.write_text("before")
    rename = Path.replace

    def as_on_windows(source, target):
        if target == held:
            error = PermissionError(13, "Access is denied")
            error.winerror = 5
            raise error
        return rename(source, target)

    def no_links(*_):
        raise OSError(1, "Operation not permitted")

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr(file_access.time, "sleep", lambda _: None)
    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", no_links)
    with pytest.raises(InkformError, match="held: it is open in another program"):
        file_access.write_files(dict.fromkeys([old, new, held], b"after"))
    assert {path: path.read_text() for path in tmp_path.iterdir()} == {old: "before", held: "before"}
    file_access.write_files(dict.fromkeys([old, new], b"after"))
    assert {path: path.read_text() for path in tmp_path.iterdir()} == {old: "after", new: "after", held: "before"}


def test_names_are_compared_without_case_only_where_the_disk_does_so(tmp_path):
    (tmp_path / "probe").touch()
    names = [tmp_path / "Caf\u00e9.stl", tmp_path / "cafe\u0301.STL"]
    if not (tmp_path / "PROBE").exists():
        assert len(set(map(file_access.file_identity, names))) == 2
        (tmp_path / "PROBE").hardlink_to(tmp_path / "probe")  # now it answers as such a disk does
    assert len(set(map(file_access.file_identity, names))) == 1
    assert file_access.file_identity(tmp_path / "other.stl") != file_access.file_identity(names[0])
