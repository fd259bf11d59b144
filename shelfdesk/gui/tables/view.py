"""A table that is edited as in Excel: type over a cell, copy, paste, fill down, clear."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from shelfdesk.gui.state.editor import Editor
from shelfdesk.gui.tables.clipboard import to_clipboard
from shelfdesk.gui.tables.model import Cells, RecordModel
from shelfdesk.gui.tables.paste import decimal_marks, pasted_rows
from shelfdesk.gui.tables.records import RecordSource, Values
from shelfdesk.gui.widgets.controls import style_table
from shelfdesk.gui.widgets.inputs import complete_with, mark_wrong
from shelfdesk.gui.widgets.model_index import Index
from shelfdesk.gui.widgets.plain_text import sentence
from shelfdesk.gui.widgets.refresh import RefreshWhenVisible
from shelfdesk.model.document import Document
from shelfdesk.model.field import Field, Kind
from shelfdesk.model.numbers import InvalidValueError

_LEAVING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class RecordView(QTableView):
    """An editable table of one list in the document."""

    edit_refused = Signal(str)
    """Why an edit was refused, or a blank after an edit that was accepted."""

    def __init__(
        self,
        editor: Editor,
        records: RecordSource | Callable[[Document], RecordSource],
        *,
        sortable: bool = False,
    ) -> None:
        """If `records` is a function, the columns are updated when the document changes."""
        super().__init__()
        self._records_of = None if isinstance(records, RecordSource) else records
        records = records if isinstance(records, RecordSource) else records(editor.document)
        self.editor, self.records = editor, records
        self.table = RecordModel(editor, records)
        self.table.setParent(self)
        self.setModel(self.table)
        self.setAccessibleName(records.plural.capitalize())
        self.setItemDelegate(_CellEditor(self))
        style_table(self, widest_column=420)
        self.setTabKeyNavigation(True)  # as in Excel
        header = self.horizontalHeader()
        header.setAccessibleName("Column headers")
        self.verticalHeader().setAccessibleName("Row numbers")
        for corner in self.findChildren(QAbstractButton):
            corner.setAccessibleName("Select all")
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(sortable)
        self._rows_when_sized = -1
        editor.closing.connect(self.reset)  # or an open cell would write into the next document
        RefreshWhenVisible(self, self.refresh, editor.changed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_tab = event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
        if is_tab and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            # Tab goes to the next cell, so Ctrl+Tab is the way out.
            self.window().setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
            QWidget.focusNextPrevChild(self, event.key() == Qt.Key.Key_Tab)
        else:
            super().keyPressEvent(event)

    def refresh(self) -> None:
        """Read the document again, and resize the columns if several rows came or went."""
        if self._records_of and (records := self._records_of(self.editor.document)).columns != (
            self.records.columns
        ):
            self.records, self._rows_when_sized = records, -1
            self.table.set_records(records)
        self.table.refresh()
        count = len(self.records.read(self.editor.document))
        if abs(count - self._rows_when_sized) > 1 or self._rows_when_sized <= 0:
            self.resizeColumnsToContents()
            for column in range(self.table.columnCount()):
                min_width = 60 if self.table.is_numeric(column) else 110
                self.setColumnWidth(column, max(min_width, self.columnWidth(column)))
        self._rows_when_sized = count

    def selected_rows(self) -> list[int]:
        """Return the rows that have a selected cell, in order."""
        spans = self.selectionModel().selection()
        return sorted(
            {row for span in spans.toList() for row in range(span.top(), span.bottom() + 1)}
        )

    def selected_cells(self) -> list[tuple[int, int]]:
        """Return the row and column of each selected cell."""
        return [
            (row, column)
            for span in self.selectionModel().selection().toList()
            for row in range(span.top(), span.bottom() + 1)
            for column in range(span.left(), span.right() + 1)
        ]

    def attempt(self, label: str, edit: Callable[[], Document]) -> bool:
        """Commit an edit, or signal why it was refused. Return whether it was made."""
        try:
            document = edit()
        except InvalidValueError as error:
            self.edit_refused.emit(sentence(error))
            return False
        self.edit_refused.emit("")
        self.editor.commit(label, document)
        return True

    def type_in(self, label: str, cells: Cells) -> bool:
        """Put texts in cells as one undo step. Return whether they were accepted."""
        return self.attempt(label, lambda: self.table.edited(cells))

    def add_row(self, values: Values) -> None:
        """Add a record and start typing in its first cell."""
        label, document = f"Add to {self.records.plural}", self.editor.document
        if self.attempt(label, lambda: self.records.add(document, [values])):
            last = len(self.records.read(self.editor.document)) - 1
            if last in self.table.order:
                self.setFocus()
                self.setCurrentIndex(self.table.index(self.table.order.index(last), 0))
                self.edit(self.currentIndex())

    def delete_rows(self) -> None:
        """Delete the records of the selected rows."""
        indexes = [self.table.order[row] for row in self.selected_rows()]
        document = self.editor.document
        self.attempt(
            f"Delete {self.records.plural}", lambda: self.records.delete(document, indexes)
        )

    def delete(self) -> None:
        """Delete whole rows that are selected, or else clear the cells."""
        cells = set(self.selected_cells())
        if len(cells) == len(self.selected_rows()) * self.table.columnCount():
            self.delete_rows()
        else:
            self.type_in("Clear cells", dict.fromkeys(cells, ""))

    def copy(self) -> None:
        """Copy the selected cells to the clipboard."""
        columns = sorted({column for _, column in self.selected_cells()})
        rows = [
            [self.table.text(row, column) for column in columns] for row in self.selected_rows()
        ]
        if rows:
            numeric = [self.table.is_numeric(column) for column in columns]
            QApplication.clipboard().setMimeData(to_clipboard(rows, numeric))

    def paste(self) -> None:
        """Paste cells from the clipboard.

        One cell fills the whole selection. Several cells start at its top left corner, or become
        new rows if nothing is selected.
        """
        try:
            cells = self._placed_cells(pasted_rows(self))
        except InvalidValueError as error:
            self.edit_refused.emit(sentence(error))
            return
        texts: dict[Field, list[str]] = {}
        for (_, column), text in cells.items():
            if isinstance(field := self.records.columns[column], Field):
                texts.setdefault(field, []).append(text)
        if cells and (marks := decimal_marks(self, texts, self.editor.document.unit)) is not None:
            self.attempt("Paste", lambda: self.table.edited(cells, marks))

    def _placed_cells(self, rows: list[list[str]]) -> Cells:
        selected = self.selected_cells()
        if len(rows) == 1 and len(rows[0]) == 1 and selected:
            return dict.fromkeys(selected, rows[0][0])
        top, left = min(selected, default=(self.table.rowCount(), 0))
        if any(left + len(row) > self.table.columnCount() for row in rows):
            raise InvalidValueError("the pasted cells reach past the last column")
        return {
            (top + r, left + c): text for r, row in enumerate(rows) for c, text in enumerate(row)
        }

    def fill_down(self) -> None:
        """Give every selected cell the value of the top one in its column."""
        cells, tops = sorted(self.selected_cells()), dict[int, str]()
        for row, column in cells:
            tops.setdefault(column, self.table.text(row, column))
        self.type_in("Fill down", {(row, column): tops[column] for row, column in cells})


class _CellEditor(QStyledItemDelegate):
    """Keeps a cell open, and says why, while what is typed in it cannot be used."""

    def __init__(self, view: RecordView) -> None:
        super().__init__(view)
        self._view = view
        self._cell = (0, 0)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        line, view = QLineEdit(parent), self._view
        self._cell, field = (index.row(), index.column()), view.records.columns[index.column()]
        assert isinstance(field, Field)
        line.setAccessibleName(f"{field.label}, row {index.row() + 1}")
        words = ("yes", "no") if field.kind is Kind.FLAG else field.choices
        complete_with(line, words or view.records.suggestions(view.editor.document, field.name))
        return line

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        if not editor.isModified():  # a solve's results must not wipe what is being typed
            editor.setText(index.data(Qt.ItemDataRole.EditRole))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        self._view.type_in(f"Edit {self._view.records.plural}", {self._cell: editor.text()})

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_leaving = isinstance(event, QKeyEvent) and event.key() in _LEAVING_KEYS
        if is_leaving and event.type() == QEvent.Type.KeyPress and isinstance(watched, QLineEdit):
            try:
                self._view.table.edited({self._cell: watched.text()})
            except InvalidValueError as error:
                self._view.edit_refused.emit(sentence(error))
                mark_wrong(watched, True)
                return True
        return super().eventFilter(watched, event)
