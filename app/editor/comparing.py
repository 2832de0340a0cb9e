"""Going into the comparison of designs and out again, and what the window's commands mean meanwhile."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QWidget

from app.editor.canvas.comparison import Comparison
from app.editor.chrome.commands import Command, Commands
from app.editor.chrome.design_commands import take_in_hand
from app.editor.desk import Desk
from core2d.errors import InkformError
from render.orbit import STANDARD_VIEWS

ADVICE = (
    "Drag to turn them all. Ctrl-click the thumbnails to choose which to compare; double-click a design to open it."
)
# These go on as usual, and the comparison shows what they do. Any other command ends it first.
_UNDISTURBING = (
    *("compare", "save", "save_as", "export", "undo", "redo", "full_screen", "ink", "rename_design", "design_earlier"),
    *("design_later", "previous_design", "next_design", "duplicate_design", "delete_design"),
)


class Comparing(QObject):
    """For one window. The `covered` widgets give way to the comparison."""

    def __init__(self, desk: Desk, view: Comparison, covered: Sequence[QWidget]) -> None:
        super().__init__(view)
        self._desk, self.view, self._covered = desk, view, covered
        self._hidden: list[QWidget] = []
        self.active = False
        desk.begun.connect(self.end)
        view.opened.connect(self._open)
        view.worker.failed.connect(self._refuse)

    def install(self, commands: Commands, can_draw: Callable[[], object]) -> None:
        """Add Compare to a window's commands, and give the others their meaning during a comparison."""
        session, view = self._desk.session, self.view
        compare = Command(
            "&Compare",
            lambda: self.end() if self.active else self.begin(),
            "The designs side by side at one scale, turning together.",
            ["Ctrl+5"],
            "compare",
            lambda: can_draw() and len(session.folio.designs) > 1,
            lambda: self.active,
        )
        commands.add({"compare": compare})
        meanings: dict[str, Callable[[], object]] = {
            **{f"view_{name}": partial(view.look_from, name) for name in STANDARD_VIEWS},
            "home": partial(view.look_from, None),
            "turntable": lambda: view.spin(not view.spinning),
            "zoom_in": partial(view.zoom, 1.25),
            "zoom_out": partial(view.zoom, 0.8),
            "fit": partial(view.zoom, None),
            "copy": lambda: QApplication.clipboard().setImage(view.picture()),
        }
        for name in commands.names:
            if not (name in _UNDISTURBING or name.startswith(("style_", "theme_"))):
                commands.amend(name, partial(self._amended, meanings.get(name)))
        commands.amend("turntable", self._showing_the_spin)

    def begin(self) -> None:
        """Put the comparison in the place of the sheet."""
        self._desk.navigator.settle()
        self.active, self._hidden = True, [each for each in self._covered if not each.isHidden()]
        for widget in self._hidden:
            widget.hide()
        self.view.show()
        self._desk.changed.emit()

    def end(self) -> None:
        """Bring the sheet back, if it is away."""
        if self.active:
            self.active = False
            self.view.end()
            self.view.hide()
            for widget in self._hidden:
                widget.show()
            self._desk.changed.emit()

    def follow(self) -> None:
        """The designs, or the choice among them, may have changed."""
        if self.active and len(self._desk.session.folio.designs) < 2:
            self.end()
        elif self.active:
            self.view.follow()

    def _refuse(self, error: InkformError) -> None:
        self.end()
        self._desk.tell_refusal(error)

    def _open(self, key: object) -> None:
        self.end()
        if (index := self._desk.session.folio.index(key)) is not None:
            take_in_hand(self._desk, index)

    def _amended(self, meaning: Callable[[], object] | None, command: Command) -> Command:
        def run() -> None:
            if self.active and meaning:
                meaning()
            else:
                self.end()
                command.run()

        def enabled() -> object:
            return (self.active and meaning) or command.enabled is None or command.enabled()

        return replace(command, run=run, enabled=enabled)

    def _showing_the_spin(self, command: Command) -> Command:
        return replace(command, checked=lambda: self.view.spinning if self.active else self._desk.navigator.spinning)
