"""From the bytes of a picture to its pixels, upright and within the limits."""

import os
import re
import struct
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from io import BytesIO

import numpy as np
from PIL import ExifTags, Image, ImageOps, JpegImagePlugin

from core2d.errors import InkformError
from core2d.reading.limits import MAX_JPEG_PIXELS, check_pixels
from core2d.reading.signatures import picture_format

WORKING_SIDE = 1600
"""Pixels along the longer side of a picture that is traced."""
DECODED_SIDE = 2 * WORKING_SIDE
"""Of a picture on a page, which may yet be cropped to its sheet."""

_DAMAGED = (OSError, SyntaxError, ValueError, EOFError, TypeError, LookupError, RuntimeError, struct.error)
_LENSES = (10.0, 300.0)  # millimetres: a focal length outside these is a placeholder
_TRANSPOSING = (5, 6, 7, 8)  # EXIF orientations
_HEIF_SIZE = re.compile(rb"\0\0\0\x14ispe\0\0\0\0(.{8})", re.DOTALL)
_HEIF_HEADER = 1 << 20  # bytes
_STDERR, _STDERR_LOCK = 2, threading.Lock()


class DamagedPictureError(InkformError):
    """A picture that cannot be decoded, as against one that is too large."""


@dataclass(frozen=True, eq=False)
class Picture:
    """Turned as its EXIF data says."""

    image: Image.Image
    """In L, RGB or RGBA. A large JPEG is decoded at a half, a quarter or an eighth of its size."""
    size: tuple[float, float]
    """Its full width and height."""
    lens: float | None
    """The camera's focal length in millimetres, as on 35 mm film, if it is recorded."""
    pages: int


def decoded_image(content: bytes) -> Picture:
    """Decode the first page or frame. Raises `InkformError` if it is damaged or too large."""
    with _opened(content) as image:
        (width, height), lens = image.size, _lens(image)
        pages = 1 + bool(image.format in ("TIFF", "GIF") and getattr(image, "is_animated", False))
        image.draft("RGB", (WORKING_SIDE, WORKING_SIDE))
        with _silenced() if image.format == "TIFF" else nullcontext():
            image.load()
        with suppress(*_DAMAGED):
            ImageOps.exif_transpose(image, in_place=True)
        if (image.width > image.height) != (width > height):
            width, height = height, width
        return Picture(_in_eight_bits(image), (float(width), float(height)), lens, pages)


def image_size(content: bytes) -> tuple[int, int]:
    """Return the width and the height of the upright picture, without decoding it."""
    with _opened(content) as image:
        turned = image.format == "JPEG" and image.getexif().get(ExifTags.Base.Orientation) in _TRANSPOSING
        return (image.height, image.width) if turned else image.size


def reduced(image: Image.Image, side: int) -> Image.Image:
    """Return a picture whose longer side has at most so many pixels."""
    if max(image.size) <= side:
        return image
    width, height = (max(round(each * side / max(image.size)), 1) for each in image.size)
    return image.resize((width, height), Image.Resampling.BOX, reducing_gap=2.0)


def opaque(image: Image.Image) -> Image.Image:
    """Return a picture in RGB: on white paper, or on black if all that is on it is white."""
    if image.mode != "RGBA":
        return image.convert("RGB")
    grey, alpha = np.asarray(image.convert("LA")).transpose(2, 0, 1)
    chalk = np.median(alpha) < 128 and not (grey[alpha > 64] < 220).any()
    return Image.alpha_composite(Image.new("RGBA", image.size, "black" if chalk else "white"), image).convert("RGB")


@contextmanager
def _opened(content: bytes) -> Iterator[Image.Image]:
    """Read a picture's header, and put into words whatever goes wrong with it afterwards."""
    kind = picture_format(content)
    if kind is None:
        raise DamagedPictureError("the file is not a picture that Inkform reads", "save it as PNG or JPEG")
    try:
        with warnings.catch_warnings(action="ignore"):  # Pillow's, of sizes and of damaged EXIF data
            image = _header(content, kind)
            check_pixels(image.width * image.height, jpeg=kind == "JPEG")
            yield image
    except Image.DecompressionBombError:
        check_pixels(MAX_JPEG_PIXELS, jpeg=False)
    except _DAMAGED as error:
        raise DamagedPictureError("the picture is cut short or damaged", "save it again as PNG or JPEG") from error


@contextmanager
def _silenced() -> Iterator[None]:
    """Discard what is written to the standard error, where libtiff prints its own complaints past Python."""
    with _STDERR_LOCK, ExitStack() as stack:
        with suppress(OSError):  # a program that has no console has no standard error
            stack.callback(os.close, original := os.dup(_STDERR))
            stack.callback(os.close, sink := os.open(os.devnull, os.O_WRONLY))
            stack.callback(os.dup2, original, _STDERR)
            os.dup2(sink, _STDERR)
        yield


def _header(content: bytes, kind: str) -> Image.Image:
    if kind == "JPEG":  # `Image.open` has a limit of its own, which is below a phone's largest
        return JpegImagePlugin.JpegImageFile(BytesIO(content))
    if kind in ("HEIF", "AVIF"):  # their decoders would call too large a picture damaged
        for size in _HEIF_SIZE.findall(content, 0, _HEIF_HEADER):
            width, height = struct.unpack(">II", size)
            check_pixels(width * height, jpeg=False)
    if kind == "HEIF":
        from pi_heif import HeifImageFile

        image: Image.Image = HeifImageFile(BytesIO(content))
        return image
    return Image.open(BytesIO(content), formats=[kind])


def _lens(image: Image.Image) -> float | None:
    with suppress(*_DAMAGED):
        lens = float(image.getexif().get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.FocalLengthIn35mmFilm])
        return lens if _LENSES[0] <= lens <= _LENSES[1] else None
    return None


def _in_eight_bits(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        return Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if image.mode == "F":
        values = np.nan_to_num(np.asarray(image)).clip(0.0, 65535.0)
        return Image.fromarray((values * (255 / max(float(values.max()), 1.0))).astype(np.uint8))
    mode = "RGBA" if image.has_transparency_data else "L" if image.mode in ("1", "L") else "RGB"
    return image if image.mode == mode else image.convert(mode)
