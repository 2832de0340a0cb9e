"""The state of a review: which design shows, from where, and how. It knows nothing of windows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from math import tau
from pathlib import Path

import numpy as np

from app.document import solids
from app.document.document import Document, Look, SavedView
from app.document.opening import open_folio, source_path
from app.document.variants import separated
from core2d.errors import InkformError
from core2d.export.text import one_line
from render.frame import Frame
from render.framing import MARGIN, shown_points
from render.lineup import CAPTION, Exhibit, Lineup
from render.orbit import Pose, orbit
from render.placement import Placement
from render.styles import STYLES, Style, style_named

_ZOOM_RANGE = (0.1, 30.0)
_FOOTER = 26  # pixels under the last row's captions, for the line of keys
_LONGEST_STEM = 50  # letters of a file's name


@dataclass(frozen=True, eq=False)
class Reviewed:
    """One design of a file."""

    exhibit: Exhibit
    look: Look
    views: tuple[SavedView, ...]


def read_designs(name: str) -> list[Reviewed]:
    """Read the designs of a file that have a solid or can be given one. A sheet has one for each of its products."""
    try:
        folio = open_folio(path := source_path(name))
        if len(folio.designs) == 1 and (folio.document.solid is None or folio.document.outdated):
            folio = folio.divided(separated(folio.document).documents, 0)
        found, errors = [], []
        for design in folio.designs:
            try:
                found.append(_reviewed(design.name if len(folio.designs) > 1 else path.stem, design.document))
            except InkformError as error:
                errors.append(error)
        if not found:
            raise errors[0]
    except InkformError as error:
        raise InkformError(error.cause, error.remedy, error.path or Path(name)) from error
    return found


def _reviewed(name: str, document: Document) -> Reviewed:
    if document.solid is None or document.outdated:
        document = solids.with_solid(document, solids.read(document))
    assert document.scene
    look = document.look
    return Reviewed(Exhibit(one_line(name), document.scene, style_named(look.style, look.ink)), look, document.views)


class Review:
    """Of one design or more, one at a time or side by side."""

    def __init__(self, designs: Sequence[Reviewed], size: tuple[int, int]) -> None:
        self.designs, self.index, self.spinning = designs, 0, False
        self.pose, self.frame = Pose(), Frame((0.0, 0.0), 1.0, size)
        self._saved = -1
        self.chosen: Look | None = None
        """The look that all are shown in. None shows each as it was saved."""
        self.lineup: Lineup | None = None
        """While they stand side by side."""
        self.look(Pose())

    @property
    def exhibit(self) -> Exhibit:
        """The design in hand."""
        return self.designs[self.index].exhibit

    @property
    def style(self) -> str:
        """The name of its style."""
        return (self.chosen or self.designs[self.index].look).style

    @property
    def placements(self) -> list[Placement]:
        """All that shows."""
        if self.lineup:
            return [each._replace(style=self._styled(each.style)) for each in self.lineup.placements]
        view = orbit(self.exhibit.scene.model.camera, self.pose, steady=self.spinning)
        return [Placement(self.exhibit.scene, view, self.frame, self._styled(self.exhibit.style))]

    def _styled(self, own: Style) -> Style:
        return style_named(self.chosen.style, self.chosen.ink) if self.chosen else own

    def compare(self) -> None:
        """Stand the designs side by side, or go back to the one in hand."""
        exhibits = tuple(each.exhibit for each in self.designs)
        lineup = Lineup(exhibits, self.exhibit.stance(self.pose), self.frame.size, caption=CAPTION + _FOOTER)
        self.lineup = None if self.lineup else lineup

    def toggle_ink(self) -> None:
        """Show or hide the designer's strokes."""
        self.chosen = Look(self.style, not self._styled(self.exhibit.style).ink)

    def look(self, pose: Pose) -> None:
        """From a pose, with room to turn the solid."""
        scene, self.pose, self.spinning = self.exhibit.scene, pose, False
        poses = [replace(pose, turn=pose.turn + turn) for turn in np.linspace(0, tau, 8, endpoint=False)]
        points = shown_points(scene, [orbit(scene.model.camera, each) for each in poses])
        self.frame = Frame.around(points, self.frame.size, MARGIN / 2)
        self._fitted = self.frame.zoom
        self.lineup = self.lineup and self.lineup.seen_from(self.exhibit.stance(pose))

    def look_from(self, name: str) -> None:
        """A standard view."""
        self.look(Pose.standard(self.exhibit.scene.model.camera, name))

    def next_saved_view(self) -> None:
        """If the design has any."""
        if views := self.designs[self.index].views:
            self._saved = (self._saved + 1) % len(views)
            view, size = views[self._saved], self.frame.size
            self.lineup = None
            self.pose, self.frame, self.spinning = view.pose, Frame(view.centre, min(size) / view.span, size), False

    def step(self, by: int) -> None:
        """To the next or the previous design. A turntable goes on turning."""
        self.index, self._saved, spinning = (self.index + by) % len(self.designs), -1, self.spinning
        lineup, self.lineup = self.lineup, None
        self.look(Pose())
        self.spinning, self.lineup = spinning, lineup

    def next_style(self) -> None:
        """Show all in the next style. After the last, each is as it was saved again."""
        names = list(STYLES)
        following = names[(names.index(self.style) + 1) % len(names)]
        self.chosen = None if following == self.designs[self.index].look.style else Look(following)

    def drag(self, right: float, down: float) -> None:
        """Turn the solid by some pixels."""
        self.pose, self.spinning = self.pose.dragged(self.exhibit.scene.model.camera, right, down), False
        self.lineup = self.lineup and self.lineup.dragged(right, down)

    def move(self, at: tuple[float, float], by: tuple[float, float] = (0.0, 0.0), factor: float = 1.0) -> None:
        """Pan, and zoom about a pixel."""
        if self.lineup:
            self.lineup = self.lineup.moved(at, by, factor)
            return
        zoom = float(np.clip(self.frame.zoom * factor, *np.multiply(_ZOOM_RANGE, self._fitted)))
        self.frame = self.frame.moved(np.array(at), np.add(at, by), zoom / self.frame.zoom)

    def resize(self, size: tuple[int, int]) -> None:
        """The design grows with the window."""
        size = max(size[0], 1), max(size[1], 1)
        growth = min(size) / min(self.frame.size)
        self.frame, self._fitted = replace(self.frame, size=size, zoom=self.frame.zoom * growth), self._fitted * growth
        self.lineup = self.lineup and replace(self.lineup, size=size)

    def tick(self, seconds: float) -> None:
        """Move the turntable on."""
        if self.spinning:
            self.pose = self.pose.spun(seconds)
            self.lineup = self.lineup and replace(self.lineup, stance=self.lineup.stance.spun(seconds))

    def screenshot_path(self) -> Path:
        """In the current folder, and not the name of any file there. A design's name never leads elsewhere."""
        stem = "designs" if self.lineup else re.sub(r"[^\w -]", "_", self.exhibit.name)[:_LONGEST_STEM].strip()
        return next(path for number in count(1) if not (path := Path(f"{stem}-{number}.png")).exists())
