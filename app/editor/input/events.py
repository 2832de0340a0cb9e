"""Qt's input events, handed on to the pointer, the fingers and the navigator."""

from math import radians

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import (
    QEventPoint,
    QGuiApplication,
    QInputDevice,
    QMouseEvent,
    QNativeGestureEvent,
    QPointingDevice,
    QSinglePointEvent,
    QTabletEvent,
    QTouchEvent,
    QWheelEvent,
)

from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.input.fingers import PALM_DIAMETER, Fingers
from app.editor.input.pointer import Button, Contact, Pointer
from core2d.arrays import FloatArray

_PRESSES = (QEvent.Type.TabletPress, QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
_RELEASES = (QEvent.Type.TabletRelease, QEvent.Type.MouseButtonRelease)
_BUTTONS = {
    Qt.MouseButton.LeftButton: Button.TIP,
    Qt.MouseButton.RightButton: Button.TURN,
    Qt.MouseButton.MiddleButton: Button.PAN,
}
_ZOOM_PER_NOTCH, _TURN_PER_NOTCH = 1.2, radians(7.5)


class Events:
    """For one viewport."""

    def __init__(self, desk: Desk, pointer: Pointer) -> None:
        self._desk, self._pointer, self._fingers = desk, pointer, Fingers(desk)

    def handle(self, event: QEvent) -> bool:
        """Whether it was input. Input must be accepted, or Qt sends it again as mouse events."""
        if isinstance(event, QTabletEvent):
            self._fingers.disown()
            self._point(event, event.pressure())
        elif isinstance(event, QMouseEvent):
            if event.device().type() != QInputDevice.DeviceType.TouchScreen:
                self._point(event, None)
        elif isinstance(event, QTouchEvent):
            self._touch(event)
        elif isinstance(event, QWheelEvent):
            self._wheel(event)
        elif isinstance(event, QNativeGestureEvent):
            self._gesture(event)
        else:
            return False
        event.accept()
        return True

    def _point(self, event: QSinglePointEvent, pressure: float | None) -> None:
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        contact = Contact(_array(event.position()), event.timestamp() / 1000, pressure, shift)
        held = event.buttons() != Qt.MouseButton.NoButton
        if event.type() in _PRESSES:
            button = _BUTTONS.get(event.button(), None if pressure is None else Button.TIP)
            if button is Button.TIP and event.pointerType() == QPointingDevice.PointerType.Eraser:
                button = Button.ERASER
            if button:
                self._pointer.press(contact, button)
        elif event.type() in _RELEASES:
            # Letting go of another button, while the one that began the stroke is still down, ends nothing.
            if not event.buttons() & ~event.button():
                self._pointer.release(contact)
        else:
            self._pointer.move(contact, held=held or bool(pressure))

    def _touch(self, event: QTouchEvent) -> None:
        if event.device().type() == QInputDevice.DeviceType.TouchPad:
            return  # its gestures arrive as wheel events
        if event.type() == QEvent.Type.TouchCancel:  # the system has judged it a palm
            self._fingers.disown()
        ended = event.type() in (QEvent.Type.TouchEnd, QEvent.Type.TouchCancel)
        down = [] if ended else [point for point in event.points() if point.state() != QEventPoint.State.Released]
        wide = any(
            max(point.ellipseDiameters().width(), point.ellipseDiameters().height()) > PALM_DIAMETER for point in down
        )
        palm = wide or self._pointer.pen_near or self._pointer.down
        self._fingers.touch({point.id(): _array(point.position()) for point in down}, palm=palm)

    def _wheel(self, event: QWheelEvent) -> None:
        if self._pointer.down:
            return
        at, navigator, keys = _array(event.position()), self._desk.navigator, event.modifiers()
        notches = (event.angleDelta().y() or event.angleDelta().x()) / 120
        if keys & Qt.KeyboardModifier.ShiftModifier and self._desk.choices.mode is not Mode.SOLID:
            navigator.move(at, at, turn=-notches * _TURN_PER_NOTCH)
        elif _is_swipe(event) and not keys & Qt.KeyboardModifier.ControlModifier:
            step = event.angleDelta() / 3 if event.pixelDelta().isNull() else event.pixelDelta()
            navigator.move(at, at + _array(QPointF(step)))
        else:
            navigator.move(at, at, _ZOOM_PER_NOTCH**notches)

    def _gesture(self, event: QNativeGestureEvent) -> None:
        at, kind = _array(event.position()), event.gestureType()
        if kind == Qt.NativeGestureType.ZoomNativeGesture:
            self._desk.navigator.move(at, at, max(1 + event.value(), 0.1))
        elif kind == Qt.NativeGestureType.RotateNativeGesture and self._desk.choices.mode is not Mode.SOLID:
            self._desk.navigator.move(at, at, turn=radians(event.value()))


def _is_swipe(event: QWheelEvent) -> bool:
    """Whether fingers are scrolling, which pans, and not a wheel, which zooms.

    On macOS and Wayland, Qt calls a mouse that scrolls finely a touchpad too, but only a swipe has a beginning and
    an end. X11 names its devices truly and gives no phases.
    """
    phased = event.phase() != Qt.ScrollPhase.NoScrollPhase
    on_touchpad = event.device().type() == QInputDevice.DeviceType.TouchPad
    return on_touchpad and (phased or QGuiApplication.platformName() == "xcb")


def _array(point: QPointF) -> FloatArray:
    return np.array([point.x(), point.y()])
