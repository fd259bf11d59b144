"""Reads the cells of a list, which are less tidy than those of the clean workbook."""

import re
import unicodedata
from typing import Any

from shelfdesk.files.formats.cells import Cell, is_blank
from shelfdesk.files.lists.detect.cell_samples import blank_words, is_zero
from shelfdesk.files.lists.orientation_words import with_orientation_names
from shelfdesk.files.lists.parse.rows import CellReader, cell_reader
from shelfdesk.model.field import NUMERIC, Field, Kind, Notation
from shelfdesk.model.limits import MAX_TEXT_LENGTH
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.records import Orientation
from shelfdesk.model.units import MM, LengthUnit

GROUPING_FIELDS = ("category", "tags", "cluster", "rack", "zone")
"""The fields whose values put records into groups, so that their spelling matters."""
_ZERO_IS_REAL = ("elevation", "min_unit_weight")
_ROUNDED_CODE = re.compile(r"\d(?:[.,]\d+)?E\+\d\d")
_INVISIBLE = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": None, "\ufeff": None})


def list_cell_reader(
    field: Field, notation: Notation, zeros: set[Cell], days: int | None = None
) -> CellReader:
    """Return a cell reader that is adapted to lists.

    It reads NULL and the like as blank, and divides a demand by `days`. A 0 that means “not
    recorded” is blank too, and is added to `zeros`. It refuses values that are almost surely
    mistakes, such as a width under 1 mm or a SKU rounded to 1.00123E+13.
    """
    read = cell_reader(field, notation)
    if field.kind in NUMERIC:
        return _number_reader(field, read, zeros, days)
    blanks = blank_words() - {"na", "нет"}
    unknown = blanks - {"unlimited", "no limit"}
    if field.name == "cap_orientations":
        blanks -= {"none"}  # a blank allows caps
    # A SKU or a name may be NA; a cluster called “-” would tie products together.
    is_label = field.name in GROUPING_FIELDS or field.kind is Kind.FLAG or bool(field.choices)
    is_sku, is_free_text = field.name == "sku", field.kind is Kind.TEXT
    has_orientations, has_tags = Orientation.FRONT in field.choices, field.kind is Kind.TAGS

    def read_text(cell: Cell) -> Any:
        if isinstance(cell, str):
            if not cell.isascii():
                cell = unicodedata.normalize("NFC", cell)
                cell = cell if cell.isprintable() else cell.translate(_INVISIBLE)
            if is_sku and _ROUNDED_CODE.fullmatch(cell):
                raise InvalidValueError(f"a spreadsheet has rounded this code to {quoted(cell)}")
            if has_orientations and cell.strip().lower() not in unknown:
                cell = with_orientation_names(cell)
            if has_tags:
                cell = re.sub(r"[;|\n]", ",", cell)
            if cell == "NULL" or (is_label and cell.strip().lower() in blanks):
                cell = None
            elif is_free_text and 0 < len(text := cell.strip()) <= MAX_TEXT_LENGTH:
                return text  # codes and names do not repeat, so this must be quick
        return read(cell)

    return read_text


def is_not_recorded(cell: Cell) -> bool:
    """Return whether a size's cell is blank, 0, or a word such as n/a."""
    return is_blank(cell) or is_zero(cell) or str(cell).strip().lower() in blank_words()


def _number_reader(
    field: Field, read: CellReader, zeros: set[Cell], days: int | None
) -> CellReader:
    blanks = blank_words()
    is_measure = field.kind in (Kind.LENGTH, Kind.WEIGHT) and field.name not in _ZERO_IS_REAL
    zero_is_blank = is_measure or field.name in ("case_pack", "max_stack")
    is_main_size = field.kind is Kind.LENGTH and (field.required or field.name == "width")

    def read_number(cell: Cell) -> Any:
        try:
            value = read(None if isinstance(cell, str) and cell.strip().lower() in blanks else cell)
        except InvalidValueError:
            if not (zero_is_blank and is_zero(cell)):
                raise
            value = 0
        if value == 0 and zero_is_blank:
            if field.required:
                raise InvalidValueError(f"the {field.name} is missing (0 means “not recorded”)")
            zeros.add(cell)
            return None
        if is_main_size and value and value < MM:
            raise InvalidValueError(f"a {field.name} of {LengthUnit.MM.show(value)} is too small")
        return float(f"{value / days:.10g}") if value and days and days > 1 else value

    return read_number
