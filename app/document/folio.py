"""The designs of one file. Each is a `Document` of its own, which is unpacked only when it is first needed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from app.document.document import Document
from app.document.file_format import document_bytes, document_from
from core2d.errors import InkformError, counted
from core2d.export.text import one_line

FIRST_NAME = "Design 1"
MAX_DESIGNS = 500
MAX_NAME = 200
"""Letters."""


class Content:
    """One state of a design: its document, the bytes that it is saved as, and a small picture of it.

    It starts with either of the first two, and makes the other when that is asked for. So a file of many designs opens
    without unpacking them, and saving packs only those that have changed.
    """

    def __init__(self, source: Document | bytes, thumbnail: bytes | None = None) -> None:
        self._source = source
        self._document = source if isinstance(source, Document) else None
        self._saved = source if isinstance(source, bytes) else None
        self.thumbnail = thumbnail
        """A PNG file, once one has been drawn."""

    @property
    def document(self) -> Document:
        """Raises `InkformError` if the saved design is damaged."""
        if self._document is None:
            self._document = document_from(self.saved)
        return self._document

    @property
    def saved(self) -> bytes:
        """A .inkform file of this design alone."""
        if self._saved is None:
            self._saved = document_bytes(self.document)
        return self._saved


@dataclass(frozen=True)
class Design:
    """One idea, under a name."""

    name: str
    content: Content
    key: object = field(default_factory=object)
    """What tells it from the others through every change. It is not saved."""

    @property
    def document(self) -> Document:
        """Raises `InkformError`, which names the design, if it was saved damaged."""
        try:
            return self.content.document
        except InkformError as error:
            raise InkformError(f"“{self.name}” cannot be opened: {error.cause}", error.remedy) from error

    def holding(self, document: Document) -> "Design":
        """Return the design after a change."""
        return self if document is self.document else replace(self, content=Content(document))


@dataclass(frozen=True)
class Folio:
    """At least one design, and which of them is in hand. Every operation returns a new folio."""

    designs: tuple[Design, ...]
    current: int = 0

    def __post_init__(self) -> None:
        if len(self.designs) > MAX_DESIGNS:
            raise InkformError(f"a document holds at most {MAX_DESIGNS} designs", "delete some, or start another")

    @classmethod
    def of(cls, document: Document) -> "Folio":
        """Make a folio of one design."""
        return cls((Design(FIRST_NAME, Content(document)),))

    @property
    def design(self) -> Design:
        """The one in hand."""
        return self.designs[self.current]

    @property
    def document(self) -> Document:
        """That of the design in hand."""
        return self.design.document

    def index(self, key: object) -> int | None:
        """Find the place of the design with a key, if it is still there."""
        return next((index for index, design in enumerate(self.designs) if design.key is key), None)

    def numbered(self, number: int) -> "Folio":
        """Take a design in hand by its number, from 1, as the command line does."""
        if not 1 <= number <= len(self.designs):
            choice = f"choose one from 1 to {len(self.designs)}" if len(self.designs) > 1 else "leave out --design"
            raise InkformError(f"it holds {counted(len(self.designs), 'design')}, and none is number {number}", choice)
        return replace(self, current=number - 1)

    def with_design(self, index: int, design: Design) -> "Folio":
        """Put a design in the place of another."""
        return replace(self, designs=(*self.designs[:index], design, *self.designs[index + 1 :]))

    def with_document(self, document: Document) -> "Folio":
        """Change the design in hand."""
        return self.with_design(self.current, self.design.holding(document))

    def with_next(self, content: Content, name: str | None = None) -> "Folio":
        """Add a design after the one in hand, and take that in hand. Without a name, it gets the first free number."""
        taken, place = {design.name for design in self.designs}, self.current + 1
        names = (f"{name} {n}" for n in count(2)) if name else (f"Design {n}" for n in count(len(self.designs) + 1))
        design = Design(next(each for each in names if each not in taken), content)
        return Folio((*self.designs[:place], design, *self.designs[place:]), place)

    def duplicated(self) -> "Folio":
        """Copy the design in hand. A copy of "Kettle" or of "Kettle 2" is called "Kettle" with a free number."""
        stem, _, number = self.design.name.rpartition(" ")
        return self.with_next(self.design.content, stem if stem and number.isdigit() else self.design.name)

    def divided(self, documents: Sequence[Document], kept: int) -> "Folio":
        """Put several designs in the place of the one in hand. The `kept` one stays that design, and in hand."""
        folio = self.with_document(documents[0])
        for document in documents[1:]:
            folio = folio.with_next(Content(document))
        first, heir = self.current, self.current + kept
        designs = list(folio.designs)
        designs[first], designs[heir] = (
            replace(designs[first], key=designs[heir].key),
            replace(designs[heir], key=designs[first].key),
        )
        return Folio(tuple(designs), heir)

    def renamed(self, index: int, name: str) -> "Folio":
        """Give a design a name of one line. A blank one changes nothing."""
        name = one_line(name)[:MAX_NAME]
        return self.with_design(index, replace(self.designs[index], name=name or self.designs[index].name))

    def without_current(self) -> "Folio":
        """Delete the design in hand, which must not be the only one."""
        designs = self.designs[: self.current] + self.designs[self.current + 1 :]
        return Folio(designs, min(self.current, len(designs) - 1))

    def moved(self, place: int) -> "Folio":
        """Move the design in hand to another place in the row."""
        others = self.without_current().designs
        return Folio((*others[:place], self.design, *others[place:]), place)

    def after(self, before: "Folio") -> "Folio":
        """Take in hand what a step of undo or redo from another folio has changed, so that the change is seen."""
        changed = [index for index, design in enumerate(self.designs) if design not in before.designs]
        same = self.index(before.design.key)
        if same is not None and (same in changed or not changed):
            return replace(self, current=same)
        return replace(self, current=changed[0] if changed else min(max(before.current - 1, 0), len(self.designs) - 1))
