"""Simulated annealing over the slots of the products, with delayed acceptance.

1. A step draws a move: a product goes to an empty slot, swaps with another, starts a cycle of
   three, or takes its cluster to another shelf.
2. A guide estimates each product's walking at each part of the floor. It rules out most moves at
   once. The rest are measured exactly, on the trips of the products that move, and are accepted by
   the Metropolis rule. This is delayed acceptance (Christen and Fox, 2005), without its correction
   for detailed balance, as only the best plan matters here.
3. A product that is away from its present slot has a price. If the moves are limited, the price
   rises while they are all used and falls while they are not, as a Lagrange multiplier does.
4. The temperature falls from round to round. In each round, the racks are shared out at random
   among the threads, and each works out the guide for its own products again.
5. The last rounds accept only improvements, on one thread. A small floor is annealed again and
   again, until several runs in a row find nothing better.
"""

import math
import operator
import statistics
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np

from shelfdesk.reslot import compiled
from shelfdesk.reslot.arrays import MOST_IN_CLUSTER, MOVE, Flags, Ints, RoundSettings, Slotting
from shelfdesk.reslot.costs import SlottingCosts

_HOT, _COLD = 0.1, 0.004
"""Temperatures, as shares of what an average product costs."""
_PRICE_WEIGHT, _MOST_SCALING = 4, 12
"""With few moves, only costly products move, so temperatures rise with the price of a move."""
_REHEATING = (1, 3, 10, 30)
"""How much hotter than usual the runs on a small floor start, in turn."""
_RUNS_WITHOUT_GAIN = 12
_STEPS_PER_PAIR = 30
"""A run needs no more steps than this for each pair of a product and a slot."""
_FEWEST_ROUNDS = 20
_CLOSING_ROUNDS = 3.5
"""The time that is kept for the last rounds and for costing the result, in rounds."""
_STEPS_PER_LINE, _MEASURED_PER_LINE = 4, 2
"""The length of a round. With these, it takes about twice as long as working out the guide."""
_FEWEST_LINES_FOR_GUIDE = 1_000
_FEWEST_SLOTS_PER_THREAD = 400
_REPEATABLE_THREADS = 2
_PRICE_FACTOR = 1.01
_SETTLING_SHARE, _SETTLED_DISCOUNT = 0.4, 0.7
"""After this share of a run the price is fixed, and low, as its swings would undo good moves."""
_NEGLIGIBLE = 1e-7
_UNEVENNESS_FACTOR = 20
"""A line by which a zone is too quiet costs as much as this many average lines."""


@dataclass(frozen=True)
class SearchLimits:
    """When an annealing must end."""

    deadline: float
    """On the clock of `time.perf_counter`."""
    rounds: int | None
    stop: threading.Event
    on_round: Callable[[float], object]
    """Gets the share of this annealing that is done."""


class SlotAnnealer:
    """Improves slottings under one set of costs."""

    def __init__(self, costs: SlottingCosts, move_price: float, pool: Executor, cores: int) -> None:
        """`move_price` is the seconds per day that a move must save to be worth making."""
        self._costs, self._problem, self._pool = costs, costs.problem, pool
        problem, options = costs.problem, costs.problem.options
        self._random = np.random.default_rng(options.seed)
        threads = _REPEATABLE_THREADS if options.work_limit else cores
        self._threads = max(1, min(threads, problem.nowhere // _FEWEST_SLOTS_PER_THREAD))
        racks = {name: number for number, name in enumerate(problem.document.rack_by_name)}
        self._rack = np.array([racks[slot.rack.name] for slot in problem.slots], np.intp)
        products = len(problem.present.products)
        rows = products if costs.walking.size >= _FEWEST_LINES_FOR_GUIDE else 0
        self._guide = np.zeros((rows, len(problem.stops.cell_distances)), np.float32)
        self._size = max(costs.walking.size, 50 * products)

        self._total = max(costs.of(problem.present), _NEGLIGIBLE)
        self._average = self._total / max(1, int(np.count_nonzero(costs.walking.lines)))
        self._least_price = move_price + _NEGLIGIBLE * self._average
        self._price = self._average / _PRICE_WEIGHT
        self.round_seconds = 0.0
        """How long the latest round took."""
        self._spread = 1.0 if options.max_zone_spread is None else options.max_zone_spread
        per_line = (self._total + move_price * products) / max(problem.lines.sum(), _NEGLIGIBLE)
        self._unevenness_cost = _UNEVENNESS_FACTOR * per_line if self._spread < 1 else 0.0

    def improve(self, start: Slotting, most_moves: int, limits: SearchLimits) -> Slotting:
        """The best slotting found from `start` on, with at most this many products moved."""
        best, least = start, self._energy(start)
        pairs = int(start.products["is_movable"].sum()) * int(start.slots["is_usable"].sum())
        rounds = max(_FEWEST_ROUNDS, _STEPS_PER_PAIR * pairs // (_STEPS_PER_LINE * self._size))
        run = last_gain = 0
        rounds_left = limits.rounds or math.inf
        while pairs and most_moves and run - last_gain < _RUNS_WITHOUT_GAIN:
            slotting, began = self._costs.priced(best), time.perf_counter()
            hot = _HOT * _REHEATING[run % len(_REHEATING)]
            self._anneal(slotting, most_moves, hot, int(min(rounds, rounds_left)), limits)
            run, rounds_left = run + 1, rounds_left - rounds
            if (energy := self._energy(slotting)) < least - _NEGLIGIBLE * self._average:
                best, least, last_gain = slotting, energy, run
            now = time.perf_counter()
            if (
                limits.stop.is_set()
                or rounds_left < rounds
                or now + (now - began) / 2 > limits.deadline
            ):
                break
        return best

    def _anneal(
        self, slotting: Slotting, most_moves: int, hot: float, rounds: int, limits: SearchLimits
    ) -> None:
        """One run. If time is short, it has only one round, which accepts only improvements."""
        began = time.perf_counter()
        for done in range(rounds):
            spent = time.perf_counter() - began
            available = limits.deadline - began - _CLOSING_ROUNDS * self.round_seconds
            if spent >= available or limits.stop.is_set():
                break
            share = done / rounds if limits.rounds else max(done / rounds, spent / available)
            temperature = self._scale * hot * (_COLD / hot) ** share
            fixed_price = self._settled_price if share > _SETTLING_SHARE else None
            self._round(slotting, most_moves, temperature, self._threads, fixed_price)
            limits.on_round(share)
        if not limits.stop.is_set():
            self._round(slotting, most_moves, 0.0, self._threads, self._settled_price)
            if time.perf_counter() + self.round_seconds / 2 > limits.deadline:
                return
        is_coupled = self._unevenness_cost or self._size < 100_000
        self._round(
            slotting, most_moves, 0.0, 1 if is_coupled else self._threads, self._least_price
        )

    @property
    def _scale(self) -> float:
        scaled = _PRICE_WEIGHT * (self._price - self._least_price)
        return min(max(scaled, self._average), _MOST_SCALING * self._average)

    @property
    def _settled_price(self) -> float:
        return max(_SETTLED_DISCOUNT * self._price, self._least_price)

    def _energy(self, slotting: Slotting) -> float:
        zones = slotting.zone_lines[:-1]
        lacking = np.maximum(0, (1 - self._spread) * zones.max(initial=0) - zones).sum()
        extra = self._least_price * moves_in(slotting) + self._unevenness_cost * float(lacking)
        return self._costs.of(slotting) + extra

    def _round(
        self,
        slotting: Slotting,
        most_moves: int,
        temperature: float,
        threads: int,
        fixed_price: float | None,
    ) -> None:
        """Without a fixed price, the price of a move adapts."""
        products, slots, began = slotting.products, slotting.slots, time.perf_counter()
        owners = self._random.permutation(len(self._problem.document.racks)) % threads
        slots["owner"] = np.append(owners[self._rack], -1)
        spare = self._random.multinomial(most_moves - moves_in(slotting), [1 / threads] * threads)
        stops, tasks = slots["stop"][products["slot"]], []
        for thread in range(threads):
            is_mine = (slots["owner"][products["slot"]] == thread) & products["is_movable"]
            moved = np.flatnonzero(is_mine & (products["slot"] != products["home"]))
            targets = np.flatnonzero((slots["owner"] == thread) & slots["is_usable"])
            settings = RoundSettings(
                thread=thread,
                seed=int(self._random.integers(2**31)),
                temperature=temperature,
                steps=_STEPS_PER_LINE * self._size,
                work=_MEASURED_PER_LINE * self._size,
                moves=len(moved),
                most_moves=len(moved) + int(spare[thread]),
                price=self._price if fixed_price is None else fixed_price,
                least_price=self._least_price,
                most_price=self._least_price + self._total,
                price_factor=_PRICE_FACTOR if fixed_price is None else 1.0,
                steps_per_price=4 * len(moved) + 100,
                zone_spread=float(self._spread),
                unevenness_cost=float(self._unevenness_cost),
            )
            if is_mine.any() and len(targets):
                picks = self._picks(np.flatnonzero(is_mine), moved)
                tasks.append(partial(self._run, slotting, stops, is_mine, picks, targets, settings))
        prices = (
            [task() for task in tasks] if threads == 1 else [*self._pool.map(operator.call, tasks)]
        )
        if prices and fixed_price is None:
            self._price = statistics.geometric_mean(prices)
        self._problem.count_zone_lines(slotting)
        self.round_seconds = time.perf_counter() - began

    def _picks(self, products: Ints, moved: Ints) -> Ints:
        """A third are all the products, a third favour the busy ones, and a third have moved."""
        chance = np.sqrt(self._costs.walking.lines[products]) + _NEGLIGIBLE
        busy = self._random.choice(products, len(products), p=chance / chance.sum())
        return np.concatenate(
            [products, busy, np.resize(moved, len(products) if len(moved) else 0)]
        )

    def _run(
        self,
        slotting: Slotting,
        stops: Ints,
        is_mine: Flags,
        picks: Ints,
        targets: Ints,
        settings: RoundSettings,
    ) -> float:
        """One thread's part of a round. It sees the other threads' products where they began."""
        walking, guide = self._costs.walking, self._guide
        tours, visitors = walking.tours(stops)
        if len(guide):
            walking.fill_guide(guide, tours, visitors, is_mine)
        own = slotting._replace(zone_lines=slotting.zone_lines.copy())
        move, shortest = np.zeros(2 * MOST_IN_CLUSTER + 1, MOVE), walking.shortest(tours)
        price = compiled.anneal_round(own, tours, guide, picks, targets, move, settings, shortest)
        return float(price)


def moves_in(slotting: Slotting) -> int:
    """How many products are not where they stand today."""
    return int(np.count_nonzero(slotting.products["slot"] != slotting.products["home"]))
