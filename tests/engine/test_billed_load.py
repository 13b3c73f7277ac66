"""The load from bills. Expected values are the bills' own figures, or are worked by hand beside each test."""

import json
from typing import get_args

import numpy as np
import pytest
from pytest import approx

from engine import Study, read_loads
from engine.months import FIRST_HOURS, MONTH_DAYS, month_sums
from engine.plant.loads.profiles import profile_kw
from engine.study.sections.bills import Building
from tests.engine.grid_sites import KWH, billed
from tests.studies import ROOT, SHARED, Dice, merged, needs_shared, run, warned
from tests.tariffs import rate
from tools.build_building_days import CITIES, building_days, read_years


def hours(**bills):
    return profile_kw(Study.from_dict(billed(**bills)).with_inputs({"demand.variation": 0}))


def peaks(power_kw):
    return np.maximum.reduceat(power_kw, FIRST_HOURS)


def mean_week(power_kw):
    return power_kw[: 52 * 168].reshape(52, 7, 24).mean(axis=0)


@pytest.mark.parametrize("building", get_args(Building))
@pytest.mark.parametrize("seed", range(4))
def test_the_hours_keep_each_months_energy_and_peak(building, seed):
    dice = Dice(seed)
    peak_kw = [
        kwh / 24 / days * dice.pick(1, dice.size(1, 3), dice.size(1, 300))
        for kwh, days in zip(KWH, MONTH_DAYS.tolist(), strict=True)
    ]
    power_kw = hours(
        energy_kwh=KWH,
        peak_kw=peak_kw,
        building=building,
        latitude_deg=dice.between(-60, 60),
        days_per_week=dice.pick(None, 0, dice.between(0, 7)),
        opens_h=dice.pick(None, dice.between(0, 24)),
        closes_h=dice.pick(None, dice.between(0, 24)),
    )
    assert month_sums(power_kw) == approx(KWH, rel=1e-12)
    assert peaks(power_kw) == approx(peak_kw, rel=1e-12) and power_kw.min() > 0


def test_a_peak_in_kva_counts_by_the_power_factor_unless_it_is_also_in_kw():
    power_kw = hours(energy_kwh=KWH, peak_kva=[110] * 12, peak_kw=[80] + [None] * 11, power_factor=0.9)
    assert peaks(power_kw) == approx([80] + [99] * 11)


def test_months_without_a_bill():
    level = {"building": "level", "energy_kwh": [3100] + [None] * 11}
    assert month_sums(hours(**level)) == approx(100 * MONTH_DAYS)  # 100 kWh a day, as in January
    rest = month_sums(hours(**level, annual_kwh=3100 + 334 * 50))
    assert rest == approx([3100, *50 * MONTH_DAYS[1:]])
    assert hours(annual_kwh=12_345, building="hotel").sum() == approx(12_345)


def test_seasons_are_mirrored_in_the_south_and_fade_at_the_equator():
    north, equator, south = (
        month_sums(hours(annual_kwh=1e4, building="home", latitude_deg=latitude_deg)) / MONTH_DAYS
        for latitude_deg in (35, 0, -35)
    )
    assert north[6] > 1.3 * north[0] and south == approx(np.roll(north, 6), rel=0.01)
    assert np.ptp(equator) < 0.01 * equator.mean()
    uncooled = month_sums(hours(annual_kwh=1e4, building="home", air_conditioned=False)) / MONTH_DAYS
    assert np.ptp(uncooled) < 0.01 * uncooled.mean()


def test_working_days_and_hours():
    # The factory's sketch is 9 or more from 06:00 to 21:00, 8 in its breaks, and 3 or 4 when it is closed.
    week = mean_week(hours(annual_kwh=1e5, building="factory", days_per_week=5.5, opens_h=20, closes_h=4))
    week = week / week[6, 0] * 3
    assert (week[:5, [20, 21, 22, 23, 0, 1, 2, 3]] > 7.9).all() and (week[:5, 4:20] < 4.1).all()
    assert week[6] == approx(3, rel=0.01) and week[5] == approx((week[0] + 3) / 2, rel=0.01)
    always = mean_week(hours(annual_kwh=1e5, building="factory", days_per_week=7, opens_h=0, closes_h=24))
    assert always.min() > 0.78 * always.max()


def test_an_office_rests_at_night_and_on_sunday_and_a_home_ignores_opening_hours():
    week = mean_week(hours(annual_kwh=1e5, building="office"))
    assert week[2, 11] > 2.5 * max(week[2, 2], week[6, 11])
    assert hours(annual_kwh=1e4, building="home", opens_h=3, days_per_week=1) == approx(
        hours(annual_kwh=1e4, building="home")
    )


@pytest.mark.parametrize(("name", "method"), [("roof", "hourly"), ("hybrid", "hourly"), ("clinic", "monthly")])
def test_each_method_serves_the_billed_load_whatever_the_month_factors(name, method):
    document = billed(name, method=method, energy_kwh=KWH, peak_kw=[120] * 12)
    document["demand"]["month_factors"] = [2] * 12
    results = run(document)
    assert results["energy"]["year"]["load_kwh"] == approx(sum(KWH))
    assert results["demand"]["peak_ac_kw"] == approx(120)
    assert results["demand"]["billed"]["load_factor"][0] == approx(31_000 / 744 / 120)


@pytest.mark.parametrize(
    ("bills", "key", "code", "values"),
    [
        ({}, "demand.source", "no_billed_load", {}),
        ({"energy_kwh": [*KWH[:11], None]}, "bills.annual_kwh", "bills_estimated", {"months": [12]}),
        ({"energy_kwh": KWH, "annual_kwh": 9}, "bills.annual_kwh", "twelve_bills_differ", {"total_kwh": 339_500}),
        (
            {"energy_kwh": [*KWH[:11], None], "annual_kwh": 9},
            "bills.annual_kwh",
            "bills_exceed_year",
            {"total_kwh": 306_500},
        ),
        (
            {"energy_kwh": KWH, "peak_kw": [4] * 12},
            "bills.peak_kw.0",
            "peak_does_not_fit",
            {"used_kw": pytest.approx(41.7, abs=0.05)},
        ),
        ({"energy_kwh": KWH, "peak_kva": [9e4] * 12}, "bills.peak_kva.0", "peak_does_not_fit", {}),
        ({"energy_kwh": KWH, "peak_kw": [2e3] * 12}, "bills.peak_kw.0", "low_load_factor", {}),
    ],
)
def test_figures_that_do_not_fit_are_named(bills, key, code, values):
    assert values.items() <= warned(run(billed(**bills)), key)[code].items()


def test_bills_that_fit_give_no_warning():
    results = run(billed(energy_kwh=KWH, annual_kwh=sum(KWH), peak_kw=[90] * 12))
    assert not [warning for warning in results["warnings"] if warning["key"].startswith("bills")]


def test_a_file_of_bills_is_a_studys_section():
    rows = (f"2023-{month:02},{kwh},110,{2 * kwh}\n" for month, kwh in enumerate(KWH, 1))
    section = read_loads(f"Month,kWh,Demand kVA,Amount\n{''.join(rows)}".encode()).to_dict()["bills"]
    assert section["amount"] == [2 * kwh for kwh in KWH]
    assert peaks(hours(**section)) == approx([104.5] * 12)  # at the default power factor of 0.95


@needs_shared
def test_the_table_is_what_its_script_builds():
    built = building_days({city: read_years(SHARED / "shapes", city) for city in CITIES})
    assert json.loads((ROOT / "fixtures/tables/building-days.json").read_text("utf-8")) == built


@pytest.mark.parametrize(("latitude_deg", "january", "july"), [(50, 12, 8), (-50, 8, 12)])
def test_a_winter_rise_moves_a_yearly_total_from_summer_to_winter(latitude_deg, january, july):
    # 10 kWh a day, 20% up or down. The months' unequal lengths move that by under 0.2%.
    load_kw = hours(latitude_deg=latitude_deg, building="level", annual_kwh=3650, winter_rise=0.2)
    assert (month_sums(load_kw) / MONTH_DAYS)[[0, 6]] == approx([january, july], rel=0.002)
    assert load_kw.sum() == approx(3650)


def test_a_winter_rise_leaves_twelve_bills_as_they_are():
    assert month_sums(hours(energy_kwh=KWH, winter_rise=0.5)) == approx(KWH)


TWO_PRICES = [rate("Off-peak", 0.1), rate("Peak", 0.4, "16-21", "weekdays")]
THREE_PRICES = [*TWO_PRICES, rate("Shoulder", 0.3, "7-16", "weekdays")]


def split_study(rates, **bills):
    study = billed(**{name: [kwh] * 12 for name, kwh in bills.items()})
    return merged(study, finance={"export_price_per_kwh": 0.05}) | {"tariff": {"energy_rates": rates}}


@pytest.mark.parametrize(
    "rates, bills, a_month",
    [
        (TWO_PRICES, {"on_peak_kwh": 700, "off_peak_kwh": 300}, 700 * 0.4 + 300 * 0.1),
        (TWO_PRICES, {"on_peak_kwh": 0, "off_peak_kwh": 300}, 300 * 0.1),
        (TWO_PRICES, {"energy_kwh": 1000, "on_peak_kwh": 50}, 50 * 0.4 + 950 * 0.1),
        (TWO_PRICES, {"shoulder_kwh": 700, "off_peak_kwh": 300}, 700 * 0.4 + 300 * 0.1),
        (TWO_PRICES, {"energy_kwh": 2000, "on_peak_kwh": 700, "off_peak_kwh": 300}, 1400 * 0.4 + 600 * 0.1),
        (THREE_PRICES, {"on_peak_kwh": 100, "shoulder_kwh": 200, "off_peak_kwh": 700}, 40 + 60 + 70),
        (THREE_PRICES, {"energy_kwh": 1000, "on_peak_kwh": 100, "off_peak_kwh": 700}, 40 + 60 + 70),
    ],
)
def test_the_hours_keep_each_bills_split_by_time_of_use(rates, bills, a_month):
    assert run(split_study(rates, **bills))["bill"]["without"] == approx([a_month] * 12)


def test_shoulder_hours_that_the_bill_does_not_name_join_the_nearer_price():
    periods = run(split_study(THREE_PRICES, on_peak_kwh=300, off_peak_kwh=700))["bill"]["periods"]
    assert np.sum(next(each for each in periods if each["name"] == "Off-peak")["bought_without_kwh"]) == approx(8400)


@pytest.mark.parametrize("peak_kw", [1.8, 2.5, 4, 9, 60])
def test_a_split_month_keeps_its_peak_too(peak_kw):
    bill = run(split_study(TWO_PRICES, on_peak_kwh=50, off_peak_kwh=950, peak_kw=peak_kw))["bill"]
    assert bill["without"] == approx([50 * 0.4 + 950 * 0.1] * 12) and bill["peak_without_kw"] == approx([peak_kw] * 12)


def test_a_split_with_no_periods_to_give_its_hours_is_pointed_out():
    split = {"on_peak_kwh": 50, "off_peak_kwh": 950}
    assert warned(run(split_study([], **split)), "bills.on_peak_kwh")
    assert not warned(run(split_study(TWO_PRICES, **split)), "bills.on_peak_kwh")


def test_the_mean_load_through_power_cuts_is_the_years_load_over_its_days():
    cuts = {"outages": [{"start_hour": 9, "hours": 3}]}
    results = run(merged(billed(annual_kwh=120_000, building="office"), grid=cuts))
    assert 365 * results["demand"]["load_kwh_d"] == approx(results["energy"]["year"]["load_kwh"])
