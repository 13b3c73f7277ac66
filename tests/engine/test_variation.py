"""A made-up load varies, and keeps what was stated of it."""

import numpy as np
import pytest
from pytest import approx

from engine import Study, evaluate
from engine.model import Model
from engine.months import FIRST_HOURS, MONTH_HOURS, month_sums
from engine.plant.loads.variation import Kind, Spread, varied
from tests.studies import example, merged, run
from tests.tariffs import SITE, rate

DAY = [0.3] * 6 + [0.8] * 11 + [1.5] * 5 + [0.4] * 2
LAMP = {"power_w": 100, "hours_per_day": 5, "start_hour": 18}
RADIO = {"power_w": 50, "hours_per_day": 24, "current": "dc"}
PEAKS_KW = [0.55, 0.8, 1, 1.5, 2, 3, 5, 9, 40, None, None, None]
BILLS = {"building": "home", "energy_kwh": [360] * 12, "peak_kw": PEAKS_KW}


def study(source, **sections):
    base = {"site": SITE, "method": "hourly", "application": "off_grid", "demand": {"source": source}}
    return merged(base, finance={"life_years": 2}, **sections)


def shape(name, daily_kwh=10, **more):
    return study("shape", demand={"shape": name, "daily_kwh": daily_kwh, **more})


MADE_UP = {
    "shape": shape("household", month_factors=[1.5] + [1] * 10 + [0]),
    "stated peak": shape("office", load_factor=0.5, days_per_week=5),
    "one lamp": study("appliances", loads=[LAMP]),
    "appliances": study("appliances", loads=[LAMP, RADIO, {"power_w": 700, "hours_per_day": 2, "current": "dc"}]),
    "bills": study("bills", bills=BILLS),
    "yearly total": study("bills", bills={"annual_kwh": 90_000, "building": "office"}),
    "customers": study("customers", customers=example("mini-grid")["customers"]),
    "typical day": study("series", series={"load": {"power_kw": DAY * 365}}),
}


def load_kw(document, variation=1):
    demand = Model(Study.from_dict(merged(document, demand={"variation": variation}))).demand
    return demand.ac_kw + demand.dc_kw


def day_spread(document):
    return (load_kw(document).reshape(365, 24).sum(axis=1) / load_kw(document, 0).reshape(365, 24).sum(axis=1)).std()


@pytest.mark.parametrize("variation", [1, 3])
@pytest.mark.parametrize("name", MADE_UP)
def test_it_varies_and_keeps_each_months_energy(name, variation):
    varying, steady = load_kw(MADE_UP[name], variation), load_kw(MADE_UP[name], 0)
    assert month_sums(varying) == approx(month_sums(steady), rel=1e-9) and varying.min() >= 0
    assert np.abs(varying - steady).mean() > 0.05 * steady.mean()


@pytest.mark.parametrize("name", MADE_UP)
def test_the_suggested_inverter_and_genset_carry_every_hour(name):
    alone = {"array": {"power_kwp": 0}, "battery": {"capacity_kwh": 0}, "genset": {"enabled": True, "bus": "dc"}}
    assert run(merged(MADE_UP[name], **alone))["years"]["unmet_kwh"][0] == approx(0, abs=1e-6)
    model = Model(Study.from_dict(MADE_UP[name]))
    assert model.demand.ac_kw.max() <= model.sizes.inverter_kw * (1 + 1e-9)


def test_stated_peaks_hold():
    assert load_kw(MADE_UP["stated peak"]).max() == approx(10 / 24 / 0.5)
    assert load_kw(MADE_UP["one lamp"]).max() == approx(0.1)
    assert np.maximum.reduceat(load_kw(MADE_UP["bills"]), FIRST_HOURS)[:9] == approx(PEAKS_KW[:9])
    assert load_kw(study("customers", customers=[{"daily_kwh": 1, "peak_w": 150}])).max() == approx(0.15)


def test_bills_keep_their_split_by_time_of_use():
    split = {"on_peak_kwh": [150] * 12, "off_peak_kwh": [210] * 12, "peak_kw": [3] * 12}
    tariff = {"energy_rates": [rate("Night", 0.1), rate("Peak", 0.4, "17-22")]}
    january = load_kw(merged(MADE_UP["bills"] | {"application": "on_grid"}, bills=split, tariff=tariff))[MONTH_HOURS[0]]
    assert (january.reshape(31, 24)[:, 17:22].sum(), january.sum(), january.max()) == approx((150, 360, 3))


@pytest.mark.parametrize(
    "steady",
    [
        shape("level", days_per_week=5),
        shape("night"),
        study("appliances", loads=[RADIO]),
        study("bills", bills={"annual_kwh": 5000, "building": "level"}),
        study("series", series={"load": {"power_kw": [0.7] * 8760}}),
        study("series", series={"load": {"power_kw": (np.arange(8760) * 0.37 % 1).tolist()}}),
        study("series", series={"load": {"power_kw": np.resize(np.arange(168) * 0.37 % 1, 8760).tolist()}}),
    ],
)
def test_a_level_load_and_a_meters_readings_stay_as_they_are(steady):
    assert load_kw(steady) == approx(load_kw(steady, 0), abs=1e-12)


def test_one_household_varies_more_than_a_village_or_a_large_building():
    homes = [study("customers", customers=[{"count": count, "daily_kwh": 0.5}]) for count in (1, 10, 1000)]
    assert day_spread(homes[0]) > day_spread(homes[1]) > day_spread(homes[2]) > 0.1
    household = day_spread(shape("household"))
    assert household > 1.5 * day_spread(shape("village")) and household > 1.5 * day_spread(shape("household", 10_000))


def test_the_scatter_has_the_spreads_that_are_asked_for():
    days = varied(np.ones(8760), Spread(0.2, 0.3), np.full(8760, 100.0)).reshape(365, 24)
    means = days.mean(axis=1, keepdims=True)
    assert (means.std(), (days / means).std()) == approx((0.2, 0.3), abs=0.03)


def test_a_hundred_users_have_a_tenth_of_one_users_own_spread():
    # At 1 kW each: √(0.12² + 0.023²) and √(0.08² + 0.032²).
    assert Kind(1, user_kw=1).spread(1, 100) == approx((0.1222, 0.0862), abs=1e-4)


def test_the_hours_move_smoothly_with_the_daily_energy_and_are_always_the_same():
    assert load_kw(shape("household", 10.01)) == approx(load_kw(shape("household", 10)), rel=0.005)
    assert (load_kw(shape("household")) == load_kw(shape("household"))).all()


def test_under_cycle_charging_a_little_more_battery_changes_the_cost_little():
    lodge = Study.from_dict(example("hybrid", method="hourly", array={"power_kwp": 5}, genset={"power_kw": 3}))
    inputs = ({"battery.capacity_kwh": 14 * 1.04**step, "genset.dispatch": "cycle_charging"} for step in range(9))
    costs = np.array([evaluate(lodge.with_inputs(each)).finance.life_cycle_cost for each in inputs])
    assert np.abs(costs[1:] / costs[:-1] - 1).max() < 0.05
