"""Lays out the Floor tab: the lists, the floor, and the labour."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QTabWidget, QWidget

from shelfdesk.gui.floor.finder import FloorFinder
from shelfdesk.gui.floor.inspector import FloorInspector
from shelfdesk.gui.floor.labour_panel import LabourPanel
from shelfdesk.gui.floor.orders import OrderPanel
from shelfdesk.gui.floor.products import FloorProducts
from shelfdesk.gui.floor.selection import FloorSelection
from shelfdesk.gui.floor.view import FloorView
from shelfdesk.gui.state.jobs import Jobs
from shelfdesk.gui.state.live_labour import LiveLabour
from shelfdesk.gui.widgets.command_by_name import run_command
from shelfdesk.gui.widgets.controls import label, named, push_button, tool_button
from shelfdesk.gui.widgets.layouts import STRETCH, column, row, widget_with
from shelfdesk.gui.widgets.refresh import RefreshWhenVisible
from shelfdesk.model.numbers import counted
from shelfdesk.render.floor.colouring import FloorColourBy

IMPORT_ORDERS = "import_demand"
"""The command that an empty state runs."""


class FloorNotice(QFrame):
    """A strip above the floor, with a message and the button that deals with it."""

    def __init__(self, caption: str, clicked: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self.text, self.button = label(wrap=True), push_button(caption, clicked)
        layout = row(self.text, self.button)
        layout.setContentsMargins(10, 3, 6, 3)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_text(self, text: str) -> None:
        """Show the message, or hide the strip if the message is blank."""
        self.text.setText(text)
        self.setVisible(bool(text))


class FloorPage(QSplitter):
    """The Floor tab. `tools` are the buttons at the right of the colours."""

    product_dragged = Signal(str, QPoint)

    def __init__(
        self,
        view: FloorView,
        labour: LiveLabour,
        jobs: Jobs,
        actions: Mapping[str, QAction],
        tools: Sequence[QWidget],
    ) -> None:
        super().__init__()
        self.view, editor = view, view.editor
        self.finder, self.inspector = FloorFinder(view), FloorInspector(view, actions)
        self.orders = OrderPanel(view, labour, jobs, self._prompt("each order's route", margin=10))
        self.labour = LabourPanel(editor, labour, jobs, self._prompt("the hours of work per day"))
        self.lists = named(QTabWidget(), "Search, products and orders")
        self.products = FloorProducts(view)
        for each in (self.finder.list, self.products.list):
            each.product_dragged.connect(self.product_dragged)
        self.lists.addTab(self.finder, "Find")
        self.lists.addTab(self.products, "Products")
        self.lists.addTab(self.orders, "Orders")
        self.colour_buttons = {
            mode: tool_button(mode.value, "", partial(view.set_colour_by, mode))
            for mode in FloorColourBy
        }
        for mode, button in self.colour_buttons.items():
            button.setCheckable(True)
            named(button, f"Colour by {mode.value}")
        self.assumed = FloorNotice("Set the sizes…", self._set_assumed_sizes)
        self.missing = FloorNotice("Show them", self._show_missing_racks)
        bar = row(*self.colour_buttons.values(), STRETCH, *tools, spacing=2)
        bar.setContentsMargins(6, 2, 6, 2)
        middle = column(bar, view, self.assumed, self.missing, spacing=0)
        middle.setStretchFactor(view, 1)
        left = column(self.lists, self.inspector, spacing=0)
        left.setStretchFactor(self.lists, 1)
        scroller = named(QScrollArea(widgetResizable=True), "Labour")
        scroller.setWidget(self.labour)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setMinimumWidth(290)
        for widget in (widget_with(left), widget_with(middle), scroller):
            self.addWidget(widget)
        self.setObjectName("floor")
        self.setHandleWidth(1)
        self.setChildrenCollapsible(False)
        self.setStretchFactor(1, 1)
        self.setSizes([250, 814, 300])
        view.search_requested.connect(self._start_search)
        view.recoloured.connect(self._show_colour_by)
        self._show_colour_by()
        RefreshWhenVisible(self, self._show_notices, editor.changed)

    def _start_search(self) -> None:
        self.lists.setCurrentWidget(self.finder)
        self.finder.box.setFocus()
        self.finder.box.selectAll()

    def _prompt(self, what: str, margin: int = 0) -> QWidget:
        words = label(f"Import order lines to see {what}.", "faint", wrap=True)
        run = partial(run_command, self, IMPORT_ORDERS)
        button = push_button("Import order lines…", run, primary=True)
        return widget_with(column(words, row(button, STRETCH), STRETCH, margin=margin, spacing=8))

    def _show_colour_by(self) -> None:
        for mode, button in self.colour_buttons.items():
            button.setChecked(mode is self.view.colour_by)

    def _assumed_racks(self) -> list[str]:
        racks = self.view.editor.document.racks
        return [r.name for r in racks if r.aisle and (r.sizes_assumed or r.position_assumed)]

    def _missing_racks(self) -> list[str]:
        return [rack.name for rack in self.view.editor.document.racks if not rack.aisle]

    def _show_notices(self) -> None:
        assumed, missing = len(self._assumed_racks()), len(self._missing_racks())
        text = f"Shelfdesk has assumed the sizes or the position of {counted(assumed, 'rack')}."
        self.assumed.show_text(text if assumed else "")
        text = f"{counted(missing, 'rack is', 'racks are')} not on the floor."
        self.missing.show_text(f"{text} Lines from there are not counted." if missing else "")

    def _set_assumed_sizes(self) -> None:
        self.view.select(FloorSelection.of_racks(self._assumed_racks()))
        run_command(self, "rack_sizes")

    def _show_missing_racks(self) -> None:
        self.lists.setCurrentWidget(self.finder)
        self.finder.box.clear()
        self.finder.search()
        self.view.select(FloorSelection.of_racks(self._missing_racks()))
