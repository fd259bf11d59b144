"""Numbers as people write them: 1,250.5, 1.250,5, 3 1/2."""

import re
import unicodedata
from fractions import Fraction

_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_FRACTION = re.compile(r"(?:(\d+)[ -]+)?(\d+) ?/ ?([1-9]\d*)", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])(?:\d{2,3}\1)*\d{3}")
_FRACTION_SIGNS = re.compile("[¼-¾⅐-⅞]")
_LONGEST = 64


class InvalidValueError(ValueError):
    """A value that cannot be used. The message says why, in a planner's words."""


class AmbiguousNumberError(InvalidValueError):
    """Text such as 1,250, whose mark may be a decimal or a thousands mark."""


def quoted(text: str) -> str:
    """Someone's text inside a message, cut short enough to keep the message to a line."""
    line = " ".join(text.split())
    return f"“{line if len(line) <= 40 else line[:39] + '…'}”"


def parse_number(text: str, decimal_mark: str | None = None) -> Fraction:
    """Read a number exactly. `decimal_mark` settles only text that could be read either way."""
    spelled = _tidy(text)
    negative = spelled.startswith("-")
    digits = spelled[1:].lstrip() if spelled.startswith(("-", "+")) else spelled
    if _EITHER_WAY.fullmatch(digits) and decimal_mark is None:
        whole, rest = digits[:-4], digits[-3:]
        decimal = f"{whole}.{rest}".rstrip("0").rstrip(".")
        raise AmbiguousNumberError(f"{quoted(text)} may mean {whole}{rest} or {decimal}")
    value = _unsigned(digits, decimal_mark) if len(digits) <= _LONGEST else None
    if value is None:
        raise InvalidValueError(f"{quoted(text)} is not a number")
    return -value if negative else value


def decimal_mark_of(text: str) -> str | None:
    """The decimal mark that a written number gives away, if it does."""
    found = re.search(r"\d[\d.,]*", _tidy(text))
    digits = found[0].rstrip(".,") if found else ""
    marks = [sign for sign in digits if sign in ".,"]
    if not marks or _EITHER_WAY.fullmatch(digits):
        return None
    if marks.count(marks[-1]) == 1:
        return marks[-1]
    return {".": ",", ",": "."}[marks[-1]] if _GROUPED.fullmatch(digits) else None


def plain_number(value: float, decimals: int = 6, *, grouped: bool = False) -> str:
    """A number without trailing zeros or an exponent."""
    text = f"{value:{',' if grouped else ''}.{decimals}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def percent(share: float, decimals: int = 0) -> str:
    return f"{100 * share:.{decimals}f} %"


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun: 1 facing, 1,200 facings."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def _tidy(text: str) -> str:
    if text.isascii():
        return text.strip()
    # Without the space, 3½ would unfold to 31/2.
    unfolded = unicodedata.normalize("NFKC", _FRACTION_SIGNS.sub(r" \g<0>", text))
    return unfolded.replace("⁄", "/").replace("−", "-").replace("’", "'").strip()


def _unsigned(digits: str, decimal_mark: str | None) -> Fraction | None:
    if parts := _FRACTION.fullmatch(digits):
        return int(parts[1] or 0) + Fraction(int(parts[2]), int(parts[3]))
    last = max(digits.rfind("."), digits.rfind(","))
    if _EITHER_WAY.fullmatch(digits):
        has_decimals = digits[last] == decimal_mark
    else:
        has_decimals = last >= 0 and digits.count(digits[last]) == 1
    whole, decimals = (digits[:last], "." + digits[last + 1 :]) if has_decimals else (digits, "")
    if _GROUPED.fullmatch(whole):
        whole = re.sub(r"\D", "", whole)
    return Fraction(whole + decimals) if _PLAIN.fullmatch(whole + decimals) else None
