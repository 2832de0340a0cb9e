"""Light and dark looks for the window. The paper stays light in both, as it is in exported pictures."""

from dataclasses import asdict, dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    """Colours, as Qt's style sheets take them."""

    window: str
    field: str
    text: str
    quiet: str
    rule: str
    hover: str
    chosen: str
    accent: str
    primary: str = "#d9480f"


THEMES = {
    "light": Theme("#f1f2f4", "#ffffff", "#22272e", "#636d7a", "#d5d9df", "#e3e6ea", "#fde3d3", "#c2410c"),
    "dark": Theme("#26292e", "#1b1d21", "#e4e7eb", "#9aa4b1", "#3d424a", "#353a41", "#53301d", "#ffa066"),
}
_SHEET = """
QToolBar {{ background: {window}; border: none; padding: 4px; spacing: 2px; }}
QToolBar#top {{ border-bottom: 1px solid {rule}; }}
QToolBar::separator {{ background: {rule}; width: 1px; height: 1px; margin: 5px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 6px; padding: 4px; }}
QToolButton:hover {{ background: {hover}; }}
QToolButton:focus {{ border-color: {accent}; }}
QToolButton[framed="true"] {{ border-color: {rule}; background: {field}; }}
QToolButton[framed="true"]:hover {{ background: {hover}; }}
QToolButton:checked, QToolButton[framed="true"]:checked {{ background: {chosen}; color: {accent}; }}
QToolButton#swatch {{ padding: 4px 0; }}
QToolButton#primary {{ background: {primary}; color: white; font-weight: bold; padding: 4px 10px; }}
QToolButton#primary:disabled {{ background: {hover}; color: {quiet}; }}
QScrollArea#panel {{ border: none; border-left: 1px solid {rule}; }}
QScrollArea#tools {{ border: none; border-right: 1px solid {rule}; }}
QToolButton#tool {{ padding: 0 3px; }}
QTreeWidget#layers::item:selected {{ background: {chosen}; color: {text}; }}
QLabel#group {{ color: {quiet}; font-weight: bold; padding: 6px 0 1px 0; }}
QLabel#heading {{ color: {quiet}; font-weight: bold; padding-top: 10px; }}
QLabel#remark {{ color: {quiet}; }}
QFrame#designs {{ border-top: 1px solid {rule}; }}
QListWidget#designs {{ border: none; background: {window}; outline: none; }}
QListWidget#designs::item {{ border-radius: 6px; padding-top: 3px; }}
QListWidget#designs::item:selected {{ background: {chosen}; color: {accent}; }}
QStatusBar {{ border-top: 1px solid {rule}; }}
QStatusBar::item {{ border: none; }}
QFrame#banner {{ background: {field}; border: 1px solid {accent}; border-radius: 8px; }}
"""


def apply_theme(name: str) -> Theme:
    """Use "light", "dark", or whatever else for the system's choice."""
    system = "dark" if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else "light"
    theme, role = THEMES.get(name, THEMES[system]), QPalette.ColorRole
    application, sheet = QApplication.instance(), _SHEET.format(**asdict(theme))
    assert isinstance(application, QApplication)
    if application.styleSheet() == sheet:
        return theme
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), theme.field),
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), theme.text),
        ((role.PlaceholderText,), theme.quiet),
        ((role.Highlight, role.Accent), theme.primary),
        ((role.HighlightedText,), "white"),
        ((role.Link,), theme.accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faint = QColor(theme.quiet)
    faint.setAlphaF(0.6)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faint)
    application.setStyleSheet("")
    application.setStyle("Fusion")
    application.setPalette(palette)
    application.setStyleSheet(sheet)
    return theme
