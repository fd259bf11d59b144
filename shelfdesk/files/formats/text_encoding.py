"""Detects a text file's encoding and decodes it.

1. Use the encoding that the user chose, or that a byte order mark or UTF-16's zero bytes show.
2. Otherwise try UTF-8, allowing a few bad bytes.
3. Otherwise score each code page by its known headers, then by whether its accented words fit one
   language's alphabet.
4. If no code page scores well, ask charset-normalizer.
"""

import codecs
import re
from collections.abc import Sequence
from typing import NamedTuple

from shelfdesk.files.errors import FileError, Place
from shelfdesk.files.vocabulary import is_known_header

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp874": "Thai (Windows-874)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB)",
    "cp950": "Chinese (Big5)",
    "cp949": "Korean (Windows-949)",
    "cp850": "Western (DOS)",
    "cp866": "Cyrillic (DOS)",
    "mac-roman": "Western (Mac)",
}
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ"
# A list holds too few words for statistics, but its accents should all come from one language.
_ALPHABETS = {
    "cp1252": ("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľ", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1251": (_CYRILLIC,),
    "cp1254": ("çğıöşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
_NON_ASCII_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+(?:[^\x00-\x7f][A-Za-z]*)+")
_SYMBOLS = "€£¥°×½¼¾²³µ®©™№«»„“”‘’–—…·±§ºªØø\xa0"
_SAMPLE_LINES = 500
_GOOD_ALPHABET_SCORE = 0.8


class DecodedText(NamedTuple):
    """A file's text, its encoding, and whether that encoding was guessed."""

    text: str
    encoding: str
    is_guess: bool = False


def decode(content: bytes, file: str, encoding: str | None = None) -> DecodedText:
    """Decode a file, detecting the encoding unless it is given. Raises `FileError` on failure."""
    stated = encoding or _evident_encoding(content)
    try:
        return DecodedText(content.decode(stated or "utf-8").lstrip("\ufeff"), stated or "utf-8")
    except LookupError as error:
        raise FileError(Place(file), f"there is no text encoding “{stated}”") from error
    except UnicodeError as error:
        if not stated and (text := _nearly_utf8(content)):
            return DecodedText(text, "utf-8", is_guess=True)
        if not stated and (guess := _guess_code_page(content)):
            return DecodedText(content.decode(guess), guess, is_guess=True)
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"the text is not in {stated or 'any usual encoding'}, or is damaged"
        raise FileError(Place(file, row=line), cause) from error


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zeros in every other byte of its digits and separators.
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > 8 * min(even, odd) + 3:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _nearly_utf8(content: bytes) -> str:
    """Return the text if it is UTF-8 with a few bad bytes, or else "".

    Reading such a file in a code page would damage every accented letter.
    """
    text = content.decode("utf-8", "replace")
    bad, non_ascii = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
    return text if non_ascii >= 4 * bad else ""


def _guess_code_page(content: bytes) -> str | None:
    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(line[:1000] for line in lines[:_SAMPLE_LINES])
    candidates = [page for page in list(ENCODINGS)[2:] if _can_decode(content, page)]
    texts = {page: sample.decode(page, "replace") for page in candidates}
    scores = {
        page: (_count_known_headers(text), _alphabet_score(text, _ALPHABETS.get(page, ())))
        for page, text in texts.items()
    }
    best = max(scores, key=scores.__getitem__, default=None)
    if best is None or scores[best] >= (0, _GOOD_ALPHABET_SCORE):
        return best
    for page, alphabets in _ALPHABETS.items():  # product names may mix several languages
        if (
            page in texts
            and _alphabet_score(texts[page], ["".join(alphabets)]) >= _GOOD_ALPHABET_SCORE
        ):
            return page
    from charset_normalizer import from_bytes

    detected = from_bytes(sample, cp_isolation=candidates).best()
    return detected.encoding.replace("_", "-") if detected else best


def _can_decode(content: bytes, page: str) -> bool:
    try:
        content.decode(page)
    except UnicodeError:
        return False
    return True


def _count_known_headers(text: str) -> int:
    cells = re.split(r"[,;|\t\n]", text[:1000])
    return sum(is_known_header(cell) for cell in cells if not cell.isascii())


def _alphabet_score(text: str, alphabets: Sequence[str]) -> float:
    """Return the largest fraction of the non-ASCII words that one of the alphabets can spell."""
    words = {word.strip(_SYMBOLS) for word in _NON_ASCII_WORD.findall(text.replace("\xa0", " "))}
    shares = (
        sum(_fits_alphabet(word, letters) for word in words) / len(words)
        for letters in alphabets
        if words
    )
    return max(shares, default=0)


def _fits_alphabet(word: str, letters: str) -> bool:
    non_ascii = [letter for letter in word.lower() if not letter.isascii() and letter not in "’×–°"]
    if not non_ascii:
        return True
    if not set(non_ascii) <= set(letters):
        return False
    if letters == _CYRILLIC:
        return len(non_ascii) == len(word) and (
            word[1:].islower() or word.isupper() or len(word) == 1
        )
    return len(non_ascii) < len(word) or len(word) == 1
