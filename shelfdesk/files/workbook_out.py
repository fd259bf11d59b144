"""Writes the clean workbook."""

from typing import Any

from shelfdesk.files.disassemble import table_records, table_row
from shelfdesk.files.xlsx_out import Book
from shelfdesk.model.document import Document
from shelfdesk.model.field import NUMERIC, Field, Kind
from shelfdesk.model.records import KeptCell
from shelfdesk.model.tables import TABLES, Table
from shelfdesk.model.units import LengthUnit


def encode_workbook(document: Document) -> bytes:
    book = Book()
    for table in TABLES:
        _add_table(book, document, table)
    for title, rows in document.extra_sheets.items():
        book.grid(title, rows)
    return book.finish()


def _add_table(book: Book, document: Document, table: Table) -> None:
    rows = [table_row(table, *record) for record in table_records(document, table)]
    unit = document.unit
    extra = dict.fromkeys(document.extra_columns.get(table.title, ()))
    for row in rows:
        extra |= dict.fromkeys(row["extras"])
    book.table(
        table.title,
        [*(field.header(unit) for field in table), *extra],
        (
            [*(_cell(f, row[f.name], unit) for f in table), *map(row["extras"].get, extra)]
            for row in rows
        ),
    )


def _cell(field: Field, value: Any, unit: LengthUnit) -> KeptCell | None:
    if value is None:
        return None
    if field.kind is Kind.LENGTH:
        return unit.exact(value)
    return value if field.kind in NUMERIC else field.to_text(value, unit)
