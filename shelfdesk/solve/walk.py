"""Walks from plan to plan by chains of moves, now and then accepting a worse one."""

import os

import numpy as np

from shelfdesk.solve.chains import Excess, best_chain, moves_between
from shelfdesk.solve.placements.limits import Array, Limits
from shelfdesk.solve.placements.pool import Bundles

P = dict(
    beam=24, moves=250, depth=7, kick=0.5, temp=0.03, dims=14, blo=0.15, bhi=0.7, noise=1.0, pen=2.0
)
P.update(eval(os.environ.get("P", "{}")))


class Walk:
    def __init__(self, limits: Limits, plan: Bundles, rng: np.random.Generator) -> None:
        self._limits, self._rng = limits, rng
        self.best: Bundles | None = None
        self.best_worth = -np.inf
        rows = np.where(limits.shelf_of >= 0, 1 << limits.shelf_of % 62, 0)
        shelves = np.tile(1 << np.arange(limits.shelves) % 62, len(limits.tolerance))
        self._shelf_bits = np.append(rows, shelves)
        bands = np.repeat(1 << np.arange(len(limits.tolerance)) % 62, limits.shelves)
        self._band_bits = np.append(np.zeros(limits.rows, int), bands)
        self._offers = plan[:0]
        self._prices, self._price = np.zeros(limits.size), 1.0
        self._gains, self._starts = np.zeros(0), np.zeros(len(plan) + 1, int)
        self.restart(plan)

    def restart(self, plan: Bundles) -> None:
        self.plan = plan[np.arange(len(plan))]  # a copy, since steps change it in place
        self._take_stock()
        self._shelves, self._bands = self._differences(slice(None))

    def offer(self, offers: Bundles, prices: Array, price: float) -> None:
        """Set the bundles to move to, sorted by item. `price` is that of a usual millimetre."""
        self._offers, self._prices, self._price = offers, prices, price
        self._gains = offers.gains(prices)
        self._starts = np.searchsorted(offers.item, np.arange(len(self.plan) + 1))
        self.restart(self.plan)

    def step(self, gap: float) -> None:
        """Try one chain. `gap` is how much better than the best plan any can be."""
        rng, plan, offers = self._rng, self.plan, self._offers
        within = self._neighbourhood()
        if not len(within):
            return
        gains = self._gains[within] - plan.gains(self._prices)[offers.item[within]]
        if len(within) > P["moves"]:
            noise = P["noise"] * min(gap / 10, 30 * self._price) * rng.exponential() + 1e-9
            luck = gains + noise * rng.gumbel(size=len(within))
            chosen = np.argpartition(-luck, P["moves"])[: P["moves"]]
            within, gains = within[chosen], gains[chosen]
        moves = moves_between(plan, offers[within], gains)
        lean = rng.uniform(P["blo"], P["bhi"]) if not self.excess else rng.uniform(0.3, 1)
        moves = moves._replace(guide=gains + lean * (moves.worth - gains))
        penalty = P["pen"] * lean * self._price * (rng.choice([1, 3, 30]) if self.excess else 1)
        first = None
        if not self.excess and rng.random() < P["kick"]:
            first = int((gains + gap / 10 * rng.gumbel(size=len(gains))).argmax())
        excess = Excess(self._limits, self._used, moves.use)
        chain = best_chain(excess, moves, penalty, P["beam"], P["depth"], first)
        if chain is None:
            return
        after = self._limits.excess(self._used + moves.use[chain].sum(0))
        change = moves.worth[chain].sum()
        if self.excess:
            accepted = after < self.excess
        else:
            heat = P["temp"] * gap
            accepted = not after and change >= -heat * rng.exponential()
        if accepted:
            self._apply(within[chain])

    def _neighbourhood(self) -> Array:
        """The offers that differ from the plan only on a few shelves, and in a few bands."""
        rng, shelves, bands = (
            self._rng,
            min(self._limits.shelves, 62),
            min(len(self._limits.tolerance), 62),
        )
        count = min(shelves, rng.choice([1, 2, 2, 2, 3, 3, 3, 4, 5, 8]))
        band_count = min(bands, max(1, P["dims"] // count - 1))
        if self.excess and rng.random() < 0.5:
            count, band_count = shelves, min(bands, 8)
        allowed_shelves = (1 << rng.permutation(shelves)[:count]).sum()
        allowed_bands = (1 << rng.permutation(bands)[:band_count]).sum()
        outside = (self._shelves & ~allowed_shelves) | (self._bands & ~allowed_bands)
        return np.flatnonzero(outside == 0)

    def _differences(self, offers: slice | Array) -> tuple[Array, Array]:
        """As bits, the shelves and bands that each offer changes. All are set if it changes none."""
        items = self._offers.item[offers]
        differs = self._offers.use[offers] != self.plan.use[items]
        shelves = np.bitwise_or.reduce(differs * self._shelf_bits, axis=1)
        shelves[(self._offers.members[offers] == self.plan.members[items]).all(1)] = -1
        return shelves, np.bitwise_or.reduce(differs * self._band_bits, axis=1)

    def _apply(self, chosen: Array) -> None:
        plan, taken = self.plan, self._offers[chosen]
        plan.worth[taken.item], plan.use[taken.item] = taken.worth, taken.use
        plan.members[taken.item] = taken.members
        stale = np.concatenate([np.arange(*self._starts[item : item + 2]) for item in taken.item])
        self._shelves[stale], self._bands[stale] = self._differences(stale)
        self._take_stock()

    def _take_stock(self) -> None:
        self._used, self.worth = self.plan.use.sum(0), float(self.plan.worth.sum())
        self.excess = self._limits.excess(self._used)
        if not self.excess and self.worth > self.best_worth + 1e-9:
            self.best, self.best_worth = self.plan[np.arange(len(self.plan))], self.worth
