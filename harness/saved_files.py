"""A generated sketch as other programs, a scanner or a camera would save it, for tests and benchmarks."""

import gzip
from io import BytesIO

import numpy as np
import shapely
from PIL import Image, ImageChops, ImageDraw, ImageFilter

from core2d import Sketch
from core2d.arrays import FloatArray
from core2d.polyline import geometry

_FINER = 3


def as_svg(sketch: Sketch, *, filled: bool = False) -> bytes:
    """Polylines or, as programs with pressure save them, filled outlines."""
    width, height = sketch.canvas or (1000, 1000)
    rows = []
    for stroke in sketch.strokes:
        if filled:
            rings = shapely.get_rings(geometry(stroke.points).buffer(1.5, quad_segs=3))
            path = " ".join(f"M {_listed(shapely.get_coordinates(ring))} Z" for ring in rings)
            rows.append(f'<path d="{path}"/>')
        else:
            rows.append(f'<polyline points="{_listed(stroke.points)}" fill="none" stroke="black" stroke-width="2"/>')
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">{"".join(rows)}</svg>'.encode()


def as_inkml(sketch: Sketch) -> bytes:
    """With times in milliseconds, if it has any."""
    timed = all(stroke.times is not None for stroke in sketch.strokes)
    channels = '<channel name="X"/><channel name="Y"/>' + '<channel name="T" units="ms"/>' * timed
    traces = (
        stroke.points if stroke.times is None or not timed else np.column_stack([stroke.points, 1000 * stroke.times])
        for stroke in sketch.strokes
    )
    body = "".join(f"<trace>{_listed(rows, ', ')}</trace>" for rows in traces)
    return f'<ink xmlns="http://www.w3.org/2003/InkML"><traceFormat>{channels}</traceFormat>{body}</ink>'.encode()


def as_xopp(sketch: Sketch) -> bytes:
    """One page."""
    strokes = "".join(f'<stroke tool="pen" width="2">{_listed(stroke.points)}</stroke>' for stroke in sketch.strokes)
    return gzip.compress(f"<xournal><page><layer>{strokes}</layer></page></xournal>".encode())


def scanned(sketch: Sketch, pen: float = 2.5) -> Image.Image:
    """Grey on white, one pixel to a paper unit."""
    size = tuple(round(side) for side in sketch.canvas or (1000, 1000))
    image = Image.new("L", (_FINER * size[0], _FINER * size[1]), 255)
    pressures = [1.0 if each.pressures is None else float(each.pressures.mean()) for each in sketch.strokes]
    for pressure, stroke in sorted(zip(pressures, sketch.strokes, strict=True), key=lambda entry: entry[0]):
        path = (_FINER * np.repeat(stroke.points, 2, axis=0)).ravel().tolist()
        ImageDraw.Draw(image).line(path, round(210 - 180 * min(pressure / 0.7, 1.0)), round(_FINER * pen), "curve")
    return image.reduce(_FINER)


def as_png(sketch: Sketch) -> bytes:
    """A clean scan."""
    file = BytesIO()
    scanned(sketch).save(file, "PNG")
    return file.getvalue()


def as_photo(sketch: Sketch, seed: int = 0) -> bytes:
    """A JPEG of yellowish paper under a lamp to one side, with the edge of a shadow, blur and noise."""
    random, scan = np.random.default_rng(seed), scanned(sketch).filter(ImageFilter.GaussianBlur(0.7))
    x, y = np.meshgrid(np.linspace(0.0, 1.0, scan.width), np.linspace(0.0, 1.0, scan.height))
    lamp, slant = random.uniform(0.0, 1.0, 2), random.uniform(-1.0, 1.0)
    light = 0.95 - 0.4 * np.hypot(x - lamp[0], y - lamp[1])
    light *= 0.87 + 0.13 * np.tanh((0.7 - x + slant * (y - 0.5)) * 30)
    lit = ImageChops.multiply(scan, Image.fromarray((255 * light).astype(np.uint8)))
    colours = np.asarray(lit)[..., None] * (1.0, 0.97, 0.88) + random.normal(0.0, 8.0, (*x.shape, 1))
    file = BytesIO()
    Image.fromarray(colours.clip(0, 255).astype(np.uint8)).save(file, "JPEG", quality=70)
    return file.getvalue()


def _listed(rows: FloatArray, between: str = " ") -> str:
    return between.join(" ".join(f"{value:.3f}" for value in row) for row in rows)
