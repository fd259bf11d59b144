"""How much of a product a plan holds, how long that lasts, and the objectives of a solve."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple

from shelfdesk.model.document import Document
from shelfdesk.model.geometry import block_geometry, capacity
from shelfdesk.model.labour_rates import LabourRates, rates_of
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block, Product, Rack, Shelf

LOAD_SLACK = 1e-7
"""Kilograms allowed over a limit, so that ten times 0.1 kg is not more than 1 kg."""


def counted_facings(product: Product, block: Block) -> int:
    """A block's facings. A product without a width counts as one, whatever a list said."""
    return 1 if product.width is None else block.facings


def counted_capacity(product: Product, shelf: Shelf, block: Block) -> int:
    """A block's capacity. For a product without a width, that of one facing."""
    if product.width is None:
        return block_geometry(product, shelf, block.orientation).units_per_facing
    return capacity(product, shelf, block)


def block_load(product: Product, shelf: Shelf, block: Block) -> float:
    """The kilograms in a block when it is full."""
    return counted_capacity(product, shelf, block) * product.weight if product.weight else 0.0


def shelf_load(planogram: Planogram, shelf: Shelf) -> float:
    """The kilograms on a shelf when its blocks are full."""
    row = planogram.rack.blocks_at[shelf.level]
    return math.fsum(block_load(planogram.products[block.sku], shelf, block) for block in row)


def stock(planogram: Planogram, product: Product) -> int:
    """The capacity of a product's blocks, in units or cases, and at most its supply."""
    rack = planogram.rack
    blocks = rack.blocks_of.get(product.sku, ())
    held = sum(counted_capacity(product, rack.shelf_at[block.level], block) for block in blocks)
    return held if product.supply is None else min(held, product.supply)


def days_of_cover(planogram: Planogram, product: Product) -> float | None:
    """`None` for a product without demand, which never runs out, or without a width."""
    if not product.demand or product.width is None:
        return None
    return stock(planogram, product) / product.item_demand


def refills(planogram: Planogram, product: Product) -> float:
    """Refills per day. With no stock, each unit or case is fetched from reserve."""
    return Objective.RESTOCKS.value_of(product, stock(planogram, product), planogram.rack)


def refills_change(before: Planogram, after: Planogram) -> float:
    """How many more refills per day a rack needs after a change. Equal products cancel out."""

    def of_changed(planogram: Planogram, other: Planogram) -> float:
        own, others = planogram.rack.blocks_of, other.rack.blocks_of
        has_same_shelves = planogram.rack.shelves == other.rack.shelves
        return math.fsum(
            refills(planogram, product)
            for sku, product in planogram.products.items()
            if product.demand
            and not (
                has_same_shelves
                and product is other.products.get(sku)
                and own.get(sku) == others.get(sku)
            )
        )

    return of_changed(after, before) - of_changed(before, after)


class Objective(StrEnum):
    """What a solve makes as good as it can: profit, refills, sales or minutes of labour."""

    PROFIT = "profit"
    RESTOCKS = "restocks"
    SALES = "sales"
    LABOUR = "labour"

    @property
    def sign(self) -> int:
        """1 if more is better, −1 if less is."""
        return -1 if self in (Objective.RESTOCKS, Objective.LABOUR) else 1

    def measure(self, planogram: Planogram) -> float:
        """The objective's value for one rack's plan. For labour, see `rates_of`."""
        if self is Objective.LABOUR:
            return labour_minutes(planogram)
        if self is Objective.PROFIT and not planogram.rack.is_divided:
            return planogram.profit
        return math.fsum(
            self.value_of(product, self.amount_of(planogram, product), planogram.rack)
            for product in planogram.products.values()
        )

    def amount_of(self, planogram: Planogram, product: Product) -> int:
        """What the objective counts of a product: its facings and caps, or else its stock."""
        if self is not Objective.PROFIT:
            return stock(planogram, product)
        blocks = planogram.rack.blocks_of.get(product.sku, ())
        return sum(counted_facings(product, block) + block.caps for block in blocks)

    def value_of(
        self, product: Product, amount: int, rack: Rack, rates: LabourRates | None = None
    ) -> float:
        """A product's part of the objective, if `amount_of` gives this amount.

        Nobody knows how much a location holds of a product without a width. Once placed, it earns
        as one facing and is taken to last, so a second location gains nothing.

        For labour, this is without reaching, which depends on the shelves and not on the amount.
        """
        if self is Objective.LABOUR:
            return (rates or LabourRates()).stock_minutes(product, amount)
        is_unknown = product.width is None and amount > 0
        if self is Objective.PROFIT:
            return product.profit * (1 if is_unknown else amount)
        if self is Objective.RESTOCKS:
            return 0.0 if is_unknown else product.item_demand / max(1, amount)
        wanted = product.item_demand * rack.restock_days
        held = (product.supply or wanted) if is_unknown else amount
        return product.profit * min(held, wanted)


def labour_minutes(planogram: Planogram) -> float:
    """The minutes per day of refilling and reaching on one rack."""
    rates, rack = rates_of(planogram), planogram.rack
    golden = rates.golden_levels(rack)
    in_reach = {block.sku for block in rack.blocks if block.level in golden}
    return math.fsum(
        rates.stock_minutes(product, stock(planogram, product))
        + (0 if sku in in_reach else rates.reach_minutes(product))
        for sku, product in planogram.products.items()
    )


class PickingFigures(NamedTuple):
    """How some racks will do in daily picking."""

    demand: float
    """In units per day, also for products that are stored as cases."""
    refills: float
    shortest_cover: float | None
    """In days. `None` if no product has demand."""
    shortest: Product | None
    fill: float


def picking_figures(planograms: Collection[Planogram]) -> PickingFigures:
    """The demand, refills, shortest cover and fill of some racks together."""
    wanted = [(each, p) for each in planograms for p in each.products.values() if p.demand]
    covers = [(days, p) for each, p in wanted if (days := days_of_cover(each, p)) is not None]
    cover, shortest = min(covers, key=lambda pair: pair[0], default=(None, None))
    length = sum(sum(each.clear_length.values()) for each in planograms)
    return PickingFigures(
        demand=math.fsum(product.demand or 0 for _, product in wanted),
        refills=math.fsum(refills(each, product) for each, product in wanted),
        shortest_cover=cover,
        shortest=shortest,
        fill=sum(map(filled_length, planograms)) / max(1, length),
    )


def filled_length(planogram: Planogram) -> int:
    """The shelf length in use. On a divided rack, the same share as of its usable locations."""
    if planogram.rack.is_divided:
        return round(planogram.fill * sum(planogram.clear_length.values()))
    return sum(planogram.used_length.values())


def picking_figures_before(
    before: Document, after: Document, racks: Collection[str]
) -> PickingFigures:
    """The figures of some racks before a change.

    Products that have since come to them count as out of stock, so that the figures before and
    after are about the same products.
    """
    newcomers = {product.sku for product in before.unassigned}
    planograms = []
    for name in racks:
        old, new = before.planograms[name], after.planograms[name]
        come = {sku: product for sku, product in new.products.items() if sku in newcomers}
        planograms.append(replace(old, products={**old.products, **come}))
    return picking_figures(planograms)


def zone_workloads(document: Document) -> dict[str, float]:
    """The units picked per day in each zone. Racks without one count as the zone with no name."""
    workloads = dict.fromkeys((rack.zone for rack in document.racks), 0.0)
    for each in document.planograms.values():
        workloads[each.rack.zone] += math.fsum(p.demand or 0 for p in each.products.values())
    return workloads


def workload_spread(workloads: Collection[float]) -> float:
    """The busiest zone less the quietest, as a share of the busiest."""
    busiest = max(workloads, default=0)
    return 1 - min(workloads) / busiest if busiest else 0.0


def default_objective(products: Iterable[Product]) -> Objective:
    """Fewest refills if any product has demand, and otherwise most profit."""
    return Objective.RESTOCKS if any(product.demand for product in products) else Objective.PROFIT
