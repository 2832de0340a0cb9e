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
    """(PIXELS, PIXELS) from 0 within the outline, to 1 where straight ways lead off the sheet without crossing ink."""
    walls = np.zeros((PIXELS, PIXELS), np.float32)
    columns, rows = pixels_of(dashes.points).T
    firm = np.interp(dashes.clutter, (0.0, 1.0), _FIRM)
    np.maximum.at(walls, (rows, columns), np.minimum(dashes.firmness / firm, 1.0))
    escapes = _escapes(1 - scipy.ndimage.maximum_filter(walls, 3))
    return np.asarray(np.interp(escapes, _OPEN, (0.0, 1.0)), dtype=np.float32)


@compiled
def _escapes(clear: NDArray[np.float32]) -> NDArray[np.float32]:
    """Count the ways that lead from each pixel to the border. Each counts as much as its least clear pixel."""
    total, way = np.zeros_like(clear), np.empty_like(clear)
    for right, down in _WAYS:
        for step in range(PIXELS):
            row = PIXELS - 1 - step if down > 0 else step
            for place in range(PIXELS):
                column = PIXELS - 1 - place if right > 0 else place
                within = 0 <= row + down < PIXELS and 0 <= column + right < PIXELS
                way[row, column] = min(clear[row, column], way[row + down, column + right] if within else 1.0)
                total[row, column] += way[row, column]
    return total
