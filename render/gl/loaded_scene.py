"""What the GPU holds of one scene from frame to frame."""

from functools import cached_property

import moderngl

from render.gl.resources import Resources
from render.gl.ribbon_mesh import RibbonMesh
from render.scene import Scene

_VERTEX_FORMAT = ("3f 3f 2f 3f 1f", "point", "normal", "coordinates", "own_colour", "roundness")  # of `PaintedMesh`


class LoadedScene:
    """The buffers and textures of a scene. Those that only some styles need are made when first asked for."""

    def __init__(self, context: moderngl.Context, scene: Scene) -> None:
        self._context, self._scene, self._resources = context, scene, Resources()
        self._vertices = self._resources.keep(context.buffer(scene.surface.rows.astype("f4", order="C")))
        self._triangles = self._resources.keep(context.buffer(scene.surface.triangles.astype("u4", order="C")))

    def close(self) -> None:
        """Release every OpenGL object."""
        self._resources.close()

    @cached_property
    def fullness(self) -> moderngl.Texture3D:
        """The map from which ambient.glsl finds how the parts shade one another."""
        cells = self._scene.surface.ambient.fullness
        depth, height, width = cells.shape
        texture = self._resources.keep(self._context.texture3d((width, height, depth), 1, cells))
        texture.repeat_x = texture.repeat_y = texture.repeat_z = False
        return texture

    @cached_property
    def ink(self) -> list[tuple[RibbonMesh, moderngl.Texture]]:
        """The ink that is the same in every view, which is all but the silhouettes."""
        meshes = [RibbonMesh(each) for each in (self._scene.ribbons, self._scene.creases) if len(each.counts)]
        return [(mesh, self._resources.keep(mesh.upload(self._context))) for mesh in meshes]

    def draw_surface(self, program: moderngl.Program, run: slice | None = None) -> None:
        """Draw a run of the surface's triangles, or all of them, with a program that begins with surface.vert."""
        first, stop = (run.start, run.stop) if run else (0, len(self._scene.surface.triangles))
        with Resources() as passing:
            layout = [(self._vertices, *_VERTEX_FORMAT)]
            # A program that does not use an attribute lacks it, which moderngl would take for an error.
            triangles = passing.keep(self._context.vertex_array(program, layout, self._triangles, skip_errors=True))
            triangles.render(vertices=3 * (stop - first), first=3 * first)
