"""Pictures as the content of image files."""

from collections.abc import Sequence
from io import BytesIO

import numpy as np
import scipy
from PIL import Image

from core2d.arrays import IntArray

_SECONDS_PER_TURN = 3.6
_PALETTE_SAMPLES, _PALETTE_ROUNDS = 60_000, 20
_RIVALS = 8
_GRAIN = 0.05  # how much a mixture's variance counts, beside the square of its error
_BAYER = (np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) + 0.5) / 16


def png(image: Image.Image) -> bytes:
    """A still picture."""
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def gif(frames: Sequence[Image.Image]) -> bytes:
    """An endless turntable. The frames share one palette, or their tones would flicker.

    A tone between two of its colours is a fixed pattern of both, so there are no bands, and nothing crawls as error
    diffusion would. The paper is one of the colours, and stays clean.
    """
    chosen = np.concatenate([np.asarray(frame).reshape(-1, 3) for frame in frames[:: max(1, len(frames) // 8)]])
    paper = np.asarray(frames[0])[0, 0]
    drawn = chosen[(chosen != paper).any(axis=1)]
    sample = np.vstack([drawn[:: len(drawn) // _PALETTE_SAMPLES + 1], paper])
    found = Image.fromarray(sample[None]).quantize(255, Image.Quantize.MAXCOVERAGE, _PALETTE_ROUNDS).getpalette()
    palette = np.vstack([paper, np.reshape(found or [], (-1, 3))])
    return _animation([_dithered(frame, palette) for frame in frames], "GIF")


def webp(frames: Sequence[Image.Image]) -> bytes:
    """An endless turntable. It is lossless, since the lossy kind cuts soft tone into steps at any quality."""
    return _animation(frames, "WEBP", lossless=True, quality=20, method=1)


def _dithered(frame: Image.Image, palette: IntArray) -> Image.Image:
    """Give each pixel its nearest colour or the nearest beyond it, as Bayer's pattern says."""
    pixels = np.asarray(frame)
    codes, where = np.unique(pixels @ np.array([1 << 16, 1 << 8, 1]), return_inverse=True)
    tones, tree = (codes[:, None] >> [16, 8, 0] & 255).astype(float), scipy.spatial.KDTree(palette)
    nearest = np.asarray(tree.query(tones)[1])
    errors = tones - palette[nearest]
    # Of the next colours, the one whose mixture with the nearest comes closest, without showing as a pattern.
    rivals = np.asarray(tree.query(tones, list(range(1, min(_RIVALS, len(palette)) + 1)))[1])
    steps = palette[rivals] - palette[nearest][:, None]
    squares = np.maximum(np.vecdot(steps, steps), 1)
    shares = (np.vecdot(steps, errors[:, None]) / squares).clip(0, 1)
    misses = errors[:, None] - shares[..., None] * steps
    best = np.arange(len(tones)), (np.vecdot(misses, misses) + _GRAIN * shares * (1 - shares) * squares).argmin(axis=1)
    thresholds = _BAYER[np.arange(frame.height)[:, None] % 4, np.arange(frame.width) % 4]
    indices = np.where(shares[best][where] > thresholds, rivals[best][where], nearest[where])
    image = Image.fromarray(indices.astype(np.uint8))
    image.putpalette(palette.astype(np.uint8).tobytes())
    return image


def _animation(frames: Sequence[Image.Image], kind: str, **options: int) -> bytes:
    file = BytesIO()
    duration = round(1000 * _SECONDS_PER_TURN / len(frames))
    frames[0].save(file, kind, save_all=True, append_images=frames[1:], duration=duration, loop=0, **options)
    return file.getvalue()
