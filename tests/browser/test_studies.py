"""Three studies as a consultant would do them. The ranges are what an engineer would believe."""

import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from tests.reports.office import named, opened

APPLIANCES = """Appliance\tQty\tWatts\tHours/day\tDays/week\tStart hour
LED lights\t20\t9\t6\t7\t18
Security lights\t4\t20\t12\t7\t18
Vaccine fridge\t1\t70\t24\t7\t0
Oxygen concentrator\t1\t350\t8\t7\t9
Autoclave\t1\t1500\t1\t5\t12
Laptops\t2\t60\t7\t5\t9
Ceiling fans\t6\t55\t8\t7\t10
Total\t\t\t\t\t
"""


def test_a_clinic_in_lodwar(visit):
    user = visit().sign_up("wanjiru").start("Lodwar", "Stand-alone")
    user.press("Import or paste a list")
    user.page.get_by_label("Or paste cells").fill(APPLIANCES)
    expect(user.page.get_by_text("7 loads")).to_be_visible()
    user.shot("clinic-import")
    user.press("Replace the list")
    expect(user.result("demand.load_kwh_d")).to_have_text("10.8")  # 1.08 + 0.96 + 1.68 + 2.8 + 1.07 + 0.6 + 2.64
    user.shot("clinic-resource")

    user.tab("Energy Model").press("Find the best design")
    expect(user.page.locator("tr.best")).to_be_visible()
    offered_cost = user.page.locator("tr.best td").nth(-3).inner_text()
    user.press("Use the best")
    expect(user.cell("method")).to_have_value("hourly")
    assert 99 <= user.number("energy.year.served_share") < 99.8  # 99% must still hold once the battery has faded
    # 11.8 kWh a day on the bus at about 4.6 kWh/kWp needs at least 2.6 kWp, and the night takes about 3 kWh.
    assert 2.6 < float(user.cell("array.power_kwp").input_value()) < 4.5
    assert 3.5 < float(user.cell("battery.capacity_kwh").input_value()) < 12
    assert 1550 < user.number("energy.year.yield_kwh_kwp") < 1900
    assert user.tab("Cost Analysis").result("finance.life_cycle_cost").inner_text() == offered_cost
    assert 0.25 < float(user.headline("Cost of energy")) < 0.7

    user.follow("Compare").page.get_by_label("Name of the alternative").fill("Hybrid")
    user.press("Branch into an alternative")
    user.ready().choose("genset.enabled", "Yes").press("Find the best design")
    expect(user.page.locator("tr.best")).to_be_visible()
    user.shot("clinic-hybrid")
    user.press("Use the best")
    user.saved().follow("Compare")
    expect(user.page.get_by_role("row", name="Back-up genset").first).to_contain_text("No")
    user.shot("clinic-compare")

    user.follow("Hybrid")
    npv, link = user.ready().headline("Net present value"), user.client_link()
    user.shot("clinic-share")
    client = visit(link, viewport={"width": 390, "height": 800}, is_mobile=True, has_touch=True).tab("Energy Model")
    assert client.headline("Net present value") == npv
    assert client.page.evaluate("document.documentElement.scrollWidth") <= 390
    client.shot("clinic-phone")
    assert f"{named(opened(client.download('Export to Excel'), values=True), 'finance_npv').value:,.0f}" == npv


def test_a_factory_roof_near_sao_paulo(visit):
    user = visit(locale="de-DE").start("São Paulo", "On-grid")
    day = ["60,5"] * 7 + ["220,0"] * 11 + ["60,5"] * 6
    series = "Potência (kW)\r\n" + "\r\n".join((day * 5 + ["40,0"] * 48) * 52 + day)
    user.press("Import or paste a list")
    user.page.set_input_files(
        "[type=file]", {"name": "carga.csv", "mimeType": "text/csv", "buffer": series.encode("cp1252")}
    )
    expect(user.page.get_by_text("936.7")).to_be_visible()  # 261 × 3,206.5 + 104 × 960 kWh
    user.press("Use this load")
    user.type("array.slope_deg", "12,5").tab("Energy Model").type("array.power_kwp", "250,0", 1500)
    assert 1200 < float(user.saved().result("energy.year.specific_yield_kwh_kwp").inner_text().replace(".", "")) < 1600
    # Weekdays take nearly all of it; weekends only 40 kW.
    assert 75 < float(user.result("hourly.self_consumption").inner_text().replace(",", ".")) < 88
    user.shot("roof-energy")

    user.tab("Cost Analysis").type("finance.currency", "R$")
    user.paste(user.cell("costs.initial.r1.unit_cost"), "48.000,00\n100,00\n1.100,00\n350,00\n700,00\n650,00\n")
    user.type("costs.annual.r1.unit_cost", "55,5").type("costs.periodic.r1.unit_cost", 450)
    assert user.saved().result("costs.initial_total").inner_text() == "811.650"  # (48,000 + 250 × 2,900) × 1.05
    user.shot("roof-costs")
    user.tab("Tariff").type("finance.energy_price_per_kwh", "0,52", "0,25")
    user.tab("Financial Summary").type("finance.life_years", 25, "14,5", "4,5", "4,5")
    user.page.locator("summary").get_by_text("Loan", exact=True).click()
    user.type("finance.debt_ratio", 70, "15,5", 8).type("finance.tax_rate", 34)
    # About 340 MWh at R$ 0.47, less upkeep, is R$ 145,000 a year.
    assert 4.5 < float(user.saved().result("finance.simple_payback_years").inner_text().replace(",", ".")) < 7
    user.shot("roof-finance")
    chance = user.tab("Sensitivity & Risk").result("risk.monte_carlo.chance_of_loss").inner_text()
    assert 0 < float(chance.replace(",", ".")) < 50
    user.shot("roof-risk")
    expect(user.follow("Report").page.get_by_role("row", name="Chance of a loss")).to_contain_text(chance)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, from Poppler")
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_water_for_a_village_near_pune(visit, tmp_path, paper):
    user = visit().start("Pune", "Water pumping").type("water_uses.r1.quantity", 800, 200)
    assert user.number("demand.water_m3_d") == 41  # 800 × 40 L + 200 × 45 L
    user.tab("Energy Model").type("pump.suction_head_m", 45)
    # 41 m³ × 56 m × 1.1 × 9.81 / 3,600 is 6.9 kWh, so 15 kWh at 45%: about 5 kWp in the monsoon,
    # and 1.3 times that for a pump that gives little in weak sun.
    assert user.number("demand.pump_kwh_d") == pytest.approx(15.3, abs=0.05)
    user.press("Resize")
    expect(user.page.locator("#resize-note")).to_have_count(0)
    assert 5 < float(user.cell("array.power_kwp").input_value()) < 8
    assert 0.1 < float(user.headline("Cost of water")) < 0.4
    user.shot("pump-energy")
    expect(user.tab("Cost Analysis").cell("base_case.kind")).to_have_value("engine_pump")
    user.tab("Summary").page.get_by_text("The report: language, cover").click()
    user.type("report.client", "ग्राम पंचायत").type("report.consultant", "Example Solar").follow("Report")
    user.page.pdf(path=tmp_path / "report.pdf", format=paper)
    text = " ".join(
        subprocess.run(["pdftotext", tmp_path / "report.pdf", "-"], capture_output=True, text=True).stdout.split()
    )
    assert all(
        words in text
        for words in ("Example Solar", "15,000 m³ of water a year", "a pump on diesel", "Yearly cash flow")
    )
    assert "Print or save" not in text
