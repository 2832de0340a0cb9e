"""Unlimited undo and redo, as a list of immutable states."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

_T = TypeVar("_T")


@dataclass(frozen=True)
class _Step(Generic[_T]):
    label: str
    state: _T
    gesture: object = None


class History(Generic[_T]):
    """The states that a document has been in."""

    def __init__(self, state: _T) -> None:
        self._steps = [_Step("", state)]
        self._at = 0

    @property
    def state(self) -> _T:
        """The present one."""
        return self._steps[self._at].state

    @property
    def undo_label(self) -> str | None:
        """What would be undone."""
        return self._steps[self._at].label if self._at else None

    @property
    def redo_label(self) -> str | None:
        """What would be done again."""
        return self._steps[self._at + 1].label if self._at + 1 < len(self._steps) else None

    def commit(self, label: str, state: _T, gesture: object = None) -> None:
        """Go on to a new state. Successive changes of one `gesture`, such as a drag, are undone together."""
        if state is self.state:
            return
        continued = gesture is not None and gesture is self._steps[self._at].gesture
        self._at += not continued
        self._steps[self._at :] = [_Step(label, state, gesture)]

    def revise(self, change: Callable[[_T], _T]) -> None:
        """Change every state, past and future, without a step. This is for what follows from the states anyway."""
        self._steps = [replace(step, state=change(step.state)) for step in self._steps]

    def undo(self) -> None:
        """Go back a step, if there is one."""
        self._at = max(self._at - 1, 0)

    def redo(self) -> None:
        """Go forward a step, if there is one."""
        self._at = min(self._at + 1, len(self._steps) - 1)
