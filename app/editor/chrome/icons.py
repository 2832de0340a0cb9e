"""Line icons on a grid of 24, as SVG path data, drawn in the theme's colours."""

from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QBrush, QColor, QConicalGradient, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer


def _ring(x: float, y: float, r: float) -> str:
    return f"M{x - r} {y}a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0 {-2 * r} 0"


_BOX = "M12 3l8 4.2v9.6L12 21l-8-4.2V7.2zM4 7.2l8 4.3 8-4.3M12 11.5V21"
_PENCIL = "M4 20l1.2-4.6L16 4.6a1.8 1.8 0 0 1 2.5 0l.9.9a1.8 1.8 0 0 1 0 2.5L8.6 18.8zM14 6.6l3.4 3.4"
_SHEET = "M6 3h8l4 4v14H6zM14 3v4h4"
_LASSO = "M8 16C1 14 2 5 12 4.5S22 15 11 16.3c-5 .5-5-3.3-2.5-2.8S10 20 6 21"
_EYE = "M2.5 12C7 4.5 17 4.5 21.5 12 17 19.5 7 19.5 2.5 12z"
# Each is its outline, and what is filled.
_PATHS: dict[str, tuple[str, str]] = {
    "new": (_SHEET, ""),
    "open": ("M3 18V5h6l2 2.5h8V11M3 18l3-7h15.5l-3 8H4a1 1 0 0 1-1-1", ""),
    "save": ("M4 4h13l3 3v13H4zM8 4v5h7V4M7.5 20v-7h9v7", ""),
    "export": ("M12 15V3.5M8 7.5l4-4 4 4M5 12v8h14v-8", ""),
    "copy": ("M9 9h11v11H9zM5 15H4V4h11v1", ""),
    "new_design": ("M3 9h12v12H3zM7 5.5h5M18.5 2.5v7M15 6h7M18.5 12.5V17", ""),
    "sketch_over": ("M3 9l6-3 6 3v8l-6 3-6-3zM13 16l.8-3.2 6.4-6.4 2.3 2.3-6.3 6.5z", "M3 9l6-3 6 3v8l-6 3-6-3z"),
    "compare": ("M3 8h7v11H3zM14 4h7v15h-7zM1.5 21.5h21", "M14 4h7v15h-7z"),
    "undo": ("M8.5 5L4 9.5 8.5 14M4 9.5h10.5a5 5 0 0 1 0 10H10", ""),
    "redo": ("M15.5 5L20 9.5 15.5 14M20 9.5H9.5a5 5 0 0 0 0 10H14", ""),
    "solid": (_BOX, "M12 11.5l8-4.3v9.6L12 21z"),
    "sketch": ("M3 16c3-9 6-11 7-9s-3 9-1 11 5-8 7-7-1 6 1 6 3-2 4-3", ""),
    "draft": ("M3 20V8h8a8 8 0 0 1 8 8v4zM3 4h8M22 16v4" + _ring(10, 14.5, 2.3), ""),
    "sheet_perspective": (_BOX, ""),
    "sheet_side": ("M2 19h20M5 19v-5l5-7h8v12", ""),
    "sheet_views": ("M3 4h10v8H3zM16 4h5v8h-5zM3 15h10v5H3z", ""),
    "thickness": ("M9 4h6v16H9zM2 12h4.5M4 10l-2 2 2 2M17.5 12H22M20 10l2 2-2 2", "M9 4h6v16H9z"),
    "select": ("M6 3.5l12.5 10-5.5.8 3 6-2.6 1.2-3-6L6 19z", ""),
    "adjust": ("M4 19C5 10 12 15 13 9M15 6.5L20 4" + _ring(13.3, 7.5, 2) + _ring(4, 19.5, 1.3), _ring(13.3, 7.5, 2)),
    "correct": (
        "M7.5 17L10.7 7.5M13.5 7l4.7 6.5M8.7 18.7l8.6-2.7"
        + _ring(6.5, 19, 2)
        + _ring(12, 5.3, 2)
        + _ring(19.3, 15.4, 2),
        "",
    ),
    "pen": (_PENCIL, "M4 20l1.2-4.6 3.4 3.4z"),
    "fine": ("M3.5 20.5l4-4M7.5 16.5l.7-3L17.7 4l2.3 2.3-9.5 9.5z", ""),
    "marker": ("M8 12l8-8.5 4.5 4.5-8.5 8zM8 12l-1.5 3.5 2 2L12 16M12 21h8", "M6.5 15.5L3 19.5h4l1.5-2z"),
    "construction": ("M2.5 8h3M9 8h3M15.5 8h2M20.5 8h1M8 2.5v2M8 11v3M8 17.5v4M13 21l.7-3 6-6 2.3 2.3-6 6z", ""),
    "eraser": ("M9 20l-5-5L14.5 4.5l6.5 6.5-9 9zM9 10l6.5 6.5M12 20h8.5", "M9 20l-5-5 5-5 6.5 6.5L12 20z"),
    "spot_eraser": ("M2 19h4.5M17.5 19H22M12 19l-3.5-3.5 8-11 5 3.6zM11 12l5 3.6", "M12 19l-3.5-3.5L11 12l5 3.6z"),
    "lasso": (_LASSO, ""),
    "ellipse": ("M3 12a9 4.6 0 1 0 18 0a9 4.6 0 1 0-18 0M12 2.5v2.5M12 10.5v3M12 19v2.5", ""),
    "place_guides": ("M2 20L8 6h8l6 14zM12 6v14M5.8 11h12.4", ""),
    "seen": (_EYE + _ring(12, 12, 2.8), _ring(12, 12, 2.8)),
    "unseen": (_EYE + "M4.5 20L19.5 4", ""),
    "locked": ("M5.5 11h13v9.5h-13zM8 11V7.5a4 4 0 0 1 8 0V11", "M5.5 11h13v9.5h-13z"),
    "unlocked": ("M5.5 11h13v9.5h-13zM8 11V6.5a4 4 0 0 1 7.8-1.2", ""),
    "up": ("M6 14.5l6-6 6 6", ""),
    "down": ("M6 9.5l6 6 6-6", ""),
    "hand": (
        "M8 13V6a1.5 1.5 0 0 1 3 0v5V4.5a1.5 1.5 0 0 1 3 0V11 6a1.5 1.5 0 0 1 3 0v5.5-2.5"
        "a1.5 1.5 0 0 1 3 0v5c0 4-2.5 7-6.5 7-3 0-4.5-1.5-6-4l-3-4.5a1.4 1.4 0 0 1 2.2-1.7z",
        "",
    ),
    "turn": (
        "M12 3l4.5 2.4v5.2L12 13l-4.5-2.4V5.4z"
        "M4.5 12C1 14.5 4 18.5 12 18.5M19.5 12c3 2.2 1.5 5-3.5 6M9.7 16l2.5 2.5-2.5 2.5",
        "",
    ),
    "reshape": ("M4 20V11h16v9zM3 10.5C7 2.5 17 2.5 21 10.5", "M4 11c4-8 12-8 16 0z"),
    "bend": (
        "M3 19c2-5 4.5-8 7-8.7M14 10.3c2.5.7 5 3.7 7 8.7M12 8V3M9.8 5L12 2.8 14.2 5" + _ring(12, 10.3, 2),
        _ring(12, 10.3, 2),
    ),
    "round": ("M4 20v-7a9 9 0 0 1 9-9h7v16zM4 8V4h4", "M4 20v-7a9 9 0 0 1 9-9h7v16z"),
    "hollow": ("M4 4h3.5v12.5h9V4H20v16H4z", "M4 4h3.5v12.5h9V4H20v16H4z"),
    "shape": ("M3 7l18-3v16L3 17zM8.5 12a4 4.6 0 1 0 8 0a4 4.6 0 1 0-8 0", ""),
    "push": ("M2.5 13H7v7h10v-7h4.5M12 3v12M8.8 12l3.2 3.2 3.2-3.2", "M7 16h10v4H7z"),
    "part": ("M3 13h18v8H3zM6 13V7h7v6M18.5 3v6M15.5 6h6", "M6 13V7h7v6z"),
    "move": (
        "M12 3v18M3 12h18M9.5 5.5L12 3l2.5 2.5M9.5 18.5L12 21l2.5-2.5M5.5 9.5L3 12l2.5 2.5M18.5 9.5L21 12l-2.5 2.5",
        "",
    ),
    "spin": ("M19.5 12a7.5 7.5 0 1 1-2.6-5.7M17.5 2.5v4.2h-4.2" + _ring(12, 12, 1), _ring(12, 12, 1)),
    "scale": ("M4 12h8v8H4zM4 8V4h4M16 20h4v-4M12 12l8-8M15 4h5v5", "M4 12h8v8H4z"),
    "row": ("M2.5 8h4.5v8H2.5zM9.7 8h4.5v8H9.7zM17 8h4.5v8H17z", "M2.5 8h4.5v8H2.5z"),
    "ring": (_ring(12, 5, 2.5) + _ring(19, 12, 2.5) + _ring(12, 19, 2.5) + _ring(5, 12, 2.5), _ring(12, 5, 2.5)),
    "mirror_back": ("M3 12h2.5M8.5 12H11M14 12h2M19 12h2M7 8.5h10V3zM7 15.5h10V21z", "M7 15.5h10V21z"),
    "choose": (_LASSO, ""),
    "split": ("M8.5 6H3v12h5.5M15.5 6H21v12h-5.5M12 2.5v3M12 8.5v2.5M12 14v2M12 19v2.5", "M3 6h5.5v12H3z"),
    "merge": ("M3 4h11v6h7v10H10v-6H3z", "M3 4h11v6h7v10H10v-6H3z"),
    "aim": ("M2 7h7.5M14.5 7H22M10.7 9L4 21M13.3 9L20 21M12 12v2M12 17v3" + _ring(12, 7, 2.2), _ring(12, 7, 2.2)),
    "place": (
        "".join(
            _ring(x, y, 1.2)
            for x, y in ((12, 3.5), (19.5, 7.5), (19.5, 16.5), (12, 20.5), (4.5, 16.5), (4.5, 7.5), (12, 11.5))
        ),
        "",
    ),
    "mark_edge": ("M4 20L20 4M3.3 19.3L19.3 3.3M4.7 20.7L20.7 4.7", ""),
    "mark_detail": ("M4 6l16-2v16L4 18z" + _ring(12.5, 12, 3.2), _ring(12.5, 12, 3.2)),
    "mark_construction": ("M3 21l3-3M9 15l3-3M15 9l2.5-2.5M20 4l1-1", ""),
    "unmark": (_ring(12, 12, 8) + "M6.5 17.5l11-11", ""),
    "previous": ("M14.5 6l-6 6 6 6", ""),
    "next": ("M9.5 6l6 6-6 6", ""),
    "swap": ("M4 8.5h15M15.5 5L19 8.5 15.5 12M20 15.5H5M8.5 12L5 15.5 8.5 19", ""),
    "find": (_ring(10.5, 10.5, 6) + "M15 15l5.5 5.5", ""),
    "fit": ("M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5", ""),
    "home": ("M3.5 11.5L12 4l8.5 7.5M6 10v10h12V10", ""),
    "turntable": (_ring(12, 12, 8.5), "M10 8.3l6 3.7-6 3.7z"),
    "mirror": ("M12 3v2.5M12 8.5v2.5M12 14v2M12 19v2M8.5 7v10H3zM15.5 7v10H21z", "M8.5 7v10H3z"),
    "add": ("M12 5v14M5 12h14", ""),
    "delete": ("M4.5 7h15M9.5 7V4h5v3M6.5 7l1 13h9l1-13", ""),
    "close": ("M6 6l12 12M18 6L6 18", ""),
    "panel": ("M3 5h18v14H3zM15 5v14", "M15 5h6v14h-6z"),
}
_SIDES = (22, 44, 66)


@cache
def icon(name: str, colour: str, checked: str | None = None) -> QIcon:
    """In one colour, and in another where its button is down."""
    outline, filled = _PATHS[name]
    made = QIcon()
    for state, ink in ((QIcon.State.Off, colour), (QIcon.State.On, checked or colour)):
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="{filled or "M0 0"}" fill="{ink}" '
            f'fill-opacity="0.4"/><path d="{outline}" fill="none" stroke="{ink}" stroke-width="1.6" '
            'stroke-linecap="round" stroke-linejoin="round"/></svg>'
        )
        renderer = QSvgRenderer(QByteArray(svg.encode()))
        for side in _SIDES:
            pixmap = _blank(side)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            made.addPixmap(pixmap, QIcon.Mode.Normal, state)
            faint = _blank(side)
            with QPainter(faint) as painter:
                painter.setOpacity(0.32)
                painter.drawPixmap(0, 0, pixmap)
            made.addPixmap(faint, QIcon.Mode.Disabled, state)
    return made


@cache
def swatch(colour: str) -> QIcon:
    """A dot of ink."""
    pixmap = _blank(_SIDES[-1])
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for shade, inset in ((QColor("#8b95a3"), 8), (QColor(colour), 11)):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(shade)
            painter.drawEllipse(pixmap.rect().adjusted(inset, inset, -inset, -inset))
    return QIcon(pixmap)


@cache
def colour_wheel(colour: str | None) -> QIcon:
    """Make a ring of all hues, around a dot of the colour that was chosen from them."""
    pixmap = _blank(_SIDES[-1])
    hues = QConicalGradient(pixmap.rect().center(), 90)
    for step in range(7):
        hues.setColorAt(step / 6, QColor.fromHsvF(step / 6 % 1, 0.75, 0.95))
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        for brush, inset in ((QBrush(hues), 8), (QBrush(QColor(colour or "white")), 15 if colour else 22)):
            painter.setBrush(brush)
            painter.drawEllipse(pixmap.rect().adjusted(inset, inset, -inset, -inset))
    return QIcon(pixmap)


def _blank(side: int) -> QPixmap:
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    return pixmap
