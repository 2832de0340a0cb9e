"""Which tool a press goes to."""

from PySide6.QtCore import QObject, Signal

from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.input.pointer import Button, Contact
from app.editor.toolbox import make_tool
from app.editor.tools.tool import Tool
from core2d.arrays import FloatArray

_BY_BUTTON = {Button.ERASER: "eraser", Button.TURN: "turn", Button.PAN: "hand"}


class Router(QObject):
    """The chosen tool takes the tip; the eraser end and the other buttons always do the same."""

    acted = Signal()
    """A tool has something new to show."""
    switched = Signal()
    """There is another tool, or it has other advice."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._desk = desk
        self._chosen: tuple[Mode, str] = desk.choices.mode, desk.choices.tool
        self.tool = self._make(desk.choices.tool)
        self.active: Tool | None = None
        self.position: FloatArray | None = None
        self.tip: FloatArray | None = None
        """Where the pen is in the viewport, whether it touches or hovers."""
        desk.changed.connect(self._follow_choices)

    def restart(self) -> None:
        """Forget whatever the chosen tool had begun."""
        self._chosen = self._desk.choices.mode, self._desk.choices.tool
        self.tool = self._make(self._desk.choices.tool)
        self.switched.emit()
        self.acted.emit()

    def press(self, contact: Contact, button: Button) -> None:
        """Background work waits while the pen is down."""
        self._hold(True)
        self.tip = contact.position
        self.active = self.tool if button is Button.TIP else self._make(_BY_BUTTON[button])
        self.active.press(contact)
        self.acted.emit()

    def move(self, contact: Contact) -> None:
        """To the tool that was pressed."""
        if self.active:
            self.tip = contact.position
            self.active.move(contact)
            self.acted.emit()

    def release(self) -> None:
        """Likewise."""
        self._end(keep=True)

    def cancel(self) -> None:
        """Likewise."""
        self._end(keep=False)

    def hover(self, position: FloatArray | None) -> None:
        """To the chosen tool."""
        self.position = self.tip = position
        self.tool.hover(position)
        if self.tool.paints or self._desk.choices.guides or self._desk.linked_views:
            self.acted.emit()

    def cycle(self) -> None:
        """The next meaning of the drag in hand, or the next candidate on offer."""
        desk = self._desk
        if not (self.active and self.active.cycle()):
            if desk.offer:
                desk.take(desk.offer.chosen + 1)
            elif desk.new_part.candidates:
                desk.new_part.cycle()
        self.switched.emit()

    def _hold(self, held: bool) -> None:
        for worker in (self._desk.lines.worker, self._desk.new_part.worker, self._desk.chosen.worker):
            worker.hold(held)

    def _make(self, name: str) -> Tool:
        return make_tool(name, self._desk)

    def _end(self, *, keep: bool) -> None:
        tool, self.active = self.active, None
        self._hold(False)
        self._desk.catch_up()
        if tool:
            (tool.release if keep else tool.cancel)()
            self.switched.emit()
            self.acted.emit()

    def _follow_choices(self) -> None:
        if self._chosen != (self._desk.choices.mode, self._desk.choices.tool):
            self.restart()
