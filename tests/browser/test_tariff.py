import json

from playwright.sync_api import expect

from tests.engine.readers.files.tariffs import RECORD


def test_a_tariff_is_typed_and_another_imported(visit):
    user = visit().sign_up("tara").open("roof").tab("Tariff")
    page = user.page
    expect(page.locator("#sheet input")).to_have_count(2)  # the prices of what is bought and what is sold
    user.shot("tariff-one-price")
    user.choose("tariff.enabled", "Full tariff")
    expect(page.locator("#sheet")).to_contain_text("The monthly method ignores the tariff")
    page.get_by_role("button", name="Use the hourly method").click()
    expect(user.cell("tariff.name")).to_be_visible()
    user.tab("Solar Resource & Load").choose("demand.source", "Bills or a yearly total")
    user.type("bills.annual_kwh", "365000").saved().tab("Tariff").type("finance.energy_price_per_kwh", "0.2").saved()
    user.type("finance.export_price_per_kwh", "0.05").saved()
    assert user.number("bill.year.without") == 73_000

    page.get_by_role("button", name="Add a period or tier").click()
    row = page.locator('[name^="tariff.energy_rates."][name$=".name"]').get_attribute("name").removesuffix(".name")
    user.type(f"{row}.name", "<b>Peak").type(f"{row}.price", "0.4").type(f"{row}.hours", "17:15-20")
    expect(page.locator("#sheet")).to_contain_text("Must start and end on the hour or the half hour")
    user.type(f"{row}.hours", "0-24").saved()
    assert user.number("bill.year.without") == 146_000
    user.type(f"{row}.hours", "17-20").type(f"{row}.months", "Jun-Aug").saved()
    expect(page.locator("svg.timetable")).to_contain_text("<b>Peak: 0.4 USD/kWh")
    typed = user.number("bill.year.without")

    page.get_by_role("button", name="Import a US tariff").click()
    file = {"name": "rate.json", "mimeType": "application/json", "buffer": json.dumps(RECORD).encode()}
    page.locator("dialog input[type=file]").set_input_files(file)
    expect(page.locator("dialog")).to_contain_text("URDB, Sample Power: TOU-1")
    user.shot("tariff-import")
    page.get_by_role("button", name="Use this tariff").click()
    expect(user.cell("tariff.fixed_per_day")).to_have_value("1")
    user.saved().shot("tariff-imported")
    page.keyboard.press("Control+z")
    expect(user.cell(f"{row}.hours")).to_have_value("17-20")
    assert user.saved().number("bill.year.without") == typed
