"""Turns a grid's cells into rows of checked values, and lists the rows that cannot be used."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from shelfdesk.files.errors import Place
from shelfdesk.files.formats.cells import Cell, field_value, is_blank, to_kept_cell
from shelfdesk.files.headers import name_key, split_header
from shelfdesk.files.lists.detect.grid import Column, Grid
from shelfdesk.files.tables.rows import Row
from shelfdesk.model.field import NUMERIC, Field, Notation
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.tables import Table
from shelfdesk.progress import ROWS_PER_PROGRESS_REPORT, Progress, no_progress

CellReader = Callable[[Cell], Any]
"""Returns a cell's value, or `None` for the default. Raises `InvalidValueError`."""

_PLAIN_NUMBER = re.compile(r"\d{1,9}(?:[.,](?:\d\d?|\d{4,12}))?|0[.,]\d{3}", re.ASCII)


class RowProblem(NamedTuple):
    """The reason why a row or one of its values cannot be used, and the cell that causes it."""

    place: Place
    error: InvalidValueError
    sku: str = ""
    """The SKU of the row, if that could be read."""


def cell_reader(field: Field, notation: Notation) -> CellReader:
    """Return a function that turns a cell into a checked value of this field."""
    is_numeric = field.kind in NUMERIC

    def read(cell: Cell) -> Any:
        if is_blank(cell):
            return field.blank() if field.required else None
        if is_numeric and isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell):
            # Most numbers in a text file are this plain, and exact fractions are slow.
            cell = int(cell) if cell.isdigit() else float(cell.replace(",", "."))
        return field_value(field, cell, notation)

    return read


def read_rows(
    grid: Grid,
    columns: Mapping[str, Column],
    readers: Mapping[str, CellReader],
    skipped: Collection[int],
    progress: Progress = no_progress,
    *,
    keeps_unmapped: bool = True,
    lost_cells: list[RowProblem] | None = None,
) -> tuple[list[Row], list[RowProblem]]:
    """Return the good rows, and the problems of the others.

    `columns` and `readers` are keyed by field name. `skipped` holds the indexes of rows to ignore.
    With `keeps_unmapped`, the cells of the other columns go into each row's `extras`. If
    `lost_cells` is given, a bad cell of an optional field is added to it, and its row is kept.
    """
    records: list[dict[str, Any]] = [{} for _ in grid.numbers]
    errors: dict[int, list[tuple[str, InvalidValueError]]] = {}
    for done, (name, column) in enumerate(columns.items()):
        progress(0.7 * done / len(columns))
        for index, error in _read_column(records, name, column.cells, readers[name]):
            errors.setdefault(index, []).append((column.header, error))
    for column in unmapped_columns(grid, columns) if keeps_unmapped else ():
        progress(0.7)
        header = kept_header(grid.table, column.header)
        for values, cell in zip(records, column.cells, strict=True):
            if not is_blank(cell):
                values.setdefault("extras", {})[header] = to_kept_cell(cell)
    rows: list[Row] = []
    problems: list[RowProblem] = []
    checker, table = _RowChecker(grid, columns), grid.table
    needed = {c.header for name, c in columns.items() if table[name].required or name in table.key}
    for index, (number, values) in enumerate(zip(grid.numbers, records, strict=True)):
        if index % ROWS_PER_PROGRESS_REPORT == 0:
            progress(0.8 + 0.2 * index / len(records))
        if index in skipped:
            continue
        place = Place(grid.place.file, grid.place.sheet, number)
        found = errors.get(index)
        if found and lost_cells is not None and needed.isdisjoint(header for header, _ in found):
            if row_errors := checker.errors(number, values):
                found = [*row_errors, *found]
            else:
                lost_cells += [RowProblem(replace(place, column=h), error) for h, error in found]
                rows.append(Row(place, values))
                continue
        if causes := found or checker.errors(number, values):
            sku = values.get("sku", "")
            problems += [
                RowProblem(replace(place, column=header), error, sku) for header, error in causes
            ]
        else:
            rows.append(Row(place, values))
    return rows, problems


def _read_column(
    records: Sequence[dict[str, Any]], name: str, cells: Sequence[Cell], read: CellReader
) -> list[tuple[int, InvalidValueError]]:
    """Put a column's values in the records. Return the index and the error of each bad cell."""
    cache: dict[Cell, Any] = {}
    errors = []
    for index, cell in enumerate(cells):
        try:
            if isinstance(cell, bool):  # not cached, as True and 1 are the same dictionary key
                value = read(cell)
            elif (value := cache.get(cell, cache)) is cache:
                value = cache[cell] = read(cell)
        except InvalidValueError as error:
            errors.append((index, error.with_traceback(None)))
        else:
            if value is not None:
                records[index][name] = value
    return errors


def kept_header(table: Table, header: str) -> str:
    """Return the header under which an unmapped column is kept.

    It gets a prefix if it has a field's name, so that an exported workbook reads back correctly.
    """
    is_taken = split_header(header).key in {name_key(field.name) for field in table}
    return f"Listed {header}" if is_taken else header


def hidden_headers(grid: Grid, columns: Mapping[str, Column]) -> frozenset[str]:
    """Return the names that export gives the grid's hidden columns. `columns` are the fields'."""
    fields = {column.header: name for name, column in columns.items()}
    hidden = (column.header for column in grid.columns if column.is_hidden)
    return frozenset(fields.get(header) or kept_header(grid.table, header) for header in hidden)


def unmapped_columns(grid: Grid, columns: Mapping[str, Column]) -> list[Column]:
    """Return the columns that give no field. They are kept so that they can be exported again."""
    used = {header for column in columns.values() for header in (column.header, column.part_of)}
    return [column for column in grid.columns if column.header not in used and not column.part_of]


class _RowChecker:
    """Checks a row as a whole: too many cells, a minimum above its maximum, or a repeated key."""

    def __init__(self, grid: Grid, columns: Mapping[str, Column]) -> None:
        self._grid, self._table, self._columns = grid, grid.table, columns
        self._ranges = [pair for pair in grid.table.ranges if pair[1] in columns]
        self._first_rows: dict[tuple[Any, ...], int] = {}

    def errors(
        self, number: int, values: Mapping[str, Any]
    ) -> Sequence[tuple[str, InvalidValueError]]:
        """Return the header and the error of the row's first problem, or nothing if it has none."""
        if number in self._grid.rows_with_extra_cells:
            cause = "the row has more cells than the header, so values may be in the wrong columns"
            return [(self._grid.columns[-1].header, InvalidValueError(cause))]
        for low, high in self._ranges:
            try:
                self._table.check_range(low, high, values)
            except InvalidValueError as error:
                return [(self._columns[high].header, error)]
        if key := tuple(map(values.get, self._table.key)):
            first = self._first_rows.setdefault(key, number)
            if first != number:
                name = self._table.key[-1]
                cause = f"{name} {quoted(str(key[-1]))} is already in row {first}"
                return [(self._columns[name].header, InvalidValueError(cause))]
        return ()
