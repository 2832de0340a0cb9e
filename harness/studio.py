"""A known solid before a known camera, and the steps by which a designer would draw it."""

from dataclasses import dataclass, replace
from itertools import product
from math import radians

import numpy as np

from core2d.arrays import FloatArray
from harness.hand import CANVAS, Hand
from recon3d.camera.camera import Camera
from recon3d.solids.edge import GREVILLE, Edge, chord
from recon3d.solids.hexahedron import Hexahedron, straight_controls

_ALONG = np.linspace(0.0, 1.0, 40)
Point = tuple[float, float, float]


def body(
    width: float,
    depth: float,
    height: float,
    *,
    taper: float = 0.0,
    lean: float = 0.0,
    drop: float = 0.0,
    bulges: dict[str, Point] | None = None,
) -> Hexahedron:
    """A box in millimetres whose top is narrower by `taper`, and whose top front edge is set back and lower.

    `bulges` moves the middles of edges, named as in `Hexahedron.symmetric`.
    """
    low, high = width / 2, (width - taper) / 2
    corners = np.array([[low, 0, 0], [high, lean, height - drop], [low, depth, 0], [high, depth, height]])
    controls = straight_controls(corners)
    for name, bulge in (bulges or {}).items():
        controls[name] = controls[name] + np.outer(4 * GREVILLE * (1 - GREVILLE), bulge)
    return Hexahedron.symmetric(controls)


def viewpoint(part: Hexahedron, view: str, turn: float, rise: float, distance: float = 2.8) -> Camera:
    """A camera of the named kind that fills the canvas. Angles are in degrees, the distance in diagonals."""
    return framing(part.mesh.vertices, view, turn, rise, distance)


def framing(points: FloatArray, view: str, turn: float, rise: float, distance: float) -> Camera:
    """The `viewpoint` for any points (n, 3)."""
    low, high = points.min(axis=0), points.max(axis=0)
    x, y, z = ((low + high) / 2).tolist()
    convergence = 0.0 if view in ("parallel", "oblique") else 1 / (distance * float(np.linalg.norm(high - low)))
    pan = radians(turn) if view in ("one-point", "oblique") else 0.0
    tilt = 0.0 if view in ("three-point", "parallel") else radians(rise)
    camera = Camera((x, y, z), radians(turn), radians(rise), convergence, 1.0, (0.0, 0.0), pan, tilt)
    flat = camera.project(points)
    scale = 0.72 / float((np.ptp(flat, axis=0) / CANVAS).max())
    across, down = (np.array(CANVAS) / 2 - scale * (flat.min(axis=0) + flat.max(axis=0)) / 2).tolist()
    return replace(camera, scale=scale, centre=(across, down))


@dataclass(frozen=True)
class Studio:
    """Draws on a part's faces, in their own coordinates from 0 to 1, as the camera sees them."""

    part: Hexahedron
    camera: Camera
    hand: Hand

    @property
    def side(self) -> str:
        """The name of the side face that shows."""
        return "right" if self.camera.turn > 0 else "left"

    def shows(self, edge: Edge) -> bool:
        """Whether an edge borders a face that shows."""
        showing = ("front", self.side, "top" if self.camera.rise > 0 else "bottom")
        return any(edge in face.edges for face in self.part.faces if face.name in showing)

    def scaffold(self, pressure: float = 0.16) -> None:
        """The box around the corners, with long faint lines, hidden ones too."""
        corners = np.concatenate([edge.control[[0, -1]] for edge in self.part.edges])
        bounds = np.array([corners.min(axis=0), corners.max(axis=0)])
        for axis, ends in product(range(3), product((0, 1), repeat=2)):
            start, end = (bounds[np.insert(ends, axis, place), range(3)] for place in (0, 1))
            self.hand.stroke(self.camera.project(chord(start, end)), pressure, overshoot=75)

    def edges(self, passes: int = 3) -> None:
        """The nine edges that show."""
        for edge in filter(self.shows, self.part.edges):
            self.hand.line(self.camera.project(edge.at(_ALONG)), 0.92, passes, overshoot=20)

    def on(self, face: str, path: FloatArray, pressure: float = 0.62, passes: int = 1) -> None:
        """Any path (n, 2)."""
        (surface,) = (each for each in self.part.faces if each.name == face)
        self.hand.line(self.camera.project(surface.at(path[:, 0], path[:, 1])), pressure, passes)

    def line(self, face: str, start: tuple[float, float], end: tuple[float, float], pressure: float = 0.62) -> None:
        """A line that follows the face."""
        self.on(face, np.linspace(start, end, 20), pressure)

    def hatch(self, face: str, u: tuple[float, float], v: tuple[float, float], count: int, slant: float) -> None:
        """Shading that thins out as u goes from its first value to its second."""
        for step in np.linspace(0.0, 1.0, count):
            start = u[0] + (u[1] - u[0]) * step**1.25
            reach = (1 - 0.72 * step) * self.hand.random.uniform(0.88, 1.0)
            self.line(face, (start, v[0]), (start + slant * reach, v[0] + (v[1] - v[0]) * reach), 0.4 - 0.16 * step)


def oval(u: float, v: float, half_u: float, half_v: float, squareness: float = 2.0) -> FloatArray:
    """An ellipse or, with more `squareness`, a rounded rectangle; a little more than once round."""
    angles = np.linspace(0.9, 1.15 + 2 * np.pi, 240)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    radii = (np.abs(circle) ** squareness).sum(axis=1, keepdims=True) ** (-1 / squareness)
    return np.asarray([u, v] + circle * radii * [half_u, half_v])
