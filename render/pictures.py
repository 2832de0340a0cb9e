"""Still pictures and turntables of a model in its designer's strokes."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite, radians, remainder, tau

from PIL import Image

from core2d.drawing import Drawing
from core2d.errors import InkformError
from core2d.reading.limits import MAX_PIXELS
from recon3d.solids.model import Model
from render.framing import frame, sheet
from render.orbit import Pose, View, orbit
from render.scene import Scene
from render.styles import Style, style_named

_MAX_TURNTABLE_PIXELS = 400_000_000  # over all frames, which are held in memory
_STILL_SIZE, _TURNTABLE_SIZE = (1200, 1000), (640, 560)
_SHEET_SIDES = (300, 4000)  # a sheet in this range is taken to be measured in pixels


def picture(
    model: Model,
    drawing: Drawing,
    *,
    turn: float = 0.0,
    rise: float = 0.0,
    size: tuple[int, int] | None = None,
    style: str = "marker",
    ink: bool | None = None,
) -> Image.Image:
    """The model turned anticlockwise by `turn` degrees, from `rise` degrees higher than it was drawn.

    `size` is in pixels, by default those of the sketch's canvas. `style` is pencil, marker, shaded, mesh, matte,
    gloss or metal, and `ink` turns the designer's strokes on or off in it.
    """
    return still(Scene.of(model, drawing), pose_in_degrees(turn, rise), size, style_named(style, ink))


def turntable(
    model: Model,
    drawing: Drawing,
    *,
    turn: float = 0.0,
    rise: float = 0.0,
    size: tuple[int, int] | None = None,
    style: str = "marker",
    ink: bool | None = None,
    frames: int = 36,
) -> list[Image.Image]:
    """Pictures of one whole turn in equal steps, starting at `turn`; otherwise as `picture`."""
    return turning(Scene.of(model, drawing), pose_in_degrees(turn, rise), size, style_named(style, ink), frames)


def still(scene: Scene, pose: Pose, size: tuple[int, int] | None, style: Style) -> Image.Image:
    """Draw a `picture` of a scene whose ink is already bound."""
    return _render(scene, [orbit(scene.model.camera, pose)], still_size(scene, size), style)[0]


def still_size(scene: Scene, size: tuple[int, int] | None) -> tuple[int, int]:
    """Return the size that was asked for, or else that of the sketch's canvas, or else the usual one."""
    canvas = sheet(scene.sketch)
    if size is None and canvas and _SHEET_SIDES[0] <= min(canvas) and max(canvas) <= _SHEET_SIDES[1]:
        return round(canvas[0]), round(canvas[1])
    return size or _STILL_SIZE


def turning(
    scene: Scene, pose: Pose, size: tuple[int, int] | None, style: Style, frames: int = 36
) -> list[Image.Image]:
    """Draw a `turntable` of a scene whose ink is already bound."""
    size = size or _TURNTABLE_SIZE
    if frames < 1 or frames * size[0] * size[1] > _MAX_TURNTABLE_PIXELS:
        cause = f"a turntable cannot have {frames} frames of {size[0]}x{size[1]} pixels"
        remedy = f"ask for one frame or more, and at most {_MAX_TURNTABLE_PIXELS // 10**6} megapixels in all"
        raise InkformError(cause, remedy)
    poses = (replace(pose, turn=pose.turn + tau * step / frames) for step in range(frames))
    return _render(scene, [orbit(scene.model.camera, each, steady=True) for each in poses], size, style)


def pose_in_degrees(turn: float, rise: float) -> Pose:
    """Make a pose from degrees. Raises `InkformError` for an angle that is not a finite number."""
    for degrees in (turn, rise):
        if not isfinite(degrees):
            raise InkformError(f"{degrees} is not an angle", "give a number of degrees")
    return Pose(radians(remainder(turn, 360)), radians(remainder(rise, 360)))


def _render(scene: Scene, views: Sequence[View], size: tuple[int, int], style: Style) -> list[Image.Image]:
    size = round(size[0]), round(size[1])
    if min(size) < 1 or size[0] * size[1] > MAX_PIXELS:
        cause = f"a picture cannot be {size[0]}x{size[1]} pixels"
        raise InkformError(cause, f"ask for between 1 pixel and {MAX_PIXELS // 10**6} megapixels")
    from render.gl.offscreen import render_views  # meshes and documents must not depend on OpenGL

    return render_views(scene, views, frame(scene, views, size), style)
