"""Studies for the tests and the benchmark: the published ones, small ones, and generated ones."""

import random
from dataclasses import replace

from shelfdesk import read_document
from shelfdesk.bundled import resource
from shelfdesk.model.pallets import (
    OrderType,
    Palletising,
    PalletSettings,
    PalletType,
    ProductOrders,
)
from shelfdesk.model.pick_area import WEEKDAYS, DayDemand, PickArea, PickSettings, Pin

PICK_EXAMPLE = resource("examples", "pick_area.shelfdesk")
PALLET_EXAMPLE = resource("examples", "palletising.shelfdesk")

PICK_SHEETS = {
    "Demand": [
        ["sku", "cases_per_pallet", "day", "mean", "sd"],
        ["A", 10, "Mon", 25.5, 8],
        ["A", 10, "Tue", 12, 4.25],
        ["B", 40, "Mon", 30, 20],
        ["B", 40, "Tue", 90, 0],
    ],
    "Pick area": [
        ["setting", "value"],
        ["orders_per_day", 100],
        ["location_width_m", 1.2],
        ["picker_speed_kmh", 3],
        ["picker_cost_per_hour", 2],
        ["emergency_cost", 4],
        ["location_cost_per_day", 0.05],
        ["max_size", 12],
        ["replications", 50],
    ],
}
PALLET_SHEETS = {
    "Pallet types": [
        ["pallet", "units", "goes_with", "ratio"],
        ["Big", 50],
        ["Small", 20, "Big", 0.5],
    ],
    "Order types": [["order", "Big", "Small"], ["Van", 2, 1], ["Truck", 6, 3]],
    "Orders": [["product", "available", "Van", "Truck"], ["X", 500, 3, 1], ["Y", 400, 0, 2]],
    "Palletising": [["setting", "value"], ["capacity", 800], ["floor_positions", None]],
}
NO_PLANOGRAM = {"Products": None, "Shelves": None}


def published_area(**settings):
    return with_settings(read_document(PICK_EXAMPLE).pick_area, **settings)


def published_pallets(**settings):
    return with_settings(read_document(PALLET_EXAMPLE).palletising, **settings)


def with_settings(study, **settings):
    return replace(study, settings=replace(study.settings, **settings))


def area_of(weeks_by_sku, cases_per_pallet=10, pins=None, days=WEEKDAYS, **settings):
    """Each product's week is a list of (mean, sd), from Monday."""
    demand = (
        DayDemand(sku=sku, cases_per_pallet=cases_per_pallet, day=day, mean=mean, sd=sd)
        for sku, week in weeks_by_sku.items()
        for day, (mean, sd) in zip(days, week, strict=False)
    )
    return PickArea(
        demand=tuple(demand),
        pins=tuple(Pin(sku=sku, locations=count) for sku, count in (pins or {}).items()),
        settings=PickSettings(**settings),
    )


def generated_area(products, seed=0, **settings):
    """Like the published case: one to four pallets a day, and a spread about as large."""
    draw = random.Random(seed).uniform
    weeks = {}
    for number in range(products):
        level = draw(30, 200)
        weeks[f"G{number:05}"] = [
            (round(level * draw(0.6, 1.5), 2), round(level * draw(0.3, 2), 2)) for _ in range(6)
        ]
    return area_of(weeks, 50, **settings)


def generated_pallets(products, seed=0):
    """The published pallets and mixes, with about two thirds of what is ordered available."""
    draw, study = random.Random(seed).randint, published_pallets()
    orders = tuple(
        ProductOrders(
            product=f"G{number:04}",
            available=draw(6000, 12000),
            counts={name: draw(1, 10) for name in study.order_names},
        )
        for number in range(products)
    )
    return with_settings(replace(study, orders=orders), capacity=8000 * products + 17)


def pallets_of(types, mixes, orders, **settings):
    """`types` has (units, goes_with, ratio) and `orders` has (available, counts), by name."""
    return Palletising(
        pallet_types=tuple(
            PalletType(pallet=name, units=units, goes_with=other, ratio=ratio)
            for name, (units, other, ratio) in types.items()
        ),
        order_types=tuple(OrderType(order=name, counts=own) for name, own in mixes.items()),
        orders=tuple(
            ProductOrders(product=name, available=available, counts=own)
            for name, (available, own) in orders.items()
        ),
        settings=PalletSettings(**settings),
    )
