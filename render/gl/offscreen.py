"""Rendering without a window or a display."""

import sys
from collections.abc import Sequence
from typing import Any

import moderngl
from PIL import Image

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from render.gl.renderer import Renderer, Resources
from render.orbit import View
from render.scene import Scene
from render.styles import Style

_SAMPLES = 4
_MAX_MULTISAMPLED = 9_000_000  # pixels; a larger picture has no visible steps, and the memory matters


def create_context() -> moderngl.Context:
    """An OpenGL 3.3 context of its own: through EGL on Linux, which needs no display, or else the system's."""
    egl: dict[str, Any] = {"backend": "egl", "libgl": "libGL.so.1", "libegl": "libEGL.so.1"}
    failures = []
    for options in [egl, {}] if sys.platform == "linux" else [{}]:
        try:
            return moderngl.create_context(require=330, standalone=True, **options)
        except Exception as error:  # glcontext raises nothing more specific
            failures.append(error)
    raise InkformError(
        f"pictures need OpenGL 3.3, which is not available ({failures[0]})",
        "install a graphics driver (on Debian: apt-get install libegl1 libgl1 libgl1-mesa-dri), "
        "or write only meshes, which need none",
    ) from failures[0]


def render_views(
    scene: Scene, views: Sequence[View], frame: FloatArray, size: tuple[int, int], style: Style
) -> list[Image.Image]:
    """An RGB image for each view."""
    with Resources() as resources:
        keep = resources.keep
        context = keep(create_context())
        largest = context.info["GL_MAX_RENDERBUFFER_SIZE"]
        if max(size) > largest:
            raise InkformError(f"this graphics driver draws at most {largest} pixels a side", "ask for a smaller size")
        # Ink is smoothed in its shader; only the outline of the tone needs multisampling.
        smooth = style.tones and size[0] * size[1] <= _MAX_MULTISAMPLED
        samples = min(_SAMPLES, context.max_samples) if smooth else 0
        colour = keep(context.renderbuffer(size, samples=samples))
        target = keep(context.framebuffer(colour, keep(context.depth_renderbuffer(size, samples=samples))))
        resolved = keep(context.framebuffer(keep(context.renderbuffer(size))))
        renderer = Renderer(context, scene)
        resources.callback(renderer.close)
        images = []
        for view in views:
            renderer.draw(target, view, frame, style)
            context.copy_framebuffer(resolved, target)
            images.append(Image.frombytes("RGB", size, resolved.read(components=3), "raw", "RGB", 0, -1))
        return images
