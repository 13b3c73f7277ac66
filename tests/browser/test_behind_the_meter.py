from playwright.sync_api import expect


def test_a_battery_is_weighed_against_power_cuts(visit):
    sheet = visit().open("roof").choose("method", "Hourly")
    sheet.press("Add a battery")
    sheet.tab("Solar Resource").choose("demand.source", "A typical daily shape").type("demand.daily_kwh", 600).saved()
    sheet.tab("Tariff").type("finance.export_price_per_kwh", 0.11).saved()
    sheet.tab("Energy Model").type("battery.capacity_kwh", 100).saved()
    sheet.page.get_by_role("heading", name="Power cuts").click()
    sheet.press("Add cuts on a schedule")
    sheet.type("grid.outages.r1.hours", 4).type("battery.reserve", 100).choose("battery.grid_charging", "Yes")
    assert sheet.number("power_cuts.hours") == 4 * 365
    without_value = sheet.worked_out().number("battery_worth.added_npv")
    sheet.type("grid.lost_load_per_kwh", 2)
    assert without_value < 0 < sheet.worked_out().number("battery_worth.added_npv")
    sheet.choose("genset.enabled", "Yes").choose("genset.is_owned", "Yes").choose("battery.dispatch", "Lowest bill")
    expect(sheet.cell("genset.bus")).to_have_value("ac")
    sheet.worked_out().shot("power-cuts")
    sheet.press("Find the best design")
    expect(sheet.page.get_by_role("button", name="Use the best")).to_be_visible()
    sheet.shot("power-cuts-optimiser")


def test_a_plan_that_does_no_better_is_dropped_and_standby_costs_money(visit):
    sheet = visit().open("house").tab("Energy Model").choose("battery.dispatch", "Lowest bill")
    expect(sheet.cell("battery.foresight")).to_have_value("forecast")
    expect(sheet.page.get_by_text("falls back on self-consumption").first).to_be_visible()
    with_standby = sheet.worked_out().number("battery_worth.added_npv")
    sheet.shot("plan-dropped")
    assert sheet.type("inverter.standby", 0).worked_out().number("battery_worth.added_npv") > with_standby


def test_a_monthly_study_offers_the_hourly_method_when_that_disagrees(visit):
    sheet = visit().open("clinic").type("battery.capacity_kwh", 4.5).type("inverter.power_kw", 0.3).worked_out()
    expect(sheet.page.locator("#opinion")).to_contain_text("Hour by hour it meets")
    sheet.shot("second-opinion")
    sheet.press("Use the hourly method")
    expect(sheet.worked_out().page.locator("#opinion")).to_have_count(0)
