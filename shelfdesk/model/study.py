"""What the records of both studies share."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from shelfdesk.model.field import Field, Kind
from shelfdesk.model.numbers import InvalidValueError
from shelfdesk.model.records import KeptCell
from shelfdesk.model.tables import Table

NOTE = Field("note", Kind.TEXT, "Note", "Where the figures come from.", "")
SETTING_ROWS = Table(
    "Settings",
    (
        Field("setting", Kind.TEXT, "Setting", "The name of a field.", "", required=True),
        Field("value", Kind.NUMBER, "Value", "Its value.", required=True),
    ),
)
"""The columns of a sheet of settings."""


@dataclass(frozen=True, slots=True, kw_only=True)
class StudyRecord:
    extras: Mapping[str, KeptCell] = field(default_factory=dict, hash=False)
    row: int | None = field(default=None, compare=False)
    """The row that it was read from. A study may be saved unfinished, and faulted only when run."""


@dataclass(frozen=True, slots=True, kw_only=True)
class StudySettings:
    note: str = ""
    extras: Mapping[str, Mapping[str, KeptCell]] = field(default_factory=dict, hash=False)
    """By setting and then header, the cells that Shelfdesk has no use for."""
    rows: Mapping[str, int] = field(default_factory=dict, compare=False)
    """The row that each setting was read from."""


class SettingsTable(Table):
    """A table of one record. Its sheet has a row for each field."""

    def unknown(self, settings: StudySettings) -> list[str]:
        """The settings that were given a value, and mean nothing to Shelfdesk."""
        kept = settings.extras.items()
        return [name for name, cells in kept if name not in self.by_name and "value" in cells]


class StudyError(InvalidValueError):
    """A study cannot be run as it stands. The place is that of the cell to mend, if one will do."""

    def __init__(
        self, cause: str, table: Table | None = None, row: int | None = None, column: str = ""
    ) -> None:
        super().__init__(cause)
        self.sheet, self.row, self.column = table.title if table else "", row, column
