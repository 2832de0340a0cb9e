"""The shader programs, each put together from files in shaders/."""

from importlib.resources import files
from typing import NamedTuple

import moderngl

from render.gl.resources import Resources

# The texture units. Each sampler of the shaders has one of its own.
POINTS_UNIT, NEARNESS_UNIT, SHADOW_UNIT, FULLNESS_UNIT = range(4)


class Recipe(NamedTuple):
    """The files that are joined to make each stage of a program, and the macros that are defined for them."""

    vertex: tuple[str, ...]
    fragment: tuple[str, ...]
    macros: tuple[str, ...] = ()


_SURFACE = ("camera.glsl", "surface.vert")
FLAT_INK = Recipe(("camera.glsl", "ribbon.glsl", "flat.vert"), ("ink.frag",))
SOLID_INK = Recipe(("camera.glsl", "ribbon.glsl", "ink.vert"), ("ink.frag",))
TONE = Recipe(_SURFACE, ("ambient.glsl", "tone.frag"))
MATERIAL = Recipe(_SURFACE, ("ambient.glsl", "material.frag"))
NEARNESS = Recipe(_SURFACE, ("nearness.frag",))
SHADOW = Recipe(("camera.glsl", "shadow.vert"), ("shadow.frag",))


class Programs:
    """The programs of one context. Each is compiled when first needed, since a blank sheet needs none of a solid's."""

    def __init__(self, context: moderngl.Context, owner: Resources) -> None:
        self._context, self._owner = context, owner
        self._compiled: dict[Recipe, moderngl.Program] = {}

    def __getitem__(self, recipe: Recipe) -> moderngl.Program:
        if recipe not in self._compiled:
            vertex, fragment = _source(recipe.vertex, recipe.macros), _source(recipe.fragment, recipe.macros)
            self._compiled[recipe] = self._owner.keep(self._context.program(vertex, fragment))
        return self._compiled[recipe]


def set_uniforms(program: moderngl.Program, **uniforms: object) -> None:
    """Set uniforms by name. A compiler drops those that a program does not use, so unknown names are passed over."""
    for name, value in uniforms.items():
        if name in program:
            program[name] = value


def _source(names: tuple[str, ...], macros: tuple[str, ...]) -> str:
    folder = files(__package__) / "shaders"
    texts = [(folder / name).read_text("utf-8") for name in names]
    return "\n".join(["#version 330 core", *(f"#define {macro}" for macro in macros), *texts])
