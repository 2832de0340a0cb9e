"""Making a widget and setting its properties in one expression."""

from typing import TypeVar

from PySide6.QtCore import QObject

_T = TypeVar("_T", bound=QObject)


def having(widget: _T, **properties: object) -> _T:
    """Constructors take inherited properties too, but their type stubs do not."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(f"{type(widget).__name__} has no property {name}")
    return widget
