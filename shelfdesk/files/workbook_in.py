"""Reads the clean workbook."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from openpyxl.utils import get_column_letter

from shelfdesk.files.assemble import Row, assemble
from shelfdesk.files.cells import (
    Cell,
    Sheet,
    agreed_decimal_mark,
    field_value,
    is_blank,
    kept,
    shown,
)
from shelfdesk.files.errors import FileError, Place
from shelfdesk.files.headers import name_key, split_header, unit_size
from shelfdesk.model.document import Document, KeptSheet
from shelfdesk.model.field import NUMERIC, Field, Kind, Notation
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.tables import PRODUCTS, SHELVES, TABLES, Table
from shelfdesk.model.units import LengthUnit

_HEADER_SEARCH_ROWS = 20


@dataclass(frozen=True)
class _Column:
    header: str
    field: Field | None = None
    unit_size: Fraction | None = None


def read_workbook(sheets: Sequence[Sheet], file: str) -> Document:
    by_key = {name_key(sheet.title): sheet for sheet in reversed(sheets)}
    found = {table.title: by_key.get(name_key(table.title)) for table in TABLES}
    for table in (PRODUCTS, SHELVES):
        sheet = found[table.title]
        if sheet is None:
            titles = ", ".join(each.title for each in sheets)
            cause = f"the sheet {table.title} is missing (the workbook has {titles})"
            raise FileError(Place(file), cause)
        if not sheet.rows:
            raise FileError(Place(file, sheet.title), "the sheet is empty")
    readers = {
        table.title: _TableReader(table, sheet, file)
        for table in TABLES
        if (sheet := found[table.title]) and sheet.rows
    }
    sizes = [size for reader in readers.values() for size in reader.length_units()]
    # A length whose header has no unit is in the workbook's, if there is only one.
    common = sizes[0] if len(set(sizes)) == 1 else None
    document = assemble({title: list(reader.rows(common)) for title, reader in readers.items()})
    used = {sheet.title for sheet in found.values() if sheet}
    return replace(
        document,
        unit=next(
            (u for size in sizes for u in LengthUnit if u.micrometres == size), document.unit
        ),
        extra_columns={title: extra for title, each in readers.items() if (extra := each.extra())},
        extra_sheets={
            sheet.title: _kept_sheet(sheet)
            for sheet in sheets
            if sheet.rows and sheet.title not in used
        },
    )


def _kept_sheet(sheet: Sheet) -> KeptSheet:
    rows = dict(sheet.rows)
    return tuple(tuple(map(kept, rows.get(number, ()))) for number in range(1, max(rows) + 1))


class _TableReader:
    def __init__(self, table: Table, sheet: Sheet, file: str) -> None:
        self._place = Place(file, sheet.title)
        self._fields = {name_key(field.name): field for field in table}
        candidates = range(min(len(sheet.rows), _HEADER_SEARCH_ROWS))
        at = max(candidates, key=lambda index: self._known_headers(sheet.rows[index][1]))
        header_row, self._header_cells = sheet.rows[at]
        self._body = [row for row in sheet.rows[at + 1 :] if row[1] != self._header_cells]
        self._header_place = replace(self._place, row=header_row)
        self._columns = self._read_header()
        present = {column.field for column in self._columns.values()}
        for field in table:
            if field.required and field not in present:
                raise FileError(self._header_place, f"the column {field.name} is missing")

    def length_units(self) -> list[Fraction]:
        return [
            column.unit_size
            for column in self._columns.values()
            if column.field and column.field.kind is Kind.LENGTH and column.unit_size
        ]

    def extra(self) -> tuple[str, ...]:
        return tuple(column.header for column in self._columns.values() if column.field is None)

    def rows(self, common_unit: Fraction | None) -> Iterator[Row]:
        notations = self._notations(common_unit)
        for number, cells in self._body:
            place = Place(self._place.file, self._place.sheet, number)
            values: dict[str, Any] = {}
            for index, column in self._columns.items():
                cell, field = cells[index] if index < len(cells) else None, column.field
                if field is None:
                    if not is_blank(cell):
                        values.setdefault("extras", {})[column.header] = kept(cell)
                elif field.required or not is_blank(cell):
                    try:
                        values[field.name] = field_value(field, cell, notations[index])
                    except InvalidValueError as error:
                        cause = _with_advice(str(error), field)
                        raise FileError(replace(place, column=column.header), cause) from error
            yield Row(place, values)

    def _known_headers(self, cells: Sequence[Cell]) -> int:
        return len({split_header(shown(cell)).key for cell in cells} & self._fields.keys())

    def _read_header(self) -> dict[int, _Column]:
        columns: dict[int, _Column] = {}
        width = max(len(cells) for _, cells in [(0, self._header_cells), *self._body])
        for index in range(width):
            text = shown(self._header_cells[index] if index < len(self._header_cells) else None)
            text, (key, unit) = text.strip(), split_header(text)
            if field := self._fields.get(key):
                place = replace(self._header_place, column=text)
                for other in columns.values():
                    if other.field is field:
                        raise FileError(place, f"{quoted(other.header)} already gives {field.name}")
                try:
                    columns[index] = _Column(text, field, unit_size(field, unit))
                except InvalidValueError as error:
                    raise FileError(place, str(error)) from error
            elif text or not all(map(is_blank, self._cells_in(index))):
                letter = get_column_letter(index + 1)
                taken = any(other.header == text for other in columns.values())
                columns[index] = _Column(text if text and not taken else f"{text} {letter}".strip())
        return columns

    def _cells_in(self, index: int) -> Iterator[Cell]:
        return (cells[index] for _, cells in self._body if index < len(cells))

    def _notations(self, common_unit: Fraction | None) -> Mapping[int, Notation]:
        numeric = [
            i for i, each in self._columns.items() if each.field and each.field.kind in NUMERIC
        ]
        mark = agreed_decimal_mark(cell for index in numeric for cell in self._cells_in(index))
        return {
            index: Notation(column.unit_size or common_unit, column.unit_size or 1, mark)
            for index, column in self._columns.items()
        }


def _with_advice(cause: str, field: Field) -> str:
    if cause.endswith("has no unit"):
        return f"{cause}; put one in the header, as in “{field.header(LengthUnit.MM)}”"
    return cause
