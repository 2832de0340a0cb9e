"""Seeded random use of the real window, for a test and for the benchmark of a long day's work."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDoubleSpinBox

from app.editor.choices import Mode
from app.editor.toolbox import TOOLS
from harness.designer import Designer
from harness.studio import oval
from recon3d.editing.handles import handles_of

# These open a dialog or leave the document, and so would end the run.
_BARRED = {"new", "open", "save", "save_as", "export", "build_several", "underlay", "close", "quit"}
_BARRED |= {"shortcuts", "about", "full_screen", "theme_system", "theme_light", "theme_dark"}
_BARRED |= {"new_perspective", "new_side", "new_views", "export_sketch", "any_colour", "rename_design"}
_PART_COMMANDS = (
    *("round_all", "sharpen_all", "round_seams", "sharpen_seams", "hollow", "through", "delete_part"),
    *("duplicate_part", "paired", "mirror_back", "make_copies", "part_add", "part_join", "part_subtract"),
)


def act(designer: Designer, random: np.random.Generator) -> None:
    """One command, gesture or typed number, and whatever work it starts."""
    commands, size = designer.window.commands, np.array(designer.desk.navigator.frame.size)
    start, end = size * random.uniform(0.25, 0.75, (2, 2))
    radii, seconds = random.uniform(8, 70, 2).tolist(), float(random.uniform(0.1, 0.5))
    match random.choice(10, p=[0.24, 0.15, 0.04, 0.14, 0.1, 0.09, 0.11, 0.04, 0.04, 0.05]):
        case 0:
            designer.do(
                random.choice([name for name in commands.names if name not in _BARRED and commands[name].isEnabled()])
            )
        case 1:
            designer.do(f"tool_{random.choice(list(TOOLS[designer.desk.choices.mode]))}")
        case 2:
            designer.do(f"mode_{random.choice([mode.value.lower() for mode in (*Mode, Mode.SOLID, Mode.SOLID)])}")
        case 3:
            designer.stroke(np.array([start, start + random.normal(0, random.choice([15, 120]), 2)]), seconds)
        case 4:
            designer.stroke(oval(*start.tolist(), *radii), seconds)
        case 5:
            designer.stroke(start + random.normal(0, 50, (random.integers(3, 9), 2)).cumsum(axis=0), seconds)
        case 6:
            designer.tap(start)
        case 7:
            designer.stroke(np.array([start, end]), 0.1, eraser=True)
        case 8:
            designer.drag(np.array([start, (start + end) / 2]), Qt.MouseButton.RightButton)
        case _:
            _type_a_number(designer, random)
    designer.wait()


def remodel(designer: Designer, random: np.random.Generator) -> Iterator[None]:
    """Use a tool that changes parts, aimed at the solid, or give a command or a number to the selected part.

    Yields after each gesture, since an outline is drawn before it is pushed.
    """
    desk, commands = designer.desk, designer.window.commands
    part = desk.model.parts[random.integers(len(desk.model.parts))]
    start = designer.sees(part.sharp.vertices[random.integers(len(part.sharp.vertices))])
    step = random.normal(0, random.choice([8, 30, 90]), 2)
    tool = random.choice([name for name, row in TOOLS[Mode.SOLID].items() if row.models and name != "part"])
    designer.do(f"tool_{tool}")
    desk.pick(part.key)
    if tool == "bend" and (handles := list(handles_of(part, desk.camera).values())):
        start = designer.sees(handles[random.integers(len(handles))].point)
    match random.choice(5, p=[0.42, 0.15, 0.18, 0.18, 0.07]):
        case 0 if tool == "reshape":
            other = designer.sees(part.sharp.vertices[random.integers(len(part.sharp.vertices))])
            designer.stroke(np.array([start, (start + other + step) / 2, other]), 0.3)
        case 0 if tool in ("push", "shape"):
            middle = (start + designer.sees(part.form.anchor)) / 2
            designer.do("tool_pen" if tool == "push" else "tool_shape")
            designer.stroke(oval(*middle.tolist(), *random.uniform(8, 30, 2).tolist()), 0.4)
            yield
            designer.do("tool_push")
            designer.stroke(np.array([middle, middle + step / 3]), 0.05)
        case 0:
            designer.stroke(np.array([start, start + step]), 0.05)
        case 1:
            designer.tap(start)
        case 2:
            designer.do(random.choice([name for name in _PART_COMMANDS if commands[name].isEnabled()]))
        case 3:
            _type_a_number(designer, random)
        case _:
            designer.drag(np.array([start, start + 2 * step]), Qt.MouseButton.RightButton)
    designer.wait()
    yield


def _type_a_number(designer: Designer, random: np.random.Generator) -> None:
    if boxes := [box for box in designer.window.findChildren(QDoubleSpinBox) if box.isVisible()]:
        box = boxes[random.integers(len(boxes))]
        box.setValue(box.value() * random.choice([0.0, -1.0, 0.6, 1.5, 20.0]) + random.choice([0.0, 3.0]))


def undo_all(designer: Designer) -> None:
    """Back to the document as it was opened."""
    while designer.desk.session.history.undo_label:
        designer.desk.session.undo()
