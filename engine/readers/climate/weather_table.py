"""Any table of time-stamped weather, whoever made it: NSRDB, SAM, PVsyst, Solargis, CAMS, Open-Meteo or a logger."""

import re
from dataclasses import replace

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Label, NoColumnFits, Notes, named_source, some
from engine.readers.climate import roles
from engine.readers.climate.monthly_means import (
    TYPICAL,
    Climate,
    Columns,
    Origin,
    monthly_climate,
    place_name,
    weather_file,
)
from engine.readers.climate.roles import (
    DIFFUSE,
    DIRECT,
    ENERGIES,
    HORIZONTAL,
    OTHER_PLANE,
    energy_unit,
    judged_unit,
    stated_text,
    temp_c,
)
from engine.readers.climate.sun_offset import Clock, offset_from_daylight_h, site_longitude_deg, wrapped_h
from engine.readers.climate.weather_year import hourly_climate
from engine.readers.numbers import ReadError
from engine.readers.tables.cells import fold, has, short, within
from engine.readers.tables.columns import Column
from engine.readers.tables.matcher import Match, Role, match
from engine.readers.tables.table import Table
from engine.readers.tables.titles import description, stated, stated_site
from engine.readers.times.records import Records, find_records
from engine.readers.times.series_figures import gains, is_counted_up
from engine.readers.times.stamp_columns import Stamps, find_stamps, stamps_from_new_year
from engine.readers.times.stamps import DAY_MIN, hour_of_year
from engine.readers.times.standard_time import are_ends, standard_time
from engine.readers.times.year import count_distinct
from engine.readers.times.zones import usable_zone_h
from engine.solar.sun import sun_by_hour

# From the data set descriptions of the German weather service (DWD) and of ERA5.
_CODES = {
    "fg lberg": "GHI (J/cm²)",
    "fg strahl": "GHI (J/cm²)",
    "gs 10": "GHI (J/cm²)",
    "fd lberg": "DHI (J/cm²)",
    "fd strahl": "DHI (J/cm²)",
    "ds 10": "DHI (J/cm²)",
    "ssrd": "GHI (J/m²)",
}
_UNIT_HEADING = r"(?:units?|uom|einheit|unite|unidad|unidade|eenheid)$"
_MAX_CODE_CHARS = 4
_ON_THE_HORIZONTAL = r"bhi|gb h\b|\w*hori[sz]on|beam ?hor|direct radiation"
_NORMAL = r"dni|bni|dn$|bn$|gb n\b|normal|beam"
_PLAUSIBLE_W_M2 = (40, 400)  # yearly means, with a margin round the high Arctic's and the Atacama's
_FLAT_NAMES = {"g i": "GHI", "gb i": "BHI", "gd i": "DHI"}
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


def _legend(records: Records, heading: str) -> str:
    """The legend's line for a heading, cut after its unit, since the rest may mention other quantities."""
    line = description(records.titles, heading)
    return " ".join(re.split(r"(?<=[)\]])", part)[0] for part in line.split(" / "))


def _meaning(records: Records, at: int) -> str:
    """The heading, or what the legend or the data set says of one that is only a code."""
    heading = records.header[at]
    if fold(heading) in _CODES and not energy_unit(description(records.titles, heading)):
        return _CODES[fold(heading)]
    if len(heading) <= _MAX_CODE_CHARS and not has(f"{HORIZONTAL}|{DIFFUSE}|{DIRECT}|{OTHER_PLANE}", heading):
        return _legend(records, heading) or heading
    return heading


def _stated_factor(text: str) -> float:
    """Weather services keep whole numbers by counting in tenths."""
    return 0.1 if has(r"in 0 1\b|tenths|1 10\b|zehntel|dixieme", text) else 1.0


def _with_column_for_each_quantity(records: Records, time_columns: frozenset[int]) -> Table | None:
    """From rows of a time, a quantity's name and its value. None for any other layout."""

    def named(pattern: str) -> int | None:
        return next((at for at, text in enumerate(records.header) if has(pattern, text)), None)

    name_at, value_at = named("param|variable|element|quantity|sensor|metric"), named(r"(?:value|wert|valeur|valor)$")
    labels = None if name_at is None else records.labels(name_at)
    if name_at is None or value_at is None or labels is None:
        return None
    unit_at, times, (names, codes) = named(_UNIT_HEADING), sorted(time_columns), labels
    headings, values = list(names), dict[tuple[str, ...], list[str]]()
    for row, code in zip(records.rows, codes.tolist(), strict=True):
        values.setdefault(tuple(row[at] for at in times), [""] * len(names))[code] = row[value_at]
        if unit_at is not None:
            headings[code] = f"{names[code]} ({row[unit_at]})"
    header = [*(records.header[at] for at in times), *headings]
    return Table.of([*records.titles, header, *([*time, *cells] for time, cells in values.items())])


def _headings(records: Records) -> list[str]:
    headings = [_meaning(records, at) for at in range(len(records.header))]
    if stated(records.titles, "slope") == 0 and not has(r"\w*axis|track", records.title.split("Azimuth")[0]):
        # PVGIS's names for the array's plane, which here is the horizontal.
        return [_FLAT_NAMES.get(fold(text), text) for text in headings]
    return headings


def _roles(records: Records) -> list[Role]:
    def in_watts(columns: list[Column]) -> list[Column]:
        """Loggers give one sensor twice, as power and as energy. The power has more digits."""
        if len(columns := roles.plainest(columns) or columns) < 2:
            return columns
        light = np.nan_to_num([within(records.figures(each.at), 0, np.inf) for each in columns])
        if not light.std(1).all() or np.corrcoef(light).min() < 0.995:
            return columns
        low, high = _PLAUSIBLE_W_M2
        return [each for each, mean in zip(columns, light.mean(1), strict=True) if low < mean < high]

    def is_surely_ghi(column: Column) -> bool:
        return roles.is_light(column) and not roles.is_doubtful(column, records.title)

    part = replace(roles.DHI, against=f"{roles.DHI.against}|{roles.SHARE}", fits=roles.is_light)
    beam = replace(part, words=roles.DIRECT, against=f"{part.against}|{roles.DIFFUSE}")
    return [
        roles.TEMP,
        replace(roles.GHI, fits=is_surely_ghi, settle=in_watts),
        part,
        replace(
            beam,
            name="bhi",
            label=Message("label_beam_on_the_horizontal"),
            fits=lambda column: has(_ON_THE_HORIZONTAL, column.heading) and not has("normal", column.heading),
        ),
        replace(
            beam,
            name="dni",
            label=Message("label_beam_facing_the_sun"),
            fits=lambda column: has(_NORMAL, column.heading),
        ),
    ]


def _matched_columns(records: Records, stamps: Stamps, notes: Notes) -> Match:
    """With “ghi”, or else with “dhi” and a beam to work it out from."""
    found = match(_roles(records), _headings(records), records.rows, notes, fixed=stamps.labels)
    if "ghi" in found:
        roles.note_surface(found, records.title, notes)
    elif "dhi" not in found or ("bhi" not in found and "dni" not in found):
        held = some((each.name for each in found.columns if each.holds_figures and each.at not in found.fixed), 12)
        raise NoColumnFits(Message("ghi_not_among", names=held) if held else Message("no_ghi"))
    found.name_unused(notes)
    return found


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
    fitting = (unit for unit in usual if _PLAUSIBLE_W_M2[0] < mean * _as_w_m2(unit, step_min) < _PLAUSIBLE_W_M2[1])
    return next(fitting, None) if mean else "w"


def _columns(records: Records, stamps: Stamps, found: Match, notes: Notes) -> Columns:
    """The oldest first. A column of irradiance that states no unit, or the same one, is in the unit of the first."""
    columns: Columns = {}
    units: dict[str, str] = {}  # by what the column states
    order = stamps.oldest_first()
    for role in [role for role in ("ghi", "dhi", "dni", "bhi", "temp") if role in found]:
        column = found.column(role)
        legend = description(records.titles, records.header[column.at])
        values = records.typed_figures(column.at, notes)[order] * _stated_factor(column.heading)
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
    """A rough irradiance, which is enough to tell day from night."""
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
        stamps = stamps_from_new_year(records, notes)
    if stamps is None or stamps.step_min >= _SHORTEST_MONTH_MIN:
        return None
    if count_distinct(stamps.minutes) < 0.6 * len(stamps.minutes):
        wide = _with_column_for_each_quantity(records, stamps.columns)
        if wide and (turned := find_records(wide)):
            return read_weather_table(turned, notes)
    origin, found = _origin(records), _matched_columns(records, stamps, notes)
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
