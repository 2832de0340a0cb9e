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
    touched = Signal(bool)
    """The pen has gone down, or up."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._desk = desk
        self._chosen: tuple[Mode, str] = desk.choices.mode, desk.choices.tool
        self.tool = self._make(desk.choices.tool)
        self._eraser, self._nibs = "eraser", desk.choices.nibs
        """On the sheet, the pen's eraser end is the eraser that was chosen last."""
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
        by_button = _BY_BUTTON | ({Button.ERASER: self._eraser} if self._desk.is_in(Mode.SKETCH) else {})
        self.active = self.tool if button is Button.TIP else self._make(by_button[button])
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
        desk = self._desk
        for worker in (desk.lines.worker, desk.new_part.worker, desk.chosen.worker, desk.live_solid.worker):
            worker.hold(held)
        self.touched.emit(held)

    def _make(self, name: str) -> Tool:
        return make_tool(name, self._desk)

    def _end(self, *, keep: bool) -> None:
        tool, self.active = self.active, None
        self._hold(False)
        self._desk.edits.catch_up()
        if tool:
            (tool.release if keep else tool.cancel)()
            self.switched.emit()
            self.acted.emit()

    def _follow_choices(self) -> None:
        choices, nibs, self._nibs = self._desk.choices, self._nibs, self._desk.choices.nibs
        if choices.mode is Mode.SKETCH and choices.tool in ("eraser", "spot_eraser"):
            self._eraser = choices.tool
        if self._chosen != (choices.mode, choices.tool):
            self.restart()
        elif nibs is not choices.nibs:  # the cursor has another size
            self.switched.emit()
