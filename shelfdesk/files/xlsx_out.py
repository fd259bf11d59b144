"""Writes sheets that are fit to hand on, in which text is always text."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from shelfdesk.model.records import Formatted, KeptCell

_NARROWEST, _WIDEST = 9, 48
_HEADER_STYLE = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#2F4B66", "valign": "vcenter"}


class Book:
    def __init__(self) -> None:
        self._stream = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}
        self._titles: set[str] = set()

    def table(
        self, title: str, headers: Sequence[str], rows: Iterable[Sequence[KeptCell | None]]
    ) -> None:
        """A sheet with a frozen header row and a filter."""
        sheet = self._new_sheet(title)
        for column, header in enumerate(headers):
            self._write_text(sheet, 0, column, header, self._format(**_HEADER_STYLE))
        last_row = self._fill(sheet, rows, 1, [len(header) + 2 for header in headers])
        sheet.set_row(0, 21)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, last_row, len(headers) - 1)
        sheet.repeat_rows(0)

    def grid(self, title: str, rows: Iterable[Sequence[KeptCell | None]]) -> None:
        """A sheet of plain cells."""
        self._fill(self._new_sheet(title), rows, 0, [])

    def finish(self) -> bytes:
        self._book.close()
        return self._stream.getvalue()

    def _new_sheet(self, wanted: str) -> Any:
        base = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:31].strip("'") or "Sheet"
        title, number = base, 1
        while title.lower() in self._titles:
            number += 1
            title = f"{base[:24]} ({number})"
        self._titles.add(title.lower())
        sheet = self._book.add_worksheet(title)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _fill(
        self, sheet: Any, rows: Iterable[Sequence[KeptCell | None]], top: int, least: list[int]
    ) -> int:
        widths, row = dict(enumerate(least)), top
        text_format = self._format(num_format="@")  # so that a retyped 0017 keeps its zeros
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    if cell:
                        # Excel shows long text in a text-format cell as ####.
                        style = text_format if len(cell) < 256 else None
                        self._write_text(sheet, row, column, cell, style)
                        widths[column] = max(widths.get(column, 0), len(cell))
                elif isinstance(cell, bool):
                    sheet.write_boolean(row, column, cell)
                elif isinstance(cell, Formatted):
                    style = self._format(num_format=cell.number_format)
                    sheet.write_number(row, column, cell.value, style)
                    widths[column] = max(widths.get(column, 0), min(18, len(cell.number_format)))
                elif cell is not None:
                    sheet.write_number(row, column, cell)
        for column, width in widths.items():
            sheet.set_column(column, column, min(max(width + 2, _NARROWEST), _WIDEST))
        return row

    def _format(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if not text.isascii():
            text = text.encode(errors="replace").decode()  # half a surrogate pair cannot be stored
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for ready-made XML. In pieces, it is escaped.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:])
        else:
            sheet.write_string(row, column, text, style)
