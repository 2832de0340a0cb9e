"""Any file that Inkform reads, as a document."""

from pathlib import Path

from app.document.document import Document
from app.document.file_format import SUFFIX, read_document
from app.examples import PREFIX, example_path
from core2d.reading.sketches import read_sketch


def source_path(name: str) -> Path:
    """The file that a command line's name stands for, such as `example:speaker`."""
    return example_path(name.removeprefix(PREFIX)) if name.startswith(PREFIX) else Path(name)


def is_document(path: Path) -> bool:
    """Whether the name is that of a .inkform file."""
    return path.suffix.lower() == SUFFIX


def open_document(path: Path) -> Document:
    """A sketch becomes a document that has no solid yet."""
    return read_document(path) if is_document(path) else Document(read_sketch(path))
