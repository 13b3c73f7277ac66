"""A price map made by the server's own worker, through a killing of the server."""

import re

from playwright.sync_api import expect

SERVER = {"TEST_NOTHING_AT_ONCE": "1"}  # so that its worker does all long work


def test_a_map_outlives_a_restart_and_one_click_applies_a_cell(visit, server):
    user = visit().open("neuquen").tab("Sensitivity & Risk")
    page = user.page
    user.press("Make a map")
    user.dialog().get_by_label("Highest").last.fill("dear")
    user.press("Work it out")
    expect(page.locator("#tool-error")).to_contain_text("Battery price")
    user.dialog().get_by_label("Highest").last.fill("2,000")
    user.shot("price-map-form")
    user.press("Work it out")
    expect(page.locator("dialog progress")).to_have_attribute("value", re.compile(r"0\.[1-9]"), timeout=90_000)
    user.shot("price-map-progress")
    server.close()  # which returns only when the worker, too, has let go of the server's output
    server.start()

    cells = page.locator(".price-map button")
    expect(cells).to_have_count(25, timeout=240_000)
    npv = cells.nth(4).locator("b").inner_text().split()[0]
    cells.nth(4).click()
    expect(page.locator(".headline")).to_contain_text(npv)
    expect(cells.nth(4)).to_be_enabled()
    user.worked_out().shot("price-map")
