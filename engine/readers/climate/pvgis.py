"""PVGIS monthly radiation, typical years and hourly series, as CSV or JSON."""

import re
from dataclasses import replace

import numpy as np

from engine.messages import Message
from engine.months import MONTH_DAYS
from engine.readers.choices import Notes, named_source
from engine.readers.climate.monthly_means import Climate, Origin, monthly_climate, named_columns
from engine.readers.climate.sun_offset import Clock
from engine.readers.climate.weather_year import hourly_climate
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import figures, find, fold, has, short, within
from engine.readers.tables.table import Rows, Table, column
from engine.readers.tables.titles import stated, stated_site
from engine.readers.times.months import named_month
from engine.readers.times.stamps import is_date, read_stamps, to_minutes

_DATABASE = "radiation (?:database|db)"
_SATELLITES = ("sarah", "nsrdb", "cmsaf")
_TYPICAL_YEAR = {"g h": "ghi", "gb n": "dni", "gd h": "dhi", "t2m": "temp"}
_ON_A_FLAT_PLANE = {"g i": "ghi", "gb i": "bhi", "gd i": "dhi", "t2m": "temp"}
_MONTHLY = ("h h m", "h i opt m", "h i m", "hb n m")


def _hourly(above: Rows, header: list[str], rows: Table, notes: Notes) -> Climate:
    rows, is_typical_year = rows.where(list(map(is_date, rows.cells(0)))), find(header, "g h") is not None
    if not is_typical_year:
        # With tracking, PVGIS gives a dash for the slope or the azimuth.
        slope_deg = stated(above, "slope")
        if slope_deg != 0 or any(re.match(r"(?i)azimuth\W* -(?!\d)", " ".join(row)) for row in above):
            raise ReadError(Message("pvgis_on_a_slope", slope_deg=slope_deg) if slope_deg else Message("pvgis_tilted"))
    columns = named_columns(header, rows, _TYPICAL_YEAR if is_typical_year else _ON_A_FLAT_PLANE, 1, notes)
    if (beam := columns.pop("bhi", None)) is not None and "dhi" in columns:
        columns["ghi"] = beam + columns["dhi"]
    origin = _origin(above, Message("source_pvgis_typical" if is_typical_year else "source_pvgis_hourly"))
    local_zone_h = None if origin.longitude_deg is None else round(origin.longitude_deg / 15)
    return hourly_climate(origin, Clock(read_stamps(rows.cells(0))[0], 0, local_zone_h), columns, notes)


def _monthly(above: Rows, header: list[str], rows: Rows, notes: Notes) -> Climate:
    # Doubled tabs leave empty columns, which the headings do not always share.
    if "" in header[:2]:
        header, *rows = ([text for text in row if text] for row in [header, *rows])
        rows = [row + [""] * len(header) for row in rows]
    rows = [row for row in rows if row[0].isdecimal()]
    columns = named_columns(header, rows, {"h h m": "ghi", "t2m": "temp", "kd": "diffuse_share"}, 2, notes)
    if "ghi" not in columns:
        raise ReadError(Message("pvgis_no_ghi"))
    years = figures(column(rows, 0), header[0])
    months = figures([str(named_month(text) or text) for text in column(rows, 1)], Message("label_month"))
    minutes = to_minutes(years, months, np.ones(len(rows)))
    days = MONTH_DAYS[months.astype(int) - 1] + ((months == 2) & (years % 4 == 0))
    columns["ghi"] = within(columns["ghi"], 0, 500) / days
    if "diffuse_share" in columns:
        columns["dhi"] = columns["ghi"] * within(columns["diffuse_share"], 0, 1)
    return monthly_climate(_origin(above, Message("source_pvgis_monthly")), minutes, columns, notes)


def _title(above: Rows, name: str) -> str:
    lines = (" ".join(row) for row in above if has(name, row[0]))
    return next((line.partition(":")[2].strip() for line in lines), "")


def _origin(above: Rows, kind: Message) -> Origin:
    database = _title(above, _DATABASE)
    uncertainty = Message("uncertain_sarah_3" if "SARAH3" in database else "uncertain_pvgis")
    return Origin(named_source(kind, short(database, 170)), uncertainty, *stated_site(above))


def read_pvgis(table: Table, notes: Notes) -> Climate | None:
    for start, header in enumerate(table[:160]):
        above, rows = table[:start], table[start + 1 :]
        if fold(header[0]) in ("time utc", "time") and find(header, "g h", "g i", "gb i") is not None:
            climate = _hourly(above, header, rows, notes)
        elif fold(header[0]) == "year" and find(header, "month") in (1, 2) and find(header, *_MONTHLY) is not None:
            climate = _monthly(above, header, rows, notes)
        else:
            continue
        # PVGIS counts the terrain unless asked not to, and only its JSON says which.
        return replace(
            climate,
            counts_terrain=fold(_title(above, "use horizon")) not in ("false", "0"),
            is_from_satellites=any(name in _title(above, _DATABASE).lower() for name in _SATELLITES),
        )
    return None
