"""The commands that say what the chosen strokes are."""

from dataclasses import replace
from functools import partial

from app.document import correcting, ink
from app.editor.chrome.commands import Command
from app.editor.desk import Desk


def correcting_commands(desk: Desk) -> dict[str, Command]:
    """Return the commands by name."""
    chosen = desk.chosen

    def state(label: str, *, paired: bool) -> None:
        assert chosen.ink
        part = replace(chosen.ink, paired=paired)
        desk.edits.correct(label, lambda document: correcting.state_parts(document, [part]))

    def delete() -> None:
        keys = chosen.parts
        desk.edits.correct("Delete Part", lambda document: correcting.delete_read_parts(document, keys))

    def mark_scaffolding() -> None:
        assert chosen.ink
        strokes = chosen.ink.strokes
        desk.edits.correct("Mark Strokes", lambda document: ink.set_role(document, strokes, "construction"))

    def can_state() -> bool:
        return chosen.ink is not None and correcting.can_be_part(desk.document, chosen.ink)

    return {
        "one_part": Command(
            "This Is &One Part",
            partial(state, "One Part", paired=False),
            "Read the chosen strokes as one part, and the rest around it.",
            ["Return", "Enter"],
            "solid",
            can_state,
        ),
        "one_of_pair": Command(
            "One of a Pai&r",
            partial(state, "One of a Pair", paired=True),
            "The chosen strokes are one part, with a mirror image on the other side.",
            icon="mirror",
            enabled=can_state,
        ),
        "no_part": Command(
            "&Delete Part", delete, "Its strokes stay, and make no part.", icon="delete", enabled=lambda: chosen.parts
        ),
        "scaffolding": Command(
            "This Is &Construction",
            mark_scaffolding,
            "The chosen strokes are not part of the product.",
            icon="mark_construction",
            enabled=lambda: chosen.ink and chosen.ink.strokes,
        ),
    }
