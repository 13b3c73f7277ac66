"""A house in Leeds with a heat pump and a car, on half-hourly prices. The prices are made up."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect


def suppliers_file():
    """In pence, by the clock: 8 from 00:30 to 05:30, 36 from 16:00 to 19:00, and else 20. Exports earn 12 less."""
    lines = ["Period from,Import price (p/kWh),Export price (p/kWh)"]
    for half in range(2 * 8760):
        start = (datetime(2025, 1, 1, tzinfo=UTC) + timedelta(hours=half / 2)).astimezone(ZoneInfo("Europe/London"))
        hour = start.hour + start.minute / 60
        pence = 8 if 0.5 <= hour < 5.5 else 36 if 16 <= hour < 19 else 20
        lines.append(f"{start:%d/%m/%Y %H:%M},{pence},{pence - 12}")
    return {"name": "made-up.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}


def test_a_house_in_leeds(visit):
    user = visit()
    page = user.page
    page.get_by_role("radio", name="House").check()
    page.get_by_label("Where?").fill("Leeds")
    for name, text in {"house-use": "3100", "house-price": "0.25", "house-export": "0.1", "rate": "0.8"}.items():
        user.cell(name).fill(text)
    user.cell("inflation").fill("2.5")
    user.press("Start the project")
    user.ready().tab("Solar Resource").page.get_by_role("heading", name="Added loads").click()
    user.press("Heat pump")
    user.type("added_loads.heatpump1.heat_kwh", 10000).saved().press("Electric car")
    user.type("added_loads.car1.start_hour", "1:00").saved().tab("Energy Model").press("Add a battery")
    user.type("battery.capacity_kwh", 10).saved().tab("Tariff").choose("tariff.enabled", "Full tariff")

    user.press("Import hourly prices")
    page.locator("dialog input[type=file]").set_input_files(suppliers_file())
    expect(page.locator("dialog")).to_contain_text("0.195 GBP/kWh on average")  # (5 × 8 + 3 × 36 + 16 × 20) ÷ 24
    user.shot("dynamic-import")
    user.press("Use for buying and selling")
    expect(user.cell("tariff.buy_factor")).to_have_value("1")
    user.type("tariff.surcharge_per_kwh", 0.005).type("tariff.tax_rate", 5).saved()
    assert user.number("bill.hourly_prices.mean_buy_per_kwh") == pytest.approx(0.2 * 1.05)
    assert user.number("bill.hourly_prices.negative_hours") == 4 * 365
    user.worked_out().shot("dynamic-tariff")

    unsold = user.number("bill.year.with")
    user.tab("Energy Model")
    expect(user.cell("battery.dispatch").locator("option:checked")).to_have_text("Lowest bill")
    assert user.choose("battery.exports", "Yes").number("hourly.battery_exported_kwh") > 0
    user.worked_out().shot("dynamic-battery")
    assert user.tab("Tariff").number("bill.year.with") < unsold
    user.tab("Summary").worked_out().shot("dynamic-summary")
    expect(page.locator("body")).to_contain_text("exports at each hour's price")
