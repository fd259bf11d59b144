"""A rack together with its violations, computed once."""

from functools import cached_property

from shelfdesk.model.planogram import Planogram
from shelfdesk.model.records import Block
from shelfdesk.render.marks import faulty_blocks
from shelfdesk.rules import Violation, check_planogram
from shelfdesk.rules.checker import recheck_planogram
from shelfdesk.rules.root_causes import root_causes_first


class CheckedRack:
    """A planogram and its violations, with the root causes first.

    Given an `earlier` version, only the changes are checked.
    It is compared by identity, so it also serves as the key of the rack's cached picture.
    """

    def __init__(self, planogram: Planogram, earlier: "CheckedRack | None" = None) -> None:
        self.planogram = planogram
        self.violations: list[Violation] = root_causes_first(
            recheck_planogram(planogram, earlier.planogram, earlier.violations)
            if earlier
            else check_planogram(planogram)
        )

    @cached_property
    def faulty_blocks(self) -> set[Block]:
        """The blocks that are drawn in red."""
        return faulty_blocks(self.violations)
