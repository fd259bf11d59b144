"""Describes the results of a solve in a planner's words."""

import math
from collections.abc import Iterable

from shelfdesk.model.document import Document
from shelfdesk.model.numbers import counted, percent
from shelfdesk.model.stock import (
    Objective,
    labour_minutes,
    picking_figures,
    picking_figures_before,
    workload_spread,
    zone_workloads,
)
from shelfdesk.model.units import LengthUnit
from shelfdesk.rules.phrases import days
from shelfdesk.solve.rated_racks import planogram_for
from shelfdesk.solve.results import RackResult, Status, relative_gap

_VALUE_FORMATS = {
    "profit": "Profit {:,.2f}",
    "restocks": "{:,.2f} refills per day",
    "sales": "Sales {:,.2f}",
    "labour": "{:,.2f} minutes per day",
}
_GAIN_FORMATS = {
    "profit": "adds {:,.2f} to the profit",
    "restocks": "saves {:,.2f} refills per day",
    "sales": "adds {:,.2f} to the sales",
    "labour": "saves {:,.2f} minutes per day",
}


def outcome_text(result: RackResult) -> str:
    """A rack's result in a sentence or two: its value and quality, or why it has no plan."""
    return _outcome(result) + (f" {result.warning}." if result.warning else "")


def _outcome(result: RackResult) -> str:
    note = f" {result.note}." if result.note else ""
    if result.status is Status.INFEASIBLE:
        fallback = (
            f" A plan is possible if you leave out {counted(len(result.left_out), 'product')}."
            if result.left_out
            else ""
        )
        return f"No plan can meet every rule.{fallback}{note}"
    if result.value is None:
        advice = note or " A plan may still exist. Allow more time."
        return f"No plan was found in {result.seconds:.1f} s.{advice}"
    parts = [_VALUE_FORMATS[result.objective].format(result.value)]
    if result.moves is not None:
        parts[0] += f" after {counted(result.moves, 'move')}"
    if quality := gap_text(result):
        parts.append(quality)
    gain = f" {text}." if (text := gain_text(result)) else ""
    return f"{', '.join(parts)} ({result.seconds:.1f} s).{gain}{note}"


def gain_text(result: RackResult) -> str:
    """What moving the shelves gains. Blank if the solve could not move any, or says why not."""
    refit = result.refit
    if refit is None or not refit.shifts:
        is_known = refit and result.finished and not result.note
        return "No gain was found from moving the shelves" if is_known else ""
    moving = f"Moving {shelf_count(len(refit.shifts))}"
    if refit.unmoved_value is None or refit.gain is None:
        return f"{moving} gives a plan. None was found with the shelves as they were"
    share = f" ({percent(refit.gain / abs(refit.unmoved_value), 1)})" if refit.unmoved_value else ""
    gain = _GAIN_FORMATS[result.objective].format(refit.gain)
    return f"{moving} {gain}{share}, compared with {refit.unmoved_value:,.2f} without moving any"


def shelf_count(count: int) -> str:
    """A number of shelves in words, such as `2 shelves`."""
    return f"{count:,} {'shelf' if count == 1 else 'shelves'}"


def shift_lines(result: RackResult, unit: LengthUnit) -> list[str]:
    """One line for each shelf that the plan moves, from the bottom up."""
    return [
        f"Shelf {level} goes {'up' if shift > 0 else 'down'} by {unit.show(abs(shift))}"
        for level, shift in (result.refit.shifts if result.refit else ())
    ]


def gap_text(result: RackResult) -> str:
    """How close to the best possible the plan is proven to be. Blank if that is not known."""
    best = "the best possible"
    if result.is_restricted:
        best += " on these shelves" if result.moves is None else " with this number of moves"
    if result.status is Status.OPTIMAL:
        return best
    if result.value is None or result.bound is None:
        return ""
    return f"within {percent(relative_gap(result.value, result.bound), 2)} of {best}"


def before_and_after(
    before: Document, after: Document, racks: Iterable[str], objective: str = ""
) -> list[str]:
    """Lines that compare refills, cover and fill on these racks. Empty if no product has demand.

    If the objective is labour, the first line compares that.
    """
    names = [name for name in racks if name in before.planograms and name in after.planograms]
    new = picking_figures([after.planograms[name] for name in names])
    if new.shortest is None:
        return []
    old = picking_figures_before(before, after, names)
    covers = " → ".join(days(each.shortest_cover or 0) for each in (old, new))
    labour = []
    # A product that has since come to a rack has no labour there to compare with.
    products = [[each.planograms[n].products.keys() for n in names] for each in (before, after)]
    if objective == Objective.LABOUR and products[0] == products[1]:
        minutes = (
            math.fsum(labour_minutes(planogram_for(each, name, objective)) for name in names)
            for each in (before, after)
        )
        labour = ["Minutes per day: {:,.2f} → {:,.2f}".format(*minutes)]
    return [
        *labour,
        f"Refills per day: {old.refills:,.2f} → {new.refills:,.2f}",
        f"Shortest cover: {covers} ({new.shortest.label})",
        f"Fill: {percent(old.fill)} → {percent(new.fill)}",
    ]


def zone_balance(document: Document) -> str:
    """A sentence on how even the zones' workloads are. Blank if there are none to compare."""
    workloads = zone_workloads(document).values()
    if len(workloads) < 2 or not any(workloads):
        return ""
    spread = percent(workload_spread(workloads), 1)
    return f"Of the {len(workloads):,} zones, the quietest has {spread} less work than the busiest"
