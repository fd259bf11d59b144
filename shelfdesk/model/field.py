"""A field of a record: how its value is read from text, checked and shown."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from numbers import Real
from typing import Any

from shelfdesk.model.limits import MAX_COUNT, MAX_TEXT_LENGTH
from shelfdesk.model.numbers import (
    InvalidValueError,
    parse_amount,
    parse_number,
    plain_number,
    quoted,
)
from shelfdesk.model.units import (
    LENGTH_WORDS,
    WEIGHT_WORDS,
    LengthUnit,
    MissingUnitError,
    parse_measure,
)

_YES = "yes y true 1 1.0 x + ✓ ✔ ☑ ja j wahr tak t prawda да д истина sí si s verdadero oui vrai"
_NO = "no n false f 0 0.0 - – ✗ ✘ ☐ nein falsch nie fałsz нет н ложь falso non faux"
FLAG_WORDS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_COLOUR = re.compile(r"#?([0-9a-f]{6}|[0-9a-f]{3})", re.IGNORECASE)


class Kind(Enum):
    """What sort of value a field holds."""

    TEXT = auto()
    TAGS = auto()
    FLAG = auto()
    CHOICE = auto()
    COLOUR = auto()
    DATE = auto()
    LENGTH = auto()
    WEIGHT = auto()
    COUNT = auto()
    NUMBER = auto()
    PERCENT = auto()

    __hash__ = object.__hash__  # Enum's own is slow, and every cell of a list needs it


NUMERIC = frozenset({Kind.LENGTH, Kind.WEIGHT, Kind.COUNT, Kind.NUMBER, Kind.PERCENT})
WHOLE = frozenset({Kind.LENGTH, Kind.COUNT})
"""The kinds that a document holds as whole numbers."""


class Group(Enum):
    """The part of the inspector that shows a field."""

    GENERAL = auto()
    LIMITS = auto()
    STOCK = auto()
    FLOOR = auto()
    """Shown and exported only if the document has a floor, or the field has a value."""


@dataclass(frozen=True, slots=True)
class Notation:
    """How to take a number that comes without a unit, or that could be read either way."""

    micrometres: Fraction | int | None = None
    kilograms: Fraction | int = 1
    decimal_mark: str | None = None


@dataclass(frozen=True)
class Field:
    """One column of a table. `declarations` makes these from the records' attributes."""

    name: str
    """The column header in the workbook, and the key in the document."""
    kind: Kind
    label: str
    help: str
    default: Any = None
    required: bool = False
    lowest: float = 0
    highest: float = MAX_COUNT
    choices: tuple[str, ...] = ()
    blank_means: str = ""
    """What an empty cell means, if that is neither the default value nor “no limit”."""
    group: Group = Group.GENERAL
    list_wins: bool = False
    """Whether an imported list knows this better than the planner does, as with a size.

    A list's first value for such a field replaces the document's without asking. The other fields
    are the planner's decisions.
    """
    since: int = 1
    """The format version that added the column. An older file may use its name for other data."""

    def blank_text(self, unit: LengthUnit) -> str:
        """What an empty cell means, in words."""
        if self.required:
            return "must be filled in"
        if self.blank_means or self.default is None:
            return self.blank_means or "no limit"
        return self.to_text(self.default, unit) or "none"

    def unit_name(self, unit: LengthUnit) -> str:
        """The unit that the field is shown in, or blank if it has none."""
        return {Kind.LENGTH: str(unit), Kind.WEIGHT: "kg", Kind.PERCENT: "%"}.get(self.kind, "")

    def header(self, unit: LengthUnit) -> str:
        """The header in the clean workbook: `width (mm)`."""
        unit_name = self.unit_name(unit)
        return f"{self.name} ({unit_name})" if unit_name else self.name

    def blank(self) -> Any:
        """The value of an empty cell."""
        if self.required:
            raise InvalidValueError(f"the {self.name} is missing")
        return self.default

    def from_text(self, text: str, notation: Notation) -> Any:
        """The value that a cell's text gives. Raises `InvalidValueError`."""
        text = text.strip()
        if not text:
            return self.blank()
        if self.kind in NUMERIC:
            return self._bounded(self._amount(text, notation), quoted(text))
        if len(text) > MAX_TEXT_LENGTH:
            raise InvalidValueError(f"the text is over the limit of {MAX_TEXT_LENGTH:,} characters")
        match self.kind:
            case Kind.TAGS if self.choices:
                parts = filter(None, map(str.strip, re.split("[,;/|]", text)))
                return tuple(dict.fromkeys(map(self._choice, parts)))
            case Kind.TAGS:
                return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))
            case Kind.FLAG:
                return _pick(text, FLAG_WORDS, "yes or no")
            case Kind.CHOICE:
                return self._choice(text)
            case Kind.COLOUR:
                return _colour(text)
        return text

    def from_number(self, number: float, notation: Notation) -> Any:
        """The value of a numeric field, from a number in the notation's units."""
        if self.kind is Kind.LENGTH:
            if notation.micrometres is None:
                raise MissingUnitError(f"{number} has no unit")
            scale = notation.micrometres
            return self._bounded(
                number * (scale if isinstance(number, int) else float(scale)), number
            )
        if self.kind is Kind.WEIGHT and notation.kilograms != 1 and math.isfinite(number):
            return self._bounded(Fraction(str(number)) * notation.kilograms, number)
        return self._bounded(number, number)

    def checked(self, value: Any) -> Any:
        """A value that a program gave, as a document holds it. Raises `InvalidValueError`."""
        if value is None or (isinstance(value, str) and not value.strip()):
            return self.blank()
        if self.kind in NUMERIC and isinstance(value, Real) and not isinstance(value, bool):
            return self._bounded(float(value), value)
        if self.kind is Kind.FLAG and isinstance(value, int):
            return bool(value)
        if self.kind is Kind.TAGS and isinstance(value, tuple | list | set | frozenset):
            if not all(isinstance(tag, str) and "," not in tag for tag in value):
                raise InvalidValueError("each tag must be text without a comma")
            if self.choices:
                ordered = sorted(value) if isinstance(value, set | frozenset) else value
                return self.from_text(",".join(ordered), Notation())
            return tuple(value)
        if not isinstance(value, str) or self.kind is Kind.LENGTH:
            raise InvalidValueError(f"the {self.name} cannot be {value!r}")
        read = self.from_text(value, Notation(decimal_mark="."))
        return value if self.kind in (Kind.TEXT, Kind.COLOUR) else read

    def from_typed(self, text: str, unit: LengthUnit) -> Any:
        """What a planner typed in the window, where numbers are shown with a decimal point."""
        mark = None if "," in text else "."
        return self.from_text(text, Notation(unit.micrometres, decimal_mark=mark))

    def to_text(self, value: Any, unit: LengthUnit) -> str:
        """Text that `from_typed` reads back as the same value."""
        if value is None:
            return ""
        match self.kind:
            case Kind.LENGTH:
                return plain_number(unit.exact(value))
            case Kind.WEIGHT | Kind.NUMBER | Kind.PERCENT:
                return repr(float(value)).removesuffix(".0")
            case Kind.FLAG:
                return "yes" if value else "no"
            case Kind.TAGS:
                return ", ".join(value)
        return str(value)

    def _choice(self, text: str) -> Any:
        """A space or an underscore may stand for a hyphen."""
        words = {
            choice.lower().replace("-", mark): choice for choice in self.choices for mark in "- _"
        }
        return _pick(text, words, " or ".join(self.choices))

    def _amount(self, text: str, notation: Notation) -> Fraction:
        mark = notation.decimal_mark
        if self.kind is Kind.LENGTH:
            return parse_measure(text, LENGTH_WORDS, notation.micrometres, mark)
        if self.kind is Kind.WEIGHT:
            return parse_measure(text, WEIGHT_WORDS, notation.kilograms, mark)
        if self.kind is Kind.PERCENT:
            return parse_number(text.rstrip("%％"), mark)
        return parse_amount(text, mark)

    def _bounded(self, amount: float | Fraction, written: object) -> int | float:
        if isinstance(amount, float) and not math.isfinite(amount):
            raise InvalidValueError(f"{written} is not a number")
        if is_length := self.kind is Kind.LENGTH:
            amount = round(amount)
        if amount < self.lowest:
            is_size = is_length and self.lowest == 1
            least = "more than 0" if is_size else f"at least {self._limit(self.lowest)}"
            raise InvalidValueError(f"the {self.name} must be {least}, not {written}")
        if amount > self.highest:
            most = self._limit(self.highest)
            raise InvalidValueError(f"the {self.name} must be at most {most}, not {written}")
        if self.kind not in WHOLE:
            return float(amount)
        if amount != int(amount):
            raise InvalidValueError(f"the {self.name} must be a whole number, not {written}")
        return int(amount)

    def _limit(self, limit: float) -> str:
        if self.kind is Kind.LENGTH:
            return LengthUnit.M.show(int(limit))
        return plain_number(limit, grouped=True)


def _pick(text: str, words: Mapping[str, Any], expected: str) -> Any:
    word = unicodedata.normalize("NFKC", text).lower().removesuffix(".")
    if word not in words:
        raise InvalidValueError(f"{quoted(text)} is not {expected}")
    return words[word]


def _colour(text: str) -> str:
    if digits := _COLOUR.fullmatch(text):
        return "#" + digits[1]
    if text.isascii() and text.replace(" ", "").isalpha():
        return text
    raise InvalidValueError(f"{quoted(text)} is not a colour such as #4c8dc4 or teal")
