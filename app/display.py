"""Whether a window can be opened. Qt aborts the process if it is asked for one without a display."""

import ctypes
import os
import sys


def has_display() -> bool:
    """False where there is plainly none."""
    if (
        sys.platform != "linux"
        or os.environ.get("WAYLAND_DISPLAY")
        or os.environ.get("QT_QPA_PLATFORM", "xcb") != "xcb"
    ):
        return True
    return bool(os.environ.get("DISPLAY")) and _x_server_answers()


def _x_server_answers() -> bool:
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return False
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    if failed:
        xcb.xcb_disconnect(connection)
    # A good connection stays open: an X server may restart when its last client leaves.
    return not failed


if __name__ == "__main__":  # for run.py
    sys.exit(not has_display())
