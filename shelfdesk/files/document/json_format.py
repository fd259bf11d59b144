"""The `.shelfdesk` document: the workbook's tables as versioned JSON, lengths in micrometres."""

import json
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import compress
from operator import ne
from typing import Any

from shelfdesk.files.errors import FileError, Place
from shelfdesk.files.file_types import FORMAT_VERSION, newer_format_cause
from shelfdesk.files.picture_folder import absolute_picture_folder
from shelfdesk.files.tables.assemble import assemble
from shelfdesk.files.tables.disassemble import STORED_TABLES, Values, row_sources, rows_from
from shelfdesk.files.tables.rows import Row
from shelfdesk.files.tables.studies import STUDY_STORAGES
from shelfdesk.model.document import Document
from shelfdesk.model.field import NUMERIC, Field, Kind, Notation
from shelfdesk.model.hidden_parts import HiddenParts, Visibility
from shelfdesk.model.limits import MAX_ROWS
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.records import Formatted, KeptCell
from shelfdesk.model.study import SettingsTable
from shelfdesk.model.tables import PRODUCTS, TABLES, Table
from shelfdesk.model.units import LengthUnit

FORMAT = "shelfdesk"
_HIDDEN_KEYS = ("hidden_in_tables", "hidden_in_extra_sheets")
_BETWEEN_LINES = ",\n  "
_WIDTH_OPTIONAL = {PRODUCTS: PRODUCTS.with_optional("width")}
_STORED = Notation(micrometres=1, decimal_mark=".")
_ENCODER = json.JSONEncoder(
    ensure_ascii=False,
    allow_nan=False,
    check_circular=False,
    default=lambda cell: [cell.value, cell.number_format],
)


def encode_document(document: Document) -> bytes:
    """The content of a `.shelfdesk` file."""
    return DocumentEncoder().encode(document)


class DocumentEncoder:
    """Writes one record a line, so that two versions of a file compare well.

    It remembers the lines of the document before, which makes saving after each edit cheap.
    """

    def __init__(self) -> None:
        # The record is held so that its id cannot pass to another.
        self._texts: dict[tuple[int, str], tuple[object, str]] = {}

    def encode(self, document: Document) -> bytes:
        """The content of a `.shelfdesk` file."""
        before, self._texts = self._texts, {}
        parts = {
            "format": _ENCODER.encode(FORMAT),
            "version": _ENCODER.encode(FORMAT_VERSION),
            "unit": _ENCODER.encode(document.unit),
        }
        if document.picture_folder:
            parts["picture_folder"] = _ENCODER.encode(document.picture_folder)
        contents = [(table, row_sources(document, table)) for table in STORED_TABLES]
        for storage in STUDY_STORAGES:
            contents += storage.contents(document)
        for table, records in contents:
            defaults = [*(field.default for field in table.by_name.values()), {}]  # and no extras
            texts = []
            for record in records:
                key = (id(record), table.title)
                known = before.get(key) or (record, _lines(rows_from(table, record), defaults))
                self._texts[key] = known
                texts.append(known[1])
            if text := _BETWEEN_LINES.join(filter(None, texts)):
                parts[table.title.lower()] = f"[\n  {text}\n]"
            elif table in TABLES or table not in STORED_TABLES:
                parts[table.title.lower()] = "[]"
        if document.order_lines is not None:
            from shelfdesk.files.tables.packed_orders import pack_orders  # late: it loads numpy

            parts["order_lines"] = f'"{pack_orders(document.order_lines)}"'
        parts["extra_columns"] = _ENCODER.encode(document.extra_columns)
        parts["extra_sheets"] = _ENCODER.encode(document.extra_sheets)
        for name in _HIDDEN_KEYS:
            if hidden := getattr(document, name):
                parts[name] = _ENCODER.encode({t: _hidden_values(h) for t, h in hidden.items()})
        body = ",\n".join(f'"{key}": {text}' for key, text in parts.items())
        return f"{{\n{body}\n}}\n".encode(errors="backslashreplace")


def _lines(rows: list[Values], defaults: Sequence[Any]) -> str:
    """A line for each row, without its default values. `defaults` are in the order of its keys."""
    given = [dict(compress(row.items(), map(ne, row.values(), defaults))) for row in rows]
    return _BETWEEN_LINES.join(map(_ENCODER.encode, given))


def _hidden_values(hidden: HiddenParts) -> Values:
    lists = {name: sorted(getattr(hidden, name)) for name in ("headers", "columns", "rows")}
    return {"sheet": hidden.sheet} | {name: values for name, values in lists.items() if values}


def decode_document(content: bytes, file: str) -> Document:
    """Read a `.shelfdesk` file of any version. `file` names it in a `FileError`."""
    place = Place(file)
    top = _parse(content, place)
    rows = {
        table.title: _read_table(top, _WIDTH_OPTIONAL.get(table, table), file)
        for table in STORED_TABLES
        if table.title.lower() in top
    }
    try:
        unit = LengthUnit(top.get("unit", "mm"))
        pictures = absolute_picture_folder(_text(top.get("picture_folder", "")), file)
        columns = {
            title: tuple(map(_text, _list(headers)))
            for title, headers in _object(top.get("extra_columns", {})).items()
        }
        sheets = {
            title: tuple(
                tuple(None if cell is None else _kept(cell) for cell in _list(row))
                for row in _list(sheet)
            )
            for title, sheet in _object(top.get("extra_sheets", {})).items()
        }
        hidden: dict[str, Any] = {
            key: {title: _hidden_parts(each) for title, each in _object(top.get(key, {})).items()}
            for key in _HIDDEN_KEYS
        }
        lines = None
        if "order_lines" in top:
            from shelfdesk.files.tables.packed_orders import unpack_orders  # late: it loads numpy

            lines = unpack_orders(_text(top["order_lines"]))
    except ValueError as error:
        raise FileError(place, f"the document is damaged: {error}") from error
    document = replace(
        assemble(rows),
        unit=unit,
        picture_folder=pictures,
        order_lines=lines,
        extra_columns=columns,
        extra_sheets=sheets,
        **hidden,
    )
    for storage in STUDY_STORAGES:
        if any(table.title.lower() in top for table in storage.tables):
            document = storage.put(document, storage.assemble(partial(_read_table, top, file=file)))
    if not sheets:
        return document
    # Earlier versions kept a study's sheets like any others. The reader is slow to load.
    from shelfdesk.files.workbook.study_detection import kept_sheets, with_studies

    return with_studies(document, kept_sheets(document), file)


def _parse(content: bytes, place: Place) -> dict[str, Any]:
    try:
        top = json.loads(content)
    except json.JSONDecodeError as error:
        cause = f"the document is damaged or cut short at line {error.lineno}"
        raise FileError(place, cause) from error
    except (ValueError, RecursionError) as error:
        raise FileError(place, "the document is damaged: it is not JSON in UTF-8") from error
    if not isinstance(top, dict) or top.get("format") != FORMAT:
        raise FileError(place, "this is not a Shelfdesk document")
    version = top.get("version")
    if type(version) is not int or version < 1:
        raise FileError(place, "the document is damaged: it has no format version")
    if version > FORMAT_VERSION:
        raise FileError(place, newer_format_cause(version))
    known = {"format", "version", "unit", "order_lines", "extra_columns", "extra_sheets"}
    known.add("picture_folder")
    tables = (*STORED_TABLES, *(table for storage in STUDY_STORAGES for table in storage.tables))
    for key in top.keys() - known - set(_HIDDEN_KEYS) - {table.title.lower() for table in tables}:
        raise FileError(place, f"the document is damaged: {quoted(key)} is not one of its parts")
    return top


def _read_table(top: dict[str, Any], table: Table, file: str) -> list[Row]:
    stored = top.get(table.title.lower(), [])
    if not isinstance(stored, list):
        raise FileError(Place(file, table.title), "the document is damaged: this is not a list")
    if len(stored) > MAX_ROWS:
        raise FileError(Place(file, table.title), f"over the limit of {MAX_ROWS:,} rows")
    if isinstance(table, SettingsTable) and len(stored) != 1:
        raise FileError(Place(file, table.title), "the document is damaged: this is not one record")
    required = [field for field in table if field.required]
    rows = []
    for number, record in enumerate(stored, 1):
        place, name, values = Place(file, table.title, number), "", {}
        try:
            for name, value in _object(record).items():
                if value is not None:
                    values[name] = _value(table, name, value)
            for field in required:
                name = field.name
                if name not in values:
                    field.blank()
        except InvalidValueError as error:
            raise FileError(replace(place, column=name), str(error)) from error
        rows.append(Row(place, values))
    return rows


def _value(table: Table, name: str, stored: Any) -> Any:
    field: Field | None = table.by_name.get(name)
    if field is None:
        if name != "extras":
            raise InvalidValueError("there is no such field")
        if isinstance(table, SettingsTable):
            return {setting: _extras(cells) for setting, cells in _object(stored).items()}
        return _extras(stored)
    if field.kind in NUMERIC and type(stored) in (int, float):
        return field.from_number(stored, _STORED)
    if isinstance(stored, bool) and field.kind is Kind.FLAG:
        return stored
    if isinstance(stored, list) and field.kind is Kind.TAGS:
        stored = ",".join(map(_text, stored))
    if field.kind is Kind.LENGTH:
        raise InvalidValueError(f"{quoted(json.dumps(stored))} is not a number of micrometres")
    return field.from_text(_text(stored), _STORED)


def _hidden_parts(stored: Any) -> HiddenParts:
    values = _object(stored)
    columns, rows = (
        frozenset(_expect(number, int, "a whole number") for number in _list(values.get(name, [])))
        for name in ("columns", "rows")
    )
    headers = frozenset(map(_text, _list(values.get("headers", []))))
    return HiddenParts(Visibility(values.get("sheet", Visibility.VISIBLE)), headers, columns, rows)


def _extras(stored: Any) -> dict[str, KeptCell]:
    return {header: _kept(cell) for header, cell in _object(stored).items()}


def _kept(stored: Any) -> KeptCell:
    match stored:
        case str() | bool():
            return stored
        case int() | float() if _is_cell_number(stored):
            return stored
        case [int() | float() as value, str() as number_format] if _is_cell_number(value):
            return Formatted(value, number_format)
    raise InvalidValueError(f"{quoted(json.dumps(stored))} is not a cell's value")


def _is_cell_number(number: float) -> bool:
    return abs(number) < 1e308 and math.isfinite(number)


def _expect(stored: Any, kind: type, what: str) -> Any:
    if not isinstance(stored, kind):
        raise InvalidValueError(f"{quoted(json.dumps(stored))} is not {what}")
    return stored


def _text(stored: Any) -> str:
    return str(_expect(stored, str, "text"))


def _list(stored: Any) -> list[Any]:
    return list(_expect(stored, list, "a list"))


def _object(stored: Any) -> dict[str, Any]:
    return dict(_expect(stored, dict, "an object"))
