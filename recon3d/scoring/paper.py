"""Where the sheet is plainly bare paper round the product. A product's own area is walled in by ink on all sides."""

import numpy as np
import scipy
from numpy.typing import NDArray

from recon3d.compiled import compiled
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.depth import PIXELS, pixels_of

_FIRM = (0.4, 0.6)  # ink of this firmness stops a ray altogether, in a clean drawing and among construction lines
_WAYS = np.array([(x, y) for x in range(-2, 3) for y in range(-2, 3) if np.gcd(x, y) == 1])
_OPEN = (1.0, 4.0)  # of the 16 ways: one may lead out through a gap in the outline, but four do not


def openness(dashes: Dashes) -> NDArray[np.float32]:
    """Rate the pixels (PIXELS, PIXELS) from 0 within the outline, to 1 where straight ways out cross no ink."""
    walls = np.zeros((PIXELS, PIXELS), np.float32)
    columns, rows = pixels_of(dashes.points).T
    firm = np.interp(dashes.clutter, (0.0, 1.0), _FIRM)
    np.maximum.at(walls, (rows, columns), np.minimum(dashes.firmness / firm, 1.0))
    escapes = _escapes(1 - scipy.ndimage.maximum_filter(walls, 3))
    return np.asarray(np.interp(escapes, _OPEN, (0.0, 1.0)), dtype=np.float32)


@compiled
def _escapes(clear: NDArray[np.float32]) -> NDArray[np.float32]:
    """Count the ways that lead from each pixel to the border. Each counts as much as its least clear pixel.

    For each way, the pixels are visited against its direction, so the rest of a pixel's way out is already known.
    """
    total, escape = np.zeros_like(clear), np.empty_like(clear)
    for right, down in _WAYS:
        for row_count in range(PIXELS):
            row = PIXELS - 1 - row_count if down > 0 else row_count
            for column_count in range(PIXELS):
                column = PIXELS - 1 - column_count if right > 0 else column_count
                on_sheet = 0 <= row + down < PIXELS and 0 <= column + right < PIXELS
                onwards = escape[row + down, column + right] if on_sheet else 1.0
                escape[row, column] = min(clear[row, column], onwards)
                total[row, column] += escape[row, column]
    return total
