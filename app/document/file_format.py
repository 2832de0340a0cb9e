"""The .inkform file: a ZIP archive of document.json and numbers.bin. Its checksums reveal damage."""

import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

from app.document.checking import check
from app.document.document import Document
from app.document.migrations import VERSION, migrated
from app.document.packing import pack, unpack
from core2d.errors import InkformError
from core2d.file_access import MAX_BYTES, read_file, write_files
from core2d.reading.limits import MAX_POINTS, MAX_STROKES

SUFFIX = ".inkform"
_STRUCTURE, _NUMBERS = "document.json", "numbers.bin"
_LISTING = "designs"
_DAMAGED = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),  # RecursionError is one of the last
    *(ArithmeticError, AttributeError, LookupError, TypeError, ValueError),
)


def document_bytes(document: Document, listing: object = None, members: Mapping[str, bytes] | None = None) -> bytes:
    """The same document always gives the same bytes. `folio_format` supplies the `listing` and the `members`."""
    data, numbers = pack(document)
    head = {"format": "inkform", "version": VERSION} | ({} if listing is None else {_LISTING: listing})
    structure = json.dumps(head | data, separators=(",", ":"), allow_nan=False)
    check_size(len(structure) + len(numbers))
    _check_ink(document)
    file = BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in ((_STRUCTURE, structure.encode()), (_NUMBERS, numbers)):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=1)
        for name, content in (members or {}).items():  # these are compressed already
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_STORED)
    return file.getvalue()


def save_document(document: Document, path: Path) -> None:
    """The file is either the new document or untouched."""
    write_files({path: document_bytes(document)})


def read_document(path: Path) -> Document:
    """Read the design that was in hand. Nothing is worked out again, so a later release shows the same design."""
    return document_from(read_file(path), path)


def document_from(content: bytes, path: Path | None = None) -> Document:
    """`read_document`, for the content of a file."""
    with refusing(content, path):
        return Archive(content).document()[0]


@contextmanager
def refusing(content: bytes, path: Path | None) -> Iterator[None]:
    """Turn whatever goes wrong in reading a file's content into an `InkformError` that names the file."""
    try:
        yield
    except InkformError as error:
        raise InkformError(error.cause, error.remedy, path) from error
    except _DAMAGED as error:
        cause = "the document is damaged or cut short" if content.startswith(b"PK") else "it is not an Inkform document"
        raise InkformError(cause if content else "the file is empty", "open another copy of it", path) from error


class Archive:
    """The members of a file that is within the limits. Use it inside `refusing`."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(BytesIO(content))
        members = self._zip.infolist()
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise ValueError("other kinds of compression cannot be unpacked a piece at a time")
        check_size(sum(member.file_size for member in members))
        self.sizes = {member.filename: member.file_size for member in members}

    def read(self, name: str) -> bytes:
        """Unpack a member. Asking for no more than it claims bounds a member that lies."""
        with self._zip.open(name) as member:
            return member.read(self.sizes[name] + 1)

    def document(self) -> tuple[Document, Any]:
        """Return the design in hand, and the listing of all designs if the file has one."""
        data = json.loads(self.read(_STRUCTURE))
        version, listing = data.pop("version"), data.pop(_LISTING, None)
        if data.pop("format") != "inkform" or version < 1:
            raise ValueError("not a document")
        if version > VERSION:
            cause = f"it was saved by a newer Inkform, in format {version}, and this one reads up to {VERSION}"
            raise InkformError(cause, "update Inkform to open it")
        with _as_damage():
            document = unpack(migrated(data, version), self.read(_NUMBERS), Document)
        _check_ink(document)
        with _as_damage():
            check(document)
        return document, listing


@contextmanager
def _as_damage() -> Iterator[None]:
    """A stroke or a form that refuses its saved values is damaged, and advice on drawing it again would mislead."""
    try:
        yield
    except InkformError as error:
        raise ValueError(error.cause) from error


def check_size(size: int) -> None:
    """Refuse so many unpacked bytes on saving too: what cannot be opened must not replace what can."""
    _check_limit(size / 1e6, MAX_BYTES // 10**6, "MB once unpacked")


def _check_ink(document: Document) -> None:
    strokes = document.sketch.strokes + document.draft.strokes
    _check_limit(len(strokes), MAX_STROKES, "strokes")
    _check_limit(sum(len(stroke.points) for stroke in strokes), MAX_POINTS, "points")


def _check_limit(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise InkformError(f"the document has over {limit:,} {what}", "split or simplify the drawing")
