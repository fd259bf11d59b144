"""Find a plan for each rack."""

import argparse
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from shelfdesk.cli.console import (
    FINE,
    NOT_VALID,
    Console,
    UsageError,
    add_file,
    add_output,
    add_racks,
    chosen_racks,
)
from shelfdesk.cli.progress import solve_progress
from shelfdesk.files.atomic import check_writable
from shelfdesk.files.storage import (
    DOCUMENT_ENDING,
    WORKBOOK_ENDING,
    check_ending,
    read_document,
    write_document,
)
from shelfdesk.solve.options import DEFAULT_TIME_LIMIT, METHODS, OBJECTIVES, SolveOptions
from shelfdesk.solve.racks import solve_document
from shelfdesk.solve.results import RackResult, Solution, Status
from shelfdesk.solve.verdict import verdict


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file(parser)
    add_output(parser, "the workbook (.xlsx) or document (.shelfdesk) to write")
    parser.add_argument("--method", choices=METHODS, default="auto", help="default: auto")
    parser.add_argument("--objective", choices=OBJECTIVES, default="profit", help="default: profit")
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="seconds for each rack (default: %(default)g)",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    add_racks(parser)


def run(arguments: argparse.Namespace, console: Console) -> int:
    options = _options(arguments)
    check_ending(arguments.output, WORKBOOK_ENDING, DOCUMENT_ENDING)
    check_writable(arguments.output)
    document = read_document(arguments.file)
    names = chosen_racks(arguments, document)
    with _stop_on_interrupt() as stop, solve_progress(len(names), options.time_limit) as progress:
        racks = names if arguments.rack else None
        solution = solve_document(document, options, racks=racks, on_progress=progress, stop=stop)
    has_plan = any(result.blocks is not None for result in solution.racks)
    if has_plan:
        write_document(solution.document, arguments.output)
    lines = [f"Rack {result.rack}: {verdict(result)}" for result in solution.racks]
    lines += [f"  {conflict.message}" for conflict in solution.conflicts]
    lines.append(f"Wrote {arguments.output}" if has_plan else "Nothing was written.")
    summary = _as_json(solution) | {
        "conflicts": [asdict(conflict) for conflict in solution.conflicts],
        "racks": [{"rack": r.rack, **_as_json(r), "message": verdict(r)} for r in solution.racks],
    }
    console.result(summary, lines)
    return FINE if solution.status in (Status.OPTIMAL, Status.FEASIBLE) else NOT_VALID


def _options(arguments: argparse.Namespace) -> SolveOptions:
    try:
        return SolveOptions(
            method=arguments.method,
            objective=arguments.objective,
            time_limit=arguments.time_limit,
            seed=arguments.seed,
        )
    except ValueError as error:
        raise UsageError(str(error)) from error


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl+C ends the search, and the best plan so far is written."""
    stop = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


def _as_json(result: Solution | RackResult) -> dict[str, Any]:
    return {
        "status": result.status,
        "value": None if result.value is None else round(result.value, 6),
        "bound": None if result.bound is None else round(result.bound, 6),
        "seconds": round(result.seconds, 3),
    }
