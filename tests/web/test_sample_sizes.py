"""Samples follow the size of the job, and a mini-grid with no tariff opens at the one that pays."""

from functools import cache

import pytest

from engine import Study, optimise
from engine.search import finish
from engine.world import search
from pvproject.background.kinds import WorkOrder
from pvproject.finance.samples import sample_prices
from pvproject.number_format import NumberFormat
from pvproject.projects.document import editable
from pvproject.sheets.declaring.registry import state_of
from pvproject.starting.jobs import JOBS
from pvproject.starting.starter import starter
from tests.web.second_thoughts import with_genset


@cache
def started(job, currency="USD", rate=1, **answers):
    return starter(JOBS[job], search("Kano")[0], answers, currency, rate)


def prices(study):
    return {row.name: row.unit_cost for row in (*study.costs.initial, *study.costs.annual)}


def test_a_large_hybrid_is_designed_wired_and_serviced_as_one():
    study = started("hybrid", use=20_000).study
    # By hand, at 400 times the sample's demand: 400^0.7 = 66.3, 100^-0.08 = 0.692, and the peak is 3,000 kW.
    expected = {"Design and supervision": 99_000, "PV modules": 240, "Genset": 400, "Genset servicing": 60}
    assert {name: prices(study)[name] for name in expected} == expected
    assert (study.battery.voltage_v, study.base_case.upkeep_per_hour) == (1200, 60)
    assert study.genset.fuel_per_kwh == study.base_case.fuel_per_kwh == 0.27


def test_a_tiny_system_pays_more_for_each_kwp_and_less_for_its_design():
    study = started("stand-alone", use=0.1).study
    # By hand: 0.02^-0.08 = 1.37, and no work costs under a quarter of the sample's.
    assert (prices(study)["PV modules"], prices(study)["Design and supervision"]) == (480, 75)
    assert study.battery.voltage_v == 12


def test_no_size_makes_an_array_cheaper_than_a_utilitys():
    study = started("irrigation", area=500).study
    assert sum(row.unit_cost for row in study.costs.initial if row.per == "array_kwp") == 200 + 150 + 90
    assert prices(study)["Submersible pump and motor"] == 110


@pytest.mark.parametrize("currency, rate", [("USD", 1), ("NGN", 1530)])
def test_scaled_samples_are_still_known_as_samples_and_a_quote_is_not(currency, rate):
    study = started("hybrid", currency, rate, use=20_000).study
    found = sample_prices(state_of(study))
    assert found["costs.initial"] == [row.name for row in study.costs.initial]
    assert {"base_case.replacement_cost", "base_case.annual_cost", "base_case.upkeep_per_hour"} <= found.keys()
    quoted = study.with_inputs({"costs.initial.1.unit_cost": 120_000 * rate})
    assert "Design and supervision" not in sample_prices(state_of(quoted))["costs.initial"]


def test_a_genset_that_is_added_is_priced_for_its_size_and_known_as_a_sample():
    study = started("business", use=1_000_000).study.with_inputs({"genset.power_kw": 60})
    costs = with_genset(Study.without_series(editable(study))).costs
    # By hand: 880 × (60 ÷ 7.5)^-0.3 = 472 a kW, and 0.02 an hour for each kW.
    assert (costs.initial[-1].unit_cost, costs.annual[-1].unit_cost) == (470, 1.2)
    assert costs.initial[-1].unit_cost_origin.kind == "sample"


def test_with_no_tariff_typed_a_mini_grid_opens_at_the_one_that_pays():
    opened = started("mini-grid")
    state, (households, shops, mills) = state_of(opened.study), opened.study.customers
    assert 0.15 <= state.value("finance.irr_after_tax") < 0.153 and state.value("finance.npv") > 0
    assert households.tariff_per_kwh == shops.tariff_per_kwh
    assert mills.tariff_per_kwh == pytest.approx(households.tariff_per_kwh * 35 / 45, rel=0.01)
    assert f"{households.tariff_per_kwh:g} USD/kWh" in opened.in_words(NumberFormat())
    assert f"{households.tariff_per_kwh:g} USD/kWh".replace(".", ",") in opened.in_words(NumberFormat(","))
    assert len(sample_prices(state)["customers"]) == 6 and not state.changed_since_search  # 3 tariffs and 3 fees


def test_a_typed_tariff_stands():
    opened = started("mini-grid", tariff=0.45)
    assert opened.study.customers[0].tariff_per_kwh == 0.45 and not opened.remarks


def test_a_tiny_hybrid_is_not_set_against_a_genset_that_runs_all_day():
    assert state_of(started("hybrid", use=1).study).value("finance.base_fuel") == pytest.approx(365 * 0.6, rel=0.01)


def test_an_array_that_outgrows_its_row_is_searched_in_rows():
    small = started("hybrid", use=20).study.with_inputs({"finance.life_years": 3})
    grown = small.with_inputs({"demand.daily_kwh": 600, "inverter.power_kw": None})
    assert grown.array.surface == "single_row" and "array.surface" not in optimise(small)["best"]["inputs"]
    assert optimise(grown)["best"]["inputs"]["array.surface"] == "ground"
    for study, is_moved in (
        (grown, True),
        (grown.with_inputs({"array.power_kwp": 100, "array.surface_origin": None}), False),
    ):
        finish((order := WorkOrder("resize", study, {"numbers": {}})).work())
        assert "array.power_kwp" in order.memory["html"]
        assert ("ground" in order.memory["html"]) == is_moved


def test_a_sample_price_is_named_by_its_own_label():
    names = sample_prices(state_of(started("hybrid", use=20).study, {}))
    assert names["base_case.annual_cost"] == ["Base case: Upkeep"]
