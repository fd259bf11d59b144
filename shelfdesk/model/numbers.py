"""Numbers as people write them: 1,250.5, 1.250,5, 3 1/2."""

import re
import unicodedata
from fractions import Fraction

_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_FRACTION = re.compile(r"(?:(\d+)[ -]+)?(\d+) ?/ ?([1-9]\d*)", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])(?:\d{2,3}\1)*\d{3}")
_FRACTION_SIGNS = re.compile("[¼-¾⅐-⅞]")
_DIGITS = re.compile(r"\d[\d.,]*")
_LONGEST = 64
CURRENCY = (
    r"(?:[A-Z]{0,2}[$£¥€₽₴₹₩₺₪元円]|(?:eur|euros?|usd|gbp|chf|pln|rub|rur|uah|czk|sek|nok|dkk|huf|ron"
    r"|cad|aud|nzd|mxn|brl|ars|clp|cop|inr|jpy|cny|zar|zł|zl|kč|kr|fr|руб|р|грн)\.?)"
)
PIECES = r"(?:pcs?|pieces?|units?|ea|each|stk|stück|szt|шт|uds?|unidades|unités?|pièces?)\.?"
_MARK_AND_THREE = re.compile(r"[.,]\d{3}")
_LABEL = re.compile(rf"^([-+(]?)\s*{CURRENCY}|(?:{CURRENCY}|{PIECES})(?=\)?$)", re.IGNORECASE)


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


def parse_amount(text: str, decimal_mark: str | None = None) -> Fraction:
    """Read a number as accounts write it: $1.50, 1,25 €, (3.00), 3,00-, 12,-, 5 pcs, 15 %."""
    bare = _LABEL.sub(r"\1", _tidy(text)).strip()
    if bare.endswith((",-", ".-")):
        bare = bare[:-2]
    elif bare.endswith("-"):
        bare = "-" + bare[:-1]
    elif bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1]
    try:
        return parse_number(bare.removesuffix("%"), decimal_mark) / (100 if "%" in bare else 1)
    except AmbiguousNumberError:
        raise
    except InvalidValueError as error:
        raise InvalidValueError(f"{quoted(text)} is not a number") from error


def reads_either_way(text: str) -> bool:
    """Whether a written number has a mark that may be a decimal or a thousands mark."""
    return bool(_MARK_AND_THREE.search(_tidy(text)) and _EITHER_WAY.fullmatch(_first_digits(text)))


def decimal_mark_of(text: str) -> str | None:
    """The decimal mark that a written number shows for certain, if it does."""
    digits = _first_digits(text)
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
    """A share for reading: 0.25 is `25 %`."""
    return f"{100 * share:.{decimals}f} %"


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun: 1 facing, 1,200 facings."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def _first_digits(text: str) -> str:
    found = _DIGITS.search(_tidy(text))
    return found[0].rstrip(".,") if found else ""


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
