"""Small exact problems inside `auto`: HiGHS chooses afresh for some items, or for all."""

from typing import NamedTuple

import numpy as np

from shelfdesk.solve.clock import Clock
from shelfdesk.solve.linear import node_limit
from shelfdesk.solve.placements.limits import Array, Limits
from shelfdesk.solve.placements.master import Master
from shelfdesk.solve.placements.pool import Bundles
from shelfdesk.solve.results import OPTIMAL_GAP

_LEAN = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
}
"""HiGHS's own heuristics cost more than they bring when it is handed a good plan."""


class Regrouped(NamedTuple):
    plan: Bundles | None
    bound: float
    """On all plans made of the bundles offered and those that stayed."""
    nodes: int


def regroup(
    limits: Limits, plan: Bundles, offers: Bundles, clock: Clock, *, nodes: float, seed: int
) -> Regrouped:
    """The best plan in which items with offers take one of them or stay as they are."""
    items = np.unique(offers.item)
    staying = np.setdiff1d(np.arange(len(plan)), items)
    is_valid = not limits.excess(plan.use.sum(0))
    master = Master(
        limits,
        len(items),
        plan.use[staying].sum(0),
        time_limit=clock.seconds_left,
        mip_max_nodes=node_limit(nodes),
        random_seed=seed,
        mip_rel_gap=0.9 * OPTIMAL_GAP if len(staying) == 0 else 1e-6,
        mip_feasibility_tolerance=limits.tolerance_for_highs,
        **(_LEAN if is_valid else {}),
    )
    master.highs.changeObjectiveOffset(float(plan.worth[staying].sum()))
    choices = plan[items] + offers[(offers.members != plan.members[offers.item]).any(1)]
    outcome = master.solve_whole(choices, np.searchsorted(items, choices.item), start=is_valid)
    found = None
    if outcome.values is not None:
        found = plan[staying] + choices[master.shares(outcome.values) > 0.5]
        found = found[np.argsort(found.item)]
    bound = -np.inf if outcome.impossible else np.inf if outcome.bound is None else outcome.bound
    return Regrouped(found, bound, outcome.nodes)


def cheapest(offers: Bundles, regrets: Array, items: Array, each: int) -> Bundles:
    """For these items, their few offers of least regret."""
    own = np.flatnonzero(np.isin(offers.item, items))
    own = own[np.lexsort((regrets[own], offers.item[own]))]
    firsts = np.searchsorted(offers.item[own], offers.item[own])
    return offers[own[np.arange(len(own)) - firsts < each]]
