"""A battery run for the lowest bill: never dearer than self-consumption, and blind to the order of the days to come."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Study, evaluate
from engine.hourly import outlook
from engine.hourly.caps import CapSearch
from engine.model import Model
from engine.months import FIRST_HOURS
from tests.studies import example, merged, plain, run, warned

SUN = np.tile([0] * 7 + [0.2, 0.5, 0.7, 0.9, 1, 1, 0.9, 0.7, 0.5, 0.2] + [0] * 7, 365)
HOME = np.tile([0.5] * 6 + [1, 1.5, 1] + [0.7] * 8 + [1.5, 2, 2, 1.5, 1, 0.7, 0.5], 365)
IDEAL = {"chemistry": "ideal", "efficiency": 1, "controller_efficiency": 1, "max_depth_of_discharge": 1}
PLANNED = {"dispatch": "lowest_bill", "grid_charging": True}
EVENINGS_AND_NIGHTS = [{"hours": "17-21", "price": 0.5}, {"hours": "0-6", "price": 0.15}]
both_outlooks = pytest.mark.parametrize("foresight", ["forecast", "perfect"])


def site(load_kw, kw_per_kwp, array_kwp, battery, tariff, **sections):
    document = {
        "method": "hourly",
        "site": example("roof")["site"],
        "array": {"power_kwp": array_kwp},
        "inverter": {"efficiency": 1, "power_kw": 100},
        "demand": {"source": "series"},
        "battery": IDEAL | PLANNED | battery,
        "tariff": tariff,
        "series": {
            "load": {"power_kw": list(map(float, load_kw))},
            "array": {"kw_per_kwp": list(map(float, kw_per_kwp))},
        },
        "finance": {"energy_price_per_kwh": 0.25, "export_price_per_kwh": 0.05, "life_years": 3},
    }
    return plain(merged(document, **sections))


def unsettled(seed):
    """A home's load and an array's output, each of whose days is another."""
    random = np.random.RandomState(seed)
    season = 1 + 0.4 * np.cos(np.arange(8760) / 8760 * 2 * np.pi)
    load_kw = HOME * random.uniform(0.7, 1.3, 365).repeat(24) * random.uniform(0.7, 1.3, 8760)
    return load_kw * season, SUN * random.uniform(0.15, 0.6, 365).repeat(24) / season


def bills(document, **battery):
    """Of each year, in that year's money."""
    model = Model(Study.from_dict(merged(document, battery=battery)))
    tariff, years = model.study.tariff, model.trend.years
    earned = model.bills.savings.from_exports
    drift = (1 + (tariff.export_escalation or 0)) ** years
    return model.bills.yearly(model.bills.with_project.total) + earned * (1 - drift)


def prices(low, high):
    return st.integers(round(100 * low), round(100 * high)).map(lambda cents: cents / 100)


TIMES = {
    "hours": st.sampled_from(["", "0-6", "7-10", "10-16", "17-21", "22-7"]),
    "days": st.sampled_from(["every_day", "weekdays", "weekend"]),
    "months": st.sampled_from(["", "Jun-Sep", "Nov-Mar"]),
}
ENERGY_RATES = st.fixed_dictionaries(
    TIMES
    | {"price": prices(0, 0.7), "above": st.sampled_from([0, 0, 250]), "export_price": st.none() | prices(-0.1, 0.5)}
)
DEMAND_RATES = st.fixed_dictionaries(TIMES | {"price": prices(0, 30), "ratchet": st.sampled_from([0, 0.6, 1])})
TARIFFS = st.fixed_dictionaries(
    {
        "metering": st.sampled_from(["net_billing", "net_metering", "sell_all"]),
        "energy_rates": st.lists(ENERGY_RATES, max_size=4),
        "demand_rates": st.lists(DEMAND_RATES, max_size=3),
        "tier_rule": st.sampled_from(["blocks", "whole_volume"]),
        "minimum_charge": st.sampled_from([0, 0, 20, 80]),
        "minimum_kwh": st.sampled_from([0, 0, 150]),
        "contracted_demand": st.sampled_from([0, 0, 2.5]),
        "excess_price_factor": st.sampled_from([1, 3]),
        "tax_rate": st.sampled_from([0, 0.2]),
        "credit_share": st.sampled_from([1, 0.7]),
        "credit_steps": st.sampled_from([[], [{"from_year": 2, "share": 0.3}]]),
        "settlement_month": st.sampled_from([3, 12]),
        "surplus_price_per_kwh": prices(0, 0.1),
        "export_years": st.sampled_from([None, 1, 2]),
        "export_price_after": prices(0, 0.1),
        "export_escalation": st.sampled_from([None, -0.3, 0.3]),
    }
)
BATTERIES = st.fixed_dictionaries(
    {
        "capacity_kwh": st.sampled_from([2, 6, 20]),
        "efficiency": st.sampled_from([0.75, 0.92]),
        "grid_charging": st.booleans(),
        "foresight": st.sampled_from(["forecast", "perfect"]),
    }
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(TARIFFS, BATTERIES, st.sampled_from([0, 4, 12]), st.integers(0, 9))
def test_it_is_never_dearer_than_self_consumption(tariff, battery, array_kwp, seed):
    document = site(*unsettled(seed), array_kwp, battery, tariff, array={"degradation": 0.03}, demand={"growth": 0.04})
    # A year that follows a planned one opens with another charge.
    one_charge = np.array([1e-6, 1, 1]) * battery["capacity_kwh"] * 0.7
    assert (bills(document) <= bills(document, dispatch="self_consumption") + one_charge).all()


@both_outlooks
def test_credit_that_will_lapse_is_not_valued_in_full(foresight):
    tariff = {"metering": "net_metering", "surplus_price_per_kwh": 0, "energy_rates": EVENINGS_AND_NIGHTS}
    house = example("house", tariff=tariff, battery=PLANNED | {"foresight": foresight, "enabled": True})
    assert bills(house)[0] <= bills(house, dispatch="self_consumption")[0] + 1e-9


@both_outlooks
def test_each_year_is_planned_on_its_own_prices(foresight):
    # 10 kWh a day are exported at 0.40 in year 1. After that they are stored, and save 0.25 in place of earning 0.03.
    tariff = {"export_years": 1, "export_price_after": 0.03}
    document = site(np.ones(8760), SUN, 6, {"capacity_kwh": 10, "grid_charging": False, "foresight": foresight}, tariff)
    document = merged(document, finance={"export_price_per_kwh": 0.4})
    assert bills(document, capacity_kwh=0) - bills(document) == pytest.approx([0, 803, 803], abs=4)


def test_the_sheet_says_in_which_years_the_plan_is_dropped():
    tariff = {"export_years": 1, "export_price_after": 0.03}
    document = site(np.ones(8760), SUN, 6, {"capacity_kwh": 10}, tariff, finance={"export_price_per_kwh": 0.24})
    results = run(merged(document, battery={"efficiency": 0.8}))
    assert results["hourly"]["plan_dropped_years"] == [2, 3]
    [dropped] = [each for each in results["warnings"] if each["code"] == "plan_dropped"]
    assert [span["values"] for span in dropped["values"]["years"]] == [{"first": 2, "last": 3}]
    assert not warned(run(merged(document, battery={"dispatch": "self_consumption"})), "battery.dispatch")


@both_outlooks
def test_the_peak_that_a_ratchet_remembers_is_shaved(foresight):
    # The charge is for winter alone, but bills all of July's evening peak: 20 kWh take 10 kW off it, at 7 a month.
    load_kw = np.full((365, 24), 10.0)
    load_kw[181:212, 18:20] = 40
    tariff = {"demand_rates": [{"months": "Jan-Mar", "price": 7, "ratchet": 1}]}
    document = site(load_kw.ravel(), SUN, 0, {"capacity_kwh": 20, "foresight": foresight}, tariff)
    assert bills(document, capacity_kwh=0)[1] - bills(document)[1] == pytest.approx(3 * 70, rel=0.03)


def test_no_peak_is_shaved_below_what_a_ratchet_bills_anyway():
    load_kw = np.tile([10.0] * 18 + [20, 20] + [10] * 4, (365, 1))
    load_kw[181:212, 18:20] = 40
    tariff = {"demand_rates": [{"price": 7, "ratchet": 1}]}
    results = evaluate(Study.from_dict(site(load_kw.ravel(), SUN, 0, {"capacity_kwh": 20, "efficiency": 0.8}, tariff)))
    discharged_kwh = results.energy.monthly.discharged_kwh
    assert discharged_kwh[6] == pytest.approx(31 * 20, rel=0.03) and discharged_kwh[:6].sum() < 25


def test_a_minimum_bill_leaves_nothing_to_plan_for():
    tariff = {"energy_rates": EVENINGS_AND_NIGHTS, "minimum_charge": 1000}
    assert run(site(HOME, SUN, 0, {"capacity_kwh": 5}, tariff))["hourly"]["plan_dropped_years"] == [1, 2, 3]


def test_more_demand_charges_take_no_more_tries(monkeypatch):
    tries, counts, tried = [], [], CapSearch._try
    monkeypatch.setattr(CapSearch, "_try", lambda search, caps: tries.append(caps) or tried(search, caps))
    for charges in (50, 500):
        rows = [{"hours": f"{row % 20}-{row % 20 + 4}", "price": 1 + row % 3} for row in range(charges)]
        tries.clear()
        bills(site(*unsettled(0), 4, {"capacity_kwh": 6}, {"demand_rates": rows}))
        counts.append(len(tries))
    assert 0 < max(counts) < 40


MIXED = {
    "energy_rates": [{"hours": "17-21", "days": "weekdays", "price": 0.5}, {"hours": "0-6", "price": 0.15}],
    "demand_rates": [{"price": 8, "ratchet": 0.8}, {"hours": "17-21", "days": "weekdays", "price": 12}],
}


def actions(load_kw, kw_per_kwp, **battery):
    document = site(load_kw, kw_per_kwp, 4, {"capacity_kwh": 6, "efficiency": 0.9} | battery, MIXED)
    hours = evaluate(Study.from_dict(merged(document, grid={"outages": [{"start_hour": 5, "hours": 1.5}]}))).hours()
    return np.array([hours.charged_kwh, hours.account.discharged_kwh, hours.account.imported_kwh])


def earlier_actions_change(month, from_day, **battery):
    """When that month's days from this one on come in another order."""
    first, end = FIRST_HOURS[month] // 24 + from_day, np.append(FIRST_HOURS, 8760)[month + 1] // 24
    days = np.arange(365)
    days[first:end] = np.random.RandomState(1).permutation(days[first:end])
    reordered = [hours.reshape(365, 24)[days].ravel() for hours in unsettled(0)]
    ours, theirs = actions(*unsettled(0), **battery), actions(*reordered, **battery)
    assert not np.allclose(ours, theirs)
    return not np.array_equal(ours[:, : 24 * first], theirs[:, : 24 * first])


@pytest.mark.parametrize(("month", "from_day"), [(0, 1), (5, 12), (11, 20)])
def test_reordering_a_months_later_days_changes_no_earlier_action(month, from_day):
    assert not earlier_actions_change(month, from_day)


def test_with_foresight_it_does():
    assert earlier_actions_change(0, 1, foresight="perfect")


@pytest.mark.parametrize("capacity_kwh", [6, 60])
def test_days_that_repeat_get_the_plan_that_each_would_get_alone(capacity_kwh, monkeypatch):
    levels_kwh, compared = outlook.levels_kwh, []

    def both_ways(plant, hours, *rest):
        # A peak below the hour's mean counts for nothing, but makes each day unlike the others.
        alone = levels_kwh(plant, hours._replace(rise_kw=-np.arange(8760.0)), *rest)
        compared.append(np.array_equal(levels_kwh(plant, hours, *rest), alone))
        return alone

    monkeypatch.setattr(outlook, "levels_kwh", both_ways)
    actions(*unsettled(0), capacity_kwh=capacity_kwh)
    bills(site(*unsettled(0), 4, {"capacity_kwh": capacity_kwh, "exports": True}, MIXED))
    assert compared and all(compared)


def test_forecasts_keep_most_of_what_foresight_saves():
    document = site(*unsettled(0), 4, {"capacity_kwh": 6, "efficiency": 0.9}, MIXED)
    none, forecast, perfect = (
        bills(document, **each)[0] for each in ({"capacity_kwh": 0}, {}, {"foresight": "perfect"})
    )
    assert 0.7 < (none - forecast) / (none - perfect) < 1


def test_a_stored_discount_for_forecasts_becomes_forecasts():
    battery = Study.from_dict(example("supermarket", battery={"foresight_discount": 0.25})).to_dict()["battery"]
    assert battery["foresight"] == "forecast" and "foresight_discount" not in battery
