"""The default method: a bound by column generation, then search until the plan meets it."""

import contextlib
import math

import numpy as np

from shelfdesk.solve.exact import solve_exact
from shelfdesk.solve.placements import pricing
from shelfdesk.solve.placements.menu import TooManyBlocksError
from shelfdesk.solve.placements.outset import Outset, offer_plan, set_out
from shelfdesk.solve.placements.pool import OutOfTimeError
from shelfdesk.solve.placements.ranking import Ranking
from shelfdesk.solve.regroup import regroup
from shelfdesk.solve.search import Search
from shelfdesk.solve.walk import Walk

_MOST_OFFERS = 30_000
_MOST_OFFER_CELLS = 3_000_000
_STEPS_A_ROUND = 20
_SMALL_PROOF = 3_000
"""Bundles, up to which HiGHS is asked to go through them all."""
_SMALL_EXACT = 150
"""Spots, up to which the linear model is asked for the proof that placements cannot give."""


def solve_auto(search: Search) -> None:
    try:
        with contextlib.suppress(OutOfTimeError):
            if not search.problem.products:
                search.tighten(0)
            elif outset := set_out(search):
                _Auto(search, outset).run()
    except TooManyBlocksError:
        solve_exact(search)


class _Auto:
    def __init__(self, search: Search, outset: Outset) -> None:
        self.search, self.outset, self.pool, self.clock = search, outset, outset.pool, search.clock
        self.rng = np.random.default_rng(search.options.seed)
        self.walk = Walk(self.pool.limits, outset.guide.rounded(), self.rng)
        self.most_offers = min(_MOST_OFFERS, _MOST_OFFER_CELLS // max(1, self.pool.limits.size))
        self.first_reach = max(0.01 * abs(outset.guide.rank), 100 * outset.price)
        self.reach = math.inf
        self.explored: set[int] = set()
        self.told, self.next_telling = -math.inf, 0.0

    @property
    def is_done(self) -> bool:
        search = self.search
        return (
            search.ruled_out
            or search.is_proven
            or search.settles(self.walk.best_worth)
            or self.clock.is_up
        )

    @property
    def gap(self) -> float:
        """How much better than the best plan any can be; before there is one, a guess."""
        if self.walk.best is None:
            return self.first_reach
        return max(min(self.search.bound, -self.outset.root.rank) - self.walk.best_worth, 1e-9)

    def run(self) -> None:
        idle_rounds, patience = 0, 1
        try:
            while not self.is_done:
                before = self.walk.best_worth
                self._walk_a_round()
                idle_rounds = 0 if self.walk.best_worth > before else idle_rounds + 1
                if self.is_done or idle_rounds < patience:
                    continue
                idle_rounds, patience = 0, 2 * patience
                if self.walk.best is None:
                    self._look_harder(patience)
                else:
                    self._try_to_prove(patience)
        finally:
            self._tell(now=True)

    def _walk_a_round(self) -> None:
        walk, outset, pool = self.walk, self.outset, self.pool
        grown = pool.pricers and self._add_neighbours()
        if grown or not 0.7 * self.reach < self.gap <= self.reach:
            self.reach, prices = self.gap, outset.guide.prices
            ranking = Ranking(outset.relaxation.groups, prices)
            walk.offer(
                ranking.shortlist(self.reach, self.most_offers).bundles, prices, outset.price
            )
        for _ in range(_STEPS_A_ROUND):
            if self.is_done:
                break
            walk.step(self.gap)
            self.clock.spend(1)
            self._tell()

    def _add_neighbours(self) -> bool:
        """List the placements near the plan's, for products whose list is not whole."""
        pool, members = self.pool, self.walk.plan.members
        fresh = [n for n in members[members >= 0].tolist() if n not in self.explored]
        fresh = [n for n in fresh if pool.product[n] in pool.pricers][:60]
        self.explored.update(fresh)
        own = ((int(pool.product[n]), pool.choices[n]) for n in fresh)
        return pool.add((p, pricing.neighbours(pool.menus[p], choice)) for p, choice in own)

    def _look_harder(self, effort: int) -> None:
        """There is no plan yet: start elsewhere with more on offer, and let HiGHS try."""
        self.first_reach *= 4
        guide = self.outset.guide
        self.walk.restart(guide.rounded(self.rng.random(len(guide.shares))))
        if effort >= 4 and not self._go_through_all(math.inf, 25 * effort) and effort >= 16:
            solve_exact(self.search, 25 * effort)

    def _try_to_prove(self, effort: int) -> None:
        went_through = self._go_through_all(self.walk.best_worth, 25 * effort)
        is_small = sum(map(len, self.search.problem.spots.values())) <= _SMALL_EXACT
        if not went_through and self.pool.pricers and is_small:
            self._tell(now=True)
            solve_exact(self.search, 25 * effort)

    def _go_through_all(self, to_beat: float, nodes: int) -> bool:
        """Solve over every bundle that a better plan could have. False if they are too many."""
        root, pool, walk = self.outset.root, self.pool, self.walk
        if pool.pricers:
            return False
        ranking = Ranking(self.outset.relaxation.groups, root.prices)
        ceiling = root.base + ranking.item_best.sum()
        needed = math.inf if walk.best is None else ceiling - to_beat + 1e-7
        offers, reach = ranking.shortlist(needed, _SMALL_PROOF)
        if reach < needed or len(offers) > _SMALL_PROOF:
            return False
        self._tell(now=True)
        plan = walk.plan if walk.best is None else walk.best
        result = regroup(
            pool.limits, plan, offers, self.clock, nodes=nodes, seed=self.search.options.seed
        )
        self.clock.spend(20 + result.nodes / 2)
        if result.plan is not None:
            walk.restart(result.plan)
        if result.bound == -math.inf and walk.best is None:
            self.search.rule_out()
        else:
            self.search.tighten(max(result.bound, walk.best_worth))
        return True

    def _tell(self, *, now: bool = False) -> None:
        """Laying out and checking a plan takes a while, so it gets at most a tenth of the time."""
        walk, clock, began = self.walk, self.clock, self.clock.elapsed
        if (
            walk.best is not None
            and walk.best_worth > self.told
            and (now or began >= self.next_telling)
        ):
            self.told = walk.best_worth
            offer_plan(self.search, self.pool, walk.best)
            self.next_telling = clock.elapsed + 9 * (clock.elapsed - began)
