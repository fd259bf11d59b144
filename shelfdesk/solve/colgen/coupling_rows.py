"""The coupling rows: the limits that all products share.

What a plan uses is one *usage vector*. It holds first the capacities (segment lengths, shelf loads
and the penalty), and then each band's width on each shelf.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from shelfdesk.model.stock import shelf_load
from shelfdesk.model.units import MM
from shelfdesk.solve.core.goal import Penalty
from shelfdesk.solve.core.rack_problem import RackProblem

Array = NDArray[Any]
EPSILON = 1e-6
"""The rounding error allowed in sums of floats. It is far below a micrometre."""
_MM_PER_PENALTY = 100.0


class CouplingRows:
    """The layout of the usage vector, and the limits on its entries."""

    def __init__(self, problem: RackProblem) -> None:
        rack, goal = problem.rack, problem.goal
        fixed = problem.planogram.with_blocks(problem.fixed.blocks)
        self.level_index = {level: index for index, level in enumerate(rack.shelf_at)}
        self.feasibility_tolerance = problem.feasibility_tolerance
        self.shelf_count = len(rack.shelves)
        self.shelf_lengths = np.array([shelf.length / MM for shelf in rack.shelves])

        capacity = [segment.length / MM for segment in problem.segments]
        shelf_of = [self.level_index[segment.level] for segment in problem.segments]
        self.segment_count = len(capacity)
        # Loads and the penalty are scaled to millimetres, so that excesses can be added up.
        self.load_rows: dict[int, tuple[int, float]] = {}
        """By level, the row of a shelf's load and the millimetres that one kilogram counts as."""
        for shelf in rack.shelves:
            if shelf.max_load is not None:
                scale = shelf.length / MM / max(shelf.max_load, 1e-3)
                self.load_rows[shelf.level] = len(capacity), scale
                capacity.append((shelf.max_load - shelf_load(fixed, shelf)) * scale)
                shelf_of.append(self.level_index[shelf.level])
        self.penalty_row: tuple[int, float] | None = None
        """The row of the penalty, and the millimetres that one unit of it counts as."""
        if goal.max_penalty is not None:
            self.penalty_row = len(capacity), _MM_PER_PENALTY
            capacity.append(goal.max_penalty * _MM_PER_PENALTY)
            shelf_of.append(-1)
        self.capacity, self.shelf_of = np.array(capacity), np.array(shelf_of, int)
        self.capacity_count = len(capacity)

        self.band_index = {band.name: index for index, band in enumerate(problem.bands)}
        shape = len(problem.bands), self.shelf_count
        self.size = self.capacity_count + shape[0] * shape[1]
        """The length of the usage vector."""
        self.min_width = (
            np.array([list(b.min_width.values()) for b in problem.bands]).reshape(shape) / MM
        )
        self.tolerance = np.array(
            [(rack.length if b.tolerance is None else b.tolerance) / MM for b in problem.bands]
        )
        self.fixed_widths = np.zeros(shape)
        for block in fixed.rack.blocks:
            band = self.band_index.get(fixed.products[block.sku].category)
            if band is not None:
                self.fixed_widths[band, self.level_index[block.level]] += fixed.width(block) / MM
        self.must_be_present = self._required_presence(problem)

    def widths(self, used: Array) -> Array:
        """Return a usage vector's widths by band and shelf, with the fixed blocks included."""
        widths: Array = (
            used[self.capacity_count :].reshape(self.min_width.shape) + self.fixed_widths
        )
        return widths

    def shortfalls(self, widths: Array) -> Array:
        """Return how far each band on each shelf is from being wide enough or absent."""
        short: Array = np.maximum(self.min_width - widths, 0)
        return np.where(self.must_be_present, short, np.minimum(short, widths))

    def excess(self, used: Array) -> float:
        """Return the total millimetres by which a plan misses the limits: 0 if it is valid."""
        widths = self.widths(used)
        parts = (
            used[: self.capacity_count] - self.capacity,
            self.shortfalls(widths).ravel(),
            np.ptp(widths, axis=1) - self.tolerance,
        )
        misses = np.concatenate(parts)
        return float(misses[misses > EPSILON].sum())

    def _required_presence(self, problem: RackProblem) -> Array:
        """Return, by band and shelf, whether every valid plan has the band there.

        A band that is wider than its tolerance on one shelf must be on all shelves.
        """
        present: Array = self.fixed_widths > 0
        for product in problem.products if problem.goal.penalty is not Penalty.LEFT_OUT else ():
            band = self.band_index.get(product.category)
            if band is not None and product.required and not present[band].all():
                shelves = sorted(
                    {self.level_index[s.shelf.level] for s in problem.candidates[product.sku]}
                )
                if shelves and self.min_width[band, shelves].min() > self.tolerance[band]:
                    present[band] = True
                elif len(shelves) == 1:
                    present[band, shelves] = True
        present[((self.min_width > self.tolerance[:, None]) & present).any(axis=1)] = True
        return present
