"""The tables of a re-slotting: its groups, the moves of one group, and the refused moves."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QAbstractItemView, QTabWidget

from shelfdesk.files.reports.listing import Listing, ReportColumn
from shelfdesk.files.reports.move_list import NEW
from shelfdesk.gui.reslot.choice import StayReason
from shelfdesk.gui.tables.listing_view import ListingView
from shelfdesk.gui.widgets.controls import named, push_button
from shelfdesk.gui.widgets.layouts import STRETCH, column, row, widget_with
from shelfdesk.model.document import Document
from shelfdesk.model.field import Kind
from shelfdesk.render.floor.colouring import Activity, product_picks
from shelfdesk.reslot.results import Move, MoveGroup, Reslotting

_DETAILS_HEIGHT = 168
_STAYING = "Rejected and locked"
_NO_GROUP = "Select a group to see its arrows, to reject a move or to lock a product."


class MoveTables(QObject):
    """`groups` and `details` are the widgets. The buttons only signal what the planner wants."""

    group_selected = Signal()
    refused = Signal(str, object)
    taken_back = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.groups, self.moves = _table("Groups of moves"), _table("Moves of the group")
        self.staying = _table("Products that stay")
        self.reject_button = push_button("Reject move", lambda: self._refuse(StayReason.REJECTED))
        self.reject_button.setToolTip("The product stays where it is, this time")
        self.lock_button = push_button("Lock product", lambda: self._refuse(StayReason.LOCKED))
        self.lock_button.setToolTip("The product stays, and is locked when you accept")
        self.show_all_button = push_button("Show all arrows", self.groups.clearSelection)
        self.take_back_button = push_button("Take back", self._take_back)
        self.details = named(QTabWidget(), "Moves, and products that stay")
        for caption, table, buttons in (
            ("Moves", self.moves, (self.reject_button, self.lock_button, self.show_all_button)),
            (_STAYING, self.staying, (self.take_back_button,)),
        ):
            page = row(table, column(*buttons, STRETCH, margin=6), spacing=0)
            self.details.addTab(widget_with(page), caption)
            table.selectionModel().selectionChanged.connect(self._enable_buttons)
        self.details.setFixedHeight(_DETAILS_HEIGHT)
        self.groups.selectionModel().selectionChanged.connect(self._show_group)
        self._result: Reslotting | None = None
        self._activity: Activity = {}
        self._staying: list[str] = []
        self._is_editable = False

    @property
    def group(self) -> MoveGroup | None:
        """The selected group."""
        index = _selected_row(self.groups)
        return self._result.groups[index] if self._result and index is not None else None

    def show_result(self, result: Reslotting | None, activity: Activity | None = None) -> None:
        """List a result's groups. The selection follows the products of the selected group."""
        if result is self._result:
            return
        skus = {move.sku for move in self.group.moves} if self.group else set()
        self._result, self._activity = result, activity or {}
        self.groups.show_listing(_group_listing(result) if result else None)
        _fill_width(self.groups)
        for index, group in enumerate(result.groups if result and skus else ()):
            if any(move.sku in skus for move in group.moves):
                self.groups.selectRow(index)
                return
        self._show_group()

    def show_refused(self, refused: Mapping[str, StayReason], document: Document) -> None:
        """List the products that stay."""
        self.details.setTabText(1, f"{_STAYING} ({len(refused):,})")
        if list(refused) != self._staying or not self.staying.table.headers:
            self._staying = list(refused)
            columns: list[ReportColumn[str]] = [
                ReportColumn("SKU", str),
                ReportColumn("Why it stays", lambda sku: refused[sku].value),
                ReportColumn("Name", lambda sku: document.product_by_sku[sku].name),
            ]
            empty = "No move is rejected, and no product is locked here."
            self.staying.show_listing(Listing("", columns, self._staying, document.unit, empty))
            _fill_width(self.staying)
            self.staying.selectRow(len(refused) - 1)
            self._enable_buttons()

    def set_editable(self, is_editable: bool) -> None:
        """Let the planner reject, lock and take back, or not."""
        self._is_editable = is_editable
        self._enable_buttons()

    @property
    def _move(self) -> Move | None:
        index = _selected_row(self.moves)
        return self.group.moves[index] if self.group and index is not None else None

    def _show_group(self) -> None:
        index, result = _selected_row(self.groups), self._result
        self.details.setTabText(0, "Moves" if index is None else f"Moves of group {index + 1:,}")
        moves = _move_listing(self.group, result.document, self._activity) if result else None
        self.moves.show_listing(moves)
        _fill_width(self.moves)
        if index is not None:
            self.moves.selectRow(0)
            self.details.setCurrentIndex(0)
        self._enable_buttons()
        self.group_selected.emit()

    def _enable_buttons(self) -> None:
        move = self._move if self._is_editable else None
        self.reject_button.setEnabled(move is not None)
        self.lock_button.setEnabled(move is not None and move.source is not None)
        self.show_all_button.setEnabled(self.group is not None)
        has_choice = _selected_row(self.staying) is not None
        self.take_back_button.setEnabled(self._is_editable and has_choice)

    def _refuse(self, reason: StayReason) -> None:
        if move := self._move:
            self.refused.emit(move.sku, reason)

    def _take_back(self) -> None:
        if (index := _selected_row(self.staying)) is not None:
            self.taken_back.emit(self._staying[index])


def _table(name: str) -> ListingView:
    table = ListingView(name)
    table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    return table


def _fill_width(table: ListingView) -> None:
    """The last column takes the rest of the width, and no more."""
    header = table.horizontalHeader()
    if header.count():
        header.setMaximumSectionSize(-1)
        header.setSectionResizeMode(header.count() - 1, header.ResizeMode.Stretch)


def _selected_row(table: ListingView) -> int | None:
    return next((index.row() for index in table.selectionModel().selectedRows()), None)


def _group_listing(result: Reslotting) -> Listing[Any]:
    columns: list[ReportColumn[tuple[int, MoveGroup]]] = [
        ReportColumn("Group", lambda each: each[0], Kind.COUNT),
        ReportColumn("Kind", lambda each: each[1].kind),
        ReportColumn("Moves", lambda each: len(each[1].moves), Kind.COUNT),
        ReportColumn("Minutes saved per day", lambda each: each[1].minutes_per_day, Kind.NUMBER),
        ReportColumn("Payback (days)", lambda each: each[1].payback_days, Kind.NUMBER),
    ]
    numbered = list(enumerate(result.groups, 1))
    return Listing("", columns, numbered, result.document.unit, "No moves.")


def _move_listing(group: MoveGroup | None, document: Document, activity: Activity) -> Listing[Any]:
    columns: list[ReportColumn[Move]] = [
        ReportColumn("SKU", lambda move: move.sku),
        ReportColumn("From", lambda move: move.source or NEW),
        ReportColumn("To", lambda move: move.target),
        ReportColumn(
            "Lines per day", lambda m: product_picks(document, m.sku, activity), Kind.NUMBER
        ),
        ReportColumn("Name", lambda move: document.product_by_sku[move.sku].name),
    ]
    return Listing("", columns, group.moves if group else (), document.unit, _NO_GROUP)
