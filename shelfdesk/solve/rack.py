"""Solves one rack, here and now, with the method asked for."""

from dataclasses import replace

from shelfdesk.model.planogram import Planogram
from shelfdesk.rules import Rule, check_planogram
from shelfdesk.solve.exact import solve_exact
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.results import Conflict, RackResult, Status
from shelfdesk.solve.search import Report, Search

_METHODS = {"auto": solve_exact, "exact": solve_exact}
_MINIMUMS = {Rule.FACINGS, Rule.MIN_CAPS, Rule.SHELF_COUNT}


def solve_rack(
    planogram: Planogram, options: SolveOptions, report: Report = lambda result: None
) -> RackResult:
    search = Search(planogram, options, report)
    _METHODS[options.method](search)
    result = search.result
    if result.status is Status.INFEASIBLE:
        unmet = [each for each in check_planogram(planogram) if each.rule in _MINIMUMS]
        rules = tuple({each.rule for each in unmet})
        message = "The products' minimums cannot all be met on this rack"
        result = replace(result, conflicts=(Conflict(rules, (), message, planogram.rack.name),))
    return replace(result, seconds=search.seconds, finished=True)
