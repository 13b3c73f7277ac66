"""A 20 MW plant for a lender, from the first page to the report, and its meter a year later."""

from playwright.sync_api import expect

MONTHS = "Statistical Period,Inverter Yield (MWh),Export (MWh)\n2027-03,2700,2690\n2027-04,2500,2490\n2027-05,2400,2390"


def test_a_solar_farm_for_a_lender_and_a_year_later(visit):
    user = visit()
    page = user.page
    page.get_by_role("radio", name="Solar farm").check()
    page.get_by_label("Where?").fill("Upington")
    page.get_by_label("My prices are in").select_option("USD")
    page.get_by_label("Mounting").select_option(label="Trackers")
    page.get_by_label("Sale price").fill("0.05")
    user.shot("farm-first-page")
    user.press("Start the project")
    user.ready().worked_out().shot("farm-energy")
    assert 1.1 < user.number("performance.dc_ac_ratio") < 1.5
    user.tab("Tariff").type("tariff.export_years", 18).saved().shot("farm-sale")
    expect(page.get_by_role("heading", name="bill")).to_have_count(0)

    user.tab("Financial Summary").type("finance.debt_cover", 1.25).saved().shot("farm-finance")
    debt = user.number("finance.debt")
    expect(user.result("finance.lender.p90.least_cover")).to_have_text("1.25")
    user.tab("Sensitivity & Risk").type("risk.uncertainty.climate", 2, 3, 6).worked_out().shot("farm-risk")
    assert round(user.number("exceedance.p90_kwh") / user.number("exceedance.p50_kwh"), 4) == 0.9103  # 1 − 1.2816 × 7%
    assert user.tab("Financial Summary").number("finance.debt") > debt

    user.tab("Energy Model").page.get_by_role("heading", name="A year later").click()
    user.press("Import from an inverter's portal")
    page.locator("#pasted").fill(MONTHS)
    expect(page.get_by_text("7,600,000 kWh in all")).to_be_visible()
    user.shot("farm-import")
    user.press("Use this output")
    assert user.number("measured.metered_total_kwh") == 7_600_000
    user.type("measured.ghi_kwh_m2_d.2", 6).worked_out().shot("farm-year-later")

    user.follow("Summary")
    expect(page.get_by_text("a fixed sale price of USD 0.05/kWh for 18 years")).to_be_visible()
    user.shot("farm-summary")
    user.follow("Report")
    for heading in ("For the lender", "Sources and uses", "Debt schedule, in thousand USD", "A year later"):
        expect(page.get_by_role("heading", name=heading).first).to_be_visible()
    expect(page.get_by_text("1.25 at a cautious one (P90)").first).to_be_visible()
    user.shot("farm-report")
