"""A battery for a house that has its array already, from the first page."""

import pytest
from playwright.sync_api import expect


def test_a_battery_is_added_to_an_existing_array(visit):
    user = visit()
    user.page.get_by_role("radio", name="Add a battery").check()
    user.page.get_by_label("Where?").fill("Madrid")
    user.page.get_by_label("The existing array").fill("7")
    user.page.locator("#battery-use").fill("3500")
    user.shot("existing-first-page")
    user.press("Start the project")
    expect(user.ready().tab("Summary").page.get_by_role("heading", name="to your 7 kWp of PV")).to_be_visible()
    user.worked_out().shot("existing-summary")

    user.tab("Energy Model")
    assert user.number("energy.today.imported_kwh") == pytest.approx(3500, rel=0.01)
    user.tab("Solar Resource").type("bills.annual_kwh", 5000)
    assert user.number("demand.billed.year_kwh") > 6000
    assert user.tab("Energy Model").number("energy.today.imported_kwh") == pytest.approx(5000, rel=0.01)
    user.type("battery.capacity_kwh", 10).type("inverter.power_kw", 4).worked_out().shot("existing-energy")
    user.tab("Cost Analysis").shot("existing-costs")
    prices = [float(user.cell(f"costs.initial.r{row}.unit_cost").input_value()) for row in (1, 2, 3)]
    assert user.number("costs.initial_total") == prices[0] + 10 * prices[1] + 4 * prices[2]
