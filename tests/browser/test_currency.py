"""A conversion meets a colleague's typing, and a Summary meets an edit that is not saved."""

import json

from playwright.sync_api import expect

COST = "costs.annual.r1.unit_cost"


def convert(user, currency, rate, inflation="2.5"):
    user.page.locator("button[hx-get$='convert/']").click()
    user.dialog().get_by_label("New currency").fill(currency)
    user.page.get_by_label("Exchange rate").fill(rate)
    user.page.get_by_label("Local inflation").fill(inflation)
    button = user.page.locator("dialog").get_by_role("button", name=f"Convert to {currency}")
    expect(button).to_be_visible()
    user.shot("convert")
    button.click()
    return user.saved()


def test_an_amount_typed_offline_is_converted_and_so_is_the_way_back(two_editors):
    amy, ben = (user.tab("Cost Analysis") for user in two_editors)
    ben.page.context.set_offline(True)
    ben.type(COST, "2,000")
    convert(amy, "CZK", "25")
    ben.page.context.set_offline(False)
    for user in (ben, amy):
        expect(user.cell(COST)).to_have_value("50,000")
    ben.shot("converted-on-arrival")
    amy.page.keyboard.press("Control+Z")
    expect(ben.cell(COST)).to_have_value("2,000")


def test_typing_that_goes_on_through_a_conversion_stays_in_its_currency(two_editors):
    amy, ben = (user.tab("Cost Analysis") for user in two_editors)
    ben.cell(COST).focus()
    ben.page.keyboard.type("20")
    ben.saved()
    convert(amy, "CZK", "25")
    expect(ben.cell("finance.currency")).to_have_value("CZK")
    ben.page.keyboard.type("0")
    expect(amy.cell(COST)).to_have_value("5,000")
    ben.page.keyboard.press("Control+A")
    ben.page.keyboard.type("700")
    expect(amy.cell(COST)).to_have_value("700")


def test_an_edit_left_by_the_last_release_is_owned_up_to_and_then_saved(visit):
    user = visit().open("neuquen")
    page, project = user.page, user.page.locator("#link").get_attribute("data-project")
    left = [{"tab": "old", "serial": 5, "seen": 0, "op": "type", "key": COST, "text": "432", "was": "1", "visit": 1}]
    page.evaluate("([name, ops]) => localStorage.setItem(name, ops)", [f"pvproject:{project}:old", json.dumps(left)])
    page.route("**/edit/", lambda route: route.abort())
    page.goto(page.url.replace("energy", "summary"))
    expect(page.get_by_text("a change that is not saved")).to_be_visible()
    user.shot("summary-unsaved")
    with page.expect_navigation():
        page.unroute("**/edit/")
    expect(user.ready().page.locator("#answer .notice")).to_have_count(0)
    expect(user.tab("Cost Analysis").saved().cell(COST)).to_have_value("432")


def test_the_report_and_a_download_own_up_to_an_unanswered_conflict(two_editors):
    amy, ben = two_editors
    ben.page.route("**/?since=*", lambda route: route.abort())
    amy.type("array.power_kwp", 2).saved()
    ben.cell("array.power_kwp").fill("3")
    expect(ben.page.get_by_role("button", name="Keep mine")).to_be_visible()
    with ben.page.expect_download() as download:
        ben.page.get_by_role("link", name="Export to Excel").click()
    assert "out of date" in download.value.suggested_filename
    expect(ben.follow("Report").page.get_by_text("a change that is not saved")).to_be_visible()


def test_local_rates_are_proposed_as_inflation_is_typed(visit):
    user = visit()
    page = user.page
    page.get_by_label("Where?").fill("Accra")
    page.get_by_label("Exchange rate").fill("15")
    page.get_by_label("Local inflation").fill("23")
    expect(page.locator("#note-discount_rate")).to_have_text("26% if left empty, which is 2.4% above inflation")
    user.shot("local-rates")
    user.press("Start the project")
    expect(user.ready().tab("Financial Summary").cell("finance.discount_rate")).to_have_value("26")
    user.shot("local-rates-sheet")
    user.follow("Summary").shot("local-rates-summary")
    user.tab("Cost Analysis").page.locator("button[hx-get$='convert/']").click()
    for label, text in {"New currency": "EUR", "Exchange rate": "1/16", "Local inflation": "2"}.items():
        user.dialog().get_by_label(label).fill(text)
    expect(page.locator("#note-discount_rate")).to_have_text("4.5% if left empty, which is 2.4% above inflation")
    user.shot("local-rates-convert")


def test_there_is_no_verdict_until_a_loan_has_its_rate(visit):
    user = visit().open("clinic").tab("Financial Summary")
    user.page.get_by_role("heading", name="Loan", exact=True).click()
    assert user.type("finance.debt_ratio", 50).headline("Net present value") == "needs a price"
    user.shot("missing-price")
    expect(user.follow("Summary").page.get_by_role("heading", level=1)).to_contain_text("missing price")
    user.shot("missing-price-summary")
    user.tab("Energy Model").follow("Loan: Interest rate").ready().type("finance.debt_rate", 9).saved()
    expect(user.page.locator("#missing-prices")).to_have_count(0)
