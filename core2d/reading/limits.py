"""How much a sketch may hold. Every reader checks these before it builds anything large."""

from core2d.errors import InkformError

MAX_STROKES = 20_000
MAX_POINTS = 2_000_000
MAX_NESTING = 200
MAX_ELEMENTS = 12 * MAX_STROKES
"""Of XML, or objects on a PDF's page. Programs wrap a stroke in several: OneNote in about ten."""
MAX_JPEG_PIXELS = 210_000_000
"""A JPEG is decoded at an eighth of its size, so a phone's largest fits in memory."""
MAX_IMAGE_PIXELS = 64_000_000
MAX_PIXELS = 50_000_000
"""Of a picture that Inkform draws."""
MAX_COORDINATE = 1e12

SMALLER = "split or simplify the drawing"


def check_counts(strokes: int = 0, points: int = 0) -> None:
    """Refuses too many of either."""
    for count, limit, what in ((strokes, MAX_STROKES, "strokes"), (points, MAX_POINTS, "points")):
        if count > limit:
            raise InkformError(f"the sketch has over {limit:,} {what}", SMALLER)


def check_elements(count: int) -> None:
    """Refuse too many elements, whether they are written out or repeated by reference."""
    if count > MAX_ELEMENTS:
        raise InkformError(f"the file holds more than a sketch of {MAX_STROKES:,} strokes would", SMALLER)


def check_pixels(pixels: int, *, jpeg: bool) -> None:
    """Refuse too large a picture."""
    limit = MAX_JPEG_PIXELS if jpeg else MAX_IMAGE_PIXELS
    if pixels > limit:
        remedy = "scale it down" if jpeg or pixels > MAX_JPEG_PIXELS else "scale it down, or save it as JPEG"
        raise InkformError(f"the picture has over {limit // 10**6} megapixels", remedy)


def check_nesting(depth: int) -> None:
    """Refuse too deep a file."""
    if depth > MAX_NESTING:
        raise InkformError(
            f"the file is nested over {MAX_NESTING} levels deep", "ungroup the drawing and save it again"
        )
