"""What the planner may settle about a list, and what the engine says back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto

from shelfdesk.model.units import LengthUnit

PERIODS = {"day": 1, "week": 7, "month": 30, "quarter": 91, "year": 365}
"""The days in each."""
WEIGHT_UNITS = ("kg", "g", "lb", "oz")
DATE_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What is `None` or left out is worked out from the list."""

    columns: Mapping[str, str | None] = field(default_factory=dict)
    """By field, the header of its column, or `None` for no column."""
    unit: LengthUnit | None = None
    """Of lengths for which neither cell nor header gives one. So too `weight_unit`."""
    weight_unit: str | None = None
    decimal_mark: str | None = None
    demand_days: int | None = None
    date_order: str | None = None
    mends: Mapping[tuple[int, str], str] = field(default_factory=dict)
    """By row number and header, the text that takes a cell's place."""


class Topic(StrEnum):
    """Each has the name of the choice that settles it."""

    COLUMNS = auto()
    UNIT = auto()
    WEIGHT_UNIT = auto()
    DECIMAL_MARK = auto()
    DEMAND_DAYS = auto()
    DATE_ORDER = auto()


@dataclass(frozen=True)
class Question:
    """Something that the list does not tell. It has been read by the guess, if there is one."""

    topic: Topic
    text: str
    guess: str = ""
    columns: Mapping[str, str | None] = field(default_factory=dict)
    """For `Topic.COLUMNS`, the fields in doubt and the header guessed for each."""


@dataclass
class Remarks:
    """Gathers what the steps of a read have to say."""

    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was decided without asking, and should be seen."""
