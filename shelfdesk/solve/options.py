"""What to ask of a solve."""

import math
from dataclasses import dataclass

METHODS = {
    "auto": "The best way that Shelfdesk has for the rack.",
    "exact": "The papers' linear model. Proves small racks optimal; slow on large ones.",
}
OBJECTIVES = {"profit": "The most profit from the facings and caps."}
DEFAULT_TIME_LIMIT = 20.0
MAX_TIME_LIMIT = 86_400.0
MAX_SEED = 2**31 - 1


@dataclass(frozen=True, kw_only=True)
class SolveOptions:
    method: str = "auto"
    objective: str = "profit"
    time_limit: float = DEFAULT_TIME_LIMIT
    """Seconds for each rack, building the model included."""
    seed: int = 0

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"the method must be one of {', '.join(METHODS)}")
        if self.objective not in OBJECTIVES:
            raise ValueError(f"the objective must be one of {', '.join(OBJECTIVES)}")
        if math.isnan(self.time_limit) or not 0 < self.time_limit <= MAX_TIME_LIMIT:
            raise ValueError(f"the time limit must be above 0 and at most {MAX_TIME_LIMIT:,.0f} s")
        if not 0 <= self.seed <= MAX_SEED:
            raise ValueError(f"the seed must be from 0 to {MAX_SEED:,}")
