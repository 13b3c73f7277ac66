"""Units are declared and parsed in English, and translated word by word where they are shown."""

import re

from django.utils.translation import pgettext_lazy

_WORDS = {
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
    "Wp": pgettext_lazy("unit", "Wp"),
    "kWp": pgettext_lazy("unit", "kWp"),
    "MWp": pgettext_lazy("unit", "MWp"),
    # Translators: after a percent sign: of what it gave when new.
    "of new": pgettext_lazy("unit", "of new"),
    # Translators: after a percent sign: of the contracted power.
    "of contract": pgettext_lazy("unit", "of contract"),
}
_WORD = re.compile(rf"\b(?:{'|'.join(_WORDS)})\b")


def shown_unit(unit: str) -> str:
    return _WORD.sub(lambda word: str(_WORDS[word[0]]), unit)
