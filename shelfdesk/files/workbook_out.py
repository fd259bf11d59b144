"""Writes the clean workbook, with its reports."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from shelfdesk.files.disassemble import table_records, table_row
from shelfdesk.files.listing import OnProgress, unwatched
from shelfdesk.files.reports import summary, unplaced_list, unplaced_on, violation_list
from shelfdesk.files.xlsx_out import Book, ColumnStyle, Picture
from shelfdesk.model.document import Document
from shelfdesk.model.field import NUMERIC, Field, Kind
from shelfdesk.model.records import KeptCell
from shelfdesk.model.tables import TABLES, Table
from shelfdesk.model.units import LengthUnit
from shelfdesk.rules import check_document

_MOST_REPORTED = 5_000
"""A long list that has no plan yet would otherwise be written three times over."""
_MOST_DECIMALS = 10
_AS_EXPORTED = "As exported. Edit the data sheets and export again to bring this up to date."


def encode_workbook(
    document: Document, pictures: Sequence[Picture] = (), progress: OnProgress = unwatched
) -> bytes:
    book = Book(reserved=document.extra_sheets)
    violations = check_document(document)
    book.report(summary(document, list(document.rack_by_name), violations), _AS_EXPORTED)
    for index, table in enumerate(TABLES, 1):
        _add_table(book, document, table)
        progress(index / (len(TABLES) + 2))
    for title, rows in document.extra_sheets.items():
        book.grid(title, rows)
    book.report(violation_list(document, violations), most=_MOST_REPORTED)
    unplaced = [each for rack in document.planograms.values() for each in unplaced_on(rack)]
    book.report(unplaced_list(document, [*unplaced, *document.unassigned]), most=_MOST_REPORTED)
    if pictures:
        book.gallery("Pictures", pictures)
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
        [_style(field, (row[field.name] for row in rows), unit) for field in table],
    )


def _cell(field: Field, value: Any, unit: LengthUnit) -> KeptCell | None:
    if value is None:
        return None
    if field.kind is Kind.LENGTH:
        return unit.exact(value)
    return value if field.kind in NUMERIC else field.to_text(value, unit)


def _style(field: Field, values: Iterable[Any], unit: LengthUnit) -> ColumnStyle:
    """A format that lines decimals up, and rounds neither a value nor one typed over it."""
    if field.kind not in NUMERIC:
        return ColumnStyle("@", ("yes", "no") if field.kind is Kind.FLAG else field.choices)
    if field.kind is Kind.COUNT:
        return ColumnStyle()
    numbers = (_cell(field, value, unit) for value in set(values) - {None})
    decimals = max(map(_decimals, numbers), default=0)
    if not 0 < decimals <= _MOST_DECIMALS:
        return ColumnStyle()
    # No thousands mark: 1,250 on screen is what gets pasted elsewhere, and read either way.
    return ColumnStyle("0." + ("0" * min(decimals, 3)).ljust(_MOST_DECIMALS, "#"))


def _decimals(number: object) -> int:
    return -int(Decimal(str(number)).normalize().as_tuple().exponent)
