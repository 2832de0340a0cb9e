"""Dragging points, lines and curves of the draft while its relations hold, and picking things to relate."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from app.editor.canvas.draft_overlay import marks
from app.editor.canvas.sketcher import ACCENT, QUIET, Sketcher
from app.editor.input.pointer import Contact
from app.editor.offer import Option
from app.editor.tools.tool import REACH, SLOP, Tool
from core2d.arrays import FloatArray
from core2d.constraints.dragging import Drag
from core2d.constraints.relating import unrelate
from core2d.constraints.system import letter
from core2d.draft.draft import Draft
from core2d.draft.node_picking import key_at
from core2d.draft.operations import transform, with_curve
from core2d.polyline import norms
from core2d.refinement.curve_handles import Handles
from core2d.shapes import affine
from core2d.shapes.curve import Curve
from core2d.shapes.primitives import EllipticArc

_TANGENT = 46.0  # pixels
_SURE = 40.0  # pixels of drag after which the intention stays
_MAX_JOINTS = 400


class Adjust(Tool):
    """A tap picks; a drag reshapes."""

    shape = Qt.CursorShape.ArrowCursor
    paints = True
    _drag: Drag | None = None
    _name = ""

    @property
    def advice(self) -> str:
        if self._drag and self._name:
            return f"Taken as “{self._name}”. Press Tab for what else it could mean."
        return "Drag a point, a line or a curve. Tap one or two to give them a relation; tap a mark to remove it."

    def press(self, contact: Contact) -> None:
        desk, point = self.desk, self.on_paper(contact)
        draft = self._draft = desk.document.draft
        self._start, self._step, self._gesture, self._moved, self._name, self._settled = (
            point,
            np.zeros(2),
            object(),
            False,
            "",
            False,
        )
        self._reshape: Callable[[FloatArray], Draft] | None = None
        self._key, join = key_at(draft, point, self.reach()), desk.choices.join
        if tips := [each for each in self._tangents() if norms(each[2] - point) < self.reach()]:
            (key, end, tip), self._key = tips[0], None
            handles, base = self._handles(key), draft.nodes[key].shape.ends[end]
            self._reshape = lambda step: with_curve(draft, key, handles.aimed(end, tip + step - base, join))
        if (held := self._key) is not None and held in draft.nodes:
            if isinstance(draft.nodes[held].shape, Curve | EllipticArc):
                handles = self._handles(held)
                self._reshape = lambda step: with_curve(
                    draft, held, handles.dragged(*handles.nearest(point), step, join)
                )
            elif letter(draft.nodes[held].shape) == "?":
                self._reshape = lambda step: transform(draft, [held], affine.shift(step))

    def move(self, contact: Contact) -> None:
        self._step = self.on_paper(contact) - self._start
        self._moved |= bool(norms(self._step) > self.reach(SLOP))
        if not self._moved or not self._step.any():
            return
        if self._reshape:
            self.desk.edits.change_draft("Reshape", self._reshape(self._step), self._gesture)
        elif self._key is not None:
            self._drag = self._drag or Drag(self._draft, self._key)
            if not self._settled:  # the first few pixels say little about the direction
                self._name = next(iter(self._drag.intentions(self._step)))
                self._settled = bool(norms(self._step) > self.reach(_SURE))
            self._follow()

    def cycle(self) -> bool:
        if self._drag:
            names = list(self._drag.intentions(self._step))
            self._name, self._settled = (
                names[(names.index(self._name) + 1) % len(names) if self._name in names else 0],
                True,
            )
            self._follow()
        return self._drag is not None

    def release(self) -> None:
        desk, drag, self._drag = self.desk, self._drag, None
        if drag:
            results = {self._name: desk.document.draft} | {
                name: each for name, each in drag.intentions(self._step).items() if name != self._name
            }
            options = [
                Option.between(self._draft, each, replace(desk.document, draft=each), name)
                for name, each in results.items()
            ]
            desk.propose("Drag", options, self._gesture)
        elif not self._moved:
            self._tap()

    def paint(self, sketcher: Sketcher) -> None:
        draft, frame = self.desk.document.draft, sketcher.frame
        corners = frame.to_paper(np.array([(0, 0), (0, 1), (1, 0), (1, 1)]) * np.array(frame.size, dtype=float))
        for key in draft.joints_of(draft.near(corners, 0.0))[-_MAX_JOINTS:]:
            picked = key in self.desk.selection
            sketcher.handle(draft.joints[key].point, ACCENT if picked else QUIET, lit=picked, radius=3.5)
        for key, end, tip in self._tangents():
            sketcher.line(np.array([draft.nodes[key].shape.ends[end], tip]), ACCENT, 1.0)
            sketcher.handle(tip, ACCENT, radius=4.5)

    def _follow(self) -> None:
        assert self._drag
        self.desk.edits.change_draft("Drag", self._drag.follow(self._name, self._step), self._gesture)

    def _tap(self) -> None:
        desk, draft, frame = self.desk, self._draft, self.desk.navigator.frame
        at = frame.to_screen(self._start)
        tapped = [
            relation for relation, place in marks(draft, draft.relations, frame) if norms(place - at) < 0.8 * REACH
        ]
        if tapped:
            desk.edits.change_draft("Remove Relation", unrelate(draft, tapped[:1]))
        elif self._key is None:
            desk.select([])
        else:
            others = [key for key in desk.selection if key != self._key]
            desk.select(others if self._key in desk.selection else [*others[-1:], self._key])

    def _handles(self, key: int) -> Handles:
        node = self.desk.document.draft.nodes[key]
        return Handles(node.shape, node.radius / 50)

    def _tangents(self) -> list[tuple[int, int, FloatArray]]:
        """The tips of the end tangents of the open curves that are picked."""
        nodes = self.desk.document.draft.nodes
        return [
            (key, end, nodes[key].shape.ends[end] + self.reach(_TANGENT) * way)
            for key in self.desk.selection[-2:]
            if key in nodes and isinstance(nodes[key].shape, Curve | EllipticArc) and nodes[key].ends
            for end, way in enumerate(self._handles(key).tangents())
        ]
