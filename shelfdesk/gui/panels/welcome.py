"""What shows while there is no rack: what to do next, with the button for it."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCommandLinkButton, QWidget

from shelfdesk.gui.commands.files import open_if_saved
from shelfdesk.gui.look import with_icon
from shelfdesk.gui.watching import Watcher
from shelfdesk.gui.widgets import (
    STRETCH,
    column,
    holder,
    label,
    menu_text,
    row,
    tool_button,
    tooltip,
)
from shelfdesk.gui.workspace import Workspace
from shelfdesk.model.numbers import counted

_OFFERS = {
    "sample": (
        "solve",
        "Try the sample data",
        "A zone of three racks, made up to show what can be done.",
    ),
    "open": ("open", "Open a file", "A Shelfdesk document, or a workbook of products and shelves."),
    "draw_rack": ("rack", "Draw a rack", "Drag out its size, then add shelves and tags."),
}


class Welcome(QWidget):
    def __init__(self, workspace: Workspace, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._workspace = workspace
        self._title, self._lead = label(role="title"), label(role="faint", wrap=True)
        self.buttons: dict[str, QCommandLinkButton] = {}
        for name, (icon, title, explanation) in _OFFERS.items():
            self.buttons[name] = button = QCommandLinkButton(title, explanation)
            with_icon(button, icon)
            button.clicked.connect(actions[name].trigger)
        self._recent = column(spacing=0)
        card = holder(
            column(self._title, self._lead, *self.buttons.values(), self._recent, spacing=10)
        )
        card.setFixedWidth(520)
        self.setLayout(column(STRETCH, row(STRETCH, card, STRETCH), STRETCH, STRETCH))
        Watcher(self, self._refresh, workspace.editor.changed)

    def _refresh(self) -> None:
        products = len(self._workspace.editor.document.products)
        self._title.setText("Now they need a rack" if products else "Welcome to Shelfdesk")
        self._lead.setText(
            f"You have {counted(products, 'product')}. Draw a rack, or see Rack › Add a preset."
            if products
            else "Decide what stands where on your racks, and see at once which rules it breaks."
        )
        for name in ("sample", "open"):
            self.buttons[name].setVisible(not products)
        while item := self._recent.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        recent = [] if products else self._workspace.recent_files()[:4]
        if recent:
            self._recent.addWidget(label("Recent", "heading"))
        for path in recent:
            link = tool_button(
                menu_text(path.name), "new", partial(open_if_saved, self._workspace, path)
            )
            link.setToolTip(tooltip(str(path)))
            self._recent.addWidget(link)
