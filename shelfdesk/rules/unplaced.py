"""Why a product is not on a shelf."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from shelfdesk.model.document import Document
from shelfdesk.model.geometry import narrowest_block, orientations, pitch
from shelfdesk.model.numbers import counted
from shelfdesk.model.obstacles import clear_stretches
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Orientation, Product, Shelf
from shelfdesk.model.stock import LOAD_SLACK, shelf_load
from shelfdesk.rules.fit import fits
from shelfdesk.rules.misfits import facing_weight, facings_in, misfit_on_rack
from shelfdesk.rules.phrases import kilograms


class _FreeRoom(NamedTuple):
    """What one shelf has left for a product in one orientation."""

    shelf: Shelf
    way: Orientation
    name: str
    """The shelf or its best free location, as a message names it."""
    facings: int
    """The most that there is room for, whatever they weigh."""
    free_load: float
    facing_weight: float

    @property
    def facings_within_load(self) -> int:
        if math.isinf(self.free_load) or not self.facing_weight:
            return self.facings
        return min(self.facings, math.floor((self.free_load + LOAD_SLACK) / self.facing_weight))


def why_unplaced(document: Document, product: Product) -> str:
    """The reason, in a few words, for a product that has no block."""
    home = document.home(product)
    if not home:
        return "Not assigned to a rack"
    planogram = document.planograms[home]
    if reason := why_it_fits_nowhere(planogram, product):
        return reason
    if product.supply == 0 or product.max_facings == 0 or product.max_shelves == 0:
        return "Its supply, max facings or max shelves is 0"
    least = max(1, product.min_facings_per_shelf)
    rooms = [room for room in _free_rooms(planogram, product) if room.facings >= least]
    if not rooms:
        return _why_no_room(planogram, product)
    light = [room for room in rooms if room.facings_within_load >= least]
    if not light:
        over, level = min((least * r.facing_weight - r.free_load, r.shelf.level) for r in rooms)
        return f"Too heavy: {kilograms(over)} over the load limit of shelf {level}"
    minimum = f"its minimum of {counted(product.min_facings, 'facing')}"
    if not _reaches_minimum(product, ((room.way, room.facings) for room in rooms)):
        return f"No room for {minimum}"
    if not _reaches_minimum(product, ((room.way, room.facings_within_load) for room in light)):
        return f"Too heavy: {minimum} would go over the load limits"
    best = min(light, key=lambda room: _shortfall(planogram, product, room.shelf, room.way))
    return f"Not placed yet; {best.name} has room"


def why_it_fits_nowhere(planogram: Planogram, product: Product) -> str:
    """Blank if some shelf of the rack, when empty, could take the product."""
    misfit = misfit_on_rack(planogram, product)
    return misfit.reason if misfit else ""


def _suitable(planogram: Planogram, product: Product) -> Iterator[tuple[Shelf, Orientation]]:
    for shelf in planogram.rack.shelves:
        for way in orientations(product):
            if fits(planogram, product, shelf, way):
                yield shelf, way


def _free_rooms(planogram: Planogram, product: Product) -> Iterator[_FreeRoom]:
    rack = planogram.rack
    for shelf, way in _suitable(planogram, product):
        if rack.is_divided:
            taken = {rack.location_of(block) for block in rack.blocks_at[shelf.level]}
            free = (each for each in shelf.locations if each not in taken)
            sizes = ((facings_in(planogram, product, shelf, at, way), at.code) for at in free)
            facings, code = max(sizes, key=lambda size: size[0], default=(0, ""))
            name = f"location {code}"
        else:
            length = _free_in_one_piece(planogram, shelf)
            facings, name = length // pitch(product, way, rack.gap), f"shelf {shelf.level}"
        limit = math.inf if shelf.max_load is None else shelf.max_load
        facings = min(facings, product.max_facings_per_shelf or facings)
        load = limit - shelf_load(planogram, shelf)
        yield _FreeRoom(shelf, way, name, facings, load, facing_weight(product, shelf, way))


def _reaches_minimum(product: Product, rooms: Iterable[tuple[Orientation, int]]) -> bool:
    """Whether the shelves with the most room, in one orientation, take the minimum facings."""
    by_way: dict[Orientation, list[int]] = {}
    for way, facings in rooms:
        by_way.setdefault(way, []).append(facings)
    best = (sorted(each, reverse=True)[: product.max_shelves] for each in by_way.values())
    return max(map(sum, best)) >= product.min_facings


def _shortfall(planogram: Planogram, product: Product, shelf: Shelf, way: Orientation) -> int:
    """How much more length a shelf needs for the product's smallest block."""
    return narrowest_block(product, way, planogram.rack.gap) - _free_in_one_piece(planogram, shelf)


def _free_in_one_piece(planogram: Planogram, shelf: Shelf) -> int:
    """The widest gap that sliding a shelf's blocks can make, if none passes an obstacle."""
    rack, free = planogram.rack, planogram.free_length(shelf.level)
    if not rack.obstacles_at[shelf.level]:
        return free
    spans = [(block.x, planogram.width(block)) for block in rack.blocks_at[shelf.level]]
    gaps = (
        end - start - sum(width for x, width in spans if start <= x + width // 2 < end)
        for start, end in clear_stretches(rack, shelf.level, 0, shelf.length)
    )
    return min(free, max(gaps, default=0))


def _why_no_room(planogram: Planogram, product: Product) -> str:
    if planogram.rack.is_divided:
        if product.width is None and product.min_facings_per_shelf > 1:
            return "It has no width, so it counts as one facing, and its minimum per shelf is more"
        return "No room: every location that suits it is taken"
    short, level = min(
        (_shortfall(planogram, product, shelf, way), shelf.level)
        for shelf, way in _suitable(planogram, product)
    )
    beside = ", beside an obstacle" if planogram.rack.obstacles_at[level] else ""
    return f"No room: {planogram.unit.show(short)} short on shelf {level}{beside}"
