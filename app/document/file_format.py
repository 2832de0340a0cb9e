"""The .inkform file: a ZIP archive of document.json and numbers.bin. Its checksums reveal damage."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from app.document.checking import check
from app.document.document import Document
from app.document.migrations import VERSION, migrated
from app.document.packing import pack, unpack
from core2d.errors import InkformError
from core2d.files import MAX_BYTES, read_file, write_files
from core2d.reading.limits import MAX_POINTS, MAX_STROKES

SUFFIX = ".inkform"
_STRUCTURE, _NUMBERS = "document.json", "numbers.bin"
_DAMAGED = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),  # RecursionError is one of the last
    *(ArithmeticError, AttributeError, LookupError, TypeError, ValueError),
)


def document_bytes(document: Document) -> bytes:
    """The same document always gives the same bytes."""
    data, numbers = pack(document)
    structure = json.dumps({"format": "inkform", "version": VERSION, **data}, separators=(",", ":"), allow_nan=False)
    _check_limits(document, len(structure) + len(numbers))
    file = BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in ((_STRUCTURE, structure.encode()), (_NUMBERS, numbers)):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return file.getvalue()


def save_document(document: Document, path: Path) -> None:
    """The file is either the new document or untouched."""
    write_files({path: document_bytes(document)})


def read_document(path: Path) -> Document:
    """Nothing is worked out again, so a later release shows the same design."""
    content = read_file(path)
    try:
        return _document(content)
    except InkformError as error:
        raise InkformError(error.cause, error.remedy, path) from error
    except _DAMAGED as error:
        cause = "the document is damaged or cut short" if content.startswith(b"PK") else "it is not an Inkform document"
        raise InkformError(cause if content else "the file is empty", "open another copy of it", path) from error


def _document(content: bytes) -> Document:
    with zipfile.ZipFile(BytesIO(content)) as archive:
        members = archive.infolist()
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise ValueError("other kinds of compression cannot be unpacked a piece at a time")
        _check_limits(Document(), sum(member.file_size for member in members))

        def unpacked(name: str) -> bytes:
            with archive.open(name) as member:  # asking for no more than it claims bounds a member that lies
                return member.read(archive.getinfo(name).file_size + 1)

        data = json.loads(unpacked(_STRUCTURE))
        version = data.pop("version")
        if data.pop("format") != "inkform" or version < 1:
            raise ValueError("not a document")
        if version > VERSION:
            cause = f"it was saved by a newer Inkform, in format {version}, and this one reads up to {VERSION}"
            raise InkformError(cause, "update Inkform to open it")
        with _as_damage():
            document = unpack(migrated(data, version), unpacked(_NUMBERS), Document)
    _check_limits(document, 0)
    with _as_damage():
        check(document)
    return document


@contextmanager
def _as_damage() -> Iterator[None]:
    """A stroke or a form that refuses its saved values is damaged, and advice on drawing it again would mislead."""
    try:
        yield
    except InkformError as error:
        raise ValueError(error.cause) from error


def _check_limits(document: Document, size: int) -> None:
    """On saving too: what cannot be opened must not replace what can."""
    strokes = document.sketch.strokes + document.draft.strokes
    for amount, limit, what in (
        (size / 1e6, MAX_BYTES // 10**6, "MB once unpacked"),
        (len(strokes), MAX_STROKES, "strokes"),
        (sum(len(stroke.points) for stroke in strokes), MAX_POINTS, "points"),
    ):
        if amount > limit:
            raise InkformError(f"the document has over {limit:,} {what}", "split or simplify the drawing")
