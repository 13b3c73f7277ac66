"""A year of a PV array's output, worked out by another tool: PVsyst, PVWatts, PVGIS, or any column of hours."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.months import HOURS
from engine.readers.choices import Choices, Label, NeedsChoice, Notes, Reading, Unrecognised
from engine.readers.climate.sun_offset import Clock, offset_from_daylight_h, shift_to_site, site_longitude_deg
from engine.readers.files.documents import Document, read_first
from engine.readers.numbers import ReadError
from engine.readers.tables import electricity_words as words
from engine.readers.tables.cell_units import with_units_in_headings
from engine.readers.tables.cells import fold, has, short
from engine.readers.tables.columns import Column
from engine.readers.tables.matcher import Match, Role, match, without
from engine.readers.tables.multiplier import MULTIPLIER
from engine.readers.tables.power_units import UNITS
from engine.readers.tables.titles import stated, stated_site
from engine.readers.tables.units import Unit
from engine.readers.times.intervals import in_kw, intervals_of
from engine.readers.times.records import Records, find_records
from engine.readers.times.series_figures import (
    added_columns,
    label_columns,
    multiplied,
    one_unit,
    series_column,
    without_total,
)
from engine.readers.times.stamp_columns import Stamps, find_stamps, stamps_from_new_year
from engine.readers.times.stamps import DAY_MIN, calendar, usual_step_min
from engine.readers.times.year import completed, filled, hours_of_year, means, thin_months
from engine.study.sections.series import HourlyArray

_DC = r"e ?array|earr ?mpp|p?dc\b|cc\b|array (?:output|power|energy)|mppt|string"
_AC = r"e grid|e ?out ?inv|p?ac\b|ca\b|system (?:output|power)|grid|inverter|wechselrichter|onduleur|inversor|p$"
_PER_KWP = r"kwp|kw kw\b|specific|spezifisch|per kw\b|capacity factor"
_NOT_OUTPUT = (
    r"m ?2\b|\w*radia|glob|g[bdr]? [ih]\b|[dg][hn]i\b|poa\b|temp|loss|volt|current|hour$|time|index|ratio|revenue"
    r"|theoretical|nameplate|nominal|optimal|expected|forecast|capacity$|installed|limit|efficien|co2"
    rf"|{words.USED}|{words.IMPORTED}|{words.EXPORTED}|{words.OWN_USE}|{words.STORED}|{words.REACTIVE}"
    rf"|{words.MULTIPLIER}"
)
_UNITS = {
    key: replace(unit, symbols=(*(unit.symbols or [key]), f"{key}/kwp", *(["/kwp"] if key == "kw" else [])))
    for key, unit in UNITS.items()
}
_SHORTEST_NIGHT_MIN, _LONGEST_NIGHT_MIN = 3 * 60, 21 * 60
_RATED = (
    r"dc system size|nominal power of the pv system|peak[ _]power|system[ _]capacity|pnom(?: total)?"
    r"|(?:array|rated|nominal|installed) (?:size|power|capacity)"
)
_SIDES = {"dc": Message("label_before_the_inverter_dc"), "ac": Message("label_after_the_inverter_ac")}
_MAX_KW_PER_KWP = 2.0
_USUAL_KWH_PER_KWP = (400, 3200)  # a north wall in Scandinavia, and two-axis tracking in the Atacama


@dataclass(frozen=True, kw_only=True)
class ArrayOutput(Reading):
    source: Message
    kw_per_kwp: list[float]  # 8,760 hours, before the inverter

    @property
    def hourly(self) -> HourlyArray:
        return HourlyArray(source=str(self.source), kw_per_kwp=self.kw_per_kwp)

    def to_dict(self) -> dict[str, Any]:
        return {"kw_per_kwp": self.kw_per_kwp, "source": str(self.source), "warnings": self.warnings_in_english}


def read_array_output(data: bytes, choices: Choices | None = None) -> ArrayOutput:
    """`choices` corrects the `options` of an earlier reading, by name. An unusable file raises ReadError."""
    return read_first(data, choices, _read)


def _maker(records: Records) -> str:
    names = set(map(fold, records.header))
    if has("pvsyst", records.title) or any(has("e ?array|e grid", name) for name in names):
        return "PVsyst"
    if has("pvwatts|dc system size|system capacity", records.title):
        return "PVWatts"
    return "PVGIS" if "p" in names and not names.isdisjoint({"g i", "gb i", "h sun"}) else ""


def _output_role(maker: str) -> Role:
    def assumed_unit(column: Column) -> str:
        return "kwh" if has(r"energ|yield|\w*ertrag", column.words) else "kw"

    is_in_watts = maker in ("PVGIS", "PVWatts")  # their documented unit, which their JSON leaves out
    return Role(
        "output",
        Message("label_output"),
        rf"{_DC}|{_AC}|{words.GENERATED}|output|{words.QUANTITY}|{_PER_KWP}",
        _UNITS | {"w": Unit("W", 1e-3, ("w", ""))} if is_in_watts else _UNITS,
        against=_NOT_OUTPUT,
        prefer=(
            "e ?array",
            rf"{_DC}|{_AC}|{words.GENERATED}|output",
            without(_PER_KWP),
            without(r"mppt|string"),
            _DC,
            "e ?out ?inv",
            without("grid|meter"),
            words.WHOLE,
        ),
        known_by="elimination",
        fits=lambda column: not column.counts_rows,
        # Power is safer than energy, which may add up through the day.
        settle=lambda tied: [each for each in tied if each.symbols & {"w", "kw", "mw"}],
        is_required=True,
        adds=True,
        are_parts=words.are_numbered_parts,
        assume=assumed_unit,
        unit_choice="unit",
    )


def _with_dark_nights(minutes: Array, power_kw: Array) -> tuple[Array, Array]:
    """Many tools leave the nights blank, or out. A gap of a night's length on most days is darkness."""
    known, step_min = minutes[~np.isnan(power_kw)], int(usual_step_min(minutes))
    gaps_min = np.diff(known)
    nights = np.flatnonzero((gaps_min >= _SHORTEST_NIGHT_MIN) & (gaps_min <= _LONGEST_NIGHT_MIN))
    is_nightly = len(nights) and 2 * len(nights) > np.ptp(known) / DAY_MIN
    if not is_nightly or gaps_min[nights].sum() > 8 * step_min * len(known):
        return minutes, power_kw
    dark = np.concatenate([np.arange(known[at] + step_min, known[at + 1], step_min) for at in nights])
    return np.append(minutes, dark), np.append(power_kw, np.zeros(len(dark)))


def _one_year(minutes: Array, power_kw: Array, notes: Notes) -> Array:
    """Of several years, the one nearest their mean, scaled to it: averaged hours would have no dull spells."""
    hours, years = hours_of_year(minutes, notes), calendar(minutes)[0]
    each = {year: means(np.where(years == year, hours, -1), power_kw) for year in np.unique(years)[:100].tolist()}
    whole = {year: filled(values) for year, values in each.items() if not thin_months(values).any()}
    if len(whole) > 1 and (mean_kwh := np.mean([values.sum() for values in whole.values()])):
        year = min(whole, key=lambda year: abs(whole[year].sum() - mean_kwh))
        notes.warn(Message("typical_year", first=min(whole), last=max(whole), year=year))
        return whole[year] * mean_kwh / (whole[year].sum() or mean_kwh)
    return completed(means(hours, power_kw), Message("label_output"), notes)


def _rows_of_each_part(records: Records, stamps: Stamps, found: Match, notes: Notes) -> list[Array]:
    """A portal may give each inverter its own rows."""
    labels, every_row = label_columns(records, found), np.ones(len(records.rows), bool)
    at = series_column(labels, stamps.minutes, every_row)
    if at is None:
        found.name_unused(notes)
        return [every_row]
    found.name_unused(notes, [at])
    names, codes = labels[at]
    named: dict[Label, Array] = {short(name) or Message("label_no_name"): codes == names.index(name) for name in names}
    are_parts = words.name_numbered_parts([f"{records.header[at]} {name}" for name in names])
    return notes.choose_series(Message("label_readings"), named, "all" if are_parts else None)


def _hours_kw(records: Records, stamps: Stamps, found: Match, maker: str, notes: Notes) -> Array:
    """The year's 8,760 hours, on the site's clock."""
    picks, hourly_kw = found.picks["output"], np.zeros(HOURS)
    values = multiplied(added_columns(records, picks, notes), "output", records, found, notes)
    for is_own in _rows_of_each_part(records, stamps, found, notes):
        rows = without_total(values[is_own])
        series = intervals_of(stamps.where(is_own).where(rows), values[is_own][rows], "output_too_coarse", notes)
        series = in_kw(series, one_unit(picks), notes)
        minutes, power_kw = series.minutes, np.maximum(series.values, 0)  # at night an inverter draws a little
        hourly_kw += _one_year(*_with_dark_nights(minutes, power_kw), notes)
    longitude_deg = site_longitude_deg(stated_site(records.titles)[1], notes)
    zone_h = 0 if maker == "PVGIS" else series.zone_h
    # An array that faces east or west peaks away from noon, but its first and last light are the sun's.
    daylight_h = offset_from_daylight_h(np.minimum(hourly_kw, 0.02 * hourly_kw.max()))
    # Nobody's day runs on UTC, so without a time zone the hours go onto the clock nearest the sun's.
    sun_zone_h = round(daylight_h if longitude_deg is None else longitude_deg / 15)
    clock = Clock(minutes, zone_h, sun_zone_h if zone_h == 0 else None)
    return np.roll(hourly_kw, shift_to_site(daylight_h, longitude_deg, clock, notes)[0])


def _rated_kwp(records: Records, heading: str, hourly_kw: Array, notes: Notes) -> float:
    said = 1.0 if has(_PER_KWP, heading) else stated(records.titles, _RATED)
    # With a peak and a year's sum like those of 1 kWp, a bare column most likely is.
    if said is None and not heading and 0.6 < hourly_kw.max() < 1.2 and "rated_kwp" not in notes.choices:
        said = 1.0
        notes.warn(Message("rated_size_assumed"))
    question = Message("rated_size_needed")
    return notes.number("rated_kwp", Message("label_rated_size_kwp"), (0.001, 1e7), said, question)


def _inverter_efficiency(records: Records, heading: str, notes: Notes) -> float:
    """That of the inverter which the output has passed, or 1 for DC."""
    said = None
    if has(_DC, heading):
        said = "dc"
    elif has(_AC, heading):
        said = "ac"
    side = notes.choose("side", Message("label_output_is"), _SIDES, said or "dc")
    if not said and "side" not in notes.choices:
        notes.warn(Message("output_taken_as_dc"))
    if side == "dc":
        return 1.0
    question = Message("inverter_efficiency_needed")
    in_file = stated(records.titles, r"inverter efficiency|invert efficiency|inv_eff")
    in_file = 100 * in_file if in_file is not None and in_file <= 1 else in_file
    percent = notes.number("inverter_efficiency", Message("label_inverter_efficiency"), (50, 100), in_file, question)
    notes.warn(Message("output_is_ac", percent=percent))
    return percent / 100


def _read(document: Document, notes: Notes) -> ArrayOutput:
    records = find_records(with_units_in_headings(document.table()))
    if records is None:
        raise Unrecognised(Message("not_array_output"))
    stamps, maker = find_stamps(records) or stamps_from_new_year(records, notes), _maker(records)
    found = match([_output_role(maker), MULTIPLIER], records.header, records.sample, notes, fixed=stamps.labels)
    heading, hourly_kw = found.column("output").words, _hours_kw(records, stamps, found, maker, notes)
    if not hourly_kw.any():
        raise ReadError(Message("output_zero"))
    rated_kwp = _rated_kwp(records, heading, hourly_kw, notes)
    kw_per_kwp = hourly_kw / rated_kwp / _inverter_efficiency(records, heading, notes)
    if kw_per_kwp.max() > _MAX_KW_PER_KWP:
        raise NeedsChoice(Message("peak_impossible", peak_kw=hourly_kw.max(), rated_kwp=rated_kwp))
    if (kw_per_kwp > 0.01 * kw_per_kwp.max()).sum() > 0.8 * HOURS:
        raise NeedsChoice(Message("output_at_night"))
    if not _USUAL_KWH_PER_KWP[0] <= kw_per_kwp.sum() <= _USUAL_KWH_PER_KWP[1]:
        notes.warn(Message("yield_unusual", kwh_per_kwp=kw_per_kwp.sum()))
    source = Message("source_makers_output" if maker else "source_output", maker=maker, rated_kwp=rated_kwp)
    return ArrayOutput(source=source, kw_per_kwp=kw_per_kwp.round(6).tolist())
