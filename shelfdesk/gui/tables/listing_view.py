"""A table of results, to read and to copy from."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QTableView

from shelfdesk.files.reports.listing import Listing
from shelfdesk.gui.tables.clipboard import to_clipboard
from shelfdesk.gui.widgets.appearance import current_theme
from shelfdesk.gui.widgets.controls import style_table
from shelfdesk.gui.widgets.model_index import TOP, Index
from shelfdesk.model.field import NUMERIC

_Role = Qt.ItemDataRole
_OWN_SHORTCUTS = (QKeySequence.StandardKey.Copy, QKeySequence.StandardKey.SelectAll)


class _ListingModel(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.headers: list[str] = []
        self.numeric: list[bool] = []
        self.texts: list[list[str]] = []

    def show(self, listing: Listing[Any] | None) -> None:
        """Replace the rows with those of this table."""
        self.beginResetModel()
        self.headers = listing.headers if listing else []
        self.numeric = [column.kind in NUMERIC for column in listing.columns] if listing else []
        self.texts = list(listing.texts()) if listing else []
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.texts)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.headers)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            return self.texts[index.row()][index.column()]
        return self._alignment(index.column()) if role == _Role.TextAlignmentRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == _Role.DisplayRole:
            return self.headers[section]
        return self._alignment(section) if role == _Role.TextAlignmentRole else None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.numeric[column] else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


class ListingView(QTableView):
    """A read-only table of results, whose rows can be copied to Excel."""

    def __init__(self, name: str) -> None:
        """`name` is what a screen reader calls the table."""
        super().__init__()
        self.setAccessibleName(name)
        self.table = _ListingModel(self)
        self._listing: Listing[Any] | None = None
        self.setModel(self.table)
        style_table(self, widest_column=320)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def show_listing(self, listing: Listing[Any] | None) -> None:
        """Show this table, or nothing."""
        self._listing = listing
        self.table.show(listing)
        self.resizeColumnsToContents()
        for column in range(self.table.columnCount()):
            self.setColumnWidth(column, max(52, self.columnWidth(column) + 8))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._listing and not self._listing.records:
            with QPainter(self.viewport()) as painter:
                painter.setPen(current_theme().faint_text)
                centre = Qt.AlignmentFlag.AlignCenter
                painter.drawText(self.viewport().rect(), centre, self._listing.if_empty)

    def event(self, event: QEvent) -> bool:
        # The window's own commands would go to the editable table beside this one.
        is_override = event.type() == QEvent.Type.ShortcutOverride
        if is_override and isinstance(event, QKeyEvent) and any(map(event.matches, _OWN_SHORTCUTS)):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._listing and event.matches(QKeySequence.StandardKey.Copy):
            cells = list(self._listing.cells())
            chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
            rows = [["" if cell is None else str(cell) for cell in cells[row]] for row in chosen]
            QApplication.clipboard().setMimeData(to_clipboard(rows, self.table.numeric))
        else:
            super().keyPressEvent(event)
