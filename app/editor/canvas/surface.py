"""The OpenGL part of the viewport."""

from collections.abc import Callable

import moderngl
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QOffscreenSurface, QOpenGLContext, QSurfaceFormat
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QWidget

from app.editor.canvas.picture import SHEET, Picture
from render.flat import Layer
from render.gl.contexts import current_context
from render.gl.renderer import Renderer
from render.gl.resources import Resources
from render.gl.smoothing import multisampled


def request_opengl() -> None:
    """Call it before making the `QApplication`, as macOS requires."""
    wanted = QSurfaceFormat()
    wanted.setVersion(3, 3)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    wanted.setDepthBufferSize(24)
    QSurfaceFormat.setDefaultFormat(wanted)


def has_opengl() -> bool:
    """Whether a context of version 3.3 can be made."""
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    usable = context.create() and context.makeCurrent(surface)
    version = context.format().majorVersion(), context.format().minorVersion()
    if usable:
        context.doneCurrent()
    return usable and version >= (3, 3) and not context.isOpenGLES()


class Surface(QOpenGLWidget):
    """While ink is being drawn, the picture under it is kept and only the new stroke is drawn again."""

    lost = Signal()
    """OpenGL could not be started after all."""

    def __init__(self, parent: QWidget, source: Callable[[], tuple[Picture, tuple[Layer, ...]]]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setUpdateBehavior(QOpenGLWidget.UpdateBehavior.PartialUpdate)  # spares a clear; all is drawn over
        self._source = source
        self._gl: tuple[moderngl.Context, Renderer] | None = None
        self._sized = Resources()
        self._target: moderngl.Framebuffer | None = None
        self._kept: moderngl.Framebuffer | None = None
        self._picture: Picture | None = None

    def initializeGL(self) -> None:
        """Qt calls this again, with a new context, when the widget moves to another window."""
        try:
            context = current_context()
        except Exception:  # glcontext raises nothing more specific
            self.lost.emit()
            return
        self._gl = context, Renderer(context)
        self.context().aboutToBeDestroyed.connect(self.release, Qt.ConnectionType.DirectConnection)

    def release(self) -> None:
        """Free everything on the GPU."""
        if self._gl:
            self.makeCurrent()
            self._sized.close()
            self._gl[1].close()
            self._gl[0].release()
            self._gl = self._target = self._kept = self._picture = None
            self.doneCurrent()

    def resizeGL(self, width: int, height: int) -> None:
        """The widget has a new framebuffer, perhaps under the old one's number."""
        self._target = None

    def paintGL(self) -> None:
        """Draws the picture, and the ink that is still under the pen."""
        if not self._gl or not self.width() or not self.height():
            return
        context, renderer = self._gl
        if self._target is None or self._target.glo != self.defaultFramebufferObject():
            self._target = context.detect_framebuffer(self.defaultFramebufferObject())
            self._target.viewport = self._target.scissor = (0, 0, *self._target.size)
        target = self._target
        picture, live = self._source()
        if self._kept is None or self._kept.size != target.size:
            self._sized.close()
            keep, size = self._sized.keep, target.size
            self._kept = keep(
                context.framebuffer(keep(context.renderbuffer(size)), keep(context.depth_renderbuffer(size)))
            )
            self._picture = None
        if picture.solid and not picture.smooth and not picture.layers and not live:
            self._draw(target, picture, None)  # the solid is turning, so a copy would not be used again
        else:
            before, self._picture = self._picture, None
            self._draw(self._kept, picture, before if before and picture.adds_to(before) else None)
            self._picture = picture
            context.copy_framebuffer(target, self._kept)
        for layer in live:
            renderer.draw_layer(target, layer, picture.frame, picture.style if picture.style.ink else SHEET)
        target.use()

    def _draw(self, target: moderngl.Framebuffer, picture: Picture, before: Picture | None) -> None:
        assert self._gl
        context, renderer = self._gl
        if before is None and picture.solid is None:
            renderer.clear(target, picture.style)
        elif before is None and picture.solid:
            with multisampled(context, target, picture.smooth) as smooth:
                renderer.draw(smooth, *picture.solid, picture.frame, picture.style)
        for layer in picture.layers[len(before.layers) if before else 0 :]:
            renderer.draw_layer(target, layer, picture.frame, SHEET)
