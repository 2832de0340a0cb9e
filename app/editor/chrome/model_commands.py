"""The commands that change the solid's parts."""

from functools import partial
from typing import Any

from app.document import modelling, new_parts
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from recon3d.editing import details, parts
from recon3d.editing.main_sizes import is_centred
from recon3d.solids.part import Part
from recon3d.solids.rounding import Rounding


def model_commands(desk: Desk) -> dict[str, Command]:
    """By name."""

    def turning() -> bool:
        return desk.choices.mode is Mode.SOLID

    def further() -> Part | None:
        return desk.further_part if turning() else None

    def change(label: str, **changes: Any) -> None:
        desk.edits.remodel(label, lambda model: parts.change_part(model, desk.target.key, **changes))

    def round_all(rounded: bool) -> None:
        rounding = Rounding(desk.radius, desk.choices.chamfer) if rounded else None
        desk.edits.remodel(
            "Round All Edges" if rounded else "Sharpen",
            lambda model: parts.round_edges(model, desk.target.key, None, rounding),
        )
        desk.pick(desk.target.key, list(desk.target.roundings))

    def delete() -> None:
        desk.edits.change("Delete Part", lambda document: modelling.without_part(document, desk.target.key))

    def is_feature() -> bool:
        part = further()
        return part is not None and part.form.is_feature

    def can_pair() -> bool:
        return turning() and desk.part is not None and (further() is not None or not is_centred(desk.part))

    commands = {
        "make_part": Command(
            "Make &Part",
            desk.new_part.ask,
            "From the strokes of the Add Part pen.",
            ["Return", "Enter"],
            "part",
            lambda: turning() and new_parts.waiting_strokes(desk.document),
        ),
        "round_all": Command(
            "Round &All Edges", partial(round_all, True), "Of the selected part, or else of the first.", enabled=turning
        ),
        "sharpen_all": Command(
            "S&harpen All Edges",
            partial(round_all, False),
            enabled=lambda: turning() and desk.target.roundings,
        ),
        "paired": Command(
            "Mirrored Pa&ir",
            lambda: change("Mirrored Pair", paired=not (desk.part and desk.part.paired)),
            "With its mirror image on the other side.",
            icon="mirror",
            enabled=can_pair,
            checked=lambda: bool(desk.part and desk.part.paired),
        ),
        "through": Command(
            "Right &Through",
            lambda: desk.edits.remodel(
                "Through", lambda model: details.set_depth(model, desk.target.key, details.THROUGH, 0.0)
            ),
            "Make it a hole.",
            enabled=is_feature,
        ),
        "delete_part": Command(
            "&Delete Part",
            delete,
            "With its features.",
            icon="delete",
            enabled=lambda: turning() and desk.part,
        ),
    }
    for operation, tip in (
        ("add", "A part of its own."),
        ("join", "One with the part that it sits on."),
        ("subtract", "Taken from the parts above it in the list."),
    ):
        commands[f"part_{operation}"] = Command(
            {"add": "Apart", "join": "Join", "subtract": "Cut"}[operation],
            partial(change, operation.title(), operation=operation),
            tip,
            enabled=further,
            checked=partial(lambda operation: bool(desk.part and desk.part.operation == operation), operation),
        )
    return commands
