"""The ways in which a pass lays its colour over what is there."""

import moderngl

_OVER = (moderngl.SRC_ALPHA, moderngl.ONE_MINUS_SRC_ALPHA)


def blend_onto_paper(context: moderngl.Context) -> None:
    """Lay colour over the target, and leave its opacity as it is, so that paper stays opaque."""
    context.blend_func = (*_OVER, moderngl.ZERO, moderngl.ONE)  # type: ignore[assignment]  # the stubs lack this form


def blend_onto_film(context: moderngl.Context) -> None:
    """Lay colour over the target, which may be a clear film, and make that opaque where it is covered."""
    context.blend_func = (*_OVER, moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA)  # type: ignore[assignment]
