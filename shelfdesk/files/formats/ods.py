"""Reads the cells of an OpenDocument spreadsheet."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from shelfdesk.files.errors import FileError, Place
from shelfdesk.files.formats.archive import Archive, opened_archive
from shelfdesk.files.formats.cells import (
    ERROR_TEXT,
    Cell,
    MergedRange,
    Sheet,
    UnreadableCell,
    date_cell,
    number_cell,
    trimmed,
)
from shelfdesk.files.formats.shown_formats import format_showing
from shelfdesk.files.formats.size_limits import SizeLimits
from shelfdesk.model.hidden_parts import HiddenParts, Visibility
from shelfdesk.model.limits import MAX_COLUMNS, MAX_TEXT_LENGTH
from shelfdesk.progress import Progress

_TABLE, _OFFICE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style", "datastyle")
)
_TEXT_STYLE = f"{_NUMBER}text-style"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def read_ods(content: bytes, file: str, progress: Progress, limits: SizeLimits) -> list[Sheet]:
    """Return the sheets of an ods file. Raises `FileError` if it is damaged or too large."""
    with opened_archive(content, file, limits) as archive:
        manifest = "META-INF/manifest.xml"
        if manifest in archive and b"encryption-data" in archive.read(manifest):
            raise FileError(Place(file), "the file is encrypted; save a copy without the password")
        return list(_OdsParser(archive, file, limits).sheets(progress))


class _OdsParser:
    """Parses the XML of one spreadsheet. A cell has a value, and the text that it shows."""

    def __init__(self, archive: Archive, file: str, limits: SizeLimits) -> None:
        self._archive, self._file, self._limits = archive, file, limits
        self._hiding_styles: set[str | None] = set()
        self._text_affixes: set[tuple[str, str]] = set()
        if "styles.xml" in archive:
            self._text_affixes.update(map(_affixes, archive.tree("styles.xml").iter(_TEXT_STYLE)))
        self._start_sheet()

    def sheets(self, progress: Progress) -> Iterator[Sheet]:
        """Yield every sheet in order."""
        handlers = {
            f"{_TABLE}table-row": self._add_rows,
            f"{_TABLE}table-column": self._add_columns,
            f"{_STYLE}style": self._add_style,
            _TEXT_STYLE: self._add_text_style,
        }
        table_tag = f"{_TABLE}table"
        for element in self._archive.elements("content.xml", {*handlers, table_tag}, progress):
            if handler := handlers.get(element.tag):
                handler(element)
                element.clear()
            else:
                yield self._finished_sheet(element)
                self._start_sheet()

    def _start_sheet(self) -> None:
        self._rows: list[tuple[int, list[Cell]]] = []
        self._merged: list[MergedRange] = []
        self._hidden_rows: set[int] = set()
        self._hidden_columns: set[int] = set()
        self._row_number, self._column_count = 1, 0

    def _finished_sheet(self, table: Element) -> Sheet:
        is_hidden = table.get(f"{_TABLE}style-name") in self._hiding_styles
        hidden = HiddenParts(
            Visibility.HIDDEN if is_hidden else Visibility.VISIBLE,
            columns=frozenset(self._hidden_columns),
            rows=frozenset(self._hidden_rows),
        )
        return Sheet(table.get(f"{_TABLE}name", ""), self._rows, tuple(self._merged), hidden)

    def _add_style(self, style: Element) -> None:
        if any(each.get(f"{_TABLE}display") == "false" for each in style):
            self._hiding_styles.add(style.get(f"{_STYLE}name"))

    def _add_text_style(self, style: Element) -> None:
        self._text_affixes.add(_affixes(style))

    def _add_columns(self, columns: Element) -> None:
        first = self._column_count
        self._column_count += _count(columns, "columns-repeated")
        if _is_hidden(columns):
            self._hidden_columns.update(range(first, min(self._column_count, MAX_COLUMNS)))

    def _add_rows(self, row: Element) -> None:
        place, repeats = Place(self._file, row=self._row_number), _count(row, "rows-repeated")
        if cells := self._cells(row, place):
            self._limits.check_sheet(place, len(self._rows) + repeats, 0)
            numbers = range(self._row_number, self._row_number + repeats)
            self._rows += [(number, cells) for number in numbers]
            if _is_hidden(row):
                self._hidden_rows.update(numbers)
        self._row_number += repeats

    def _cells(self, row: Element, place: Place) -> list[Cell]:
        cells: list[Cell] = []
        index, top = 0, self._row_number
        for element in row:
            repeats = _count(element, "columns-repeated")
            if (cell := self._cell(element)) is not None:
                self._limits.check_sheet(place, 0, index + repeats)
                cells += [None] * (index - len(cells)) + [cell] * repeats
                down, across = _count(element, "rows-spanned"), _count(element, "columns-spanned")
                if down > 1 or across > 1:
                    self._merged.append(MergedRange(top, index, top + down - 1, index + across - 1))
            index += repeats
        return trimmed(cells)

    def _cell(self, element: Element) -> Cell:
        kind, formula = element.get(f"{_OFFICE}value-type"), element.get(f"{_TABLE}formula")
        paragraphs = element.findall(f"{_TEXT}p")
        text, stored = "\n".join(map(_text, paragraphs)), element.get(f"{_OFFICE}string-value")
        # LibreOffice marks an error. Other programs only show it.
        if "error" in (kind, element.get(_CALC_TYPE)) or (formula and ERROR_TEXT.fullmatch(text)):
            return UnreadableCell(text or stored or "#N/A")
        match kind:
            case "float" | "currency" | "percentage":
                value = float(element.attrib[f"{_OFFICE}value"])
                number = int(value) if value.is_integer() else value
                return number_cell(
                    number, "0.0#%" if kind == "percentage" else format_showing(number, text)
                )
            case "date":
                return date_cell(element.attrib[f"{_OFFICE}date-value"])
            case "boolean":
                return element.get(f"{_OFFICE}boolean-value") in ("true", "1")
        if formula and not paragraphs and stored is None and kind is None:
            return UnreadableCell("=" + formula.partition("=")[2])
        if stored:
            has_affixes = any(text == start + stored + end for start, end in self._text_affixes)
            return text.strip() if has_affixes else stored
        return text or None


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _is_hidden(row_or_column: Element) -> bool:
    return row_or_column.get(f"{_TABLE}visibility", "visible") != "visible"


def _affixes(text_style: Element) -> tuple[str, str]:
    """Return what a format such as "A-"@ shows before and after a cell's text."""
    pieces = ("\0" if e.tag == f"{_NUMBER}text-content" else e.text or "" for e in text_style)
    before, _, after = "".join(pieces).partition("\0")
    return before, after


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), MAX_TEXT_LENGTH)
    own = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
