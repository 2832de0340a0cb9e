"""Beside the sketch."""

from app.document.perspective_grid import GRIDS
from app.document.sheets import STARTS
from app.editor.panels.layer_list import LayersPanel
from app.editor.panels.panel import Panel


class SketchPanel(Panel):
    """Layers, and aids to drawing."""

    def fill(self) -> None:
        with self.group() as self._starts:
            self.heading("Start as")
            self.buttons([f"start_{start}" for start in STARTS])
        self.layers = LayersPanel(self.desk, self.commands)
        self.column.addWidget(self.layers)
        with self.group() as self._selection:
            self.heading("Selected strokes")
            self.buttons(["duplicate", "delete", "flip_across", "flip_down", "rotate", "to_layer"], 2)
            self.remark("A colour in the bar above recolours them.")
        with self.group() as self._ellipse:
            self.heading("Ellipse guide")
            self.buttons(["ink_ellipse", "no_ellipse"], 2)
        with self.group() as self._grids:
            self.heading("Perspective grid")
            self.buttons([f"grid_{kind}" for kind in GRIDS], 3)
        self.heading("Mirror")
        self.buttons(["mirror_flat", "mirror_perspective"], 2)
        self.heading("While drawing")
        for name in ("live", "lines", "guides", "snap", "hold"):
            self.switch(name)
        with self.group() as self._linked:
            self.switch("projections")
        self.buttons(["freehand", "underlay"])
        with self.group() as self._traced:
            self.buttons(["no_underlay"])

    def refresh(self) -> None:
        document = self.desk.document
        self._starts.setVisible(not document.sketch.strokes)
        self._selection.setVisible(self.desk.choices.tool == "lasso")
        self._ellipse.setVisible(document.ellipse is not None)
        self._grids.setVisible(not self.desk.sheet)
        self._linked.setVisible(self.commands["projections"].isEnabled())
        self._traced.setVisible(document.underlay is not None)
        self.layers.refresh()
