"""A screen that nobody sees, and settings that nobody keeps, for tests, benchmarks and pictures of the editor."""

import atexit
import os
import shutil
import subprocess
import tempfile
from functools import cache

from app.display import has_display


@cache
def use_virtual_screen() -> None:
    """From now on, this process and its children open their windows on Xvfb, where that is installed."""
    home = tempfile.mkdtemp(prefix="inkform-")
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    os.environ["INKFORM_HOME"] = home
    if not shutil.which("Xvfb"):
        return
    read, write = os.pipe()
    # It ends by itself once its last client has, which is later than any exit handler runs.
    command = ["Xvfb", "-displayfd", str(write), "-screen", "0", "2560x1440x24", "-nolisten", "tcp", "-terminate"]
    subprocess.Popen(command, pass_fds=[write], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    os.close(write)
    with os.fdopen(read) as announcement:
        os.environ |= {"DISPLAY": f":{int(announcement.readline())}", "QT_QPA_PLATFORM": "xcb"}
    os.environ.pop("WAYLAND_DISPLAY", None)
    has_display()  # which stays connected, and so keeps the server going
