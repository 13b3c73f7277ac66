"""Cases that the usual studies do not reach. The site is that of test_behind_the_meter.py, and values are by hand."""

import numpy as np
import pytest
from pytest import approx

from engine import Study, StudyError, analyse_risk, evaluate, run_programme
from engine.hourly.caps import GOLDEN_STEPS, _golden_section
from engine.model import Model
from engine.months import FIRST_HOURS
from engine.plant.loads.profiles import series_summary, year_kwh_of_shape
from engine.search import best_sizes, cheaper_without_genset, finish, search, second_opinion, size_table
from engine.search.space import GENSET as GENSET_AXIS
from engine.search.space import Space
from engine.solar.sun import sun_path_deg
from engine.study import grid_factors
from engine.study.sections.money import Ranges
from engine.study.sections.system import Demand
from tests import programmes
from tests.engine.grid_sites import DEAR_EVENINGS, EVENINGS, GENSET, IDEAL, lowest_bill, saving, site
from tests.studies import example, merged, run

BY_DAY = [0] * 9 + [10] * 6 + [0] * 9
PRICES = {"initial": [{"unit_cost": 100, "per": per} for per in ("array_kwp", "battery_kwh", "genset_kw")]}
ONE_YEAR = {"life_years": 1, "debt_term_years": 1}


def test_the_golden_section_closes_in_on_each_months_least_cost():
    tried, best = [], np.array([1.0, 5.0, 9.0])

    def cost_at(caps):
        tried.append(np.abs(caps - best))
        return tried[-1]

    _golden_section(cost_at, np.zeros(3), np.full(3, 10.0), steps=GOLDEN_STEPS)
    # Each of four steps keeps 0.618 of the range of 10, and a point was tried within 0.382 of what is left.
    assert np.min(tried, axis=0).max() <= 10 * 0.618**4 * 0.382


def test_two_demand_charges_share_the_battery():
    # The load is 40 kW from 17:00 and 30 kW from 18:00. Each of the 20 kWh takes 1 kW off one hour or the other, and
    # the battery is filled at night. The first hour is the dearer, so it gets them all.
    rates = [{"hours": "17-18", "price": 9}, {"hours": "18-19", "price": 4}]
    document = lowest_bill({"demand_rates": rates}, (10,) * 17 + (40, 30) + (10,) * 5)
    assert saving(merged(document, finance=ONE_YEAR)) == approx(12 * 20 * 9, rel=0.015)


def test_a_cap_is_not_held_where_that_costs_more_in_dear_energy():
    # Holding 1 kW off the peak at 8:00 saves 1 a month. The same kWh saves 0.3 a day at 9:00, with no time to refill.
    tariff = {"energy_rates": [{"hours": "9-10", "price": 0.5}], "demand_rates": [{"hours": "8-9", "price": 1}]}
    document = lowest_bill(tariff, (10,) * 8 + (40, 40) + (10,) * 14)
    assert saving(merged(document, finance=ONE_YEAR)) == approx(365 * 20 * 0.3, rel=0.01)


def test_only_the_top_of_a_peak_is_shaved_where_the_rest_costs_too_much():
    # As above at 8 a kW, with 45 kW on one day a month. Those 5 kW save 40 for 1.5. Each further kW would cost 9.
    tariff = {"energy_rates": [{"hours": "9-10", "price": 0.5}], "demand_rates": [{"hours": "8-9", "price": 8}]}
    load_kw = np.tile((10.0,) * 8 + (40, 40) + (10,) * 14, 365)
    load_kw[FIRST_HOURS + 14 * 24 + 8] = 45
    document = merged(lowest_bill(tariff), series={"load": {"power_kw": load_kw.tolist()}}, finance=ONE_YEAR)
    # The search ends within about 1 kW of the best cap. The lowest cap would save 2,450, and the highest 2,190.
    assert saving(document) == approx(365 * 20 * 0.3 + 12 * 38.5, rel=0.03)


@pytest.mark.parametrize(("metering", "buy", "sell"), [("net_billing", 0.5, 0.07), ("net_metering", 0.5, 0.4)])
def test_what_a_kwh_is_worth_to_a_battery_by_the_metering(metering, buy, sell):
    tariff = DEAR_EVENINGS | {"metering": metering, "credit_share": 0.8}
    pricing = Model(Study.from_dict(site(tariff=tariff, finance={"export_price_per_kwh": 0.07}))).pricing
    prices = pricing.signals(pricing.terms_in(1), np.full(8760, 10.0), np.full(8760, 10.0), np.zeros(8760))
    assert (prices.buy_per_kwh[18], prices.sell_per_kwh[18]) == approx((buy, sell))


def test_a_battery_too_weak_for_the_critical_load_has_no_hours():
    cuts = run(site(grid=EVENINGS, battery=IDEAL | {"capacity_kwh": 40, "power_kw": 9}))["power_cuts"]
    assert cuts["battery_hours"] is None and "too weak" in cuts["battery_hours_note"]


def test_a_stated_clamped_ratio_is_the_share_of_the_light_kept():
    array = {"controller": "clamped", "clamped_ratio": 0.5, "temp_coefficient_per_c": 0}
    clamped, tracked = (
        run(example("clinic", array=array | {"power_kwp": 1, "controller": each}))["energy"]["year"]["array_kwh"]
        for each in ("clamped", "mppt")
    )
    assert clamped == approx(tracked / 2)


def test_a_suggestion_stops_at_the_roof():
    # 10 kW all year would take 40 kWp, and 100 m² hold 20.
    assert run(site(array={"power_kwp": None, "roof_area_m2": 100, "efficiency": 0.2}))["sizes"]["array_kwp"] == 20


def test_a_country_with_no_factor_has_no_emissions_figure():
    code = next(code for code, each in grid_factors()["countries"].items() if each["marginal"] is None)
    emissions = run(example("roof", emissions={"basis": "country", "country": code, "factor": "marginal"}))["emissions"]
    assert emissions["net_t"] is None and "no marginal factor is published" in emissions["net_t_note"]


def test_with_no_ranges_every_trial_is_the_study():
    document = example(
        "roof",
        risk={
            "ranges": dict.fromkeys(Ranges.model_fields, 0),
            "uncertainty": dict.fromkeys(("climate", "model", "year_to_year"), 0),
        },
    )
    histogram = analyse_risk(Study.from_dict(document))["monte_carlo"]["histogram"]
    assert histogram == {"centres": [approx(run(document)["finance"]["npv"])], "counts": [5000]}


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"costs": {"end_of_life_value": 2000}}, "pays with no income"),
        ({"array": {"power_kwp": 0}}, "nothing is deliv"),
    ],
)
def test_where_no_tariff_gives_the_target(changes, reason):
    document = site(application="off_grid", array={"power_kwp": 10}, costs={"initial": [{"unit_cost": 1000}]})
    document = merged(document, finance={"income": "sales"}, battery={"capacity_kwh": 0})
    assert reason in run(merged(document, **changes))["viability"]["by_tariff"]["tariff_note"]


def test_a_searched_array_takes_its_inverter_along_up_to_the_connection():
    document = site(array={"power_kwp": 50}, inverter={"power_kw": 40}, grid={"connection_kva": 60}, costs=PRICES)
    space = Space(Model(Study.from_dict(document)))
    assert [space.sizes((kwp,)).inverter_kw for kwp in (10.0, 100.0)] == [8, 60]


def test_a_villages_genset_can_be_made_to_carry_a_customers_own_peak():
    customers = [{"count": 1, "daily_kwh": 24, "shape": "level", "peak_w": 7000}]
    document = site(application="off_grid", demand={"source": "customers"}, customers=customers, genset=GENSET)
    study = Study.from_dict(merged(document, costs=PRICES, optimiser={"genset_carries_peak": True}))
    assert Space(Model(study)).axes[GENSET_AXIS].smallest == 7


def test_nothing_is_designed_for_a_site_with_no_sun():
    with pytest.raises(StudyError, match="no sun"):
        Space(Model(Study.from_dict(site(costs=PRICES, series={"array": {"kw_per_kwp": [0] * 8760}}))))


def test_a_hybrid_is_told_when_it_would_be_cheaper_with_no_genset():
    # The load runs with the sun, so 10 kWp serve it all. The smallest genset searched would add 2 kW at 100.
    document = site(BY_DAY, application="off_grid", genset=GENSET | {"fuel_price": 1}, costs=PRICES, finance=ONE_YEAR)
    study = Study.from_dict(merged(document, optimiser={"reliability": 1}))
    alone = finish(cheaper_without_genset(study, finish(search(study)).best))
    assert alone.inputs["genset.enabled"] is False and alone.life_cycle_cost == approx(1000, rel=0.02)
    assert finish(cheaper_without_genset(study, alone)) is None


def test_a_quick_search_finds_the_array_that_just_carries_the_load():
    study = Study.from_dict(site(BY_DAY, costs=PRICES, finance=ONE_YEAR))
    assert finish(best_sizes(study, is_quick=True)).inputs["array.power_kwp"] == approx(10, rel=0.02)


def test_the_table_of_other_sizes_under_a_tariff():
    # Up to 10 kWp, each spares 2,190 kWh at 0.2.
    table = size_table(Model(Study.from_dict(site(array={"power_kwp": 4}, tariff=DEAR_EVENINGS))))
    assert table.figures["years.saving"][:, -1] == approx([4 * 438 * step for step in table.array_steps])


def test_the_table_of_other_sizes_adds_the_expansion_to_each():
    document = site(application="off_grid", array={"power_kwp": 4}, battery={"capacity_kwh": 0})
    table = size_table(Model(Study.from_dict(merged(document, expansion={"year": 3, "array_kwp": 5}))))
    assert table.years == [1, 2, 3, 4]
    assert table.figures["years.array_kwh"][0] == approx([2190 * kwp for kwp in (2, 2, 7, 7)])


def test_the_risk_in_a_demand_that_does_not_grow():
    # PV carries the whole load by day: 21,900 kWh at 0.2 for four years, and 10% less or more.
    document = site(array={"power_kwp": 40}, risk={"ranges": {"demand": 0.1}})
    bar = next(each for each in analyse_risk(Study.from_dict(document))["tornado"] if each["input"] == "demand")
    assert (bar["low"], bar["high"]) == approx((0.9 * 17_520, 1.1 * 17_520))


def test_the_hourly_method_sees_a_weak_inverter_that_the_monthly_one_does_not():
    document = site(BY_DAY, application="off_grid", array={"power_kwp": 40}, inverter={"power_kw": 5})
    study = Study.from_dict(merged(document, method="monthly"))
    verdicts = {each.code: each.values for each in second_opinion(study, evaluate(study))}
    assert verdicts["hourly_reliability"]["hourly"] == pytest.approx(0.5, abs=0.0005)


def test_a_programmes_pumps_are_scaled_to_each_sites_water():
    design = {"name": "Small", "daily_m3": 2, "array_kwp": 1, "pump_kw": 1}
    document = programmes.programme(
        [programmes.site("Lilongwe", "Small")], [design], "pump", budget=1e9, finance=ONE_YEAR
    )
    results = run_programme(Study.from_dict(merged(document, pump={"tank_m3": 0})))
    outcome = results["sites"][0]["outcome"]
    assert (outcome["demand"], outcome["sizes"]["tank_m3"]) == approx((2, 0))
    assert results["totals"]["systems_within_budget"] == 1


def test_a_programme_with_no_demand_to_scale_leaves_its_sites_out():
    document = programmes.programme([programmes.site("Lilongwe", "Small")], loads=[], finance=ONE_YEAR)
    results = run_programme(Study.from_dict(document))
    assert (
        results["totals"]["systems_left_out"] == 1
        and results["sites"][0]["problem_reason"]["code"] == "no_demand_to_scale"
    )


def test_the_suns_path_at_midsummer():
    bearing_deg, height_deg = sun_path_deg(50, 172)
    # At noon it stands 90 − 50 + 23.45 high. It rises at acos(sin 23.45 / cos 50) from north.
    assert (height_deg.max(), bearing_deg[0]) == approx((63.45, 51.75), abs=0.05)
    assert len(sun_path_deg(-80, 172)[0]) == 0


def test_the_summaries_of_a_shape_and_of_a_series():
    assert year_kwh_of_shape(Demand(daily_kwh=10, month_factors=[2.0] + [1.0] * 11)) == approx(3650 + 310)
    summary = series_summary(BY_DAY * 365)
    assert (summary.year_kwh, list(summary.peak_kw), summary.mean_day_kw) == (21_900, [10] * 12, BY_DAY)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"emissions": {"country": "XYZ"}}, "three-letter country code"),
        ({"name": "x" * 201}, "at most 200 characters"),
        ({"tariff": {"energy_rates": [{"months": "Jan-Mar-Jun"}]}}, "months such as"),
        ({"tariff": {"energy_rates": [{"hours": "dawn-dusk"}]}}, "times from and to"),
    ],
)
def test_a_bad_study_is_refused_with_the_cause(changes, words):
    with pytest.raises(StudyError, match=words):
        Study.from_dict(example("roof", **changes))
