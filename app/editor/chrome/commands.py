"""Commands by name. Menus, toolbars and panels all show the same ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from app.editor.chrome.icons import icon
from app.editor.chrome.theme import Theme
from app.editor.input.keys import on_this_system

Keys = str | QKeySequence.StandardKey


@dataclass(frozen=True)
class Command:
    """Its state is asked for after every change, so it cannot go stale."""

    text: str
    run: Callable[[], object]
    tip: str = ""
    keys: Sequence[Keys] = ()
    icon: str | None = None
    enabled: Callable[[], object] | None = None
    checked: Callable[[], bool] | None = None
    interrupts: bool = True
    """Whether it first ends the stroke or drag in hand."""


def _either(first: Command, second: Command) -> Command:
    """Join what two modes mean by one command. It has the first one's text and keys."""

    def can(command: Command) -> bool:
        return command.enabled is None or bool(command.enabled())

    return replace(
        first, run=lambda: (second if can(second) else first).run(), enabled=lambda: can(first) or can(second)
    )


class Commands:
    """A `QAction` for each command."""

    def __init__(self, window: QWidget, before: Callable[[], None]) -> None:
        self._window, self._before = window, before
        self._entries: dict[str, tuple[Command, QAction]] = {}

    def __getitem__(self, name: str) -> QAction:
        return self._entries[name][1]

    @property
    def names(self) -> list[str]:
        """In the order they were added."""
        return list(self._entries)

    def add(self, commands: dict[str, Command]) -> None:
        """Their keys work anywhere in the window. One whose name is taken runs in the other's place while it can."""
        for name, command in commands.items():
            if name in self._entries:
                first, action = self._entries[name]
                self._entries[name] = _either(first, command), action
                continue
            action = QAction(command.text, self._window, checkable=command.checked is not None)
            standard = [
                each
                for keys in command.keys
                for each in (
                    [QKeySequence(on_this_system(keys))] if isinstance(keys, str) else QKeySequence.keyBindings(keys)
                )
            ]
            shortcuts = list({each.toString(): each for each in standard}.values())  # a repeat would be ambiguous
            action.setShortcuts(shortcuts)
            keys = f" ({shortcuts[0].toString(QKeySequence.SequenceFormat.NativeText)})" if shortcuts else ""
            action.setToolTip(action.iconText() + keys + (f"\n{command.tip}" if command.tip else ""))
            action.setIconVisibleInMenu(command.checked is None)
            action.triggered.connect(lambda _=False, name=name: self._run(self._entries[name][0]))
            self._window.addAction(action)
            self._entries[name] = command, action

    def amend(self, name: str, change: Callable[[Command], Command]) -> None:
        """Change what a command does, or when. Its text and its keys stay."""
        command, action = self._entries[name]
        self._entries[name] = change(command), action

    def refresh(self) -> None:
        """Enable and check each as things now are."""
        for command, action in self._entries.values():
            action.setEnabled(command.enabled is None or bool(command.enabled()))
            if command.checked:
                action.setChecked(command.checked())

    def paint(self, theme: Theme) -> None:
        """Give them icons in a theme's colours."""
        for command, action in self._entries.values():
            if command.icon:
                action.setIcon(icon(command.icon, theme.text, theme.accent if command.checked else None))

    def _run(self, command: Command) -> None:
        if command.interrupts:
            self._before()
        try:
            command.run()
        finally:
            self.refresh()
