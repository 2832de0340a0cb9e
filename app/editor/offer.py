"""Several things that a stroke or a drag may have meant. The first is taken, and a tap or Tab takes another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.document.document import Document
from app.document.draft_changes import with_draft
from core2d.arrays import FloatArray
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft


@dataclass(frozen=True, eq=False)
class Option:
    """One of them."""

    document: Document
    outlines: Sequence[FloatArray]
    """Paths on the paper that show it."""
    draft: Draft
    relations: Sequence[Relation] = ()
    """Those of `draft` to mark."""
    name: str = ""

    @classmethod
    def between(cls, before: Draft, after: Draft, document: Document, name: str = "") -> "Option":
        """By what has changed in a draft."""
        paths = [node.path for key, node in after.nodes.items() if before.nodes.get(key) is not node]
        return cls(
            document, paths, after, [each for each in after.relations[-40:] if each not in before.relations[-80:]], name
        )


@dataclass(frozen=True, eq=False)
class Offer:
    """It stands until the document changes in any other way."""

    label: str
    options: Sequence[Option]
    gesture: object
    basis: Document
    """The document as it was before any of the options."""
    chosen: int = 0

    def taking(self, index: int) -> "Offer":
        """Choose an option. Only now do parts follow its draft, which would be slow to do for every option."""
        index %= len(self.options)
        options = list(self.options)
        followed = with_draft(self.basis, options[index].document.draft)
        if followed.solid is not self.basis.solid:
            options[index] = replace(options[index], document=followed)
        return replace(self, options=options, chosen=index)

    @property
    def advice(self) -> str | None:
        """For the status line."""
        names = [option.name for option in self.options]
        if len(names) < 2:
            return None
        if all(names):
            taken, following = names[self.chosen], names[(self.chosen + 1) % len(names)]
            return f"Taken as “{taken}”. Press Tab for {'another ' if following == taken else ''}“{following}”."
        return (
            f"Candidate {self.chosen + 1} of {len(names)}. Tap a faint one or press Tab for another, or just draw on."
        )
