"""Cuts the rows under a sheet's header into the columns of a list."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from openpyxl.utils import get_column_letter

from shelfdesk.files.errors import Place
from shelfdesk.files.formats.cells import Cell, Sheet, cell_text, is_blank
from shelfdesk.files.lists.detect.combined_sizes import split_sizes
from shelfdesk.files.lists.detect.header_matching import (
    HeaderMatch,
    MatchQuality,
    packaging_words,
    table_words,
)
from shelfdesk.files.lists.detect.header_rows import ColumnTitle, find_header_rows
from shelfdesk.files.vocabulary import parse_header, words_of
from shelfdesk.model.tables import Table

_LAST_RANK = 10_000


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a list: its header and the cells under it."""

    header: str
    """Unique in the grid. A blank or repeated header gets the column's letter."""
    title: ColumnTitle
    cells: Sequence[Cell]
    part_of: str = ""
    """For a size that was split from a column of combined sizes, that column's header."""
    is_hidden: bool = False


@dataclass(frozen=True, eq=False)
class Grid:
    """A sheet's data as columns of equal length, to be read as records of `table`."""

    table: Table
    place: Place
    """The file, the sheet and the header's row, if it has one."""
    numbers: Sequence[int]
    """The spreadsheet's number of each row under the header."""
    columns: tuple[Column, ...]
    preamble: tuple[str, ...] = ()
    """The text above the header."""
    separator: str = ""
    rows_with_extra_cells: frozenset[int] = frozenset()
    """The numbers of text rows with more cells than the header, whose values may have shifted."""

    def column(self, header: str) -> Column | None:
        """Find a column by its header: exactly, then ignoring case and accents, then units too."""
        exact = (column for column in self.columns if column.header == header)
        key = "".join(words_of(header))
        alike = (c for c in self.columns if key and "".join(words_of(c.header)) == key)
        words = parse_header(header).words
        bare = (c for c in self.columns if words and parse_header(c.header).words == words)
        return next(exact, None) or next(alike, None) or next(bare, None)


def build_grid(sheet: Sheet, table: Table, file: str, header_row: int | None = None) -> Grid:
    """Return the grid of a sheet that is not empty. Repeated header and title rows are dropped.

    The header is detected unless `header_row` gives its row number, or 0 for no header.
    """
    header_rows = find_header_rows(sheet, table, header_row)
    above = [cells for _, cells in sheet.rows[: header_rows.end]]
    repeats = {_row_key(cells) for cells in above}
    starts = {key[0] for key in repeats}
    body = [
        (number, cells)
        for number, cells in sheet.rows[header_rows.end :]
        if not (_cell_key(cells[0]) in starts and _row_key(cells) in repeats)
    ]
    numbers = [number for number, _ in body]
    column_cells = [list(cells) for cells in zip_longest(*(cells for _, cells in body))]
    _fill_merged(sheet, numbers, column_cells)
    columns: dict[str, Column] = {}
    for index, (title, cells) in enumerate(zip_longest(header_rows.titles, column_cells)):
        title, cells = title or ColumnTitle(""), cells or [None] * len(body)
        if title.text or not all(map(is_blank, cells)):
            header = title.text
            while not header or header in columns:
                header = f"{header} {get_column_letter(index + 1)}".strip()
            is_hidden = index in sheet.hidden_parts.columns
            columns[header] = Column(header, title, cells, is_hidden=is_hidden)
    rows_with_extra_cells = [
        n for n, cells in body if sheet.separator and len(cells) > len(header_rows.titles)
    ]
    return Grid(
        table,
        Place(file, sheet.title, sheet.rows[header_rows.first][0] if header_rows.end else None),
        numbers,
        tuple(columns.values()),
        tuple(cell for row in above[: header_rows.first] for cell in row if isinstance(cell, str)),
        sheet.separator,
        frozenset(rows_with_extra_cells if len(rows_with_extra_cells) < len(body) else ()),
    )


def with_combined_sizes_split(grid: Grid) -> Grid:
    """Return the grid with an extra column for each size in a column of combined sizes."""
    columns: list[Column] = []
    for column in grid.columns:
        parts = list(_size_columns(column, grid.table))
        whole = replace(column, title=column.title._replace(match=None)) if parts else column
        columns += [whole, *parts]
    return replace(grid, columns=tuple(columns))


def _size_columns(column: Column, table: Table) -> Iterator[Column]:
    words = words_of(column.header)
    others = packaging_words(table) | table_words(table, "carriers")
    qualifier = tuple(word for word in words if word in others)
    for number, (size, cells) in enumerate(split_sizes(column.header, column.cells), 1):
        fit = MatchQuality.QUALIFIED if qualifier else MatchQuality.WITH_FILLERS
        match = HeaderMatch(fit, _LAST_RANK, size, qualifier) if size else None
        header = f"{column.header} #{number}"
        yield Column(header, ColumnTitle(header, match, column.title.unit), cells, column.header)


def _row_key(cells: Sequence[Cell]) -> tuple[str, ...]:
    return tuple(map(_cell_key, cells))


def _cell_key(cell: Cell) -> str:
    return cell_text(cell).strip().casefold()


def _fill_merged(sheet: Sheet, numbers: Sequence[int], column_cells: list[list[Cell]]) -> None:
    """Copy a cell that is merged over several rows, such as a category, into each of them."""
    for top, left, bottom, _ in sheet.merged:
        first, end = bisect_left(numbers, top), bisect_left(numbers, bottom + 1)
        if left < len(column_cells) and first < end and numbers[first] == top:
            column_cells[left][first:end] = [column_cells[left][first]] * (end - first)
