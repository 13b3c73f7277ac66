import numpy as np
import numpy_financial as npf
import pytest

from engine.economics.irr import irr
from tests.engine.cash_flows import IRR_CASES, money, plain_project
from tests.studies import Dice, case, example, merged, random_study, run, warned


@pytest.mark.parametrize("seed", range(60))
def test_npv_irr_and_debt_agree_with_numpy_financial(seed):
    dice = Dice(seed)
    life, rate, discount, share = (
        dice.whole(5, 40),
        dice.between(0.01, 0.12),
        dice.between(0, 0.15),
        dice.between(0, 0.6),
    )
    term, saving, inflation = dice.whole(life // 2 + 1, life), dice.between(260, 600), dice.between(0, 0.05)
    result = money(
        plain_project(
            1000,
            saving,
            life_years=life,
            discount_rate=discount,
            inflation=inflation,
            debt_ratio=share,
            debt_rate=rate,
            debt_term_years=term,
        )
    )
    years, payment = np.arange(1, life + 1), -npf.pmt(rate, term, 1000 * share)
    flows = [-1000 * (1 - share), *(saving * (1 + inflation) ** years - payment * (years <= term))]
    assert result["cash_flows"] == pytest.approx(flows)
    assert result["table"]["interest"][1 : term + 1] == pytest.approx(-npf.ipmt(rate, years[:term], term, 1000 * share))
    assert result["npv"] == pytest.approx(npf.npv(discount, flows))
    assert result["irr_pre_tax"] == pytest.approx(npf.irr(flows))
    assert result["annual_life_cycle_savings"] == pytest.approx(-npf.pmt(discount, life, npf.npv(discount, flows)))


@pytest.mark.parametrize(("flows", "rate"), IRR_CASES)
def test_hard_rates_of_return(flows, rate):
    assert irr(np.array([flows], dtype=float), 0.1)[0][0] == pytest.approx(rate, abs=5e-4)


def test_of_two_falling_roots_the_nearer_is_taken():
    flows = -np.poly([1.05, 1.2, 1.5])[None]  # NPV falls at 5% and 50%, and rises at 20%
    assert [irr(flows, near)[0][0] for near in (0.1, 0.4)] == pytest.approx([0.05, 0.5])
    assert irr(flows, 0.1)[1][0] == 3


@pytest.mark.parametrize(
    ("rules", "tax"),
    [
        ({"depreciation_years": 4}, [75, 75, 75, 75]),  # half of 400 − 250
        ({"depreciation_years": 5}, [100, 100, 100, 0]),  # 200 a year, and the last 400 in year 4
        ({"depreciation_years": 2, "tax_losses": "dropped"}, [0, 0, 200, 200]),  # −100, −100, 400, 400
        ({"depreciation_years": 2, "tax_losses": "carried_forward"}, [0, 0, 100, 200]),
        ({"depreciation_years": 2, "tax_losses": "flowed_through"}, [-50, -50, 200, 200]),
        ({"depreciation": "declining_balance", "depreciation_rate": 0.3}, [50, 95, 126.5, 28.5]),  # 300, 210, 147, 343
        ({"depreciation": "none", "tax_losses": "flowed_through"}, [200, 200, 200, -300]),
        ({"depreciation_years": 4, "tax_holiday_years": 2}, [0, 0, 75, 75]),
        ({"depreciation_years": 4, "grants": 200}, [100, 100, 100, 100]),  # the base is 800
        (
            {"depreciation_years": 4, "debt_ratio": 0.5, "debt_rate": 0.1, "debt_term_years": 1},
            [50, 75, 75, 75],
        ),  # interest 50
    ],
)
def test_tax_by_hand(rules, tax):
    assert money(plain_project(tax_rate=0.5, **rules))["table"]["tax"] == pytest.approx([0, *tax])


def test_periodic_costs_contingency_credits_and_end_of_life():
    costs = {
        "initial": [{"unit_cost": 100, "per": "array_kwp", "quantity": 2}, {"unit_cost": -50}],
        "annual": [],
        "periodic": [{"unit_cost": 10, "every_years": 2}],
        "contingency": 0.1,
        "end_of_life_value": 100,
    }
    result = money(merged(plain_project(inflation=0.1), array={"power_kwp": 5}, costs=costs))
    assert result["cash_flows"] == pytest.approx([-(1000 * 1.1 - 50), 0, -12.1, 0, 146.41])


def test_degradation_escalation_and_credits():
    finance = {
        "energy_price_per_kwh": 1,
        "energy_escalation": 0.1,
        "production_credit_per_kwh": 0.5,
        "production_credit_years": 1,
        "ghg_credit_per_t": 100,
        "ghg_credit_years": 2,
    }
    results = run(
        merged(
            plain_project(saving=0, **finance),
            array={"degradation": 0.1},
            emissions={"basis": "stated", "stated_t_mwh": 1},
        )
    )
    per_kwh = np.array(results["finance"]["cash_flows"][1:]) / results["energy"]["year"]["delivered_kwh"]
    assert per_kwh == pytest.approx([1.1 + 0.5 + 0.1, 0.9 * (1.21 + 0.1), 0.81 * 1.331, 0.729 * 1.4641])


def test_indicators_by_hand():
    result = money(plain_project(debt_ratio=0.6))  # equity 400; debt service 150; 250 a year is left
    assert (result["npv"], result["equity_payback_years"], result["simple_payback_years"]) == pytest.approx(
        (600, 1.6, 2.5)
    )
    assert (result["benefit_cost_ratio"], result["debt_service_coverage"]) == pytest.approx((2.5, 400 / 150))
    assert money(plain_project(saving=-50))["lcoe"] == pytest.approx(1200 / (4 * 1200.4), rel=0.005)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"debt_ratio": 1}, "irr_after_tax", "no equity invested"),
        ({"debt_ratio": 1}, "benefit_cost_ratio", "no equity invested"),
        ({"grants": 1200}, "irr_after_tax", "grants cover the equity"),
        ({"saving": -10}, "irr_after_tax", "never earned back"),
        ({"saving": -10}, "simple_payback_years", "never"),
        ({"saving": 100}, "equity_payback_years", "not within 4 years"),
        ({}, "debt_service_coverage", "no debt"),
    ],
)
def test_an_undefined_indicator_says_why(changes, key, words):
    result = money(plain_project(**changes))
    assert result[key] is None and words in result[f"{key}_note"]


def test_a_later_dip_is_mentioned():
    document = merged(plain_project(saving=600), costs={"periodic": [{"unit_cost": 900, "every_years": 3}]})
    assert "again in year 3" in money(document)["equity_payback_years_note"]


@pytest.mark.parametrize(("cost", "lasting"), [(0, 1000 / 600), (900, 3 + 100 / 600), (1500, None)])
def test_the_lasting_payback_is_the_last_one(cost, lasting):
    # By hand: 1,000 is invested and 600 saved a year, so 800 is in hand in year 3, before its periodic cost.
    found = money(merged(plain_project(saving=600), costs={"periodic": [{"unit_cost": cost, "every_years": 3}]}))
    assert (found["equity_payback_years"], found["lasting_payback_years"]) == pytest.approx((1000 / 600, lasting))


@pytest.mark.parametrize("tax_rate", [0, 0.3])
@pytest.mark.parametrize(
    ("name", "tariff", "result", "section", "key"),
    [
        ("house", {"enabled": False}, "break_even_import_price", "finance", "energy_price_per_kwh"),
        ("house", {}, "break_even_import_price", "finance", "energy_price_per_kwh"),
        ("house", {"tax_rate": 0.2}, "break_even_import_price", "finance", "energy_price_per_kwh"),
        ("irrigation", {}, "break_even_fuel_price", "base_case", "fuel_price"),
        ("hybrid", {}, "break_even_fuel_price", "base_case", "fuel_price"),
    ],
)
def test_a_break_even_price_typed_into_its_cell_breaks_even(name, tariff, result, section, key, tax_rate):
    costs = {"annual": [{"unit_cost": 5000}]}  # so that the price is positive
    document = example(name, tariff=tariff, costs=costs, finance={"tax_rate": tax_rate})
    price = money(document)[result]
    assert money(merged(document, **{section: {key: price}}))["npv"] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_the_break_even_price_breaks_even(seed):
    document = random_study(seed, "on_grid", extreme=False)
    document = merged(document, costs={"annual": [{"unit_cost": 3000}]})  # so that the price is positive
    price = money(document)["break_even_price"]
    assert money(merged(document, finance={"energy_price_per_kwh": price}))["npv"] == pytest.approx(0, abs=1e-4)


LOAD_KWH = 500 * 8.76


@pytest.mark.parametrize(
    ("base", "yearly", "capital"),
    [
        (
            {"kind": "genset", "fuel_per_kwh": 0.5, "fuel_price": 2, "annual_cost": 100, "initial_cost": 700},
            LOAD_KWH + 100,
            700,
        ),
        ({"kind": "thermoelectric", "fuel": "lpg", "fuel_per_kwh": 4, "fuel_price": 1}, 4 * LOAD_KWH, 0),
        ({"kind": "primary_batteries", "battery_cost_per_kwh": 50}, 50 * LOAD_KWH, 0),
        (
            {
                "kind": "grid_extension",
                "distance_km": 2,
                "line_cost_per_km": 1000,
                "line_upkeep": 0.05,
                "connection_cost": 10,
                "grid_price_per_kwh": 0.1,
            },
            0.1 * LOAD_KWH + 100,
            2010,
        ),
        ({"kind": "energy_price"}, 0.3 * LOAD_KWH, 0),
    ],
)
def test_a_hybrid_earns_the_base_cases_cost_and_pays_its_own_fuel_once(base, yearly, capital):
    finance = {"life_years": 2, "discount_rate": 0, "energy_price_per_kwh": 0.3}
    results = run(case("neuquen-retscreen", base_case=base, genset={"fuel_price": 1}, finance=finance))
    net = yearly - results["energy"]["year"]["fuel"]
    assert results["finance"]["cash_flows"] == pytest.approx([capital, net, net])
    assert results["finance"]["base_life_cycle_cost"] == pytest.approx(capital + 2 * yearly)


def test_only_water_really_delivered_earns():
    result = money(case("pump-ac-undersized", base_case={"kind": "water_price", "price_per_m3": 2}))
    assert result["cash_flows"][1] == pytest.approx(2 * 829.8, rel=0.005)  # the case's own hand figure


def test_an_engine_pump_burns_fuel_for_the_waters_energy():
    base = {"kind": "engine_pump", "fuel_per_kwh": 0.5, "fuel_price": 1, "pump_efficiency": 0.25}
    assert money(case("pump-dc", base_case=base))["cash_flows"][1] == pytest.approx(
        0.6414 * 365 / 0.25 * 0.5, rel=0.002
    )


def test_at_the_break_even_distance_grid_and_project_cost_the_same():
    grid = {"kind": "grid_extension", "line_cost_per_km": 9000, "line_upkeep": 0.02, "grid_price_per_kwh": 0.1}
    distance_km = money(example("clinic", base_case=grid))["grid_break_even_km"]
    assert money(example("clinic", base_case=grid | {"distance_km": distance_km}))["npv"] == pytest.approx(0, abs=1e-6)


def test_emissions_by_hand():
    diesel_kg_l = 0.84 * 43.0 * (74.1 + 0.003 * 28 + 0.0006 * 265) / 1000  # IPCC 2006 and AR5
    results = run(case("neuquen-retscreen", base_case={"kind": "genset", "fuel_per_kwh": 1}))
    saved_l = LOAD_KWH - results["energy"]["year"]["fuel"]
    assert results["emissions"]["net_t"] == pytest.approx(saved_l * diesel_kg_l / 1000)
    assert results["emissions"]["net_life_t"] == pytest.approx(25 * saved_l * diesel_kg_l / 1000)

    mix = [{"fuel": "coal", "share": 0.5, "efficiency": 0.35}, {"fuel": "no_fuel", "share": 0.5}]
    factor = run(case("neuquen-on-grid", emissions={"basis": "fuel_mix", "fuel_mix": mix, "grid_losses": 0.1}))
    assert factor["emissions"]["base_t_mwh"] == pytest.approx(0.5 * 0.0036 * (94.6 + 0.028 + 0.3975) / (0.35 * 0.9))


def test_a_countrys_factor_and_its_absence():
    kenya = run(case("neuquen-on-grid", emissions={"country": "KEN", "factor": "marginal"}))["emissions"]
    assert kenya["base_t_mwh"] == 0.574 and "UNFCCC" in kenya["source"]  # as published
    half = run(case("neuquen-on-grid", emissions={"basis": "fuel_mix", "fuel_mix": [{"share": 0.5}]}))["emissions"]
    assert half["net_t"] is None and "100%" in half["net_t_note"]


def test_the_gensets_fuel_price_follows_the_base_cases():
    dearer = example("hybrid", base_case={"fuel_price": 2.2})
    results = run(dearer)
    assert results["costs"]["fuel"] == pytest.approx(2.2 * results["energy"]["year"]["fuel"])
    assert not warned(results, "genset.fuel_price")
    assert "two_fuel_prices" in warned(run(merged(dearer, genset={"fuel_price": 1.3})), "genset.fuel_price")
    assert "fuel_is_free" in warned(run(merged(dearer, genset={"fuel": "lpg"})), "genset.fuel_price")


def test_the_fuel_that_an_engine_pump_would_burn():
    # 1 m³ lifted 45.1 m is 0.1229 kWh, which takes 0.5 L/kWh ÷ 45%.
    results = run(example("pump"))
    assert results["finance"]["base_fuel"] == pytest.approx(
        results["energy"]["year"]["water_m3"] * 0.1229 * 0.5 / 0.45, rel=1e-3
    )
