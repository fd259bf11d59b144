"""Edits to the pick area's demand and pins."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from shelfdesk.edit.names import check_count, unused_name
from shelfdesk.model.limits import MAX_PICK_PRODUCTS
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.pick_area import DEMAND, WEEKDAYS, DayDemand, PickArea, Pin

Values = Mapping[str, Any]


def with_demand(area: PickArea, demand: Iterable[DayDemand]) -> PickArea:
    """A product that is gone takes its pin along."""
    new, seen = replace(area, demand=tuple(demand)), set()
    for each in new.demand:
        if (each.sku, each.day) in seen:
            raise InvalidValueError(f"{quoted(each.sku)} already has a row for {each.day}")
        seen.add((each.sku, each.day))
    check_count(len(new.products), MAX_PICK_PRODUCTS, "products in a pick area")
    return replace(new, pins=tuple(pin for pin in area.pins if pin.sku in new.products))


def change_demand(area: PickArea, changes: Mapping[int, Values]) -> PickArea:
    """A pallet size typed in one row holds for all the rows of its product."""
    rows = list(area.demand)
    for index, values in changes.items():
        rows[index] = replace(rows[index], **values)
    typed = [rows[index] for index, values in changes.items() if "cases_per_pallet" in values]
    moved = [rows[index] for index in changes]
    return with_demand(area, _one_size_each(rows, [*moved, *area.demand, *typed]))


def add_demand(area: PickArea, added: Sequence[Values]) -> PickArea:
    for values in added:
        if missing := [field.label for field in DEMAND if field.name not in values]:
            raise InvalidValueError(f"new rows need a {missing[0]}")
    rows = [*area.demand, *(DayDemand(**values) for values in added)]
    return with_demand(area, _one_size_each(rows, rows))


def delete_demand(area: PickArea, indexes: Collection[int]) -> PickArea:
    gone = set(indexes)
    return with_demand(area, (each for index, each in enumerate(area.demand) if index not in gone))


def starter_week(area: PickArea) -> list[Values]:
    """The rows of a new product, one for each working day."""
    product = {"sku": unused_name("P01", area.products), "cases_per_pallet": 50}
    days = area.working_days or [each.day for each in area.demand[:1]] or WEEKDAYS[:5]
    return [product | {"day": day, "mean": 0.0, "sd": 0.0} for day in days]


def lacking_days(area: PickArea) -> list[Values]:
    """Rows of no demand for the working days that products lack, or else for one more weekday."""
    further = [day for day in WEEKDAYS if day not in area.working_days][:1]
    for days in (area.working_days, further):
        if rows := [
            {
                "sku": sku,
                "cases_per_pallet": own[0].cases_per_pallet,
                "day": day,
                "mean": 0.0,
                "sd": 0.0,
            }
            for sku, own in area.products.items()
            for day in days
            if all(each.day != day for each in own)
        ]:
            return list(rows)
    raise InvalidValueError("no product lacks a day")


def change_products(area: PickArea, changes: Mapping[str, Values]) -> PickArea:
    """By SKU: a new `cases_per_pallet`, or `locations` to pin it at, where `None` frees it."""
    sizes = {
        sku: new["cases_per_pallet"] for sku, new in changes.items() if "cases_per_pallet" in new
    }
    pins = {pin.sku: pin for pin in area.pins}
    for sku, new in changes.items():
        if locations := new.get("locations"):
            pins[sku] = replace(pins.get(sku, Pin(sku=sku, locations=1)), locations=locations)
        elif "locations" in new:
            pins.pop(sku, None)
    return replace(area, demand=_resized(area.demand, sizes), pins=tuple(pins.values()))


def delete_products(area: PickArea, skus: Collection[str]) -> PickArea:
    gone = set(skus)
    return with_demand(area, (each for each in area.demand if each.sku not in gone))


def _one_size_each(rows: Sequence[DayDemand], say: Sequence[DayDemand]) -> tuple[DayDemand, ...]:
    """Of the rows that have a `say`, a product's last one gives its pallet size."""
    return _resized(rows, {each.sku: each.cases_per_pallet for each in say})


def _resized(rows: Sequence[DayDemand], sizes: Mapping[str, int]) -> tuple[DayDemand, ...]:
    return tuple(
        each
        if sizes.get(each.sku, each.cases_per_pallet) == each.cases_per_pallet
        else replace(each, cases_per_pallet=sizes[each.sku])
        for each in rows
    )
