"""Scans and photographs. Paper units are the pixels of the upright picture."""

import struct
import warnings
from contextlib import suppress
from io import BytesIO

import numpy as np
from PIL import Image, ImageOps

from core2d.errors import InkformError
from core2d.reading.collecting import Collector
from core2d.reading.limits import MAX_PIXELS
from core2d.strokes.stroke import Pen, Sketch

_WORKING_SIDE = 1600  # pixels to which a larger picture is reduced
_DAMAGED = (OSError, SyntaxError, ValueError, EOFError, TypeError, struct.error)


def image_sketch(content: bytes) -> Sketch:
    """Each stroke has the width of its ink, and its darkness as pressure."""
    from core2d.tracing.scans import trace

    image, canvas = upright_image(content)
    lines, collector = trace((np.asarray(image.convert("L")) / 255).astype(np.float32)), Collector()
    scale = np.divide(canvas, image.size)
    darkest = float(np.quantile(np.concatenate(lines)[:, 3], 0.9))
    for line in lines:
        pressures = np.clip(0.85 * line[:, 3] / darkest, 0.08, 1.0)
        width = max(2 * float(np.median(line[:, 2])) - 1.5, 1.0) / (0.3 + 0.7 * float(np.median(pressures)))
        rows = np.column_stack([line[:, :2] * scale, np.full(len(line), np.nan), pressures])
        collector.add(rows, Pen(width * float(scale[0])))
    return collector.sketch(canvas)


def upright_image(content: bytes) -> tuple[Image.Image, tuple[float, float]]:
    """In RGB, opaque, turned as its EXIF data says and at most `_WORKING_SIDE` long; and its full size."""
    too_large = InkformError(f"the picture has over {MAX_PIXELS // 10**6} megapixels", "scale it down")
    try:
        with warnings.catch_warnings(action="ignore"):  # Pillow's, of sizes and of damaged EXIF data
            image: Image.Image = Image.open(BytesIO(content), formats=("PNG", "JPEG", "WEBP"))
            side = max(image.size)
            if image.width * image.height > MAX_PIXELS:
                raise too_large
            image.draft("RGB", (_WORKING_SIDE, _WORKING_SIDE))
            image.load()
            with suppress(*_DAMAGED):
                ImageOps.exif_transpose(image, in_place=True)
            width, height = (round(each * side / max(image.size)) for each in image.size)
            if image.mode.startswith("I"):
                image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
            image = image.convert("RGBA" if image.has_transparency_data else "RGB")
            image.thumbnail((_WORKING_SIDE, _WORKING_SIDE), Image.Resampling.BOX)
    except Image.DecompressionBombError as error:
        raise too_large from error
    except _DAMAGED as error:
        raise InkformError("the picture is cut short or damaged", "save it again as PNG or JPEG") from error
    return _opaque(image), (float(width), float(height))


def _opaque(image: Image.Image) -> Image.Image:
    """On white paper, or on black if all that is on it is white."""
    if image.mode != "RGBA":
        return image
    grey, alpha = np.asarray(image.convert("LA")).transpose(2, 0, 1)
    chalk = np.median(alpha) < 128 and not (grey[alpha > 64] < 220).any()
    return Image.alpha_composite(Image.new("RGBA", image.size, "black" if chalk else "white"), image).convert("RGB")
