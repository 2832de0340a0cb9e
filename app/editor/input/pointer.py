"""One stream of presses, moves and releases from pens and mice, which report each other's events again."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from time import monotonic
from typing import Protocol

import numpy as np

from core2d.arrays import FloatArray

_ECHO_SECONDS = 0.4  # for so long after the pen touched, a mouse press is the driver's copy of it
_NEAR_SECONDS = 0.6
_SAME_PLACE = 4.0  # pixels


class Button(Enum):
    """What a press is for."""

    TIP = auto()
    ERASER = auto()
    TURN = auto()
    PAN = auto()


@dataclass(frozen=True, eq=False)
class Contact:
    """One sample of a pen or mouse."""

    position: FloatArray
    """In the viewport's pixels, with fractions."""
    seconds: float
    pressure: float | None = None
    """None for a mouse."""
    shift: bool = False


class Receiver(Protocol):
    """Gets a press, any moves, and then a release or a cancel."""

    def press(self, contact: Contact, button: Button) -> None: ...
    def move(self, contact: Contact) -> None: ...
    def release(self) -> None: ...
    def cancel(self) -> None: ...
    def hover(self, position: FloatArray | None) -> None: ...


class Pointer:
    """The pen has the right of way."""

    def __init__(self, receiver: Receiver, clock: Callable[[], float] = monotonic) -> None:
        self._receiver, self._clock = receiver, clock
        self._first: Contact | None = None
        self._pen_touched = self._pen_seen = -np.inf

    @property
    def down(self) -> bool:
        """Whether a press is waiting for its release."""
        return self._first is not None

    @property
    def pen_near(self) -> bool:
        """Whether the pen is on or over the tablet, so that a touch is a palm."""
        return (self.down and self._is_pen(self._first)) or self._clock() - self._pen_seen < _NEAR_SECONDS

    def press(self, contact: Contact, button: Button) -> None:
        """A second press before the release goes on with the same stroke."""
        pen, first = self._note(contact, touching=True), self._first
        if first and pen and not self._is_pen(first):
            self.finish(keep=bool(np.hypot(*(first.position - contact.position)) > _SAME_PLACE))
        if self.down:
            self.move(contact, held=True)
        elif pen or self._clock() - self._pen_touched > _ECHO_SECONDS:
            self._first = contact
            self._receiver.press(contact, button)

    def move(self, contact: Contact, *, held: bool) -> None:
        """A move with nothing held ends a stroke whose release was lost."""
        pen = self._note(contact, touching=held)
        if not self.down:
            self._receiver.hover(contact.position)
        elif pen == self._is_pen(self._first):
            if held:
                self._receiver.move(contact)
            else:
                self.finish()

    def release(self, contact: Contact) -> None:
        """Its own position counts, as a quick stroke may have no other."""
        if self._note(contact, touching=True) == self._is_pen(self._first) and self.down:
            self._receiver.move(contact)
            self.finish()

    def finish(self, *, keep: bool = True) -> None:
        """End the stroke in hand, if any."""
        if self.down:
            self._first = None
            (self._receiver.release if keep else self._receiver.cancel)()

    def _note(self, contact: Contact, *, touching: bool) -> bool:
        if self._is_pen(contact):
            self._pen_seen = self._clock()
            self._pen_touched = self._pen_seen if touching else self._pen_touched
        return self._is_pen(contact)

    @staticmethod
    def _is_pen(contact: Contact | None) -> bool:
        return contact is not None and contact.pressure is not None
