"""Reads the cells of an xlsx file."""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import openpyxl
from openpyxl.utils.datetime import to_excel

from shelfdesk.files.cells import Cell, Sheet, Unreadable, is_blank
from shelfdesk.files.errors import FileError, Place
from shelfdesk.model.limits import MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES
from shelfdesk.model.records import Formatted

_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_VALUE = re.compile(rb"[<:](?:v|is)>")
_BARE_FORMULA = re.compile(rb"(?:[/:]f>|[<:]f [^<>]*/>)(?:</|<(?:\w+:)?v ?/>|<(?:\w+:)?v></)")
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-F]|FFF[EF])_")
_LAST_EXCEL_ROW = 1_048_576


def read_xlsx(content: bytes, file: str) -> list[Sheet]:
    try:
        has_bare_formulas = _survey(content, Place(file))
        with warnings.catch_warnings(action="ignore"):  # about features that we do not read
            values = _open(content, data_only=True)
            # A formula never calculated reads as blank, and only a second pass tells them apart.
            formulas = _open(content, data_only=False) if has_bare_formulas else None
            sheets = [
                Sheet(sheet.title, list(_rows(sheet, formulas and formulas[sheet.title], file)))
                for sheet in values.worksheets
            ]
    except FileError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged file makes it raise
        raise FileError(Place(file), "the workbook is damaged or cut short") from error
    if not sheets:
        cause = "no sheet can be read; save it from Excel as an ordinary workbook (.xlsx)"
        raise FileError(Place(file), cause)
    return sheets


def _survey(content: bytes, place: Place) -> bool:
    """Refuse what is over the limits before the slow read. Says if a formula lacks its value."""
    has_bare_formulas = False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if any(member.flag_bits & 1 for member in members):
            raise FileError(place, "the file is encrypted; save a copy without the password")
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise FileError(place, f"over the limit of {MAX_UNPACKED_BYTES // 10**6} MB unpacked")
        if not any(member.filename.startswith("xl/") for member in members):
            raise FileError(place, "this is not an Excel workbook")
        for member in members:
            if member.filename.startswith("xl/worksheets/"):
                xml = archive.read(member)
                if xml.count(b"row>") > MAX_ROWS + 1 and _filled_rows(xml) > MAX_ROWS + 1:
                    raise FileError(place, f"a sheet is over the limit of {MAX_ROWS:,} rows")
                may_have_formulas = b"<f" in xml or b":f>" in xml
                has_bare_formulas |= may_have_formulas and bool(_BARE_FORMULA.search(xml))
    return has_bare_formulas


def _filled_rows(xml: bytes) -> int:
    return sum(1 for row in _ROW_END.split(xml) if _VALUE.search(row))


def _open(content: bytes, *, data_only: bool) -> Any:
    stream = io.BytesIO(content)
    return openpyxl.load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)


def _rows(sheet: Any, formula_sheet: Any, file: str) -> Iterator[tuple[int, list[Cell]]]:
    sheet.reset_dimensions()  # the declared size is often wrong
    formula_rows: Iterator[Any] = repeat(())
    if formula_sheet is not None:
        formula_sheet.reset_dimensions()
        formula_rows = formula_sheet.iter_rows()
    for number, (row, formulas) in enumerate(zip(sheet.iter_rows(), formula_rows, strict=False), 1):
        cells = [None if cell.value is None else _cell(cell) for cell in row]
        for index, formula in enumerate(formulas):
            # A calculated formula whose result is "" is blank too, but is marked as text.
            if formula.data_type == "f" and cells[index] is None and row[index].data_type == "n":
                cells[index] = Unreadable(str(getattr(formula.value, "text", formula.value)))
        while cells and is_blank(cells[-1]):
            cells.pop()
        if len(cells) > MAX_COLUMNS or number > _LAST_EXCEL_ROW:
            cause = f"over the limit of {MAX_COLUMNS:,} columns and {MAX_ROWS:,} rows"
            raise FileError(Place(file, sheet.title, number), cause)
        if cells:
            yield number, cells


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, str):
        if cell.data_type == "e":
            return Unreadable(value)
        if "_x" in value:
            return _ESCAPED_CONTROL.sub(lambda found: chr(int(found[1], 16)), value)
        return value
    if isinstance(value, bool):
        return value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        number_format = cell.number_format if cell.has_style else "yyyy-mm-dd"
        return Formatted(to_excel(value), number_format)
    number: float = value
    if not math.isfinite(number):
        return Unreadable("#NUM!")
    if cell.has_style and cell.number_format not in ("General", "@"):
        return Formatted(number, cell.number_format)
    return number
