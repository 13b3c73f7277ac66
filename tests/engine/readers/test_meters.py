"""Meters' exports in their makers' layouts. Expected values are those that the tests wrote into the files."""

from datetime import UTC, datetime

import numpy as np
import pytest
from pytest import approx

from engine.messages import Message
from engine.readers import NeedsChoice, read_loads
from tests.engine.readers import samples as s
from tests.engine.readers.files.meters import DAYS, HOUR, METERS, fluvius, green_button, nem12, office_kw, rows
from tests.engine.readers.messages import refused, warns

YEAR_KW = np.array([s.load_kw(time) for time in s.times()])


@pytest.mark.parametrize("name", METERS)
def test_meters(name):
    assert read_loads(METERS[name]()).hourly.power_kw == approx(YEAR_KW, abs=0.011 if "merged" in name else 1e-3)


@pytest.mark.parametrize(
    ("name", "left_out"),
    [
        (
            "fluvius",
            [
                Message("series_unused", names=["Injectie Dag"]),
                Message("columns_unused", names=["EAN-code"]),
                Message("site_exports"),
            ],
        ),
        ("nem12", [Message("series_unused", names=["B1", "Q1"]), Message("site_exports")]),
        ("green_button", [Message("series_unused", names=[Message("label_exported_readings")])]),
        ("usage_and_cost", [Message("columns_unused", names=["COST", "NOTES"])]),
        ("day_rows", [Message("columns_unused", names=["Total kWh"])]),
    ],
)
def test_what_is_left_out_is_named(name, left_out):
    assert warns(read_loads(METERS[name]()), *left_out)


@pytest.mark.parametrize(
    "data",
    [
        s.meter(lambda t: f"{t - 3 * HOUR}", "timeUTC,kW"),
        s.meter(lambda t: f"{t - HOUR}", "Time (UTC+02:00),kW"),
        s.meter(lambda t: f"{t - 3 * HOUR}", "Time zone: UTC\nTime,kW"),
        s.meter(lambda t: f"{t - 8 * HOUR:%Y-%m-%dT%H:%M}-05:00"),
        s.meter(lambda t: int(t.replace(tzinfo=UTC).timestamp()) - 3 * 3600, "Unix time,kW"),
        s.meter(),
    ],
    ids=["joined", "heading", "title", "offset", "epoch", "local"],
)
def test_every_clock_lands_on_the_sites(data):
    assert read_loads(data, {"time_zone": 3}).hourly.power_kw == approx(YEAR_KW, abs=1e-3)


def test_half_an_hour_shares_a_reading_between_two_hours():
    data = s.lines("Time UTC,kW", (f"{t},{4 if t.hour == 12 else 0}" for t in s.times()))
    assert read_loads(data, {"time_zone": "5.5"}).hourly.power_kw[16:20] == [0, 2, 2, 0]


def test_nem12_keeps_market_time_which_is_half_an_hour_ahead_of_adelaide():
    assert read_loads(nem12(), {"time_zone": "9.5"}).hourly.power_kw[5] == approx((1.05 + 1.06) / 2)


def nem12_of(*streams):
    """Each stream is a suffix, its days, and a day's kWh in each interval."""
    lines = ["100,NEM12,201901010000,MDP,RETAILER"]
    for suffix, days, kwh in streams:
        lines.append(f"200,6001,E1E2,1,{suffix},N1,77,kWh,{1440 // len(kwh):02},")
        lines += [f"300,{day:%Y%m%d},{','.join(map(str, kwh))},A,,,20190101000000," for day in days]
    return s.lines(*lines, "900")


HOUSE, HOT_WATER = [0.25] * 48, [1.5] * 6 + [0] * 42


@pytest.mark.parametrize("house, heater", [("E1", "E2"), ("E2", "E1")])
def test_nem12s_controlled_load_is_added_only_when_asked(house, heater):
    data = nem12_of((heater, DAYS, HOT_WATER), (house, DAYS, HOUSE))
    assert sum(read_loads(data).hourly.power_kw) == approx(365 * 12)
    assert warns(
        read_loads(data), Message("series_unused", names=[Message("label_controlled_load", name=f"6001 {heater}")])
    )
    assert sum(read_loads(data, {"channel": "all"}).hourly.power_kw) == approx(365 * 21)


def test_nem12s_two_general_supplies_are_asked_about_but_a_new_meter_is_not():
    with pytest.raises(NeedsChoice):
        read_loads(nem12_of(("E1", DAYS, HOUSE), ("E2", DAYS, HOUSE)))
    changed = nem12_of(("E1", DAYS[:200], HOUSE), ("E3", DAYS[200:], HOUSE))
    assert sum(read_loads(changed).hourly.power_kw) == approx(365 * 12)


def test_nem12_may_write_five_minutes_as_05():
    assert sum(read_loads(nem12_of(("E1", DAYS, [0.125] * 288))).hourly.power_kw) == approx(365 * 36)


def test_several_meters_are_asked_about():
    data = rows("Time,Meter,kW", "{t},Shop,{kw}\n{t},Flat,1")
    with refused(Message("several_series", names=["Shop", "Flat"]), kind=NeedsChoice):
        read_loads(data)
    assert read_loads(data, {"channel": "1"}).hourly.power_kw == approx(YEAR_KW)
    assert read_loads(data, {"channel": "all"}).hourly.power_kw == approx(YEAR_KW + 1)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: s.meter(header="Time,PV production (kW)"), Message("column_not_among", label=Message("label_load"))),
        (lambda: s.meter(header="Time,GHI"), Message("column_not_among", label=Message("label_load"))),
        (lambda: rows("Time,Type,kW", "{t},Export,{kw}"), Message("only_other_readings", names=["Export"])),
        (lambda: nem12([("B1", 1)]), Message("only_other_readings", names=["B1"])),
        (lambda: b"100,NEM13,201901010000,A,B\n250,6001\n900", Message("nem13")),
        (
            lambda: green_button().replace(b">72<", b">169<"),
            Message("only_other_readings", names=[Message("label_other_readings")]),
        ),
        (lambda: green_button()[:-5000], Message("xml_invalid")),
        (lambda: b"%PDF-1.4\n", Message("file_is_pdf")),
    ],
)
def test_a_refusal_names_its_cause(make, reason):
    with refused(reason):
        read_loads(make())


def test_a_meters_unit_can_be_corrected():
    assert read_loads(fluvius(), {"unit": "wh"}).hourly.power_kw == approx(YEAR_KW / 1000, abs=1e-6)


def weekday_noons(loads):
    """Which of our seven weekdays are worked, away from the year's ends."""
    noons = np.reshape(loads.hourly.power_kw, (365, 24))[7:357, 12].reshape(-1, 7)
    return (noons > 5).mean(0).tolist()


@pytest.mark.parametrize(
    "start", [*(datetime(year, 1, 1) for year in range(2019, 2025)), datetime(2022, 7, 10), datetime(2023, 9, 1)]
)
def test_dated_weekdays_land_on_ours_and_the_energy_stays(start):
    hours = s.times(start, (start.replace(year=start.year + 1) - start).days)
    loads = read_loads(s.lines("Time,kW", (f"{t},{office_kw(t)}" for t in hours)))
    assert weekday_noons(loads) == [1, 1, 1, 1, 1, 0, 0]
    assert sum(loads.hourly.power_kw) == approx(sum(office_kw(t) for t in hours if (t.month, t.day) != (2, 29)))
    assert loads.hourly.power_kw[(31 + 11) * 24 + 12] == approx(12, rel=0.005)  # Monday 12 February is February's


@pytest.mark.parametrize("working_days", [5, 6])
@pytest.mark.parametrize(
    ("year", "first_day"), [(2019, "Tuesday"), (2021, "Friday"), (2023, "Sunday"), (2020, "Wednesday")]
)
def test_the_weekend_of_bare_values_is_found_and_said(year, first_day, working_days):
    hours = s.times(datetime(year, 1, 1), 365 + (year == 2020))
    loads = read_loads(s.lines(str(office_kw(t, working_days)) for t in hours))
    assert weekday_noons(loads) == [1] * working_days + [0] * (7 - working_days)
    assert warns(loads, Message("first_day_from_weekends", day=Message(first_day.lower())))


def test_the_user_corrects_the_weekend_and_noise_has_none():
    values = [office_kw(t) for t in s.times(datetime(2023, 1, 1))]
    assert read_loads(s.lines(map(str, values)), {"first_day": "monday"}).hourly.power_kw == values
    noise = np.random.default_rng(1).uniform(1, 2, 365).round(2).repeat(24)
    loads = read_loads(s.lines(map(str, noise)))
    assert loads.hourly.power_kw == approx(noise) and warns(loads, Message("first_day_assumed"))
