"""The words that lists use, from `resources/headers.toml`, and the parsing of a header."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from shelfdesk.bundled import resource
from shelfdesk.model.numbers import CURRENCY, PIECES
from shelfdesk.model.units import LENGTH_WORDS, WEIGHT_WORDS

Words = tuple[str, ...]

_MAX_HEADER_LENGTH = 120
_CAMEL_CASE_BOUNDARY = re.compile(r"(?<=[a-zа-я]{2})(?=[A-ZА-Я])")
_BRACKETS = re.compile(r"[(\[{【]([^()\[\]{}]*)[)\]}】]")
_E_OF_UMLAUT = re.compile("(?<=[aou])e")
_WORD = re.compile(r"[^\W_]+|[%#]")
_CURRENCY_OR_PIECES = re.compile(f"{CURRENCY}|{PIECES}", re.IGNORECASE)
_INCH_MARK = re.compile(r"""(["”]|''|′′)[)\]]?\s*$""")
_TONNES = re.compile(r"(?:[(\[][tт][)\]]|(?:,| in) [tт])\s*$")
_JOINED_UNIT = re.compile(r"(\w{3,}?)(mm|cm|kg)")
_JOINED_PERIOD = re.compile(r"(tages|wochen|monats|jahres)(\w{4,})")


class ParsedHeader(NamedTuple):
    """A header such as `Sales per week (pcs)` or `Breite in cm`, split into its parts."""

    words: Words = ()
    remark: Words = ()
    """The words in brackets that are not a unit."""
    unit: str = ""
    """A unit of length or weight, or %."""
    days: int | None = None
    """The days in the period that the header names, such as 7 for “per week”."""


@cache
def vocabulary_section(name: str) -> Mapping[str, Any]:
    """Return one top-level table of `headers.toml`."""
    found: Mapping[str, Any] = _vocabulary()[name]
    return found


def split_phrases(entry: str) -> list[str]:
    """Split a comma-separated entry of `headers.toml` into its phrases."""
    return [" ".join(phrase.split()) for phrase in entry.split(",") if phrase.strip()]


@cache
def word_set(entry: str) -> frozenset[str]:
    """Return the phrases of a comma-separated entry, each normalised and without spaces."""
    return frozenset("".join(words_of(phrase)) for phrase in split_phrases(entry))


def spaced_words(text: str) -> str:
    """Return the text with a space between the words of a name such as grossWeight."""
    return _CAMEL_CASE_BOUNDARY.sub(" ", text)


@lru_cache(maxsize=8192)
def words_of(text: str) -> Words:
    """Split text into lower-case words without accents, so that Höhe, HOEHE and hohe are equal."""
    spaced = spaced_words(text).casefold().replace("ł", "l")
    if not spaced.isascii():
        letters = unicodedata.normalize("NFKD", spaced)
        spaced = "".join(each for each in letters if not unicodedata.combining(each)).casefold()
    return tuple(_WORD.findall(_E_OF_UMLAUT.sub("", spaced)))


def without_stop_words(words: Words) -> Words:
    """Remove words such as “of” and “per”. A single word is kept, as it may be an initial."""
    stop_words = word_set(vocabulary_section("words")["stop_words"])
    return tuple(word for word in words if word not in stop_words) or words[:1]


def unit_of(text: str) -> str:
    """Return the unit if the text is only a unit (`mm`, `[cm]`, `in kg`, `"`), or else ""."""
    if _INCH_MARK.fullmatch(text.strip().lstrip("([")):
        return "in"
    words = without_stop_words(words_of(text[:_MAX_HEADER_LENGTH]))
    return _units().get(words[0], "") if len(words) == 1 else ""


@lru_cache(maxsize=4096)
def parse_header(text: str) -> ParsedHeader:
    """Split a header into its words, its remark in brackets, its unit and its period."""
    if len(text) > _MAX_HEADER_LENGTH:
        return ParsedHeader()
    text = unicodedata.normalize("NFKC", text)
    unit = "in" if _INCH_MARK.search(text) and not text.lstrip().startswith('"') else ""
    if tonnes := _TONNES.search(text):
        text, unit = text[: tonnes.start()], "t"
    ignored = word_set(vocabulary_section("words")["ignored_in_brackets"])
    inside = " ".join(_BRACKETS.findall(text))
    remark, unit, days = _without_units(words_of(_without_currency_or_pieces(inside)), unit, 0)
    words, unit, outer_days = _without_units(words_of(_BRACKETS.sub(" ", text)), unit, 1)
    words = tuple(word for word in words if not _CURRENCY_OR_PIECES.fullmatch(word)) or words
    stop_words = word_set(vocabulary_section("words")["stop_words"])
    remark = tuple(word for word in remark if word not in ignored and word not in stop_words)
    return ParsedHeader(without_stop_words(words), remark, unit, days or outer_days)


def is_known_header(text: str) -> bool:
    """Return whether the text is a usual header for a field of any table."""
    return "".join(parse_header(text.strip()).words) in _all_field_names()


def is_rate(words: Words) -> bool:
    """Return whether the words are a count and a period, in either order: “units week”."""
    counts = word_set(vocabulary_section("words")["counts"])
    return len(words) == 2 and any(a in counts and b in _periods() for a, b in (words, words[::-1]))


def sizes_by_initial(letters: Sequence[str]) -> list[str] | None:
    """Return the sizes that initials such as B, H, T stand for.

    The first language that has all the letters is used. Returns `None` if there is none.
    """
    if {"L", "l"} <= set(letters):  # French: Longueur and largeur
        letters = ["w" if letter == "l" else letter for letter in letters]
    for language in vocabulary_section("initials").values():
        if all(letter.lower() in language for letter in letters):
            return [language[letter.lower()] for letter in letters]
    return None


def _without_currency_or_pieces(text: str) -> str:
    return " ".join(
        word for word in re.split(r"[\s/,]+", text) if not _CURRENCY_OR_PIECES.fullmatch(word)
    )


def _without_units(words: Words, unit: str, min_words: int) -> tuple[Words, str, int | None]:
    """Return the remaining words, the unit and the period's days. `min_words` words are kept."""
    rest: list[str] = []
    days = None
    for index, word in enumerate(words):
        may_remove = len(rest) + len(words) - index > min_words
        # “in” and “m” are units only at the end.
        is_unit = word in _units() and (word not in ("in", "m", "g") or index == len(words) - 1)
        if is_unit and may_remove:
            unit = _units()[word]
        elif word in _periods() and may_remove:
            days = _periods()[word]
        elif joined := _JOINED_UNIT.fullmatch(word):
            rest.append(joined[1])
            unit = joined[2]
        elif joined := _JOINED_PERIOD.fullmatch(word):
            rest.append(joined[2])
            days = _periods()[joined[1]]
        else:
            rest.append(word)
    return tuple(rest), unit, days


@cache
def _vocabulary() -> dict[str, Any]:
    """All the `*headers.toml` files as one. Sections of the same name are joined."""
    merged: dict[str, Any] = {}
    for path in sorted(resource().glob("*headers.toml")):
        for name, section in tomllib.loads(path.read_text("utf-8")).items():
            merged.setdefault(name, {}).update(section)
    return merged


@cache
def _units() -> dict[str, str]:
    # A lone T may be the German initial for the depth, so `_TONNES` finds the tonne.
    spellings = [unit for unit in (*LENGTH_WORDS, *WEIGHT_WORDS, "%") if unit not in ("t", "т")]
    return {words[0]: unit for unit in reversed(spellings) if (words := words_of(unit))}


@cache
def _periods() -> dict[str, int]:
    return {
        w: int(days)
        for days, entry in vocabulary_section("periods").items()
        for w in word_set(entry)
    }


@cache
def _all_field_names() -> frozenset[str]:
    return frozenset(
        "".join(without_stop_words(words_of(phrase)))
        for entry in vocabulary_section("fields").values()
        for phrase in split_phrases(entry)
    )
