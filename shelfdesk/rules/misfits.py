"""Why no shelf could take a product, even if all of them were empty."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from shelfdesk.model.geometry import block_geometry, narrowest_block, orientations, pitch
from shelfdesk.model.obstacles import clear_part, is_obstructed, longest_clear_stretch
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Location, Orientation, Product, Shelf
from shelfdesk.model.stock import LOAD_SLACK
from shelfdesk.rules.fit import shelf_faults
from shelfdesk.rules.locations import may_move_to, usable_width
from shelfdesk.rules.phrases import kilograms, listed
from shelfdesk.rules.violation import Rule

NO_WIDTH = "It has no width, so it can stand only in a fixed location"
_WORDS = {
    Rule.SHELF_HEIGHT: "too tall",
    Rule.SHELF_DEPTH: "too deep",
    Rule.SHELF_LENGTH: "too wide",
    Rule.OBSTACLE: "too wide for the room beside the obstacles",
    Rule.UNIT_WEIGHT: "the wrong weight",
    Rule.TAGS: "the wrong tags",
    Rule.ORIENTATION: "lacks a size that its orientations need",
    Rule.LOCATION: "known only from larger locations",
}


class Misfit(NamedTuple):
    """The rules that keep a product off every shelf, and the reason in a few words."""

    rules: set[Rule]
    reason: str


def misfit_on_rack(planogram: Planogram, product: Product) -> Misfit | None:
    """Why no shelf of a rack could take the product. `None` if one could."""
    return misfit_on_shelves(((planogram, shelf) for shelf in planogram.rack.shelves), product)


def misfit_on_shelves(
    shelves: Iterable[tuple[Planogram, Shelf]], product: Product
) -> Misfit | None:
    """Why none of these shelves, each given with its rack, could take the product, or `None`."""
    usable = [(rack, shelf) for rack, shelf in shelves if product.width or rack.rack.is_divided]
    if not usable:
        return Misfit({Rule.LOCATION}, NO_WIDTH)
    usable = [
        (rack, shelf)
        for rack, shelf in usable
        if not (rack.rack.is_divided and all(each.blocked for each in shelf.locations))
    ]
    if not usable:
        return Misfit({Rule.LOCATION}, "Every location is blocked")
    broken: list[set[Rule]] = []
    overloads = []
    for planogram, shelf in usable:
        for way in orientations(product):
            broken.append(broken_rules(planogram, product, shelf, way))
            if broken[-1]:
                continue
            weight = max(1, product.min_facings_per_shelf) * facing_weight(product, shelf, way)
            if shelf.max_load is None or weight <= shelf.max_load + LOAD_SLACK:
                return None
            overloads.append((weight - shelf.max_load, weight, shelf.max_load))
    if overloads:
        _, weight, limit = min(overloads)
        return Misfit(
            {Rule.SHELF_LOAD},
            f"Too heavy for every shelf{' that suits it' * any(broken)}: its smallest block weighs "
            f"{kilograms(weight)}, and the load limit is {kilograms(limit)}",
        )
    noun = "location" if all(planogram.rack.is_divided for planogram, _ in usable) else "shelf"
    return Misfit(set.union(*broken), _reason(product, broken, noun))


def broken_rules(
    planogram: Planogram, product: Product, shelf: Shelf, way: Orientation
) -> set[Rule]:
    """The rules that the product's smallest block breaks on an empty shelf, but for the load."""
    rules = {fault.rule for fault in shelf_faults(planogram, product, shelf, way)}
    rack = planogram.rack
    if not rack.is_divided:
        width = narrowest_block(product, way, rack.gap)
        if width > shelf.length:
            return rules | {Rule.SHELF_LENGTH}
        is_cut = rack.obstacles_at[shelf.level] and width > longest_clear_stretch(rack, shelf)
        return rules | {Rule.OBSTACLE} if is_cut else rules
    least = max(1, product.min_facings_per_shelf) if product.width else 1
    if any(facings_in(planogram, product, shelf, each, way) >= least for each in shelf.locations):
        return rules
    if rack.obstacles_at[shelf.level]:
        bare = replace(planogram, rack=replace(rack, obstacles=()))
        if any(facings_in(bare, product, shelf, each, way) >= least for each in shelf.locations):
            return rules | {Rule.OBSTACLE}
    return rules | {Rule.SHELF_LENGTH if product.width else Rule.LOCATION}


def facings_in(
    planogram: Planogram, product: Product, shelf: Shelf, location: Location, way: Orientation
) -> int:
    """The most facings that an empty location has room for. 0 if the product may not go there."""
    rack = planogram.rack
    if location.blocked or not may_move_to(product, rack, shelf, location):
        return 0
    if product.width is None:
        return int(not is_obstructed(rack, shelf, location))
    clear = clear_part(rack, shelf, location)
    return max(0, usable_width(shelf, clear)) // pitch(product, way, rack.gap)


def facing_weight(product: Product, shelf: Shelf, way: Orientation) -> float:
    """The kilograms of one facing, with all that is stacked on it and stands behind it."""
    return block_geometry(product, shelf, way).units_per_facing * (product.weight or 0)


def _reason(product: Product, broken: list[set[Rule]], noun: str) -> str:
    common = sorted(set.intersection(*broken))
    if Rule.TAGS in common:
        tags = listed(f"“{tag}”" for tag in product.tags)
        return f"No shelf suits its tags: {tags}" if tags else "Every shelf is for tagged products"
    if Rule.ORIENTATION in common:
        return "A size that its orientations need is unknown"
    if Rule.LOCATION in common:
        return "Its size is unknown, and no location is as large as the smallest it has stood in"
    if Rule.OBSTACLE in common:
        if product.width is None:
            return "Its size is unknown, and an obstacle cuts every location that suits it"
        return "Too wide for the room beside the obstacles"
    if common:
        return f"{listed(_WORDS[rule] for rule in common)} for every {noun}".capitalize()
    others = sorted(set.union(*broken))
    return f"No {noun} suits it: {' or '.join(_WORDS[rule] for rule in others)}"
