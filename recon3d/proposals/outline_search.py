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
_ON_A_SIDE = 0.008  # a place nearer than this to a side lies on it; both lengths are on the unit sheet
_LEAST_SQUARES = 1e-18  # keeps the sine between vectors without length finite


class Network(NamedTuple):
    """Places on the sheet, and the straight ways between them."""

    places: FloatArray
    """(n, 2)"""
    gains: FloatArray
    """(n, n) the gain of a line along each way."""
    neighbours: IntArray
    """(n, k) the places that are worth going to from each, filled up with -1."""


@compiled
def gains_between(gain: Gain, places: FloatArray) -> FloatArray:
    """Work out the gain (n, n) of the straight line between each two places (n, 2)."""
    gains = np.zeros((len(places), len(places)))
    for a in range(len(places)):
        for b in range(a):
            gains[a, b] = gains[b, a] = gain_along(gain, places[a, 0], places[a, 1], places[b, 0], places[b, 1])
    return gains


@compiled
def face_gains(gain: Gain, network: Network, starts: IntArray, copies: FloatArray) -> FloatArray:
    """Estimate how promising each of some edges is to search from, by the best face on either side of it.

    Each edge runs from one of the `starts` to its far copy. `copies` (starts, n, 2) are the far copies of all the
    places, at the depth of each edge.
    """
    places = network.places
    totals = np.zeros(len(starts))
    for index in range(len(starts)):
        start, far = starts[index], copies[index]
        away_x, away_y = far[start, 0] - places[start, 0], far[start, 1] - places[start, 1]
        on_left = on_right = 0.0
        for end in network.neighbours[start]:
            if end < 0:
                break
            sine = _sine(places, start, end, away_x, away_y)
            if abs(sine) > 2 * _ALONG_THE_AXIS:
                far_side = gain_along(gain, far[start, 0], far[start, 1], far[end, 0], far[end, 1])
                next_edge = gain_along(gain, places[end, 0], places[end, 1], far[end, 0], far[end, 1])
                face = min(network.gains[start, end], far_side) + next_edge / 2
                if sine > 0:
                    on_left = max(on_left, face)
                else:
                    on_right = max(on_right, face)
        own_edge = gain_along(gain, places[start, 0], places[start, 1], far[start, 0], far[start, 1])
        totals[index] = on_left + on_right + own_edge / 2
    return totals


@compiled
def best_outline(gain: Gain, network: Network, far: FloatArray, start: int) -> tuple[float, IntArray]:
    """Find the best polygon through a place, and return its gain and its places.

    The beam holds open paths from `start`, all equally long. In each round every path is extended to each neighbour
    of its last place, and is also tried closed from there. `far` (n, 2) is each place's copy at the far end.
    """
    places, neighbours = network.places, network.neighbours
    count = len(places)
    known_sides = np.full((count, count), np.nan)
    edge_gains = np.empty(count)
    for place in range(count):
        edge_gains[place] = gain_along(gain, places[place, 0], places[place, 1], far[place, 0], far[place, 1])
    paths = np.full((1, _MOST_CORNERS), start)
    totals = np.zeros(1)
    best_total, best_path = -np.inf, paths[0, :1].copy()
    for length in range(1, _MOST_CORNERS):
        # Of the paths that reach each place, only the most promising one is noted.
        promises = np.full(count, -np.inf)
        new_totals = np.zeros(count)
        parents = np.zeros(count, np.intp)
        for index in range(len(paths)):
            path = paths[index]
            last = path[length - 1]
            for new in neighbours[last]:
                if new < 0:
                    break
                if _visits(path, length, new) or _crosses(places, path, 0, length - 2, last, new):
                    continue
                total = totals[index] + _side_gain(gain, network, far, known_sides, start, last, new)
                closing = 0.0
                if length > 1:
                    total += _corner_gain(places, far, edge_gains, path[length - 2], last, new)
                    closing = _side_gain(gain, network, far, known_sides, start, new, start)
                    closed_total = total + closing + _corner_gain(places, far, edge_gains, last, new, start)
                    closed_total += _corner_gain(places, far, edge_gains, new, start, path[1])
                    if closed_total > best_total and not _crosses(places, path, 1, length - 1, new, start):
                        path[length] = new
                        if _area(places, path, length + 1) > 0:
                            best_total, best_path = closed_total, path[: length + 1].copy()
                promise = total + min(closing, 0.0) / 2  # a path with a bare way home promises less
                if promise > promises[new]:
                    promises[new] = promise
                    new_totals[new] = total
                    parents[new] = index
        paths, totals = _next_beam(paths, length, promises, new_totals, parents)
    return best_total, best_path


@compiled
def _next_beam(
    paths: IntArray, length: int, promises: FloatArray, totals: FloatArray, parents: IntArray
) -> tuple[IntArray, FloatArray]:
    """Extend paths of some length to the most promising places, and return the new paths and their totals.

    The last three arrays have a row for each place. The `promises` are used up.
    """
    kept = min(_BEAM, int(np.sum(promises > -np.inf)))
    longer_paths = np.empty((kept, _MOST_CORNERS), np.intp)
    longer_totals = np.empty(kept)
    for index in range(kept):
        new = promises.argmax()
        promises[new] = -np.inf
        for corner in range(length):
            longer_paths[index, corner] = paths[parents[new], corner]
        longer_paths[index, length] = new
        longer_totals[index] = totals[new]
    return longer_paths, longer_totals


@compiled
def _side_gain(gain: Gain, network: Network, far: FloatArray, known: FloatArray, start: int, a: int, b: int) -> float:
    """Find the gain of the side from place `a` to place `b`. It is worked out once, and then kept in `known` (n, n).

    It includes the area of the triangle that the side makes with `start`, since those add up to the polygon's area.
    """
    if np.isnan(known[a, b]):
        places = network.places
        away_x, away_y = far[a, 0] - places[a, 0], far[a, 1] - places[a, 1]
        sine = _sine(places, a, b, away_x, away_y)
        total = network.gains[a, b]
        if abs(sine) < _ALONG_THE_AXIS:
            total = min(total, 0.0)
        elif sine < 0:  # the face behind this side shows
            length = np.hypot(places[b, 0] - places[a, 0], places[b, 1] - places[a, 1])
            copy_gain = max(gain_along(gain, far[a, 0], far[a, 1], far[b, 0], far[b, 1]), -_MOST_BARE * length)
            gap_to_copy = -sine * np.hypot(away_x, away_y)
            total += copy_gain * min(gap_to_copy / _SAME_INK, 1.0)
        known[a, b] = total + _AREA * _turn(places, start, a, b) / 2
    return float(known[a, b])


@compiled
def _corner_gain(
    places: FloatArray, far: FloatArray, edge_gains: FloatArray, before: int, at: int, after: int
) -> float:
    """Find the gain of a vertex: that of its edge to the far end, if a designer would draw it, less a charge."""
    in_x, in_y = places[at, 0] - places[before, 0], places[at, 1] - places[before, 1]
    out_x, out_y = places[after, 0] - places[at, 0], places[after, 1] - places[at, 1]
    away_x, away_y = far[at, 0] - places[at, 0], far[at, 1] - places[at, 1]
    cosine = (in_x * out_x + in_y * out_y) / np.sqrt((in_x * in_x + in_y * in_y) * (out_x * out_x + out_y * out_y))
    if cosine < _HAIRPIN_COSINE:
        return -np.inf
    first_face_shows = in_x * away_y < in_y * away_x
    second_face_shows = out_x * away_y < out_y * away_x
    is_convex = in_x * out_y > in_y * out_x
    is_corner = cosine < _CORNER_COSINE
    is_silhouette = is_convex and first_face_shows != second_face_shows
    is_crease = is_corner and first_face_shows and second_face_shows
    edge_gain = edge_gains[at] if is_silhouette or is_crease else 0.0
    return float(edge_gain - (_CORNER if is_corner else _BEND))


@compiled
def _sine(places: FloatArray, a: int, b: int, dx: float, dy: float) -> float:
    """Work out the sine of the angle from the way between two places to a vector."""
    way_x, way_y = places[b, 0] - places[a, 0], places[b, 1] - places[a, 1]
    squares = (way_x * way_x + way_y * way_y) * (dx * dx + dy * dy)
    return float((way_x * dy - way_y * dx) / np.sqrt(squares + _LEAST_SQUARES))


@compiled
def _turn(places: FloatArray, a: int, b: int, c: int) -> float:
    """Work out twice the signed area of the triangle between three places."""
    to_b_x, to_b_y = places[b, 0] - places[a, 0], places[b, 1] - places[a, 1]
    to_c_x, to_c_y = places[c, 0] - places[a, 0], places[c, 1] - places[a, 1]
    return float(to_b_x * to_c_y - to_b_y * to_c_x)


@compiled
def _area(places: FloatArray, path: IntArray, length: int) -> float:
    """Work out the signed area of the polygon through the first `length` places of a path."""
    area = 0.0
    for index in range(1, length - 1):
        area += _turn(places, path[0], path[index], path[index + 1]) / 2
    return area


@compiled
def _visits(path: IntArray, length: int, place: int) -> bool:
    """Tell whether a place is among the first `length` of a path."""
    visits = False
    for index in range(length):
        visits |= path[index] == place
    return visits


@compiled
def _crosses(places: FloatArray, path: IntArray, first: int, stop: int, a: int, b: int) -> bool:
    """Tell whether the way from place `a` to place `b` crosses, or runs back along, a range of the path's sides."""
    way_x, way_y = places[b, 0] - places[a, 0], places[b, 1] - places[a, 1]
    squared_length = way_x * way_x + way_y * way_y
    least_turn = _ON_A_SIDE * np.sqrt(squared_length)
    for index in range(first, stop):
        c, d = path[index], path[index + 1]
        turn_to_c, turn_to_d = _turn(places, a, b, c), _turn(places, a, b, d)
        if turn_to_c * turn_to_d < 0 and _turn(places, c, d, a) * _turn(places, c, d, b) < 0:
            return True
        along = (places[c, 0] - places[a, 0]) * way_x + (places[c, 1] - places[a, 1]) * way_y
        if abs(turn_to_c) < least_turn and 0 < along < squared_length:
            return True
    return False
