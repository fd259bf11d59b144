"""A floor's products and slots as arrays, with what the rules allow."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from shelfdesk.floor.labour import LabourModel
from shelfdesk.floor.stops import Stop, picked_block
from shelfdesk.floor.trips import group_starts
from shelfdesk.model.clusters import clusters_by_name
from shelfdesk.model.fixed_locations import smallest_known_size
from shelfdesk.model.geometry import block_geometry, capacity, orientations, pitch, shelf_elevations
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Orientation, Product, Shelf
from shelfdesk.model.stock import LOAD_SLACK, shelf_load
from shelfdesk.reslot.arrays import (
    FIT,
    MOST_IN_CLUSTER,
    PRODUCT,
    SLOT,
    Flags,
    Floats,
    Ints,
    Records,
    Slotting,
)
from shelfdesk.reslot.options import ReslotOptions
from shelfdesk.reslot.slots import ANY_BAND, Slot, floor_slots
from shelfdesk.reslot.walking import StopOrder
from shelfdesk.rules.fit import fits

_Key = TypeVar("_Key", bound=Hashable)
_DOES_NOT_FIT = (1.0, 1.0, 1.0, 0.0)


class SlottingProblem:
    """Products are numbered as in the document. One more slot than `slots` stands for nowhere."""

    def __init__(self, model: LabourModel, options: ReslotOptions) -> None:
        self.model, self.document, self.options = model, model.document, options
        self.slots = floor_slots(self.document, model.finder)
        self.nowhere = len(self.slots)
        self.stops = StopOrder(model.floor, [slot.stop for slot in self.slots])
        products = self.document.products
        self.number_of = {product.sku: number for number, product in enumerate(products)}
        self.product_of_sku = np.array(
            [self.number_of.get(s, -1) for s in model.lines.skus], np.intp
        )
        self.lines = self.by_product(model.trips.lines_of_product) / max(1, model.trips.days)
        self.new = [
            number
            for number, product in enumerate(products)
            if not self.blocks_of(product) and (product.required or self.lines[number])
        ]
        """The products that have no place, and should have one."""
        in_scope = np.array([*(options.covers(slot.rack) for slot in self.slots), False])
        zones = (
            slot.rack.zone for slot, counts in zip(self.slots, in_scope, strict=False) if counts
        )
        self.zones = [zone for zone in dict.fromkeys(zones) if zone]

        slots, free_load, shelf_kinds = self._slot_records(in_scope)
        records = self._product_records(slots, in_scope)
        as_moved = [self._as_moved(product) for product in products]
        records["kind"], examples = _numbered(as_moved)
        fit = self._fit_table([as_moved[number] for number in examples], shelf_kinds)
        self.present = Slotting(records, slots, free_load, np.zeros(len(self.zones) + 1), fit)
        """Every product where it stands today."""
        self.count_zone_lines(self.present)

    def by_product(self, by_sku: Floats | Ints) -> Floats:
        """Figures for the SKUs of the order lines, rearranged for the products."""
        is_known = self.product_of_sku >= 0
        size = len(self.document.products)
        return np.bincount(self.product_of_sku[is_known], by_sku[is_known], size).astype(float)

    def blocks_of(self, product: Product) -> Sequence[Block]:
        """A product's blocks today."""
        rack = self.document.rack_by_name.get(self.document.home(product))
        return rack.blocks_of.get(product.sku, ()) if rack else ()

    def stop_of(self, slot: Slot, block: Block | None) -> Stop:
        """Where a picker stops for a block in a slot."""
        if slot.room.code or block is None:
            return slot.stop
        product = self.document.product_by_sku[block.sku]
        middle = block.x + block.facings * pitch(product, block.orientation, slot.rack.gap) / 2
        return self.model.finder.stop_at(
            slot.rack, shelf_elevations(slot.rack)[block.level], middle
        )

    def count_zone_lines(self, slotting: Slotting) -> None:
        """Work out the lines per day of each of `zones`, and then of all the rest."""
        zone = slotting.slots["zone"][slotting.products["slot"]]
        slotting.zone_lines[:] = np.bincount(zone, self.lines, len(self.zones) + 1)

    def _slot_records(self, in_scope: Flags) -> tuple[Records, Floats, list[Slot]]:
        """Also gives the load that each shelf can still take, and a slot of each kind of shelf."""
        slots, planograms = self.slots, self.document.planograms
        shelf, first = _numbered((slot.rack.name, slot.shelf.level) for slot in slots)
        kind, examples = _numbered(_shelf_kind(slots[at]) for at in first)
        zone_number = {zone: number for number, zone in enumerate(self.zones)}
        records = np.zeros(len(slots) + 1, SLOT)
        records["occupant"], records["zone"], records["shelf"] = -1, len(self.zones), len(first)
        real = records[:-1]
        real["stop"], real["shelf"], real["kind"] = self.stops.number, shelf, kind[shelf]
        real["cell"] = self.stops.stops["cell"][real["stop"]]
        real["needs_reach"] = [slot.stop.needs_reach for slot in slots]
        real["width"] = [slot.room.width for slot in slots]
        real["band"] = [slot.band for slot in slots]
        real["zone"] = [zone_number.get(slot.rack.zone, len(self.zones)) for slot in slots]
        real["is_usable"] = in_scope[:-1] & np.array([slot.is_usable for slot in slots], bool)
        by_shelf = np.argsort(records["shelf"], kind="stable")
        for ring in np.split(by_shelf, group_starts(records["shelf"][by_shelf])[1:]):
            records["next_on_shelf"][ring] = [*ring[1:], ring[0]]
        free_load = np.full(len(first) + 1, math.inf)
        for number, slot in enumerate(slots[at] for at in first):
            if slot.shelf.max_load is not None:
                load = shelf_load(planograms[slot.rack.name], slot.shelf)
                # An overload may stay as it is.
                free_load[number] = max(0.0, slot.shelf.max_load - load) + LOAD_SLACK / 2
        return records, free_load, [slots[first[at]] for at in examples]

    def _product_records(self, slots: Records, in_scope: Flags) -> Records:
        """A product's home is the slot that it is picked from. Its other slots stay unused."""
        products, settings = self.document.products, self.model.floor.settings
        records = np.zeros(len(products), PRODUCT)
        records["home"], records["items"] = self.nowhere, 1
        for at, slot in enumerate(self.slots):
            if slot.block and slot.block is not picked_block(slot.rack, slot.block.sku, settings):
                slots["is_usable"][at] = False
            elif slot.block:
                number = slots["occupant"][at] = self.number_of[slot.block.sku]
                record, blocks = records[number], slot.rack.blocks_of[slot.block.sku]
                record["home"] = at
                record["items"] = max(1, capacity(products[number], slot.shelf, slot.block))
                is_whole = len(blocks) == 1 or not products[number].cluster
                record["is_movable"] = (
                    in_scope[at] and is_whole and not any(b.locked for b in blocks)
                )
        records["is_movable"][self.new] = True
        records["slot"], records["home_items"] = records["home"], records["items"]
        ranks = {category.name: rank for rank, category in enumerate(self.document.categories)}
        records["band"] = [ranks.get(product.category, ANY_BAND) for product in products]
        records["weight"] = [product.weight or 0.0 for product in products]
        records["lines"], records["next_in_cluster"] = self.lines, range(len(products))
        for members in clusters_by_name(products).values():
            ring = [self.number_of[product.sku] for product in members]
            records["next_in_cluster"][ring] = [*ring[1:], ring[0]]
            placed = [number for number in ring if self.blocks_of(products[number])]
            shelves = set(slots["shelf"][records["home"][placed]])
            if len(ring) > MOST_IN_CLUSTER or len(shelves) > 1:
                records["is_movable"][ring] = False
        return records

    def _fit_table(self, products: Sequence[Product], shelves: Sequence[Slot]) -> Records:
        ways = max((len(orientations(product)) for product in products), default=1)
        fit = np.zeros((len(products), max(1, len(shelves)), ways), FIT)
        fit[:] = _DOES_NOT_FIT
        for column, slot in enumerate(shelves):
            planogram = self.document.planograms[slot.rack.name]
            for row, product in enumerate(products):
                for way, orientation in enumerate(orientations(product)):
                    fit[row, column, way] = _fit(planogram, product, slot.shelf, orientation)
        return fit

    def _as_moved(self, product: Product) -> Product:
        """The product with only what decides where it fits, so that equal ones are tried once."""
        rack = self.document.rack_by_name.get(self.document.home(product))
        known = smallest_known_size(product, rack) if product.width is None else None
        return replace(
            product,
            **dict.fromkeys(("sku", "name", "category", "cluster", "rack"), ""),  # type: ignore[arg-type]
            profit=0.0,
            demand=None,
            smallest_location=known,
            extras={},
        )


def _fit(
    planogram: Planogram, product: Product, shelf: Shelf, way: Orientation
) -> tuple[float, float, float, float]:
    """One entry of `Slotting.fit`."""
    if (
        product.min_shelves > 1
        or product.max_shelves == 0
        or not fits(planogram, product, shelf, way)
    ):
        return _DOES_NOT_FIT
    sizes = block_geometry(product, shelf, way, planogram.rack.gap)
    for_caps = sizes.facings_for_caps(product.min_caps)
    least = max(1, product.min_facings, product.min_facings_per_shelf, _or_inf(for_caps))
    most = min(_or_inf(product.max_facings), _or_inf(product.max_facings_per_shelf))
    most = min(most, _or_inf(product.supply) - product.min_caps)
    if product.width is not None:
        caps = sizes.cap_room(_MANY_FACINGS) / _MANY_FACINGS  # on average, for each facing
        return sizes.pitch, sizes.units_per_facing + caps * sizes.units_per_cap, least, most
    known = product.smallest_location
    if product.min_caps or (known and (shelf.height < known.height or shelf.depth < known.depth)):
        return _DOES_NOT_FIT
    return known.width if known else 1, sizes.units_per_facing, least, min(most, 1)


_MANY_FACINGS = 1_000_000


def _shelf_kind(slot: Slot) -> Hashable:
    shelf, rack = slot.shelf, slot.rack
    weights = shelf.min_unit_weight, shelf.max_unit_weight
    return shelf.height, shelf.depth, shelf.tags, weights, rack.gap, rack.is_divided


def _numbered(keys: Iterable[_Key]) -> tuple[Ints, list[int]]:
    """A number for each key, the same for equal ones, and where each number first appears."""
    first: dict[_Key, int] = {}
    firsts = np.array([first.setdefault(key, at) for at, key in enumerate(keys)], np.intp)
    return np.searchsorted(list(first.values()), firsts), list(first.values())


def _or_inf(limit: float | None) -> float:
    return math.inf if limit is None else limit
