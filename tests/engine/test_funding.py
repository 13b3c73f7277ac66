"""Sources and uses, the project's return and costs in today's money. Expected values are worked by hand."""

import numpy_financial as npf
import pytest

from tests.engine.cash_flows import money, plain_project
from tests.studies import example, run, warned

GRANTED = {"cost": 240_000, "saving": 70_000, "grants": 144_000, "debt_ratio": 0.6}


def test_a_grant_lowers_the_owners_outlay():
    results = run(plain_project(240_000, grants=144_000))
    assert results["finance"]["funding"]["owner_outlay"] == 96_000
    assert results["finance"]["funding"]["shares"] == pytest.approx({"grants": 0.6, "debt": 0, "owner_outlay": 0.4})
    assert not warned(results, "finance.grants")


def test_overfunding_is_shown_and_warned_of():
    results = run(plain_project(**GRANTED))
    funding = results["finance"]["funding"]
    assert (funding["owner_outlay"], funding["left_over"], funding["total"]) == (0, 48_000, 288_000)
    assert [each["share"] for each in warned(results, "finance.grants").values()] == pytest.approx([1.2])


def test_the_loan_can_be_a_share_of_what_the_grant_leaves():
    results = run(plain_project(**GRANTED, debt_basis="cost_less_grants"))
    finance = results["finance"]
    assert (finance["debt"], finance["funding"]["owner_outlay"]) == pytest.approx((57_600, 38_400))
    assert finance["cash_flows"][0] == pytest.approx(-38_400)
    assert not warned(results, "finance.grants")


@pytest.mark.parametrize(("saving", "codes"), [(297.5, ["thin_debt_cover"]), (-5, ["no_debt_cover"]), (301, [])])
def test_thin_debt_coverage_is_warned_of(saving, codes):
    # It pays 250 a year. With no price at all, only that would be warned of.
    warning = warned(run(plain_project(saving=saving, debt_ratio=1, energy_price_per_kwh=1e-12)), "finance.debt_ratio")
    assert list(warning) == codes
    if "thin_debt_cover" in codes:
        assert warning["thin_debt_cover"]["times"] == pytest.approx(1.19)


def test_the_projects_irr_ignores_loan_grant_and_tax():
    finance = money(plain_project(grants=200, debt_ratio=0.5, debt_rate=0.05, tax_rate=0.3))
    assert finance["project_irr"] == pytest.approx(npf.irr([-1000, 400, 400, 400, 400]))


def test_the_real_cost_discounts_energy_at_the_real_rate():
    # SAM's definition: (1 + real) = (1 + nominal) / (1 + inflation).
    results = run(plain_project(saving=0, discount_rate=0.1, inflation=0.025))
    energy = npf.npv(1.1 / 1.025 - 1, [0, *[results["energy"]["year"]["delivered_kwh"]] * 4])
    assert results["finance"]["lcoe_real"] == pytest.approx(1000 / energy)


def test_a_typed_price_comes_back_in_todays_money():
    finance = money(example("clinic", base_case={"kind": "energy_price"}, finance={"energy_price_per_kwh": 0.35}))
    assert finance["base_unit_cost_real"] == pytest.approx(0.35)
    assert finance["base_unit_cost"] > 0.4
