"""Find a plan for each rack."""

import argparse
import math
import shlex
import subprocess
import sys
from dataclasses import asdict, replace
from typing import Any

from shelfdesk.cli.check import picking_figures_json
from shelfdesk.cli.console import (
    NOT_VALID,
    SUCCESS,
    Console,
    UsageError,
    add_file,
    add_output,
    add_racks,
    chosen_racks,
    read_file,
)
from shelfdesk.cli.interrupt import stop_on_interrupt
from shelfdesk.cli.progress import solve_progress
from shelfdesk.cli.solve_options import (
    add_restrictions,
    add_solve_options,
    replay_arguments,
    solve_options,
)
from shelfdesk.files.storage import check_document_target, write_planned_document
from shelfdesk.model.document import Document
from shelfdesk.model.stock import picking_figures, picking_figures_before
from shelfdesk.model.units import MM, LengthUnit
from shelfdesk.rules.phrases import listed
from shelfdesk.solve.allocation_counts import AllocationCounts
from shelfdesk.solve.document import solve_document, with_fallbacks, with_results
from shelfdesk.solve.h1h2.count_text import COUNT_HEADERS, count_rows
from shelfdesk.solve.h1h2.parameter_text import steering_texts
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.results import RackResult, Refit, Solution, Status
from shelfdesk.solve.summary import before_and_after, outcome_text, shift_lines


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add_file(parser)
    add_output(parser, "the workbook (.xlsx) or document (.shelfdesk) to write")
    add_solve_options(parser)
    add_racks(parser)
    add_restrictions(parser)
    parser.add_argument(
        "--leave-out",
        action="store_true",
        help="if a rack has no valid plan, write a plan that leaves out the fewest products",
    )


def run(arguments: argparse.Namespace, console: Console) -> int:
    """Solve the racks, write the plans that were found, and return the exit status."""
    options = replace(solve_options(arguments), improve_fallback=arguments.leave_out)
    check_document_target(arguments.output)
    document = read_file(arguments.file)
    names = chosen_racks(arguments, document)
    solution = solve_with_progress(document, options, names if arguments.rack else None)
    plans = with_fallbacks(solution.racks) if arguments.leave_out else solution.racks
    has_plan = any(result.blocks is not None for result in plans)
    if has_plan:
        write_planned_document(with_results(document, plans), arguments.output)
    lines = solution_lines(solution, document, options)
    if left_out := [sku for result in solution.racks for sku in result.left_out]:
        labels = listed(document.product_by_sku[sku].label for sku in left_out)
        lines.append(
            f"Left out: {labels}."
            if arguments.leave_out
            else f"Add --leave-out to write a plan without {labels}."
        )
    lines.append(f"Wrote {arguments.output}" if has_plan else "Nothing was written.")
    console.result(solution_json(solution, document, options) | {"left_out": left_out}, lines)
    return exit_status(solution)


def solve_with_progress(
    document: Document, options: SolveOptions, racks: list[str] | None
) -> Solution:
    """Solve `racks`, or all racks, with a progress bar. Ctrl+C ends the search early."""
    count = len(racks or document.racks)
    with stop_on_interrupt() as stop, solve_progress(count, options.time_limit) as progress:
        try:
            return solve_document(document, options, racks=racks, on_progress=progress, stop=stop)
        except ValueError as error:
            raise UsageError(str(error)) from error


def exit_status(solution: Solution) -> int:
    """Return 0 if every rack has a valid plan, or else 1."""
    return SUCCESS if solution.status in (Status.OPTIMAL, Status.FEASIBLE) else NOT_VALID


def solution_lines(
    solution: Solution, before: Document, options: SolveOptions | None = None
) -> list[str]:
    """Return the plain output: each rack's result, the conflicts, and figures before and after.

    With the `options` of the solve, it also tells how H1 or H2 came to each plan.
    """
    lines = []
    for result in solution.racks:
        lines.append(f"Rack {result.rack}: {outcome_text(result)}")
        lines += [f"  {line}." for line in shift_lines(result, before.unit)]
        lines += [f"  {conflict.message}." for conflict in result.conflicts]
        lines += [f"  {line}" for line in _heuristic_lines(result, options)] if options else []
    lines += [f"{conflict.message}." for conflict in solution.conflicts if not conflict.rack]
    solved = (result.rack for result in solution.racks if result.blocks is not None)
    objective = options.objective if options else ""
    return lines + before_and_after(before, solution.document, solved, objective)


def solution_json(
    solution: Solution, before: Document, options: SolveOptions | None = None
) -> dict[str, Any]:
    """Return the same result for `--json`. Without the `options`, a rack has no `replay`."""
    racks = [
        {
            "rack": result.rack,
            **_status_json(result),
            "message": outcome_text(result),
            "moves": result.moves,
            "refit": result.refit and _refit_json(result.refit),
            "steering": result.steering and steering_texts(result.steering, LengthUnit.MM),
            "replay": options and replay_arguments(result, options),
            "allocations": result.steering and _counts_json(result.steering.counts),
        }
        for result in solution.racks
    ]
    conflicts = [asdict(conflict) for conflict in solution.conflicts]
    names, after = [result.rack for result in solution.racks], solution.document
    figures = {
        "before": picking_figures_json(picking_figures_before(before, after, names)),
        "after": picking_figures_json(picking_figures([after.planograms[name] for name in names])),
    }
    if any(result.refit for result in solution.racks):
        figures |= _gain_json([result.refit for result in solution.racks])
    return _status_json(solution) | {"conflicts": conflicts, "racks": racks} | figures


def _refit_json(refit: Refit) -> dict[str, Any]:
    shifts = dict(refit.shifts)
    shelves = [
        {"level": each.level, "height": each.height / MM, "shift": shifts.get(each.level, 0) / MM}
        for each in refit.shelves
    ]
    return _gain_json([refit]) | {"shelves": shelves}


def _gain_json(refits: list[Refit | None]) -> dict[str, Any]:
    """Return the totals of these refits. A value is null if it is unknown for one of the racks."""

    def total(parts: list[float | None]) -> float | None:
        return None if None in parts else round(math.fsum(filter(None, parts)), 6)

    return {
        "shelves_moved": sum(len(each.shifts) for each in refits if each),
        "unmoved_value": total([each.unmoved_value if each else None for each in refits]),
        "gain": total([each.gain if each else None for each in refits]),
    }


def _heuristic_lines(result: RackResult, options: SolveOptions) -> list[str]:
    """Return the table of a run's counts, and the arguments that repeat the run."""
    arguments = replay_arguments(result, options)
    if not (arguments and result.steering and result.steering.counts):
        return []
    rows = [COUNT_HEADERS, *count_rows(result.steering.counts)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = [
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, "<<>>", widths, strict=True)
        )
        for row in rows
    ]
    join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    return [*table, f"To get this plan again, use: {join(arguments)}"]


def _counts_json(counts: AllocationCounts | None) -> dict[str, Any] | None:
    if counts is None:
        return None
    combinations = {"made": counts.combinations_made, "kept": counts.combinations_kept}
    return asdict(counts) | {"combinations": combinations}


def _status_json(result: Solution | RackResult) -> dict[str, Any]:
    return {
        "status": result.status,
        "value": None if result.value is None else round(result.value, 6),
        "bound": None if result.bound is None else round(result.bound, 6),
        "seconds": round(result.seconds, 3),
    }
