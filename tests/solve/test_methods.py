import random
from dataclasses import replace

import pytest

from shelfdesk.model.records import Category
from shelfdesk.rules import check_planogram
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.rack import solve_rack
from shelfdesk.solve.results import Status
from tests.builders import block, planogram, product, shelf
from tests.random_racks import brute_force, random_planogram

PROVING = ["exact"]


def solved(rack, method, **options):
    return solve_rack(rack, SolveOptions(method=method, **({"time_limit": 60} | options)))


@pytest.mark.parametrize("method", PROVING)
@pytest.mark.parametrize("seed", range(60))
def test_equals_brute_force_on_tiny_racks(method, seed):
    rack = random_planogram(seed)
    best, result = brute_force(rack), solved(rack, method)
    if best is None:
        assert result.status is Status.INFEASIBLE
        assert result.conflicts
    else:
        assert result.status is Status.OPTIMAL
        assert result.value == pytest.approx(best)
        assert result.bound >= best - 1e-6
        assert check_planogram(rack.with_blocks(result.blocks)) == []


def optional(rack):
    lifted = {"min_facings": 0, "min_shelves": 0, "min_caps": 0}
    return replace(rack, products={sku: replace(p, **lifted) for sku, p in rack.products.items()})


@pytest.mark.parametrize("method", PROVING)
@pytest.mark.parametrize("seed", range(12))
def test_every_reported_plan_is_valid_and_keeps_its_locks(method, seed):
    rack = optional(random_planogram(seed, products=8, shelves=4, length=(500, 800)))
    first = solved(rack, method)
    rng = random.Random(seed)
    locked = [replace(each, locked=True) for each in first.blocks if rng.random() < 0.3]
    reports = []
    last = solve_rack(rack.with_blocks(locked), SolveOptions(method=method), reports.append)
    assert last.blocks is not None
    for report in [*reports, last]:
        if report.blocks is not None:
            assert check_planogram(rack.with_blocks(report.blocks)) == []
            assert set(locked) <= set(report.blocks)
    if last.status is Status.OPTIMAL:
        assert last.value == pytest.approx(first.value, rel=2e-4)


@pytest.mark.parametrize("method", PROVING)
def test_a_micrometre_too_many_does_not_fit(method):
    rack = planogram([product(width=250.001)], [shelf(length=1000.003)])
    assert solved(rack, method).value == 3


@pytest.mark.parametrize("method", PROVING)
def test_a_rack_without_products_has_the_empty_plan(method):
    result = solved(planogram(), method)
    assert (result.status, result.blocks, result.value) == (Status.OPTIMAL, (), 0)


@pytest.mark.parametrize("method", PROVING)
def test_a_locked_block_splits_its_shelf(method):
    products = [
        product("Pin", max_facings=1),
        product("Wide", width=500, min_facings=0, profit=9.0),
    ]
    result = solved(planogram(products, 1, [block("Pin", x=450, locked=True)]), method)
    assert [each.sku for each in result.blocks] == ["Pin"]


def test_a_guess_about_band_order_is_never_called_a_proof():
    products = [
        product("Pin"),
        product("L", width=450, category="Left"),
        product("R", category="Right"),
    ]
    bands = [Category(name="Left"), Category(name="Right"), Category(name="Third")]
    rack = planogram(products, 1, [block("Pin", x=400, locked=True)], bands)
    assert solved(rack, "exact").status is Status.UNKNOWN


def test_a_valid_plan_is_never_made_worse(sample):
    rack = sample.planograms["A1"]
    assert solved(rack, "exact", time_limit=1e-6).value >= rack.profit
