"""The commands that round the seams of a part, and hollow it out."""

from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from recon3d.editing.hollowing import hollow_out
from recon3d.editing.seam_rounding import neighbours, round_seams, rounded_neighbours


def finishing_commands(desk: Desk) -> dict[str, Command]:
    """Return the commands by name. Each applies to the selected part, or else to the first."""

    def round_all() -> None:
        key = desk.target.key
        desk.edits.remodel("Round Seams", lambda model: round_seams(model, key, neighbours(model, key), desk.radius))
        desk.pick(key, seams=rounded_neighbours(desk.model, key))

    def sharpen_all() -> None:
        key = desk.target.key
        desk.edits.remodel("Sharpen Seams", lambda model: round_seams(model, key, rounded_neighbours(model, key), None))

    def hollow() -> None:
        part = desk.target
        label, wall = ("Fill In", None) if part.hollow else ("Hollow Out", desk.wall)
        desk.edits.remodel(label, lambda model: hollow_out(model, part.key, wall))

    return {
        "round_seams": Command(
            "Round Its Sea&ms",
            round_all,
            "Wherever the selected part meets another.",
            enabled=lambda: desk.is_in(Mode.SOLID) and len(desk.model.parts) > 1,
        ),
        "sharpen_seams": Command(
            "Sharp&en Its Seams",
            sharpen_all,
            enabled=lambda: desk.is_in(Mode.SOLID) and rounded_neighbours(desk.model, desk.target.key),
        ),
        "hollow": Command(
            "Ho&llow",
            hollow,
            "Leave only a wall of the selected part. The Hollow Out tool opens its faces.",
            enabled=lambda: desk.is_in(Mode.SOLID) and desk.target.operation != "subtract",
            checked=lambda: desk.is_in(Mode.SOLID) and desk.target.hollow is not None,
        ),
    }
