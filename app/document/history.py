"""Unlimited undo and redo, as a list of documents."""

from dataclasses import dataclass

from app.document.document import Document


@dataclass(frozen=True)
class _Step:
    label: str
    document: Document
    gesture: object = None


class History:
    """The states that a document has been in."""

    def __init__(self, document: Document) -> None:
        self._steps = [_Step("", document)]
        self._at = 0

    @property
    def document(self) -> Document:
        """The present one."""
        return self._steps[self._at].document

    @property
    def undo_label(self) -> str | None:
        """What would be undone."""
        return self._steps[self._at].label if self._at else None

    @property
    def redo_label(self) -> str | None:
        """What would be done again."""
        return self._steps[self._at + 1].label if self._at + 1 < len(self._steps) else None

    def commit(self, label: str, document: Document, gesture: object = None) -> None:
        """Go on to a new state. Successive changes of one `gesture`, such as a drag, are undone together."""
        if document is self.document:
            return
        continued = gesture is not None and gesture is self._steps[self._at].gesture
        self._at += not continued
        self._steps[self._at :] = [_Step(label, document, gesture)]

    def undo(self) -> None:
        """Go back a step, if there is one."""
        self._at = max(self._at - 1, 0)

    def redo(self) -> None:
        """Go forward a step, if there is one."""
        self._at = min(self._at + 1, len(self._steps) - 1)
