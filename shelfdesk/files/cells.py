"""A spreadsheet's cells, and how one becomes the value of a field."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

from shelfdesk.model.field import NUMERIC, Field, Kind, Notation
from shelfdesk.model.numbers import InvalidValueError, decimal_mark_of
from shelfdesk.model.records import Formatted, KeptCell

_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')
_DIGIT_PATTERN = re.compile(r"(?P<whole>[#,0]*0)(?:\.(?P<decimals>0+))?")


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell with no usable value: an error such as #N/A, or a formula never calculated."""

    text: str

    @property
    def cause(self) -> str:
        if self.text.startswith("="):
            return "the formula was never calculated; open the file in Excel and save it"
        return f"the cell shows the error {self.text}"


Cell = KeptCell | Unreadable | None


@dataclass(frozen=True)
class Sheet:
    title: str
    rows: list[tuple[int, list[Cell]]]
    """The rows that hold anything, each with its number in the spreadsheet."""


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def shown(cell: Cell) -> str:
    """The cell as text. A code is what the spreadsheet shows: 000417, 90.750, all 14 digits."""
    match cell:
        case None:
            return ""
        case str():
            return cell
        case bool():
            return str(cell).upper()
        case Unreadable():
            return cell.text
        case Formatted():
            return _formatted(cell)
    return str(int(cell)) if cell == int(cell) else f"{cell:.15g}"


def kept(cell: Cell) -> KeptCell | None:
    """The cell as it is stored when Shelfdesk has no use for it."""
    return cell.text if isinstance(cell, Unreadable) else cell


def field_value(field: Field, cell: Cell, notation: Notation) -> Any:
    if cell is None:
        return field.blank()
    if isinstance(cell, Unreadable):
        raise InvalidValueError(cell.cause)
    if field.kind not in NUMERIC or isinstance(cell, str | bool):
        return field.from_text(shown(cell), notation)
    if not isinstance(cell, Formatted):
        return field.from_number(cell, notation)
    if is_date_format(cell.number_format):
        raise InvalidValueError(f"the spreadsheet has made this a date ({shown(cell)})")
    if field.kind is Kind.PERCENT and "%" in _LITERALS.sub("", cell.number_format):
        return field.from_number(round(cell.value * 100, 10), notation)
    return field.from_number(cell.value, notation)


def agreed_decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark of the numbers typed as text, if those that show one agree."""
    marks = {decimal_mark_of(cell) for cell in cells if isinstance(cell, str)} - {None}
    return marks.pop() if len(marks) == 1 else None


def _formatted(cell: Formatted) -> str:
    pattern = cell.number_format.split(";")[0]
    if is_date_format(pattern) and 0 <= cell.value < 2_958_466:  # up to the year 9999
        return str(from_excel(cell.value)).removesuffix(" 00:00:00")
    if digits := _DIGIT_PATTERN.fullmatch(pattern):
        decimals = len(digits["decimals"] or "")
        width = digits["whole"].count("0") + (decimals + 1 if decimals else 0)
        return f"{cell.value:0{width}{',' if ',' in pattern else ''}.{decimals}f}"
    pieces = re.findall(r'"[^"]*"|\\.|.', pattern)
    is_mask = all(piece in "0-/ ()" or len(piece) > 1 for piece in pieces)
    if is_mask and "0" in pieces and cell.value == int(cell.value) >= 0:
        return _masked(int(cell.value), pieces)
    return shown(cell.value)


def _masked(number: int, pieces: list[str]) -> str:
    """A whole number under a format such as 000-0000 or "A"00000."""
    places = pieces.count("0")
    digits = str(number).zfill(places)
    overflow = len(digits) - places + 1
    fillings = iter([digits[:overflow], *digits[overflow:]])
    return "".join(
        next(fillings) if piece == "0" else piece.strip('"').removeprefix("\\") for piece in pieces
    )
