"""Everything that the widgets of one window share, and the steps that involve more than one part of it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from app.document import layering, new_parts
from app.document.arranged_ink import with_arrangement
from app.document.document import Document, SavedView, Sheet
from app.document.draft_changes import with_draft
from app.document.folio import Folio
from app.document.modelling import with_model
from app.document.perspective_grid import grid_span
from app.document.sheets import shown_sheet
from app.document.solids import SIDES, is_flat_sheet
from app.editor.canvas.projection_lines import pane_boxes
from app.editor.choices import FIRST_TOOLS, INKING, Choices, Mode
from app.editor.chosen_ink import ChosenInk
from app.editor.lassoed import Lassoed
from app.editor.live_lines import LiveLines
from app.editor.live_solid import LiveSolid
from app.editor.navigator import Navigator
from app.editor.offer import Offer, Option
from app.editor.part_preview import PartPreview
from app.editor.session import SEPARATING, Session
from app.editor.worker import Worker
from core2d.arrays import FloatArray
from core2d.constraints.relating import ConflictError
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.draft.node_picking import bounds
from core2d.errors import InkformError
from core2d.snapping.grid import Grid
from core2d.strokes.stroke import Colour
from recon3d.camera.camera import Camera
from recon3d.editing.arranging import Arranged
from recon3d.editing.dimensions import THICKNESS
from recon3d.editing.drawn_view import is_from_one_view, is_read, sight_axis
from recon3d.editing.figure_links import stranded
from recon3d.editing.hollowing import hollow_warnings
from recon3d.editing.joints import parted
from recon3d.editing.main_sizes import main_size
from recon3d.editing.parts import change_part
from recon3d.editing.rereading import lost_work
from recon3d.editing.seam_rounding import seam_warnings
from recon3d.makes import MAKES
from recon3d.solids.model import UNSURE, Model
from recon3d.solids.part import Part
from render.frame import Frame
from render.framing import MARGIN, shown_points
from render.orbit import Pose, View, orbit
from render.styles import Style, style_named

_SHEET_PIXELS = 900.0  # a draft's tolerances go by about as much of it as shows
_DRAFT_ZOOM = 3.0
_SHEET_MARGIN = 0.03  # of the panes of flat views, which have room to spare themselves
_USUAL_RADIUS = 0.04  # of the main part's size
_USUAL_WALL = 0.02  # of the part's size
_MOST_PAIRS = 2  # of parts that have come apart, which one message names
_SEPARATED = "The sheet showed several products, so each is now a design of its own."
Remodelled = Model | Arranged
"""What an edit of the solid gives."""


class _Drag(NamedTuple):
    """A drag in the draft that the parts have not followed yet."""

    label: str
    gesture: object
    before: Draft


class Desk(QObject):
    """Holds no widget."""

    changed = Signal()
    """The document or the choices have."""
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
        self.choices = choices
        self._tools: dict[Mode, str] = {}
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
        self._lapses: list[str] = []
        self.shown: Document | None = None
        """What a drag would make of the document, while that shows in its place."""
        self._other_frame: Frame | None = None
        self._drag: _Drag | None = None
        self._awaited = False
        self.session.changed.connect(self._document_changed)
        self.session.switched.connect(self._switched)
        self.session.separated.connect(self._separated)
        self.session.solved.connect(self._solved)
        self.session.builder.failed.connect(self._unsolved)
        self.new_part.accepted.connect(self._add_part)
        self.new_part.refused.connect(lambda error: self.said.emit(error.as_sentences(), ""))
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
        """As it is now."""
        return self.session.document

    @property
    def view(self) -> View | None:
        """Of the solid, if there is one."""
        solid = self.document.solid
        return orbit(solid.model.camera, self.navigator.pose, steady=self.navigator.spinning) if solid else None

    @property
    def model(self) -> Model:
        """There must be a solid."""
        assert self.document.solid
        return self.document.solid.model

    @property
    def camera(self) -> Camera:
        """Likewise."""
        assert self.view
        return self.view.camera

    @property
    def part(self) -> Part | None:
        """The selected one."""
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
        """The same, if projection lines show between three views."""
        sheet = self.sheet
        return sheet if sheet and sheet.shows == "views" and self.choices.projections else None

    @property
    def radius(self) -> float:
        """For the next edge that is rounded."""
        return self.choices.radius or float(f"{_USUAL_RADIUS * main_size(self.model):.1g}")

    @property
    def wall(self) -> float:
        """The thickness of the target's wall, or that which it would get."""
        part = self.target
        return part.hollow.wall if part.hollow else self.choices.wall or float(f"{_USUAL_WALL * part.form.size:.1g}")

    @property
    def style(self) -> Style:
        """Of the solid. Ink is never hidden from a pen."""
        look = self.document.look
        return style_named(look.style, True if self.choices.tool in INKING else look.ink)

    @property
    def manner(self) -> Manner:
        """For a stroke on the draft, at the present zoom."""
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

    def may_draw(self) -> bool:
        """Tell whether the chosen layer takes strokes, and say why if it does not."""
        try:
            layering.check_open(self.document.sketch.stack[self.layer_place], self.document.sketch)
        except InkformError as error:
            self.said.emit(error.as_sentences(), "")
            return False
        return True

    def edit(self, label: str, change: Callable[[Document], Document]) -> None:
        """Change the document as one step of undo, or say why that cannot be done."""
        try:
            self.session.commit(label, change(self.document))
        except InkformError as error:
            self.said.emit(error.as_sentences(), "")

    def select_strokes(self, indices: Iterable[int]) -> None:
        """Select strokes of the sketch, while the lasso is in hand."""
        self.lassoed.select(self.document.sketch, indices)
        self._refresh()

    def is_in(self, mode: Mode) -> bool:
        """Whether that mode shows."""
        return self.choices.mode is mode

    def change_draft(self, label: str, draft: Draft, gesture: object = None) -> None:
        """Commit a draft as one step of undo. During a drag, the parts that are made from it wait for `catch_up`."""
        if gesture is not None and draft.nodes.keys() == self.document.draft.nodes.keys():
            if draft is not self.document.draft:
                self._drag = self._drag or _Drag(label, gesture, self.document.draft)
                self.session.commit(label, replace(self.document, draft=draft), gesture)
        else:
            self._commit_drafted(label, with_draft(self.document, draft), gesture)

    def catch_up(self) -> None:
        """Let the parts follow a drag in the draft that has ended, within its step of undo."""
        drag, self._drag = self._drag, None
        if drag:
            followed = with_draft(replace(self.document, draft=drag.before), self.document.draft)
            if followed.solid is not self.document.solid:
                self._commit_drafted(drag.label, followed, drag.gesture)

    def remodel(self, label: str, change: Callable[[Model], Remodelled], gesture: object = None) -> None:
        """Change the solid, or say why that cannot be done and leave it as it is."""
        before = self.model
        try:
            changed = change(before)
            self.session.commit(label, self.remodelled(changed), gesture)
        except InkformError as error:
            self.said.emit(error.as_sentences(), "")
        else:
            self.tell_of_parting(before, changed)

    def tell_of_parting(self, before: Model, changed: Remodelled) -> None:
        """Say so if a change has pulled parts apart."""
        after, moved = (changed, None) if isinstance(changed, Model) else (changed.model, self.picked)
        if pairs := parted(before, after, moved):
            cause = "; ".join(pairs[:_MOST_PAIRS]) + (", among others" if len(pairs) > _MOST_PAIRS else "")
            self.said.emit(InkformError(cause, "move or reshape the parts, or undo").as_sentences(), "")

    def remodelled(self, changed: Remodelled) -> Document:
        """Return the document with a changed model, and with its ink where that belongs."""
        if isinstance(changed, Model):
            return with_model(self.document, changed)
        return with_arrangement(self.document, changed)

    def correct(self, label: str, change: Callable[[Document], Document], *, keep: bool = False) -> None:
        """Have the sketch read again with a correction, or say why not. With `keep`, strokes stay chosen."""
        try:
            self.session.steer(label, change(self.document))
        except InkformError as error:
            self.said.emit(error.as_sentences(), "")
        else:
            if not keep:
                self.chosen.clear()

    def preview(self, document: Document | None) -> None:
        """Show a document that is no step of undo or, with None, the real one again."""
        if document is not self.shown:
            self.shown = document
            self.navigator.stir()
            self.previewed.emit()

    def tell_of_lost_roundings(self, before: Model) -> None:
        """Say so if a part has been given other edges, and lacks roundings that it had in an earlier model."""
        counts = {part.key: len(part.roundings) for part in before.parts}
        for part in (part for part in self.model.parts if len(part.roundings) < counts.get(part.key, 0)):
            self.said.emit(f"Some edges that were rounded on “{part.name}” are gone. Undo to get them back.", "")

    def colour_part(self, key: int, colour: Colour | None) -> None:
        """None is the style's own tone."""
        self.remodel("Colour Part", lambda model: change_part(model, key, colour=colour))

    def pick(self, key: int | None, rims: Sequence[str] = (), seams: Sequence[int] = ()) -> None:
        """Select a part, and some of its edges and seams."""
        self.picked, self.rims, self.seams = key, tuple(rims), tuple(seams)
        self._refresh()

    def propose(self, label: str, options: Sequence[Option], gesture: object = None) -> None:
        """Take the first, and keep the others on offer."""
        self.offer = Offer(label, options, gesture or object(), self.document)
        self.take(0)

    def take(self, index: int | None) -> None:
        """One of the options on offer; None accepts the present one."""
        offer, self.offer = self.offer, None
        if offer and index is not None:
            self.offer = offer.taking(index)
            self._commit_drafted(offer.label, self.offer.options[self.offer.chosen].document, offer.gesture)
        self._refresh()

    def select(self, keys: Sequence[int]) -> None:
        """In the draft."""
        self.selection, self.conflict = tuple(keys), ()
        self._refresh()

    def refuse(self, error: ConflictError) -> None:
        """Say why, and mark the relations that stand in the way."""
        self.conflict = error.others
        self._refresh()
        self.said.emit(error.as_sentences(), "")

    def choose(self, **changes: Any) -> None:
        """Change some of the `Choices`, other than the mode."""
        if changes.get("tool", self.choices.tool) != self.choices.tool:
            self.selection, self.offer = (), None
        self.choices = replace(self.choices, **changes)
        self._refresh()

    def enter(self, mode: Mode, *, read: bool = True) -> None:
        """Solid and Correct `read` the sketch first if they need to."""
        stale = read and (self.document.solid is None or self.document.outdated)
        self._awaited = stale and mode is Mode.SOLID
        if stale and (mode is Mode.SOLID or (mode is Mode.CORRECT and self.document.sketch.strokes)):
            self.session.solve()
        self._show(self.choices.mode if self._awaited else mode)

    def begin(self, opened: Document | Folio, name: str, path: Path | None, *, saved: bool = True) -> None:
        """Open a document, at its solid if that is up to date."""
        self._awaited, self.picked, self._drag = False, None, None
        self.choices, self.lassoed = replace(self.choices, layer=None), Lassoed()
        self.session.begin(opened if isinstance(opened, Folio) else Folio.of(opened), name, path, saved=saved)
        document = self.document
        self._show(Mode.SOLID if document.solid and not document.outdated else self._first_sheet())
        self.selection, self._other_frame = (), None
        self.choose(radius=None, wall=None, spacing=None, row_axis=None)  # they suited another product's size
        if self.is_in(Mode.SOLID):  # a tool that changes parts goes with the page of parts, which has been left
            self.choose(tool=FIRST_TOOLS[Mode.SOLID])
        self.fit(Pose(), glide=False)
        self.begun.emit()
        self._announce_guess()

    def fit(self, pose: Pose | None = None, *, glide: bool = True) -> None:
        """Frame the work, in a pose or the present one."""
        pose, size, scene = pose or self.navigator.pose, self.navigator.frame.size, self.document.scene
        strokes = [stroke for stroke in self.document.sketch.strokes if not stroke.hidden]
        draft = self.document.draft
        if self.choices.mode is Mode.DRAFT:
            blank = Frame((size[0] / 2 / _DRAFT_ZOOM, size[1] / 2 / _DRAFT_ZOOM), _DRAFT_ZOOM, size)
            frame = Frame.around(bounds(draft, list(draft.nodes)), size, MARGIN) if draft.nodes else blank
        elif scene and self.choices.mode is Mode.SOLID:
            frame = Frame.around(shown_points(scene, [orbit(scene.model.camera, pose)]), size, MARGIN)
            if pose.parallel:  # the standard views share one scale
                frame = replace(frame, zoom=min(frame.zoom, min(size) / scene.span / (1 + 3 * MARGIN)))
        elif sheet := self.sheet:
            boxes = [*pane_boxes(sheet).values(), *(stroke.bounds for stroke in strokes)]
            frame = Frame.around(np.concatenate(boxes), size, _SHEET_MARGIN)
        elif strokes and self.document.sketch.size:
            points = np.concatenate([stroke.points for stroke in strokes])
            near = np.abs(points - np.median(points, axis=0)).max(axis=1) < 4 * self.document.sketch.size
            frame = Frame.around(points[near] if near.any() else points, size, MARGIN)
        elif under := self.document.solid_underlay:
            camera = orbit(under.model.camera, under.pose, steady=True).camera
            frame = Frame.around(camera.project(under.model.mesh.vertices), size, 2 * MARGIN)
        elif grid := self.document.grid:
            frame = Frame(grid.centre, min(size) / grid_span(grid), size)
        elif underlay := self.document.underlay:
            frame = Frame(underlay.centre, min(size) / underlay.width, size)
        else:
            x, y = strokes[0].points[0].tolist() if strokes else (size[0] / 2, size[1] / 2)
            frame = Frame((x, y), 1.0, size)
        self.navigator.fit(frame, pose, glide=glide)

    def recall(self, view: SavedView) -> None:
        """Go to a saved view."""
        size = self.navigator.frame.size
        self.navigator.fit(Frame(view.centre, min(size) / view.span, size), view.pose)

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

    def _commit_drafted(self, label: str, document: Document, gesture: object) -> None:
        """Commit what may be a change of the draft, and say what the parts that follow it could not keep."""
        before = self.document.solid
        self.session.commit(label, document, gesture)
        if before and document.solid and document.solid is not before and self.is_in(Mode.DRAFT):
            self.tell_of_lost_roundings(before.model)
            known = {part.figure for part in before.model.parts}
            if faults := stranded([part for part in self.model.parts if part.figure not in known]):
                self.said.emit(InkformError("; ".join(faults), "mend the figure, or undo").as_sentences(), "")

    def _show(self, mode: Mode) -> None:
        if mode is not self.choices.mode:
            self._tools[self.choices.mode] = self.choices.tool
            tool = self._tools.get(mode, FIRST_TOOLS[mode]) if mode is Mode.SKETCH else FIRST_TOOLS[mode]
            turned_over = Mode.DRAFT in (mode, self.choices.mode)
            self.choices, self.selection, self.offer = replace(self.choices, mode=mode, tool=tool), (), None
            if turned_over:  # the draft is a sheet of its own, with its own frame
                self.navigator.settle()
                frame, self._other_frame = self._other_frame, self.navigator.frame
                self.fit(Pose(), glide=False)
                self.navigator.show(frame and replace(frame, size=self.navigator.frame.size))
            if mode is Mode.SOLID and not is_read(self.model):  # it has no place on the sketch to appear in
                self.fit(Pose(), glide=False)
            elif mode is Mode.SOLID:
                self.navigator.glide(replace(self.navigator.frame, angle=0.0), Pose())
            else:
                self.navigator.show(pose=Pose())
        self._refresh()

    def _first_sheet(self) -> Mode:
        """Return the mode for a document without a solid to show."""
        return Mode.DRAFT if self.document.draft.nodes and not self.document.sketch.strokes else Mode.SKETCH

    def _document_changed(self) -> None:
        draft, offer = self.document.draft, self.offer
        self.selection, self.conflict = (
            tuple(key for key in self.selection if key in draft.nodes or key in draft.joints),
            (),
        )
        self.offer = offer if offer and offer.options[offer.chosen].document is self.document else None
        solid = self.document.solid
        if not (solid and any(part.key == self.picked for part in solid.model.parts)):
            self.picked, self.rims, self.seams = None, (), ()
        if self.choices.mode is Mode.SOLID:
            self.navigator.stir()
        # Undo can take the solid away.
        gone = self.choices.mode is Mode.SOLID and self.document.solid is None
        self._show(self._first_sheet() if gone else self.choices.mode)
        self._tell_of_lapses()

    def _tell_of_lapses(self) -> None:
        """Say so, once, when a change leaves no room for a rounded seam or a hollow."""
        known = self._lapses
        self._lapses = [*seam_warnings(self.model), *hollow_warnings(self.model)] if self.document.solid else []
        if new := [lapse for lapse in self._lapses if lapse not in known]:
            self.said.emit(InkformError("; ".join(new), "give a smaller one, or undo").as_sentences(), "")

    def _switched(self) -> None:
        """Show another design as it would be on opening it."""
        self._awaited, self.picked, self.rims, self._drag = False, None, (), None
        self.selection, self._other_frame = (), None
        self.choices, self.lassoed = replace(self.choices, layer=None), Lassoed()
        self.chosen.clear()
        is_solid = self.document.solid is not None and not self.document.outdated
        self._show(Mode.SOLID if is_solid else self._first_sheet())
        self.fit(Pose(), glide=False)

    def _separated(self) -> None:
        self._awaited = True
        self.fit(Pose(), glide=False)
        self.said.emit(_SEPARATED, "one_product")

    def _refresh(self) -> None:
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

    def _solved(self) -> None:
        self.choices = replace(self.choices, hint=False)
        awaited, self._awaited = self._awaited, False
        self._show(Mode.SOLID if awaited else self.choices.mode)
        if self.session.history.undo_label == SEPARATING:
            self.said.emit(_SEPARATED, "one_product")
        elif lost := lost_work(self.model):
            self.said.emit(InkformError("; ".join(lost), "undo to get it back").as_sentences(), "")
        else:
            self._announce_guess()

    def _announce_guess(self) -> None:
        """Say over the solid what about it is only guessed, with a button for the remedy."""
        if not (self.is_in(Mode.SOLID) and is_read(self.model)):
            return
        if self.model.confidence < UNSURE:
            self.said.emit("This solid is a guess: it leaves much of the drawing unexplained.", "mode_correct")
        elif is_from_one_view(self.model) and not any(THICKNESS in part.typed for part in self.model.parts):
            side = SIDES[sight_axis(self.model)]
            self.said.emit(f"One view does not show the {side}, so that is a guess.", "tool_thickness")

    def _unsolved(self, error: InkformError) -> None:
        awaited, self._awaited = self._awaited, False
        if awaited and self.document.solid and not is_read(self.model):  # what the draft has made is still there
            self._show(Mode.SOLID)
        self.said.emit(error.as_sentences(), "" if is_flat_sheet(self.document.steering) else "place_corners")
