"""How much of a product a plan holds, how long that lasts, and what a plan is worth."""

import math
from enum import StrEnum

from shelfdesk.model.geometry import capacity
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Product


def stock(planogram: Planogram, product: Product) -> int:
    """The capacity of a product's blocks, at most its supply."""
    rack = planogram.rack
    blocks = rack.blocks_of.get(product.sku, ())
    held = sum(capacity(product, rack.shelf_at[block.level], block) for block in blocks)
    return held if product.supply is None else min(held, product.supply)


def days_of_cover(planogram: Planogram, product: Product) -> float | None:
    """`None` for a product whose demand is blank or zero: it never runs out."""
    return stock(planogram, product) / product.demand if product.demand else None


def refills(planogram: Planogram, product: Product) -> float:
    """Refills a day. With no stock, each unit is fetched from reserve."""
    return (product.demand or 0) / max(1, stock(planogram, product))


def sales(planogram: Planogram, product: Product) -> float:
    """The profit on what can be picked between two refills."""
    wanted = (product.demand or 0) * planogram.rack.restock_days
    return product.profit * min(stock(planogram, product), wanted)


class Objective(StrEnum):
    PROFIT = "profit"
    RESTOCKS = "restocks"
    SALES = "sales"

    @property
    def sign(self) -> int:
        """1 if more is better, −1 if less is."""
        return -1 if self is Objective.RESTOCKS else 1

    def measure(self, planogram: Planogram) -> float:
        if self is Objective.PROFIT:
            return planogram.profit
        each = refills if self is Objective.RESTOCKS else sales
        return math.fsum(each(planogram, product) for product in planogram.products.values())
