"""The commands that make a part round, soft or flat-sided."""

from functools import partial

from app.document.document import Document
from app.document.recasting import with_recast_ink
from app.editor import notices
from app.editor.choices import Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from core2d.errors import InkformError
from recon3d.editing.switching import BUILDS, build_of, size_along_sight, switch_build
from recon3d.solids.part import Build

_TIPS: dict[Build, str] = {
    "round": "Turn its outline about the line that it is symmetric in.",
    "soft": "Swell its outline into a smooth body, or a band into a tube.",
    "flat": "Carry its outline straight across, as far as its thickness.",
}


def build_commands(desk: Desk) -> dict[str, Command]:
    """Return the commands by name."""

    def can_switch() -> bool:
        return desk.is_in(Mode.SOLID) and not (desk.target.form.is_feature or desk.target.figure)

    def is_built(build: Build) -> bool:
        return can_switch() and build_of(desk.target) == build

    def switch(build: Build, key: int) -> None:
        """Work in the background, since the sketch's ink is bound again."""
        before, model, label = desk.document, desk.model, f"Make {BUILDS[build]}"

        def work() -> Document | InkformError:
            try:
                return with_recast_ink(before, switch_build(model, key, build, size_along_sight(model, key)), [key])
            except InkformError as error:
                return error

        def show(result: Document | InkformError) -> None:
            if isinstance(result, InkformError):
                desk.tell_refusal(result)
            elif desk.document is before:
                desk.session.commit(label, result)
                desk.tell(notices.of_lost_roundings(model, desk.model))
            elif desk.document.solid and any(part.key == key for part in desk.model.parts):
                switch(build, key)  # the designer has gone on working meanwhile

        desk.session.builder.start(f"Making it {BUILDS[build].lower()}", work, show)

    return {
        f"build_{build}": Command(
            name,
            partial(lambda build: switch(build, desk.target.key), build),
            _TIPS[build],
            enabled=can_switch,
            checked=partial(is_built, build),
        )
        for build, name in BUILDS.items()
    }
