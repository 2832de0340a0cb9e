"""What the widgets of one window share: the document in hand, the mode, the choices and what is selected.

The desk keeps these consistent with one another. The document is changed through `Desk.edits`, and the mode
through `Desk.modes`.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from app.document import new_parts
from app.document.document import Document, SavedView, Sheet
from app.document.folio import Folio
from app.document.sheets import shown_sheet
from app.editor import notices
from app.editor.choices import FIRST_TOOLS, INKING, Choices, Mode
from app.editor.chosen_ink import ChosenInk
from app.editor.edits import Edits
from app.editor.fitted_frames import fitted_frame
from app.editor.lassoed import Lassoed
from app.editor.live_lines import LiveLines
from app.editor.live_solid import LiveSolid
from app.editor.modes import Modes
from app.editor.navigator import Navigator
from app.editor.offer import Offer, Option
from app.editor.part_preview import PartPreview
from app.editor.session import Session
from app.editor.worker import Worker
from core2d.arrays import FloatArray
from core2d.constraints.relating import ConflictError
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.errors import InkformError
from core2d.snapping.grid import Grid
from core2d.strokes.stroke import Colour
from recon3d.camera.camera import Camera
from recon3d.editing.main_sizes import main_size
from recon3d.editing.parts import change_part
from recon3d.makes import MAKES
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from render.frame import Frame
from render.orbit import Pose, View, orbit
from render.styles import Style, style_named

_SHEET_PIXELS = 900.0  # a draft's tolerances go by about as much of it as shows
_USUAL_RADIUS = 0.04  # of the main part's size
_USUAL_WALL = 0.02  # of the part's size


class Desk(QObject):
    """The state of one window. It holds no widget; widgets follow its signals."""

    changed = Signal()
    """The document or the choices have changed."""
    said = Signal(str, str)
    """Something that the designer should read, and the name of a command that helps, or ""."""
    noted = Signal(str)
    """Something that went well."""
    previewed = Signal()
    """There is another document to be `shown`."""
    begun = Signal()
    """Another document has been opened."""

    def __init__(self, parent: QObject, choices: Choices) -> None:
        super().__init__(parent)
        self.session, self.navigator, self.lines = Session(self), Navigator(self), LiveLines(self)
        self.new_part, self.chosen = PartPreview(self), ChosenInk(self)
        self.lassoed, self.live_solid = Lassoed(), LiveSolid(self)
        self.edits, self.modes = Edits(self), Modes(self)
        self.choices = choices
        self.offer: Offer | None = None
        self.selection: tuple[int, ...] = ()
        """Keys of the draft's nodes and joints."""
        self.conflict: tuple[Relation, ...] = ()
        self.picked: int | None = None
        """The key of the selected part."""
        self.rims: tuple[str, ...] = ()
        """Those of its edges that a typed radius goes to."""
        self.seams: tuple[int, ...] = ()
        """The keys of the parts whose seams with it a typed radius goes to."""
        self._lapses = notices.Lapses()
        self.shown: Document | None = None
        """What a drag would make of the document, while that shows in its place."""
        self.session.changed.connect(self._document_changed)
        self.session.switched.connect(self._switched)
        self.new_part.accepted.connect(self._add_part)
        self.new_part.refused.connect(self.tell_refusal)
        for source in (self.new_part, self.chosen):
            source.changed.connect(self.changed)

    @property
    def workers(self) -> tuple[Worker, ...]:
        """All that work in the background on this document."""
        return (
            self.session.builder,
            self.session.other_builder,
            self.new_part.worker,
            self.chosen.worker,
            self.lines.worker,
        )

    @property
    def previews_part(self) -> bool:
        """Whether the part that is being drawn shows. Tools that change the solid have it as it is."""
        return self.is_in(Mode.SOLID) and self.choices.tool in ("part", "eraser", "turn", "hand")

    @property
    def document(self) -> Document:
        """The design in hand, as it is now."""
        return self.session.document

    @property
    def view(self) -> View | None:
        """The present view of the solid, if there is one."""
        solid = self.document.solid
        return orbit(solid.model.camera, self.navigator.pose, steady=self.navigator.spinning) if solid else None

    @property
    def model(self) -> Model:
        """The model of the solid. There must be one."""
        assert self.document.solid
        return self.document.solid.model

    @property
    def camera(self) -> Camera:
        """The camera of the present view. There must be a solid."""
        assert self.view
        return self.view.camera

    @property
    def part(self) -> Part | None:
        """The selected part, if any."""
        return None if self.picked is None else self.model.part(self.picked)

    @property
    def target(self) -> Part:
        """The part that a command applies to: the selected one, or else the first."""
        return self.part or self.model.parts[0]

    @property
    def further_part(self) -> Part | None:
        """The selected part, unless that is the first, which has nothing to join or cut."""
        return None if self.picked is None or self.picked == self.model.parts[0].key else self.part

    @property
    def sheet(self) -> Sheet | None:
        """The guides for flat views, while they show."""
        return shown_sheet(self.document) if self.is_in(Mode.SKETCH) else None

    @property
    def linked_views(self) -> Sheet | None:
        """Those guides, if projection lines show between three views."""
        sheet = self.sheet
        return sheet if sheet and sheet.shows == "views" and self.choices.projections else None

    @property
    def radius(self) -> float:
        """The radius, in millimetres, for the next edge that is rounded."""
        return self.choices.radius or float(f"{_USUAL_RADIUS * main_size(self.model):.1g}")

    @property
    def wall(self) -> float:
        """The thickness of the target's wall, or that which it would get."""
        part = self.target
        return part.hollow.wall if part.hollow else self.choices.wall or float(f"{_USUAL_WALL * part.form.size:.1g}")

    @property
    def style(self) -> Style:
        """The style that the solid is shown in. Ink is never hidden from a pen."""
        look = self.document.look
        return style_named(look.style, True if self.choices.tool in INKING else look.ink)

    @property
    def manner(self) -> Manner:
        """How a stroke on the draft is taken, at the present zoom."""
        choices = self.choices
        return Manner(
            _SHEET_PIXELS / self.navigator.frame.zoom,
            choices.tidiness,
            Grid() if choices.grid else None,
            choices.beautify,
        )

    @property
    def layer_place(self) -> int:
        """Where in the sketch's stack the layer is that takes new strokes."""
        top = len(self.document.sketch.stack) - 1
        return top if self.choices.layer is None else min(self.choices.layer, top)

    @property
    def vanishing(self) -> FloatArray:
        """(n, 3) the vanishing points that strokes snap to: the grid's, or else those found in the sketch."""
        return self.document.grid.vanishing_points if self.document.grid else self.lines.found.vanishing

    def tell(self, found: Iterable[notices.Notice]) -> None:
        """Show some notices to the designer."""
        for notice in found:
            self.said.emit(notice.text, notice.command)

    def tell_refusal(self, error: InkformError, command: str = "") -> None:
        """Say why something cannot be done, and offer the named command if one helps."""
        self.said.emit(error.as_sentences(), command)

    @contextmanager
    def telling_refusals(self) -> Iterator[None]:
        """Run a block that may be refused. An `InkformError` ends the block, and is told instead of raised."""
        try:
            yield
        except InkformError as error:
            self.tell_refusal(error)

    def select_strokes(self, indices: Iterable[int]) -> None:
        """Select strokes of the sketch, while the lasso is in hand."""
        self.lassoed.select(self.document.sketch, indices)
        self.refresh()

    def is_in(self, mode: Mode) -> bool:
        """Whether that mode shows."""
        return self.choices.mode is mode

    def preview(self, document: Document | None) -> None:
        """Show a document that is no step of undo or, with None, the real one again."""
        if document is not self.shown:
            self.shown = document
            self.navigator.stir()
            self.previewed.emit()

    def colour_part(self, key: int, colour: Colour | None) -> None:
        """Give a part a colour or, with None, the style's own tone."""
        self.edits.remodel("Colour Part", lambda model: change_part(model, key, colour=colour))

    def pick(self, key: int | None, rims: Sequence[str] = (), seams: Sequence[int] = ()) -> None:
        """Select a part, and some of its edges and seams."""
        self.picked, self.rims, self.seams = key, tuple(rims), tuple(seams)
        self.refresh()

    def propose(self, label: str, options: Sequence[Option], gesture: object = None) -> None:
        """Take the first of some options, and keep the others on offer."""
        self.offer = Offer(label, options, gesture or object(), self.document)
        self.take(0)

    def take(self, index: int | None) -> None:
        """Take one of the options on offer; None accepts the present one."""
        offer, self.offer = self.offer, None
        if offer and index is not None:
            self.offer = offer.taking(index)
            self.edits.commit_drafted(offer.label, self.offer.options[self.offer.chosen].document, offer.gesture)
        self.refresh()

    def select(self, keys: Sequence[int]) -> None:
        """Select nodes and joints of the draft."""
        self.selection, self.conflict = tuple(keys), ()
        self.refresh()

    def refuse(self, error: ConflictError) -> None:
        """Say why a relation cannot be added, and mark those that stand in its way."""
        self.conflict = error.others
        self.refresh()
        self.tell_refusal(error)

    def choose(self, **changes: Any) -> None:
        """Change some of the `Choices`, other than the mode."""
        if changes.get("tool", self.choices.tool) != self.choices.tool:
            self.selection, self.offer = (), None
        self.choices = replace(self.choices, **changes)
        self.refresh()

    def begin(self, opened: Document | Folio, name: str, path: Path | None, *, saved: bool = True) -> None:
        """Open a document, at its solid if that is up to date."""
        self._let_go()
        self.session.begin(opened if isinstance(opened, Folio) else Folio.of(opened), name, path, saved=saved)
        self.modes.start_design()
        self.choose(radius=None, wall=None, spacing=None, row_axis=None)  # they suited another product's size
        if self.is_in(Mode.SOLID):  # a tool that changes parts goes with the page of parts, which has been left
            self.choose(tool=FIRST_TOOLS[Mode.SOLID])
        self.begun.emit()
        self.modes.tell_of_guess()

    def fit(self, pose: Pose | None = None, *, glide: bool = True) -> None:
        """Frame the work, in a pose or the present one."""
        pose = pose or self.navigator.pose
        frame = fitted_frame(self.document, self.choices.mode, pose, self.navigator.frame.size)
        self.navigator.fit(frame, pose, glide=glide)

    def recall(self, view: SavedView) -> None:
        """Go to a saved view."""
        size = self.navigator.frame.size
        self.navigator.fit(Frame(view.centre, min(size) / view.span, size), view.pose)

    def refresh(self) -> None:
        """Let the background work and the widgets follow a change of the document or of the choices."""
        choices = self.choices
        if choices.mode is Mode.SKETCH and (
            choices.lines or choices.guides or choices.snap or choices.tool == "ellipse"
        ):
            self.lines.follow(self.document.sketch)
        self.lassoed.follow(self.document.sketch)
        if choices.tool not in ("lasso", "hand") or choices.mode is not Mode.SKETCH:
            self.lassoed.select(self.document.sketch, ())
        self.new_part.follow(self.document, paired=choices.mirror, live=self.previews_part)
        self.chosen.follow(self.document, active=choices.mode is Mode.CORRECT)
        self.changed.emit()

    def close(self) -> None:
        """Stop all background work."""
        self.new_part.give_up()
        self.live_solid.close()
        for worker in self.workers:
            worker.close()

    def _add_part(self) -> None:
        """Take the candidate that shows. The others stay on offer."""
        candidates, chosen, count = self.new_part.candidates, self.new_part.chosen, len(self.model.parts)
        options = [
            Option(new_parts.accept_part(self.document, model), [], Draft(), name=MAKES[make])
            for make, model in candidates[chosen:] + candidates[:chosen]
        ]
        self.propose("Add Part", options)
        self.pick(self.model.parts[count].key)

    def _let_go(self) -> None:
        """Forget all that refers to the design in hand, before another takes its place."""
        self.picked, self.rims, self.seams = None, (), ()
        self.selection, self.lassoed = (), Lassoed()
        self.choices = replace(self.choices, layer=None)
        self.edits.forget_drag()

    def _document_changed(self) -> None:
        draft, offer = self.document.draft, self.offer
        self.selection = tuple(key for key in self.selection if key in draft.nodes or key in draft.joints)
        self.conflict = ()
        self.offer = offer if offer and offer.options[offer.chosen].document is self.document else None
        solid = self.document.solid
        if not (solid and any(part.key == self.picked for part in solid.model.parts)):
            self.picked, self.rims, self.seams = None, (), ()
        if self.choices.mode is Mode.SOLID:
            self.navigator.stir()
        self.modes.follow_document()
        self.tell(self._lapses.of_new(solid.model if solid else None))

    def _switched(self) -> None:
        """Show another design as it would be on opening it."""
        self._let_go()
        self.chosen.clear()
        self.modes.start_design()
