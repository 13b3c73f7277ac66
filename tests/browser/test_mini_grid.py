"""A village mini-grid, from the example to a tariff and a grant that make it pay."""

import re

import pytest
from playwright.sync_api import expect


def test_size_a_mini_grid_and_find_what_makes_it_pay(visit):
    user = visit().open("mini-grid").tab("Solar Resource & Load")
    before = user.number("demand.peak_ac_kw")
    assert user.type("customers.r1.count", 350).number("demand.peak_ac_kw") > before
    user.worked_out().shot("mini-grid-customers")

    user.tab("Energy Model").press("Find the best design")
    expect(user.page.get_by_text("Each is followed by the expansion in year")).to_be_visible(timeout=90_000)
    user.shot("mini-grid-designs")
    user.press("Use the best")
    user.worked_out().shot("mini-grid-energy")

    user.tab("Financial Summary").press("What makes it pay?")
    expect(user.page.get_by_role("img", name="Tariff against grant")).to_be_visible()
    user.shot("mini-grid-what-pays")
    user.press("Use this grant")
    expect(user.result("finance.irr_after_tax")).to_have_text("15.0")
    expect(user.page.get_by_role("row", name="Owner's own money")).to_be_visible()
    user.saved().shot("mini-grid-finance")
    user.type("finance.grants", 50_000).saved().press("What makes it pay?")
    user.press("Use this tariff")
    expect(user.result("finance.irr_after_tax")).to_have_text(re.compile(r"15\.[0-2]"))  # tariffs are rounded up
    today = user.number("viability.mean_tariff")
    assert user.type("finance.tariff_escalation", 10).number("viability.first_year_tariff") == pytest.approx(
        1.1 * today, rel=0.01
    )
    user.type("finance.tariff_escalation", 2.5).saved().follow("Summary")
    expect(user.page.get_by_role("heading", name="just pays its target return of 15%")).to_be_visible()
    expect(user.page.get_by_text("for the expansion")).to_be_visible()
    user.shot("mini-grid-summary")
    user.page.go_back()

    user.saved().tab("Cost Analysis").choose("finance.income", "No electricity today")
    expect(user.page.locator(".headline")).to_contain_text("Cost per connection")
    expect(user.page.locator(".headline")).not_to_contain_text("Net present value")
    user.shot("mini-grid-costs-only")
    user.tab("Sensitivity & Risk").worked_out().shot("mini-grid-risk")


def test_a_long_unit_cost_is_not_cut_off(visit):
    user = visit().open("mini-grid").tab("Cost Analysis")
    for cost in (6_000_000, 18_000_000, 1_888_000_000):
        cell = user.type("costs.initial.r1.unit_cost", cost).saved().cell("costs.initial.r1.unit_cost")
        expect(cell).to_have_value(f"{cost:,}")
        assert cell.evaluate("cell => cell.scrollWidth <= cell.clientWidth")
