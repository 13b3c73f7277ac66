"""Times as a tariff's rows state them: "Nov-Mar, Jun", "Mon-Fri" and "6-9, 17-19". An empty text means all.

They are understood in English, French, Spanish and Portuguese.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import Annotated

from pydantic import AfterValidator, Field

from engine.messages import Message
from engine.months import MONTH_NAMES
from engine.study.types.errors import StudyError
from engine.study.types.fields import CLEAN
from engine.study.types.marks import DECISIVE

_BETWEEN_ITEMS = re.compile(r"[,;&+]|\b(?:and|et|y|e)\b")
_BETWEEN_ENDS = re.compile(r"[-‐‑‒–—−]|\b(?:to|au?|hasta|ate|as)\b")
_FROM = re.compile(r"^\s*(?:from|des?|du|desde|das) ")
_ALL = re.compile(
    r"(?:all|every|tous|toute?s?|tod[oa]s?)(?: (?:l'|les |la |el |l?[oa]s? ))? ?"
    r"(?:year|annee|ano|months?|mois|meses|week|semaine|semana|days?|jours|journee|dias?|hours|heures|horas)?"
)
_OTHER_MONTH_NAMES = (
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
)
_MONTHS = {
    name: month
    for names in (" ".join(MONTH_NAMES).lower(), *_OTHER_MONTH_NAMES)
    for month, name in enumerate(names.split())
} | {"setiembre": 8}  # as it is written in Peru
_DAY_NAMES = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "segunda terca quarta quinta sexta sabado domingo",
)
_DAYS = {name: day for names in _DAY_NAMES for day, name in enumerate(names.split())}
_USUAL_DAYS = {
    "every_day": [0, 1, 2, 3, 4, 5, 6],
    "weekdays": [0, 1, 2, 3, 4],
    "monday_to_saturday": [0, 1, 2, 3, 4, 5],
    "saturday": [5],
    "sunday": [6],
    "weekend": [5, 6],
}
_WORKING_DAYS = re.compile(
    r"(?:week|work(?:ing)?|business) ?days?|jours ouvres|en semaine|(?:dias )?(?:laborables|habiles|uteis)"
)
_WEEKEND = re.compile(r"week[- ]?ends?|fi(?:n|nes|m|ns|nais) de semana")
_CLOCK = re.compile(r"([0-9]{1,2})(?:[:.h]?([0-9]{2})(?::00|:59)?)?\s*(am|pm|h)?")


@lru_cache(maxsize=1024)
def months_in(text: str) -> list[int]:
    """From 0 for January. A range includes both ends, and may wrap past December."""
    return _round_a_circle(text, _month, 12, "not_months")


@lru_cache(maxsize=1024)
def half_hours_in(text: str) -> list[int]:
    """From 0 for the one that starts at midnight. A range stops at its second time, and may wrap past midnight."""
    halves: set[int] = set()
    for ends in _ranges(text):
        if len(ends) != 2:
            raise StudyError(Message("not_times"))
        start, end = _half_hour(ends[0]), _half_hour(ends[1])
        if start == end and start not in (0, 48):
            raise StudyError(Message("same_start_and_end"))
        if ends[1].endswith("pm") and ends[0][-1].isdigit() and start < end - 24:
            raise StudyError(Message("am_or_pm_unclear"))
        halves.update((start + step) % 48 for step in range((end - start) % 48 or 48))
    return sorted(halves or range(48))


@lru_cache(maxsize=1024)
def days_in(text: str) -> list[int]:
    """From 0 for Monday. A range includes both ends, and may wrap past Sunday."""
    if text in _USUAL_DAYS:
        return _USUAL_DAYS[text]
    text = _WEEKEND.sub("sat-sun", _WORKING_DAYS.sub("mon-fri", re.sub(r"[- ]feira", "", _plain(text))))
    return _round_a_circle(text.replace("/", ","), _day, 7, "not_days")


def days_named(text: str) -> str | None:
    """As a row stores these days. None if they are no days."""
    try:
        days = days_in(text)
    except StudyError:
        return None
    usual = next((name for name, own in _USUAL_DAYS.items() if own == days), None)
    return usual or runs_text(days, [name[:3].title() for name in _DAY_NAMES[0].split()])


def months_text(months: list[int], names: list[str] | None = None) -> str:
    return runs_text(months, names or [name[:3] for name in MONTH_NAMES])


def runs_text(chosen: list[int], names: list[str]) -> str:
    runs = _runs(chosen, len(names))
    return ", ".join(names[first] if first == last else f"{names[first]}-{names[last]}" for first, last in runs)


def hours_text(hours: list[int]) -> str:
    return ", ".join(f"{first}-{last + 1}" for first, last in _runs(hours, 24))


def _runs(chosen: list[int], count: int) -> list[tuple[int, int]]:
    """The first and last of each unbroken run around a circle, and none if it is all chosen."""
    runs = []
    for first in chosen:
        if (first - 1) % count not in chosen:
            last = first
            while (last + 1) % count in chosen:
                last = (last + 1) % count
            runs.append((first, last))
    return runs


def _round_a_circle(text: str, place_of: Callable[[str], int], count: int, fault: str) -> list[int]:
    chosen: set[int] = set()
    for ends in _ranges(text):
        if len(ends) > 2:
            raise StudyError(Message(fault))
        first, last = place_of(ends[0]), place_of(ends[-1])
        chosen.update((first + step) % count for step in range((last - first) % count + 1))
    return sorted(chosen or range(count))


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.strip().casefold().replace("’", "'"))
    return "".join(char for char in letters if not unicodedata.combining(char))


def _ranges(text: str) -> list[list[str]]:
    text = _plain(text)
    if _ALL.fullmatch(text):
        return []
    items = [_FROM.sub("", item) for item in _BETWEEN_ITEMS.split(text) if item.strip()]
    return [[end.strip() for end in _BETWEEN_ENDS.split(item)] for item in items]


def _month(word: str) -> int:
    word = word.rstrip(".")
    months = {month for name, month in _MONTHS.items() if len(word) >= 3 and name.startswith(word)}
    months |= {month for month in range(12) if word.lstrip("0") == str(month + 1)}
    if len(months) != 1:
        raise StudyError(Message("unknown_month"))
    return months.pop()


def _day(word: str) -> int:
    word = word.rstrip(".").removesuffix("s")
    days = {day for name, day in _DAYS.items() if len(word) >= 2 and name.startswith(word)}
    if len(days) != 1:
        raise StudyError(Message("not_days"))
    return days.pop()


def _half_hour(word: str) -> int:
    clock = _CLOCK.fullmatch(word)
    if not clock:
        raise StudyError(Message("not_times"))
    hour, minutes, suffix = int(clock[1]), int(clock[2] or 0), clock[3]
    if minutes not in (0, 29, 30, 59):  # some tariffs end a period at 16:59
        raise StudyError(Message("not_half_hours"))
    if hour > (12 if suffix in ("am", "pm") else 24):
        raise StudyError(Message("hour_beyond_day"))
    if suffix in ("am", "pm"):
        hour = hour % 12 + (12 if suffix == "pm" else 0)
    return 2 * hour + round(minutes / 30)


def _readable_by(read: Callable[[str], list[int]]) -> AfterValidator:
    def checked(text: str) -> str:
        read(text)
        return text

    return AfterValidator(checked)


MonthsText = Annotated[str, Field(max_length=200), CLEAN, _readable_by(months_in), DECISIVE]
DaysText = Annotated[str, Field(max_length=200), CLEAN, _readable_by(days_in), DECISIVE]
HoursText = Annotated[str, Field(max_length=200), CLEAN, _readable_by(half_hours_in), DECISIVE]
