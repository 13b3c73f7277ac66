"""Awkward finances, as the user sees them."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import project_with
from tests.engine.cash_flows import IRR_CASES


@pytest.mark.parametrize(("flows", "rate"), IRR_CASES)
def test_hard_rates_of_return(visit, flows, rate):
    # A yearly amount sets year 1, periodic ones years 2 and 3, and the end-of-life value the last.
    periodic = [[round(flows[1] - flows[year], 5), year] for year in (2, 3) if flows[year] != flows[1]]
    user = project_with(visit, -flows[0], -flows[1], periodic, len(flows) - 1, round(flows[-1] - flows[1], 5))
    assert user.number("finance.irr_after_tax") == pytest.approx(100 * rate, abs=0.051)
    expect(user.page.get_by_text("several rates of return")).to_have_count(1 if periodic else 0)


def test_zero_rates_full_debt_a_large_grant_and_a_project_that_never_pays(visit):
    user = project_with(visit, 1000, -400).type("finance.discount_rate", 0).type("finance.debt_ratio", 100, 0, 4)
    assert (user.number("finance.npv"), user.number("finance.debt_payment")) == (600, 250)
    expect(user.result("finance.irr_after_tax")).to_have_text("no equity invested")
    assert user.type("finance.grants", 700, 50).number("finance.npv") == 1300
    expect(user.result("finance.irr_after_tax")).to_have_text("grants cover the equity")
    user.type("finance.grants", 0, 0).type("finance.life_years", 2)
    expect(user.result("finance.equity_payback_years")).to_have_text("not within 2 years")
    assert user.number("finance.npv") == -200
