"""Every field, described once. Files, the Products table and the inspector all read this."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from shelfdesk.model.field import Field, Kind
from shelfdesk.model.limits import MAX_COUNT, MAX_ITEM_SIZE, MAX_SHELF_LENGTH
from shelfdesk.model.numbers import InvalidValueError, plain_number
from shelfdesk.model.records import Orientation, TagKind

VERTICAL_TAG = "V+"
"""The papers' name for a category. Files may use it; a document holds it as a category."""


@dataclass(frozen=True, eq=False)
class Table:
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
        return {field.name: field for field in self.fields}

    def check_ranges(self, values: Mapping[str, Any]) -> None:
        """Refuse a minimum above its maximum. A field that is not given has its default."""
        for low, high in self.ranges:
            self.check_range(low, high, values)

    def check_range(self, low: str, high: str, values: Mapping[str, Any]) -> None:
        if (most := values.get(high)) is not None:
            least = values.get(low, self[low].default)
            if least is not None and least > most:
                raise InvalidValueError(
                    f"{low} ({plain_number(least)}) is above {high} ({plain_number(most)})"
                )

    def check_record(self, record: object) -> None:
        self.check_ranges({name: getattr(record, name) for pair in self.ranges for name in pair})


def _size(name: str, help: str, *, required: bool = False, highest: int = MAX_ITEM_SIZE) -> Field:
    return Field(name, Kind.LENGTH, name.title(), help, None, required, 1, highest)


def _text(name: str, label: str, help: str, *, required: bool = False) -> Field:
    return Field(name, Kind.TEXT, label, help, "", required)


def _count(name: str, label: str, help: str, default: int | None = None, lowest: int = 0) -> Field:
    return Field(name, Kind.COUNT, label, help, default, lowest=lowest)


_SKU = _text("sku", "SKU", "The product's code. No two products share one.", required=True)
_RACK = _text("rack", "Rack", "The rack's name. With only one rack it may be left blank.")
_LEVEL = Field("level", Kind.COUNT, "Level", "The shelf's number, 1 at the bottom.", required=True)

# fmt: off
PRODUCTS = Table("Products", (
    _SKU,
    _text("name", "Name", "What the product is called."),
    _size("width", "One unit, left to right as it faces the aisle.", required=True),
    _size("height", "One unit, bottom to top. If blank, the product gets no caps."),
    _size("depth", "One unit, front to back. If blank, the product is never turned."),
    Field("profit", Kind.NUMBER, "Profit", "What each facing or cap earns.", 1.0,
          lowest=-MAX_COUNT),
    _text("category", "Category", "The vertical band that the product stands in."),
    Field("tags", Kind.TAGS, "Tags", "What it needs of a shelf, separated by commas.", ()),
    _text("cluster", "Cluster", "Products of one cluster stand on exactly the same shelves."),
    Field("side_allowed", Kind.FLAG, "May turn", "Whether it may stand side-on.", False),
    _count("min_facings", "Min facings", "The fewest facings in all. 0 makes it optional.", 1),
    _count("max_facings", "Max facings", "The most facings in all."),
    _count("min_facings_per_shelf", "Min a shelf", "The fewest facings in one block.", 1),
    _count("max_facings_per_shelf", "Max a shelf", "The most facings in one block.", lowest=1),
    _count("min_shelves", "Min shelves", "The fewest shelves that it stands on.", 0),
    _count("max_shelves", "Max shelves", "The most shelves that it stands on."),
    _count("supply", "Supply", "The units to be had: facings plus caps stay within it."),
    _count("min_caps", "Min caps", "The fewest caps in all.", 0),
    _count("max_cap_layers", "Cap layers", "The most layers of units lying on top.", 0),
    replace(_RACK, help="The rack that it lives on. With only one rack it may be left blank."),
    Field("weight", Kind.WEIGHT, "Weight", "The weight of one unit."),
    _count("max_stack", "Max stack", "How many units may stand on each other.", 1, lowest=1),
    Field("demand", Kind.NUMBER, "Demand", "The units picked in a day."),
), ranges=(
    ("min_facings", "max_facings"),
    ("min_facings_per_shelf", "max_facings_per_shelf"),
    ("min_shelves", "max_shelves"),
), key=("sku",))

SHELVES = Table("Shelves", (
    _RACK,
    _LEVEL,
    _size("length", "The usable length, left to right.", required=True, highest=MAX_SHELF_LENGTH),
    _size("height", "The clear height, up to the shelf above.", required=True),
    _size("depth", "The usable depth, front to back.", required=True),
    Field("tags", Kind.TAGS, "Tags", "What the shelf offers, separated by commas.", ()),
    Field("max_load", Kind.WEIGHT, "Max load", "The most that the shelf carries."),
    Field("min_unit_weight", Kind.WEIGHT, "Lightest unit", "No lighter unit may stand here."),
    Field("max_unit_weight", Kind.WEIGHT, "Heaviest unit", "No heavier unit may stand here."),
    _text("name", "Name", "What the crew calls the shelf, such as its location code."),
), ranges=(("min_unit_weight", "max_unit_weight"),), key=("rack", "level"))

RACKS = Table("Racks", (
    _RACK,
    Field("adjacent_shelves", Kind.FLAG, "Adjacent shelves",
          "Whether a product's shelves must be an unbroken run.", True),
    Field("gap", Kind.LENGTH, "Finger gap", "The room beside each facing.", 0,
          highest=MAX_ITEM_SIZE),
    Field("restock_days", Kind.NUMBER, "Restock days", "The days between refills.", 1.0),
    _text("zone", "Zone", "The picking zone that the rack is in."),
))

CATEGORIES = Table("Categories", (
    _text("category", "Category", "Bands run left to right in this order.", required=True),
    Field("min_width", Kind.PERCENT, "Min width",
          "Where the band is present, it takes at least this share of the shelf.", highest=100),
    Field("tolerance", Kind.PERCENT, "Tolerance",
          "Its width differs between shelves by at most this share of the longest.", highest=100),
    Field("colour", Kind.COLOUR, "Colour", "Such as #4c8dc4. If blank, one is chosen.", ""),
))

TAGS = Table("Tags", (
    _text("tag", "Tag", "The tag's name.", required=True),
    Field("kind", Kind.CHOICE, "Kind",
          "H: shelf and product both have it or both lack it. H+: the product needs it.",
          TagKind.DEMAND, choices=(*TagKind, VERTICAL_TAG)),
))

PLAN = Table("Plan", (
    _RACK,
    _LEVEL,
    Field("x", Kind.LENGTH, "Left edge", "The distance from the shelf's left end.",
          lowest=-MAX_SHELF_LENGTH, highest=2 * MAX_SHELF_LENGTH),
    _SKU,
    Field("orientation", Kind.CHOICE, "Orientation", "Which way the units stand.",
          Orientation.FRONT, choices=tuple(Orientation)),
    _count("facings", "Facings", "The units side by side.", 1),
    _count("caps", "Caps", "The units lying on top.", 0),
    Field("locked", Kind.FLAG, "Locked", "Solving leaves a locked block as it is.", False),
))
# fmt: on

TABLES = (PRODUCTS, SHELVES, RACKS, CATEGORIES, TAGS, PLAN)
