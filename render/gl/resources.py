"""OpenGL objects with an owner, and the programs made from the shader files."""

from contextlib import ExitStack
from importlib.resources import files
from typing import Protocol, TypeVar

import moderngl


class _Resource(Protocol):
    def release(self) -> None: ...


_R = TypeVar("_R", bound=_Resource)


class Resources(ExitStack):
    """OpenGL objects that are released together."""

    def keep(self, resource: _R) -> _R:
        """Release this one too, on closing."""
        self.callback(resource.release)
        return resource


def compile_program(context: moderngl.Context, vertex: str, fragment: str, *flags: str) -> moderngl.Program:
    """From files in shaders/, with flags defined. A vertex shader gets the camera, and the ribbon if it draws ink."""

    def source(*names: str) -> str:
        folder = files(__package__) / "shaders"
        return "\n".join(
            [
                "#version 330 core",
                *(f"#define {flag}" for flag in flags),
                *((folder / name).read_text("utf-8") for name in names),
            ]
        )

    shared = ["camera.glsl", *(["ribbon.glsl"] if fragment == "ink.frag" else [])]
    lighting = ["ambient.glsl"] if fragment in ("tone.frag", "material.frag") else []
    return context.program(source(*shared, vertex), source(*lighting, fragment))


def set_uniforms(program: moderngl.Program, **uniforms: object) -> None:
    """A compiler drops the uniforms that a program does not use, so those are passed over."""
    for name, value in uniforms.items():
        if name in program:
            program[name] = value
