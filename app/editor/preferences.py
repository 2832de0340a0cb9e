"""What the editor remembers between runs."""

import os
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from app.editor.choices import Choices

_REMEMBERED = ("lines", "guides", "snap", "grid", "beautify", "hint", "hold", "live")
_MAX_RECENT = 10


def home() -> Path:
    """The folder for settings and recovery copies: INKFORM_HOME, or else one in the user's data folder."""
    usual = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / "Inkform"
    return Path(os.environ.get("INKFORM_HOME") or usual)


def settings() -> QSettings:
    """An INI file there."""
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def load_choices() -> Choices:
    """The defaults, with the switches as they were last left."""
    usual, stored = Choices(), settings()
    return replace(usual, **{name: stored.value(name, getattr(usual, name), bool) for name in _REMEMBERED})  # type: ignore[arg-type]


def save_choices(choices: Choices) -> None:
    """For `load_choices`."""
    stored = settings()
    for name in _REMEMBERED:
        stored.setValue(name, getattr(choices, name))


def recent_files() -> list[Path]:
    """Those that still exist, the latest first."""
    names = settings().value("recent", [], list)
    return (
        [Path(name) for name in names if isinstance(name, str) and Path(name).is_file()]
        if isinstance(names, list)
        else []
    )


def note_recent(path: Path) -> None:
    """Put a file at the top of the list."""
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    settings().setValue("recent", [str(each) for each in paths][:_MAX_RECENT])
