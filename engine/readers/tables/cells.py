"""Headings and columns of figures."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Label, Notes
from engine.readers.numbers import Mark, ReadError, decimal_mark, read_number, tidy
from engine.study.types.fields import clean_text

_BLANK = re.compile(
    r"|[-–—?.*]+|#?n/?a|n/e|nan|null|none|missing|unavailable|unknown|n\.?d\.?|#\w+[!?]|#div/0!", re.IGNORECASE
)
_THREE_DIGITS = re.compile(r"[.,]\d{3}(?!\d)")
_LARGEST = 1e15  # keeps sums and products finite
_MARKS = {".": Message("label_decimal_point"), ",": Message("label_decimal_comma")}


def short(text: str, length: int = 60) -> str:
    return " ".join(clean_text(text).split())[:length]


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: “Température (°C)” is “temperature c”."""
    letters = unicodedata.normalize("NFKD", text.replace("º", " ").casefold().replace("ı", "i").replace("ł", "l"))
    kept = "".join(char for char in letters if unicodedata.category(char) not in ("Mn", "Cf"))
    # “k W” must never pass for W.
    return re.sub(r"\bk (?=(?:wh?|vah?)\b)", "k", " ".join(re.findall(r"[^\W_]+", kept)))


def has(pattern: str, text: str) -> bool:
    """Whether a word of the text starts with the pattern."""
    return bool(re.search(rf"\b(?:{pattern})", fold(text)))


def find(header: Sequence[str], *names: str) -> int | None:
    """The column with the first of these folded names."""
    folded = [fold(cell) for cell in header]
    return next((folded.index(name) for name in names if name in folded), None)


def is_blank(text: str) -> bool:
    return bool(_BLANK.fullmatch(tidy(text)))


def number_or_none(text: str, mark: Mark | None = None) -> float | None:
    """Without a mark, the text is taken not to group its thousands."""
    try:
        value = read_number(text, mark or ("," if "," in text else ".")).value
    except ReadError:
        return None
    return value if abs(value) < _LARGEST else None


def is_number(text: str) -> bool:
    return number_or_none(text) is not None


def mark_for(texts: Iterable[str], sample: Iterable[str], others: Iterable[str], notes: Notes) -> Mark:
    """The decimal mark of these texts, told by a sample of them, by the table's other cells or by the user."""
    maybe = (text for text in texts if _THREE_DIGITS.search(text))
    unclear = next((text for text in maybe if is_number(text) and read_number(text, ".").is_ambiguous), "")
    if not unclear:
        return "."
    distinct = set(sample)
    guess = decimal_mark(distinct) or decimal_mark(others)
    if guess is None and len(distinct) > 20 and all("." in text and _THREE_DIGITS.search(text) for text in distinct):
        guess = "."  # a logger's fixed three decimals
    question = Message("decimal_mark_unclear", text=unclear)
    return "," if notes.choose("decimal_mark", Message("label_decimal_mark"), _MARKS, guess, question) == "," else "."


def figures(texts: Iterable[str], place: Label, mark: Mark | None = None) -> Array:
    """NaN for blanks. Without a mark they are a program's output, which never groups thousands.

    `place` says where they stand, as their column's name does.
    """

    @lru_cache(maxsize=20_000)
    def value_of(text: str) -> float:
        value = number_or_none(text, mark)
        if value is None and not is_blank(text):
            raise ReadError(
                Message("cell_not_a_number", text=short(text), place=short(place) if isinstance(place, str) else place)
            )
        return np.nan if value is None else value

    return np.fromiter(map(value_of, texts), float)


def column_name(header: Sequence[str], at: int) -> Label:
    return short(header[at]) or Message("label_column", number=at + 1)


def figure(text: str, place: Label) -> float | None:
    value = float(figures([text], place)[0])
    return None if np.isnan(value) else value


def within(values: Array, low: float, high: float) -> Array:
    """NaN for fill values such as -999 and 9999."""
    return np.where((values >= low) & (values <= high), values, np.nan)


def added(parts: Array) -> Array:
    """The sum of the rows, in which a blank counts as nothing. NaN where all are blank."""
    return np.where(np.isnan(parts).all(0), np.nan, np.nansum(parts, 0))
