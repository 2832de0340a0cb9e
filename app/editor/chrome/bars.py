"""Where the commands appear in the menus and toolbars."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from app.document.perspective_grid import GRIDS
from app.document.sheets import STARTS
from app.editor.choices import COLOURS, Mode
from app.editor.chrome.commands import Commands
from app.editor.chrome.icons import swatch
from app.editor.toolbox import TOOLBOX, ToolRow
from render.orbit import STANDARD_VIEWS
from render.styles import STYLES

Entries = Iterable["str | QMenu | tuple[str, Entries]"]
_MODES = [f"mode_{mode.value.lower()}" for mode in Mode]
_ICON = QSize(22, 22)


def fill_menus(window: QMainWindow, commands: Commands, recent: QMenu, examples: QMenu) -> None:
    """A dash is a separator."""
    tools: dict[str, dict[str, None]] = {}
    for title, rows in (group for groups in TOOLBOX.values() for group in groups.items()):
        tools.setdefault(title, {}).update({f"tool_{row.name}": None for row in rows if isinstance(row, ToolRow)})
    menus: dict[str, Entries] = {
        "&File": [
            *("new", ("Ne&w Sheet As", [f"new_{start}" for start in STARTS])),
            *("open", recent, examples, "-", "underlay", "no_underlay", "-"),
            *("save", "save_as", "export", "export_sketch", "build_several", "-", "close", "quit"),
        ],
        "&Edit": [
            *("undo", "redo", "-", "candidate", "freehand", "delete_selection", "copy", "-"),
            *("select_all", "duplicate", "flip_across", "flip_down", "rotate", "to_layer", "-"),
            *("rotate_sketch_right", "rotate_sketch_left"),
        ],
        "&Draw": [
            *((title, list(names)) for title, names in tools.items() if names),
            "-",
            ("&Colour", [*(f"colour_{name}" for name in COLOURS), "any_colour"]),
            *("finer", "broader", "-", ("La&yers", ["new_layer", "raise_layer", "lower_layer", "delete_layer"])),
            ("Perspective G&rid", [f"grid_{kind}" for kind in GRIDS]),
            ("Mirror &on the Sheet", ["mirror_flat", "mirror_perspective"]),
            ("&Ellipse Guide", ["ink_ellipse", "no_ellipse"]),
            *("-", "live", "hold"),
            "lines",
            "guides",
            "snap",
            "projections",
            "mirror",
        ],
        "&Solid": [
            "make",
            "-",
            "previous_reading",
            "next_reading",
            "swap_front",
            "place_corners",
            "find_again",
            ("Chosen S&trokes", ["one_part", "one_of_pair", "no_part", "scaffolding"]),
            "-",
            "proportional",
            *("-", "round_all", "sharpen_all", "round_seams", "sharpen_seams", "chamfer", "-", "make_part"),
            (
                "Selected Pa&rt",
                [
                    *("build_round", "build_soft", "build_flat", "-"),
                    *("part_add", "part_join", "part_subtract", "-", "through", "hollow", "unlink", "-"),
                    *("duplicate_part", "paired", "mirror_back", "make_copies", "attached", "-", "delete_part"),
                ],
            ),
        ],
        "Dr&aft": [
            *("beautify", "grid", "halo", "other_reading", "-", "select_all", "duplicate", "mirror_copy"),
            *("flip_across", "flip_down", "rotate", "delete", "-", "from_sketch"),
            *("-", "figure_extrude", "figure_turn", "figure_sweep"),
        ],
        "Desig&ns": [
            *("new_design", "duplicate_design", "sketch_over", "no_solid_underlay", "-"),
            *("previous_design", "next_design", "compare", "-"),
            *("rename_design", "design_earlier", "design_later", "delete_design", "-", "one_product"),
        ],
        "&View": [
            *(*_MODES, "-", "zoom_in", "zoom_out", "fit", "paper_left", "paper_right", "-", "home"),
            ("St&andard Views", [f"view_{name}" for name in STANDARD_VIEWS]),
            *("turntable", "save_view", ("St&yle", [f"style_{name}" for name in STYLES]), "ink", "-"),
            *(("T&heme", ["theme_system", "theme_light", "theme_dark"]), "panel", "full_screen"),
        ],
        "&Help": ["hint", "shortcuts", "about"],
    }
    for title, entries in menus.items():
        _fill(window.menuBar().addMenu(title), entries, commands)


def top_bar(window: QMainWindow, commands: Commands) -> QToolBar:
    """Files and undo, the colours, the modes, and the main action."""
    bar = _bar(window, "top", Qt.ToolBarArea.TopToolBarArea)
    for group in (["new", "open", "save", "export"], ["undo", "redo"], ["duplicate_design"]):
        bar.addActions([commands[name] for name in group])
        bar.addSeparator()
    for name, colour in COLOURS.items():
        action = commands[f"colour_{name}"]
        action.setIcon(swatch(QColor.fromRgbF(*(colour or STYLES["marker"].ink or (0, 0, 0))).name()))
        bar.addAction(action)
        bar.widgetForAction(action).setObjectName("swatch")
    bar.addAction(commands["any_colour"])
    bar.widgetForAction(commands["any_colour"]).setObjectName("swatch")
    for group in (_MODES, ["make"]):
        spring = QWidget()
        spring.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(spring)
        for name in group:
            bar.addAction(commands[name])
            button = bar.widgetForAction(commands[name])
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setObjectName("primary")
    button.setMinimumSize(button.fontMetrics().horizontalAdvance("Back to Sketch") * 5 // 4 + 24, 32)
    return bar


def _bar(window: QMainWindow, name: str, area: Qt.ToolBarArea) -> QToolBar:
    bar = QToolBar(name, window, movable=False, iconSize=_ICON)
    bar.setObjectName(name)
    bar.toggleViewAction().setVisible(False)
    window.addToolBar(area, bar)
    return bar


def _fill(menu: QMenu, entries: Entries, commands: Commands) -> None:
    for entry in entries:
        if isinstance(entry, QMenu):
            menu.addMenu(entry)
        elif isinstance(entry, tuple):
            _fill(menu.addMenu(entry[0]), entry[1], commands)
        elif entry == "-":
            menu.addSeparator()
        else:
            menu.addAction(commands[entry])
