"""Generated scans and photographs of a sketch: on a desk, at a slant, on printed paper and in other formats."""

from collections.abc import Callable
from io import BytesIO
from typing import Any

import numpy as np
from PIL import ExifTags, Image, ImageChops, ImageDraw, ImageFilter, ImageOps
from scipy.spatial.transform import Rotation

from core2d import Sketch
from harness.saved_files import as_photo, scanned

Colour = tuple[int, int, int]
_FILM_DIAGONAL = 43.27  # millimetres


def saved(image: Image.Image, kind: str = "JPEG", **options: Any) -> bytes:
    """Return the file of a picture."""
    image.save(file := BytesIO(), kind, **options)
    return file.getvalue()


def on_printed_paper(scan: Image.Image, gap: float, *, squared: bool, grey: int = 170) -> Image.Image:
    """Return a scan in RGB on squared paper, or on ruled paper with a red margin."""
    paper = Image.new("RGB", (2 * scan.width, 2 * scan.height), "white")
    pen, colour = ImageDraw.Draw(paper), (grey - 20, grey, grey + 40)
    for place in np.arange(gap, 2 * max(scan.size), 2 * gap).tolist():
        pen.line([0, place, paper.width, place], colour, 3)
        if squared:
            pen.line([place, 0, place, paper.height], colour, 3)
    if not squared:
        pen.line([0.06 * paper.width, 0, 0.06 * paper.width, paper.height], (230, 130, 130), 3)
    return ImageChops.multiply(paper.reduce(2), scan.convert("RGB"))


def photographed(
    sheet: Image.Image,
    angles: tuple[float, float, float] = (0, 0, 0),
    desk: Colour = (90, 65, 45),
    *,
    grain: float = 0.0,
    lens: float = 28.0,
    fills: float = 0.72,
) -> Image.Image:
    """Return a sheet that is tilted about x and y and turned, by degrees, on a desk under uneven light.

    The `lens` is in millimetres as on 35 mm film, and the sheet `fills` so much of the picture when seen square on.
    """
    random, size = np.random.default_rng(0), (round(1.5 * sheet.width), round(1.5 * sheet.height))
    focal = lens / _FILM_DIAGONAL * float(np.hypot(*size))
    axes = Rotation.from_euler("xyz", angles, degrees=True).as_matrix()[:, :2]
    middle = np.array([0.0, 0.0, focal / 1.5 / fills])
    camera = np.array([(focal, 0, size[0] / 2), (0, focal, size[1] / 2), (0, 0, 1)])
    back = np.linalg.inv(camera @ np.column_stack([axes, middle - axes @ np.divide(sheet.size, 2)]))
    numbers = (back / back[2, 2]).ravel()[:8].tolist()
    seen = sheet.convert("RGBA").transform(size, Image.Transform.PERSPECTIVE, numbers, Image.Resampling.BICUBIC)
    streaks = Image.fromarray(random.normal(1.0, grain, (size[1] // 4, 9)).astype(np.float32)).resize(size)
    photo = Image.fromarray((np.asarray(streaks)[..., None] * desk).clip(0, 255).astype(np.uint8))
    photo.paste(seen, mask=seen)
    light = np.linspace(0.95, 0.7, size[0], dtype=np.float32)[:, None] * np.array([1.0, 0.97, 0.9], dtype=np.float32)
    noise = 4 * random.standard_normal((size[1], size[0], 1), dtype=np.float32)
    colours = np.asarray(photo.filter(ImageFilter.GaussianBlur(0.6))) * light + noise
    return Image.fromarray(colours.clip(0, 255).astype(np.uint8))


def with_lens(lens: int) -> Image.Exif:
    """Return the EXIF data in which a phone records its focal length."""
    exif = Image.Exif()
    exif.get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.FocalLengthIn35mmFilm] = lens
    return exif


def _on_its_side(sketch: Sketch) -> bytes:
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    return saved(scanned(sketch).rotate(90, expand=True), exif=exif)


def _of_megapixels(sketch: Sketch, count: float) -> bytes:
    scan = scanned(sketch)
    factor = (count * 1e6 / scan.width / scan.height) ** 0.5
    return saved(scan.resize((int(factor * scan.width), int(factor * scan.height)), Image.Resampling.BILINEAR))


def _light_on(sketch: Sketch, ground: Colour) -> bytes:
    return saved(ImageOps.colorize(scanned(sketch), "white", ground), "PNG")


def _printed(sketch: Sketch, *, squared: bool) -> Image.Image:
    return on_printed_paper(scanned(sketch), 24 if squared else 34, squared=squared)


PICTURE_WAYS: dict[str, Callable[[Sketch], bytes]] = {
    "PNG": lambda sketch: saved(scanned(sketch), "PNG"),
    "WebP": lambda sketch: saved(scanned(sketch), "WEBP"),
    "AVIF": lambda sketch: saved(scanned(sketch), "AVIF", speed=10),
    "TIFF": lambda sketch: saved(scanned(sketch), "TIFF", compression="tiff_lzw"),
    "GIF": lambda sketch: saved(scanned(sketch), "GIF"),
    "BMP": lambda sketch: saved(scanned(sketch), "BMP"),
    "JPEG turned by EXIF": _on_its_side,
    "JPEG of 50 megapixels": lambda sketch: _of_megapixels(sketch, 50.2),
    "JPEG of 200 megapixels": lambda sketch: _of_megapixels(sketch, 200),
    "white on black": lambda sketch: _light_on(sketch, (20, 20, 20)),
    "white on blue": lambda sketch: _light_on(sketch, (70, 130, 190)),
    "white on light grey": lambda sketch: _light_on(sketch, (180, 180, 180)),
    "photo with a shadow": as_photo,
    "photo on a desk": lambda sketch: saved(photographed(scanned(sketch))),
    "photo on wood": lambda sketch: saved(photographed(scanned(sketch), (0, 0, 4), (150, 100, 60), grain=0.25)),
    "photo on a pale desk": lambda sketch: saved(photographed(scanned(sketch), (8, 0, -3), (215, 212, 205))),
    "photo at 10 degrees": lambda sketch: saved(photographed(scanned(sketch), (-10, 0, 0))),
    "photo at 25 degrees": lambda sketch: saved(photographed(scanned(sketch), (-25, 0, 0))),
    "photo at 35 degrees with EXIF": lambda sketch: saved(
        photographed(scanned(sketch), (-35, 0, 0), lens=50), exif=with_lens(50)
    ),
    "photo from a corner": lambda sketch: saved(photographed(scanned(sketch), (-20, 15, 8), lens=35, fills=0.62)),
    "scan of ruled paper": lambda sketch: saved(_printed(sketch, squared=False)),
    "scan of squared paper": lambda sketch: saved(_printed(sketch, squared=True)),
    "photo of ruled paper on a desk": lambda sketch: saved(photographed(_printed(sketch, squared=False), (-12, 0, 5))),
    "photo of squared paper on a desk": lambda sketch: saved(photographed(_printed(sketch, squared=True), (-12, 0, 5))),
}
"""HEIC is not among them, since its only free encoder is under the GPL."""
