"""A simulated designer at the real window. Everything goes in as Qt events, as it would from a tablet."""

import time
from collections.abc import Callable

import numpy as np
from PIL import Image
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QImage, QInputDevice, QMouseEvent, QPointingDevice, QTabletEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.document.document import Document
from app.editor.launch import application
from app.editor.window import Window
from core2d import Stroke
from core2d.arrays import FloatArray
from core2d.polyline import resample

_LEFT, _NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
_NO_KEYS = Qt.KeyboardModifier.NoModifier
_PATIENCE = 120.0


class Designer:
    """Positions are the viewport's pixels unless a method says paper."""

    def __init__(self, size: tuple[int, int] = (1280, 840)) -> None:
        application()
        self.window = Window()
        self.window.resize(*size)
        self.window.move(0, 0)
        self.window.show()
        self.window.activateWindow()
        QTest.qWaitForWindowExposed(self.window)
        self.desk, self.viewport = self.window.desk, self.window.viewport
        self.clock = 0.0
        able = QInputDevice.Capability.Position | QInputDevice.Capability.Pressure
        self._ends = [
            QPointingDevice("pen", 1 + number, QInputDevice.DeviceType.Stylus, end, able, 1, 3)
            for number, end in enumerate((QPointingDevice.PointerType.Pen, QPointingDevice.PointerType.Eraser))
        ]
        self.wait()

    @property
    def document(self) -> Document:
        """As it is now."""
        return self.desk.document

    def pen(self, kind: QEvent.Type, at: FloatArray, pressure: float = 0.7, *, eraser: bool = False) -> bool:
        """One tablet event, sent to the window so that Qt finds the widget. Returns whether it was accepted."""
        held = _LEFT if pressure and kind != QEvent.Type.TabletRelease else _NONE
        changed = _NONE if kind == QEvent.Type.TabletMove else _LEFT
        event = QTabletEvent(
            kind, self._ends[eraser], *self._places(at), pressure, 0, 0, 0, 0, 0, _NO_KEYS, changed, held
        )
        return self._send(event)

    def mouse(
        self, kind: QEvent.Type, at: FloatArray, button: Qt.MouseButton = _LEFT, keys: Qt.KeyboardModifier = _NO_KEYS
    ) -> None:
        """One mouse event."""
        changed = _NONE if kind == QEvent.Type.MouseMove else button
        self._send(
            QMouseEvent(
                kind, *self._places(at), changed, _NONE if kind == QEvent.Type.MouseButtonRelease else button, keys
            )
        )

    def stroke(self, path: FloatArray, seconds: float = 0.4, *, eraser: bool = False) -> None:
        """With the pen, at an even speed."""
        count = max(int(seconds * 120), 2)
        points = resample(np.asarray(path, dtype=float), count)
        self._draw(points, np.linspace(0.0, seconds, count), np.full(count, 0.7), eraser)

    def replay(self, stroke: Stroke) -> None:
        """A stroke on the paper, with its own times and pressures."""
        count = len(stroke.points)
        times = np.arange(count) / 120 if stroke.times is None else stroke.times - stroke.times[0]
        pressures = np.full(count, 0.7) if stroke.pressures is None else np.maximum(stroke.pressures, 0.01)
        self._draw(self.on_screen(stroke.points), times, pressures, False)

    def tap(self, at: FloatArray) -> None:
        """With the pen."""
        self._draw(np.array([at, at], dtype=float), np.array([0.0, 0.05]), np.full(2, 0.7), False)

    def drag(self, path: FloatArray, button: Qt.MouseButton = _LEFT, keys: Qt.KeyboardModifier = _NO_KEYS) -> None:
        """With the mouse."""
        self.until(lambda: not self.viewport.pointer.pen_near)
        points = resample(np.asarray(path, dtype=float), 24)
        self.mouse(QEvent.Type.MouseButtonPress, points[0], button, keys)
        for point in points[1:]:
            self.clock += 0.016
            self.mouse(QEvent.Type.MouseMove, point, button, keys)
        self.mouse(QEvent.Type.MouseButtonRelease, points[-1], button, keys)

    def do(self, *names: str) -> None:
        """Commands, as from a menu, each to its end."""
        for name in names:
            if not self.window.commands[name].isEnabled():
                raise RuntimeError(f"the command {name} is not offered")
            self.window.commands[name].trigger()
            self.wait()

    def open(self, name: str) -> None:
        """A file or an example."""
        self.window.filing.open(name)
        self.wait()

    def on_screen(self, paper: FloatArray) -> FloatArray:
        """Where paper points are."""
        return self.desk.navigator.frame.to_screen(np.asarray(paper, dtype=float))

    def sees(self, points: FloatArray) -> FloatArray:
        """Where points of the model are."""
        assert self.desk.view
        return self.on_screen(self.desk.view.camera.project(np.asarray(points, dtype=float)))

    def wait(self) -> None:
        """Until all background work is done and the view has arrived."""
        filing, desk = self.window.filing, self.desk
        workers = (*desk.workers, filing.reader, self.window.exporting.worker, self.window.comparing.view.worker)
        self.until(
            lambda: not (desk.navigator.gliding or desk.new_part.is_pending or any(each.progress for each in workers))
        )

    def until(self, condition: Callable[[], object]) -> None:
        """Let the window run."""
        deadline = time.monotonic() + _PATIENCE
        QApplication.processEvents()
        while not condition():
            if time.monotonic() > deadline:
                raise TimeoutError("the window never got there")
            time.sleep(0.002)
            QApplication.processEvents()

    def screenshot(self, *, whole: bool = True) -> Image.Image:
        """The window or the viewport, as it is on the screen."""
        self.wait()
        self.until(lambda: not self.desk.navigator.moving or self.desk.navigator.spinning)
        widget = self.window if whole else self.viewport
        return as_image(widget.grab().toImage())

    def close(self) -> None:
        """Without saving."""
        self.desk.begin(Document(), "", None)
        self.window.close()
        self.desk.close()  # a window that was closed before hears nothing of closing again
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def _draw(self, points: FloatArray, times: FloatArray, pressures: FloatArray, eraser: bool) -> None:
        start = self.clock + 0.3
        for index, (point, seconds, pressure) in enumerate(
            zip(points, times.tolist(), pressures.tolist(), strict=True)
        ):
            self.clock = start + seconds
            self.pen(QEvent.Type.TabletMove if index else QEvent.Type.TabletPress, point, pressure, eraser=eraser)
        self.pen(QEvent.Type.TabletRelease, points[-1], 0.0, eraser=eraser)

    def _places(self, at: FloatArray) -> tuple[QPointF, QPointF]:
        point = QPointF(float(at[0]), float(at[1]))
        return self.viewport.mapTo(self.window, point), self.viewport.mapToGlobal(point)

    def _send(self, event: QMouseEvent | QTabletEvent) -> bool:
        event.setTimestamp(round(1000 * self.clock))
        event.ignore()
        QApplication.sendEvent(self.window.windowHandle(), event)
        return event.isAccepted()


def as_image(image: QImage) -> Image.Image:
    """Qt's picture as Pillow's."""
    rgb = image.convertToFormat(QImage.Format.Format_RGB888)
    return Image.frombytes("RGB", (rgb.width(), rgb.height()), bytes(rgb.constBits()), "raw", "RGB", rgb.bytesPerLine())
