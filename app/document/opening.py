"""Any file that Inkform reads, as a document."""

from pathlib import Path

from app.document.document import Document, Underlay
from app.document.file_format import SUFFIX, read_document
from app.document.folio import Folio
from app.document.folio_format import read_folio
from app.document.underlay import encoded
from app.examples import PREFIX, example_path
from core2d.reading.sketches import read_contents


def source_path(name: str) -> Path:
    """The file that a command line's name stands for, such as `example:speaker`."""
    return example_path(name.removeprefix(PREFIX)) if name.startswith(PREFIX) else Path(name)


def is_document(path: Path) -> bool:
    """Whether the name is that of a .inkform file."""
    return path.suffix.lower() == SUFFIX


def open_folio(path: Path) -> Folio:
    """Open all the designs of a document, or a sketch as one design."""
    return read_folio(path) if is_document(path) else Folio.of(open_document(path))


def open_document(path: Path) -> Document:
    """A sketch becomes a document that has no solid yet, with what it was drawn over as its underlay."""
    if is_document(path):
        return read_document(path)
    contents = read_contents(path)
    if contents.backdrop is None:
        return Document(contents.sketch)
    (left, top), (right, bottom) = contents.backdrop.box.tolist()
    underlay = Underlay(encoded(contents.backdrop.image), ((left + right) / 2, (top + bottom) / 2), right - left)
    return Document(contents.sketch, underlay=underlay)
