"""The best allocation of every size, in one pass.

The paper's dynamic program is f(i, S) = max over q of log P(i, q) + f(i + 1, S − q). Each log P is
concave in q, and for concave terms that maximum is found by merging their increments, largest
first. So the best allocation of Q + 1 is that of Q with one more location, and the whole table is
one list: who gets the next. The simulated emergencies are convex in q, so `direct` works likewise.
"""

import heapq
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shelfdesk.studies.pick_area.demand import Counts

Gain = Callable[[int], float]
"""What a product with so many locations gains from one more."""


@dataclass(frozen=True, eq=False)
class Allocations:
    smallest: Counts
    """One location for each product, or what it is pinned at."""
    takers: Counts
    """The product that gets each further location."""
    held: Counts
    """How many that product had before."""

    def of_size(self, size: int) -> Counts:
        further = self.takers[: size - self.smallest.sum()]
        return self.smallest + np.bincount(further, minlength=len(self.smallest))


def allocate(gains: Sequence[Gain], pinned: Mapping[int, int], largest: int) -> Allocations:
    """`pinned` is by the product's index. Of equal gains, the product with fewer locations wins."""
    smallest = [pinned.get(product, 1) for product in range(len(gains))]
    bids = [(-gain(1), 1, product) for product, gain in enumerate(gains) if product not in pinned]
    heapq.heapify(bids)
    takers, held = [], []
    for _ in range(largest - sum(smallest)):
        _, locations, product = bids[0]
        takers.append(product)
        held.append(locations)
        heapq.heapreplace(bids, (-gains[product](locations + 1), locations + 1, product))
    return Allocations(*(np.array(each, dtype=np.int64) for each in (smallest, takers, held)))
