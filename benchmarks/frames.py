"""Rendering: a hand-drawn frame beside a plainly shaded one, and a turntable beside Blender's Freestyle."""

import shutil
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from app.examples import example_path
from benchmarks.blender import run_in_blender
from benchmarks.speed import speaker
from benchmarks.timing import in_turns
from core2d import Sketch, find_lines, read_sketch
from recon3d import reconstruct, write_mesh
from render.framing import frame
from render.gl.contexts import own_context
from render.gl.renderer import Renderer
from render.orbit import Pose, orbit
from render.pictures import turning
from render.scene import Scene
from render.styles import STYLES, Style

_FULL_HD, _TURNTABLE = (1920, 1080), (640, 560)


def frames(scene: Scene, styles: list[Style]) -> list[float]:
    """Milliseconds to draw and read back a turned view in each style."""
    context = own_context()
    target = context.framebuffer(context.renderbuffer(_FULL_HD), context.depth_renderbuffer(_FULL_HD))
    renderer, pixels, steps = Renderer(context), bytearray(4 * _FULL_HD[0] * _FULL_HD[1]), count(10)
    shown = frame(scene, [orbit(scene.model.camera, Pose(1.0))], _FULL_HD)

    def draw(style: Style) -> None:
        renderer.draw(target, scene, orbit(scene.model.camera, Pose(0.04 * next(steps))), shown, style)
        target.read_into(pixels, components=4)

    times = in_turns([partial(draw, style) for style in styles], 50)
    renderer.close()
    context.release()
    return times


def report(title: str, sketch: Sketch) -> None:
    """Print the figures for one sketch."""
    drawing = find_lines(sketch)
    scene = Scene.of(reconstruct(drawing)[0], drawing)
    print(f"{title}: {len(sketch.strokes)} strokes, {len(scene.mesh.triangles):,} triangles")
    plain, *inked = frames(scene, [replace(STYLES["shaded"], shadow=0.0), STYLES["pencil"], STYLES["marker"]])
    print(f"  a plainly shaded frame at 1080p, without a shadow: {plain:.1f} ms")
    for name, each in zip(("pencil", "marker"), inked, strict=True):
        print(f"  {name} style: {each:.1f} ms, {each / plain:.2f} times that")
    (ours,) = in_turns([partial(turning, scene, Pose(), _TURNTABLE, STYLES["marker"])], 3)
    print(f"  a turntable of 36 frames of 640x560, marker style: {ours / 1000:.2f} s")
    if not shutil.which("blender"):
        print("  Blender is not installed")
        return
    with TemporaryDirectory() as folder:
        write_mesh(scene.model, mesh := Path(folder, "a.stl"))
        theirs = run_in_blender("freestyle", mesh, *_TURNTABLE)
    print(f"  Blender's Freestyle, rendering only: {theirs:.1f} s, {1000 * theirs / ours:.0f} times as long")


def main() -> None:
    """Print the figures for a box, and for a round form, whose silhouettes are found anew in every frame."""
    report("a speaker", speaker(400))
    report("the example kettle", read_sketch(example_path("kettle")))


if __name__ == "__main__":
    main()
