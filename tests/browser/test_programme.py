"""Forty health posts in Malawi, in three standard sizes, with one budget."""

import re

from playwright.sync_api import expect

from tests.programmes import forty_posts
from tests.reports.office import contents

LONG_MS = 180_000

SERVER = {"TEST_NOTHING_AT_ONCE": "1"}  # so that its worker does all long work


def test_forty_health_posts(visit):
    user = visit().sign_up("grace").start("Lilongwe", "Stand-alone").tab("Solar Resource")
    page = user.follow("Many sites?").ready().page
    user.press("Paste or import a list of sites")
    user.paste(page.locator("#pasted"), forty_posts())
    expect(page.locator("#preview")).to_contain_text("designs will be added: Small, Medium, Large")
    user.shot("programme-list")
    user.press("Use these sites")
    small = page.get_by_label("Daily demand, Small", exact=True).get_attribute("name")
    user.type(small, 2, 5, 10).type("programme.budget", "300000").saved()
    page.wait_for_selector(".block[aria-busy] progress[value]")
    user.shot("programme-working")

    verdict = page.locator(".verdict")
    expect(page.locator("[aria-busy]")).to_have_count(0, timeout=LONG_MS)
    expect(verdict).to_contain_text("38 systems cost")
    user.shot("programme-doubts")
    user.press("Kasungu, Central Region, Malawi")
    expect(verdict).to_contain_text("39 systems cost", timeout=LONG_MS)
    user.press("Malawi (11.4500 S, 33.9000 E)")
    expect(verdict).to_contain_text(re.compile("40 systems cost .* within the budget"), timeout=LONG_MS)
    expect(page.locator(".findings")).to_contain_text("Every system meets the reliability target, 99%")
    expect(page.locator("#programme-sites tbody tr")).to_have_count(41)

    user.press("Keep the sizes found")
    expect(page.get_by_label("Array, Large", exact=True)).not_to_have_value("")
    expect(user.saved().page.locator("[aria-busy]")).to_have_count(0, timeout=LONG_MS)
    said, total = verdict.inner_text(), page.locator("#programme-sites .total .out").last.inner_text()
    assert f"cost {total} " in said
    user.shot("programme")
    cells = contents(user.download("Download the tables"), values=True)
    bill = {cells[tab, place]: place[1:] for tab, place in cells if tab == "Bill of quantities" and place[0] == "A"}
    assert f"{cells['Bill of quantities', 'E' + bill['Total']]:,.0f}" == total

    client = visit(user.client_link(), viewport={"width": 390, "height": 800})
    expect(client.page.locator("#answer h1")).to_contain_text("40 systems cost")
    client.page.get_by_text("Try other figures").click()
    client.page.get_by_role("slider", name="Budget").fill("-50")
    expect(client.page.locator("#answer h1")).to_contain_text(re.compile(r"the budget of USD\s150,000"))
    client.shot("programme-client")
    expect(client.tab("Programme").page.locator(".verdict")).to_have_text(said)
    client.page.set_viewport_size({"width": 1000, "height": 800})
    expect(client.follow("Report").page.locator("#answer h1")).to_contain_text("40 systems cost")
    expect(client.page.locator("#programme-quantities")).to_contain_text("PV modules")
    expect(client.page.get_by_role("heading", name="Against the alternative")).to_be_visible()
    client.shot("programme-report")
