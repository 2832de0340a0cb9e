"""Whether a window can be opened. Qt aborts the process if it is asked for one without a display."""

import ctypes
import ctypes.util
import os
import sys

from core2d.errors import InkformError


def require_display() -> None:
    """Raises `InkformError` where there is plainly none."""
    if (
        sys.platform != "linux"
        or os.environ.get("WAYLAND_DISPLAY")
        or os.environ.get("QT_QPA_PLATFORM", "xcb") != "xcb"
    ):
        return
    if not os.environ.get("DISPLAY") or not _x_server_answers():
        remedy = "run it on a desktop, or use `inkform build` and `inkform render`, which need none"
        raise InkformError("there is no display to open a window on", remedy)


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
