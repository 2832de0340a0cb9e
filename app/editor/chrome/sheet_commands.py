"""The commands that start a sheet as a perspective, a side view or three views, and those that turn it."""

from collections.abc import Callable
from functools import partial

from app.document.sheets import STARTS, Start, started
from app.document.turning_paper import turned
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk

_TIPS: dict[Start, str] = {
    "perspective": "The product as seen from a little above and from one side.",
    "side": "One flat view, on a floor line. Its width is assumed, and you can set it afterwards.",
    "views": "Side, front and top, with guide lines from each to the others.",
}
_FILLED = 0.92  # of the viewport's height, which the guides take
_WIDEST = 0.72  # of its width, likewise, since the guides are wider than they are high


def sheet_commands(desk: Desk, new: Callable[[Start], None]) -> dict[str, Command]:
    """Return, by name, those that open a `new` document and those that change the sheet in hand."""

    def is_started_as(start: Start) -> bool:
        return desk.document.steering.shows == start

    def start_as(start: Start) -> None:
        """Lay the guides over what shows, which may be a picture to trace. Choosing them again takes them away."""
        desk.navigator.settle()
        frame = desk.navigator.frame
        span = min(_WIDEST * frame.size[0], _FILLED * frame.size[1]) / frame.zoom
        document = started(desk.document, None if is_started_as(start) else start, frame.centre, span)
        desk.session.commit(f"Start as {STARTS[start]}", document)

    def turn(degrees: float) -> None:
        desk.modes.enter(Mode.SKETCH)
        desk.session.commit("Rotate Sketch", turned(desk.document, degrees))
        desk.fit()

    commands = {
        f"rotate_sketch_{name}": Command(
            text,
            partial(turn, degrees),
            "Turn the ink itself by a quarter, for a photograph or a file that lies on its side.",
            enabled=lambda: not desk.is_in(Mode.DRAFT) and (desk.document.sketch.strokes or desk.document.underlay),
        )
        for name, text, degrees in (("right", "Rotate Sketch Ri&ght", 90), ("left", "Rotate Sketch &Left", -90))
    }
    for start, name in STARTS.items():
        commands[f"new_{start}"] = Command(f"&{name}", partial(new, start), _TIPS[start])
        commands[f"start_{start}"] = Command(
            name,
            partial(start_as, start),
            _TIPS[start],
            icon=f"sheet_{start}",
            enabled=lambda: not desk.document.sketch.strokes,
            checked=partial(is_started_as, start),
        )
    return commands
