"""The commands that add, delete, arrange and go through the designs of a document."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from app.document import variants
from app.document.document import Document
from app.document.folio import Content, Folio
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from app.editor.session import SEPARATING


def take_in_hand(desk: Desk, index: int) -> None:
    """Go to a design, or say why it cannot be opened."""
    with desk.telling_refusals():
        desk.session.switch(index)


def design_commands(desk: Desk) -> dict[str, Command]:
    """By name."""
    session = desk.session

    def rearrange(label: str, change: Callable[[Folio], Folio]) -> None:
        with desk.telling_refusals():
            session.rearrange(label, change(session.folio))

    def has(step: int) -> bool:
        return 0 <= session.folio.current + step < len(session.folio.designs)

    def go(step: int) -> None:
        take_in_hand(desk, session.folio.current + step)

    def move(step: int) -> None:
        rearrange("Move Design", lambda folio: folio.moved(folio.current + step))

    def sketch_over() -> None:
        """The solid stays where it is in the window."""
        desk.navigator.settle()
        frame, blank = desk.navigator.frame, variants.over_solid(desk.document, desk.navigator.pose)
        rearrange("Sketch Over", lambda folio: folio.with_next(Content(blank)))
        desk.choose(hint=False)
        desk.navigator.show(replace(frame, size=desk.navigator.frame.size))

    def keep_together() -> None:
        """Right after a sheet has become several designs, this takes that back."""
        just_separated = session.history.undo_label == SEPARATING
        if just_separated:
            session.other_builder.cancel()
            session.undo()
        session.commit("One Product", replace(desk.document, one_product=not desk.document.one_product))
        if just_separated:
            desk.modes.enter(Mode.SOLID)

    return {
        "new_design": Command(
            "&New Design",
            lambda: rearrange("New Design", lambda folio: folio.with_next(Content(Document(look=desk.document.look)))),
            "A blank sheet in this document.",
            ["Ctrl+T"],
            "new_design",
        ),
        "duplicate_design": Command(
            "&Duplicate Design",
            partial(rearrange, "Duplicate Design", Folio.duplicated),
            "A copy to try a change on.",
            ["Ctrl+Shift+U"],
            "copy",
        ),
        "sketch_over": Command(
            "Sketch &Over",
            sketch_over,
            "A new design, with this solid faintly under it as it is turned now.",
            ["Ctrl+Shift+O"],
            "sketch_over",
            lambda: desk.document.solid,
        ),
        "no_solid_underlay": Command(
            "Remove the &Underlay",
            lambda: session.commit("Remove the Underlay", replace(desk.document, solid_underlay=None)),
            "The faint solid under the sketch.",
            enabled=lambda: desk.document.solid_underlay,
        ),
        "delete_design": Command(
            "De&lete Design",
            partial(rearrange, "Delete Design", Folio.without_current),
            enabled=lambda: len(session.folio.designs) > 1,
        ),
        "previous_design": Command("&Previous Design", partial(go, -1), "", ["Ctrl+PgUp"], enabled=partial(has, -1)),
        "next_design": Command("Ne&xt Design", partial(go, 1), "", ["Ctrl+PgDown"], enabled=partial(has, 1)),
        "design_earlier": Command(
            "Move &Earlier", partial(move, -1), "", ["Ctrl+Shift+PgUp"], enabled=partial(has, -1)
        ),
        "design_later": Command("Move L&ater", partial(move, 1), "", ["Ctrl+Shift+PgDown"], enabled=partial(has, 1)),
        "one_product": Command(
            "&Keep as One Product",
            keep_together,
            "Never make several designs of the drawings on this sheet.",
            checked=lambda: desk.document.one_product,
        ),
    }
