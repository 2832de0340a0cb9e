"""Pictures as the content of image files."""

from collections.abc import Sequence
from io import BytesIO

import numpy as np
import scipy
from PIL import Image

from core2d.arrays import FloatArray, IntArray

_SECONDS_PER_TURN = 3.6
_PALETTE_FRAMES, _PALETTE_SAMPLES = 8, 60_000  # about so many frames, and pixels of them, decide the palette
_PALETTE_ROUNDS = 20  # of k-means
_RIVALS = 8  # of the palette's nearest colours, which are tried as the second of a mixture
_GRAIN = 0.05  # how much a mixture's variance counts, beside the square of its error
# Thresholds for ordered dithering (Bayer 1973), which are tiled over the picture.
_BAYER = (np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) + 0.5) / 16


def png(image: Image.Image) -> bytes:
    """Encode a still picture."""
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def gif(frames: Sequence[Image.Image]) -> bytes:
    """Encode an endless turntable. The frames share one palette, or their tones would flicker.

    A tone between two of its colours is a fixed pattern of both, so there are no bands, and nothing crawls as error
    diffusion would. The paper is one of the colours, and stays clean.
    """
    palette = _palette(frames)
    return _animation([_dithered(frame, palette) for frame in frames], "GIF")


def webp(frames: Sequence[Image.Image]) -> bytes:
    """Encode an endless turntable. It is lossless, since the lossy kind cuts soft tone into steps at any quality."""
    return _animation(frames, "WEBP", lossless=True, quality=20, method=1)


def _palette(frames: Sequence[Image.Image]) -> IntArray:
    """Choose at most 256 colours (n, 3). The first is the paper's, which is taken from a corner."""
    some_frames = frames[:: max(1, len(frames) // _PALETTE_FRAMES)]
    pixels = np.concatenate([np.asarray(frame).reshape(-1, 3) for frame in some_frames])
    paper = np.asarray(frames[0])[0, 0]
    drawn = pixels[(pixels != paper).any(axis=1)]
    sample = np.vstack([drawn[:: len(drawn) // _PALETTE_SAMPLES + 1], paper])
    found = Image.fromarray(sample[None]).quantize(255, Image.Quantize.MAXCOVERAGE, _PALETTE_ROUNDS).getpalette()
    return np.vstack([paper, np.reshape(found or [], (-1, 3))])


def _dithered(frame: Image.Image, palette: IntArray) -> Image.Image:
    """Give each pixel one of the two colours whose mixture is most like its own, as Bayer's pattern says."""
    # Each distinct tone is worked on once. As single numbers, tones are sorted much faster than as rows.
    cube = (256, 256, 256)
    codes = np.ravel_multi_index(tuple(np.moveaxis(np.asarray(frame), -1, 0)), cube)
    distinct, tone_of_pixel = np.unique(codes, return_inverse=True)
    nearest, second, shares = _mixtures(np.column_stack(np.unravel_index(distinct, cube)).astype(float), palette)
    thresholds = _BAYER[np.arange(frame.height)[:, None] % len(_BAYER), np.arange(frame.width) % len(_BAYER)]
    indices = np.where(shares[tone_of_pixel] > thresholds, second[tone_of_pixel], nearest[tone_of_pixel])
    image = Image.fromarray(indices.astype(np.uint8))
    image.putpalette(palette.astype(np.uint8).tobytes())
    return image


def _mixtures(tones: FloatArray, palette: IntArray) -> tuple[IntArray, IntArray, FloatArray]:
    """For each tone (n, 3), return the palette's nearest colour, a second one to mix in, and that one's share.

    The second is the one whose mixture with the nearest comes closest, without showing as a pattern.
    """
    tree = scipy.spatial.KDTree(palette)
    nearest = np.asarray(tree.query(tones)[1])
    rivals = np.asarray(tree.query(tones, list(range(1, min(_RIVALS, len(palette)) + 1)))[1])  # (n, rivals)
    errors = (tones - palette[nearest])[:, None]
    steps = palette[rivals] - palette[nearest][:, None]
    squared_steps = np.maximum(np.vecdot(steps, steps), 1)
    shares = (np.vecdot(steps, errors) / squared_steps).clip(0, 1)
    misses = errors - shares[..., None] * steps
    costs = np.vecdot(misses, misses) + _GRAIN * shares * (1 - shares) * squared_steps
    rows, best = np.arange(len(tones)), costs.argmin(axis=1)
    return nearest, rivals[rows, best], shares[rows, best]


def _animation(frames: Sequence[Image.Image], kind: str, **options: int) -> bytes:
    file = BytesIO()
    duration = round(1000 * _SECONDS_PER_TURN / len(frames))
    frames[0].save(file, kind, save_all=True, append_images=frames[1:], duration=duration, loop=0, **options)
    return file.getvalue()
