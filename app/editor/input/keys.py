"""Shortcuts that a system keeps for itself, and what takes their place there."""

import sys

# Qt calls the Command key Ctrl, and the Control key Meta.
_ON_MACOS = {
    "Ctrl+M": "Ctrl+Shift+D",  # it minimises the window
    "F11": "Ctrl+Meta+F",  # it shows the desktop
}


def on_this_system(keys: str) -> str:
    """The shortcut to use for these keys: themselves, unless the system would never pass them on."""
    return _ON_MACOS.get(keys, keys) if sys.platform == "darwin" else keys
