"""Turns a grid's cells into rows of checked values, and lists the rows that cannot be used."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from shelfdesk.files.assemble import Row
from shelfdesk.files.cells import Cell, field_value, is_blank, kept
from shelfdesk.files.errors import Place
from shelfdesk.files.lists.grid import Column, Grid
from shelfdesk.files.lists.progress import ROWS_A_REPORT, Progress, unwatched
from shelfdesk.model.field import NUMERIC, Field, Notation
from shelfdesk.model.numbers import InvalidValueError, quoted

CellReader = Callable[[Cell], Any]
"""Gives a cell's value, or `None` for the default. Raises `InvalidValueError`."""

_PLAIN = re.compile(r"\d{1,9}(?:[.,](?:\d\d?|\d{4,12}))?|0[.,]\d{3}", re.ASCII)


class Problem(NamedTuple):
    place: Place
    error: InvalidValueError
    sku: str = ""
    """The SKU of the row, if that could be read."""


def cell_reader(field: Field, notation: Notation) -> CellReader:
    is_numeric = field.kind in NUMERIC

    def read(cell: Cell) -> Any:
        if is_blank(cell):
            return field.blank() if field.required else None
        if is_numeric and isinstance(cell, str) and _PLAIN.fullmatch(cell):
            # Most numbers in a text file are this plain, and exact fractions are slow.
            cell = int(cell) if cell.isdigit() else float(cell.replace(",", "."))
        return field_value(field, cell, notation)

    return read


def read_rows(
    grid: Grid,
    columns: Mapping[str, Column],
    readers: Mapping[str, CellReader],
    skipped: Collection[int],
    progress: Progress = unwatched,
) -> tuple[list[Row], list[Problem]]:
    """`columns` and `readers` are by field; `skipped` holds indexes. Other columns are kept."""
    records: list[dict[str, Any]] = [{} for _ in grid.numbers]
    faults: dict[int, list[tuple[str, InvalidValueError]]] = {}
    for done, (name, column) in enumerate(columns.items()):
        known: dict[Cell, Any] = {}
        for index, cell in enumerate(column.cells):
            if index % ROWS_A_REPORT == 0:
                progress(0.8 * (done + index / len(records)) / len(columns))
            try:
                if isinstance(cell, bool):  # which would pass for 1 or 0 as a key
                    value = readers[name](cell)
                elif (value := known.get(cell, known)) is known:
                    value = known[cell] = readers[name](cell)
            except InvalidValueError as error:
                faults.setdefault(index, []).append((column.header, error.with_traceback(None)))
            else:
                if value is not None:
                    records[index][name] = value
    for column in spare_columns(grid, columns):
        for values, cell in zip(records, column.cells, strict=True):
            if not is_blank(cell):
                values.setdefault("extras", {})[column.header] = kept(cell)
    rows, problems, checker = [], [], _RowChecker(grid, columns)
    for index, (number, values) in enumerate(zip(grid.numbers, records, strict=True)):
        if index % ROWS_A_REPORT == 0:
            progress(0.8 + 0.2 * index / len(records))
        if index not in skipped:
            place = Place(grid.place.file, grid.place.sheet, number)
            found = faults.get(index) or checker.faults(number, values)
            if not found:
                rows.append(Row(place, values))
            for header, fault in found:
                problems.append(
                    Problem(replace(place, column=header), fault, values.get("sku", ""))
                )
    return rows, problems


def spare_columns(grid: Grid, columns: Mapping[str, Column]) -> list[Column]:
    """Those that give no field, and are kept to be exported again."""
    used = {header for column in columns.values() for header in (column.header, column.part_of)}
    return [column for column in grid.columns if column.header not in used and not column.part_of]


class _RowChecker:
    """What can be wrong with a row whose cells are each fine."""

    def __init__(self, grid: Grid, columns: Mapping[str, Column]) -> None:
        self._grid, self._table, self._columns = grid, grid.table, columns
        self._ranges = [pair for pair in grid.table.ranges if pair[1] in columns]
        self._first_rows: dict[tuple[Any, ...], int] = {}

    def faults(
        self, number: int, values: Mapping[str, Any]
    ) -> Sequence[tuple[str, InvalidValueError]]:
        if number in self._grid.overlong:
            cause = "the row has more cells than the header, so its values may have slipped"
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
