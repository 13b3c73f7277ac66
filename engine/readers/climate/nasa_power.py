"""NASA POWER climatologies and monthly, daily and hourly series, as CSV or JSON of either API version."""

import re
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.climate.monthly_means import UNITS, Climate, Columns, Origin, monthly_climate
from engine.readers.climate.roles import ENERGIES, energy_unit
from engine.readers.climate.sun_offset import Clock
from engine.readers.climate.weather_year import hourly_climate
from engine.readers.files.json_values import cell, dig
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import figure, figures, find, fold, short
from engine.readers.tables.table import Table, check_width, column
from engine.readers.tables.titles import stated_site
from engine.readers.times.months import named_month
from engine.readers.times.stamps import DAY_MIN, calendar, read_stamps, to_minutes

GHI = "ALLSKY_SFC_SW_DWN"
PARAMETERS = {GHI: "ghi", "ALLSKY_SFC_SW_DIFF": "dhi", "T2M": "temp"}
_CLIMATOLOGY_YEAR = 1
_DATE_NAMES = ("year", "mo", "mm", "dy", "dd", "doy", "hr")
Series = dict[str, tuple[Array, Array]]  # parameter: its stamps in minutes, and its values


def _climate(series: Series, site: tuple[float | None, float | None], unit: str, is_utc: bool, notes: Notes) -> Climate:
    if GHI not in series:
        raise ReadError(Message("power_no_ghi", parameter=GHI))
    minutes = series[GHI][0]
    if len(np.unique(minutes)) < len(minutes):
        raise ReadError(Message("several_places"))
    years, _, days = calendar(minutes)
    is_hourly, is_daily = bool((minutes % DAY_MIN).any()), bool((days > 1).any())
    source = "source_power_monthly"
    if (years == _CLIMATOLOGY_YEAR).all():
        source = "source_power_climatology"
    elif is_hourly:
        source = "source_power_hourly"
    elif is_daily:
        source = "source_power_daily"
    origin = Origin(Message(source), Message("uncertain_power"), *site)
    columns = {PARAMETERS[name]: values for name, (own, values) in series.items() if np.array_equal(own, minutes)}

    def scaled(factor: Array | float) -> Columns:
        return {key: values if key == "temp" else values * factor for key, values in columns.items()}

    if is_hourly:
        solar_zone_h = (site[1] or 0) / 15
        clock = Clock(minutes, 0, round(solar_zone_h)) if is_utc else Clock(minutes, solar_zone_h)
        return hourly_climate(origin, clock, scaled(ENERGIES.get(energy_unit(unit), 1)), notes)
    offered = {key: UNITS[key][0] for key in ("kwh_d", "mj_d", "wh_d", "w")}
    guess = {"kwh": "kwh_d", "mj": "mj_d", "wh": "wh_d", "w": "w"}.get(energy_unit(unit))
    question = Message("unit_unclear", name=GHI)
    chosen = notes.choose("ghi_unit", Message("label_unit_of", label=GHI), offered, guess, question)
    if is_daily and (absent := int(np.ptp(minutes)) // DAY_MIN + 1 - len(minutes)):
        notes.warn(Message("days_skipped", count=absent))
    return monthly_climate(origin, minutes, scaled(UNITS[chosen][1]), notes)


def _months_across(header: list[str], rows: Table, name_at: int) -> Series:
    month_at = {month: at for at, text in enumerate(header) if (month := named_month(text))}
    year_at = find(header, "year")
    series = {}
    for name in PARAMETERS:
        if own := [row for row in rows if row[name_at].upper() == name]:
            years = [str(_CLIMATOLOGY_YEAR) if year_at is None else row[year_at] for row in own for _ in month_at]
            minutes = to_minutes(figures(years, "YEAR"), np.tile(list(month_at), len(own)), np.ones(len(years)))
            series[name] = minutes, figures([row[at] for row in own for at in month_at.values()], name)
    return series


def _dates_down(header: list[str], rows: Table) -> Series:
    names = (*_DATE_NAMES, *map(fold, PARAMETERS))
    got = {name: figures(column(rows, at), header[at]) for name in names if (at := find(header, name)) is not None}
    ones = np.ones(len(rows))
    month, day = got.get("mo", got.get("mm")), got.get("dy", got.get("dd", ones))
    if "year" in got and month is not None:
        minutes = to_minutes(got["year"], month, day, got.get("hr", 0.0))
    elif "year" in got and "doy" in got and np.isin(got["doy"], range(1, 367)).all():
        minutes = to_minutes(got["year"], ones, ones) + (got["doy"].astype(int) - 1) * DAY_MIN
    elif (date_at := find(header, "date", "yyyymmdd")) is not None:
        minutes = read_stamps(column(rows, date_at))[0]
    else:
        raise ReadError(Message("dates_invalid"))
    return {name: (minutes, got[fold(name)]) for name in PARAMETERS if fold(name) in got}


def read_power_table(table: Table, notes: Notes) -> Climate | None:
    top = table[:100]
    start = next((at + 1 for at, row in enumerate(top) if fold(row[0]).endswith("end header")), None)
    if start is None and any(GHI in row for row in top):  # the header block was deleted
        headed = (at for at, row in enumerate(top) if find(row, "parameter", "year", "date") is not None)
        start = next(headed, None)
    if start is None or start >= len(table):
        return None
    above, header = table[:start], table[start]
    rows = table[start + 1 :].where([any(row[1:]) for row in table[start + 1 :]])
    check_width(header, rows)
    name_at = find(header, "parameter")
    series = _dates_down(header, rows) if name_at is None else _months_across(header, rows, name_at)
    known = {*_DATE_NAMES, *map(fold, PARAMETERS), "date", "yyyymmdd", "lat", "lon", ""}
    names = header if name_at is None else rows.cells(name_at)
    notes.name_unused((short(name) for name in names if fold(name) not in known), "series_unused")
    site = stated_site(above)
    lat_at, lon_at = find(header, "lat"), find(header, "lon")
    if lat_at is not None and lon_at is not None and rows:
        if len({(row[lat_at], row[lon_at]) for row in rows}) > 1:
            raise ReadError(Message("several_places"))
        if None in site:
            site = figure(rows[0][lat_at], "LAT"), figure(rows[0][lon_at], "LON")
    lines = [" ".join(row) for row in above]
    unit = next((line for line in lines if re.match(rf"{GHI}\b", line, re.IGNORECASE)), "")
    return _climate(series, site, unit, any("in UTC" in line for line in lines), notes)


def _json_series(values: dict[str, Any], name: str) -> tuple[Array, Array]:
    dates, texts = [], []
    for key, value in values.items():
        if found := re.fullmatch(r"(\d{4})(\d\d)(\d\d)?(\d\d)?", key):
            date = [int(found[1]), int(found[2]), int(found[3] or 1), int(found[4] or 0)]
        else:
            date = [_CLIMATOLOGY_YEAR, int(key) if re.fullmatch(r"\d\d?", key) else named_month(key[:20]) or 13, 1, 0]
        if date[1] != 13:  # the year's mean
            dates.append(date)
            texts.append(cell(value))
    return to_minutes(*np.array(dates).reshape(-1, 4).T), figures(texts, name)


def read_power_json(document: Any, notes: Notes) -> Climate | None:
    feature = dig(document, "features", 0) or document
    parameters = dig(feature, "properties", "parameter")
    if not isinstance(parameters, dict):
        return None
    if dig(document, "features", 1):
        raise ReadError(Message("several_places"))
    series = {
        name: _json_series(parameters[name], name) for name in PARAMETERS if isinstance(parameters.get(name), dict)
    }
    notes.name_unused((short(name) for name in parameters if name not in PARAMETERS), "series_unused")
    longitude, latitude = (figure(cell(dig(feature, "geometry", "coordinates", at)), "coordinates") for at in (0, 1))
    unit = dig(document, "parameters", GHI, "units") or dig(document, "parameterInformation", GHI, "units")
    return _climate(series, (latitude, longitude), cell(unit), dig(document, "header", "time_standard") == "UTC", notes)
