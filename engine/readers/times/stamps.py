"""Dates and times, as minutes since 1970 on the clock that wrote them."""

import re
from array import array
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import pairwise

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.months import MONTH_DAYS
from engine.readers.numbers import ReadError, tidy
from engine.readers.tables.cells import short
from engine.readers.times.months import named_month

DAY_MIN = 1440
_FIRST_DAYS = np.cumsum(MONTH_DAYS) - MONTH_DAYS
# Both start on a Monday, as our year does.
PLAIN_YEAR, LEAP_YEAR = 2001, 2024
_DATE = re.compile(
    r"(?:[^\W\d]{2,9}\.?,? (?=\w+[-/. ]+\w+[-/., ]+\d{2,4}(?![\d:])))?"  # a weekday
    r"(?:((?:19|20)\d\d)([01]\d)([0-3]\d)(?:(?=(?:[0-2]\d)(?::?\d\d){0,2}$)|\b|(?=[T_]))"
    r"|(\d{1,4}|[^\W\d]{3,10})[-/. ]+(\d\d?|[^\W\d]{3,10})[-/., ]+(\d{4}|\d\d?)(?!\d))"
    r"\.?[T :_,]*(\d.*)?"
)
_RUN_TOGETHER = re.compile(r"^(\d\d)([^\W\d]{3})(\d{4})")  # 01jan2023, as Stata and SAS write it
YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_NO_YEAR = re.compile(r"(\d\d?|[^\W\d]{3,10})[-/. ]+(\d\d?|[^\W\d]{3,10})\.?,? +(\d\d?[:h]\d\d.*)")
_TIME = re.compile(
    r"(\d\d?)(?:[:.h]?(\d\d)(?:[:.]?(\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\.?)?"
    r" ?(?:(z|utc|gmt)|\(?[a-z]{2,3}t\)?|mes?z|uhr|h)? ?(?:([-+])(\d\d?):?(\d\d)?)?",
    re.IGNORECASE,
)
# What follows the start of an interval: “ to 01:00”, “ - 2023-01-01 01:00” or ISO 8601's “/2023-01-01T01:00”.
_UNTIL = re.compile(r" ?(?:\bto\b|\bbis\b|- |/| [aà] )\s*\d.*|-\d\d?[-/.]\d.*")
# From one hour to the next, as Nord Pool's “00 - 01”. No other two numbers will do, since they could be a date.
WHOLE_HOUR = "|".join(rf"0?{hour}\s?[-–]\s?0?{end}" for hour, end in [*pairwise(range(25)), (23, 0)])
_CJK_DATE = str.maketrans({"年": "-", "月": "-", "日": " "})
_CJK_HALF_OF_DAY = re.compile(r"(?:(上午|午前|오전)|下午|午後|오후) ?(.*)")  # stands before the time
DateParts = tuple[str, ...]


def _parts(text: str) -> tuple[DateParts, str] | None:
    """A stamp's date as it is written, in three parts or in two without a year, and its time."""
    if not text.isascii() or "  " in text:
        text = tidy(tidy(text).translate(_CJK_DATE))
        text = _CJK_HALF_OF_DAY.sub(lambda found: f"{found[2]} {'am' if found[1] else 'pm'}", text)
    if text[2:3].isalpha():
        text = _RUN_TOGETHER.sub(r"\1 \2 \3", text)
    if found := _NO_YEAR.fullmatch(text):
        return found.group(1, 2), found[3]
    if found := _DATE.fullmatch(text):
        return found.group(1, 2, 3) if found[1] else found.group(4, 5, 6), found[7] or ""
    return None


def is_date(text: str) -> bool:
    found = _parts(text)
    return found is not None and all(part.isdecimal() or named_month(part) for part in found[0])


def has_year(text: str) -> bool:
    found = _parts(text)
    return found is not None and len(found[0]) == 3


def date_range(text: str) -> list[str]:
    """The two dates of “5 Jan 2023 to 4 Feb 2023”, or none."""
    dates = re.split(r" (?:to|bis|au|al|a|-) ", tidy(text))
    return dates if len(dates) == 2 and all(map(is_date, dates)) else []


def time_in(text: str) -> str:
    found = _parts(text)
    return found[1] if found else ""


def is_span(time: str) -> bool:
    """Whether a time of day gives its interval's start and end."""
    return bool(_UNTIL.search(time))


def spaced_span(time: str) -> str:
    """In a column of times alone, 04:00-05:00 is an interval. After a date it is a time with its offset from UTC."""
    if re.fullmatch(WHOLE_HOUR, time):
        return re.sub(r"(\d+)\D+(\d+)", r"\1:00 - \2:00", time)
    return re.sub(r"^(\d\d?[:h]\d\d) ?[-–~〜～] ?(?=\d\d?[:h]\d\d$)", r"\1 - ", time)


def typical_year(month: Array, day: Array) -> Array:
    """A year for dates that have none: a leap year if they include 29 February."""
    return np.full(len(month), LEAP_YEAR if ((month == 2) & (day == 29)).any() else PLAIN_YEAR)


def to_minutes(year: Array, month: Array, day: Array, hour: Array | float = 0.0) -> Array:
    fits = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    fits &= (hour >= 0) & (hour <= 25)
    if fits.all():
        months = ((year.astype(int) - 1970) * 12 + month.astype(int) - 1).astype("datetime64[M]")
        days = months.astype("datetime64[D]") + (day.astype(int) - 1)
        fits = days.astype("datetime64[M]") == months
    if not fits.all():
        at = int(np.argmin(fits))
        raise ReadError(Message("date_invalid", year=year[at], month=month[at], day=day[at]))
    return days.astype(int) * DAY_MIN + np.rint(np.multiply(hour, 60)).astype(int)


def typical_year_minutes(year: Array, month: Array, day: Array, hour: Array | float = 0.0) -> Array:
    """A typical year's dates have no year, or a made-up one in which 29 February may not exist."""
    usable_year = np.where((month == 2) & (day == 29), year - year % 4, year)
    return to_minutes(np.where(year >= 1, usable_year, typical_year(month, day)), month, day, hour)


def calendar(minutes: Array) -> tuple[Array, Array, Array]:
    """Year, month and day."""
    days = (minutes // DAY_MIN).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    count = months.astype(np.int32)
    return count // 12 + 1970, count % 12 + 1, (days - months).astype(np.int32) + 1


def hour_of_year(minutes: Array) -> Array:
    """0 to 8759, and -1 on 29 February."""
    _, month, day = calendar(minutes)
    hours = (_FIRST_DAYS[month - 1] + day - 1) * 24 + minutes % DAY_MIN // 60
    return np.where((month == 2) & (day == 29), -1, hours)


@lru_cache(maxsize=4096)
def time_of_day(text: str) -> tuple[float, float]:
    """Hours since midnight, and the offset from UTC in minutes or NaN."""
    if not text:
        return 0.0, np.nan  # spreadsheets leave midnight out
    found = _TIME.fullmatch(_UNTIL.sub("", tidy(text)))
    if not found or int(found[2] or 0) > 59 or int(found[7] or 0) > 14:
        raise ReadError(Message("not_a_time", text=short(text)))
    hour = int(found[1]) % 12 + 12 * (found[4].lower() == "p") if found[4] else int(found[1])
    offset_min = int(found[6] + "1") * (60 * int(found[7]) + int(found[8] or 0)) if found[6] else np.nan
    return hour + int(found[2] or 0) / 60 + int(found[3] or 0) / 3600, 0 if found[5] and not found[6] else offset_min


def full_years(years: Array) -> Array:
    """Years of our era, from two digits or from Thailand's Buddhist era. 0 stands for none."""
    centuries = np.where(years < 60, 2000, 1900) * ((years > 0) & (years < 100))
    return years + centuries - 543 * ((years > 2500) & (years < 2700))


def _order(dates: Collection[DateParts]) -> str:
    """The order of the parts. A year of records has more days than months, but monthly dates have one day."""
    short_dates = [(*parts, "") for parts in dates if len(parts[0]) < 3]
    firsts, seconds, thirds = ({int(d[at]) for d in short_dates if d[at].isdecimal()} for at in range(3))
    if len(firsts) < 28 <= len(thirds) and max(thirds) <= 31:
        return "ymd"
    is_day_first = max(firsts, default=0) > 12 or (max(seconds, default=0) <= 12 and len(firsts) <= len(seconds))
    return "dmy" if is_day_first else "mdy"


def _date(parts: DateParts, order: str) -> tuple[int, int, int]:
    """Year, month and day. The year is 0 if there is none."""
    first, second, third = (*parts, "")[:3]
    if first.isdecimal() and (len(first) == 4 or order == "ymd"):
        year, month, day = first, second, third
    elif first.isdecimal() and (order == "dmy" or not second.isdecimal()):
        year, month, day = third, second, first
    else:
        year, month, day = third, first, second
    number = int(month) if month.isdecimal() else named_month(month)
    return 2000 if year == "00" else int(year or 0), number or 0, int(day) if day.isdecimal() else 0


def read_stamps(texts: Iterable[str]) -> tuple[Array, Array]:
    """Minutes on the file's clock, and each stamp's offset from UTC in minutes (NaN if it has none)."""
    dates: dict[DateParts, int] = {}
    date_numbers, times = array("i"), array("f")
    for text in texts:
        found = _parts(text)
        if not found:
            raise ReadError(Message("not_a_date", text=short(text)))
        date_numbers.append(dates.setdefault(found[0], len(dates)))
        times.extend(time_of_day(found[1]))
    order = _order(dates)
    year, month, day = np.array([_date(parts, order) for parts in dates], int).reshape(-1, 3).T
    days = to_minutes(np.where(year == 0, typical_year(month, day), full_years(year)), month, day)
    hour, offset_min = np.array(times).reshape(-1, 2).T
    if (hour > 25).any():
        raise ReadError(Message("time_invalid", record=np.argmax(hour > 25) + 1))
    return days[np.array(date_numbers)] + np.rint(hour * 60).astype(int), offset_min


def with_midnights_as_ends(minutes: Array) -> Array:
    """Days that run from 01:00 to 00:00 under one date, as a spreadsheet shows 24:00, end at the next midnight."""
    if len(minutes) < 2 or not 0 < minutes[0] % DAY_MIN <= 60 or minutes[-1] % DAY_MIN:
        return minutes
    is_back = np.diff(minutes, prepend=minutes[0]) <= -23 * 60
    is_same_day = np.diff(minutes // DAY_MIN, prepend=0) == 0
    return minutes + DAY_MIN * (is_back & is_same_day & (minutes % DAY_MIN == 0))


def usual_step_min(minutes: Array) -> float:
    gaps = np.diff(np.sort(minutes))
    gaps = gaps[gaps > 0]
    if not len(gaps):
        raise ReadError(Message("one_time_stamp"))
    return float(np.median(gaps))


def steps_min(minutes: Array) -> Array:
    """The length of each of these sorted records, day by day: a new meter may log more often."""
    usual = usual_step_min(minutes)
    gaps = np.diff(minutes, append=2 * minutes[-1] - minutes[-2])
    days = np.split(gaps, np.flatnonzero(np.diff(minutes // DAY_MIN)) + 1)
    medians = np.concatenate([np.full(len(day), np.sort(day)[(len(day) - 1) // 2]) for day in days])
    return np.where(medians <= 60, medians, usual)
