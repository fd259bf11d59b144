"""Turns a `Document` into the rows of its tables. `assemble` does the reverse."""

from collections.abc import Iterator
from typing import Any

from shelfdesk.model.document import Document
from shelfdesk.model.tables import CATEGORIES, PLAN, PRODUCTS, RACKS, SHELVES, TAGS, Table


def table_rows(document: Document, table: Table) -> Iterator[dict[str, Any]]:
    """Each row's values by field name, and its `extras`."""
    for record, given in _records(document, table):
        row = {
            name: given[name] if name in given else getattr(record, name) for name in table.by_name
        }
        row["extras"] = record.extras
        yield row


def _records(document: Document, table: Table) -> Iterator[tuple[Any, dict[str, str]]]:
    """Each record, with the values that are not its own attributes."""
    racks = document.racks
    return {
        PRODUCTS.title: ((product, {}) for product in document.products),
        SHELVES.title: ((shelf, {"rack": rack.name}) for rack in racks for shelf in rack.shelves),
        RACKS.title: ((rack, {"rack": rack.name}) for rack in racks),
        CATEGORIES.title: ((each, {"category": each.name}) for each in document.categories),
        TAGS.title: ((tag, {"tag": tag.name}) for tag in document.tags),
        PLAN.title: ((block, {"rack": rack.name}) for rack in racks for block in rack.blocks),
    }[table.title]
