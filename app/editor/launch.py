"""Starting the editor."""

import signal
import sys
import threading
from collections.abc import Sequence
from importlib import import_module

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.editor.files.autosave import abandoned
from app.editor.mishaps import Mishaps
from app.editor.window import Window
from app.threads import share_one_heap

_WARM_UP_MS = 150
_SWITCH_SECONDS = 0.0005  # the longest that background work keeps the pen waiting for the interpreter


def application() -> QApplication:
    """The one of this process, set up for pens."""
    existing = QApplication.instance()
    if isinstance(existing, QApplication):
        return existing
    share_one_heap()
    sys.setswitchinterval(_SWITCH_SECONDS)
    made = QApplication(["inkform"])
    made.setApplicationName("Inkform")
    # Every sample of the pen matters, so none is merged with the next.
    made.setAttribute(Qt.ApplicationAttribute.AA_CompressHighFrequencyEvents, False)
    return made


def open_windows(names: Sequence[str]) -> list[Window]:
    """One for each file and for each recovered drawing, or else a blank one."""
    windows = []
    for name in names:
        windows.append(_shown())
        windows[-1].filing.open(name)
    for slot in abandoned():
        windows.append(_shown())
        windows[-1].filing.recover(slot)
    return windows or [_shown()]


def edit(names: Sequence[str]) -> int:
    """Until the last window closes."""
    running = application()
    windows = open_windows(names)
    QTimer.singleShot(_WARM_UP_MS, threading.Thread(target=_warm_up, daemon=True).start)
    sys.excepthook = Mishaps(windows)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends it like a kill, after which the work is recovered
    return running.exec()


def _warm_up() -> None:
    """The window opens without scipy, which is slow to import; the first stroke should not wait for it either."""
    for name in ("scipy.interpolate", "scipy.spatial", "scipy.ndimage", "scipy.sparse.linalg"):
        import_module(name)


def _shown() -> Window:
    window = Window()
    window.show()
    return window
