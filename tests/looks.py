"""Measuring pictures, and driving other processes."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from scipy.ndimage import distance_transform_edt

ROOT = Path(__file__).parents[1]


def grey(image):
    return np.asarray(image.convert("L"), float) / 255


def inked(image, pixels, within=2.5, darker=0.6):
    """For each pixel position, whether there is dark ink nearby."""
    x, y = np.asarray(pixels).astype(int).T
    dark = grey(image) < darker
    return distance_transform_edt(~dark)[y, x] <= within if dark.any() else np.zeros(len(x), bool)


def difference(a, b):
    """The share of pixels that plainly differ."""
    return (np.abs(grey(a) - grey(b)) > 0.1).mean()


@contextmanager
def running(*arguments, **environment):
    """Python with these arguments, killed on leaving."""
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    with subprocess.Popen([sys.executable, *arguments], env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def eventually(condition):
    """Its first true value. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + 40
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def xdotool(*words):
    return subprocess.run(["xdotool", *map(str, words)], capture_output=True, text=True).stdout.strip()


def window_of(title):
    """Waits for a window, and gives it the keyboard, as there is no window manager to do so."""
    window = eventually(lambda: xdotool("search", "--onlyvisible", "--name", title)).split()[0]
    xdotool("windowfocus", "--sync", window)
    return window


def mouse_stroke(window, path):
    """With real events from the X server."""
    moves = [
        word for x, y in np.rint(path).astype(int) for word in ("mousemove", "--window", window, x, y, "sleep", 0.01)
    ]
    xdotool(*moves[:7], "mousedown", 1, *moves[7:], "mouseup", 1)
