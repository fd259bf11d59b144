"""Puts prices on a sweep, and picks the cheapest plan."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from shelfdesk.model.pick_area import ALL_DAYS, PickSettings
from shelfdesk.studies.pick_area.demand import Counts, Floats
from shelfdesk.studies.pick_area.service import NormalDay, normal_days
from shelfdesk.studies.pick_area.simulation import Estimate
from shelfdesk.studies.pick_area.sweep import Method, Sweep, Variant, variants_of

Money = TypeVar("Money", float, Floats)


@dataclass(frozen=True)
class Cost(Generic[Money]):
    """For a day: at one size, or at each of many."""

    picking: Money
    replenishment: Money
    space: Money

    @property
    def total(self) -> Money:
        return self.picking + self.replenishment + self.space


def daily_cost(prices: PickSettings, size: Money, emergencies: Money) -> Cost[Money]:
    hours_a_location = prices.location_width_m / 1000 / prices.picker_speed_kmh
    return Cost(
        picking=size * (prices.orders_per_day * hours_a_location * prices.picker_cost_per_hour),
        replenishment=emergencies * prices.emergency_cost,
        space=size * prices.location_cost_per_day,
    )


@dataclass(frozen=True, eq=False)
class Sizing:
    """One variant at one size. Whatever is simulated here comes from the fresh draws."""

    sweep: Sweep
    prices: PickSettings
    variant: Variant
    size: int

    @cached_property
    def locations(self) -> Counts:
        return self.sweep.curves[self.variant].allocations.of_size(self.size)

    @cached_property
    def allocation(self) -> Mapping[str, int]:
        return dict(zip(self.sweep.trials.demand.skus, self.locations.tolist(), strict=True))

    @cached_property
    def emergencies(self) -> Estimate:
        return self.sweep.trials.fresh.estimates(self.locations)[0]

    @cached_property
    def regular_refills(self) -> Estimate:
        return self.sweep.trials.fresh.estimates(self.locations)[1]

    @cached_property
    def emergencies_by_product(self) -> Mapping[str, float]:
        each = self.sweep.trials.fresh.by_product(self.locations).tolist()
        return dict(zip(self.allocation, each, strict=True))

    @cached_property
    def refills_by_weekday(self) -> Mapping[str, tuple[float, float]]:
        """The emergency and the regular ones."""
        trials = self.sweep.trials
        pairs = np.transpose(trials.fresh.by_weekday(self.locations)).tolist()
        return dict(zip(trials.demand.weekdays or [ALL_DAYS], map(tuple, pairs), strict=True))

    @cached_property
    def cost(self) -> Cost[float]:
        return daily_cost(self.prices, float(self.size), self.emergencies.mean)

    @cached_property
    def cost_by_size(self) -> Cost[Floats]:
        emergencies = self.sweep.curves[self.variant].fresh
        return daily_cost(self.prices, self.sweep.sizes.astype(float), emergencies)

    @property
    def log_service_probability(self) -> float:
        """With thousands of products, the probability itself can be too small for a float."""
        return math.fsum(map(NormalDay.log_service, self._days, self.allocation.values()))

    @property
    def emergencies_expected(self) -> float:
        return math.fsum(map(NormalDay.emergencies, self._days, self.allocation.values()))

    @cached_property
    def _days(self) -> list[NormalDay]:
        return normal_days(
            self.sweep.trials.demand, 0 if self.variant == "direct" else self.variant
        )


def choose(sweep: Sweep, prices: PickSettings, method: Method = "direct") -> Sizing:
    """The cheapest on the search draws. Of equals, the first variant and the smallest size."""
    variants = list(variants_of(method, sweep.trials.demand))
    emergencies = np.array([sweep.curves[variant].search for variant in variants])
    totals = daily_cost(prices, sweep.sizes.astype(float), emergencies).total
    row, column = divmod(int(totals.round(9).argmin()), len(sweep.sizes))
    return Sizing(sweep, prices, variants[row], int(sweep.sizes[column]))


def compare_variants(sweep: Sweep, prices: PickSettings) -> list[Sizing]:
    """Each at its own best size."""
    return [choose(sweep, prices, variant) for variant in sweep.curves]
