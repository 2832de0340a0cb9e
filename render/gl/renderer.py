"""The passes that draw a scene: surfaces, shadow, glass, then ink, which reads a map of the solid's nearness."""

from collections.abc import Sequence
from functools import cached_property
from typing import cast

import moderngl
import numpy as np

from core2d.arrays import FloatArray
from recon3d.camera.camera import direction
from recon3d.solids.materials import FINISHES, Material
from recon3d.solids.space import Z
from render.flat import VERTEX_FORMAT, Layer
from render.frame import Frame
from render.gl.resources import Resources, compile_program, set_uniforms
from render.gl.smoothing import multisampled
from render.lineup import Placement
from render.occlusion import thinnest_wall
from render.orbit import View
from render.ribbons import POINT, Ribbons
from render.scene import Scene
from render.shadow import PIXELS
from render.styles import Style

_OVER = (moderngl.SRC_ALPHA, moderngl.ONE_MINUS_SRC_ALPHA, moderngl.ZERO, moderngl.ONE)  # the paper stays opaque
_COVERING = (*_OVER[:2], moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA)  # and a clear film becomes so where it is inked
_TABLE_ROW = 512
_NEARNESS_SIZE = (448, 448)
_POINTS_UNIT, _NEARNESS_UNIT, _SHADOW_UNIT, _FULLNESS_UNIT = range(4)
_SHADERS: dict[str, tuple[str, ...]] = {
    "flat": ("flat.vert", "ink.frag"),
    "ink": ("ink.vert", "ink.frag"),
    "tone": ("surface.vert", "tone.frag"),
    "material": ("surface.vert", "material.frag"),
    "unshaded tone": ("surface.vert", "tone.frag", "UNSHADED"),
    "unshaded material": ("surface.vert", "material.frag", "UNSHADED"),
    "nearness": ("surface.vert", "nearness.frag"),
    "shadow": ("shadow.vert", "shadow.frag"),
}


class _Loaded:
    """What the GPU holds of one scene."""

    def __init__(self, context: moderngl.Context, scene: Scene) -> None:
        self.resources, self._context, self._surface = Resources(), context, scene.surface
        self.rows = self.resources.keep(context.buffer(scene.surface.rows.astype("f4", order="C")))
        self.triangles = self.resources.keep(context.buffer(scene.surface.triangles.astype("u4", order="C")))
        self.ink: list[tuple[Ribbons, moderngl.Texture]] = []

    @cached_property
    def fullness(self) -> moderngl.Texture3D:
        cells = self._surface.ambient.fullness
        depth, height, width = cells.shape
        texture = self.resources.keep(self._context.texture3d((width, height, depth), 1, cells))
        texture.repeat_x = texture.repeat_y = texture.repeat_z = False
        return texture


class Renderer:
    """Draws into any framebuffer of one context. Close it to free what it holds on the GPU."""

    def __init__(self, context: moderngl.Context) -> None:
        self._context = context
        self._resources = Resources()
        self._programs: dict[str, moderngl.Program] = {}
        keep = self._resources.keep
        self._shadow = keep(context.texture((PIXELS, PIXELS), 1, dtype="f1"))
        self._shadow.repeat_x = self._shadow.repeat_y = False
        nearness = keep(context.texture(_NEARNESS_SIZE, 1, dtype="f4"))
        self._nearness = keep(context.framebuffer(nearness, keep(context.depth_renderbuffer(_NEARNESS_SIZE))))
        self._loaded: dict[Scene, _Loaded] = {}

    def close(self) -> None:
        """Release every OpenGL object."""
        while self._loaded:
            self._loaded.popitem()[1].resources.close()
        self._resources.close()

    def clear(self, target: moderngl.Framebuffer, style: Style) -> None:
        """Bare paper."""
        target.use()
        target.clear(*style.paper, 1.0)

    def draw_layer(
        self, target: moderngl.Framebuffer, layer: Layer, frame: Frame, style: Style, opacity: float = 1.0
    ) -> None:
        """Add flat ink to what is there."""
        if not len(layer.vertices) or not style.ink:
            return
        program = self._program("flat")
        target.use()
        self._ink_uniforms(program, target, frame, style)
        self._context.blend_func = _COVERING  # type: ignore[assignment]
        least_width = layer.least_width * target.width / frame.size[0]
        set_uniforms(program, origin=tuple(layer.origin - frame.centre), least_width=least_width, opacity=opacity)
        with Resources() as passing:
            vertices = passing.keep(self._context.buffer(layer.vertices))
            strip = passing.keep(self._context.vertex_array(program, [(vertices, *VERTEX_FORMAT)]))
            strip.render(moderngl.TRIANGLE_STRIP)

    def draw(self, target: moderngl.Framebuffer, scene: Scene, view: View, frame: Frame, style: Style) -> None:
        """Fill a framebuffer that has a depth buffer."""
        self.draw_together(target, [Placement(scene, view, frame, style)])

    def draw_together(
        self, target: moderngl.Framebuffer, placements: Sequence[Placement], *, smooth: bool = False
    ) -> None:
        """`draw` scenes that stand apart, on the paper of the first. Only these stay on the GPU.

        With `smooth`, the surfaces are multisampled. Ink smooths its own edges, and so goes on afterwards.
        """
        for scene in self._loaded.keys() - {each.scene for each in placements}:
            self._loaded.pop(scene).resources.close()
        for scene in {each.scene for each in placements} - self._loaded.keys():
            self._loaded[scene] = _Loaded(self._context, scene)
        with multisampled(self._context, target, smooth and any(each.style.tones for each in placements)) as ground:
            self.clear(ground, placements[0].style)
            for placement in placements:
                self._add_solid(*placement)
        for placement in placements:
            if placement.style.ink:
                self._add_ink(target, *placement)

    def _add_solid(self, scene: Scene, view: View, frame: Frame, style: Style) -> None:
        shared = _camera_uniforms(scene, view, frame)
        # Writing a texture waits for all that has been drawn, so the shadow's is written first.
        floor = self._load_shadow(scene, view) if style.shadow and view.camera.sight(np.zeros(3))[2] > 0.01 else None
        self._context.blend_func = _OVER  # type: ignore[assignment]  # the stubs lack the form with four factors
        runs = [(style.material_of(own), run) for own, run in scene.surface.runs.items()] if style.tones else []
        for material, run in (each for each in runs if each[0] != "glass"):
            self._draw_run(scene, view, style, material, run, shared)
        if floor is not None:
            self._draw_shadow(scene, floor, style, shared)
        for material, run in (each for each in runs if each[0] == "glass"):
            self._draw_run(scene, view, style, material, run, shared)

    def _add_ink(self, target: moderngl.Framebuffer, scene: Scene, view: View, frame: Frame, style: Style) -> None:
        shared = _camera_uniforms(scene, view, frame)
        # Going to another framebuffer sets the driver to work on the solid, while the ink is being laid here.
        self._map_nearness(scene, view, frame, shared)
        target.use()
        self._draw_ink(target, scene, view, frame, style, shared)
        for pose, layer in scene.note_layers.items():
            if view.shows(pose):
                self.draw_layer(target, layer, frame, style, view.shows(pose))

    def _draw_run(
        self, scene: Scene, view: View, style: Style, material: Material | None, run: slice, shared: dict[str, object]
    ) -> None:
        """Draw the triangles of one material, or those in the style's tones."""
        assert style.tones
        context, camera, ambient, (first, *others) = (
            self._context,
            view.camera,
            scene.surface.ambient,
            scene.model.parts,
        )
        is_lone_box = first.kind == "hexahedron" and not (others or first.hollow or first.paired)
        name = ("unshaded " if is_lone_box else "") + ("material" if material else "tone")
        program, extent = self._program(name), np.multiply(ambient.fullness.shape[::-1], ambient.cell)
        self._loaded[scene].fullness.use(_FULLNESS_UNIT)
        set_uniforms(program, **shared, height=scene.model.size[2], fullness=_FULLNESS_UNIT)
        set_uniforms(program, map_corner=tuple(ambient.corner), map_size=tuple(extent), map_blur=ambient.blur)
        if material:
            finish, right = FINISHES[material], direction(np.asarray(camera.turn + np.pi / 2), np.asarray(0.0))
            set_uniforms(program, lit=finish.colour, finish=(finish.roughness, finish.metallic, finish.opacity))
            set_uniforms(
                program, eye=tuple(camera.eye), to_studio=tuple(np.array([right, Z, np.cross(right, Z)]).T.ravel())
            )
        else:
            set_uniforms(program, shade=style.tones[0], lit=style.tones[1], light=tuple(view.light))
            set_uniforms(program, streaks=style.streaks, grid=style.grid)
        context.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE | (moderngl.BLEND if material == "glass" else 0))
        if material == "glass":  # its far side shows through it; no face of it hides another
            context.fbo.depth_mask, context.cull_face = False, "front"
            self._draw_surface(scene, name, run)
            context.cull_face = "back"
        self._draw_surface(scene, name, run)
        context.fbo.depth_mask = True

    def _load_shadow(self, scene: Scene, view: View) -> FloatArray:
        """Cast the shadow into its texture, and return the corners (2, 2) of the floor that it spans."""
        darkness, corners = scene.shadow.cast(view.light)
        self._shadow.write(np.clip(np.rint(darkness * 230), 0, 255).astype(np.uint8))
        return corners

    def _draw_shadow(self, scene: Scene, corners: FloatArray, style: Style, shared: dict[str, object]) -> None:
        model, program = scene.model, self._program("shadow")
        self._shadow.use(_SHADOW_UNIT)
        set_uniforms(program, **shared, darkness=_SHADOW_UNIT, strength=style.shadow * scene.shadow.density * 255 / 230)
        set_uniforms(program, floor_corners=tuple(corners.ravel()), level=model.bounds[0, 2] - 1e-3 * model.size.max())
        self._context.enable_only(moderngl.BLEND | moderngl.DEPTH_TEST)
        self._context.fbo.depth_mask = False  # or a floor would hide a part of its neighbour
        with Resources() as passing:
            passing.keep(self._context.vertex_array(program, [])).render(moderngl.TRIANGLE_STRIP, vertices=4)
        self._context.fbo.depth_mask = True

    def _draw_surface(self, scene: Scene, name: str, run: slice) -> None:
        loaded = self._loaded[scene]
        layout = loaded.rows, "3f 3f 2f 3f 1f", "point", "normal", "coordinates", "own_colour", "roundness"
        with Resources() as passing:
            triangles = self._context.vertex_array(self._program(name), [layout], loaded.triangles, skip_errors=True)
            passing.keep(triangles).render(vertices=3 * (run.stop - run.start), first=3 * run.start)

    def _map_nearness(self, scene: Scene, view: View, frame: Frame, shared: dict[str, object]) -> None:
        """The map covers the solid and no more, so what is hidden does not depend on the zoom."""
        box = np.stack(np.meshgrid(*scene.model.bounds.T), axis=-1).reshape(-1, 3)
        covered = Frame.around(view.camera.project(box), _NEARNESS_SIZE, 0.02)
        to_paper, offset = (
            np.reshape(cast(tuple[float, ...], shared["to_paper"]), (4, 4)),
            np.subtract(covered.centre, frame.centre),
        )
        to_paper[:, :2] -= to_paper[:, 3:] * offset
        own = {"to_paper": tuple(to_paper.ravel()), "to_screen": _to_screen(covered)}
        self._nearness.use()
        self._nearness.clear()
        set_uniforms(self._program("nearness"), **shared | own)
        self._context.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        self._draw_surface(scene, "nearness", slice(0, len(scene.surface.triangles)))
        cast(moderngl.Texture, self._nearness.color_attachments[0]).use(_NEARNESS_UNIT)
        spans = np.array(_NEARNESS_SIZE) / covered.zoom * [1, -1]
        set_uniforms(self._program("ink"), nearness=_NEARNESS_UNIT, nearness_frame=(*offset - spans / 2, *spans))

    def _draw_ink(
        self,
        target: moderngl.Framebuffer,
        scene: Scene,
        view: View,
        frame: Frame,
        style: Style,
        shared: dict[str, object],
    ) -> None:
        camera, program = view.camera, self._program("ink")
        self._ink_uniforms(program, target, frame, style)
        set_uniforms(
            program,
            **shared,
            points=_POINTS_UNIT,
            eye=tuple(camera.eye),
            scale=camera.scale,
            model_size=scene.model.size.max(),
            thinnest_wall=thinnest_wall(scene.model),
            at_home=view.at_home,
        )
        loaded = self._loaded[scene]
        loaded.ink = loaded.ink or [
            (each, self._upload(each, loaded.resources)) for each in (scene.ribbons, scene.creases) if len(each.counts)
        ]
        silhouettes = scene.silhouettes(camera)
        # Ink ends at one of its points, so where parts hide one another it needs them all.
        zoom = frame.zoom * target.width / frame.size[0] if len(scene.model.parts) == 1 else None
        with Resources() as passing:
            for ribbons, table in [
                *loaded.ink,
                *([(silhouettes, self._upload(silhouettes, passing))] if len(silhouettes.counts) else []),
            ]:
                if len(triangles := ribbons.triangles(view, zoom)):
                    table.use(_POINTS_UNIT)
                    passing.keep(
                        self._context.vertex_array(program, [], passing.keep(self._context.buffer(triangles)))
                    ).render()

    def _ink_uniforms(
        self, program: moderngl.Program, target: moderngl.Framebuffer, frame: Frame, style: Style
    ) -> None:
        pixel = frame.size[0] / target.width / frame.zoom
        set_uniforms(program, to_screen=_to_screen(frame), pixel=pixel, ink=style.ink, grain=style.grain)
        self._context.blend_func = _OVER  # type: ignore[assignment]
        self._context.enable_only(moderngl.BLEND)

    def _upload(self, ribbons: Ribbons, owner: Resources) -> moderngl.Texture:
        rows = -(-len(ribbons.table) // _TABLE_ROW)
        data = ribbons.table.tobytes().ljust(POINT.itemsize * _TABLE_ROW * rows, b"\0")
        return owner.keep(self._context.texture((_TABLE_ROW * POINT.itemsize // 16, rows), 4, data, dtype="f4"))

    def _program(self, name: str) -> moderngl.Program:
        """Compiled when first needed: a blank sheet needs none of the solid's."""
        if name not in self._programs:
            self._programs[name] = self._resources.keep(compile_program(self._context, *_SHADERS[name]))
        return self._programs[name]


def _camera_uniforms(scene: Scene, view: View, frame: Frame) -> dict[str, object]:
    camera = view.camera
    # Paper coordinates are taken from the frame's centre, to keep their digits in single precision.
    rows = camera.projection - np.outer([*frame.centre, 0.0], camera.projection[2])
    nearness = [*camera.axes[2], -camera.axes[2] @ camera.target]
    return {
        "to_paper": tuple(np.array([rows[0], rows[1], nearness, rows[2]]).T.ravel()),
        "to_screen": _to_screen(frame),
        "depth_range": 20 * scene.model.size.max(),
    }


def _to_screen(frame: Frame) -> tuple[float, ...]:
    return tuple((frame.matrix * [[2 / frame.size[0]], [-2 / frame.size[1]]]).T.ravel())
