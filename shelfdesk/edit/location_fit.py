"""Whether a fixed location can take a product, and how the product then stands in it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from shelfdesk.layout.location_blocks import fullest_block
from shelfdesk.model.fixed_locations import locations_of, size_of, smallest_known_size
from shelfdesk.model.geometry import orientations, pitch
from shelfdesk.model.numbers import InvalidValueError
from shelfdesk.model.obstacles import clear_part, clear_stretches, is_obstructed
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Location, Product, Rack, Shelf
from shelfdesk.model.stock import shelf_load
from shelfdesk.rules import Rule
from shelfdesk.rules.fit import fit_faults, fits

_SHORT_REASONS = {
    Rule.SHELF_HEIGHT: "Too low",
    Rule.SHELF_DEPTH: "Not deep enough",
    Rule.TAGS: "Other tags",
    Rule.UNIT_WEIGHT: "Weight limit",
}


class Refusal(NamedTuple):
    """Why a product cannot go to a location."""

    short: str
    """A few words that fit inside the location on a drawing."""
    message: str


def with_known_size(product: Product, rack: Rack | None) -> Product:
    """The product as it leaves its rack: one without a width remembers its smallest location."""
    if product.width is not None:
        return product
    return replace(product, smallest_location=smallest_known_size(product, rack))


def misfit(
    planogram: Planogram, product: Product, shelf: Shelf, location: Location
) -> Refusal | None:
    """Why a location could not take even one facing of a product if it were free, or `None`."""
    code, known = location.code, product.smallest_location
    if location.blocked:
        return Refusal("Blocked", f"{code} is blocked")
    ways = [way for way in orientations(product) if fits(planogram, product, shelf, way)]
    if not ways:
        fault = next(fit_faults(planogram, product, shelf, orientations(product)[0]))
        return Refusal(_SHORT_REASONS.get(fault.rule, "Does not fit"), fault.message)
    if product.width is None:
        if is_obstructed(planogram.rack, shelf, location):
            why = "its size is unknown, and an obstacle takes a part of the location"
            return Refusal("Obstacle", f"{product.label} may not fit {code}: {why}")
        if known and not size_of(shelf, location).holds(known):
            why = "its size is unknown, and it has only stood in larger locations"
            return Refusal("May be too small", f"{product.label} may not fit {code}: {why}")
    elif (over := min(pitch(product, w, planogram.rack.gap) for w in ways) - location.width) > 0:
        text = f"{product.label} is {planogram.unit.show(over)} too wide for {code}"
        return Refusal("Too narrow", text)
    elif (over := over + location.width - clear_part(planogram.rack, shelf, location).width) > 0:
        text = f"{product.label} is {planogram.unit.show(over)} too wide for {code}"
        return Refusal("Obstacle", f"{text}, because an obstacle is in the way")
    return None


def block_for(planogram: Planogram, product: Product, shelf: Shelf, location: Location) -> Block:
    """The block that fills a free location which has no `misfit` for the product.

    It allows for the product's other blocks on the rack, and for the load on the shelf. If no block
    keeps every limit, it is the best that the location has room for, and shows as a violation.
    """
    location = clear_part(planogram.rack, shelf, location)
    others = planogram.rack.blocks_of.get(product.sku, ())
    facings, caps = sum(b.facings for b in others), sum(b.caps for b in others)
    remaining = replace(
        product,
        min_facings=0,
        min_facings_per_shelf=1,
        min_caps=0,
        max_facings=_less(product.max_facings, facings),
        supply=_less(product.supply, facings + caps),
    )
    one_facing = replace(remaining, max_facings=1, supply=1)
    load = math.inf if shelf.max_load is None else shelf.max_load - shelf_load(planogram, shelf)
    block = (
        fullest_block(planogram, remaining if others else product, shelf, location, load)
        or fullest_block(planogram, remaining, shelf, location, load)
        or fullest_block(planogram, one_facing, shelf, location)
    )
    if block is None:
        raise InvalidValueError(f"{product.label} does not fit {location.code}")
    return block


def free_locations(rack: Rack) -> Iterator[tuple[Shelf, Location]]:
    """The locations that are neither blocked nor taken, from the bottom left."""
    taken = {each.code for each in map(rack.location_of, rack.blocks) if each}
    return ((s, each) for s, each in locations_of(rack) if not (each.blocked or each.code in taken))


def free_locations_near(rack: Rack, level: int, x: float) -> list[tuple[Shelf, Location]]:
    """The free locations: those of this shelf first, and on each shelf the nearest to `x` first."""

    def distance(place: tuple[Shelf, Location]) -> tuple[int, float]:
        shelf, location = place
        return abs(shelf.level - level), max(location.x - x, x - location.end + 1, 0)

    return sorted(free_locations(rack), key=distance)


def in_first_that_fits(
    planogram: Planogram, product: Product, places: Iterable[tuple[Shelf, Location]]
) -> Block | None:
    """The product's block in the first of these free locations that can take it."""
    for shelf, location in places:
        if not misfit(planogram, product, shelf, location):
            return block_for(planogram, product, shelf, location)
    return None


def with_blocks_rehoused(planogram: Planogram, blocks: Iterable[Block], old: Rack) -> Planogram:
    """Put blocks that have lost their place on the `old` rack into the nearest free locations.

    A block for which there is none is left out.
    """
    for block in blocks:
        product = with_known_size(planogram.products[block.sku], old)
        places = free_locations_near(planogram.rack, block.level, block.x)
        if new := in_first_that_fits(planogram, product, places):
            planogram = planogram.with_blocks([*planogram.rack.blocks, new])
    return planogram


def inside(planogram: Planogram, block: Block, location: Location) -> Block:
    """The block, slid as little as needed to lie in a location and clear of its obstacles.

    One that is too wide for that overhangs.
    """
    stretches = clear_stretches(planogram.rack, block.level, location.x, location.end)
    if planogram.products[block.sku].width is None:  # it reaches to the location's right edge
        start, end = stretches[-1] if stretches else (location.x, location.end)
        return replace(block, x=start if end == location.end else location.x)
    width = planogram.width(block)
    wide_enough = [(start, end) for start, end in stretches if end - start >= width]
    places = (
        max(start, min(block.x, end - width))
        for start, end in wide_enough or [(location.x, location.end)]
    )
    return replace(block, x=min(places, key=lambda x: abs(x - block.x)))


def _less(limit: int | None, used: int) -> int | None:
    return None if limit is None else max(0, limit - used)
