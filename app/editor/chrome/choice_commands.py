"""The commands that choose a mode, a tool, a colour or a style, and the switches."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from app.document.document import Look
from app.editor.choices import INKING, Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from app.editor.toolbox import EVERY_TOOL, TOOLS
from render.styles import STYLES

_MODES = {
    Mode.SKETCH: "Draw the product in perspective, or in flat views.",
    Mode.CORRECT: "See how the sketch was read, and put it right.",
    Mode.SOLID: "Turn the solid and draw on it.",
    Mode.DRAFT: "A flat sheet on which strokes become exact lines, arcs and curves.",
}


def choice_commands(desk: Desk) -> dict[str, Command]:
    """By name."""

    def choice(text: str, field: str, value: str, enabled: Callable[[], bool] | None = None) -> Command:
        run = partial(desk.choose, **{field: value})
        return Command(text, run, enabled=enabled, checked=lambda: getattr(desk.choices, field) == value)

    def restyle(look: Look) -> None:
        if look != desk.document.look:
            desk.session.commit("Change Style", replace(desk.document, look=look))

    def switch(text: str, field: str, tip: str, keys: str, mode: Mode) -> Command:
        def on() -> bool:
            return bool(getattr(desk.choices, field))

        return Command(
            text,
            lambda: desk.choose(**{field: not on()}),
            tip,
            [keys] * bool(keys),
            None,
            partial(desk.is_in, mode),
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
        "hold": switch(
            "&Hold to Snap", "hold", "Rest the pen at the end of a stroke for its exact shape.", "", Mode.SKETCH
        ),
        "live": switch(
            "Li&ve View", "live", "A small view of the solid that follows as you draw.", "Shift+L", Mode.SKETCH
        ),
        "projections": replace(
            switch(
                "Pro&jection Lines", "projections", "From the pen and the ink into the other views.", "J", Mode.SKETCH
            ),
            enabled=lambda: desk.sheet and desk.sheet.shows == "views",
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
        "attached": switch(
            "With A&ttached Parts", "attached", "Parts that sit on it go along. Its features always do.", "", Mode.SOLID
        ),
        "chamfer": switch("&Chamfer", "chamfer", "A flat instead of a radius.", "", Mode.SOLID),
        "ink": Command(
            "Show In&k",
            lambda: restyle(replace(desk.document.look, ink=not desk.style.ink)),
            "Your strokes, over any style.",
            ["K"],
            enabled=lambda: desk.is_in(Mode.SOLID) and desk.style.tones and desk.choices.tool not in INKING,
            checked=lambda: bool(desk.style.ink),
        ),
        "proportional": switch(
            "&Keep Proportions", "proportional", "A typed size scales the whole solid.", "", Mode.SOLID
        ),
    }
    for name, row in EVERY_TOOL.items():
        offered = partial(lambda name: name in TOOLS[desk.choices.mode], name)
        commands[f"tool_{name}"] = replace(
            choice(row.text, "tool", name, offered), tip=row.tip, keys=[row.key] * bool(row.key), icon=name
        )
    for number, name in enumerate(STYLES, start=1):
        commands[f"style_{name}"] = Command(
            name.title(),
            partial(restyle, Look(name)),
            keys=[f"Alt+{number}"],
            enabled=partial(desk.is_in, Mode.SOLID),
            checked=partial(lambda name: desk.document.look.style == name, name),
        )
    for number, (mode, tip) in enumerate(_MODES.items(), start=1):
        name = mode.value.lower()
        commands[f"mode_{name}"] = Command(
            mode.value,
            partial(desk.modes.enter, mode),
            tip,
            [f"Ctrl+{number}"],
            name,
            checked=partial(desk.is_in, mode),
        )
    return commands
