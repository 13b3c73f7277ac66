"""Loans as lenders write them. Expected values are worked by hand, or are what typing the same figure gives."""

import numpy_financial as npf
import pytest

from engine import Study, StudyError, analyse_risk, evaluate, optimise
from engine.study import converted
from tests.studies import case, example, merged, run, warned

SCULPTED = {"debt_ratio": 1, "debt_repayment": "sculpted", "debt_cover": 1.25}
TAXED = {"tax_rate": 0.3, "tax_losses": "carried_forward", "depreciation_years": 4}
FREE_ABROAD = {"debt_rate": 0, "debt_is_foreign": True}
SOFT = {"share": 0.2, "rate": 0, "term_years": 4, "grace_years": 2}


def project(saving=400, periodic=(), **finance):
    """Costs 1,000 and saves the same in each of four years. Half is borrowed, at 10%."""
    costs = {"initial": [{"unit_cost": 1000}], "annual": [{"unit_cost": -saving}], "periodic": list(periodic)}
    terms = {"life_years": 4, "debt_ratio": 0.5, "debt_rate": 0.1, "debt_term_years": 4}
    return case("neuquen-on-grid", costs=costs, finance=terms | finance)


def farm(**finance):
    """Sells all that it makes, and can borrow well under its cost."""
    costs = {"initial": [{"unit_cost": 3000}], "periodic": [{"unit_cost": 250, "every_years": 8}]}
    terms = {"energy_price_per_kwh": 0.2, "debt_rate": 0.07, "debt_term_years": 15, "life_years": 20}
    return case("neuquen-on-grid", costs=costs, array={"power_kwp": 1}, finance=terms | SCULPTED | finance)


def money(document):
    return run(document)["finance"]


@pytest.mark.parametrize(
    ("terms", "payments"),
    [
        ({"debt_grace_years": 2}, [50, 50, 288.095, 288.095]),  # 500 x 0.1 / (1 - 1.1^-2)
        ({"debt_repayment": "equal_principal"}, [175, 162.5, 150, 137.5]),
        ({"debt_repayment": "equal_principal", "debt_grace_years": 2}, [50, 50, 300, 275]),
        ({"debt_rate": 0, "more_loans": [SOFT]}, [125, 125, 225, 225]),
        ({"debt_ratio": 0, "more_loans": [SOFT]}, [0, 0, 100, 100]),
        (FREE_ABROAD | {"devaluation": 0.2}, [150, 180, 216, 259.2]),
        (FREE_ABROAD | {"inflation": 0.32, "foreign_inflation": 0.1}, [150, 180, 216, 259.2]),
        (SCULPTED | {"debt_cover": 2}, [200] * 4),
        (SCULPTED | {"debt_cover": 2, "debt_is_foreign": True, "devaluation": 0.2}, [200] * 4),
        (SCULPTED | {"debt_cover": 2, "debt_grace_years": 2}, [34.711, 34.711, 200, 200]),  # 200/1.1 + 200/1.21 is lent
    ],
)
def test_payments(terms, payments):
    finance = money(project(**terms))
    assert finance["table"]["debt"] == pytest.approx([0, *payments], abs=0.001)
    assert (sum(finance["table"]["principal"]), finance["table"]["balance"][-1]) == pytest.approx((finance["debt"], 0))


def test_what_the_exchange_rate_adds_is_deducted_for_tax():
    finance = money(project(devaluation=0.2, **FREE_ABROAD, **TAXED))
    assert (finance["lender"]["exchange_loss"][1], finance["table"]["taxable"][1]) == pytest.approx((25, 125))


def test_interest_in_building_and_the_fee_are_funded_and_written_off():
    finance = money(project(construction_months=12, debt_fee=0.02, **TAXED))
    assert (finance["construction_interest"], finance["debt"], finance["loan_fee"]) == pytest.approx((50, 525, 10.5))
    assert (finance["funding"]["owner_outlay"], finance["funding"]["total"]) == pytest.approx((535.5, 1060.5))
    assert finance["table"]["depreciation"][1] == pytest.approx(1060.5 / 4)
    first, *later = finance["cash_flows"]
    assert finance["irr_from_building"] == pytest.approx(npf.irr([first, 0, *later]))


def test_a_cash_purchase_pays_for_no_loans_terms():
    periodic = [{"unit_cost": 300, "every_years": 3}]
    idle = {"construction_months": 12, "debt_fee": 0.02, "replacement_reserve": True, "more_loans": [{"share": 0}]}
    flows = money(project(periodic=periodic, debt_ratio=0, **idle))["cash_flows"]
    assert flows == pytest.approx([-1000, 400, 400, 100, 400])


def test_a_reserve_spreads_a_replacement_but_not_its_deduction():
    terms = {"periodic": [{"unit_cost": 300, "every_years": 3}], "debt_rate": 0, **TAXED}
    without, with_reserve = money(project(**terms)), money(project(**terms, replacement_reserve=True))
    assert with_reserve["lender"]["reserve_balance"] == pytest.approx([0, 100, 200, 0, 0])
    assert (without["debt_service_coverage"], with_reserve["debt_service_coverage"]) == pytest.approx((0.8, 2.4))
    assert with_reserve["table"]["tax"] == pytest.approx(without["table"]["tax"])
    assert sum(with_reserve["cash_flows"]) == pytest.approx(sum(without["cash_flows"]))


def test_a_reserve_is_suggested_where_only_a_replacement_sinks_the_cover():
    for saving, code in {400: "replacement_sinks_cover", 140: "thin_debt_cover"}.items():
        lean = project(saving, [{"unit_cost": saving - 100, "every_years": 3}], debt_rate=0)
        assert warned(run(lean), "finance.debt_ratio") == {code: {"year": 3, "times": 0.8, "least": 1.2}}


def test_a_lender_counts_the_cash_after_the_projects_own_tax():
    # The tax is 30% of 400 - 250.
    for losses, cover in {"carried_forward": 355 / 125, "flowed_through": 400 / 125}.items():
        lender = money(project(debt_rate=0, **TAXED | {"tax_losses": losses}))["lender"]["p50"]
        assert (lender["least_cover"], lender["mean_cover"]) == pytest.approx((cover, cover))


@pytest.mark.parametrize("sized_on", ["p50", "p90"])
def test_a_sculpted_loan_has_its_cover_in_every_year_after_tax(sized_on):
    terms = {"debt_sized_on": sized_on, "replacement_reserve": True, "debt_fee": 0.02}
    finance = money(farm(**terms, **TAXED | {"depreciation_years": 20, "tax_losses": "dropped"}))
    assert finance["table"]["tax"][14] > 0
    assert finance["lender"][sized_on]["cover"][1:16] == pytest.approx([1.25] * 15, rel=1e-7)
    assert finance["debt"] == pytest.approx(npf.npv(0.07, finance["table"]["debt"]))


def test_a_loan_sized_on_p90_keeps_its_cover_at_p50_where_tax_falls_sooner():
    lender = money(farm(debt_sized_on="p90", energy_price_per_kwh=0.27, replacement_reserve=True, **TAXED))["lender"]
    p50, p90 = (lender[each]["cover"][1:16] for each in ("p50", "p90"))
    assert any(expected < cautious for expected, cautious in zip(p50, p90, strict=True))
    assert list(map(min, p50, p90)) == pytest.approx([1.25] * 15)


def test_the_p90_case_is_the_same_loan_on_a_lower_income():
    terms = {"debt_repayment": "annuity", "debt_ratio": 0.5, **TAXED}
    uncertain = {"uncertainty": {"climate": 0.06, "model": 0, "year_to_year": 0.08}}
    lender = money(merged(farm(**terms), risk=uncertain))["lender"]
    typed = money(farm(**terms, energy_price_per_kwh=0.2 * (1 - 0.12816)))["lender"]
    assert lender["p90"]["cash"] == pytest.approx(typed["p50"]["cash"])


def test_the_break_even_price_counts_the_loan_that_it_would_support():
    terms = {"debt_sized_on": "p90", **TAXED}
    price = money(farm(**terms))["break_even_price"]
    assert money(farm(**terms, energy_price_per_kwh=price))["npv"] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("basis", ["cost", "cost_less_grants"])
def test_a_mini_grids_solved_tariff_and_grant_count_its_loans(basis):
    loans = SCULPTED | TAXED | {"debt_ratio": 0.3, "debt_rate": 0.08, "debt_cover": 3, "debt_basis": basis}
    loans |= {"more_loans": [SOFT | {"term_years": 15}], "construction_months": 9, "replacement_reserve": True}
    document = example("mini-grid", method="monthly", finance=loans | {"grants": 0})
    viability = run(document)["viability"]
    for way in ("by_tariff", "by_grant"):
        assert viability[way]["inputs"]
        typed = Study.from_dict(document).with_inputs(viability[way]["inputs"]).to_dict()
        assert 0 <= money(typed)["irr_after_tax"] - viability["target_return"] < 0.003  # what is offered is rounded up


def test_the_optimiser_sculpts_a_loan_for_each_design():
    office = {"method": "hourly", "demand": {"source": "shape", "shape": "office", "daily_kwh": 400}}
    terms = SCULPTED | {"debt_cover": 2, "debt_sized_on": "p90", "export_price_per_kwh": 0.02, "life_years": 12}
    study = Study.from_dict(example("roof", finance=terms, **office))
    best = optimise(study)["designs"][0]
    typed = evaluate(study.with_inputs(best["inputs"])).finance
    assert best["npv"] == pytest.approx(typed.npv) and 0 < typed.debt < typed.net_cost


def test_each_bar_of_the_tornado_is_what_typing_it_gives():
    terms = {"debt_is_foreign": True, "inflation": 0.128, "foreign_inflation": 0, "debt_ratio": 0.8, **TAXED}
    bars = {bar["input"]: bar for bar in analyse_risk(Study.from_dict(farm(**terms, more_loans=[SOFT])))["tornado"]}
    for name, typed in {"devaluation": {"devaluation": 0.192}, "debt_rate": {"debt_rate": 0.084}}.items():
        assert bars[name]["high"] == pytest.approx(money(farm(**terms | typed, more_loans=[SOFT]))["npv"])


def test_foreign_cost_rows_follow_their_own_inflation_and_the_exchange_rate():
    costs = {
        "initial": [{"name": "Inverter", "unit_cost": 100, "is_foreign": True}],
        "annual": [{"unit_cost": 10, "is_foreign": True}, {"unit_cost": 10}],
        "periodic": [{"price_of": "Inverter", "every_years": 3}, {"unit_cost": 50, "every_years": 2}],
        "salvage": True,
    }
    rates = {"debt_ratio": 0, "inflation": 0.1, "foreign_inflation": 0.25}
    table = money(merged(project(**rates, devaluation=0.6), costs=costs))["table"]  # foreign prices double each year
    assert table["upkeep"] == pytest.approx([0, 20 + 11, 40 + 12.1, 80 + 13.31, 160 + 14.641])
    assert table["periodic"] == pytest.approx([0, 0, 60.5, 800, 0])
    assert table["salvage"][4] == pytest.approx(1600 * 2 / 3)
    assert money(merged(project(**rates), costs=costs))["table"]["upkeep"][2] == pytest.approx(2 * 12.1)


def test_a_foreign_loan_keeps_its_rate_when_the_study_is_converted():
    further = [SOFT | {"rate": 0.05, "is_foreign": True}, SOFT | {"rate": 0.05}]
    study = Study.from_dict(project(debt_is_foreign=True, devaluation=0, more_loans=further))
    local = converted(study, "GHS", 15, drift=1.1)
    rates = [local.finance.debt_rate, *(row.rate for row in local.finance.more_loans), local.finance.devaluation]
    assert rates == pytest.approx([0.1, 0.05, 0.155, 0.1])


@pytest.mark.parametrize(
    ("terms", "code", "key"),
    [
        ({"debt_grace_years": 4}, "grace_fills_term", "debt_grace_years"),
        ({"more_loans": [SOFT | {"grace_years": 4}]}, "grace_fills_term", "more_loans.0.grace_years"),
        ({"more_loans": [SOFT | {"term_years": 5}]}, "debt_outlives_project", "more_loans.0.term_years"),
        ({"more_loans": [SOFT | {"share": 0.6}]}, "loans_above_cost", "debt_ratio"),
    ],
)
def test_bad_terms_are_refused(terms, code, key):
    with pytest.raises(StudyError) as refusal:
        Study.from_dict(project(**terms))
    assert [(each.code, each.key) for each in refusal.value.problems] == [(code, f"finance.{key}")]


def test_cash_that_supports_no_loan_is_warned_of():
    results = run(project(saving=-5, **SCULPTED))
    assert (results["finance"]["debt"], list(warned(results, "finance.debt_cover"))) == (0, ["no_cash_for_loan"])
    results = run(project(periodic=[{"unit_cost": 500, "every_years": 3}], **SCULPTED))
    assert results["finance"]["table"]["debt"] == pytest.approx([0, 320, 320, 0, 320])
    assert warned(results)["year_without_cash"]["year"] == 3


def test_a_missing_rate_leaves_undefined_all_that_rests_on_it():
    results = run(project(debt_ratio=0, construction_months=6, more_loans=[{"share": 0.5, "term_years": 4}]))
    assert results["missing_prices"] == ["finance.more_loans.0.rate"]
    finance = results["finance"]
    assert (finance["debt"], finance["lender"]["p90"]["least_cover"]) == (None, None)


def test_a_farm_by_the_monthly_method_keeps_to_the_terms_of_its_sale():
    sale = {"export_years": 10, "export_price_after": 0.02, "export_escalation": 0.01}
    farm = example("solar-farm", method="monthly", tariff=sale, finance={"export_price_per_kwh": 0.07})
    results = run(farm)
    income, sold_kwh = results["finance"]["table"]["energy_income"], results["years"]["delivered_kwh"]
    assert income[10] == pytest.approx(sold_kwh[9] * 0.07 * 1.01**10)
    assert income[11] == pytest.approx(sold_kwh[10] * 0.02 * 1.01**11)

    def npv_at(price, price_after=0.02):
        prices = {"finance": {"export_price_per_kwh": price}, "tariff": {"export_price_after": price_after}}
        return run(merged(farm, **prices))["finance"]["npv"]

    assert npv_at(results["finance"]["break_even_price"]) == pytest.approx(0, abs=10)
    [bar] = [each for each in analyse_risk(Study.from_dict(farm))["tornado"] if each["input"] == "export_price"]
    assert bar["high"] == pytest.approx(npv_at(0.07 * (1 + bar["range"]), 0.02 * (1 + bar["range"])))
