"""The hourly formats: EPW, TMY2 and TMY3. Each reader gives None for another format."""

import re
from dataclasses import replace

from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.climate.monthly_means import TYPICAL, Climate, Origin, named_columns, place_name, weather_file
from engine.readers.climate.sun_offset import Clock
from engine.readers.climate.weather_year import hourly_climate
from engine.readers.files.documents import Document
from engine.readers.limits import MAX_TABLE_ROWS
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import figure, figures, fold, is_number
from engine.readers.tables.columns import TIME
from engine.readers.tables.table import TOO_MANY, Table, column
from engine.readers.times.stamps import is_date, read_stamps, typical_year_minutes, with_midnights_as_ends
from engine.readers.times.zones import usable_zone_h

_TMY2_SITE = re.compile(
    r"\s*\d{5} +(\S.{0,30}?) +([-+]?\d\d?) +([NS]) *(\d\d?) +(\d\d?) +([EW]) *(\d{1,3}) +(\d\d?) +-?\d+\s*\n"
)
_TMY2_FIELDS = {"ghi": (16, 20), "dni": (22, 26), "dhi": (28, 32), "temp": (66, 70)}
_EPW_FIELDS = {"temp": 6, "ghi": 13, "dni": 14, "dhi": 15}
_TMY3_HEADINGS = {f"{name} w {m2}": name for name in ("ghi", "dni", "dhi") for m2 in ("m 2", "m2")}
_TMY3_HEADINGS["dry bulb c"] = "temp"


def _zone_h(text: str) -> float | None:
    return usable_zone_h(figure(text, Message("label_time_zone")))


def _epw_site(location: list[str]) -> tuple[float | None, float | None, float | None]:
    """Latitude, longitude and zone are fields 7 to 9, unless a comma in a name or a number has added a field."""
    last = max(at for at, text in enumerate(location) if text)
    # After a comma in the town's name, the station's number is seventh.
    is_pushed = last > 9 and not (is_number(location[6]) and re.fullmatch(r"-?\d\d?(?:[.,]\d*)?", location[6]))
    fields = location[last - 3 : last + 1] if is_pushed else location[6 : max(last, 9) + 1]
    if len(fields) >= 6 and not any("." in text for text in fields):  # the angles' decimal commas
        fields = [f"{fields[0]}.{fields[1]}", f"{fields[2]}.{fields[3]}", *fields[4:]]
    if len(fields) >= 5 and fields[3] in ("0", "00", "5", "50", "75") and "." not in fields[2]:
        fields[2] = f"{fields[2]}.{fields[3]}"
    return (
        figure(fields[0], Message("label_latitude")),
        figure(fields[1], Message("label_longitude")),
        _zone_h(fields[2]),
    )


def read_epw(table: Table, notes: Notes) -> Climate | None:
    start = next((at for at, row in enumerate(table[:10]) if fold(row[0]) == "location"), None)
    if start is None or len(table[0]) < 16 or not any(fold(row[0]) == "data periods" for row in table[:30]):
        return None
    site = table[start]
    rows = table.where([text.isdecimal() for text in table.cells(0)])
    (latitude, longitude, zone_h), local_zone_h = _epw_site(site), None
    is_from_pvgis = site[4] == "ECMWF/ERA"
    if is_from_pvgis and longitude is not None:  # PVGIS names a zone but writes UTC
        zone_h, local_zone_h = 0, round(longitude / 15)
    if rows and not rows[-1][min(16, table.width - 1)]:  # a line cut short
        rows = rows[:-1]
    year, month, day, hour = (figures(column(rows, at), TIME) for at in range(4))
    clock = Clock(typical_year_minutes(year, month, day, hour - (0 not in hour)), zone_h, local_zone_h)
    columns = {
        name: figures(column(rows, at), Message("label_column", number=at + 1)) for name, at in _EPW_FIELDS.items()
    }
    place = place_name(*site[1:4])
    origin = Origin(weather_file("EPW", place_name(site[4], place)), TYPICAL, latitude, longitude, place)
    return replace(hourly_climate(origin, clock, columns, notes), counts_terrain=is_from_pvgis or "PVGIS" in site[4])


def read_tmy2(document: Document, notes: Notes) -> Climate | None:
    site = _TMY2_SITE.match(document.start[:200])
    if not site:
        return None
    text = document.text()
    if text.count("\n") > MAX_TABLE_ROWS:
        raise ReadError(TOO_MANY)
    lines = [line for line in map(str.strip, text.strip().split("\n")[1:]) if len(line) >= 70]
    year, month, day, hour = (figures([line[at : at + 2] for line in lines], TIME) for at in (0, 2, 4, 6))
    columns = {name: figures([line[a:b] for line in lines], name) for name, (a, b) in _TMY2_FIELDS.items()}
    columns["temp"] /= 10
    latitude = (int(site[4]) + int(site[5]) / 60) * (1 if site[3] == "N" else -1)
    longitude = (int(site[7]) + int(site[8]) / 60) * (1 if site[6] == "E" else -1)
    place = " ".join(site[1].split())
    origin = Origin(weather_file("TMY2", place), TYPICAL, round(latitude, 5), round(longitude, 5), place)
    return hourly_climate(
        origin, Clock(typical_year_minutes(1900 + year, month, day, hour - 1), _zone_h(site[2])), columns, notes
    )


def read_tmy3(table: Table, notes: Notes) -> Climate | None:
    start = next((at for at, row in enumerate(table[:10]) if fold(row[0]) == "date mm dd yyyy"), None)
    if start is None or len(table[0]) < 6:
        return None
    site = table[start - 1] if start else [""] * 6
    rows = table[start + 1 :].where(list(map(is_date, table[start + 1 :].cells(0))))
    times = ("24:00" if "1900" in text else text for text in rows.cells(1))  # a spreadsheet gave it a date of its own
    stamps = (f"{date.split()[0]} {time}" for date, time in zip(rows.cells(0), times, strict=True))
    minutes = with_midnights_as_ends(read_stamps(stamps)[0]) - 1
    place = place_name(*site[1:3])
    latitude, longitude = figure(site[4], Message("label_latitude")), figure(site[5], Message("label_longitude"))
    origin = Origin(weather_file("TMY3", place), TYPICAL, latitude, longitude, place)
    columns = named_columns(table[start], rows, _TMY3_HEADINGS, 2, notes)
    return hourly_climate(origin, Clock(minutes, _zone_h(site[3])), columns, notes)
