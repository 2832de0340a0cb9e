"""A beam search for the outline of a prism's near end, as a polygon through places where lines end, meet or bend.

A side of the polygon gains by its own ink. Where the face behind it shows, it also gains by the ink of its copy at
the prism's far end, and a corner gains by the ink of the edge that runs from it to that end.
"""

from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.compiled import compiled
from recon3d.scoring.gain import Gain, gain_along

_BEAM = 20
_MOST_CORNERS = 22
_CORNER, _BEND = 0.06, 0.015  # the charge for each
_CORNER_COSINE, _HAIRPIN_COSINE = np.cos(np.radians(35)), np.cos(np.radians(160))
_AREA = 0.3  # what the polygon gains by each unit of its area
_MOST_BARE = 0.35  # a far side may be hidden by the prism itself, so it loses at most this for each length
_ALONG_THE_AXIS = 0.1  # the sine of the angle within which a side could as well be an edge to the far end
_SAME_INK = 0.025  # a copy nearer than this is partly on the same ink


class Network(NamedTuple):
    """Places on the sheet, and the straight ways between them."""

    places: FloatArray
    gains: FloatArray
    """(n, n) of each way."""
    neighbours: IntArray
    """(n, k) the places that are worth going to from each, filled up with -1."""


@compiled
def gains_between(gain: Gain, places: FloatArray) -> FloatArray:
    """(n, n) the gain of the straight line between each two places."""
    gains = np.zeros((len(places), len(places)))
    for a in range(len(places)):
        for b in range(a):
            gains[a, b] = gains[b, a] = gain_along(gain, places[a, 0], places[a, 1], places[b, 0], places[b, 1])
    return gains


@compiled
def face_gains(gain: Gain, network: Network, starts: IntArray, copies: FloatArray) -> FloatArray:
    """For each start, with the far copies (starts, n, 2) of all places: the gain of the best faces beside its edge."""
    places, totals = network.places, np.zeros(len(starts))
    for index in range(len(starts)):
        a, far, on_left, on_right = starts[index], copies[index], 0.0, 0.0
        for b in network.neighbours[a]:
            if b < 0:
                break
            sine = _sine(places, a, b, far[a, 0] - places[a, 0], far[a, 1] - places[a, 1])
            if abs(sine) > 2 * _ALONG_THE_AXIS:
                face = min(network.gains[a, b], gain_along(gain, far[a, 0], far[a, 1], far[b, 0], far[b, 1]))
                face += gain_along(gain, places[b, 0], places[b, 1], far[b, 0], far[b, 1]) / 2
                on_left, on_right = max(on_left, face * (sine > 0)), max(on_right, face * (sine < 0))
        totals[index] = on_left + on_right + gain_along(gain, places[a, 0], places[a, 1], far[a, 0], far[a, 1]) / 2
    return totals


@compiled
def best_outline(gain: Gain, network: Network, far: FloatArray, start: int) -> tuple[float, IntArray]:
    """Find the best polygon through a place, and its gain. `far` (n, 2) is each place's copy at the far end."""
    places, neighbours, count = network.places, network.neighbours, len(network.places)
    sides, edges = np.full((count, count), np.nan), np.empty(count)
    for a in range(count):
        edges[a] = gain_along(gain, places[a, 0], places[a, 1], far[a, 0], far[a, 1])
    paths, totals = np.full((1, _MOST_CORNERS), start), np.zeros(1)
    best, best_path = -np.inf, paths[0, :1].copy()
    for length in range(1, _MOST_CORNERS):
        # Of the paths that reach each place, the most promising one goes on.
        promise, reached, parents = np.full(count, -np.inf), np.zeros(count), np.zeros(count, np.intp)
        for index in range(len(paths)):
            path, last = paths[index], paths[index, length - 1]
            for new in neighbours[last]:
                if new < 0:
                    break
                if _visits(path, length, new) or _crosses(places, path, 0, length - 2, last, new):
                    continue
                total = totals[index] + _side(gain, network, far, sides, start, last, new)
                closing = 0.0
                if length > 1:
                    total += _corner(places, far, edges, path[length - 2], last, new)
                    closing = _side(gain, network, far, sides, start, new, start)
                    whole = total + closing + _corner(places, far, edges, last, new, start)
                    whole += _corner(places, far, edges, new, start, path[1])
                    if whole > best and not _crosses(places, path, 1, length - 1, new, start):
                        path[length] = new
                        if _area(places, path, length + 1) > 0:
                            best, best_path = whole, path[: length + 1].copy()
                if total + min(closing, 0.0) / 2 > promise[new]:
                    promise[new], reached[new], parents[new] = total + min(closing, 0.0) / 2, total, index
        kept = min(_BEAM, int(np.sum(promise > -np.inf)))
        longer, totals = np.empty((kept, _MOST_CORNERS), np.intp), np.empty(kept)
        for index in range(kept):
            new = promise.argmax()
            for place in range(length):
                longer[index, place] = paths[parents[new], place]
            longer[index, length], totals[index], promise[new] = new, reached[new], -np.inf
        paths = longer
    return best, best_path


@compiled
def _side(gain: Gain, network: Network, far: FloatArray, known: FloatArray, start: int, a: int, b: int) -> float:
    """The gain of one side, which is worked out once and then `known`."""
    if np.isnan(known[a, b]):
        places = network.places
        away_x, away_y = far[a, 0] - places[a, 0], far[a, 1] - places[a, 1]
        sine, total = _sine(places, a, b, away_x, away_y), network.gains[a, b]
        if abs(sine) < _ALONG_THE_AXIS:
            total = min(total, 0.0)
        elif sine < 0:
            length = np.hypot(places[b, 0] - places[a, 0], places[b, 1] - places[a, 1])
            copy = max(gain_along(gain, far[a, 0], far[a, 1], far[b, 0], far[b, 1]), -_MOST_BARE * length)
            total += copy * min(-sine * np.hypot(away_x, away_y) / _SAME_INK, 1.0)
        known[a, b] = total + _AREA * _turn(places, start, a, b) / 2
    return float(known[a, b])


@compiled
def _corner(places: FloatArray, far: FloatArray, edges: FloatArray, before: int, at: int, after: int) -> float:
    """A vertex gains by its edge to the far end if that shows as a crease or a silhouette, less a charge."""
    in_x, in_y = places[at, 0] - places[before, 0], places[at, 1] - places[before, 1]
    out_x, out_y = places[after, 0] - places[at, 0], places[after, 1] - places[at, 1]
    away_x, away_y = far[at, 0] - places[at, 0], far[at, 1] - places[at, 1]
    cosine = (in_x * out_x + in_y * out_y) / np.sqrt((in_x * in_x + in_y * in_y) * (out_x * out_x + out_y * out_y))
    if cosine < _HAIRPIN_COSINE:
        return -np.inf
    first_shows, second_shows = in_x * away_y < in_y * away_x, out_x * away_y < out_y * away_x
    outline = first_shows != second_shows and in_x * out_y > in_y * out_x
    if cosine < _CORNER_COSINE:
        return float(edges[at] * (outline or (first_shows and second_shows)) - _CORNER)
    return float(edges[at] * outline - _BEND)


@compiled
def _sine(places: FloatArray, a: int, b: int, dx: float, dy: float) -> float:
    """The sine of the angle from the way between two places to a vector."""
    way_x, way_y = places[b, 0] - places[a, 0], places[b, 1] - places[a, 1]
    return float((way_x * dy - way_y * dx) / np.sqrt((way_x * way_x + way_y * way_y) * (dx * dx + dy * dy) + 1e-18))


@compiled
def _turn(places: FloatArray, a: int, b: int, c: int) -> float:
    """Twice the signed area of a triangle."""
    first = (places[b, 0] - places[a, 0]) * (places[c, 1] - places[a, 1])
    return float(first - (places[b, 1] - places[a, 1]) * (places[c, 0] - places[a, 0]))


@compiled
def _area(places: FloatArray, path: IntArray, length: int) -> float:
    area = 0.0
    for index in range(1, length - 1):
        area += _turn(places, path[0], path[index], path[index + 1]) / 2
    return area


@compiled
def _visits(path: IntArray, length: int, place: int) -> bool:
    visits = False
    for index in range(length):
        visits |= path[index] == place
    return visits


@compiled
def _crosses(places: FloatArray, path: IntArray, first: int, stop: int, a: int, b: int) -> bool:
    """Whether the way between two places crosses, or runs back along, one of a range of the path's sides."""
    way_x, way_y = places[b, 0] - places[a, 0], places[b, 1] - places[a, 1]
    squared = way_x * way_x + way_y * way_y
    beside = 0.008 * np.sqrt(squared)
    for index in range(first, stop):
        c, d = path[index], path[index + 1]
        from_c, from_d = _turn(places, a, b, c), _turn(places, a, b, d)
        if from_c * from_d < 0 and _turn(places, c, d, a) * _turn(places, c, d, b) < 0:
            return True
        along = (places[c, 0] - places[a, 0]) * way_x + (places[c, 1] - places[a, 1]) * way_y
        if abs(from_c) < beside and 0 < along < squared:
            return True
    return False
