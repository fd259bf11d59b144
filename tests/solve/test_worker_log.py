"""What goes wrong in a worker process reaches the parent's log."""

import logging
import sys
from dataclasses import replace

import pytest

from shelfdesk import solve_document
from shelfdesk.solve.parallel import worker_process
from tests.builders import document, product, rack

WORKER = """
import faulthandler, logging, os, sys
from shelfdesk.solve.parallel import worker

log, solve_rack = logging.getLogger("shelfdesk.example"), worker.solve_rack

def solve_with_fault(planogram, options, report, team):
    if planogram.rack.name == "A":
        {statement}
    return solve_rack(planogram, options, report, team)

worker.solve_rack = solve_with_fault
worker.serve()
"""


@pytest.fixture
def solve(monkeypatch):
    """Solves racks A and B in real workers, which run a statement before they solve rack A."""

    def run(statement, **keywords):
        command = [sys.executable, "-c", WORKER.format(statement=statement)]
        monkeypatch.setattr(worker_process, "worker_command", lambda: command)
        products = tuple(product(name, rack=name) for name in "AB")
        two_racks = replace(document(), products=products, racks=(rack("A"), rack("B")))
        return solve_document(two_racks, **keywords)

    return run


def statuses(solution):
    return [each.status for each in solution.racks]


def errors(caplog):
    return "\n".join(r.getMessage() for r in caplog.records if r.levelno == logging.ERROR)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has priority classes instead")
def test_workers_of_the_window_have_a_low_priority(solve, caplog, monkeypatch):
    monkeypatch.setattr(worker_process.WorkerProcess, "has_low_priority", True)
    solve("log.warning('%d', os.nice(0))", racks=["A"])
    assert [int(record.getMessage()) >= 10 for record in caplog.records] == [True]


def test_records_keep_their_logger_and_level_and_arrive_before_the_result(solve, caplog):
    caplog.set_level(logging.INFO, "shelfdesk")
    caplog.handler.setLevel(logging.DEBUG)
    at_result = []

    def on_progress(result):
        if result.finished and result.rack == "A":
            at_result.extend(r for r in caplog.record_tuples if r[0] == "shelfdesk.example")

    statement = "log.debug('hidden'); log.info('%d left', 3); log.warning('Ångström')"
    assert statuses(solve(statement, on_progress=on_progress)) == ["optimal", "optimal"]
    assert at_result == [
        ("shelfdesk.example", logging.INFO, "3 left"),
        ("shelfdesk.example", logging.WARNING, "Ångström"),
    ]
    assert not errors(caplog)


@pytest.mark.logs_error
def test_an_exception_is_logged_with_its_traceback(solve, caplog):
    solution = solve("1 / 0")
    assert statuses(solution) == ["unknown", "optimal"]
    assert "ZeroDivisionError" in solution.racks[0].note
    assert "failed on rack A\nTraceback" in errors(caplog)
    assert "in solve_with_fault" in errors(caplog)


@pytest.mark.logs_error
@pytest.mark.parametrize(
    ("statement", "logged"),
    [("os._exit(7)", "exit code 7"), ("faulthandler._sigsegv()", "in solve_with_fault")],
)
def test_a_crash_is_logged_and_does_not_lose_the_other_racks(solve, caplog, statement, logged):
    solution = solve(statement)
    assert statuses(solution) == ["unknown", "optimal"]
    assert "unexpectedly" in solution.racks[0].note
    assert "ended unexpectedly on rack A" in errors(caplog)
    assert logged in errors(caplog)


@pytest.mark.logs_error
def test_more_error_output_than_a_pipe_holds_does_not_block_the_worker(solve, caplog):
    solution = solve(r"sys.stderr.buffer.write(b'bad \xff byte\n' * 100_000); sys.stderr.flush()")
    assert statuses(solution) == ["optimal", "optimal"]
    assert errors(caplog).count(r"bad \xff byte") == worker_process.MAX_ERROR_LINES
    assert errors(caplog).endswith("(further lines are left out)")


@pytest.mark.logs_error
def test_a_rack_that_cannot_be_sent_is_logged_and_does_not_hang(monkeypatch, caplog):
    assign = worker_process.WorkerProcess.assign
    monkeypatch.setattr(
        worker_process.WorkerProcess,
        "assign",
        lambda worker, planogram, options: assign(worker, planogram, lambda: "no pickle"),
    )
    assert statuses(solve_document(document([product()]))) == ["unknown"]
    assert "Rack A could not be passed" in errors(caplog)
