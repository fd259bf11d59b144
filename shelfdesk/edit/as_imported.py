"""The values that each product had in the last imported list.

A new import compares with them to tell a planner's edit from a change in the list. They are one of
the document's extra sheets, so they are saved, exported and undone with the rest.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shelfdesk.model.document import Document
from shelfdesk.model.field import Kind
from shelfdesk.model.records import Formatted, KeptCell
from shelfdesk.model.tables import PRODUCTS
from shelfdesk.model.units import MM, LengthUnit

SHEET_TITLE = "Products as imported"
_CONVERTED_KINDS = frozenset({Kind.TAGS, Kind.LENGTH})

ImportedValues = Mapping[str, Mapping[str, Any]]
"""By SKU, the values by field name."""


def as_imported(document: Document) -> dict[str, dict[str, Any]]:
    """By SKU, each product's imported values by field name. Empty if nothing was imported."""
    headers, *rows = document.extra_sheets.get(SHEET_TITLE) or [()]
    by_header = {field.header(LengthUnit.MM): field for field in PRODUCTS}
    fields = [by_header.get(str(header)) for header in headers]
    records = (
        {
            field.name: _value(field.kind, cell)
            for field, cell in zip(fields, row, strict=False)
            if field and cell is not None
        }
        for row in rows
    )
    return {str(record["sku"]): record for record in records if "sku" in record}


def with_as_imported(document: Document, imported: ImportedValues) -> Document:
    """The document with these as its imported values."""
    given = {"sku"}.union(*imported.values())
    fields = [field for field in PRODUCTS if field.name in given]
    columns = (_cells(f.kind, [each.get(f.name) for each in imported.values()]) for f in fields)
    sheet = (tuple(field.header(LengthUnit.MM) for field in fields), *zip(*columns, strict=True))
    return replace(document, extra_sheets={**document.extra_sheets, SHEET_TITLE: sheet})


def _cells(kind: Kind, values: list[Any]) -> list[KeptCell | None]:
    match kind:
        case Kind.LENGTH:
            return [each / MM if isinstance(each, int) else each for each in values]
        case Kind.CHOICE:
            return [None if each is None else str(each) for each in values]
        case Kind.TAGS:
            return [", ".join(each) or None if isinstance(each, tuple) else each for each in values]
    return values


def _value(kind: Kind, cell: KeptCell) -> Any:
    """A cell as a field's value. The sheet may have been edited in Excel, so it can be anything."""
    plain = cell.value if isinstance(cell, Formatted) else cell
    if kind not in _CONVERTED_KINDS:
        return plain
    if kind is Kind.TAGS:
        return tuple(str(plain).split(", "))
    return plain if isinstance(plain, str) else round(plain * MM)
