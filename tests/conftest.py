import gc
import logging
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import shelfdesk
from shelfdesk.solve.rack import solve_rack
from tests.effort import cases

os.environ["QT_QPA_PLATFORM"] = "offscreen"
# Without cached bytecode, every worker and command that a test starts compiles the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

settings.register_profile(
    "seeded",
    max_examples=cases(40, 100),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """What has been imported lives to the end, so the garbage collector need not visit it."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True, scope="session")
def data_folder_of_the_tests(tmp_path_factory):
    os.environ["SHELFDESK_HOME"] = str(tmp_path_factory.mktemp("home"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """A logged error, such as an invalid plan from a solver, fails the test that caused it."""
    errors = []
    handler = logging.Handler(logging.ERROR)
    handler.emit = lambda record: errors.append(handler.format(record))
    logger = logging.getLogger("shelfdesk")
    logger.addHandler(handler)
    try:
        result = yield
    finally:
        logger.removeHandler(handler)
    if item.get_closest_marker("logs_error"):
        assert errors, "the test expects an error in the log, and there is none"
    elif errors:
        pytest.fail("an error was logged:\n" + "\n".join(errors), pytrace=False)
    return result


@pytest.fixture(scope="session")
def sample():
    """Three open racks without a floor, as the first release saved them."""
    return shelfdesk.read_document(
        Path(__file__).parent / "fixtures" / "format-1-three-racks.shelfdesk"
    )


@pytest.fixture
def no_worker_processes(monkeypatch):
    """Solves racks in the test's own process, as a worker takes longer to start than to solve."""

    def solve(planograms, options, on_progress, stop):
        results = [solve_rack(planogram, options, on_progress) for planogram in planograms]
        return results, sum(result.seconds for result in results)

    monkeypatch.setattr("shelfdesk.solve.document.solve_in_processes", solve)
