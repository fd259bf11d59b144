"""Labels, buttons and the look of tables. Their text is never read as HTML."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QCommandLinkButton,
    QLabel,
    QMenu,
    QPushButton,
    QTableView,
    QToolButton,
    QWidget,
)

from shelfdesk.gui.widgets.appearance import with_icon
from shelfdesk.gui.widgets.plain_text import menu_text
from shelfdesk.gui.widgets.popup_menus import refilled_menu

ICON_SIZE = QSize(18, 18)
_Widget = TypeVar("_Widget", bound=QWidget)


def named(widget: _Widget, name: str) -> _Widget:
    """Return the widget, with the name by which a screen reader calls it."""
    widget.setAccessibleName(name)
    return widget


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """Return a plain-text label. `role` selects its look in the style sheet."""
    result = QLabel(text)
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setProperty("role", role)
    result.setWordWrap(wrap)
    return result


def push_button(text: str, clicked: Callable[[], object], *, primary: bool = False) -> QPushButton:
    """Return a button that calls `clicked`. A primary button has the accent colour."""
    button = QPushButton(menu_text(text))
    button.setProperty("primary", primary)
    button.clicked.connect(lambda: clicked())
    return button


def start_button(title: str, explanation: str, icon: str) -> QCommandLinkButton:
    """Return a large button with an explanation, for a page that offers ways to start."""
    button = QCommandLinkButton(title, explanation)
    button.setAutoDefault(True)  # so that Enter presses it, and not only Space
    with_icon(button, icon)
    return button


def tool_button(text: str, icon: str, clicked: Callable[[], object] | None = None) -> QToolButton:
    """Return a flat button with text, an icon or both."""
    button = QToolButton()
    if icon:
        with_icon(button, icon)
    button.setText(text)
    button.setIconSize(ICON_SIZE)
    if text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    if clicked:
        button.clicked.connect(lambda: clicked())
    return button


def menu_button(text: str, icon: str, fill: Callable[[QMenu], None]) -> QToolButton:
    """Return a button whose menu is filled again each time it opens."""
    button = tool_button(text, icon)
    button.setMenu(refilled_menu(text, fill, button))
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setProperty("arrow", True)
    return button


def style_table(view: QTableView, *, widest_column: int) -> None:
    """Give a table the look that all wide tables share."""
    view.setAlternatingRowColors(True)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)  # or Tab would never leave the table
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 10)
    header = view.horizontalHeader()
    header.setHighlightSections(False)
    header.setResizeContentsPrecision(40)
    header.setMaximumSectionSize(widest_column)
