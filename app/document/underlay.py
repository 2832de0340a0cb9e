"""A picture under the sheet, to trace over. The document keeps a copy, so the file need not stay where it was."""

from base64 import b64decode, b64encode
from dataclasses import replace
from functools import lru_cache
from io import BytesIO
from pathlib import Path

import numpy as np
from PIL import Image

from app.document.document import Document, Underlay
from core2d.errors import InkformError
from core2d.file_access import read_file
from core2d.reading.image_format import upright_image
from render.frame import Frame

_FILLS = 0.94  # of the frame


def read_underlay(path: Path) -> str:
    """What `Underlay.image` holds."""
    try:
        return encoded(upright_image(read_file(path))[0])
    except InkformError as error:
        raise InkformError(error.cause, error.remedy, path) from error


def encoded(image: Image.Image) -> str:
    """Return an RGB picture as `Underlay.image` holds it."""
    file = BytesIO()
    image.save(file, "JPEG", quality=88)
    return b64encode(file.getvalue()).decode()


def with_underlay(document: Document, image: str, frame: Frame) -> Document:
    """As large as fits a frame."""
    size = underlay_picture(image).size
    scale = _FILLS * float(np.divide(frame.size, size).min()) / frame.zoom
    return replace(document, underlay=Underlay(image, frame.centre, scale * size[0]))


@lru_cache(maxsize=1)
def underlay_picture(image: str) -> Image.Image:
    """In RGB."""
    return upright_image(b64decode(image))[0]
