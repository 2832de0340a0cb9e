"""The commands that make the solid and steer how the sketch is read."""

from dataclasses import replace
from functools import partial

from app.document import solids
from app.document.document import Steering
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from recon3d.editing.drawn_view import has_sided_front, is_read
from recon3d.solids.model import Shows


def steering_commands(desk: Desk) -> dict[str, Command]:
    """By name."""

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
        desk.modes.enter(Mode.CORRECT, read=False)
        desk.choose(tool="place")

    def has_reading() -> bool:
        return desk.document.solid is not None and is_read(desk.model)

    def has_rivals() -> bool:
        return has_reading() and not solids.is_settled(desk.document.steering)

    def started_as() -> Shows | None:
        return desk.document.sheet.shows if desk.document.sheet else None

    def is_steered() -> bool:
        steering, solid = desk.document.steering, desk.document.solid
        chosen = steering.front or steering.lens or steering.shows != started_as() or (solid and solid.reading)
        return solids.is_settled(steering) or bool((chosen or steering.deleted) and desk.document.sketch.strokes)

    return {
        "make": Command(
            "&Make Solid",
            lambda: desk.modes.enter(Mode.SKETCH if desk.choices.mode is Mode.SOLID else Mode.SOLID),
            "Go between the sketch and its solid.",
            ["Space"],
            enabled=lambda: (
                desk.document.sketch.strokes or desk.document.solid or desk.document.steering.corners is not None
            ),
        ),
        "previous_reading": Command(
            "&Previous Reading",
            partial(step, -1),
            "Another solid that the sketch may show.",
            ["PgUp"],
            "previous",
            has_rivals,
        ),
        "next_reading": Command(
            "&Next Reading", partial(step, 1), "Another solid that the sketch may show.", ["PgDown"], "next", has_rivals
        ),
        "swap_front": Command(
            "S&wap Front",
            swap,
            "The solid is symmetric about the middle of its front.",
            ["W"],
            "swap",
            lambda: has_reading() and has_sided_front(desk.model),
        ),
        "place_corners": Command(
            "P&lace Corners",
            place,
            "Tap the seven corners of a box-like product in perspective.",
            icon="place",
            enabled=lambda: not solids.is_flat_sheet(desk.document.steering),
        ),
        "find_again": Command(
            "&Find Again",
            lambda: steer("Find Again", Steering(reading=0, shows=started_as())),
            "Forget the parts, corners, camera and kind of view that you set.",
            (),
            "find",
            is_steered,
        ),
    }
