"""The editor's window, which puts the parts together."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMainWindow, QScrollArea, QVBoxLayout, QWidget

from app.document.new_parts import start_again
from app.editor import preferences
from app.editor.canvas.comparison import Comparison
from app.editor.canvas.viewport import Viewport
from app.editor.choices import COLOURS, Mode
from app.editor.chrome import bars, messages
from app.editor.chrome.arranging_commands import arranging_commands
from app.editor.chrome.banner import Banner
from app.editor.chrome.build_commands import build_commands
from app.editor.chrome.choice_commands import choice_commands
from app.editor.chrome.commands import Command, Commands
from app.editor.chrome.correcting_commands import correcting_commands
from app.editor.chrome.design_commands import design_commands
from app.editor.chrome.design_strip import DesignStrip
from app.editor.chrome.draft_commands import draft_commands
from app.editor.chrome.edit_commands import edit_commands
from app.editor.chrome.figure_commands import figure_commands
from app.editor.chrome.finishing_commands import finishing_commands
from app.editor.chrome.icons import colour_wheel, icon
from app.editor.chrome.live_view import LiveView
from app.editor.chrome.model_commands import model_commands
from app.editor.chrome.sheet_commands import sheet_commands
from app.editor.chrome.sketching_commands import guide_commands, layer_commands, pen_commands, selection_commands
from app.editor.chrome.status import Status, advice, pending_choice
from app.editor.chrome.steering_commands import steering_commands
from app.editor.chrome.theme import THEMES, apply_theme
from app.editor.chrome.tool_column import ToolColumn
from app.editor.chrome.view_commands import view_commands
from app.editor.chrome.widgets import having
from app.editor.comparing import ADVICE, Comparing
from app.editor.desk import Desk
from app.editor.files.exporting import Exporting
from app.editor.files.exporting_sketches import choose_and_export_sketch
from app.editor.files.filing import Filing
from app.editor.panels.correct import CorrectPanel
from app.editor.panels.draft_panel import DraftPanel
from app.editor.panels.panel import Panel
from app.editor.panels.sketch import SketchPanel
from app.editor.panels.solid import SolidPanel
from app.editor.thumbnailer import Thumbnailer

_Key = QKeySequence.StandardKey
_PANELS: dict[Mode, type[Panel]] = {
    Mode.SKETCH: SketchPanel,
    Mode.CORRECT: CorrectPanel,
    Mode.SOLID: SolidPanel,
    Mode.DRAFT: DraftPanel,
}
_COMMAND_GROUPS = (
    *(edit_commands, choice_commands, steering_commands, correcting_commands, view_commands),
    *(draft_commands, model_commands, arranging_commands, finishing_commands, build_commands, figure_commands),
    *(selection_commands, layer_commands, guide_commands, design_commands),
)
_USUAL_SIZE = QSize(1280, 840)
_NOTE_MS = 4000


class Window(QMainWindow):
    """One document."""

    def __init__(self) -> None:
        super().__init__()
        self._theme = str(preferences.settings().value("theme", "system"))
        theme = apply_theme(self._theme)
        self.desk = desk = Desk(self, preferences.load_choices())
        self.filing, self.exporting = Filing(self, desk), Exporting(self, desk, lambda: self.strip.chosen)
        centre = QWidget()
        self.viewport = Viewport(centre, desk)
        self.commands = Commands(self, before=self.viewport.pointer.finish)
        self.commands.add(self._own_commands())
        self.commands.add(sheet_commands(desk, self.filing.new))
        self.commands.add(pen_commands(desk, self))
        self.commands.add(self._sketch_exports())
        for group in _COMMAND_GROUPS:
            self.commands.add(group(desk))
        self._side = having(QScrollArea(widgetResizable=True), objectName="panel")
        self._side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._side.setFixedWidth(self.fontMetrics().horizontalAdvance("Mark as Construction") + 92)
        self._side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._panels: dict[Mode, Panel] = {}
        self.tools = ToolColumn(desk, self.commands)
        comparison = Comparison(desk, self.viewport, lambda: self.strip.chosen)
        self.comparing = Comparing(desk, comparison, (self.tools, self.viewport, self._side))
        self.comparing.install(self.commands, lambda: self.viewport.surface)
        self.commands.paint(theme)
        self.strip = DesignStrip(desk, self.commands)
        self.thumbnailer = Thumbnailer(self, desk.session, lambda: self.viewport.router.active is not None)
        column, row = QVBoxLayout(centre), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(row, 1)
        column.addWidget(self.strip)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.tools)
        row.addWidget(self.viewport, 1)
        row.addWidget(self._side)
        row.addWidget(comparison, 1)
        self.setCentralWidget(centre)
        self.live_view = LiveView(centre, self.viewport, desk)
        self.banner = Banner(centre, self.viewport)
        workers = [desk.session.builder, desk.new_part.worker, self.exporting.worker, self.filing.reader]
        self.status = Status(self, [*workers, comparison.worker, desk.session.other_builder])
        self.setStatusBar(self.status)
        bars.fill_menus(self, self.commands, self.filing.recent, self.filing.examples)
        bars.top_bar(self, self.commands)

        self._spinning = False
        self._state: object = None
        desk.changed.connect(self._refresh)
        desk.said.connect(self._say)
        desk.noted.connect(self._note)
        desk.session.changed.connect(self._dismiss_old_news)
        desk.session.switched.connect(self.viewport.router.restart)
        self.strip.chosen_changed.connect(self.comparing.follow)
        self.thumbnailer.drawn.connect(self.strip.refresh)
        desk.navigator.moved.connect(self._follow_turntable)
        self.viewport.router.switched.connect(self._advise)
        self.viewport.router.touched.connect(self.filing.autosave.worker.hold)
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("solid", theme.primary))
        geometry = preferences.settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize()))
        self._refresh()
        self.viewport.setFocus()

    @property
    def panel(self) -> Panel:
        """That of the present mode. Each is made when it is first needed."""
        mode = self.desk.choices.mode
        if mode not in self._panels:
            self._panels[mode] = _PANELS[mode](self.desk, self.commands)
        return self._panels[mode]

    def closeEvent(self, event: QCloseEvent) -> None:
        """Asks about changes."""
        self.viewport.pointer.finish()
        if not self.filing.may_leave():
            event.ignore()
            return
        preferences.save_choices(self.desk.choices)
        preferences.settings().setValue("geometry", self.saveGeometry())
        self.desk.close()
        self.thumbnailer.close()
        self.comparing.end()
        self.comparing.view.worker.close()
        self.filing.close()
        self.exporting.worker.close()
        self.viewport.release()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        """Any local file is welcome; one that cannot be read gets a message."""
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        """Opens the first."""
        self.filing.open(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()

    def _own_commands(self) -> dict[str, Command]:
        filing, desk = self.filing, self.desk
        commands = {
            "new": Command("&New", filing.new, "", [_Key.New], "new"),
            "open": Command("&Open…", filing.choose_and_open, "", [_Key.Open], "open"),
            "save": Command("&Save", filing.save, "", [_Key.Save], "save"),
            "save_as": Command("Save &As…", filing.save_as, "", ["Ctrl+Shift+S"]),
            "export": Command(
                "&Export…",
                self.exporting.choose_and_export,
                "Meshes, STEP, pictures, drawings and web pages.",
                ["Ctrl+E"],
                "export",
                lambda: desk.document.draft.nodes if desk.choices.mode is Mode.DRAFT else desk.document.solid,
            ),
            "build_several": Command("&Build Several…", self.exporting.choose_and_build_several),
            "underlay": Command(
                "Picture to &Trace Over…", filing.choose_underlay, "A photo or a scan, under the sheet."
            ),
            "no_underlay": Command(
                "Remove the &Picture",
                lambda: desk.session.commit("Remove the Picture", replace(desk.document, underlay=None)),
                enabled=lambda: desk.document.underlay,
            ),
            "rename_design": Command("&Rename Design", lambda: self.strip.rename(), "", ["F2"]),
            "close": Command("&Close", self.close, "", ["Ctrl+W"]),
            "quit": Command("&Quit", QApplication.closeAllWindows, "", ["Ctrl+Q"]),
            "copy": Command(
                "&Copy Picture",
                self._copy,
                "What the window shows.",
                [_Key.Copy],
                "copy",
                lambda: self.viewport.surface,
            ),
            "candidate": Command(
                "&Next Candidate",
                self.viewport.router.cycle,
                "What else the last stroke or this drag may mean.",
                ["Tab"],
                enabled=lambda: (
                    self.viewport.router.active
                    or len(desk.offer.options if desk.offer else desk.new_part.candidates) > 1
                ),
                interrupts=False,
            ),
            "delete_selection": Command(
                "&Delete",
                lambda: self._deletion().trigger(),
                "The selected strokes, shapes or part.",
                ["Del", "Backspace"],
                enabled=lambda: (
                    desk.selection
                    if desk.choices.mode is Mode.DRAFT
                    else desk.lassoed.indices or desk.chosen.parts or (desk.is_in(Mode.SOLID) and desk.part)
                ),
            ),
            "escape": Command("Cancel", self._escape, "", ["Esc"]),
            "panel": Command(
                "Side &Panel", lambda: self._side.setVisible(self._side.isHidden()), "Show or hide it.", ["F9"], "panel"
            ),
            "full_screen": Command(
                "F&ull Screen",
                lambda: self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen),
                "",
                ["F11"],
            ),
            "hint": Command("&How to Draw a Product", self._hint, "", ["F1"], checked=lambda: desk.choices.hint),
            "shortcuts": Command("&Shortcuts", lambda: messages.shortcuts(self, self.commands)),
            "about": Command("&About Inkform", lambda: messages.about(self)),
        }
        for name in ("system", *THEMES):
            commands[f"theme_{name}"] = Command(
                name.title(), partial(self._set_theme, name), checked=partial(lambda name: self._theme == name, name)
            )
        return commands

    def _sketch_exports(self) -> dict[str, Command]:
        """Return Export Sketch, which is also what Export does on a sheet without a solid."""
        desk = self.desk
        run = partial(choose_and_export_sketch, self, desk, self.exporting.worker)
        tip = "The ink as it is on the sheet: PNG, SVG, PDF or stroke JSON."
        sketch = Command("Export S&ketch…", run, tip, ["Ctrl+Shift+E"], enabled=lambda: desk.document.sketch.strokes)

        def is_all_there_is() -> bool:
            return bool(desk.document.sketch.strokes) and not desk.document.solid and not desk.is_in(Mode.DRAFT)

        return {"export_sketch": sketch, "export": replace(sketch, enabled=is_all_there_is)}

    def _refresh(self) -> None:
        session, commands, panel = self.desk.session, self.commands, self.panel
        commands.refresh()
        commands["undo"].setText(f"&Undo {session.history.undo_label or ''}".strip())
        commands["redo"].setText(f"&Redo {session.history.redo_label or ''}".strip())
        commands["make"].setText("Back to Sketch" if self.desk.choices.mode is Mode.SOLID else "&Make Solid")
        colour = self.desk.choices.colour
        if (wheel := colour_wheel(None if colour in COLOURS else colour)).cacheKey() != commands[
            "any_colour"
        ].icon().cacheKey():
            commands["any_colour"].setIcon(wheel)
        self.tools.refresh()
        self.strip.refresh()
        self.comparing.follow()
        if self._side.widget() is not panel:
            self.banner.hide()
            if hidden := self._side.takeWidget():
                hidden.setParent(self)  # without a parent, it would outlive the window
            self._side.setWidget(panel)
        panel.refresh()
        self.setWindowTitle(f"{session.name.replace('[*]', '[*][*]')}[*] - Inkform")
        self.setWindowModified(session.modified)
        self._advise()

    def _advise(self) -> None:
        usual = pending_choice(self.desk) or self.viewport.router.tool.advice or advice(self.desk)
        self.status.advice.setText(ADVICE if self.comparing.active else usual)

    def _follow_turntable(self) -> None:
        if self._spinning != self.desk.navigator.spinning:
            self._spinning = self.desk.navigator.spinning
            self.commands.refresh()

    def _dismiss_old_news(self) -> None:
        """The banner is about the design in hand, so it outlasts a solid that is made for another."""
        before, self._state = self._state, (self.desk.document, self.desk.session.modified)
        if self._state != before:
            self.banner.hide()

    def _say(self, text: str, command: str) -> None:
        self.banner.say(text, self.commands[command] if command else None)

    def _note(self, text: str) -> None:
        """Say that something went well. A banner that is still up would seem to be about that, so it goes."""
        self.banner.hide()
        self.status.showMessage(text, _NOTE_MS)

    def _copy(self) -> None:
        QApplication.clipboard().setImage(self.viewport.picture())
        self._note("Copied the picture")

    def _deletion(self) -> QAction:
        return self.commands[{Mode.SOLID: "delete_part", Mode.CORRECT: "no_part"}.get(self.desk.choices.mode, "delete")]

    def _escape(self) -> None:
        self.status.cancel()
        self.banner.hide()
        self.desk.select([])
        self.desk.select_strokes([])
        self.desk.pick(None)
        self.desk.take(None)
        self.desk.chosen.clear()
        self.desk.new_part.give_up()
        if self.desk.choices.tool == "part":
            self.desk.session.commit("Start the Part Again", start_again(self.desk.document))
        self.desk.navigator.settle()
        self.viewport.router.restart()

    def _hint(self) -> None:
        self.desk.modes.enter(Mode.SKETCH)
        self.desk.choose(hint=not self.desk.choices.hint)

    def _set_theme(self, name: str) -> None:
        self._theme = name
        preferences.settings().setValue("theme", name)
        self.commands.paint(apply_theme(name))
