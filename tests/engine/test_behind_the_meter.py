"""A level load of 10 kW, and an array at full power from 09:00 to 15:00. The expected values are worked by hand."""

import numpy as np
import pytest

from engine import Study, evaluate, optimise
from engine.plant.power_cuts import power_cuts
from engine.search import battery_worth, has_battery_price
from engine.study.sections.grid import Grid
from tests.engine.grid_sites import DEAR_EVENINGS, EVENINGS, GENSET, IDEAL, lowest_bill, saving, site
from tests.studies import Dice, example, merged, run, warned

MIDDAYS = {"outages": [{"start_hour": 10, "hours": 2}]}


@pytest.mark.parametrize(("grid", "exported_kw"), [({"export_limit_kw": 0}, 0), ({"connection_kva": 12}, 12)])
def test_exports_stop_at_the_limit_or_the_connection(grid, exported_kw):
    year = run(site(array={"power_kwp": 40}, grid=grid))["energy"]["year"]
    assert (year["exported_kwh"], year["spilled_kwh"]) == pytest.approx((2190 * exported_kw, 2190 * (30 - exported_kw)))


@pytest.mark.parametrize(
    ("grid", "hours"),
    [
        ({"outages": [{"start_hour": 23, "hours": 2.4}]}, 876),
        ({"outages": [{"hours": 1, "days": "weekends"}]}, 104),
        ({"outages": [{"hours": 1, "first_month": 12, "last_month": 2}]}, 90),
        ({"random_outages": 30, "random_outage_hours": 5}, 150),
        ({"random_outages": 400, "random_outage_hours": 0.25}, 100),
        ({"random_outages": 1000, "random_outage_hours": 7}, 7000),
        ({"random_outages": 4000, "random_outage_hours": 720}, 8760),
    ],
)
def test_cuts_keep_their_total(grid, hours):
    assert power_cuts(Grid.model_validate(grid)).is_down.sum() == hours


def test_random_cuts_fall_at_all_times_of_day():
    by_hour = power_cuts(Grid(random_outages=96, random_outage_hours=3)).is_down.reshape(365, 24).sum(axis=0)
    assert by_hour == pytest.approx([12] * 24, abs=2)


def test_pv_alone_shuts_down_in_a_cut_and_a_genset_must_run_to_keep_it_going():
    alone = run(site(array={"power_kwp": 40}, grid=MIDDAYS))["energy"]["year"]
    assert (alone["unmet_kwh"], alone["exported_kwh"]) == pytest.approx((7300, 30 * 4 * 365))
    # 730 h at no load: 0.4 L/kWh × 25% × 20 kW
    formed = run(site(array={"power_kwp": 40}, grid=MIDDAYS, genset=GENSET))["energy"]["year"]
    assert (formed["unmet_kwh"], formed["fuel"]) == pytest.approx((0, 1460))


def test_only_the_critical_load_is_carried_and_its_loss_is_valued():
    grid = EVENINGS | {"critical_share": 0.5, "lost_load_per_kwh": 3, "outage_years": 2}
    results = run(site(grid=grid, battery=IDEAL | {"capacity_kwh": 30, "reserve": 1, "grid_charging": True}))
    cuts = results["power_cuts"]
    assert (cuts["today"]["hours_without"], cuts["project"]["hours_without"], cuts["battery_hours"]) == (1460, 0, 6)
    assert results["years"]["unmet_kwh"] == pytest.approx([7300, 7300, 0, 0])
    # 7,300 kWh are regained at 3, and bought at 0.2 to charge the battery.
    assert results["finance"]["cash_flows"][1:] == pytest.approx([20_440, 20_440, 0, 0], abs=1e-6)


def test_a_battery_spares_todays_genset_its_fuel_and_upkeep():
    genset = GENSET | {"is_owned": True, "fuel_price": 1.5}
    costs = {"annual": [{"unit_cost": 2, "per": "genset_hours"}]}
    unchanged = run(site(grid=EVENINGS, genset=genset, costs=costs))
    assert (unchanged["finance"]["npv"], unchanged["emissions"]["net_t"]) == pytest.approx((0, 0), abs=1e-6)
    battery = IDEAL | {"capacity_kwh": 30, "reserve": 1, "grid_charging": True}
    results = run(site(grid=EVENINGS, genset=genset, costs=costs, battery=battery))
    # Three hours a day of 5 L at 1.5 and upkeep of 2, for 30 kWh bought at 0.2.
    assert results["power_cuts"]["fuel_saved"] == pytest.approx(15 * 365)
    assert results["finance"]["cash_flows"][1] == pytest.approx(365 * (3 * 9.5 - 6))
    assert results["finance"]["first_year_savings"] == pytest.approx(365 * (3 * 9.5 - 6))


def test_a_genset_counts_only_where_there_are_cuts():
    results = run(site(genset=GENSET, costs={"initial": [{"unit_cost": 500, "per": "genset_kw"}]}))
    assert results["costs"]["initial_total"] == 0


def test_the_reserve_is_not_used_for_the_load():
    results = run(site(array={"power_kwp": 40}, battery=IDEAL | {"capacity_kwh": 50, "reserve": 0.4}))
    assert results["energy"]["year"]["discharged_kwh"] == pytest.approx(30 * 365)
    assert "reserve_never_used" in warned(results, "battery.reserve")


@pytest.mark.parametrize(("inverter_kw", "is_warned"), [(20, False), (12, True)])
def test_an_inverter_under_half_the_array_is_queried(inverter_kw, is_warned):
    results = run(site(array={"power_kwp": 40}, inverter={"power_kw": inverter_kw}))
    assert ("inverter_far_too_small" in warned(results, "inverter.power_kw")) == is_warned


def test_what_the_battery_adds():
    # 50 kWh a day that would be exported for nothing are worth 0.2, for four years, against a cost of 20,000.
    costs = {"initial": [{"unit_cost": 400, "per": "battery_kwh"}]}
    document = site(array={"power_kwp": 40}, battery=IDEAL | {"capacity_kwh": 50}, costs=costs)
    assert battery_worth(Study.from_dict(document)).added_npv == pytest.approx(4 * 3650 - 20_000)


def test_a_battery_that_is_quoted_as_a_lump_sum_is_not_free():
    # As above, and it is bought again for 10,000 in the third year.
    quote = [{"name": "Panels", "unit_cost": 9000}, {"name": "BESS", "unit_cost": 20_000}]
    renewal = {"per": "battery_kwh", "price_of": "BESS", "price_share": 0.5, "every_years": 3}
    costs = {"initial": quote, "periodic": [renewal], "salvage": False}
    document = site(array={"power_kwp": 40}, battery=IDEAL | {"capacity_kwh": 50}, costs=costs)
    worth = battery_worth(study := Study.from_dict(document))
    assert has_battery_price(study)
    assert (worth.added_cost, worth.added_npv) == pytest.approx((20_000, 4 * 3650 - 30_000))
    assert not has_battery_price(Study.from_dict(document | {"costs": {"initial": quote[:1]}}))
    turnkey = {"initial": [{"name": "Turnkey plant", "unit_cost": 29_000}]}
    turnkey["periodic"] = [renewal | {"price_of": "Turnkey plant"}]
    assert not has_battery_price(Study.from_dict(document | {"costs": turnkey}))


def test_the_optimiser_keeps_within_the_connection_and_sizes_the_inverter():
    costs = {"initial": [{"unit_cost": 100, "per": "array_kwp"}, {"unit_cost": 50, "per": "inverter_kw"}]}
    document = site(costs=costs, grid={"connection_kva": 15}, finance={"export_price_per_kwh": 0.1})
    sizes = optimise(Study.from_dict(document))["best"]["sizes"]
    assert sizes["inverter_kw"] == 15 and sizes["array_kwp"] == pytest.approx(15, rel=0.02)


def test_where_the_npv_is_flat_the_smaller_design_is_chosen():
    # Beyond 10 kWp, each kWp costs 870 and exports 876 over the life.
    document = site(costs={"initial": [{"unit_cost": 870, "per": "array_kwp"}]}, inverter={"power_kw": None})
    answer = optimise(Study.from_dict(merged(document, finance={"export_price_per_kwh": 0.1})))
    assert (
        answer["best"]["sizes"]["array_kwp"] == pytest.approx(10, rel=0.02)
        and answer["reasons"][0]["code"] == "flat_npv"
    )


def behind_the_meter(seed):
    dice = Dice(seed)
    return example(
        "roof",
        method="hourly",
        demand={"source": "shape", "shape": dice.pick("office", "village"), "daily_kwh": dice.size(100, 2000)},
        inverter={"power_kw": dice.pick(None, 20)},
        grid={
            "export_limit_kw": dice.pick(None, 0, 15),
            "connection_kva": dice.pick(None, 60),
            "absorption": dice.pick(1, 0.9),
            "outages": [{"start_hour": dice.whole(0, 23), "hours": dice.pick(0, 2.5, 9)}],
            "random_outages": dice.pick(0, 40),
            "critical_share": dice.pick(1, 0.4),
            "lost_load_per_kwh": dice.pick(0, 2),
        },
        battery={
            "chemistry": "lifepo4",
            "capacity_kwh": dice.pick(0, 40, 300),
            "dispatch": dice.pick("self_consumption", "lowest_bill"),
            "grid_charging": dice.pick(True, False),
            "reserve": dice.pick(0, 0.3),
            "foresight": dice.pick("forecast", "perfect"),
        },
        genset={
            "enabled": dice.pick(True, False),
            "is_owned": dice.pick(True, False),
            "power_kw": dice.pick(None, 10),
            "bus": dice.pick("ac", "dc"),
            "min_load": dice.pick(0, 0.3),
            "fuel_price": 1.2,
        },
        finance={"life_years": 3, "debt_term_years": 2},
    )


@pytest.mark.parametrize("seed", range(40))
def test_energy_balances_in_every_hour(seed):
    study = Study.from_dict(behind_the_meter(seed))
    results = evaluate(study)
    year, is_down = results.hours(), power_cuts(study.grid).is_down
    hours = year.account
    uses = hours.delivered_kwh + hours.conversion_loss_kwh + hours.battery_loss_kwh + hours.spilled_kwh
    met = hours.delivered_kwh - hours.exported_kwh + hours.genset_kwh + hours.unmet_kwh + hours.imported_kwh
    assert np.abs(uses - hours.array_kwh).max() < 1e-6 and np.abs(met - hours.load_kwh).max() < 1e-6
    assert not (hours.imported_kwh + hours.exported_kwh)[is_down].any()
    assert not (hours.unmet_kwh + hours.fuel)[~is_down].any()
    limits_kw = [each for each in (study.grid.export_limit_kw, study.grid.connection_kva) if each is not None]
    assert hours.exported_kwh.max() <= min([results.sizes.inverter_kw, *limits_kw]) + 1e-9
    stored_kwh = year.charged_kwh.sum() * study.battery.efficiency - hours.discharged_kwh.sum()
    assert abs(stored_kwh) <= results.sizes.battery_kwh and year.fill.min() >= -1e-9


EVENING_PEAK = (10,) * 18 + (40, 40) + (10,) * 4


def test_energy_is_shifted_only_where_the_gap_pays_for_the_losses():
    # Each day 20 kWh are used at 0.5, for 25 kWh bought at 0.2.
    assert saving(lowest_bill(DEAR_EVENINGS, efficiency=0.8)) == pytest.approx(365 * 5, rel=0.003)
    assert saving(lowest_bill(DEAR_EVENINGS, efficiency=0.3)) == pytest.approx(0, abs=1e-6)
    assert saving(lowest_bill(DEAR_EVENINGS, grid_charging=False)) == pytest.approx(0, abs=1e-6)


def test_the_reserve_takes_its_share_of_the_saving():
    document = lowest_bill(DEAR_EVENINGS, reserve=0.5)
    assert saving(document) == pytest.approx(365 * 10 * 0.3, rel=0.003)


def test_a_peak_is_shaved_by_as_much_as_the_battery_holds_in_each_year():
    # 20 kWh take 10 kW off a peak of two hours, at 7 a kW. The battery fades to 90, 80 and 70%.
    document = lowest_bill({"demand_rates": [{"price": 7}]}, EVENING_PEAK, fade=0.4, calendar_life_years=4)
    assert run(document)["finance"]["cash_flows"][1:] == pytest.approx([840, 756, 672, 588], rel=0.015)


def test_a_cheap_demand_charge_does_not_stop_the_battery_from_charging():
    # Charging 20 kWh in the one cheap hour adds 20 kW at 0.1 a month, and saves 20 × 0.15 a day.
    tariff = {"energy_rates": [{"hours": "2-3", "price": 0.05}], "demand_rates": [{"price": 0.1}]}
    assert saving(lowest_bill(tariff)) == pytest.approx(365 * 3 - 24, rel=0.003)


def test_the_battery_is_charged_ahead_of_a_scheduled_cut():
    document = merged(lowest_bill({"demand_rates": [{"price": 7}]}, capacity_kwh=40), grid=EVENINGS)
    results = run(document)
    # 40 kWh over the other 20 hours add 2 kW.
    assert results["power_cuts"]["project"]["unmet_kwh"] == pytest.approx(0, abs=1)
    assert evaluate(Study.from_dict(document)).hours().account.imported_kwh.max() == pytest.approx(12, rel=0.02)


@pytest.mark.parametrize(
    ("is_metered_in_cuts", "bought_kwh", "load_kwh"), [(True, 73_000, 87_600), (False, 60_833.33, 73_000)]
)
def test_bills_from_a_time_of_cuts_leave_out_the_load_in_them(is_metered_in_cuts, bought_kwh, load_kwh):
    # A level 10 kW that is cut off for four hours a day is billed 73,000 kWh.
    bills = {"annual_kwh": 73_000, "building": "level", "metered_in_cuts": is_metered_in_cuts}
    year = run(site(demand={"source": "bills"}, bills=bills, grid=EVENINGS))["energy"]["year"]
    assert (year["imported_kwh"], year["load_kwh"]) == pytest.approx((bought_kwh, load_kwh))


def test_the_supermarket_buys_today_what_its_bills_say():
    document = example("supermarket", array={"power_kwp": 0}, more_arrays=[], battery={"capacity_kwh": 0})
    results = evaluate(Study.from_dict(document))
    assert results.energy.monthly.imported_kwh == pytest.approx(document["bills"]["energy_kwh"])
    peak_kw = 0.95 * max(document["bills"]["peak_kva"])
    assert results.hours().account.imported_kwh.max() == pytest.approx(peak_kw)


@pytest.mark.parametrize("building", ["supermarket", "office", "home", "restaurant"])
@pytest.mark.parametrize("starts", [(10, 18), (8, 12, 16), (17, 19, 21)])
def test_cuts_in_the_busiest_hours_leave_the_bills_peak_on_the_meter(building, starts):
    bills = {"energy_kwh": [40_000] * 12, "peak_kw": [125] * 12, "building": building}
    cuts = {"outages": [{"start_hour": hour, "hours": 2} for hour in starts]}
    results = run(site(demand={"source": "bills"}, bills=bills, grid=cuts))
    assert results["bill"]["peak_without_kw"] == pytest.approx([125] * 12)
    assert results["energy"]["monthly"]["imported_kwh"] == pytest.approx([40_000] * 12)
