"""run.py's handling of system packages, against stand-ins for Debian's tools."""

import os

import pytest

import run


@pytest.fixture
def debian(tmp_path, monkeypatch):
    """A system on which only libgl1 is installed. Returns the log of what apt-get is asked."""
    log = tmp_path / "log"
    log.touch()
    tools = {
        "dpkg-query": "echo 'libgl1 installed'; echo 'xvfb config-files'",
        "apt-get": f'echo "$@" >> "{log}"',
        "env": 'shift; "$@"',
    }
    for name, script in tools.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    return log


def test_root_installs_only_what_is_missing(debian, monkeypatch, capfd):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    run.provide_system_packages(["libgl1", "libegl1", "xvfb"])
    assert debian.read_text().splitlines() == ["update -qq", "install -y --no-install-recommends libegl1 xvfb -qq"]
    assert "sudo" not in capfd.readouterr().err


def test_anyone_else_is_given_the_exact_command(debian, monkeypatch, capfd):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    run.provide_system_packages(["libgl1", "libegl1"])
    assert debian.read_text() == ""
    assert "sudo apt-get install -y --no-install-recommends libegl1\n" in capfd.readouterr().err


def test_nothing_is_done_when_nothing_is_missing(debian, capfd):
    run.provide_system_packages(["libgl1"])
    assert (debian.read_text(), capfd.readouterr().err) == ("", "")
