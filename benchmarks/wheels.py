"""Do the pinned packages have wheels for designers' machines? `pip download` answers for each system and Python.

    python run.py wheels [WORD...]

Words choose the rows whose names have them all, as in `python run.py wheels Intel 3.13`. A row takes about 400 MB of
downloads, which the rows share where they can.
"""

import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from packaging.requirements import Requirement

import run

_DARWIN_OVER_MACOS = 9  # macOS 13 has the kernel Darwin 22
_GLIBC = 34  # the minor version of the oldest that Qt's wheels run on


class System(NamedTuple):
    """A kind of computer, as Python and pip describe it."""

    platform: str
    machine: str
    kernel: str
    tags: tuple[str, ...]


def _mac(release: int, machine: str) -> System:
    kernel = f"Darwin Kernel Version {release + _DARWIN_OVER_MACOS}.6.0"
    return System("darwin", machine, kernel, (f"macosx_{release}_0_{machine}",))


SYSTEMS = {
    "Windows": System("win32", "AMD64", "10.0.26100", ("win_amd64",)),
    "Linux": System(
        "linux",
        "x86_64",
        "#1 SMP",
        ("manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(17, _GLIBC + 1))),
    ),
    **{
        f"macOS {release} on {processor}": _mac(release, machine)
        for processor, machine in (("Apple silicon", "arm64"), ("Intel", "x86_64"))
        for release in (12, 13, 14)
    },
}


def targets() -> Iterator[tuple[str, System, str]]:
    """Yield the name, the system and the Python version of each pair that run.py accepts."""
    for name, system in SYSTEMS.items():
        for minor in range(run.LEAST_PYTHON[1], run.NEWEST_PYTHON[1] + 1):
            if not run.unsuited_python((3, minor), system.platform, system.machine, system.kernel):
                yield f"{name}, Python 3.{minor}", system, f"3.{minor}"


def pins(system: System) -> list[Requirement]:
    """Return the pins that hold on a system. pip itself would judge their markers by the system that it runs on."""
    lines = (run.ROOT / "constraints.txt").read_text().splitlines()
    facts = {"sys_platform": system.platform, "platform_machine": system.machine, "platform_version": system.kernel}
    every = [Requirement(line) for line in lines if line and not line.startswith("#")]
    return [pin for pin in every if pin.marker is None or pin.marker.evaluate(facts)]


def needed() -> list[str]:
    """Return what Inkform needs to run and to write STEP."""
    project = tomllib.loads((run.ROOT / "pyproject.toml").read_text())["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["cad"]]


def complaint(system: System, python: str, folder: Path) -> str:
    """Download the wheels into a folder, and return what pip says if it cannot."""
    constraints = folder / "constraints.txt"
    constraints.write_text("".join(f"{pin.name}{pin.specifier}\n" for pin in pins(system)))
    options = ["--only-binary=:all:", f"--python-version={python}", f"--constraint={constraints}", f"--dest={folder}"]
    options += [f"--platform={tag}" for tag in system.tags]
    done = subprocess.run(
        [sys.executable, "-m", "pip", "download", *options, *needed()], capture_output=True, text=True
    )
    errors = [line for line in done.stderr.splitlines() if line.startswith("ERROR")]
    return ("\n".join(errors) or done.stderr or "pip failed") if done.returncode else ""


def main(words: list[str]) -> int:
    """Print a row for each target. Return 1 if any lacks a wheel."""
    chosen = [target for target in targets() if all(word in target[0] for word in words)]
    if not chosen:
        sys.exit(f"no row has all of those words; the systems are {', '.join(SYSTEMS)}")
    lacking = 0
    with TemporaryDirectory() as folder:
        for name, system, python in chosen:
            said = complaint(system, python, Path(folder))
            lacking += bool(said)
            print(f"{name}: {said or 'every wheel is there'}", flush=True)
    print(f"{len(chosen) - lacking} of {len(chosen)} have every wheel")
    return int(lacking > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
