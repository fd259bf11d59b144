"""Takes a column header apart: `Min. Facings`, `width (mm)`, `W [cm]`."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from shelfdesk.model.field import Field, Kind
from shelfdesk.model.numbers import InvalidValueError, quoted
from shelfdesk.model.units import LENGTH_WORDS, WEIGHT_WORDS

_BRACKETED = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]]\W*", re.DOTALL)


class Header(NamedTuple):
    key: str
    """The name's letters and digits, in lower case."""
    unit: str
    """What stands in brackets after the name, in lower case."""


def name_key(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def split_header(text: str) -> Header:
    text = unicodedata.normalize("NFKC", text)  # full-width brackets and letters
    parts = _BRACKETED.fullmatch(text.strip()) if len(text) < 200 else None
    if parts is None:
        return Header(name_key(text), "")
    return Header(name_key(parts[1]), parts[2].strip().lower().removesuffix("."))


def unit_size(field: Field, unit: str) -> Fraction | None:
    """The micrometres or kilograms in a header's unit, for a field that has one."""
    words = {Kind.LENGTH: LENGTH_WORDS, Kind.WEIGHT: WEIGHT_WORDS}.get(field.kind)
    if words is None or not unit:
        return None
    if unit not in words:
        raise InvalidValueError(f"{quoted(unit)} is not a unit of {field.kind.name.lower()}")
    return words[unit]
