"""The page shown while there is no rack. It says what to do next, and has the buttons for it."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCommandLinkButton, QMenu, QWidget

from shelfdesk.gui.commands.files import open_file
from shelfdesk.gui.commands.imports import import_list
from shelfdesk.gui.widgets.controls import label, start_button, tool_button
from shelfdesk.gui.widgets.layouts import STRETCH, column, row, widget_with
from shelfdesk.gui.widgets.plain_text import menu_text, tooltip
from shelfdesk.gui.widgets.refresh import RefreshWhenVisible
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.document import Document
from shelfdesk.model.numbers import counted

_BUTTONS = {
    "products": (
        "rack",
        "Plan a rack",
        "Start with a product list from Excel or CSV. Then draw a rack, and press Solve.",
    ),
    "warehouse": (
        "distribute",
        "Open your warehouse",
        "Start with a list of your locations. Then add your orders, see the floor and its "
        "labour, and find the moves that save most.",
    ),
    "sample": (
        "solve",
        "Try the sample warehouse",
        "Four aisles and six weeks of orders, to show what Shelfdesk can do.",
    ),
    "open": ("open", "Open a file", "A Shelfdesk document or workbook. You can also drop it here."),
    "draw_rack": ("shelf", "Draw a rack", "Drag to set its size, then add shelves and tags."),
    "presets": ("add", "Add a standard rack", "Start from a common size. You can change it later."),
    "places": (
        "import",
        "Import locations or shelves",
        "A list with a row for each location code, or for each shelf.",
    ),
}
_FILE_DIALOG_TITLES = {
    "products": "Choose your product list",
    "warehouse": "Choose your list of locations",
    "places": "Choose your list of locations or shelves",
}


class _Offer(NamedTuple):
    title: str
    introduction: str
    buttons: tuple[str, ...]


_FIRST_OFFER = _Offer(
    "Welcome to Shelfdesk",
    "Plan where each product goes, on one rack or in a whole warehouse.",
    ("products", "warehouse", "sample", "open", "draw_rack"),
)


def _offer(document: Document) -> _Offer:
    """Return the next steps for a document that has no rack."""
    if document.products:
        count = counted(len(document.products), "product")
        text = f"You have {count}. Add a rack for them, then press Solve."
        return _Offer("Next, add a rack", text, ("draw_rack", "presets", "places"))
    if document.order_lines:
        count = counted(len(document.order_lines), "order line")
        text = f"You have {count}. Shelfdesk also needs to know where the products stand."
        return _Offer("Next, add your locations", text, ("products", "places"))
    return _FIRST_OFFER


def _choose(action: QAction, button: QWidget) -> None:
    if isinstance(menu := action.menu(), QMenu):
        menu.popup(button.mapToGlobal(button.rect().bottomLeft()))
    else:
        action.trigger()


class Welcome(QWidget):
    """The buttons that start a document, and the recent files."""

    def __init__(self, workspace: Workspace, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._workspace = workspace
        self._title, self._introduction = label(role="title"), label(role="faint", wrap=True)
        self.buttons: dict[str, QCommandLinkButton] = {}
        for name, (icon, title, explanation) in _BUTTONS.items():
            self.buttons[name] = button = start_button(title, explanation, icon)
            if name in _FILE_DIALOG_TITLES:
                button.clicked.connect(partial(import_list, workspace, _FILE_DIALOG_TITLES[name]))
            else:
                button.clicked.connect(partial(_choose, actions[name], button))
        self._other_starts = label("Other ways to start", "heading")
        self._recent = column(spacing=0)
        products, warehouse, *others = self.buttons.values()
        parts = (self._title, self._introduction, products, warehouse, self._other_starts, *others)
        card = widget_with(column(*parts, self._recent, spacing=8))
        card.setFixedWidth(580)
        self.setLayout(column(STRETCH, row(STRETCH, card, STRETCH), STRETCH, STRETCH))
        RefreshWhenVisible(self, self._refresh, workspace.editor.changed)

    def _refresh(self) -> None:
        offer = _offer(self._workspace.editor.document)
        self._title.setText(offer.title)
        self._introduction.setText(offer.introduction)
        for name, button in self.buttons.items():
            button.setVisible(name in offer.buttons)
        self._other_starts.setVisible(offer is _FIRST_OFFER)
        while item := self._recent.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        recent = self._workspace.recent_files()[:4] if offer is _FIRST_OFFER else []
        if recent:
            self._recent.addWidget(label("Recent", "heading"))
        for path in recent:
            link = tool_button(
                menu_text(path.name), "new", partial(open_file, self._workspace, path)
            )
            link.setToolTip(tooltip(str(path)))
            self._recent.addWidget(link)
