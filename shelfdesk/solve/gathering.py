"""Of plans that are worth the same, prefers the one with the fewest blocks.

No objective minds a product being spread over three shelves, but the picker does.
"""

from dataclasses import replace

import numpy as np

from shelfdesk.solve.clock import Clock
from shelfdesk.solve.placements.pool import Bundles, Pool
from shelfdesk.solve.walk import Walk

_PATIENCE = 40
"""Steps without a gain."""
_HEAT = 0.25
_MOST_OFFER_CELLS = 1_000_000


def gathered(pool: Pool, plan: Bundles, clock: Clock, rng: np.random.Generator) -> Bundles:
    """Each product keeps its own worth, so the plan's stays as it is. Clusters stay put."""
    blocks = np.count_nonzero(pool.choices, axis=1)
    items = pool.item_of[pool.product]
    own = plan.members[items, 0]
    is_alike = (pool.item_size[items] == 1) & np.isclose(pool.worth, pool.worth[own], 1e-12, 0)
    if not (is_alike & (blocks < blocks[own])).any():
        return plan
    alike = np.flatnonzero(is_alike & (blocks <= blocks[own]))
    alike = alike[np.argsort(blocks[alike], kind="stable")][: _MOST_OFFER_CELLS // pool.limits.size]
    members = pool.no_members(len(alike))
    members[:, 0] = alike[np.argsort(items[alike], kind="stable")]

    def by_blocks(bundles: Bundles) -> Bundles:
        return replace(bundles, worth=-blocks[bundles.members[:, 0]].astype(float))

    walk = Walk(pool.limits, by_blocks(plan), rng)
    usual_block = plan.use[:, : pool.limits.lanes].sum() / blocks[plan.members[:, 0]].sum()
    walk.offer(by_blocks(pool.bundles(members)), np.zeros(pool.limits.size), 4 / usual_block)
    idle = 0
    while idle < _PATIENCE and clock.seconds_left:
        best = walk.best_worth
        walk.step(1, _HEAT)
        idle = 0 if walk.best_worth > best else idle + 1
    return plan if walk.best is None else pool.bundles(walk.best.members)
