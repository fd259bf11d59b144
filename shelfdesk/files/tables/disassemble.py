"""Turns a `Document` into the rows of its tables. `assemble` does the reverse."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import attrgetter
from typing import Any

from shelfdesk.model.document import Document
from shelfdesk.model.fixed_locations import locations_of
from shelfdesk.model.floor import AISLES, CROSS_AISLES, FLOOR_SETTINGS, FLOOR_TABLES
from shelfdesk.model.pallets import CountsTable
from shelfdesk.model.tables import (
    CATEGORIES,
    LOCATIONS,
    OBSTACLES,
    PLAN,
    PRODUCTS,
    RACKS,
    SHELVES,
    SMALLEST_LOCATIONS,
    TABLES,
    TAGS,
    Table,
)

STORED_TABLES = (*TABLES, OBSTACLES, LOCATIONS, *FLOOR_TABLES, SMALLEST_LOCATIONS)
"""All tables of a document, apart from those of the studies and the order lines."""
_NAME_COLUMNS = {RACKS: "rack", CATEGORIES: "category", TAGS: "tag", AISLES: "aisle"}

Values = dict[str, Any]


def table_rows(document: Document, table: Table) -> list[Values]:
    """Each row of one of the `STORED_TABLES`: its values by field name, and its `extras`."""
    return [row for record in row_sources(document, table) for row in rows_from(table, record)]


def row_sources(document: Document, table: Table) -> Iterable[Any]:
    """The records that a table's rows come from. For the parts of racks, the racks."""
    if table is SMALLEST_LOCATIONS:
        return (product for product in document.products if product.smallest_location)
    if table in FLOOR_TABLES:
        floor = document.floor
        if floor is None:
            return ()
        parts: dict[Table, Iterable[Any]] = {AISLES: floor.aisles, CROSS_AISLES: floor.cross_aisles}
        return (floor.settings,) if table is FLOOR_SETTINGS else parts[table]
    lists: dict[Table, Iterable[Any]] = {
        PRODUCTS: document.products,
        CATEGORIES: document.categories,
        TAGS: document.tags,
    }
    return lists.get(table, document.racks)


def rows_from(table: Table, record: Any) -> list[Values]:
    """The rows that one of `row_sources` gives. They depend on nothing but that record."""
    if table is SHELVES:
        return [table_row(table, shelf, rack=record.name) for shelf in record.shelves]
    if table is PLAN:
        return [table_row(table, block, rack=record.name, location="") for block in record.blocks]
    if table is OBSTACLES:
        return [table_row(table, each, rack=record.name) for each in record.obstacles]
    if table is LOCATIONS:
        return [
            table_row(table, each, location=each.code, rack=record.name, level=shelf.level)
            for shelf, each in locations_of(record)
        ]
    if table is SMALLEST_LOCATIONS:
        return [table_row(table, record.smallest_location, sku=record.sku, extras={})]
    return [table_row(table, record)]


def table_row(table: Table, record: Any, **given: Any) -> Values:
    """A record's values by field name, and its `extras`. `given` are those that it lacks."""
    if isinstance(table, CountsTable):
        return {name: table.value(record, name) for name in (*table.by_name, "extras")}
    if table in _NAME_COLUMNS:
        given[_NAME_COLUMNS[table]] = record.name
    names, read = _columns(table)
    if given:
        return {name: given[name] if name in given else getattr(record, name) for name in names}
    return dict(zip(names, read(record), strict=True))


@lru_cache(maxsize=64)
def _columns(table: Table) -> tuple[tuple[str, ...], Callable[[Any], tuple[Any, ...]]]:
    """The keys of a row, and a quick way to read them all from a record."""
    names = (*table.by_name, "extras")
    return names, attrgetter(*names)
