"""Set Inkform up, if need be, and run it. This file needs nothing but Python.

python run.py              open the editor or, without a display, build an example into out/
python run.py ARGUMENTS    run inkform with them, as in: python run.py build sketch.json -o solid.stl
python run.py test         run the tests; further arguments go to pytest
python run.py lint         run ruff, mypy and import-linter
python run.py cad          add OpenCASCADE, for STEP files
python run.py benchmark    measure speed, memory and accuracy; further arguments name some of the benchmarks
python run.py consumers    hand exported files to Blender, Chromium and other real programs
python run.py wheels       check that the pinned packages have wheels for Windows, macOS and Linux
"""

from __future__ import annotations

import ctypes.util
import hashlib
import importlib.util
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
LEAST_PYTHON = (3, 11)
NEWEST_PYTHON = (3, 14)  # for which the pinned packages have wheels
NEWEST_PYTHON_ON_OLD_MAC = (3, 13)  # one with an Intel processor, or with macOS 12 (Darwin 21)

OPENGL = ["libegl1", "libegl-mesa0", "libgl1", "libgl1-mesa-dri"]
QT_ON_X11 = [
    *("libdbus-1-3", "libfontconfig1", "libxcb-cursor0", "libxcb-icccm4", "libxcb-image0", "libxcb-keysyms1"),
    *("libxcb-randr0", "libxcb-render-util0", "libxcb-shape0", "libxcb-xkb1", "libxkbcommon-x11-0"),
    *("fonts-dejavu-core", "libglib2.0-0"),
]
VIRTUAL_DISPLAY = ["xauth", "xdotool", "xvfb"]
PACKAGES = {
    "test": VIRTUAL_DISPLAY,
    "benchmark": [*VIRTUAL_DISPLAY, "blender"],
    "consumers": ["admesh", "blender", "chromium", "python3-numpy", *(["npm"] if not shutil.which("npm") else [])],
}
EXTRAS = {
    "test": ["cad", "dev"],
    "lint": ["cad", "dev"],
    "cad": ["cad"],
    "benchmark": ["compare"],
    "consumers": ["cad", "compare"],
    "wheels": ["dev"],
}
OTHER_SYSTEMS = {
    "dnf": "sudo dnf install mesa-libEGL mesa-libGL mesa-dri-drivers xcb-util-cursor",
    "pacman": "sudo pacman -S mesa libglvnd xcb-util-cursor",
    "zypper": "sudo zypper install Mesa-libEGL1 Mesa-libGL1 Mesa-dri libxcb-cursor0",
}


def say(text: str) -> None:
    print(f"run.py: {text}", file=sys.stderr, flush=True)


def call(*command: str | Path, cwd: Path | None = None) -> int:
    return subprocess.call([str(word) for word in command], cwd=cwd)


def missing_debian_packages(packages: list[str]) -> list[str]:
    query = ["dpkg-query", "--show", "--showformat=${Package} ${db:Status-Status}\n"]
    listed = subprocess.run(query, capture_output=True, text=True, check=False).stdout.splitlines()
    # Newer releases have renamed some libraries with "t64".
    return [package for package in packages if not {f"{package} installed", f"{package}t64 installed"} & set(listed)]


def as_root() -> list[str] | None:
    """The prefix that runs a command as root without asking for a password, if there is one."""
    if os.geteuid() == 0:
        return []
    allowed = shutil.which("sudo") and not subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode
    return ["sudo", "-n"] if allowed else None


def provide_system_packages(packages: list[str]) -> None:
    """Install what is missing where that is allowed; otherwise say how, and go on, since meshes need none of it."""
    if not (shutil.which("dpkg-query") and shutil.which("apt-get")):
        if sys.platform == "linux" and not all(map(ctypes.util.find_library, ("EGL", "GL", "xcb-cursor"))):
            known = (command for tool, command in OTHER_SYSTEMS.items() if shutil.which(tool))
            say(f"the editor needs Mesa and xcb-cursor: {next(known, 'install them with your packages')}")
        return
    missing = missing_debian_packages(packages)
    if not missing:
        return
    install = ["apt-get", "install", "-y", "--no-install-recommends", *missing]
    prefix = as_root()
    if prefix is not None:
        say(f"installing system packages: {' '.join(missing)}")
        prefix += ["env", "DEBIAN_FRONTEND=noninteractive"]
        subprocess.call([*prefix, "apt-get", "update", "-qq"], stdout=sys.stderr)
        if subprocess.call([*prefix, *install, "-qq"], stdout=sys.stderr) == 0:
            return
    say(f"some system packages are missing. To install them:\n  sudo apt-get update && sudo {shlex.join(install)}")


def unsuited_python(version: tuple[int, int], system: str, machine: str, kernel: str) -> str | None:
    """Say why the pinned packages cannot be installed with a Python, if that is known beforehand."""
    old_mac = system == "darwin" and (machine == "x86_64" or "Darwin Kernel Version 21." in kernel)
    newest = NEWEST_PYTHON_ON_OLD_MAC if old_mac else NEWEST_PYTHON
    if LEAST_PYTHON <= version <= newest:
        return None
    this, least, most = (f"{major}.{minor}" for major, minor in (version, LEAST_PYTHON, newest))
    command = f"py -{most}" if system == "win32" else f"python{most}"
    return (
        f"this is Python {this}, and Inkform's packages are built for {least} to {most}"
        f"{' on this Mac' * old_mac}; install Python {most} beside it, and run: {command} run.py"
    )


def cause_of_failure(complaints: str) -> str:
    """Say why pip failed, from what it printed. Without a network it also finds no versions, so that comes first."""
    if "No space left on device" in complaints or "not enough space on the disk" in complaints:
        return "the disk is full; free 2 GB and run it again"
    if re.search("CERTIFICATE_VERIFY_FAILED|SSLError", complaints):
        return "the package index's certificate is not trusted; behind a proxy, set PIP_CERT to the proxy's certificate"
    if re.search("ConnectionError|ConnectTimeout|ReadTimeout|ProxyError|NameResolutionError", complaints):
        return "the package index cannot be reached; check the network and run it again"
    if re.search("Permission denied|Access is denied|used by another process", complaints):
        return "a file in .venv is in use or may not be written; close Inkform and run it again"
    lacking = r"(?:No matching distribution found for|Failed building wheel for|requested \(constraint\)) ([\w.-]+)"
    if found := re.search(lacking, complaints):
        here = f"Python {platform.python_version()} on {platform.platform(terse=True)} ({platform.machine()})"
        return f"the pinned {found[1]} has no wheel for {here}; README.md lists the systems that have them all"
    return "see pip's message above"


def provide_environment(extras: list[str]) -> None:
    """Make .venv with the pinned versions, unless it is there and up to date. Extras that it has had are kept."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    stamp, python = VENV / "inkform-installed", shutil.which("python", path=BIN)
    installed = stamp.read_text().split() if python and stamp.exists() else []
    if {digest, *extras} <= set(installed):
        return
    extras = sorted({*extras, *installed[1:]})
    say("setting up .venv; this takes a minute or two, once")
    if digest not in installed:
        if importlib.util.find_spec("ensurepip") is None:  # Debian packages it separately
            provide_system_packages([f"python3.{sys.version_info.minor}-venv"])
        if call(sys.executable, "-m", "venv", "--clear", VENV):
            sys.exit("run.py: could not make a virtual environment; see the message above")
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--constraint", "constraints.txt"]
    command = [str(BIN / "python"), *pip, "--editable", f".[{','.join(extras)}]" if extras else "."]
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    print(done.stdout, end="", file=sys.stderr)
    if done.returncode:
        sys.exit(f"run.py: could not install the Python packages: {cause_of_failure(done.stdout)}")
    stamp.write_text(" ".join([digest, *extras]))


def main(arguments: list[str]) -> int:
    if cause := unsuited_python(sys.version_info[:2], sys.platform, platform.machine(), platform.version()):
        sys.exit(f"run.py: {cause}")
    task, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    provide_system_packages(OPENGL + QT_ON_X11 + PACKAGES.get(task, []))
    provide_environment(EXTRAS.get(task, []))
    if task == "cad":
        say("STEP files can be written now")
        return 0
    if task == "test":
        # With work stealing, neighbouring tests mostly stay in one process and share its cached readings.
        sharing = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
        return call(BIN / "python", "-m", "pytest", *sharing, *rest, cwd=ROOT)
    if task == "lint":
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
        return max(abs(call(BIN / tool, *options, cwd=ROOT)) for tool, *options in checks)
    if task in ("benchmark", "consumers", "wheels"):
        module = "benchmarks" if task == "benchmark" else f"benchmarks.{task}"
        return call(BIN / "python", "-m", module, *rest, cwd=ROOT)
    if not arguments and call(BIN / "python", "-m", "app.display"):
        say("there is no display for the editor, so building an example into out/ instead")
        Path("out").mkdir(exist_ok=True)
        arguments = ["build", "example:speaker", "-o", "out/speaker.stl", "-o", "out/speaker.png"]
    return call(BIN / "inkform", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
