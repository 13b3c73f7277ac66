"""Time-stamped weather in its makers' layouts. Expected values are those that the tests wrote, or pvlib's."""

import numpy as np
import pytest
from pytest import approx

from engine.messages import Message
from engine.readers import NeedsChoice, read_climate
from tests.engine.readers import samples as s
from tests.engine.readers.files.weather_tables import TABLES, rows
from tests.engine.readers.messages import refused, warns
from tests.engine.readers.samples import check, check_hours

ON_SITE = {"time_zone": "2", "site_longitude": "30"}


@pytest.mark.parametrize("name", TABLES)
def test_makers(name):
    climate = read_climate(TABLES[name](), ON_SITE)
    check(climate)
    check_hours(climate)


def test_diffuse_is_kept_and_unused_columns_are_named():
    climate = read_climate(TABLES["solargis_tmy"]())
    assert climate.to_dict()["diffuse_kwh_m2_d"] == approx(0.4 * np.array(s.GHI))
    check(climate)
    assert warns(climate, Message("columns_unused", names=["GTI", "SE", "WS"]))
    assert (climate.latitude_deg, climate.longitude_deg) == s.SITE
    assert read_climate(s.month_table()).to_dict()["diffuse_kwh_m2_d"] is None


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Month;GHId;Diffm;T24", "{m};{ghi};{month_dhi};{c}"),
        ("Month;GHI (kWh/m2/d);Diffuse fraction;Temp", "{m};{ghi};0.4;{c}"),
        ("year;month;H(h)_m;Kd;T2m", "2019;{m};{month_ghi};0.4;{c}"),
        ("Month;Global (langleys/day);Diffuse (langleys/day);Temp", "{m};{ly};{ly_dhi};{c}"),
    ],
)
def test_monthly_diffuse(header, row):
    def line(m, ghi, days, c):  # a langley is 41,868 J/m²
        sums = {"month_ghi": ghi * days, "month_dhi": 0.4 * ghi * days, "ly": ghi * 85.985, "ly_dhi": ghi * 34.394}
        return row.format(m=m, ghi=ghi, c=c, **{name: f"{value:.2f}" for name, value in sums.items()})

    climate = read_climate(s.lines(header, map(line, s.MONTHS, s.GHI, s.DAYS, s.TEMP)))
    check(climate)
    assert climate.diffuse_kwh_m2_d == approx(0.4 * np.array(s.GHI), abs=0.001)


def test_daily_records_give_months_and_no_hours():
    days = (f"{t:%d/%m/%Y},{3.6 * s.GHI[t.month - 1]:.2f},{s.temp(t)},35" for t in s.times(step_min=1440))
    climate = read_climate(s.lines("Date,Solar radiation (MJ/m2),Mean temp,Max temp", days))
    check(climate)
    assert climate.to_dict()["mean_day_ghi_w_m2"] is None


def test_ghi_from_beam_and_diffuse_agrees_with_pvlib():
    pvlib, pandas = pytest.importorskip("pvlib"), pytest.importorskip("pandas")
    middles = pandas.date_range("2018-01-01 00:30", periods=8760, freq="h", tz="Etc/GMT+3")
    sky = pvlib.location.Location(-23.5, -46.6).get_clearsky(middles, linke_turbidity=3)
    site = '"Lat (deg S):","23.5"\n"Long (deg W):","46.6"\n'
    header = "Month,Day,Hour,Beam Irradiance (W/m^2),Diffuse Irradiance (W/m^2),Plane of Array Irradiance (W/m^2)"
    lines = [f"{t.month},{t.day},{t.hour},{row.dni:.0f},{row.dhi:.0f},1" for t, row in sky.iterrows()]
    want = (sky.ghi.groupby(middles.month).mean() * 0.024).tolist()
    assert read_climate(s.lines(site + header, lines)).ghi_kwh_m2_d == approx(want, rel=0.01)
    with refused(Message("beam_needs_latitude"), kind=NeedsChoice):
        read_climate(s.lines(header, lines))
    assert read_climate(s.lines(header, lines), {"latitude": "-23,5"}).ghi_kwh_m2_d == approx(want, rel=0.01)


@pytest.mark.parametrize("name", ["epw", "tmy2", "tmy3", "nsrdb", "pvgis_tmy_csv", "pvgis_tmy_json"])
@pytest.mark.parametrize("zone_h", [0, 3])
def test_any_format_lands_on_the_chosen_clock(name, zone_h):
    """The samples' light starts at 07:00 on UTC+2, which is solar time at 30° E."""
    climate = read_climate(s.CLIMATES[name](), {"time_zone": str(zone_h)})
    assert np.flatnonzero(climate.to_dict()["mean_day_ghi_w_m2"])[0] == 5 + zone_h
    assert climate.hourly.sun_offset_h == approx(2 - zone_h, abs=0.02)


@pytest.mark.parametrize(
    ("title", "site"),
    [
        ('"Lat (deg S):","12.5"\n"Long (deg W):","45.5"', (-12.5, -45.5)),
        ("Latitude (°N),12.5\nLongitude [W],45.5", (12.5, -45.5)),
        ("Latitude South,12.5\nLongitude East,45.5", (-12.5, 45.5)),
        ("Latitude (south is negative),12.5\nLongitude (deg W),-45.5", (12.5, -45.5)),
        ("Latitude (N/S),12.5 S\nLongitude,W 45.5", (-12.5, -45.5)),
        ("Latitude: 12° 30' S\nLongitude: 45° 30' E", (-12.5, 45.5)),
    ],
)
def test_hemispheres(title, site):
    climate = read_climate(title.encode() + b"\n" + s.month_table())
    assert (climate.latitude_deg, climate.longitude_deg) == site


@pytest.mark.parametrize(
    "location", [b"Testville,-,KEN,MN8,999,10.5,30.0,2,0,500", b"Test, ville,-,KEN,MN8,637400,10.5,30.0,2,500"]
)
def test_an_extra_comma_in_an_epws_location(location):
    climate = read_climate(s.epw().replace(b"Testville,-,KEN,Made up,1,10.5,30.0,2.0,500", location))
    assert (climate.latitude_deg, climate.longitude_deg) == s.SITE


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (
            lambda: TABLES["pvgis_components"]().replace(b"Slope: 0", b"Slope: 35"),
            Message("pvgis_on_a_slope", slope_deg=35.0),
        ),
        (lambda: rows("Time,POA (W/m2),Temp", "{t},{ghi},{c}"), Message("ghi_not_among", names=["POA (W/m2)"])),
        (lambda: rows("Time,DNI,Temp", "{t},{ghi},{c}"), Message("ghi_not_among", names=["DNI", "Temp"])),
        (s.meter, Message("ghi_not_among", names=["Load (kW)"])),
        (
            lambda: s.month_table("Month,PVOUT_total (kWh),Temp"),
            Message("column_not_among", names=["PVOUT_total (kWh)"]),
        ),
        (lambda: s.month_table("Month,Energy (kWh),Temp"), Message("column_not_among")),
    ],
)
def test_nothing_else_stands_in_for_ghi(make, reason):
    with refused(reason):
        read_climate(make())
