"""The pick area's two editable tables: its products, and their demand by weekday."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from shelfdesk.edit import pick_area as edit
from shelfdesk.gui.studies.pick_area.results import PickResults
from shelfdesk.gui.tables.records import Derived, Records, Values
from shelfdesk.model.document import Document
from shelfdesk.model.numbers import InvalidValueError
from shelfdesk.model.pick_area import DEMAND, PINS, PickArea


class PickProduct(NamedTuple):
    sku: str
    cases_per_pallet: int
    locations: int | None
    """What it is pinned at."""


def _area(document: Document) -> PickArea:
    return document.pick_area or PickArea()


def _on_area(change: Callable[[PickArea, Any], PickArea]) -> Callable[[Document, Any], Document]:
    return lambda document, what: replace(document, pick_area=change(_area(document), what))


def demand_records() -> Records:
    return Records(
        plural="demand",
        columns=DEMAND.fields,
        read=lambda document: _area(document).demand,
        change=_on_area(edit.change_demand),
        add=_on_area(edit.add_demand),
        delete=_on_area(edit.delete_demand),
    )


def product_records(results: PickResults) -> Records:
    def read(document: Document) -> list[PickProduct]:
        area = _area(document)
        return [
            PickProduct(sku, rows[0].cases_per_pallet, area.pinned.get(sku))
            for sku, rows in area.products.items()
        ]

    def change(area: PickArea, changes: Mapping[int, Values]) -> PickArea:
        skus = list(area.products)
        return edit.change_products(area, {skus[index]: new for index, new in changes.items()})

    def delete(area: PickArea, indexes: Sequence[int]) -> PickArea:
        skus = list(area.products)
        return edit.delete_products(area, [skus[index] for index in indexes])

    def add(document: Document, rows: Sequence[Values]) -> Document:
        raise InvalidValueError("a new product needs its demand: add it under Demand")

    def locations(document: Document, product: PickProduct) -> int | None:
        return results.shown.allocation.get(product.sku) if results.shown else None

    def emergencies(document: Document, product: PickProduct) -> float | None:
        return results.shown.emergencies_by_product.get(product.sku) if results.shown else None

    pin_help = "Type a number to fix the product's locations. Clear it to set them free."
    return Records(
        plural="pick-area products",
        columns=(
            Derived("SKU", DEMAND["sku"].help, lambda _, product: product.sku, numeric=False),
            Derived("Locations", "Its share of the size shown.", locations),
            replace(PINS["locations"], required=False, help=pin_help),
            Derived("Emergencies", "Its emergency pallets a day.", emergencies),
            DEMAND["cases_per_pallet"],
        ),
        read=read,
        change=_on_area(change),
        add=add,
        delete=_on_area(delete),
    )
