"""A mini-grid's customers, sales and expansion. Expected values are worked by hand, or are another study's."""

import numpy as np
import pytest

from engine import Study, analyse_risk, evaluate
from engine.economics import sales
from engine.model import Model
from engine.search.scoring import scores, three_years
from tests.engine.plants import HOMES, village
from tests.studies import example, run, warned

MILL = {"name": "Mill", "count": 1, "daily_kwh": 18, "shape": "workshop", "tariff_per_kwh": 0.25}
LATE = {"first_year_share": 0.5, "years_to_connect": 2}


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_customers_connect_and_pay_for_what_reaches_their_meters(method):
    results = run(
        village(
            HOMES | LATE | {"connection_fee": 20},
            MILL,
            method=method,
            demand={"line_losses": 0.2, "growth": 0.1},
            finance={"collection": 0.9},
        )
    )
    homes, grown = np.array([50, 75, 100, 100]), 1.1 ** np.arange(4)
    assert results["village"]["connections"] == [51, 76, 101, 101]
    assert results["years"]["load_kwh"] == pytest.approx(365 * (homes * 0.48 + 18) * grown / 0.8)
    table = results["finance"]["table"]
    assert table["energy_income"][1:] == pytest.approx(365 * (homes * 0.48 * 0.5 + 18 * 0.25) * grown * 0.9)
    assert table["connection_fees"] == [0, 1000, 500, 500, 0]


def test_each_year_has_the_shape_of_those_then_connected():
    # The mill runs nine hours a day. Homes, which draw all day, join in year 2.
    results = run(village(HOMES | {"first_year_share": 0, "years_to_connect": 1}, MILL))
    assert results["years"]["genset_hours"] == [365 * 9, 8760, 8760, 8760]


@pytest.mark.parametrize(("count", "peak_kw"), [(1, 0.22), (100, 100 * 0.02 + 10 * 0.2)])
def test_the_peak_allows_for_diversity(count, peak_kw):
    assert run(village(HOMES | {"count": count, "peak_w": 220}))["demand"]["peak_ac_kw"] == pytest.approx(peak_kw)


def test_the_suggested_inverter_allows_for_those_who_connect_by_the_horizon():
    document = village(HOMES | LATE | {"peak_w": 220}, optimiser={"horizon_years": 3})
    assert run(document)["suggested"]["inverter_kw"] == pytest.approx(4)


def test_a_motor_too_large_for_the_inverter_or_the_genset_is_warned_of():
    def results(inverter_kw, genset_kw):
        sizes = {"array": {"power_kwp": 5}, "inverter": {"power_kw": inverter_kw}, "genset": {"power_kw": genset_kw}}
        return run(village(MILL | {"motor_kw": 7.5}, **sizes))

    assert warned(results(20, 25), "inverter.power_kw")["motor_too_large"]["needed_kw"] == 22.5
    assert warned(results(25, 20), "genset.power_kw")["motor_too_large"]["needed_kw"] == 22.5
    assert "motor_too_large" not in warned(results(25, 25))


def test_cost_rows_follow_the_connections():
    costs = {
        "initial": [{"unit_cost": 100, "per": "connections"}],
        "annual": [{"unit_cost": 6, "per": "connections"}],
        "periodic": [{"unit_cost": 10, "per": "connections", "every_years": 2}],
        "contingency": 0.1,
    }
    results = run(village(HOMES | LATE, costs=costs))
    table = results["finance"]["table"]
    assert results["costs"]["initial_total"] == pytest.approx(5500)
    assert table["investment"] == pytest.approx([0, 2750, 2750, 0, 0])
    assert (table["upkeep"], table["periodic"]) == ([0, 300, 450, 600, 600], [0, 0, 750, 0, 0])
    assert results["village"]["cost_per_connection"] == pytest.approx(110)
    assert results["village"]["monthly_cost_per_connection"] == pytest.approx((11_000 + 1950 + 750) / (12 * 325))


@pytest.mark.parametrize("count", [300, 400])
def test_lines_are_built_at_once_for_every_customer(count):
    costs = {"initial": [{"unit_cost": 140, "per": "customers"}]}
    results = run(village(HOMES | LATE | {"count": count}, MILL, costs=costs))
    assert results["costs"]["initial_total"] == 140 * (count + 1)
    assert not any(results["finance"]["table"]["investment"])


def test_with_no_electricity_today_nothing_is_earned_or_avoided():
    document = example("clinic", finance={"income": "none"})
    results = run(document)
    finance = results["finance"]
    assert finance["npv"] == pytest.approx(-finance["life_cycle_cost"])
    assert finance["irr_after_tax"] is None and finance["base_life_cycle_cost"] == results["emissions"]["base_t"] == 0
    assert finance["lcoe"] == run(example("clinic"))["finance"]["lcoe"] and not results["warnings"]
    assert analyse_risk(Study.from_dict(document))["base"] == pytest.approx(finance["lcoe_real"])


def test_after_an_expansion_the_plant_is_the_larger_one():
    plant = {"array": {"power_kwp": 4}, "battery": {"capacity_kwh": 10}, "inverter": {"power_kw": 1}}
    larger = {"array": {"power_kwp": 12}, "battery": {"capacity_kwh": 40}, "inverter": {"power_kw": 3}}
    expansion = {"year": 3, "array_kwp": 8, "battery_kwh": 30, "inverter_kw": 2}
    fuel = run(village(HOMES, **plant, expansion=expansion))["years"]["fuel"]
    assert fuel[:2] == pytest.approx(run(village(HOMES, **plant))["years"]["fuel"][:2])
    assert fuel[3] == pytest.approx(run(village(HOMES, **larger))["years"]["fuel"][3]) and fuel[3] < fuel[1] / 2


def test_what_is_added_is_new_and_has_its_own_replacements():
    battery = {"capacity_kwh": 10, "calendar_life_years": 5, "cycle_life": 1e6, "fade": 0.2}
    costs = {
        "initial": [{"unit_cost": 1000, "per": "array_kwp"}, {"unit_cost": 300, "per": "battery_kwh"}],
        "annual": [{"unit_cost": 10, "per": "array_kwp"}],
        "periodic": [{"unit_cost": 200, "per": "battery_kwh", "every_years": None}],
        "salvage": True,
    }
    document = village(
        HOMES,
        array={"power_kwp": 4, "degradation": 0.1},
        battery=battery,
        costs=costs,
        finance={"life_years": 8},
        expansion={"year": 3, "array_kwp": 8, "battery_kwh": 30},
    )
    results = run(document)
    table, years = results["finance"]["table"], results["years"]
    assert years["array_kwh"][3] / years["array_kwh"][0] == pytest.approx((4 * 0.9**3 + 8 * 0.9) / 4)
    assert years["battery_capacity"][3] == pytest.approx(1 - 0.2 * (10 * 3 / 5 + 30 * 1 / 5) / 40)
    assert table["investment"] == [0, 0, 17_000, 0, 0, 0, 0, 0, 0]
    assert (results["costs"]["expansion"], results["costs"]["later_connections"]) == (17_000, 0)
    assert table["upkeep"][1:4] == [40, 40, 120]
    assert table["periodic"] == pytest.approx([0, 0, 0, 0, 0, 2000, 0, 6000, 0], abs=1e-6)
    assert table["salvage"][8] == pytest.approx(2000 * 2 / 5 + 6000 * 4 / 5)


@pytest.mark.parametrize("per", ["item", "battery_kwh"])
def test_an_expansion_beside_a_quote_has_its_own_price_or_there_is_no_verdict(per):
    bank = {"name": "Bank", "unit_cost": 1000, "quantity": 2} if per == "item" else {"name": "Bank", "unit_cost": 200}
    costs = {
        "initial": [{"name": "Modules", "unit_cost": 4000}, bank | {"per": per}],
        "periodic": [{"unit_cost": None, "price_of": "Bank", "per": "battery_kwh", "every_years": 5}],
        "contingency": 0.1,
    }
    plant = {"battery": {"capacity_kwh": 10}, "costs": costs, "finance": {"life_years": 8}}
    more = {"year": 3, "array_kwp": 8, "battery_kwh": 30}
    unpriced = run(village(HOMES, **plant, expansion=more))
    assert unpriced["missing_prices"] == ["expansion.price"]
    assert unpriced["finance"]["npv"] is None and unpriced["finance"]["lcoe"] is None
    results = run(village(HOMES, **plant, expansion=more | {"price": 15_000}))
    table = results["finance"]["table"]
    assert table["investment"] == [0, 0, 15_000, 0, 0, 0, 0, 0, 0] and results["costs"]["expansion"] == 15_000
    assert table["periodic"] == pytest.approx([0, 0, 0, 0, 0, 2000, 0, 6000, 0])


@pytest.mark.parametrize("change", [{"method": "monthly"}, {"finance": {"life_years": 9}}])
def test_an_expansion_that_does_not_count_says_so(change):
    results = run(example("mini-grid", **change))
    assert (
        "expansion_too_late" in warned(results)
        or "the_expansion" in warned(results)["monthly_method_ignores"]["inputs"]
    )
    assert results["finance"] == run(example("mini-grid", **change) | {"expansion": {}})["finance"]


def test_the_optimisers_screen_counts_the_expansion():
    study = Study.from_dict(example("mini-grid"))
    [score] = scores(Model(study), [Model(study).sizes], three_years)
    assert score.life_cycle_cost == pytest.approx(evaluate(study).finance.life_cycle_cost)


def applied(document, inputs):
    document = Study.from_dict(document).to_dict()
    for key, value in inputs.items():
        section, *row, name = key.split(".")
        (document[section][int(row[0])] if row else document[section])[name] = value
    return run(document)["finance"]


LOAN = {"debt_ratio": 0.5, "debt_rate": 0.09, "tax_rate": 0.3, "grants": 20_000}


@pytest.mark.parametrize(
    "sections",
    [
        {},
        {"finance": LOAN},
        {"finance": {"tariff_escalation": 0.01}},
        {"finance": LOAN | {"debt_basis": "cost", "debt_ratio": 0.2, "tax_losses": "dropped"}},
        {"demand": {"source": "shape", "daily_kwh": 200}, "finance": {"energy_price_per_kwh": 0.4}},
    ],
)
def test_the_solved_tariff_and_grant_give_the_target_once_applied(sections):
    document = example("mini-grid", **sections)
    results = evaluate(Study.from_dict(document))
    curve = results.trade_off()
    stated = sales.tariffs(Study.from_dict(document))
    for terms in (results.viability.by_tariff, results.viability.by_grant, curve[len(curve) // 2]):
        factor = terms.tariff.value / results.viability.mean_tariff
        solved = {key: tariff * factor for key, tariff in stated.items()} | {"finance.grants": terms.grant.value}
        assert applied(document, solved)["irr_after_tax"] == pytest.approx(0.15, abs=1e-6)
        assert applied(document, terms.inputs)["irr_after_tax"] >= 0.15
        for key, offered in terms.inputs.items():
            assert offered == float(f"{offered:.3g}") and solved[key] <= offered < 1.01 * solved[key] + 1e-9
    assert np.all(np.diff([terms.tariff.value for terms in curve]) < 0)


def test_the_tariff_and_the_grant_by_hand():
    # 40,000 against four years of 17,520 kWh, at a target of 0.
    found = run(village(HOMES, costs={"initial": [{"unit_cost": 40_000}]}))["viability"]
    assert found["by_tariff"]["tariff"] == pytest.approx(40_000 / 70_080)
    assert found["by_grant"]["grant"] == pytest.approx(40_000 - 35_040)
    assert (found["by_tariff"]["offered_tariff"], found["by_grant"]["offered_grant"]) == (0.571, 4960)


def test_a_grant_is_not_rounded_up_to_the_whole_cost():
    # Four years of 17,520 kWh at 0.001 earn 70.08.
    found = run(village(HOMES | {"tariff_per_kwh": 0.001}, costs={"initial": [{"unit_cost": 40_000}]}))["viability"]
    assert found["by_grant"]["inputs"] == {"finance.grants": 39_930}


@pytest.mark.parametrize(("own", "rise"), [(None, 1.2), (0, 1), (0.1, 1.1)])
def test_the_tariff_can_rise_apart_from_fuel(own, rise):
    document = village(HOMES, genset={"fuel_price": 0.1}, finance={"energy_escalation": 0.2, "tariff_escalation": own})
    results = run(document)
    table = results["finance"]["table"]
    assert table["energy_income"][1:] == pytest.approx(8760 * rise ** np.arange(1, 5))
    assert table["fuel"][2] / table["fuel"][1] == pytest.approx(1.2)
    assert results["viability"]["first_year_tariff"] == pytest.approx(0.5 * rise)
    even = {"customers.0.tariff_per_kwh": results["finance"]["break_even_price"]}
    assert applied(document, even)["npv"] == pytest.approx(0, abs=1e-6)


def test_the_risk_of_escalation_covers_a_tariffs_own():
    document = village(HOMES, finance={"tariff_escalation": 0.2}, risk={"ranges": {"energy_escalation": 0.5}})
    [bar] = [
        each for each in analyse_risk(Study.from_dict(document))["tornado"] if each["input"] == "energy_escalation"
    ]
    assert (bar["low"], bar["high"]) == pytest.approx([8760 * sum(rise ** np.arange(1, 5)) for rise in (1.1, 1.3)])


@pytest.mark.parametrize(
    ("tariff", "finance", "words"),
    [(0, {}, "no grant is enough"), (5, {}, "with no grant"), (0.5, {"debt_ratio": 1}, "no equity")],
)
def test_where_no_grant_answers_it_says_why(tariff, finance, words):
    costs = {"initial": [{"unit_cost": 40_000}], "annual": [{"unit_cost": 10}]}
    document = village(HOMES | {"tariff_per_kwh": tariff}, costs=costs, finance=finance | {"debt_term_years": 4})
    found = run(document)["viability"]
    assert words in found["by_grant"]["grant_note"] and not found["by_grant"]["inputs"]
    assert finance or found["by_tariff"]["tariff"] == pytest.approx(40_040 / 70_080)


@pytest.mark.parametrize("customers", [[], [HOMES | {"first_year_share": 0}], [HOMES | {"daily_kwh": 0}]])
def test_a_village_with_no_first_year_is_warned_of(customers):
    assert warned(run(village(*customers)), "customers")
