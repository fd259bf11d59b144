"""Chooses how a product stands in a fixed location."""

import math
from collections.abc import Iterator
from dataclasses import replace

from shelfdesk.model.geometry import BlockGeometry, block_geometry, capacity, orientations
from shelfdesk.model.obstacles import clear_part, is_obstructed
from shelfdesk.model.orientations import cap_orientations
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Location, Orientation, Product, Shelf
from shelfdesk.model.stock import LOAD_SLACK
from shelfdesk.rules.fit import fits
from shelfdesk.rules.locations import location_faults


def fullest_block(
    planogram: Planogram,
    product: Product,
    shelf: Shelf,
    location: Location,
    free_load: float = math.inf,
) -> Block | None:
    """The block that holds the most of a product in a location, as the product's only block.

    It keeps the product's limits, stays clear of obstacles, and weighs at most `free_load`. `None`
    if there is no such block.
    """
    rack = planogram.rack
    if any(location_faults(product, shelf, location)):
        return None
    if product.width is None and is_obstructed(rack, shelf, location):
        return None
    clear = clear_part(rack, shelf, location)
    blocks = (
        block
        for way in orientations(product)
        if fits(planogram, product, shelf, way)
        for sizes in block_geometries(product, shelf, way, rack.gap)
        for block in _largest(product, shelf, clear, way, sizes, free_load)
    )
    return max(blocks, key=lambda block: capacity(product, shelf, block), default=None)


def block_geometries(
    product: Product, shelf: Shelf, way: Orientation, gap: int = 0
) -> list[BlockGeometry]:
    """One geometry for each way in which caps may lie, the usual first, or one without caps."""
    if product.width and not product.cap_orientations:
        return [block_geometry(product, shelf, way, gap)]
    cap_ways = cap_orientations(product, way) if product.width else ()
    return [block_geometry(product, shelf, way, gap, each) for each in cap_ways] or [
        block_geometry(product, shelf, way, gap)._replace(cap_layers=0)
    ]


def stated_cap_orientation(product: Product, sizes: BlockGeometry, caps: int) -> Orientation | None:
    """A new block's `cap_orientation`. It is blank without caps, or without a list of ways."""
    return sizes.cap_orientation if caps and product.cap_orientations else None


def _largest(
    product: Product,
    shelf: Shelf,
    location: Location,
    way: Orientation,
    sizes: BlockGeometry,
    load: float,
) -> Iterator[Block]:
    block = Block(level=shelf.level, x=location.x, sku=product.sku, orientation=way)
    caps = product.min_caps
    supply = math.inf if product.supply is None else product.supply
    units = (load + LOAD_SLACK) / product.weight if product.weight else math.inf
    limits = [
        1 if product.width is None else location.width // sizes.pitch,
        product.max_facings,
        product.max_facings_per_shelf,
        supply - caps,
        (units - caps * sizes.units_per_cap) / sizes.units_per_facing,
    ]
    facings = math.floor(min(limit for limit in limits if limit is not None))
    room = sizes.cap_room(facings)
    if facings >= max(1, product.min_facings, product.min_facings_per_shelf) and room >= caps:
        by_load = (units - facings * sizes.units_per_facing) / max(1, sizes.units_per_cap)
        caps = math.floor(min(room, supply - facings, by_load))
        caps_lie = stated_cap_orientation(product, sizes, caps)
        yield replace(block, facings=facings, caps=caps, cap_orientation=caps_lie)
