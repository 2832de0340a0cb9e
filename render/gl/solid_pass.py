"""Drawing a solid without its ink: the opaque surfaces, then the shadow on the floor, and then the glass."""

import moderngl
import numpy as np

from core2d.arrays import FloatArray
from recon3d.camera.camera import Camera, direction
from recon3d.solids.materials import FINISHES, Material
from recon3d.solids.model import Model
from recon3d.solids.space import Z
from render.gl.blending import blend_onto_paper
from render.gl.camera_uniforms import by_columns, camera_uniforms
from render.gl.loaded_scene import LoadedScene
from render.gl.programs import FULLNESS_UNIT, MATERIAL, SHADOW, SHADOW_UNIT, TONE, Programs, set_uniforms
from render.gl.resources import Resources
from render.placement import Placement
from render.shadow import PIXELS

_LEAST_RISE = 0.01  # the sine of the eye's height over the floor, below which there is no shadow to see
_FLOOR_GAP = 1e-3  # of the model's size: the floor lies so far below it, or the two would fight for pixels
_SHADOW_BYTE = 230  # stands for a darkness of 1, which leaves room for where the slices' shadows add up to more


class SolidPass:
    """Draws into the framebuffer that is in use, which must have a depth buffer."""

    def __init__(self, context: moderngl.Context, programs: Programs, owner: Resources) -> None:
        self._context, self._programs = context, programs
        self._shadow = owner.keep(context.texture((PIXELS, PIXELS), 1, dtype="f1"))
        self._shadow.repeat_x = self._shadow.repeat_y = False

    def draw(self, placement: Placement, loaded: LoadedScene) -> None:
        """Add one solid and its shadow to what is there."""
        scene, view, frame, style = placement
        camera = camera_uniforms(scene.model, view.camera, frame)
        # Writing a texture waits for all that has been drawn, so the shadow's is written first.
        has_shadow = style.shadow and view.camera.sight(np.zeros(3))[2] > _LEAST_RISE
        floor = self._cast_shadow(placement) if has_shadow else None
        blend_onto_paper(self._context)
        runs = [(style.material_of(own), run) for own, run in scene.surface.runs.items()] if style.tones else []
        for material, run in runs:
            if material != "glass":
                self._draw_opaque(self._surface_program(placement, loaded, material, camera), loaded, run)
        if floor is not None:
            self._draw_shadow(placement, floor, camera)
        for material, run in runs:
            if material == "glass":
                self._draw_glass(self._surface_program(placement, loaded, material, camera), loaded, run)

    def _surface_program(
        self, placement: Placement, loaded: LoadedScene, material: Material | None, camera: dict[str, object]
    ) -> moderngl.Program:
        """Return the program for a material, or for the style's tones, with all its uniforms set."""
        scene, view, _, style = placement
        recipe, ambient = MATERIAL if material else TONE, scene.surface.ambient
        program = self._programs[recipe._replace(macros=("UNSHADED",)) if _is_lone_box(scene.model) else recipe]
        loaded.fullness.use(FULLNESS_UNIT)
        set_uniforms(program, **camera, height=scene.model.size[2], fullness=FULLNESS_UNIT)
        set_uniforms(program, map_corner=tuple(ambient.corner), map_size=tuple(ambient.size), map_blur=ambient.blur)
        if material:
            finish = FINISHES[material]
            set_uniforms(program, usual_colour=finish.colour, roughness=finish.roughness)
            set_uniforms(program, metallic=finish.metallic, opacity=finish.opacity)
            set_uniforms(program, eye=tuple(view.camera.eye), to_studio=by_columns(_studio_axes(view.camera)))
        else:
            assert style.tones
            shade, lit = style.tones
            set_uniforms(program, shade=shade, lit=lit, light=tuple(view.light), streaks=style.streaks, grid=style.grid)
        return program

    def _draw_opaque(self, program: moderngl.Program, loaded: LoadedScene, run: slice) -> None:
        self._context.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE)
        loaded.draw_surface(program, run)

    def _draw_glass(self, program: moderngl.Program, loaded: LoadedScene, run: slice) -> None:
        """Draw the far side and then the near one. Neither writes its depth, so no face of glass hides another."""
        context = self._context
        context.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE | moderngl.BLEND)
        context.fbo.depth_mask = False
        for left_out in ("front", "back"):
            context.cull_face = left_out
            loaded.draw_surface(program, run)
        context.fbo.depth_mask = True

    def _cast_shadow(self, placement: Placement) -> FloatArray:
        """Cast the shadow into its texture, and return the corners (2, 2) of the floor that it spans."""
        darkness, corners = placement.scene.shadow.cast(placement.view.light)
        self._shadow.write(np.clip(np.rint(darkness * _SHADOW_BYTE), 0, 255).astype(np.uint8))
        return corners

    def _draw_shadow(self, placement: Placement, corners: FloatArray, camera: dict[str, object]) -> None:
        context, model, program = self._context, placement.scene.model, self._programs[SHADOW]
        strength = placement.style.shadow * placement.scene.shadow.density * 255 / _SHADOW_BYTE
        level = model.bounds[0, 2] - _FLOOR_GAP * model.size.max()
        self._shadow.use(SHADOW_UNIT)
        set_uniforms(program, **camera, darkness=SHADOW_UNIT, strength=strength)
        set_uniforms(program, floor_corners=tuple(corners.ravel()), level=level)
        context.enable_only(moderngl.BLEND | moderngl.DEPTH_TEST)
        context.fbo.depth_mask = False  # or a floor would hide a part of its neighbour
        with Resources() as passing:
            passing.keep(context.vertex_array(program, [])).render(moderngl.TRIANGLE_STRIP, vertices=4)
        context.fbo.depth_mask = True


def _is_lone_box(model: Model) -> bool:
    """Tell whether a model is one plain box, which cannot shade itself."""
    first, *others = model.parts
    return first.kind == "hexahedron" and not (others or first.hollow or first.paired)


def _studio_axes(camera: Camera) -> FloatArray:
    """Return rows (3, 3) for the viewer's right, for up, and for the level direction towards the viewer."""
    right = direction(np.asarray(camera.turn + np.pi / 2), np.asarray(0.0))
    return np.array([right, Z, np.cross(right, Z)])
