"""From hourly or finer weather records to a climate and its year of hours."""

import numpy as np

from engine.arrays import Array, ratio
from engine.messages import Message
from engine.months import HOURS, each_hour, month_means
from engine.readers.choices import Notes
from engine.readers.climate.monthly_means import Climate, Columns, Origin, check_site, checked_climate
from engine.readers.climate.sun_offset import (
    Clock,
    offset_from_components_h,
    offset_from_daylight_h,
    shift_to_site,
    wrapped_h,
)
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import within
from engine.readers.times.stamps import calendar
from engine.readers.times.year import completed, hours_of_year, means, thin_months
from engine.study.sections.series import HourlyWeather

_LABELS = {
    "ghi": Message("label_horizontal_irradiation"),
    "dni": Message("label_beam_facing_the_sun"),
    "dhi": Message("label_diffuse"),
    "temp": Message("label_air_temperature"),
}
_DIM_W_M2 = 200  # more than the mean of the hour in which the sun rises or sets
_LONGEST_NIGHT_H = 21


def _cleaned(name: str, values: Array) -> Array:
    # Pyranometers read slightly below zero at night.
    return within(values, -90, 65) if name == "temp" else np.maximum(within(values, -50, 2000), 0)


def _typical(hours: Array, years: Array, records: Columns, mean: Columns) -> Columns:
    """Each month from the year nearest its mean, scaled to that mean: averaged hours would have no dull spells."""
    target = month_means(mean["ghi"])
    distinct = np.unique(years)
    misses = [
        np.abs(month_means(_patched(means(hours[years == y], records["ghi"][years == y]), mean["ghi"])) - target)
        for y in distinct
    ]
    best = distinct[np.argmin(np.nan_to_num(misses, nan=np.inf), axis=0)]
    chosen = np.where(years == each_hour(best)[hours], hours, -1)
    year = {name: means(chosen, records[name]) for name in mean}
    year = {name: np.where(np.isnan(values), mean[name], values) for name, values in year.items()}
    scale = each_hour(ratio(target, month_means(year["ghi"]), 1.0))
    for name, values in year.items():
        if name == "temp":
            year[name] = np.clip(values + each_hour(month_means(mean[name] - values)), -90, 65)
        else:
            year[name] = np.minimum(values * scale, 2000)
    return year


def _patched(hourly: Array, fallback: Array) -> Array:
    """The hours with their gaps filled from the fallback, except in months that have too many."""
    return np.where(np.isnan(hourly) & ~each_hour(thin_months(hourly)), fallback, hourly)


def _with_dark_nights(hourly: Array, ghi: Array, notes: Notes) -> Array:
    """Some stations log by day only. A night is a gap from one dim hour to the next, at hours that are never bright."""
    known = np.flatnonzero(~np.isnan(ghi))
    if not 0.2 * HOURS < len(known) < 0.8 * HOURS:
        return hourly
    following = np.searchsorted(known, np.arange(HOURS))
    before, after = known[following - 1], known[following % len(known)]
    month_hours = 24 * each_hour(np.arange(12)) + np.arange(HOURS) % 24
    is_ever_bright = (means(month_hours, ghi, 12 * 24) > _DIM_W_M2 / 4)[month_hours]
    is_night = np.isnan(ghi) & ((after - before) % HOURS <= _LONGEST_NIGHT_H) & ~is_ever_bright
    is_night &= np.maximum(ghi[before], ghi[after]) < _DIM_W_M2
    if is_night.sum() < 0.2 * HOURS:
        return hourly
    notes.warn(Message("nights_dark"))
    return np.where(is_night & np.isnan(hourly), 0, hourly)


def _gathered(minutes: Array, records: Columns, notes: Notes) -> Columns:
    hours, year = hours_of_year(minutes, notes), {}
    for name, values in records.items():
        hourly = means(hours, values)
        if name != "temp":
            hourly = _with_dark_nights(hourly, means(hours, records["ghi"]), notes)
        if name != "ghi" and thin_months(hourly).any():
            notes.warn(Message("too_many_gaps", label=_LABELS[name]))
        else:
            year[name] = completed(hourly, _LABELS[name], notes)
    clock_hours = len(np.unique(minutes[hours >= 0] // 60))
    if (hours >= 0).sum() > 1.5 * clock_hours:
        notes.warn(Message("averaged_to_hours"))
    years = calendar(minutes)[0]
    if clock_hours > HOURS + 48 and len(np.unique(years)) <= 100:
        notes.warn(Message("typical_months", first=years.min(), last=years.max()))
        return _typical(hours, years, records, year)
    return year


def _timing(origin: Origin, clock: Clock, year: Columns, notes: Notes) -> tuple[int, float]:
    """The hours to add to reach local standard time, and the sun's offset on that clock."""
    offset_h = offset_from_daylight_h(year["ghi"])
    roll_h, near_h = shift_to_site(offset_h, origin.longitude_deg, clock, notes)
    if origin.latitude_deg is not None and "dni" in year:
        offset_h = offset_from_components_h(origin.latitude_deg, near_h, year["ghi"], year["dni"], year["dhi"])
    return roll_h, wrapped_h(offset_h - roll_h)


def hourly_climate(origin: Origin, clock: Clock, columns: Columns, notes: Notes) -> Climate:
    """From irradiance in W/m², and temperatures in °C."""
    check_site(origin)
    records = {name: _cleaned(name, values) for name, values in columns.items()}
    records = {name: values for name, values in records.items() if not np.isnan(values).all()}
    if "ghi" not in records:
        raise ReadError(Message("no_ghi"))
    year = _gathered(clock.minutes, records, notes)
    diffuse_kwh_m2_d = month_means(year["dhi"]) * 0.024 if "dhi" in year else None
    if not all(name in year and year[name].any() for name in ("dni", "dhi")):
        year = {name: values for name, values in year.items() if name in ("ghi", "temp")}
    roll_h, offset_h = _timing(origin, clock, year, notes)
    local = {name: (np.roll(values, roll_h).round(1) + 0.0).tolist() for name, values in year.items()}
    hourly = HourlyWeather(
        latitude_deg=origin.latitude_deg,
        longitude_deg=origin.longitude_deg,
        sun_offset_h=round(offset_h, 4),
        ghi_w_m2=local["ghi"],
        dni_w_m2=local.get("dni"),
        dhi_w_m2=local.get("dhi"),
        air_temp_c=local.get("temp"),
    )
    air_temp_c = month_means(year["temp"]) if "temp" in year else None
    return checked_climate(origin, month_means(year["ghi"]) * 0.024, air_temp_c, notes, hourly, diffuse_kwh_m2_d)
