"""What to ask of a solve."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

METHODS = {
    "auto": "A plan at once, then better ones, with proof of how near the best they are.",
    "exact": "The papers' linear model. Proves small racks optimal; slow on large ones.",
    "h1": "The published heuristic that keeps the narrowest allocation for each profit.",
    "h2": "The published heuristic that keeps the most profitable allocation for each width.",
}
HEURISTICS = ("h1", "h2")
OBJECTIVES = {
    "profit": "The most profit from the facings and caps.",
    "restocks": "The fewest refills a day, given each product's demand.",
    "sales": "The most profit on what can be picked between two refills.",
}
DEFAULT_TIME_LIMIT = 5.0
ZONE_TIME_LIMIT = 1.5
"""Seconds a rack after distributing: a hundred racks then take two cores under two minutes."""
MAX_TIME_LIMIT = 86_400.0
MAX_SEED = 2**31 - 1


@dataclass(frozen=True, kw_only=True)
class Steering:
    """The seven parameters of H1 and H2. What is left out is derived.

    P4 to P6 go by category, where the name `*` stands for every other one.
    """

    products_per_shelf: tuple[int, ...] = ()
    """P1: how many of a category's products may share a shelf."""
    per_shelf: int | None = None
    """P2: the allocations kept for a shelf."""
    per_category: int | None = None
    """P3: the allocations kept for a category."""
    min_width: Mapping[str, int] = field(default_factory=dict)
    """P4: a category's least width on a shelf, in micrometres."""
    max_width: Mapping[str, int] = field(default_factory=dict)
    """P5: its greatest."""
    min_profit: Mapping[str, float] = field(default_factory=dict)
    """P6: a category's least profit."""
    min_total: float | None = None
    """P7: the plan's least profit."""


@dataclass(frozen=True, kw_only=True)
class SolveOptions:
    method: str = "auto"
    objective: str = "profit"
    time_limit: float = DEFAULT_TIME_LIMIT
    """Seconds for each rack, building the model included."""
    seed: int = 0
    work_limit: int | None = None
    """Steps of search for each rack. A solve that ends on this limit repeats exactly."""
    levels: frozenset[int] = frozenset()
    """Solve only these shelves, and leave the others as they are."""
    max_moves: int | None = None
    """Add, remove, move or change at most this many blocks."""
    mend: bool = False
    """Remove the violations with the fewest moves."""
    stop_at_first_plan: bool = False
    """For `auto`, H1 and H2: any valid plan will do."""
    steering: Steering = field(default_factory=Steering)

    def __post_init__(self) -> None:
        counts_moves = self.mend or self.max_moves is not None
        for is_wrong, cause in (
            (self.method not in METHODS, f"the method must be one of {', '.join(METHODS)}"),
            (
                self.objective not in OBJECTIVES,
                f"the objective must be one of {', '.join(OBJECTIVES)}",
            ),
            (
                math.isnan(self.time_limit) or not 0 < self.time_limit <= MAX_TIME_LIMIT,
                f"the time limit must be above 0 and at most {MAX_TIME_LIMIT:,.0f} s",
            ),
            (not 0 <= self.seed <= MAX_SEED, f"the seed must be from 0 to {MAX_SEED:,}"),
            (
                self.work_limit is not None and self.work_limit < 1,
                "the work limit must be at least 1",
            ),
            ((self.max_moves or 0) < 0, "the number of moves must be at least 0"),
            (self.mend and self.max_moves is not None, "mending finds its own number of moves"),
            (
                self.method in HEURISTICS and (self.objective != "profit" or counts_moves),
                "h1 and h2 only maximise profit, and do not count moves; use auto or exact",
            ),
            (
                self.method not in HEURISTICS and self.steering != Steering(),
                "the steering parameters are for h1 and h2",
            ),
        ):
            if is_wrong:
                raise ValueError(cause)
