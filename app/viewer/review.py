"""The state of a review: which design shows, from where, and how. It knows nothing of windows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from math import tau
from pathlib import Path

import numpy as np

from app.document import solids
from app.document.document import SavedView
from app.document.opening import open_document, source_path
from core2d.errors import InkformError
from render.frame import Frame
from render.framing import MARGIN, shown_points
from render.orbit import Pose, View, orbit
from render.scene import Scene
from render.styles import STYLES, Style, style_named

_ZOOM_RANGE = (0.1, 30.0)


@dataclass(frozen=True)
class Design:
    """One file."""

    name: str
    scene: Scene
    views: tuple[SavedView, ...]

    @classmethod
    def read(cls, name: str) -> "Design":
        """A sketch, or a document whose solid is missing or behind its sketch, is built first."""
        try:
            document = open_document(path := source_path(name))
            if document.solid is None or document.outdated:
                document = solids.with_solid(document, solids.read(document))
        except InkformError as error:
            raise InkformError(error.cause, error.remedy, error.path or Path(name)) from error
        assert document.scene
        return cls(path.stem, document.scene, document.views)


class Review:
    """Of one design or more."""

    def __init__(self, designs: Sequence[Design], size: tuple[int, int]) -> None:
        self.designs, self.index, self.style, self.spinning = designs, 0, "marker", False
        self.pose, self.frame = Pose(), Frame((0.0, 0.0), 1.0, size)
        self._saved = -1
        self.ink: bool | None = None
        self.look(Pose())

    @property
    def design(self) -> Design:
        """The one that shows."""
        return self.designs[self.index]

    @property
    def view(self) -> View:
        """Of that design."""
        return orbit(self.design.scene.model.camera, self.pose, steady=self.spinning)

    @property
    def rendering(self) -> Style:
        """The style, with the ink on or off."""
        return style_named(self.style, self.ink)

    def look(self, pose: Pose) -> None:
        """From a pose, with room to turn the solid."""
        scene, self.pose, self.spinning = self.design.scene, pose, False
        poses = [replace(pose, turn=pose.turn + turn) for turn in np.linspace(0, tau, 8, endpoint=False)]
        points = shown_points(scene, [orbit(scene.model.camera, each) for each in poses])
        self.frame = Frame.around(points, self.frame.size, MARGIN / 2)
        self._fitted = self.frame.zoom

    def look_from(self, name: str) -> None:
        """A standard view."""
        self.look(Pose.standard(self.design.scene.model.camera, name))

    def next_saved_view(self) -> None:
        """If the design has any."""
        if views := self.design.views:
            self._saved = (self._saved + 1) % len(views)
            view, size = views[self._saved], self.frame.size
            self.pose, self.frame, self.spinning = view.pose, Frame(view.centre, min(size) / view.span, size), False

    def step(self, by: int) -> None:
        """To the next or the previous design. A turntable goes on turning."""
        self.index, self._saved, spinning = (self.index + by) % len(self.designs), -1, self.spinning
        self.look(Pose())
        self.spinning = spinning

    def next_style(self) -> None:
        """In turn."""
        names = list(STYLES)
        self.style, self.ink = names[(names.index(self.style) + 1) % len(names)], None

    def drag(self, right: float, down: float) -> None:
        """Turn the solid by some pixels."""
        self.pose, self.spinning = self.pose.dragged(self.design.scene.model.camera, right, down), False

    def move(self, at: tuple[float, float], by: tuple[float, float] = (0.0, 0.0), factor: float = 1.0) -> None:
        """Pan, and zoom about a pixel."""
        zoom = float(np.clip(self.frame.zoom * factor, *np.multiply(_ZOOM_RANGE, self._fitted)))
        self.frame = self.frame.moved(np.array(at), np.add(at, by), zoom / self.frame.zoom)

    def resize(self, size: tuple[int, int]) -> None:
        """The design grows with the window."""
        size = max(size[0], 1), max(size[1], 1)
        growth = min(size) / min(self.frame.size)
        self.frame, self._fitted = replace(self.frame, size=size, zoom=self.frame.zoom * growth), self._fitted * growth

    def tick(self, seconds: float) -> None:
        """Move the turntable on."""
        if self.spinning:
            self.pose = self.pose.spun(seconds)

    def screenshot_path(self) -> Path:
        """In the current folder, and not the name of any file there."""
        return next(path for number in count(1) if not (path := Path(f"{self.design.name}-{number}.png")).exists())
