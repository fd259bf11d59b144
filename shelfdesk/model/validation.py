"""Checks a document that a program has built, before it is written, checked or solved.

A plan that breaks rules is still a sound document. A broken one could not be opened again: it has
a value out of range, a repeated name, or a reference to something that is not there.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from operator import attrgetter
from types import NoneType
from typing import Any, TypeVar

from shelfdesk.model import limits
from shelfdesk.model.declarations import fields_of
from shelfdesk.model.document import Document
from shelfdesk.model.field import NUMERIC, WHOLE, Field, Kind
from shelfdesk.model.floor import Aisle, CrossAisle, Floor, FloorSettings
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.records import (
    VERTICAL_TAG,
    Block,
    Category,
    Formatted,
    Location,
    Obstacle,
    Product,
    Rack,
    Shelf,
    Tag,
)
from shelfdesk.model.tables import PRODUCTS, SHELVES, Table
from shelfdesk.model.units import LengthUnit

_Record = TypeVar(
    "_Record",
    Product,
    Rack,
    Shelf,
    Block,
    Category,
    Tag,
    Location,
    Obstacle,
    Aisle,
    CrossAisle,
    FloorSettings,
)
_FIELDS: dict[type, tuple[Field, ...]] = {
    **{kind: fields_of(kind) for kind in (Rack, Shelf, Block, Category, Tag, Obstacle)},
    **{kind: fields_of(kind) for kind in (Aisle, CrossAisle, FloorSettings)},
    Location: fields_of(Location, name_column="code"),
    Product: PRODUCTS.with_optional("width").fields,
}


class InvalidDocumentError(ValueError):
    """A document that cannot be used as it is. The message names the record and the cause."""


def validate_document(document: Document) -> Document:
    """Raise `InvalidDocumentError`, or return the document in the form that a file gives.

    That is the same object, unless a value needed converting: a length such as `12.5 * MM` becomes
    a whole number, shelves are sorted by level, and a block gives its product a rack.
    """
    _check_counts(document)
    parts: dict[str, Any] = {
        "products": _checked(Product, document.products, _product_place, PRODUCTS),
        "racks": _with_locations_checked(_checked_racks(document.racks)),
        "categories": _checked(
            Category, document.categories, lambda c: f"category {quoted(str(c.name))}"
        ),
        "tags": _checked(Tag, document.tags, lambda tag: f"tag {quoted(str(tag.name))}"),
        "unit": _checked_unit(document.unit),
        "floor": document.floor and _checked_floor(document.floor),
    }
    if any(part is not getattr(document, name) for name, part in parts.items()):
        document = replace(document, **parts)
    _check_unique("the SKU", (product.sku for product in document.products))
    _check_unique("the rack name", (rack.name for rack in document.racks))
    _check_unique("the category", (category.name for category in document.categories))
    _check_unique("the tag", (tag.name for tag in document.tags))
    _check_unique("the location", (each.code for each in _all_locations(document.racks)))
    for rack in document.racks:
        try:
            check_rack_position(rack, document.floor)
        except InvalidValueError as error:
            raise InvalidDocumentError(f"rack {quoted(rack.name)}: {error}") from error
    for tag in document.tags:
        if "," in tag.name:
            raise InvalidDocumentError(f"tag {quoted(tag.name)}: its name cannot hold a comma")
    return _with_references_checked(document)


def check_rack_position(rack: Rack, floor: Floor | None) -> None:
    """Raise `InvalidValueError` for an unknown aisle, or an aisle without a side and a `y`."""
    if rack.aisle and (floor is None or rack.aisle not in floor.aisle_by_name):
        raise InvalidValueError(f"there is no aisle {quoted(rack.aisle)}")
    if rack.aisle and (rack.side is None or rack.y is None):
        raise InvalidValueError("a rack in an aisle needs a side and a y")


def _all_locations(racks: Iterable[Rack]) -> Iterable[Location]:
    return (each for rack in racks for shelf in rack.shelves for each in shelf.locations)


def _checked_floor(floor: Floor) -> Floor:
    parts: dict[str, Any] = {
        "aisles": _checked(Aisle, floor.aisles, lambda aisle: f"aisle {quoted(str(aisle.name))}"),
        "cross_aisles": _checked(CrossAisle, floor.cross_aisles, lambda _: "a cross aisle"),
        "settings": _checked(FloorSettings, [floor.settings], lambda _: "the floor")[0],
    }
    if any(part is not getattr(floor, name) for name, part in parts.items()):
        floor = replace(floor, **parts)
    _check_unique("the aisle", (aisle.name for aisle in floor.aisles))
    try:
        floor.check()
    except InvalidValueError as error:
        raise InvalidDocumentError(str(error)) from error
    return floor


def _with_locations_checked(racks: tuple[Rack, ...]) -> tuple[Rack, ...]:
    every = tuple(_all_locations(racks))
    checked = _checked(Location, every, lambda each: f"location {quoted(str(each.code))}")
    remaining, is_same, shelves = iter(checked), checked is every, []
    for shelf in (shelf for rack in racks for shelf in rack.shelves):
        row = tuple(sorted((next(remaining) for _ in shelf.locations), key=attrgetter("x")))
        for left, right in pairwise(row):
            if right.x < left.end:
                cause = f"location {quoted(right.code)} overlaps {quoted(left.code)}"
                raise InvalidDocumentError(cause)
        is_same = is_same and row == shelf.locations
        shelves.append(row)
    if is_same:
        return racks
    rows = iter(shelves)
    return tuple(
        replace(rack, shelves=tuple(replace(s, locations=next(rows)) for s in rack.shelves))
        for rack in racks
    )


def _product_place(product: Product) -> str:
    return f"product {quoted(str(product.sku))}"


def _check_counts(document: Document) -> None:
    for count, limit, what in (
        (len(document.products), limits.MAX_ROWS, "products"),
        (len(document.racks), limits.MAX_RACKS, "racks"),
        (len(document.categories), limits.MAX_CATEGORIES, "categories"),
        (sum(len(rack.shelves) for rack in document.racks), limits.MAX_ROWS, "shelves"),
        (sum(len(rack.blocks) for rack in document.racks), limits.MAX_ROWS, "blocks"),
        (sum(1 for _ in _all_locations(document.racks)), limits.MAX_FIXED_LOCATIONS, "locations"),
    ):
        if count > limit:
            raise InvalidDocumentError(f"there are {count:,} {what}; the limit is {limit:,}")


def _checked_unit(unit: object) -> LengthUnit:
    if unit not in list(LengthUnit):
        raise InvalidDocumentError(f"the unit must be one of {', '.join(LengthUnit)}, not {unit!r}")
    return LengthUnit(str(unit))


def _checked_racks(racks: Sequence[Rack]) -> tuple[Rack, ...]:
    racks = _checked(Rack, racks, lambda rack: f"rack {quoted(str(rack.name))}")
    shelves = _checked_parts(racks, "shelves", Shelf, lambda s: f"shelf {s.level}", SHELVES)
    blocks = _checked_parts(
        racks, "blocks", Block, lambda block: f"block of {quoted(str(block.sku))}"
    )
    obstacles = _checked_parts(racks, "obstacles", Obstacle, lambda _: "an obstacle")
    checked = []
    for rack, own_shelves, own_blocks, own in zip(racks, shelves, blocks, obstacles, strict=True):
        if not 0 < len(own_shelves) <= limits.MAX_SHELVES_PER_RACK:
            cause = f"it must have from 1 to {limits.MAX_SHELVES_PER_RACK} shelves"
            raise InvalidDocumentError(f"rack {quoted(rack.name)}: {cause}")
        levels = [shelf.level for shelf in own_shelves]
        if levels != sorted(set(levels)):
            _check_unique(f"rack {quoted(rack.name)}: the level", map(str, levels))
            own_shelves = tuple(sorted(own_shelves, key=attrgetter("level")))
        _check_obstacles(rack.name, own, levels)
        parts: dict[str, Any] = {"shelves": own_shelves, "blocks": own_blocks, "obstacles": own}
        is_same = all(part is getattr(rack, name) for name, part in parts.items())
        checked.append(rack if is_same else replace(rack, **parts))
    return racks if all(a is b for a, b in zip(racks, checked, strict=True)) else tuple(checked)


def _check_obstacles(rack: str, obstacles: Sequence[Obstacle], levels: Sequence[int]) -> None:
    if len(obstacles) > limits.MAX_OBSTACLES_PER_RACK:
        cause = f"it may have at most {limits.MAX_OBSTACLES_PER_RACK:,} obstacles"
        raise InvalidDocumentError(f"rack {quoted(rack)}: {cause}")
    for each in obstacles:
        if each.level is not None and each.level not in levels:
            cause = f"the rack has no shelf {each.level}"
            raise InvalidDocumentError(f"rack {quoted(rack)}, an obstacle: {cause}")


def _checked_parts(
    racks: Sequence[Rack],
    attribute: str,
    kind: type[_Record],
    place: Callable[[_Record], str],
    table: Table | None = None,
) -> list[tuple[_Record, ...]]:
    """One kind of part of each rack. They are checked all at once, which is much quicker."""
    own = [tuple(getattr(rack, attribute)) for rack in racks]

    def full_place(record: _Record) -> str:
        rack = next(r for r, parts in zip(racks, own, strict=True) if record in parts)
        return f"rack {quoted(rack.name)}, {place(record)}"

    every = tuple(record for parts in own for record in parts)
    checked = _checked(kind, every, full_place, table)
    if checked is every:
        return own
    remaining = iter(checked)
    return [tuple(next(remaining) for _ in parts) for parts in own]


def _checked(
    kind: type[_Record],
    records: Sequence[_Record],
    place: Callable[[_Record], str],
    table: Table | None = None,
) -> tuple[_Record, ...]:
    """The records with checked values: the same tuple, if none needed converting."""
    records = tuple(records)
    for record in records:
        if not isinstance(record, kind):
            raise InvalidDocumentError(f"{quoted(repr(record))} is not a {kind.__name__}")
    doubtful = [f for f in _FIELDS[kind] if not _all_plain(f, map(attrgetter(f.name), records))]
    checked = []
    for record in records:
        try:
            values = {f.name: _converted(f, getattr(record, f.name)) for f in doubtful}
            checked.append(replace(record, **values) if values else record)
            if table:
                table.check_record(checked[-1])
            if not isinstance(record, FloorSettings):
                for header, cell in record.extras.items():
                    _check_kept_cell(header, cell)
        except InvalidValueError as error:
            raise InvalidDocumentError(f"{place(record)}: {error}") from error
    return tuple(checked) if doubtful else records


def _converted(field: Field, value: Any) -> Any:
    checked = field.checked(value)
    if field.kind is Kind.CHOICE and checked == VERTICAL_TAG:
        raise InvalidValueError(f"a {checked} tag is a category: give it as a Category")
    return checked


def _all_plain(field: Field, values: Iterable[Any]) -> bool:
    """Whether each value is valid as it is."""
    try:
        values = _representatives(field, list(values))
        pairs = zip(map(type, values), values, strict=True)
        is_choice_list = field.kind is Kind.TAGS and bool(field.choices)
        for kind, value in (p for p in pairs if p[1] != ()) if is_choice_list else set(pairs):
            checked = _converted(field, value)
            is_same_kind = type(checked) is kind or (kind is int and type(checked) is float)
            if is_choice_list and kind is tuple:  # text equals a member, but is not one
                is_same_kind = list(map(type, checked)) == list(map(type, value))
            if not (is_same_kind and checked == value):
                return False
    except (InvalidValueError, TypeError):  # a list cannot go into a set
        return False
    return True


def _representatives(field: Field, values: list[Any]) -> list[Any]:
    """A few of a long column's values. If these are valid, so are all."""
    kinds = set(map(type, values)) - {NoneType}
    if len(kinds) > 1 or tuple in kinds:  # equal values may then be of different types
        return values
    distinct = set(values)
    blank = [None] * (None in distinct)
    distinct.discard(None)
    if kinds == {str} and field.kind is Kind.TEXT:
        return [*blank, max(distinct, key=len), *(each for each in distinct if not each.strip())]
    is_number = kinds == {int} or (kinds == {float} and field.kind not in WHOLE)
    if is_number and field.kind in NUMERIC and all(each == each for each in distinct):  # no NaN
        return [*blank, min(distinct), max(distinct)]
    return [*blank, *distinct]


def _check_kept_cell(header: object, cell: object) -> None:
    value = cell.value if isinstance(cell, Formatted) else cell
    is_number = isinstance(value, int | float) and math.isfinite(value)
    if not isinstance(header, str) or not (is_number or isinstance(cell, str)):
        raise InvalidValueError(f"the extra column {header!r} cannot hold {cell!r}")


def _check_unique(what: str, names: Iterable[str]) -> None:
    # Files drop the spaces around a name, so names that differ only by those are the same.
    for name, count in Counter(map(str.strip, names)).most_common(1):
        if count > 1:
            raise InvalidDocumentError(f"{what} {quoted(name)} is repeated")


def _with_references_checked(document: Document) -> Document:
    for product in document.products:
        if product.rack and product.rack not in document.rack_by_name:
            cause = f"there is no rack {quoted(product.rack)}"
            raise InvalidDocumentError(f"{_product_place(product)}: {cause}")
    given: dict[str, str] = {}
    for rack in document.racks:
        for block in rack.blocks:
            if block.sku not in document.product_by_sku:
                cause = "there is no product with this SKU"
            elif block.level not in rack.shelf_at:
                cause = f"the rack has no shelf {block.level}"
            else:
                home = document.home(document.product_by_sku[block.sku])
                home = home or given.setdefault(block.sku, rack.name)
                if home == rack.name:
                    continue
                cause = f"the product is assigned to rack {quoted(home)}"
            place = f"rack {quoted(rack.name)}, block of {quoted(block.sku)}"
            raise InvalidDocumentError(f"{place}: {cause}")
    if not given:
        return document
    products = (replace(p, rack=given[p.sku]) if p.sku in given else p for p in document.products)
    return replace(document, products=tuple(products))
