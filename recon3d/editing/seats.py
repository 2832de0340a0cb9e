"""Finding a part's seat: the point of another part's face that it goes along with."""

from collections.abc import Sequence

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.editing.joints import touched
from recon3d.solids import space
from recon3d.solids.mesh import Surface
from recon3d.solids.part import Part, Seat

_GRID = np.linspace(-1.0, 1.0, 13)
_SEARCH_REACHES = (1 / 2, 1 / 12, 1 / 72)  # in a face's coordinates: each grid spans two cells of the last


def seat_frame(host: Part, seat: Seat) -> FloatArray:
    """Return the frame of the plane that touches a part's face at a seat."""
    return space.frame_on(host.face(seat.face), seat.u, seat.v)


def seat_of(part: Part, others: Sequence[Part]) -> Seat | None:
    """Return the point of the other parts' faces that is nearest to a part's middle. Cuts are passed over."""
    return nearest_seat(part.form.bounds.mean(axis=0), [other for other in others if other.operation != "subtract"])


def next_seat(part: Part, others: Sequence[Part]) -> Seat | None:
    """Return the seat of a part that has been moved or copied. It changes its host only for one that it touches."""
    if part.operation == "subtract" or part.form.is_feature:
        return seat_of(part, others)
    own = [other for other in others if part.seat and other.key == part.seat.part]
    return seat_of(part, touched(part, own) or touched(part, others) or own)


def nearest_seat(point: FloatArray, hosts: Sequence[Part]) -> Seat | None:
    """Return the point of some parts' faces that is nearest to a point in space, or None without any part."""
    nearest, least = None, np.inf
    for host in hosts:
        for face in host.form.faces:
            u, v, gap = _nearest_on_face(point, face)
            if gap < least:
                nearest, least = Seat(host.key, face.name, u, v), gap
    return nearest


def _nearest_on_face(point: FloatArray, face: Surface) -> tuple[float, float, float]:
    """Return the u and v at which a face is nearest to a point, and the distance, by ever finer grids."""
    u, v = 0.5, 0.5
    for reach in _SEARCH_REACHES:
        us, vs = (np.clip(middle + reach * _GRID, 0.0, 1.0) for middle in (u, v))
        gaps = norms(face.at(us[:, None], vs) - point)
        row, column = np.unravel_index(gaps.argmin(), gaps.shape)
        u, v = float(us[row]), float(vs[column])
    return u, v, float(gaps.min())
