"""Branch and price by itself, against brute force and against the exact method."""

import math
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from shelfdesk.model.records import Category, Tag, TagKind
from shelfdesk.model.stock import Objective
from shelfdesk.rules import check_planogram
from shelfdesk.solve.auto.exclusive_shelves import AnchorChoices
from shelfdesk.solve.branch_and_price import method
from shelfdesk.solve.branch_and_price.method import BranchAndPrice
from shelfdesk.solve.colgen.root_relaxation import solve_root_relaxation
from shelfdesk.solve.core.goal import Goal
from shelfdesk.solve.core.rack_problem import RackProblem
from shelfdesk.solve.core.search_budget import SearchBudget
from shelfdesk.solve.core.search_state import SearchState
from shelfdesk.solve.exact.rack_mip import solve_exact
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.rack import solve_rack
from tests.benchmarks.hard_racks import bay_rack, tight_rack
from tests.builders import block, planogram, product, shelf
from tests.effort import cases


def small_banded_rack(seed):
    """Six products in two bands or none, with a cluster, and sometimes a lock or a load limit."""
    rng = np.random.default_rng(seed)
    products = [
        product(
            f"P{n}",
            width=int(rng.integers(60, 150)),
            profit=float(rng.integers(1, 20)),
            demand=float(rng.integers(1, 20)),
            weight=float(rng.integers(1, 4)),
            category=["Left", "Right", "Left", "Right", "Left", ""][n],
            cluster="kit" * (n in (0, 1 + seed % 4)),
            min_facings=int(rng.random() < 0.8),
            max_facings=int(rng.integers(2, 5)),
            max_shelves=int(rng.integers(1, 3)),
        )
        for n in range(6)
    ]
    bands = [
        Category(name=name, min_width=int(rng.choice([10, 25])), tolerance=int(rng.choice([8, 40])))
        for name in ("Left", "Right")
    ]
    shelves = [shelf(level, 560, max_load=40 if seed % 3 == 0 else None) for level in (1, 2)]
    return planogram(products, shelves, [block("P4", locked=True)] * (seed % 5 == 0), bands)


def branch_and_price(rack, objective, turns):
    problem = RackProblem(rack, Goal(objective))
    search = SearchState(problem, SolveOptions(), SearchBudget(60))
    if root := solve_root_relaxation(search):
        search.bound = math.inf  # so that every bound is this method's own
        for _ in islice(BranchAndPrice(search, root, AnchorChoices(root).shelves).turns(), turns):
            if search.is_proven_optimal:
                break
    return search


@pytest.mark.parametrize("seed", cases([0, 1, 5], [0, 1, 5, 7, 10]))
def test_the_tree_proves_what_the_exact_method_proves(monkeypatch, seed):
    monkeypatch.setattr(method, "_WORK_BEFORE_TREE", 0)
    monkeypatch.setattr(method, "_PATIENCE", 1e-3)
    rack, objective = small_banded_rack(seed), [Objective.PROFIT, Objective.RESTOCKS][seed % 2]
    problem = RackProblem(rack, Goal(objective))
    exact = SearchState(problem, SolveOptions(), SearchBudget(60))
    solve_exact(exact)
    search = branch_and_price(rack, objective, 3000)
    assert search.is_proven_infeasible == exact.is_proven_infeasible
    if exact.blocks is not None:
        assert search.value == pytest.approx(exact.value, rel=2e-4)
        assert search.bound >= exact.value - 1e-9
        assert search.is_proven_optimal


@pytest.mark.parametrize("seed", [2, 4])
def test_a_beam_that_drops_almost_everything_still_gives_a_true_bound(monkeypatch, seed):
    for name in ("_FIRST_PROOF_WIDTH", "_MAX_PROOF_WIDTH", "_WORK_BEFORE_TREE"):
        monkeypatch.setattr(method, name, 1)
    monkeypatch.setattr(BranchAndPrice, "_offer", lambda *_: None)
    rack = small_banded_rack(seed)
    exact = SearchState(RackProblem(rack), SolveOptions(), SearchBudget(60))
    solve_exact(exact)
    assert exact.value - 1e-9 <= branch_and_price(rack, Objective.PROFIT, 40).bound < math.inf


def test_whole_categories_give_a_tight_rack_a_good_plan_and_a_much_better_bound(monkeypatch):
    monkeypatch.setattr(method, "_WORK_BEFORE_TREE", 0)
    rack, reports = tight_rack(40, 2040).planograms["A"], []
    result = solve_rack(rack, SolveOptions(time_limit=60, work_limit=110), reports.append)
    relaxed = next(each.bound for each in reports if each.bound)
    assert check_planogram(rack.with_blocks(result.blocks)) == []
    assert result.bound - result.value < (relaxed - result.value) / 2


def test_the_turns_repeat_exactly_however_slow_the_clock_is(monkeypatch):
    rack = bay_rack(22, 1022).planograms["A"]
    options = SolveOptions(objective="restocks", time_limit=600, work_limit=50)
    first = solve_rack(rack, options)
    ticks = iter(range(10**9))
    monkeypatch.setattr(SearchBudget, "elapsed", property(lambda _: next(ticks) / 1e4))
    assert replace(solve_rack(rack, options), seconds=0) == replace(first, seconds=0)


def test_whole_columns_on_an_exclusive_shelf_give_a_tighter_bound_that_is_true():
    heavy = [
        product(f"H{w}", w, profit=w / 50, tags=("heavy",), category="Left") for w in (210, 330)
    ]
    light = [
        product(f"L{n}", 70 + 30 * n, profit=1 + n, category="Left", cluster="kit" * (n < 2))
        for n in range(3)
    ]
    shelves = [shelf(1, 1000, tags=("heavy",)), shelf(2, 1000)]
    tags = [Tag(name="heavy", kind=TagKind.EXCLUSIVE)]
    rack = planogram(heavy + light, shelves, [], [Category(name="Left", tolerance=10)], tags=tags)
    search = SearchState(RackProblem(rack), SolveOptions(), SearchBudget(60))
    anchors, relaxed = AnchorChoices(solve_root_relaxation(search)), search.bound
    solve_exact(search)
    assert search.value <= anchors.bound_above(search.value - 1, search.budget) < relaxed - 0.5
