"""What the tools that drag the solid share: a quick preview while the pen moves, and one change when it lifts."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtCore import Qt, QTimer

from app.document.document import Document
from app.editor.canvas.ghosts import Ghost, ghosts_between, paint_ghosts
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.desk import Desk
from app.editor.edits import Remodelled
from app.editor.input.pointer import Contact
from app.editor.tools.tool import SLOP, Tool
from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms
from recon3d.editing.parts import unassembled
from recon3d.solids.casting import cast
from recon3d.solids.model import Model

Change = Callable[[FloatArray], Remodelled]
"""What a step (2,) on the paper makes of the model. It may raise `InkformError`."""
FACING = 0.25
"""A direction that shows shorter than this share of its length cannot be dragged along."""
_REST_MS = 300  # for which the pen must rest before the whole solid is made, since a move must then wait for that
_VEIL = 0.45  # the opacity of the paper over the solid as it was
_BESIDE_PEN = (0.0, -26.0)  # pixels


class Grip(Tool):
    """A press finds what is held; every step of the drag then starts from the model as it was.

    While the pen moves, the changed parts show as ghosts. Where it rests, the whole solid shows.
    """

    shape = Qt.CursorShape.ArrowCursor
    paints = True
    label = ""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.reading = ""
        """What the drag amounts to, such as an angle, which is shown beside the pen."""
        self._change: Change | None = None
        self._step: FloatArray | None = None
        self._ghosts: Sequence[Ghost] | None = ()
        """None until they have been made for the present step."""
        self._made: tuple[Remodelled, Document] | None = None
        self._rest = QTimer(interval=_REST_MS, singleShot=True)
        self._rest.timeout.connect(self._show_whole)

    @property
    def dragging(self) -> bool:
        return self._step is not None

    def hold(self, model: Model, point: FloatArray) -> Change | None:
        """Return what a drag from a paper point does, if anything. It may raise `InkformError`."""
        raise NotImplementedError

    def tapped(self, model: Model) -> Remodelled:
        """What a press without a drag makes of it."""
        return model

    def ghosts(self, model: Model, step: FloatArray) -> Sequence[Ghost]:
        """Return the preview of a step. It may raise `InkformError`."""
        assert self._change
        with unassembled():
            changed = self._change(step)
        return ghosts_between(model, changed if isinstance(changed, Model) else changed.model)

    def paint_grips(self, sketcher: Sketcher) -> None:
        """Draw what can be taken hold of."""

    def pick_at(self, model: Model, point: FloatArray) -> FloatArray | None:
        """Select the part under a paper point, or none, and return the place (3,) on it."""
        hit = cast(point[None], model.mesh, self.desk.camera)
        self.desk.pick(int(hit.parts[0]) if hit.hit[0] else None)
        return hit.points[0] if hit.hit[0] else None

    def press(self, contact: Contact) -> None:
        self.desk.navigator.settle()
        self._start, self._before, self.reading = self.on_paper(contact), self.desk.model, ""
        with self.desk.telling_refusals():
            self._change = self.hold(self._before, self._start)

    def move(self, contact: Contact) -> None:
        step = self.on_paper(contact) - self._start
        moved = norms(step) > self.reach(SLOP) if self._step is None else (step != self._step).any()
        if self._change and moved:
            self._step, self._ghosts, self._made = step, None, None
            self._rest.start()

    def release(self) -> None:
        change, step, made = self._change, self._step, self._made
        self.cancel()
        if not (change and self._is_current):
            return
        if made:
            changed, document = made
            self.desk.session.commit(self.label, document)
            self.desk.edits.tell_of_parting(self._before, changed)
        else:
            self.desk.edits.remodel(self.label, self.tapped if step is None else lambda _: change(step))

    def cancel(self) -> None:
        self._rest.stop()
        self._change, self._step, self._made, self._ghosts = None, None, None, ()
        self.desk.preview(None)

    def paint(self, sketcher: Sketcher) -> None:
        if self.desk.document.solid is None:
            return
        if self._step is not None and self._made is None:
            self._paint_preview(sketcher, self._step)
        self.paint_grips(sketcher)
        if self._step is not None and self.reading:
            sketcher.label(self._start + self._step, self.reading, ACCENT, _BESIDE_PEN)

    @property
    def _is_current(self) -> bool:
        """Whether the model is still the one that was pressed. A reading in the background may have replaced it."""
        return self.desk.document.solid is not None and self.desk.model is self._before

    def _paint_preview(self, sketcher: Sketcher, step: FloatArray) -> None:
        """The ghosts are made only now, so that steps which come quicker than frames cost nothing."""
        sketcher.veil(_VEIL)
        try:
            if self._ghosts is None:
                self.reading = ""
                self._ghosts = self.ghosts(self._before, step)
            paint_ghosts(sketcher, self._ghosts, self.desk.camera)
        except InkformError as error:
            self._ghosts, self.reading = (), error.as_sentences()

    def _show_whole(self) -> None:
        if self._change and self._step is not None and self._is_current:
            with suppress(InkformError):  # the refusal comes if the pen lifts here
                changed = self._change(self._step)
                document = self.desk.edits.remodelled(changed)
                self._made = changed, document
                self.desk.preview(document)
