"""The tables of a document: each is a sheet of the workbook, with the columns of one record."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from shelfdesk.model.declarations import fields_of
from shelfdesk.model.field import Field, Group, Kind
from shelfdesk.model.numbers import InvalidValueError, plain_number
from shelfdesk.model.records import (
    Block,
    Category,
    Location,
    LocationSize,
    Obstacle,
    Product,
    Rack,
    Shelf,
    Tag,
)


@dataclass(frozen=True, eq=False)
class Table:
    """A list of fields, with the rules that hold between them."""

    title: str
    """The sheet's title in the workbook. In lower case, the key in the document."""
    fields: tuple[Field, ...]
    ranges: tuple[tuple[str, str], ...] = ()
    """Pairs of fields of which the first may not exceed the second."""
    key: tuple[str, ...] = ()
    """The fields whose values, taken together, no two rows share."""

    def __getitem__(self, name: str) -> Field:
        return self.by_name[name]

    def __iter__(self) -> Iterator[Field]:
        return iter(self.fields)

    @cached_property
    def by_name(self) -> Mapping[str, Field]:
        """The fields by column name."""
        return {field.name: field for field in self.fields}

    def with_optional(self, *names: str) -> "Table":
        """The same table, in which these fields may be blank."""
        fields = (replace(f, required=False) if f.name in names else f for f in self)
        return replace(self, fields=tuple(fields))

    def without(self, *names: str) -> "Table":
        """The same table, with fewer fields."""
        return replace(self, fields=tuple(f for f in self if f.name not in names))

    def check_ranges(self, values: Mapping[str, Any]) -> None:
        """Refuse a minimum above its maximum. A field that is not given has its default."""
        for low, high in self.ranges:
            self.check_range(low, high, values)

    def check_range(self, low: str, high: str, values: Mapping[str, Any]) -> None:
        """Refuse a value of the field `low` above that of the field `high`."""
        if (most := values.get(high)) is not None:
            least = values.get(low, self[low].default)
            if least is not None and least > most:
                raise InvalidValueError(
                    f"{low} ({plain_number(least)}) is above {high} ({plain_number(most)})"
                )

    def check_record(self, record: object) -> None:
        """Refuse a record that has a minimum above its maximum."""
        for low, high in self.ranges:
            least, most = getattr(record, low), getattr(record, high)
            if least is not None and most is not None and least > most:
                self.check_range(low, high, {low: least, high: most})


_RACK, *_RACK_SETTINGS = fields_of(Rack, name_column="rack")
_RACK = replace(_RACK, required=False)

PRODUCTS = Table(
    "Products",
    fields_of(Product),
    ranges=(
        ("min_facings", "max_facings"),
        ("min_facings_per_shelf", "max_facings_per_shelf"),
        ("min_shelves", "max_shelves"),
    ),
    key=("sku",),
)
SHELVES = Table(
    "Shelves",
    (_RACK, *fields_of(Shelf)),
    ranges=(("min_unit_weight", "max_unit_weight"),),
    key=("rack", "level"),
)
RACKS = Table("Racks", (_RACK, *_RACK_SETTINGS))
CATEGORIES = Table("Categories", fields_of(Category, name_column="category"))
TAGS = Table("Tags", fields_of(Tag, name_column="tag"))
_CODE, *_LOCATION_SIZES = fields_of(Location, name_column="location")
LOCATIONS = Table(
    "Locations", (_CODE, _RACK, SHELVES["level"], *_LOCATION_SIZES), key=("location",)
)
PLAN = Table(
    "Plan",
    (
        _RACK,
        # A blank `x` is not 0: it asks for the block to be laid out.
        *(replace(f, default=None) if f.name == "x" else f for f in fields_of(Block)),
        Field(
            "location",
            Kind.TEXT,
            "Location",
            "The fixed location that the block is in. With it, rack, level and x may be blank, and "
            "blank facings are as many as fit.",
            "",
            group=Group.FLOOR,
            since=2,
        ),
    ),
)
OBSTACLES = Table("Obstacles", (_RACK, *fields_of(Obstacle)))
SMALLEST_LOCATIONS = Table(
    "Smallest locations",
    (
        replace(PRODUCTS["sku"], help="A product that has no width, and has been moved."),
        *fields_of(LocationSize),
    ),
    key=("sku",),
)

TABLES = (PRODUCTS, SHELVES, RACKS, CATEGORIES, TAGS, PLAN)
"""The tables that every document has."""
