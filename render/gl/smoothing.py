"""Multisampling for still pictures. Ink is smoothed in its shader; only the outline of the tone needs it."""

from collections.abc import Iterator
from contextlib import contextmanager

import moderngl

from render.gl.resources import Resources

_SAMPLES = 4
_MAX_PIXELS = 9_000_000  # a larger picture has no visible steps, and the memory matters


@contextmanager
def multisampled(
    context: moderngl.Context, target: moderngl.Framebuffer, wanted: bool
) -> Iterator[moderngl.Framebuffer]:
    """Yield a framebuffer to draw in, whose picture ends up in `target`. It is multisampled if that is `wanted`."""
    if not wanted or target.width * target.height > _MAX_PIXELS:
        yield target
        return
    with Resources() as resources:
        keep, samples = resources.keep, min(_SAMPLES, context.max_samples)
        colour = keep(context.renderbuffer(target.size, samples=samples))
        smooth = keep(context.framebuffer(colour, keep(context.depth_renderbuffer(target.size, samples=samples))))
        yield smooth
        context.copy_framebuffer(target, smooth)
        target.use()
