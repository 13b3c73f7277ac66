"""Times as a tariff's rows state them: "Nov-Mar, Jun", "Mon-Fri" and "6-9, 17-19". An empty text means all.

They are understood in English, French, Spanish and Portuguese.
"""

import re
import unicodedata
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
_KINDS_OF_DAY = {
    (0, 1, 2, 3, 4, 5, 6): "every_day",
    (0, 1, 2, 3, 4): "weekdays",
    (0, 1, 2, 3, 4, 5): "monday_to_saturday",
    (5,): "saturday",
    (6,): "sunday",
    (5, 6): "weekend",
}
_CLOCK = re.compile(r"([0-9]{1,2})(?:[:.h]?([0-9]{2})(?::00|:59)?)?\s*(am|pm|h)?")


@lru_cache(maxsize=1024)
def months_in(text: str) -> list[int]:
    """From 0 for January. A range includes both ends, and may wrap past December."""
    months: set[int] = set()
    for ends in _ranges(text):
        if len(ends) > 2:
            raise StudyError(Message("not_months"))
        first, last = _month(ends[0]), _month(ends[-1])
        months.update((first + step) % 12 for step in range((last - first) % 12 + 1))
    return sorted(months or range(12))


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


def days_named(text: str) -> str | None:
    """Which of a row's kinds of day these days of the week are, if any."""
    days: set[int] = set()
    for ends in _ranges(re.sub(r"(?i)[- ]feira", "", text).replace("/", ",")):
        first, last = _day(ends[0]), _day(ends[-1])
        if first is None or last is None or len(ends) > 2:
            return None
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return _KINDS_OF_DAY.get(tuple(sorted(days or range(7))))


def months_text(months: list[int], names: list[str] | None = None) -> str:
    names = names or [name[:3] for name in MONTH_NAMES]
    runs = _runs(months, 12)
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


def _ranges(text: str) -> list[list[str]]:
    letters = unicodedata.normalize("NFD", text.strip().casefold().replace("’", "'"))
    text = "".join(char for char in letters if not unicodedata.combining(char))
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


def _day(word: str) -> int | None:
    word = word.rstrip(".").removesuffix("s")
    days = {day for name, day in _DAYS.items() if len(word) >= 2 and name.startswith(word)}
    return days.pop() if len(days) == 1 else None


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


def _checked_months(text: str) -> str:
    months_in(text)
    return text


def _checked_hours(text: str) -> str:
    half_hours_in(text)
    return text


MonthsText = Annotated[str, Field(max_length=200), CLEAN, AfterValidator(_checked_months), DECISIVE]
HoursText = Annotated[str, Field(max_length=200), CLEAN, AfterValidator(_checked_hours), DECISIVE]
