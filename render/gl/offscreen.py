"""Rendering without a window or a display."""

from collections.abc import Sequence
from contextlib import closing

import moderngl
from PIL import Image

from core2d.errors import InkformError
from core2d.progress import advance
from render.flat import Layer
from render.frame import Frame
from render.gl.contexts import passing_context
from render.gl.renderer import Renderer
from render.gl.resources import Resources
from render.orbit import View
from render.placement import Placement
from render.scene import Scene
from render.styles import Style


def render_views(scene: Scene, views: Sequence[View], frame: Frame, style: Style) -> list[Image.Image]:
    """Draw an RGB image of the frame's size for each view."""
    return render_pictures([[Placement(scene, view, frame, style)] for view in views])


def render_pictures(pictures: Sequence[Sequence[Placement]]) -> list[Image.Image]:
    """Draw an RGB image for each set of scenes, whose frames have its size."""
    with Resources() as resources:
        context = resources.enter_context(passing_context())
        renderer = resources.enter_context(closing(Renderer(context)))
        images = []
        for done, placements in enumerate(pictures):
            advance(done / len(pictures))
            images.append(_render(context, renderer, placements))
        return images


def _render(context: moderngl.Context, renderer: Renderer, placements: Sequence[Placement]) -> Image.Image:
    size, largest = placements[0].frame.size, context.info["GL_MAX_RENDERBUFFER_SIZE"]
    if max(size) > largest:
        raise InkformError(f"this graphics driver draws at most {largest} pixels a side", "ask for a smaller size")
    with Resources() as resources:
        keep = resources.keep
        target = keep(context.framebuffer(keep(context.renderbuffer(size)), keep(context.depth_renderbuffer(size))))
        renderer.draw_together(target, placements, smooth=True)
        return read_image(target)


def render_layers(layers: Sequence[Layer], frame: Frame, style: Style) -> Image.Image:
    """Draw flat ink on a style's paper."""
    with Resources() as resources:
        context = resources.enter_context(passing_context())
        target = resources.keep(context.framebuffer(resources.keep(context.renderbuffer(frame.size))))
        renderer = resources.enter_context(closing(Renderer(context)))
        renderer.clear(target, style)
        for layer in layers:
            renderer.draw_layer(target, layer, frame, style)
        return read_image(target)


def read_image(source: moderngl.Framebuffer) -> Image.Image:
    """Return what a framebuffer holds as an RGB image. OpenGL's rows go upwards, so they are read in reverse."""
    return Image.frombytes("RGB", source.size, source.read(components=4), "raw", "RGBX", 0, -1)
