"""The summary, the violations, the unplaced products and the days of cover."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from shelfdesk.files.listing import Column, Listing
from shelfdesk.model.document import Document
from shelfdesk.model.field import Kind
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Product
from shelfdesk.model.stock import days_of_cover, outlook, refills, stock
from shelfdesk.rules import Violation
from shelfdesk.rules.phrases import listed
from shelfdesk.rules.unplaced import why_unplaced


class Tally(NamedTuple):
    """Amounts that add up over racks."""

    shelves: int = 0
    length: int = 0
    used: int = 0
    products: int = 0
    placed: int = 0
    facings: int = 0
    caps: int = 0
    profit: float = 0
    violations: int = 0
    demand: float = 0
    refills: float = 0


class SummaryRow(NamedTuple):
    name: str
    zone: str
    tally: Tally


_SUMMARY: tuple[Column[SummaryRow], ...] = (
    Column("Rack", lambda row: row.name),
    Column("Zone", lambda row: row.zone),
    Column("Shelves", lambda row: row.tally.shelves, Kind.COUNT),
    Column("Shelf length", lambda row: row.tally.length, Kind.LENGTH),
    Column(
        "Full",
        lambda row: row.tally.used / row.tally.length if row.tally.length else None,
        Kind.PERCENT,
    ),
    Column("Products", lambda row: row.tally.products, Kind.COUNT),
    Column("Not placed", lambda row: row.tally.products - row.tally.placed, Kind.COUNT),
    Column("Facings", lambda row: row.tally.facings, Kind.COUNT),
    Column("Caps", lambda row: row.tally.caps, Kind.COUNT),
    Column("Profit", lambda row: row.tally.profit, Kind.NUMBER),
    Column("Violations", lambda row: row.tally.violations, Kind.COUNT),
)
_DEMAND: tuple[Column[SummaryRow], ...] = (
    Column("Picks a day", lambda row: row.tally.demand, Kind.NUMBER),
    Column("Refills a day", lambda row: row.tally.refills, Kind.NUMBER),
)

_VIOLATIONS: tuple[Column[Violation], ...] = (
    Column("Rack", lambda each: each.rack),
    Column("Shelf", lambda each: each.level, Kind.COUNT),
    Column("Rule", lambda each: each.rule.value),
    Column("SKUs", lambda each: listed(each.skus)),
    Column("What is wrong", lambda each: each.message),
)


def summary(
    document: Document, racks: Sequence[str], violations: Iterable[Violation]
) -> Listing[SummaryRow]:
    """A row for each rack, and their total. With all the racks come the products that have none."""
    broken = Counter(violation.rack for violation in violations)
    rows = [
        SummaryRow(name, planogram.rack.zone, _tally(planogram, broken[name]))
        for name in racks
        for planogram in [document.planograms[name]]
    ]
    if document.unassigned and len(racks) == len(document.racks):
        rackless = Tally(products=len(document.unassigned), violations=broken[""])
        rows.append(SummaryRow("No rack", "", rackless))
    if len(rows) > 1:
        total = Tally(*map(sum, zip(*(row.tally for row in rows), strict=True)))
        rows.append(SummaryRow("Total", "", total))
    columns = _SUMMARY + _DEMAND * any(row.tally.demand for row in rows)
    return Listing("Summary", columns, rows, document.unit, "There are no racks or products.")


def violation_list(document: Document, violations: Sequence[Violation]) -> Listing[Violation]:
    return Listing("Violations", _VIOLATIONS, violations, document.unit, "No rule is broken.")


def unplaced_list(document: Document, products: Sequence[Product]) -> Listing[Product]:
    columns: tuple[Column[Product], ...] = (
        Column("Rack", document.home),
        Column("SKU", lambda product: product.sku),
        Column("Name", lambda product: product.name),
        Column("Required", lambda product: "yes" if product.required else "no"),
        Column("Why", partial(why_unplaced, document)),
    )
    return Listing("Not placed", columns, products, document.unit, "Every product is placed.")


def stock_list(document: Document, racks: Sequence[str]) -> Listing[Product]:
    """Each product's stock and how long it lasts, the shortest cover first."""

    def of(measure: Callable[[Planogram, Product], Any]) -> Callable[[Product], Any]:
        return lambda product: measure(document.planograms[document.home(product)], product)

    columns: tuple[Column[Product], ...] = (
        Column("Rack", document.home),
        Column("SKU", lambda product: product.sku),
        Column("Name", lambda product: product.name),
        Column("Stock", of(stock), Kind.COUNT),
        Column("Demand a day", lambda product: product.demand, Kind.NUMBER),
        Column("Days of cover", of(days_of_cover), Kind.NUMBER),
        Column("Refills a day", of(refills), Kind.NUMBER),
    )
    products = [p for name in racks for p in document.planograms[name].products.values()]
    products.sort(key=lambda product: (not product.demand, of(days_of_cover)(product) or 0))
    return Listing("Cover", columns, products, document.unit)


def unplaced_on(planogram: Planogram) -> list[Product]:
    placed = planogram.rack.blocks_of
    return [product for sku, product in planogram.products.items() if sku not in placed]


def _tally(planogram: Planogram, violations: int) -> Tally:
    rack, figures = planogram.rack, outlook([planogram])
    return Tally(
        shelves=len(rack.shelves),
        length=sum(shelf.length for shelf in rack.shelves),
        used=sum(planogram.used_length.values()),
        products=len(planogram.products),
        placed=len(rack.blocks_of),
        facings=sum(block.facings for block in rack.blocks),
        caps=sum(block.caps for block in rack.blocks),
        profit=planogram.profit,
        violations=violations,
        demand=figures.demand,
        refills=figures.refills,
    )
