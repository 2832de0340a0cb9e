"""From a file's bytes to its text: compression, byte-order marks and code pages."""

import json
import re
import zipfile
import zlib
from contextlib import suppress
from gzip import GzipFile
from io import BytesIO

from core2d.errors import InkformError
from core2d.file_access import MAX_BYTES
from core2d.reading.limits import SMALLER

_DECLARED = re.compile(rb"""<\?xml[^>]{0,200}encoding=["']([\w-]{1,30})""")
_MAX_MEMBERS = 10_000
_WRONGLY_DECODED = {
    "UTF-16 or UTF-32 that is cut short or was converted twice": re.compile(r"(?s).{0,8}[<{\[](?:\0+[ -~\r\n\t]){3}"),
    "EBCDIC": re.compile("Lo\xa7\x94\x93|L\xa2\xa5\x87"),  # "<?xml" or "<svg"
}


def unpacked(content: bytes) -> bytes:
    """What a gzip file or a Xournal++ archive holds. Anything else is as it is."""
    try:
        if content.startswith(b"\x1f\x8b"):
            content = GzipFile(fileobj=BytesIO(content)).read(MAX_BYTES + 1)
        elif content.startswith(b"PK\x03\x04") and content.count(b"PK\x01\x02") < _MAX_MEMBERS:
            archive = zipfile.ZipFile(BytesIO(content))
            with suppress(KeyError):
                member = archive.getinfo("content.xml")
                if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    content = archive.open(member).read(MAX_BYTES + 1)
    except (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        raise InkformError("the compressed file is cut short or damaged", "save or copy it again") from error
    if len(content) > MAX_BYTES:
        raise InkformError(f"the file is over {MAX_BYTES // 10**6} MB once unpacked", SMALLER)
    return content


def decoded(content: bytes) -> str:
    """Return a file's text. Raises `InkformError` for an encoding that is recognised but cannot be read."""
    text = _text(content)
    for name, start in _WRONGLY_DECODED.items():
        if start.match(text):
            raise InkformError(f"the file's text is in {name}", "open it in a text editor and save it as UTF-8")
    return text


def _text(content: bytes) -> str:
    """Decode a file as its byte-order mark or its XML declaration says, or else as UTF-8."""
    declared = _DECLARED.match(content)
    codes: list[str] = [json.detect_encoding(content)]
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith((b"utf", b"puny", b"idna")):
        codes.append(declared[1].decode())
    for code in codes:
        with suppress(UnicodeError, LookupError):
            return content.decode(code)
    return content.decode("latin-1")  # only numbers and ASCII names are read, so other text does not matter
