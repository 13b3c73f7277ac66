"""The factory in Ghana, from the first page to the client. Its prices and terms are made up."""

import pytest
from playwright.sync_api import expect

from tests.reports.office import named, opened

ANSWERS = {"business-use": "3000000", "business-price": "2", "business-export": "0", "rate": "15", "inflation": "15"}
ANSWERS["discount_rate"] = "25"


def unfold(user, title):
    user.page.get_by_role("heading", name=title, exact=True).click()
    return user


def test_a_factory_weighs_cash_a_dollar_loan_a_ppa_and_a_lease(visit):
    user = visit()
    user.page.get_by_role("radio", name="Business").check()
    user.page.get_by_label("Where?").fill("Tema")
    for name, text in ANSWERS.items():
        user.cell(name).fill(text)
    user.press("Start the project")
    user.ready().tab("Solar Resource").cell("bills.building").select_option("factory")
    user.saved().tab("Energy Model").type("array.power_kwp", 800).saved().tab("Financial Summary")
    in_cash = user.number("finance.npv")
    unfold(user, "Loan").type("finance.debt_ratio", 70, 9, 8).saved()
    unfold(user, "Grace, repayment, currency and fees").choose("finance.debt_is_foreign", "Yes")
    user.type("finance.foreign_currency", "USD").type("finance.devaluation", 13)
    with_loan = user.number("finance.npv")
    unfold(user, "PPA or lease").choose("contract.enabled", "Yes").shot("ways-finance")

    user.tab("Ways to Pay").choose("contract.is_foreign", "Yes").type("contract.escalation", 2, 15)
    expect(user.page.locator("#missing-prices")).to_contain_text("PPA price")
    user.type("contract.developer.discount_rate", 25).saved()
    unfold(user, "The developer's income tax").type("contract.developer.tax_rate", 25)
    lowest = user.number("contract.ppa.lowest_price")
    assert 0 < lowest < user.number("contract.ppa.highest_price")
    user.shot("ways-unpriced")
    user.type("contract.price_per_kwh", "0.105 USD").type("contract.payment_per_month", "$9000")
    assert (user.number("contract.ppa.developer.npv") > 0) == (lowest < 1.575)
    user.type("contract.years", 30)
    expect(user.page.get_by_text("must not pass the project's life").first).to_be_visible()
    user.type("contract.years", 15).saved().shot("ways-sheet")
    book = opened(user.download("Excel"), values=True)
    assert named(book, "ways_cash_npv").value == pytest.approx(in_cash, abs=1)
    assert named(book, "ways_loan_npv").value == pytest.approx(with_loan, abs=1)

    user.follow("Summary").shot("ways-summary")
    table = user.page.locator(".card", has=user.page.get_by_role("heading", name="Ways to pay"))
    expect(table.locator("tbody th")).to_have_text(["Cash", "Loan", "PPA", "Lease"])
    expect(user.page.locator("h1")).to_contain_text("is best")
    expect(user.page.locator(".verdict-block")).to_contain_text("your discount rate")

    user.tab("Ways to Pay").choose("contract.lead_with", "PPA").follow("Summary")
    npv = table.get_by_role("row", name="PPA").locator("td").last.inner_text()
    expect(user.page.locator("h1")).to_contain_text(f"the PPA gains GHS {npv}")
    expect(user.page.locator(".key-figures")).to_contain_text(npv)
    expect(user.page.get_by_text("Both sides gain from the PPA")).to_be_visible()
    user.shot("ways-summary-ppa")
    user.page.set_viewport_size({"width": 390, "height": 800})
    user.shot("ways-phone")
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 390
