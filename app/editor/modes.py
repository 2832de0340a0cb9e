"""Going from one mode to another: on request, on opening a design, and when the sketch has been read."""

from dataclasses import replace
from typing import TYPE_CHECKING

from app.document.solids import is_flat_sheet
from app.editor import notices
from app.editor.choices import FIRST_TOOLS, Mode
from app.editor.session import SEPARATING
from core2d.errors import InkformError
from recon3d.editing.drawn_view import is_read
from render.frame import Frame
from render.orbit import Pose

if TYPE_CHECKING:
    from app.editor.desk import Desk


class Modes:
    """Changes the mode of a desk, together with the tool and the view that go with it."""

    def __init__(self, desk: "Desk") -> None:
        self._desk = desk
        self._sketching_tool = FIRST_TOOLS[Mode.SKETCH]
        """The tool that was in hand when Sketch was left. The other modes always start with their first."""
        self._other_frame: Frame | None = None
        """The draft is a sheet of its own. This is its frame while the sketch shows, and the reverse."""
        self._awaits_solid = False
        """Whether Solid is to show as soon as the sketch has been read."""
        desk.session.separated.connect(self._separated)
        desk.session.solved.connect(self._solved)
        desk.session.builder.failed.connect(self._unsolved)

    def enter(self, mode: Mode, *, read: bool = True) -> None:
        """Go to a mode. With `read`, Solid and Correct read the sketch first if they need to."""
        document = self._desk.document
        stale = read and (document.solid is None or document.outdated)
        self._awaits_solid = stale and mode is Mode.SOLID
        if self._awaits_solid or (stale and mode is Mode.CORRECT and document.sketch.strokes):
            self._desk.session.solve()
        self._show(self._present if self._awaits_solid else mode)

    def start_design(self) -> None:
        """Show the whole of a design that has just been taken in hand, at its solid if that is up to date."""
        document = self._desk.document
        self._awaits_solid = False
        self._show(Mode.SOLID if document.solid and not document.outdated else self._first_sheet())
        self._other_frame = None
        self._desk.fit(Pose(), glide=False)

    def follow_document(self) -> None:
        """Stay in the present mode after a change, unless undo has taken away the solid that it shows."""
        is_gone = self._present is Mode.SOLID and self._desk.document.solid is None
        self._show(self._first_sheet() if is_gone else self._present)

    def tell_of_guess(self) -> None:
        """Say what about the solid is only guessed, if it shows."""
        if self._present is Mode.SOLID:
            self._desk.tell(notices.of_guess(self._desk.model))

    @property
    def _present(self) -> Mode:
        return self._desk.choices.mode

    def _first_sheet(self) -> Mode:
        """Return the mode for a document without a solid to show."""
        document = self._desk.document
        return Mode.DRAFT if document.draft.nodes and not document.sketch.strokes else Mode.SKETCH

    def _show(self, mode: Mode) -> None:
        desk, previous = self._desk, self._present
        if mode is not previous:
            if previous is Mode.SKETCH:
                self._sketching_tool = desk.choices.tool
            tool = self._sketching_tool if mode is Mode.SKETCH else FIRST_TOOLS[mode]
            desk.choices = replace(desk.choices, mode=mode, tool=tool)
            desk.selection, desk.offer = (), None
            if Mode.DRAFT in (mode, previous):
                self._swap_sheets()
            self._face_the_work()
        desk.refresh()

    def _swap_sheets(self) -> None:
        """Go from the sketch to the draft or back, to the frame that it was left in."""
        navigator = self._desk.navigator
        navigator.settle()
        frame, self._other_frame = self._other_frame, navigator.frame
        self._desk.fit(Pose(), glide=False)
        navigator.show(frame and replace(frame, size=navigator.frame.size))

    def _face_the_work(self) -> None:
        """Go to the view that the present mode starts in, which is the sketch's."""
        navigator = self._desk.navigator
        if self._present is not Mode.SOLID:
            navigator.show(pose=Pose())
        elif is_read(self._desk.model):
            navigator.glide(replace(navigator.frame, angle=0.0), Pose())
        else:  # it was made from the draft, so it has no place on the sketch to appear in
            self._desk.fit(Pose(), glide=False)

    def _separated(self) -> None:
        self._awaits_solid = True
        self._desk.fit(Pose(), glide=False)
        self._desk.tell([notices.SEPARATED])

    def _solved(self) -> None:
        desk = self._desk
        desk.choices = replace(desk.choices, hint=False)
        awaited, self._awaits_solid = self._awaits_solid, False
        self._show(Mode.SOLID if awaited else self._present)
        if desk.session.history.undo_label == SEPARATING:
            desk.tell([notices.SEPARATED])
        elif lost := notices.of_lost_work(desk.model):
            desk.tell(lost)
        else:
            self.tell_of_guess()

    def _unsolved(self, error: InkformError) -> None:
        document = self._desk.document
        awaited, self._awaits_solid = self._awaits_solid, False
        if awaited and document.solid and not is_read(document.solid.model):  # what the draft has made is still there
            self._show(Mode.SOLID)
        self._desk.tell_refusal(error, "" if is_flat_sheet(document.steering) else "place_corners")
