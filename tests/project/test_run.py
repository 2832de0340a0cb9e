"""run.py's handling of system packages, against stand-ins for Debian's tools, and of the pins."""

import os

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run
from benchmarks import wheels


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


@pytest.mark.parametrize(
    ("version", "system", "words"),
    [
        ((3, 10), "Linux", "python3.14 run.py"),
        ((3, 15), "Windows", "py -3.14 run.py"),
        ((3, 14), "macOS 14 on Intel", "3.11 to 3.13 on this Mac"),
        ((3, 14), "macOS 12 on Apple silicon", "3.11 to 3.13 on this Mac"),
    ],
)
def test_a_python_without_wheels_is_named_before_anything_is_installed(version, system, words):
    facts = wheels.SYSTEMS[system][:3]
    assert words in run.unsuited_python(version, *facts)
    assert run.unsuited_python((3, 13), *facts) is None


@pytest.mark.parametrize(
    ("complaints", "words"),
    [
        ("ERROR: No matching distribution found for moderngl==5.13.0", "moderngl has no wheel for Python 3"),
        ("    The user requested (constraint) PySide6_Essentials==6.12.1", "PySide6_Essentials has no wheel"),
        ("  ERROR: Failed building wheel for llvmlite", "llvmlite has no wheel"),
        ("Retrying after NewConnectionError()\nERROR: No matching distribution found for numpy", "check the network"),
        ("ERROR: Could not install packages due to an OSError: [Errno 28] No space left on device", "disk is full"),
        ("ERROR: something else", "see pip's message"),
    ],
)
def test_the_network_is_blamed_only_when_it_is_at_fault(complaints, words):
    assert words in run.cause_of_failure(complaints)


@pytest.mark.parametrize("system", wheels.SYSTEMS)
def test_every_system_has_one_pin_for_each_package_within_what_inkform_asks(system):
    pins = wheels.pins(wheels.SYSTEMS[system])
    versions = {canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in pins}
    assert len(versions) == len(pins) == len(wheels.pins(wheels.SYSTEMS["Linux"]))
    for need in map(Requirement, wheels.needed()):
        assert versions[canonicalize_name(need.name)] in need.specifier
