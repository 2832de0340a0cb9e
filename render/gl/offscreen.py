"""Rendering without a window or a display."""

from collections.abc import Sequence
from contextlib import closing

import moderngl
from PIL import Image

from core2d.errors import InkformError
from core2d.progress import advance
from render.flat import Layer
from render.frame import Frame
from render.gl.contexts import own_context
from render.gl.renderer import Renderer
from render.gl.resources import Resources
from render.gl.smoothing import multisampled
from render.orbit import View
from render.scene import Scene
from render.styles import Style


def render_views(scene: Scene, views: Sequence[View], frame: Frame, style: Style) -> list[Image.Image]:
    """An RGB image of the frame's size for each view."""
    with Resources() as resources:
        keep, size = resources.keep, frame.size
        context = keep(own_context())
        largest = context.info["GL_MAX_RENDERBUFFER_SIZE"]
        if max(size) > largest:
            raise InkformError(f"this graphics driver draws at most {largest} pixels a side", "ask for a smaller size")
        target = keep(context.framebuffer(keep(context.renderbuffer(size)), keep(context.depth_renderbuffer(size))))
        renderer = resources.enter_context(closing(Renderer(context)))
        images = []
        for done, view in enumerate(views):
            advance(done / len(views))
            # In a moving picture, ink hides the steps of the outline well enough.
            with multisampled(context, target, bool(style.tones) and not (style.ink and len(views) > 1)) as smooth:
                renderer.draw(smooth, scene, view, frame, style)
            images.append(read_image(target))
        return images


def render_layers(layers: Sequence[Layer], frame: Frame, style: Style) -> Image.Image:
    """Draw flat ink on a style's paper."""
    with Resources() as resources:
        context = resources.keep(own_context())
        target = resources.keep(context.framebuffer(resources.keep(context.renderbuffer(frame.size))))
        renderer = resources.enter_context(closing(Renderer(context)))
        renderer.clear(target, style)
        for layer in layers:
            renderer.draw_layer(target, layer, frame, style)
        return read_image(target)


def read_image(source: moderngl.Framebuffer) -> Image.Image:
    """What a framebuffer holds."""
    return Image.frombytes("RGB", source.size, source.read(components=4), "raw", "RGBX", 0, -1)
