"""The picture that is traced over. It is multiplied into the sheet, so ink stays on top of it."""

from functools import lru_cache

import numpy as np
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from app.document.document import Underlay
from app.document.underlay import underlay_picture
from render.frame import Frame

_STRENGTH = 0.42


def paint_underlay(painter: QPainter, underlay: Underlay, frame: Frame) -> None:
    """Over the whole viewport."""
    painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Multiply)
    painter.drawImage(0, 0, _on_screen(underlay, frame))
    painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)


@lru_cache(maxsize=1)
def _faded(underlay: Underlay) -> QImage:
    picture = underlay_picture(underlay.image)
    pixels = Image.blend(Image.new("RGB", picture.size, "white"), picture, _STRENGTH).tobytes()
    image = QImage(pixels, picture.width, picture.height, 3 * picture.width, QImage.Format.Format_RGB888)
    return image.convertToFormat(QImage.Format.Format_RGB32)


@lru_cache(maxsize=1)
def _on_screen(underlay: Underlay, frame: Frame) -> QImage:
    """Kept, so that a pen event costs only a copy."""
    source, image = _faded(underlay), QImage(*frame.size, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.translate(*frame.to_screen(np.array(underlay.centre)).tolist())
        painter.rotate(float(np.degrees(frame.angle)))
        painter.scale(*[frame.zoom * underlay.width / source.width()] * 2)
        painter.drawImage(-source.width() // 2, -source.height() // 2, source)
    return image
