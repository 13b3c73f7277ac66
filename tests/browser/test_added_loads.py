"""A house that is getting a heat pump and a car."""

import pytest
from playwright.sync_api import expect


def test_a_heat_pump_and_a_car_are_added_to_a_house(visit):
    user = visit().open("house").tab("Solar Resource")
    own_kwh_d = user.number("demand.load_kwh_d")
    user.page.get_by_role("heading", name="Added loads").click()
    user.press("Heat pump")
    user.type("added_loads.heatpump1.heat_kwh", 10950).type("added_loads.heatpump1.seasonal_cop", 3).saved()
    user.press("Electric car")
    user.type("added_loads.car1.distance_km", 9125).type("added_loads.car1.start_hour", "0:30").saved()
    expect(user.cell("added_loads.car1.heat_kwh")).to_have_count(0)
    assert user.number("demand.load_kwh_d") == pytest.approx(own_kwh_d + 10 + 5, abs=0.1)
    user.worked_out().shot("added-loads")
    user.tab("Summary")
    expect(user.page.get_by_text("Heat pump (3,650 kWh)")).to_be_visible()
    user.worked_out().shot("added-loads-summary")
