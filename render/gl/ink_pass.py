"""Drawing ink: that which lies flat on the paper, and that which is bound to a solid.

Ink is drawn without a depth test. The solid is first drawn into a small map of how near its surface is, from which
ink.vert finds whether the anchor of each point is hidden.
"""

import moderngl
import numpy as np

from render.flat import VERTEX_FORMAT, Layer
from render.frame import Frame
from render.gl.blending import blend_onto_film, blend_onto_paper
from render.gl.camera_uniforms import camera_uniforms, to_screen
from render.gl.loaded_scene import LoadedScene
from render.gl.programs import FLAT_INK, NEARNESS, NEARNESS_UNIT, POINTS_UNIT, SOLID_INK, Programs, set_uniforms
from render.gl.resources import Resources
from render.gl.ribbon_mesh import RibbonMesh
from render.occlusion import thinnest_wall
from render.placement import Placement
from render.styles import Style

_NEARNESS_SIZE = (448, 448)  # pixels
_NEARNESS_MARGIN = 0.02  # of the solid's size on the paper


class InkPass:
    """Adds ink to any framebuffer of one context. A target may have more pixels than its frame, as on a fine screen."""

    def __init__(self, context: moderngl.Context, programs: Programs, owner: Resources) -> None:
        self._context, self._programs = context, programs
        self._nearness = owner.keep(context.texture(_NEARNESS_SIZE, 1, dtype="f4"))
        depths = owner.keep(context.depth_renderbuffer(_NEARNESS_SIZE))
        self._nearness_target = owner.keep(context.framebuffer(self._nearness, depths))

    def draw_flat(self, target: moderngl.Framebuffer, layer: Layer, frame: Frame, style: Style, opacity: float) -> None:
        """Add ink that lies on the paper."""
        program = self._programs[FLAT_INK]
        self._begin(program, target, frame, style)
        blend_onto_film(self._context)
        least_width = layer.least_width * target.width / frame.size[0]
        set_uniforms(program, origin=tuple(layer.origin - frame.centre), least_width=least_width, opacity=opacity)
        with Resources() as passing:
            vertices = passing.keep(self._context.buffer(layer.vertices))
            strip = passing.keep(self._context.vertex_array(program, [(vertices, *VERTEX_FORMAT)]))
            strip.render(moderngl.TRIANGLE_STRIP)

    def draw_bound(self, target: moderngl.Framebuffer, placement: Placement, loaded: LoadedScene) -> None:
        """Add the ink of a solid."""
        scene, view, frame, style = placement
        model, program = scene.model, self._programs[SOLID_INK]
        # Going to another framebuffer sets the driver to work on the solid, while the silhouettes are found here.
        mapped = self._map_nearness(placement, loaded)
        self._begin(program, target, frame, style)
        blend_onto_paper(self._context)
        self._nearness.use(NEARNESS_UNIT)
        set_uniforms(program, **camera_uniforms(model, view.camera, frame), points=POINTS_UNIT)
        set_uniforms(program, nearness=NEARNESS_UNIT, nearness_frame=_corner_and_spans(mapped, frame))
        set_uniforms(program, eye=tuple(view.camera.eye), scale=view.camera.scale, at_home=view.at_home)
        set_uniforms(program, model_size=model.size.max(), thinnest_wall=thinnest_wall(model))

        # Ink ends at one of its points, so where parts hide one another it needs them all.
        zoom = frame.zoom * target.width / frame.size[0] if len(model.parts) == 1 else None
        with Resources() as passing:
            batches, silhouettes = list(loaded.ink), scene.silhouettes(view.camera)
            if len(silhouettes.counts):
                mesh = RibbonMesh(silhouettes)
                batches.append((mesh, passing.keep(mesh.upload(self._context))))
            for mesh, points in batches:
                triangles = mesh.triangles(view, zoom)
                if len(triangles):
                    points.use(POINTS_UNIT)
                    indices = passing.keep(self._context.buffer(triangles))
                    passing.keep(self._context.vertex_array(program, [], indices)).render()

    def _begin(self, program: moderngl.Program, target: moderngl.Framebuffer, frame: Frame, style: Style) -> None:
        """Go to a target, and set what ribbon.glsl and ink.frag need."""
        target.use()
        pixel = frame.size[0] / target.width / frame.zoom
        set_uniforms(program, to_screen=to_screen(frame), pixel=pixel, ink=style.ink, grain=style.grain)
        self._context.enable_only(moderngl.BLEND)

    def _map_nearness(self, placement: Placement, loaded: LoadedScene) -> Frame:
        """Draw the map of nearness, and return its frame.

        The map covers the solid and no more, so what is hidden does not depend on the zoom.
        """
        model, camera, program = placement.scene.model, placement.view.camera, self._programs[NEARNESS]
        corners = np.stack(np.meshgrid(*model.bounds.T), axis=-1).reshape(-1, 3)
        frame = Frame.around(camera.project(corners), _NEARNESS_SIZE, _NEARNESS_MARGIN)
        self._nearness_target.use()
        self._nearness_target.clear()
        set_uniforms(program, **camera_uniforms(model, camera, frame))
        self._context.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        loaded.draw_surface(program)
        return frame


def _corner_and_spans(mapped: Frame, shown: Frame) -> tuple[float, ...]:
    """Return where a map's first texel is on the paper, from the centre of the picture, and how far the map reaches.

    A texture's rows go upwards, so its span in y is negative.
    """
    spans = np.array(mapped.size) / mapped.zoom * [1, -1]
    return (*(np.subtract(mapped.centre, shown.centre) - spans / 2), *spans)
