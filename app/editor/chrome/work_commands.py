"""The commands that act on the drawing, the solid and the view."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import radians

from PySide6.QtGui import QKeySequence

from app.document import ink, solids, views
from app.document.document import Steering
from app.editor.choices import COLOURS, INKING, TOOLS, Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from core2d.draft.commands import as_drawn, latest
from render.orbit import STANDARD_VIEWS, Pose
from render.styles import STYLES

_Key = QKeySequence.StandardKey
_TOOLS = {
    "turn": ("Turn", "Drag to turn the solid. The right button does this with any tool.", "T"),
    "pen": ("Pen", "For edges and details. Press harder for a darker line.", "P"),
    "fine": ("Fine Pen", "For small details and hatching.", "F"),
    "marker": ("Marker", "A broad, light stroke for shading. It is never taken for an edge.", "M"),
    "construction": ("Construction Pen", "Light lines that help with the perspective and stay off the solid.", "C"),
    "eraser": ("Eraser", "Takes away whole strokes, as the pen's eraser end does.", "E"),
    "hand": ("Pan", "Drag to slide the view. The middle button does this with any tool.", "H"),
    "select": ("Select", "Move, turn, scale, copy or delete whole objects.", "V"),
    "adjust": ("Adjust", "Drag points, lines and curves while their relations hold.", "A"),
    "reshape": ("Reshape", "Go over an edge, or draw a section line across a face.", "O"),
    "bend": ("Bend Edge", "Drag an edge of the body.", "D"),
    "round": ("Round Edge", "Give edges a radius or a chamfer.", "U"),
    "shape": ("Shape Pen", "Exact lines, circles and curves in the plane of a face.", "S"),
    "push": ("Push or Pull", "Make a closed outline a recess, a boss or a hole.", "Q"),
    "part": ("Add Part", "Draw a further block, profile or round part.", "I"),
    "move": ("Move Part", "Select a part, or slide it.", "Y"),
    "corners": ("Drag Corners", "Move a corner to where it belongs.", ""),
    "place": ("Place Corners", "Tap the seven corners yourself.", ""),
    "mark_edge": ("Mark as Edge", "These strokes are edges of the body.", ""),
    "mark_detail": ("Mark as Detail", "These strokes lie on a face.", ""),
    "mark_construction": ("Mark as Construction", "These strokes are not part of the product.", ""),
    "unmark": ("Unmark", "Leave these strokes to be judged.", ""),
}
_MODES = {
    Mode.SKETCH: "Draw the product in perspective.",
    Mode.CORRECT: "See how the sketch was read, and put it right.",
    Mode.SOLID: "Turn the solid and draw on it.",
    Mode.DRAFT: "A flat sheet on which strokes become exact lines, arcs and curves.",
}


def work_commands(desk: Desk) -> dict[str, Command]:
    """By name."""
    return _editing(desk) | _choosing(desk) | _steering(desk) | _viewing(desk)


def _editing(desk: Desk) -> dict[str, Command]:
    session = desk.session

    def freehand() -> None:
        draft = desk.document.draft
        if desk.choices.mode is Mode.DRAFT:
            desk.change_draft(
                "Back to Freehand",
                as_drawn(draft, [key for key in desk.selection if key in draft.nodes] or latest(draft)),
            )
        else:
            session.commit("Back to Freehand", ink.unsnap(desk.document))

    def was_changed() -> bool:
        if desk.choices.mode is Mode.SKETCH:
            return any(each.freehand is not None for each in reversed(desk.document.sketch.strokes))
        return desk.choices.mode is Mode.DRAFT and bool(desk.document.draft.nodes)

    return {
        "undo": Command("&Undo", session.undo, "", [_Key.Undo], "undo", lambda: session.history.undo_label),
        "redo": Command(
            "&Redo", session.redo, "", [_Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y"], "redo", lambda: session.history.redo_label
        ),
        "freehand": Command(
            "Back to &Freehand",
            freehand,
            "The selection or the latest stroke, as it was drawn.",
            ["R"],
            enabled=was_changed,
        ),
    }


def _choosing(desk: Desk) -> dict[str, Command]:
    def choice(text: str, field: str, value: str, enabled: Callable[[], bool] | None = None) -> Command:
        run = partial(desk.choose, **{field: value})
        return Command(text, run, enabled=enabled, checked=lambda: getattr(desk.choices, field) == value)

    def switch(text: str, field: str, tip: str, keys: str, mode: Mode) -> Command:
        def on() -> bool:
            return bool(getattr(desk.choices, field))

        return Command(
            text,
            lambda: desk.choose(**{field: not on()}),
            tip,
            [keys] * bool(keys),
            None,
            partial(_is_in, desk, mode),
            on,
        )

    commands = {
        "lines": switch("Clean &Lines", "lines", "Show the clean lines under the ink.", "L", Mode.SKETCH),
        "guides": switch(
            "Perspective &Guides", "guides", "Lines to the vanishing points found so far.", "G", Mode.SKETCH
        ),
        "snap": switch(
            "S&nap to Guides", "snap", "Straighten strokes that run to a vanishing point.", "Shift+G", Mode.SKETCH
        ),
        "beautify": switch(
            "Find Re&lations",
            "beautify",
            "Make lines exactly parallel, square, equal and so on. A scribble erases.",
            "B",
            Mode.DRAFT,
        ),
        "grid": switch(
            "Snap to &Grid",
            "grid",
            "Quick strokes go to a coarse grid and careful ones to a fine one.",
            "#",
            Mode.DRAFT,
        ),
        "halo": switch("Show Fu&zziness", "halo", "How freely each line may be read and overtraced.", "", Mode.DRAFT),
        "mirror": switch(
            "&Mirror What Is New", "mirror", "Repeat strokes, features and parts on the other half.", "X", Mode.SOLID
        ),
        "chamfer": switch("&Chamfer", "chamfer", "A flat instead of a radius.", "", Mode.SOLID),
        "ink": Command(
            "Show In&k",
            lambda: desk.choose(ink=not desk.style.ink),
            "Your strokes, over any style.",
            ["K"],
            enabled=lambda: _is_in(desk, Mode.SOLID) and desk.style.tones and desk.choices.tool not in INKING,
            checked=lambda: bool(desk.style.ink),
        ),
        "proportional": switch(
            "&Keep Proportions", "proportional", "A typed size scales the whole solid.", "", Mode.SOLID
        ),
    }
    for name, (text, tip, key) in _TOOLS.items():
        offered = partial(lambda name: name in TOOLS[desk.choices.mode], name)
        commands[f"tool_{name}"] = replace(
            choice(text, "tool", name, offered), tip=tip, keys=[key] * bool(key), icon=name
        )
    for name in COLOURS:
        commands[f"colour_{name}"] = choice(name, "colour", name, lambda: "marker" in TOOLS[desk.choices.mode])
    for number, name in enumerate(STYLES, start=1):
        commands[f"style_{name}"] = replace(
            choice(name.title(), "style", name, partial(_is_in, desk, Mode.SOLID)),
            run=partial(desk.choose, style=name, ink=None),
            keys=[f"Alt+{number}"],
        )
    for number, (mode, tip) in enumerate(_MODES.items(), start=1):
        name = mode.value.lower()
        commands[f"mode_{name}"] = Command(
            mode.value, partial(desk.enter, mode), tip, [f"Ctrl+{number}"], name, checked=partial(_is_in, desk, mode)
        )
    return commands


def _steering(desk: Desk) -> dict[str, Command]:
    def steer(label: str, steering: Steering) -> None:
        desk.session.steer(label, solids.steer(desk.document, steering))

    def step(by: int) -> None:
        solid, steering = desk.document.solid, desk.document.steering
        assert solid
        reading = solid.reading if steering.reading is None else steering.reading
        steer("Other Reading", replace(steering, reading=reading + by))

    def swap() -> None:
        assert desk.document.solid
        front = desk.document.steering.front or desk.document.solid.model.front
        steer("Swap Front", replace(desk.document.steering, front="left" if front == "right" else "right"))

    def place() -> None:
        desk.enter(Mode.CORRECT, read=False)
        desk.choose(tool="place")

    def has_rivals() -> bool:
        return desk.document.solid is not None and desk.document.steering.corners is None

    def is_steered() -> bool:
        steering, solid = desk.document.steering, desk.document.solid
        return steering.corners is not None or bool(steering.front or steering.lens or (solid and solid.reading))

    return {
        "make": Command(
            "&Make Solid",
            lambda: desk.enter(Mode.SKETCH if desk.choices.mode is Mode.SOLID else Mode.SOLID),
            "Go between the sketch and its solid.",
            ["Space"],
            enabled=lambda: (
                desk.document.sketch.strokes or desk.document.solid or desk.document.steering.corners is not None
            ),
        ),
        "previous_reading": Command(
            "&Previous Reading",
            partial(step, -1),
            "Another box that the sketch may show.",
            ["PgUp"],
            "previous",
            has_rivals,
        ),
        "next_reading": Command(
            "&Next Reading", partial(step, 1), "Another box that the sketch may show.", ["PgDown"], "next", has_rivals
        ),
        "swap_front": Command(
            "S&wap Front",
            swap,
            "The solid is symmetric about the middle of its front.",
            ["W"],
            "swap",
            lambda: desk.document.solid,
        ),
        "place_corners": Command("P&lace Corners", place, "Tap the seven corners yourself.", icon="place"),
        "find_again": Command(
            "&Find Again",
            lambda: steer("Find Again", Steering(reading=0)),
            "Forget the corners, front and lens that you set.",
            (),
            "find",
            is_steered,
        ),
    }


def _viewing(desk: Desk) -> dict[str, Command]:
    navigator, turning = desk.navigator, partial(_is_in, desk, Mode.SOLID)

    def flat() -> bool:
        return not turning()

    def look(name: str) -> None:
        assert desk.document.solid
        desk.fit(Pose.standard(desk.document.solid.model.camera, name))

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
            name.title(), partial(look, name), "Without perspective.", [str(number)], enabled=turning
        )
    return commands


def _is_in(desk: Desk, mode: Mode) -> bool:
    return desk.choices.mode is mode
