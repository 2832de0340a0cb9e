"""Scans and photographs. Paper units are the pixels of the upright picture, or of its sheet once straightened."""

import numpy as np
from PIL import Image

from core2d.arrays import FloatArray
from core2d.reading.collecting import Collector
from core2d.reading.image_decoding import DECODED_SIDE, WORKING_SIDE, decoded_image, opaque, reduced
from core2d.strokes.stroke import Pen, Sketch


def image_sketch(content: bytes) -> Sketch:
    """Each stroke has the width of its ink, and its darkness as pressure."""
    picture, collector = decoded_image(content), Collector()
    if picture.pages > 1:
        collector.warnings.append("read the picture's first page or frame, and left the others")
    size = add_traced(collector, picture.image, np.array([(0.0, 0.0), picture.size]), picture.lens)
    return collector.sketch(size)


def add_traced(
    collector: Collector, image: Image.Image, box: FloatArray, lens: float | None = None, *, fitted: bool = False
) -> tuple[float, float]:
    """Trace a picture that lies in a box (2, 2) on the paper, and return the size of what was traced.

    A sheet that is straightened starts at the box's top left, and if `fitted` it stays within the box.
    """
    from core2d.tracing.paper_edges import find_paper
    from core2d.tracing.scans import trace
    from core2d.tracing.straightening import paper_mask, remarks_on, straightened

    working, size = opaque(reduced(image, WORKING_SIDE)), box[1] - box[0]
    paper, within = find_paper(working), None
    if paper and paper.is_whole and not paper.is_square_on:
        fine = opaque(reduced(image, DECODED_SIDE))
        working, within, share = straightened(fine, paper, lens, WORKING_SIDE)
        own = np.multiply(working.size, share * size.max() / max(working.size))
        size = own * min(float((size / own).min()), 1.0) if fitted else own
    elif paper:
        within = paper_mask(paper, working.size)
    collector.warnings += remarks_on(paper, lens) if paper else []
    lines, ruled = trace((np.asarray(working.convert("L")) / 255).astype(np.float32), within)
    collector.warnings += ["left out the page's ruling"] * ruled
    scale = size / working.size
    darkest = float(np.quantile(np.concatenate(lines)[:, 3], 0.9))
    for line in lines:
        pressures = np.clip(0.85 * line[:, 3] / darkest, 0.08, 1.0)
        width = max(2 * float(np.median(line[:, 2])) - 1.5, 1.0) / (0.3 + 0.7 * float(np.median(pressures)))
        rows = np.column_stack([box[0] + line[:, :2] * scale, np.full(len(line), np.nan), pressures])
        collector.add(rows, Pen(width * float(scale[0])))
    return float(size[0]), float(size[1])


def upright_image(content: bytes) -> tuple[Image.Image, tuple[float, float]]:
    """In RGB, opaque, turned as its EXIF data says and at most `WORKING_SIDE` long; and its full size."""
    picture = decoded_image(content)
    return opaque(reduced(picture.image, WORKING_SIDE)), picture.size
