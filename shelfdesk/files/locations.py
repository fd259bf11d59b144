"""The list of locations: as CSV for a warehouse system, and as the stocking list on paper."""

import csv
import io
from collections.abc import Sequence
from decimal import Decimal

from shelfdesk.files.listing import Column, Listing, Value
from shelfdesk.model.document import Document
from shelfdesk.model.field import Kind
from shelfdesk.model.locations import Location, locations
from shelfdesk.model.numbers import plain_number
from shelfdesk.model.records import Orientation

_FORMULA_STARTS = ("=", "+", "-", "@")

STOCKING_COLUMNS: tuple[Column[Location], ...] = (
    Column("No.", lambda each: each.number, Kind.COUNT),
    Column("Shelf", lambda each: each.shelf.level, Kind.COUNT),
    Column("From left", lambda each: each.block.x, Kind.LENGTH),
    Column("SKU", lambda each: each.product.sku),
    Column("Name", lambda each: each.product.name),
    Column("Category", lambda each: each.product.category),
    Column("Stands", lambda each: stance(each.block.orientation)),
    Column("Facings", lambda each: each.block.facings, Kind.COUNT),
    Column("High", lambda each: each.high, Kind.COUNT),
    Column("Caps", lambda each: each.block.caps or None, Kind.COUNT),
    Column("Deep", lambda each: each.deep, Kind.COUNT),
    Column("Holds", lambda each: each.capacity, Kind.COUNT),
)


def stance(orientation: Orientation) -> str:
    return "side-on" if orientation is Orientation.SIDE else "front"


def encode_locations(document: Document, racks: Sequence[str]) -> bytes:
    # Warehouse systems read these by place as often as by name: a new column goes last.
    columns: tuple[Column[Location], ...] = (
        Column("location", lambda each: each.code),
        Column("zone", lambda each: document.rack_by_name[each.rack].zone),
        Column("rack", lambda each: each.rack),
        Column("level", lambda each: each.shelf.level, Kind.COUNT),
        Column("position", lambda each: each.position, Kind.COUNT),
        Column("block", lambda each: each.number, Kind.COUNT),
        Column("sku", lambda each: each.product.sku),
        Column("name", lambda each: each.product.name),
        Column("category", lambda each: each.product.category),
        Column("x", lambda each: each.block.x, Kind.LENGTH),
        Column("width", lambda each: each.width, Kind.LENGTH),
        Column("orientation", lambda each: each.block.orientation.value),
        Column("facings", lambda each: each.block.facings, Kind.COUNT),
        Column("high", lambda each: each.high, Kind.COUNT),
        Column("caps", lambda each: each.block.caps, Kind.COUNT),
        Column("deep", lambda each: each.deep, Kind.COUNT),
        Column("capacity", lambda each: each.capacity, Kind.COUNT),
    )
    records = [each for name in racks for each in locations(document.planograms[name])]
    listing = Listing("Locations", columns, records, document.unit)
    text = io.StringIO(newline="")
    csv.writer(text).writerow(listing.headers)
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows(map(_field, row) for row in listing.cells())
    # Without the byte order mark, Excel takes the file for the Windows code page.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _field(value: Value) -> object:
    if isinstance(value, float):
        return Decimal(plain_number(value))  # 120 rather than 120.0, and never 1e-06
    if isinstance(value, str):
        could_run = value.startswith(("\t", "\r")) or value.lstrip().startswith(_FORMULA_STARTS)
        return "'" + value if could_run else value
    return value
