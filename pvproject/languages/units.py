"""Units are declared and parsed in English, and translated word by word where they are shown."""

import re
from functools import cache

from django.utils.translation import pgettext_lazy

_WORDS = {
    "year": pgettext_lazy("unit", "year"),
    # Translators: a year, after a stroke: kWh/yr.
    "yr": pgettext_lazy("unit", "yr"),
    # Translators: a day or days, as a symbol: kWh/d, d/yr.
    "d": pgettext_lazy("unit", "d"),
    "day": pgettext_lazy("unit", "day"),
    "days": pgettext_lazy("unit", "days"),
    "week": pgettext_lazy("unit", "week"),
    "month": pgettext_lazy("unit", "month"),
    "months": pgettext_lazy("unit", "months"),
    "years": pgettext_lazy("unit", "years"),
    # Translators: after a count: 200 starts a year.
    "a year": pgettext_lazy("unit", "a year"),
    "cycle": pgettext_lazy("unit", "cycle"),
    "cycles": pgettext_lazy("unit", "cycles"),
    "Wp": pgettext_lazy("unit", "Wp"),
    "kWp": pgettext_lazy("unit", "kWp"),
    "MWp": pgettext_lazy("unit", "MWp"),
    # Translators: after a percent sign: of what it gave when new.
    "of new": pgettext_lazy("unit", "of new"),
    # Translators: after a percent sign: of the contracted power.
    "of contract": pgettext_lazy("unit", "of contract"),
    # Translators: after a multiple: 3 × price.
    "price": pgettext_lazy("unit", "price"),
}
_WORD = re.compile(rf"\b(?:{'|'.join(_WORDS)})\b(?![’'])")


def shown_unit(unit: str) -> str:
    return _WORD.sub(lambda word: str(_WORDS[word[0]]), unit)


@cache
def singular(unit: str) -> str:
    return re.sub(r"^(year|month|day|cycle)s\b", r"\1", unit)


def with_english_unit(typed: str) -> str:
    """So that 5 kWc is understood where the sheet says kWc."""
    if not re.search(r"[^\W\d]", typed):
        return typed
    english = {str(shown): word for word, shown in _WORDS.items()}
    return re.sub(r"[^\W\d]+", lambda word: word[0] if word[0] in _WORDS else english.get(word[0], word[0]), typed)
