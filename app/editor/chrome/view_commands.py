"""The commands that move the view."""

from functools import partial
from math import radians

from PySide6.QtGui import QKeySequence

from app.document import views
from app.document.variants import with_underlay_turned
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from render.orbit import STANDARD_VIEWS, Pose

_Key = QKeySequence.StandardKey


def view_commands(desk: Desk) -> dict[str, Command]:
    """By name."""
    navigator, turning = desk.navigator, partial(desk.is_in, Mode.SOLID)

    def flat() -> bool:
        return not turning()

    def has_views() -> object:
        return turning() or (
            desk.is_in(Mode.SKETCH) and desk.document.solid_underlay and not desk.document.sketch.strokes
        )

    def look(name: str) -> None:
        if turning():
            desk.fit(Pose.standard(desk.model.camera, name))
        elif under := desk.document.solid_underlay:
            turned = with_underlay_turned(desk.document, Pose.standard(under.model.camera, name))
            desk.session.commit("Turn the Underlay", turned)

    def save_view() -> None:
        navigator.settle()
        desk.session.commit("Save View", views.save_view(desk.document, navigator.pose, navigator.frame))

    commands = {
        "zoom_in": Command("Zoom &In", partial(navigator.about_centre, 1.25), "", [_Key.ZoomIn, "Ctrl+="]),
        "zoom_out": Command("Zoom &Out", partial(navigator.about_centre, 0.8), "", [_Key.ZoomOut]),
        "fit": Command("&Fit", desk.fit, "Show all of the work, upright.", ["Ctrl+0"], "fit"),
        "paper_left": Command(
            "Turn Paper L&eft", partial(navigator.about_centre, turn=-radians(15)), "", ["["], enabled=flat
        ),
        "paper_right": Command(
            "Turn Paper &Right", partial(navigator.about_centre, turn=radians(15)), "", ["]"], enabled=flat
        ),
        "home": Command(
            "&Sketch's View", lambda: desk.fit(Pose()), "The view that it was drawn in.", ["0", "Home"], "home", turning
        ),
        "turntable": Command(
            "&Turntable",
            lambda: navigator.spin(not navigator.spinning),
            "",
            ["Shift+T"],
            "turntable",
            turning,
            lambda: navigator.spinning,
        ),
        "save_view": Command("Sa&ve View", save_view, "Keep this view to come back to.", ["Ctrl+B"], "add", turning),
    }
    for number, name in enumerate(STANDARD_VIEWS, start=1):
        commands[f"view_{name}"] = Command(
            name.title(), partial(look, name), "Without perspective.", [str(number)], enabled=has_views
        )
    return commands
