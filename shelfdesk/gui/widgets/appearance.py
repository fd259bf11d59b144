"""The window's palette, style and icons, in light and dark."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TypeVar

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from shelfdesk.bundled import resource
from shelfdesk.render.theme import DARK, LIGHT, Theme

SCHEMES = ("System", "Light", "Dark")
_ICON_NAME = "icon_name"
_HasIcon = TypeVar("_HasIcon", QAction, QAbstractButton)

_STYLE = """
QToolBar {{ border: 0; border-bottom: 1px solid {line}; padding: 3px 6px; spacing: 2px; }}
QToolBar::separator {{ background: {line}; width: 1px; margin: 5px 6px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 4px 5px; }}
QToolButton:hover {{ background: {chip}; }}
QToolButton:checked {{ background: {selected}; border-color: {accent}; }}
QToolButton[arrow="true"] {{ padding-right: 18px; }}
QToolButton::menu-button {{ border: 0; width: 16px; }}
QToolButton::menu-indicator {{ subcontrol-position: right center; right: 4px; }}
QPushButton[primary="true"] {{
    background: {accent}; color: {on_accent}; border: 0; border-radius: 5px; padding: 7px 16px; }}
QPushButton[primary="true"]:disabled {{ background: {chip}; color: {faint}; }}
QTabWidget::pane {{ border: 0; border-top: 1px solid {line}; top: -1px; }}
QTabBar::tab {{
    padding: 6px 14px; border: 0; border-bottom: 2px solid transparent; color: {faint}; }}
QTabBar::tab:selected {{ border-bottom-color: {accent}; color: {text}; }}
QTabBar::tab:hover {{ color: {text}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QSplitter::handle {{ background: {line}; }}
QListView, QTreeView, QTableView, QScrollArea {{ border: 0; }}
QTableView {{ gridline-color: {chip}; }}
QHeaderView::section {{
    background: {window}; color: {faint}; padding: 4px 7px;
    border: 0; border-right: 1px solid {chip}; border-bottom: 1px solid {line}; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: 0; }}
QLineEdit {{ border: 1px solid {line}; border-radius: 4px; padding: 2px 4px; background: {base}; }}
QLineEdit:focus {{ border-color: {accent}; }}
QLineEdit[wrong="true"] {{ border-color: {alarm}; }}
QLabel[role="heading"] {{ font-weight: 600; }}
QLabel[role="title"] {{ font-size: 22px; font-weight: 600; }}
QLabel[role="headline"] {{ font-size: 15px; font-weight: 600; }}
QLabel[role="faint"] {{ color: {faint}; }}
QLabel[role="calculation"] {{
    background: {chip}; border-radius: 5px; padding: 6px; margin-bottom: 6px; font-size: 11px; }}
QLabel[role="error"] {{ color: {alarm}; }}
QFrame[role="banner"] {{ background: {selected}; border-top: 1px solid {line}; }}
"""
# Fusion outlines boxes and menus in a darker shade of the window, which cannot be seen in the dark.
_DARK_STYLE = """
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked,
QAbstractItemView::indicator:unchecked {{
    width: 12px; height: 12px; border: 1px solid {faint}; background: {base}; }}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {{
    width: 12px; height: 12px; border: 1px solid {faint}; background: {base};
    image: url("{tick}"); }}
QRadioButton::indicator:unchecked {{ border-radius: 7px; }}
QRadioButton::indicator:checked {{
    width: 12px; height: 12px; border: 1px solid {faint}; border-radius: 7px;
    background: qradialgradient(cx: 0.5, cy: 0.5, radius: 0.5, fx: 0.5, fy: 0.5,
        stop: 0.45 {text}, stop: 0.6 {base}); }}
QMenu {{ border: 1px solid {line}; background: {window}; }}
QMenu::item:selected {{ background: {selected}; }}
"""


def current_theme() -> Theme:
    """Return the light or dark theme, whichever matches the application's palette."""
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def apply_scheme(scheme: str) -> None:
    """Set the application's palette and style sheet for one of `SCHEMES`."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if scheme == "Dark" or (scheme == "System" and system_is_dark) else LIGHT
    window, base, selected, on_accent = (
        ("#21262e", "#191d23", "#263d59", "#0e1620")
        if theme.dark
        else ("#f0f2f5", "#ffffff", "#d7e7fb", "#ffffff")
    )
    roles = QPalette.ColorRole
    palette = QPalette(QColor(theme.chip if theme.dark else "#f8f9fb"), QColor(window))
    texts = (roles.WindowText, roles.Text, roles.ButtonText)
    for colour, group in (
        (base, (roles.Base, roles.ToolTipBase)),
        (theme.background, (roles.AlternateBase,)),
        (theme.text, (*texts, roles.ToolTipText, roles.HighlightedText)),
        (theme.faint_text, (roles.PlaceholderText,)),
        (theme.accent, (roles.Link, roles.Accent)),
        (selected, (roles.Highlight,)),
    ):
        for role in group:
            palette.setColor(role, QColor(colour))
    for role in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(theme.board))
    style = (_STYLE + _DARK_STYLE * theme.dark).format(
        window=window, base=base, selected=selected, on_accent=on_accent, text=theme.text,
        faint=theme.faint_text, line=theme.line, chip=theme.chip, accent=theme.accent,
        alarm=theme.alarm, tick=resource("icons", "tick-on-dark.svg").as_posix(),
    )  # fmt: skip
    if style != application.styleSheet():  # restyling every widget is slow
        application.setStyle("Fusion")
        application.setPalette(palette)
        application.setStyleSheet(style)


@contextmanager
def style_sheet_deferred() -> Iterator[None]:
    """Take the application's style sheet off while many widgets are built, then put it back.

    With a style sheet, Qt restyles a widget each time that it or an ancestor gets a new parent.
    """
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    style = application.styleSheet()
    application.setStyleSheet("")
    try:
        yield
    finally:
        application.setStyleSheet(style)


def icon(name: str, colour: str | None = None) -> QIcon:
    """Return a bundled icon, in this colour or the theme's text colour."""
    theme = current_theme()
    return QIcon(_drawn_icon(name, colour or theme.text, theme.board))


@lru_cache(maxsize=512)
def _drawn_icon(name: str, colour: str, disabled_colour: str) -> QIcon:
    result = QIcon()
    drawing = resource("icons", f"{name}.svg").read_text("utf-8")
    for mode, ink in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Disabled, disabled_colour)):
        renderer = QSvgRenderer(QByteArray(drawing.replace("currentColor", ink).encode()))
        for size in (18, 36, 72):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result


def with_icon(target: _HasIcon, name: str) -> _HasIcon:
    """Give an action or button an icon that follows the theme."""
    target.setProperty(_ICON_NAME, name)
    target.setIcon(icon(name))
    return target


def refresh_icons(window: QWidget) -> None:
    """Redraw the icons set by `with_icon` in the current theme."""
    for child in window.findChildren(QObject):
        if isinstance(child, QAction | QAbstractButton) and (name := child.property(_ICON_NAME)):
            child.setIcon(icon(name))
