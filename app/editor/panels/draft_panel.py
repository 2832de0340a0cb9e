"""Beside the draft."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import degrees, radians

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLabel, QSlider, QToolButton, QVBoxLayout, QWidget

from app.editor.chrome.widgets import having
from app.editor.panels.panel import Panel, show_number
from core2d.constraints.equations import RULES
from core2d.constraints.relating import ConflictError, possible_relations, relate
from core2d.constraints.relation import Relation
from core2d.draft.draft import Node
from core2d.draft.operations import latest
from core2d.identification.classes import KIND_NAMES
from core2d.shapes.primitives import Polyline
from recon3d.editing.figure_links import stranded
from recon3d.solids.model import SIZE_RANGE
from recon3d.solids.part import Part

_JOINS = {"Keep angles": "angle", "Smooth (C1)": "C1", "Smoother (C2)": "C2"}
_SIZES, _ANGLES = ("length", "radius"), ("slope", "angle")


class DraftPanel(Panel):
    """How strokes are taken, and what can be done with the selection."""

    def fill(self) -> None:
        self.heading("Strokes")
        self.tidiness = having(QSlider(Qt.Orientation.Horizontal), maximum=10, accessibleName="Faithful or tidy")
        self.tidiness.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tidiness.valueChanged.connect(lambda value: self.desk.choose(tidiness=value / 10))
        self.row(QLabel("Faithful"), self.tidiness, QLabel("Tidy"), stretched=1)
        for name in ("beautify", "grid", "halo"):
            self.switch(name)
        self._taken = self.remark()
        self.buttons(["other_reading", "freehand"])
        with self.group() as self._selected:
            self.heading("Selection")
            self.buttons(["duplicate", "mirror_copy", "flip_across", "flip_down", "rotate", "delete"], 2)
        with self.group() as self._adjusting:
            self.heading("Relations")
            self._how = self.remark("Tap a point or a shape, or two of them.")
            self.offered: dict[str, QToolButton] = {}
            self._list = QWidget()
            QVBoxLayout(self._list).setContentsMargins(0, 0, 0, 0)
            self.column.addWidget(self._list)
            self.values = {
                "size": self.number("Size", (0.001, 1e6), partial(self._set, _SIZES)),
                "angle": self.number("Angle", (-180.0, 180.0), lambda angle: self._set(_ANGLES, -radians(angle)), "°"),
            }
            self.heading("A dragged curve's joins")
            joins = having(QComboBox(), accessibleName="Joins")
            joins.addItems(list(_JOINS))
            joins.textActivated.connect(lambda name: self.desk.choose(join=_JOINS[name]))
            self.row(joins)
        self.heading("Make a part")
        self.thickness = self.number("Thickness", SIZE_RANGE, lambda value: self.desk.choose(thickness=value))
        self.diameter = self.number("Diameter", SIZE_RANGE, lambda value: self.desk.choose(diameter=value))
        self.thickness.setToolTip("For Extrude.")
        self.diameter.setToolTip("For Sweep.")
        buttons = self.buttons(["figure_extrude", "figure_turn", "figure_sweep"], 3)
        for box in (self.thickness, self.diameter):
            self.takes_typing(buttons, box)
        self.links = self.remark()

    def refresh(self) -> None:
        desk, draft = self.desk, self.desk.document.draft
        self.tidiness.blockSignals(True)
        self.tidiness.setValue(round(10 * desk.choices.tidiness))
        self.tidiness.blockSignals(False)
        keys = [key for key in desk.selection if key in draft.nodes] or latest(draft)
        self._taken.setText(
            (
                ", ".join(_name(draft.nodes[key]) for key in keys) if len(keys) < 5 else f"{len(keys)} shapes"
            ).capitalize()
        )
        show_number(self.thickness, desk.choices.thickness)
        show_number(self.diameter, desk.choices.diameter)
        self.links.setText(_links(desk.model.parts if desk.document.solid else ()))
        self._selected.setVisible(desk.choices.tool == "select")
        self._adjusting.setVisible(desk.choices.tool == "adjust")
        self._possible = (
            {each.kind: each for each in possible_relations(draft, desk.selection)}
            if desk.choices.tool == "adjust"
            else {}
        )
        self._how.setVisible(not self._possible)
        for kind in self._possible.keys() - self.offered.keys():
            button = self.offered[kind] = self.plain_button(
                f"Fix {RULES[kind].name}" if kind in _SIZES + _ANGLES else RULES[kind].name
            )
            button.clicked.connect(lambda _=False, kind=kind: self._relate(self._possible[kind]))
        for kind in (kind for kind in RULES if kind in self.offered):
            self._list.layout().addWidget(self.offered[kind])  # type: ignore[union-attr]
            self.offered[kind].setVisible(kind in self._possible)
        for box, kinds in zip(self.values.values(), (_SIZES, _ANGLES), strict=True):
            relation = next((self._possible[kind] for kind in kinds if kind in self._possible), None)
            self.show_row(box, relation is not None)
            if relation:
                show_number(box, relation.values[0] if kinds is _SIZES else -degrees(relation.values[0]))

    def _set(self, kinds: tuple[str, ...], value: float) -> None:
        self._relate(replace(next(self._possible[kind] for kind in kinds if kind in self._possible), values=(value,)))

    def _relate(self, relation: Relation) -> None:
        try:
            self.desk.edits.change_draft(RULES[relation.kind].name, relate(self.desk.document.draft, relation))
        except ConflictError as error:
            self.desk.refuse(error)


def _links(parts: Sequence[Part]) -> str:
    """Say which parts follow the draft, and which cannot."""
    names = [f"“{part.name}”" for part in parts if part.figure and not part.figure.fault]
    following = [f"Following the draft: {', '.join(names)}"] if names else []
    return "\n".join(f"{text}." for text in (*following, *stranded(parts))) or "From the selected or the latest figure."


def _name(node: Node) -> str:
    if isinstance(node.shape, Polyline):
        return "ink as drawn"
    return {1: "quarter ", 2: "half ", 3: "three-quarter ", None: ""}[node.quarters] + KIND_NAMES[node.kind]
