"""Any table of time-stamped weather, whoever made it: NSRDB, SAM, PVsyst, Solargis, CAMS, Open-Meteo or a logger."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Label, Notes, named_source
from engine.readers.climate.column_meanings import stated_factor, with_column_for_each_quantity
from engine.readers.climate.monthly_means import TYPICAL, Columns, Origin, monthly_climate, place_name, weather_file
from engine.readers.climate.result import Climate
from engine.readers.climate.roles import ENERGIES, energy_unit, judged_unit, stated_text, temp_c
from engine.readers.climate.sun_offset import Clock, offset_from_daylight_h, site_longitude_deg, wrapped_h
from engine.readers.climate.weather_columns import PLAUSIBLE_W_M2, matched_columns
from engine.readers.climate.weather_year import hourly_climate
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import fold, has, short, within
from engine.readers.tables.matcher import Match
from engine.readers.tables.titles import description, stated, stated_site
from engine.readers.times.records import Records, find_records
from engine.readers.times.series_figures import gains, is_counted_up
from engine.readers.times.stamp_columns import Stamps, find_stamps, stamps_from_new_year
from engine.readers.times.stamps import DAY_MIN, hour_of_year
from engine.readers.times.standard_time import are_ends, standard_time
from engine.readers.times.year import count_distinct
from engine.readers.times.zones import usable_zone_h
from engine.solar.sun import sun_by_hour

_MIN_ROWS = 25
_SHORTEST_MONTH_MIN = 28 * DAY_MIN
_UNITS: dict[str, Label] = {
    "w": "W/m²",
    "kw": "kW/m²",
    "wh": Message("unit_each_step", unit="Wh/m²"),
    "kwh": Message("unit_each_step", unit="kWh/m²"),
    "mj": Message("unit_each_step", unit="MJ/m²"),
    "kj": Message("unit_each_step", unit="kJ/m²"),
    "j": Message("unit_each_step", unit="J/m²"),
    "j_cm2": Message("unit_each_step", unit="J/cm²"),
    "cal": Message("unit_each_step", unit="cal/cm²"),
    "btu": Message("unit_each_step", unit="Btu/ft²"),
}
_MAKERS = ("NSRDB", "PVWatts", "PVsyst", "Solargis", "Solcast", "Meteonorm", "CAMS")


def _origin(records: Records) -> Origin:
    named: dict[str, str] = {}
    for names, values in zip(records.titles, records.titles[1:], strict=False):
        if {"latitude", "lat"} & set(map(fold, names)):
            named = dict(zip(map(fold, names), values, strict=True))
    place = place_name(*(named.get(name, "") for name in ("city", "state", "region", "country")))
    maker = next((name for name in _MAKERS if has(name.lower(), records.title)), "SAM CSV" if "city" in named else "")
    source = weather_file(maker, place) if maker else named_source(Message("source_weather_table"), short(place, 170))
    site = stated_site(records.titles)
    if None in site:  # some give it on every row
        site = stated_site([[f"{name}: {text}"] for name, text in zip(records.header, records.rows[0], strict=True)])
    return Origin(source, TYPICAL, *site, place)


def _as_w_m2(unit: str, step_min: float) -> float:
    return ENERGIES[unit] * 60 / step_min if unit in ENERGIES else {"w": 1, "kw": 1000}[unit]


def _unit_by_size(values: Array, step_min: float) -> str | None:
    mean = float(np.mean(np.nan_to_num(np.maximum(values, 0))))
    usual = [unit for unit in ("w", "wh", "kwh", "mj") if step_min >= DAY_MIN or unit in ("w", "kwh")]
    fitting = (unit for unit in usual if PLAUSIBLE_W_M2[0] < mean * _as_w_m2(unit, step_min) < PLAUSIBLE_W_M2[1])
    return next(fitting, None) if mean else "w"


def _columns(records: Records, stamps: Stamps, found: Match, notes: Notes) -> Columns:
    """The oldest first. A column of irradiance that states no unit, or the same one, is in the unit of the first."""
    columns: Columns = {}
    units: dict[str, str] = {}  # by what the column states
    order = stamps.oldest_first()
    for role in [role for role in ("ghi", "dhi", "dni", "bhi", "temp") if role in found]:
        column = found.column(role)
        legend = description(records.titles, records.header[column.at])
        values = records.figures(column.at)[order] * stated_factor(column.heading)
        if role == "temp":
            columns[role] = temp_c(found, values, legend, 60, notes)
            continue
        said = energy_unit(stated_text(column)) or energy_unit(legend)
        if said in ENERGIES and stamps.step_min <= 60 and is_counted_up(values):
            notes.warn(Message("irradiation_cumulative"))
            values = gains(stamps.minutes[order], values)
        guess = units.get(said) or (said if said in _UNITS else _unit_by_size(values, stamps.step_min))
        unit = judged_unit(found, role, _UNITS, guess, notes)
        if not said and not units and unit == guess:
            notes.warn(Message("unit_judged", name=column.name, unit=_UNITS[unit]))
        units = {"": unit, said: unit} | units
        columns[role] = values * _as_w_m2(unit, stamps.step_min)
    return columns


def _light(columns: Columns) -> Array:
    """Enough to tell day from night."""
    light = columns["ghi"] if "ghi" in columns else columns["dhi"] + columns["dni"] / 2
    return np.nan_to_num(within(light, 0, 2000))


def _stated_offset_h(origin: Origin, zone_h: float | None, notes: Notes) -> float | None:
    longitude_deg = site_longitude_deg(origin.longitude_deg, notes)
    return None if zone_h is None or longitude_deg is None else longitude_deg / 15 - zone_h


def _clock(records: Records, stamps: Stamps, origin: Origin, light: Array, notes: Notes) -> Clock:
    minutes, zone_h = standard_time(stamps, notes)
    is_end = stamps.seem_to_be_ends or records.title.startswith("TOA5")  # Campbell's loggers stamp the end
    stated_h = _stated_offset_h(origin, zone_h, notes)
    if not stamps.marks and stated_h is not None and not (minutes % 60).any():
        # Means of the hour before, as Open-Meteo's are, put the daylight an hour late.
        is_end = -1.4 < wrapped_h(offset_from_daylight_h(light, minutes // 60) - stated_h) < -0.75
    local_zone_h = usable_zone_h(stated(records.titles, "local time zone"))
    if zone_h == 0 and local_zone_h is None and origin.longitude_deg is not None:
        # A zone of 0 in SAM's layout may well be the site's own.
        is_own = records.date_at is None and abs(origin.longitude_deg) <= 30
        local_zone_h = None if is_own else round(origin.longitude_deg / 15)
    return Clock(minutes - 1 if are_ends(is_end, notes) else minutes, zone_h, local_zone_h)


def _ghi_from_beam(columns: Columns, origin: Origin, clock: Clock, notes: Notes) -> Array:
    """GHI = DHI + DNI cos z, with the sun at the middle of the hour."""
    known_deg = notes.given("site_latitude", -90, 90) if origin.latitude_deg is None else origin.latitude_deg
    latitude_deg = origin.latitude_deg
    if latitude_deg is None or abs(latitude_deg) > 90:
        question = Message("beam_needs_latitude")
        latitude_deg = notes.number("latitude", Message("label_latitude_deg"), (-90, 90), known_deg, question)
    offset_h = offset_from_daylight_h(_light(columns), clock.minutes // 60)
    stated_h = _stated_offset_h(origin, clock.zone_h, notes)
    if stated_h is not None and abs(wrapped_h(offset_h - stated_h)) < 0.35:
        offset_h = stated_h
    up = np.maximum(sun_by_hour(latitude_deg, offset_h)[0].up, 0)[hour_of_year(clock.minutes)]
    return within(columns["dhi"], -50, 2000) + within(columns["dni"], -50, 2000) * up


def _by_days(origin: Origin, minutes: Array, columns: Columns, notes: Notes) -> Climate:
    if "ghi" not in columns:
        raise ReadError(Message("beam_not_hourly"))
    daily = {name: own if name == "temp" else within(own, 0, 2000) * 0.024 for name, own in columns.items()}
    return monthly_climate(replace(origin, uncertainty=Message("uncertain_own_figures")), minutes, daily, notes)


def read_weather_table(records: Records, notes: Notes) -> Climate | None:
    """None for a table of months."""
    stamps = find_stamps(records) if len(records.rows) >= _MIN_ROWS else None
    if stamps is None and len(records.rows) > 8000:
        stamps = stamps_from_new_year(len(records.rows), notes)
    if stamps is None or stamps.step_min >= _SHORTEST_MONTH_MIN:
        return None
    if count_distinct(stamps.minutes) < 0.6 * len(stamps.minutes):
        wide = with_column_for_each_quantity(records, stamps.columns)
        if wide and (turned := find_records(wide)):
            return read_weather_table(turned, notes)
    origin, found = _origin(records), matched_columns(records, stamps, notes)
    columns, stamps = _columns(records, stamps, found, notes), stamps.where(stamps.oldest_first())
    if "ghi" not in columns:
        notes.warn(Message("ghi_from_beam"))
    if (beam := columns.pop("bhi", None)) is not None and "ghi" not in columns:
        columns["ghi"] = within(columns["dhi"], -50, 2000) + within(beam, -50, 2000)
    if stamps.step_min > 60:
        return _by_days(origin, stamps.minutes, columns, notes)
    clock = _clock(records, stamps, origin, _light(columns), notes)
    if "ghi" not in columns:
        columns["ghi"] = _ghi_from_beam(columns, origin, clock, notes)
    return hourly_climate(origin, clock, columns, notes)
