"""One day that stands for all: or one for weekdays and one for weekends, or one for each month."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.months import HOURS, MONTH_NAMES, MONTH_OF_DAY
from engine.readers.choices import Label, Notes
from engine.readers.loads.day_rows import INTERVALS_A_DAY
from engine.readers.loads.load_columns import assumed_unit, load_values, match_load
from engine.readers.loads.readings import Loads, hourly_loads, intervals_an_hour, peak_ratios, possible_load_kw
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import fold, has, is_blank, number_or_none
from engine.readers.tables.columns import TIME
from engine.readers.tables.matcher import Role, match, named_roles
from engine.readers.tables.power_units import UNITS, as_kw
from engine.readers.tables.table import Table, column
from engine.readers.times.months import MONTH_WORD, named_month
from engine.readers.times.records import CLOCK, Records, find_records
from engine.readers.times.series_figures import added_columns, one_unit
from engine.readers.times.stamps import DAY_MIN, is_span, spaced_span, time_of_day
from engine.readers.times.standard_time import are_ends
from engine.readers.times.year import DAYS

MAX_ROWS = 300
_WEEKEND = r"week ?end|wochenend|fin de semana|fim de semana"
_WEEKDAYS = (
    r"mon(?:day|tag)?\b|lun|segunda",
    "tue|dienstag|mardi|martes|terca",
    "wed|mittwoch|mercredi|miercoles|quarta",
    "thu|donnerstag|jeudi|jueves|quinta",
    "fri|freitag|vendredi|viernes|sexta",
    "sat|samstag|samedi|sabado",
    r"sun(?:day)?\b|sonntag|dimanche|domingo",
)
_WORKDAY = r"week ?day|work|werktag|semaine|labor|dia util"


def _minutes(text: str, step_min: int, is_counted: bool) -> float | None:
    if CLOCK.fullmatch(text):
        try:
            return 60 * time_of_day(spaced_span(text))[0]
        except ReadError:
            return None
    number = number_or_none(text.partition("-")[0])  # “7-8” starts at 7
    return None if number is None else number * (step_min if is_counted else 60)


def _starts_min(cells: list[str], step_min: int) -> Array | None:
    """Each cell's minutes after midnight, if they go once round the clock as times, hours or a count."""
    for is_counted in False, True:
        minutes = np.array([_minutes(text, step_min, is_counted) for text in cells], float)
        if (np.rint(np.diff(minutes)) % DAY_MIN == step_min).all():
            return np.rint(minutes).astype(int)
    return None


def _day_records(table: Table) -> Records | None:
    is_across = len(table) <= 16 and 24 <= table.width <= MAX_ROWS
    records = find_records(Table.of(zip(*table, strict=True)) if is_across else table)
    if records is None or records.date_at is not None:
        return None
    if all(map(is_blank, records.rows[0])):  # a row of units that gives none
        records = Records(records.titles, records.header, records.rows[1:], None)
    if len(records.rows) - 1 in INTERVALS_A_DAY and records.rows[-1][0] in ("24", "24:00", records.rows[0][0]):
        return Records(records.titles, records.header, records.rows[:-1], None)  # it closes with midnight again
    return records if len(records.rows) in INTERVALS_A_DAY else None


def _roles_by_day(header: list[str]) -> tuple[list[Role], list[str]] | None:
    """If the headings name months or days of the week: their roles, and the role of each day of our year."""

    def role(name: str, label: Message, words: str) -> Role:
        return Role(name, label, words, UNITS, assume=lambda each: assumed_unit(each, False), unit_choice="unit")

    months = {named_month(text.split(" ")[0]): fold(text.split(" ")[0]) for text in header}
    if all(month in months for month in range(1, 13)):
        roles = [
            role(name.lower(), Message("label_month_name", month=at), rf"^{months[at]}\b")
            for at, name in enumerate(MONTH_NAMES, 1)
        ]
        return [replace(each, is_required=True) for each in roles], [roles[month].name for month in MONTH_OF_DAY]
    days = [role(day, Message(day), words) for day, words in zip(DAYS, _WEEKDAYS, strict=True)]
    roles = [
        role("weekend", Message("label_weekend"), _WEEKEND),
        role("weekday", Message("label_weekday"), _WORKDAY),
        *days,
    ]
    named = named_roles(roles, header)
    week = [each.name if each.name in named else "weekday" if at < 5 else "weekend" for at, each in enumerate(days)]
    if not named.issuperset(week):
        return None
    return [replace(each, is_required=True) for each in roles if each.name in week], (week * 53)[:365]


def _year_kw(records: Records, fixed: dict[int, Label], step_min: int, notes: Notes) -> Array:
    """A row for each day."""
    columns = [f"{text} {records.rows[0][at]}" for at, text in enumerate(records.header) if at not in fixed]
    if columns and all("%" in text or has("percent|share|fraction", text) for text in columns):
        raise ReadError(Message("day_in_shares"))
    if by_day := _roles_by_day(records.header):
        roles, days = by_day
        found = match(roles, records.header, records.rows, notes, " ".join([records.title, *records.header]), fixed)
        values = {name: added_columns(records, picks, notes) for name, picks in found.picks.items()}
        notes.warn(Message("days_ignore_weekends" if len(roles) == 12 else "days_ignore_seasons"))
    else:
        found, days = match_load(records, fixed, notes), ["load"] * 365
        values = {"load": load_values(records, found, notes)}
        notes.warn(Message("one_day_for_all"))
    found.name_unused(notes)
    power_kw = {name: as_kw(own, one_unit(found.picks[name]), step_min, notes) for name, own in values.items()}
    power_kw = {name: possible_load_kw(own, notes) for name, own in power_kw.items()}
    return np.array([power_kw[name] for name in days])


def read_typical_day(table: Table, notes: Notes) -> Loads | None:
    records = _day_records(table) if len(table) <= MAX_ROWS else None
    if records is None:
        return None
    header, step_min = records.header, DAY_MIN // len(records.rows)
    clocks = {at: _starts_min(column(records.rows, at), step_min) for at in range(min(len(header), 3))}
    times = {at: minutes for at, minutes in clocks.items() if minutes is not None}
    if (not times and len(header) > 1) or any(has(MONTH_WORD, header[at]) for at in times):
        return None
    first_min = 0
    if times:
        at, minutes = next(iter(times.items()))
        first_min, first = int(minutes[0]), records.rows[0][at]
        if not is_span(spaced_span(first)) and are_ends(first_min == step_min and "-" not in first, notes):
            first_min -= step_min
    else:
        notes.warn(Message("values_as_one_day", count=len(records.rows)))
    power_kw = np.roll(_year_kw(records, dict.fromkeys(times, TIME), step_min, notes), first_min // step_min, 1)
    if np.isnan(power_kw).any():
        raise ReadError(Message("day_has_gap"))
    steps_kw = power_kw.reshape(HOURS, -1)
    intervals_kw = steps_kw.reshape(HOURS, intervals_an_hour(step_min, notes), -1).mean(2)
    return hourly_loads(Message("source_typical_day"), steps_kw.mean(1), peak_ratios(intervals_kw, steps_kw.mean(1)))
