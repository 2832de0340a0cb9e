"""OpenGL objects with an owner, since garbage collection does not free them."""

from contextlib import ExitStack
from typing import Protocol, TypeVar


class _Resource(Protocol):
    def release(self) -> None: ...


_R = TypeVar("_R", bound=_Resource)


class Resources(ExitStack):
    """OpenGL objects that are released together, on closing or at the end of a `with` block."""

    def keep(self, resource: _R) -> _R:
        """Take on one more object, and return it."""
        self.callback(resource.release)
        return resource
