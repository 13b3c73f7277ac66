"""A built plant's output by hour, day or month, as an inverter's portal exports it or its owner lists it."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.months import MONTH_DAYS
from engine.readers.choices import Choices, Label, NeedsChoice, Notes, Reading, Unrecognised
from engine.readers.climate.monthly_means import MAX_GHI_KWH_M2_D
from engine.readers.files.documents import Document, read_first
from engine.readers.numbers import Mark, ReadError
from engine.readers.tables import electricity_words as words
from engine.readers.tables.cell_units import with_units_in_headings
from engine.readers.tables.cells import has, within
from engine.readers.tables.columns import TIME, Column
from engine.readers.tables.lists import KWH
from engine.readers.tables.matcher import Match, Role, match, without
from engine.readers.tables.multiplier import MULTIPLIER, meter_factors
from engine.readers.tables.power_units import BARE_UNITS, without_fill_values
from engine.readers.tables.table import Rows, Table
from engine.readers.tables.units import Dimension, Unit
from engine.readers.times.month_layout import find_months
from engine.readers.times.records import find_records
from engine.readers.times.series_figures import gains, is_counted_up, is_register, register_gains, without_spikes
from engine.readers.times.stamp_columns import find_stamps
from engine.readers.times.stamps import DAY_MIN, calendar, steps_min, usual_step_min

LEAST_DAYS_SHARE = 0.9  # of a month, for it to count
_LEAST_OF_A_DAY = 0.95  # of a usual day's output, in the hours that a day has rows for
_LEAST_FOR_A_REGISTER = 9  # no plant's output rises for so many months on end
_NOT_OUTPUT = (
    r"m ?2\b|\w*radia|\w*strahlung|temp|loss|ratio|revenue|earning|income|saving|theoretical|expect|erwart|forecast"
    r"|prognos|target|soll|budget|estimat|simulat|capacity|specific|spezifisch|kwp|efficien|co2|peak|mean\b|average"
    rf"|mittel|hours|year$|{words.USED}|{words.IMPORTED}|{words.OWN_USE}|{words.STORED}|{words.REACTIVE}"
    rf"|{words.MULTIPLIER}"
)
_RUNNING_TOTAL = r"cumul|accum|acumul|kumul|lifetime|to date|reading|zahlerstand"
_TILTED = r"poa\b|plane|tilt|inclin|geneigt|modul|array|gti\b|diffus|direct|d[hn]i\b"
_IRRADIATION = {"kwh/m2": Unit("kWh/m²", 1), "wh/m2": Unit("Wh/m²", 1e-3), "mj/m2": Unit("MJ/m²", 1 / 3.6)}


@dataclass(frozen=True, kw_only=True)
class MeteredOutput(Reading):
    """From January, with None for a month that the file lacks."""

    source: Message
    energy_kwh: list[float | None]
    ghi_kwh_m2_d: list[float | None]

    @property
    def inputs(self) -> dict[str, Any]:
        """The study's keys to set. Its irradiation stays, unless the file has its own."""
        weather = {"measured.ghi_kwh_m2_d": self.ghi_kwh_m2_d} if any(self.ghi_kwh_m2_d) else {}
        return {"measured.energy_kwh": self.energy_kwh} | weather

    def to_dict(self) -> dict[str, Any]:
        return {"energy_kwh": self.energy_kwh, "ghi_kwh_m2_d": self.ghi_kwh_m2_d, "warnings": self.warnings_in_english}


class _Periods(NamedTuple):
    """A table with a row for each day or part of one, or for each month."""

    header: list[str]
    rows: Rows
    title: str
    other_rows: Rows  # which may state a multiplier
    time_columns: dict[int, Label]
    numbers: Array  # of each row's day since 1970, or of its month since a January
    is_daily: bool
    minutes: Array | None = None  # of each row since 1970, where a day has several


def read_metered_output(data: bytes, choices: Choices | None = None) -> MeteredOutput:
    """`choices` corrects the `options` of an earlier reading, by name. An unusable file raises ReadError."""
    return read_first(data, choices, _read)


def _days(table: Table) -> _Periods | None:
    records = find_records(table)
    if records is None or (stamps := find_stamps(records)) is None:
        return None
    if not np.ptp(stamps.minutes) or stamps.step_min > 20 * DAY_MIN:  # one date throughout is that of the export
        return None
    if stamps.step_min > 60 and not 0.9 * DAY_MIN < stamps.step_min < 1.1 * DAY_MIN:
        raise ReadError(Message("not_by_day_or_month"))
    minutes = stamps.minutes if stamps.step_min <= 60 else None
    days = stamps.minutes // DAY_MIN
    return _Periods(records.header, records.rows, records.title, records.titles, stamps.labels, days, True, minutes)


def _months(table: Table) -> _Periods:
    try:
        layout = find_months(table, needs_whole_year=False)
    except Unrecognised:
        raise Unrecognised(Message("not_metered_output")) from None
    # The rows follow each other in time, the oldest or the newest first, so their order tells the years.
    onward, back = np.diff(layout.months) % 12, -np.diff(layout.months) % 12
    steps = onward if onward.sum() <= back.sum() else -back
    numbers = layout.months[0] + np.append(0, steps.cumsum())
    return _Periods(
        layout.header, layout.rows, layout.title, layout.other_rows, {layout.month_at: TIME}, numbers, False
    )


def _roles(periods: _Periods) -> list[Role]:
    is_daily, step_min = periods.is_daily, DAY_MIN if periods.minutes is None else usual_step_min(periods.minutes)

    def of_each_row(amounts: Dimension) -> dict[str, Unit]:
        period = "d" if is_daily else "mo"
        return {key: replace(unit, symbols=(key, f"{key}/{period}")) for key, unit in amounts.items()}

    units, sun_units = of_each_row({**KWH, "gwh": Unit("GWh", 1e6)}), of_each_row(_IRRADIATION)
    if step_min <= 60:
        units |= {key: BARE_UNITS[key] for key in ("kw", "mw", "w")}
        sun_units["w/m2"] = Unit("W/m²", 1e-3)
    if not is_daily:
        sun_units["kwh/m2/d"] = Unit(Message("unit_a_day", unit="kWh/m²"), 1.0)
    output = Role(
        "output",
        Message("label_output"),
        rf"{words.GENERATED}|output|meter|measured|actual|{words.QUANTITY}|{words.EXPORTED}",
        units,
        against=_NOT_OUTPUT,
        avoid=_RUNNING_TOTAL,
        prefer=(without(words.EXPORTED), "inverter yield", r"total system|gesamtanlage|plant|site\b", without(r"dc\b")),
        known_by="elimination",
        fits=lambda column: not column.counts_rows,
        settle=_whole_of,
        is_required=True,
        adds=True,
        are_parts=words.are_numbered_parts,
        assume=lambda _column: "kwh" if step_min >= 60 else None,
        unit_choice="unit",
    )
    sun = r"\w*radia|\w*strahlung|ghi\b|insol|ensoleill"
    return [
        output,
        Role("ghi", Message("label_horizontal_irradiation"), sun, sun_units, against=_TILTED, is_dispensable=True),
        MULTIPLIER,
    ]


def _whole_of(tied: list[Column]) -> list[Column]:
    """The total beside its parts."""
    return [each for each in tied if has(words.WHOLE, each.heading)] if len(tied) > 2 else []


def _is_running_total(values: Array) -> bool:
    """The oldest first. It may start afresh once a year."""
    rises = np.diff(values[~np.isnan(values)])
    return bool(len(rises) >= _LEAST_FOR_A_REGISTER and (rises < 0).mean() <= 1 / 12 and (rises > 0).mean() >= 0.8)


def _output(found: Match, periods: _Periods, mark: Mark, notes: Notes) -> Array:
    """Of each row, with any multiplier that the meter has."""
    values = found.figures("output", mark)
    if periods.minutes is None:
        is_running = _is_running_total(values[np.argsort(periods.numbers)])
    else:
        is_running = is_register(values[np.argsort(periods.minutes)])

    def factors(_at: int) -> Array:
        return found.figures(MULTIPLIER.name, mark)

    return values * meter_factors(found, found.column("output"), is_running, factors, periods.other_rows, notes)


def _each_period(values: Array, periods: _Periods, notes: Notes) -> Array:
    """A meter's running total gives each period what it gained in it."""
    if not _is_running_total(values):
        return values
    moments = {"end": Message("label_read_at_end"), "start": Message("label_read_at_start")}
    guess, question = "end" if periods.is_daily else None, Message("when_meter_was_read")
    gained = np.where(np.diff(periods.numbers) == 1, register_gains(values, notes), np.nan)
    is_at_end = notes.choose("read_at", Message("label_meter_was_read"), moments, guess, question) == "end"
    return np.append(np.nan, gained) if is_at_end else np.append(gained, np.nan)


def _while_running(energy_kwh: Array, notes: Notes) -> Array:
    """Portals give 0 for the time before a plant started, and for the time still to come."""
    made = np.flatnonzero(energy_kwh > 0)
    if not len(made):
        raise ReadError(Message("output_zero"))
    kept = np.full(len(energy_kwh), np.nan)
    kept[made[0] : made[-1] + 1] = energy_kwh[made[0] : made[-1] + 1]
    if (np.isnan(kept) & ~np.isnan(energy_kwh)).any():
        notes.warn(Message("outer_zeros_left_out"))
    return kept


def _month_totals(days: Array, values: Array) -> tuple[Array, Array, Array]:
    """Each month's number, its total as if every day were there, and the share of its days that are."""
    year, month, _day = calendar(days * DAY_MIN)
    numbers, of_row = np.unique(12 * (year - 1970) + month - 1, return_inverse=True)
    firsts = numbers.astype("datetime64[M]")
    lengths = ((firsts + 1).astype("datetime64[D]") - firsts.astype("datetime64[D]")).astype(int)
    shares = np.bincount(of_row, ~np.isnan(values)) / lengths
    totals = np.bincount(of_row, np.nan_to_num(values)) / np.where(shares >= LEAST_DAYS_SHARE, shares, np.nan)
    return numbers, totals, shares


def _note_missing_days(numbers: Array, shares: Array, kept: Array, notes: Notes) -> None:
    """Only where they bear on the result: a plant that starts in mid-March has a whole March a year later."""
    is_given = np.isin(numbers % 12, numbers[kept] % 12)
    for code, holds in (
        ("thin_months_left_out", (shares > 0) & (shares < LEAST_DAYS_SHARE) & ~is_given),
        ("missing_days_filled", kept & (shares < 1)),
    ):
        if holds.any():
            notes.warn(Message(code, months=sorted(set((numbers[holds] % 12 + 1).tolist()))))


def _twelve(numbers: Array, energy_kwh: Array, notes: Notes) -> Array:
    """Which months to keep: all that have output, if they lie within a year."""
    is_known = ~np.isnan(energy_kwh)
    if not is_known.any():
        raise ReadError(Message("no_whole_month"))
    first, last = numbers[is_known].min(), numbers[is_known].max()
    if last - first < 12:
        return is_known
    offered = {"last": Message("label_last_twelve"), "first": Message("label_first_twelve")}
    chosen = notes.choose("months", Message("label_months_taken"), offered, "last")
    notes.warn(Message("twelve_of_many_months", count=last - first + 1))
    return is_known & (numbers > last - 12 if chosen == "last" else numbers < first + 12)


def _day_totals(minutes: Array, values: Array, is_power: bool) -> Array:
    """From rows of an hour or less, the oldest day first. NaN where the sunny hours have gaps."""
    minutes, firsts = np.unique(minutes, return_index=True)
    values, steps_h = without_fill_values(values[firsts]), steps_min(minutes) / 60
    if not is_power and is_counted_up(values):
        values = gains(minutes, values)
    energy = values * steps_h if is_power else values
    days, day = np.unique(minutes // DAY_MIN, return_inverse=True)
    is_known = ~np.isnan(energy)
    totals, covered = np.zeros((2, len(days), 24))  # by day and hour
    cells = day[is_known], minutes[is_known] % DAY_MIN // 60
    np.add.at(totals, cells, energy[is_known])
    np.add.at(covered, cells, steps_h[is_known])
    months, is_whole = calendar(days * DAY_MIN)[1], np.zeros(len(days), bool)
    for month in np.unique(months):
        own = months == month
        usual = abs(totals[own]).sum(0)
        is_whole[own] = np.minimum(covered[own], 1) @ usual >= _LEAST_OF_A_DAY * usual.sum()
    return np.where(is_whole & covered.any(1), totals.sum(1), np.nan)


def _totals(found: Match, role: str, values: Array, periods: _Periods, notes: Notes) -> Array:
    """Of each day or month, the oldest first."""
    values = without_spikes(values, notes)
    if periods.minutes is None:
        return values[np.argsort(periods.numbers)]
    is_power = role in found and found.picks[role][0].unit in ("kw", "mw", "w", "w/m2")
    return _day_totals(periods.minutes, values, is_power)


def _irradiation_kwh_m2(found: Match, periods: _Periods, values: Array) -> Array:
    """Each day's or month's total. A portal with no sensor gives 0."""
    if "ghi" in found and found.picks["ghi"][0].unit == "kwh/m2/d":
        values = values * MONTH_DAYS[periods.numbers % 12]
    return np.where(values > 0, values, np.nan)


def _from_january(numbers: Array, values: Array) -> list[float | None]:
    known = {number % 12: round(value, 3) for number, value in zip(numbers.tolist(), values.tolist(), strict=True)}
    return [known[month] if np.isfinite(known.get(month, np.nan)) else None for month in range(12)]


def _read(document: Document, notes: Notes) -> MeteredOutput:
    table = with_units_in_headings(document.table())
    periods = _days(table) or _months(table)
    # The clocks' change repeats an hour.
    stamps, spare = (periods.numbers, 0.0) if periods.minutes is None else (periods.minutes, 0.01)
    if len(np.unique(stamps)) < (1 - spare) * len(stamps):
        raise ReadError(Message("period_repeated"))
    found = match(_roles(periods), periods.header, periods.rows, notes, periods.title, periods.time_columns)
    found.name_unused(notes)
    mark = found.mark(notes)
    energy_kwh = _totals(found, "output", _output(found, periods, mark, notes), periods, notes)
    sun = _totals(found, "ghi", found.figures("ghi", mark), periods, notes)
    periods = periods._replace(numbers=np.unique(periods.numbers))
    sun_kwh_m2 = _irradiation_kwh_m2(found, periods, sun)
    if np.nansum(energy_kwh) < 0:  # a meter may count what is fed in as negative
        energy_kwh = -energy_kwh
    numbers = periods.numbers
    energy_kwh = _while_running(_each_period(within(energy_kwh, 0, 1e12), periods, notes), notes)
    if periods.is_daily:
        sun_kwh_m2 = _month_totals(numbers, sun_kwh_m2)[1]
        numbers, energy_kwh, shares = _month_totals(numbers, energy_kwh)
    kept = _twelve(numbers, energy_kwh, notes)
    if periods.is_daily:
        _note_missing_days(numbers, shares, kept, notes)
    numbers, ghi_kwh_m2_d = numbers[kept], sun_kwh_m2[kept] / MONTH_DAYS[numbers[kept] % 12]
    if (impossible := ghi_kwh_m2_d > MAX_GHI_KWH_M2_D).any():
        raise NeedsChoice(Message("ghi_impossible", months=sorted((numbers[impossible] % 12 + 1).tolist())))
    if not np.isnan(ghi_kwh_m2_d).all():
        notes.warn(Message("irradiation_taken_as_level"))
    return MeteredOutput(
        source=Message("source_daily_totals" if periods.is_daily else "source_month_table"),
        energy_kwh=_from_january(numbers, energy_kwh[kept]),
        ghi_kwh_m2_d=_from_january(numbers, ghi_kwh_m2_d),
    )
