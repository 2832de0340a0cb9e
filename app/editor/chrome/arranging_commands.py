"""The commands that copy the selected part."""

from collections.abc import Callable, Sequence

from app.document import new_parts
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from app.editor.tools.repeating import repeats
from core2d.arrays import FloatArray
from recon3d.editing import arranging
from recon3d.solids import space


def arranging_commands(desk: Desk) -> dict[str, Command]:
    """Return the commands by name."""

    def selected() -> bool:
        return desk.is_in(Mode.SOLID) and desk.part is not None

    def copy(label: str, matrices: Callable[[], Sequence[FloatArray]], *, select: bool = True) -> None:
        """The first copy is then selected, ready to be moved."""
        before, key = desk.model, desk.target.key
        desk.edits.remodel(
            label, lambda model: arranging.repeated(model, key, matrices(), attached=desk.choices.attached)
        )
        if desk.model is not before:
            desk.pick(desk.model.parts[len(before.parts)].key if select else None)

    def beside() -> list[FloatArray]:
        return [space.shift(arranging.beside(desk.model, desk.target.key, attached=desk.choices.attached))]

    def can_repeat() -> bool:
        """Enter is for Make Part while strokes wait for that."""
        return selected() and desk.choices.tool in ("row", "ring") and not new_parts.waiting_strokes(desk.document)

    return {
        "duplicate_part": Command(
            "D&uplicate", lambda: copy("Duplicate", beside), "A copy beside it.", ["Ctrl+D"], "copy", selected
        ),
        "mirror_back": Command(
            "Mirror to &Back",
            lambda: copy("Mirror to Back", lambda: [arranging.front_to_back(desk.model, desk.target.key)]),
            "A mirror image at the other end of what it sits on: at the back, or at the front.",
            icon="mirror_back",
            enabled=selected,
        ),
        "make_copies": Command(
            "Ma&ke Copies",
            lambda: copy(f"Repeat in a {desk.choices.tool.title()}", lambda: repeats(desk), select=False),
            "Those that show as lines.",
            ["Return", "Enter"],
            enabled=can_repeat,
        ),
    }
