"""Runs a re-slotting: first on the earlier days, to test it on the latest, and then on all."""

import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from datetime import date

import numpy as np

from shelfdesk.floor.labour import SECONDS_PER_HOUR, Labour, LabourModel
from shelfdesk.model.document import Document
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.order_lines import OrderLines
from shelfdesk.model.validation import validate_document
from shelfdesk.progress import Progress, no_progress
from shelfdesk.reslot.annealing import SearchLimits, SlotAnnealer, moves_in
from shelfdesk.reslot.arrays import Flags, Slotting
from shelfdesk.reslot.chains import with_short_chains
from shelfdesk.reslot.checking import confirmed
from shelfdesk.reslot.costs import SlottingCosts
from shelfdesk.reslot.first_fit import abc_sorts, with_new_products
from shelfdesk.reslot.forecast import equal_weights, first_held_out_day, forecast_weights
from shelfdesk.reslot.options import ReslotOptions, default_time_limit
from shelfdesk.reslot.precompile import precompile
from shelfdesk.reslot.problem import SlottingProblem
from shelfdesk.reslot.proposals import Plan, Proposals, plan_of
from shelfdesk.reslot.relocations import document_after, relocations_of
from shelfdesk.reslot.results import CurvePoint, HeldOutSaving, Reslotting
from shelfdesk.solve.options import MAX_TIME_LIMIT
from shelfdesk.solve.parallel.worker_pool import usable_cores

_EARLIER_DAYS_SHARE = 0.35
"""Of the time, for the search on the earlier days."""
_CURVE_SHARE = 0.3
"""Of each search, for the smaller plans, if a curve is wanted."""
_CURVE_SIZES = (4, 10, 20, 40, 80, 150, 300, 600, 1_200, 2_500, 5_000, 10_000, 20_000)
_ROUNDS_PER_SIZE = 2
"""The least time that one of those takes, in rounds."""
_FINISHING_FACTOR = 2.0
"""Grouping, checking and costing a plan take about this many times as long as the preparation."""
_FINISHING_MARGIN = 1.3
_SHORTEST_SEARCH = 0.5
"""The seconds that a search gets even if the time is up, as after the first compilation."""


def reslot_document(
    document: Document,
    orders: OrderLines | None = None,
    options: ReslotOptions | None = None,
    *,
    on_progress: Progress = no_progress,
    stop: threading.Event | None = None,
) -> Reslotting:
    """Find the moves that cut the labour of picking `orders`, or the document's own lines, most.

    `on_progress` gets the share done. Setting `stop` ends the search with the best plan so far.
    Raises `ValueError` for a document without a floor or without order lines.
    """
    began = time.perf_counter()
    model = LabourModel(validate_document(document), orders)
    return propose(model, options or ReslotOptions(), on_progress, stop, began=began).choose()


def propose(
    model: LabourModel,
    options: ReslotOptions,
    on_progress: Progress = no_progress,
    stop: threading.Event | None = None,
    *,
    with_curve: bool = False,
    began: float | None = None,
) -> Proposals:
    """Search, and return the plans to choose from. The time limit counts from `began`."""
    began = time.perf_counter() if began is None else began
    _check_scope(model, options)
    precompile(model.floor.settings.routing)
    with ThreadPoolExecutor(usable_cores()) as pool:
        run = _ReslotRun(model, options, began, pool, on_progress, stop or threading.Event())
        return run.proposals(with_curve)


def _check_scope(model: LabourModel, options: ReslotOptions) -> None:
    racks = [rack for rack in model.document.racks if rack.aisle]
    if not model.trips.days:
        raise InvalidValueError("no order line has a quantity above 0")
    for noun, wanted, known in (
        ("zone", options.zones, {rack.zone for rack in racks}),
        ("aisle", options.aisles, model.floor.aisle_by_name),
    ):
        for name in wanted:
            if name not in known:
                raise InvalidValueError(f"there is no {noun} {quoted(name)} on the floor")
    if not any(map(options.covers, racks)):
        raise InvalidValueError("no rack stands in an aisle" + " of those zones" * bool(racks))


class _ReslotRun:
    def __init__(
        self,
        model: LabourModel,
        options: ReslotOptions,
        began: float,
        pool: Executor,
        on_progress: Progress,
        stop: threading.Event,
    ) -> None:
        self._pool, self._on_progress, self._stop, self._began = pool, on_progress, stop, began
        usual = MAX_TIME_LIMIT if options.work_limit else default_time_limit(len(model.lines))
        self._seconds = options.time_limit or usual
        preparing = time.perf_counter()
        self._problem, self._trips = SlottingProblem(model, options), model.trips
        settings, products = model.floor.settings, len(model.document.products)
        self._every_trip = np.ones(len(model.trips), bool)
        self._costs = SlottingCosts(
            self._problem, equal_weights(self._trips, self._every_trip), with_new=False
        )
        self._finishing = _FINISHING_FACTOR * (time.perf_counter() - preparing)
        self._searched = began
        """When the latest annealing ended."""
        self._share_done, self._stage = 0.0, (0.0, 1.0)
        """The stage is the part of the whole work that the present search takes."""
        self._most_moves = (
            products if options.max_moves is None else min(options.max_moves, products)
        )
        self._move_price = 0.0
        if options.max_moves is None:
            self._move_price = settings.move_minutes * 60 / max(settings.payback_days, 1e-6)

    def proposals(self, with_curve: bool) -> Proposals:
        """Run both searches."""
        first = start = self._problem.present
        if self._problem.new:
            first = start = with_new_products(self._problem, self._most_moves)
        deadline = self._began + self._seconds
        end = deadline - self._finishing * (2 if with_curve else 1)
        held_out = None
        curve: list[CurvePoint] = []
        if (cut := first_held_out_day(self._trips)) is not None:
            earlier, now = self._trips.day < cut, time.perf_counter()
            until = now + _EARLIER_DAYS_SHARE * (end - now)
            self._stage = 0.0, 0.5
            slottings = list(self._search(earlier, first, start, until, with_curve))
            self._stage = 0.5, 1.0
            if not self._stop.is_set():
                held_out, curve = self._tested(slottings, earlier, cut)
            start = slottings[-1]
            # Finishing the last plan takes about as long as finishing and testing this one.
            end = min(end, deadline - _FINISHING_MARGIN * (time.perf_counter() - self._searched))
        if not self._stop.is_set() or cut is None:
            slottings = list(self._search(self._every_trip, first, start, end, with_curve))
        plans = [plan_of(self._costs, each, self._move_price) for each in slottings]
        self._on_progress(1.0)
        return Proposals(
            costs=self._costs,
            move_price=self._move_price,
            plans=plans,
            held_out=held_out,
            held_out_curve=curve,
            was_stopped=self._stop.is_set(),
        )

    def _search(
        self, trips: Flags, first: Slotting, start: Slotting, until: float, with_curve: bool
    ) -> Iterator[Slotting]:
        """Small plans that grow from `first`, if wanted, and then the full plan from `start`."""
        costs = SlottingCosts(self._problem, forecast_weights(self._trips, trips))
        annealer = SlotAnnealer(costs, self._move_price, self._pool, usable_cores())
        sizes = [size for size in _CURVE_SIZES if moves_in(first) < size < 0.7 * self._most_moves]
        small, now = first, time.perf_counter()
        curve_end = now + _CURVE_SHARE * max(until - now, _SHORTEST_SEARCH)
        while with_curve and sizes and (seconds := curve_end - time.perf_counter()) > 0:
            # Sizes are skipped evenly if there is no time for all.
            affordable = max(1, int(seconds / max(_ROUNDS_PER_SIZE * annealer.round_seconds, 1e-6)))
            size, *sizes = sizes[(len(sizes) - 1) // affordable :]
            small = annealer.improve(
                small, size, self._limits(seconds / min(affordable, len(sizes) + 1))
            )
            yield with_short_chains(costs, small)
            if self._stop.is_set() or moves_in(small) < 0.7 * size:  # more moves would not pay
                break
        limits = self._limits(max(until - time.perf_counter(), _SHORTEST_SEARCH))
        full = annealer.improve(small if start is first else start, self._most_moves, limits)
        self._searched = time.perf_counter()
        yield with_short_chains(costs, full)

    def _limits(self, seconds: float) -> SearchLimits:
        rounds = self._problem.options.work_limit

        def report(share_of_annealing: float) -> None:
            by_time = (time.perf_counter() - self._began) / self._seconds
            start, end = self._stage
            by_work = start + share_of_annealing * (end - start) if rounds else 0
            self._share_done = min(0.99, max(self._share_done, by_time, by_work))
            self._on_progress(self._share_done)

        return SearchLimits(time.perf_counter() + seconds, rounds, self._stop, report)

    def _tested(
        self, slottings: list[Slotting], earlier: Flags, cut: int
    ) -> tuple[HeldOutSaving, list[CurvePoint]]:
        """Cost plans from the earlier days, and the ABC sort, on the days from `cut` on."""
        problem, trips = self._problem, self._trips
        seen = SlottingCosts(problem, equal_weights(trips, earlier), with_new=False)
        unseen = SlottingCosts(problem, equal_weights(trips, ~earlier), with_new=False)
        lines = problem.model.lines
        is_new = np.isin(problem.product_of_sku, problem.new)
        latest = lines.only((lines.day >= cut) & ~is_new[lines.sku])

        def labour(document: Document) -> Labour:
            return LabourModel(document, latest).labour()

        plan: Plan = plan_of(seen, slottings[-1], self._move_price)
        groups, after = confirmed(problem, [group.relocations for group in plan])
        abc = min(abc_sorts(problem, seen.walking.lines), key=unseen.of)
        saving = HeldOutSaving(
            first_day=date.fromordinal(cut),
            moves=sum(map(len, groups)),
            before=labour(problem.document),
            after=labour(after),
            abc_moves=moves_in(abc),
            after_abc=labour(document_after(problem, relocations_of(problem, abc))),
        )
        today = unseen.of(problem.present)
        curve = [
            CurvePoint(moves_in(each), (today - unseen.of(each)) / SECONDS_PER_HOUR)
            for each in slottings[:-1]
            if 0 < moves_in(each) < saving.moves
        ]
        last = CurvePoint(saving.moves, saving.minutes_per_day / 60)
        return saving, [CurvePoint(0, 0.0), *curve, last]
