"""The passes that draw a scene: shadow, tone, then ink, which reads a map of the solid's nearness."""

from contextlib import ExitStack
from importlib.resources import files
from typing import Protocol, TypeVar, cast

import moderngl
import numpy as np

from core2d.arrays import FloatArray
from render.orbit import View
from render.ribbons import POINT, Points, ribbon_table
from render.scene import Scene
from render.shadow import PIXELS, floor_shadow
from render.styles import Style

_PEN = 0.0024  # half the width of a stroke at full pressure, as a fraction of the drawing's size
_OVER = (moderngl.SRC_ALPHA, moderngl.ONE_MINUS_SRC_ALPHA, moderngl.ZERO, moderngl.ONE)  # the paper stays opaque
_TABLE_WIDTH = 4096
_POINTS_UNIT, _NEARNESS_UNIT, _SHADOW_UNIT = range(3)


class _Resource(Protocol):
    def release(self) -> None: ...


_R = TypeVar("_R", bound=_Resource)


class Resources(ExitStack):
    """OpenGL objects that are released together."""

    def keep(self, resource: _R) -> _R:
        """Release this one too, on closing."""
        self.callback(resource.release)
        return resource


class Renderer:
    """Draws one scene into any framebuffer of one context. Close it to free what it holds on the GPU."""

    def __init__(self, context: moderngl.Context, scene: Scene) -> None:
        self._context, self._scene = context, scene
        self._resources, self._sized = Resources(), Resources()
        keep = self._resources.keep
        self._ink_program = self._program("ink.vert", "ink.frag")
        surface = keep(context.buffer(scene.surface.astype("f4").tobytes()))
        tone, nearness = (self._program("surface.vert", name) for name in ("tone.frag", "nearness.frag"))
        self._tone = keep(context.vertex_array(tone, [(surface, "3f 3f 2f", "point", "normal", "coordinates")]))
        self._nearness = keep(context.vertex_array(nearness, [(surface, "3f 20x", "point")]))
        self._floor = keep(context.vertex_array(self._program("shadow.vert", "shadow.frag"), []))
        self._shadow = keep(context.texture((PIXELS, PIXELS), 1, dtype="f4"))
        self._shadow.repeat_x = self._shadow.repeat_y = False
        self._ink: tuple[moderngl.Texture, moderngl.VertexArray] | None = None
        self._nearness_map: moderngl.Framebuffer | None = None

    def close(self) -> None:
        """Release every OpenGL object."""
        self._sized.close()
        self._resources.close()

    def draw(self, target: moderngl.Framebuffer, view: View, frame: FloatArray, style: Style) -> None:
        """Fill a framebuffer that has a depth buffer with the part `frame` (2, 2) of the paper."""
        context, model, camera = self._context, self._scene.model, view.camera
        # Paper coordinates are taken from the frame's centre, to keep their digits in single precision.
        rows = camera.projection - np.outer([*frame.mean(axis=0), 0.0], camera.projection[2])
        nearness = [*camera.axes[2], -camera.axes[2] @ camera.target]
        shared = {
            "to_paper": tuple(np.array([rows[0], rows[1], nearness, rows[2]]).T.ravel()),
            "frame": (0.0, 0.0, *np.ptp(frame, axis=0) / 2),
            "depth_range": 20 * model.size.max(),
        }
        if style.ink:
            self._map_nearness(target.size, shared)
        target.use()
        target.clear(*style.paper, 1.0)
        context.blend_func = _OVER  # type: ignore[assignment]  # the stubs lack the form with four factors
        if style.shadow and camera.sight(np.zeros(3))[2] > 0:
            darkness, corners = floor_shadow(model, view.light)
            self._shadow.write(darkness.astype("f4").tobytes())
            self._shadow.use(_SHADOW_UNIT)
            _set(self._floor.program, **shared, darkness=_SHADOW_UNIT, strength=style.shadow)
            _set(self._floor.program, floor_corners=tuple(corners.ravel()))
            context.enable_only(moderngl.BLEND)
            self._floor.render(moderngl.TRIANGLE_STRIP, vertices=4)
        if style.tones:
            _set(self._tone.program, **shared, shade=style.tones[0], lit=style.tones[1], light=tuple(view.light))
            _set(self._tone.program, height=model.size[2], streaks=style.streaks, grid=style.grid)
            context.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
            self._tone.render()
        if style.ink:
            _set(self._ink_program, **shared, ink=style.ink, grain=style.grain)
            self._draw_ink(view, pixel=float(np.ptp(frame[:, 0])) / target.size[0])

    def _map_nearness(self, size: tuple[int, int], shared: dict[str, object]) -> None:
        context, keep = self._context, self._sized.keep
        if self._nearness_map is None or self._nearness_map.size != size:
            self._sized.close()
            texture, depth = keep(context.texture(size, 1, dtype="f4")), keep(context.depth_renderbuffer(size))
            self._nearness_map = keep(context.framebuffer(texture, depth))
        self._nearness_map.use()
        self._nearness_map.clear()
        _set(self._nearness.program, **shared)
        context.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        self._nearness.render()
        cast(moderngl.Texture, self._nearness_map.color_attachments[0]).use(_NEARNESS_UNIT)

    def _draw_ink(self, view: View, pixel: float) -> None:
        scene, camera = self._scene, view.camera
        _set(
            self._ink_program,
            points=_POINTS_UNIT,
            nearness=_NEARNESS_UNIT,
            eye=(*camera.towards + camera.convergence * np.array(camera.target), camera.convergence),
            scale=camera.scale,
            model_size=scene.model.size.max(),
            at_home=view.at_home,
            pen=_PEN * scene.drawing.sketch.size,
            pixel=pixel,
        )
        self._context.enable_only(moderngl.BLEND)
        self._ink = self._ink or self._upload(scene.ribbons, self._resources)
        silhouettes = [ribbon for face in scene.curved_faces for ribbon in face.silhouettes(camera)]
        with Resources() as passing:
            for table, triangles in [self._ink, *([self._upload(silhouettes, passing)] if silhouettes else [])]:
                table.use(_POINTS_UNIT)
                triangles.render()

    def _upload(self, ribbons: list[Points], owner: Resources) -> tuple[moderngl.Texture, moderngl.VertexArray]:
        table, triangles = ribbon_table(ribbons)
        rows = -(-len(table) * POINT.itemsize // (16 * _TABLE_WIDTH))
        data = table.tobytes().ljust(16 * _TABLE_WIDTH * rows, b"\0")
        texture = owner.keep(self._context.texture((_TABLE_WIDTH, rows), 4, data, dtype="f4"))
        indices = owner.keep(self._context.buffer(triangles.tobytes()))
        return texture, owner.keep(self._context.vertex_array(self._ink_program, [], indices))

    def _program(self, vertex: str, fragment: str) -> moderngl.Program:
        def source(*names: str) -> str:
            folder = files(__package__) / "shaders"
            return "\n".join(["#version 330 core", *((folder / name).read_text("utf-8") for name in names)])

        return self._resources.keep(self._context.program(source("camera.glsl", vertex), source(fragment)))


def _set(program: moderngl.Program, **uniforms: object) -> None:
    """A compiler drops the uniforms that a program does not use, so those are passed over."""
    for name, value in uniforms.items():
        if name in program:
            program[name] = value
