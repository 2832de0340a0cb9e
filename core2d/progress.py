"""How slow work tells whoever waits for it how far it has got. The watcher cancels the work by raising."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[float], None]

_WATCHER: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def advance(done: float) -> None:
    """Say that this share of the current stage is done."""
    if watcher := _WATCHER.get():
        watcher(done)


@contextmanager
def watched(watcher: Watcher | None) -> Iterator[None]:
    """Pass on every `advance` of the work inside, in this thread."""
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


@contextmanager
def stage(start: float, end: float) -> Iterator[None]:
    """The work inside is this part of the work around it."""
    advance(start)
    outer = _WATCHER.get()
    with watched(outer and (lambda done: outer(start + done * (end - start)))):
        yield
