"""One rack's solve while it runs: the clock, the best plan and the bound."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block
from shelfdesk.rules import check_planogram
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.problem import Pick, Problem
from shelfdesk.solve.results import OPTIMAL_GAP, RackResult, Status, relative_gap

Report = Callable[[RackResult], None]
_BOUND_REPORT_SECONDS = 0.1


class Search:
    """Methods tell this what they find. No plan gets past it without passing the checker."""

    def __init__(self, planogram: Planogram, options: SolveOptions, report: Report) -> None:
        self._started = time.perf_counter()
        self._report = report
        self._next_bound_report = 0.0
        self.options = options
        self.result = RackResult(rack=planogram.rack.name)
        self.problem = Problem(planogram)
        self.offer_blocks(planogram.rack.blocks)  # so that solving never makes a valid plan worse

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.options.time_limit - self.seconds)

    def offer(self, picks: Sequence[Pick]) -> None:
        value = math.fsum(spot.product.profit * (facings + caps) for spot, facings, caps in picks)
        if self._improves(value):
            self.offer_blocks(self.problem.blocks(picks))

    def offer_blocks(self, blocks: tuple[Block, ...]) -> None:
        plan = self.problem.planogram.with_blocks(blocks)
        if self._improves(plan.profit) and not check_planogram(plan):
            self._update(replace(self.result, blocks=blocks, value=plan.profit))
            self._report(self.result)

    def tighten(self, bound: float) -> None:
        """Take note that no plan is worth more than this."""
        known = math.inf if self.result.bound is None else self.result.bound
        if self.problem.complete and -math.inf < bound < known:
            due = self.result.bound is None or self.seconds >= self._next_bound_report
            self._update(replace(self.result, bound=bound))
            if due:
                self._next_bound_report = self.seconds + _BOUND_REPORT_SECONDS
                self._report(self.result)

    def rule_out(self) -> None:
        """Take note that the problem has no plan."""
        if self.result.blocks is None and self.problem.complete:
            self.result = replace(self.result, status=Status.INFEASIBLE, bound=None)

    def _improves(self, value: float) -> bool:
        return self.result.value is None or value > self.result.value + 1e-9

    def _update(self, result: RackResult) -> None:
        status, value, bound = Status.UNKNOWN, result.value, result.bound
        if value is not None:
            if bound is not None and relative_gap(value, bound) < 1e-6:
                bound = max(bound, value)  # rounding may leave it a hair under the plan
            proven = bound is not None and relative_gap(value, bound) <= OPTIMAL_GAP
            status = Status.OPTIMAL if proven else Status.FEASIBLE
        self.result = replace(result, status=status, bound=bound, seconds=self.seconds)
