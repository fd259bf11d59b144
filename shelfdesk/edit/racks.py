"""Adds, copies, renames and deletes racks."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from shelfdesk.edit.names import check_count, check_new_name, unused_name
from shelfdesk.edit.products import delete_products, taken_off
from shelfdesk.edit.rack_copy import empty_copy
from shelfdesk.model.document import Document
from shelfdesk.model.fixed_locations import locations_of
from shelfdesk.model.limits import MAX_FIXED_LOCATIONS, MAX_RACKS, MAX_ROWS
from shelfdesk.model.records import Rack, Shelf
from shelfdesk.model.units import MM
from shelfdesk.model.validation import check_rack_position

_INCH = 25_400


class Preset(NamedTuple):
    """A common type of rack, with the clear height of each shelf from the bottom up."""

    title: str
    length: int
    depth: int
    heights: tuple[int, ...]

    def rack(self, name: str) -> Rack:
        """A new, empty rack of this type."""
        shelves = (
            Shelf(level=level, length=self.length, height=height, depth=self.depth)
            for level, height in enumerate(self.heights, 1)
        )
        return Rack(name=name, shelves=tuple(shelves))


PRESETS = (
    Preset("Shelving bay", 1000 * MM, 400 * MM, (350 * MM,) * 5),
    Preset("Small-parts bay", 1300 * MM, 300 * MM, (220 * MM,) * 8),
    Preset("Long-span shelving", 2400 * MM, 600 * MM, (500 * MM, *(400 * MM,) * 4)),
    Preset("Carton rack", 2700 * MM, 800 * MM, (500 * MM,) * 4),
    Preset("Gondola, three bays", 3750 * MM, 450 * MM, (400 * MM, *(300 * MM,) * 5)),
    Preset("48-inch shelving", 48 * _INCH, 18 * _INCH, (14 * _INCH,) * 5),
)


def next_rack_name(document: Document) -> str:
    """An unused name that follows the last rack's."""
    return unused_name(document.racks[-1].name if document.racks else "A", document.rack_by_name)


def add_rack(document: Document, rack: Rack, index: int | None = None) -> Document:
    """Add a rack at `index`, or at the end. Its name and its location codes must be new."""
    check_new_name(rack.name, document.rack_by_name, "rack")
    check_count(len(document.racks) + 1, MAX_RACKS, "racks")
    check_rack_position(rack, document.floor)
    if rack.is_divided:
        _check_new_locations(document, rack)
    products = document.products
    if len(document.racks) == 1 and document.racks[0].blocks:
        # With one rack, a blank rack name means that rack. Name it, so its products stay on it.
        products = tuple(replace(p, rack=document.home(p)) for p in products)
    racks = list(document.racks)
    racks.insert(len(racks) if index is None else index, rack)
    return replace(document, products=products, racks=tuple(racks))


def duplicate_rack(document: Document, name: str, new_name: str) -> Document:
    """Add an empty copy next to a rack. A product is on one rack only, so blocks are not copied."""
    copy = empty_copy(document, document.rack_by_name[name], new_name)
    check_count(sum(len(rack.shelves) for rack in (*document.racks, copy)), MAX_ROWS, "shelves")
    return add_rack(document, copy, list(document.rack_by_name).index(name) + 1)


def rename_rack(document: Document, old: str, new: str) -> Document:
    """Rename a rack. Its products stay assigned to it."""
    if new == old:
        return document
    check_new_name(new, document.rack_by_name, "rack")
    racks = tuple(replace(rack, name=new) if rack.name == old else rack for rack in document.racks)
    products = tuple(replace(p, rack=new) if p.rack == old else p for p in document.products)
    return replace(document, racks=racks, products=products)


def delete_racks(
    document: Document, names: Collection[str], *, with_products: bool = False
) -> Document:
    """Delete racks and their blocks, and their products too if `with_products` is set.

    Products that stay have a blank rack. If only one rack is left, that assigns them to it: see
    `only_rack_left`.
    """
    deleted = {name: document.rack_by_name[name] for name in names}
    racks = tuple(rack for rack in document.racks if rack.name not in deleted)
    rack_of = {sku: deleted[name] for name in deleted for sku in document.planograms[name].products}
    if with_products:
        return replace(delete_products(document, rack_of), racks=racks)
    products = (
        replace(taken_off(p, rack_of[p.sku]), rack="") if p.sku in rack_of else p
        for p in document.products
    )
    return replace(document, racks=racks, products=tuple(products))


def only_rack_left(document: Document, names: Collection[str]) -> str:
    """The rack that gets every product if these are deleted. Blank unless exactly one is left."""
    left = document.rack_by_name.keys() - names
    return left.pop() if len(left) == 1 else ""


def _check_new_locations(document: Document, rack: Rack) -> None:
    taken = set(document.location_by_code)
    for _, location in locations_of(rack):
        check_new_name(location.code, taken, "location")
        taken.add(location.code)
    check_count(len(taken), MAX_FIXED_LOCATIONS, "locations")
