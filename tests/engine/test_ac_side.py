"""An array on the AC side, and a battery that is added to an existing one. Each figure is worked by hand.

The load is level, and the array gives its full power from 09:00 to 15:00.
"""

import gzip
import json

import pytest
from pytest import approx

from engine import Study, StudyError, analyse_risk, evaluate, optimise
from engine.programme.site_study import template_of
from engine.search import best_sizes, finish
from tests.studies import SHARED, merged, needs_shared, plain, run, warned

SITE = {"latitude_deg": 36, "ghi_kwh_m2_d": [3, 3, 4, 5, 6, 6, 6, 5, 4, 4, 3, 2], "air_temp_c": [20] * 12}
SERIES = {"load": {"power_kw": [10.0] * 8760}, "array": {"kw_per_kwp": ([0] * 9 + [1] * 6 + [0] * 9) * 365}}
IDEAL = {"chemistry": "ideal", "efficiency": 1, "controller_efficiency": 1, "max_depth_of_discharge": 1}
COSTS = {
    "initial": [
        {"unit_cost": 1000, "per": "array_kwp"},
        {"unit_cost": 100, "per": "array_inverter_kw"},
        {"unit_cost": 200, "per": "inverter_kw"},
        {"unit_cost": 50, "per": "battery_kwh"},
    ],
    "annual": [{"unit_cost": 20, "per": "array_kwp"}],
}
# The array's 40 kW become 38, clipped to 30. Of the 20 kW spare, the battery's inverter takes 12, and gives back 0.81.
STORED_KWH_D, GIVEN_KWH_D = 12 * 6, 12 * 6 * 0.9 * 0.9


def plant(**sections):
    document = {
        "method": "hourly",
        "site": SITE,
        "array": {"power_kwp": 40, "coupling": "ac", "inverter_kw": 30, "inverter_efficiency": 0.95},
        "inverter": {"efficiency": 0.9, "power_kw": 12},
        "battery": IDEAL | {"capacity_kwh": 200},
        "demand": {"source": "series"},
        "series": SERIES,
        "costs": COSTS,
        "finance": {"life_years": 3, "energy_price_per_kwh": 0.3, "export_price_per_kwh": 0.1},
        "emissions": {"basis": "stated", "stated_t_mwh": 0.5},
    }
    return plain(merged(document, **sections))


def daily(results, *names):
    return [results["energy"]["year"][name] / 365 for name in names]


def test_on_grid_exports_pass_the_batterys_inverter_by():
    results = run(plant())
    expected = [8 * 6, 180 - GIVEN_KWH_D, STORED_KWH_D * 0.9]
    assert daily(results, "exported_kwh", "imported_kwh", "discharged_kwh") == approx(expected)
    assert results["costs"]["initial_total"] == 40_000 + 3000 + 2400 + 10_000


@pytest.mark.parametrize(("application", "spilled_kwh_d"), [("on_grid", 0), ("off_grid", 8 * 6 / 0.95)])
def test_the_loss_diagram_has_each_inverter(application, spilled_kwh_d):
    results = run(plant(application=application))
    steps = {name: -step["change_kwh"] / 365 for name, step in results["losses"]["steps"].items()}
    passed_kwh_d = 6 * 30 / 0.95
    assert steps["clipping"] == approx(240 - passed_kwh_d)
    assert steps["array_inverter"] == approx(0.05 * (passed_kwh_d - spilled_kwh_d))
    assert [steps["conversion"], steps["spill"]] == approx([STORED_KWH_D - GIVEN_KWH_D, spilled_kwh_d], abs=1e-6)
    assert -sum(steps.values()) == approx(*daily(results, "delivered_kwh"))


def test_ageing_comes_before_the_clipping():
    years = run(plant(array={"degradation": 0.1}))["years"]
    assert years["exported_kwh"] == approx([48 * 365] * 3)  # 38 × 0.81 is still above 30


def test_only_the_batterys_inverter_draws_standby_and_none_is_bought_without_a_battery():
    steps = run(plant(inverter={"standby": 0.01}))["losses"]["steps"]
    assert steps["standby"]["change_kwh"] == approx(-0.12 * 8760)
    assert run(plant(battery={"capacity_kwh": 0}))["costs"]["initial_total"] == 43_000


@pytest.mark.parametrize(("inverter_kw", "unmet_kwh_d"), [(12, 0), (8, 20)])
def test_in_a_cut_the_array_needs_a_battery_that_can_form_the_grid(inverter_kw, unmet_kwh_d):
    """Too weak an inverter stops the array, and the battery holds only the morning's 8 kWh × 0.81 for the 20."""
    cut = {"outages": [{"start_hour": 10, "hours": 2}]}
    results = run(plant(grid=cut, inverter={"power_kw": inverter_kw}))
    assert daily(results, "unmet_kwh") == approx([max(unmet_kwh_d - 8 * 0.81, 0)], abs=1e-6)


def test_a_genset_charges_through_the_batterys_inverter():
    genset = {"power_kw": 40, "bus": "dc", "set_point": 1, "charger_efficiency": 0.5}
    study = plant(application="off_grid", array={"power_kwp": 0}, genset=genset, inverter={"power_kw": 15})
    hours = evaluate(Study.from_dict(study)).hours()
    assert [hours.genset_made_kwh.max(), hours.charged_kwh.max()] == approx([10 + 15, 15 * 0.9])


@pytest.mark.parametrize(("inverter_kw", "exports", "given_kw"), [(8, False, 8), (12, False, 10), (12, True, 12)])
def test_the_lowest_bill_stores_only_what_the_inverter_can_give_in_the_dear_hours(inverter_kw, exports, given_kw):
    """A kWh from the battery forgoes exports of 0.09 ÷ 0.81, which is more than the cheap hours' price."""
    document = plant(
        inverter={"power_kw": inverter_kw},
        battery={"dispatch": "lowest_bill", "exports": exports, "foresight": "perfect"},
        tariff={"energy_rates": [{"hours": "18-22", "price": 0.5, "export_price": 0.4}]},
        finance={"energy_price_per_kwh": 0.1, "export_price_per_kwh": 0.09},
    )
    to_load_kwh, given_kwh = 4 * min(given_kw, 10), 4 * given_kw
    expected = [180 - to_load_kwh, 120 - given_kwh / 0.81 + given_kwh - to_load_kwh]
    assert daily(run(document), "imported_kwh", "exported_kwh") == approx(expected, rel=0.015)


@pytest.mark.parametrize("tariff", [{"enabled": False}, {"fixed_per_month": 30}])
def test_a_battery_for_an_existing_array_is_judged_alone(tariff):
    results = run(plant(array={"is_owned": True}, tariff=tariff))
    assert results["costs"]["initial_total"] == 2400 + 10_000 and results["costs"]["upkeep"] == 0
    assert results["finance"]["first_year_savings"] == approx(365 * (0.3 * GIVEN_KWH_D - 0.1 * STORED_KWH_D))
    assert results["bill"]["year"]["saving"] == approx(results["finance"]["first_year_savings"])
    assert results["emissions"]["net_t"] == approx(-0.5 * 0.365 * (STORED_KWH_D - GIVEN_KWH_D))
    assert results["energy"]["today"]["solar_share"] == approx(0.25)


@pytest.mark.parametrize("tariff", [{"enabled": False}, {"export_escalation": 0.0, "demand_rates": [{"price": 9}]}])
def test_its_worth_is_that_of_the_whole_less_that_of_the_array(tariff):
    sections = {
        "tariff": tariff,
        "grid": {"outages": [{"start_hour": 13, "hours": 4}], "outage_years": 2, "lost_load_per_kwh": 1},
        "genset": {"power_kw": 8, "is_owned": True, "bus": "ac", "fuel_price": 1, "dispatch": "load_following"},
        "finance": {"energy_escalation": 0.05},
        "demand": {"growth": 0.1},
    }

    def npv(**more):
        return run(merged(plant(**sections), **{"array": {}} | more))["finance"]["npv"]

    ageing = {"degradation": 0.1, "inverter_kw": 40}
    whole, array = npv(array=ageing), npv(array=ageing, battery={"capacity_kwh": 0})
    assert npv(array=ageing | {"is_owned": True}) == approx(whole - array)


def test_the_risk_gives_both_cases_the_same_sun():
    """The battery fills with a tenth less sun too, so the array's own gain or loss must not show."""
    study = plant(array={"is_owned": True, "inverter_kw": 50}, tariff={"fixed_per_month": 30})
    found = analyse_risk(Study.from_dict(study))
    [sun] = [bar for bar in found["tornado"] if bar["input"] == "sunshine"]
    assert [sun["low"], sun["high"]] == approx([found["base"]] * 2)


def test_once_hourly_export_prices_end_an_existing_array_exports_without_the_battery_too():
    series = SERIES | {"prices": {"sell_per_kwh": [-0.05] * 8760}}
    tariff = {"export_years": 1, "export_price_after": 0.1, "export_escalation": 0.0}
    flows = run(plant(array={"is_owned": True}, series=series, tariff=tariff))["finance"]["cash_flows"]
    # At first the battery takes what would be turned down, and later what would be sold.
    assert flows[1:3] == approx([365 * 0.3 * GIVEN_KWH_D, 365 * (0.3 * GIVEN_KWH_D - 0.1 * STORED_KWH_D)])


def test_the_optimiser_keeps_an_existing_array_and_finds_the_battery_that_lasts_the_night():
    study = plant(array={"is_owned": True, "power_kwp": 80, "inverter_kw": 76}, finance={"life_years": 15})
    best = finish(best_sizes(Study.from_dict(study))).inputs
    assert best["array.power_kwp"] == 80
    assert [best["battery.capacity_kwh"], best["inverter.power_kw"]] == approx([180 / 0.9, 30 / 0.81], rel=0.06)


def beside_own_array(lump_sum, **finance):
    costs = {"initial": [*COSTS["initial"], {"unit_cost": lump_sum}], "annual": [{"unit_cost": 30}]}
    array = {"is_owned": True, "power_kwp": 80, "inverter_kw": 76}
    return plant(array=array, costs=costs | {"end_of_life_value": 500}, finance={"life_years": 15} | finance)


def test_where_no_battery_pays_for_its_installation_the_best_is_to_build_nothing():
    answer = optimise(Study.from_dict(beside_own_array(200_000, grants=1000)))
    [nothing] = [each for each in answer["designs"] if not each["sizes"]["battery_kwh"]]
    assert nothing == answer["best"] and [nothing["initial_cost"], nothing["npv"]] == approx([0, 0], abs=1e-6)
    assert "no_battery_pays" in [reason["code"] for reason in answer["reasons"]]


def test_a_battery_is_found_that_pays_for_an_installation_which_no_small_one_could():
    answer = optimise(Study.from_dict(beside_own_array(50_000)))
    assert answer["best"]["sizes"]["battery_kwh"] == approx(180 / 0.9, rel=0.06) and answer["best"]["npv"] > 0


def test_the_monthly_method_says_what_it_ignores():
    said = warned(run(plant(method="monthly", battery={"enabled": False})))
    assert said["monthly_method_ignores"]["inputs"] == ["the_ac_side"]


def test_the_monthly_method_refuses_an_existing_array():
    with pytest.raises(StudyError) as refused:
        Study.from_dict(plant(method="monthly", array={"is_owned": True}))
    assert [problem.code for problem in refused.value.problems] == ["existing_array_needs_hours"]


DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
DEAR_BY_DAY = {"enabled": True, "energy_rates": [{"price": 0.2}, {"price": 0.4, "hours": "6-18"}]}


def billed(bills, **sections):
    bills = {"building": "level"} | bills
    return run(plant(array={"is_owned": True}, demand={"source": "bills"}, bills=bills, **sections))


@pytest.mark.parametrize(
    "bills",
    [
        {"annual_kwh": 180 * 365},
        {"energy_kwh": [180 * days for days in DAYS]},
        {"energy_kwh": [180 * 31, *[None] * 11]},
        {"energy_kwh": [180 * 31, *[None] * 11], "annual_kwh": 180 * 365},
        {"annual_kwh": 240 * 365, "show_whole_use": True},
    ],
)
def test_what_the_array_supplies_is_added_to_the_bills(bills):
    """A level 10 kW buys in the 18 hours without sun."""
    energy = billed(bills)["energy"]
    assert [energy["today"]["imported_kwh"], energy["year"]["load_kwh"]] == approx([180 * 365, 240 * 365], rel=0.002)


def test_a_programmes_sites_have_the_whole_use():
    bills = {"building": "level", "annual_kwh": 180 * 365}
    study = Study.from_dict(plant(array={"is_owned": True}, demand={"source": "bills"}, bills=bills))
    assert template_of(study).bills.annual_kwh == approx(240 * 365, rel=0.002)


def test_each_time_of_use_is_bought_as_billed_and_added_loads_come_on_top():
    """By day 40 kW buys 40 for six hours and 10 for six. By night it is 10 kW. The appliance takes 1 kWh a day."""
    split = {"on_peak_kwh": [300 * days for days in DAYS], "off_peak_kwh": [120 * days for days in DAYS]}
    results = billed(split, tariff=DEAR_BY_DAY, added_loads=[{"kind": "appliance"}])
    assert results["energy"]["year"]["load_kwh"] == approx(365 * (12 * 40 + 12 * 10 + 1), rel=0.001)


@needs_shared
def test_a_battery_that_cannot_pay_on_a_large_inverter_is_given_its_own():
    document = json.loads(gzip.decompress((SHARED / "new/studies/cold-store.json.gz").read_bytes()))
    answer = optimise(Study.from_dict(document))
    assert answer["best"]["inputs"]["array.coupling"] == "ac" and answer["best"]["sizes"]["battery_kwh"] > 0
    assert "battery_on_ac_side" in [note["code"] for note in answer["reasons"]]
