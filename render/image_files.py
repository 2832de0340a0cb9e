"""Pictures as the content of image files."""

from collections.abc import Sequence
from io import BytesIO

from PIL import Image

_SECONDS_PER_TURN = 3.6


def png(image: Image.Image) -> bytes:
    """A still picture."""
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def gif(frames: Sequence[Image.Image]) -> bytes:
    """An endless turntable. The frames share one palette, or their tones would flicker."""
    chosen = frames[:: max(1, len(frames) // 6)]
    strip = Image.new("RGB", (frames[0].width, frames[0].height * len(chosen)))
    for index, frame in enumerate(chosen):
        strip.paste(frame, (0, index * frame.height))
    palette = strip.quantize(128)
    return _animation([frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames], "GIF")


def webp(frames: Sequence[Image.Image]) -> bytes:
    """An endless turntable."""
    return _animation(frames, "WEBP", quality=85)


def _animation(frames: Sequence[Image.Image], kind: str, **options: int) -> bytes:
    file = BytesIO()
    duration = round(1000 * _SECONDS_PER_TURN / len(frames))
    frames[0].save(file, kind, save_all=True, append_images=frames[1:], duration=duration, loop=0, **options)
    return file.getvalue()
