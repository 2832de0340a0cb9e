"""The commands that make parts from the figures of the draft."""

from functools import partial

from app.document.draft_changes import make_from_figure
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from recon3d.editing.parts import change_part
from recon3d.solids.part import Use

_USES: dict[Use, tuple[str, str]] = {
    "extrude": ("&Extrude", "Carry a closed figure across by the thickness. Closed figures in it are holes."),
    "turn": ("Tur&n", "Turn a profile about a straight line, or a symmetric figure about its own axis."),
    "sweep": ("S&weep", "Make a tube of the diameter along a figure."),
}


def figure_commands(desk: Desk) -> dict[str, Command]:
    """Return the commands by name. They take the selected figure, or else the latest."""

    def make(use: Use) -> None:
        size = desk.choices.diameter if use == "sweep" else desk.choices.thickness
        with desk.telling_refusals():
            desk.session.commit(use.title(), make_from_figure(desk.document, desk.selection, use, size))
            # A note takes the banner down, so it comes before anything that Solid has to say.
            desk.noted.emit(f"Made “{desk.model.parts[-1].name}”. Edit its figure in Draft, and it follows.")
            desk.modes.enter(Mode.SOLID, read=False)
            desk.fit(glide=False)
            desk.pick(desk.model.parts[-1].key)

    def is_drafting() -> bool:
        return desk.is_in(Mode.DRAFT) and bool(desk.document.draft.nodes)

    commands = {
        f"figure_{use}": Command(text, partial(make, use), tip, enabled=is_drafting)
        for use, (text, tip) in _USES.items()
    }
    commands["unlink"] = Command(
        "&Unlink from the Draft",
        lambda: desk.edits.remodel("Unlink", lambda model: change_part(model, desk.target.key, figure=None)),
        "The part stays as it is, and can then be reshaped freely.",
        enabled=lambda: desk.is_in(Mode.SOLID) and desk.target.figure,
    )
    return commands
