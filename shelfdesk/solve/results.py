"""What a solve hands back."""

import math
from dataclasses import dataclass
from enum import StrEnum

from shelfdesk.model.document import Document
from shelfdesk.model.records import Block
from shelfdesk.rules import Rule
from shelfdesk.solve.options import Steering

OPTIMAL_GAP = 1e-4


class Status(StrEnum):
    """From best to worst."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    UNKNOWN = "unknown"
    """No plan was found, and none was ruled out."""
    INFEASIBLE = "infeasible"
    """It is proven that no plan exists."""


@dataclass(frozen=True)
class Conflict:
    """Requirements that cannot all be met."""

    rules: tuple[Rule, ...]
    skus: tuple[str, ...]
    message: str
    rack: str = ""


@dataclass(frozen=True, kw_only=True)
class RackResult:
    """How one rack's solve stands, while it runs or at its end."""

    rack: str
    status: Status = Status.UNKNOWN
    blocks: tuple[Block, ...] | None = None
    """The best valid plan, if one is known."""
    value: float | None = None
    bound: float | None = None
    seconds: float = 0.0
    conflicts: tuple[Conflict, ...] = ()
    note: str = ""
    """Why the method gave up or failed, if it did."""
    finished: bool = False
    objective: str = "profit"
    is_restricted: bool = False
    """Whether the bound holds only for the shelves or the number of moves asked for."""
    moves: int | None = None
    """How many blocks the plan changes, if moves were counted."""
    fallback: tuple[Block, ...] | None = None
    """When no plan exists: the best one found that leaves out the fewest products."""
    left_out: tuple[str, ...] = ()
    steering: Steering | None = None
    """The parameters with which H1 or H2 found the plan."""


@dataclass(frozen=True, kw_only=True)
class Solution:
    document: Document
    """The document with each plan that was found. Other racks are as they were."""
    racks: tuple[RackResult, ...]
    conflicts: tuple[Conflict, ...]
    seconds: float

    @property
    def status(self) -> Status:
        """The worst of the racks'."""
        if self.conflicts:
            return Status.INFEASIBLE
        statuses = (result.status for result in self.racks)
        return max(statuses, key=list(Status).index, default=Status.OPTIMAL)

    @property
    def value(self) -> float | None:
        """The total, once every rack has a plan."""
        return _total([result.value for result in self.racks])

    @property
    def bound(self) -> float | None:
        return _total([result.bound for result in self.racks])


def relative_gap(value: float, bound: float) -> float:
    """How far a plan may be from the best possible, as a share."""
    distance = abs(bound - value)
    return 0.0 if distance < 1e-7 else distance / max(abs(bound), abs(value))


def _total(parts: list[float | None]) -> float | None:
    known = [part for part in parts if part is not None]
    return math.fsum(known) if len(known) == len(parts) else None
