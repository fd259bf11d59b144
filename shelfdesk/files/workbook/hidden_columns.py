"""Finds what is hidden in the sheet of a table, by the names that export gives the columns."""

from collections.abc import Mapping

from shelfdesk.files.formats.cells import Sheet
from shelfdesk.files.lists.detect.grid import Column, Grid
from shelfdesk.files.lists.parse.rows import hidden_headers
from shelfdesk.model.hidden_parts import HiddenParts


def hidden_in_table(sheet: Sheet, grid: Grid, columns: Mapping[str, Column]) -> HiddenParts:
    """Return the hidden parts of the sheet that `grid` was cut from. `columns` are the fields'."""
    return HiddenParts(sheet.hidden_parts.sheet, hidden_headers(grid, columns))
