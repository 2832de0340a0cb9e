"""An error that nobody expected: keep the work, say so, and carry on."""

import traceback
from collections.abc import Sequence
from contextlib import suppress
from types import TracebackType

from PySide6.QtCore import QTimer

from app.editor.chrome import messages
from app.editor.window import Window
from core2d.errors import InkformError

_TEXT = "Something went wrong, and that step was not finished. Your work is unharmed, and you can go on or save it."


class Mishaps:
    """For `sys.excepthook`, which Qt calls with whatever a slot or an event handler raises."""

    def __init__(self, windows: Sequence[Window]) -> None:
        self._windows = windows
        self._showing = False
        self._last = ""

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        windows = [window for window in self._windows if window.isVisible()]
        window = next((each for each in windows if each.isActiveWindow()), windows[0] if windows else None)
        if window and isinstance(error, InkformError):
            window.desk.tell_refusal(error)
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        # A fault in painting comes back as soon as its message is closed.
        if self._showing or (details == self._last and "paint" in details):
            return
        self._showing, self._last = True, details
        traceback.print_exception(kind, error, trace)
        for each in windows:
            with suppress(Exception):
                each.filing.autosave.flush()
        QTimer.singleShot(0, lambda: messages.tell(window, _TEXT, details).finished.connect(self._dismissed))

    def _dismissed(self) -> None:
        self._showing = False
