"""The one number parser, for cells, pastes and files."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.messages import Message

Mark = Literal[".", ","]
MAX_LENGTH = 64


class ReadError(ValueError):
    """What the user gave cannot be used. `str` says why in English. The application's own are worded already."""

    def __init__(self, message: Message | str) -> None:
        super().__init__(message)
        self.message = message


@dataclass(frozen=True)
class Number:
    value: float
    is_percent: bool = False  # typed with a % sign; the value is still the figure as typed
    is_ambiguous: bool = False  # like 1,200: the caller's decimal mark decided


_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "‑": "-", "—": "-", "’": "'", "٫": ",", "٬": " "})
_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹₦₱₩₪₫฿]|USD|EUR|GBP|Rs\.?|[KTU][Ss]hs?\.?|Rp\.?)"
_NO_MONEY = re.compile(rf"{_CURRENCY} ?-|- {_CURRENCY}")  # a spreadsheet's accounting format for 0
_SHAPE = re.compile(
    rf"(?P<sign>[-+]?) ?{_CURRENCY}? ?(?P<late_sign>-?)(?P<digits>[\d.,][\d.,' ]*?)"
    rf"(?P<exponent>[eE][-+]?\d{{1,3}})? ?(?:(?P<percent>%)|{_CURRENCY}|/[-=])?"
)
_PLAIN = re.compile(r"-?(?:\d+|0\.\d+|\d+\.(?:\d\d?|\d{4,}))", re.ASCII)
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
# Groups of three, or the Indian lakh and crore.
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")


def tidy(text: str) -> str:
    """Without invisible characters, odd spaces and typographic signs."""
    if not text.isascii():
        # Folding would turn 10³ into 103.
        text = "".join(
            char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char)
            for char in text.replace("º", "°").replace("″", '"')
            if unicodedata.category(char) != "Cf"
        ).translate(_LOOKALIKES)
    return " ".join(text.split())


def read_number(text: str, mark: Mark | None = None) -> Number:
    """`mark` is the decimal mark to assume when the text cannot tell. Without one, such text is refused."""
    if len(text) > MAX_LENGTH:
        raise ReadError(Message("number_too_long", start=text[:20]))
    if _PLAIN.fullmatch(text):
        return Number(float(text))
    shown = tidy(text)
    if _NO_MONEY.fullmatch(shown):
        return Number(0.0)
    is_bracketed = shown.startswith("(") and shown.endswith(")")
    found = _SHAPE.fullmatch(shown[1:-1] if is_bracketed else shown)
    signs = bool(found and found["sign"]) + bool(found and found["late_sign"]) + is_bracketed
    if not found or signs > 1 or not any(char.isdigit() for char in found["digits"]):
        raise ReadError(Message("text_not_a_number", text=shown))
    digits = found["digits"].strip()
    is_ambiguous = bool(_AMBIGUOUS.fullmatch(digits)) and not found["exponent"]
    if is_ambiguous and mark is None:
        raise ReadError(Message("number_ambiguous", text=shown))
    point = (mark if is_ambiguous else _own_mark(digits)) or "|"
    whole, _, decimals = digits.partition(point)
    if not (not whole or whole.isdigit() or _GROUPED.fullmatch(whole)) or not (not decimals or decimals.isdigit()):
        raise ReadError(Message("separators_misplaced", text=shown))
    value = float(re.sub(r"\D", "", whole) + "." + decimals + (found["exponent"] or ""))
    if not math.isfinite(value):
        raise ReadError(Message("number_too_large", text=shown))
    is_negative = is_bracketed or "-" in found["sign"] + found["late_sign"]
    return Number(-value if is_negative else value, bool(found["percent"]), is_ambiguous)


def number_text(value: float) -> str:
    """Text that reads back as this value under either mark: a fourth decimal keeps 1.234 from being thousands."""
    return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value)).removesuffix(".0")


def _own_mark(digits: str) -> Mark | None:
    """The last separator, unless it repeats and so groups thousands."""
    last: Mark = "." if digits.rfind(".") > digits.rfind(",") else ","
    return last if digits.count(last) == 1 else None


def decimal_mark(texts: Iterable[str]) -> Mark | None:
    """The mark that the clear cases among these texts agree on, to settle the ambiguous ones."""
    marks = set()
    for text in texts:
        found = _SHAPE.fullmatch(tidy(text)) if len(text) <= MAX_LENGTH and ("." in text or "," in text) else None
        if found and not _AMBIGUOUS.fullmatch(digits := found["digits"].strip()):
            marks.add(_own_mark(digits))
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None
