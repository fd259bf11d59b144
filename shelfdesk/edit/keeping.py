"""Fixes the violations around a hand edit: the edit stays, and the solver changes the rest."""

import threading
from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from shelfdesk.edit.blocks import find, key_of
from shelfdesk.edit.holes import with_holes_filled
from shelfdesk.edit.pinning import pinned, unpinned, with_vacated_shelves_closed
from shelfdesk.edit.rack_edit import RackEdit
from shelfdesk.edit.sliding import slide_to_fit
from shelfdesk.model.document import Document
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.stock import Objective
from shelfdesk.rules import Rule, Violation, check_planogram, worsened
from shelfdesk.rules.root_causes import root_causes_first
from shelfdesk.solve.document import solve_document, with_results
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.results import RackResult, Status

_QUICK_SECONDS, _BLOCKS_PER_SECOND = 1.0, 100
"""A quick solve gets a second, or longer on a rack whose first plan takes longer to find."""
_MOST_NAMED = 3
_LARGE_RACK = 60
"""With more blocks than this, a quick solve of the whole rack may find no plan."""
_MOST_RACKS_ONE_BY_ONE = 2
_MAY_NEED_MORE_BLOCKS = {
    Rule.ADJACENT,
    Rule.BAND_WIDTH,
    Rule.BAND_TOLERANCE,
    Rule.MIN_CAPS,
}


class FixedAroundEdit(NamedTuple):
    """The result of `fix_around_edits`."""

    document: Document
    failures: dict[str, str]
    """By rack, why its violations were not fixed."""


def why_not_kept(planogram: Planogram, edit: RackEdit) -> str:
    """Return why no change to the other blocks can save the edit. Blank if it takes a solve."""
    for _, sku in sorted(edit.vacated):
        if sku not in planogram.rack.blocks_of and planogram.products[sku].required:
            return f"{planogram.products[sku].label} must be on a shelf, because it has a minimum"
    if not edit.edited:
        return ""
    alone = planogram.with_blocks(b for b in pinned(planogram, edit).rack.blocks if b.locked)
    for violation in root_causes_first(check_planogram(alone)):
        if _is_about(violation, edit) and _holds_with_more_blocks(alone, violation):
            is_listed = any(v.message == violation.message for v in check_planogram(planogram))
            return violation.message + ", even without the other blocks" * (not is_listed)
    return ""


def _is_about(violation: Violation, edit: RackEdit) -> bool:
    if violation.blocks:
        return not edit.edited.isdisjoint(map(key_of, violation.blocks))
    return any(level == violation.level for level, _ in edit.edited)


def _holds_with_more_blocks(planogram: Planogram, violation: Violation) -> bool:
    if violation.rule is Rule.CLUSTER:
        return planogram.products[violation.skus[0]].cluster in planogram.split_clusters
    if violation.rule is Rule.FACINGS:
        facings = sum(block.facings for block in violation.blocks)
        return facings > planogram.products[violation.skus[0]].min_facings
    if violation.rule is Rule.SHELF_COUNT:
        shelves = len({block.level for block in violation.blocks})
        return shelves > planogram.products[violation.skus[0]].min_shelves
    return violation.rule not in _MAY_NEED_MORE_BLOCKS


def fix_around_edits(
    document: Document,
    edits: Mapping[str, RackEdit],
    options: SolveOptions,
    stop: threading.Event | None = None,
) -> FixedAroundEdit:
    """Fix the racks on which the edits broke rules, with the fewest moves found, and fill holes.

    Of `options`, it uses the objective, and the time limit if a quick solve finds no plan. If
    edited blocks cannot be kept, no rack changes: a move between racks is kept whole or not at all.
    """
    racks = {name: document.planograms[name] for name in edits}
    failures = {name: why for name in edits if (why := why_not_kept(racks[name], edits[name]))}
    if failures:
        return FixedAroundEdit(document, failures)
    broken = {name: edits[name] for name in edits if _caused(racks[name], edits[name])}
    plans = {name: racks[name] for name in edits if name not in broken}
    for name in list(broken):
        if slid := _slid_clear(racks[name], broken[name]):
            plans[name] = slid
            del broken[name]
    for name, result in _solve(document, broken, options, stop or threading.Event()).items():
        if result.blocks is None:
            failures[name] = _why_no_plan(racks[name], edits[name], result)
            continue
        plan = unpinned(racks[name], edits[name], result.blocks)
        if _is_undone(edits[name], plan):
            failures[name] = _caused(racks[name], edits[name])[0].message
        else:
            plans[name] = plan
    if any(edits[name].edited or edits[name].vacated for name in failures):
        return FixedAroundEdit(document, failures)
    objective = Objective(options.objective)
    filled = (with_holes_filled(racks[n], plan, edits[n], objective) for n, plan in plans.items())
    results = (RackResult(rack=each.rack.name, blocks=each.rack.blocks) for each in filled)
    return FixedAroundEdit(with_results(document, results), failures)


def _slid_clear(planogram: Planogram, edit: RackEdit) -> Planogram | None:
    """The rack with its blocks slid off a new or changed obstacle, if that leaves no violation."""
    if planogram.rack.obstacles == edit.before.rack.obstacles:
        return None
    slid = reduce(slide_to_fit, planogram.rack.shelf_at, planogram)
    return None if check_planogram(slid) else slid


def _solve(
    document: Document, edits: Mapping[str, RackEdit], options: SolveOptions, stop: threading.Event
) -> dict[str, RackResult]:
    """Solve around the pinned blocks. A rack for which one step finds no plan goes on to the next.

    1. On a large rack, change only the shelves that the edit has touched.
    2. Change any shelf.
    3. If that is proven impossible, pin the blocks at the other edge of their category.
    4. If the time ran out, search for longer.
    """
    racks = {name: document.planograms[name] for name in edits}
    results = {name: RackResult(rack=name) for name in edits}

    def attempt(names: list[str], how: SolveOptions, *, other_edge: bool = False) -> None:
        copy = document
        for name in names:
            rack = pinned(racks[name], edits[name], other_edge=other_edge).rack
            copy = with_vacated_shelves_closed(copy.with_racks(rack), name, edits[name])
        if names and not stop.is_set():
            solution = solve_document(copy.with_used_tags_listed(), how, racks=names, stop=stop)
            results.update((result.rack, result) for result in solution.racks)

    def having(*statuses: Status) -> list[str]:
        return [name for name, result in results.items() if result.status in statuses]

    def has_other_edge(name: str) -> bool:
        return pinned(racks[name], edits[name]) != pinned(racks[name], edits[name], other_edge=True)

    most_blocks = max((len(each.rack.blocks) for each in racks.values()), default=0)
    seconds = max(_QUICK_SECONDS, most_blocks / _BLOCKS_PER_SECOND)
    quick = SolveOptions(objective=options.objective, mend=True, time_limit=seconds)
    longer = replace(quick, time_limit=max(options.time_limit, seconds))
    for name, rack in racks.items() if len(racks) <= _MOST_RACKS_ONE_BY_ONE else ():
        if len(rack.rack.blocks) > _LARGE_RACK and (levels := _touched_levels(rack, edits[name])):
            attempt([name], replace(quick, levels=levels))
    attempt(having(Status.UNKNOWN, Status.INFEASIBLE), quick)
    attempt(list(filter(has_other_edge, having(Status.INFEASIBLE))), quick, other_edge=True)
    attempt(having(Status.UNKNOWN), longer)
    return results


def _touched_levels(planogram: Planogram, edit: RackEdit) -> frozenset[int]:
    """The shelves that the edit has changed, and those that have a violation."""
    levels = {level for level, _ in edit.edited | edit.vacated}
    for violation in check_planogram(planogram):
        levels.update(block.level for block in violation.blocks)
        levels.update(() if violation.level is None else [violation.level])
    return frozenset(levels)


def _is_undone(edit: RackEdit, plan: Planogram) -> bool:
    """Whether the edit only put blocks in another order, and the fix has put them back."""

    def rows(planogram: Planogram) -> list[object]:
        return [replace(b, x=0) for row in planogram.rack.blocks_at.values() for b in row]

    is_same_rack = edit.before.with_blocks(()) == plan.with_blocks(())
    return bool(edit.edited) and is_same_rack and rows(edit.before) == rows(plan)


def _caused(planogram: Planogram, edit: RackEdit) -> list[Violation]:
    """The violations that the edit has added or made worse, with the root causes first."""
    return root_causes_first(worsened(check_planogram(edit.before), check_planogram(planogram)))


def _why_no_plan(planogram: Planogram, edit: RackEdit, result: RackResult) -> str:
    """The solver's own reason, unless that would speak of locks that the planner has not set."""
    skus = {block.sku for block in find(planogram, edit.edited)}
    for conflict in result.conflicts:
        if skus.isdisjoint(conflict.skus):
            return conflict.message
    caused = " ".join(f"{each.message}." for each in _caused(planogram, edit)[:_MOST_NAMED])
    if result.status is Status.INFEASIBLE:
        return f"{caused} No way was found to fix this by changing only the other blocks"
    return f"{caused} No fix was found in the time. Allow more time per rack in the Solver panel"
