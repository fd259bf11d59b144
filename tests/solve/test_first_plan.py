"""Where the walk finds no plan, `auto` borrows one from the linear model and goes on from it."""

from dataclasses import replace

import pytest

from shelfdesk.model.stock import Objective
from shelfdesk.rules import check_planogram
from shelfdesk.solve.clock import Clock
from shelfdesk.solve.exact import find_any_plan
from shelfdesk.solve.goal import Goal, Toll
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.placements import pool as pools
from shelfdesk.solve.problem import Problem
from shelfdesk.solve.rack import solve_rack
from shelfdesk.solve.search import Search
from tests.benchmarks.generated import mixed_rack
from tests.random_racks import random_planogram


def test_a_tight_rack_gets_a_plan_with_little_work():
    rack = mixed_rack(60).planograms["A"]
    result = solve_rack(rack, SolveOptions(time_limit=60, work_limit=200))
    assert result.blocks
    assert not check_planogram(rack.with_blocks(result.blocks))


@pytest.mark.parametrize("most_listed", [2, 5000])
@pytest.mark.parametrize("toll", [None, Toll.MOVES])
def test_a_borrowed_plan_keeps_its_blocks_as_placements(monkeypatch, toll, most_listed):
    monkeypatch.setattr(pools, "_MOST_LISTED_EACH", most_listed)
    tried = 0
    for seed in range(40):
        rack, clock = random_planogram(seed, products=4, length=(500, 900)), Clock(60)
        if not (blocks := solve_rack(rack, SolveOptions(stop_at_first_plan=True)).blocks):
            continue
        rack = rack.with_blocks([replace(blocks[0], locked=True), *blocks[1:]])
        problem = Problem(rack, Goal(list(Objective)[seed % 3], toll, toll and 2))
        picks = find_any_plan(Search(problem, SolveOptions(), clock), 1000)
        pool = pools.Pool(problem, clock)
        members = pool.plan_of(picks).members
        again = pool.picks(members[members >= 0].tolist())
        assert {pick[:2] for pick in again} == {pick[:2] for pick in picks}
        assert not check_planogram(rack.with_blocks(problem.blocks(again)))
        tried += 1
    assert tried >= 10
