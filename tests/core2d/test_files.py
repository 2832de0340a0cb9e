import os

import pytest

from core2d import InkformError, files


def test_one_unwritable_file_leaves_every_file_as_it_was(tmp_path):
    old = tmp_path / "old"
    old.write_text("before")
    with pytest.raises(InkformError, match="folder does not exist"):
        files.write_files({old: b"after", tmp_path / "new": b"", tmp_path / "missing" / "file": b""})
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(old, "before")]


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    old = tmp_path / "old"
    old.write_text("before")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InkformError, match="No space"):
        files.write_files({old: b"after"})
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(old, "before")]


def test_replacing_a_file_keeps_its_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o640)
    link.symlink_to(target)
    files.write_files({link: b"new"})
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_a_file_over_the_limit_is_refused(tmp_path):
    with (tmp_path / "large").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(InkformError, match="over 100 MB"):
        files.read_file(tmp_path / "large")
