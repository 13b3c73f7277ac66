"""A loan taken from plain terms to a lender's, as the user sees it."""

from playwright.sync_api import expect


def test_a_loan_is_sculpted_joined_by_another_and_keeps_bad_terms_in_their_cells(visit):
    user = visit().open("roof").tab("Financial Summary")
    page, terms = user.page, user.page.get_by_text("Grace, repayment, currency and fees")
    user.shot("loan-plain")
    terms.click()
    user.type("finance.debt_term_years", 15).type("finance.debt_grace_years", 15).saved()
    expect(page.get_by_text("so it must be shorter").first).to_be_visible()
    expect(user.cell("finance.debt_grace_years")).to_have_value("15")
    user.shot("loan-bad-grace")

    user.type("finance.debt_grace_years", 0).type("finance.debt_ratio", 90).saved()
    user.choose("finance.debt_repayment", "Sculpted to a cover").type("finance.debt_cover", 2.5).saved()
    user.choose("finance.replacement_reserve", "Yes").type("finance.construction_months", 6).saved()
    assert user.number("finance.lender.p50.least_cover") == user.number("finance.lender.p50.mean_cover") == 2.5
    at_p50 = user.number("finance.debt")
    user.choose("finance.debt_sized_on", "P90, a poor year's yield")
    assert user.number("finance.lender.p90.least_cover") == 2.5 and user.number("finance.debt") < at_p50

    page.get_by_text("Further loans").click()
    user.press("Add a loan")
    expect(page.locator("input:focus")).to_have_value("")
    user.paste(page.locator("input:focus"), "Green fund\t20\t2\t20\t5\tYes")
    expect(user.saved().page.get_by_text("must not pass 100%").first).to_be_visible()
    user.type("finance.debt_ratio", 80).type("finance.foreign_currency", "EUR").type("finance.devaluation", 13).saved()
    expect(page.get_by_text("must not pass 100%")).to_have_count(0)
    expect(page.get_by_role("columnheader", name="Exchange loss")).to_be_visible()
    user.shot("loan-sculpted")
    page.set_viewport_size({"width": 390, "height": 800})
    user.shot("loan-phone")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    page.set_viewport_size({"width": 1440, "height": 900})
    user.tab("Summary").worked_out()
    expect(page.get_by_text("EUR rising 13% a year").first).to_be_visible()
    user.shot("loan-summary")
