"""Drawing scenes and flat ink: the order of the passes, and the life of what they keep on the GPU."""

from collections.abc import Sequence

import moderngl

from render.flat import Layer
from render.frame import Frame
from render.gl.ink_pass import InkPass
from render.gl.loaded_scene import LoadedScene
from render.gl.programs import Programs
from render.gl.resources import Resources
from render.gl.smoothing import multisampled
from render.gl.solid_pass import SolidPass
from render.orbit import View
from render.placement import Placement
from render.scene import Scene
from render.styles import Style


class Renderer:
    """Draws into any framebuffer of one context. Close it to free what it holds on the GPU."""

    def __init__(self, context: moderngl.Context) -> None:
        self._context, self._resources = context, Resources()
        programs = Programs(context, self._resources)
        self._solids = SolidPass(context, programs, self._resources)
        self._ink = InkPass(context, programs, self._resources)
        self._loaded: dict[Scene, LoadedScene] = {}

    def close(self) -> None:
        """Release every OpenGL object."""
        self._keep_loaded(set())
        self._resources.close()

    def clear(self, target: moderngl.Framebuffer, style: Style) -> None:
        """Fill a framebuffer with bare paper, and go on drawing into it."""
        target.use()
        target.clear(*style.paper, 1.0)

    def draw_layer(
        self, target: moderngl.Framebuffer, layer: Layer, frame: Frame, style: Style, opacity: float = 1.0
    ) -> None:
        """Add flat ink to what is there."""
        if len(layer.vertices) and style.ink:
            self._ink.draw_flat(target, layer, frame, style, opacity)

    def draw(self, target: moderngl.Framebuffer, scene: Scene, view: View, frame: Frame, style: Style) -> None:
        """Fill a framebuffer that has a depth buffer with the picture of one scene."""
        self.draw_together(target, [Placement(scene, view, frame, style)])

    def draw_together(
        self, target: moderngl.Framebuffer, placements: Sequence[Placement], *, smooth: bool = False
    ) -> None:
        """`draw` scenes that stand apart, on the paper of the first. Only these stay on the GPU.

        With `smooth`, the surfaces are multisampled. Ink smooths its own edges, and so goes on afterwards.
        """
        self._keep_loaded({each.scene for each in placements})
        with multisampled(self._context, target, smooth and any(each.style.tones for each in placements)) as ground:
            self.clear(ground, placements[0].style)
            for placement in placements:
                self._solids.draw(placement, self._loaded[placement.scene])
        for placement in placements:
            if placement.style.ink:
                self._ink.draw_bound(target, placement, self._loaded[placement.scene])
                self._draw_notes(target, placement)

    def _keep_loaded(self, scenes: set[Scene]) -> None:
        """Have exactly these scenes on the GPU."""
        for scene in self._loaded.keys() - scenes:
            self._loaded.pop(scene).close()
        for scene in scenes - self._loaded.keys():
            self._loaded[scene] = LoadedScene(self._context, scene)

    def _draw_notes(self, target: moderngl.Framebuffer, placement: Placement) -> None:
        for pose, layer in placement.scene.note_layers.items():
            if opacity := placement.view.shows(pose):
                self.draw_layer(target, layer, placement.frame, placement.style, opacity)
