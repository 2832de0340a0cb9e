"""Measuring a PDF's page before PDFium builds it, since PDFium unpacks and repeats whatever it is given."""

import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any, NamedTuple

import numpy as np
import pypdf
from pypdf.errors import DependencyError, FileNotDecryptedError, LimitReachedError, PyPdfError

from core2d.errors import InkformError
from core2d.file_access import MAX_BYTES
from core2d.reading.limits import SMALLER, check_counts, check_elements, check_nesting, check_pixels

DAMAGED = InkformError("the PDF is cut short or damaged", "export or copy it again")
PROTECTED = InkformError("the PDF is protected by a password", "export it again without one")

_TOO_LARGE = InkformError("the PDF's page is too large once unpacked", SMALLER)
_FAULTS = (
    PyPdfError,
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    RuntimeError,
    TypeError,
    ValueError,
    OSError,
)
_PIECE = 1 << 22
_MAX_NAMES = 200  # of forms on one page whose uses are counted one by one

# pypdf logs each fault that it mends, which Python would print for want of a handler.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


class PageExtent(NamedTuple):
    """About how much a page or a form holds."""

    letters: int
    points: int
    objects: int


class PageMeasurer:
    """The pages of one file. Its methods raise `InkformError` for what is damaged or beyond a limit."""

    def __init__(self, content: bytes) -> None:
        with _in_words():
            self._reader = pypdf.PdfReader(BytesIO(content))
        self._known: dict[int, PageExtent] = {}
        self._unpacked = 0

    def extent_of(self, number: int) -> PageExtent:
        """Measure a page, counted from 0, with its forms and annotations."""
        with _in_words():
            page = self._reader.pages[number]
            contents = _entry(page, "/Contents")
            streams = contents if isinstance(contents, list) else [] if contents is None else [contents]
            data = b"\n".join(self._unpack(stream.get_object()) for stream in streams)
            extents = [self._measure(data, _entry(page, "/Resources"), 1)]
            for annotation in _entry(page, "/Annots") or ():
                look = _entry(_entry(annotation.get_object(), "/AP"), "/N")
                extents += [self._object(look, None, 1)] if isinstance(look, pypdf.generic.StreamObject) else []
        return _checked(PageExtent(*map(sum, zip(*extents, strict=True))))

    def hidden_layers(self) -> set[str]:
        """Return the names of the layers that are turned off, unless one that is on has the same name."""
        with _in_words():
            layers = _entry(self._reader.root_object, "/OCProperties")
            off = list(_entry(_entry(layers, "/D"), "/OFF") or ())
            names = Counter(str(_entry(each.get_object(), "/Name")) for each in _entry(layers, "/OCGs") or ())
            hidden = Counter(str(_entry(each.get_object(), "/Name")) for each in off)
        return {name for name, count in hidden.items() if count >= names[name]}

    def _unpack(self, stream: Any) -> bytes:
        if "JBIG2" in str(_entry(stream, "/Filter")):  # for which pypdf would start another program
            raise DAMAGED
        data = bytes(stream.get_data())
        self._unpacked += len(data)
        if self._unpacked > MAX_BYTES:
            raise _TOO_LARGE
        return data

    def _measure(self, data: bytes, resources: Any, depth: int) -> PageExtent:
        check_nesting(depth)
        total = np.array(_checked(PageExtent(len(data), *_operators(data))), dtype=float)
        objects = _entry(resources, "/XObject") or {}
        for name in objects:
            uses = data.count(name.encode()) if len(objects) <= _MAX_NAMES else 1
            if uses:
                total += uses * np.array(self._object(objects[name], resources, depth + 1))
        return _checked(PageExtent(*map(int, total)))

    def _object(self, stream: Any, resources: Any, depth: int) -> PageExtent:
        """Measure a form or a picture, once."""
        if id(stream) not in self._known:
            self._known[id(stream)] = PageExtent(0, 0, 1)  # already here, so that a form that draws itself ends
            if _entry(stream, "/Subtype") == "/Image":
                for image in filter(None, (stream, _entry(stream, "/SMask"))):
                    pixels = int(_entry(image, "/Width")) * int(_entry(image, "/Height"))
                    check_pixels(pixels, jpeg="DCT" in str(_entry(image, "/Filter")))
            else:
                own = _entry(stream, "/Resources")
                extent = self._measure(self._unpack(stream), resources if own is None else own, depth)
                self._known[id(stream)] = extent._replace(objects=extent.objects + 1)
        return self._known[id(stream)]


@contextmanager
def _in_words() -> Iterator[None]:
    """Turn pypdf's failures into refusals."""
    try:
        yield
    except LimitReachedError as error:
        raise _TOO_LARGE from error
    except (DependencyError, FileNotDecryptedError) as error:
        raise PROTECTED from error
    except _FAULTS as error:
        raise DAMAGED from error


def _entry(dictionary: Any, key: str) -> Any:
    """Return what a key stands for, with a reference followed; None if there is nothing."""
    value = dictionary[key] if isinstance(dictionary, dict) and key in dictionary else None
    return None if isinstance(value, pypdf.generic.NullObject) else value


def _checked(extent: PageExtent) -> PageExtent:
    if extent.letters > MAX_BYTES:
        raise _TOO_LARGE
    check_elements(extent.objects)
    check_counts(points=extent.points)
    return extent


def _operators(data: bytes) -> tuple[int, int]:
    """Count the points and the painted paths of a content stream, by its operators of one letter."""
    counts = np.zeros(256, dtype=np.int64)
    for start in range(0, len(data), _PIECE):
        letters = np.frombuffer(b" " + data[start : start + _PIECE] + b" ", np.uint8)
        apart = letters <= ord("*")  # white space, or the star of the even-odd rule
        counts += np.bincount(letters[1:-1][apart[:-2] & apart[2:]], minlength=256)
    return int(counts[list(b"mlcvyh")].sum()) + 5 * data.count(b" re"), int(counts[list(b"SsfFBb")].sum())
