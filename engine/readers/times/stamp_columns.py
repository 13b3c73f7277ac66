"""When each record of a series was taken, from whichever columns say so."""

import re
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from engine.arrays import Array
from engine.caching import cached_property
from engine.messages import Message
from engine.readers.choices import Label, Notes
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import figures, fold, has, is_number, short
from engine.readers.tables.columns import TIME
from engine.readers.tables.table import column
from engine.readers.tables.titles import description
from engine.readers.times.months import named_month
from engine.readers.times.records import CLOCK, Records
from engine.readers.times.stamps import (
    DAY_MIN,
    LEAP_YEAR,
    PLAIN_YEAR,
    YEAR,
    full_years,
    has_year,
    is_date,
    is_span,
    read_stamps,
    spaced_span,
    time_in,
    time_of_day,
    to_minutes,
    typical_year,
    typical_year_minutes,
    usual_step_min,
    with_midnights_as_ends,
)
from engine.readers.times.zones import heading_zone_h, title_zone_h

_NAMES = {
    "year": r"year|yr|yyyy|jahr|annee|an[no]?o|jaar",
    "month": r"month|mo|mm|monat|mois|mes|mese|maand",
    "day": r"day|dy|dd|dm|day of (?:the )?month|tag|jour|dia|giorno|dag",
    "day_of_year": r"doy|day of (?:the )?year|julian day",
    "hour": r"hour|hr|h|hh|he|heure|hora|stunde|ora|uur|hour (?:ending|beginning|of (?:the )?day)|time",
    "minute": r"minute|min|minuto",
    "period": r"(?:settlement |trading )?(?:period|interval)(?: (?:no|number|id))?|sp|tp|half hour|hh|periodo",
}
_END = r"end\b|ending|ende\b|fin\b|final|bis\b|tot\b|hasta|to$"
_START = r"start|begin|from\b|von\b|van\b|debut|inicio|desde"
_SERIAL = re.compile(r"\d{5,13}(?:[.,]\d+)?")
_SERIAL_HEADING = r"time|date|epoch|unix|stamp|datum|zeit|fecha|dt$"
_EXCEL_1970_DAYS = 25_569
_BARE_STEPS_MIN = (60, 30, 15, 10, 5, 1)


@dataclass(frozen=True)
class Stamps:
    minutes: Array  # since 1970, on the file's clock
    offsets_min: Array | float = np.nan  # from UTC, of each stamp or of all; NaN where the file does not say
    is_dated: bool = True  # in a real year, so that weekdays are known
    marks: str = ""  # “start” or “end” of the interval, where the file says
    columns: frozenset[int] = frozenset()

    @cached_property
    def step_min(self) -> float:
        return usual_step_min(self.minutes)

    @property
    def labels(self) -> dict[int, Label]:
        """What the preview calls the columns that hold them."""
        return dict.fromkeys(self.columns, TIME)

    @property
    def seem_to_be_ends(self) -> bool:
        """The file says so, or its stamps run from 00:15 to 24:00 on its own clock."""
        if self.marks:
            return self.marks == "end"
        return bool(self.minutes[0] % DAY_MIN == usual_step_min(self.minutes[:50]) and self.minutes[-1] % DAY_MIN == 0)

    def oldest_first(self) -> slice:
        """The order in which to take the records."""
        steps = np.diff(self.minutes)
        return slice(None, None, -1 if (steps < 0).sum() > (steps > 0).sum() else 1)

    def where(self, is_kept: Array | slice) -> "Stamps":
        offsets_min = np.broadcast_to(self.offsets_min, self.minutes.shape)
        return replace(self, minutes=self.minutes[is_kept], offsets_min=offsets_min[is_kept])


def stamps_from_new_year(records: Records, notes: Notes) -> Stamps:
    """For values that have none, if they are as many as a year has steps."""
    count = len(records.rows)
    for first, late in zip(records.rows[0], records.rows[count * 364 // 366], strict=True):
        years = [YEAR.search(text) for text in (first, late) if not is_number(text)]
        if len({year[0] for year in years if year}) > 1:  # dates in an unknown form, which are not of one calendar year
            raise ReadError(Message("not_a_date", text=short(first)))
    for step_min, (year, days) in product(_BARE_STEPS_MIN, [(PLAIN_YEAR, 365), (LEAP_YEAR, 366)]):
        if count * step_min == days * DAY_MIN:
            notes.warn(Message("starts_at_midnight"))
            minutes = np.datetime64(f"{year}-01-01", "m").astype(int) + step_min * np.arange(count)
            return Stamps(minutes, is_dated=False, marks="start")
    raise ReadError(Message("not_a_year_of_values", count=count))


def _named(records: Records, part: str) -> int | None:
    pattern = re.compile(rf"(?:{_NAMES[part]})(?: (?:utc|gmt|lst|local|[01] 2[34]|1 \d\d))?")
    return next((at for at, text in enumerate(records.header) if pattern.fullmatch(fold(text))), None)


def _clock_column(records: Records) -> int | None:
    rows = records.sample
    clocks = [at for at in range(len(rows[0])) if sum(bool(CLOCK.fullmatch(row[at])) for row in rows) > len(rows) / 2]
    return next((at for at in clocks if len(set(column(rows, at))) > 1), None)


def _numbered_periods(records: Records) -> Stamps | None:
    """A day's half or quarter hours, counted from 1. The day on which clocks go back has an hour's more."""
    at = _named(records, "period")
    if at is None or at not in records.numeric_columns:
        return None
    numbers = records.figures(at)
    for per_hour in 2, 4, 12:
        if numbers.min() == 1 and numbers.max() in (24 * per_hour, 25 * per_hour):
            minutes = (numbers.astype(int) - 1) * (60 // per_hour)
            return Stamps(minutes, marks="start", columns=frozenset({at}))
    return None


def _zone_column(records: Records) -> int | None:
    """A column that names the same time zone on every row."""
    for at, heading in enumerate(records.header):
        cells = set(column(records.sample, at))
        if has("time ?zone|tz$|zeitzone", heading) and len(cells) == 1 and heading_zone_h(min(cells)) is not None:
            return at
    return None


def _times(records: Records) -> Stamps | None:
    """Minutes after midnight, from a column of times or of hours."""
    if (clock_at := _clock_column(records)) is not None:
        places = [clock_at]
        if {fold(text) for row in records.sample for text in row[clock_at + 1 : clock_at + 2]} == {"am", "pm"}:
            places.append(clock_at + 1)
        texts = map(" ".join, zip(*map(records.rows.cells, places), strict=True))
        times = (time_of_day(spaced_span(text)) for text in texts)
        hours, offsets_min = np.fromiter(times, np.dtype((float, 2))).T
        marks = "start" if is_span(spaced_span(records.rows[1][clock_at])) else ""
        return Stamps(np.rint(60 * hours).astype(int), offsets_min, marks=marks, columns=frozenset(places))
    if periods := _numbered_periods(records):
        return periods
    hour_at, minute_at = _named(records, "hour"), _named(records, "minute")
    if hour_at is None or hour_at == records.date_at:
        return None
    hours = figures((re.sub(r" ?UTC$", "", text) for text in records.rows.cells(hour_at)), Message("label_hour"))
    if (hours >= 100).any() and (hours % 100 < 60).all():  # 1330 is half past one
        minutes, marks = hours // 100 * 60 + hours % 100, ""
    else:
        is_from_one = not (hours < 1).any()  # the first hour is called 1
        minutes = 60 * (hours - is_from_one) + (0 if minute_at is None else records.figures(minute_at))
        marks = "start" if is_from_one and minute_at is None else ""
    if not ((minutes >= 0) & (minutes <= 1500)).all():
        raise ReadError(Message("hour_invalid"))
    columns = frozenset(at for at in (hour_at, minute_at) if at is not None)
    return Stamps(np.rint(minutes).astype(int), marks=marks, columns=columns)


def _written_dates(records: Records, date_at: int) -> Stamps:
    first = records.rows[0][date_at]
    minutes, offsets_min = read_stamps(records.rows.cells(date_at))
    return Stamps(
        minutes, offsets_min, has_year(first), "start" if is_span(time_in(first)) else "", frozenset({date_at})
    )


def _stamps_beside_dates(records: Records, dates: Stamps) -> Stamps | None:
    """Where rows share their date, a later column may give it again with the time of day."""
    if 2 * len(np.unique(dates.minutes)) > len(dates.minutes):
        return None
    for at in range(len(records.header)):
        cells = column(records.sample, at)
        if all(map(is_date, cells)) and len(set(map(time_in, cells))) > 2:
            stamps = _written_dates(records, at)
            if (abs(stamps.minutes - dates.minutes) <= DAY_MIN).all():
                return replace(stamps, columns=stamps.columns | dates.columns)
    return None


def _dates_in_parts(records: Records) -> Stamps | None:
    year_at, month_at, day_at = (_named(records, part) for part in ("year", "month", "day"))
    ones = np.ones(len(records.rows))
    year = 0 * ones if year_at is None else full_years(records.figures(year_at))
    if month_at is not None and day_at is not None:
        month = figures(
            (str(named_month(text) or text) for text in records.rows.cells(month_at)), Message("label_month")
        )
        minutes = typical_year_minutes(year, month, records.figures(day_at))
    else:
        day_at, month_at = _named(records, "day_of_year") if day_at is None else day_at, None
        day = 0 * ones if day_at is None else records.figures(day_at)
        if not np.isin(day, range(1, 367)).all() or day.max() <= 31:
            return None
        usable_year = np.where(year >= 1, year, typical_year(2 * ones, np.where(day == 366, 29, 1)))
        minutes = to_minutes(usable_year, ones, ones) + (day.astype(int) - 1) * DAY_MIN
    columns = frozenset(at for at in (year_at, month_at, day_at) if at is not None)
    return Stamps(minutes, is_dated=bool((year >= 1).all()), columns=columns)


def _serial_dates(records: Records) -> Stamps | None:
    """Seconds or milliseconds since 1970, which are in UTC, or a spreadsheet's days since 1900."""
    for at in range(len(records.header)):
        if not all(_SERIAL.fullmatch(text) for text in column(records.sample, at)):
            continue
        values = records.figures(at)
        for low, high, unit_min in (3e8, 4e9, 1 / 60), (3e11, 4e12, 1 / 60_000), (29_000, 73_000, DAY_MIN):
            is_excel = unit_min == DAY_MIN
            minutes = np.rint((values - (_EXCEL_1970_DAYS if is_excel else 0)) * unit_min)
            is_regular = any((abs(np.diff(minutes)) == step).mean() > 0.95 for step in (5, 10, 15, 30, 60))
            if ((values > low) & (values < high)).all() and (is_regular or has(_SERIAL_HEADING, records.header[at])):
                return Stamps(minutes.astype(int), np.nan if is_excel else 0, columns=frozenset({at}))
    return None


def find_stamps(records: Records) -> Stamps | None:
    """When each record was taken, or None if no column says."""
    if records.date_at is not None:
        stamps: Stamps | None = _written_dates(records, records.date_at)
    else:
        stamps = _dates_in_parts(records) or _serial_dates(records)
    if stamps is None:
        return None
    has_own_times = len(np.unique(stamps.minutes[:5000] % DAY_MIN // 60)) > 2
    if not has_own_times and (times := _times(records)):
        minutes = stamps.minutes // DAY_MIN * DAY_MIN + times.minutes
        stamps = Stamps(minutes, times.offsets_min, stamps.is_dated, times.marks, stamps.columns | times.columns)
    elif not has_own_times:
        stamps = _stamps_beside_dates(records, stamps) or stamps
    stamps = replace(stamps, minutes=with_midnights_as_ends(stamps.minutes))
    # “timeUTC” and “EndTime” are two words each.
    headings = [re.sub(r"(?<=[a-z])(?=[A-Z])", " ", records.header[at]) for at in sorted(stamps.columns)]
    if not stamps.marks:
        marks = [name for name, words in (("start", _START), ("end", _END)) if any(has(words, h) for h in headings)]
        stamps = replace(stamps, marks=marks[0] if marks else "")
    zone_h = heading_zone_h(" ".join(headings))
    if zone_h is None and (zone_at := _zone_column(records)) is not None:
        zone_h = heading_zone_h(records.rows[0][zone_at])
        stamps = replace(stamps, columns=stamps.columns | {zone_at})
    if zone_h is None and any(re.search(r"\bUTC?\b(?! ?[-+])", description(records.titles, text)) for text in headings):
        zone_h = 0.0  # by the legend of the time's column
    zone_h = title_zone_h(records.titles) if zone_h is None else zone_h
    if zone_h is not None and np.isnan(stamps.offsets_min).all():
        stamps = replace(stamps, offsets_min=60 * zone_h)
    return stamps
