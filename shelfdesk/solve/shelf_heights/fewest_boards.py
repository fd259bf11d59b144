"""For a given plan, the heights that move the fewest boards and lose nothing of its value."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from shelfdesk.model.geometry import geometry_of
from shelfdesk.model.labour_rates import rates_of
from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block
from shelfdesk.model.stock import LOAD_SLACK, Objective, counted_capacity
from shelfdesk.solve.shelf_heights.allowed_heights import AllowedHeights, Steps, equal_runs
from shelfdesk.solve.shelf_heights.height_problem import block_stands

_EQUAL_SHARE = 1e-9


def with_fewest_boards(
    allowed: AllowedHeights, steps: Steps, blocks: Sequence[Block], objective: Objective
) -> Steps:
    """Return heights at which a plan that is valid at `steps` is still valid, and worth as much.

    They move the fewest boards, and then move them the shortest way.
    """

    def value(plan: Planogram) -> float:
        return objective.sign * objective.measure(plan)

    plan = allowed.planogram_at(steps).with_blocks(blocks)
    least = value(plan) - _EQUAL_SHARE * abs(value(plan))
    # Two shelves may each have stock to spare for a product, but not both at once.
    for keeps_stock in (False, True):
        suitable = [
            _suitable_steps(allowed, plan, index, objective, keeps_stock)
            for index in range(len(steps))
        ]
        found = _cheapest_path(
            allowed, suitable, _shifts_within_reach(allowed, plan, objective, keeps_stock)
        )
        if found and value(allowed.planogram_at(found).with_blocks(blocks)) >= least:
            return found
    return steps


def _shifts_within_reach(
    allowed: AllowedHeights, plan: Planogram, objective: Objective, keeps_all: bool
) -> dict[int, range]:
    """By index, the shifts that keep a shelf in the golden zone, if a product needs it there."""
    rates, needed = rates_of(plan), set[int]()
    golden = rates.golden_levels(plan.rack) if objective is Objective.LABOUR else frozenset()
    for sku, blocks in plan.rack.blocks_of.items():
        levels = {block.level for block in blocks} & golden
        if rates.reach_minutes(plan.products[sku]) and (keeps_all or len(levels) == 1):
            needed |= levels
    return {allowed.index_of[level]: allowed.golden_shifts(level) for level in needed}


def _suitable_steps(
    allowed: AllowedHeights, plan: Planogram, index: int, objective: Objective, keeps_stock: bool
) -> list[int]:
    """Return the steps at which one shelf's blocks are valid and lose no value."""
    rack, present = plan.rack, plan.rack.shelves[index]
    row = [(block, plan.products[block.sku]) for block in rack.blocks_at[present.level]]
    rates = rates_of(plan)
    held = [counted_capacity(product, present, block) for block, product in row]
    elsewhere = [
        sum(counted_capacity(p, rack.shelf_at[b.level], b) for b in rack.blocks_of[p.sku]) - units
        for (_, p), units in zip(row, held, strict=True)
    ]

    def value(capacities: Sequence[int]) -> float:
        return objective.sign * math.fsum(
            objective.value_of(
                product, min(units + rest, product.supply or units + rest), rack, rates
            )
            for (_, product), units, rest in zip(row, capacities, elsewhere, strict=True)
        )

    def geometries(steps: int) -> object:
        shelf = allowed.shelf(index, steps)
        return [(geometry_of(p, shelf, b), block_stands(allowed, b, shelf)) for b, p in row]

    def suits(steps: int) -> bool:
        shelf = allowed.shelf(index, steps)
        if not all(map(partial(block_stands, allowed, shelf=shelf), (b for b, _ in row))):
            return False
        units = [counted_capacity(product, shelf, block) for block, product in row]
        load = math.fsum(n * (p.weight or 0) for n, (_, p) in zip(units, row, strict=True))
        if shelf.max_load is not None and load > shelf.max_load + LOAD_SLACK:
            return False
        if objective is Objective.PROFIT:
            return True
        return units == held if keeps_stock else value(units) >= value(held)

    runs = equal_runs(allowed.ranges[index], geometries)
    return [steps for run in runs if suits(run[0]) for steps in run]


def _cheapest_path(
    allowed: AllowedHeights, suitable: Sequence[Sequence[int]], shift_limits: dict[int, range]
) -> Steps | None:
    """A dynamic program from the bottom up. Its state is how far the next board has moved."""
    reach = -sum(steps[0] for steps in allowed.ranges)
    shifts = np.arange(-reach, reach + 1)
    board_cost = (shifts != 0) * (1 + reach * len(suitable)) + np.abs(shifts)
    staying = np.where(shifts == 0, 0, np.inf)
    costs = [staying]
    for index, options in enumerate(suitable):
        padded = np.pad(costs[-1], reach, constant_values=np.inf)
        best = np.full(len(shifts), np.inf)
        for steps in options:
            np.minimum(best, padded[reach - steps :][: len(shifts)], out=best)
        if limit := shift_limits.get(index + 1):
            best[(shifts < limit.start) | (shifts >= limit.stop)] = np.inf
        costs.append(best + (staying if index + 1 in allowed.staying else board_cost))
    if math.isinf(costs[-1][reach]):
        return None
    path, at = [], reach
    for options, below in zip(reversed(suitable), reversed(costs[:-1]), strict=True):
        _, steps = min((below[at - n], n) for n in options if 0 <= at - n < len(shifts))
        path.append(steps)
        at -= steps
    return tuple(reversed(path))
