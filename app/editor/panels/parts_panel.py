"""The list of parts, and what can be set for the selected one."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDoubleSpinBox, QListWidget, QListWidgetItem, QSizePolicy

from app.editor.chrome.icons import swatch
from app.editor.chrome.widgets import having
from app.editor.panels.arrange import ArrangePanel
from app.editor.panels.build import BuildPanel
from app.editor.panels.finish import FinishPanel, shown_colour
from app.editor.panels.panel import Panel, relabel_number, show_number
from core2d.export.text import hex_colour
from recon3d.editing import parts
from recon3d.editing.dimensions import DEPTH, free_dimensions, set_dimension
from recon3d.editing.figure_links import stranded
from recon3d.editing.hollowing import set_wall
from recon3d.editing.seam_rounding import round_seams, rounded_neighbours, seam_radius
from recon3d.solids.part import Part
from recon3d.solids.rounding import Rounding

_FAR = 1e6
_LEAST_LIST = 96  # pixels: four rows


class PartsPanel(Panel):
    """Its rows show when they apply.

    They stand under a list that takes the spare height, so one that appears moves all those above it. Round Edge and
    Hollow Out go back and forth between taps and buttons, and therefore keep the same rows whatever is tapped.
    """

    def fill(self) -> None:
        self.list = having(QListWidget(), accessibleName="Parts", toolTip="Tick to show; double-click to rename.")
        self.list.setMinimumHeight(_LEAST_LIST)
        self.list.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.list.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.list.itemClicked.connect(lambda item: self.desk.pick(item.data(Qt.ItemDataRole.UserRole)))
        self.list.itemChanged.connect(self._edited)
        self.column.addSpacing(8)
        self.column.addWidget(self.list, 1)
        self.finish = FinishPanel(self.desk, self.commands)
        self.column.addWidget(self.finish)
        with self.group() as self._drawing:
            self.buttons(["make_part"])
        self.switch("mirror")
        with self.group() as self._rounding:
            self.heading("Next edge or seam")
            self.radius = self.number("Radius", (0.01, _FAR), lambda radius: self.desk.choose(radius=radius))
            self.switch("chamfer")
            self.takes_typing(self.buttons(["round_all", "sharpen_all", "round_seams", "sharpen_seams"]), self.radius)
            with self.group() as self._last_rounded:
                self.heading("Just rounded")
                self.last_radius = self.number("Radius", (0.01, _FAR), self._set_last_radius)
                self.last_radius.setAccessibleName("Radius of the edges just rounded")
        with self.group() as self._hollowing:
            self.heading("Hollow")
            self.wall = self.number("Wall", (0.01, _FAR), self._set_wall)
            self.takes_typing(self.buttons(["hollow"]), self.wall)
        with self.group() as self._selected:
            self.heading("Selected part")
            with self.group() as self._linked:
                self._link = self.remark()
                self.buttons(["unlink"])
            self.build = BuildPanel(self.desk, self.commands)
            self.column.addWidget(self.build)
            with self.group() as self._operations:
                self.buttons(["part_add", "part_join", "part_subtract"], 3)
            with self.group():
                self._dimension_column = self.column
            with self.group() as self._feature:
                self.buttons(["through"])
            self.arrange = ArrangePanel(self.desk, self.commands)
            self.column.addWidget(self.arrange)
        self._dimension_rows: list[QDoubleSpinBox] = []
        self.dimensions: dict[str, QDoubleSpinBox] = {}
        """The boxes for the selected part's dimensions, by label."""

    @property
    def extent(self) -> QDoubleSpinBox:
        """The box for the depth of the selected feature or profile."""
        return self.dimensions[DEPTH]

    @property
    def taper(self) -> QDoubleSpinBox:
        """The box for its taper."""
        return self.dimensions["Taper"]

    def refresh(self) -> None:
        desk, part = self.desk, self.desk.part
        self._list(desk.model.parts)
        self.finish.refresh()
        self._drawing.setVisible(desk.choices.tool == "part")
        self._rounding.setVisible(desk.choices.tool == "round")
        shows_part = part is not None and desk.choices.tool not in ("round", "hollow")
        self._selected.setVisible(shows_part)
        self._operations.setVisible(desk.further_part is not None)
        rounded = [part.roundings[name].radius for name in desk.rims if name in part.roundings] if part else []
        if part:
            rounded += [
                radius for other in self._rounded_seams() if (radius := seam_radius(desk.model, part.key, other))
            ]
        show_number(self.radius, desk.radius)
        self._hollowing.setVisible(desk.choices.tool == "hollow" or bool(shows_part and part and part.hollow))
        show_number(self.wall, desk.wall)
        self._last_rounded.setEnabled(bool(rounded))
        show_number(self.last_radius, rounded[0] if rounded else desk.radius)
        if part:
            self.build.setVisible(not (part.form.is_feature or part.figure))
            self._linked.setVisible(part.figure is not None)
            self._link.setText(f"{next(iter(stranded([part])), 'It follows its figure in the draft')}.")
            self.build.refresh()
            self._feature.setVisible(part.form.is_feature)
            self.arrange.refresh()
            self._show_dimensions(part)

    def _show_dimensions(self, part: Part) -> None:
        """Give each dimension of a part's form a row. Rows are reused, since one of them may have the keyboard."""
        dimensions, rows = free_dimensions(part), self._dimension_rows
        outer, self.column = self.column, self._dimension_column
        while len(rows) < len(dimensions):
            rows.append(self.number("", (0.0, 0.0), partial(self._set_dimension, len(rows))))
        self.column = outer
        self.dimensions = dict(zip(dimensions, rows, strict=False))
        for index, box in enumerate(rows):
            self.show_row(box, index < len(dimensions))
        for label, box in self.dimensions.items():
            dimension = dimensions[label]
            relabel_number(box, label, dimension.limits, f" {dimension.unit}".rstrip())
            show_number(box, dimension.value)

    def _list(self, shown: tuple[Part, ...]) -> None:
        self.list.blockSignals(True)
        while self.list.count() > len(shown):
            self.list.takeItem(self.list.count() - 1)
        for row, part in enumerate(shown):
            if row == self.list.count():
                item = QListWidgetItem(self.list)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item = self.list.item(row)
            item.setText(part.name)
            item.setData(Qt.ItemDataRole.UserRole, part.key)
            item.setIcon(swatch(hex_colour(shown_colour(self.desk.model, part))))
            item.setCheckState(Qt.CheckState.Unchecked if part.hidden else Qt.CheckState.Checked)
        self.list.setCurrentRow(next((row for row, part in enumerate(shown) if part.key == self.desk.picked), -1))
        self.list.blockSignals(False)

    def _edited(self, item: QListWidgetItem) -> None:
        part, hidden = (
            self.desk.model.part(item.data(Qt.ItemDataRole.UserRole)),
            item.checkState() != Qt.CheckState.Checked,
        )
        name, label = (
            item.text().strip() or part.name,
            "Rename Part" if hidden == part.hidden else "Hide Part" if hidden else "Show Part",
        )
        if (name, hidden) != (part.name, part.hidden):
            self.desk.edits.remodel(label, lambda model: parts.change_part(model, part.key, name=name, hidden=hidden))
        self.refresh()

    def _set_last_radius(self, radius: float) -> None:
        desk, part = self.desk, self.desk.part
        if part and (names := [name for name in desk.rims if name in part.roundings]):
            rounding = Rounding(radius, part.roundings[names[0]].chamfer)
            desk.edits.remodel("Set Radius", lambda model: parts.round_edges(model, part.key, names, rounding))
        elif part and (others := self._rounded_seams()):
            desk.edits.remodel("Set Radius", lambda model: round_seams(model, part.key, others, radius))
        self.refresh()

    def _rounded_seams(self) -> list[int]:
        """Return the keys of the parts whose seams with the selected one were just rounded."""
        return [key for key in rounded_neighbours(self.desk.model, self.desk.target.key) if key in self.desk.seams]

    def _set_wall(self, wall: float) -> None:
        desk, part = self.desk, self.desk.target
        if part.hollow:
            desk.edits.remodel("Set Wall", lambda model: set_wall(model, part.key, wall))
        else:
            desk.choose(wall=wall)
        self.refresh()

    def _set_dimension(self, row: int, value: float) -> None:
        if part := self.desk.part:
            label = list(self.dimensions)[row]
            self.desk.edits.remodel(f"Set {label.title()}", lambda model: set_dimension(model, part.key, label, value))
        self.refresh()
