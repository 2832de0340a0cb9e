"""Beside the sketch."""

from app.editor.panels.panel import Panel


class SketchPanel(Panel):
    """Aids to drawing."""

    def fill(self) -> None:
        self.heading("While drawing")
        for name in ("lines", "guides", "snap"):
            self.switch(name)
        self.buttons(["freehand"])
        self.heading("Paper")
        self.remark("Wheel to zoom. Middle button to pan. Right button to turn.")
        self.buttons(["fit", "underlay", "no_underlay"])
