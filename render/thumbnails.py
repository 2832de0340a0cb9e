"""Small pictures by which designs are told apart."""

from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw

from core2d.export.text import hex_colour
from core2d.strokes.stroke import Stroke
from render.frame import Frame
from render.framing import shown_points
from render.orbit import Pose, orbit
from render.scene import Scene
from render.styles import STYLES, USUAL_INK, Style

SIZE = (224, 160)
"""Pixels, which is twice the size at which a usual screen shows them."""
_MARGIN = 0.07
_FINER = 2  # lines are drawn so much larger, and smoothed by shrinking them
_LINE = 3  # pixels, before that
_PNG_HEADER_START = 12  # bytes, after the signature and the length of the first chunk


def solid_thumbnail(scene: Scene, style: Style) -> Image.Image:
    """Draw a solid from the side from which it was sketched. This needs OpenGL."""
    from render.gl.offscreen import render_views

    view = orbit(scene.model.camera, Pose(), steady=True)
    return render_views(scene, [view], Frame.around(shown_points(scene, [view]), SIZE, _MARGIN), style)[0]


def ink_thumbnail(strokes: Sequence[Stroke]) -> Image.Image:
    """Draw strokes as plain lines, or bare paper if there are none."""
    style, large = STYLES["marker"], (_FINER * SIZE[0], _FINER * SIZE[1])
    image = Image.new("RGB", large, hex_colour(style.paper))
    if strokes:
        frame = Frame.around(np.concatenate([stroke.bounds for stroke in strokes]), large, _MARGIN)
        canvas = ImageDraw.Draw(image, "RGBA")
        for stroke in strokes:
            pen = stroke.pen
            points = frame.to_screen(np.vstack([stroke.points, stroke.points[-1:]]))  # so that a dot is a line too
            colour = (pen and pen.colour) or USUAL_INK
            opacity = (pen.opacity if pen else 1.0) * (1.0 if stroke.pressures is None else stroke.pressures.mean())
            width = max(_LINE, round(min(pen.width * frame.zoom, large[1]))) if pen else _LINE
            with_opacity = f"{hex_colour(colour)}{round(255 * np.clip(opacity, 0, 1)):02X}"
            canvas.line(points.ravel().tolist(), with_opacity, width)
    return image.reduce(_FINER)


def is_thumbnail(content: bytes) -> bool:
    """Tell from its first bytes whether a file is a PNG of the right size, without unpacking it."""
    header = b"IHDR" + b"".join(side.to_bytes(4) for side in SIZE)
    return content.startswith(b"\x89PNG") and content.startswith(header, _PNG_HEADER_START)
