"""Expected values are those that `samples` wrote into the files."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from engine import read_climate
from engine.messages import Message
from engine.readers.choices import NeedsChoice
from tests.engine.readers import samples as s
from tests.engine.readers.files.climate_tables import RESAVINGS, SUMS, TABLES
from tests.engine.readers.messages import refused, warns
from tests.engine.readers.samples import check, check_hours


@pytest.mark.parametrize("name", s.CLIMATES)
def test_each_format(name):
    climate = read_climate(s.CLIMATES[name]())
    check(climate)
    assert (climate.latitude_deg, climate.longitude_deg) == s.SITE
    assert climate.source and climate.uncertainty
    if name.startswith(("epw", "tmy", "nsrdb", "pvgis_tmy")):
        check_hours(climate)


@pytest.mark.parametrize("resaving", RESAVINGS)
@pytest.mark.parametrize("name", ["tmy3", "power_monthly", "power_daily", "table"])
def test_resavings(name, resaving):
    climate = read_climate(RESAVINGS[resaving](s.CLIMATES[name]()))
    check(climate)
    assert (climate.latitude_deg, climate.longitude_deg) == s.SITE


@pytest.mark.parametrize("name", ["epw", "nsrdb", "pvgis_tmy_csv", "pvgis_monthly_csv"])
def test_decimal_commas_in_downloads(name):
    climate = read_climate(RESAVINGS["semicolons"](s.CLIMATES[name]()))
    check(climate)
    assert (climate.latitude_deg, climate.longitude_deg) == s.SITE


def test_leap_day_and_fill_values():
    def light(time):
        return 9999 if (time.month, time.day) == (5, 10) else s.ghi(time)

    climate = read_climate(s.epw(s.times(datetime(2020, 1, 1), 366), light))
    check(climate)
    assert warns(climate, Message("leap_day_left_out"), Message("hours_filled", count=24))
    check_hours(climate)


def test_half_hours_in_utc():
    climate = read_climate(s.nsrdb(s.times(step_min=30), zone=0))
    check(climate)
    assert warns(climate, Message("times_moved", site_zone="UTC+2"), Message("averaged_to_hours"))
    check_hours(climate)


def test_a_wrong_time_zone_is_found_from_the_daylight():
    climate = read_climate(s.epw(light=lambda time: s.ghi(time + timedelta(hours=3))))
    check(climate)
    assert warns(climate, Message("daylight_misfits_zone", shift_h=3))
    check_hours(climate)


def test_several_years_keep_real_days():
    def light(time):  # 2021 is 10% duller than the mean, 2022 10% brighter; their odd days differ
        return s.ghi(time) * (0.9 if time.year == 2021 else 1.1) * {9: 0.5, 10: 1.5}.get(time.day + time.year % 2, 1)

    climate = read_climate(s.nsrdb(s.times(datetime(2021, 1, 1), 730), light=light))
    check(climate)
    assert warns(climate, Message("typical_months", first=2021, last=2022))
    noons = np.array(climate.hourly.ghi_w_m2[12 : 31 * 24 : 24])
    assert (noons.min(), noons.max()) == approx((155, 465), abs=0.2)


def test_no_temperature():
    climate = read_climate(s.epw(air=lambda _: 99.9))
    check(climate, has_temp=False)
    assert warns(climate, Message("no_air_temperature"))


def test_power_in_watts():
    check(read_climate(s.power_daily("W m-2", 1000 / 24)))


@pytest.mark.parametrize("name", TABLES)
def test_home_made_tables(name):
    climate = read_climate(TABLES[name])
    check(climate)
    assert {"ghi_column", "ghi_unit", "temp_column", "temp_unit"} <= {option.name for option in climate.options}
    check(read_climate(TABLES[name], {option.name: option.value for option in climate.options}))


@pytest.mark.parametrize(
    ("data", "choices"),
    [
        (s.month_table("Month,GHI,Temp", light=SUMS), {"ghi_unit": "kwh_month"}),  # or W/m²
        (s.month_table("Month,A,Temp"), {"ghi_column": "2"}),
        (s.month_table("Month,Sun hours,Temp"), {"ghi_column": "2"}),  # or hours of sunshine
        (s.month_table("Month,GHI,Temp", air=np.array(s.TEMP) * 1.8 + 32), {"temp_unit": "f"}),
    ],
)
def test_what_is_ambiguous_is_asked(data, choices):
    with pytest.raises(NeedsChoice) as asked:
        read_climate(data)
    assert [option.name for option in asked.value.options if not option.value] == list(choices)
    check(read_climate(data, choices))


REFUSED = {
    Message("part_of_year"): [s.epw(s.times(days=200)), s.power_daily(days=340), s.month_table(names=s.MONTHS[:11])],
    Message("no_ghi"): [s.epw(light=lambda _: 9999)],
    Message("pvgis_no_ghi"): [s.CLIMATES["pvgis_monthly_csv"]().replace(b"H(h)", b"H(i)")],
    Message("power_no_ghi"): [s.power_daily().replace(b"ALLSKY", b"CLRSKY")],
    Message("column_not_among", label=Message("label_horizontal_irradiation")): [
        s.month_table("Month,Irradiation on tilted plane,Temp")
    ],
    Message("row_too_wide"): [s.month_table().replace(b".", b",")],
    Message("month_repeated"): [s.month_table() + s.month_table()],
    Message("file_empty"): [b"", s.zipped({})],
    Message("not_weather"): [b"Dear colleague", s.APPLIANCES],
}


@pytest.mark.parametrize("reason", REFUSED)
def test_refusals(reason):
    for data in REFUSED[reason]:
        with refused(reason):
            read_climate(data)
