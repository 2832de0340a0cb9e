"""The viewport's pixels, drawn by the shared renderer off the screen and read back.

A QOpenGLWidget makes Qt compose the whole window with OpenGL for every frame. On a software renderer that alone
takes longer than ink may, whereas here a pen event costs only the rectangle around its stroke.
"""

from dataclasses import dataclass

import moderngl
import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRect
from PySide6.QtGui import QImage, QPainter

from app.editor.canvas.picture import SHEET, Picture
from render.flat import Layer
from render.frame import Frame
from render.gl.contexts import own_context
from render.gl.renderer import Renderer
from render.gl.resources import Resources
from render.placement import Placement

_FRINGE = 3  # pixels


@dataclass
class _Film:
    """Layers that are drawn once on a clear ground, and are then blended into any part of any frame."""

    pixels: NDArray[np.uint32]
    blending: QPainter.CompositionMode
    drawn: tuple[tuple[Layer, ...], Frame] | None = None

    def lay_on(self, pixels: NDArray[np.uint32], box: QRect) -> None:
        """Blend a part of the film into the same part of a picture."""
        # This is Qt's quickest format. It takes red for blue, but blending treats the two alike.
        paper, film = (
            QImage(each.data, each.shape[1], each.shape[0], QImage.Format.Format_ARGB32_Premultiplied)
            for each in (pixels, self.pixels)
        )
        with QPainter(paper) as painter:
            painter.setCompositionMode(self.blending)
            painter.drawImage(box, film, box)


class Surface:
    """Raises `InkformError` without OpenGL 3.3."""

    def __init__(self) -> None:
        self._context = own_context()
        with self._context:
            self._renderer = Renderer(self._context)
            self._largest = int(self._context.info["GL_MAX_RENDERBUFFER_SIZE"])
        self._sized = Resources()
        self._pixels = np.zeros((0, 0), np.uint32)
        self._picture: Picture | None = None
        self._live: tuple[Layer, ...] = ()
        self.image = QImage()
        """It shares its memory with the surface."""

    def draw(self, picture: Picture, live: tuple[Layer, ...], ratio: float) -> QRect | None:
        """Bring `image` up to date. Returns the part that changed if only live ink did, in the frame's pixels."""
        width, height = (min(max(round(side * ratio), 1), self._largest) for side in picture.frame.size)
        with self._context:
            if self._pixels.shape != (height, width):
                self._resize(width, height)
            # The sides were rounded separately, and the image must cover the frame along both.
            self.image.setDevicePixelRatio(min(width / picture.frame.size[0], height / picture.frame.size[1]))
            before, self._picture = self._picture, None  # so that it is drawn afresh after an error
            if picture != before:
                self._settle(picture, before if before and picture.adds_to(before) else None)
            films = ((self._wash, picture.wash), (self._over, picture.over))
            for film, layers in films:
                self._draw_film(film, layers, picture.frame)
            changed = _around((*self._live, *live), picture) if picture == before else None
            source = self._settled
            if live:
                source = self._inked
                self._context.copy_framebuffer(source, self._settled)
                for layer in live:
                    self._renderer.draw_layer(source, layer, picture.frame, picture.pen_style)
            box = self._box(changed)
            self._read(source, box, self._pixels)
            for film, layers in films:
                if layers:
                    film.lay_on(self._pixels, box)
        self._picture, self._live = picture, live
        return changed

    def close(self) -> None:
        """Free everything on the GPU."""
        with self._context:
            self._sized.close()
            self._renderer.close()
        self._context.release()

    def _resize(self, width: int, height: int) -> None:
        self._sized.close()
        context, keep, size = self._context, self._sized.keep, (width, height)
        self._settled = keep(
            context.framebuffer(keep(context.renderbuffer(size)), keep(context.depth_renderbuffer(size)))
        )
        self._inked = keep(context.framebuffer(keep(context.renderbuffer(size))))
        self._pixels, self._upside_down = np.zeros((height, width), np.uint32), np.zeros(width * height, np.uint32)
        self._wash = _Film(np.zeros_like(self._pixels), QPainter.CompositionMode.CompositionMode_Multiply)
        self._over = _Film(np.zeros_like(self._pixels), QPainter.CompositionMode.CompositionMode_SourceOver)
        self.image = QImage(self._pixels.data, width, height, QImage.Format.Format_RGBX8888)
        self._picture = None

    def _settle(self, picture: Picture, before: Picture | None) -> None:
        if before is None and picture.lineup:
            self._renderer.draw_together(self._settled, picture.lineup.placements, smooth=picture.smooth)
        elif before is None and picture.solid is None:
            self._renderer.clear(self._settled, picture.style)
        elif before is None and picture.solid:
            placement = Placement(*picture.solid, picture.frame, picture.style)
            self._renderer.draw_together(self._settled, [placement], smooth=picture.smooth)
        for layer in picture.layers[len(before.layers) if before else 0 :]:
            self._renderer.draw_layer(self._settled, layer, picture.frame, SHEET)

    def _draw_film(self, film: _Film, layers: tuple[Layer, ...], frame: Frame) -> None:
        """Bring a film up to date, which after that only has to be laid on."""
        if layers and film.drawn != (layers, frame):
            self._inked.use()
            self._inked.clear(0.0, 0.0, 0.0, 0.0)
            for layer in layers:
                self._renderer.draw_layer(self._inked, layer, frame, SHEET)
            self._read(self._inked, self.image.rect(), film.pixels)
            film.drawn = layers, frame

    def _box(self, part: QRect | None) -> QRect:
        """Return a part of the frame, or all of it, in the image's pixels."""
        box = self.image.rect()
        if part is not None:
            ratio = self.image.devicePixelRatio()
            box &= QRect(part.topLeft() * ratio, part.size() * ratio)
        return box

    def _read(self, source: moderngl.Framebuffer, box: QRect, pixels: NDArray[np.uint32]) -> None:
        x, y, width, height = box.x(), box.y(), box.width(), box.height()
        if not box.isEmpty():
            source.read_into(self._upside_down, (x, source.height - y - height, width, height), components=4)
            pixels[y : y + height, x : x + width] = self._upside_down[: width * height].reshape(height, width)[::-1]


def _around(layers: tuple[Layer, ...], picture: Picture) -> QRect:
    box, frame = QRect(), picture.frame
    for layer in layers:
        if len(layer.vertices):
            places = frame.to_screen(layer.origin + layer.vertices[:, :2])
            fringe = max(layer.widest * frame.zoom, layer.least_width) + _FRINGE
            (x, y), (right, bottom) = (
                np.clip([places.min(axis=0) - fringe, places.max(axis=0) + fringe], 0, frame.size).astype(int).tolist()
            )
            box |= QRect(x, y, right - x + 1, bottom - y + 1)
    return box
