"""Other countries' dates, and loggers that fail. Expected values are those that the tests wrote into the files."""

from datetime import datetime, timedelta
from itertools import accumulate

import pytest
from pytest import approx

from engine.messages import Message
from engine.readers import read_array_output, read_climate, read_loads, read_metered_output
from tests.engine.readers import samples as s
from tests.engine.readers.messages import refused, warns

HOURS = s.times()
DATES = {
    "thai": ("Time", lambda t: f"{t:%d/%m}/{t.year + 543} {t:%H:%M}"),
    "year_first": ("Time", "{:%y/%m/%d %H:%M}".format),
    "korean": ("Time", lambda t: f"{t:%Y-%m-%d} {'오전' if t.hour < 12 else '오후'} {t:%I:%M}"),
    "spreadsheet_days": ("Data", lambda t: f"{43101 + (t - HOURS[0]) / timedelta(days=1):.5f}"),
    "am_in_a_column": ("Date,Time,AM/PM", "{:%m/%d/%Y,%I:%M,%p}".format),
}


def series(heading, values):
    return s.lines(f"Time,{heading}", (f"{t},{value}" for t, value in zip(HOURS, values, strict=True)))


@pytest.mark.parametrize("name", DATES)
def test_dates(name):
    headings, stamp = DATES[name]
    loads = read_loads(s.meter(stamp, f"{headings},Load (kW)"))
    assert loads.hourly.power_kw == approx([s.load_kw(t) for t in HOURS]) and not loads.warnings


def test_midnight_may_close_the_day_that_it_is_dated():
    data = s.meter(lambda t: f"{t:%Y-%m-%d},{(t.hour + 1) % 24:02}:00", "Date,Time,Load (kW)")
    assert read_loads(data).hourly.power_kw == approx([s.load_kw(t) for t in HOURS])


def test_unknown_dates_from_july_do_not_start_in_january():
    with refused(Message("not_a_date", text="Sun Jul 1 00:00:00 2018")):
        read_loads(s.meter(datetime.ctime, hours=s.times(datetime(2018, 7, 1))))


@pytest.mark.parametrize("headings", ["Grid (kW),Genset (kW)", "Grid import (kW),Generator (kW)"])
def test_neither_the_grid_nor_a_genset_is_the_whole_load(headings):
    data = series(headings, ("0,2" if t.day % 3 else "2,0" for t in HOURS))
    with refused(Message("columns_tie")):
        read_loads(data)
    assert set(read_loads(data, {"load_column": "sum"}).hourly.power_kw) == {2}


@pytest.mark.parametrize(
    "reading",
    [
        lambda hour: 0 if hour % 400 in (70, 71) else 5000 + 2 * hour,
        lambda hour: "unavailable" if hour == 70 else 5000 + 2 * hour,
        lambda hour: 2 * (hour % 730) + 1,
    ],
    ids=["drops_to_zero", "unavailable", "reset_monthly"],
)
def test_a_register_that_falls_is_still_a_register(reading):
    assert set(read_loads(series("Energy (kWh)", map(reading, range(8760)))).hourly.power_kw) == {2}


def test_a_total_of_the_day_so_far_is_no_load():
    with refused(Message("column_in_other_unit", units=["kwh/d"])):
        read_loads(series("Consumption today (kWh)", (2 * (t.hour + 1) for t in HOURS)))


def test_a_loggers_largest_number_is_a_gap():
    loads = read_loads(series("Load (kW)", (65535 if hour == 99 else 2 for hour in range(8760))))
    assert set(loads.hourly.power_kw) == {2} and warns(loads, Message("spikes_left_out", count=1))


def test_a_plants_running_total_survives_a_failed_reading():
    totals = [0 if day == 100 else total for day, total in enumerate(accumulate([40] * 365, initial=9000))][1:]
    rows = (f"{t:%Y-%m-%d},{total}" for t, total in zip(s.times(step_min=1440), totals, strict=True))
    assert read_metered_output(s.lines("Date,Yield (kWh)", rows)).energy_kwh == approx([40 * days for days in s.DAYS])


@pytest.mark.parametrize("sizes_kwp", [{"1": 5, "2": 5}, {"INV-01": 6, "INV-02": 4}])
def test_the_rows_of_numbered_inverters_are_added(sizes_kwp):
    rows = (f"{t},{name},{size * s.ghi(t)}" for t in HOURS for name, size in sizes_kwp.items())
    output = read_array_output(s.lines("Time,Inverter,DC power (W)", rows), {"rated_kwp": 10})
    assert sum(output.kw_per_kwp) == approx(sum(map(s.ghi, HOURS)) / 1000)


@pytest.mark.parametrize(("names", "code"), [(("East", "Plant"), "several_series"), (("", ""), "stamps_shared")])
def test_other_rows_that_share_their_times_are_not_averaged(names, code):
    rows = (f"{t},{name},{size * s.ghi(t)}" for t in s.times(days=20) for name, size in zip(names, (6, 4), strict=True))
    with refused(Message(code)):
        read_array_output(s.lines("Time,Inverter,DC power (W)", rows), {"rated_kwp": 10})


def test_irradiance_may_group_its_thousands():
    rows = (f'{t},"{1050 if t.hour == 12 else 0:,}",25.5' for t in HOURS)
    assert read_climate(s.lines("Time,GHI (W/m2),Temperature (C)", rows)).ghi_kwh_m2_d == approx([1.05] * 12)


@pytest.mark.parametrize(
    ("title", "site"),
    [
        ("Latitud: 16°24' Sur\nLongitud: 71°30' Oeste", (-16.4, -71.5)),
        ("Latitud: -16.4 S\nLongitud: 71.5 O", (-16.4, -71.5)),
        ("Breitengrad: 52.5 N\nLängengrad: 13.4 O", (52.5, 13.4)),
    ],
)
def test_a_titles_position_may_name_its_sides(title, site):
    climate = read_climate(s.lines(title) + s.month_table())
    assert (climate.latitude_deg, climate.longitude_deg) == approx(site)


def test_months_beside_the_date_of_their_export():
    rows = (f"2026-01-15,{datetime(2025, month, 1):%B},{s.DAYS[month - 1] * 40}" for month in range(1, 13))
    read = read_metered_output(s.lines("Exported on,Month,Yield (kWh)", rows))
    assert read.energy_kwh == approx([40 * days for days in s.DAYS])
