import json

import numpy as np
import pytest

from engine import Study, analyse_risk
from engine.search.cross import runs_for
from engine.search.outputs import curve_weights
from engine.study.sections.money import Ranges
from tests.engine.cash_flows import plain_project
from tests.studies import example, merged, random_study, run

CERTAIN = dict.fromkeys(["initial_cost", "annual_cost", "energy_price", "fuel_price", "debt_rate"], 0)


def risk_of(document, **risk):
    """With ranges of its own, the sunshine is certain unless its uncertainty is given too."""
    sunshine = {"uncertainty": {"climate": 0, "model": 0, "year_to_year": 0}} if "ranges" in risk else {}
    return analyse_risk(Study.from_dict(merged(document, risk=sunshine | risk)))


def test_one_uncertain_cost_gives_the_triangular_distribution():
    # NPV = 1,100 − 1,000 (1 + 0.2 t), with t triangular on ±1: P(t > 0.5) = 0.125, and 10% lie above 1 − √0.2.
    drawn = risk_of(plain_project(saving=275), ranges=CERTAIN | {"initial_cost": 0.2})["monte_carlo"]
    assert drawn["chance_of_loss"] == pytest.approx(0.125, abs=0.012)
    assert (drawn["p90"], drawn["median"], drawn["p10"]) == pytest.approx((-10.6, 100, 210.6), abs=6)
    assert sum(drawn["histogram"]["counts"]) == drawn["draws"] == 5000


def test_p90_follows_the_uncertainties():
    # For one year √(2² + 3² + 6²) = 7%, and for ten √(2² + 3² + 3.6) = 4.074%.
    results = run(example("roof", risk={"uncertainty": {"climate": 0.02, "model": 0.03, "year_to_year": 0.06}}))
    found, p50_kwh = results["exceedance"], results["energy"]["year"]["delivered_kwh"]
    shares = [found[name] / p50_kwh for name in ("p50_kwh", "p90_kwh", "p90_ten_years_kwh", "p99_kwh")]
    assert shares == pytest.approx([1, 0.910288, 0.947784, 0.837159], abs=1e-6)


def test_the_trials_draw_the_sunshine_with_the_weather_averaged_over_the_life():
    # Over four years, √(3² + 8² ÷ 4) = 5%.
    document = plain_project(saving=0, energy_price_per_kwh=1)
    income = 4 * run(document)["energy"]["year"]["delivered_kwh"]
    risk = risk_of(document, ranges=CERTAIN, uncertainty={"climate": 0.03, "model": 0, "year_to_year": 0.08})
    assert (risk["monte_carlo"]["p90"] + 1000) / income == pytest.approx(1 - 1.2816 * 0.05, abs=0.003)


@pytest.mark.parametrize(
    ("site", "spread", "expected"),
    [
        ({}, 0.07, (0.05, 0.05, 0.04)),
        ({"source": "PVGIS monthly radiation (PVGIS-SARAH3)"}, 0.07, (0.035, 0.05, 0.04)),
        ({"climate_is_built_in": True}, 0.13, (0.055, 0.05, 0.04)),
        ({"climate_is_built_in": True, "uncertainty": "It is extrapolated."}, 0.36, (0.145, 0.05, 0.04)),
        ({}, 0.2, (0.0816, 0, 0.04)),  # the user's own
        ({}, 0, (0, 0, 0)),
    ],
)
def test_a_stored_range_of_sunshine_becomes_uncertainties(site, spread, expected):
    months = {"latitude_deg": 0, "ghi_kwh_m2_d": [5] * 12, "air_temp_c": [25] * 12}
    study = Study.from_dict({"site": months | site, "risk": {"ranges": {"sunshine": spread}}})
    stated = study.risk.uncertainty
    assert (
        study.climate_error if stated.climate is None else stated.climate,
        stated.model,
        stated.year_to_year,
    ) == expected


def test_shares_follow_the_variances():
    # Swings of 100 and 200 have variances 1 to 4.
    ranges = CERTAIN | {"initial_cost": 0.1, "annual_cost": 0.125}
    shares = risk_of(plain_project(), ranges=ranges)["monte_carlo"]["shares"]
    assert shares == pytest.approx({"initial_cost": 0.2, "annual_cost": 0.8}, abs=0.03)


def test_draws_with_no_irr_are_counted():
    # The yearly flow is 400 t: negative, so with no IRR, in half of the draws.
    document = plain_project(saving=-1200.4, energy_price_per_kwh=1)
    drawn = risk_of(document, indicator="irr_after_tax", ranges=CERTAIN | {"energy_price": 1 / 3})["monte_carlo"]
    assert drawn["undefined_draws"] == pytest.approx(2500, abs=150)
    assert drawn["undefined_draws"] + sum(drawn["histogram"]["counts"]) == 5000
    assert drawn["p90"] is None and drawn["p90_note"] and drawn["p10"] is not None


def test_a_seed_repeats():
    first, again, other = (risk_of(example("roof"), seed=seed)["monte_carlo"]["median"] for seed in (1, 1, 2))
    assert first == again != other


def test_a_table_cell_equals_the_study_changed_by_hand():
    document = example("clinic")
    dearer = [row | {"unit_cost": row["unit_cost"] * 1.2} for row in document["costs"]["initial"]]
    changed = merged(document, costs={"initial": dearer}, base_case={"fuel_price": 1.3 * 0.8})
    tables = risk_of(document)["tables"]
    assert tables["fuel_price"]["values"][0][4] == pytest.approx(run(changed)["finance"]["npv"])
    duller = merged(document, array={"array_losses": 1 - 0.88 * 0.8})
    assert tables["sunshine"]["values"][0][2] == pytest.approx(run(duller)["finance"]["npv"])


@pytest.mark.parametrize("seed", range(32))
def test_any_study_has_a_finite_analysis_centred_on_its_own_result(seed):
    indicator = ["npv", "irr_after_tax", "equity_payback_years", "lcoe"][seed // 4 % 4]
    document = random_study(seed)
    risk, finance = risk_of(document, indicator=indicator), run(document)["finance"]
    json.dumps(risk, allow_nan=False)
    own = finance["cost_per_m3" if indicator == "lcoe" and document["application"] == "pumping" else indicator]
    assert (risk["base"] or None) == pytest.approx(own or None)


def test_the_escalation_can_be_uncertain():
    # The income of four years, undiscounted, rising by 5% or by 15% a year, less an outlay of 1,000.
    document = plain_project(saving=0, energy_price_per_kwh=1, energy_escalation=0.1)
    income = run(document)["energy"]["year"]["delivered_kwh"]
    [bar] = risk_of(document, ranges=CERTAIN | {"energy_escalation": 0.5})["tornado"]
    by_hand = [income * sum(rate**year for year in (1, 2, 3, 4)) - 1000 for rate in (1.05, 1.15)]
    assert [bar["low"], bar["high"]] == pytest.approx(by_hand)


def ends(document, name, spread):
    only = dict.fromkeys(Ranges.model_fields, 0) | {name: spread}
    [bar] = risk_of(document, ranges=only)["tornado"]
    return [bar["low"], bar["high"]]


def npv_of(document, **sections):
    return run(merged(document, **sections))["finance"]["npv"]


def village(**sections):
    sizes = {"array": {"power_kwp": 6}, "inverter": {"power_kw": 6}, "genset": {"power_kw": 4}}
    demand = {"source": "shape", "daily_kwh": 20, "growth": 0.02}
    return merged(example("hybrid", **sizes, battery={"capacity_kwh": 15}, demand=demand), **sections)


@pytest.mark.parametrize("method", ["monthly", "hourly"])
def test_demand_and_its_growth_equal_the_study_changed_by_hand(method):
    document = village(method=method)
    by_hand = [npv_of(document, demand={"daily_kwh": 20 * share}) for share in (0.7, 1.3)]
    assert ends(document, "demand", 0.3) == pytest.approx(by_hand)
    by_hand = [npv_of(document, demand={"growth": rate}) for rate in (0.01, 0.03)]
    assert ends(document, "demand_growth", 0.5) == pytest.approx(by_hand, rel=0.01)  # it is interpolated


def test_battery_life_and_fixed_costs_equal_the_study_changed_by_hand():
    document = village(battery={"cycle_life": 3000, "calendar_life_years": 10})
    lives = [{"cycle_life": 3000 * share, "calendar_life_years": 10 * share} for share in (0.7, 1.3)]
    assert ends(document, "battery_life", 0.3) == pytest.approx([npv_of(document, battery=life) for life in lives])
    base, fixed = document["base_case"], ("initial_cost", "annual_cost", "upkeep_per_hour", "replacement_cost")
    by_hand = [npv_of(document, base_case={key: base[key] * share for key in fixed}) for share in (0.8, 1.2)]
    assert ends(document, "base_fixed_cost", 0.2) == pytest.approx(by_hand)


def test_an_overrun_does_not_make_the_genset_that_the_site_has_dearer():
    document = village(genset={"is_owned": True}, finance={"tax_rate": 0, "debt_ratio": 0})
    genset = {"name": "Genset", "unit_cost": 600, "per": "genset_kw"}
    renewal = {"unit_cost": None, "per": "genset_kw", "every_years": None}
    document["costs"] = {"initial": [{"unit_cost": 10_000}, genset], "periodic": [renewal]}
    document["genset"]["life_hours"], document["base_case"]["annual_cost"] = 15_000, 0
    npv = npv_of(document)
    assert ends(document, "initial_cost", 0.15) == pytest.approx([npv + 1500, npv - 1500])
    quotes = [[{"unit_cost": 10_000}, genset | {"unit_cost": price}] for price in (480, 720)]
    by_hand = [npv_of(document, costs={"initial": rows}) for rows in quotes]
    assert by_hand[0] < npv < by_hand[1] and ends(document, "base_fixed_cost", 0.2) == pytest.approx(by_hand)


def seller(**tariff):
    """It sells 1,000 of energy in each of four years, undiscounted, and cost 3,620 to build."""
    document = plain_project(saving=0, energy_price_per_kwh=0.3, energy_escalation=0.1)
    document = merged(document, method="hourly", tariff={"metering": "sell_all", "export_escalation": 0} | tariff)
    price = 1000 / run(document)["energy"]["year"]["exported_kwh"]
    return merged(document, finance={"export_price_per_kwh": price}, costs={"initial": [{"unit_cost": 3620}]})


def test_an_agreed_export_price_is_varied_and_the_price_of_electricity_is_not():
    bars = {bar["input"]: bar for bar in risk_of(seller(), ranges={"export_price": 0.2})["tornado"]}
    assert "energy_price" not in bars
    assert [bars["export_price"][key] for key in ("low", "high", "turns_at")] == pytest.approx([-420, 1180, -0.1])
    only = CERTAIN | {"export_price": 0.2, "energy_escalation": 0, "demand": 0}
    # It loses below 90.5% of the price, which is 0.525² ÷ 2 of a triangle over ±20%.
    assert risk_of(seller(), ranges=only)["monte_carlo"]["chance_of_loss"] == pytest.approx(0.138, abs=0.012)


@pytest.mark.parametrize("tariff, share", [({}, 3.62 / 4), ({"export_years": 3}, 3.62 / 3)])
def test_the_break_even_export_price_keeps_its_own_rise_and_term(tariff, share):
    document = seller(**tariff)
    stated = document["finance"]["export_price_per_kwh"]
    assert run(document)["finance"]["break_even_price"] == pytest.approx(share * stated)


def test_in_the_tables_the_price_of_electricity_leaves_exports_alone():
    document = example("house")
    price, export_price = (document["finance"][key] for key in ("energy_price_per_kwh", "export_price_per_kwh"))
    typed = merged(document, finance={"energy_price_per_kwh": 0.8 * price, "export_price_per_kwh": 1.1 * export_price})
    cell = risk_of(document, against="export_price")["tables"]["energy_price"]["values"][0][3]
    assert cell == pytest.approx(run(typed)["finance"]["npv"])


def test_pairs_that_are_not_run_are_exact_for_effects_of_their_own_and_a_product():
    def figure(x, y):
        return x**3 + 1 / y + 7 * x * y

    runs = runs_for((0.6, 1.2), ([0.5, 1, 1.5], [0.5, 1, 1.5]))
    assert sum(weight * figure(*pair) for pair, weight in runs.items()) == pytest.approx(0.216 + 1 / 1.2 + 5.04)
    assert [pair for pair in runs if 1 not in pair] == [(0.5, 1.5)]


def test_the_curve_between_lives_follows_a_parabola_within_them_and_beyond():
    known, wanted = np.array([0.5, 0.7, 1, 1.3, 1.8]), np.array([0.45, 0.6, 0.7, 1.1, 1.9])
    assert (3 - known + 2 * known**2) @ curve_weights(known, wanted) == pytest.approx(3 - wanted + 2 * wanted**2)


def test_a_jump_between_two_lives_that_are_nearly_alike_does_not_bend_the_curve():
    known = np.array([0.8, 0.999, 1, 1.001, 1.2])
    assert np.array([0, 0, 0, 0.01, 0]) @ curve_weights(known, np.array([0.9, 1.1])) == pytest.approx([0, 0], abs=0.01)


def test_with_several_gensets_a_bar_is_run_on_the_same_gensets():
    document = village(method="hourly", more_gensets=[{"power_kw": 8}], genset={"power_kw": 1})
    by_hand = [npv_of(document, demand={"daily_kwh": 20 * share}) for share in (0.7, 1.3)]
    assert ends(document, "demand", 0.3) == pytest.approx(by_hand)


def test_a_table_of_sunshine_against_demand_equals_the_study_changed_by_hand():
    document = village(method="hourly", demand={"variation": 0})
    typed = npv_of(document, array={"rating_loss": 0.1}, demand={"daily_kwh": 22})
    assert risk_of(document, against="demand")["tables"]["sunshine"]["values"][1][3] == pytest.approx(typed)
