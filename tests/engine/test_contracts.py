"""PPAs and leases, against hand calculations."""

import numpy as np
import pytest

from engine import Study, StudyError, analyse_risk
from engine.model import Model
from engine.search.scoring import scores, whole_life
from engine.study import converted
from tests.studies import example, merged, plain, run

LOAN = {"debt_ratio": 0.6, "debt_rate": 0.07, "debt_term_years": 3}
DEVELOPER = {"discount_rate": 0.12, "tax_rate": 0.25, "depreciation_years": 2} | LOAN


def study(finance=None, **contract):
    """It costs 1,000 and 10 a year, and lasts 5 years. Prices stand still."""
    return plain(
        {
            "site": example("roof")["site"],
            "array": {"power_kwp": 1},
            "costs": {"initial": [{"unit_cost": 1000}], "annual": [{"unit_cost": 10}]},
            "finance": {"life_years": 5, "discount_rate": 0.1, "energy_price_per_kwh": 0.25} | (finance or {}),
            "contract": contract,
        }
    )


def test_a_foreign_lease_with_a_transfer():
    terms = {"kind": "lease", "payment_per_month": 20, "escalation": 0.1, "is_foreign": True, "transfer_price": 100}
    results = run(study({"devaluation": 0.5, "tax_rate": 0.5, "tax_losses": "flowed_through"}, years=2, **terms))
    saved, found = 0.25 * results["energy"]["year"]["delivered_kwh"], results["contract"]
    paid = [240 * 1.5, 240 * 1.1 * 1.5**2 + 100]
    assert found["developer"]["cash_flows"] == pytest.approx([-1000, paid[0] - 10, paid[1] - 10, 0, 0, 0])
    before_tax = [0, saved - paid[0], saved - paid[1], *[saved - 10] * 3]
    assert found["client"]["cash_flows"] == pytest.approx(np.array(before_tax) / 2)
    way = results["ways"]["lease"]
    assert (way["up_front"], way["worst_year"]) == (0, 2)
    assert way["worst_year_saving"] == pytest.approx((saved - paid[1]) / 2)


@pytest.mark.parametrize("losses", ["dropped", "carried_forward", "flowed_through"])
@pytest.mark.parametrize("repayment", ["annuity", "sculpted"])
def test_each_price_of_the_band_typed_back_breaks_even(losses, repayment):
    developer = DEVELOPER | {"tax_losses": losses, "debt_repayment": repayment, "debt_ratio": 0.9}

    def results_at(price):
        finance = LOAN | {"tax_rate": 0.3, "tax_losses": losses}
        return run(study(finance, price_per_kwh=price, years=4, transfer_price=300, developer=developer))

    def at(price):
        return results_at(price)["contract"]

    found = at(0.2)
    assert at(found["lowest_price"])["developer"]["npv"] == pytest.approx(0, abs=1e-5)
    assert at(found["highest_price"])["client"]["npv"] == pytest.approx(0, abs=1e-5)
    assert at(found["matching_price"])["client"]["npv"] == pytest.approx(results_at(0.2)["ways"]["loan"]["npv"])


def test_cash_is_the_study_without_its_loan_and_the_loan_costs_its_rate_after_tax():
    taxed = {"tax_rate": 0.3, "tax_losses": "flowed_through"}
    results = run(study(taxed | LOAN, price_per_kwh=0.24, payment_per_month=40))
    ways = results["ways"]
    assert ways["cash"]["npv"] == pytest.approx(run(study(taxed, enabled=False))["finance"]["npv"])
    assert (ways["cash"]["up_front"], ways["loan"]["up_front"]) == pytest.approx((1000, 400))
    assert ways["loan"]["npv"] == results["finance"]["npv"]
    assert ways["loan_cost"] == pytest.approx(0.07 * 0.7)
    assert {"ppa", "lease"} <= set(ways) and ways["best"] == ways["lead"] == "loan"
    alone = run(study(taxed | LOAN, enabled=False))
    assert "contract" not in alone and alone["ways"] == {key: ways[key] for key in ways if key not in ("ppa", "lease")}
    assert "ways" not in run(study(enabled=False))


def test_with_one_rate_and_no_tax_a_contract_only_shares_out_the_projects_worth():
    """Whatever the project has: a base case's purchase, fuel, a grant, credits and salvage."""
    terms = {"price_per_kwh": 0.3, "payment_per_month": 90, "years": 7, "transfer_price": 500}
    finance = {"tax_rate": 0, "debt_ratio": 0, "grants": 700, "production_credit_per_kwh": 0.05}
    results = run(example("neuquen", finance=finance, costs={"salvage": True}, contract=terms))
    for offer in (results["contract"]["ppa"], results["contract"]["lease"]):
        together = np.add(offer["client"]["cash_flows"], offer["developer"]["cash_flows"])
        assert together == pytest.approx(results["finance"]["cash_flows"])


def test_with_no_price_the_band_and_the_purchase_stand():
    results, priced = run(study()), run(study(price_per_kwh=0.2))
    assert results["missing_prices"] == ["contract.price_per_kwh"]
    assert results["contract"]["client"]["cash_flows_reason"]["code"] == "no_price"
    assert results["ways"]["best"] is None and results["ways"]["ppa"]["npv"] is None
    assert results["contract"]["lowest_price"] == priced["contract"]["lowest_price"]
    assert results["finance"]["npv"] == priced["finance"]["npv"]
    unknown_rate = run(study(price_per_kwh=0.2, developer={"debt_ratio": 0.5, "debt_term_years": 5}))
    assert unknown_rate["missing_prices"] == ["contract.developer.debt_rate"]
    assert unknown_rate["contract"]["lowest_price"] is None


@pytest.mark.parametrize(
    ("terms", "code", "key"),
    [
        ({"years": 6}, "contract_outlives_project", "contract.years"),
        ({"years": 2, "developer": LOAN}, "debt_outlives_contract", "contract.developer.debt_term_years"),
    ],
)
def test_terms_that_do_not_fit_are_refused(terms, code, key):
    with pytest.raises(StudyError) as refusal:
        Study.from_dict(study(**terms))
    assert [(each.code, each.key) for each in refusal.value.problems] == [(code, key)]
    Study.from_dict(study(enabled=False, **terms))


@pytest.mark.parametrize("is_foreign", [False, True])
def test_another_currency_keeps_each_sides_worth(is_foreign):
    terms = {"price_per_kwh": 0.2, "escalation": 0.02, "years": 3, "transfer_price": 200, "is_foreign": is_foreign}
    document = study(developer={"discount_rate": 0.12}, **terms)
    there = converted(Study.from_dict(document), "GHS", 15, drift=1.13)
    before, after = run(document)["contract"], run(there.to_dict())["contract"]
    for side in ("client", "developer"):
        assert after[side]["npv"] == pytest.approx(15 * before[side]["npv"])
    assert converted(there, "USD", 1 / 15, 1 / 1.13).contract == Study.from_dict(document).contract


def test_the_risk_is_that_of_the_way_that_leads():
    document = study(LOAN | {"devaluation": 0.1}, price_per_kwh=0.15, is_foreign=True, lead_with="ppa")
    risk, npv = analyse_risk(Study.from_dict(document)), run(document)["contract"]["client"]["npv"]
    bars = {bar["input"]: bar for bar in risk["tornado"]}
    assert risk["base"] == pytest.approx(npv)
    assert bars["initial_cost"]["low"] == bars["initial_cost"]["high"] == pytest.approx(npv)
    steeper = 0.1 * (1 + Study.from_dict(document).risk.ranges.devaluation)
    typed = run(merged(document, finance={"devaluation": steeper}))["contract"]["client"]["npv"]
    assert bars["devaluation"]["high"] == pytest.approx(typed) and typed < npv


@pytest.mark.parametrize(("payment", "falls_short"), [(10, True), (40, False)])
def test_the_optimiser_counts_what_the_developer_would_pass_on(payment, falls_short):
    document = study(kind="lease", payment_per_month=payment, lead_with="lease") | {"method": "hourly"}
    model, found = Model(Study.from_dict(document)), run(document)["contract"]
    assert (found["developer"]["npv"] < 0) == falls_short
    [score, _same] = scores(model, [model.sizes] * 2, whole_life)
    assert score.npv == pytest.approx(found["client"]["npv"] + falls_short * found["developer"]["npv"])
