"""Words of ours that a project keeps: its first name, rows' names, sources and entries in its history.

They are stored in English, so that colleagues can read them in different languages, and are translated only where they
are shown. Whatever is not recognised is the user's own, and stays as it is. No result rests on any of this.
"""

import re
from functools import cache, lru_cache
from string import Formatter
from typing import NamedTuple

from babel import Locale
from babel.core import get_global
from django.utils.translation import get_language, gettext, pgettext

from engine.data_folder import ENGLISH
from engine.messages import KEPT_SENTENCES
from engine.study import grid_factors
from pvproject.languages import STORED, stored
from pvproject.languages.catalogues import catalogue, language, locale

# The names that the engine and its readers give.
ENGINE_NAMES = (
    stored("All hours"),
    stored("Period {number}"),
    stored("Demand period {number}"),
    stored("Array {number}"),
    stored("{name}, extra cost"),
    stored("Near {town}"),
    stored("World"),
)
# A new project is named after its job and its town.
JOB_NAMES = {
    "house": "House", "business": "Business", "battery": "Add a battery", "stand-alone": "Stand-alone",
    "hybrid": "Hybrid", "resort": "Resort or camp", "mini-grid": "Mini-grid", "water": "Village water",
    "irrigation": "Irrigation", "solar-farm": "Solar farm",
}  # fmt: skip
_PLACES = {"number": r"\d+", "count": r"[\d,]+", "town": r"[^a-z].*?"}
_FIGURE = r"[\d,.]+"


class _Form(NamedTuple):
    pattern: re.Pattern[str]
    words: str  # translated, with bare places
    figures: set[str]  # the places that hold one


def retold(text: str) -> str:
    return _retold(text, get_language()) if text and language() != ENGLISH else text


@lru_cache(maxsize=4096)
def _retold(text: str, code: str) -> str:
    if (known := pgettext(STORED, text)) != text and "{" not in text:
        return known
    for form in _forms(code):
        if found := form.pattern.fullmatch(text):
            places = found.groupdict()
            gap, rest = places.pop("gap", None) or "", places.pop("rest", None) or ""
            values = {name: _figure(each) if name in form.figures else retold(each) for name, each in places.items()}
            return form.words.format(**values) + gap + retold(rest)
    town, comma, country = ("", "", text) if text in _countries(code) else text.rpartition(", ")
    return retold(town) + comma + _countries(code)[country] if country in _countries(code) else text


def _figure(text: str) -> str:
    symbols = locale().number_symbols["latn"]
    return text.translate({ord("."): symbols["decimal"], ord(","): symbols["group"]})


@cache
def _forms(code: str) -> list[_Form]:
    """A source may be followed by a file's name, and a sentence by another."""
    ours = [str(each.id) for each in catalogue(language()) if each.context == STORED and "{" in each.id]
    return [
        *(_form(english, gettext(english), r"(?:(?P<gap>, |(?<=\.) )(?P<rest>.+))?") for english in KEPT_SENTENCES),
        *(_form(english, pgettext(STORED, english), "") for english in ours),
        *(_form(job + ", {town}", gettext(job) + ", {town}", "") for job in JOB_NAMES.values()),
    ]


def _form(english: str, translated: str, sequel: str) -> _Form:
    pattern, figures = "", set()
    for words, name, spec, _conversion in Formatter().parse(english):
        pattern += re.escape(words)
        if name:
            pattern += f"(?P<{name}>{_FIGURE if spec else _PLACES.get(name, '.+?')})"
            figures |= {name} if spec else set()
    return _Form(re.compile(pattern + sequel), re.sub(r":[^{}]*}", "}", translated), figures)


@cache
def _countries(code: str) -> dict[str, str]:
    """By their English names: Babel's, which the towns have, and those of the grids' emission factors."""
    names, aliases = locale().territories, get_global("territory_aliases")
    found = {english: names.get(key, english) for key, english in Locale(ENGLISH).territories.items() if key.isalpha()}
    for key, grid in grid_factors()["countries"].items():
        if key in aliases:
            found[grid["name"]] = names.get(aliases[key][0], grid["name"])
    return found
