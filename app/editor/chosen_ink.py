"""The strokes that are chosen in Correct, and the forms that they could be read as."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from PIL import Image
from PySide6.QtCore import QObject, Signal

from app.document import correcting
from app.document.document import Document
from app.editor.worker import Worker
from recon3d.correcting.corrections import StatedPart
from recon3d.makes import Make
from recon3d.solids.part import Part
from render.form_pictures import form_picture

PICTURE_SIZE = (88, 66)
_SHARPNESS = 2  # pixels of a picture to one on the screen


class FormPreview(NamedTuple):
    """A picture of the chosen ink, built in one way."""

    make: Make
    picture: Image.Image


class ChosenInk(QObject):
    """A choice lasts as long as the sketch does, so that one form can be tried after another."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.worker.failed.connect(lambda _: self._show([]))
        self.ink: StatedPart | None = None
        self.forms: list[FormPreview] | None = None
        """The likeliest comes first. None while they are not known."""
        self.is_brushed = False
        """Whether strokes were chosen one by one, and not as a whole part."""
        self._document = Document()
        self._tapped: tuple[int, ...] = ()

    @property
    def parts(self) -> list[int]:
        """The keys of the parts that were tapped, or else of those that the chosen strokes show."""
        return list(self._tapped) or (correcting.parts_shown(self._document, self.ink) if self.ink else [])

    @property
    def make(self) -> Make | None:
        """The form that the chosen strokes have now. None if they show no part, or several."""
        return correcting.present_make(self._document, self.ink, self.parts) if self.ink else None

    def follow(self, document: Document, *, active: bool) -> None:
        """Take note of the document. The choice is dropped if its strokes have changed, or Correct is left."""
        before, self._document = self._document, document
        if document.solid is not before.solid:
            self._tapped = ()
        if self.ink and not (active and document.sketch is before.sketch):
            self.worker.cancel()
            self.ink, self.forms, self._tapped = None, None, ()

    def clear(self) -> None:
        """Choose nothing."""
        self._choose(None, ())

    def take_part(self, part: Part, *, adding: bool = False) -> None:
        """Choose the strokes of a part, alone or with those that are chosen."""
        own = correcting.ink_of(self._document, part)
        if adding and self.ink:
            self._choose(correcting.merged(self._document, [self.ink, own]), (*self.parts, part.key))
        else:
            self._choose(own, (part.key,))

    def toggle(self, strokes: Collection[int]) -> None:
        """Choose some strokes as well or, if all of them are chosen already, let them go."""
        if not strokes:
            return
        if self.ink and set(strokes) <= set(self.ink.strokes):
            left = tuple(index for index in self.ink.strokes if index not in strokes)
            self._choose(replace(self.ink, strokes=left, pieces=()) if left else None, ())
        else:
            inks = [*filter(None, [self.ink]), StatedPart(tuple(strokes))]
            self._choose(correcting.united(self._document, inks), ())

    def _choose(self, ink: StatedPart | None, tapped: tuple[int, ...]) -> None:
        self.worker.cancel()
        self.ink, self._tapped, self.is_brushed, self.forms = ink, tapped, ink is not None and not tapped, None
        document = self._document
        if ink and correcting.can_be_part(document, ink):
            self.worker.start("Trying forms", lambda: _previews(document, ink), self._show)
        self.changed.emit()

    def _show(self, forms: list[FormPreview]) -> None:
        self.forms = forms
        self.changed.emit()


def _previews(document: Document, ink: StatedPart) -> list[FormPreview]:
    size = PICTURE_SIZE[0] * _SHARPNESS, PICTURE_SIZE[1] * _SHARPNESS
    paths = correcting.paths_of(document, ink)
    return [
        FormPreview(each.make, form_picture(each.mesh, each.camera, paths, size))
        for each in correcting.forms_of(document, ink)
    ]
