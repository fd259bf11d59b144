"""The document's order lines in a workbook.

A short history is an ordinary sheet. A long one would not fit a sheet, or take minutes to write,
so it is packed into the cells of a hidden one.
"""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from shelfdesk.files.errors import FileError, Place
from shelfdesk.files.formats.cells import Sheet, cell_text, date_cell
from shelfdesk.files.tables.packed_orders import pack_orders, unpack_orders
from shelfdesk.files.tables.rows import Row
from shelfdesk.model.hidden_parts import HiddenParts, Visibility
from shelfdesk.model.history import ORDER_LINES
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.order_lines import OrderLine, OrderLines
from shelfdesk.model.records import Formatted

if TYPE_CHECKING:  # it is slow to load, and reading does not need it
    from shelfdesk.files.reports.xlsx_writer import WorkbookWriter

MOST_READABLE_LINES = 50_000
_PACKED_TITLE = "Packed order lines"
_PACKED_MARK = "Shelfdesk keeps a long order history here. Do not change this sheet."
_CHARACTERS_PER_CELL = 32_000


def is_readable(lines: OrderLines) -> bool:
    """Whether the lines are few enough to be written as the sheet Order lines."""
    return len(lines) <= MOST_READABLE_LINES


def add_order_lines(workbook: "WorkbookWriter", lines: OrderLines, hidden: HiddenParts) -> None:
    """Add the sheet that holds the lines. `hidden` applies if that is the sheet Order lines."""
    from shelfdesk.files.reports.xlsx_writer import ColumnStyle

    if is_readable(lines):
        days = {
            day: date_cell(date.fromordinal(day).isoformat()) for day in set(lines.day.tolist())
        }
        dates = {day: cell for day, cell in days.items() if isinstance(cell, Formatted)}
        rows = ((dates[line.date.toordinal()], *line[1:]) for line in lines.lines())
        formats = ("yyyy-mm-dd", "@", "General", "@", "@")
        workbook.table(
            ORDER_LINES.title,
            OrderLine._fields,
            rows,
            [*map(ColumnStyle, formats)],
            hidden.with_columns_among(OrderLine._fields),
        )
    else:
        text, size = pack_orders(lines), _CHARACTERS_PER_CELL
        pieces = ([text[start : start + size]] for start in range(0, len(text), size))
        workbook.grid(_PACKED_TITLE, [[_PACKED_MARK], *pieces], HiddenParts(Visibility.HIDDEN))


def is_packed_sheet(sheet: Sheet) -> bool:
    """Whether the sheet holds packed order lines, whatever its title has become."""
    return bool(sheet.rows) and sheet.rows[0][1] == [_PACKED_MARK]


def read_packed_sheet(sheet: Sheet, file: str) -> OrderLines:
    """The lines in a sheet of packed order lines."""
    try:
        return unpack_orders("".join(cell_text(cells[0]) for _, cells in sheet.rows[1:]))
    except InvalidValueError as error:
        raise FileError(Place(file, sheet.title), str(error)) from error


def lines_from_rows(rows: Sequence[Row], *, refuse_times: bool) -> OrderLines:
    """The lines in the rows of the sheet Order lines.

    A time of day would be lost, so it is refused if the sheet may be the planner's own.
    """
    lines = []
    for row in rows:
        try:
            day = date.fromisoformat(row.values["date"][:10])
        except ValueError as error:
            cause = f"{quoted(row.values['date'])} is not a date such as 2026-04-30"
            raise row.error(cause, "date") from error
        if refuse_times and row.values["date"][10:].strip("T 0:"):
            raise row.error(
                "the date has a time of day; import the sheet as an order history", "date"
            )
        lines.append(OrderLine(day, **row.without("date", "extras")))
    return OrderLines.from_lines(lines)
