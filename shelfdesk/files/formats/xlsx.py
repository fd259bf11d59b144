"""Reads the cells of an xlsx file, ordinary or strict.

The XML is read here because no library gives all that a list needs: openpyxl refuses strict files
and odd styles and is several times slower, and calamine drops number formats and error values.
"""

import posixpath
import re
from functools import lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string, range_boundaries

from shelfdesk.files.errors import FileError, Place
from shelfdesk.files.formats.archive import Archive, opened_archive
from shelfdesk.files.formats.cells import (
    DAYS_1900_TO_1904,
    Cell,
    MergedRange,
    Sheet,
    UnreadableCell,
    date_cell,
    is_date,
    number_cell,
    text_cell,
    trimmed,
)
from shelfdesk.files.formats.formula_results import FormulaResults
from shelfdesk.files.formats.number_formats import BUILT_IN_CODES, text_affixes
from shelfdesk.files.formats.size_limits import EXCEL_ROWS, SizeLimits
from shelfdesk.model.hidden_parts import HiddenParts, Visibility
from shelfdesk.model.limits import MAX_COLUMNS
from shelfdesk.progress import Progress, progress_part

_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_VALUE = re.compile(rb"[<:](?:v|is)>")
_ESCAPED = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
_NOT_A_WORKBOOK = "this is not an Excel workbook"
_TRUE = ("1", "true")
_VISIBILITIES = {"visible": Visibility.VISIBLE, "veryHidden": Visibility.VERY_HIDDEN}


def read_xlsx(content: bytes, file: str, progress: Progress, limits: SizeLimits) -> list[Sheet]:
    """Return the sheets of an xlsx or xlsm file. Raises `FileError` if it cannot be read."""
    with opened_archive(content, file, limits) as archive:
        sheets = _XlsxParser(archive, file, limits).sheets(progress)
    if not sheets:
        cause = "no sheet can be read; save it from Excel as an ordinary workbook (.xlsx)"
        raise FileError(Place(file), cause)
    return sheets


class _XlsxParser:
    """Parses the XML parts of one workbook."""

    def __init__(self, archive: Archive, file: str, limits: SizeLimits) -> None:
        self._archive, self._file, self._limits = archive, file, limits
        main = self._workbook_part()
        self._root = archive.tree(main)
        if self._root.tag.rpartition("}")[2] != "workbook":
            raise FileError(Place(file), _NOT_A_WORKBOOK)
        self._parts = self._relationships(main)
        # The namespace differs in strict files.
        self._namespace = namespace = self._root.tag.removesuffix("workbook")
        self._value_tag, self._formula_tag = f"{namespace}v", f"{namespace}f"
        by_kind = {kind: part for kind, part in self._parts.values() if part in archive}
        self._strings_part = by_kind.get("sharedStrings")
        self._strings: list[str] = []
        self._formats = _formats(archive.tree(by_kind["styles"])) if "styles" in by_kind else {}
        self._text_formats = {
            n: code for n, code in self._formats.items() if any(text_affixes(code))
        }
        self._was_calculated = "calcChain" in by_kind
        self._is_1904 = self._setting("workbookPr", "date1904")
        self._needs_calculation = self._setting("calcPr", "fullCalcOnLoad")

    def sheets(self, progress: Progress) -> list[Sheet]:
        """Read the shared strings, then return every worksheet in order."""
        worksheets = []
        for entry in self._root.iterfind("{*}sheets/{*}sheet"):
            kind, part = self._parts.get(_relationship_id(entry), ("", ""))
            if kind == "worksheet":
                self._check_row_count(entry, part)
                worksheets.append((entry, part, self._archive.members[part.lower()].file_size))
        if self._strings_part:
            tags, share = {f"{self._namespace}si"}, progress_part(progress, 0, 0.1)
            for item in self._archive.elements(self._strings_part, tags, share):
                self._strings.append(self._text(item))
                item.clear()
        total, done, sheets = sum(size for *_, size in worksheets) or 1, 0.1, []
        for entry, part, size in worksheets:
            start, done = done, done + 0.9 * size / total
            sheets.append(self._sheet(entry, part, progress_part(progress, start, done)))
        return sheets

    def _workbook_part(self) -> str:
        """Return the path of the main part. Programs are free to put it in any folder."""
        parts = self._relationships("").values() if "_rels/.rels" in self._archive else ()
        main = next((part for kind, part in parts if kind == "officeDocument"), "")
        if main.lower().endswith(".bin"):
            raise FileError(
                Place(self._file), "this is a binary workbook (.xlsb); save it as .xlsx"
            )
        if not main:
            raise FileError(Place(self._file), _NOT_A_WORKBOOK)
        return main

    def _check_row_count(self, entry: Element, part: str) -> None:
        """Refuse a sheet with too many rows, before the slow XML parsing."""
        xml = self._archive.read(part)
        if xml.count(b"row>") > self._limits.rows:
            rows = sum(1 for row in _ROW_END.split(xml) if _VALUE.search(row))
            self._limits.check_sheet(Place(self._file, entry.attrib["name"]), rows, 0)

    def _relationships(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the path of each part that `part` refers to, by relationship id."""
        folder, name = posixpath.split(part)
        relationships = {}
        for relationship in self._archive.tree(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.join(folder, relationship.attrib["Target"].replace("\\", "/"))
            kind = relationship.attrib["Type"].rpartition("/")[2]
            path = posixpath.normpath(target).lstrip("/")
            relationships[relationship.attrib["Id"]] = (
                kind,
                path if path in self._archive else unquote(path),
            )
        return relationships

    def _setting(self, element: str, name: str) -> bool:
        return any(each.get(name) in _TRUE for each in self._root.iter(self._namespace + element))

    def _sheet(self, entry: Element, part: str, progress: Progress) -> Sheet:
        title, rows, merged, number = _unescaped(entry.attrib["name"]), [], [], 0
        hidden_rows, hidden_columns = set[int](), set[int]()
        formulas = FormulaResults(was_calculated=self._was_calculated)
        row_tag, column_tag, merge_tag = (self._namespace + n for n in ("row", "col", "mergeCell"))
        for element in self._archive.elements(part, {row_tag, column_tag, merge_tag}, progress):
            if element.tag == row_tag:
                number = int(element.get("r") or number + 1)
                if cells := self._row(element, number, formulas):
                    rows.append((number, cells))
                    if element.get("hidden") in _TRUE:
                        hidden_rows.add(number)
                    count = len(rows) if number <= EXCEL_ROWS else number
                    if len(cells) > MAX_COLUMNS or count > self._limits.rows:
                        self._limits.check_sheet(
                            Place(self._file, title, number), count, len(cells)
                        )
                element.clear()
            elif element.tag == column_tag:
                hidden_columns.update(_hidden_columns(element))
            else:
                left, top, right, bottom = range_boundaries(element.attrib["ref"])
                if left and top and right and bottom:
                    merged.append(MergedRange(top, left - 1, bottom, right - 1))
        formulas.mark_uncalculated(rows)
        hidden = HiddenParts(
            _VISIBILITIES.get(entry.get("state", "visible"), Visibility.HIDDEN),
            columns=frozenset(hidden_columns),
            rows=frozenset(hidden_rows),
        )
        return Sheet(title, rows, tuple(merged), hidden)

    def _row(self, row: Element, number: int, formulas: FormulaResults) -> list[Cell]:
        cells: list[Cell] = []
        index = -1
        for element in row:
            address = element.get("r")
            index = _column_index(address.rstrip("0123456789")) if address else index + 1
            if len(element) and (cell := self._cell(element)) is not None:
                if self._text_formats and isinstance(cell, str):
                    cell = text_cell(cell, self._text_formats.get(element.get("s", "0"), "@"))
                if self._needs_calculation and element[0].tag == self._formula_tag:
                    formulas.add(number, index, element[0].text or "", cell)
                if index == len(cells):
                    cells.append(cell)
                else:
                    cells += [None] * (index + 1 - len(cells))
                    cells[index] = cell
        return trimmed(cells)

    def _cell(self, element: Element) -> Cell:
        kind, value = element.get("t", "n"), element.findtext(self._value_tag)
        if kind == "inlineStr":
            return "".join(map(self._text, element.iterfind(f"{self._namespace}is"))) or value
        if not value:
            formula = element.findtext(self._formula_tag)
            is_uncalculated = formula is not None and (kind != "str" or value is None)
            return UnreadableCell(f"={formula}") if is_uncalculated else None
        match kind:
            case "n":
                return self._number(value, self._formats.get(element.get("s", "0"), "General"))
            case "s":
                return self._strings[int(value)]
            case "b":
                return value in _TRUE
            case "e":
                return UnreadableCell(value)
        return date_cell(value) if kind == "d" else _unescaped(value)

    def _number(self, text: str, number_format: str) -> Cell:
        try:
            number = int(text) if text.lstrip("-").isdigit() else float(text)
        except ValueError:  # some exporters forget to mark text as text
            return text
        if self._is_1904 and is_date(number_format):
            number += DAYS_1900_TO_1904
        return number_cell(number, number_format)

    def _text(self, item: Element) -> str:
        """Return plain or rich text, without the pronunciation guide that Japanese Excel adds."""
        tag = f"{self._namespace}t"
        if len(item) == 1 and item[0].tag == tag:  # as nearly all are
            return _unescaped(item[0].text or "")
        runs = (run.findtext(tag, "") for run in item.findall(f"{self._namespace}r"))
        return _unescaped(item.findtext(tag, "") + "".join(runs))


def _formats(styles: Element) -> dict[str, str]:
    """Return the number format of each style, by the style's number."""
    codes = {str(number): code for number, code in BUILT_IN_CODES.items()}
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[custom.get("numFmtId", "")] = custom.get("formatCode") or "General"
    return {
        str(number): codes.get(style.get("numFmtId", "0"), "General")
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }


def _hidden_columns(columns: Element) -> range:
    """Return the indexes of a run of columns if they are hidden or have no width, or else none."""
    if columns.get("hidden") not in _TRUE and columns.get("width") != "0":
        return range(0)
    first = max(1, int(columns.get("min", 1)))
    return range(first - 1, min(int(columns.get("max", first)), MAX_COLUMNS))


def _relationship_id(entry: Element) -> str:
    return next((value for name, value in entry.items() if name.endswith("}id")), "")


@lru_cache(maxsize=MAX_COLUMNS)
def _column_index(letters: str) -> int:
    return column_index_from_string(letters) - 1


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text
