"""Getting at OpenGL 3.3: a window's context, or one that needs no window."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import moderngl

from core2d.errors import InkformError

_LIBRARIES: dict[str, Any] = {"libgl": "libGL.so.1"}  # the names without a number come only with development packages
_EGL: dict[str, Any] = {"backend": "egl", "libegl": "libEGL.so.1", **_LIBRARIES}


def own_context() -> moderngl.Context:
    """Make a context without a window: through EGL on Linux, which needs no display, or else as the system does."""
    failures = []
    for options in [_EGL, {}] if sys.platform == "linux" else [{}]:
        try:
            return moderngl.create_context(require=330, standalone=True, **options)
        except Exception as error:  # glcontext raises nothing more specific
            failures.append(error)
    raise InkformError(
        f"pictures need OpenGL 3.3, which is not available ({failures[0]})",
        "install a graphics driver (on Debian: apt-get install libegl1 libgl1 libgl1-mesa-dri), "
        "or write only meshes, which need none",
    ) from failures[0]


@contextmanager
def passing_context() -> Iterator[moderngl.Context]:
    """Make a context for a single job, and free it afterwards. It can be freed only once it is no longer current."""
    context = own_context()
    try:
        with context:
            yield context
    finally:
        context.release()


def current_context() -> moderngl.Context:
    """Return the context that a window has made current, whether through GLX, EGL or the system's own means."""
    moderngl.init_context()
    return moderngl.get_context()
