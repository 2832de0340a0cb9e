"""Beside the sketch."""

from app.document.sheets import STARTS
from app.editor.panels.panel import Panel


class SketchPanel(Panel):
    """Aids to drawing."""

    def fill(self) -> None:
        with self.group() as self._starts:
            self.heading("Start as")
            self.buttons([f"start_{start}" for start in STARTS])
            self.remark("Or just draw, and Inkform finds which it is.")
        self.heading("While drawing")
        for name in ("lines", "guides", "snap"):
            self.switch(name)
        with self.group() as self._linked:
            self.switch("projections")
        self.buttons(["freehand"])
        self.heading("Paper")
        self.remark("Wheel to zoom. Middle button to pan. Right button to turn.")
        self.buttons(["fit", "underlay", "no_underlay"])

    def refresh(self) -> None:
        self._starts.setVisible(not self.desk.document.sketch.strokes)
        self._linked.setVisible(self.commands["projections"].isEnabled())
